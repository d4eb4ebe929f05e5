"""The README's passage on speed, from the rows that docs/performance.md records."""

import re

from compare_dynare import RunError

from peers.page import PAGE, README, fill, passage

MARKER = "timings"
# Each row's title where it is recorded, and in the README.
SHOWN = [
    (
        "Parameters → likelihood, small New Keynesian",
        "Parameters to likelihood, small New Keynesian model",
    ),
    (
        "Parameters → likelihood, Smets–Wouters",
        "Parameters to likelihood, Smets–Wouters model",
    ),
    ("`solve`, 400 variables", "The whole `solve` command, 400 variables"),
    ("`smooth` of ten, 400 variables", "The whole `smooth` command, 400 variables"),
]
Row = dict[str, str]


def recorded_rows() -> list[Row]:
    """The rows of every marked table, each by its columns' headings."""
    rows = []
    for marker in re.findall("<!-- (table.*?) -->", PAGE.read_text("utf-8")):
        lines = [line for line in passage(PAGE, marker).split("\n") if line[:1] == "|"]
        cells = [[cell.strip() for cell in line[1:-1].split("|")] for line in lines]
        rows += [dict(zip(cells[0], row, strict=True)) for row in cells[2:]]
    return rows


def against_dynare(rows: list[Row], title: str) -> str:
    for row in rows:
        if row["Work"] == title and row["Against"].startswith("Dynare"):
            theirs = row.get("Its cost") or row["Its time"]
            return f"{row['infoset']} | {theirs} | {row['Ratio']}"
    raise RunError(f"{PAGE} has no row `{title}` against Dynare, for the README")


def headline() -> str:
    rows = recorded_rows()
    missed = sum(row["Result"] != "met" for row in rows)
    lines = [
        "| Work | infoset | Dynare on Octave | Ratio |",
        "|---|--:|--:|--:|",
        *(f"| {name} | {against_dynare(rows, title)} |" for title, name in SHOWN),
        "",
        "[Performance](docs/performance.md) has the method, the hardware and all",
        f"{len(rows)} measurements, of which {missed} miss their targets.",
    ]
    return "\n".join(lines)


def write_readme() -> None:
    fill(README, MARKER, headline())


def check_readme() -> None:
    if passage(README, MARKER) != headline():
        raise RunError(
            "the README's timings are not those of docs/performance.md; "
            "`python3 scripts/bench_peers.py --readme write` mends that"
        )
