"""Results against routes that share no code with infoset."""

import infoset
import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy import linalg, stats
from support import AR, MEAN, NK, NK_DATA, SAMPLE, read


def test_parameters_that_are_computed_follow_a_change():
    model = infoset.loads(AR)
    changed = model.with_parameters(rho=0.8)
    assert changed.parameters.to_dict() == {"rho": 0.8, "sigma": 1.6}
    assert changed.solve().moments().variance["y"] == pytest.approx(1.6**2 / (1 - 0.64))
    assert_allclose(changed.solve().irf(5)["e"]["y"], 1.6 * 0.8 ** np.arange(5))
    assert model.parameters["rho"] == 0.5
    assert changed.with_parameters({"sigma": 3}).parameters.to_dict() == {
        "rho": 0.8,
        "sigma": 3,
    }


def test_the_likelihood_is_dynares_and_statsmodels():
    economy = infoset.load(NK).solve()
    assert economy.log_likelihood(read(NK_DATA)) == pytest.approx(
        -292.22986529, abs=1e-7
    )


def test_a_conjugate_posterior():
    posterior = infoset.loads(MEAN).estimate(SAMPLE)
    mu = posterior.summary().loc["mu"]
    assert abs(mu["mean"] - 7 / 5) < 4 * mu["monte_carlo_error"]
    assert mu["sd"] == pytest.approx(5**-0.5, rel=0.05)
    exact = stats.multivariate_normal(cov=np.eye(4) + 1).logpdf(SAMPLE["y"])
    assert (
        abs(posterior.log_marginal_likelihood - exact)
        < 4 * posterior.log_marginal_likelihood_error
    )
    assert posterior.solve().moments().mean["y"] == pytest.approx(mu["mean"])
    assert posterior.solve("mode").moments().mean["y"] == pytest.approx(7 / 5)


def test_riccati_and_lyapunov_are_scipys():
    random = np.random.default_rng(1)
    a, b, loss = (
        random.normal(size=(4, 4)),
        random.normal(size=(4, 2)),
        random.normal(size=(6, 6)),
    )
    loss = loss @ loss.T
    q, r, cross = loss[:4, :4], loss[4:, 4:], loss[4:, :4]
    found = infoset.riccati(
        np.asfortranarray(a), b.tolist(), q, r, cross, discount=0.81
    )
    value = linalg.solve_discrete_are(0.9 * a, 0.9 * b, q, r, s=cross.T)
    assert_allclose(found.value, value, rtol=1e-9)
    policy = -np.linalg.solve(
        r + 0.81 * b.T @ value @ b, 0.81 * b.T @ value @ a + cross
    )
    assert_allclose(found.policy, policy, rtol=1e-8)
    assert_allclose(
        infoset.lyapunov(a / 4, q), linalg.solve_discrete_lyapunov(a / 4, q), rtol=1e-10
    )


@pytest.fixture
def joint():
    """A model, gappy data, and the covariances of five periods' states and observables."""
    t, r, z = (
        np.array([[0.7, 0.2], [-0.1, 0.4]]),
        np.array([[1, 0], [0.5, 2]]),
        np.array([[1, -3.0]]),
    )
    model = infoset.StateSpace(
        t, r, z, measurement_covariance=0.3, observation_intercept=2
    )
    variance = linalg.solve_discrete_lyapunov(t, r @ r.T)
    lag = [np.linalg.matrix_power(t, k) @ variance for k in range(5)]
    states = np.block(
        [[lag[i - j] if i >= j else lag[j - i].T for j in range(5)] for i in range(5)]
    )
    seen = np.kron(np.eye(5), z)
    return (
        model,
        np.array([1, np.nan, 4, -2]),
        states @ seen.T,
        seen @ states @ seen.T + 0.3 * np.eye(5),
    )


def test_a_state_space_is_one_big_normal(joint):
    model, data, across, observed = joint
    known = [0, 2, 3]
    covariance = observed[np.ix_(known, known)]
    weights = np.linalg.solve(covariance, data[known] - 2)
    density = stats.multivariate_normal([2] * 3, covariance).logpdf(data[known])
    assert model.log_likelihood(data) == pytest.approx(density)
    assert_allclose(model.smooth(data).mean.ravel(), across[:8, known] @ weights)
    assert_allclose(
        model.filter(data).mean[0], across[:2, 0] * (1 - 2) / observed[0, 0]
    )
    forecast, link = model.forecast(data, 1), observed[4, known]
    assert_allclose(forecast.mean, [[2 + link @ weights]])
    assert_allclose(
        forecast.covariance.item(),
        observed[4, 4] - link @ np.linalg.solve(covariance, link),
    )
    assert_allclose(model.autocovariances(4).ravel(), observed[:, 0])


def test_a_known_start_and_a_simulation():
    model = infoset.StateSpace(0.5, 2, 1, state_intercept=1)
    assert model.log_likelihood([3.0], initial=(6, 0)) == pytest.approx(
        stats.norm(4, 2).logpdf(3)
    )
    path = model.simulate(6, seed=4, initial=([6], [[0]]))
    assert_allclose(
        path.states[:, 0],
        1 + 0.5 * np.r_[6, path.states[:-1, 0]] + 2 * path.shocks[:, 0],
    )
    assert_allclose(model.irf(3).ravel(), [2, 1, 0.5])


def test_an_economys_filter_with_feedback():
    f, q, h = (
        np.array([[1.01, 0.08], [0, 0.95]]),
        np.diag([0, 1.0]),
        np.array([[-0.026, 0.026]]),
    )
    lead = [[1, 0, 0], [0, 1, 0], [0.026, -0.026, 1]]
    current = np.array([[1.01, 0.08, -0.09], [0, 0.95, 0], [0, 0, 1]])
    path = infoset.saddle_path(lead, current, 2)
    whole = np.vstack([np.eye(2), path.policy])
    assert_allclose(lead @ whole @ path.transition, current @ whole, atol=1e-12)

    found = (
        infoset.Economy(f, q, h).with_choices([-0.09, 0], [0.01], path.policy).filter()
    )
    p = linalg.solve_discrete_are(f.T, h.T, q, np.zeros((1, 1)))
    parallel = p @ h.T / (h @ p @ h.T)
    assert_allclose(found.prediction_covariance, p, rtol=1e-7)
    assert_allclose(
        found.gain, parallel / (1 + 0.01 * path.policy @ parallel), rtol=1e-7
    )
    assert found.verdict == "never"
    consumption = found.outcomes(np.zeros((1, 2)), path.policy).irf(1).item()
    assert consumption == pytest.approx((path.policy @ parallel).item() * 0.026)


def test_a_solved_file_as_arrays():
    model = infoset.loads(AR).solve().state_space()
    assert_allclose(model.autocovariances(1).ravel(), [4 / 3, 2 / 3])


def test_digests_follow_the_model_and_the_data():
    def digest(text=AR, data=SAMPLE, parameters=None, **sample):
        return (
            infoset.loads(text, parameters=parameters)
            .solve()
            .likelihood(data, **sample)
            .digest
        )

    first = digest()
    assert digest("// A comment.\n" + AR, SAMPLE.assign(other=1)) == first
    assert digest(parameters={"rho": 0.6})["model"] != first["model"]
    assert digest(parameters={"rho": 0.6})["data"] == first["data"]
    assert digest(data=pd.DataFrame({"y": [1, 3, 0.5, 2.6]}))["data"] != first["data"]
    assert digest(prefilter=True)["data"] != first["data"]
