"""The rows on whole estimations: effective draws for each second of processor time."""

import functools
import json
import math
import sys
import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from compare_dynare import FIRST_USE, ROOT, Case, RunError, expand, run

from peers import dynare
from peers.process import conversation
from peers.result import Result, duration, figures
from peers.timing import DisagreementError, agreement
from peers.whole import launch

RELEASE = "infoset 0.1.0"
COMMIT = "593f8f7"
SEEDS = (1, 2, 3)
# Two estimates of a posterior mean may differ by this many of their joint errors.
ERRORS = 4.5
# Dynare is timed on a chain of each length, and the difference is the cost of its steps.
DYNARE_STEPS = (300, 1300)

DYNARE_CHAIN = """
started = cputime;
estimation(datafile='observed.csv', mode_compute=0, mh_replic={steps}, mh_nblocks=1,
           mode_file=proposal, cova_compute=1, mh_jscale=0.4, prior_trunc=0,
           fast_kalman_filter, lyapunov=doubling, dr=cycle_reduction,
           plot_priors=0, nograph, nodiagnostic);
seconds_{steps} = cputime - started;
"""
DYNARE_START = """
estimation(datafile='observed.csv', mode_compute=0, mh_replic=0, cova_compute=0,
           prior_trunc=0, plot_priors=0, nograph);
verbatim;
options_.qz_criterium = 1 - 1e-6;
xparam1 = get_all_parameters(estim_params_, M_);
at_start = -dsge_likelihood(xparam1, dataset_, dataset_info, options_, M_, ...
                            estim_params_, bayestopt_, prior_bounds(bayestopt_, 0), oo_);
hh = 1e4 * eye(numel(xparam1));
parameter_names = bayestopt_.name;
save('-v7', 'proposal.mat', 'xparam1', 'hh', 'parameter_names');
end;
"""


@dataclass(frozen=True)
class Problem:
    model: Path
    data: Path
    flags: tuple[str, ...] = ()


SMETS_WOUTERS = Problem(
    ROOT / "examples/smets_wouters.mod", ROOT / "data/us-smets-wouters.csv"
)
PARTLY_INFORMED = Problem(
    SMETS_WOUTERS.model, SMETS_WOUTERS.data, ("--agents-observe", "c,i,w,pi,R")
)
NEW_KEYNESIAN = Problem(
    ROOT / "examples/new_keynesian.mod", ROOT / "data/us-small-nk.csv"
)


@dataclass(frozen=True)
class Estimate:
    seconds: float
    found: dict[str, Any]

    @property
    def size(self) -> float:
        """The least bulk effective size."""
        return float(min(one["ess"] for one in self.found["parameters"].values()))


@dataclass(frozen=True)
class Commands:
    current: Path
    # None to build it from the repository's history.
    released: Path | None


@functools.cache
def built_release() -> Path:
    folder = ROOT / "target" / COMMIT
    command = folder / "target/release/infoset"
    if not command.is_file():
        print(f"  building commit {COMMIT} in {folder}", file=sys.stderr)
        folder.mkdir(parents=True, exist_ok=True)
        run(["git", "archive", "--output", folder / "source.tar", COMMIT], ROOT)
        run(["tar", "xf", "source.tar"], folder)
        options = ["--release", "--locked", "--target-dir", "target"]
        run(["cargo", "build", *options, "-p", "infoset-cli"], folder, timeout=None)
    return command


@functools.cache
def estimate(command: Path, problem: Problem, seed: int) -> Estimate:
    """The default estimation, on one thread."""
    flags = [*problem.flags, "--seed", str(seed), "--threads", "1", "--json"]
    with tempfile.TemporaryDirectory() as name:
        output = Path(name, "estimate.json")
        line = [command, "estimate", problem.model, "--data", problem.data, *flags]
        usage = launch([str(word) for word in line], Path(name), output)
        return Estimate(usage.processor_seconds, json.loads(output.read_text("utf-8")))


def current(commands: Commands, problem: Problem) -> list[Estimate]:
    return [estimate(commands.current, problem, seed) for seed in SEEDS]


def released(commands: Commands, problem: Problem) -> Estimate:
    """Its run for the first seed, if today's runs find the same posterior."""
    theirs = estimate(commands.released or built_release(), problem, SEEDS[0])
    for ours in current(commands, problem):
        for name, one in ours.found["parameters"].items():
            other = theirs.found["parameters"][name]
            error = math.hypot(one["monte_carlo_error"], other["monte_carlo_error"])
            if abs(one["mean"] - other["mean"]) > ERRORS * error:
                raise DisagreementError(f"the mean of {name} is not that of {RELEASE}")
    return theirs


def rate(runs: list[Estimate]) -> float:
    return sum(one.size for one in runs) / sum(one.seconds for one in runs)


def cost(runs: list[Estimate]) -> str:
    seconds = sum(one.seconds for one in runs) / len(runs)
    size = sum(one.size for one in runs) / len(runs)
    return f"{size:,.0f} in {duration(seconds)}"


def converged(runs: list[Estimate]) -> bool:
    return all(one.found["converged"] for one in runs)


def dynare_step(problem: Problem, log_posterior: float) -> tuple[float, float]:
    """The seconds that a step of its Metropolis takes, and the gap at the start."""
    dynare.require()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        text = expand(Case(problem.model, problem.model.name), folder)
        chains = "".join(DYNARE_CHAIN.format(steps=steps) for steps in DYNARE_STEPS)
        commands = FIRST_USE.split(text)[0] + DYNARE_START + chains
        (folder / "timed.mod").write_text(commands, encoding="utf-8")
        lines = problem.data.read_text("utf-8").splitlines()
        undated = "".join(line.partition(",")[2] + "\n" for line in lines)
        (folder / "observed.csv").write_text(undated, encoding="utf-8")
        short, long = DYNARE_STEPS
        facts = f"{{sprintf('%.17g', at_start), seconds_{long} - seconds_{short}}}"
        with conversation(dynare.OCTAVE, folder, dynare.MARK) as ask:
            start, seconds = ask(f"dynare timed.mod nolog; {dynare.reply(facts)}")
        if not any(folder.glob("timed/metropolis/timed_mh*_blck1.mat")):
            raise RunError("Dynare made no chain")
    if seconds <= 0:
        raise RunError("Dynare's longer chain took less time than its shorter one")
    return seconds / (long - short), agreement(
        [log_posterior], [float(start)], "Dynare"
    )


def against_release(commands: Commands) -> Result:
    ours, theirs = current(commands, SMETS_WOUTERS), [released(commands, SMETS_WOUTERS)]
    ratio = rate(ours) / rate(theirs)
    met = ratio >= 10 and converged(ours)
    return Result(cost(ours), cost(theirs), RELEASE, f"{figures(ratio)}×", met, None)


def against_dynare(commands: Commands) -> Result:
    """Dynare is credited with the effective size of the release's walk, of as many steps."""
    ours, walk = current(commands, SMETS_WOUTERS), released(commands, SMETS_WOUTERS)
    step, gap = dynare_step(SMETS_WOUTERS, ours[0].found["start"]["log_posterior"])
    theirs = [Estimate(step * walk.found["proposals"], walk.found)]
    ratio, against = rate(ours) / rate(theirs), f"Dynare, {duration(step)} a step"
    met = ratio >= 500 and converged(ours)
    return Result(cost(ours), cost(theirs), against, f"{figures(ratio)}×", met, gap)


def against_full_information(commands: Commands) -> Result:
    ours, theirs = current(commands, PARTLY_INFORMED), current(commands, SMETS_WOUTERS)
    ratio, against = rate(theirs) / rate(ours), "full information"
    met = ratio <= 3 and converged(ours)
    return Result(cost(ours), cost(theirs), against, f"{figures(ratio)}×", met, None)


def sooner_than_release(commands: Commands) -> Result:
    ours, theirs = current(commands, NEW_KEYNESIAN), released(commands, NEW_KEYNESIAN)
    ratio = theirs.seconds * len(ours) / sum(one.seconds for one in ours)
    met = ratio >= 5 and converged(ours)
    return Result(cost(ours), cost([theirs]), RELEASE, f"{figures(ratio)}×", met, None)


@dataclass(frozen=True)
class PosteriorRow:
    title: str
    target: str
    measure: Callable[[Commands], Result]


POSTERIOR_ROWS = [
    PosteriorRow("Posterior, Smets–Wouters", "10× the rate", against_release),
    PosteriorRow(
        "Posterior, Smets–Wouters, beside Dynare", "500× the rate", against_dynare
    ),
    PosteriorRow(
        "Posterior, Smets–Wouters: agents see `c i w pi R`",
        "at most 3× the time a draw",
        against_full_information,
    ),
    PosteriorRow(
        "Posterior, small New Keynesian", "converged, 5× sooner", sooner_than_release
    ),
]
