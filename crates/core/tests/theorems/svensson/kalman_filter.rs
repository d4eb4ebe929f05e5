//! The opening slides: the Kalman filter, its steady state (1)–(2), and the dual regulator.

use infoset::linalg::Regulator;
use infoset::nalgebra::stack;
use infoset::{Economy, Matrix, Prior, StateSpace, Vector};
use infoset_oracles::dense::{column, inverse};
use infoset_oracles::random::Draws;
use infoset_oracles::riccati::regulate;
use infoset_oracles::svensson::Model;
use proptest::prelude::*;

use crate::assert_close;

/// `T`, `L`, `Σ_uu` and `Σ_vv`.
fn matrices(model: &Model) -> [Matrix; 4] {
    let square = |factor: &Matrix| factor * factor.transpose();
    [
        model.h.clone(),
        model.l.clone(),
        square(&model.shock_factor),
        square(&model.noise_factor),
    ]
}

/// The same model with the measurement errors among the states.
fn with_noise_as_states(model: &Model) -> Economy {
    let ([t, l, sigma_uu, sigma_vv], n) = (matrices(model), model.l.nrows());
    Economy::new(
        stack![t, 0; 0, Matrix::zeros(n, n)],
        stack![sigma_uu, 0; 0, sigma_vv],
        stack![l, Matrix::identity(n, n)],
    )
    .unwrap()
}

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn kalman_filter_the_prediction_and_updating_equations_hold(seed: u64) {
        let mut draws = Draws::new(seed);
        let model = Model::random(&mut draws);
        let ([t, l, sigma_uu, sigma_vv], (n, x)) = (matrices(&model), model.l.shape());
        let (data, start) = (draws.matrix(4, n), draws.basis(x));
        let (mut estimate, mut error) = (draws.vector(x), &start * start.transpose());
        let prior = Prior::new(estimate.clone().resize_vertically(x + n, 0.0), &error.clone().resize(x + n, x + n, 0.0)).unwrap();
        let filtered = with_noise_as_states(&model).parallel_problem().filter(&prior, &data).unwrap();
        for period in 0..4 {
            let (forecast, p) = (&t * estimate, &t * error * t.transpose() + &sigma_uu);
            let (innovation, variance) = (data.row(period).transpose() - &l * &forecast, &l * &p * l.transpose() + &sigma_vv);
            let k = &p * l.transpose() * inverse(&variance);
            (estimate, error) = (forecast + &k * &innovation, &p - &k * &l * &p);
            let noise = (Matrix::identity(n, n) - &l * &k) * innovation;

            let computed = &filtered.states[period];
            assert_close(&variance, &filtered.predicted_observations[period].covariance, 1e-8);
            assert_close(&k, &filtered.gains[period].rows(0, x).into_owned(), 1e-8);
            assert_close(&stack![column(&estimate); column(&noise)], &column(&computed.mean), 1e-8);
            assert_close(&error, &computed.covariance.view((0, 0), (x, x)).into_owned(), 1e-8);
        }
    }

    #[test]
    fn kalman_filter_an_observation_adds_to_the_information_matrix(seed: u64) {
        let mut draws = Draws::new(seed);
        let model = Model::random(&mut draws);
        let ([t, l, _, sigma_vv], (n, x)) = (matrices(&model), model.l.shape());
        let process = StateSpace::new(t, draws.basis(x), l.clone()).unwrap().with_measurement_errors(&sigma_vv).unwrap();
        let filtered = process.filter(&Prior::known(Vector::zeros(x)).unwrap(), &draws.matrix(3, n)).unwrap();
        for (before, after) in filtered.predicted_states.iter().zip(&filtered.states) {
            assert_close(&(inverse(&before.covariance) + l.transpose() * inverse(&sigma_vv) * &l), &inverse(&after.covariance), 1e-8);
        }
    }

    #[test]
    fn kalman_filter_eqs_1_and_2_are_the_riccati_equation_of_the_dual_regulator(seed: u64) {
        let model = Model::random(&mut Draws::new(seed));
        let ([t, l, sigma_uu, sigma_vv], x) = (matrices(&model), model.h.nrows());
        let (k, p) = model.gain().unwrap();
        let filter = with_noise_as_states(&model).filter().unwrap();
        let regulator = Regulator::new(t.transpose(), l.transpose(), sigma_uu, sigma_vv).solve().unwrap();
        assert_close(&p, &filter.prediction_covariance().view((0, 0), (x, x)).into_owned(), 1e-7);
        assert_close(&k, &filter.parallel_gain().rows(0, x).into_owned(), 1e-7);
        assert_close(&p, &regulator.value, 1e-7);
        assert_close(&-(t * k).transpose(), &regulator.policy, 1e-7);
    }

    #[test]
    fn kalman_filter_t_observations_are_dual_to_t_periods_of_dynamic_programming(seed: u64) {
        let model = Model::random(&mut Draws::new(seed));
        let ([t, l, sigma_uu, sigma_vv], (n, x)) = (matrices(&model), model.l.shape());
        let process = StateSpace::new(t.clone(), model.shock_factor, l.clone()).unwrap().with_measurement_errors(&sigma_vv).unwrap();
        let filtered = process.filter(&Prior::known(Vector::zeros(x)).unwrap(), &Matrix::zeros(6, n)).unwrap();
        for periods in 1..6 {
            let (value, rule) = regulate(&t.transpose(), &l.transpose(), &sigma_uu, &sigma_vv, &sigma_uu, periods);
            assert_close(&value, &filtered.predicted_states[periods].covariance, 1e-8);
            assert_close(&rule, &-(&t * &filtered.gains[periods - 1]).transpose(), 1e-8);
        }
    }
}
