"""The rows of the table: what is compared with what, and the target."""

from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from compare_dynare import RunError

from peers import dsgelab, dynare, libraries
from peers.agents_rows import AGENTS_ROWS, AgentsRow
from peers.process import infoset
from peers.result import Result, duration, figures
from peers.timing import Contender, MissingPeerError, agreement, best_setting, race

Work = dict[str, Any]
Peer = Callable[[dict[str, Any]], AbstractContextManager[list[Contender]]]

SIZES = [4, 10, 40, 100, 400]
CAREFUL = "its careful route"


@dataclass(frozen=True)
class Faster:
    """At least `factor` times as quick as a peer in its best setting."""

    title: str
    work: Work
    peer: Peer
    factor: int

    @property
    def target(self) -> str:
        return f"{self.factor}× faster" if self.factor > 1 else "faster"

    def measure(self, binary: Path) -> Result:
        with infoset(binary, self.work) as us, self.peer(us.ask("inputs")) as settings:
            best, gap = best_setting(us.ask("answers"), settings)
            ours, theirs = race([us.contender(), best])
        ratio = theirs / ours
        times = duration(ours), duration(theirs)
        return Result(*times, best.name, f"{figures(ratio)}×", ratio > self.factor, gap)


@dataclass(frozen=True)
class NoDearer:
    """With `change`, the work takes at most `factor` times as long as without."""

    title: str
    work: Work
    change: Work
    against: str
    factor: int
    # A shorter sample for the check, where the careful route would take minutes.
    checked_periods: int | None = None

    @property
    def target(self) -> str:
        return f"at most {self.factor}× the time"

    def measure(self, binary: Path) -> Result:
        changed = self.work | self.change
        shorter = {"periods": self.checked_periods} if self.checked_periods else {}
        gap = 0.0
        for work in [changed, self.work]:
            with infoset(binary, work | shorter) as side:
                answers = side.ask("answers")
                gap = max(gap, agreement(answers, side.ask("careful"), CAREFUL))
        with infoset(binary, changed) as hard, infoset(binary, self.work) as easy:
            ours, theirs = race([hard.contender(), easy.contender()])
        ratio = ours / theirs
        times = duration(ours), duration(theirs)
        met = ratio <= self.factor
        return Result(*times, self.against, f"{figures(ratio)}×", met, gap)


@dataclass(frozen=True)
class NoGrowth:
    """Ten times the sample raises peak memory by less than a byte for each period."""

    title: str
    work: Work
    periods: int = 50_000
    target: str = "no growth"

    def extra_bytes(self, binary: Path, periods: int, request: str) -> int:
        """In a fresh process, where no earlier call has left memory to reuse."""
        with infoset(binary, self.work | {"periods": periods}) as us:
            return int(us.ask(request))

    def measure(self, binary: Path) -> Result:
        if not Path("/proc/self/clear_refs").exists():
            raise MissingPeerError("memory is measured only on Linux")
        longer, allowed = 10 * self.periods, 9 * self.periods
        if self.extra_bytes(binary, longer, f"ballast {8 * longer}") < 4 * longer:
            raise RunError("the gauge would miss one number kept for each period")
        short = self.extra_bytes(binary, self.periods, "memory")
        long = self.extra_bytes(binary, longer, "memory")
        sizes = f"{long // 1024} KiB", f"{short // 1024} KiB"
        met = long - short < allowed
        return Result(*sizes, f"{self.periods:,} periods", "", met, None)


Row = Faster | NoDearer | NoGrowth | AgentsRow

NAMES = {
    "new_keynesian": "small New Keynesian",
    "smets_wouters": "Smets–Wouters",
    "news_and_noise": "news and noise",
}

# The model, whether it has measurement errors, and what agents see.
INFORMATION_SETS = [
    ("new_keynesian", True, "ygr infl int"),
    ("new_keynesian", True, "R pi"),
    ("smets_wouters", False, "ygr cgr igr wgr lnh pinfobs robs"),
    ("smets_wouters", False, "c i w pi R"),
    ("smets_wouters", True, "y pi R"),
    ("news_and_noise", False, "a s"),
    ("news_and_noise", True, "a"),
]


def against_peers() -> Iterator[Row]:
    models = [("new_keynesian", 100, 10), ("smets_wouters", 20, 2)]
    for model, factor, _ in models:
        title = f"Parameters → likelihood, {NAMES[model]}"
        yield Faster(title, {"work": "step", "model": model}, dynare.likelihood, factor)
    for model, _, _ in models:
        title = f"Parameters → likelihood, {NAMES[model]}, beside dsgelab"
        yield Faster(title, {"work": "step", "model": model}, dsgelab.likelihood, 1)
    filters: list[tuple[str, Work, int]] = [
        *((f"{n} states", {"states": n}, 10 if n <= 10 else 2) for n in SIZES),
        *((NAMES[model], {"model": model}, factor) for model, _, factor in models),
        ("10 states, 5% missing", {"states": 10, "gaps": True}, 10),
        ("40 states, 5% missing", {"states": 40, "gaps": True}, 2),
    ]
    for name, work, factor in filters:
        title = f"Filter likelihood, {name}"
        yield Faster(title, {"work": "filter"} | work, libraries.likelihood, factor)
    for name, peer in [
        ("Riccati", libraries.riccati),
        ("Lyapunov", libraries.lyapunov),
    ]:
        for n in SIZES:
            work = {"work": name.lower(), "states": n}
            yield Faster(f"{name}, {n} states", work, peer, 1)


def against_itself() -> Iterator[Row]:
    for model, errors, seen in INFORMATION_SETS:
        title = f"Imperfect information, {NAMES[model]}{'*' * errors}: `{seen}`"
        work: Work = {"work": "step", "model": model, "measurement_errors": errors}
        change = {"agents_observe": seen.split()}
        yield NoDearer(title, work, change, "full information", 3)
    for n, indices in zip(SIZES, [2, 3, 7, 7, 7], strict=True):
        title = f"Imperfect information, {n // 2} sectors*: all indices but one"
        change = {"agents_observe": [f"index{k}" for k in range(1, indices)]}
        work = {"work": "step", "states": n}
        checked = 10 if n > 100 else None
        yield NoDearer(title, work, change, "full information", 3, checked)
    for model, observed in [
        ("new_keynesian", None),
        ("smets_wouters", None),
        ("smets_wouters", "c i w pi R"),
    ]:
        title = f"Gradient, {NAMES[model]}" + (f": `{observed}`" if observed else "")
        work = {"work": "step", "model": model}
        work |= {"agents_observe": observed.split()} if observed else {}
        yield NoDearer(title, work, {"gradient": True}, "the likelihood", 5)
    samples: list[tuple[str, Work, int]] = [
        ("filter, 10 states", {"work": "filter", "states": 10}, 2000),
        ("filter, 5% missing", {"work": "filter", "states": 10, "gaps": True}, 2000),
        (NAMES["smets_wouters"], {"work": "step", "model": "smets_wouters"}, 156),
    ]
    for name, work, periods in samples:
        short, long = work | {"periods": periods}, {"periods": 10 * periods}
        title = f"Ten times the sample, {name}"
        yield NoDearer(title, short, long, f"{periods:,} periods", 11)
    for name, work, _ in samples:
        yield NoGrowth(f"Memory at ten times the sample, {name}", work)


ROWS = [*against_peers(), *against_itself(), *AGENTS_ROWS]
