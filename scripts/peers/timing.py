"""Checking that two programs agree, and timing them side by side."""

import math
import sys
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from compare_dynare import RunError

TOLERANCE = 1e-8
BATCH_SECONDS = 0.03
RACE_SECONDS = 2.0
FEWEST_ROUNDS = 3
MOST_ROUNDS = 30


class MissingPeerError(Exception):
    """A program is not installed. The message says how to install it."""


class DisagreementError(RunError):
    """Two programs gave different answers."""


@dataclass(frozen=True)
class Contender:
    """A program in one setting."""

    name: str
    # One result for each variant of the input.
    answers: Callable[[], Sequence[Any]]
    # The seconds that so many calls take, on the variants in turn.
    seconds: Callable[[int], float]


def agreement(ours: Sequence[Any], theirs: Sequence[Any], name: str) -> float:
    """The largest gap, relative to the answer's largest entry, if it is tolerable."""
    gaps = [
        np.abs(np.ravel(a) - np.ravel(b)).max() / np.abs(a).max()
        for a, b in zip(ours, theirs, strict=True)
    ]
    gap = float(np.max(gaps))
    if math.isnan(gap) or gap > TOLERANCE:
        raise DisagreementError(f"infoset and {name} differ by {gap:.1e}")
    return gap


def race(contenders: Sequence[Contender], rounds: int | None = None) -> list[float]:
    """The seconds a call in the quickest of the batches that each runs in turn."""
    trials = [max(contender.seconds(1), 1e-6) for contender in contenders]
    sizes = []
    for contender, trial in zip(contenders, trials, strict=True):
        # A quick first call ran on cold caches, so a longer trial sizes the batch.
        calls = int(BATCH_SECONDS / trial / 4)
        each = contender.seconds(calls) / calls if calls else trial
        sizes.append(math.ceil(BATCH_SECONDS / max(each, 1e-8)))
    if rounds is None:
        affordable = RACE_SECONDS / sum(max(t, BATCH_SECONDS) for t in trials)
        rounds = min(max(int(affordable), FEWEST_ROUNDS), MOST_ROUNDS)
    batches = [
        [c.seconds(size) / size for c, size in zip(contenders, sizes, strict=True)]
        for _ in range(rounds)
    ]
    return [min(times) for times in zip(*batches, strict=True)]


def ranked(settings: Sequence[Contender]) -> list[Contender]:
    """From the quickest, by one call each, and then a short race of the leaders."""
    trials = sorted(((s.seconds(1), s) for s in settings), key=lambda pair: pair[0])
    order = [setting for _, setting in trials]
    best = trials[0][0]
    if best > RACE_SECONDS / 10:
        return order
    leaders = [s for trial, s in trials if trial < 1.5 * best + BATCH_SECONDS / 10]
    times = dict(zip(leaders, race(leaders, FEWEST_ROUNDS), strict=True))
    return sorted(order, key=lambda setting: times.get(setting, math.inf))


def best_setting(
    ours: Sequence[Any], settings: Sequence[Contender]
) -> tuple[Contender, float]:
    """The quickest setting that agrees with our answers, and its gap from them."""
    for setting in ranked(settings):
        try:
            return setting, agreement(ours, setting.answers(), setting.name)
        except DisagreementError as error:
            print(f"  a setting is left out: {error}", file=sys.stderr)
    raise DisagreementError("no setting of the peer gives infoset's answers")
