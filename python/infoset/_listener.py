"""What the user hears of work in the compiled module: warnings, notes and a progress bar."""

import inspect
import logging
import time
import warnings
from collections.abc import Iterable
from types import TracebackType
from typing import TYPE_CHECKING, NoReturn

from infoset import _arguments as check
from infoset._errors import InfosetWarning

if TYPE_CHECKING:
    from tqdm import tqdm
    from typing_extensions import Self

_LOG = logging.getLogger("infoset")
# Work that ends within so many seconds shows no bar.
_DELAY = 0.5


def warn(text: str) -> None:
    """Give a warning at the user's own line."""
    frame, level = inspect.currentframe(), 1
    while frame and frame.f_globals.get("__name__", "").startswith("infoset."):
        frame, level = frame.f_back, level + 1
    warnings.warn(text, InfosetWarning, stacklevel=level)


class Listener:
    """Hears of one call. The compiled module calls its methods on the caller's own thread."""

    def __init__(
        self,
        known: Iterable[str] = (),
        *,
        progress: object = False,
        threads: object = None,
        silent: bool = False,
    ) -> None:
        """`known` has the warnings that the user was given before."""
        self.warnings = list(known)
        self.notes: list[str] = []
        self.threads = check.optional_count("threads", threads, 1, 1024)
        self._has_bar = check.truth("progress", progress)
        self._is_silent = silent
        self._begun = time.monotonic()
        self._bar: tqdm[NoReturn] | None = None

    def __enter__(self) -> "Self":
        return self

    def __exit__(
        self,
        kind: type[BaseException] | None,
        error: BaseException | None,
        traceback: TracebackType | None,
    ) -> None:
        self.end_stage()

    def note(self, text: str) -> None:
        """Log what is being done, or what was assumed."""
        self.notes.append(text)
        if not self._is_silent:
            _LOG.info("%s", text)

    def warn(self, text: str) -> None:
        """Pass on a warning, once."""
        if text not in self.warnings:
            self.warnings.append(text)
            if not self._is_silent:
                self.end_stage()
                warn(text)

    def tick(self) -> None:
        """Show that time passes, in work whose length is not known."""
        if self._bar is None:
            self._open(self.notes[-1] if self.notes else "working", None)
        else:
            self._bar.update(0)

    def advance(self, stage: str, share: float) -> None:
        """Show that this share of a stage is done."""
        if self._bar is None or self._bar.total is None or share < self._bar.n:
            self._open(stage, share)
        else:
            self._bar.update(share - self._bar.n)

    def end_stage(self) -> None:
        """Take the bar away."""
        if self._bar is not None:
            self._bar.close()
            self._bar = None

    def _open(self, label: str, share: float | None) -> None:
        if not self._has_bar or time.monotonic() - self._begun < _DELAY:
            return
        from tqdm import tqdm

        self.end_stage()
        layout = "{percentage:3.0f}%|{bar:30}| {remaining} left"
        self._bar = tqdm(
            desc=label[:60],
            total=None if share is None else 1.0,
            initial=share or 0.0,
            bar_format="{desc}: " + ("{elapsed}" if share is None else layout),
            leave=False,
            mininterval=0.25,
            miniters=0,
        )
