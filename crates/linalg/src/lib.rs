//! Solvers for the matrix equations of linear dynamic models.
//!
//! Every iteration is bounded, every solver checks its own answer, and singular matrices are
//! ordinary input. Rank decisions are made relative to each variable's own size, so results do not
//! depend on units.
//!
//! ```
//! use infoset_linalg::Regulator;
//! use nalgebra::dmatrix;
//!
//! // Minimise Σ u² subject to x⁺ = 2x + u. P = 0 solves the Riccati equation too, but lets x explode.
//! let solution = Regulator::new(dmatrix![2.0], dmatrix![1.0], dmatrix![0.0], dmatrix![1.0]).solve()?;
//! assert!((solution.value[(0, 0)] - 3.0).abs() < 1e-12);
//! assert!((solution.spectral_radius - 0.5).abs() < 1e-12);
//! # Ok::<(), infoset_linalg::Error>(())
//! ```
//!
//! Works cited by author and year are listed in the repository's `docs/references.md`.

mod basis;
mod check;
mod conditioning;
mod covariance;
mod dense;
mod doubling;
mod error;
mod graph;
mod inverse;
mod kernels;
mod krylov;
mod lyapunov;
mod powers;
mod qz;
mod repeated_stein;
mod riccati;
mod scaling;
mod spectrum;
mod stationary;
mod structure;
mod truncation;

pub use covariance::covariance_factor;
pub use error::Error;
pub use lyapunov::lyapunov;
pub use qz::{GeneralizedSchur, ordered_schur};
pub use riccati::{Regulator, RegulatorSolution};
pub use spectrum::{eigenvalues, spectral_radius};
pub use structure::{is_detectable, is_stabilizable, rank};

/// Building blocks shared with the other infoset crates. They may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::basis::{Basis, reachable_basis};
    pub use crate::check::{check_finite, check_matrix, check_residual, check_shape};
    pub use crate::conditioning::{Conditioning, Spread, condition};
    pub use crate::covariance::{pivoted_cholesky, thin_factor};
    pub use crate::dense::*;
    pub use crate::doubling::{doubling, invert};
    pub use crate::graph::{others, reachable, reached_states};
    pub use crate::inverse::{inverse, inverse_of_sum, solve_sum, unchecked_inverse};
    pub use crate::kernels::*;
    pub use crate::krylov::{Anderson, least_residual};
    pub use crate::lyapunov::{lyapunov_factor, stein};
    pub use crate::powers::{CLEARLY_STABLE, RootBound, root_bound};
    pub use crate::repeated_stein::RepeatedStein;
    pub use crate::riccati::{SteadyFilter, SteadyUpdate, steady_filter};
    pub use crate::scaling::{balanced_units, equilibrate, natural_scale};
    pub use crate::spectrum::invariant_subspace;
    pub use crate::stationary::stationary_covariance;
    pub use crate::structure::unreachable_directions;
    pub use crate::truncation::{Balanced, StableProcess, projected_outputs, repeated_step};
}

/// A dense real matrix.
pub type Matrix = nalgebra::DMatrix<f64>;
/// A dense real column vector.
pub type Vector = nalgebra::DVector<f64>;
/// A root of a matrix or pencil. An infinite root has real part `f64::INFINITY`.
pub type Root = nalgebra::Complex<f64>;

/// A root whose modulus is within this distance of one counts as a unit root.
///
/// Rounding moves a double root by about 1e-8, so a much tighter band would misclassify it.
pub const UNIT_ROOT_TOLERANCE: f64 = 1e-6;

/// A quantity smaller than this share of the terms that it was summed from counts as zero.
///
/// It applies to standard deviations and singular values, not to variances.
pub const RANK_TOLERANCE: f64 = 1e-11;

type Result<T> = std::result::Result<T, Error>;
