//! A regression with a normal–inverse-gamma prior, whose posterior is known exactly.
//!
//! ```text
//! y = Xβ + ε      ε ~ N(0, σ²I)      β | σ² ~ N(0, σ²I)      σ² ~ IG(3, 2)
//! ```
//!
//! Priors must be independent, so the sampled coefficients are `β/σ`, which are standard normal.

use std::f64::consts::TAU;

use infoset_estimate::{Cause, Draws, Family, Posterior, Rejection, Summary};
use infoset_linalg::{Matrix, Vector};
use statrs::function::gamma::{gamma_ur, ln_gamma};

use crate::{all_samplers, assert_within, parameter, prior, standard_normals, with_gradient};

const PERIODS: usize = 30;
const SHAPE: f64 = 3.0;
const SCALE: f64 = 2.0;
/// Near the posterior median of the variance.
const LIMIT: f64 = 0.7;

/// What becomes of variances above [`LIMIT`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Above {
    Allowed,
    OutOfBounds,
    Rejected,
}

pub struct Regression {
    pub posterior: Posterior<'static>,
    pub log_marginal: f64,
    /// The posterior mean of the variance, which is the first parameter.
    pub variance: f64,
    /// The posterior means of `β`.
    coefficients: Vector,
}

impl Regression {
    /// Without a gradient.
    pub fn new(above: Above) -> Self {
        Self::with(above, false)
    }

    pub fn with(above: Above, has_gradient: bool) -> Self {
        let x = Matrix::from_fn(PERIODS, 2, |t, k| 1.0 + k as f64 * (t as f64).sin());
        let y = Vector::from_fn(PERIODS, |t, _| {
            0.8 * x[(t, 1)] + 1.1 * (2.3 * t as f64).cos()
        });
        let precision = x.tr_mul(&x) + Matrix::identity(2, 2);
        let coefficients = precision.clone().cholesky().unwrap().solve(&x.tr_mul(&y));
        let shape = SHAPE + 0.5 * PERIODS as f64;
        let scale = SCALE + 0.5 * (y.norm_squared() - coefficients.dot(&x.tr_mul(&y)));
        let constant = -0.5 * PERIODS as f64 * TAU.ln();
        let kept = |shape: f64| match above {
            Above::Allowed => 1.0,
            _ => gamma_ur(shape, scale / LIMIT),
        };
        let normaliser = |shape: f64, scale: f64| ln_gamma(shape) - shape * scale.ln();

        // IG(3, 2) has a mean and a standard deviation of one.
        let mut variance = parameter("variance", prior(Family::InverseGamma2, 1.0, 1.0));
        if above == Above::OutOfBounds {
            variance = variance.at_most(LIMIT);
        }
        let parameters = [vec![variance], standard_normals(2)].concat();
        let log_likelihood = move |theta: &[f64], gradient: &mut [f64]| {
            if theta[0] > LIMIT && above != Above::Allowed {
                assert_eq!(above, Above::Rejected, "called out of bounds");
                return Err(Rejection::new(Cause::Indeterminate, "too wide"));
            }
            let deviation = theta[0].sqrt();
            let rows = y.as_slice().iter().zip(&x.as_slice()[PERIODS..]);
            let mut height = constant - PERIODS as f64 * deviation.ln();
            gradient.copy_from_slice(&[-0.5 * PERIODS as f64 / theta[0], 0.0, 0.0]);
            for (y, x) in rows {
                let error = y / deviation - theta[1] - theta[2] * x;
                height -= 0.5 * error * error;
                gradient[0] += 0.5 * error * y / (deviation * theta[0]);
                gradient[1] += error;
                gradient[2] += error * x;
            }
            Ok(height)
        };
        Self {
            posterior: match has_gradient {
                true => with_gradient(parameters, log_likelihood),
                false => {
                    Posterior::new(parameters, move |at| log_likelihood(at, &mut [0.0; 3])).unwrap()
                }
            },
            log_marginal: constant - 0.5 * precision.determinant().ln() + normaliser(shape, scale)
                - normaliser(SHAPE, SCALE)
                + kept(shape).ln(),
            variance: scale / (shape - 1.0) * kept(shape - 1.0) / kept(shape),
            coefficients,
        }
    }
}

fn coefficient(draws: &Draws, k: usize) -> Summary {
    let chain = |chain| {
        let values = (0..draws.length()).map(|draw| draws.values(chain, draw));
        values.map(|theta| theta[1 + k] * theta[0].sqrt()).collect()
    };
    let chains: Vec<_> = (0..draws.chains()).map(chain).collect();
    Summary::from_chains("coefficient", &chains).unwrap()
}

fn check(above: Above) {
    check_draws(above, &Regression::new(above));
    check_draws(above, &Regression::with(above, true));
}

fn check_draws(above: Above, exact: &Regression) {
    for draws in all_samplers(&exact.posterior, 1) {
        let variance = &draws.summaries()[0];
        assert_within(
            variance.mean,
            variance.monte_carlo_error,
            exact.variance,
            0.01,
        );
        assert!(variance.rhat < 1.02, "{variance:?}");
        for (k, &mean) in exact.coefficients.iter().enumerate() {
            let found = coefficient(&draws, k);
            assert_within(found.mean, found.monte_carlo_error, mean, 0.02);
        }
        let marginal = draws.marginal_likelihood(&exact.posterior).unwrap();
        for found in std::iter::once(marginal).chain(draws.harmonic_mean()) {
            assert_within(found.log, found.standard_error, exact.log_marginal, 0.1);
        }
        let causes: Vec<Cause> = draws.rejections().iter().map(|it| it.0).collect();
        let expected = (above == Above::Rejected).then_some(Cause::Indeterminate);
        assert_eq!(causes, expected.as_slice());
        // To meet the edge is not to diverge.
        assert!(draws.divergences().is_none_or(|count| count == 0));
    }
}

#[test]
fn all_samplers_give_the_exact_means_and_marginal_likelihood() {
    check(Above::Allowed);
}

#[test]
fn a_bound_costs_the_posterior_mass_beyond_it() {
    let whole = Regression::new(Above::Allowed).log_marginal;
    assert!(Regression::new(Above::OutOfBounds).log_marginal < whole - 0.4);
    check(Above::OutOfBounds);
}

#[test]
fn a_rejected_region_costs_the_same() {
    check(Above::Rejected);
}
