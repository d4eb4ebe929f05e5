//! The gradient of the log posterior, and searches that use it.

use std::sync::atomic::{AtomicUsize, Ordering};

use approx::{assert_abs_diff_eq, assert_relative_eq};
use infoset_estimate::Family::{Beta, Gamma, InverseGamma1, InverseGamma2, Normal, Weibull};
use infoset_estimate::{Cause, Distribution, Parameter, Posterior, Precision, Rejection, Search};

use crate::{flat, level, parameter, prior, standard_normals, with_gradient};

/// One parameter of each family, with each kind of bound.
fn every_family() -> Vec<Parameter> {
    let shifted = |family, upper| Distribution::new(family, Some(2.0), Some(0.4), Some(1.0), upper);
    vec![
        parameter("a", prior(Normal, -1.0, 2.0)),
        parameter("b", prior(Normal, 1.0, 0.5)).at_most(2.0),
        parameter("c", prior(Gamma, 0.5, 0.3)).at_most(3.0),
        parameter("d", shifted(Gamma, None).unwrap()),
        parameter("e", shifted(Beta, Some(4.0)).unwrap()).at_least(1.2),
        parameter("f", prior(InverseGamma1, 0.5, 0.3)),
        parameter("g", prior(InverseGamma2, 0.5, 0.3)),
        parameter("h", prior(Weibull, 3.0, 1.0)),
        parameter("i", flat(-1.0, 4.0)),
    ]
}

/// It ties each parameter to the next.
fn linked(theta: &[f64], gradient: &mut [f64]) -> Result<f64, Rejection> {
    gradient.fill(0.0);
    let terms = (1..theta.len()).map(|i| {
        let gap = theta[i] - theta[i - 1];
        gradient[i] -= gap;
        gradient[i - 1] += gap;
        -0.5 * gap * gap
    });
    Ok(terms.sum())
}

#[test]
fn the_gradient_is_that_of_the_log_density_for_every_family() {
    let posterior = with_gradient(every_family(), linked);
    let values: Vec<f64> = every_family().iter().map(|it| 0.9 * it.start()).collect();
    let mut gradient = [f64::NAN; 9];
    let height = posterior.log_density_gradient(&values, &mut gradient);
    assert_eq!(height, posterior.log_density(&values));
    for (i, slope) in gradient.into_iter().enumerate() {
        let at = |step: f64| {
            let mut moved = values.clone();
            moved[i] += step;
            posterior.log_density(&moved).unwrap()
        };
        assert_abs_diff_eq!(slope, (at(1e-6) - at(-1e-6)) / 2e-6, epsilon = 1e-7);
    }
}

#[test]
fn points_without_a_density_and_lists_of_other_lengths_are_named() {
    let parameters = || vec![parameter("rate", prior(Gamma, 1.0, 0.5)).at_most(3.0)];
    let posterior = with_gradient(parameters(), level);
    let reason = |values: &[f64], places: usize| {
        let found = posterior.log_density_gradient(values, &mut vec![0.0; places]);
        found.unwrap_err().to_string()
    };
    assert!(reason(&[4.0], 1).contains("rate is 4, but must be a finite number from 0 to 3"));
    assert!(reason(&[f64::NAN], 1).contains("rate is NaN"));
    assert!(reason(&[0.0], 1).contains("the prior density is zero"));
    assert!(reason(&[1.0, 1.0], 1).contains("2 values"));
    assert!(reason(&[1.0], 0).contains("0 places"));
    let plain = Posterior::new(parameters(), |_| Ok(0.0)).unwrap();
    assert!(plain.log_density_gradient(&[1.0], &mut [0.0]).is_err());
}

#[test]
fn the_mode_and_its_curvature_are_those_found_by_differences() {
    let plain = Posterior::new(every_family(), |at| linked(at, &mut [0.0; 9])).unwrap();
    let exact = with_gradient(every_family(), linked);
    let [plain, exact] = [plain, exact].map(|posterior| posterior.mode(2, 1).unwrap());
    for (one, other) in plain.estimates().iter().zip(exact.estimates()) {
        assert_abs_diff_eq!(one.value, other.value, epsilon = 1e-6);
        let errors = [one, other].map(|it| it.standard_error().unwrap());
        assert_relative_eq!(errors[0], errors[1], max_relative = 1e-5);
    }
    assert_abs_diff_eq!(
        plain.laplace().unwrap(),
        exact.laplace().unwrap(),
        epsilon = 1e-5
    );
}

#[test]
fn a_gradient_saves_most_of_the_evaluations() {
    let calls = AtomicUsize::new(0);
    let counted = |theta: &[f64], gradient: &mut [f64]| {
        calls.fetch_add(1, Ordering::Relaxed);
        let height = linked(theta, gradient)?;
        gradient[0] += 3.0;
        Ok(height + 3.0 * theta[0])
    };
    let plain = Posterior::new(standard_normals(30), |at| counted(at, &mut [0.0; 30])).unwrap();
    let [without, with] = [plain, with_gradient(standard_normals(30), counted)].map(|posterior| {
        assert!(posterior.mode(4, 1).unwrap().is_verified());
        calls.swap(0, Ordering::Relaxed)
    });
    assert!(3 * with < without, "{with} {without}");
}

/// The sample is 1, 2, 4 and 5, and the mean may not exceed `most`.
#[test]
fn maximum_likelihood_uses_a_gradient_and_does_without_it_where_it_fails() {
    let both = |theta: &[f64], gradient: &mut [f64]| {
        let squares = 10.0 + 4.0 * (theta[0] - 3.0).powi(2);
        gradient[0] = 4.0 * (3.0 - theta[0]) / theta[1];
        gradient[1] = (0.5 * squares / theta[1] - 2.0) / theta[1];
        Ok(-2.0 * theta[1].ln() - 0.5 * squares / theta[1])
    };
    for (most, fails_above) in [(9.0, 9.0), (9.0, 1.0), (2.0, 9.0)] {
        let mean = Parameter::new("mean", 0.0).at_most(most);
        let search = Search::new([mean, Parameter::new("variance", 1.0).at_least(0.0)]);
        let maximum = search.maximise_with_gradient(
            |theta| both(theta, &mut [0.0; 2]),
            |theta, gradient| match theta[0] > fails_above {
                true => Err(Rejection::new(Cause::Other, "")),
                false => both(theta, gradient),
            },
        );
        let maximum = maximum.unwrap();
        let [mean, variance] = maximum.estimates() else {
            panic!("{maximum:?}")
        };
        let exact = if most < 3.0 { 3.5 } else { 2.5 };
        assert_abs_diff_eq!(mean.value, f64::min(most, 3.0), epsilon = 1e-6);
        assert_eq!(mean.precision == Precision::AtUpperBound, most < 3.0);
        assert_abs_diff_eq!(variance.value, exact, epsilon = 1e-6);
        let error = variance.standard_error().unwrap();
        assert_abs_diff_eq!(error, exact * 0.5_f64.sqrt(), epsilon = 1e-5);
    }
}
