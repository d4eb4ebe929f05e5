"""A model that was read, and how to read the same one again: elsewhere, or with other values."""

import contextlib
from dataclasses import replace
from pathlib import Path
from typing import Any

from infoset import _native
from infoset._errors import ModelError
from infoset._listener import Listener
from infoset._pickles import FORMAT, require_format
from infoset._requests import Source


def _contents(path: Path) -> bytes | None:
    with contextlib.suppress(OSError):
        return path.read_bytes() if path.is_file() else None
    return None


def _restored(
    version: int, source: Source, contents: bytes | None, digest: str
) -> "Loaded":
    """From the file if it is there and the same, or else from the copy of it in the pickle."""
    require_format(version)
    if contents is not None and _contents(source.path) != contents:
        source = replace(source, text=contents.decode("utf-8-sig", errors="replace"))
    try:
        loaded = Loaded(source, Listener(silent=True))
    except ModelError as cause:
        raise _changed(source.path) from cause
    if loaded.compiled.digest != digest:
        raise _changed(source.path)
    return loaded


def _changed(path: Path) -> ModelError:
    message = f"{path}, or a file that it uses, has changed or is gone since it was loaded; load it again"
    return ModelError(message, str(path))


class Loaded:
    """The compiled model, with a copy of its file."""

    def __init__(self, source: Source, listener: Listener) -> None:
        self.compiled = _native.Model(listener, source)
        self._source = source
        self._absolute = source.absolute()
        self._contents = _contents(source.path) if source.text is None else None
        self.warnings = listener.warnings
        self.name = source.path.name

    def __reduce__(self) -> tuple[Any, ...]:
        return _restored, (
            FORMAT,
            self._absolute,
            self._contents,
            self.compiled.digest,
        )

    def unchanged_source(self) -> Source:
        """What to read for the same model. It is an error if that now gives another."""
        has_moved = self._source.absolute() != self._absolute
        source = self._absolute if has_moved else self._source
        is_edited = source.text is None and _contents(source.path) != self._contents
        if (
            is_edited
            or _native.Model(Listener(silent=True), source).digest
            != self.compiled.digest
        ):
            raise _changed(source.path)
        return source
