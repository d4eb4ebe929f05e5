"""The `infoset` command on the ring of sectors."""

import json
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from compare_dynare import ROOT

from peers.whole import Usage, launch

MODEL = ROOT / "crates/bench/models/ring.mod"
DATA = MODEL.with_suffix(".csv")
SHOWN = [f"y{i}" for i in range(1, 11)]
RESPONSE_PERIODS = 40
LAGS = 5
FORECAST_PERIODS = 12

TEN_FROM_DATA = ["--data", str(DATA), "--variables", ",".join(SHOWN)]
FLAGS = {
    "solve": [],
    "irf": ["--periods", str(RESPONSE_PERIODS)],
    "moments": ["--lags", str(LAGS)],
    "simulate": [],
    "reveal": [],
    "likelihood": ["--data", str(DATA)],
    "filter": TEN_FROM_DATA,
    "smooth": TEN_FROM_DATA,
    "forecast": [*TEN_FROM_DATA, "--periods", str(FORECAST_PERIODS)],
}


@dataclass(frozen=True)
class Command:
    name: str
    sectors: int
    # Whether agents see only the prices, and not everything.
    prices: bool = False

    def __str__(self) -> str:
        shown = " of ten" * ("--variables" in FLAGS[self.name])
        seen = ", agents see prices" * self.prices
        return f"`{self.name}`{shown}, {4 * self.sectors:,} variables{seen}"

    def arguments(self) -> list[str]:
        words = [self.name, str(MODEL), "-D", f"N={self.sectors}", *FLAGS[self.name]]
        if self.prices:
            prices = [f"p{i}" for i in range(1, self.sectors + 1)]
            words += ["--agents-observe", ",".join(prices)]
        return words

    def run(self, binary: Path, folder: Path) -> Usage:
        """Prints the tables to a file, as Dynare saves its results to one."""
        return launch([binary, *self.arguments()], folder, folder / "tables.txt")

    def answers(self, binary: Path, folder: Path) -> Any:
        output = folder / "answers.json"
        launch([binary, *self.arguments(), "--json"], folder, output)
        return json.loads(output.read_text("utf-8"))
