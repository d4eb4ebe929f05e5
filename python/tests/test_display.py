"""Tables in a notebook, figures, ArviZ and pickles."""

import inspect
import io
import pickle

import arviz
import infoset
import numpy as np
import pandas as pd
import pytest
from infoset import _charts, _display, _figures
from matplotlib import pyplot
from matplotlib.figure import Figure
from support import AR, NEWS_DATA, ROOT, with_warnings


def drawn(figure):
    """The figure, after matplotlib has laid out all of its text."""
    assert isinstance(figure, Figure)
    figure.savefig(io.BytesIO(), format="svg")
    return figure


@pytest.fixture(scope="module")
def results(news, posterior):
    economy, sample = news.solve(), {"data": NEWS_DATA, "prefilter": True}
    shown = {"variables": ["da", "dc"]}
    return [
        economy.rules(**shown),
        economy.irf(**shown),
        economy.moments(),
        economy.simulate(**shown),
        economy.reveal(),
        economy.filter(**sample, **shown),
        economy.smooth(**sample, **shown),
        economy.forecast(**sample, **shown),
        economy.likelihood(**sample),
        news.identify(),
        posterior,
        posterior.irf(**shown),
        news.estimate(**sample, draws=0),
        news.compare(**sample, draws=200),
        news.search(**sample, candidates=["s", "x"], agents_observe=["a"], leaders=0),
    ]


@with_warnings
def test_every_result_shows_plots_and_pickles(results):
    for result in results:
        copy = pickle.loads(pickle.dumps(result))
        assert type(copy) is type(result)
        assert "<table" in result._repr_html_()
        assert (copy._repr_html_(), repr(copy), copy.document) == (
            result._repr_html_(),
            repr(result),
            result.document,
        )
        assert result.version == infoset.__version__
        assert result.plot().axes
        for name in copy.figures:
            drawn(copy.plot(name))
        pyplot.close("all")


def test_a_figure_has_the_results_numbers(news):
    irf = news.solve().irf(9, variables=["a", "c"])
    assert len(irf.plot().axes) == 3 * 2
    panel = irf.plot("noise").axes[1]
    assert panel.get_title() == "c"
    np.testing.assert_array_equal(panel.lines[0].get_ydata(), irf["noise"]["c"])
    assert isinstance(irf, pd.DataFrame)
    assert type(irf["noise"]) is type(2 * irf) is pd.DataFrame


@with_warnings
def test_users_text_stays_text():
    name = r"<script>$\bad{$&"
    tagged = AR.replace("y = rho*y(-1)", f"[name='{name}'] y = 0.5*y(+1)")
    economy = infoset.loads(tagged, name=f"{name}.mod").solve(agents_observe=["y(-1)"])
    for shown in [
        infoset.loads(AR, name=f"{name}.mod"),
        economy,
        economy.irf(),
        economy.reveal(),
    ]:
        page = shown._repr_html_()
        assert "<script>" not in page
        assert "&lt;script&gt;" in page
        assert page.startswith('<div class="tex2jax_ignore mathjax_ignore">')
    table = pd.DataFrame({name: [1.0], "b": [2.0]}, pd.Index([name], name=name))
    assert "<script>" not in _display.page([name, (name, table)], [name])
    drawn(_figures.draw([_charts.bars(name, name, table)]))


def test_arviz_agrees_on_the_diagnostics(posterior):
    data, ours = posterior.to_arviz(), posterior.summary()
    assert data.posterior.sizes["chain"] == 4
    for name in ours.index:
        assert float(data.posterior[name].mean()) == pytest.approx(
            ours.loc[name, "mean"]
        )
        assert float(arviz.ess(data)[name]) == pytest.approx(
            ours.loc[name, "ess"], rel=1e-6
        )
        assert float(arviz.rhat(data)[name]) == pytest.approx(
            ours.loc[name, "rhat"], rel=1e-6
        )


def test_a_pickled_model_is_the_one_that_was_loaded(tmp_path):
    path = tmp_path / "ar.mod"
    path.write_text(AR)
    model = infoset.load(path, parameters={"rho": 0.25})
    stored = pickle.dumps(model.solve())
    path.write_text(AR.replace("2*rho", "1"))
    assert pickle.loads(stored).irf(1)["e"]["y"][0] == 0.5
    with pytest.raises(infoset.ModelError, match="has changed"):
        model.with_parameters(rho=0.1)
    path.unlink()
    assert pickle.loads(stored).irf(1)["e"]["y"][0] == 0.5


def test_a_changed_include_is_noticed(tmp_path):
    (tmp_path / "main.mod").write_text('@#include "part.mod"\n')
    (tmp_path / "part.mod").write_text(AR)
    model = infoset.load(tmp_path / "main.mod")
    stored = pickle.dumps(model)
    (tmp_path / "part.mod").write_text(AR.replace("2*rho", "3"))
    for again in (lambda: pickle.loads(stored), lambda: model.with_parameters(rho=0.1)):
        with pytest.raises(infoset.ModelError, match="has changed"):
            again()


def test_arrays_pickle():
    space = infoset.StateSpace(0.5, 1, 2, measurement_covariance=3, state_intercept=1)
    assert pickle.loads(pickle.dumps(space)).log_likelihood(
        [1, 2]
    ) == space.log_likelihood([1, 2])
    found = infoset.Economy(0.9, 1, 2).filter()
    assert pickle.loads(pickle.dumps(found)).gain == found.gain == 0.5


def test_every_public_item_is_documented():
    manual = (ROOT / "docs/python.md").read_text(encoding="utf-8")
    for name in infoset.__all__:
        item = getattr(infoset, name)
        assert item.__doc__, name
        assert name in manual, name
        own = [
            one
            for one in getattr(item, "__mro__", [])
            if one.__module__.startswith("infoset")
        ]
        for member, value in (pair for one in own for pair in vars(one).items()):
            if not member.startswith("_") and (
                isinstance(value, property) or inspect.isfunction(value)
            ):
                assert value.__doc__, f"{name}.{member}"


def test_pandas_habits(news):
    irf = news.solve().irf(5)
    assert list(irf.plot(figsize=(6, 12)).get_size_inches()) == [6, 12]
    assert len(irf.plot(y=[("noise", "c")]).axes[0].lines) == 1
    original = irf
    irf *= 100
    assert type(irf) is pd.DataFrame
    assert irf["noise"]["c"][0] == 100 * original["noise"]["c"][0]


def test_pickles_of_format_1_still_open():
    """Made by 0.2.0 from MEAN and SAMPLE, and never made again."""
    stored = pickle.loads((ROOT / "python/tests/format_1.pickle").read_bytes())
    assert stored["model"].with_parameters(mu=2).solve().moments().mean["y"] == 2
    assert stored["economy"].moments().mean["y"] == pytest.approx(7 / 5)
    assert stored["density"].gradient([0]) == pytest.approx([7])
    assert stored["posterior"].mode["mu"] == pytest.approx(7 / 5)
    assert len(stored["posterior"].draws) == 40
    assert list(stored["filtered"]["y"]) == pytest.approx([1, 3, 0.5, 2.5])
    assert stored["space"].irf(2).ravel().tolist() == [1, 0.5]
    assert stored["reproduction"].holds
    for name in ("posterior", "filtered", "reproduction"):
        assert "<table" in stored[name]._repr_html_()
        drawn(stored[name].plot())
