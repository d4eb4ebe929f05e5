//! Modes that are known, in awkward places.

use std::f64::consts::TAU;
use std::sync::atomic::{AtomicUsize, Ordering};

use approx::assert_abs_diff_eq;
use infoset_estimate::Family::{Gamma, Normal};
use infoset_estimate::{Cause, Metropolis, Parameter, Posterior, Precision, Rejection, Search};

use crate::{assert_within, flat, parameter, prior, standard_normals};

#[test]
fn a_normal_posterior_has_its_exact_mode_errors_and_laplace_approximation() {
    let posterior = Posterior::new(standard_normals(3), |theta| {
        Ok(theta.iter().map(|x| -1.5 * (x - 2.0).powi(2)).sum())
    })
    .unwrap();
    let mode = posterior.mode(3, 1).unwrap();
    assert!(mode.is_verified());
    for estimate in mode.estimates() {
        assert_abs_diff_eq!(estimate.value, 1.5, epsilon = 1e-6);
        assert_abs_diff_eq!(estimate.standard_error().unwrap(), 0.5, epsilon = 1e-6);
    }
    let height = -3.0 * (1.5 + 0.5 * TAU.ln());
    assert_abs_diff_eq!(mode.log_likelihood(), -1.125, epsilon = 1e-5);
    assert_abs_diff_eq!(mode.log_posterior(), height, epsilon = 1e-9);
    assert_abs_diff_eq!(
        mode.laplace().unwrap(),
        3.0 * (0.5_f64.ln() - 1.5),
        epsilon = 1e-5
    );
    assert_eq!(mode.reached_from_starts().len(), 3);
    for reached in mode.reached_from_starts() {
        assert_abs_diff_eq!(reached.unwrap(), height, epsilon = 1e-4);
    }
}

#[test]
fn a_mode_on_bounds_is_verified_and_chains_leave_it() {
    let parameters = vec![
        Parameter::new("slope", 1.0).with_prior(flat(0.0, 1.0)),
        parameter("rate", prior(Gamma, 0.5, 0.5)),
    ];
    let posterior = Posterior::new(parameters, |x| Ok(5.0 * x[0] - x[1])).unwrap();
    let mode = posterior.mode(2, 2).unwrap();
    assert_eq!(mode.values(), [1.0, 0.0]);
    assert!(mode.is_verified() && mode.laplace().is_none());
    assert!(mode.poles().is_empty());
    assert_eq!(mode.estimates()[0].precision, Precision::AtUpperBound);
    assert_eq!(mode.estimates()[1].precision, Precision::AtLowerBound);
    let draws = Metropolis::new(4000, 2)
        .sample(&posterior, &mode, 2)
        .unwrap();
    let means = [1.0 / (1.0 - (-5.0_f64).exp()) - 0.2, 1.0 / 3.0];
    for (found, mean) in draws.summaries().iter().zip(means) {
        assert_within(found.mean, found.monte_carlo_error, mean, 0.02);
    }
}

#[test]
fn an_infinite_density_gives_a_finite_unverified_mode_unless_there_is_a_true_one() {
    let parameters = || vec![parameter("rate", prior(Gamma, 0.5, 1.0))];
    let posterior = Posterior::new(parameters(), |x| Ok(-x[0])).unwrap();
    let mode = posterior.mode(3, 3).unwrap();
    assert!(!mode.is_verified() && mode.log_posterior().is_finite());
    assert!(mode.values()[0] < 1e-7);
    assert_eq!(mode.poles(), ["rate"]);

    // The slope of the log posterior is −0.75/x − 0.5 − 4(x − 1.25), which is zero at 0.921…
    let posterior = Posterior::new(parameters(), |x| Ok(-2.0 * (x[0] - 1.25).powi(2))).unwrap();
    let mode = posterior.mode(8, 3).unwrap();
    assert!(mode.is_verified());
    assert_abs_diff_eq!(
        mode.values()[0],
        (4.5 + 8.25_f64.sqrt()) / 8.0,
        epsilon = 1e-6
    );
}

/// The top of `−½|θ|² − ½|θ − 2|²` subject to `w'θ ≤ 0` is the projection of ones on that plane.
#[test]
fn the_highest_point_on_a_slanted_edge_is_found_but_not_verified() {
    let weights: Vec<f64> = (1..=13).map(f64::from).collect();
    let calls = AtomicUsize::new(0);
    let posterior = Posterior::new(standard_normals(13), |theta| {
        calls.fetch_add(1, Ordering::Relaxed);
        if theta.iter().zip(&weights).map(|(x, w)| x * w).sum::<f64>() > 0.0 {
            return Err(Rejection::new(Cause::Indeterminate, ""));
        }
        Ok(theta.iter().map(|x| -0.5 * (x - 2.0).powi(2)).sum())
    })
    .unwrap();
    let mode = posterior.mode(2, 4).unwrap();
    assert!(!mode.is_verified() && mode.laplace().is_none());
    for (estimate, weight) in mode.estimates().iter().zip(&weights) {
        assert_abs_diff_eq!(estimate.value, 1.0 - weight * 91.0 / 819.0, epsilon = 0.02);
        assert_eq!(estimate.precision, Precision::Unverified);
    }
    assert!(calls.load(Ordering::Relaxed) < 60_000, "{calls:?}");
    let draws = Metropolis::new(5000, 4)
        .sample(&posterior, &mode, 4)
        .unwrap();
    assert!(draws.summaries().iter().all(|it| it.ess > 100.0));
}

/// Two humps, of which the higher is at 2. Nothing from −0.5 to 0.5 has a likelihood.
fn humps(theta: &[f64]) -> Result<f64, Rejection> {
    match theta[0] {
        x @ ..-0.5 => Ok(-8.0 * (x + 2.0).powi(2)),
        x @ 0.5.. => Ok(3.0 - 8.0 * (x - 2.0).powi(2)),
        _ => Err(Rejection::new(Cause::NoSteadyState, "in the gap")),
    }
}

#[test]
fn prior_draws_survive_a_bad_own_start_and_find_the_higher_mode() {
    let from = |start| {
        let parameters = vec![Parameter::new("x", start).with_prior(flat(-4.0, 4.0))];
        Posterior::new(parameters, humps).unwrap()
    };
    assert_abs_diff_eq!(
        from(-1.9).mode(1, 5).unwrap().values()[0],
        -2.0,
        epsilon = 1e-6
    );
    assert_abs_diff_eq!(
        from(-1.9).mode(8, 5).unwrap().values()[0],
        2.0,
        epsilon = 1e-6
    );
    for start in [0.0, 9.0, f64::NAN] {
        let mode = from(start).mode(1, 5).unwrap();
        assert!(matches!(mode.reached_from_starts(), [None, Some(_)]));
    }
}

#[test]
fn random_starts_do_the_same_for_maximum_likelihood() {
    let x = Parameter::new("x", -1.9);
    for x in [
        x.clone(),
        x.clone().at_least(-4.0),
        x.clone().at_most(4.0),
        x.clone().at_least(-4.0).at_most(4.0),
        x.with_prior(prior(Normal, 0.0, 2.0)),
    ] {
        let search = Search::new([x]).also_from_random(30, 6);
        let maximum = search.maximise(humps).unwrap();
        assert_abs_diff_eq!(maximum.values()[0], 2.0, epsilon = 1e-6);
        let reached = maximum.reached_from_starts();
        assert!(reached.len() == 31 && reached.iter().all(Option::is_some));
        assert_abs_diff_eq!(reached[0].unwrap(), 0.0, epsilon = 1e-9);
    }
}
