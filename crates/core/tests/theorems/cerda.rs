//! Cerdá (1988).

mod corollary;
mod projection;

use infoset::{CerdaModel, CerdaPeriod, Matrix};
use infoset_oracles::cerda::{Period, Stacked, path, random_periods};
use infoset_oracles::dense::column;
use infoset_oracles::random::Draws;
use proptest::prelude::*;

use crate::assert_close;

pub fn model(periods: &[Period], lags: usize) -> CerdaModel {
    let period = |(t, p): (usize, &Period)| {
        let (r, v) = p.covariances();
        if t < lags.max(1) {
            CerdaPeriod::initial(p.mean.clone(), &r, p.observation.clone(), &v).unwrap()
        } else {
            CerdaPeriod::new(
                p.transition.clone(),
                p.weights.clone(),
                &r,
                p.observation.clone(),
                &v,
            )
            .unwrap()
        }
    };
    CerdaModel::new(periods.iter().enumerate().map(period).collect()).unwrap()
}

#[test]
fn simulated_errors_have_the_covariance_of_theorem_1() {
    let model = model(&random_periods(&mut Draws::new(1), 2, 1, 2, 5), 2);
    let runs = 4000;
    let mut total = Matrix::zeros(2, 2);
    for seed in 0..runs {
        let run = model.simulate(seed).unwrap();
        let last = &run.estimates.filtered[4];
        let whitened = last
            .covariance
            .clone()
            .cholesky()
            .unwrap()
            .l()
            .try_inverse()
            .unwrap()
            * (run.states.row(4).transpose() - &last.mean);
        total += &whitened * whitened.transpose();
    }
    // Four standard errors of a sample variance.
    assert_close(
        &Matrix::identity(2, 2),
        &(total / runs as f64),
        4.0 * (2.0 / runs as f64).sqrt(),
    );
}

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn theorems_1_and_2_the_recursion_is_the_projection_on_the_whole_sample(seed: u64, states in 1..4usize, observables in 1..3usize, lags in 0..4usize) {
        let mut draws = Draws::new(seed);
        let periods = random_periods(&mut draws, states, observables, lags, 7);
        let (stacked, model) = (Stacked::new(&periods), model(&periods, lags));
        // Skewed shocks: the recursion must not rely on their distribution.
        let shocks = draws.vector(stacked.dimension).map(|x| (x * x - 1.0) / 2.0_f64.sqrt());
        let data = path(&stacked.observations, &shocks);

        let run = model.propagate(&path(&stacked.shocks, &shocks), &path(&stacked.noise, &shocks)).unwrap();
        assert_close(&path(&stacked.states, &shocks), &run.states, 1e-9);
        assert_close(&data, &run.observations, 1e-9);

        let estimates = model.filter(&data).unwrap();
        for t in 0..periods.len() {
            let sample = stacked.sample(&data, t);
            let (mean, covariance) = sample.project(&stacked.states[t]);
            assert_close(&column(&mean), &column(&estimates.filtered[t].mean), 1e-9);
            assert_close(&covariance, &estimates.filtered[t].covariance, 1e-9);
            let forecast = &estimates.predicted[t].mean;
            let surprise = data.row(t).transpose() - &periods[t].observation * forecast;
            assert_close(&column(&mean), &column(&(forecast + &estimates.gains[t] * surprise)), 1e-9);
            prop_assert_eq!(estimates.expectations[t].len(), lags.max(1).min(periods.len() - 1 - t));
            for (future, expectation) in stacked.states[t + 1..].iter().zip(&estimates.expectations[t]) {
                assert_close(&column(&sample.project(future).0), &column(expectation), 1e-9);
            }
            if let Some(next) = estimates.predicted.get(t + 1) {
                assert_close(&sample.project(&stacked.states[t + 1]).1, &next.covariance, 1e-9);
            }
        }
        prop_assert!((stacked.sample(&data, 6).log_density() - estimates.log_likelihood).abs() < 1e-8);
    }
}
