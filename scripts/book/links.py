"""Checking the links, anchors and images of the built book."""

from collections.abc import Iterator
from html.parser import HTMLParser
from pathlib import Path
from urllib.parse import unquote, urlsplit


class Page(HTMLParser):
    def __init__(self, path: Path) -> None:
        super().__init__()
        self.anchors: set[str] = set()
        self.links: list[tuple[str, str]] = []
        self.feed(path.read_text("utf-8"))

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        for name, value in attrs:
            if name == "id" and value:
                self.anchors.add(value)
            elif name in ("href", "src") and value:
                self.links.append((tag, value))


def broken_links(folder: Path) -> Iterator[str]:
    """Links to other sites are not followed, but nothing may be loaded from one."""
    folder = folder.resolve()
    pages = {path: Page(path) for path in sorted(folder.rglob("*.html"))}
    for path, page in pages.items():
        name = path.relative_to(folder).as_posix()
        # mdBook gives this one addresses from the root of a server.
        if name == "404.html":
            continue
        for tag, link in page.links:
            address = urlsplit(link)
            if address.scheme or address.netloc:
                if tag != "a":
                    yield f"{name}: {link} is loaded from the network"
                continue
            target = (path.parent / unquote(address.path or path.name)).resolve()
            anchor = unquote(address.fragment)
            if not (target.is_file() and target.is_relative_to(folder)):
                yield f"{name}: {link} is not in the book"
            elif anchor and target in pages and anchor not in pages[target].anchors:
                yield f"{name}: {link} names no heading of that page"
