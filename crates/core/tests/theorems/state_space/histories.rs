//! The simulation smoother, the historical decomposition, bands, and the fast likelihood.

use infoset::nalgebra::{dmatrix, stack};
use infoset::{Matrix, Prior, StateSpace, Vector};
use infoset_oracles::random::Draws;
use proptest::prelude::*;

use super::random_model;
use crate::assert_close;

#[test]
fn drawn_histories_fit_the_data_and_have_the_smoothed_moments() {
    const COUNT: usize = 5000;
    let model = random_model(&mut Draws::new(4), 3, 2, 4, 1.0);
    let prior = Prior::diffuse(&model).unwrap();
    let mut data = model.simulate(&prior, 8, 1).unwrap().observations;
    data[(3, 1)] = f64::NAN;
    let (draws, smoothed) = (
        model.draw_histories(&prior, &data, COUNT, 1).unwrap(),
        model.smooth(&prior, &data).unwrap(),
    );
    for path in &draws[..20] {
        assert!(
            path.observations
                .iter()
                .zip(&data)
                .all(|(drawn, seen)| seen.is_nan() || (drawn - seen).abs() < 1e-10)
        );
        let later = model
            .propagate(
                &path.states.row(0).transpose(),
                &path.shocks.rows_range(1..).into_owned(),
            )
            .unwrap();
        assert_close(
            &later.states,
            &path.states.rows_range(1..).into_owned(),
            1e-10,
        );
    }
    for t in [0, 3, 7] {
        for (belief, of_shocks) in [(&smoothed.states[t], false), (&smoothed.shocks[t], true)] {
            let values = draws.iter().map(|path| {
                if of_shocks {
                    path.shocks[(t, 0)]
                } else {
                    path.states[(t, 0)]
                }
            });
            let standardised = Vector::from_iterator(
                COUNT,
                values.map(|x| (x - belief.mean[0]) / belief.covariance[0].sqrt()),
            );
            assert!(standardised.mean().abs() < 4.0 / (COUNT as f64).sqrt());
            assert!((standardised.variance() - 1.0).abs() < 4.0 * (2.0 / COUNT as f64).sqrt());
        }
    }
}

#[test]
fn a_ninety_five_percent_band_is_1_96_standard_deviations_wide() {
    let belief = Prior::new(Vector::repeat(1, 1.0), &dmatrix![4.0])
        .unwrap()
        .distribution()
        .unwrap();
    let (lower, upper) = belief.interval(0.95).unwrap();
    assert_close(
        &dmatrix![1.0 - 3.919_927_969_080_108, 1.0 + 3.919_927_969_080_108],
        &dmatrix![lower[0], upper[0]],
        1e-10,
    );
    assert!(belief.interval(95.0).is_err() && belief.interval(f64::NAN).is_err());
}

#[test]
fn the_likelihood_keeps_its_digits_when_observables_share_a_persistent_factor() {
    for (persistence, noise) in [
        (0.99, 0.01),
        (0.9999, 0.1),
        (0.9999, 1.0),
        (0.99999, 1.0),
        (0.99999, 3.0),
    ] {
        let model = StateSpace::new(
            dmatrix![persistence],
            dmatrix![1.0],
            dmatrix![1.0; 0.7; -1.3],
        )
        .and_then(|model| model.with_measurement_errors(&(Matrix::identity(3, 3) * noise)))
        .unwrap();
        let prior = Prior::stationary(&model).unwrap();
        let data = model.simulate(&prior, 2000, 1).unwrap().observations;
        let gap = model.filter(&prior, &data).unwrap().log_likelihood()
            - model.log_likelihood(&prior, &data).unwrap();
        assert!(gap.abs() < 1e-7, "{persistence}, {noise}: {gap:e}");
    }
}

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn the_historical_decomposition_convolves_responses_with_smoothed_shocks(seed: u64, states in 1..5usize) {
        let model = random_model(&mut Draws::new(seed), states, 2, 3, 0.9);
        let prior = Prior::stationary(&model).unwrap();
        let data = model.simulate(&prior, 10, seed).unwrap().observations;
        let (parts, smoothed) = (model.historical_decomposition(&prior, &data).unwrap(), model.smooth(&prior, &data).unwrap());
        assert_close(&data, &(parts.shocks.iter().sum::<Matrix>() + &parts.baseline), 1e-9);
        assert_close(&model.propagate(&smoothed.initial_state.mean, &Matrix::zeros(10, 3)).unwrap().observations, &parts.baseline, 1e-9);
        let responses = model.impulse_responses(10).unwrap();
        let expected: f64 = (0..10).map(|t| responses[9 - t][(1, 2)] * smoothed.shocks[t].mean[2]).sum();
        prop_assert!((expected - parts.shocks[2][(9, 1)]).abs() < 1e-9 * expected.abs().max(1.0));
    }

    #[test]
    fn chandrasekhars_recursions_give_the_square_root_filters_likelihood(seed: u64, states in 1..9usize, observables in 1..4usize, spare in 0..3usize, radius in 0.0..0.999, trend: bool) {
        let mut draws = Draws::new(seed);
        let mut model = random_model(&mut draws, states, observables, observables + spare, radius);
        if trend {
            // A running total of the first state, which the observables ignore.
            let (total, mixed) = (Matrix::identity(1, states), draws.basis(states + 1));
            let back = infoset_oracles::dense::inverse(&mixed);
            let transition = &mixed * stack![model.transition(), 0; total, dmatrix![1.0]] * &back;
            let (loading, seen) = (mixed * model.shock_loading().clone().insert_row(states, 0.0), model.observation().clone().insert_column(states, 0.0) * back);
            model = StateSpace::new(transition, loading, seen).unwrap().with_noise_loading(model.noise_loading().clone()).unwrap();
        }
        let prior = Prior::diffuse(&model).unwrap();
        let data = model.simulate(&prior, 120, seed).unwrap().observations;
        let (plain, fast) = (model.filter(&prior, &data).unwrap().log_likelihood(), model.log_likelihood(&prior, &data).unwrap());
        prop_assert!((plain - fast).abs() < 1e-7, "{plain} {fast}");
    }
}
