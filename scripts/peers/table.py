"""The Markdown tables, and the note on where they were measured."""

import importlib.metadata
import os
import platform
import re
from pathlib import Path

from compare_dynare import ROOT, RunError, run

from peers import dynare
from peers.command_rows import MEGABYTE, CommandRow, Outcome
from peers.posterior_rows import PosteriorRow
from peers.result import Result, duration, figures
from peers.rows import Row
from peers.timing import MissingPeerError
from peers.whole import Usage

HEADER = (
    "| Work | infoset | Against | Its cost | Ratio | Target | Result | Gap |\n"
    "|---|--:|---|--:|--:|---|---|--:|"
)
COMMANDS_HEADER = (
    "| Work | infoset | Memory | Against | Its time | Its memory | Ratio | Target "
    "| Result | Gap |\n"
    "|---|--:|--:|---|--:|--:|--:|---|---|--:|"
)


def verdict(met: bool, gap: float | None) -> list[str]:
    shown = "" if gap is None else f"{gap:.0e}" if gap else "0"
    return ["met" if met else "**missed**", shown]


def line(row: Row | PosteriorRow, result: Result | str) -> str:
    """A row without a result says why, and has no ratio."""
    if isinstance(result, str):
        cells = ["", "", "", "", row.target, result, ""]
    else:
        cells = [
            result.ours,
            result.against,
            result.theirs,
            result.ratio,
            row.target,
            *verdict(result.met, result.gap),
        ]
    return f"| {' | '.join([row.title, *cells])} |"


def cost(usage: Usage | None) -> list[str]:
    if usage is None:
        return ["", ""]
    return [duration(usage.seconds), f"{usage.peak_bytes / MEGABYTE:,.0f} MB"]


def command_line(row: CommandRow, outcome: Outcome | str) -> str:
    if isinstance(outcome, str):
        cells = [*[""] * 6, row.target, outcome, ""]
    else:
        cells = [
            *cost(outcome.ours),
            outcome.against,
            *cost(outcome.theirs),
            "" if outcome.ratio is None else f"{figures(outcome.ratio)}×",
            row.target,
            *verdict(outcome.met, outcome.gap),
        ]
    return f"| {' | '.join([row.title, *cells])} |"


def processor() -> str:
    info = Path("/proc/cpuinfo")
    text = info.read_text() if info.exists() else ""
    name = re.search(r"^model name\s*: (.*)", text, re.MULTILINE)
    vectors = [v for f, v in [("avx512f", "AVX-512"), ("avx2", "AVX2")] if f in text]
    facts = [name[1] if name else platform.machine(), *vectors[:1]]
    return ", ".join([*facts, f"{os.cpu_count()} cores", platform.system()])


def circumstances(packages: list[str]) -> str:
    programs = [f"Python {platform.python_version()}"]
    for package in packages:
        try:
            programs.append(f"{package} {importlib.metadata.version(package)}")
        except importlib.metadata.PackageNotFoundError:
            programs.append(f"no {package}")
    try:
        programs.append(dynare.versions())
    except (MissingPeerError, RunError):
        programs.append("no Dynare")
    rust = " ".join(run(["rustc", "--version"], ROOT).split()[:2])
    return f"Hardware: {processor()}. Software: {', '.join([rust, *programs])}."
