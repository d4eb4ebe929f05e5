//! Bayesian estimation and maximum likelihood, for any function that gives a log-likelihood.
//!
//! ```text
//! p(θ | y) = p(y | θ) p(θ) / p(y)        p(y) = ∫ p(y | θ) p(θ) dθ
//! ```
//!
//! The function may reject a point, as where a model has no unique solution. The likelihood is then
//! zero, and the rejection is counted. The crate knows nothing of models or files.
//!
//! ```
//! use infoset_estimate::{Distribution, Family, Metropolis, Parameter, Posterior, Smc};
//!
//! // Seven successes in ten trials, under a flat prior.
//! let flat = Distribution::new(Family::Uniform, None, None, Some(0.0), Some(1.0))?;
//! let chance = Parameter::new("chance", 0.5).with_prior(flat);
//! let posterior = Posterior::new(vec![chance], |theta| {
//!     Ok((120.0 * theta[0].powi(7) * (1.0 - theta[0]).powi(3)).ln())
//! })?;
//!
//! let seed = 1;
//! let mode = posterior.mode(4, seed)?;
//! assert!((mode.values()[0] - 0.7).abs() < 1e-6);
//!
//! let chains = Metropolis::new(2000, seed).sample(&posterior, &mode, 4)?;
//! let particles = Smc::new(500, seed).sample(&posterior, 4)?;
//! for draws in [chains, particles] {
//!     // The posterior mean is 8/12, and each of the 11 possible counts was as likely beforehand.
//!     let summary = &draws.summaries()[0];
//!     assert!((summary.mean - 8.0 / 12.0).abs() < 4.0 * summary.monte_carlo_error);
//!     let marginal = draws.marginal_likelihood(&posterior)?;
//!     assert!((marginal.log + 11.0_f64.ln()).abs() < 4.0 * marginal.standard_error);
//! }
//! # Ok::<(), infoset_estimate::Error>(())
//! ```
//!
//! | To | Use |
//! |---|---|
//! | State priors by their moments, as in Dynare | [`Distribution`], [`Parameter`], [`Posterior`] |
//! | Find the mode | [`Posterior::mode`] |
//! | Use an exact gradient | [`Posterior::with_gradient`], [`Search::maximise_with_gradient`] |
//! | Sample a posterior with one mode: by a random walk, a fitted proposal or NUTS | [`Metropolis`], [`Kernel`] |
//! | Sample one that may have several | [`Smc`] |
//! | Show progress, save and resume, or run in several processes | [`Chain`], [`Population`] |
//! | Read moments, diagnostics and the marginal likelihood | [`Draws`] |
//! | Maximise a likelihood without priors | [`Search`] |
//!
//! Parallel work runs on rayon's current pool. One seed gives one result on any number of threads.
//!
//! Works cited by author and year are listed in the repository's `docs/references.md`.
//!
//! # Maximum likelihood
//!
//! ```text
//! θ̂ = argmax ℓ(θ) over lower ≤ θ ≤ upper        Var θ̂ ≈ (−∂²ℓ/∂θ∂θ')⁻¹
//! ```
//!
//! ```
//! use infoset_estimate::{Parameter, Search};
//!
//! let sample = [1.0, 2.0, 4.0, 5.0];
//! let maximum = Search::new([
//!     Parameter::new("mean", 0.0),
//!     Parameter::new("variance", 1.0).at_least(0.0),
//! ])
//! .also_from([10.0, 50.0])
//! .maximise(|theta| {
//!     let (mean, variance) = (theta[0], theta[1]);
//!     if variance == 0.0 {
//!         return Err("the sample is not constant");
//!     }
//!     let term = |y: &f64| -0.5 * (variance.ln() + (y - mean).powi(2) / variance);
//!     Ok(sample.iter().map(term).sum())
//! })?;
//!
//! let mean = &maximum.estimates()[0];
//! assert!((mean.value - 3.0).abs() < 1e-6);
//! assert!((mean.standard_error().unwrap() - (2.5_f64 / 4.0).sqrt()).abs() < 1e-6);
//! # Ok::<(), infoset_estimate::Error>(())
//! ```
//!
//! Each parameter is measured in the distance over which `ℓ` bends, so its units do not matter.
//! From each start, argmin's BFGS maximises with finite-difference gradients, and Nelder–Mead takes over
//! if that gets stuck. Newton steps then refine the point and check it: the gradient must vanish, and
//! the Hessian must be negative definite apart from the flat directions that are reported.
//!
//! The search is local and deterministic. With `n` parameters a gradient costs `2n` evaluations and
//! a Hessian `2n(n + 1)`. With an exact gradient, a Hessian costs `4n` of those.

mod checkpoint;
mod coordinate;
mod curvature;
mod density;
mod draws;
mod error;
mod evolution_strategy;
mod fold;
mod gaussian;
mod line_search;
mod maximum;
mod metropolis;
mod mode;
mod mode_search;
mod optimisers;
mod parameter;
mod peaks;
mod posterior;
mod prior;
mod random;
mod refine;
mod rejection;
mod search;
mod smc;
mod surface;
mod tally;

pub use checkpoint::CheckpointError;
pub use draws::{Draws, MarginalLikelihood, Summary};
pub use error::Error;
pub use maximum::{Estimate, FlatDirection, Maximum, Precision};
pub use metropolis::{Chain, Kernel, Metropolis};
pub use mode::Mode;
pub use parameter::Parameter;
pub use posterior::Posterior;
pub use prior::{Distribution, Family};
pub use rejection::{Cause, Rejection};
pub use search::Search;
pub use smc::{Population, Smc};

/// What `infoset-analysis` shares with this crate. It may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::density::{log_density, log_density_gradient};
}

/// The result of anything in this crate that can fail.
pub type Result<T> = std::result::Result<T, Error>;
