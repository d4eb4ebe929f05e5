//! Monte Carlo checks on many simulated copies of an economy.

use infoset::{Economy, Matrix};
use infoset_oracles::ensemble;

use crate::harness::Claim;

/// How many standard errors a Monte Carlo estimate may miss by.
const ALLOWED: f64 = 4.5;

/// The oracle's view of the economy's matrices.
pub fn of(economy: &Economy) -> ensemble::Economy<'_> {
    ensemble::Economy {
        transition: economy.transition(),
        state_feedback: economy.state_feedback(),
        indicators: economy.indicators(),
        indicator_feedback: economy.indicator_feedback(),
        loading: economy.shock_loading(),
    }
}

/// The variance across copies of the first element of `actual − reference`, whose mean is zero.
pub fn variance(actual: &Matrix, reference: &Matrix) -> f64 {
    (actual.row(0) - reference.row(0)).norm_squared() / actual.ncols() as f64
}

/// The claim that a simulated estimate with the given standard error agrees with the library.
pub fn claim(
    name: String,
    statement: String,
    simulated: f64,
    computed: f64,
    standard_error: f64,
) -> Claim {
    let oracle = format!("simulated economies; tolerance {ALLOWED} standard errors");
    Claim::new(name, statement, oracle).equal(simulated, computed, ALLOWED * standard_error)
}

/// The same for the variance of a normal variable over `copies` independent draws.
pub fn variance_claim(
    name: String,
    statement: String,
    simulated: f64,
    computed: f64,
    copies: usize,
) -> Claim {
    claim(
        name,
        statement,
        simulated,
        computed,
        computed * (2.0 / copies as f64).sqrt(),
    )
}
