"""Paths, small models, and the command as a second front end."""

import json
import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

ROOT = Path(__file__).resolve().parents[2]
EXAMPLES = ROOT / "examples"
NEWS = EXAMPLES / "news_and_noise.mod"
NEWS_DATA = ROOT / "data/us-news-and-noise.csv"
NK = EXAMPLES / "new_keynesian.mod"
NK_DATA = ROOT / "data/us-small-nk.csv"

AR = """var y; varexo e; parameters rho sigma; rho = 0.5; sigma = 2*rho;
model(linear); y = rho*y(-1) + sigma*e; end;
shocks; var e = 1; end; varobs y;"""

# The posterior of mu is normal, with precision n + 1 and mean sum(y) / (n + 1).
MEAN = """var y; varexo e; parameters mu; mu = 0;
model(linear); y = mu + e; end; shocks; var e = 1; end;
varobs y; estimated_params; mu, normal_pdf, 0, 1; end;"""
SAMPLE = pd.DataFrame({"y": [1.0, 3.0, 0.5, 2.5]})

with_warnings = pytest.mark.filterwarnings("ignore::infoset.InfosetWarning")


def read(path):
    frame = pd.read_csv(path, index_col="date")
    return frame.set_axis(pd.PeriodIndex(frame.index, freq="Q"))


def run(*arguments):
    line = [sys.executable, "-m", "infoset", *map(str, arguments)]
    return subprocess.run(line, capture_output=True, encoding="utf-8", check=False)


def command(*arguments):
    done = run(*arguments, "--json")
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


def assert_columns(frame, columns):
    """The frame has exactly the numbers of JSON's {column: [values]}, where infinity is null."""
    assert list(frame.columns) == list(columns)
    expected = np.array(list(columns.values()), dtype=float).T
    np.testing.assert_array_equal(frame.where(np.isfinite(frame)), expected)


def assert_rows(frame, rows):
    """The same for {row: {column: value}}."""
    assert list(frame.index) == list(rows)
    assert_columns(
        frame, {name: [row[name] for row in rows.values()] for name in frame}
    )
