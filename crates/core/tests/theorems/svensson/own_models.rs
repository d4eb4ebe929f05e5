//! Models of the kinds that users bring, which the random generator does not reach.

use infoset::nalgebra::dmatrix;
use infoset::{Block, Error, Matrix, PolicyModel, SimpleRule, Start, Vector};

use crate::assert_close;

fn diagonal(entries: &[f64]) -> Matrix {
    Matrix::from_diagonal(&Vector::from_column_slice(entries))
}

#[test]
fn strict_targeting_with_control_lags_sets_the_two_period_forecast_to_zero() {
    // π⁺ = π + 0.3 y + u₁ and y⁺ = 0.8 y − 0.5 (i − π) + u₂. Only π is in the loss.
    for discount in [0.99, 1.0] {
        let model = PolicyModel::new(
            dmatrix![1.0, 0.3; 0.5, 0.8],
            dmatrix![0.0; -0.5],
            Matrix::zeros(0, 0),
            &diagonal(&[1.0, 1.0]),
        )
        .and_then(|model| {
            model.with_loss(dmatrix![1.0, 0.0], dmatrix![0.0], &dmatrix![1.0], discount)
        })
        .unwrap();
        for outcome in [model.discretion().unwrap(), model.commitment().unwrap()] {
            assert_close(
                &dmatrix![1.0 + 1.0 / 0.15, 1.8 / 0.5],
                &outcome.response(Block::Instruments).on_estimates,
                1e-10,
            );
            assert_close(
                &dmatrix![2.09],
                &dmatrix![outcome.loss(Start::Timeless).unwrap().total],
                1e-10,
            );
        }
    }
}

#[test]
fn a_price_level_that_feeds_back_on_nothing_leaves_the_loss_as_it_is() {
    // z = (ν, p₋₁, π), and the indicators are π and perhaps p₋₁.
    let loss = |actual: f64, indicators: Matrix| {
        let count = indicators.nrows();
        PolicyModel::new(
            dmatrix![0.5, 0.0, 0.0; 0.0, actual, actual; -1.0, 0.0, 1.0],
            dmatrix![0.0; 0.0; -0.1],
            dmatrix![0.99],
            &diagonal(&[1.0, 0.0]),
        )?
        .with_estimates_in_dynamics(
            dmatrix![0.0, 0.0, 0.0; 0.0, 1.0, 1.0; 0.0, 0.0, 0.0] * (1.0 - actual),
        )?
        .with_loss(
            dmatrix![0.0, 0.0, 1.0; 0.0, 0.0, 0.0],
            dmatrix![0.0; 1.0],
            &diagonal(&[1.0, 0.25]),
            0.99,
        )?
        .with_indicators(indicators, &Matrix::zeros(count, count))?
        .discretion()?
        .loss(Start::Timeless)
    };
    let (inflation, both) = (
        dmatrix![0.0, 0.0, 1.0],
        dmatrix![0.0, 0.0, 1.0; 0.0, 1.0, 0.0],
    );
    // π = gν and y = −0.4π.
    let g = 0.25 / (0.01 + 0.25 * 0.505);
    for loss in [
        loss(1.0, inflation.clone()),
        loss(1.0, both),
        loss(0.0, inflation),
    ] {
        assert_close(
            &dmatrix![g * g * 1.04 / 0.75],
            &dmatrix![loss.unwrap().total],
            1e-9,
        );
    }
}

#[test]
fn a_backward_looking_model_with_many_optimal_policies_is_refused_under_both_regimes() {
    let bare = |effects: Matrix| {
        PolicyModel::new(dmatrix![0.5], effects, Matrix::zeros(0, 0), &dmatrix![1.0]).unwrap()
    };
    let free = |effects| {
        bare(effects)
            .with_loss(dmatrix![1.0], dmatrix![0.0, 0.0], &dmatrix![1.0], 0.99)
            .unwrap()
    };
    for model in [
        bare(dmatrix![1.0]),
        free(dmatrix![1.0, 0.3]),
        free(dmatrix![1.0, 0.0]),
    ] {
        assert_eq!(model.discretion().unwrap_err(), Error::PolicyNotUnique);
        assert_eq!(model.commitment().unwrap_err(), Error::PolicyNotUnique);
    }
}

#[test]
fn a_singular_forward_block_is_refused_only_if_agents_do_not_know_what_enters_it() {
    // 0.99 E π⁺ = −ν − 0.1 y has no current π. With a = −E π⁺ promised a period ahead, the loss
    // 0.99 a² + 0.25 y² is least at y = −0.1 ν / (0.01 + 0.25 · 0.99).
    let model = PolicyModel::new(
        dmatrix![0.5, 0.0; -1.0, 0.0],
        dmatrix![0.0; -0.1],
        dmatrix![0.99],
        &dmatrix![1.0],
    )
    .and_then(|model| {
        model.with_loss(
            dmatrix![0.0, 1.0; 0.0, 0.0],
            dmatrix![0.0; 1.0],
            &diagonal(&[1.0, 0.25]),
            0.99,
        )
    })
    .unwrap();
    let output = model
        .commitment()
        .unwrap()
        .response(Block::Instruments)
        .on_estimates;
    assert_close(&dmatrix![-0.1 / (0.01 + 0.25 * 0.99)], &output, 1e-10);
    let noisy = model
        .with_indicators(dmatrix![1.0, 0.0], &dmatrix![1e-6])
        .unwrap();
    assert_eq!(noisy.commitment().unwrap_err(), Error::SingularForwardBlock);
}

#[test]
fn commitment_with_a_control_lag_does_not_depend_on_the_units_of_the_lag() {
    // z = (ν, y, a, π), where a⁺ = i / unit and y⁺ = unit · a.
    let solve = |unit: f64, weight: f64| {
        let dynamics = dmatrix![0.5, 0.0, 0.0, 0.0; 0.0, 0.0, unit, 0.0; 0.0, 0.0, 0.0, 0.0; -1.0, -0.1, 0.0, 1.0];
        let outcome = PolicyModel::new(
            dynamics,
            dmatrix![0.0; 0.0; 1.0 / unit; 0.0],
            dmatrix![0.99],
            &diagonal(&[1.0, 0.0, 0.0]),
        )
        .and_then(|model| {
            model.with_loss(
                dmatrix![0.0, 0.0, 0.0, 1.0; 0.0, 1.0, 0.0, 0.0],
                Matrix::zeros(2, 1),
                &(diagonal(&[1.0, 0.25]) * weight),
                0.99,
            )
        })
        .and_then(|model| model.commitment())
        .unwrap();
        let rule = outcome.response(Block::Instruments).on_estimates;
        dmatrix![
            rule[0],
            rule[1],
            rule[2] / unit,
            outcome.loss(Start::PeriodZero).unwrap().total / weight
        ]
    };
    for unit in [1e-12, 1e-6, 1e6, 1e8, 1e12] {
        for weight in [1e-10, 1.0, 1e10] {
            assert_close(&solve(1.0, 1.0), &solve(unit, weight), 1e-9);
        }
    }
}

#[test]
fn commitment_tells_a_root_that_policy_cannot_move_from_one_that_the_loss_does_not_see() {
    let walk = |effect: f64, seen: f64| {
        PolicyModel::new(
            dmatrix![1.0],
            dmatrix![effect],
            Matrix::zeros(0, 0),
            &dmatrix![1.0],
        )?
        .with_loss(
            dmatrix![seen; 0.0],
            dmatrix![0.0; 1.0],
            &diagonal(&[1.0, 1.0]),
            1.0,
        )?
        .commitment()
    };
    assert_eq!(walk(0.0, 1.0).unwrap_err(), Error::Unstabilizable);
    assert!(
        walk(1.0, 0.0)
            .unwrap_err()
            .to_string()
            .contains("the loss does not see")
    );
    // An asset price q = 0.999 E q⁺ + y, outside the loss, can carry a bubble that grows more slowly than 1/√δ.
    let bubble = PolicyModel::new(
        dmatrix![0.5, 0.0, 0.0; -1.0, 1.0, 0.0; 0.0, 0.0, 1.0],
        dmatrix![0.0; -0.1; -1.0],
        diagonal(&[0.99, 0.999]),
        &dmatrix![1.0],
    )
    .and_then(|model| {
        model.with_loss(
            dmatrix![0.0, 1.0, 0.0; 0.0, 0.0, 0.0],
            dmatrix![0.0; 1.0],
            &diagonal(&[1.0, 0.25]),
            0.99,
        )
    })
    .unwrap();
    assert_eq!(bubble.commitment().unwrap_err(), Error::PolicyNotUnique);
}

#[test]
fn a_price_level_that_policy_ignores_leaves_the_mean_loss_as_it_was() {
    for step in 1..20 {
        let slope = 0.03 * f64::from(step);
        // z = (ν, p₋₁, π, y), where p = memory · p₋₁ + π, and the interest rate is the instrument.
        let losses = |memory: f64| {
            let dynamics = dmatrix![0.5, 0.0, 0.0, 0.0; 0.0, memory, 1.0, 0.0; -1.0, 0.0, 1.0, -slope; 0.0, 0.0, 0.0, 1.0];
            let model = PolicyModel::new(
                dynamics,
                dmatrix![0.0; 0.0; 0.0; 1.0],
                dmatrix![0.99, 0.0; 1.0, 1.0],
                &diagonal(&[1.0, 0.0]),
            )
            .and_then(|model| {
                model.with_loss(
                    dmatrix![0.0, 0.0, 1.0, 0.0; 0.0, 0.0, 0.0, 1.0],
                    Matrix::zeros(2, 1),
                    &diagonal(&[1.0, 0.25]),
                    0.99,
                )
            })
            .unwrap();
            let taylor = SimpleRule::new().on_estimates(dmatrix![0.0, 0.0, 1.5, 0.5]);
            let outcomes = [
                model.under_rule(&taylor),
                model.discretion(),
                model.commitment(),
            ];
            Matrix::from_iterator(
                1,
                3,
                outcomes.map(|outcome| outcome.unwrap().loss(Start::Timeless).unwrap().total),
            )
        };
        assert_close(&losses(0.0), &losses(1.0), 1e-9);
    }
}

#[test]
fn policy_keeps_in_check_an_explosive_state_that_the_loss_does_not_see() {
    let model = PolicyModel::new(
        dmatrix![1.2],
        dmatrix![1.0],
        Matrix::zeros(0, 0),
        &dmatrix![1.0],
    )
    .and_then(|model| model.with_loss(dmatrix![0.0], dmatrix![1.0], &dmatrix![1.0], 1.0))
    .unwrap();
    // The cheapest stabilising rule inverts the root.
    for outcome in [model.discretion().unwrap(), model.commitment().unwrap()] {
        assert_close(
            &dmatrix![1.0 / 1.2 - 1.2],
            &outcome.response(Block::Instruments).on_estimates,
            1e-10,
        );
    }
}
