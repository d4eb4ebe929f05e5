"""Record Dynare's posterior of the small New Keynesian model, for the tests.

    python scripts/record_dynare_posterior.py

Needs Dynare on Octave, SciPy and ArviZ, and takes about half an hour. Dynare's
random-walk Metropolis runs on examples/new_keynesian.mod and data/us-small-nk.csv.

The mode lies on a bound, where the Hessian is no guide to the posterior's spread. So
Octave's `sqp` finds the mode of Dynare's posterior within the bounds, and the chains
take their centre and their proposal from a pilot run. `prior_trunc=0` leaves the
priors whole.
"""

import argparse
import json
import os
import sys
import tempfile
from pathlib import Path
from typing import Any

import arviz
import numpy as np
from compare_dynare import FIRST_USE, ROOT, Case, RunError, expand, run
from numpy.typing import NDArray
from scipy import io, special, stats

Array = NDArray[np.float64]

MODEL = ROOT / "examples/new_keynesian.mod"
DATA = ROOT / "data/us-small-nk.csv"
RECORD = ROOT / "crates/cli/tests/command/dynare_posterior.json"
SEED = 1
CHAINS = 4
DROPPED = 0.04

COMMON = (
    "datafile='observed.csv', mode_compute=0, prior_trunc=0, fast_kalman_filter, "
    "lyapunov=doubling, nograph, plot_priors=0, nodiagnostic"
)
SAMPLER = "mode_file=proposal, mh_jscale=0.5, mh_init_scale=1"

MODE = """
options_.qz_criterium = 1 + 1e-6;
limits = prior_bounds(bayestopt_, 0);
cost = @(x) dsge_likelihood(x, dataset_, dataset_info, options_, M_, ...
                            estim_params_, bayestopt_, limits, oo_);
start = get_all_parameters(estim_params_, M_);
at_start = -cost(start);
curvature = reshape(hessian(cost, start, options_.gstep), numel(start), []);
prior_sd = bayestopt_.p2;
% sqp takes differences forwards, so it has to stay a step below an upper bound.
room = @(x) cost(min(x, limits.ub - 1e-7));
peak = sqp(start, room, [], [], max(limits.lb, 1e-9), limits.ub, 300, 1e-10);
peak(peak > limits.ub - 1e-6) = limits.ub(peak > limits.ub - 1e-6);
at_peak = -cost(peak);
lower = limits.lb;
upper = limits.ub;
names = bayestopt_.name;
shocks = M_.exo_names;
release = dynare_version();
octave = version();
save('-v7', 'mode.mat', 'start', 'at_start', 'curvature', 'prior_sd', 'peak', ...
     'at_peak', 'lower', 'upper', 'names', 'shocks', 'release', 'octave');
"""

HARMONIC_MEAN = """
harmonic_mean = oo_.MarginalDensity.ModifiedHarmonicMean;
save('-v7', 'marginal.mat', 'harmonic_mean');
"""


def estimate(folder: Path, name: str, model: str, options: str, after: str) -> None:
    commands = f"set_dynare_seed({SEED});\nestimation({COMMON}, {options});\n"
    (folder / f"{name}.mod").write_text(f"{model}{commands}verbatim;{after}end;\n")
    call = f"dynare {name}.mod nolog"
    run(["octave-cli", "--quiet", "--eval", call], folder, timeout=None)


def load(path: Path) -> dict[str, Any]:
    return dict(io.loadmat(path, squeeze_me=True))


def propose(folder: Path, names: Any, centre: Array, precision: Array) -> None:
    """Writes the mode file from which Dynare takes its start and its proposal."""
    contents = {
        "xparam1": centre[:, None],
        "hh": (precision + precision.T) / 2,
        "parameter_names": names[:, None],
    }
    io.savemat(folder / "proposal.mat", contents)


def chain(folder: Path, name: str, number: int) -> Array:
    """A row for each draw: the parameters, then the log posterior."""
    files = (folder / name / "metropolis").glob(f"{name}_mh*_blck{number}.mat")
    parts = map(load, sorted(files, key=lambda path: (len(path.name), path.name)))
    return np.vstack([np.column_stack([p["x2"], p["logpo2"]]) for p in parts])


def harmonic_mean(rows: Array, pooled: Array) -> float:
    """Geweke's estimate from `rows`, averaged over the truncations that Dynare uses.

    The weighting normal is fitted to `pooled`.
    """
    mean, covariance = pooled.mean(axis=0), np.cov(pooled.T, bias=True)
    gaps = rows[:, :-1] - mean
    distances = np.sum(gaps * np.linalg.solve(covariance, gaps.T).T, axis=1)
    ratios = stats.multivariate_normal(mean, covariance).logpdf(rows[:, :-1])
    ratios -= rows[:, -1]
    estimates = [
        np.log(share * len(rows))
        - special.logsumexp(ratios[distances <= stats.chi2.ppf(share, len(mean))])
        for share in np.arange(1, 10) / 10
    ]
    return float(np.mean(estimates))


def log_weight_within(pooled: Array, lower: Array, upper: Array) -> float:
    """The log of the weighting density's mass within the bounds, averaged likewise."""
    normals = np.random.default_rng(SEED).standard_normal((1_000_000, len(lower)))
    factor = np.linalg.cholesky(np.cov(pooled.T, bias=True))
    points = pooled.mean(axis=0) + normals @ factor.T
    within = np.all((points >= lower) & (points <= upper), axis=1)
    distances = np.sum(normals**2, axis=1)
    radii = stats.chi2.ppf(np.arange(1, 10) / 10, len(lower))
    return float(np.mean([np.log(within[distances <= r].mean()) for r in radii]))


def summary(mode: float, draws: Array) -> dict[str, float]:
    """Of one parameter, with a row of `draws` for each chain."""
    library: Any = arviz
    values = {
        "mode": mode,
        "mean": draws.mean(),
        "mean_mcse": library.mcse(draws, method="mean"),
        "sd": draws.std(ddof=1),
        "sd_mcse": library.mcse(draws, method="sd"),
        "q05": np.quantile(draws, 0.05),
        "q05_mcse": library.mcse(draws, method="quantile", prob=0.05),
        "q95": np.quantile(draws, 0.95),
        "q95_mcse": library.mcse(draws, method="quantile", prob=0.95),
        "ess": library.ess(draws, method="bulk"),
        "ess_tail": library.ess(draws, method="tail"),
        "rhat": library.rhat(draws),
    }
    return {key: float(f"{np.asarray(v).item():.7g}") for key, v in values.items()}


def sample(folder: Path, pilot_draws: int, options: str) -> None:
    text = expand(Case(MODEL, MODEL.name), folder)
    model = FIRST_USE.split(text)[0]
    undated = [line.partition(",")[2] for line in DATA.read_text().splitlines()]
    (folder / "observed.csv").write_text("\n".join(undated) + "\n")

    estimate(folder, "search", model, "mh_replic=0, cova_compute=0", MODE)
    found = load(folder / "mode.mat")
    precision = found["curvature"] + np.diag(found["prior_sd"] ** -2.0)
    propose(folder, found["names"], found["start"], precision)
    pilot_options = f"{SAMPLER}, mh_nblocks=1, mh_replic={pilot_draws}"
    estimate(folder, "pilot", model, pilot_options, "\n")
    pilot = chain(folder, "pilot", 1)[:, :-1]
    precision = np.linalg.inv(np.cov(pilot.T)).astype(np.float64)
    propose(folder, found["names"], pilot.mean(axis=0), precision)
    estimate(folder, "chains", model, options, HARMONIC_MEAN)


def record(folder: Path, options: str) -> dict[str, Any]:
    found = load(folder / "mode.mat")
    whole = np.stack([chain(folder, "chains", k + 1) for k in range(CHAINS)])
    kept = whole[:, int(DROPPED * whole.shape[1]) :]
    rows = np.vstack(list(kept))
    pooled = rows[:, :-1]
    if rows[:, -1].max() > found["at_peak"]:
        raise RunError("a draw lies above the mode")
    theirs = float(load(folder / "marginal.mat")["harmonic_mean"])
    ours = harmonic_mean(rows, pooled)
    if abs(ours - theirs) > 1e-2:
        raise RunError(f"the harmonic mean is {ours} here, and {theirs} in Dynare")
    by_chain = [harmonic_mean(draws, pooled) for draws in kept]
    moved = np.any(np.diff(kept, axis=1) != 0, axis=2)
    names = [f"stderr {n}" if n in found["shocks"] else n for n in found["names"]]
    return {
        "written_by": "scripts/record_dynare_posterior.py",
        "dynare": found["release"],
        "octave": found["octave"],
        "arviz": arviz.__version__,
        "options": f"{COMMON}, {options}",
        "chains": CHAINS,
        "draws_kept_per_chain": kept.shape[1],
        "acceptance_rates": moved.mean(axis=1).round(4).tolist(),
        "log_posterior_at_start": found["at_start"],
        "log_posterior_at_mode": found["at_peak"],
        "modified_harmonic_mean": theirs,
        "modified_harmonic_mean_by_chain": by_chain,
        "modified_harmonic_mean_mcse": float(stats.sem(by_chain)),
        "log_weight_within_bounds": log_weight_within(
            pooled, found["lower"], found["upper"]
        ),
        "parameters": {
            name: summary(found["peak"][k], kept[:, :, k])
            for k, name in enumerate(names)
        },
    }


def main() -> int:
    parser = argparse.ArgumentParser(description="Record Dynare's posterior.")
    parser.add_argument("--draws", type=int, default=25_000, help="in each chain")
    parser.add_argument("--pilot", type=int, default=8_000, help="draws in the pilot")
    parser.add_argument("--keep", type=Path, help="a folder for Dynare's own files")
    parser.add_argument("--out", type=Path, default=RECORD)
    arguments = parser.parse_args()
    os.environ.update(OPENBLAS_NUM_THREADS="1", OMP_NUM_THREADS="1")
    options = (
        f"{SAMPLER}, mh_nblocks={CHAINS}, mh_replic={arguments.draws}, "
        f"mh_drop={DROPPED}"
    )
    with tempfile.TemporaryDirectory() as name:
        folder = arguments.keep or Path(name)
        try:
            sample(folder, arguments.pilot, options)
            contents = record(folder, options)
        except RunError as error:
            print(f"error: {error}", file=sys.stderr)
            return 1
    arguments.out.write_text(json.dumps(contents, indent=2) + "\n")
    return 0


if __name__ == "__main__":
    sys.exit(main())
