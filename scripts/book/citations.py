"""Checking that each work that is cited by author and year is in the bibliography."""

import re
from collections.abc import Iterator
from pathlib import Path

from book.markdown import without_blocks

BIBLIOGRAPHY = "docs/references.md"
NAME = r"(?:de )?[A-ZÀ-Þ][^\W\d_]*(?:['-][A-ZÀ-Þ][^\W\d_]+)*"
YEAR = r"(?:19|20)\d\d"
# "A, B and C (2007)", "A's (2007)" or "(A, 2007)". The list may start with other words.
CITATION = re.compile(
    rf"\b(?P<names>(?:(?:{NAME}, )*{NAME} and )?{NAME})(?:'s?)?"
    rf"(?: \(|, )(?P<year>{YEAR})(?=[),;])"
)
ENTRY = re.compile(rf"^- (?P<authors>.+?) \((?P<year>{YEAR})\)\. ", re.MULTILINE)
SURNAME = re.compile(rf"({NAME})(?: {NAME})?, (?:[A-Z]\.[ -]?)+")
COMMENTS = {".rs": r"//[/!]", ".mod": "//"}


def entries(bibliography: str) -> set[tuple[str, ...]]:
    return {
        (*SURNAME.findall(entry["authors"]), entry["year"])
        for entry in ENTRY.finditer(bibliography)
    }


def prose(path: Path) -> str:
    """A page without its blocks of code, or the documentation in a source file."""
    text = path.read_text("utf-8")
    if path.suffix in COMMENTS:
        comment = rf"^ *{COMMENTS[path.suffix]} ?(.*)"
        text = "\n".join(re.findall(comment, text, re.MULTILINE))
    return " ".join(without_blocks(text).split())


def unlisted(text: str, listed: set[tuple[str, ...]]) -> Iterator[str]:
    for citation in CITATION.finditer(text):
        names = re.split(", | and ", citation["names"])
        # In "Second, A and B (2003)" the first name is none.
        starts = range(max(len(names) - 1, 1))
        if not any((*names[i:], citation["year"]) in listed for i in starts):
            yield f"{citation['names']} ({citation['year']})"


def missing_entries(root: Path, files: list[Path]) -> Iterator[str]:
    listed = entries((root / BIBLIOGRAPHY).read_text("utf-8"))
    for file in files:
        if file.as_posix() != BIBLIOGRAPHY:
            for work in sorted(set(unlisted(prose(root / file), listed))):
                yield f"{file}: {work} is not in {BIBLIOGRAPHY}"
