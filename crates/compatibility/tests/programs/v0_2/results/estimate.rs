//! Gradients and kernels with `infoset-estimate` 0.2.0. Frozen.

use infoset_estimate::{Distribution, Family, Kernel, Metropolis, Parameter, Posterior};

use super::{Outcome, assert_near};

#[test]
fn one_observation_moves_a_standard_normal_prior_half_way() -> Outcome {
    let prior = Distribution::new(Family::Normal, Some(0.0), Some(1.0), None, None)?;
    let mean = Parameter::new("mean", 0.0).with_prior(prior);
    let log_likelihood = |theta: &[f64]| Ok(-0.5 * (2.0 - theta[0]).powi(2));
    let posterior = Posterior::new(vec![mean], log_likelihood)?.with_gradient(|theta, gradient| {
        gradient[0] = 2.0 - theta[0];
        log_likelihood(theta)
    });
    let mut slope = [0.0];
    posterior.log_density_gradient(&[0.25], &mut slope)?;
    assert_near(slope[0], 1.5, 1e-8);

    let mode = posterior.mode(2, 1)?;
    assert_near(mode.values()[0], 1.0, 1e-6);
    assert!(mode.poles().is_empty());
    for kernel in [Kernel::Independence, Kernel::Nuts] {
        let sampler = Metropolis::new(2000, 1).with_kernel(kernel);
        let summary = &sampler.sample(&posterior, &mode, 4)?.summaries()[0];
        assert_near(summary.mean, 1.0, 5.0 * summary.monte_carlo_error);
    }
    Ok(())
}
