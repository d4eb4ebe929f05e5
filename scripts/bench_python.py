"""Time a log posterior from Python against a loop in Rust over the same compiled code.

    just bench-python [--write]

The method is in docs/performance.md.
"""

import argparse
import platform
import sys
import time
from functools import partial

import infoset
from compare_dynare import ROOT
from peers import cores, page
from peers.result import duration, figures
from peers.table import processor

HEADER = (
    "| Work | From Python | From Rust | Added | Ratio | Target | Result |\n"
    "|---|--:|--:|--:|--:|---|---|"
)
MODELS = [
    ("news and noise", "news_and_noise.mod", "us-news-and-noise.csv"),
    ("small New Keynesian", "new_keynesian.mod", "us-small-nk.csv"),
    ("Smets–Wouters", "smets_wouters.mod", "us-smets-wouters.csv"),
]
MOST_ADDED = 5e-6
ROUNDS, CALLS = 1000, 5


def times(density: infoset.LogPosterior, with_gradient: bool) -> tuple[float, float]:
    """The quickest of many short rounds of each, taken in turn."""
    call = density.value_and_gradient if with_gradient else density
    point = density.start
    in_rust = partial(density._native.time, point.tolist(), CALLS, with_gradient)
    python = rust = float("inf")
    for _ in range(ROUNDS):
        begun = time.perf_counter()
        for _ in range(CALLS):
            call(point)
        python = min(python, time.perf_counter() - begun)
        rust = min(rust, in_rust())
    return python / CALLS, rust / CALLS


def main() -> int:
    parser = argparse.ArgumentParser(prog="just bench-python", description=__doc__)
    parser.add_argument(
        "--write", action="store_true", help="update docs/performance.md"
    )
    arguments = parser.parse_args()
    lines = [HEADER]
    for title, model, data in MODELS:
        density = infoset.load(ROOT / "examples" / model).log_posterior(
            ROOT / "data" / data
        )
        if cause := density.rejection(density.start):
            sys.exit(f"error: {title}: {cause}")
        for work, with_gradient in [
            ("Log posterior", False),
            ("With its gradient", True),
        ]:
            with cores.one_core():
                python, rust = times(density, with_gradient)
            cells = [
                f"{work}, {title}",
                duration(python),
                duration(rust),
                f"{1e6 * (python - rust):.1f} µs",
                f"{figures(python / rust)}×",
                "adds at most 5 µs",
                "met" if python - rust <= MOST_ADDED else "**missed**",
            ]
            lines.append(f"| {' | '.join(cells)} |")
    lines.append(
        f"\nHardware: {processor()}. Software: Python {platform.python_version()}."
    )
    print("\n".join(lines))
    if arguments.write:
        page.fill(page.PAGE, "table of Python calls", "\n".join(lines))
    return 0


if __name__ == "__main__":
    sys.exit(main())
