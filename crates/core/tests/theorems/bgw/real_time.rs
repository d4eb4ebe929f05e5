//! §4.1: the filter from any prior, and estimates revised with later data.

use infoset::{Matrix, Prior, Vector};
use infoset_oracles::dense::{column, largest};
use infoset_oracles::random::Draws;
use infoset_oracles::stacked::{Affine, Sample};
use proptest::prelude::*;

use super::{cases, economy};
use crate::assert_close;

const PERIODS: usize = 4;

#[test]
fn eq_17_the_gain_on_an_innovation_is_that_of_its_own_period() {
    use infoset::nalgebra::dmatrix;
    let economy = infoset::Economy::new(
        Matrix::zeros(2, 2),
        Matrix::identity(2, 2),
        dmatrix![1.0, 1.0],
    )
    .unwrap();
    let path = economy
        .filter_path(&dmatrix![3.0, 0.0; 0.0, 1.0], 2)
        .unwrap();
    // k₁ = u₁ and ε₁ = u₁ + w₁.
    let innovation = Affine::shocks(&dmatrix![1.0, 1.0], 0, 2);
    let (slope, _) = Sample::new(&[innovation], &dmatrix![1.0], 2).project(&Affine::shocks(
        &dmatrix![1.0],
        0,
        2,
    ));
    assert_close(
        &dmatrix![0.75, slope[0]],
        &dmatrix![path[0].gain[0], path[1].gain[0]],
        1e-14,
    );
    assert!((slope[0] - 0.5).abs() < 1e-14);
}

proptest! {
    #![proptest_config(crate::seeded())]

    /// The oracle's agents project on the ideal indicators `H'ξ` that they have seen, which carry the
    /// same information as the actual ones. The final comparison projects on the actual ones.
    #[test]
    fn section_4_1_estimates_and_their_revisions_are_projections_on_the_indicators(seed: u64, gaps: bool) {
        let mut draws = Draws::new(seed);
        let mut shape = draws.shape(4);
        shape.shocks = shape.shocks.max(shape.indicators);
        let (model, r, n, s) = (draws.economy(shape), shape.states, shape.indicators, shape.shocks);
        let (j, feedback) = (&model.choices_on_states * &model.rule, &model.choices_on_indicators * &model.rule);
        let (mean, start, total) = (draws.vector(r), draws.basis(r), r + PERIODS * s);
        let pattern = Matrix::from_fn(PERIODS, n, |_, _| if gaps && draws.count(0, 2) == 0 { f64::NAN } else { 0.0 });

        let (mut states, mut ideal, mut seen) = (vec![Affine::shocks(&start, 0, total).shifted(&mean)], Vec::new(), Vec::new());
        for t in 0..PERIODS {
            let state = states[t].clone();
            ideal.push(state.mapped(&model.indicators));
            let estimate = Affine { mean: state.mean.clone(), loading: &state.loading * Sample::new(&ideal, &pattern, total).projector() };
            seen.push(ideal[t].plus(&estimate.mapped(&feedback)));
            states.push(state.mapped(&model.transition).plus(&estimate.mapped(&j)).plus(&Affine::shocks(&model.loading, r + t * s, total)));
        }
        let data = infoset_oracles::cerda::path(&seen, &draws.vector(total)) + &pattern;

        let (economy, covariance) = (economy(&model), &start * start.transpose());
        let prior = Prior::new(mean.clone(), &covariance).unwrap().about_first_period();
        let (filtered, smoothed) = (economy.estimates(&prior, &data).unwrap(), economy.smoothed_estimates(&prior, &data).unwrap());
        for t in 0..PERIODS {
            for (computed, known) in [(&filtered[t], t + 1), (&smoothed.states[t], PERIODS)] {
                let (mean, covariance) = Sample::new(&seen[..known], &data, total).project(&states[t]);
                assert_close(&column(&mean), &column(&computed.mean), 1e-5);
                assert_close(&covariance, &computed.covariance, 1e-5);
            }
        }

        if !gaps {
            let process = economy.real_time(mean, &covariance, PERIODS as u32).unwrap().outcomes(&model.indicators, &feedback).unwrap();
            let moments = process.moments(&Prior::known(Vector::zeros(2 * r)).unwrap()).unwrap();
            for (expected, computed) in seen.iter().zip(&moments.observations) {
                assert_close(&column(&expected.mean), &column(&computed.mean), 1e-8);
                assert_close(&(&expected.loading * expected.loading.transpose()), &computed.covariance, 1e-8);
            }
        }
    }

    #[test]
    fn section_4_1_uncertainty_falls_over_time_from_twice_its_limit(case in cases()) {
        let (r, filter) = (case.shape.states, case.filter());
        let start = filter.prediction_covariance() * 2.0;
        let path = economy(&case.model).filter_path(&start, 8).unwrap();
        let direction = case.draws().vector(r);
        let variance = |covariance: &Matrix| (covariance * &direction).dot(&direction);
        let slack = 1e-9 * largest(&start) * direction.norm_squared();
        for pair in path.windows(2) {
            prop_assert!(variance(&pair[1].prediction_covariance) <= variance(&pair[0].prediction_covariance) + slack);
            prop_assert!(variance(&pair[1].prediction_covariance) >= variance(filter.prediction_covariance()) - slack);
        }
    }
}
