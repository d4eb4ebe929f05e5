"""Drawing a figure's description with matplotlib. `Figure::to_json` of infoset-plot gives its keys."""

import math
import re
from collections.abc import Callable, Iterable
from typing import Any

import matplotlib
import numpy as np
from matplotlib import pyplot
from matplotlib.axes import Axes
from matplotlib.colors import ListedColormap, to_rgba
from matplotlib.figure import Figure, SubFigure
from matplotlib.patches import Patch
from matplotlib.ticker import MaxNLocator

from infoset._arguments import Array
from infoset._errors import RequestError
from infoset._listener import warn
from infoset._report import Keys

_MOST_PANELS = 48
_WIDTH = 9.0
_MARKERS = {"square": "s", "triangle": "^", "cross": "x", "diamond": "D", "plus": "+"}


class _Figure(Figure):
    def _repr_mimebundle_(self, **_: object) -> dict[str, object]:
        """A notebook that shows it as a cell's value should not show it again at the cell's end."""
        if "inline" in matplotlib.get_backend():
            pyplot.close(self)
        return {}


def literal(text: str) -> str:
    """Text in which matplotlib finds no mathematics."""
    return text.replace("$", r"\$")


def with_scripts(text: str) -> str:
    """The same, but with `_{…}` and `^{…}` lowered and raised."""

    def script(match: re.Match[str]) -> str:
        inner = re.sub(r"[ %#_]", r"\\\g<0>", match[2])
        return "$" + match[1] + r"{\mathdefault{" + inner + "}}$"

    return re.sub(r"([_^])\{([^{}$\\]+)\}", script, literal(text))


def draw(
    figures: Iterable[Keys],
    label: Callable[[str], str] = literal,
    figsize: tuple[float, float] | None = None,
) -> Figure:
    """One figure, with each of these under the one before."""
    shown: list[Keys] = []
    for figure in figures:
        if shown and sum(len(one["panels"]) for one in (*shown, figure)) > _MOST_PANELS:
            warn(
                f"only the first {len(shown)} figure(s) fit; give plot() a name from .figures, "
                "or ask for fewer variables"
            )
            break
        shown.append(figure)
    if not shown:
        raise RequestError(
            "there is nothing to draw: the result has no values, only NaN; its sentences say why"
        )
    heights = [_height(figure) for figure in shown]
    size = figsize or (_WIDTH, sum(heights))
    whole = pyplot.figure(figsize=size, layout="constrained", FigureClass=_Figure)
    parts = whole.subfigures(len(shown), 1, squeeze=False, height_ratios=heights)
    for part, figure in zip(parts[:, 0], shown, strict=True):
        _draw_figure(part, figure, label)
    return whole


def _rows(figure: Keys) -> int:
    return math.ceil(len(figure["panels"]) / int(figure["columns"]))


def _height(figure: Keys) -> float:
    is_alone = len(figure["panels"]) == 1
    return 0.8 + _rows(figure) * (
        3.4 if is_alone else 2.7 if figure["columns"] == 2 else 2.1
    )


def _draw_figure(part: SubFigure, figure: Keys, label: Callable[[str], str]) -> None:
    panels = figure["panels"]
    legend: dict[str, list[Any]] = {}
    for place, panel in enumerate(panels, 1):
        axes = part.add_subplot(_rows(figure), figure["columns"], place)
        entries: dict[str, list[Any]] = {}
        for series in panel["series"]:
            for name, handle in _draw_series(axes, series):
                entries.setdefault(name, []).append(handle)
        legend.update(
            {name: found for name, found in entries.items() if name not in legend}
        )
        if line := panel.get("zero_line"):
            axes.axhline(0, zorder=0.5, **_stroke(line))
        _set_axes(axes, panel, label)
    if figure["title"] != panels[0]["title"]:
        part.suptitle(label(figure["title"]))
    legend.pop("", None)
    if legend:
        longest = max(len(name) for name in legend)
        # A band and its line share one entry.
        handles: list[Any] = [tuple(found) for found in legend.values()]
        part.legend(
            handles,
            [label(name) for name in legend],
            loc="outside lower center",
            ncols=max(1, min(len(legend), 110 // (longest + 10))),
            frameon=False,
        )


def _set_axes(axes: Axes, panel: Keys, label: Callable[[str], str]) -> None:
    axes.set_title(label(panel["title"]), fontsize="medium")
    axes.spines[["top", "right"]].set_visible(False)
    axes.tick_params(labelsize="small")
    for key, axis in (("x", axes.xaxis), ("y", axes.yaxis)):
        wanted = panel[key]
        axis.set_label_text(label(wanted["label"] or ""), fontsize="small")
        if wanted.get("log"):
            axes.set(**{f"{key}scale": "log"})
        else:
            # Years with decimals are too wide for the usual number of ticks in a narrow panel.
            is_narrow = key == "x" and axes.get_gridspec().ncols > 2  # type: ignore[union-attr]
            is_crowded = is_narrow and min(wanted.get("range", [0])) >= 1000
            is_whole = wanted.get("whole", False)
            axis.set_major_locator(
                MaxNLocator(
                    3 if is_crowded else "auto", integer=is_whole, steps=[1, 2, 5, 10]
                )
            )
            axes.ticklabel_format(axis="x" if key == "x" else "y", useOffset=False)
        if names := wanted.get("categories"):
            axis.set_ticks(range(len(names)), [label(name) for name in names])
            width = 100 // axes.get_gridspec().ncols  # type: ignore[union-attr]
            if len(names) * (2 + max(map(len, names))) > width:
                pyplot.setp(
                    axis.get_ticklabels(),
                    rotation=45,
                    ha="right",
                    rotation_mode="anchor",
                )
        if "range" in wanted:
            axes.set(**{f"{key}lim": wanted["range"]})


def _stroke(stroke: Keys) -> Keys:
    width = stroke["width"]
    # matplotlib multiplies dashes by the width.
    dashes = (
        (0, [length / width for length in stroke["dashes"]])
        if stroke["dashes"]
        else "-"
    )
    return {"color": stroke["colour"], "linewidth": width, "linestyle": dashes}


def _colour(fill: Keys) -> tuple[float, float, float, float]:
    return to_rgba(fill["colour"], fill["opacity"])


def _draw_series(axes: Axes, series: Keys) -> list[tuple[str, Any]]:
    """Draw it, and return its entries in the legend."""

    def numbers(key: str) -> Array:
        return np.array(series[key], dtype=np.float64)

    kind, order = series["kind"], {"zorder": 1 + series.get("depth", 0) / 100}
    handle: Any
    if kind == "line":
        x, y = numbers("x"), numbers("y")
        (handle,) = axes.plot(x, y, **_stroke(series["stroke"]), **order)
        is_gap = np.pad(np.isnan(y), 1, constant_values=True)
        if (is_alone := is_gap[:-2] & ~is_gap[1:-1] & is_gap[2:]).any():
            axes.plot(
                x[is_alone], y[is_alone], ".", color=series["stroke"]["colour"], **order
            )
    elif kind == "points":
        marker = series["marker"]
        (handle,) = axes.plot(
            numbers("x"),
            numbers("y"),
            linestyle="none",
            marker=_MARKERS.get(marker["shape"], "o"),
            markersize=2 * marker["radius"],
            color=marker["colour"],
            fillstyle="full" if marker["shape"] == "disc" else "none",
            **order,
        )
    elif kind == "band":
        x, lower, upper = map(numbers, ("x", "lower", "upper"))
        handle = axes.fill_between(
            x, lower, upper, color=_colour(series["fill"]), linewidth=0, **order
        )
    elif kind == "bars":
        colour = _colour(series["fill"])
        axes.bar(
            numbers("x"),
            numbers("y"),
            series["width"],
            numbers("base"),
            color=colour,
            **order,
        )
        handle = Patch(facecolor=colour)
    elif kind == "horizontal":
        handle = axes.axhline(series["y"], **_stroke(series["stroke"]), **order)
    elif kind == "vertical":
        handle = axes.axvline(series["x"], **_stroke(series["stroke"]), **order)
    else:
        colours = [_colour(fill) for fill in series["fills"]]
        axes.pcolormesh(
            *(numbers(key) for key in ("x", "y", "classes")),
            shading="nearest",
            cmap=ListedColormap(colours),
            clim=(-0.5, len(colours) - 0.5),
            **order,
        )
        patches = [Patch(facecolor=colour) for colour in colours]
        return list(zip(series["labels"], patches, strict=True))
    return [(series["label"], handle)]
