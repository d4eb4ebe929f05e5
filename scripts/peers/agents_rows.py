"""The rows on economies whose agents know different things."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from compare_dynare import RunError

from peers.process import infoset
from peers.result import Result, duration, figures
from peers.timing import DisagreementError, agreement, race

Work = dict[str, Any]

REFERENCE: Work = {"work": "market", "lags": 200, "tolerance": 1e-12}
LARGEST_RHAT = 1.05


def cheapest(binary: Path, settings: Iterable[Work], exact: Any) -> tuple[Work, float]:
    """The first of the settings whose answers agree with `exact`, and its gap."""
    for work in settings:
        with infoset(binary, work) as side:
            try:
                return work, agreement(exact, side.ask("answers"), "the reference")
            except DisagreementError:
                continue
    raise DisagreementError("no setting gives the answers of the long projection")


@dataclass(frozen=True)
class FasterThanProjection:
    """Each side runs in its roughest setting that agrees with a long projection."""

    title: str
    factor: int

    @property
    def target(self) -> str:
        return f"{self.factor}× faster"

    def measure(self, binary: Path) -> Result:
        with infoset(binary, REFERENCE) as reference:
            exact = reference.ask("answers")
        market: Work = {"work": "market"}
        tolerances = [{"tolerance": 10.0**-power} for power in range(2, 13)]
        lengths = (REFERENCE | {"lags": lags} for lags in range(20, 201, 5))
        shortest, _ = cheapest(binary, lengths, exact)
        oracle, _ = cheapest(binary, (shortest | t for t in tolerances), exact)
        solver, gap = cheapest(binary, (market | t for t in tolerances), exact)
        with infoset(binary, solver) as us, infoset(binary, oracle) as them:
            ours, theirs = race([us.contender(), them.contender()])
        ratio, against = theirs / ours, f"projection on {oracle['lags']} lags"
        times = duration(ours), duration(theirs)
        return Result(*times, against, f"{figures(ratio)}×", ratio > self.factor, gap)


@dataclass(frozen=True)
class PosteriorWithin:
    """Three posteriors, each of four chains that agree, take at most so long."""

    title: str
    draws: int
    minutes: int

    @property
    def target(self) -> str:
        return f"at most {self.minutes} minutes"

    def measure(self, binary: Path) -> Result:
        with infoset(binary, {"work": "posteriors", "draws": self.draws}) as us:
            reply = us.ask("once")
        # The answer has a log marginal likelihood and an R-hat for each posterior.
        rhats = [math.inf if x is None else x for x in reply["answer"][1::2]]
        if max(rhats) > LARGEST_RHAT:
            raise RunError(f"the chains disagree: R-hat is {max(rhats):.2f}")
        met = reply["seconds"] <= 60 * self.minutes
        return Result(duration(reply["seconds"]), "", "", "", met, None)


@dataclass(frozen=True)
class SolvedWithin:
    """The cost of a likelihood with private signals, and the order that it needs."""

    title: str
    tolerance: float

    @property
    def target(self) -> str:
        return f"error at most {self.tolerance:.0e}"

    def measure(self, binary: Path) -> Result:
        full: Work = {"work": "step", "model": "smets_wouters"}
        with (
            infoset(binary, {"work": "private"}) as hard,
            infoset(binary, full) as easy,
        ):
            reached = hard.ask("inputs")
            ours, theirs = race([hard.contender(), easy.contender()])
        order, error = reached["order"], reached["error"]
        cost = f"{duration(ours)}, order {order}, error {error:.0e}"
        ratio, met = f"{figures(ours / theirs)}×", error <= self.tolerance
        return Result(cost, duration(theirs), "full information", ratio, met, None)


AgentsRow = FasterThanProjection | PosteriorWithin | SolvedWithin

AGENTS_ROWS: list[AgentsRow] = [
    FasterThanProjection("Several agents, asset market", 100),
    PosteriorWithin("Several agents, posteriors of `agents-compared`", 5000, 10),
    SolvedWithin("Several agents, Smets–Wouters with private signals", 1e-6),
]
