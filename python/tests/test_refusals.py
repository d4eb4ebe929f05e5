"""Every refusal is an infoset.Error, and every doubt a warning."""

import inspect
import pickle
import warnings

import infoset
import numpy as np
import pytest
from infoset import _native
from infoset._listener import Listener
from support import AR, EXAMPLES, MEAN, SAMPLE, run


def test_a_fault_in_a_file_has_the_commands_message_and_place(tmp_path):
    path = tmp_path / "typo.mod"
    path.write_text(AR.replace("rho*y", "roh*y"))
    with pytest.raises(infoset.ModelError) as caught:
        infoset.load(path)
    for error in (caught.value, pickle.loads(pickle.dumps(caught.value))):
        assert run("solve", path).stderr == f"error: {error}\n"
        assert (error.file, error.line, error.column) == (str(path), 2, 20)


@pytest.mark.parametrize(
    "kind, call",
    [
        (infoset.ModelError, lambda model: infoset.load("absent.mod")),
        (infoset.ModelError, lambda model: model.with_parameters(absent=1)),
        (infoset.ModelError, lambda model: model.estimate(SAMPLE)),
        (infoset.SolutionError, lambda model: model.with_parameters(rho=2).solve()),
        (infoset.SolutionError, lambda model: infoset.lyapunov(2, 1)),
        (infoset.SolutionError, lambda model: infoset.Economy(2, 1, 0).filter()),
        (infoset.RequestError, lambda model: model.solve().irf(variables="absent")),
        (
            infoset.RequestError,
            lambda model: model.solve().filter(SAMPLE, prefiltre=True),
        ),
        (
            infoset.RequestError,
            lambda model: model.solve(agents_observe="y", full_information=True),
        ),
        (
            infoset.RequestError,
            lambda model: model.compare(SAMPLE, agents_observe=["y", "e"]),
        ),
        (infoset.RequestError, lambda model: infoset.lyapunov(np.ones((2, 3)), 1)),
        (infoset.RequestError, lambda model: infoset.Economy(1, -1, 1)),
        (infoset.RequestError, lambda model: infoset.StateSpace(0.5, 1, np.nan)),
        (infoset.RequestError, lambda model: infoset.reproduce("bgw-gain-limt")),
        (
            infoset.RequestError,
            lambda model: infoset.reproduce("bgw-gain-limit", {"lambada": 1}),
        ),
        (
            infoset.FileError,
            lambda model: model.solve().irf().save(EXAMPLES / "growth.mod"),
        ),
        (
            infoset.TooLargeError,
            lambda model: infoset.loads(MEAN).estimate(
                SAMPLE, draws=4e9, chains=10_000
            ),
        ),
        (
            infoset.TooLargeError,
            lambda model: infoset.StateSpace(np.eye(50), np.eye(50), np.eye(50)).irf(
                4e9
            ),
        ),
    ],
)
def test_each_refusal_has_its_class(kind, call):
    with pytest.raises(kind):
        call(infoset.loads(AR))


ODD = [
    None,
    -1,
    0,
    2**70,
    0.5,
    np.nan,
    np.inf,
    "",
    "x",
    "\0",
    "\ud800",
    b"x",
    [],
    [[]],
    [None],
    {1: 2},
    {"x": "y"},
    1j,
    object(),
]


def calls():
    model = infoset.loads(MEAN)
    economy, space = model.solve(), infoset.StateSpace(0.5, 1, 1)
    quick = {"data": SAMPLE, "draws": 20, "warmup": 20, "chains": 1}
    yield infoset.load, {"path": EXAMPLES / "growth.mod"}
    yield infoset.loads, {"text": AR}
    yield from (
        (method, {})
        for method in (
            model.solve,
            model.identify,
            economy.rules,
            economy.irf,
            economy.moments,
            economy.simulate,
            space.irf,
            space.simulate,
            space.autocovariances,
        )
    )
    yield from (
        (method, {"data": SAMPLE})
        for method in (
            model.log_posterior,
            economy.filter,
            economy.smooth,
            economy.forecast,
            economy.likelihood,
            space.log_likelihood,
            space.filter,
            space.smooth,
            space.forecast,
        )
    )
    yield model.estimate, quick
    yield model.compare, quick | {"agents_observe": [["y"]]}
    yield model.search, quick | {"candidates": ["y"]}
    yield model.run, {}
    yield model.log_posterior(SAMPLE).value_and_gradient, {"x": [0]}
    yield infoset.riccati, {"a": 1, "b": 1, "q": 1, "r": 1}
    yield infoset.lyapunov, {"a": 0.5, "q": 1}
    yield infoset.saddle_path, {"lead": 1, "current": 0.5, "predetermined": 1}
    yield infoset.StateSpace, {"transition": 0.5, "shock_loading": 1, "observation": 1}
    yield infoset.Economy, {"transition": 0.5, "shock_covariance": 1, "indicators": 1}
    yield infoset.cite, {"id": "bgw-gain-limit"}


@pytest.mark.filterwarnings("ignore::infoset.InfosetWarning")
def test_no_odd_argument_escapes_as_another_exception(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    escaped, refused = [], 0
    for function, given in calls():
        names = list(inspect.signature(function).parameters)
        if "sample" in names:
            names += infoset.SampleOptions.__annotations__
        for name in names:
            for value in ODD:
                try:
                    function(**given | {name: value})
                except Exception as error:  # noqa: BLE001
                    refused += 1
                    if not isinstance(error, infoset.Error) or isinstance(
                        error, infoset.InternalError
                    ):
                        escaped.append(
                            f"{function.__name__}({name}={value!a}): {error!a}"
                        )
    assert not escaped, "\n".join(escaped)
    assert refused > 2000


def test_a_panic_is_an_error_and_prints_nothing(capfd):
    with pytest.raises(infoset.InternalError, match="on purpose"):
        _native.fail(Listener())
    assert capfd.readouterr().err == ""


def test_warnings_point_at_the_users_line_and_come_once():
    with pytest.warns(infoset.InfosetWarning) as caught:
        economy = infoset.load(EXAMPLES / "potential_output.mod").solve()
    assert {one.filename for one in caught} == {__file__}
    # The suite's own filter would turn a repeated one into an error.
    assert economy.irf().warnings == [str(one.message) for one in caught]
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        with pytest.raises(infoset.InfosetWarning):
            infoset.load(EXAMPLES / "potential_output.mod").solve()


def test_short_chains_are_warned_of():
    with pytest.warns(infoset.InfosetWarning) as caught:
        posterior = infoset.loads(MEAN).estimate(SAMPLE, draws=50)
    assert any("effective sample size" in text for text in posterior.warnings)
    assert posterior.warnings == [str(one.message) for one in caught]


def test_a_command_that_fails_loses_none_before_it():
    model = infoset.loads(
        AR + "stoch_simul(order=1, irf=2); rho = 2; stoch_simul(order=1);"
    )
    with pytest.raises(infoset.SolutionError, match="stoch_simul stopped") as caught:
        model.run()
    (step,) = caught.value.steps
    assert list(step.results["irf"]["e"]["y"]) == [1, 0.5]
