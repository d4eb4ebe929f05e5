"""The result of an estimation."""

import functools
import math
from typing import TYPE_CHECKING, Any, Literal

import pandas as pd

from infoset import _arguments as check
from infoset import _charts, _native
from infoset._arguments import Names
from infoset._equilibrium import Equilibrium
from infoset._errors import RequestError
from infoset._listener import Listener
from infoset._odds import parameter_table
from infoset._paths import ResponseBands
from infoset._report import Keys, Report
from infoset._requests import Problem
from infoset._result import Result

if TYPE_CHECKING:
    from infoset._model import Model


def _solved_at(
    model: "Model", problem: Problem, values: list[float], listener: Listener
) -> _native.Economy:
    job = _native.Job(Listener(silent=True), model._compiled(), problem)
    return job.economy_at(listener, model._compiled(), values)


class Posterior(Result):
    """Draws from a posterior or, without draws, its mode or the maximum of the likelihood.

    `plot()` draws the priors beside the posteriors. A number that does not apply is NaN.
    """

    def __init__(
        self,
        report: Report,
        origin: "tuple[Model, Problem] | None" = None,
        job: _native.Job | None = None,
    ) -> None:
        super().__init__(report)
        self._origin = origin
        self._job = job

    def __reduce__(self) -> tuple[Any, ...]:
        # It must open even where the model's file is gone.
        return Posterior, (self._report,)

    def _number(self, key: str) -> float:
        value = self._report.keys[key]
        return math.nan if value is None else float(value)

    def summary(self) -> pd.DataFrame:
        """A row for each parameter: its mode, moments, quantiles, diagnostics and prior."""
        parameters = self._report.keys["parameters"]
        return (
            self.tables["estimates"]
            if parameters is None
            else parameter_table(parameters)
        )

    @property
    def mode(self) -> "pd.Series[float]":
        """The highest point of the posterior or, under maximum likelihood, of the likelihood."""
        return self.summary().iloc[:, 0]

    @property
    def log_marginal_likelihood(self) -> float:
        """From the draws or, if there are none, by Laplace's approximation."""
        return self._number("log_marginal_likelihood")

    @property
    def log_marginal_likelihood_error(self) -> float:
        """Its numerical standard error, if it is from draws."""
        return self._number("log_marginal_likelihood_error")

    @property
    def log_likelihood(self) -> float:
        """The log-likelihood at `mode`."""
        keys = self._report.keys
        value = (keys["mode"] or keys["start"])["log_likelihood"]
        return math.nan if value is None else float(value)

    @property
    def sampler(self) -> str | None:
        """The sampler that made the draws, if there are any."""
        name: str | None = self._report.keys["sampler"]
        return name

    @property
    def converged(self) -> bool | None:
        """Whether the chains met their targets. None unless their length was left open."""
        verdict: bool | None = self._report.keys["converged"]
        return verdict

    @property
    def draws(self) -> pd.DataFrame:
        """The parameters, "log_posterior" and "log_likelihood", by chain and draw from one."""
        found = self._report.draws()
        if found is None:
            raise RequestError("there are no draws: this is only the highest point")
        table = pd.DataFrame(found[1], columns=found[0])
        return table.astype({"chain": int, "draw": int}).set_index(["chain", "draw"])

    def to_arviz(self) -> Any:
        """The draws as ArviZ's `InferenceData` or, from ArviZ 1, its `DataTree`.

        Particles have no order in time, so ArviZ's effective sizes do not apply to "smc".
        """
        try:
            import arviz
        except ImportError as cause:
            raise RequestError("to_arviz() needs ArviZ: pip install arviz") from cause
        draws, chains = self.draws, self._report.keys["chains"]
        arrays = {name: draws[name].to_numpy().reshape(chains, -1) for name in draws}
        stats = {
            "lp": arrays.pop("log_posterior"),
            "total_log_likelihood": arrays.pop("log_likelihood"),
        }
        groups = {"posterior": arrays, "sample_stats": stats}
        convert: Any = arviz.from_dict
        data = (
            convert(**groups) if arviz.__version__.startswith("0.") else convert(groups)
        )
        data.posterior.attrs.update(
            inference_library="infoset", inference_library_version=self.version
        )
        return data

    def solve(self, at: Literal["mean", "median", "mode"] | None = None) -> Equilibrium:
        """The economy at the posterior mean or, without draws, at the mode.

        Without `data`, its methods use the estimation's sample. With them, they keep its `prefilter`
        and `lik_init`.
        """
        if self._origin is None:
            raise RequestError("solve() needs a posterior straight from Model.estimate")
        table = self.summary()
        known = [name for name in ("mean", "median", "mode") if name in table]
        values = table[
            check.choice("at", known[0] if at is None else at, *known)
        ].tolist()
        solve = functools.partial(_solved_at, *self._origin, values)
        return Equilibrium(solve, [], self._origin[1].data)

    def irf(
        self,
        periods: int = 20,
        *,
        variables: Names | None = None,
        progress: bool = True,
    ) -> ResponseBands:
        """The median responses with 90% bands, from 500 of the draws. `variables` default to `varobs`."""
        if self._job is None:
            raise RequestError("irf() needs a posterior straight from Model.estimate")
        names = check.names("variables", variables)
        length = check.count("periods", periods, 1, 1000)
        with Listener(self.warnings, progress=progress) as listener:
            return ResponseBands(
                Report(self._job.bands(listener, names, length), listener)
            )

    def _own_figures(self) -> dict[str, Keys]:
        if self._report.figures:
            return {}
        return {
            "estimates": _charts.bars(
                "The highest point", "value", self.mode.to_frame()
            )
        }
