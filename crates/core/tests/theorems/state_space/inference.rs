//! Filter, smoother, forecasts and likelihood against conditioning on the stacked sample.

use infoset::{Gaussian, Matrix, Prior, StateSpace, TimeVarying, Vector};
use infoset_oracles::dense::{column, inverse};
use infoset_oracles::random::Draws;
use infoset_oracles::stacked::{Affine, Sample};
use proptest::prelude::*;

use super::random_model;
use crate::assert_close;

const PERIODS: usize = 6;
const HORIZON: usize = 2;

/// The states, observations and shocks of each period as functions of all shocks.
struct Stacked {
    initial: Affine,
    states: Vec<Affine>,
    observations: Vec<Affine>,
    shocks: Vec<Affine>,
    dimension: usize,
}

impl Stacked {
    fn new(periods: &[StateSpace], mean: &Vector, factor: &Matrix) -> Self {
        let count = periods[0].shocks();
        let dimension = factor.ncols() + periods.len() * count;
        let initial = Affine::shocks(factor, 0, dimension).shifted(mean);
        let mut stacked = Self {
            initial,
            states: Vec::new(),
            observations: Vec::new(),
            shocks: Vec::new(),
            dimension,
        };
        for (t, model) in periods.iter().enumerate() {
            let shock = Affine::shocks(
                &Matrix::identity(count, count),
                factor.ncols() + t * count,
                dimension,
            );
            let carried = stacked
                .states
                .last()
                .unwrap_or(&stacked.initial)
                .mapped(model.transition());
            let state = carried
                .plus(&shock.mapped(model.shock_loading()))
                .shifted(model.state_intercept());
            let seen = state
                .mapped(model.observation())
                .plus(&shock.mapped(model.noise_loading()));
            stacked
                .observations
                .push(seen.shifted(model.observation_intercept()));
            stacked.states.push(state);
            stacked.shocks.push(shock);
        }
        stacked
    }

    fn sample(&self, data: &Matrix, periods: usize) -> Sample {
        Sample::new(&self.observations[..periods], data, self.dimension)
    }
}

#[track_caller]
fn assert_projection(sample: &Sample, variable: &Affine, computed: &Gaussian, tolerance: f64) {
    let (mean, covariance) = sample.project(variable);
    assert_close(&column(&mean), &column(&computed.mean), tolerance);
    assert_close(&covariance, &computed.covariance, tolerance);
}

fn with_gaps(draws: &mut Draws, data: Matrix) -> Matrix {
    data.map(|x| if draws.count(0, 3) == 0 { f64::NAN } else { x })
}

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn time_varying_models_with_gaps_and_correlated_noise_match_the_stacked_projection(seed: u64, states in 1..5usize, observables in 1..4usize, spare in 0..3usize) {
        let mut draws = Draws::new(seed);
        let periods: Vec<StateSpace> = (0..PERIODS + HORIZON).map(|_| random_model(&mut draws, states, observables, observables + spare, 1.1)).collect();
        let rank = draws.count(0, states);
        let (mean, factor) = (draws.vector(states), draws.matrix(states, rank));
        let prior = Prior::new(mean.clone(), &(&factor * factor.transpose())).unwrap();
        let (stacked, model) = (Stacked::new(&periods, &mean, &factor), TimeVarying::new(periods).unwrap());
        let data = with_gaps(&mut draws, model.simulate(&prior, seed).unwrap().observations.rows(0, PERIODS).into_owned());

        let (filtered, smoothed) = (model.filter(&prior, &data).unwrap(), model.smooth(&prior, &data).unwrap());
        let whole = stacked.sample(&data, PERIODS);
        for t in 0..PERIODS {
            let (before, after) = (stacked.sample(&data, t), stacked.sample(&data, t + 1));
            assert_projection(&before, &stacked.states[t], &filtered.predicted_states[t], 1e-6);
            assert_projection(&before, &stacked.observations[t], &filtered.predicted_observations[t], 1e-6);
            assert_projection(&after, &stacked.states[t], &filtered.states[t], 1e-6);
            assert_projection(&whole, &stacked.states[t], &smoothed.states[t], 1e-6);
            assert_projection(&whole, &stacked.shocks[t], &smoothed.shocks[t], 1e-6);
            let surprise = (data.row(t).transpose() - &filtered.predicted_observations[t].mean).map(|x| if x.is_nan() { 0.0 } else { x });
            assert_close(&column(&filtered.states[t].mean), &column(&(&filtered.predicted_states[t].mean + &filtered.gains[t] * surprise)), 1e-9);
        }
        assert_projection(&whole, &stacked.initial, &smoothed.initial_state, 1e-6);
        let forecast = model.forecast(&prior, &data, HORIZON).unwrap();
        for h in 0..HORIZON {
            assert_projection(&whole, &stacked.states[PERIODS + h], &forecast.states[h], 1e-6);
            assert_projection(&whole, &stacked.observations[PERIODS + h], &forecast.observations[h], 1e-6);
        }
        prop_assert!((whole.log_density() - filtered.log_likelihood()).abs() < 1e-6);
        prop_assert!((whole.log_density() - model.log_likelihood(&prior, &data).unwrap()).abs() < 1e-6);

        let shocks = draws.vector(stacked.dimension);
        let value = |variable: &Affine| &variable.mean + &variable.loading * &shocks;
        let rows = |variables: &[Affine]| Matrix::from_columns(&variables.iter().map(value).collect::<Vec<_>>()).transpose();
        let path = model.propagate(&value(&stacked.initial), &rows(&stacked.shocks)).unwrap();
        assert_close(&rows(&stacked.states), &path.states, 1e-10);
        assert_close(&rows(&stacked.observations), &path.observations, 1e-10);

        let responses = model.impulse_responses(2, 3).unwrap();
        for (h, response) in responses.iter().enumerate() {
            assert_close(&(&stacked.observations[2 + h].loading * stacked.shocks[2].loading.transpose()), response, 1e-10);
        }
    }

    #[test]
    fn the_diffuse_prior_is_the_limit_of_a_wide_one(seed: u64, states in 1..4usize, observables in 1..3usize) {
        const WIDE: f64 = 1e7;
        let mut draws = Draws::new(seed);
        let model = random_model(&mut draws, states, observables, observables + 2, 1.0);
        let count = draws.count(1, states);
        let (mean, directions) = (draws.vector(states), draws.basis(states).columns(0, count).into_owned());
        let mut data = model.simulate(&Prior::known(mean.clone()).unwrap(), PERIODS, seed).unwrap().observations;
        data[(1, 0)] = f64::NAN;
        let stacked = Stacked::new(&vec![model.clone(); PERIODS], &mean, &(&directions * WIDE));
        let prior = Prior::known(mean).unwrap().with_diffuse_directions(directions).unwrap();

        let (whole, smoothed) = (stacked.sample(&data, PERIODS), model.smooth(&prior, &data).unwrap());
        for t in 0..PERIODS {
            assert_projection(&whole, &stacked.states[t], &smoothed.states[t], 1e-4);
            assert_projection(&whole, &stacked.shocks[t], &smoothed.shocks[t], 1e-4);
        }
        let limit = whole.log_density() + count as f64 * WIDE.ln();
        prop_assert!((limit - model.log_likelihood(&prior, &data).unwrap()).abs() < 1e-4);
    }

    #[test]
    fn the_likelihood_and_smoother_do_not_depend_on_units(seed: u64, states in 1..5usize, observables in 1..4usize) {
        let mut draws = Draws::new(seed);
        let model = random_model(&mut draws, states, observables, observables + 1, 0.9);
        let (s, y) = (draws.units(states), draws.units(observables));
        let changed = StateSpace::new(&s * model.transition() * inverse(&s), &s * model.shock_loading(), &y * model.observation() * inverse(&s))
            .and_then(|changed| changed.with_noise_loading(&y * model.noise_loading()))
            .and_then(|changed| changed.with_state_intercept(&s * model.state_intercept()))
            .and_then(|changed| changed.with_observation_intercept(&y * model.observation_intercept()))
            .unwrap();
        let (prior, changed_prior) = (Prior::stationary(&model).unwrap(), Prior::stationary(&changed).unwrap());
        let data = model.simulate(&prior, 12, seed).unwrap().observations;
        let jacobian = 12.0 * y.diagonal().map(f64::ln).sum();
        let difference = model.log_likelihood(&prior, &data).unwrap() - changed.log_likelihood(&changed_prior, &(&data * &y)).unwrap();
        prop_assert!((difference - jacobian).abs() < 1e-8);
        let (before, after) = (model.smooth(&prior, &data).unwrap(), changed.smooth(&changed_prior, &(&data * &y)).unwrap());
        assert_close(&column(&before.states[3].mean), &column(&(inverse(&s) * &after.states[3].mean)), 1e-8);
    }
}
