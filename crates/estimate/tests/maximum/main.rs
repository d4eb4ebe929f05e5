//! Maximum likelihood against closed forms and statsmodels, and on awkward surfaces.

mod awkward;
mod closed_forms;
mod refusals;
mod statsmodels;

use std::convert::Infallible;

use infoset_estimate::{Error, Maximum, Search};
use proptest::test_runner::{Config, RngSeed};

fn seeded() -> Config {
    Config {
        max_shrink_iters: 0,
        rng_seed: RngSeed::Fixed(2007),
        failure_persistence: None,
        ..Config::default()
    }
}

/// Maximises a function that rejects points only by not being finite.
fn maximise(search: Search, function: impl Fn(&[f64]) -> f64) -> Result<Maximum, Error> {
    search.maximise(|theta| Ok::<_, Infallible>(function(theta)))
}

/// Requires estimate `i` and its standard error to be right, to `tolerance` standard errors.
#[track_caller]
fn assert_estimate(maximum: &Maximum, i: usize, value: f64, error: f64, tolerance: f64) {
    let estimate = &maximum.estimates()[i];
    let gaps = [
        estimate.value - value,
        estimate.standard_error().unwrap_or(f64::NAN) - error,
    ];
    assert!(
        gaps.iter().all(|gap| gap.abs() <= tolerance * error),
        "expected {value} ± {error}, found {estimate:?}"
    );
}

/// The log density, less its constant, of `count` normal errors with this sum of squares.
fn normal(count: usize, squares: f64, deviation: f64) -> f64 {
    -(count as f64) * deviation.ln() - 0.5 * squares / deviation.powi(2)
}
