"""Record what a released `infoset` prints for every command on every example.

Writes the results beside the Rust test that compares today's with them. The
record is that of commit 593f8f7, and is not meant to be made again from a later
one. To add cases, build that commit and give the path of its binary:

    python scripts/record_released.py PATH/TO/infoset
"""

import json
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
RECORD = ROOT / "crates/cli/tests/command/records/released.jsonl"

# Three more than the test compares.
DIGITS = 11
# What an estimation gives without a search or a draw, whose last digits may move.
EXACT_IN_ESTIMATION = (
    "format",
    "command",
    "agents_observe",
    "periods",
    "observations",
    "presample",
    "method",
    "start",
)


@dataclass(frozen=True)
class Example:
    model: str
    partial_sets: tuple[str, ...]
    data: tuple[str, ...] = ()
    flags: str = ""
    is_estimated: bool = False


EXAMPLES = (
    Example("examples/growth.mod", ("y", "r,c"), ("growth.csv",)),
    Example("examples/growth.toml", ("y",), ("growth-deviations.csv",)),
    Example("examples/lagged_expectations.mod", ("y",), ("lagged.csv",)),
    Example("examples/new_keynesian.mod", ("ygr,infl,int", "infl,int")),
    Example(
        "examples/new_keynesian.mod",
        (),
        ("data/us-small-nk.csv --nobs 16",),
        flags="--variables y,int",
        is_estimated=True,
    ),
    Example(
        "noisy.mod",
        ("ygr,infl,int",),
        ("gaps.csv --presample 2 --prefilter",),
        is_estimated=True,
    ),
    Example(
        "examples/news_and_noise.mod",
        ("a,s,z",),
        ("data/us-news-and-noise.csv --first-obs 3 --nobs 16",),
        is_estimated=True,
    ),
    Example("examples/potential_output.mod", ("ytilde",)),
    Example("examples/potential_output.mod", ("ytilde",), flags="-D commitment=1"),
    Example("planner.mod", (), ("planner.csv",)),
    Example(
        "examples/smets_wouters.mod",
        ("ygr,cgr,igr,wgr,lnh,pinfobs,robs",),
        ("data/us-smets-wouters.csv --nobs 16",),
        flags="--variables y,pi,robs",
    ),
    Example("level.mod", ("volume",), ("data/nile.csv --nobs 16",)),
)

MODELS = {
    "planner.mod": '@#include "examples/potential_output.mod"\nvarobs pi y;\n',
    # The observable has a unit root.
    "level.mod": """
var level volume guess; varexo e w;
model(linear);
  level = level(-1) + e; volume = level + w; guess = EXPECTATION(0)(level);
end;
shocks; var e = 1469.1; var w = 15099; end;
varobs volume;
""",
    "commands.mod": """
@#include "noisy.mod"
resid; steady; check;
stoch_simul(order=1, irf=4, relative_irf, periods=12, drop=4, hp_filter=1600) y pi;
calib_smoother(datafile='gaps.csv') y pi;
shock_decomposition y;
forecast(periods=3) y pi;
estimation(datafile='gaps.csv', mode_compute=0, mh_replic=0, smoother, forecast=3) y;
""",
    "start.mod": """
@#include "examples/smets_wouters.mod"
estimation(datafile='data/us-smets-wouters.csv', mode_compute=0, mh_replic=0);
""",
}


def output(binary: Path, folder: Path, line: str) -> Any:
    """The command's JSON, or None if it refuses."""
    done = subprocess.run(
        [binary, *line.split(), "--json"],
        cwd=folder,
        capture_output=True,
        text=True,
        check=False,
    )
    if done.returncode != 0:
        print(f"refused: {line}\n  {done.stderr.strip()[-150:]}", file=sys.stderr)
        return None
    return json.loads(done.stdout)


def simulated(binary: Path, folder: Path, model: str, names: str) -> str:
    line = f"simulate {model} --periods 12 --variables {names}"
    series = output(binary, folder, line)["simulation"].values()
    rows = (",".join(f"{x:.6f}" for x in row) for row in zip(*series, strict=True))
    return "\n".join([names, *rows, ""])


def with_gaps() -> str:
    """US data without one value, a run of values, and a whole period."""
    lines = (ROOT / "data/us-small-nk.csv").read_text().splitlines()[:15]
    rows = [line.split(",") for line in lines]
    for row, column in [
        (1, 2),
        (5, 1),
        (6, 1),
        (7, 1),
        (9, 1),
        (9, 2),
        (9, 3),
        (14, 3),
    ]:
        rows[row][column] = ""
    return "".join(",".join(row) + "\n" for row in rows)


def with_measurement_errors() -> str:
    """Without them, agents who see less make the data stochastically singular."""
    text = (ROOT / "examples/new_keynesian.mod").read_text()
    errors = "shocks; var ygr = 0.04; var infl = 0.09; var int = 0.16; end;"
    return text.replace("\nstoch_simul", f"\n{errors}\nstoch_simul")


def commands(example: Example) -> Iterator[str]:
    yield "solve"
    yield "irf --periods 8"
    yield "moments"
    yield "moments --hp-filter 1600 --lags 2 --horizons 1,4"
    yield "simulate --periods 6 --drop 5 --seed 3"
    yield "reveal"
    yield "run --out out"
    for data in example.data:
        for command in ("filter", "smooth", "forecast --periods 4", "likelihood"):
            yield f"{command} --data {data}"
        if example.is_estimated:
            yield f"estimate --draws 0 --starts 1 --data {data}"


def lines() -> Iterator[str]:
    for example in EXAMPLES:
        sets = [f"--agents-observe {names}" for names in example.partial_sets]
        for information in ("", "--full-information", *sets):
            for command in commands(example):
                name, _, flags = command.partition(" ")
                parts = (name, example.model, flags, example.flags, information)
                yield " ".join(filter(None, parts))
    yield "run commands.mod --out out"
    yield "run commands.mod --out out --agents-observe ygr,infl,int"
    yield "run start.mod --out out --variables y"
    yield (
        "compare examples/news_and_noise.mod --data data/us-news-and-noise.csv"
        " --nobs 16 --draws 200 --warmup 200 --chains 1 --starts 1"
    )


def rounded(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: rounded(item) for key, item in value.items()}
    if isinstance(value, list):
        return [rounded(item) for item in value]
    if isinstance(value, float):
        short = round(float(f"{value:.{DIGITS}g}"), DIGITS)
        return int(short) if short.is_integer() and abs(short) < 1e15 else short
    return value


def main() -> None:
    binary = Path(sys.argv[1]).resolve()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for copied in ("examples", "data"):
            shutil.copytree(ROOT / copied, folder / copied)
        files = {**MODELS, "gaps.csv": with_gaps()}
        files["noisy.mod"] = with_measurement_errors()
        for file, text in files.items():
            (folder / file).write_text(text)
        for file, model, names in [
            ("growth.csv", "examples/growth.mod", "r"),
            ("growth-deviations.csv", "examples/growth.toml", "r"),
            ("lagged.csv", "examples/lagged_expectations.mod", "z"),
            ("planner.csv", "planner.mod", "pi,y"),
        ]:
            files[file] = simulated(binary, folder, model, names)
            (folder / file).write_text(files[file])

        records: list[Any] = [{"files": files}]
        for line in lines():
            result = output(binary, folder, line)
            if result is None:
                continue
            if line.startswith(("estimate", "compare")):
                result = {k: v for k, v in result.items() if k in EXACT_IN_ESTIMATION}
            records.append({"line": line, "result": rounded(result)})
    compact = (json.dumps(record, separators=(",", ":")) for record in records)
    RECORD.write_text("\n".join(compact) + "\n")


if __name__ == "__main__":
    main()
