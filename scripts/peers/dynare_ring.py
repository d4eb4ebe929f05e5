"""Dynare doing each command's work on the ring, and its results beside infoset's."""

import shutil
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from peers import dynare, ring
from peers.libraries import library
from peers.whole import Usage, launch

# infoset's numbers, and Dynare's for the same things.
Pairs = Iterator[tuple[Any, Any]]

REDUCTION = {"cycle reduction": dynare.SOLVERS["cycle reduction"]}
DOUBLING = {"doubling": dynare.LYAPUNOV["doubling"]}
FAST_FILTER = {"fast filter": dynare.FILTERS["fast filter"]}
UNIVARIATE = {"univariate": dynare.FILTERS["univariate"]}

# The `estimation` command would also check the model, and would not keep the value.
LIKELIHOOD = """
estimated_params; link, 0.1; end;
verbatim;
options_.datafile = 'observed.csv';
options_.order = 1;
options_.plot_priors = 0;
[observed, facts, point, ~, M_, options_, oo_, estim_params_, bayestopt_, limits] = ...
    dynare_estimation_init(M_.endo_names, M_.fname, [], M_, options_, oo_, ...
                           estim_params_, bayestopt_);
oo_.log_likelihood = -dsge_likelihood(point, observed, facts, options_, M_, ...
                                      estim_params_, bayestopt_, limits, oo_);
end;
"""
SMOOTH = f"calib_smoother(datafile='observed.csv') {' '.join(ring.SHOWN)};"
# Asked for any earlier, forecasts would be made from every period of the sample.
FORECAST = f"""{SMOOTH}
verbatim;
options_.forecast = {ring.FORECAST_PERIODS};
options_.nograph = true;
oo_.forecast = dyn_forecast(var_list_, M_, options_, oo_, 'smoother');
end;
"""


def stoch_simul(options: str) -> str:
    return f"stoch_simul(order=1, noprint, nograph, {options});"


def table(ours: Any, rows: Any, columns: Any) -> list[list[Any]]:
    return [[ours[row][column] for column in columns] for row in rows]


def by_name(ours: dict[str, Any], theirs: dict[str, Any]) -> tuple[Any, Any]:
    return list(ours.values()), [theirs[name] for name in ours]


def rules(ours: Any, model: Any, results: Any) -> Pairs:
    rule = results["dr"]
    order = [model["endo_names"][int(i) - 1] for i in rule["order_var"]]
    states = order[int(model["nstatic"]) :][: int(model["nspred"])]
    lagged = [f"{name}(-1)" for name in states]
    yield table(ours["decision_rule"], order, lagged), rule["ghx"]
    yield table(ours["decision_rule"], order, model["exo_names"]), rule["ghu"]


def responses(ours: Any, model: Any, results: Any) -> Pairs:
    for shock in model["exo_names"]:
        names = model["endo_names"]
        yield (
            [ours["irf"][shock][name] for name in names],
            [results["irfs"][f"{name}_{shock}"] for name in names],
        )


def moments(ours: Any, model: Any, results: Any) -> Pairs:
    names = model["endo_names"]
    variances = np.diag(results["var"])
    correlations = results["var"] / np.sqrt(np.outer(variances, variances))
    yield [ours["variance"][name] for name in names], variances
    yield table(ours["correlation"], names, names), correlations
    yield (
        [ours["autocorrelation"][name] for name in names],
        np.transpose([np.diag(matrix) for matrix in results["autocorr"]]),
    )
    yield (
        table(ours["variance_decomposition"], names, model["exo_names"]),
        results["variance_decomposition"] / 100,
    )


def likelihood(ours: Any, _: Any, results: Any) -> Pairs:
    yield ours["log_likelihood"], results["log_likelihood"]


def smoothed(ours: Any, _: Any, results: Any) -> Pairs:
    yield by_name(ours["smoothed"], results["SmoothedVariables"])
    yield by_name(ours["shocks"], results["SmoothedShocks"])


def forecasts(ours: Any, _: Any, results: Any) -> Pairs:
    """Only the means: Dynare's bands take the last state as known."""
    yield by_name(ours["forecast"], results["forecast"]["Mean"])


@dataclass(frozen=True)
class Job:
    commands: str
    pairs: Callable[[Any, Any, Any], Pairs]
    # Those that might be the quickest to agree. Each maps words to Octave statements.
    settings: list[dict[str, str]]


SOLVERS = [{}, REDUCTION]
SMOOTHERS = [{}, DOUBLING, DOUBLING | REDUCTION, DOUBLING | UNIVARIATE]
FILTERS = [
    DOUBLING | solver | method
    for solver in SOLVERS
    for method in [{}, FAST_FILTER, UNIVARIATE]
]
JOBS = {
    "solve": Job(stoch_simul("irf=0, nomoments"), rules, SOLVERS),
    "irf": Job(
        stoch_simul(f"irf={ring.RESPONSE_PERIODS}, nomoments"), responses, SOLVERS
    ),
    # Nearly all its time goes to the variance decomposition, which no option changes.
    "moments": Job(stoch_simul(f"irf=0, ar={ring.LAGS}"), moments, [{}]),
    "likelihood": Job(LIKELIHOOD, likelihood, FILTERS),
    "smooth": Job(SMOOTH, smoothed, SMOOTHERS),
    "forecast": Job(FORECAST, forecasts, SMOOTHERS),
}


@dataclass(frozen=True)
class Dynare:
    """One job in one setting."""

    job: Job
    setting: dict[str, str]
    sectors: int
    folder: Path

    @property
    def name(self) -> str:
        return ", ".join(["Dynare", *self.setting])

    def run(self) -> Usage:
        """From an empty folder, so that nothing is kept from an earlier run."""
        shutil.rmtree(self.folder, ignore_errors=True)
        self.folder.mkdir()
        shutil.copyfile(ring.DATA, self.folder / "observed.csv")
        parts = [ring.MODEL.read_text("utf-8"), *self.setting.values()]
        text = "\n".join([*parts, self.job.commands, ""])
        (self.folder / "ring.mod").write_text(text, "utf-8")
        call = f"dynare ring.mod -DN={self.sectors} nolog"
        return launch([*dynare.OCTAVE, "--eval", call], self.folder, None)

    def beside(self, ours: Any) -> tuple[list[Any], list[Any]]:
        """infoset's answers, and the same from what the last run saved."""
        saved = library("scipy.io").loadmat(
            self.folder / "ring/Output/ring_results.mat",
            variable_names=["M_", "oo_"],
            simplify_cells=True,
        )
        pairs = list(self.job.pairs(ours, saved["M_"], saved["oo_"]))
        return [pair[0] for pair in pairs], [pair[1] for pair in pairs]


def settings(command: ring.Command, folder: Path) -> list[Dynare]:
    dynare.require()
    library("scipy.io")
    job = JOBS[command.name]
    return [
        Dynare(job, setting, command.sectors, folder / f"dynare-{number}")
        for number, setting in enumerate(job.settings)
    ]
