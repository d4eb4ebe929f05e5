"""Prints Dynare's log-likelihoods of the small New Keynesian model on US data.

They are the recorded values of `herbst-nk-likelihood`, which
`crates/estimate/tests/maximum/references.py` prints through statsmodels. Needs Dynare on Octave.
"""

from record_dynare_likelihoods import EXACT, ROOT, record

NAMES = "tau,kappa,psi1,psi2,rho_R,rho_g,rho_z,rA,piA,gammaQ,stderr e_R,stderr e_g,stderr e_z"
POINTS = {
    "first": "2.09 0.98 2.25 0.65 0.81 0.98 0.93 0.34 3.16 0.51 0.19 0.65 0.24",
    "second": "3.26 0.89 1.88 0.53 0.76 0.98 0.89 0.19 3.29 0.73 0.20 0.58 0.29",
}
ERRORS = {
    "": "",
    "_with_errors": "shocks; var ygr; stderr 0.1160; var infl; stderr 0.2942; "
    "var int; stderr 0.4476; end;\n",
}


def main() -> None:
    text = (ROOT / "crates/model/tests/files/linear.mod").read_text()
    model = '@#define variant = "plain"\n' + text.split("estimated_params;")[0]
    models = {}
    for point, values in POINTS.items():
        pairs = zip(NAMES.split(","), values.split(), strict=True)
        starts = "".join(f"{parameter}, {value};\n" for parameter, value in pairs)
        for suffix, errors in ERRORS.items():
            models[point + suffix] = (
                f"{model}{errors}estimated_params;\n{starts}end;\n{EXACT}"
                "estimation(datafile='data.csv', mode_compute=0, cova_compute=0, nograph);"
            )
    record(models)


if __name__ == "__main__":
    main()
