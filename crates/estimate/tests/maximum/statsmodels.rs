//! Estimates on US data against statsmodels 0.15.0. `record.py`, beside this file, prints its numbers.

use approx::assert_abs_diff_eq;
use infoset::{Prior, StateSpace};
use infoset_data::Table;
use infoset_estimate::{Parameter, Search};
use nalgebra::{dmatrix, dvector};

use crate::assert_estimate;

/// `y = c + φ y₋₁ + ε + θ ε₋₁`. `φ` has no bounds, so points without a stationary distribution are rejected.
#[test]
fn an_arma_model_of_us_inflation_has_the_estimates_and_standard_errors_of_statsmodels() {
    let path = concat!(
        env!("CARGO_MANIFEST_DIR"),
        "/../../data/us-smets-wouters.csv"
    );
    let inflation = Table::read(path).unwrap().select(&["pinfobs"]).unwrap();
    let maximum = Search::new([
        Parameter::new("c", 0.0),
        Parameter::new("phi", 0.0),
        Parameter::new("theta", 0.0).at_least(-1.0).at_most(1.0),
        Parameter::new("variance", 1.0).at_least(0.0),
    ])
    .also_from([1.0, -0.9, 0.9, 1e-3])
    .maximise(|x| {
        let model = StateSpace::new(
            dmatrix![x[1], x[2]; 0.0, 0.0],
            dmatrix![1.0; 1.0] * x[3].sqrt(),
            dmatrix![1.0, 0.0],
        )?
        .with_state_intercept(dvector![x[0], 0.0])?;
        model.log_likelihood(&Prior::stationary(&model)?, &inflation)
    })
    .unwrap();
    for reached in maximum.reached_from_starts() {
        assert_abs_diff_eq!(reached.unwrap(), -26.667_012_86, epsilon = 1e-7);
    }
    assert_estimate(&maximum, 0, 0.045_222_9, 0.028_447_6, 1e-4);
    assert_estimate(&maximum, 1, 0.951_080_5, 0.025_628_9, 1e-4);
    assert_estimate(&maximum, 2, -0.380_918_5, 0.081_943_3, 1e-4);
    assert_estimate(&maximum, 3, 0.081_570_4, 0.009_238_7, 1e-4);
}
