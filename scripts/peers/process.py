"""Programs that stay running between requests, so that start-up is not timed."""

import contextlib
import json
import subprocess
import tempfile
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from compare_dynare import RunError

from peers.timing import Contender

Ask = Callable[[str], Any]


@contextlib.contextmanager
def conversation(
    command: Sequence[str | Path], folder: Path | None = None, mark: str = ""
) -> Iterator[Ask]:
    """Sends a line, and reads as JSON the next line that starts with `mark`."""
    with tempfile.TemporaryFile("w+", errors="replace") as log:
        process = subprocess.Popen(
            command,
            cwd=folder,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=log,
            encoding="utf-8",
            errors="replace",
        )

        def ask(request: str) -> Any:
            assert process.stdin is not None and process.stdout is not None
            with contextlib.suppress(BrokenPipeError):
                print(request, file=process.stdin, flush=True)
            for line in process.stdout:
                if line.startswith(mark):
                    return json.loads(line.removeprefix(mark))
            log.seek(0)
            errors = [line for line in log if line.lower().startswith("error")]
            cause = errors[0].strip() if errors else "it stopped without a reply"
            raise RunError(f"{Path(command[0]).name}: {cause}")

        try:
            yield ask
        finally:
            process.kill()
            process.communicate()


@dataclass(frozen=True)
class Infoset:
    """Our side, prepared for one piece of work. crates/bench lists the requests."""

    ask: Ask

    def contender(self) -> Contender:
        return Contender(
            "infoset",
            lambda: self.ask("answers"),
            lambda calls: float(self.ask(f"time {calls}")),
        )


@contextlib.contextmanager
def infoset(binary: Path, work: dict[str, Any]) -> Iterator[Infoset]:
    with conversation([binary, json.dumps(work)]) as ask:
        yield Infoset(ask)
