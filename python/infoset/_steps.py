"""The results of a model file's own commands."""

import html
from collections.abc import Callable
from dataclasses import dataclass

from infoset import _native
from infoset._findings import Identification, Moments, Reveal, Rules
from infoset._listener import Listener
from infoset._paths import Forecast, Responses, Simulation, Smoothed
from infoset._periods import Calendar
from infoset._posterior import Posterior
from infoset._report import Report
from infoset._result import Result

_CLASSES: dict[str, Callable[[Report], Result]] = {
    "solve": Rules,
    "moments": Moments,
    "irf": Responses,
    "simulate": Simulation,
    "reveal": Reveal,
    "smooth": Smoothed,
    "forecast": Forecast,
    "estimate": Posterior,
    "identify": Identification,
}


@dataclass(frozen=True, repr=False, eq=False)
class Step:
    """One of a file's own commands, and what it gave."""

    command: str
    """Its name in the file, such as "stoch_simul"."""
    line: int | None
    """Where the file has it."""
    results: dict[str, Result]
    """Under the names of infoset's commands, such as "moments" and "irf"."""

    def _heading(self) -> str:
        return (
            self.command if self.line is None else f"{self.command}, line {self.line}"
        )

    def __repr__(self) -> str:
        return f"<Step {self._heading()}: {', '.join(self.results)}>"

    def _repr_html_(self) -> str:
        pages = (result._repr_html_() or "" for result in self.results.values())
        return "\n".join([f"<h4>{html.escape(self._heading())}</h4>", *pages])


def ended(work: _native.Steps, listener: Listener, calendar: Calendar) -> list[Step]:
    """The steps that have ended, with each report as its own kind of result."""
    steps = []
    for command, line, parts in work.take():
        reports = (Report(part, listener, calendar) for part in parts)
        named = {report.keys["command"]: report for report in reports}
        results = {name: _CLASSES.get(name, Result)(one) for name, one in named.items()}
        steps.append(Step(command, line, results))
    return steps
