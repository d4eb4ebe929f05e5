"""Timing whole processes, from start to exit, with their peak memory."""

import os
import subprocess
import sys
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

from compare_dynare import RunError

from peers.cores import all_threads

LAUNCHER = Path(__file__).with_name("launcher.py")
TIMEOUT_SECONDS = 1800
# No round starts after this many seconds.
ROUNDS_SECONDS = 45.0
MOST_ROUNDS = 5


@dataclass(frozen=True)
class Usage:
    seconds: float
    processor_seconds: float
    peak_bytes: int


def launch(
    command: Sequence[str | Path], folder: Path, output: Path | None, cap: int = 0
) -> Usage:
    """One run on all cores. Its standard output goes to `output`, or else nowhere."""
    limits = [str(cap), str(TIMEOUT_SECONDS)]
    done = subprocess.run(
        [sys.executable, "-I", "-S", LAUNCHER, output or os.devnull, *limits, *command],
        cwd=folder,
        env=all_threads(),
        stdin=subprocess.DEVNULL,
        capture_output=True,
        encoding="utf-8",
        errors="replace",
        check=False,
    )
    if done.returncode != 0:
        raise RunError(f"cannot measure a process here: {done.stderr.strip()}")
    status, wall, processor, peak = done.stdout.split()
    if status != "0":
        lines = done.stderr.splitlines()
        errors = [line for line in lines if line.lower().startswith("error")]
        cause = (errors or lines or [f"exit status {status}"])[0]
        if float(wall) >= TIMEOUT_SECONDS:
            cause = f"stopped after {TIMEOUT_SECONDS} s"
        raise RunError(f"{Path(command[0]).name}: {cause}")
    return Usage(float(wall), float(processor), int(peak))


def alternate(runs: Sequence[Callable[[], Usage]]) -> list[Usage]:
    """The quickest run of each program, when they take turns."""
    rounds: list[list[Usage]] = []
    while len(rounds) < MOST_ROUNDS:
        rounds.append([run() for run in runs])
        spent = sum(usage.seconds for turn in rounds for usage in turn)
        if spent > ROUNDS_SECONDS:
            break
    return [
        min(usages, key=lambda usage: usage.seconds)
        for usages in zip(*rounds, strict=True)
    ]
