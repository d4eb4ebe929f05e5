"""Data frames and paths as columns for the one reader, which does the checking."""

import datetime
import os
import re
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, TypeAlias, TypedDict, Union

import numpy as np
import pandas as pd

from infoset import _arguments as check
from infoset._arguments import Array, PathLike
from infoset._errors import DataError, RequestError
from infoset._listener import warn
from infoset._periods import Calendar, has_label, short_frequency

if TYPE_CHECKING:
    import polars

Data: TypeAlias = Union[
    PathLike,
    pd.DataFrame,
    "pd.Series[Any]",
    "polars.DataFrame",
    "polars.LazyFrame",
    None,
]
_Cells: TypeAlias = Array | list[str | None]
_Columns: TypeAlias = list[tuple[str, _Cells]]
_DAY = "%Y-%m-%d"


class SampleOptions(TypedDict, total=False):
    """The keywords that select a sample, wherever there are data.

    What is left out is taken from the model file's first `estimation` command.

    - `first_obs`: the first period used, by its number from one or by its date.
    - `nobs`: the number of periods used.
    - `presample`: so many of those only start the filter, and add nothing to the likelihood.
    - `prefilter`: whether each series is measured from its own mean, not its steady state.
    - `lik_init`: 1 starts the filter from the long run, and 2 from a variance of 10.
    - `sheet`, `range`: the sheet of a workbook, and the cells to read, such as "B2:D200".
    """

    first_obs: int | str | pd.Period | datetime.date | None
    nobs: int | None
    presample: int | None
    prefilter: bool | None
    lik_init: Literal[1, 2] | None
    sheet: str | None
    range: str | None


@dataclass(frozen=True)
class Sample:
    """A file or some columns, and the periods to use. With neither, the model's own datafile."""

    path: Path | None
    columns: _Columns | None
    calendar: Calendar
    first_obs: int | str | None
    nobs: int | None
    presample: int | None
    prefilter: bool | None
    lik_init: int | None
    sheet: str | None
    range: str | None


def sample(
    data: Data, options: Mapping[str, object], earlier: Sample | None = None
) -> Sample:
    """Check the options, and take a copy of a frame. What is left out is as in an `earlier` sample."""
    for name in options:
        if name not in SampleOptions.__annotations__:
            known = ", ".join(SampleOptions.__annotations__)
            raise RequestError(
                f"there is no keyword {name!r}; those of the sample are {known}"
            )
    path, columns, calendar = None, None, Calendar()
    if earlier is not None:
        kept = (
            SampleOptions.__annotations__ if data is None else ("prefilter", "lik_init")
        )
        options = {key: getattr(earlier, key) for key in kept} | dict(options)
    if data is None and earlier is not None:
        path, columns, calendar = earlier.path, earlier.columns, earlier.calendar
    elif isinstance(data, str | os.PathLike):
        path = check.path("data", data)
    elif isinstance(data, pd.DataFrame | pd.Series):
        columns, calendar = _from_pandas(pd.DataFrame(data))
    elif type(data).__module__.startswith("polars.") and hasattr(data, "lazy"):
        columns = _from_polars(data)
    elif data is not None:
        raise check.wrong(
            "data", "a path, or a pandas or polars frame with named columns", data
        )

    sheet, cells, prefilter = (
        options.get(key) for key in ("sheet", "range", "prefilter")
    )
    if columns is not None and (sheet, cells) != (None, None):
        raise RequestError("sheet and range are for a file, and the data are a frame")
    return Sample(
        path,
        columns,
        calendar,
        _first_period(options.get("first_obs"), calendar),
        check.optional_count("nobs", options.get("nobs")),
        check.optional_count("presample", options.get("presample")),
        None if prefilter is None else check.truth("prefilter", prefilter),
        check.optional_count("lik_init", options.get("lik_init"), 1, 2),
        None if sheet is None else check.text("sheet", sheet),
        None if cells is None else check.text("range", cells),
    )


def _first_period(period: object, calendar: Calendar) -> int | str | None:
    if not isinstance(period, str | pd.Period | datetime.date):
        return check.optional_count("first_obs", period)
    if calendar.origin is not None:
        return calendar.number_of(period)
    if not isinstance(period, datetime.date):
        return check.text("first_obs", str(period))
    # Fiscal periods are not those of the calendar.
    return (
        str(pd.Period(period, calendar.frequency))
        if calendar.frequency
        else period.strftime(_DAY)
    )


def _name(label: object) -> str:
    return check.text("a column's name", str(label))


def _cells(series: "pd.Series[Any]") -> _Cells:
    kind = series.dtype
    if pd.api.types.is_numeric_dtype(kind) and not pd.api.types.is_complex_dtype(kind):
        return series.to_numpy(dtype=np.float64, na_value=np.nan, copy=True)

    def cell(value: object, is_missing: bool) -> str | None:
        if is_missing:
            return None
        if isinstance(value, datetime.date):
            return value.strftime(_DAY)
        return str(value).encode(errors="replace").decode()

    return list(map(cell, series, series.isna()))


def _from_pandas(frame: pd.DataFrame) -> tuple[_Columns, Calendar]:
    columns = [(_name(label), _cells(series)) for label, series in frame.items()]
    index = frame.index
    if len(index) == 0:
        raise DataError("the table has no rows")
    if isinstance(index, pd.DatetimeIndex) and (step := short_frequency(index)):
        index = index.tz_localize(None).to_period(step)
    if isinstance(index, pd.PeriodIndex) and not has_label(index):
        _require_consecutive(index)
        return columns, Calendar(origin=index[0])
    is_named_as_dates = str(index.name).lower() in ("date", "year")
    if pd.api.types.is_integer_dtype(index) and not is_named_as_dates:
        return columns, _numbered(index, columns)

    taken = {name for name, _ in columns}
    levels = [index.get_level_values(k) for k in range(index.nlevels)]
    names = ["date"] if len(levels) == 1 else [_name(level.name) for level in levels]
    dates = [
        (name, _cells(level.to_series()))
        for name, level in zip(names, levels, strict=True)
        if name not in taken
    ]
    frequency = index.freqstr if isinstance(index, pd.PeriodIndex) else None
    return dates + columns, Calendar(frequency=frequency)


def _require_consecutive(index: pd.PeriodIndex) -> None:
    for row in range(len(index)):
        if pd.isna(index[row]) or index[row] != index[0] + row:
            raise DataError(
                f"the table, row {row + 1}: {index[row]} is out of step with the rows before it; "
                "give a missing period a row of NaN",
                "the table",
                row + 1,
            )


def _may_be_dates(name: str, cells: _Cells) -> bool:
    """The reader checks the order of dates, and says so if it cannot read what has a year in it."""
    if isinstance(cells, list):
        return re.search(r"(?<![\d.])\d{4}(?!\d)", cells[0] or "") is not None
    return name.lower() in ("date", "year")


def _numbered(index: "pd.Index[Any]", columns: _Columns) -> Calendar:
    """Results keep the frame's own numbers, so that the two line up."""
    steps = np.diff(index.to_numpy(dtype=np.float64, na_value=np.nan))
    if not index.hasnans and (steps == 1).all():
        return Calendar(origin=int(index[0]))
    if len(steps) > 0 and not any(_may_be_dates(*column) for column in columns):
        row = int(np.argmax(steps != 1))
        warn(
            f"the table's index goes from {index[row]} to {index[row + 1]}, but its rows are taken "
            "as consecutive periods; give a missing period a row of NaN"
        )
    return Calendar()


def _from_polars(frame: Any) -> _Columns:
    import polars

    def cells(series: polars.Series) -> _Cells:
        if series.dtype.is_numeric() or series.dtype == polars.Boolean:
            return np.array(series.cast(polars.Float64).to_numpy(), dtype=np.float64)
        return _cells(pd.Series(series.to_list(), dtype=object))

    return [(series.name, cells(series)) for series in frame.lazy().collect()]
