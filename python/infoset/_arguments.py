"""Checks of the arguments' types and ranges, which are those of the command's flags."""

import contextlib
import math
import numbers
import os
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from infoset._errors import RequestError

Array: TypeAlias = NDArray[np.float64]
PathLike: TypeAlias = str | os.PathLike[str]
Names: TypeAlias = str | Iterable[str]

MOST_PERIODS = 100_000
_MOST = 2**32 - 1


def wrong(name: str, wanted: str, value: object) -> RequestError:
    """The refusal of an argument."""
    shown = repr(value)
    if len(shown) > 60 or "\n" in shown:
        shown = f"a {type(value).__name__}"
    return RequestError(f"{name} must be {wanted}, not {shown}")


def count(name: str, value: object, least: int = 0, most: int = _MOST) -> int:
    """A whole number within limits."""
    is_whole = isinstance(value, numbers.Integral) or (
        isinstance(value, float) and value.is_integer()
    )
    if is_whole and not isinstance(value, bool):
        whole = int(value)  # type: ignore[call-overload]
        if least <= whole <= most:
            return int(whole)
    raise wrong(name, f"a whole number from {least} to {most}", value)


def optional_count(
    name: str, value: object, least: int = 0, most: int = _MOST
) -> int | None:
    """A whole number within limits, or None."""
    return None if value is None else count(name, value, least, most)


def seed(value: object) -> int:
    """A seed of 64 bits."""
    return count("seed", value, 0, 2**64 - 1)


def number(name: str, value: object) -> float:
    """A finite number."""
    try:
        if isinstance(value, numbers.Real) and math.isfinite(value):
            return float(value)
    except OverflowError:
        pass
    raise wrong(name, "a finite number", value)


def truth(name: str, value: object) -> bool:
    """True or False, which may be written 1 or 0."""
    if isinstance(value, numbers.Integral | np.bool_) and value in (0, 1):
        return bool(value)
    raise wrong(name, "True or False", value)


def text(name: str, value: object) -> str:
    """Text that can be written as UTF-8."""
    try:
        if isinstance(value, str):
            return value.encode().decode()
    except UnicodeError:
        pass
    raise wrong(name, "text", value)


def choice(name: str, value: object, *allowed: str) -> str:
    """One of some words."""
    if isinstance(value, str) and value in allowed:
        return value
    raise wrong(name, " or ".join(map(repr, allowed)), value)


def listed(name: str, values: object) -> list[Any]:
    """The items of a list, or one item alone. None is no item."""
    if values is None:
        return []
    if isinstance(values, str | bytes) or not isinstance(values, Iterable):
        return [values]
    if isinstance(values, set | frozenset):
        # The order of a set changes from one run to the next.
        return sorted(values, key=lambda value: text(name, value))
    return list(values)


def texts(name: str, values: object) -> list[str]:
    """One text or several."""
    return [text(f"each of {name}", value) for value in listed(name, values)]


def names(name: str, values: object) -> list[str]:
    """Names, which may also be separated by commas."""
    return [part.strip() for each in texts(name, values) for part in each.split(",")]


def entries(name: str, values: object) -> list[tuple[str, Any]]:
    """The entries of a dictionary or a Series whose keys are names."""
    if values is None:
        return []
    if not isinstance(values, Mapping) and not hasattr(values, "items"):
        raise wrong(name, "a dictionary", values)
    return [(text(f"each key of {name}", key), value) for key, value in values.items()]


def path(name: str, value: object) -> Path:
    """A path, in which ~ is the home folder."""
    with contextlib.suppress(UnicodeError):
        if isinstance(value, str | os.PathLike) and b"\0" not in os.fsencode(value):
            return Path(os.path.expanduser(os.fsdecode(value)))
    raise wrong(name, "a path", value)


def optional_path(name: str, value: object) -> Path | None:
    """A path, or None."""
    return None if value is None else path(name, value)


def array(name: str, value: ArrayLike, dimensions: int) -> Array:
    """A copy as doubles. A number or a vector is given the leading axes that it lacks."""
    try:
        if np.iscomplexobj(value) or value is None:
            raise TypeError
        if isinstance(value, pd.DataFrame | pd.Series):
            value = value.to_numpy(dtype=np.float64, na_value=np.nan)
        if isinstance(value, np.ma.MaskedArray):
            value = np.ma.filled(value.astype(np.float64), np.nan)
        found = np.array(value, dtype=np.float64, ndmin=dimensions)
    except (TypeError, ValueError, OverflowError):
        raise wrong(name, "an array of real numbers", value) from None
    if found.ndim > dimensions:
        raise RequestError(
            f"{name} must have {dimensions} dimension(s), not the shape {found.shape}"
        )
    return found


def column(name: str, value: ArrayLike, rows: int) -> Array:
    """A matrix with so many rows, of which a vector of that length is the one column."""
    found = array(name, value, 2)
    return found.T if np.ndim(value) == 1 and found.size == rows else found
