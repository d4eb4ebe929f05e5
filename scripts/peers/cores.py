"""How much of the machine each table may use. This module must not load numpy."""

import contextlib
import os
import sys
from collections.abc import Iterator

ONE_THREAD = [
    "OPENBLAS_NUM_THREADS",
    "OMP_NUM_THREADS",
    "MKL_NUM_THREADS",
    "VECLIB_MAXIMUM_THREADS",
    "RAYON_NUM_THREADS",
]


def use_one_thread() -> None:
    """For this process's BLAS, if it is not yet loaded, and for programs started later."""
    os.environ.update(dict.fromkeys(ONE_THREAD, "1"))


def all_threads() -> dict[str, str]:
    """An environment in which a program picks its own number of threads."""
    return {name: value for name, value in os.environ.items() if name not in ONE_THREAD}


@contextlib.contextmanager
def one_core() -> Iterator[None]:
    """The cores of a shared machine differ in speed from moment to moment."""
    if sys.platform != "linux":
        yield
        return
    cores = os.sched_getaffinity(0)
    os.sched_setaffinity(0, {max(cores)})
    try:
        yield
    finally:
        os.sched_setaffinity(0, cores)
