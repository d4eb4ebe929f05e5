"""Each method gives the command's numbers, to the last digit."""

import shutil

import infoset
import numpy as np
import pandas as pd
import pytest
from support import (
    EXAMPLES,
    NEWS,
    NEWS_DATA,
    NK,
    NK_DATA,
    assert_columns,
    assert_rows,
    command,
    run,
    with_warnings,
)

pytestmark = with_warnings
ON_DATA = (NEWS, "--data", NEWS_DATA, "--prefilter")


@pytest.mark.parametrize("path", sorted(EXAMPLES.iterdir()), ids=lambda path: path.name)
def test_every_example_has_the_commands_results(path):
    economy = infoset.load(path).solve()
    for name, result in [
        ("solve", economy.rules()),
        ("irf", economy.irf()),
        ("moments", economy.moments()),
        ("simulate", economy.simulate()),
        ("reveal", economy.reveal()),
    ]:
        assert result.document == command(name, path)
        # No attribute may fail, whichever keys this kind of model has.
        for attribute in set(dir(type(result))) - set(dir(pd.DataFrame)):
            if not attribute.startswith("_"):
                getattr(result, attribute)
        assert "<table" in result._repr_html_() or name == "reveal"


def test_responses_in_every_view(news):
    irf = (
        news.with_parameters(sigma_nu=0.3)
        .solve()
        .irf(7, variables="c,a", shocks=["noise"], orders=2)
    )
    flags = [
        "--set",
        "sigma_nu=0.3",
        "--periods",
        7,
        "--variables",
        "c,a",
        "--shocks",
        "noise",
    ]
    theirs = command("irf", NEWS, *flags, "--orders", 2)
    assert irf.columns.names == ["shock", "variable"]
    assert list(irf.index) == list(range(7))
    assert_columns(irf["noise"], theirs["irf"]["noise"])
    assert_columns(irf.estimates["noise"], theirs["estimates"]["irf"]["noise"])
    assert_columns(
        irf.full_information["noise"], theirs["full_information"]["irf"]["noise"]
    )
    assert_columns(
        irf.average_expectations(2)["noise"], theirs["average_expectations"]["noise"][1]
    )


def test_several_agents():
    path, seen = (
        EXAMPLES / "beauty_contest.mod",
        "player observes theta + private_noise(1)",
    )
    economy = infoset.load(path).solve(agents=[seen], tolerance=1e-5)
    flags = [path, "--agent", seen, "--tolerance", 1e-5]
    irf, theirs = (
        economy.irf(orders=2),
        command("irf", *flags, "--orders", 2)["agents"]["player"],
    )
    assert irf.estimates is None
    assert_columns(irf.agents["player"]["e"], theirs["estimates"]["irf"]["e"])
    assert_columns(
        irf.average_expectations(2)["e"], theirs["average_expectations"]["e"][1]
    )
    assert (
        economy.moments().dispersion.to_dict()
        == command("moments", *flags)["dispersion"]
    )
    assert economy.reveal().agents["player"].verdict == "never"


def test_rules_and_moments():
    economy = infoset.load(EXAMPLES / "growth.mod").solve(agents_observe=["r"])
    rules, theirs = economy.rules(), command("solve", EXAMPLES / "growth.mod")
    assert rules.steady_state.to_dict() == theirs["steady_state"]
    for key in ["decision_rule", "on_states", "on_estimates", "gain"]:
        assert_rows(getattr(rules, key), theirs[key])
    assert repr(rules) == run("solve", EXAMPLES / "growth.mod").stdout.rstrip()

    moments = economy.moments(hp_filter=1600, lags=2, horizons=[1, 4])
    flags = ["--hp-filter", 1600, "--lags", 2, "--horizons", "1,4"]
    theirs = command("moments", EXAMPLES / "growth.mod", *flags)
    assert moments.variance.to_dict() == theirs["variance"]
    assert (
        moments.full_information.variance.to_dict()
        == theirs["full_information"]["variance"]
    )
    assert_rows(moments.correlation, theirs["correlation"])
    assert_columns(moments.autocorrelation, theirs["autocorrelation"])
    assert_rows(
        moments.conditional_variance_decomposition[4],
        theirs["conditional_variance_decomposition"]["4"],
    )


def test_macros_and_a_planner():
    path = EXAMPLES / "potential_output.mod"
    rules = infoset.load(path, macros={"commitment": True}).solve().rules()
    assert rules.document == command("solve", path, "-D", "commitment=true")
    assert not rules.loss.equals(infoset.load(path).solve().rules().loss)


def test_simulation(news):
    history = news.solve().simulate(30, seed=2**63 + 5, drop=3)
    theirs = command(
        "simulate", NEWS, "--periods", 30, "--seed", 2**63 + 5, "--drop", 3
    )
    assert_columns(history, theirs["simulation"])
    assert_columns(history.shocks, theirs["shocks"])


def test_inference_from_data(news, frame):
    economy, sample = (
        news.solve(),
        {"prefilter": True, "first_obs": "1980Q1", "nobs": 40},
    )
    flags = [*ON_DATA, "--first-obs", "1980Q1", "--nobs", 40]
    assert_columns(
        economy.filter(frame, **sample), command("filter", *flags)["filtered"]
    )

    smoothed, theirs = economy.smooth(frame, **sample), command("smooth", *flags)
    assert list(map(str, smoothed.index)) == theirs["periods"]
    assert_columns(smoothed, theirs["smoothed"])
    assert_columns(smoothed.shocks, theirs["shocks"])
    assert_columns(smoothed.standard_deviation, theirs["standard_deviation"])
    assert_columns(smoothed.decomposition["dc"], theirs["decomposition"]["dc"])

    forecast = economy.forecast(frame, 5, coverage=0.5, **sample)
    theirs = command("forecast", *flags, "--periods", 5, "--coverage", 0.5)
    assert list(map(str, forecast.index)) == theirs["periods"]
    assert_columns(forecast, theirs["forecast"])
    assert_columns(forecast.lower, theirs["lower"])

    likelihood = economy.likelihood(frame, presample=4, **sample)
    assert likelihood.document == command("likelihood", *flags, "--presample", 4)
    assert likelihood.log_densities["actual"].sum() == pytest.approx(
        likelihood.log_likelihood, rel=1e-13
    )


def test_the_default_estimation(posterior):
    theirs = command("estimate", *ON_DATA)
    assert posterior.document == theirs
    assert posterior.converged
    assert posterior.log_marginal_likelihood == theirs["log_marginal_likelihood"]
    assert posterior.summary().loc["rho", "q95"] == theirs["parameters"]["rho"]["q95"]


@pytest.mark.parametrize(
    "keywords, flags",
    [
        ({"draws": 0, "starts": 2}, "--draws 0 --starts 2"),
        ({"maximum_likelihood": True}, "--maximum-likelihood"),
        (
            {"sampler": "smc", "draws": 100, "chains": 2},
            "--sampler smc --draws 100 --chains 2",
        ),
        (
            {"sampler": "nuts", "draws": 50, "warmup": 60, "seed": 3},
            "--sampler nuts --draws 50 --warmup 60 --seed 3",
        ),
    ],
)
def test_other_estimations(news, frame, keywords, flags):
    ours = news.estimate(frame, prefilter=True, threads=1, **keywords)
    theirs = command("estimate", *ON_DATA, *flags.split())
    assert ours.document == theirs
    assert ours.mode.to_dict() == {
        name: one["mode"] for name, one in theirs["parameters"].items()
    }


def test_bands_draws_and_saved_files(news, frame, tmp_path):
    ours = news.estimate(frame, prefilter=True, draws=300, chains=2)
    run(
        "estimate",
        *ON_DATA,
        "--draws",
        300,
        "--chains",
        2,
        "--periods",
        6,
        "--out",
        tmp_path / "theirs",
    )
    ours.save(tmp_path / "ours")
    bands = ours.irf(6)
    bands.save(tmp_path / "ours")
    for path in (tmp_path / "theirs").iterdir():
        assert (tmp_path / "ours" / path.name).read_bytes() == path.read_bytes(), (
            path.name
        )
    rows = np.loadtxt(tmp_path / "theirs/draws.csv", delimiter=",", skiprows=1)
    np.testing.assert_array_equal(ours.draws.reset_index(), rows)
    assert (bands.lower["noise"]["dc"] < bands["noise"]["dc"]).all()
    assert (bands.upper["noise"]["dc"] > bands["noise"]["dc"]).all()


def test_the_commands_chains_are_merged(news, frame, tmp_path):
    for chain in (1, 2):
        command(
            "estimate",
            *ON_DATA,
            "--draws",
            200,
            "--checkpoint",
            tmp_path,
            "--chain",
            chain,
        )
    merged = news.estimate(frame, prefilter=True, merge=tmp_path, chains=2)
    assert merged.draws.equals(
        news.estimate(frame, prefilter=True, draws=200, chains=2).draws
    )


def test_comparison(news, frame):
    sets = [["a", "s"], ["a", "x + noise(max(1, 2))"]]
    odds = news.compare(
        frame, agents_observe=sets[:1], full_information=True, prefilter=True, draws=500
    )
    theirs = command(
        "compare",
        *ON_DATA,
        "--agents-observe",
        "a,s",
        "--full-information",
        "--draws",
        500,
    )
    assert odds.document == theirs
    assert odds.best == "a, s"
    assert list(odds.probability.index) == ["a, s", "everything"]
    assert list(odds.probability) == [
        one["posterior_probability"] for one in theirs["information_sets"]
    ]
    assert (
        odds.parameters("everything").loc["rho", "mean"]
        == theirs["information_sets"][1]["parameters"]["rho"]["mean"]
    )
    # A comma within parentheses does not end an item.
    assert len(news.solve(agents_observe=sets[1]).rules().gain.columns) == 2


def test_search(news, frame):
    watched = news.search(
        frame, ["s", "x"], agents_observe="a", prefilter=True, draws=300
    )
    theirs = command(
        "compare", *ON_DATA, "--search", "s,x", "--agents-observe", "a", "--draws", 300
    )
    assert watched.document == theirs
    assert watched.inclusion_probability.to_dict() == theirs["inclusion_probability"]


def test_identification():
    found = infoset.load(NK).identify(NK_DATA, at="prior-mean")
    theirs = command("identify", NK, "--data", NK_DATA, "--at", "prior-mean")
    assert found.document == theirs
    assert_rows(found.fisher_information, theirs["fisher_information"])
    assert (found.rank, found.unidentified) == (theirs["rank"], theirs["unidentified"])


def test_a_files_own_commands(tmp_path):
    path = EXAMPLES / "growth.mod"
    steps, theirs = (
        infoset.load(path).run(),
        command("run", path, "--out", tmp_path)["steps"],
    )
    assert [step.command for step in steps] == ["steady", "stoch_simul"]
    assert_columns(steps[1].results["irf"]["e"], theirs[1]["irf"]["e"])
    assert steps[1].results["moments"].variance.to_dict() == theirs[1]["variance"]
    assert [len(one.results) for one in infoset.loads(path.read_text()).run()] == [
        len(one.results) for one in steps
    ]
    assert "stoch_simul, line" in steps[1]._repr_html_()


def test_the_installed_command_has_the_same_exit_statuses(tmp_path):
    assert run("--version").stdout.split() == ["infoset", infoset.__version__]
    assert run("irf", tmp_path / "absent.mod").returncode == 1
    assert run("irf", "--no-such-flag").returncode == 2


def test_a_model_keeps_its_datafile_in_another_folder(tmp_path, monkeypatch):
    shutil.copy(NEWS_DATA, tmp_path / "us.csv")
    (tmp_path / "m.mod").write_text(
        NEWS.read_text() + "estimation(datafile=us, prefilter=1, mh_replic=0);"
    )
    monkeypatch.chdir(tmp_path)
    model = infoset.load("m.mod")
    economy = model.solve()
    monkeypatch.chdir(EXAMPLES)
    expected = command("likelihood", *ON_DATA)["log_likelihood"]
    assert model.solve().log_likelihood() == economy.log_likelihood() == expected
