"""Prints the estimates that the Rust code records as statsmodels'.

`references.py`, beside this file, prints the log-likelihoods of the New Keynesian model.

Run it from the repository's root, with numpy, scipy and statsmodels installed.
"""

from typing import Any

import numpy as np
import statsmodels.api as sm
from numpy.typing import NDArray

Array = NDArray[np.float64]


class NewsAndNoise(sm.tsa.statespace.MLEModel):  # type: ignore[misc]
    """Growth of a and c, from the VAR representation with the state (Δa, Δc, c − a)."""

    def __init__(self, growth: Array) -> None:
        super().__init__(growth, k_states=3, k_posdef=2, initialization="stationary")
        self["design"] = np.eye(2, 3)
        self["selection"] = np.array([[1.0, 0.0], [0.0, 1.0], [-1.0, 1.0]])

    def update(self, params: Array, **kwargs: Any) -> None:
        rho, sigma_u, sigma_nu = super().update(params, **kwargs)
        a = np.array([[1 + rho, -rho, 0], [1, 0, 0], [0, 0, rho]])
        c = np.array([[1.0, 0, 1], [1, 0, 0]])
        q = sigma_u**2 * np.diag([(1 - rho) ** 2, 0, rho])
        r = np.diag([0, sigma_nu**2])
        # SciPy's Riccati solver cannot reorder the roots at some points of the search.
        p = q
        for _ in range(5000):
            news = p @ c.T @ np.linalg.solve(c @ p @ c.T + r, c @ p)
            last, p = p, a @ (p - (news + news.T) / 2) @ a.T + q
            p = (p + p.T) / 2
            if np.abs(p - last).max() < 1e-15 * p.max():
                break
        rows = np.array([[1, 0, 1], [1 / (1 - rho), -rho / (1 - rho), 0]])
        self["transition"] = np.array([[0, 0, 1 - rho], [0, 0, 0], [0, 0, rho]])
        self["state_cov"] = rows @ news @ rows.T


class DriftingAutoregression(sm.tsa.statespace.MLEModel):  # type: ignore[misc]
    """A series on a constant and its lag, with coefficients that are random walks."""

    def __init__(self, series: Array) -> None:
        super().__init__(series[1:], k_states=2, initialization="diffuse")
        self["design"] = np.array([[np.ones(len(series) - 1), series[:-1]]])
        self["transition"] = self["selection"] = np.eye(2)

    def update(self, params: Array, **kwargs: Any) -> None:
        variances = super().update(params, **kwargs) ** 2
        self["obs_cov"] = np.diag(variances[:1])
        self["state_cov"] = np.diag(variances[1:])


def show(name: str, model: Any, start: list[float]) -> Array:
    """Maximises, and takes standard errors from the numerical Hessian."""
    model.ssm.tolerance = 0  # Never switch to the steady-state gain.
    found = model.fit(
        start,
        method="nm",
        maxiter=5000,
        xtol=1e-10,
        ftol=1e-14,
        disp=False,
        return_params=True,
    )
    hessian = sm.tools.numdiff.approx_hess3(found, model.loglike, epsilon=1e-4)
    print(name, f"log-likelihood {model.loglike(found):.8f}")
    print("  estimates", found.round(8).tolist())
    print(
        "  standard errors", np.sqrt(np.diag(np.linalg.inv(-hessian))).round(7).tolist()
    )
    return np.asarray(found)


def main() -> None:
    print("statsmodels", sm.__version__)
    data = np.genfromtxt("data/us-smets-wouters.csv", delimiter=",", names=True)
    inflation = sm.tsa.SARIMAX(data["pinfobs"], order=(1, 0, 1), trend="c")
    show("ARMA(1,1) for inflation", inflation, [0.1, 0.8, 0.0, 0.1])
    annual = 4 * data["pinfobs"]
    centred = sm.tsa.SARIMAX(annual - annual.mean(), order=(1, 0, 1))
    found = show("The same per year, less its mean", centred, [0.8, 0.0, 1.0])
    print(f"  s.d. of the innovation {np.sqrt(found[2]):.8f}")
    show("Drifting coefficients", DriftingAutoregression(annual), [1.0, 0.1, 0.1])
    growth = np.column_stack([data["ygr"][1:] - np.diff(data["lnh"]), data["cgr"][1:]])
    show(
        "News and noise",
        NewsAndNoise(growth - growth.mean(axis=0)),
        [0.891, 0.67, 0.89],
    )
    productivity, consumption = (growth - growth.mean(axis=0)).T
    gap = np.concatenate([[0.0], np.cumsum(consumption - productivity)[:-1]])
    fit = sm.OLS(productivity, sm.add_constant(gap)).fit()
    print(f"Regression of Δa on lagged c − a: slope {fit.params[1]:.10f}")
    print(
        f"  correlation of residual and Δc {np.corrcoef(fit.resid, consumption)[0, 1]:.10f}"
    )


if __name__ == "__main__":
    main()
