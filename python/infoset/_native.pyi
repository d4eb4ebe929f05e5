"""The compiled module, from crates/python. It may change in any release."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any, TypeAlias, final

from typing_extensions import Self

from infoset._arguments import Array
from infoset._data import Sample
from infoset._findings import Verdict
from infoset._listener import Listener
from infoset._requests import Changes, Problem, Sampling, Sets, Source

__all__ = [
    "VERSION",
    "Economy",
    "Job",
    "LogPosterior",
    "Model",
    "Outcome",
    "Reply",
    "Results",
    "StateSpace",
    "Steps",
    "catalogue",
    "check_economy",
    "cite",
    "command",
    "endogenous_filter",
    "fail",
    "feedback_of_choices",
    "lyapunov",
    "riccati",
    "saddle_path",
]

_Initial: TypeAlias = tuple[list[float], Array] | None

VERSION: str

def command(arguments: list[str]) -> int: ...
def fail(listener: Listener) -> None: ...

@final
class Reply:
    def send(self, answer: bytes | None) -> None: ...

@final
class Results:
    def contents(self) -> tuple[dict[str, Any], bool, list[str]]: ...
    def parts(self, in_files: bool) -> list[Any]: ...
    def text(self) -> str: ...
    def json(self, warnings: list[str]) -> str: ...
    def figure(self, position: int) -> dict[str, Any] | None: ...
    def draws(self) -> tuple[list[str], Array] | None: ...
    def write(self, folder: Path, tables: str, warnings: list[str]) -> None: ...

@final
class Model:
    def __new__(cls, listener: Listener, source: Source) -> Self: ...
    @property
    def digest(self) -> str: ...
    @property
    def variables(self) -> list[str]: ...
    @property
    def shocks(self) -> list[str]: ...
    @property
    def observables(self) -> list[str]: ...
    @property
    def parameters(self) -> list[tuple[str, float]]: ...
    @property
    def information(self) -> str: ...
    def solve(self, listener: Listener, sets: Sets) -> Economy: ...
    def identify(
        self,
        listener: Listener,
        sets: Sets,
        at: str,
        periods: int | None,
        data: Sample | None,
        prefilter: bool | None,
    ) -> Results: ...

@final
class Steps:
    def __new__(cls) -> Self: ...
    def run(
        self,
        listener: Listener,
        source: Source,
        sets: Sets,
        data: Sample | None,
        sampling: Sampling,
        variables: list[str],
    ) -> None: ...
    def take(self) -> list[tuple[str, int | None, list[Results]]]: ...

@final
class Economy:
    @property
    def variables(self) -> list[str]: ...
    @property
    def shocks(self) -> list[str]: ...
    @property
    def information(self) -> str: ...
    def rules(self, listener: Listener, variables: list[str]) -> Results: ...
    def irf(
        self,
        listener: Listener,
        variables: list[str],
        shocks: list[str],
        periods: int,
        orders: int,
    ) -> Results: ...
    def moments(
        self,
        listener: Listener,
        variables: list[str],
        hp_filter: float | None,
        lags: int,
        horizons: list[int],
    ) -> Results: ...
    def simulate(
        self,
        listener: Listener,
        variables: list[str],
        periods: int,
        drop: int,
        seed: int,
    ) -> Results: ...
    def reveal(self, listener: Listener) -> Results: ...
    def filter(
        self, listener: Listener, variables: list[str], data: Sample
    ) -> Results: ...
    def smooth(
        self, listener: Listener, variables: list[str], data: Sample
    ) -> Results: ...
    def forecast(
        self,
        listener: Listener,
        variables: list[str],
        data: Sample,
        periods: int,
        coverage: float,
    ) -> Results: ...
    def likelihood(self, listener: Listener, data: Sample) -> Results: ...
    def state_space(self, listener: Listener) -> StateSpace: ...

@final
class Job:
    def __new__(cls, listener: Listener, model: Model, problem: Problem) -> Self: ...
    @staticmethod
    def finish(
        listener: Listener,
        model: Model,
        problem: Problem,
        sampling: Sampling,
        maximum_likelihood: bool,
        merge: list[Path],
    ) -> tuple[Job, Results]: ...
    def carry_out(self, listener: Listener, task: bytes) -> bytes: ...
    def data_digest(self) -> str: ...
    def economy_at(
        self, listener: Listener, model: Model, values: list[float]
    ) -> Economy: ...
    def bands(
        self, listener: Listener, variables: list[str], periods: int
    ) -> Results: ...
    def log_posterior(self, listener: Listener) -> LogPosterior: ...

@final
class LogPosterior:
    def parameters(self) -> list[tuple[str, float, tuple[float, float]]]: ...
    def has_exact_gradient(self) -> bool: ...
    def has_planner(self) -> bool: ...
    def at(self, values: Array) -> float: ...
    def gradient(self, values: Array) -> tuple[float, Array]: ...
    def rejection(self, values: list[float]) -> str | None: ...
    def time(self, values: list[float], count: int, with_gradient: bool) -> float: ...

def lyapunov(listener: Listener, a: Array, q: Array) -> Array: ...
def riccati(
    listener: Listener, matrices: Sequence[Array], discount: float
) -> tuple[Array, Array, float]: ...
def saddle_path(
    listener: Listener, lead: Array, current: Array, predetermined: int
) -> list[Array]: ...
def check_economy(listener: Listener, matrices: Sequence[Array]) -> None: ...
def feedback_of_choices(
    listener: Listener, matrices: Sequence[Array], choices: Sequence[Array]
) -> list[Array]: ...
def endogenous_filter(
    listener: Listener, matrices: Sequence[Array]
) -> tuple[list[Array], Verdict, StateSpace]: ...

@final
class StateSpace:
    def __new__(
        cls,
        listener: Listener,
        matrices: Sequence[Array],
        intercepts: Sequence[list[float]],
        errors: Array | None,
    ) -> Self: ...
    def matrices(self) -> list[Array]: ...
    def irf(self, listener: Listener, periods: int) -> Array: ...
    def autocovariances(self, listener: Listener, lags: int) -> Array: ...
    def simulate(
        self, listener: Listener, initial: _Initial, periods: int, seed: int
    ) -> list[Array]: ...
    def log_likelihood(
        self, listener: Listener, initial: _Initial, data: Array
    ) -> float: ...
    def filter(
        self, listener: Listener, initial: _Initial, data: Array
    ) -> tuple[Array, Array]: ...
    def smooth(
        self, listener: Listener, initial: _Initial, data: Array
    ) -> tuple[Array, Array]: ...
    def forecast(
        self, listener: Listener, initial: _Initial, data: Array, periods: int
    ) -> tuple[Array, Array]: ...

def catalogue() -> list[dict[str, Any]]: ...
def cite(request: Changes) -> str: ...

@final
class Outcome:
    def __new__(cls, listener: Listener, request: Changes) -> Self: ...
    def contents(self) -> dict[str, Any]: ...
    def write(self, folder: Path) -> Path: ...
