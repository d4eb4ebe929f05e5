"""Results with several tables, none of which needs a sampler."""

import math
from typing import Literal, TypeAlias

import pandas as pd

from infoset import _charts, _display
from infoset._report import Keys, Report, series
from infoset._result import Result

Verdict: TypeAlias = Literal["instant", "asymptotic", "never"]


class _Part(Result):
    """A result, or the part of one that is about one agent or about full information."""

    def __init__(self, report: Report, keys: Keys | None = None) -> None:
        super().__init__(report)
        self._keys = report.keys if keys is None else keys

    def _table(self, key: str, columns: str | None) -> pd.DataFrame | None:
        return self._report.optional(self._keys.get(key), columns)


class Rules(_Part):
    """The steady state, the roots, the decision rules and the agents' gain.

    With one information set the variables are `on_states` · ξ + `on_estimates` · ξ̂.
    """

    @property
    def steady_state(self) -> "pd.Series[float]":
        """Each variable's value. It is empty in a step of `Model.run`, whose `steady` has it."""
        return series(self._keys.get("steady_state", {}), "steady_state")

    @property
    def roots(self) -> pd.DataFrame | None:
        """The roots under full information, by modulus. None if a planner's problem was solved."""
        return self.tables.get("roots")

    @property
    def decision_rule(self) -> pd.DataFrame:
        """Each variable (rows) on each state under full information, as deviations."""
        return self._report.frame(self._keys["decision_rule"], "state")

    @property
    def on_states(self) -> pd.DataFrame | None:
        """G¹, the response to the true state at given estimates; shocks in standard deviations."""
        return self._table("on_states", "state")

    @property
    def on_estimates(self) -> pd.DataFrame | None:
        """G², the response to the agents' estimate of the state."""
        return self._table("on_estimates", "state")

    @property
    def gain(self) -> pd.DataFrame | None:
        """β, the revision of each estimate (rows) for a surprise in what agents observe."""
        return self._table("gain", "observed")

    @property
    def law_of_motion(self) -> dict[str, pd.DataFrame]:
        """With several agents, the "transition", "shock_loading" and "observation" of the state."""
        law = self._keys.get("law_of_motion", {})
        return {key: self._report.frame(table, None) for key, table in law.items()}

    @property
    def loss(self) -> pd.DataFrame | None:
        """A planner's expected loss per period, and its parts."""
        return self.tables.get("loss")

    def _own_figures(self) -> dict[str, Keys]:
        rule = self.decision_rule.T
        name = "Decision rules under full information"
        return {"decision-rule": _charts.panels_of_bars(name, "coefficient", rule)}


class Moments(_Part):
    """Exact moments. Those of a variable that is not stationary are NaN."""

    @property
    def mean(self) -> "pd.Series[float]":
        """Each variable's mean."""
        return series(self._keys["mean"], "mean")

    @property
    def variance(self) -> "pd.Series[float]":
        """Each variable's variance. In a continuum it is that of one member."""
        return series(self._keys["variance"], "variance")

    @property
    def standard_deviation(self) -> "pd.Series[float]":
        """The square root of `variance`."""
        return self.variance.pow(0.5).rename("standard_deviation")

    @property
    def correlation(self) -> pd.DataFrame | None:
        """Between the variables. None only in a step of `Model.run` that leaves it out."""
        return self._table("correlation", "variable")

    @property
    def autocorrelation(self) -> pd.DataFrame | None:
        """Of each variable, with a row for each lag. None if there are no lags."""
        return self._table("autocorrelation", "variable")

    @property
    def variance_decomposition(self) -> pd.DataFrame | None:
        """Each shock's share (columns) of each variance. The shares add up to one."""
        return self._table("variance_decomposition", "shock")

    @property
    def conditional_variance_decomposition(self) -> pd.DataFrame:
        """The shares of the forecast-error variances, with columns (horizon, shock)."""
        shares = self._keys.get("conditional_variance_decomposition", {})
        by_horizon = {int(horizon): table for horizon, table in shares.items()}
        return self._report.side_by_side(by_horizon, ("horizon", "shock"))

    @property
    def dispersion(self) -> "pd.Series[float] | None":
        """Each variable's variance across the continuum, if there are several agents."""
        found = self._keys.get("dispersion")
        return None if found is None else series(found, "dispersion")

    @property
    def full_information(self) -> "Moments | None":
        """The moments had agents seen everything. None if they do."""
        keys = self._keys.get("full_information")
        return None if keys is None else Moments(self._report, keys)

    def _own_figures(self) -> dict[str, Keys]:
        shares = self.variance_decomposition
        shares = None if shares is None else shares.dropna(how="all")
        if shares is None or shares.empty:
            return {}
        return {
            "variance-decomposition": _charts.bars(
                "Shares of the variance", "share", shares
            )
        }


class Reveal(_Part):
    """Whether what agents see reveals the variables, and what else would help.

    With several agents it is about the one from whom most is hidden; see `agents`.
    """

    @property
    def verdict(self) -> Verdict:
        """Whether one period's observations determine every variable, their history does, or neither."""
        verdict: Verdict = self._keys["verdict"]
        return verdict

    @property
    def root(self) -> float | None:
        """The modulus of the root that decides it, if one does. Revelation needs at most 1."""
        root: float | None = self._keys["root"]
        return root

    @property
    def half_life(self) -> float:
        """The periods in which the slowest error halves. It may be infinite."""
        periods = self._keys["half_life"]
        return math.inf if periods is None else float(periods)

    @property
    def hidden(self) -> list[str]:
        """The variables that agents do not know."""
        return list(self._keys["hidden"])

    @property
    def error_variance(self) -> "pd.Series[float]":
        """The variance of the agents' error about each variable. Empty under full information."""
        return series(self._keys.get("error_variance", {}), "error_variance", math.inf)

    @property
    def best_additional_observable(self) -> str | None:
        """The one further variable that would help most, if any would."""
        best: str | None = self._keys["best_additional_observable"]
        return best

    @property
    def additional_observables(self) -> pd.DataFrame:
        """The verdict, the error variance left and the half-life, if agents saw one more variable."""
        tried = self._keys.get("additional_observables", {})
        index = pd.Index(list(tried), name="variable")
        table = pd.DataFrame(
            list(tried.values()), index, ["verdict", "remaining_error", "half_life"]
        )
        return table.astype({"remaining_error": float, "half_life": float}).fillna(
            math.inf
        )

    @property
    def agents(self) -> dict[str, "Reveal"]:
        """The findings for each agent, where agents know different things."""
        agents = self._keys.get("agents", {})
        return {name: Reveal(self._report, own) for name, own in agents.items()}

    def _own_figures(self) -> dict[str, Keys]:
        errors = self.error_variance.pow(0.5)
        errors = errors[errors < math.inf]
        if errors.empty:
            return {}
        measure = "standard deviation of the agents' error"
        return {"errors": _charts.bars("What stays hidden", measure, errors.to_frame())}


class Likelihood(Result):
    """The Gaussian log-likelihood of the data, and each period's term in it."""

    def _repr_html_(self) -> str:
        terms = ("Each period's term", self.log_densities)
        return _display.page([*self._report.shown(), terms], self.warnings)

    @property
    def log_likelihood(self) -> float:
        """Its value. With a unit root it is the exact diffuse one."""
        value = self._report.keys["log_likelihood"]
        return -math.inf if value is None else float(value)

    @property
    def full_information(self) -> float | None:
        """Its value had agents seen everything. None if they do, or if there is then none."""
        value: float | None = self._report.keys.get("full_information", {}).get(
            "log_likelihood"
        )
        return value

    @property
    def log_densities(self) -> pd.DataFrame:
        """Each period's term: "actual" and, if there is a value for it, "full_information"."""
        table = self.tables["log-densities"]
        return table.set_axis(["actual", "full_information"][: table.shape[1]], axis=1)

    def _own_figures(self) -> dict[str, Keys]:
        title = "Each period's term in the log-likelihood"
        return {
            "log-densities": _charts.lines(title, "log density", self.log_densities)
        }


class Identification(Result):
    """Which parameters the observables determine, and how precisely a sample would."""

    @property
    def rank(self) -> int:
        """The number of combinations of the parameters that the observables determine."""
        return int(self._report.keys["rank"])

    @property
    def unidentified(self) -> list[list[str]]:
        """For each direction in which nothing observable changes, the parameters that move."""
        return [list(names) for names in self._report.keys["unidentified"]]

    @property
    def parameters(self) -> pd.DataFrame:
        """Each one's value, Cramér–Rao bounds, and prior and expected posterior deviations."""
        return self._report.frame(self._report.keys["parameters"], None)

    @property
    def fisher_information(self) -> pd.DataFrame | None:
        """That of the sample. None if the model determines some observations exactly from others."""
        return self._report.optional(
            self._report.keys["fisher_information"], "parameter"
        )
