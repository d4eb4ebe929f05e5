"""One large CSV file, read by `infoset-data` and by pandas."""

import json
import sys
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np

from peers.libraries import library
from peers.whole import Usage, launch

ROWS = 20_000
COLUMNS = 100

# It prints what crates/data/examples/read.rs does.
PANDAS = """
import json, sys, time, pandas
start = time.perf_counter()
frame = pandas.read_csv(sys.argv[1])
seconds = time.perf_counter() - start
(rows, columns), checksum = frame.shape, sum(frame[c].abs().sum() for c in frame)
print(json.dumps(dict(seconds=seconds, rows=rows, columns=columns, checksum=checksum)))
"""


def write(path: Path) -> None:
    """The row of names counts among the cells."""
    values = np.random.default_rng(1).standard_normal((ROWS - 1, COLUMNS))
    names = ",".join(f"x{i}" for i in range(1, COLUMNS + 1))
    np.savetxt(path, values, fmt="%.6f", delimiter=",", header=names, comments="")


@dataclass(frozen=True)
class Reader:
    """A program that reads the file named last, and reports on it."""

    command: list[str | Path]
    path: Path

    def report(self) -> tuple[Usage, Any]:
        output = self.path.with_name("report.json")
        usage = launch([*self.command, self.path], self.path.parent, output)
        return usage, json.loads(output.read_text("utf-8"))

    def answers(self) -> list[float]:
        _, report = self.report()
        return [report[key] for key in ["rows", "columns", "checksum"]]

    def run(self) -> Usage:
        """Only the read is timed, since loading pandas takes longer than it does."""
        usage, report = self.report()
        return replace(usage, seconds=report["seconds"])


def pandas(path: Path) -> Reader:
    library("pandas")
    return Reader([sys.executable, "-c", PANDAS], path)
