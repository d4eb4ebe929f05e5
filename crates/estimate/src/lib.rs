//! Maximum likelihood with bounds and standard errors.
//!
//! ```text
//! θ̂ = argmax ℓ(θ) over lower ≤ θ ≤ upper        Var θ̂ ≈ (−∂²ℓ/∂θ∂θ')⁻¹
//! ```
//!
//! `ℓ` is any smooth function that returns a log-likelihood or an error. An error rejects the point,
//! so a model may lack a unique solution in part of the range. With a log prior added to `ℓ`, the
//! result is a posterior mode.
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
//! # Method
//!
//! Each parameter is measured in the distance over which `ℓ` bends, so its units do not matter.
//! From each start, argmin's BFGS climbs with finite-difference gradients, and Nelder–Mead takes over
//! if that gets stuck. Newton steps then refine the point and check it: the gradient must vanish, and
//! the Hessian must be negative definite apart from the flat directions that are reported.
//!
//! The search is local and deterministic. With `n` parameters a gradient costs `2n` evaluations and
//! a Hessian `2n(n + 1)`.

mod climb;
mod curvature;
mod error;
mod fold;
mod line_search;
mod maximum;
mod parameter;
mod prior;
mod refine;
mod rejection;
mod search;
mod surface;

pub use error::Error;
pub use maximum::{Estimate, FlatDirection, Maximum, Precision};
pub use parameter::Parameter;
pub use prior::{Distribution, Family};
pub use rejection::{Cause, Rejection};
pub use search::Search;

/// The result of anything in this crate that can fail.
pub type Result<T> = std::result::Result<T, Error>;
