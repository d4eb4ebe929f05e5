"""Record the gains, responses and variances that claims set against "NumPy".

Each comes from a plain Riccati iteration, with no code of infoset's. Writes
`reproductions/records/numpy.json`, which the results read. To record afresh:

    pip install numpy
    python scripts/record_numpy.py
"""

import json
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]

RECORDS = Path(__file__).resolve().parent.parent / "reproductions/records"


def save(file: str, values: dict[str, Any]) -> None:
    """Writes each number, vector or matrix as rows, to twelve decimals."""
    lines = [
        f'  "{name}": {json.dumps((np.atleast_2d(value).round(12) + 0.0).tolist())}'
        for name, value in values.items()
    ]
    (RECORDS / file).write_text("{\n" + ",\n".join(lines) + "\n}\n")


def steady_filter(a: Array, c: Array, q: Array, r: Array) -> tuple[Array, Array, Array]:
    """The gain, and the error's covariance before and after an observation."""
    # From Q itself, an indicator that is not invertible would stay at the wrong solution.
    before = q + np.eye(len(a))
    for _ in range(5000):
        gain = np.linalg.solve(c @ before @ c.T + r, c @ before).T
        kept = np.eye(len(a)) - gain @ c
        after = kept @ before @ kept.T + gain @ r @ gain.T
        before = a @ after @ a.T + q
    return np.asarray(gain), before, after


def radius(matrix: Array) -> float:
    return float(np.abs(np.linalg.eigvals(matrix)).max())


def potential_output() -> dict[str, Any]:
    """Svensson's (65)–(66), at four variances of the noise."""
    a, c, q = np.diag([0.9, 0.35]), np.array([[1, 0], [-0.05, 1]]), np.diag([0.25, 1])
    noises = {"small": 1e-3, "unit": 1.0, "large": 1e3, "huge": 1e10}
    return {
        f"potential-output-{name}": steady_filter(a, c, q, np.diag([noise, 0]))[0]
        for name, noise in noises.items()
    }


def news_and_noise() -> dict[str, Any]:
    """The consumers' filter at the benchmark, run on each shock's path."""
    rho, sigma_u, sigma_nu = 0.891, 0.67, 0.89
    a = np.array([[1 + rho, -rho, 0], [1, 0, 0], [0, 0, rho]])
    c = np.array([[1.0, 0, 1], [1, 0, 0]])
    state = sigma_u * np.array([[1 - rho, 0, 0], [0, 0, 0], [0, np.sqrt(rho), 0]])
    noise = np.array([[0, 0, 0], [0, 0, sigma_nu]])
    gain = steady_filter(a, c, state @ state.T, noise @ noise.T)[0]
    forecast, productivity, consumption = np.zeros((3, 3)), [], []
    for _ in range(12):
        estimate = forecast + gain @ (c @ (state - forecast) + noise)
        productivity.append(state[0] + state[2])
        consumption.append((estimate[0] - rho * estimate[1]) / (1 - rho))
        state, forecast, noise = a @ state, a @ estimate, 0 * noise
    variances = np.cumsum(np.square(consumption), axis=0)[[0, 3, 7, 11]]
    return {
        "news-gain": gain,
        "news-impact": [productivity[0], consumption[0]],
        "news-variance-shares": variances / variances.sum(axis=1, keepdims=True),
    }


def growth() -> dict[str, Any]:
    """Campbell's growth model in (k, a), when households see output or the return."""
    alpha, phi, trend, rate, depreciation = 0.667, 0.95, 0.005, 0.015, 0.025
    l1 = (1 + rate) / (1 + trend)
    l2 = alpha * (rate + depreciation) / ((1 - alpha) * (1 + trend))
    l3 = alpha * (rate + depreciation) / (1 + rate)
    f, spending = np.array([[l1, l2], [0, phi]]), np.array([[1 - l1 - l2], [0]])
    shock, exact = np.array([[0.0], [1.0]]), np.zeros((1, 1))
    indicators = {
        "output": np.array([[1 - alpha, alpha]]),
        "returns": np.array([[-l3, l3]]),
    }

    # Expected consumption grows by the expected return. The rule spans the stable roots.
    states = np.hstack([f, spending])
    system = np.vstack([states, [0, 0, 1] + indicators["returns"] @ states])
    roots, vectors = np.linalg.eig(system)
    stable = vectors[:, np.abs(roots) < 1]
    rule = stable[2:] @ np.linalg.inv(stable[:2])
    values = {"eta-ck": rule[0, 0], "eta-ca": rule[0, 1]}

    for name, h in indicators.items():
        gain, _, after = steady_filter(f, h, shock @ shock.T, exact)
        kept = np.eye(2) - gain @ h
        # The states, then the errors in estimating them.
        joint = np.block([[f + spending @ rule, -spending @ rule], [0 * f, kept @ f]])
        loading = np.vstack([shock, kept @ shock])
        covariance = np.linalg.solve(
            np.eye(16) - np.kron(joint, joint), (loading @ loading.T).ravel()
        ).reshape(4, 4)
        consumption = np.hstack([rule, -rule])
        values[f"root-{name}"] = radius(f - shock @ np.linalg.solve(h @ shock, h @ f))
        values[f"var-c-{name}"] = consumption @ covariance @ consumption.T
        values[f"var-k-{name}"] = covariance[0, 0]
        if name == "returns":
            values["m-returns"], values["error-root"] = after[0, 1], radius(kept @ f)

    special = np.array([[l1, l2], [0, 1 / (l1 + l2)]])
    _, before, after = steady_filter(
        special, indicators["returns"], shock @ shock.T, exact
    )
    values["capital-shocks"], values["technology-shocks"] = np.diag(before - after)
    return {f"growth-{name}": value for name, value in values.items()}


if __name__ == "__main__":
    save("numpy.json", potential_output() | news_and_noise() | growth())
