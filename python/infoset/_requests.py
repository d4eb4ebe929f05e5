"""Checked arguments, in the forms that the compiled module reads."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np

from infoset import _arguments as check
from infoset._data import Sample
from infoset._errors import RequestError


@dataclass(frozen=True)
class Source:
    """A model file, or text under its name, and what is changed in it."""

    path: Path
    text: str | None
    parameters: list[tuple[str, float]]
    macros: list[tuple[str, str]]
    calibration: Path | None
    dynare: int | None

    def absolute(self) -> "Source":
        """The same, from any working folder."""
        return replace(
            self,
            path=self.path.absolute() if self.text is None else self.path,
            calibration=self.calibration and self.calibration.absolute(),
        )


def parameter_values(parameters: object) -> list[tuple[str, float]]:
    """Each parameter's name and value."""
    entries = check.entries("parameters", parameters)
    for name, _ in entries:
        if name.startswith(("stderr ", "corr ")):
            raise RequestError(
                f"{name} is not a declared parameter; for the economy at some estimates, use Posterior.solve"
            )
    return [(name, check.number(name, value)) for name, value in entries]


def macro_text(value: object) -> str:
    """A value in Dynare's macro language. Text is an expression in it already."""
    if isinstance(value, str):
        return check.text("a macro's value", value)
    if isinstance(value, bool | np.bool_):
        return str(value).lower()
    if isinstance(value, Iterable):
        items = (
            f'"{one}"' if isinstance(one, str) else macro_text(one) for one in value
        )
        return check.text("a macro's value", f"[{', '.join(items)}]")
    return repr(check.number("a macro's value", value)).removesuffix(".0")


@dataclass(frozen=True)
class Sets:
    """Who knows what, in one information set or in several."""

    lists: list[list[str]]
    agents: list[str]
    full_information: bool
    equilibrium: str | None
    tolerance: float | None


def several_sets(
    lists: Iterable[object],
    agents: object,
    full_information: object,
    equilibrium: object,
    tolerance: object,
) -> Sets:
    """The sets of a comparison. An empty list is `nothing`."""
    if equilibrium is not None:
        equilibrium = check.choice("equilibrium", equilibrium, "minimal", "revealing")
    return Sets(
        [check.texts("agents_observe", items) or ["nothing"] for items in lists],
        check.texts("agents", agents),
        check.truth("full_information", full_information),
        equilibrium,
        None if tolerance is None else check.number("tolerance", tolerance),
    )


def one_set(
    agents_observe: object,
    agents: object,
    full_information: object,
    equilibrium: object,
    tolerance: object,
) -> Sets:
    """One information set."""
    lists = [] if agents_observe is None else [agents_observe]
    sets = several_sets(lists, agents, full_information, equilibrium, tolerance)
    if sets.full_information and (sets.lists or sets.agents):
        raise RequestError(
            "full_information cannot be used with agents_observe or agents"
        )
    return sets


@dataclass(frozen=True)
class Sampling:
    """How to draw from a posterior."""

    sampler: str | None
    draws: int | None
    chains: int | None
    warmup: int | None
    starts: int | None
    seed: int
    checkpoint: Path | None
    checkpoint_every: float
    has_workers: bool

    def refuse(self, reason: str, *names: str) -> None:
        """Raise an error if any of these is set."""
        for name in names:
            if getattr(self, name) is not None:
                raise RequestError(f"{name} cannot be used with {reason}")


def sampling(
    sampler: object,
    draws: object,
    chains: object,
    warmup: object,
    starts: object,
    seed: object,
    checkpoint: object,
    checkpoint_every: object,
    executor: object,
) -> Sampling:
    """The sampler's settings."""
    if sampler is not None:
        allowed = ("metropolis", "independence", "nuts", "smc")
        sampler = check.choice("sampler", sampler, *allowed)
    seconds = check.number("checkpoint_every", checkpoint_every)
    if seconds < 0:
        raise check.wrong("checkpoint_every", "zero or more seconds", checkpoint_every)
    if executor is not None and not hasattr(executor, "submit"):
        raise check.wrong("executor", "a concurrent.futures.Executor", executor)
    return Sampling(
        sampler,
        check.optional_count("draws", draws),
        check.optional_count("chains", chains, 1, 10_000),
        check.optional_count("warmup", warmup),
        check.optional_count("starts", starts, 1, 10_000),
        check.seed(seed),
        check.optional_path("checkpoint", checkpoint),
        seconds,
        executor is not None,
    )


@dataclass(frozen=True)
class Problem:
    """What is estimated: under one set, several, or every subset of some candidates."""

    kind: str
    data: Sample
    sets: Sets
    candidates: list[str] = field(default_factory=list)
    watcher: str | None = None
    leaders: int | None = None
    screening_starts: int | None = None

    def absolute(self) -> "Problem":
        """The same, from any working folder."""
        path = self.data.path and self.data.path.absolute()
        return replace(self, data=replace(self.data, path=path))


@dataclass(frozen=True)
class Changes:
    """A reproduction's ID, and what is changed in it."""

    id: str
    parameters: list[tuple[str, str]]
    seed: int | None
    data: Path | None
