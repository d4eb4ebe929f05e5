"""Dynare's `dsge_likelihood` on Octave, in each setting that might be its quickest."""

import contextlib
import itertools
import shutil
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from peers.process import Ask, conversation
from peers.timing import Contender, MissingPeerError

MARK = "reply: "
OCTAVE = ["octave-cli", "--quiet", "--no-history"]
INSTALL = (
    "apt-get install --no-install-recommends dynare octave octave-dev "
    "octave-statistics octave-control octave-optim octave-io libopenblas0-pthread"
)

# Each has an empty name for the default.
FILTERS = {
    "": "options_.kalman_algo = 1; options_.fast_kalman_filter = false;",
    "fast filter": "options_.kalman_algo = 1; options_.fast_kalman_filter = true;",
    "univariate": "options_.kalman_algo = 2; options_.fast_kalman_filter = false;",
}
LYAPUNOV = {
    "": "options_.lyapunov_db = false;",
    "doubling": "options_.lyapunov_db = true;",
}
SOLVERS = {
    "": "options_.dr_cycle_reduction = false;",
    "cycle reduction": "options_.dr_cycle_reduction = true;",
}

ESTIMATION = """
estimation(datafile='observed.csv', mode_compute=0, mh_replic=0, cova_compute=0,
           plot_priors=0, nograph);
"""

# infoset's side evaluates no prior, so Dynare's is switched off.
PREPARE = """
options_.qz_criterium = 1 + 1e-6;
limits = prior_bounds(bayestopt_, options_.prior_trunc);
[~, order] = ismember(bayestopt_.name, strsplit(fileread('names.txt')));
points = load('points.txt')(:, order)';
bayestopt_.pshape(:) = 0;
priordens(points(:, 1), bayestopt_.pshape, bayestopt_.p6, bayestopt_.p7, ...
          bayestopt_.p3, bayestopt_.p4, 1);
turn = 0;
"""

CALL = (
    "value = -dsge_likelihood(points(:, turn), dataset_, dataset_info, options_, M_, "
    "estim_params_, bayestopt_, limits, oo_);"
)


def require() -> None:
    if not all(map(shutil.which, [OCTAVE[0], "dynare-preprocessor"])):
        raise MissingPeerError(f"Dynare is missing. On Debian or Ubuntu: {INSTALL}")


def reply(expression: str) -> str:
    return f'printf("\\n{MARK}%s\\n", jsonencode({expression})); fflush(stdout);'


def contender(ask: Ask, name: str, options: str) -> Contender:
    def answers() -> list[float]:
        loop = f"for turn = 1:columns(points); {CALL} texts{{turn}} = sprintf('%.17g', value); end;"
        return [float(text) for text in ask(f"{options} {loop} {reply('texts')}")]

    def seconds(calls: int) -> float:
        loop = (
            f"for call = 1:{calls}; turn = mod(turn, columns(points)) + 1; {CALL} end;"
        )
        return float(
            ask(f"{options} start = cputime; {loop} {reply('cputime - start')}")
        )

    return Contender(name, answers, seconds)


def write_inputs(folder: Path, inputs: dict[str, Any], compiled: bool) -> None:
    def lines(rows: list[list[Any]]) -> str:
        return "".join(",".join(map(str, row)) + "\n" for row in rows)

    text = inputs["text"] + ESTIMATION
    if compiled:
        text = text.replace("model(linear);", "model(linear, use_dll);")
    files = {
        "timed.mod": text,
        "prepare_timing.m": PREPARE,
        "observed.csv": lines([inputs["observables"], *inputs["data"]]),
        "names.txt": " ".join(n.removeprefix("stderr ") for n in inputs["names"]),
        "points.txt": lines(inputs["points"]),
    }
    for name, contents in files.items():
        (folder / name).write_text(contents, encoding="utf-8")


@contextlib.contextmanager
def likelihood(inputs: dict[str, Any]) -> Iterator[list[Contender]]:
    require()
    compiled = shutil.which("mkoctfile") is not None
    if not compiled:
        print("  Dynare runs without use_dll, which needs octave-dev", file=sys.stderr)
    with tempfile.TemporaryDirectory() as name:
        write_inputs(Path(name), inputs, compiled)
        with conversation(OCTAVE, Path(name), MARK) as ask:
            ask(f"dynare timed.mod nolog; prepare_timing; {reply('0')}")
            settings = []
            for choice in itertools.product(
                FILTERS.items(), LYAPUNOV.items(), SOLVERS.items()
            ):
                words, options = zip(*choice, strict=True)
                label = ["Dynare", "compiled" * compiled, *words]
                settings.append(
                    contender(ask, ", ".join(filter(None, label)), " ".join(options))
                )
            yield settings


def versions() -> str:
    require()
    with conversation(OCTAVE, mark=MARK) as ask:
        facts = "{evalc('dynare'), version(), version('-blas')}"
        usage, octave, blas = ask(reply(facts))
    dynare = usage.partition("version ")[2].partition(".\n")[0]
    if "reference" in blas:
        print(f"  Dynare is slow without a tuned BLAS: {INSTALL}", file=sys.stderr)
    library = " ".join(blas.partition("config: ")[2].split()[:2]) or blas
    return f"Dynare {dynare} on Octave {octave} with {library}"
