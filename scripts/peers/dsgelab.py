"""dsgelab's likelihood of a model file."""

import contextlib
import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from compare_dynare import Case, expand

from peers import dynare
from peers.libraries import contender, library
from peers.timing import Contender


def without_loops(text: str) -> str:
    """dsgelab does not read `@#for`, so Dynare's macro processor expands it first."""
    if "@#for" not in text:
        return text
    dynare.require()
    with tempfile.TemporaryDirectory() as name:
        source = Path(name, "source/model.mod")
        source.parent.mkdir()
        source.write_text(text, encoding="utf-8")
        return expand(Case(source, source.name), Path(name, "expanded"))


@contextlib.contextmanager
def likelihood(inputs: dict[str, Any]) -> Iterator[list[Contender]]:
    model = library("dsgelab").from_mod(without_loops(inputs["text"]))
    series = np.array(inputs["data"], dtype=float).T
    problem = model.estimation_problem(
        dict(zip(inputs["observables"], series, strict=True))
    )
    order = [inputs["names"].index(name) for name in problem.names]
    points = np.array(inputs["points"])[:, order]
    calls = [partial(problem.log_likelihood, point) for point in points]
    yield [contender("dsgelab", calls)]
