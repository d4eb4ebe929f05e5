"""Record ArviZ's diagnostics of awkward chains.

Writes the chains and the answers beside the Rust test that reads them, so that
`cargo test` needs no Python. To record afresh:

    pip install "arviz<1"
    python scripts/record_arviz.py
"""

import json
from pathlib import Path
from typing import Any

import arviz as untyped_arviz
import numpy as np
from numpy.typing import NDArray
from scipy import stats

arviz: Any = untyped_arviz

Array = NDArray[np.float64]

ROOT = Path(__file__).resolve().parent.parent
RECORD = ROOT / "crates/estimate/tests/bayes/records/arviz.json"


def autoregression(
    rng: np.random.Generator, chains: int, length: int, root: float
) -> Array:
    draws = rng.standard_normal((chains, length))
    for t in range(1, length):
        draws[:, t] = root * draws[:, t - 1] + np.sqrt(1 - root**2) * draws[:, t]
    return draws


def sticky(rng: np.random.Generator, chains: int, length: int) -> Array:
    """Chains that repeat three draws in four, as Metropolis chains do."""
    draws = autoregression(rng, chains, length, 0.5)
    for t in range(1, length):
        draws[:, t] = np.where(rng.random(chains) < 0.75, draws[:, t - 1], draws[:, t])
    return draws


def cases() -> dict[str, Array]:
    rng = np.random.default_rng(2007)
    one_stuck = autoregression(rng, 3, 60, 0.3)
    one_stuck[1] = 0.25
    return {
        "independent": autoregression(rng, 4, 100, 0.0),
        "persistent": autoregression(rng, 2, 400, 0.9),
        "alternating": autoregression(rng, 2, 128, -0.8),
        "odd length": autoregression(rng, 3, 101, 0.5),
        "repeats": sticky(rng, 3, 201),
        "few values": np.round(autoregression(rng, 4, 75, 0.6)),
        "heavy tails": rng.standard_cauchy((2, 150)),
        "different means": autoregression(rng, 3, 80, 0.3) + np.arange(3)[:, None],
        "different scales": autoregression(rng, 2, 120, 0.0) * np.array([[1], [5]]),
        "drifting": autoregression(rng, 2, 90, 0.2) + np.linspace(0, 3, 90),
        "one stuck": one_stuck,
        "one chain": autoregression(rng, 1, 251, 0.7),
        "four draws": autoregression(rng, 2, 4, 0.0),
        "seven draws": autoregression(rng, 3, 7, 0.0),
        "eleven draws": autoregression(rng, 2, 11, 0.4),
        "all stuck apart": np.repeat([[1.0], [2.0], [4.0]], 20, axis=1),
        "constant": np.full((2, 20), 0.1),
    }


def rhat(draws: Array) -> float:
    if len(draws) > 1:
        return float(arviz.rhat(draws))

    # ArviZ refuses one chain, so it is given the halves, already as normal scores.
    def of_scores(values: Array) -> float:
        ranks = stats.rankdata(values).reshape(values.shape)
        scores = stats.norm.ppf((ranks - 0.375) / (values.size + 0.25))
        return float(arviz.rhat(scores, method="identity"))

    half = draws.shape[1] // 2
    halves = np.vstack([draws[:, :half], draws[:, -half:]])
    return max(of_scores(halves), of_scores(np.abs(halves - np.median(halves))))


def describe(name: str, draws: Array) -> dict[str, object]:
    answers = {
        "mean": draws.mean(),
        "sd": draws.std(ddof=1),
        "q05": np.quantile(draws, 0.05),
        "median": np.median(draws),
        "q95": np.quantile(draws, 0.95),
        "hdi90_lower": arviz.hdi(draws.ravel(), hdi_prob=0.9)[0],
        "hdi90_upper": arviz.hdi(draws.ravel(), hdi_prob=0.9)[1],
        "ess": arviz.ess(draws, method="bulk"),
        "tail_ess": arviz.ess(draws, method="tail"),
        "rhat": rhat(draws),
        "mcse": arviz.mcse(draws, method="mean"),
    }
    finite = {
        key: np.asarray(value).item() if np.isfinite(value) else None
        for key, value in answers.items()
    }
    return {"name": name, "arviz": arviz.__version__, **finite, "draws": draws.tolist()}


def main() -> None:
    # Sixty-fourths print briefly, and leave no tie to be decided by rounding.
    lines = [
        json.dumps(describe(name, np.round(64 * draws) / 64), separators=(",", ":"))
        for name, draws in cases().items()
    ]
    RECORD.write_text("[\n" + ",\n".join(lines) + "\n]\n")


if __name__ == "__main__":
    main()
