"""The log posterior, under other people's optimisers and samplers."""

import pickle
import shutil
from concurrent.futures import ThreadPoolExecutor

import emcee
import infoset
import numpy as np
import pandas as pd
import pytest
from scipy import optimize, stats
from support import EXAMPLES, MEAN, NEWS_DATA, SAMPLE, read, with_warnings


@pytest.fixture(scope="module")
def density(news):
    return news.log_posterior(read(NEWS_DATA), prefilter=True)


def test_its_value_and_slope_in_closed_form():
    density = infoset.loads(MEAN).log_posterior(SAMPLE)
    exact = stats.norm(0.3).logpdf(SAMPLE["y"]).sum() + stats.norm.logpdf(0.3)
    for point in ([0.3], 0.3, {"mu": 0.3}, pd.Series([0.3]), np.array([0.3, 9])[::2]):
        assert density(point) == pytest.approx(exact, abs=1e-12)
    assert density.gradient([0.3]) == pytest.approx([7 - 5 * 0.3])


def test_points_by_name_in_any_order(density):
    named = pd.Series(density.start, density.names)
    assert density(named[::-1]) == density(density.start)
    for wrong in (named[1:], [1, 2], np.ones((2, 3))):
        with pytest.raises(infoset.RequestError):
            density(wrong)


def test_a_point_without_density(density):
    for point in ([1.5, 1, 1], [np.nan, 1, 1]):
        value, gradient = density.value_and_gradient(point)
        assert density(point) == value == -np.inf
        assert list(gradient) == [0, 0, 0]
        assert "rho" in density.rejection(point)
    assert density.rejection(density.start) is None


def test_scipy_finds_the_same_mode(density, posterior):
    def negative(x):
        value, gradient = density.value_and_gradient(x)
        return -value, -gradient

    assert optimize.check_grad(density, density.gradient, density.start) < 1e-3
    found = optimize.minimize(negative, density.start, jac=True, method="BFGS")
    np.testing.assert_allclose(found.x, posterior.mode, rtol=1e-4)


def test_emcee_finds_the_same_means(density, posterior):
    random = np.random.RandomState(1)
    start = emcee.State(
        posterior.mode.to_numpy() * (1 + 0.01 * random.randn(16, 3)),
        random_state=random.get_state(),
    )
    sampler = emcee.EnsembleSampler(16, 3, pickle.loads(pickle.dumps(density)))
    sampler.run_mcmc(start, 3500)
    draws, ours = sampler.get_chain(discard=500, flat=True), posterior.summary()
    theirs = draws.std(axis=0) * np.sqrt(
        sampler.get_autocorr_time(discard=500, tol=0) / len(draws)
    )
    assert (
        abs(draws.mean(axis=0) - ours["mean"])
        < 4 * np.hypot(theirs, ours["monte_carlo_error"])
    ).all()


def test_threads_share_it(density):
    points = [density.start * [1, 1 + k / 100, 1] for k in range(200)]
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(density, points)) == list(map(density, points))


def test_a_pickle_refuses_data_that_have_changed(news, tmp_path):
    path = shutil.copy(NEWS_DATA, tmp_path / "us.csv")
    stored = pickle.dumps(news.log_posterior(path))
    path.write_text(path.read_text().replace("1.76", "1.77"))
    with pytest.raises(infoset.DataError, match="has changed"):
        pickle.loads(stored)


@with_warnings
def test_a_planner_has_a_value_but_no_gradient():
    text = (EXAMPLES / "potential_output.mod").read_text(encoding="utf-8")
    model = infoset.loads(
        text.replace(
            "shocks;",
            "varobs pi; estimated_params; rho, beta_pdf, 0.4, 0.1; end; shocks;",
        )
    )
    density = model.log_posterior(SAMPLE.set_axis(["pi"], axis=1))
    assert np.isfinite(density(density.start))
    with pytest.raises(infoset.RequestError, match="planner"):
        density.gradient(density.start)
