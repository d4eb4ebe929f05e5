"""Simple figures of one table, described as the compiled module describes its own."""

import itertools
from typing import Any

import numpy as np
import pandas as pd

from infoset._periods import decimal_year
from infoset._report import Keys

# Those of infoset-plot's house style.
_STROKES = ("#14386b", "#e88a1a", "#108672")
_FILLS = (
    "#709ac8",
    "#f6c476",
    "#2a8474",
    "#963a64",
    "#b0d6ee",
    "#96802c",
    "#ccacd8",
    "#484848",
)
_MOST_BARS = 8
_DASHES: tuple[list[float], ...] = ([], [5, 2.5], [1.2, 2])


def _figure(title: str, x: Keys, measure: str, series: list[Keys]) -> Keys:
    panel = {"title": title, "x": x, "y": {"label": measure}, "series": series}
    return {"title": title, "columns": 1, "panels": [panel]}


def bars(title: str, measure: str, table: pd.DataFrame) -> Keys:
    """A bar for each row, with the columns stacked."""
    heights = np.nan_to_num(table.to_numpy(dtype=float))
    bases = np.cumsum(heights, axis=1) - heights
    series = [
        {
            "kind": "bars",
            "label": str(name) if table.shape[1] > 1 else "",
            "x": list(range(len(table))),
            "y": heights[:, j],
            "base": bases[:, j],
            "width": 0.7,
            "fill": {"colour": colour, "opacity": 1 / (1 + j // len(_FILLS))},
        }
        for j, (name, colour) in enumerate(zip(table.columns, itertools.cycle(_FILLS)))
    ]
    x = {"label": table.index.name, "categories": list(map(str, table.index))}
    figure = _figure(title, x, measure, series)
    figure["panels"][0]["zero_line"] = {"colour": "#999999", "width": 0.5, "dashes": []}
    return figure


def lines(title: str, measure: str, table: pd.DataFrame) -> Keys:
    """A line over the periods for each column."""
    times: Any = table.index
    if isinstance(times, pd.PeriodIndex):
        times = list(map(decimal_year, times))
    series = [
        {
            "kind": "line",
            "label": str(name).replace("_", " "),
            "x": list(times),
            "y": table[name].to_numpy(),
            "stroke": {"colour": colour, "width": 1.3, "dashes": dashes},
        }
        for name, colour, dashes in zip(table.columns, _STROKES, _DASHES, strict=False)
    ]
    return _figure(title, {"label": "period", "whole": True}, measure, series)


def panels_of_bars(title: str, measure: str, table: pd.DataFrame) -> Keys:
    """A panel for each of the first columns, with a bar for each of its largest entries."""

    def largest(column: "pd.Series[float]") -> pd.DataFrame:
        return column[
            column.abs().rank(method="first", ascending=False) <= _MOST_BARS
        ].to_frame()

    first = range(min(table.shape[1], 12))
    each = (
        bars(str(table.columns[j]), measure, largest(table.iloc[:, j])) for j in first
    )
    if len(table) > _MOST_BARS:
        title += f", the {_MOST_BARS} largest terms"
    panels = [figure["panels"][0] for figure in each]
    if len(panels) < table.shape[1]:
        title += f": the first {len(panels)} of {table.shape[1]} variables"
    return {"title": title, "columns": min(len(panels), 3), "panels": panels}
