//! Filters that start elsewhere than from the stationary distribution.

use std::f64::consts::TAU;

use infoset::nalgebra::{dmatrix, dvector};
use infoset::{Marginals, Matrix, Prior, StateSpace, TimeVarying};
use infoset_oracles::dense::inverse;
use infoset_oracles::kalman::{Belief, predict, update};
use infoset_oracles::random::Draws;
use infoset_oracles::stacked::stationary_log_density;

use crate::assert_close;

#[track_caller]
fn assert_beliefs(expected: &[Belief], variables: &Matrix, found: &Marginals) {
    assert_eq!(found.means.nrows(), expected.len());
    for (t, (mean, covariance)) in expected.iter().enumerate() {
        let variances = (variables * covariance * variables.transpose()).diagonal();
        let misses = [
            found.means.row(t).transpose() - variables * mean,
            found.standard_deviations.row(t).transpose() - variances.map(f64::sqrt),
        ];
        assert!(misses.iter().flatten().all(|x| x.abs() < 1e-10), "{t}");
    }
}

#[test]
fn inference_from_a_given_prior_is_the_textbook_filter() {
    const PERIODS: usize = 12;
    const HORIZON: usize = 3;
    let mut draws = Draws::new(1);
    let (t, r, z) = (
        draws.transition(3, 0.9),
        draws.matrix(3, 3),
        draws.matrix(2, 3),
    );
    let (q, h) = (&r * r.transpose(), draws.covariance(2, 2));
    let (data, variables) = (draws.matrix(PERIODS, 2), draws.matrix(2, 3));
    let mut belief = (draws.vector(3), draws.covariance(3, 3));
    let prior = Prior::new(belief.0.clone(), &belief.1).unwrap();
    let (mut beliefs, mut densities) = (Vec::new(), Vec::new());
    for period in 0..PERIODS + HORIZON {
        belief = predict(&belief, &t, &q);
        if period < PERIODS {
            let y = data.row(period).transpose();
            let (news, variance) = (&y - &z * &belief.0, &z * &belief.1 * z.transpose() + &h);
            let misfit = news.dot(&(inverse(&variance) * &news));
            densities.push(-TAU.ln() - 0.5 * (variance.determinant().ln() + misfit));
            belief = update(&belief, &z, &h, &y);
        }
        beliefs.push(belief.clone());
    }

    let model = StateSpace::new(t, r, z).and_then(|model| model.with_measurement_errors(&h));
    let model = model.unwrap();
    let inference = model.infer(&variables, &data).unwrap();
    let inference = inference.starting_from(&prior).unwrap();
    let (seen, ahead) = beliefs.split_at(PERIODS);
    assert_beliefs(seen, &variables, &inference.filtered().unwrap());
    assert_beliefs(ahead, &variables, &inference.forecast(HORIZON).unwrap());
    let row = |values| Matrix::from_vec(1, PERIODS, values);
    let found = inference.log_densities().unwrap().log_densities;
    assert_close(&row(densities), &row(found), 1e-11);
}

/// Data on a constant plus white noise tell their mean, whichever state holds the constant.
#[test]
fn a_constant_whose_start_is_unknown_is_estimated_by_the_sample_mean() {
    let data = dmatrix![1.0; 4.0; 2.0; 5.0];
    for at in 0..3 {
        let (noise, other) = ((at + 1) % 3, (at + 2) % 3);
        let (mut t, mut r) = (Matrix::zeros(3, 3), Matrix::zeros(3, 2));
        (t[(at, at)], t[(other, other)]) = (1.0, 0.5);
        (r[(noise, 0)], r[(other, 1)]) = (1.0, 1.0);
        let z = Matrix::from_fn(1, 3, |_, j| f64::from(j != other));
        let constant = Matrix::from_fn(1, 3, |_, j| f64::from(j == at));
        let at_rest = StateSpace::new(t, r, z).unwrap();
        let unknown = at_rest.clone().with_unknown_start();
        for (model, mean, deviation, likelihood, diffuse) in [
            (at_rest, 0.0, 0.0, -23.0, 0),
            (unknown, 3.0, 0.5, -5.0 - 2.0_f64.ln(), 1),
        ] {
            let (found, _) = model.infer(&constant, &data).unwrap().smoothed().unwrap();
            assert_close(&Matrix::repeat(4, 1, mean), &found.means, 1e-12);
            let deviations = Matrix::repeat(4, 1, deviation);
            assert_close(&deviations, &found.standard_deviations, 1e-12);
            let (value, routes) = model.traced_log_likelihood(None, &data, 0).unwrap();
            assert!((value + 2.0 * TAU.ln() - likelihood).abs() < 1e-12);
            assert_eq!(routes.diffuse, diffuse);
        }
    }
}

/// `x = 0.5 x(−1) + μ + e`. Given its first value, its likelihood is that of its changes.
#[test]
fn a_trend_whose_start_is_unknown_counts_however_small_its_shock_is() {
    let levels = Draws::new(2).matrix(10, 1).add_scalar(50.0);
    let changes = levels.rows(1, 9) - levels.rows(0, 9);
    let expected = stationary_log_density(
        &dmatrix![0.5, 0.0; 1.0, 0.0],
        &dmatrix![1.0; 0.0],
        &dmatrix![1.0, -1.0],
        &changes,
    );
    for size in [0.0, 1e-20, 1e-14, 1e-9] {
        let (t, r) = (dmatrix![1.0, 0.0; 1.0, 0.5], dmatrix![size, 0.0; 0.0, 1.0]);
        let model = StateSpace::new(t, r, dmatrix![0.0, 1.0]).unwrap();
        let found = (model.with_unknown_start()).long_run_log_likelihood(&levels, 1);
        assert!((found.unwrap() - expected).abs() < 1e-9, "{size}");
    }
}

/// The quick routes assume a stationary start, and the square-root filter assumes nothing.
#[test]
fn a_prior_that_was_stationary_for_another_model_or_before_a_change_is_not_taken_for_it() {
    // A random walk that only its own row carries, and a signal that echoes the third state.
    let model = |size: f64| {
        let t = dmatrix![1.0, 0.0, 0.0; 0.0, 0.5, 1.0; 0.0, 0.0, 0.8];
        StateSpace::new(t, Matrix::identity(3, 3) * size, dmatrix![0.0, 1.0, 0.0]).unwrap()
    };
    let (data, own) = (Draws::new(3).matrix(10, 1), Prior::long_run(&model(1.0)));
    for prior in [
        Prior::long_run(&model(3.0)),
        own.unwrap()
            .with_diffuse_directions(dmatrix![0.0; 0.0; 1.0]),
    ] {
        let (model, prior) = (model(1.0), prior.unwrap());
        let expected = model.filter(&prior, &data).unwrap().log_likelihood();
        assert!((model.log_likelihood(&prior, &data).unwrap() - expected).abs() < 1e-10);
    }
}

#[test]
fn a_time_varying_model_compounds_each_periods_root() {
    let period = |root: f64| StateSpace::new(dmatrix![root], dmatrix![1.0], dmatrix![1.0]).unwrap();
    let model = TimeVarying::new([0.5, 2.0, -3.0].map(period).into()).unwrap();
    let responses = model.impulse_responses(1, 2).unwrap();
    assert_eq!(responses, [dmatrix![1.0], dmatrix![-3.0]]);

    let prior = Prior::known(dvector![2.0]).unwrap();
    let moments = model.moments(&prior).unwrap().observations;
    let found = Matrix::from_fn(2, 3, |i, t| {
        [moments[t].mean[0], moments[t].covariance[0]][i]
    });
    assert_close(&dmatrix![1.0, 2.0, -6.0; 1.0, 5.0, 46.0], &found, 1e-14);

    // The state is seen exactly, so every history has the same shocks.
    let histories = model.draw_histories(&prior, &dmatrix![2.0; 3.0; 1.0], 2, 1);
    let shocks = Vec::from_iter(histories.unwrap().into_iter().map(|path| path.shocks));
    assert_eq!(shocks.len(), 2);
    for found in &shocks {
        assert_close(&dmatrix![1.0; -1.0; 10.0], found, 1e-12);
    }
}

#[test]
fn a_root_just_inside_the_tolerance_has_a_stationary_prior() {
    let root = 1.0 - 1.5 * infoset::linalg::UNIT_ROOT_TOLERANCE;
    let model = StateSpace::new(dmatrix![root], dmatrix![1.0], dmatrix![1.0]).unwrap();
    let found = Prior::stationary(&model).unwrap().distribution().unwrap();
    assert!((found.covariance[0] * (1.0 - root * root) - 1.0).abs() < 1e-8);
}
