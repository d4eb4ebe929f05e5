"""Prints the log-likelihoods that the Rust code records for the small New Keynesian model.

Run it from the repository's root, with numpy, scipy and statsmodels installed.
"""

import numpy as np
import statsmodels.api as sm
from numpy.typing import NDArray

Array = NDArray[np.float64]

# τ, κ, ψ₁, ψ₂, ρ_R, ρ_g, ρ_z, r^A, π^A, γ^Q, σ_R, σ_g, σ_z.
NEW_KEYNESIAN = [
    [2.09, 0.98, 2.25, 0.65, 0.81, 0.98, 0.93, 0.34, 3.16, 0.51, 0.19, 0.65, 0.24],
    [3.26, 0.89, 1.88, 0.53, 0.76, 0.98, 0.89, 0.19, 3.29, 0.73, 0.20, 0.58, 0.29],
]


def new_keynesian(values: list[float], errors: Array) -> float:
    """The log-likelihood on US data, with the model in (y, π, R, g, z, y₋₁) solved by iteration."""
    tau, kappa, psi1, psi2, rho_r, rho_g, rho_z, r_a, pi_a, gamma_q, *sigmas = values
    # s = lead E s⁺ + now s + lag s₋₁ + shocks.
    lead, now = np.zeros((6, 6)), np.zeros((6, 6))
    lead[0, :5], now[0, 2:4] = [1, 1 / tau, 0, -1, 1 / tau], [-1 / tau, 1]
    lead[1, 1], now[1, :4] = 1 / (1 + r_a / 400), [kappa, 0, 0, -kappa]
    now[2, :4] = (1 - rho_r) * np.array([psi2, psi1, 0, -psi2])
    lag = np.diag([0, 0, rho_r, rho_g, rho_z, 0]) + np.eye(6, k=-5)
    transition = np.zeros((6, 6))
    for _ in range(5000):
        impact = np.linalg.inv(np.eye(6) - now - lead @ transition)
        transition = impact @ lag

    data = np.loadtxt(
        "data/us-small-nk.csv", delimiter=",", skiprows=1, usecols=(1, 2, 3)
    )
    model = sm.tsa.statespace.MLEModel(
        data, k_states=6, k_posdef=3, initialization="stationary"
    )
    model.ssm.tolerance = 0  # Never switch to the steady-state gain.
    model["transition"], model["selection"] = transition, impact[:, 2:5]
    model["state_cov"], model["obs_cov"] = np.diag(sigmas) ** 2, np.diag(errors) ** 2
    model["design"] = np.vstack([[1, 0, 0, 0, 1, -1], 4 * np.eye(2, 6, k=1)])
    model["obs_intercept"] = np.array([gamma_q, pi_a, pi_a + r_a + 4 * gamma_q])
    return float(model.ssm.loglike())


def main() -> None:
    for values in NEW_KEYNESIAN:
        exact = new_keynesian(values, np.zeros(3))
        noisy = new_keynesian(values, np.array([0.1160, 0.2942, 0.4476]))
        print(f"New Keynesian log-likelihood {exact:.8f}, with errors {noisy:.8f}")


if __name__ == "__main__":
    main()
