"""Which information set the data prefer."""

import pandas as pd

from infoset import _arguments as check
from infoset import _charts
from infoset._errors import RequestError
from infoset._report import Keys, series
from infoset._result import Result

_NUMBERS = [
    "log_marginal_likelihood",
    "log_marginal_likelihood_error",
    "log_posterior_odds",
    "posterior_odds",
    "posterior_probability",
    "prior_probability",
    "laplace",
]


def parameter_table(parameters: dict[str, Keys]) -> pd.DataFrame:
    """A row for each parameter, without the columns that are empty."""

    def row(entry: Keys) -> Keys:
        prior = {f"prior_{key}": value for key, value in (entry["prior"] or {}).items()}
        own = {
            key: value for key, value in entry.items() if key not in ("prior", "bounds")
        }
        return own | prior

    index = pd.Index(list(parameters), name="parameter")
    return pd.DataFrame(map(row, parameters.values()), index).dropna(axis=1, how="all")


class Odds(Result):
    """The posterior odds of several information sets, each under what agents observe in it."""

    def summary(self) -> pd.DataFrame:
        """A row for each set. One without a marginal likelihood has NaN, and the cause in "failure"."""
        index = self.tables["odds"].index
        table = pd.DataFrame(self._report.keys["information_sets"], index)
        return table[[*_NUMBERS, "failure"]].astype(dict.fromkeys(_NUMBERS, float))

    @property
    def probability(self) -> "pd.Series[float]":
        """Each set's posterior probability."""
        return self.summary()["posterior_probability"]

    @property
    def log_marginal_likelihood(self) -> "pd.Series[float]":
        """Each set's log marginal likelihood."""
        return self.summary()["log_marginal_likelihood"]

    @property
    def best(self) -> str:
        """The label of the most probable set."""
        return str(self.tables["odds"].index[self._report.keys["best"]["index"]])

    @property
    def settled(self) -> bool:
        """Whether it leads by more than twice the numerical error."""
        return bool(self._report.keys["best"]["settled"])

    def parameters(self, label: str | None = None) -> pd.DataFrame:
        """The posterior's summary under the best set, or under the one with this label."""
        labels = list(self.tables["odds"].index)
        label = check.choice("label", self.best if label is None else label, *labels)
        found = self._report.keys["information_sets"][labels.index(label)]["parameters"]
        if found is None:
            raise RequestError(f"no draws were made for agents who observe {label}")
        return parameter_table(found)

    def _own_figures(self) -> dict[str, Keys]:
        shown = self.probability.dropna().head(20).to_frame()
        return {
            "odds": _charts.bars("What the data prefer", "posterior probability", shown)
        }


class Watched(Odds):
    """The odds of every subset of some candidates, the most probable economy first.

    Subsets that give the same economy are listed once, under the smallest.
    """

    def _by_candidate(self, key: str) -> "pd.Series[float]":
        return series(self._report.keys[key], key).rename_axis("candidate")

    @property
    def inclusion_probability(self) -> "pd.Series[float]":
        """The posterior probability that each candidate is watched."""
        return self._by_candidate("inclusion_probability")

    @property
    def prior_inclusion_probability(self) -> "pd.Series[float]":
        """The share of the subsets with a likelihood that have each candidate."""
        return self._by_candidate("prior_inclusion_probability")

    @property
    def unsampled_probability(self) -> float:
        """The posterior probability that rests on Laplace's approximation alone."""
        return float(self._report.keys["unsampled_probability"])
