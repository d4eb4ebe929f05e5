"""Results that are data frames, with a row for each period."""

from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from infoset import _arguments as check
from infoset import _display
from infoset._errors import RequestError
from infoset._report import Keys, Report
from infoset._result import Result

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_BY_SHOCK = ("shock", "variable")


class _Paths(Result, pd.DataFrame):
    """The actual variables. A slice or a sum of it is a plain pandas object."""

    _metadata = ["_report"]  # noqa: RUF012 - pandas reads it
    _key = ""

    def __init__(self, report: Report) -> None:
        object.__setattr__(self, "_report", report)
        pd.DataFrame.__init__(self, self._view(report.keys))  # type: ignore[call-arg]

    def __repr__(self) -> str:
        return pd.DataFrame.__repr__(self)

    def _repr_html_(self) -> str | None:
        sentences = [part for part in self._report.shown() if isinstance(part, str)]
        return _display.page([*sentences, ("", pd.DataFrame(self))], self.warnings)

    def _inplace_method(self, other: object, operation: Any) -> Any:
        """`irf *= 100` gives a plain frame, since the figures and the other views would not follow."""
        return operation(pd.DataFrame(self), other)

    def plot(  # type: ignore[override]
        self,
        name: str | None = None,
        *,
        figsize: tuple[float, float] | None = None,
        **options: Any,
    ) -> "Figure":
        """Draw the result as it was computed: its main figure, one of `figures`, or one shock's.

        With any other keyword, such as `y=`, pandas draws the frame instead.
        """
        if not options:
            return super().plot(self._figure_name(name), figsize=figsize)
        axes = pd.DataFrame(self).plot(figsize=figsize, **options)
        figure: Figure = np.ravel(axes)[0].figure
        return figure

    def _figure_name(self, name: str | None) -> str | None:
        return name

    def _view(self, keys: Keys) -> pd.DataFrame:
        return self._report.frame(keys[self._key])

    def _other_view(self, name: str) -> pd.DataFrame | None:
        keys = self._report.keys.get(name, {})
        return self._view(keys) if self._key in keys else None

    def _table(self, key: str, columns: str = "variable") -> pd.DataFrame:
        return self._report.frame(self._report.keys[key], columns)


class _Compared(_Paths):
    @property
    def full_information(self) -> pd.DataFrame | None:
        """The same had agents seen everything. None if they do, or if there is then no result."""
        return self._other_view("full_information")


class _Believed(_Compared):
    @property
    def estimates(self) -> pd.DataFrame | None:
        """The agents' estimates of the variables, if they share one partial information set."""
        return self._other_view("estimates")

    @property
    def agents(self) -> dict[str, pd.DataFrame]:
        """Each agent's estimates, where agents know different things."""
        agents = self._report.keys.get("agents", {})
        return {
            name: self._view(own["estimates"])
            for name, own in agents.items()
            if "estimates" in own
        }


class _ByShock(_Paths):
    _key = "irf"

    def _view(self, keys: Keys) -> pd.DataFrame:
        return self._report.side_by_side(keys.get(self._key, {}), _BY_SHOCK)

    def _main_figures(self, names: list[str]) -> list[str]:
        return [name for name in names if name.startswith("irf-")]

    def _figure_name(self, name: str | None) -> str | None:
        return f"irf-{name}" if f"irf-{name}" in self.figures else name


class Responses(_ByShock, _Believed):
    """Responses to one standard deviation of each shock, with columns (shock, variable).

    Period 0 is the impact. Correlated shocks are orthogonalised in the order of their declaration.
    """

    def average_expectations(
        self, order: int, agent: str | None = None
    ) -> pd.DataFrame:
        """The average expectations of this order, if `irf` was given so many `orders`.

        `agent` is needed only if there are several.
        """
        keys: dict[Any, Keys] = self._report.keys.get("agents") or {
            None: self._report.keys
        }
        if agent is None and len(keys) == 1:
            (own,) = keys.values()
        else:
            own = keys[check.choice("agent", agent, *map(str, keys))]
        orders = own.get("average_expectations")
        if not orders:
            raise RequestError(
                "there are no average expectations: give irf() some orders"
            )
        at = check.count("order", order, 1, min(map(len, orders.values()))) - 1
        return self._view(
            {"irf": {shock: paths[at] for shock, paths in orders.items()}}
        )


class ResponseBands(_ByShock):
    """The posterior median of the responses, with columns (shock, variable), and 90% bands."""

    @property
    def lower(self) -> pd.DataFrame:
        """The 5% point."""
        return self._view({"irf": self._report.keys.get("lower", {})})

    @property
    def upper(self) -> pd.DataFrame:
        """The 95% point."""
        return self._view({"irf": self._report.keys.get("upper", {})})


class Simulation(_Believed):
    """A random history of the variables, in levels and without measurement errors."""

    _key = "simulation"

    @property
    def shocks(self) -> pd.DataFrame:
        """The shocks that made it, in their own units."""
        return self._table("shocks", "shock")


class _Inferred(_Believed):
    @property
    def standard_deviation(self) -> pd.DataFrame:
        """That of the econometrician's error."""
        return self._table("standard_deviation")


class Filtered(_Inferred):
    """The variables given the data up to each period. NaN where the data leave a level open."""

    _key = "filtered"


class Smoothed(_Inferred):
    """The variables given all the data. NaN where the data leave a level open."""

    _key = "smoothed"

    @property
    def shocks(self) -> pd.DataFrame:
        """The smoothed shocks, in their own units."""
        return self._table("shocks", "shock")

    @property
    def decomposition(self) -> pd.DataFrame | None:
        """Each shock's contribution, with columns (variable, source).

        It is None only in a step of `Model.run` that does not ask for one.
        """
        parts = self._report.keys.get("decomposition")
        return (
            None
            if parts is None
            else self._report.side_by_side(parts, ("variable", "source"))
        )


class Forecast(_Compared):
    """The mean of each variable after the last period of the data, without measurement errors."""

    _key = "forecast"

    @property
    def standard_deviation(self) -> pd.DataFrame:
        """That of the forecast error."""
        return self._table("standard_deviation")

    @property
    def lower(self) -> pd.DataFrame:
        """The band's lower edge."""
        return self._table("lower")

    @property
    def upper(self) -> pd.DataFrame:
        """The band's upper edge."""
        return self._table("upper")
