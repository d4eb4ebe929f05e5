"""Run beside growth.mod, in an environment that has only the wheel and its dependencies."""

import json
import subprocess

import infoset

irf = infoset.load("growth.mod").solve(agents_observe=["r"]).irf(periods=3)
printed = subprocess.check_output(
    ["infoset", "irf", "growth.mod", "--periods", "3", "--json"]
)
assert list(irf["e"]["c"]) == json.loads(printed)["irf"]["e"]["c"]
assert irf["e"]["c"][0] < 0 < irf.full_information["e"]["c"][0]
assert irf.plot().axes
assert infoset.reproduce("herbst-nk-filter").holds
print(f"infoset {infoset.__version__} works by itself")
