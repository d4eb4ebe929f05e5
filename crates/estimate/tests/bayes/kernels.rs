//! What the fitted proposal and NUTS gain, and how they meet edges, funnels and several modes.

use std::f64::consts::{PI, TAU};

use infoset_estimate::Family::{Gamma, Normal};
use infoset_estimate::Kernel::{Independence, Nuts, RandomWalk};
use infoset_estimate::{
    Cause, Chain, Draws, Error, Kernel, Metropolis, Parameter, Posterior, Rejection,
};
use infoset_oracles::dense::least;

use crate::{assert_within, level, parameter, prior, standard_normals, with_gradient};

fn sample(posterior: &Posterior, kernel: Kernel, draws: usize) -> Draws {
    let (settings, mode) = (Metropolis::new(draws, 1), posterior.mode(1, 1).unwrap());
    (settings.with_kernel(kernel).sample(posterior, &mode, 4)).unwrap()
}

/// Skewed in its coordinates, and correlated.
fn skewed(size: usize) -> Posterior<'static> {
    let named = |i| parameter(&format!("x{i}"), prior(Gamma, 1.0, 0.6));
    with_gradient((0..size).map(named).collect(), |theta, gradient| {
        let gap = theta.iter().sum::<f64>() - theta.len() as f64;
        gradient.fill(-0.5 * gap);
        Ok(-0.25 * gap * gap)
    })
}

/// A random walk needs at least `n / 0.3` proposals for each effective draw, without its warm-up.
#[test]
fn both_need_far_fewer_proposals_than_a_random_walk_can() {
    for (kernel, size, length, gain) in [(Independence, 10, 2500, 3.0), (Nuts, 40, 600, 8.0)] {
        let draws = sample(&skewed(size), kernel, length);
        let summaries = draws.summaries();
        let each = draws.proposals() as f64 / least(summaries.iter().map(|it| &it.ess));
        assert!(gain * each < size as f64 / 0.3, "{kernel:?} {each}");
        // The parameters are exchangeable.
        let mean = summaries.iter().map(|it| it.mean).sum::<f64>() / size as f64;
        for found in summaries {
            assert_within(found.mean, found.monte_carlo_error, mean, 0.03);
        }
    }
}

/// The prior is cut in half along a slanted plane through its mode.
#[test]
fn a_posterior_that_is_highest_on_an_edge_is_sampled_exactly() {
    let posterior = with_gradient(standard_normals(4), |theta, gradient| {
        match theta.iter().sum::<f64>() {
            ..0.0 => Err(Rejection::new(Cause::Indeterminate, "")),
            _ => level(theta, gradient),
        }
    });
    for kernel in [Independence, Nuts] {
        let draws = sample(&posterior, kernel, 2500);
        for found in draws.summaries() {
            assert_within(found.mean, found.monte_carlo_error, TAU.powf(-0.5), 0.04);
            assert!((found.standard_deviation.powi(2) - (1.0 - 0.5 / PI)).abs() < 0.1);
        }
        let marginal = draws.marginal_likelihood(&posterior).unwrap();
        assert_within(marginal.log, marginal.standard_error, 0.5_f64.ln(), 0.02);
        assert!(matches!(
            draws.rejections()[..],
            [(Cause::Indeterminate, 1000..)]
        ));
        assert_eq!(draws.divergences(), (kernel == Nuts).then_some(0));
    }
}

#[test]
fn points_at_which_only_the_gradient_fails_are_still_drawn() {
    let posterior = Posterior::new(standard_normals(2), |_| Ok(0.0)).unwrap();
    let posterior = posterior.with_gradient(|theta, gradient| match theta[0] {
        1.0.. => Err(Rejection::new(Cause::Other, "")),
        ..-2.0 => level(theta, gradient).inspect(|_| gradient[1] = f64::NAN),
        _ => level(theta, gradient),
    });
    let draws = sample(&posterior, Nuts, 2000);
    let first = &draws.summaries()[0];
    assert_within(first.mean, first.monte_carlo_error, 0.0, 0.04);
    assert!(draws.rejections().is_empty());
}

/// The likelihood has a wall, which is far steeper than anything that the steps are tuned to.
#[test]
fn trajectories_that_diverge_are_counted() {
    let posterior = with_gradient(standard_normals(3), |theta, gradient| {
        let beyond = (theta[0] - 1.5).max(0.0);
        gradient.copy_from_slice(&[-2e9 * beyond, 0.0, 0.0]);
        Ok(-1e9 * beyond * beyond)
    });
    let draws = sample(&posterior, Nuts, 500);
    assert!(draws.divergences().unwrap() > 100 && draws.rejections().is_empty());
    assert_eq!(sample(&skewed(3), Nuts, 500).divergences(), Some(0));
}

#[test]
fn nuts_is_refused_without_a_gradient() {
    let plain = Posterior::new(standard_normals(1), |_| Ok(0.0)).unwrap();
    let (settings, mode) = (
        Metropolis::new(10, 1).with_kernel(Nuts),
        plain.mode(1, 1).unwrap(),
    );
    assert!(matches!(
        settings.sample(&plain, &mode, 1),
        Err(Error::NoGradient)
    ));
    let whole = with_gradient(standard_normals(1), level);
    let mut chain = Chain::start(&whole, &mode, &settings, 0).unwrap();
    assert!(matches!(chain.advance(&plain, 1), Err(Error::NoGradient)));
}

/// The likelihood of the first parameter has narrow peaks at −1 and 1, and its prior is off centre.
#[test]
fn a_fitted_proposal_weighs_the_modes_that_were_found_and_other_kernels_say_that_they_miss_one() {
    let mut parameters = standard_normals(4);
    parameters[0] = Parameter::new("x", 1.0).with_prior(prior(Normal, 0.4, 1.0));
    let posterior = with_gradient(parameters, |theta, gradient| {
        let gap = theta[0].abs() - 1.0;
        gradient.copy_from_slice(&[-400.0 * gap * theta[0].signum(), 0.0, 0.0, 0.0]);
        Ok(-200.0 * gap * gap)
    });
    let variance: f64 = 1.0 + 1.0 / 400.0;
    let masses = [-1.0, 1.0].map(|peak: f64| (-0.5 * (peak - 0.4).powi(2) / variance).exp());
    let (total, mode) = (masses[0] + masses[1], posterior.mode(8, 1).unwrap());
    assert_eq!(mode.rivals(), 1);
    for kernel in [Independence, RandomWalk, Nuts] {
        let settings = Metropolis::new(2500, 1).with_kernel(kernel);
        let draws = settings.sample(&posterior, &mode, 4).unwrap();
        let missed = draws.missed_share(&mode).unwrap();
        if kernel != Independence {
            assert!((missed - masses[0] / total).abs() < 1e-3, "{missed}");
            continue;
        }
        let first = &draws.summaries()[0];
        let mean = (400.0 * (masses[1] - masses[0]) / total + 0.4) / 401.0;
        assert_within(first.mean, first.monte_carlo_error, mean, 0.03);
        let marginal = draws.marginal_likelihood(&posterior).unwrap();
        let exact = total.ln() - 0.5 * (400.0 * variance).ln();
        assert_within(marginal.log, marginal.standard_error, exact, 0.06);
        assert_eq!(missed, 0.0);
    }
}
