"""Copying the pages, and all that they link to, to the folder that mdBook reads."""

import os
import re
import shutil
from pathlib import Path
from urllib.parse import unquote, urlsplit

from book.markdown import rewrite

# A browser shows or saves these. Any other file that is linked to gets a page.
COPIED = {".csv", ".ipynb", ".json", ".pdf", ".png", ".svg"}


class Pages:
    """The repository's layout is kept, so relative links mean what they do there."""

    def __init__(self, root: Path, out: Path) -> None:
        self.root, self.out = root.resolve(), out
        self.chapters: list[Path] = []
        self.files: set[Path] = set()
        self.faults: list[str] = []

    def copy(self) -> None:
        summary = self.root / "book/SUMMARY.md"
        contents = rewrite(summary.read_text("utf-8"), self.add_chapter)
        for page in sorted((self.root / "docs").glob("*.md")):
            if page.relative_to(self.root) not in self.chapters:
                self.faults.append(f"book/SUMMARY.md leaves out docs/{page.name}")
        for page in self.chapters:
            self.copy_chapter(page)
        contents += "\n# Files\n\n"
        for file in sorted(self.files):
            self.write(self.place(file), self.listing(file))
            contents += f"- [`{file.as_posix()}`]({self.place(file).as_posix()})\n"
        self.write(Path("SUMMARY.md"), contents)

    def add_chapter(self, link: str) -> str:
        page = (self.root / "book" / link).resolve().relative_to(self.root)
        self.chapters.append(page)
        return self.place(page).as_posix()

    def copy_chapter(self, page: Path) -> None:
        try:
            text = (self.root / page).read_text("utf-8")
            text = rewrite(text, lambda link: self.follow(page, link))
        except (OSError, ValueError) as error:
            self.faults.append(f"{page}: {error}")
        else:
            self.write(self.place(page), text)

    def follow(self, page: Path, link: str) -> str:
        """Brings the link's target into the book, and gives its address there."""
        address = urlsplit(link)
        if address.scheme or not address.path:
            return link
        source = (self.root / page.parent / unquote(address.path)).resolve()
        if not (source.exists() and source.is_relative_to(self.root)):
            self.faults.append(f"{page}: {link} is not in the repository")
            return link
        target = source.relative_to(self.root)
        if target.suffix in COPIED:
            (self.out / target).parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(source, self.out / target)
            return link
        if target not in self.chapters:
            self.files.add(target)
        path = Path(os.path.relpath(self.place(target), page.parent))
        return address._replace(path=path.as_posix()).geturl()

    def place(self, file: Path) -> Path:
        if file not in self.chapters:
            # Web servers often refuse a name that starts with a dot.
            parts = [part.lstrip(".") for part in file.parts]
            return Path("files", "/".join(parts) + ".md")
        return file.with_name("index.md") if file.name == "README.md" else file

    def listing(self, file: Path) -> str:
        source = self.root / file
        if source.is_dir():
            text = "\n".join(sorted(entry.name for entry in source.iterdir()))
        else:
            text = source.read_text("utf-8").rstrip()
        fence = max(["``", *re.findall("`+", text)], key=len) + "`"
        return f"# `{file.as_posix()}`\n\n{fence}text\n{text}\n{fence}\n"

    def write(self, place: Path, text: str) -> None:
        (self.out / place).parent.mkdir(parents=True, exist_ok=True)
        (self.out / place).write_text(text, "utf-8")
