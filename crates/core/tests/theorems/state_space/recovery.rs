//! Invertibility and recoverability.

use infoset::nalgebra::dmatrix;
use infoset::{Matrix, Prior, StateSpace};
use infoset_oracles::random::Draws;
use proptest::prelude::*;

use super::random_model;
use crate::assert_close;

fn moving_average(theta: f64) -> StateSpace {
    StateSpace::new(
        dmatrix![0.0, 0.0; 1.0, 0.0],
        dmatrix![1.0; 0.0],
        dmatrix![1.0, theta],
    )
    .unwrap()
}

#[test]
fn a_non_invertible_moving_average_is_recovered_from_its_future() {
    let recovery = moving_average(2.0).recovery().unwrap();
    assert_eq!(
        (recovery.invertible(), recovery.recoverable()),
        (vec![false], vec![true])
    );
    for (lead, covariance) in recovery.error_covariances(5).unwrap().iter().enumerate() {
        assert_close(
            &dmatrix![0.75 * 0.25_f64.powi(lead as i32)],
            covariance,
            1e-12,
        );
    }
    assert!((recovery.zeros().unwrap()[0].re + 2.0).abs() < 1e-12);
    assert!(
        [0.5, 1.0]
            .iter()
            .all(|&theta| moving_average(theta).recovery().unwrap().invertible() == [true])
    );
}

#[test]
fn one_shock_can_be_recovered_while_two_others_stay_mixed() {
    // The change in a random walk, and a sum of two white noises.
    let model = StateSpace::new(
        dmatrix![1.0, 0.0; 1.0, 0.0],
        dmatrix![1.0, 0.0, 0.0; 0.0, 0.0, 0.0],
        dmatrix![1.0, -1.0; 0.0, 0.0],
    )
    .unwrap();
    let recovery = model
        .with_noise_loading(dmatrix![0.0, 0.0, 0.0; 0.0, 1.0, 1.0])
        .unwrap()
        .recovery()
        .unwrap();
    assert_eq!(recovery.recoverable(), [true, false, false]);
    assert_close(
        &dmatrix![0.0, 0.0, 0.0; 0.0, 0.5, -0.5; 0.0, -0.5, 0.5],
        recovery.eventual_error_covariance(),
        1e-12,
    );
}

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn recovery_is_the_smoothers_limit_in_a_long_sample(seed: u64, states in 1..4usize, observables in 1..3usize, spare in 0..3usize) {
        let model = random_model(&mut Draws::new(seed), states, observables, observables + spare, 0.8);
        let recovery = model.recovery().unwrap();
        // The eventual errors are a projection, averaged over frequencies, of rank `spare`.
        prop_assert!((recovery.eventual_error_covariance().trace() - spare as f64).abs() < 1e-6);
        let slowest = recovery.zeros().unwrap_or_default().iter().map(|z| z.norm().ln().abs()).fold(0.05, f64::min);
        let periods = (10.0 / slowest).min(20_000.0) as usize;
        let smoothed = model.smooth(&Prior::stationary(&model).unwrap(), &Matrix::zeros(periods + 4, observables)).unwrap();
        assert_close(&smoothed.shocks[periods].covariance, &recovery.error_covariances(3).unwrap()[3], 1e-4);
    }
}
