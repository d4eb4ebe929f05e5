"""The rows of the table of whole commands: what is compared with what, and the target."""

import math
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

from compare_dynare import RunError

from peers import csv_file, dynare_ring
from peers.ring import FLAGS, Command
from peers.timing import DisagreementError, agreement
from peers.whole import Usage, alternate, launch

MEGABYTE = 10**6
CAP = 4000 * MEGABYTE


@dataclass(frozen=True)
class Programs:
    command: Path
    # The example of `infoset-data` that times one read.
    reader: Path


@dataclass(frozen=True)
class Outcome:
    met: bool
    # None if it did not finish.
    ours: Usage | None
    against: str = ""
    theirs: Usage | None = None
    ratio: float | None = None
    gap: float | None = None


def quickest_setting(
    ours: Any, settings: list[dynare_ring.Dynare]
) -> tuple[dynare_ring.Dynare, float]:
    """The quickest, by one run each, that agrees with our answers, and its gap."""
    for setting in sorted(settings, key=lambda setting: setting.run().seconds):
        try:
            return setting, agreement(*setting.beside(ours), setting.name)
        except DisagreementError as error:
            print(f"  a setting is left out: {error}", file=sys.stderr)
    raise DisagreementError("no setting of Dynare gives infoset's answers")


@dataclass(frozen=True)
class AgainstDynare:
    """At least `factor` times as quick as Dynare in its best setting."""

    command: Command
    factor: int
    megabytes: int | None = None
    half_its_memory: bool = False

    @property
    def title(self) -> str:
        return str(self.command)

    @property
    def target(self) -> str:
        parts = [f"{self.factor}× faster"]
        parts += [f"under {self.megabytes} MB"] * bool(self.megabytes)
        parts += ["under half its memory"] * self.half_its_memory
        return ", ".join(parts)

    def measure(self, programs: Programs, folder: Path) -> Outcome:
        settings = dynare_ring.settings(self.command, folder)
        answers = self.command.answers(programs.command, folder)
        best, gap = quickest_setting(answers, settings)
        us = partial(self.command.run, programs.command, folder)
        ours, theirs = alternate([us, best.run])
        ratio = theirs.seconds / ours.seconds
        allowed = min(
            self.megabytes * MEGABYTE if self.megabytes else math.inf,
            theirs.peak_bytes / 2 if self.half_its_memory else math.inf,
        )
        met = ratio >= self.factor and ours.peak_bytes < allowed
        return Outcome(met, ours, best.name, theirs, ratio, gap)


@dataclass(frozen=True)
class AgainstFullInformation:
    """At most `factor` times as long as `baseline` takes when agents see everything."""

    command: Command
    baseline: str
    factor: int = 5

    @property
    def title(self) -> str:
        return str(self.command)

    @property
    def target(self) -> str:
        return f"at most {self.factor}× the time"

    def measure(self, programs: Programs, folder: Path) -> Outcome:
        sides = [self.command, Command(self.baseline, self.command.sectors)]
        ours, theirs = alternate(
            [partial(side.run, programs.command, folder) for side in sides]
        )
        ratio = ours.seconds / theirs.seconds
        against = f"`{self.baseline}`, full information"
        return Outcome(ratio <= self.factor, ours, against, theirs, ratio)


@dataclass(frozen=True)
class WithinCap:
    """Finishes, in one run, with its address space capped."""

    command: Command
    target: str = f"finishes in {CAP // 10**9} GB"

    @property
    def title(self) -> str:
        return str(self.command)

    def measure(self, programs: Programs, folder: Path) -> Outcome:
        words = self.command.arguments()
        try:
            return Outcome(True, launch([programs.command, *words], folder, None, CAP))
        except RunError as error:
            print(f"  {self.title}: {error}", file=sys.stderr)
            return Outcome(False, None)


@dataclass(frozen=True)
class AgainstPandas:
    """Reading takes at most `factor` times as long as `pandas.read_csv`."""

    factor: int = 3
    title: str = f"Reading a CSV file, {csv_file.ROWS * csv_file.COLUMNS:,} cells"

    @property
    def target(self) -> str:
        return f"at most {self.factor}× the time"

    def measure(self, programs: Programs, folder: Path) -> Outcome:
        path = folder / "large.csv"
        us, them = csv_file.Reader([programs.reader], path), csv_file.pandas(path)
        csv_file.write(path)
        gap = agreement(us.answers(), them.answers(), "pandas")
        ours, theirs = alternate([us.run, them.run])
        ratio = ours.seconds / theirs.seconds
        met = ratio <= self.factor
        return Outcome(met, ours, "`pandas.read_csv`", theirs, ratio, gap)


CommandRow = AgainstDynare | AgainstFullInformation | WithinCap | AgainstPandas


def command_rows(sectors: int) -> Iterator[CommandRow]:
    for name in ["solve", "irf", "moments"]:
        yield AgainstDynare(Command(name, sectors), 3)
    yield AgainstDynare(Command("likelihood", sectors), 5, megabytes=200)
    for name in ["smooth", "forecast"]:
        yield AgainstDynare(Command(name, sectors), 10, half_its_memory=True)
    for name in dynare_ring.JOBS:
        yield AgainstFullInformation(Command(name, sectors, prices=True), name)
    # Under full information `reveal` has nothing to work out.
    yield AgainstFullInformation(Command("reveal", sectors, prices=True), "moments")
    for prices in [False, True]:
        for name in FLAGS:
            yield WithinCap(Command(name, 5 * sectors, prices))
    yield AgainstPandas()
