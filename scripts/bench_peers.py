"""Time infoset against Dynare, statsmodels and SciPy, and print a Markdown table.

    just bench-peers [--write] [WORD]...

A ratio is reported only if the answers agree. The exit status is 1 if they do not, if
a program fails, or if nothing could be run. The method is in docs/performance.md.
"""

import argparse
import os
import sys
from pathlib import Path

from compare_dynare import ROOT, RunError

ONE_THREAD = [
    "OPENBLAS_NUM_THREADS",
    "OMP_NUM_THREADS",
    "MKL_NUM_THREADS",
    "VECLIB_MAXIMUM_THREADS",
    "RAYON_NUM_THREADS",
]


def command_line() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="just bench-peers", description="Time infoset against its peers."
    )
    target = Path(os.environ.get("CARGO_TARGET_DIR", ROOT / "target"))
    add = parser.add_argument
    add("words", nargs="*", help="only rows whose title has one of these, in any case")
    add("--list", action="store_true", help="print the titles, and time nothing")
    add("--write", action="store_true", help="put the table in docs/performance.md")
    add("--binary", type=Path, default=target / "release/infoset-bench")
    return parser


def main() -> int:
    parser = command_line()
    arguments = parser.parse_args()
    # BLAS counts its threads when it is loaded, so numpy has to come after this.
    os.environ.update(dict.fromkeys(ONE_THREAD, "1"))
    # The cores of a shared machine differ in speed from moment to moment.
    if sys.platform == "linux":
        os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})
    from peers import table
    from peers.rows import ROWS
    from peers.timing import MissingPeerError

    words = [word.lower() for word in arguments.words] or [""]
    for word in words:
        if not any(word in row.title.lower() for row in ROWS):
            parser.error(f"no row has `{word}` in its title; --list shows them")
    rows = [row for row in ROWS if any(word in row.title.lower() for word in words)]
    if arguments.list:
        print("\n".join(row.title for row in rows))
        return 0
    if arguments.write and rows != ROWS:
        parser.error("--write replaces the whole table, so it takes no words")
    if not arguments.binary.is_file():
        parser.error(f"cannot find {arguments.binary}; `just bench-peers` builds it")

    lines = [table.HEADER]
    print(table.HEADER, flush=True)
    failed = skipped = 0
    for row in rows:
        try:
            lines.append(table.line(row, row.measure(arguments.binary.resolve())))
        except MissingPeerError as error:
            print(f"  {error}", file=sys.stderr)
            lines.append(table.line(row, "not run"))
            skipped += 1
        except RunError as error:
            print(f"error: {row.title}: {error}", file=sys.stderr)
            lines.append(table.line(row, "FAILED"))
            failed += 1
        print(lines[-1], flush=True)
    lines.append(f"\n{table.circumstances()}")
    print(lines[-1])
    if arguments.write:
        if failed or skipped:
            raise RunError("the table is incomplete, so the page is left as it was")
        table.rewrite("\n".join(lines))
    return 1 if failed or skipped == len(rows) else 0


if __name__ == "__main__":
    try:
        sys.exit(main())
    except RunError as error:
        sys.exit(f"error: {error}")
