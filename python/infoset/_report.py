"""The command's report of a result, as pandas objects and plain values."""

import copy
import json
from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from infoset import _native
from infoset._arguments import Array
from infoset._errors import RequestError
from infoset._listener import Listener
from infoset._periods import Calendar
from infoset._pickles import FORMAT, require_format

Table: TypeAlias = tuple[str, list[str], list[str], Array]
"""What the rows are, their labels, the columns' names and the numbers."""
Keys: TypeAlias = dict[str, Any]
"""An object of the command's JSON, in which each table of numbers is a `Table`."""

# Elsewhere, periods are counted from a shock or from the start of a simulation.
_ABOUT_DATA = ("filter", "smooth", "forecast", "likelihood")


def series(
    values: dict[str, float | None], name: str, missing: float = np.nan
) -> "pd.Series[float]":
    """Numbers by variable. JSON's null becomes `missing`."""
    numbers = [missing if value is None else value for value in values.values()]
    return pd.Series(numbers, pd.Index(list(values), name="variable"), float, name)


def _moved(figure: Keys, first: float, step: float) -> Keys:
    """A figure of numbered periods, over the user's own."""
    figure = copy.deepcopy(figure)
    for panel in figure["panels"]:
        panel["x"]["whole"] &= step == 1
        for part, key in [
            (panel["x"], "range"),
            *((one, "x") for one in panel["series"]),
        ]:
            part[key] = first + step * (np.array(part[key], dtype=float) - 1)
            if "width" in part:
                part["width"] *= step
    return figure


class Report:
    """Each part is fetched when it is first needed, or when the report is pickled."""

    def __init__(
        self,
        results: _native.Results,
        listener: Listener,
        calendar: Calendar | None = None,
    ) -> None:
        self._results: _native.Results | None = results
        self._fetched: dict[str, Any] = {}
        self.keys, self._is_dated, self.figures = results.contents()
        for warning in self.keys["warnings"]:
            listener.warn(warning)
        self.warnings = list(listener.warnings)
        self.notes = list(listener.notes)
        self._calendar = calendar or Calendar()

    def __getstate__(self) -> dict[str, Any]:
        for fetch in (self.text, self.document, self.draws, self.tables):
            fetch()
        for name in self.figures:
            self.figure(name)
        return {**vars(self), "_results": None, "format": FORMAT}

    def __setstate__(self, state: dict[str, Any]) -> None:
        require_format(state.pop("format"))
        vars(self).update(state)

    def results(self) -> _native.Results:
        """The compiled results, which do not survive pickling."""
        if self._results is None:
            raise RequestError(
                "a result that was pickled cannot write the command's files; "
                "its tables and its plot() are still there"
            )
        return self._results

    def _fetch(self, key: str, fetch: Callable[[_native.Results], Any]) -> Any:
        if key not in self._fetched:
            self._fetched[key] = fetch(self.results())
        return self._fetched[key]

    def text(self) -> str:
        """What the command prints."""
        return str(self._fetch("text", lambda results: results.text()))

    def document(self) -> Keys:
        """The command's JSON."""
        return dict(
            json.loads(self._fetch("json", lambda results: results.json(self.warnings)))
        )

    def draws(self) -> tuple[list[str], Array] | None:
        """The headings and the rows of the draws."""
        found: tuple[list[str], Array] | None = self._fetch(
            "draws", lambda one: one.draws()
        )
        return found

    def figure(self, name: str) -> Keys | None:
        """What to draw, if anything."""
        at = self.figures.index(name)
        found: Keys | None = self._fetch(
            f"figure {name}", lambda results: results.figure(at)
        )
        if found and self.keys["command"] in _ABOUT_DATA and not self._is_dated:
            return _moved(found, *self._calendar.axis())
        return found

    def _parts(self, in_files: bool) -> list[Any]:
        return list(
            self._fetch(f"parts {in_files}", lambda results: results.parts(in_files))
        )

    def shown(self) -> list[str | tuple[str, pd.DataFrame]]:
        """The sentences, and the tables with their titles, that the command prints."""
        parts = self._parts(False)
        return [
            one if isinstance(one, str) else (one[1], self._grid(one)) for one in parts
        ]

    def tables(self) -> dict[str, pd.DataFrame]:
        """Every table, by the name of its file."""
        parts = self._parts(False) + self._parts(True)
        return {
            part[0]: self._grid(part) for part in parts if not isinstance(part, str)
        }

    def _grid(
        self, part: tuple[str, str, str, list[str], list[tuple[str, str]], Array]
    ) -> pd.DataFrame:
        _, _, corner, rows, headings, values = part
        frame = self.frame((corner, rows, [name for name, _ in headings], values), None)
        if any(detail for _, detail in headings):
            frame.columns = pd.MultiIndex.from_tuples(headings)
        return frame

    def frame(self, table: Table, columns: str | None = "variable") -> pd.DataFrame:
        """A table of numbers, with a name for what its columns are."""
        corner, rows, names, values = table
        index: pd.Index[Any]
        if corner == "period" and self.keys["command"] in _ABOUT_DATA:
            index = self._calendar.index(rows, self._is_dated)
        elif corner in ("period", "lag", "root"):
            index = pd.Index(np.array(rows, dtype=np.int64), name=corner)
        else:
            index = pd.Index(rows, name=corner)
        return pd.DataFrame(values, index, pd.Index(names, name=columns), copy=True)

    def optional(
        self, table: Table | None, columns: str | None = "variable"
    ) -> pd.DataFrame | None:
        """The same, for a table that need not exist."""
        return None if table is None else self.frame(table, columns)

    def side_by_side(
        self, tables: dict[Any, Table], levels: tuple[str, str]
    ) -> pd.DataFrame:
        """Tables with the same rows, under two levels of columns."""
        if not tables:
            return pd.DataFrame(
                columns=pd.MultiIndex.from_tuples([], names=levels), dtype=float
            )
        corner, rows, inner, _ = next(iter(tables.values()))
        values = np.hstack([table[3] for table in tables.values()])
        frame = self.frame((corner, rows, inner * len(tables), values))
        # Codes in order keep the declared order, without pandas' warning of an unsorted index.
        codes = np.divmod(np.arange(values.shape[1]), max(len(inner), 1))
        frame.columns = pd.MultiIndex(
            [list(tables), inner], [each.tolist() for each in codes], names=levels
        )
        return frame
