//! Where one route to the likelihood gives way to another.

use infoset::nalgebra::{self, dmatrix, dvector, stack};
use infoset::{Error, Matrix, Prior, StateSpace, Vector};
use infoset_oracles::dense::inverse;
use infoset_oracles::random::Draws;

use super::{checked_routes, noisy_model, simulated, with_gaps};

fn noisy_autoregression(root: f64) -> StateSpace {
    StateSpace::new(dmatrix![root], dmatrix![1.0], dmatrix![1.0])
        .and_then(|model| model.with_measurement_errors(&dmatrix![1.0]))
        .unwrap()
}

#[test]
fn roots_near_one_are_judged_as_the_careful_prior_judges_them() {
    let data = simulated(&noisy_autoregression(1.0), 100, 1);
    let routes = |root| checked_routes(&noisy_autoregression(root), None, &data, 0, 1e-8).0;
    for distance in [1e-2, 1e-3, 1e-4, 1e-5, 3e-6, 1.1e-6] {
        assert_eq!(routes(1.0 - distance), [100, 0, 0], "{distance}");
    }
    // These count as unit roots, so the first period resolves a diffuse prior.
    for distance in [9e-7, 6e-7, 1e-9, 0.0, -0.01] {
        assert_eq!(routes(1.0 - distance), [0, 99, 1], "{distance}");
        assert!(Prior::stationary(&noisy_autoregression(1.0 - distance)).is_err());
    }
}

#[test]
fn persistent_models_keep_their_digits_on_whichever_route() {
    let mut taken = [0; 3];
    for seed in 0..150 {
        let mut draws = Draws::new(seed);
        let (states, observables) = (draws.count(1, 6), draws.count(1, 3));
        let radius = 1.0 - 10.0_f64.powf(draws.uniform(-5.5, -2.0));
        let model = (noisy_model(&mut draws, states, observables, radius))
            .with_state_intercept(Vector::zeros(states))
            .unwrap();
        let (routes, _) = checked_routes(&model, None, &simulated(&model, 60, seed), 0, 1e-7);
        taken = std::array::from_fn(|route| taken[route] + usize::from(routes[route] > 0));
    }
    assert!(taken[0] > 100 && taken[1] > 0, "{taken:?}");
}

#[test]
fn the_covariance_filter_takes_over_after_a_diffuse_phase() {
    for seed in 0..40 {
        let mut draws = Draws::new(seed);
        let states = draws.count(1, 4);
        let model = noisy_model(&mut draws, states, 1, 1.0);
        let prior = (Prior::known(draws.vector(states)).unwrap())
            .with_diffuse_directions(draws.basis(states))
            .unwrap();
        let data = with_gaps(&mut draws, simulated(&model, 40, seed), 10);
        for presample in [0, 2, 7] {
            let ([_, fast, careful], _) =
                checked_routes(&model, Some(&prior), &data, presample, 1e-7);
            assert!(
                [states, 2 * states + 1].contains(&careful) && fast + careful == 40,
                "{seed}"
            );
        }
    }
}

#[test]
fn a_prior_about_the_first_period_takes_one_careful_period() {
    let model = noisy_model(&mut Draws::new(1), 3, 2, 0.9);
    let prior = Prior::stationary(&model).unwrap().about_first_period();
    let data = simulated(&model, 30, 1);
    assert_eq!(
        checked_routes(&model, Some(&prior), &data, 0, 1e-10).0,
        [0, 29, 1]
    );
}

#[test]
fn the_stationary_prior_of_another_model_is_only_a_prior() {
    let (model, other) = (noisy_autoregression(0.9), noisy_autoregression(0.5));
    let (prior, data) = (Prior::stationary(&other).unwrap(), simulated(&model, 30, 1));
    assert_eq!(
        checked_routes(&model, Some(&prior), &data, 0, 1e-11).0,
        [0, 30, 0]
    );
}

#[test]
fn a_wide_prior_is_narrowed_by_the_square_root_filter() {
    let model = noisy_model(&mut Draws::new(2), 3, 2, 0.9);
    let data = simulated(&model, 50, 2);
    let routes = |variance: f64| {
        let prior = Prior::new(Vector::zeros(3), &(Matrix::identity(3, 3) * variance)).unwrap();
        checked_routes(&model, Some(&prior), &data, 0, 1e-8).0
    };
    assert_eq!(routes(1e4), [0, 50, 0]);
    assert_eq!(routes(1e10), [0, 46, 4]);
    assert_eq!(routes(1e16), [0, 46, 4]);
}

#[test]
fn a_trend_that_no_observable_shows_stays_diffuse_on_the_fast_routes() {
    let mut draws = Draws::new(3);
    let mixed = draws.basis(3);
    let model = StateSpace::new(
        &mixed
            * stack![draws.transition(2, 0.8), 0; dmatrix![1.0, 0.0], dmatrix![1.0]]
            * inverse(&mixed),
        draws.matrix(3, 2),
        dmatrix![1.0, 0.5, 0.0] * inverse(&mixed),
    )
    .unwrap();
    let data = with_gaps(&mut draws, simulated(&model, 60, 3), 40);
    assert_eq!(checked_routes(&model, None, &data, 0, 1e-9).0, [40, 20, 0]);
}

#[test]
fn faint_measurement_errors_go_to_the_square_root_filter() {
    let routes = |variance: f64| {
        let model = StateSpace::new(dmatrix![0.8], dmatrix![1.0], dmatrix![1.0; 0.7])
            .and_then(|model| model.with_measurement_errors(&(Matrix::identity(2, 2) * variance)))
            .unwrap();
        checked_routes(&model, None, &simulated(&model, 50, 4), 0, 1e-8).0
    };
    assert_eq!(routes(1e-4), [50, 0, 0]);
    for variance in [1e-8, 1e-12, 1e-16] {
        assert_eq!(routes(variance), [0, 0, 50], "{variance}");
    }
}

/// The variance is zero for ever, but any error in it would grow by a factor of 1.69 each period.
#[test]
fn rounding_that_the_filter_would_magnify_is_noticed() {
    let model = StateSpace::new(
        dmatrix![0.0, 0.0; 1.0, 0.0],
        dmatrix![0.7; 0.0],
        dmatrix![0.3, 0.39],
    )
    .unwrap();
    let prior = Prior::known(dvector![0.5, 0.0]).unwrap();
    let data = model.simulate(&prior, 80, 5).unwrap().observations;
    assert_eq!(
        checked_routes(&model, Some(&prior), &data, 0, 1e-10).0,
        [0, 0, 80]
    );
    // From the stationary start the filter finds the stable solution.
    assert_eq!(checked_routes(&model, None, &data, 0, 1e-10).0, [80, 0, 0]);
}

#[test]
fn singular_models_get_the_square_root_filters_value_or_error() {
    let mut models = vec![
        // The second observable is the lag of the first.
        StateSpace::new(
            dmatrix![0.7, 0.1; 1.0, 0.0],
            dmatrix![1.3; 0.0],
            dmatrix![0.3, 0.0; 0.0, 0.7],
        ),
        // The observable is zero, apart from rounding.
        StateSpace::new(
            dmatrix![0.5, 0.0; 0.0, 0.5],
            dmatrix![0.1; 0.3],
            dmatrix![3.0, -1.0],
        ),
    ];
    let mut draws = Draws::new(6);
    for _ in 0..40 {
        let (states, shocks) = (draws.count(1, 6), draws.count(1, 3));
        models.push(StateSpace::new(
            draws.transition(states, 0.9),
            draws.matrix(states, shocks),
            draws.matrix(shocks + 1, states),
        ));
    }
    for model in models.into_iter().map(Result::unwrap) {
        let unrelated = draws.matrix(20, model.observables());
        let error = model.long_run_log_likelihood(&unrelated, 10).unwrap_err();
        assert!(
            matches!(error, Error::StochasticSingularity { .. }),
            "{error}"
        );
        assert_eq!(
            error,
            model
                .filter(&Prior::long_run(&model).unwrap(), &unrelated)
                .unwrap_err()
        );
        let start = Prior::known(Vector::zeros(model.states())).unwrap();
        let mut data = model.simulate(&start, 20, 6).unwrap().observations;
        data.apply(|x| *x = if x.abs() < 1e-14 { 0.0 } else { *x });
        assert_eq!(checked_routes(&model, None, &data, 0, 1e-10).0, [0, 0, 20]);
    }
}

#[test]
fn bad_samples_are_named_and_empty_ones_have_density_one() {
    let model = noisy_autoregression(0.5);
    let message = |data: Matrix, presample| {
        model
            .long_run_log_likelihood(&data, presample)
            .unwrap_err()
            .to_string()
    };
    assert!(message(dmatrix![1.0; 2.0], 3).contains("presample of 3 periods"));
    assert!(message(dmatrix![f64::NAN; f64::INFINITY], 2).contains("row 2, column 1"));
    assert!(message(dmatrix![1.0, 2.0], 0).contains("data"));
    assert!(message(dmatrix![1e200; 1.0], 0).contains("overflow"));
    for (data, presample) in [
        (Matrix::zeros(0, 1), 0),
        (dmatrix![f64::NAN], 0),
        (dmatrix![1.0], 1),
    ] {
        assert_eq!(model.long_run_log_likelihood(&data, presample), Ok(0.0));
    }
    let blind = model.observing(Matrix::zeros(0, 1)).unwrap();
    assert_eq!(
        blind.long_run_log_likelihood(&Matrix::zeros(3, 0), 1),
        Ok(0.0)
    );
    let misfit = Prior::known(Vector::zeros(2)).unwrap();
    assert!(model.log_likelihood(&misfit, &dmatrix![1.0]).is_err());
}
