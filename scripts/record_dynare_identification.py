"""Writes what Dynare's `identification` finds to the command's test records. Needs Dynare on Octave.

For each case that is the rank of Iskrev's moments and of Qu and Tkachenko's spectrum, the parameters
that the moments leave open, any standard errors, and the variance that a later command finds.
"""

import json
import subprocess
import tempfile
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
RECORDS = ROOT / "crates/cli/tests/command/records/identification"
COMMAND = (
    "identification(nograph, no_identification_strength, no_identification_minimal, "
    "ar=3, grid_nbr=200{});"
)
# Each case's file, the text from which it is cut off, and what takes its place.
CASES = {
    "costs": (RECORDS / "costs.mod", None, ""),
    "strength": (RECORDS / "strength.mod", None, ""),
    "new_keynesian": (
        ROOT / "examples/new_keynesian.mod",
        "stoch_simul(",
        COMMAND.format(""),
    ),
    "new_keynesian_calibration": (
        ROOT / "examples/new_keynesian.mod",
        "stoch_simul(",
        COMMAND.format(", parameter_set=calibration"),
    ),
    "smets_wouters_prior_mean": (
        ROOT / "examples/smets_wouters.mod",
        "stoch_simul(",
        COMMAND.format(""),
    ),
    "smets_wouters_calibration": (
        ROOT / "examples/smets_wouters.mod",
        "stoch_simul(",
        COMMAND.format(", parameter_set=calibration"),
    ),
    "smets_wouters_everything": (
        ROOT / "examples/smets_wouters.mod",
        "estimated_params;",
        COMMAND.format(""),
    ),
}
REPORT = """
verbatim;
load([M_.dname '/identification/' M_.fname '_identif.mat']);
found.shocks = M_.exo_names;
found.names = [M_.exo_names; M_.param_names];
if numel(ide_hess_point.params) < numel(found.names)
  found.names = bayestopt_.name;
end
found.moments = ide_moments_point.rank;
found.spectrum = ide_spectrum_point.rank;
found.open = double(max(ide_moments_point.indno, [], 1));
if isfield(ide_hess_point, 'AHess')
  found.errors = sqrt(diag(inv(ide_hess_point.AHess)));
  found.later_variance = oo_.var(1, 1);
end
printf('\\nrecorded %s\\n', jsonencode(found));
end;
"""


def record(name: str, text: str) -> dict[str, Any]:
    with tempfile.TemporaryDirectory() as folder:
        (Path(folder) / f"{name}.mod").write_text(text + REPORT)
        command = ["octave", "-q", "--eval", f"dynare {name} nolog"]
        octave = subprocess.run(
            command, cwd=folder, capture_output=True, text=True, check=False
        )
    lines = [
        line for line in octave.stdout.splitlines() if line.startswith("recorded ")
    ]
    if not lines:
        raise SystemExit(octave.stdout[-2000:] + octave.stderr[-2000:])
    found = json.loads(lines[0].removeprefix("recorded "))
    names = ["stderr " * (name in found["shocks"]) + name for name in found["names"]]
    result = {
        "parameters": len(names),
        "rank_of_moments": found["moments"],
        "rank_of_spectrum": found["spectrum"],
        "open": sorted(
            name for name, is_open in zip(names, found["open"], strict=True) if is_open
        ),
    }
    if "errors" in found:
        result["standard_errors"] = dict(zip(names, found["errors"], strict=True))
        result["later_variance"] = found["later_variance"]
    return result


def main() -> None:
    cases = {}
    for name, (path, cut, ending) in CASES.items():
        text = path.read_text()
        text = text if cut is None else text[: text.rindex("\n" + cut) + 1] + ending
        cases[name] = {
            "file": path.relative_to(ROOT).as_posix(),
            "cut": cut,
            "ending": ending,
        }
        cases[name] |= record(name, text)
    (RECORDS / "dynare.json").write_text(json.dumps(cases, indent=1) + "\n")


if __name__ == "__main__":
    main()
