//! Problems in which the backward iteration could stop too soon, or at the wrong policy.

use infoset::nalgebra::{dmatrix, stack};
use infoset::{Block, Error, Matrix, PolicyModel, SimpleRule, Start};
use infoset_oracles::random::Draws;
use infoset_oracles::riccati;

use crate::assert_close;

/// `X⁺ = A X + B x` with the loss `|C X|² + x²`. The forward-looking `x` is `unit` times the
/// instrument, so this is a regulator that discretion has to solve by iterating.
fn disguised_regulator(
    a: &Matrix,
    b: &Matrix,
    c: &Matrix,
    unit: f64,
    discount: f64,
) -> PolicyModel {
    let (n, count) = (a.nrows(), c.nrows() + 1);
    let dynamics = stack![a, b; 0, dmatrix![-1.0]];
    let instruments = dmatrix![unit].insert_rows(0, n, 0.0);
    let (targets, weights) = (
        stack![c, 0; 0, dmatrix![1.0]],
        Matrix::identity(count, count),
    );
    PolicyModel::new(
        dynamics,
        instruments,
        dmatrix![0.0],
        &Matrix::identity(n, n),
    )
    .and_then(|model| model.with_loss(targets, Matrix::zeros(count, 1), &weights, discount))
    .unwrap()
}

#[test]
fn discretion_waits_for_an_effect_at_the_end_of_a_chain_of_lags_in_any_units() {
    for n in 1..7 {
        let mut a = Matrix::from_fn(n, n, |i, j| f64::from(j == i + 1));
        a[(0, 0)] = 0.9;
        let (b, c) = (
            dmatrix![1.0].insert_rows(0, n - 1, 0.0),
            Matrix::identity(1, n),
        );
        let q = c.transpose() * &c;
        let (_, expected) = riccati::regulate(&a, &b, &q, &dmatrix![1.0], &q, 200);
        for unit in [1e-4, 1.0, 1e4] {
            let outcome = disguised_regulator(&a, &b, &c, unit, 1.0).discretion();
            let rule = outcome.unwrap().response(Block::Instruments).on_estimates;
            assert_close(&expected, &(rule * unit), 1e-10);
        }
    }
}

/// Doing nothing costs nothing over any finite horizon. The cheapest stable policy turns the root
/// `a` into `1/(δa)`.
#[test]
fn discretion_stabilises_an_explosive_state_that_is_not_in_the_loss() {
    let (a, b) = (dmatrix![2.0], dmatrix![1.0]);
    let model = disguised_regulator(&a, &b, &Matrix::zeros(0, 1), 1.0, 0.8);
    let rule = model.discretion().unwrap().response(Block::Instruments);
    assert_close(&dmatrix![0.625 - 2.0], &rule.on_estimates, 1e-10);
}

#[test]
fn a_level_that_only_keeps_a_record_leaves_the_plan_and_its_loss_as_they_are() {
    for seed in 0..8 {
        let mut draws = Draws::new(seed);
        let (a, b, c) = (
            draws.transition(3, 0.9),
            draws.matrix(3, 1),
            draws.matrix(2, 3),
        );
        let (value, _) = riccati::regulate(&a, &b, &c.tr_mul(&c), &dmatrix![1.0], &(&a * 0.0), 500);
        let root = 0.99_f64.sqrt();
        let (a, b) = (a / root, b / root);
        let a = stack![dmatrix![1.0], draws.matrix(1, 3); 0, a];
        let (b, c) = (stack![draws.matrix(1, 1); b], c.insert_column(0, 0.0));
        let model = disguised_regulator(&a, &b, &c, 1.0, 0.99);
        for outcome in [model.discretion().unwrap(), model.commitment().unwrap()] {
            assert_eq!(outcome.response(Block::Instruments).on_estimates[0], 0.0);
            let loss = outcome.loss(Start::PeriodZero).unwrap().full_information;
            assert!((loss / value.trace() - 1.0).abs() < 1e-9, "{seed}");
        }
    }
}

#[test]
fn a_discount_factor_must_be_above_zero_and_at_most_one() {
    let one = || dmatrix![1.0];
    for discount in [0.0, -0.5, 1.01, f64::NAN] {
        let model = PolicyModel::new(one(), one(), Matrix::zeros(0, 0), &one()).unwrap();
        let refusal = model.with_loss(one(), one(), &one(), discount);
        assert!(matches!(refusal, Err(Error::InvalidArgument(_))));
    }
}

#[test]
fn a_rule_without_coefficients_needs_no_search() {
    let model = disguised_regulator(&dmatrix![0.5], &dmatrix![1.0], &dmatrix![1.0], 1.0, 0.99);
    let best = model.best_coefficients(|_| SimpleRule::new(), &[], Start::Timeless);
    assert!(best.unwrap().is_empty());
}

/// `X⁺ = (X − x + i)/2` and `2 E x⁺ = X − x + i/2`, with the loss `X² + x² + i²`.
#[test]
fn discretion_is_found_where_the_finite_horizons_oscillate() {
    let (dynamics, instruments) = (dmatrix![0.5, -0.5; 1.0, -1.0], dmatrix![0.5; 0.5]);
    let (targets, weights) = (Matrix::identity(3, 2), Matrix::identity(3, 3));
    let outcome = PolicyModel::new(dynamics, instruments, dmatrix![2.0], &dmatrix![1.0])
        .and_then(|model| model.with_loss(targets, dmatrix![0.0; 0.0; 1.0], &weights, 1.0))
        .and_then(|model| model.discretion())
        .unwrap();
    let [g, f] = [Block::Forward, Block::Instruments].map(|block| {
        let response = outcome.response(block);
        response.on_states[0] + response.on_estimates[0]
    });
    // From X = 1, with any instrument today and the equilibrium from tomorrow on.
    let forward = |i: f64| (1.0 + 0.5 * i - g * (1.0 + i)) / (1.0 - g);
    let next = |i: f64| 0.5 * (1.0 - forward(i) + i);
    let value = (1.0 + g * g + f * f) / (1.0 - next(f).powi(2));
    let loss = |i: f64| forward(i).powi(2) + i * i + value * next(i).powi(2);
    assert!((forward(f) - g).abs() < 1e-10 && value > 0.0);
    assert!((loss(f + 0.1) - loss(f - 0.1)).abs() < 1e-10);
}
