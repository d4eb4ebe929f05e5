//! Sampling posteriors that are hard in one way each.

use std::f64::consts::TAU;
use std::sync::atomic::{AtomicU64, Ordering};

use infoset_estimate::Family::{Beta, Gamma, InverseGamma1, Normal, Weibull};
use infoset_estimate::{Cause, Chain, Draws, Metropolis, Posterior, Rejection, Smc};
use statrs::function::erf::erfc;

use crate::{
    all_samplers, assert_within, flat, level, parameter, prior, standard_normals, with_gradient,
};

fn log_normal(gap: f64, variance: f64) -> f64 {
    -0.5 * ((TAU * variance).ln() + gap * gap / variance)
}

#[test]
fn without_data_the_draws_follow_the_priors() {
    let priors = [
        prior(Gamma, 0.5, 1.0),
        prior(Beta, 0.5, 0.46),
        prior(InverseGamma1, 2e-8, 5e-9),
        prior(Weibull, 3e7, 1e7),
        flat(-1.0, 4.0),
    ];
    let parameters = (priors.iter().zip(["a", "b", "c", "d", "e"]))
        .map(|(&prior, name)| parameter(name, prior).at_most(1e30));
    let posterior = with_gradient(parameters.collect(), level);
    for draws in all_samplers(&posterior, 2) {
        for (found, prior) in draws.summaries().iter().zip(&priors) {
            let largest = 0.1 * prior.standard_deviation();
            assert_within(found.mean, found.monte_carlo_error, prior.mean(), largest);
        }
        let marginal = draws.marginal_likelihood(&posterior).unwrap();
        assert_within(marginal.log, marginal.standard_error + 1e-12, 0.0, 0.05);
    }
}

#[test]
fn bounds_far_in_a_tail_of_the_prior_or_far_beyond_it_do_no_harm() {
    let standard = prior(Normal, 0.0, 1.0);
    let parameters = vec![
        parameter("high", standard).at_least(10.0),
        parameter("low", standard).at_least(-1e300).at_most(-10.0),
        parameter("free", standard).at_least(-1e20).at_most(1e25),
    ];
    let posterior = with_gradient(parameters, level);
    let tail = 0.5 * erfc(10.0 / 2.0_f64.sqrt());
    let mean = log_normal(10.0, 1.0).exp() / tail;
    for draws in all_samplers(&posterior, 3) {
        for (found, exact) in draws.summaries().iter().zip([mean, -mean, 0.0]) {
            assert_within(found.mean, found.monte_carlo_error, exact, 0.05);
        }
        let found = draws.marginal_likelihood(&posterior).unwrap();
        assert_within(
            found.log,
            found.standard_error + 1e-9,
            2.0 * tail.ln(),
            0.05,
        );
    }
}

/// Each mode is a weight, and a centre and variance that are the same for all four parameters.
#[test]
fn particles_weigh_two_distant_modes_of_different_widths() {
    let modes = [(0.25, -1.0, 0.01), (0.75, 1.2, 0.04)];
    let posterior = Posterior::new(standard_normals(4), |theta| {
        let [a, b] = modes.map(|(weight, centre, variance): (f64, f64, f64)| {
            let terms = theta.iter().map(|x| log_normal(x - centre, variance));
            weight.ln() + terms.sum::<f64>()
        });
        Ok(a.max(b) + (-(a - b).abs()).exp().ln_1p())
    })
    .unwrap();
    let masses =
        modes.map(|(weight, centre, it)| weight * (4.0 * log_normal(centre, 1.0 + it)).exp());
    let total = masses[0] + masses[1];
    let means = modes.map(|(_, centre, variance)| centre / (1.0 + variance));

    let draws = Smc::new(1000, 4).sample(&posterior, 4).unwrap();
    let first = &draws.summaries()[0];
    let mean = (masses[0] * means[0] + masses[1] * means[1]) / total;
    assert_within(first.mean, first.monte_carlo_error, mean, 0.06);
    let low = (0..4000).filter(|k| draws.values(k / 1000, k % 1000)[0] < 0.0);
    assert!((low.count() as f64 / 4000.0 - masses[0] / total).abs() < 0.05);
    let marginal = draws.marginal_likelihood(&posterior).unwrap();
    assert_within(marginal.log, marginal.standard_error, total.ln(), 0.06);
}

/// A random walk in `n` dimensions can at best give about `0.3 / n` effective draws for each draw.
#[test]
fn chains_are_nearly_as_efficient_as_a_random_walk_can_be() {
    let posterior = Posterior::new(standard_normals(13), |theta| {
        let gaps = theta.windows(2).zip(1..);
        Ok(-gaps
            .map(|(x, k)| (x[0] - x[1]).powi(2) * 3.0_f64.powi(k))
            .sum::<f64>())
    })
    .unwrap();
    let mode = posterior.mode(1, 5).unwrap();
    let draws = Metropolis::new(5000, 5)
        .sample(&posterior, &mode, 4)
        .unwrap();
    let mean = draws.summaries().iter().map(|it| it.ess).sum::<f64>() / 13.0;
    assert!(mean > 0.75 * 0.3 / 13.0 * 20_000.0, "{mean}");
    for rate in draws.acceptance_rates() {
        assert!((0.18..0.33).contains(&rate), "{rate}");
    }
}

/// The likelihood is flat at the mode, so its curvature does not show the narrow strip around it.
/// A walk widens its proposal only a few times in each window, so this needs a long warm-up.
#[test]
fn the_warm_up_repairs_a_first_proposal_of_the_wrong_shape() {
    let posterior = Posterior::new(standard_normals(4), |theta| {
        Ok(-(1000.0 * (theta[0] - theta[1])).max(0.0).powi(8)
            - if theta[0] - theta[1] < -1e-3 {
                f64::INFINITY
            } else {
                0.0
            })
    })
    .unwrap();
    let mode = posterior.mode(1, 6).unwrap();
    let least = |settings: Metropolis| {
        let summaries = settings.sample(&posterior, &mode, 4).unwrap().summaries();
        infoset_oracles::dense::least(summaries.iter().map(|it| &it.ess))
    };
    let settings = Metropolis::new(3000, 6);
    let (untuned, tuned) = (
        least(settings.with_warmup(0)),
        least(settings.with_warmup(10_000)),
    );
    assert!(untuned < 50.0 && tuned > 400.0, "{untuned} {tuned}");
}

#[test]
fn rejections_are_counted_by_cause_and_values_that_are_not_finite_among_them() {
    let counts: [AtomicU64; 3] = Default::default();
    let posterior = Posterior::new(standard_normals(1), |theta| {
        let (kind, answer) = match theta[0] {
            ..-1.0 => (0, Err(Rejection::new(Cause::NoStableSolution, ""))),
            1.5.. => (1, Ok(f64::INFINITY)),
            1.0.. => (1, Ok(f64::NAN)),
            x => (2, Ok(-x * x)),
        };
        counts[kind].fetch_add(1, Ordering::Relaxed);
        answer
    })
    .unwrap();
    let mode = posterior.mode(1, 7).unwrap();
    let mut chain = Chain::start(&posterior, &mode, &Metropolis::new(500, 7), 0).unwrap();
    let take = || counts.each_ref().map(|it| it.swap(0, Ordering::Relaxed));
    take();
    chain.advance(&posterior, usize::MAX).unwrap();
    let [unstable, other, valid] = take();
    let draws = Draws::from_chains(&posterior, &[chain]).unwrap();
    let expected = [(Cause::NoStableSolution, unstable), (Cause::Other, other)];
    assert_eq!(draws.rejections(), expected);
    assert_eq!(draws.proposals(), unstable + other + valid);
    for draw in 0..500 {
        let x = draws.values(0, draw)[0];
        assert_eq!(draws.log_likelihood(0, draw), -x * x);
        assert!((draws.log_posterior(0, draw) + x * x - log_normal(x, 1.0)).abs() < 1e-12);
    }
}

#[test]
fn particles_start_even_if_199_in_200_prior_draws_are_rejected() {
    let parameters = vec![parameter("x", flat(0.0, 1.0))];
    let posterior = Posterior::new(parameters, |theta| match theta[0] {
        0.3..0.305 => Ok(0.0),
        _ => Err(Rejection::new(Cause::NoSteadyState, "")),
    })
    .unwrap();
    let draws = Smc::new(200, 8).sample(&posterior, 1).unwrap();
    let (x, marginal) = (
        &draws.summaries()[0],
        draws.marginal_likelihood(&posterior).unwrap(),
    );
    assert_within(x.mean, x.monte_carlo_error, 0.3025, 2e-4);
    assert_within(marginal.log, marginal.standard_error, 0.005_f64.ln(), 0.15);
}
