"""From the labels of periods to pandas' indices."""

import datetime
import re
from dataclasses import dataclass
from typing import Any

import pandas as pd

from infoset._errors import RequestError

_LABEL = re.compile(r"(-?\d+)(?:([QMS])(\d+))?")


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
        """The number of a period, from one, if `origin` is a period."""
        assert isinstance(self.origin, pd.Period)
        try:
            wanted = pd.Period(period, freq=self.origin.freqstr)
            number, rest = divmod(
                wanted.ordinal - self.origin.ordinal, self.origin.freq.n
            )
        except ValueError:
            number, rest = -1, 0
        if number < 0 or rest:
            raise RequestError(f"the table has no period {period}")
        return int(number) + 1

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
