//! Solving, filtering and learning with `infoset` 0.1.0. Frozen.

use std::f64::consts::TAU;

use infoset::nalgebra::{self, dmatrix};
use infoset::{Economy, Error, LinearModel, Prior, Revelation, StateSpace, Verdict};

use super::{Outcome, assert_near};

/// `x = 0.5 x₋₁ + ε` and `p = β E p₊₁ + x`.
fn present_value(beta: f64) -> infoset::Result<LinearModel> {
    LinearModel::new(
        dmatrix![-0.5, 0.0; 0.0, 0.0],
        dmatrix![1.0, 0.0; -1.0, 1.0],
        dmatrix![0.0, 0.0; 0.0, -beta],
        dmatrix![-1.0; 0.0],
    )
}

#[test]
fn a_price_is_the_present_value_of_its_dividends() -> Outcome {
    let solution = present_value(0.9)?.solve()?;
    assert_eq!(solution.determinacy.verdict, Verdict::Unique);
    let process = solution.state_space(dmatrix![0.0, 1.0])?;
    let responses = process.impulse_responses(3)?;
    assert_near(responses[2][(0, 0)], 0.25 / 0.55, 1e-10);
    let variance = process.moments()?.variance(0).ok_or("no variance")?;
    assert_near(variance, 1.0 / (0.75 * 0.55 * 0.55), 1e-10);
    Ok(())
}

#[test]
fn a_discount_factor_above_one_leaves_the_price_indeterminate() -> Outcome {
    let Err(Error::NoUniqueSolution(determinacy)) = present_value(1.5)?.solve() else {
        panic!("the model was not refused for want of a unique solution");
    };
    assert_eq!(determinacy.verdict, Verdict::Indeterminate);
    Ok(())
}

#[test]
fn an_autoregression_is_filtered_smoothed_and_forecast_across_a_gap() -> Outcome {
    let process = StateSpace::new(dmatrix![0.5], dmatrix![1.0], dmatrix![1.0])?;
    let (prior, data) = (Prior::stationary(&process)?, dmatrix![1.0; f64::NAN; 2.0]);

    let density =
        |error: f64, variance: f64| -0.5 * ((TAU * variance).ln() + error * error / variance);
    let expected = density(1.0, 4.0 / 3.0) + density(1.75, 1.25);
    assert_near(process.log_likelihood(&prior, &data)?, expected, 1e-10);

    let filtered = process.filter(&prior, &data)?;
    assert_near(filtered.log_likelihood(), expected, 1e-10);
    assert_near(filtered.states[1].mean[0], 0.5, 1e-10);

    let smoothed = process.smooth(&prior, &data)?;
    assert_near(smoothed.states[1].mean[0], 1.2, 1e-10);
    assert_near(smoothed.states[1].covariance[(0, 0)], 0.8, 1e-10);

    let forecast = process.forecast(&prior, &data, 2)?;
    assert_near(forecast.observations[1].mean[0], 0.5, 1e-10);
    assert_near(forecast.observations[1].covariance[(0, 0)], 1.25, 1e-10);
    Ok(())
}

#[test]
fn agents_respond_to_a_very_noisy_signal_of_an_explosive_state() -> Outcome {
    let economy = Economy::new(
        dmatrix![1.05, 0.0; 0.0, 0.0],
        dmatrix![1.0, 0.0; 0.0, 1e12],
        dmatrix![1.0, 1.0],
    )?
    .with_choices(dmatrix![-0.2; 0.0], dmatrix![0.0], dmatrix![0.6, 0.0])?;
    let filter = economy.filter()?;
    assert_near(filter.gain()[(0, 0)], 1.0 - 1.05_f64.powi(-2), 1e-8);
    assert_eq!(filter.revelation(), Revelation::Never);
    Ok(())
}
