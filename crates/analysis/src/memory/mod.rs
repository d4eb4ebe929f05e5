//! What each request needs of memory, worked out before it is allocated.
//!
//! Each function counts the numbers that its computation holds at its peak, beyond what is held
//! already, and refuses if they do not fit in what is available now.

mod available;

use crate::{Error, ErrorKind, Result};

/// Less than this is not worth asking the system about, which an estimation would do at every draw.
const NEGLIGIBLE_BYTES: f64 = 16e6;
/// What a matrix or a label costs beyond its contents, in numbers.
const OVERHEAD: f64 = 8.0;

const FEWER_PERIODS: &str = "ask for fewer periods or variables";
const SMALLER_MODEL: &str = "use a smaller model, or allow more memory";

fn in_words(bytes: f64) -> String {
    match bytes {
        ..1e9 => format!("{:.0} MB", bytes / 1e6),
        ..1e12 => format!("{:.1} GB", bytes / 1e9),
        _ => format!("{:.1} TB", bytes / 1e12),
    }
}

fn require(what: &str, numbers: f64, remedy: &str) -> Result<()> {
    let bytes = numbers * size_of::<f64>() as f64;
    if bytes < NEGLIGIBLE_BYTES {
        return Ok(());
    }
    match bytes <= available() as f64 {
        true => Ok(()),
        false => Err(refusal(what, bytes, remedy)),
    }
}

/// The bytes that this process can still have.
pub(crate) fn available() -> usize {
    usize::try_from(available::bytes().0).unwrap_or(usize::MAX)
}

fn refusal(what: &str, bytes: f64, remedy: &str) -> Error {
    let (available, source) = available::bytes();
    let message = format!(
        "{what} would take {} of memory, above the limit of {} ({source}): {remedy}",
        in_words(bytes),
        in_words(available as f64)
    );
    Error::new(ErrorKind::Memory, message)
}

/// The refusal when the core finds that a model needs its square-root filter, which does not fit.
pub(crate) fn square_root_filter(bytes: usize) -> Error {
    refusal(
        "the square-root filter",
        bytes as f64,
        "ask for fewer periods, or only for stationary variables",
    )
}

/// Counts as floats, whose products cannot overflow.
fn floats<const N: usize>(counts: [usize; N]) -> [f64; N] {
    counts.map(|count| count as f64)
}

/// Results that hold, at their peak, so many numbers and a few matrices for each period.
pub fn by_period(periods: usize, numbers: usize) -> Result<()> {
    let [t, each] = floats([periods, numbers]);
    require("the results", t * (each + 8.0 * OVERHEAD), FEWER_PERIODS)
}

/// The dense derivatives of the equations.
pub(crate) fn linearization(variables: usize, shocks: usize) -> Result<()> {
    let [n, k] = floats([variables, shocks]);
    let what = format!("the derivatives of a model with {variables} variables");
    require(&what, 4.0 * n * n + n * k + k * k, SMALLER_MODEL)
}

/// Solving a model whose derivatives are at hand.
pub(crate) fn solution(
    variables: usize,
    lagged: usize,
    shocks: usize,
    is_partial: bool,
) -> Result<()> {
    let [n, lags, k] = floats([variables, lagged, shocks]);
    // Doubling needs less than the generalised Schur form, but may have to fall back on it.
    let full = 14.0 * (n + lags).powi(2) + 4.0 * n * k;
    let filter = 8.0 * n * n + 24.0 * (lags + k).powi(2);
    let numbers = if is_partial { full.max(filter) } else { full };
    let what = format!("solving a model with {variables} variables");
    require(&what, numbers, SMALLER_MODEL)
}

/// Some variables and their estimates as a process, and the copies that its users make.
pub(crate) fn process(states: usize, variables: usize) -> Result<()> {
    let [s, n] = floats([states, variables]);
    require(
        "the equilibrium's law of motion",
        16.0 * s * s + 16.0 * n * s,
        "ask for fewer variables",
    )
}

/// So many of the agents' filters at once.
pub(crate) fn agents_filters(states: usize, count: usize) -> Result<()> {
    let [s, count] = floats([states, count]);
    require(
        "trying further observables",
        16.0 * s * s * count,
        SMALLER_MODEL,
    )
}

/// The responses in each view, and a working copy of those to `at_once` shocks.
pub(crate) fn responses(
    periods: usize,
    variables: usize,
    shocks: usize,
    views: usize,
    at_once: usize,
    states: usize,
) -> Result<()> {
    let [t, n, k, views, at_once, s] = floats([periods, variables, shocks, views, at_once, states]);
    let numbers =
        t * (n * (views * k + views * k.min(at_once)) + 3.0 * OVERHEAD) + 4.0 * s * (s + views * n);
    let remedy = "ask for fewer periods, variables or shocks";
    require("the responses", numbers, remedy)
}

/// The responses at each of several draws.
pub(crate) fn response_bands(
    draws: usize,
    periods: usize,
    variables: usize,
    shocks: usize,
) -> Result<()> {
    let [draws, t, n, k] = floats([draws, periods, variables, shocks]);
    let numbers = (draws + 3.0) * t * (n * k + OVERHEAD);
    require("the responses at each draw", numbers, FEWER_PERIODS)
}

/// The stationary covariance, and the correlations that follow from it.
pub(crate) fn moments(states: usize, variables: usize, lags: usize) -> Result<()> {
    let [s, n, lags] = floats([states, variables, lags]);
    let numbers = 9.0 * s * s + 3.0 * n * s + 2.0 * n * n + lags * (n + OVERHEAD);
    require("the moments", numbers, "ask for fewer variables or lags")
}

/// The responses and the shares at every horizon up to the last.
pub(crate) fn variance_decomposition(last: usize, variables: usize, shocks: usize) -> Result<()> {
    let [t, n, k] = floats([last, variables, shocks]);
    let remedy = "ask for shorter horizons or fewer variables";
    require(
        "the variance decomposition",
        t * (n * k + 2.0 * OVERHEAD),
        remedy,
    )
}

/// The shocks, one view's states, and every view's variables.
pub(crate) fn simulation(
    periods: usize,
    states: usize,
    variables: usize,
    shocks: usize,
    views: usize,
) -> Result<()> {
    let [t, s, n, k, views] = floats([periods, states, variables, shocks, views]);
    let numbers = t * (s + (views + 1.0) * n + 2.0 * k + OVERHEAD);
    require("the simulation", numbers, FEWER_PERIODS)
}

/// The starting distribution, the filter's working copies of it, and each period's estimates.
pub(crate) fn filter(periods: usize, states: usize, variables: usize) -> Result<()> {
    let [t, s, n] = floats([periods, states, variables]);
    require(
        "the filter",
        9.0 * s * s + 5.0 * n * s + 8.0 * t * (n + OVERHEAD),
        FEWER_PERIODS,
    )
}

/// The responses that a forecast without data is made of, and its means and deviations.
pub(crate) fn forecast(periods: usize, variables: usize, shocks: usize) -> Result<()> {
    let [t, n, k] = floats([periods, variables, shocks]);
    require(
        "the forecast",
        t * (n * (k + 6.0) + 2.0 * OVERHEAD),
        FEWER_PERIODS,
    )
}

/// Each shock's contribution to each variable, by shock and then by variable.
pub(crate) fn shock_decomposition(periods: usize, variables: usize, shocks: usize) -> Result<()> {
    let [t, n, k] = floats([periods, variables, shocks]);
    require(
        "the shock decomposition",
        2.0 * t * n * (k + 1.0),
        FEWER_PERIODS,
    )
}

/// Each thread's pass of the filter, and each neighbouring model's gains and loadings.
pub(crate) fn fisher_information(
    periods: usize,
    states: usize,
    series: usize,
    parameters: usize,
    threads: usize,
) -> Result<()> {
    let [t, s, n, p, threads] = floats([periods, states, series, parameters, threads]);
    let (pass, models) = (t * (2.0 * s * s + 8.0 * OVERHEAD), 2.0 * p + 1.0);
    let sources = (t * n).min(2.0 * models * s + 32.0);
    let numbers =
        threads * pass + models * (t * (n * (s + n) + 2.0 * OVERHEAD) + 4.0 * s * sources);
    require(
        "the Fisher information",
        numbers,
        "ask for fewer periods, or estimate fewer parameters",
    )
}

/// The chains, and their draws when pooled.
pub(crate) fn draws(length: usize, chains: usize, parameters: usize) -> Result<()> {
    let [length, chains, p] = floats([length, chains, parameters]);
    let numbers = 2.0 * length * chains * (p + 2.0);
    require("the draws", numbers, "ask for fewer draws or chains")
}
