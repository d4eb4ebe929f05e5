"""Build the manual with mdBook, and check its links and its citations.

`just book` installs what this needs, and runs it. The exit status is 1 for any fault.
"""

import argparse
import shutil
import subprocess
import sys
from pathlib import Path

from book.citations import missing_entries
from book.links import broken_links
from book.pages import Pages

ROOT = Path(__file__).resolve().parent.parent
OUT = ROOT / "target/book"
SOURCES = ["crates/**/*.rs", "reproductions/**/*.rs", "examples/*.mod"]


def build(mdbook: str) -> list[str]:
    """Returns the faults of the first stage that has any."""
    shutil.rmtree(OUT, ignore_errors=True)
    pages = Pages(ROOT, OUT / "src")
    pages.copy()
    if pages.faults:
        return pages.faults

    for name in ["book.toml", "style.css"]:
        shutil.copy(ROOT / "book" / name, OUT)
    run = subprocess.run(
        [mdbook, "build", OUT], capture_output=True, text=True, check=False
    )
    # A warning means lost text, as when a page has <NAME> outside code.
    if run.returncode or "WARN" in run.stderr:
        return [f"mdBook says\n{run.stderr}"]

    sources = [path.relative_to(ROOT) for glob in SOURCES for path in ROOT.glob(glob)]
    return [
        *broken_links(OUT / "html"),
        *missing_entries(ROOT, pages.chapters + sorted(sources)),
    ]


def main() -> int:
    parser = argparse.ArgumentParser(description="Build and check the manual.")
    parser.add_argument("--mdbook", default="mdbook", help="the program to run")
    faults = build(parser.parse_args().mdbook)
    for fault in faults:
        print(f"error: {fault}", file=sys.stderr)
    if not faults:
        print(f"The book is at {OUT / 'html/index.html'}")
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
