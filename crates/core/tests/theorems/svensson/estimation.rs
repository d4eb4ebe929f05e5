//! The filter under policy: certainty equivalence, separation and the updating equation.

use infoset::{Block, Matrix};
use infoset_oracles::dense::inverse;
use infoset_oracles::random::Draws;
use infoset_oracles::svensson::Model;
use proptest::prelude::*;

use super::RandomModel;
use crate::assert_close;

proptest! {
    #![proptest_config(crate::seeded())]

    /// The oracle builds `H` and `L` from `A¹` and `D¹` alone, and never sees the loss.
    #[test]
    fn eqs_17_to_25_separation_the_gain_does_not_depend_on_policy(seed: u64) {
        let model = RandomModel::noisy(&mut Draws::new(seed));
        let (x, a, d) = (model.states, &model.dynamics.0, &model.indicators.0);
        let forward = a.nrows() - x;
        let g1 = -inverse(&a.view((x, x), (forward, forward)).into_owned()) * a.view((x, 0), (forward, x));
        let (h, l) = (a.view((0, 0), (x, x)) + a.view((0, x), (x, forward)) * &g1, d.columns(0, x) + d.columns(x, forward) * &g1);
        let [shock_factor, noise_factor] = [&model.shock_covariance, &model.noise_covariance].map(|covariance| infoset::linalg::covariance_factor(covariance).unwrap());
        let slides = Model { j: &h * 0.0, m: &l * 0.0, h, l, shock_factor, noise_factor };
        let (k, p) = slides.gain().unwrap();
        for outcome in model.regimes() {
            assert_close(&g1, &outcome.response(Block::Forward).on_states, 1e-10);
            assert_close(&slides.h, &outcome.response(Block::NextPredetermined).on_states, 1e-10);
            assert_close(&slides.l, &outcome.response(Block::Indicators).on_states, 1e-10);
            assert_close(&k, &outcome.gain(), 1e-7);
            assert_close(&p, &outcome.filter().prediction_covariance().view((0, 0), (x, x)).into_owned(), 1e-7);
        }
    }

    #[test]
    fn eqs_38_and_71_the_updating_equation_is_free_of_the_circularity(seed: u64) {
        let model = RandomModel::noisy(&mut Draws::new(seed));
        for outcome in model.regimes() {
            let (k, seen, updating) = (outcome.gain(), outcome.response(Block::Indicators), outcome.updating_equation());
            let identity = Matrix::identity(model.states, model.states);
            let undo = inverse(&(&identity + &k * seen.on_estimates));
            assert_close(&(&undo * (identity - &k * seen.on_states)), &updating.on_forecast, 1e-7);
            assert_close(&(&undo * &k), &updating.on_indicators, 1e-7);
            assert_close(&-(undo * k * seen.on_multipliers), &updating.on_multipliers, 1e-7);
        }
    }

    #[test]
    fn indicators_that_reveal_the_state_return_the_full_information_outcome(seed: u64) {
        let mut draws = Draws::new(seed);
        let model = RandomModel::new(&mut draws);
        let (x, z) = (model.states, model.instruments.nrows());
        let revealing = RandomModel { indicators: (draws.matrix(x, z), draws.matrix(x, z)), noise_covariance: Matrix::zeros(x, x), ..model };
        for outcome in revealing.regimes() {
            let equilibrium = outcome.equilibrium(&[Block::Forward, Block::Instruments, Block::Targets]).unwrap();
            let informed = equilibrium.full_information().unwrap().impulse_responses(4).unwrap();
            for (expected, computed) in informed.iter().zip(equilibrium.variables().unwrap().impulse_responses(4).unwrap()) {
                assert_close(expected, &computed, 1e-7);
            }
        }
    }
}
