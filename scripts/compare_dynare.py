"""Compare the `infoset` command with Dynare 5.3 on Octave, at first order.

    cargo build --bin infoset
    python scripts/compare_dynare.py

Takes Dynare's own examples, where they are installed, and those in examples/, under
full information; then small economies under Dynare's `partial_information`. Prints a
Markdown table, and fails on a mismatch, on a refusal, or if nothing was compared. A file
that infoset refuses for its MATLAB code gets Dynare's results with `--calibration`.
The method is in docs/dynare.md.
"""

import argparse
import json
import math
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
TOLERANCE = 1e-6
# Entries below this share of a table's largest are measured against that share.
FLOOR = 1e-6
PERIODS = 20
TIMEOUT_SECONDS = 600
# Under partial information Dynare adds noise of variance 1e-6 to each observable.
# Shocks this many times larger make that noise negligible.
SHOCK_SCALE = 100

# Further runs of a file, with a macro variable defined.
VARIANTS = {
    "Ramsey_Example.mod": ["Efficent_steady_state=1", "Optimal_policy=0"],
    "new_keynesian.mod": ["measurement_errors=true"],
    "potential_output.mod": ["commitment=true"],
}

# What agents see in each run under partial information.
OBSERVED = {
    "examples/growth.mod": ["r", "y", "k", "r c", "r y"],
    "examples/new_keynesian.mod": ["ygr infl int"],
    "scripts/partial_information/demand.mod": [
        "y",
        "s",
        "d",
        "late",
        "late s",
        "y s",
        "y p",
        "y d s",
    ],
    "scripts/partial_information/dividends.mod": ["d", "s", "d s", "d p", "x z"],
    "scripts/partial_information/taylor_rule.mod": [
        "y",
        "pi",
        "i",
        "y pi",
        "pi i",
        "g u",
        "y pi i",
    ],
}

# Dynare's defaults stop its iterations short of the accuracy that is compared.
ACCURACY = """
options_.solve_tolf = 1e-13;
options_.solve_tolx = 1e-15;
options_.discretionary_tol = 1e-14;
options_.filtered_theoretical_moments_grid = 8192;
"""

# Writes a line `table row column value` for each of Dynare's results.
RECORDER = r"""
function record_results(path, M_, oo_, options_)
  out = fopen(path, 'w');
  put = @(table, row, column, value) ...
    fprintf(out, '%s %s %s %.17g\n', table, row, column, value);
  dr = oo_.dr;
  states = dr.order_var(M_.nstatic + (1:M_.nspred));
  for i = 1:M_.orig_endo_nbr
    name = M_.endo_names{i};
    row = dr.inv_order_var(i);
    put('steady', name, '-', dr.ys(i));
    for j = 1:numel(states)
      state = state_name(M_, states(j));
      if ~isempty(state)
        put('rule', name, state, dr.ghx(row, j));
      end
    end
    for j = 1:M_.exo_nbr
      shock = M_.exo_names{j};
      put('rule', name, shock, dr.ghu(row, j));
      if isfield(oo_, 'irfs') && isfield(oo_.irfs, [name '_' shock])
        response = oo_.irfs.([name '_' shock]);
        for t = 1:numel(response)
          put('irf', name, sprintf('%s:%d', shock, t - 1), response(t));
        end
      end
    end
    if any(M_.Sigma_e(:))
      put('variance', name, '-', oo_.var(i, i));
    end
  end
  fclose(out);
end

% Empty for a multiplier or an expectation, which each program defines in its own way.
function name = state_name(M_, index)
  name = '';
  if index <= M_.orig_endo_nbr
    name = [M_.endo_names{index} '(-1)'];
    return
  end
  aux = M_.aux_vars([M_.aux_vars.endo_index] == index);
  if aux.type == 1 && aux.orig_index <= M_.orig_endo_nbr
    name = sprintf('%s(%d)', M_.endo_names{aux.orig_index}, aux.orig_lead_lag - 1);
  elseif aux.type == 3
    name = sprintf('%s(%d)', M_.exo_names{aux.orig_index}, aux.orig_lead_lag - 1);
  end
end
"""

# The same under partial information, which leaves its variances in a file. Results
# are divided by `scale`, the factor by which the shocks were enlarged.
PARTIAL_RECORDER = r"""
function record_results(path, M_, oo_, scale)
  out = fopen(path, 'w');
  moments = load([M_.fname '_PCL_moments']);
  for i = 1:M_.orig_endo_nbr
    name = M_.endo_names{i};
    fprintf(out, 'variance %s - %.17g\n', name, moments.COV_YR0(i, i) / scale^2);
    for j = 1:M_.exo_nbr
      shock = M_.exo_names{j};
      response = oo_.irfs.([name '_' shock]) / scale;
      for t = 1:numel(response)
        fprintf(out, 'irf %s %s:%d %.17g\n', name, shock, t - 1, response(t));
      end
    end
  end
  fclose(out);
end
"""

VAROBS = re.compile(r"^\s*varobs\b[^;]*;", re.MULTILINE)
COMMENT = re.compile(r"('[^'\n]*'|\$[^$\n]*\$)|/\*.*?\*/|//[^\n]*|%[^\n]*", re.DOTALL)
FIRST_USE = re.compile(
    r"^\s*(stoch_simul|discretionary_policy|estimation|perfect_foresight_setup"
    r"|occbin_setup)\b([^;]*);",
    re.MULTILINE,
)
KEPT_OPTION = re.compile(
    r"\bloglinear\b|\b(?:hp_filter|planner_discount)\s*=[^,)]+|\binstruments\s*=[^)]+\)"
)
NONLINEAR_ONLY = re.compile(
    r"^\s*(?:occbin_constraints|shocks\s*\(surprise\))\s*;.*?\bend\s*;",
    re.MULTILINE | re.DOTALL,
)

Table = dict[tuple[str, str], float]
Results = dict[str, Table]


class RunError(Exception):
    """A program gave no results."""


@dataclass(frozen=True)
class Case:
    path: Path
    label: str
    defines: tuple[str, ...] = ()
    observed: tuple[str, ...] = ()
    flags: tuple[str, ...] = ()


@dataclass(frozen=True)
class Outcome:
    text: str
    gap: float | None = None
    failed: bool = False


def run(
    command: Sequence[str | Path], folder: Path, timeout: float | None = TIMEOUT_SECONDS
) -> str:
    try:
        done = subprocess.run(
            command,
            cwd=folder,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            encoding="utf-8",
            errors="replace",
            timeout=timeout,
            check=False,
        )
    except (OSError, subprocess.TimeoutExpired) as error:
        raise RunError(str(error)) from error
    if done.returncode != 0:
        lines = (done.stderr + done.stdout).splitlines()
        errors = [line for line in lines if line.lower().startswith("error")]
        remedies = [line for line in lines if "--calibration" in line]
        cause = " ".join([(errors or lines or ["no message"])[0], *remedies])
        raise RunError(f"{Path(command[0]).name}: {cause}")
    return done.stdout


def installed_examples() -> Path | None:
    if shutil.which("dpkg") is None:
        return None
    listing = subprocess.run(
        ["dpkg", "-L", "dynare", "dynare-doc"],
        capture_output=True,
        text=True,
        check=False,
    )
    paths = map(Path, listing.stdout.splitlines())
    return next((p.parent for p in paths if p.name == "bkk.mod" and p.exists()), None)


def cases(folder: Path, prefix: str) -> Iterator[Case]:
    for path in sorted(folder.rglob("*.mod")):
        label = prefix + path.relative_to(folder).as_posix()
        yield Case(path, label)
        for define in VARIANTS.get(path.name, []):
            yield Case(path, f"{label} -D {define}", (define,))


def partial_cases() -> Iterator[Case]:
    for name, sets in OBSERVED.items():
        for observed in (tuple(names.split()) for names in sets):
            label = f"{name} --agents-observe {','.join(observed)}"
            yield Case(ROOT / name, label, observed=observed)


def expand(case: Case, folder: Path) -> str:
    """The file after Dynare's macro processor, without comments."""
    shutil.copytree(case.path.parent, folder, dirs_exist_ok=True)
    steady_state = folder / f"{case.path.stem}_steadystate.m"
    if steady_state.exists():
        shutil.copy(steady_state, folder / "compared_steadystate.m")
    defines = [f"-D{define}" for define in case.defines]
    options = ["onlymacro", "savemacro=expanded.txt", *defines]
    run(["dynare-preprocessor", case.path.name, *options], folder)
    text = (folder / "expanded.txt").read_text(encoding="latin-1")
    return COMMENT.sub(lambda match: match[1] or " ", text)


def first_order(text: str) -> tuple[str, str | None]:
    """The file with a first-order solution for its first use, and its HP parameter."""
    use = FIRST_USE.search(text)
    if use is None:
        raise RunError("it has no command that solves the model")
    command = use[1] if use[1] == "discretionary_policy" else "stoch_simul"
    kept = KEPT_OPTION.findall(use[2])
    options = ", ".join([f"order=1, irf={PERIODS}, nograph, noprint", *kept])
    smoothing = [o.split("=")[1].strip() for o in kept if o.startswith("hp_filter")]
    model = ACCURACY + NONLINEAR_ONLY.sub("", text[: use.start()])
    record = "record_results('{}.txt', M_, oo_, options_);\n"
    solve = f"\n{command}({options});\n"
    if not smoothing:
        return model + solve + record.format("plain"), None
    unfiltered = re.sub(r"hp_filter\s*=[^,)]+", "hp_filter=0", solve)
    steps = [unfiltered, record.format("plain"), solve, record.format("filtered")]
    return model + "".join(steps), smoothing[0]


def partial_information(text: str, observed: Sequence[str]) -> str:
    """The file solved for what agents see: as it is, and then with larger shocks."""
    use = FIRST_USE.search(text)
    if use is None:
        raise RunError("it has no command that solves the model")
    # With `noprint`, Dynare does not look up the observables, and fails.
    solve = f"stoch_simul(partial_information, order=1, irf={PERIODS}, nograph);"
    steps = [
        ACCURACY + VAROBS.sub("", text[: use.start()]),
        f"varobs {' '.join(observed)};",
        solve,
        "record_results('noisy.txt', M_, oo_, 1);",
        f"M_.Sigma_e = {SHOCK_SCALE}^2 * M_.Sigma_e;",
        solve,
        f"record_results('plain.txt', M_, oo_, {SHOCK_SCALE});",
    ]
    return "\n".join([*steps, ""])


def read_record(path: Path) -> Results:
    results: Results = {}
    for line in path.read_text().splitlines():
        table, row, column, value = line.split()
        results.setdefault(table, {})[row, column] = float(value)
    return results


def dynare(text: str, folder: Path, recorder: str = RECORDER) -> Results:
    (folder / "compared.mod").write_text(text, encoding="latin-1")
    (folder / "record_results.m").write_text(recorder)
    run(["octave-cli", "--quiet", "--eval", "dynare compared.mod nolog"], folder)
    if not (folder / "plain.txt").exists():
        raise RunError("Dynare recorded nothing")
    results = read_record(folder / "plain.txt")
    if (folder / "filtered.txt").exists():
        results["filtered"] = read_record(folder / "filtered.txt")["variance"]
    return results


def column(values: dict[str, float | None]) -> Table:
    return {(name, "-"): math.nan if v is None else v for name, v in values.items()}


def tables(report: dict[str, Any]) -> Results:
    """infoset's JSON, keyed as Dynare's record is."""
    return {
        "steady": column(report.get("steady_state", {})),
        "variance": column(report.get("variance", {})),
        "rule": {
            (name, state): value
            for name, row in report.get("decision_rule", {}).items()
            for state, value in row.items()
        },
        "irf": {
            (name, f"{shock}:{period}"): value
            for shock, responses in report.get("irf", {}).items()
            for name, response in responses.items()
            for period, value in enumerate(response)
        },
    }


def infoset(binary: Path, case: Case, folder: Path, *arguments: str) -> Results:
    defines = [f"-D{define}" for define in case.defines]
    observe = ["--agents-observe", ",".join(case.observed)]
    knowledge = observe if case.observed else ["--full-information"]
    options = ["--json", *knowledge, *defines, *case.flags]
    return tables(json.loads(run([binary, *arguments, case.path, *options], folder)))


def largest_gap(ours: Table, theirs: Table, least_scale: float) -> tuple[float, str]:
    """The largest relative gap over Dynare's entries, and where it is."""
    sizes = [abs(value) for value in theirs.values() if math.isfinite(value)]
    floor = FLOOR * max([least_scale, *sizes])

    def gap(key: tuple[str, str]) -> float:
        if key not in ours:
            return math.inf
        a, b = ours[key], theirs[key]
        if not (math.isfinite(a) and math.isfinite(b)):
            # Both must say that a variable with a unit root has no variance.
            return math.inf if math.isfinite(a) or math.isfinite(b) else 0.0
        return abs(a - b) / max(abs(b), floor)

    worst = max(theirs, key=gap)
    return gap(worst), f"{' '.join(worst)}: {ours.get(worst)} against {theirs[worst]}"


def judge(ours: Results, theirs: Results) -> Outcome:
    titles = {
        "steady": "steady state",
        "rule": "rules",
        "irf": "responses",
        "variance": "variances",
        "filtered": "HP variances",
    }
    gaps = {
        title: largest_gap(
            ours[name], theirs[name], 1.0 if name == "steady" else sys.float_info.min
        )
        for name, title in titles.items()
        if name in theirs
    }
    title = max(gaps, key=lambda title: gaps[title])
    gap, place = gaps[title]
    if gap > TOLERANCE:
        return Outcome(f"MISMATCH in {title}, {place}", gap, failed=True)
    return Outcome(", ".join(gaps), gap)


def overall_gap(ours: Results, theirs: Results) -> float:
    """The largest gap relative to the largest entry of its table; infinite for NaN."""
    gaps = []
    for name, table in theirs.items():
        scale = max(map(abs, table.values()))
        for key, value in table.items():
            gaps.append(abs(ours[name].get(key, math.nan) - value) / scale)
    return max(gaps) if all(map(math.isfinite, gaps)) else math.inf


def compare_partial(binary: Path, case: Case) -> Outcome:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name) / "model"
        try:
            text = partial_information(expand(case, folder), case.observed)
            theirs = dynare(text, folder, PARTIAL_RECORDER)
            responses = infoset(binary, case, folder, "irf", "--periods", str(PERIODS))
            moments = infoset(binary, case, folder, "moments")
        except RunError as error:
            return Outcome(f"FAILED: {error}", failed=True)
        ours = {"irf": responses["irf"], "variance": moments["variance"]}
        noisy_gap = overall_gap(ours, read_record(folder / "noisy.txt"))
    gap = overall_gap(ours, theirs)
    if gap > TOLERANCE:
        return Outcome("MISMATCH in responses or variances", gap, failed=True)
    return Outcome(f"responses, variances ({noisy_gap:.0e} with Dynare's noise)", gap)


def compare(binary: Path, case: Case) -> Outcome:
    if case.observed:
        return compare_partial(binary, case)
    if case.path.parent.name == "dynare++":
        return Outcome("Not compared: written for Dynare++, another program")
    if b"infoset: idiosyncratic" in case.path.read_bytes():
        return Outcome("Not compared: Dynare has no idiosyncratic shocks")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name) / "model"
        try:
            text, smoothing = first_order(expand(case, folder))
            if (folder / "compared_steadystate.m").exists() and "ramsey" not in text:
                # This tolerance also judges the file's own search, which is less exact.
                text = text.replace("solve_tolf = 1e-13", "solve_tolf = 1e-9")
            theirs = dynare(text, folder)
            try:
                ours = infoset(binary, case, folder, "solve")
            except RunError as error:
                if "--calibration" not in str(error):
                    raise
                results = "compared/Output/compared_results.mat"
                case = replace(case, flags=("--calibration", results))
                ours = infoset(binary, case, folder, "solve")
            # infoset lists no lag that drops out of the linearised equations.
            ours["rule"] = dict.fromkeys(theirs["rule"], 0.0) | ours["rule"]
            for table, arguments in [
                ("irf", ["irf", "--periods", str(PERIODS)]),
                ("variance", ["moments"]),
            ]:
                if table in theirs:
                    ours[table] = infoset(binary, case, folder, *arguments)[table]
            if smoothing is not None:
                arguments = ["moments", "--hp-filter", smoothing]
                ours["filtered"] = infoset(binary, case, folder, *arguments)["variance"]
        except RunError as error:
            return Outcome(f"FAILED: {error}", failed=True)
    outcome = judge(ours, theirs)
    aid = "; with `--calibration`" if case.flags else ""
    return replace(outcome, text=outcome.text + aid)


def main() -> int:
    parser = argparse.ArgumentParser(description="Compare infoset with Dynare.")
    parser.add_argument("--infoset", type=Path, default=ROOT / "target/debug/infoset")
    parser.add_argument("--examples", type=Path, help="the folder of Dynare's examples")
    parser.add_argument("--only", default="", help="only files with this in their name")
    parser.add_argument("--jobs", type=int, default=2, help="files to run at once")
    arguments = parser.parse_args()
    binary = arguments.infoset.resolve()
    for program in [binary, "octave-cli", "dynare-preprocessor"]:
        if shutil.which(program) is None:
            parser.error(f"cannot find {program}")
    folder = arguments.examples or installed_examples()
    if folder is None or not any(folder.glob("*.mod")):
        parser.error("cannot find Dynare's examples; give their folder with --examples")
    found = [*cases(folder.resolve(), ""), *cases(ROOT / "examples", "examples/")]
    found.extend(partial_cases())
    chosen = [case for case in found if arguments.only in case.label]

    print("| File | Compared | Largest relative gap |\n|---|---|---|")
    compared = failed = 0
    with ThreadPoolExecutor(max(1, arguments.jobs)) as pool:
        outcomes = pool.map(lambda case: compare(binary, case), chosen)
        for case, outcome in zip(chosen, outcomes, strict=True):
            gap = "" if outcome.gap is None else f"{outcome.gap:.0e}"
            print(f"| `{case.label}` | {outcome.text} | {gap} |", flush=True)
            compared += outcome.gap is not None
            failed += outcome.failed
    print(f"{compared} of {len(chosen)} compared, {failed} failed", file=sys.stderr)
    return 1 if failed or not compared else 0


if __name__ == "__main__":
    sys.exit(main())
