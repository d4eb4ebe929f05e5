"""The published results that infoset recomputes."""

import json
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pandas as pd

from infoset import _arguments as check
from infoset import _display, _native
from infoset._arguments import PathLike
from infoset._errors import RequestError
from infoset._listener import Listener, warn
from infoset._pickles import FORMAT, require_format
from infoset._requests import Changes

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def _changes(id: object, parameters: object, seed: object, data: object) -> Changes:
    entries = check.entries("parameters", parameters)
    return Changes(
        check.text("id", id),
        [
            (name, repr(check.number(name, value)).removesuffix(".0"))
            for name, value in entries
        ],
        None if seed is None else check.seed(seed),
        check.optional_path("data", data),
    )


def reproductions() -> pd.DataFrame:
    """Every result, by its ID: its title, source and statement, and whether it takes data."""
    return pd.DataFrame(_native.catalogue()).set_index("id").drop(columns="parameters")


def reproduction_parameters(id: str) -> pd.DataFrame:
    """What `reproduce` can change in one result: each parameter's default, range and meaning."""
    _native.cite(
        _changes(id, None, None, None)
    )  # Refuses an unknown ID, and suggests another.
    (found,) = (one["parameters"] for one in _native.catalogue() if one["id"] == id)
    columns = ["parameter", "default", "allowed", "meaning"]
    return pd.DataFrame(found, columns=columns).set_index("parameter")


def cite(
    id: str,
    parameters: Mapping[str, float] | None = None,
    *,
    seed: int | None = None,
    data: PathLike | None = None,
) -> str:
    """BibTeX for one result, with the command that gives it, and for its source."""
    return _native.cite(_changes(id, parameters, seed, data))


def reproduce(
    id: str,
    parameters: Mapping[str, float] | None = None,
    *,
    seed: int | None = None,
    data: PathLike | None = None,
    progress: bool = True,
) -> "Reproduction":
    """Recompute one result, perhaps with other parameters, another seed or another data file.

    A claim that fails gives a warning.
    """
    with Listener(progress=progress) as listener:
        result = Reproduction(
            _native.Outcome(listener, _changes(id, parameters, seed, data))
        )
    if not result.holds:
        claims = result.claims
        warn(f"these claims of {id} fail: {', '.join(claims.index[~claims['holds']])}")
    return result


class Reproduction:
    """One result's claims, tables and figures. `reproduce` makes one. It can be pickled."""

    def __init__(self, outcome: _native.Outcome) -> None:
        self._outcome: _native.Outcome | None = outcome
        self._contents = outcome.contents()

    def __getstate__(self) -> dict[str, Any]:
        return {"format": FORMAT, "contents": self._contents}

    def __setstate__(self, state: dict[str, Any]) -> None:
        require_format(state["format"])
        self._outcome, self._contents = None, state["contents"]

    def __repr__(self) -> str:
        return str(self._contents["text"]).rstrip()

    def _repr_html_(self) -> str:
        title = f"{self.document['id']}: {self.document['source']}"
        shown = self.claims[["statement", "oracle", "expected", "computed", "holds"]]
        return _display.page([(title, shown), *self._contents["notes"]])

    @property
    def document(self) -> dict[str, Any]:
        """The contents of `claims.json`, with the version, the parameters and the seed."""
        return dict(json.loads(self._contents["claims"]))

    @property
    def claims(self) -> pd.DataFrame:
        """A row for each claim, by name: what was expected by another route, and what was computed."""
        claims = self.document["claims"]
        columns = [
            "name",
            "statement",
            "oracle",
            "expected",
            "computed",
            "tolerance",
            "holds",
        ]
        table = pd.DataFrame(claims, columns=[*columns, "relation", "erratum"])
        return table.astype({"holds": bool}).set_index("name")

    @property
    def holds(self) -> bool:
        """Whether every claim holds."""
        return bool(self.claims["holds"].all())

    @property
    def tables(self) -> dict[str, pd.DataFrame]:
        """Each table, by its file's name."""

        def frame(table: dict[str, Any]) -> pd.DataFrame:
            rows = [
                [float(c[0]) if isinstance(c, list) else c for c in row]
                for row in table["rows"]
            ]
            return pd.DataFrame(rows, columns=table["header"])

        return {table["name"]: frame(table) for table in self._contents["tables"]}

    @property
    def figures(self) -> list[str]:
        """The names that `plot` takes."""
        return list(self._contents["figures"])

    def plot(
        self, name: str | None = None, *, figsize: tuple[float, float] | None = None
    ) -> "Figure":
        """Draw every figure, or one of `figures`, with matplotlib."""
        from infoset import _figures

        names = (
            self.figures
            if name is None
            else [check.choice("name", name, *self.figures)]
        )
        return _figures.draw(
            (self._contents["figures"][one] for one in names),
            _figures.with_scripts,
            figsize,
        )

    def cite(self) -> str:
        """BibTeX for this very run, and for its source."""
        return str(self._contents["bibtex"])

    def save(self, folder: PathLike) -> Path:
        """Write `folder/ID/` as the command does, and return that folder."""
        if self._outcome is None:
            raise RequestError(
                "a result that was pickled cannot write its files: reproduce it again"
            )
        return self._outcome.write(check.path("folder", folder))
