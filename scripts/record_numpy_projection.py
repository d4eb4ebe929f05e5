"""Record the equilibria that claims set against "projection in NumPy".

The models are those of `reproductions/models/`, at the values in their files. A variable
is its moving average in three unit shocks, and an expectation is a least-squares
projection on the lags of what the agent sees. There is no filter and no state space.
Writes `reproductions/records/projection.json`. To record afresh:

    pip install numpy
    python scripts/record_numpy_projection.py
"""

from collections.abc import Callable
from typing import Any

import numpy as np
from record_numpy import Array, save

# The end of the window distorts the later half of the lags, which is never read.
LAGS = 240
SHOCKS = 3
# Coefficients run through the shocks at lag 0, then at lag 1, and so on.
IDENTITY = np.eye(LAGS * SHOCKS)
LEAD = np.eye(LAGS * SHOCKS, k=SHOCKS)


def autoregression(shock: int, root: float, deviation: float) -> Array:
    coefficients = np.zeros(LAGS * SHOCKS)
    coefficients[shock::SHOCKS] = deviation * root ** np.arange(LAGS)
    return coefficients


def average(private: int) -> Array:
    """The mean over agents, in which one shock cancels."""
    return np.diag(np.arange(LAGS * SHOCKS) % SHOCKS != private).astype(np.float64)


def expectation(*signals: Array) -> Array:
    """The projection on the current and past values of the signals."""
    history = [
        np.concatenate([np.zeros(lag * SHOCKS), signal])[: LAGS * SHOCKS]
        for lag in range(LAGS)
        for signal in signals
    ]
    basis = np.linalg.qr(np.transpose(history))[0]
    return np.asarray(basis @ basis.T)


def fixed_point(step: Callable[[Array], Array], guess: Array) -> Array:
    """A signal that is the outcome of what agents learn from it."""
    for _ in range(200):
        # Whole steps overshoot when agents respond strongly to the signal.
        last, guess = guess, (guess + step(guess)) / 2
        if np.abs(guess - last)[: LAGS * SHOCKS // 2].max() < 1e-13:
            return guess
    raise RuntimeError("the iteration does not settle")


def solve(matrix: Array, vector: Array) -> Array:
    return np.asarray(np.linalg.solve(matrix, vector), dtype=np.float64)


def myopia() -> dict[str, Any]:
    fundamental, mean = autoregression(0, 0.9, 1), average(private=1)
    expect = expectation(fundamental + autoregression(1, 0, 2))
    future = LEAD @ (0.6 * IDENTITY + 0.3 * mean)
    own = solve(IDENTITY - expect @ future, expect @ fundamental)
    return {"myopia-action": own[0::SHOCKS][:5]}


def asset_market() -> dict[str, Any]:
    persistent, mean = autoregression(0, 0.9, 0.05), average(private=2)
    supply = persistent + autoregression(1, 0, 1)

    def step(price: Array) -> Array:
        expect = expectation(price, persistent + autoregression(2, 0, 0.1))
        return solve(IDENTITY - 0.95 * mean @ expect @ LEAD, -supply)

    price = fixed_point(step, -supply)
    return {
        "asset-persistent": price[0::SHOCKS][:5],
        "asset-transitory": price[1::SHOCKS][:5],
    }


def informed_public(weight: float) -> list[float]:
    """The variances of inflation and of the bank's error about potential output."""
    delta, kappa = 0.99, 0.05
    potential, cost_push = autoregression(0, 0.9, 0.5), autoregression(1, 0.35, 1)
    indicator = potential + autoregression(2, 0, 1)

    def step(inflation: Array) -> Array:
        # Output is the bank's expectation of potential output less κ/λ times inflation.
        expect = expectation(inflation, indicator)
        return solve(
            IDENTITY - delta * LEAD + kappa**2 / weight * expect,
            kappa * (expect @ potential - potential) + cost_push,
        )

    inflation = fixed_point(step, cost_push)
    error = potential - expectation(inflation, indicator) @ potential
    return [float(np.sum(x[: LAGS * SHOCKS // 2] ** 2)) for x in (inflation, error)]


if __name__ == "__main__":
    banks = {f"bank-{weight}": informed_public(weight) for weight in (0.25, 0.02)}
    save("projection.json", myopia() | asset_market() | banks)
