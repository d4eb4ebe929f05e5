"""The passages of the manual that the benchmark writes, between pairs of comments."""

import re
from pathlib import Path

from compare_dynare import ROOT, RunError

PAGE = ROOT / "docs/performance.md"
README = ROOT / "README.md"


def place(page: Path, marker: str) -> re.Match[str]:
    pattern = f"(?<=<!-- {marker} -->\n).*(?=<!-- end of {marker} -->)"
    if found := re.search(pattern, page.read_text("utf-8"), re.DOTALL):
        return found
    raise RunError(f"{page} has lost the comments that mark the place of the {marker}")


def passage(page: Path, marker: str) -> str:
    return place(page, marker)[0].strip()


def fill(page: Path, marker: str, text: str) -> None:
    old = place(page, marker)
    before, after = old.string[: old.start()], old.string[old.end() :]
    page.write_text(f"{before}\n{text}\n\n{after}", "utf-8")
