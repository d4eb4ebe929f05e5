"""Prints Dynare's log-likelihoods of the files in crates/model/tests/files.

They are the expected values in crates/model/tests/models/likelihood.rs. Needs Dynare on Octave.
"""

import subprocess
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
VARIANTS = {
    "linear": ["plain", "presample", "window", "prefilter", "kept", "correlations"],
    "nonlinear": ["search", "closed", "loglinear", "logdata"],
}
# Dynare's defaults stop its filter's recursion and its steady-state search at about six digits.
EXACT = "options_.riccati_tol = 0;\noptions_.solve_tolf = 1e-13;\noptions_.solve_tolx = 1e-14;\n"
REPORT = """
options_.qz_criterium = 1 - 1e-6;
point = get_all_parameters(estim_params_, M_);
free = struct('lb', -inf(size(point)), 'ub', inf(size(point)));
value = -dsge_likelihood(point, dataset_, dataset_info, options_, M_, estim_params_, bayestopt_, free, oo_);
printf('recorded %s %.10f\\n', M_.fname, value);
"""


def record(models: dict[str, str]) -> None:
    """Runs each named file beside the US data, and prints what its REPORT says."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        rows = (ROOT / "data/us-small-nk.csv").read_text().splitlines()
        undated = [row.split(",", 1)[1] for row in rows]
        (folder / "data.csv").write_text("\n".join(undated) + "\n")
        for case, text in models.items():
            (folder / f"{case}.mod").write_text(text + REPORT)
        commands = [f"dynare {case} nolog;" for case in models]
        octave = subprocess.run(
            ["octave", "-q", "--eval", "\n".join(commands)],
            cwd=folder,
            capture_output=True,
            text=True,
            check=False,
        )
    for line in octave.stdout.splitlines():
        if line.startswith("recorded "):
            print(line.removeprefix("recorded "))
    if octave.returncode != 0:
        raise SystemExit(octave.stdout[-2000:] + octave.stderr[-2000:])


def main() -> None:
    models = {}
    for model, variants in VARIANTS.items():
        text = (ROOT / f"crates/model/tests/files/{model}.mod").read_text()
        exact = text.replace("\nestimation(", f"\n{EXACT}estimation(")
        for variant in variants:
            macros = f'@#define variant = "{variant}"\n@#define moved = true\n'
            models[f"{model}_{variant}"] = macros + exact
    record(models)


if __name__ == "__main__":
    main()
