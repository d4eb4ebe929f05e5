"""The book's checks find the faults that they are for."""

import tempfile
import unittest
from pathlib import Path

from book.citations import missing_entries
from book.links import broken_links
from book.markdown import rewrite
from book.pages import Pages


class BookTest(unittest.TestCase):
    def folder(self, files: dict[str, str]) -> Path:
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        for name, text in files.items():
            path = Path(folder.name, name)
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(text, "utf-8")
        return Path(folder.name)

    def test_code_and_prices_are_left_alone(self) -> None:
        text = "`$x$ [a](b)` for $5 or $6, \\$y\\$\n```sh\n$a$ [a](b)\n```\n"
        self.assertEqual(rewrite(text, str.upper), text)

    def test_equations_and_links_are_rewritten(self) -> None:
        page = rewrite("$x_t$ [`a`](b)\n\n```math\n\\xi\n```\n\n$$y$$\n", str.upper)
        self.assertIn("<msub><mi>x</mi><mi>t</mi></msub>", page)
        self.assertIn("[`a`](B)", page)
        self.assertEqual(page.count('display="block"'), 2)

    def test_an_unknown_command_is_refused(self) -> None:
        with self.assertRaisesRegex(ValueError, "alpah"):
            rewrite(r"$\alpah$", str)

    def test_linked_files_get_pages_and_missing_ones_are_named(self) -> None:
        root = self.folder(
            {
                "book/SUMMARY.md": "[a](../README.md)\n- [b](../docs/b.md)\n",
                "README.md": "[gone](gone.md)",
                "docs/b.md": "[a](../README.md#top) [m](../m.mod)",
                "docs/forgotten.md": "",
                "m.mod": "```\nvar y;",
            }
        )
        pages = Pages(root, root / "out")
        pages.copy()
        self.assertEqual(
            (root / "out/docs/b.md").read_text(),
            "[a](../index.md#top) [m](../files/m.mod.md)",
        )
        listing = (root / "out/files/m.mod.md").read_text()
        self.assertIn("````text\n```\nvar y;\n````", listing)
        self.assertEqual(
            pages.faults,
            [
                "book/SUMMARY.md leaves out docs/forgotten.md",
                "README.md: gone.md is not in the repository",
            ],
        )

    def test_broken_links_anchors_and_images_are_found(self) -> None:
        good = '<a href="b.html#x"><a href="#top"><a href="https://example.org">'
        bad = '<a href="b.html#y"><img src="c.svg"><script src="//example.org/s.js">'
        root = self.folder(
            {"a.html": f'<h1 id="top">{good}{bad}', "b.html": '<h1 id="x">'}
        )
        self.assertEqual(
            list(broken_links(root)),
            [
                "a.html: b.html#y names no heading of that page",
                "a.html: c.svg is not in the book",
                "a.html: //example.org/s.js is loaded from the network",
            ],
        )

    def test_a_citation_needs_its_authors_and_its_year(self) -> None:
        root = self.folder(
            {
                "docs/references.md": "- Ax, B. C., de Wit, J.-P. and Cé, D. (2001). T.\n"
                "- Do, E. (1999). T.\n",
                "a.rs": "/// Here, Ax, de Wit and\n/// Cé's (2001) rule (Do, 1999, §2).\n"
                "/// Do (1998), (Cé, 2001), Ax and Do (1999).\nf(Nuts, 2000);\n",
            }
        )
        self.assertEqual(
            list(missing_entries(root, [Path("a.rs")])),
            [
                f"a.rs: {work} is not in docs/references.md"
                for work in ["Ax and Do (1999)", "Cé (2001)", "Do (1998)"]
            ],
        )
