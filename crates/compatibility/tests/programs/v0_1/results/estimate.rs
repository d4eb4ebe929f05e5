//! Maxima and posteriors with `infoset-estimate` 0.1.0. Frozen.

use infoset_estimate::{Distribution, Family, Metropolis, Parameter, Posterior, Search, Smc};

use super::{Outcome, assert_near};

#[test]
fn the_sample_mean_maximises_a_normal_likelihood() -> Outcome {
    let term = |mean: f64, y: f64| -0.5 * (y - mean).powi(2);
    let maximum = Search::new([Parameter::new("mean", 0.0)]).maximise(|theta| {
        Ok::<f64, String>([1.0, 2.0, 4.0, 5.0].map(|y| term(theta[0], y)).iter().sum())
    })?;
    let mean = &maximum.estimates()[0];
    assert_near(mean.value, 3.0, 1e-6);
    assert_near(mean.standard_error().ok_or("no standard error")?, 0.5, 1e-6);
    Ok(())
}

#[test]
fn seven_successes_in_ten_give_a_beta_posterior() -> Outcome {
    let flat = Distribution::new(Family::Uniform, None, None, Some(0.0), Some(1.0))?;
    let chance = Parameter::new("chance", 0.5).with_prior(flat);
    let posterior = Posterior::new(vec![chance], |theta| {
        Ok((120.0 * theta[0].powi(7) * (1.0 - theta[0]).powi(3)).ln())
    })?;
    let mode = posterior.mode(4, 1)?;
    assert_near(mode.values()[0], 0.7, 1e-6);

    let chains = Metropolis::new(2000, 1).sample(&posterior, &mode, 4)?;
    let particles = Smc::new(500, 1).sample(&posterior, 4)?;
    for draws in [chains, particles] {
        let summary = &draws.summaries()[0];
        assert_near(summary.mean, 8.0 / 12.0, 4.0 * summary.monte_carlo_error);
        let marginal = draws.marginal_likelihood(&posterior)?;
        assert_near(marginal.log, -11.0_f64.ln(), 4.0 * marginal.standard_error);
    }
    Ok(())
}
