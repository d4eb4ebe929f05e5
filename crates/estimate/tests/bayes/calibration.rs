//! Over many seeds, errors must be as large as they are said to be.

use infoset_estimate::{Cause, Draws, Family, Kernel, Metropolis, Rejection, Smc};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rand_distr::StandardNormal;

use crate::conjugate::{Above, Regression};
use crate::{parameter, prior, with_gradient};

const SEEDS: u64 = 60;

/// The root mean square of 60 standard normal errors is within 0.3 of one, but for once in 1000 times.
/// SMC takes the greater of two estimates of its error, so its `least` is lower.
fn check(above: Above, least: f64, names: &[&str], sample: impl Fn(&Regression, u64) -> Draws) {
    let exact = Regression::with(above, true);
    let errors = (0..SEEDS).map(|seed| {
        let draws = sample(&exact, seed);
        let variance = &draws.summaries()[0];
        let marginal = draws.marginal_likelihood(&exact.posterior).unwrap();
        let marginals = std::iter::once(marginal).chain(draws.harmonic_mean());
        let mut errors = vec![(variance.mean - exact.variance) / variance.monte_carlo_error];
        errors.extend(marginals.map(|it| (it.log - exact.log_marginal) / it.standard_error));
        errors
    });
    let errors: Vec<Vec<f64>> = errors.collect();
    for (k, name) in names.iter().enumerate() {
        let moment = |power| errors.iter().map(|it| it[k].powi(power)).sum::<f64>() / SEEDS as f64;
        let (bias, size) = (moment(1), moment(2).sqrt());
        println!("{above:?} {name}: bias {bias:.2}, size {size:.2}");
        assert!(bias.abs() < 0.45 && (least..1.3).contains(&size));
    }
}

fn check_chains(kernel: Kernel, draws: usize, warmup: usize) {
    for above in [Above::Allowed, Above::Rejected] {
        check(
            above,
            0.7,
            &["mean", "bridge", "harmonic"],
            |exact, seed| {
                let mode = exact.posterior.mode(1, seed).unwrap();
                let settings = Metropolis::new(draws, seed).with_warmup(warmup);
                (settings
                    .with_kernel(kernel)
                    .sample(&exact.posterior, &mode, 2))
                .unwrap()
            },
        );
    }
}

#[test]
fn the_errors_of_chains_are_calibrated() {
    check_chains(Kernel::RandomWalk, 2000, 500);
}

#[test]
fn the_errors_of_a_fitted_proposal_are_calibrated() {
    check_chains(Kernel::Independence, 1000, 300);
}

#[test]
fn the_errors_of_nuts_are_calibrated() {
    check_chains(Kernel::Nuts, 500, 60);
}

#[test]
fn the_errors_of_one_population_are_calibrated() {
    for above in [Above::Allowed, Above::Rejected] {
        check(above, 0.6, &["mean", "marginal"], |exact, seed| {
            Smc::new(300, seed).sample(&exact.posterior, 1).unwrap()
        });
    }
}

#[test]
fn the_errors_of_several_populations_are_calibrated() {
    check(
        Above::OutOfBounds,
        0.6,
        &["mean", "marginal"],
        |exact, seed| Smc::new(100, seed).sample(&exact.posterior, 4).unwrap(),
    );
}

/// Simulation-based calibration: parameters drawn from the prior have uniform ranks among the draws
/// from the posterior for data that they made.
///
/// The model is `yₜ = ρ yₜ₋₁ + σ eₜ` for six periods, and has no likelihood unless `ρ + σ < 1.6`.
#[test]
fn true_values_have_uniform_ranks_among_the_draws() {
    const SAMPLES: usize = 400;
    let priors = [
        prior(Family::Beta, 0.6, 0.2),
        prior(Family::Gamma, 0.8, 0.4),
    ];
    let is_allowed = |theta: &[f64]| theta[0] + theta[1] < 1.6;
    for (kernel, warmup, thinning) in [(Kernel::Independence, 200, 12), (Kernel::Nuts, 40, 6)] {
        let mut generator = ChaCha8Rng::seed_from_u64(1);
        let mut counts = [[0.0; 10]; 3];
        for seed in 0..SAMPLES as u64 {
            let from_prior = || priors.map(|it| it.quantile(generator.random()));
            let truth = std::iter::repeat_with(from_prior).find(|it| is_allowed(it));
            let (truth, mut series) = (truth.unwrap(), [1.0; 7]);
            for t in 1..7 {
                let shock: f64 = generator.sample(StandardNormal);
                series[t] = truth[0] * series[t - 1] + truth[1] * shock;
            }
            let parameters = vec![parameter("rho", priors[0]), parameter("sigma", priors[1])];
            let posterior = with_gradient(parameters, |theta, gradient| {
                if !is_allowed(theta) {
                    return Err(Rejection::new(Cause::Indeterminate, ""));
                }
                gradient.fill(0.0);
                let terms = series.windows(2).map(|pair| {
                    let shock = (pair[1] - theta[0] * pair[0]) / theta[1];
                    gradient[0] += shock * pair[0] / theta[1];
                    gradient[1] += (shock * shock - 1.0) / theta[1];
                    -0.5 * shock * shock - theta[1].ln()
                });
                Ok(terms.sum())
            });
            let settings = Metropolis::new(9 * thinning, seed).with_kernel(kernel);
            let mode = posterior.mode(1, seed).unwrap();
            let draws = settings
                .with_warmup(warmup)
                .sample(&posterior, &mode, 1)
                .unwrap();
            // The density is a third quantity, which tells whether the data were heeded.
            let quantities = |at: &[f64]| [at[0], at[1], posterior.log_density(at).unwrap()];
            for (k, counts) in counts.iter_mut().enumerate() {
                let kept = (1..=9).map(|draw| quantities(draws.values(0, draw * thinning - 1))[k]);
                counts[kept.filter(|&it| it < quantities(&truth)[k]).count()] += 1.0;
            }
        }
        for counts in counts {
            let expected = SAMPLES as f64 / 10.0;
            let terms = counts.map(|count| (count - expected).powi(2) / expected);
            // With nine degrees of freedom, this is passed once in 1000 times.
            assert!(terms.iter().sum::<f64>() < 27.9, "{kernel:?} {counts:?}");
        }
    }
}
