"""Time infoset against its peers and release 0.1.0, and print Markdown tables.

    just bench-peers [--table calls|commands|posteriors] [--write] [WORD]...

A ratio is reported only if the answers agree. The exit status is 1 if they do not, if
a program fails, or if nothing could be run. The method is in docs/performance.md.
"""

import argparse
import os
import sys
import tempfile
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from compare_dynare import ROOT, RunError
from peers import cores, headline, page

SECTORS = 100


@dataclass(frozen=True)
class Table:
    # What the comments around it in the page call it.
    marker: str
    header: str
    rows: Sequence[Any]
    measure: Callable[[Any], Any]
    line: Callable[[Any, Any], str]
    program: Path
    packages: list[str]


def command_line() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="just bench-peers", description="Time infoset against its peers."
    )
    release = Path(os.environ.get("CARGO_TARGET_DIR", ROOT / "target")) / "release"
    add = parser.add_argument
    add("words", nargs="*", help="only rows whose title has one of these, in any case")
    add("--table", choices=["calls", "commands", "posteriors"], help="only this table")
    add("--list", action="store_true", help="print the titles, and time nothing")
    add(
        "--write", action="store_true", help="update docs/performance.md and the README"
    )
    add(
        "--readme",
        choices=["write", "check"],
        help="the README's timings, from the recorded tables; time nothing",
    )
    add("--sectors", type=int, default=SECTORS, help="of the ring, at least 10")
    add("--binary", type=Path, default=release / "infoset-bench")
    add("--command", type=Path, default=release / "infoset")
    add("--reader", type=Path, default=release / "examples/read")
    add("--released", type=Path, help="the command of 0.1.0; else it is built")
    return parser


def tables(arguments: argparse.Namespace) -> dict[str, Table]:
    from peers import table
    from peers.command_rows import Programs, command_rows
    from peers.posterior_rows import POSTERIOR_ROWS, Commands
    from peers.rows import ROWS

    binary = arguments.binary.resolve()
    programs = Programs(arguments.command.resolve(), arguments.reader.resolve())
    released = arguments.released and arguments.released.resolve()

    def call(row: Any) -> Any:
        with cores.one_core():
            return row.measure(binary)

    def command(row: Any) -> Any:
        with tempfile.TemporaryDirectory() as folder:
            return row.measure(programs, Path(folder))

    return {
        "calls": Table(
            "table",
            table.HEADER,
            ROWS,
            call,
            table.line,
            binary,
            ["NumPy", "SciPy", "statsmodels", "dsgelab"],
        ),
        "commands": Table(
            "table of commands",
            table.COMMANDS_HEADER,
            list(command_rows(arguments.sectors)),
            command,
            table.command_line,
            programs.command,
            ["pandas"],
        ),
        "posteriors": Table(
            "table of posteriors",
            table.HEADER,
            POSTERIOR_ROWS,
            lambda row: row.measure(Commands(programs.command, released)),
            table.line,
            programs.command,
            [],
        ),
    }


def measure(table: Table, rows: list[Any], write: bool) -> Counter[str]:
    """Prints the rows as they are measured, and counts them by how that went."""
    from peers.table import circumstances
    from peers.timing import MissingPeerError

    lines, counts = [table.header], Counter[str]()
    print(table.header, flush=True)
    for row in rows:
        try:
            result = table.measure(row)
        except MissingPeerError as error:
            print(f"  {error}", file=sys.stderr)
            result = "not run"
        except RunError as error:
            print(f"error: {row.title}: {error}", file=sys.stderr)
            result = "FAILED"
        counts[result if isinstance(result, str) else "measured"] += 1
        lines.append(table.line(row, result))
        print(lines[-1], flush=True)
    lines.append(f"\n{circumstances(table.packages)}")
    print(lines[-1], end="\n\n", flush=True)
    if write and counts["measured"] == len(rows):
        page.fill(page.PAGE, table.marker, "\n".join(lines))
        headline.write_readme()
    elif write:
        print("error: the table is incomplete, so it is not written", file=sys.stderr)
        counts["FAILED"] += 1
    return counts


def main() -> int:
    parser = command_line()
    arguments = parser.parse_args()
    if arguments.readme:
        actions = {"write": headline.write_readme, "check": headline.check_readme}
        actions[arguments.readme]()
        return 0
    if arguments.sectors < 10:
        parser.error("the data have ten prices, so --sectors must be at least 10")
    if arguments.write and (arguments.words or arguments.sectors != SECTORS):
        parser.error("--write replaces whole tables, so it takes no words or --sectors")
    # BLAS counts its threads when it is loaded, so numpy has to come after this.
    cores.use_one_thread()
    chosen = [t for n, t in tables(arguments).items() if arguments.table in (None, n)]

    words = [word.lower() for word in arguments.words] or [""]
    for word in words:
        if not any(word in row.title.lower() for t in chosen for row in t.rows):
            parser.error(f"no row has `{word}` in its title; --list shows them")
    work = [
        (table, rows)
        for table in chosen
        if (rows := [r for r in table.rows if any(w in r.title.lower() for w in words)])
    ]
    if arguments.list:
        print("\n".join(row.title for _, rows in work for row in rows))
        return 0
    for table, _ in work:
        if not table.program.is_file():
            parser.error(f"cannot find {table.program}; `just bench-peers` builds it")

    counts = Counter[str]()
    for table, rows in work:
        counts += measure(table, rows, arguments.write)
    return 1 if counts["FAILED"] or not counts["measured"] else 0


if __name__ == "__main__":
    try:
        sys.exit(main())
    except RunError as error:
        sys.exit(f"error: {error}")
