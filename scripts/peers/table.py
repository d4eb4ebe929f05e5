"""The Markdown table, the note on where it was measured, and its place in the docs."""

import importlib.metadata
import os
import platform
import re
from pathlib import Path

from compare_dynare import ROOT, RunError, run

from peers import dynare
from peers.rows import Result, Row
from peers.timing import MissingPeerError

PAGE = ROOT / "docs/performance.md"
PLACE = re.compile(r"(?<=<!-- table -->\n).*(?=<!-- end of table -->)", re.DOTALL)
HEADER = (
    "| Work | infoset | Against | Its cost | Ratio | Target | Result | Gap |\n"
    "|---|--:|---|--:|--:|---|---|--:|"
)


def line(row: Row, result: Result | str) -> str:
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
            "met" if result.met else "**missed**",
            "" if result.gap is None else f"{result.gap:.0e}" if result.gap else "0",
        ]
    return f"| {' | '.join([row.title, *cells])} |"


def processor() -> str:
    info = Path("/proc/cpuinfo")
    text = info.read_text() if info.exists() else ""
    name = re.search(r"^model name\s*: (.*)", text, re.MULTILINE)
    vectors = [v for f, v in [("avx512f", "AVX-512"), ("avx2", "AVX2")] if f in text]
    facts = [name[1] if name else platform.machine(), *vectors[:1]]
    return ", ".join([*facts, f"{os.cpu_count()} cores", platform.system()])


def circumstances() -> str:
    programs = [f"Python {platform.python_version()}"]
    for package in ["NumPy", "SciPy", "statsmodels"]:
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


def rewrite(table: str) -> None:
    text, found = PLACE.subn(lambda _: f"\n{table}\n\n", PAGE.read_text("utf-8"))
    if not found:
        raise RunError(f"{PAGE} has lost the comments that mark the table's place")
    PAGE.write_text(text, "utf-8")
