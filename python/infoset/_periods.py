"""From the labels of periods to pandas' indices."""

import datetime
import re
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from infoset._errors import RequestError

_LABEL = re.compile(r"(-?\d+)(?:([QMS])(\d+))?")


def decimal_year(period: pd.Period) -> float:
    """The start of a period, as figures plot it."""
    start = period.asfreq("h", "start")
    return start.year + (start.day_of_year - 1 + start.hour / 24) / (
        365 + start.is_leap_year
    )


def short_frequency(index: pd.DatetimeIndex) -> str | None:
    """The frequency of times that are all an hour, a day or a week apart."""
    hours = set(np.diff(index.tz_localize(None).to_numpy()) / np.timedelta64(1, "h"))
    if hours == {7 * 24}:
        return f"W-{index[0].day_name()[:3].upper()}"
    return {1: "h", 24: "D"}.get(hours.pop()) if len(hours) == 1 else None


def has_label(index: pd.PeriodIndex) -> bool:
    """Whether the reader knows this frequency: months, quarters or years."""
    return index.freqstr.split("-")[0] in ("M", "Q", "Y")


@dataclass(frozen=True)
class Calendar:
    """What the user's frame knew of its periods, and their labels do not say."""

    frequency: str | None = None
    """Such as "Q-MAR", for fiscal quarters."""
    origin: int | pd.Period | None = None
    """The label of the first row, where the reader only numbers the rows."""

    def number_of(self, period: str | pd.Period | datetime.date) -> int:
        """The number of a period, from one, if there is an `origin`."""
        assert self.origin is not None
        try:
            if isinstance(self.origin, pd.Period):
                wanted = pd.Period(period, freq=self.origin.freqstr)
                number, rest = divmod(
                    wanted.ordinal - self.origin.ordinal, self.origin.freq.n
                )
            else:
                number, rest = int(str(period)) - self.origin, 0
        except ValueError:
            number, rest = -1, 0
        if number < 0 or rest:
            raise RequestError(
                f"the table has no period {period}; its rows start at {self.origin}"
            )
        return int(number) + 1

    def axis(self) -> tuple[float, float]:
        """Where a figure puts the period with the number 1, and the step to the next."""
        if not isinstance(self.origin, pd.Period):
            return 1 if self.origin is None else self.origin, 1
        first = decimal_year(self.origin)
        return first, (decimal_year(self.origin + 20) - first) / 20

    def index(self, labels: list[str], is_dated: bool) -> "pd.Index[Any]":
        """The index of consecutive periods."""
        match = _LABEL.fullmatch(labels[0]) if labels else None
        if match is None:
            return pd.Index(labels, name="period")
        if is_dated:
            first = self._period(int(match[1]), match[2], int(match[3] or 1))
        elif isinstance(self.origin, pd.Period):
            first = self.origin + (int(match[1]) - 1)
        else:
            start = int(match[1]) + (0 if self.origin is None else self.origin - 1)
            return pd.RangeIndex(start, start + len(labels), name="period")
        return pd.period_range(first, periods=len(labels), name="period")

    def _period(self, year: int, unit: str | None, part: int) -> pd.Period:
        def own(letter: str) -> str:
            known = self.frequency or ""
            return known if known.startswith(letter) else letter

        if unit == "Q":
            return pd.Period(year=year, quarter=part, freq=own("Q"))
        if unit == "M":
            return pd.Period(year=year, month=part, freq="M")
        if unit == "S":
            return pd.Period(year=year, quarter=2 * part - 1, freq="2Q")
        return pd.Period(year=year, month=1, freq=own("Y"))
