"""Both ends of work on an executor. Tasks and answers are bytes that only the compiled module reads."""

import functools
import pickle
import uuid
from collections.abc import Callable
from concurrent.futures import Executor, Future
from types import TracebackType
from typing import TYPE_CHECKING

from infoset import _native
from infoset._errors import Error, WorkerError
from infoset._listener import Listener
from infoset._requests import Problem

if TYPE_CHECKING:
    from typing_extensions import Self

    from infoset._model import Model


@functools.lru_cache(maxsize=4)
def _job(request: bytes) -> _native.Job:
    model, problem, _ = pickle.loads(request)
    return _native.Job(Listener(silent=True), model._compiled(), problem)


def carry_out(request: bytes, task: bytes) -> bytes:
    """A worker's answer. It uses one thread, since the executor decides how many tasks run at once."""
    return _job(request).carry_out(Listener(threads=1, silent=True), task)


def _nothing() -> bytes:
    return b""


class Dispatcher(Listener):
    """A listener that also hands tasks to an executor."""

    def __init__(
        self,
        executor: Executor,
        model: "Model",
        problem: Problem,
        progress: object,
        threads: object,
    ) -> None:
        super().__init__(progress=progress, threads=threads)
        self._executor = executor
        # No two calls share a request, since a data file may change between them.
        self._request = pickle.dumps((model, problem.absolute(), uuid.uuid4()))
        self._waiting: set[Future[bytes]] = set()
        self._failure: BaseException | None = None

    def __enter__(self) -> "Self":
        # A pool that forks does so now, before the work has started any thread.
        self._send(_nothing)
        return self

    def __exit__(
        self,
        kind: type[BaseException] | None,
        error: BaseException | None,
        traceback: TracebackType | None,
    ) -> None:
        super().__exit__(kind, error, traceback)
        failure = self._failure
        for future in self._waiting.copy():
            future.cancel()
        if failure is not None and isinstance(error, Error):
            raise _explained(failure) from failure

    def submit(self, task: bytes, reply: _native.Reply) -> None:
        """Send a task, and the answer back when it comes."""

        def answer(future: "Future[bytes]") -> None:
            self._waiting.discard(future)
            try:
                reply.send(future.result())
            except BaseException as cause:  # noqa: BLE001 - it is raised on the caller's thread
                self._failure = self._failure or cause
                reply.send(None)

        self._send(carry_out, self._request, task).add_done_callback(answer)

    def _send(self, work: Callable[..., bytes], *arguments: bytes) -> "Future[bytes]":
        try:
            future = self._executor.submit(work, *arguments)
        except Exception as cause:
            raise _explained(cause) from cause
        self._waiting.add(future)
        return future


def _explained(cause: BaseException) -> WorkerError:
    return WorkerError(
        f"the executor did not carry out a task: {type(cause).__name__}: {cause}"
    )
