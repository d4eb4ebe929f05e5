//! `Inference` against the square-root filter and smoother, which share no step with it.

use infoset::nalgebra::{self, dmatrix};
use infoset::{Error, Gaussian, Marginals, Matrix, Prior, StateSpace};
use infoset_oracles::random::Draws;
use proptest::prelude::*;

use crate::assert_close;

/// Requires the means and standard deviations of `variables · s`.
#[track_caller]
fn assert_marginals(states: &[Gaussian], variables: &Matrix, computed: &Marginals, tolerance: f64) {
    let each = |part: &dyn Fn(&Gaussian, usize) -> f64| {
        Matrix::from_fn(states.len(), variables.nrows(), |t, i| part(&states[t], i))
    };
    let variance =
        |state: &Gaussian, i| (variables.row(i) * &state.covariance).dot(&variables.row(i));
    assert_close(
        &each(&|state, i| variables.row(i).tr_dot(&state.mean)),
        &computed.means,
        tolerance,
    );
    assert_close(
        &each(&variance),
        &computed.standard_deviations.map(|x| x * x),
        tolerance,
    );
}

#[track_caller]
fn assert_agrees(
    model: &StateSpace,
    variables: &Matrix,
    data: &Matrix,
    memory: usize,
    tolerance: f64,
) {
    let (prior, inference) = (
        Prior::long_run(model).unwrap(),
        model.infer(variables, data).unwrap().with_memory(memory),
    );
    let (filtered, smoothed) = (
        model.filter(&prior, data).unwrap(),
        model.smooth(&prior, data).unwrap(),
    );
    assert_marginals(
        &filtered.states,
        variables,
        &inference.filtered().unwrap(),
        tolerance,
    );
    let (marginals, shocks) = inference.smoothed().unwrap();
    assert_marginals(&smoothed.states, variables, &marginals, tolerance);
    assert_close(
        &Matrix::from_fn(data.nrows(), model.shocks(), |t, k| {
            smoothed.shocks[t].mean[k]
        }),
        &shocks,
        tolerance,
    );
    let forecast = model.forecast(&prior, data, 5).unwrap();
    assert_marginals(
        &forecast.states,
        variables,
        &inference.forecast(5).unwrap(),
        tolerance,
    );
    let row = |values: &[f64]| Matrix::from_row_slice(1, values.len(), values);
    assert_close(
        &row(&filtered.log_densities),
        &row(&model.log_densities(data).unwrap().log_densities),
        tolerance,
    );
}

/// A sample in which about one cell in `one_in` is missing.
fn sample(draws: &mut Draws, model: &StateSpace, periods: usize, one_in: usize) -> Matrix {
    let path = model
        .simulate(&Prior::long_run(model).unwrap(), periods, 1)
        .unwrap();
    path.observations.map(|x| {
        if draws.count(1, one_in) == 1 {
            f64::NAN
        } else {
            x
        }
    })
}

fn model(draws: &mut Draws, states: usize, observables: usize, radius: f64) -> StateSpace {
    let shocks = observables + 2;
    StateSpace::new(
        draws.transition(states, radius),
        draws.matrix(states, shocks),
        draws.matrix(observables, states),
    )
    .and_then(|model| model.with_noise_loading(draws.matrix(observables, shocks)))
    .and_then(|model| model.with_observation_intercept(draws.vector(observables)))
    .unwrap()
}

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn marginals_are_those_of_the_square_root_filter(seed: u64, states in 1..7usize, observables in 1..4usize, periods in 1..40usize, radius in 0.0..0.99, gaps: bool) {
        let mut draws = Draws::new(seed);
        let model = model(&mut draws, states, observables, radius);
        let data = sample(&mut draws, &model, periods, if gaps { 4 } else { 1_000_000 });
        assert_agrees(&model, &draws.matrix(3, states), &data, usize::MAX, 1e-9);
    }
}

/// The square-root filter would need 24 squares of the state, so it cannot have served.
#[test]
fn a_large_stationary_model_needs_no_state_sized_matrix_in_any_period() {
    const STATES: usize = 130;
    let mut draws = Draws::new(1);
    let (model, variables) = (model(&mut draws, STATES, 3, 0.9), draws.matrix(4, STATES));
    for one_in in [1_000_000, 3] {
        let data = sample(&mut draws, &model, 100, one_in);
        assert_agrees(&model, &variables, &data, 8 * 24 * STATES * STATES, 1e-9);
    }
    // What is observed without noise is known exactly.
    let exact = model.observing(variables.clone()).unwrap();
    let data = sample(&mut draws, &exact, 100, 1_000_000);
    let (smoothed, _) = exact.infer(&variables, &data).unwrap().smoothed().unwrap();
    assert_close(&data, &smoothed.means, 1e-12);
    assert!(smoothed.standard_deviations.iter().all(|&x| x == 0.0));
}

#[test]
fn the_steady_gain_serves_the_rest_of_a_long_sample() {
    let mut draws = Draws::new(2);
    let model = model(&mut draws, 4, 2, 0.7);
    let data = sample(&mut draws, &model, 2000, 100);
    assert_agrees(&model, &draws.matrix(2, 4), &data, usize::MAX, 1e-9);
}

#[test]
fn a_level_that_only_its_growth_shows_stays_open() {
    // The state is a random walk and its lag, and its growth is seen with noise of the same size.
    let model = StateSpace::new(
        dmatrix![1.0, 0.0; 1.0, 0.0],
        dmatrix![1.0, 0.0; 0.0, 0.0],
        dmatrix![1.0, -1.0],
    )
    .and_then(|model| model.with_noise_loading(dmatrix![0.0, 1.0]))
    .unwrap();
    let data = dmatrix![2.0; -4.0];
    for variables in [dmatrix![1.0, -1.0], dmatrix![1.0, -1.0; 1.0, 0.0]] {
        let (smoothed, _) = model.infer(&variables, &data).unwrap().smoothed().unwrap();
        assert_close(
            &dmatrix![1.0; -2.0],
            &smoothed.means.columns(0, 1).into_owned(),
            1e-12,
        );
        assert!((smoothed.standard_deviations[0].powi(2) - 0.5).abs() < 1e-12);
        assert!(
            smoothed
                .standard_deviations
                .iter()
                .skip(2)
                .all(|x| x.is_infinite())
        );
    }
    assert!(!model.log_densities(&data).unwrap().is_diffuse);
    let level = dmatrix![1.0, 0.0];
    assert!(
        model
            .observing(level.clone())
            .unwrap()
            .log_densities(&data)
            .unwrap()
            .is_diffuse
    );
    let refusal = model
        .infer(&level, &data)
        .unwrap()
        .with_memory(1000)
        .smoothed();
    assert!(matches!(refusal, Err(Error::TooLarge { bytes, .. }) if bytes > 1000));
}

#[test]
fn contributions_add_up_to_the_path_from_zero() {
    let mut draws = Draws::new(3);
    let (model, shocks) = (model(&mut draws, 5, 2, 0.9), draws.matrix(20, 4));
    let centred = model
        .with_observation_intercept(infoset::Vector::zeros(2))
        .unwrap();
    for (k, part) in centred.contributions(&shocks).unwrap().iter().enumerate() {
        let own = Matrix::from_fn(20, 4, |t, j| if j == k { shocks[(t, j)] } else { 0.0 });
        assert_close(
            &centred
                .propagate(&infoset::Vector::zeros(5), &own)
                .unwrap()
                .observations,
            part,
            1e-13,
        );
    }
}

/// White noise seen with an error `σ` has the standard deviation `σ/√(1 + σ²)`.
#[test]
fn a_small_standard_deviation_keeps_its_digits_in_any_units() {
    for unit in [1e-7, 1.0, 1e7] {
        for noise in [1e-7, 1e-5, 1.0] {
            let model = StateSpace::new(dmatrix![0.0], dmatrix![unit, 0.0], dmatrix![1.0])
                .and_then(|model| model.with_noise_loading(dmatrix![0.0, noise * unit]))
                .unwrap();
            let (variables, data) = (dmatrix![1.0], dmatrix![unit; -unit]);
            let inference = model.infer(&variables, &data).unwrap();
            for found in [
                inference.filtered(),
                inference.smoothed().map(|both| both.0),
            ] {
                let shares = found.unwrap().standard_deviations * (noise.hypot(1.0) / noise / unit);
                assert_close(&dmatrix![1.0; 1.0], &shares, 1e-8);
            }
        }
    }
}

/// A gap in an AR(1) with the root 0.5 is filled with 0.4 times the sum of its neighbours. Here the
/// AR(1) is the growth of a level whose start is unknown.
#[test]
fn growth_is_inferred_without_its_level() {
    let growth = dmatrix![1.0, -1.0];
    let model = StateSpace::new(
        dmatrix![1.5, -0.5; 1.0, 0.0],
        dmatrix![1.0; 0.0],
        growth.clone(),
    );
    let model = model.unwrap().with_unknown_start();
    let (variables, data) = (dmatrix![1.0; 100.0] * growth, dmatrix![2.0; f64::NAN; 3.0]);
    let inference = model.infer(&variables, &data).unwrap();
    let both = |path: Matrix| path * dmatrix![1.0, 100.0];
    let (filtered, ahead) = (inference.filtered(), inference.forecast(2));
    assert_close(
        &both(dmatrix![2.0; 1.0; 3.0]),
        &filtered.unwrap().means,
        1e-12,
    );
    assert_close(&both(dmatrix![1.5; 0.75]), &ahead.unwrap().means, 1e-12);
    let (smoothed, _) = inference.smoothed().unwrap();
    assert_close(&both(dmatrix![2.0; 2.0; 3.0]), &smoothed.means, 1e-12);
}

#[test]
fn without_data_the_forecast_is_the_stationary_distribution() {
    let model = StateSpace::new(dmatrix![0.6], dmatrix![0.8], dmatrix![1.0]).unwrap();
    let (variables, data) = (dmatrix![1.0], Matrix::zeros(0, 1));
    let inference = model.infer(&variables, &data).unwrap();
    let found = inference.forecast(2).unwrap();
    assert_close(&dmatrix![1.0; 1.0], &found.standard_deviations, 1e-12);
    assert!(inference.smoothed().unwrap().0.means.is_empty());
}
