"""What a row of the table reports."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Result:
    ours: str
    theirs: str
    against: str
    ratio: str
    met: bool
    gap: float | None


def duration(seconds: float) -> str:
    unit, scale = next(
        ((u, s) for u, s in [("s", 1.0), ("ms", 1e-3)] if seconds >= 0.9995 * s),
        ("µs", 1e-6),
    )
    return f"{figures(seconds / scale)} {unit}"


def figures(number: float) -> str:
    """Three significant figures, or all those before the point."""
    return f"{number:.{(number < 9.995) + (number < 99.95)}f}"
