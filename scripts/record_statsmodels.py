"""Record what statsmodels computes on its `nile` and `macrodata` series.

Writes the series to data/, and one record for each case beside the Rust tests that
read them, so that `cargo test` needs no Python. To record afresh:

    pip install statsmodels
    python scripts/record_statsmodels.py

A record is a list of matrices: a line `@name`, then one line for each row. Each
covariance matrix of a sequence is flattened into one row.
"""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import statsmodels
from numpy.typing import ArrayLike, NDArray
from statsmodels.datasets import macrodata, nile
from statsmodels.regression.linear_model import OLS
from statsmodels.tsa.statespace.initialization import Initialization
from statsmodels.tsa.statespace.kalman_smoother import KalmanSmoother
from statsmodels.tsa.tsatools import lagmat
from statsmodels.tsa.vector_ar.var_model import VAR, VARProcess, forecast

Array = NDArray[np.float64]
Record = dict[str, ArrayLike]
Cells = list[tuple[int, int]]

ROOT = Path(__file__).resolve().parent.parent
RECORDS = ROOT / "crates/core/tests/theorems/statsmodels"
HORIZON = 8
VAR_ORDER = 4


@dataclass(frozen=True)
class Model:
    """s[t] = c + T s[t-1] + R e[t] and y[t] = d + Z s[t] + noise, with Var e = I.

    The first `diffuse` states start diffuse and the others stationary.
    """

    transition: list[list[float]]
    shock_loading: list[list[float]]
    observation: list[list[float]]
    noise_variances: list[float]
    state_intercept: list[float]
    observation_intercept: list[float]
    diffuse: int


# The variances are close to those that maximise the likelihood.
LOCAL_LEVEL = Model([[1]], [[38.33]], [[1]], [15099], [0], [0], diffuse=1)

LOCAL_TREND = Model(
    [[1, 1], [0, 1]], [[35, 0], [0, 2]], [[1, 0]], [15000], [0, 0], [0], diffuse=2
)

# Output, consumption and investment share a trend and an AR(2) cycle. The states are
# the trend, its slope, a random walk in consumption's share, the cycle and its lag.
COMMON_TREND = Model(
    transition=[
        [1, 1, 0, 0, 0],
        [0, 1, 0, 0, 0],
        [0, 0, 1, 0, 0],
        [0, 0, 0, 1.3, -0.4],
        [0, 0, 0, 1, 0],
    ],
    shock_loading=[
        [0.5, 0, 0, 0],
        [0, 0.03, 0, 0],
        [0, 0, 0.4, 0],
        [-0.1, 0, 0, 0.6],
        [0, 0, 0, 0],
    ],
    observation=[[1, 0, 0, 1, 0], [1, 0, 1, 0.4, 0.1], [1, 0, 2, 5, -0.5]],
    noise_variances=[0.05, 0.1, 16],
    state_intercept=[0, 0, 0.04, 0, 0],
    observation_intercept=[0, -45, -220],
    diffuse=3,
)

# Their growth rates share an AR(2) factor. Output is measured without noise.
COMMON_FACTOR = Model(
    transition=[[0.3, 0.15], [1, 0]],
    shock_loading=[[0.8], [0]],
    observation=[[1, 0], [0.5, 0.1], [4.3, 0.4]],
    noise_variances=[0, 0.27, 7],
    state_intercept=[0.43, 0],
    observation_intercept=[0, 0.37, -2.8],
    diffuse=0,
)


def rows(periods: list[int], columns: int) -> Cells:
    """Every cell of these periods."""
    return [(t, j) for t in periods for j in range(columns)]


def with_gaps(data: Array, gaps: Cells) -> Array:
    """A copy of the data, without these cells."""
    data = data.copy()
    for cell in gaps:
        data[cell] = np.nan
    return data


def smooth(model: Model, data: Array) -> Any:
    """Run statsmodels' exact diffuse filter and smoother."""
    states, shocks = np.shape(model.shock_loading)
    smoother = KalmanSmoother(data.shape[1], states, shocks)
    smoother.bind(np.ascontiguousarray(data))
    # By default statsmodels freezes the gain once it has nearly converged.
    smoother.tolerance = 0
    for name, value in {
        "transition": model.transition,
        "selection": model.shock_loading,
        "state_cov": np.eye(shocks),
        "design": model.observation,
        "obs_cov": np.diag(model.noise_variances),
        "state_intercept": model.state_intercept,
        "obs_intercept": model.observation_intercept,
    }.items():
        smoother[name] = np.array(value, dtype=float)
    start = Initialization(states)
    if model.diffuse > 0:
        start.set((0, model.diffuse), "diffuse")
    if model.diffuse < states:
        start.set((model.diffuse, states), "stationary")
    smoother.initialize(start)
    return smoother.smooth()


def by_period(values: Array, periods: ArrayLike) -> Array:
    """One row for each of these periods, which statsmodels keeps on the last axis."""
    return values.reshape(-1, values.shape[-1]).T.take(np.asarray(periods), axis=0)


def record_state_space(model: Model, series: Array, gaps: Cells) -> Record:
    """The filter, smoother and forecasts: at the ends, and in and around the gaps."""
    data = with_gaps(series, gaps)
    count = len(data)
    result = smooth(model, data)
    periods = np.array([*range(7), 19, 20, 25, 30, 60, 61, count - 2, count - 1])
    ahead = result.predict(start=count, end=count + HORIZON)
    unresolved = result.predicted_diffuse_state_cov
    predicted = result.predicted_state_cov
    if unresolved is not None:
        infinite = np.copysign(np.inf, unresolved)
        predicted = np.where(np.abs(unresolved) > 1e-9, infinite, predicted)
    resolved = periods[periods >= result.nobs_diffuse]
    # statsmodels dates a state's shock one period before it takes effect.
    shocked = periods[1:] - 1
    noise_variances = np.diagonal(result.smoothed_measurement_disturbance_cov).T
    return {
        **vars(model),
        "gaps": gaps,
        "periods": periods,
        "diffuse_periods": result.nobs_diffuse,
        "log_likelihood": result.llf_obs.sum(),
        "log_densities": by_period(result.llf_obs, periods),
        "predicted_means": by_period(result.predicted_state, periods),
        "predicted_covariances": by_period(predicted, periods),
        "filtered_means": by_period(result.filtered_state, periods),
        "filtered_covariances": by_period(result.filtered_state_cov, resolved),
        "smoothed_means": by_period(result.smoothed_state, periods),
        "smoothed_covariances": by_period(result.smoothed_state_cov, periods),
        "shock_means": by_period(result.smoothed_state_disturbance, shocked),
        "shock_covariances": by_period(result.smoothed_state_disturbance_cov, shocked),
        "noise_means": by_period(result.smoothed_measurement_disturbance, periods),
        "noise_variances_given_data": by_period(noise_variances, periods),
        "forecast_means": by_period(ahead.forecasts, range(HORIZON)),
        "forecast_covariances": by_period(ahead.forecasts_error_cov, range(HORIZON)),
    }


def fit_var(data: Array) -> tuple[Array, Array, Array]:
    """The intercept, lag matrices and residual covariance.

    statsmodels' VAR refuses gaps. With them, each equation is its OLS on the periods
    that are complete, lags included.
    """
    if not np.isnan(data).any():
        fit = VAR(data).fit(VAR_ORDER)
        return fit.intercept, fit.coefs, fit.sigma_u
    lags, current = lagmat(data, VAR_ORDER, trim="both", original="sep")
    kept = ~np.isnan(np.hstack([lags, current])).any(axis=1)
    regressors = np.insert(lags[kept], 0, 1, axis=1)
    fits = [OLS(target, regressors).fit() for target in current[kept].T]
    slopes = np.array([fit.params for fit in fits])
    residuals = np.array([fit.resid for fit in fits])
    return (
        slopes[:, 0],
        np.array(np.hsplit(slopes[:, 1:], VAR_ORDER)),
        residuals @ residuals.T / fits[0].df_resid,
    )


def record_var(series: Array, gaps: Cells) -> Record:
    """A VAR's estimates, responses, autocovariances and forecasts."""
    data = with_gaps(series, gaps)
    intercept, lags, covariance = fit_var(data)
    process = VARProcess(lags, None, covariance)
    constant = np.ones((HORIZON, 1))
    ahead = forecast(data[-VAR_ORDER:], lags, intercept[None], HORIZON, constant)
    # statsmodels has the cumulated responses, but no long-run identification.
    total = process.long_run_effects()
    impact = np.linalg.solve(total, np.linalg.cholesky(total @ covariance @ total.T))
    sequences = {
        "coefficients": lags,
        "recursive_responses": process.orth_ma_rep(HORIZON - 1),
        "long_run_responses": process.orth_ma_rep(HORIZON - 1, P=impact),
        "autocovariances": process.acf(HORIZON - 1),
        "forecast_means": ahead,
        "forecast_covariances": process.mse(HORIZON),
    }
    return {
        "gaps": gaps,
        "intercept": intercept,
        "covariance": covariance,
        **{name: each.reshape(len(each), -1) for name, each in sequences.items()},
    }


def write_record(name: str, record: Record) -> None:
    """Write the matrices to twelve digits."""
    lines = [f"statsmodels {statsmodels.__version__}, by scripts/record_statsmodels.py"]
    for key, matrix in record.items():
        lines.append(f"@{key}")
        lines += [
            " ".join(f"{x:.12g}" for x in row)
            for row in np.atleast_2d(np.asarray(matrix, dtype=float))
            if row.size
        ]
    (RECORDS / f"{name}.txt").write_text("\n".join(lines) + "\n", encoding="utf-8")


def main() -> None:
    """Write the series and every record."""
    river = nile.load_pandas().data.astype(int)
    river.to_csv(ROOT / "data/nile.csv", index=False, lineterminator="\n")
    source = macrodata.load_pandas().data
    macro = source[["realgdp", "realcons", "realinv", "unemp"]]
    dates = [f"{y:.0f}Q{q:.0f}" for y, q in zip(source.year, source.quarter)]
    macro.set_axis(dates).to_csv(
        ROOT / "data/us-macrodata.csv", index_label="date", lineterminator="\n"
    )

    flow = river[["volume"]].to_numpy(dtype=float)
    levels = 100 * np.log(macro.to_numpy()[:, :3])
    growth = np.diff(levels, axis=0)
    # The gaps start in the diffuse phase, and include the last period.
    flow_gaps = rows([0, 1, 3, *range(20, 30), 99], 1)
    macro_gaps = rows([1, *range(20, 30)], 3)
    macro_gaps += [(0, 0), (2, 1), (2, 2), (5, 2), (60, 0), (61, 1), (61, 2)]
    for name, model, series, gaps in [
        ("nile-level", LOCAL_LEVEL, flow, flow_gaps),
        ("nile-trend", LOCAL_TREND, flow, flow_gaps),
        ("macro-trend", COMMON_TREND, levels, [*macro_gaps, (0, 1), (202, 0)]),
        ("macro-factor", COMMON_FACTOR, growth, [*macro_gaps, (201, 0)]),
    ]:
        write_record(name, record_state_space(model, series, []))
        write_record(f"{name}-gaps", record_state_space(model, series, gaps))

    var_series = np.column_stack([growth[:, :2], macro.unemp[1:]])
    write_record("macro-var", record_var(var_series, []))
    write_record("macro-var-gaps", record_var(var_series, macro_gaps))


if __name__ == "__main__":
    main()
