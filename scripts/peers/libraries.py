"""SciPy and statsmodels, in each setting that might be their quickest."""

import contextlib
import importlib
import itertools
import time
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Any

import numpy as np

from peers.timing import Contender, MissingPeerError

# Beyond this, SciPy's direct method solves more than 1,600 equations at once.
LARGEST_DIRECT = 40
# statsmodels stops updating the gain once it moves by less. The first is its default.
SETTLED = [1e-19, 1e-13]


def library(name: str) -> Any:
    try:
        return importlib.import_module(name)
    except ImportError as error:
        package = name.partition(".")[0]
        advice = "pip install -r scripts/peers/requirements.txt"
        raise MissingPeerError(f"{package} is missing: {advice}") from error


def contender(name: str, variants: Sequence[Callable[[], Any]]) -> Contender:
    turns = itertools.cycle(variants)

    def seconds(calls: int) -> float:
        batch = list(itertools.islice(turns, calls))
        start = time.process_time()
        for call in batch:
            call()
        return time.process_time() - start

    return Contender(name, lambda: [call() for call in variants], seconds)


@contextlib.contextmanager
def lyapunov(inputs: dict[str, Any]) -> Iterator[list[Contender]]:
    solve = library("scipy.linalg").solve_discrete_lyapunov
    transitions, q = np.array(inputs["transitions"]), np.array(inputs["covariance"])
    methods = ["bilinear", "direct"] if len(q) <= LARGEST_DIRECT else ["bilinear"]
    yield [
        contender(f"SciPy, {m}", [partial(solve, a, q, method=m) for a in transitions])
        for m in methods
    ]


@contextlib.contextmanager
def riccati(inputs: dict[str, Any]) -> Iterator[list[Contender]]:
    solve = library("scipy.linalg").solve_discrete_are
    transitions = np.array(inputs["transitions"])
    rest = [np.array(inputs[key]) for key in ["control", "state_cost", "control_cost"]]
    yield [
        contender(
            f"SciPy, {name}",
            [partial(solve, a, *rest, balanced=balanced) for a in transitions],
        )
        for name, balanced in [("balanced", True), ("unbalanced", False)]
    ]


def kalman_filter(model: dict[str, Any], data: Any, **options: Any) -> Any:
    """The bare filter, without the parameter handling of statsmodels' `MLEModel`."""
    loading, noise = np.array(model["shock_loading"]), np.array(model["noise_loading"])
    loading = loading[:, loading.any(axis=0)]
    states, shocks = loading.shape
    module = library("statsmodels.tsa.statespace.kalman_filter")
    result = module.KalmanFilter(len(noise), states, shocks, **options)
    result.bind(np.array(data, dtype=float))
    result["transition"] = np.array(model["transition"])
    result["selection"] = loading
    result["state_cov"] = np.eye(shocks)
    result["design"] = np.array(model["observation"])
    result["obs_intercept"] = np.array(model["observation_intercept"])
    result["obs_cov"] = noise @ noise.T
    result.initialize_stationary()
    return result


@contextlib.contextmanager
def likelihood(inputs: dict[str, Any]) -> Iterator[list[Contender]]:
    complete = all(None not in row for row in inputs["data"])
    settings = []
    for chandrasekhar, univariate, tolerance in itertools.product(
        [False, True] if complete else [False], [False, True], SETTLED
    ):
        filters = [
            kalman_filter(model, inputs["data"], tolerance=tolerance)
            for model in inputs["models"]
        ]
        for each in filters:
            each.filter_univariate = univariate
            each.filter_chandrasekhar = chandrasekhar
        words = ["statsmodels", "univariate" if univariate else "conventional"]
        words += ["Chandrasekhar"] * chandrasekhar
        words += [f"tolerance {tolerance}"] * (tolerance != SETTLED[0])
        settings.append(contender(", ".join(words), [f.loglike for f in filters]))
    yield settings
