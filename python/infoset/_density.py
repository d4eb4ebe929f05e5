"""The log posterior as a plain function, for other samplers and optimisers."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from infoset import _arguments as check
from infoset import _display, _native
from infoset._arguments import Array
from infoset._errors import DataError, RequestError
from infoset._listener import Listener
from infoset._pickles import FORMAT, require_format
from infoset._requests import Problem

if TYPE_CHECKING:
    from infoset._model import Model

Point: TypeAlias = ArrayLike | Mapping[str, float]
_DOUBLE = np.dtype(np.float64)


def _restored(
    version: int, model: "Model", problem: Problem, digest: str
) -> "LogPosterior":
    require_format(version)
    density = LogPosterior(model, problem, Listener(silent=True))
    if density._digest != digest:
        raise DataError("the data file has changed since this log posterior was made")
    return density


class LogPosterior:
    """ln p(y | θ) + ln p(θ), in the parameters' own units. `Model.log_posterior` makes one.

    A point is an array in the order of `names`, or a Series or dictionary with those keys. Out of
    bounds, or where the model has no likelihood, the value is -inf. Calls release the GIL, and threads
    may share one object. It can be pickled, with a frame's data; files are read again.
    """

    def __init__(self, model: "Model", problem: Problem, listener: Listener) -> None:
        job = _native.Job(listener, model._compiled(), problem)
        self._origin = (model, problem.absolute())
        self._digest = job.data_digest()
        self._native = job.log_posterior(listener)
        self._parameters = self._native.parameters()
        self._shape = (len(self._parameters),)
        self._has_planner = self._native.has_planner()

    def __reduce__(self) -> tuple[Any, ...]:
        return _restored, (FORMAT, *self._origin, self._digest)

    def _shown(self) -> list[tuple[str, pd.DataFrame]]:
        rows = [(start, *bounds) for _, start, bounds in self._parameters]
        table = pd.DataFrame(
            rows, pd.Index(self.names, name="parameter"), ["start", "lower", "upper"]
        )
        return [("A log posterior", table)]

    def __repr__(self) -> str:
        return _display.as_text(self._shown())

    def _repr_html_(self) -> str:
        return _display.page(self._shown())

    @property
    def names(self) -> list[str]:
        """The estimated parameters, in order."""
        return [name for name, _, _ in self._parameters]

    @property
    def start(self) -> Array:
        """The file's starting values."""
        return np.array([start for _, start, _ in self._parameters])

    @property
    def bounds(self) -> list[tuple[float, float]]:
        """Each parameter's lower and upper bound, as SciPy's optimisers take them."""
        return [bounds for _, _, bounds in self._parameters]

    @property
    def has_exact_gradient(self) -> bool:
        """False with several agents, where it is a finite difference, and under a planner."""
        return self._native.has_exact_gradient()

    def _point(self, x: Any) -> Array:
        if type(x) is np.ndarray and x.dtype is _DOUBLE and x.shape == self._shape:
            return x
        names = self.names
        if isinstance(x, Mapping | pd.Series) and not isinstance(
            x.keys(), pd.RangeIndex
        ):
            if set(x.keys()) != set(names):
                given = ", ".join(map(str, x.keys()))
                raise RequestError(
                    f"the point has {given}, but the parameters are {', '.join(names)}"
                )
            x = [x[name] for name in names]
        values = check.array("the point", x, 1)
        if values.shape != self._shape:
            raise RequestError(
                f"the point has {len(values)} value(s), for {', '.join(names)}"
            )
        return values

    def __call__(self, x: Point) -> float:
        """The log posterior at a point."""
        return self._native.at(self._point(x))

    def value_and_gradient(self, x: Point) -> tuple[float, Array]:
        """Both, for the cost of the gradient. Where the value is -inf, the gradient is zero."""
        if self._has_planner:
            raise RequestError("a planner's problem has no gradient")
        return self._native.gradient(self._point(x))

    def gradient(self, x: Point) -> Array:
        """The derivatives at a point. They are zero where the value is -inf."""
        return self.value_and_gradient(x)[1]

    def rejection(self, x: Point) -> str | None:
        """Why the value at a point is -inf, or None if it is not."""
        return self._native.rejection(self._point(x).tolist())
