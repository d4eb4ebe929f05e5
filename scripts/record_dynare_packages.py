"""Records Dynare's results for the files in crates/cli/tests/command/records/packages.

    cargo build --bin infoset
    python scripts/record_dynare_packages.py [CASE]...

Writes dynare.json there, and the MAT-files that the tests read. Needs Dynare on Octave.
"""

import json
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
RECORDS = ROOT / "crates/cli/tests/command/records/packages"
SERIES = ROOT / "data/us-smets-wouters.csv"
CASES = {
    "plain": 'trends -Dvariant="plain"',
    "prefilter": 'trends -Dvariant="prefilter"',
    "wide": 'trends -Dvariant="wide"',
    "reassigned": "reassigned",
    "planner": "planner",
    "hours": "hours",
    "smets_wouters": "smets_wouters",
}

# Writes what a run leaves behind. Of a decomposition it keeps the first periods and the last.
RECORDER = r"""
out = struct('steady_state', oo_.dr.ys(1:M_.orig_endo_nbr));
if isfield(oo_, 'irfs'), out.irfs = oo_.irfs; end
if isfield(oo_, 'forecast'), out.forecast = oo_.forecast.Mean; end
if exist('smoothed', 'var'), out.smoothed = smoothed; out.shocks = innovations; end
if exist('height', 'var'), out.log_posterior = height; end
if isfield(oo_, 'MarginalDensity'), out.laplace = oo_.MarginalDensity.LaplaceApproximation; end
if isfield(oo_, 'shock_decomposition')
  parts = oo_.shock_decomposition(strcmp(M_.endo_names, 'y'), 1:M_.exo_nbr + 1, [1 2 3 end]);
  out.decomposition = squeeze(parts);
end
file = fopen('recorded.json', 'w'); fputs(file, jsonencode(out)); fclose(file);
"""
CALIBRATION = """
rho = 0.75; size_e = 3; label = 'high'; table = [0.1 0.2; 0.3 0.4]; params = [0.25; 2];
other = struct('rho', 0.6, 'note', 'text'); missing = NaN;
save -v7 calibration.mat rho size_e label table params other missing
"""
AFTER_ESTIMATION = """
point = get_all_parameters(estim_params_, M_);
free = struct('lb', -inf(size(point)), 'ub', inf(size(point)));
settings = select_qz_criterium_value(options_);
height = -dsge_likelihood(point, dataset_, dataset_info, settings, M_, estim_params_, bayestopt_, free, oo_);
if M_.endo_nbr < 20, smoothed = oo_.SmoothedVariables; innovations = oo_.SmoothedShocks; end
"""


def octave(code: str, folder: Path) -> None:
    done = subprocess.run(
        ["octave-cli", "--quiet", "--eval", code],
        cwd=folder,
        capture_output=True,
        text=True,
        check=False,
    )
    if done.returncode != 0:
        raise SystemExit(done.stdout[-2000:] + done.stderr[-2000:])


def smets_wouters(folder: Path) -> str:
    """The example with the published file's commands. Dynare writes its mode file.

    Its search starts from infoset's mode, which saves minutes and decides no recorded number.
    """
    names = SERIES.read_text().splitlines()[0].split(",")[1:]
    columns = "".join(f"{name} = t(:, {i + 1}); " for i, name in enumerate(names))
    octave(
        f"t = dlmread('{SERIES}', ',', 1, 1); {columns} save -v7 us.mat {' '.join(names)}",
        folder,
    )
    shutil.copy(folder / "us.mat", RECORDS)
    model = (ROOT / "examples/smets_wouters.mod").read_text().split("stoch_simul(")[0]
    model += "options_.riccati_tol = 0;\n"
    mode = RECORDS / "smets_wouters_mode.mat"
    if not mode.exists():
        (folder / "search.mod").write_text(model)
        options = "--data us.mat --presample 4 --lik-init 2 --draws 0 --starts 1 --json"
        found = subprocess.check_output(
            [ROOT / "target/debug/infoset", "estimate", "search.mod", *options.split()],
            cwd=folder,
        )
        starts = json.loads(found)["parameters"].items()
        lines = "".join(f"{name}, {entry['mode']};\n" for name, entry in starts)
        (folder / "search.mod").write_text(
            f"{model}estimated_params_init;\n{lines}end;\n"
            "options_.riccati_tol = 1e-6;\n"
            "estimation(datafile=us, presample=4, lik_init=2, mode_compute=4, "
            "optim=('MaxIter', 1), mh_replic=0, nograph, plot_priors=0);\n"
        )
        octave("dynare search nolog nointeractive", folder)
        shutil.copy(folder / "search/Output/search_mode.mat", mode)
    shutil.copy(mode, folder)
    return model + (RECORDS / "smets_wouters.txt").read_text()


def main() -> None:
    target = RECORDS / "dynare.json"
    records = json.loads(target.read_text()) if target.exists() else {}
    if not sys.argv[1:] or not (RECORDS / "calibration.mat").exists():
        octave(CALIBRATION, RECORDS)
    for case in sys.argv[1:] or CASES:
        with tempfile.TemporaryDirectory() as name:
            folder, stem = Path(name), CASES[case].split()[0]
            shutil.copytree(RECORDS, folder, dirs_exist_ok=True)
            path = folder / f"{stem}.mod"
            text = path.read_text() if path.exists() else smets_wouters(folder)
            if "estimation(" in text:
                later = "\nshock_decomposition("
                text = text.replace(later, AFTER_ESTIMATION + later)
            path.write_text(text)
            arguments = "', '".join([*CASES[case].split(), "nolog", "nointeractive"])
            octave(f"dynare('{arguments}');{RECORDER}", folder)
            records[case] = json.loads((folder / "recorded.json").read_text())
            if case == "hours":
                shutil.copy(folder / "hours/Output/hours_results.mat", RECORDS)
        lines = [f"{json.dumps(key)}: {json.dumps(it)}" for key, it in records.items()]
        target.write_text("{\n" + ",\n".join(lines) + "\n}\n")


if __name__ == "__main__":
    main()
