"""What all results have in common."""

from typing import TYPE_CHECKING, Any, Literal

import pandas as pd

from infoset import _arguments as check
from infoset import _display
from infoset._arguments import PathLike
from infoset._errors import RequestError
from infoset._report import Keys, Report

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class Result:
    """What a command of `infoset` gives: sentences, tables, figures and JSON.

    It prints as the command does, shows as tables in a notebook, and can be pickled.
    """

    _report: Report

    def __init__(self, report: Report) -> None:
        self._report = report

    def __repr__(self) -> str:
        return self._report.text().rstrip()

    def _repr_html_(self) -> str | None:
        return _display.page(self._report.shown(), self.warnings)

    @property
    def warnings(self) -> list[str]:
        """Each reason not to trust it. They were also given as an `InfosetWarning`."""
        return list(self._report.warnings)

    @property
    def notes(self) -> list[str]:
        """What was done and assumed, such as options taken from the model file."""
        return list(self._report.notes)

    @property
    def version(self) -> str:
        """The release of infoset that made it."""
        return str(self._report.keys["version"])

    @property
    def digest(self) -> dict[str, str]:
        """SHA-256 digests of the "model" and, if any were used, the "data"."""
        return dict(self._report.keys["digest"])

    @property
    def document(self) -> dict[str, Any]:
        """What the command's `--json` prints, as plain values."""
        return self._report.document()

    @property
    def tables(self) -> dict[str, pd.DataFrame]:
        """Each table that the command's `--out` writes, by its file's name."""
        return self._report.tables()

    @property
    def figures(self) -> list[str]:
        """The names that `plot` takes."""
        return [*self._report.figures, *self._own_figures()]

    def plot(
        self, name: str | None = None, *, figsize: tuple[float, float] | None = None
    ) -> "Figure":
        """Draw the main figure, or one of `figures`, with matplotlib."""
        from infoset import _figures

        own = self._own_figures()
        names = [*self._report.figures, *own]
        if not names:
            raise RequestError("this result has no figure")
        chosen = (
            self._main_figures(names)
            if name is None
            else [check.choice("name", name, *names)]
        )
        found = (own.get(one) or self._report.figure(one) for one in chosen)
        return _figures.draw((one for one in found if one), figsize=figsize)

    def save(
        self, folder: PathLike, tables: Literal["csv", "parquet", "arrow"] = "csv"
    ) -> None:
        """Write the JSON, the tables and the figures, as the command's `--out` does."""
        kind = check.choice("tables", tables, "csv", "parquet", "arrow")
        self._report.results().write(check.path("folder", folder), kind, self.warnings)

    def _main_figures(self, names: list[str]) -> list[str]:
        return names[:1]

    def _own_figures(self) -> dict[str, Keys]:
        """Figures that the command does not draw."""
        return {}
