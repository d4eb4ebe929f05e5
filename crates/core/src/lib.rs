//! Linear rational-expectations economies whose agents see only part of the state.
//!
//! ```text
//! ξ[t+1] = F ξ[t] + J ξ̂[t] + v[t+1]     states, Var v = Q
//! i[t]   = H'ξ[t] + N ξ̂[t]              what agents see; ξ̂[t] = E(ξ[t] | i[t], i[t−1], …)
//! y[t]   = G¹ξ[t] + G²ξ̂[t]              every variable
//! ```
//!
//! An [`Economy`] gives the agents' [`EndogenousFilter`], and that gives a [`StateSpace`], which
//! has responses, moments, simulations and likelihoods.
//!
//! ```
//! use infoset::nalgebra::{self, dmatrix};
//! use infoset::{Economy, Revelation};
//!
//! // Capital would explode if consumption did not respond, and is seen with noise. ξ = (k, w).
//! let economy = Economy::new(
//!     dmatrix![1.05, 0.0; 0.0, 0.0],
//!     dmatrix![1.0, 0.0; 0.0, 1e12],
//!     dmatrix![1.0, 1.0],
//! )?
//! .with_choices(dmatrix![-0.2; 0.0], dmatrix![0.0], dmatrix![0.6, 0.0])?;
//! let filter = economy.filter()?;
//!
//! // However noisy the signal is, agents respond to it.
//! assert!((filter.gain()[(0, 0)] - (1.0 - 1.05_f64.powi(-2))).abs() < 1e-8);
//! assert_eq!(filter.revelation(), Revelation::Never);
//! # Ok::<(), infoset::Error>(())
//! ```
//!
//! Data matrices have one row for each period, and NaN marks a missing value.
//!
//! Works cited by author and year are listed in the repository's `docs/references.md`.
//! "BGW" is Baxter, Graham and Wright (2007).

mod agents;
mod cerda;
mod error;
mod expectations;
mod information;
mod policy;
mod recovery;
mod state_space;
mod var;

pub use agents::{AgentsModel, AgentsSolution, Approximation, SecondStart};
pub use cerda::{CerdaEstimates, CerdaModel, CerdaPath, CerdaPeriod};
pub use error::Error;
pub use expectations::{
    CanonicalForm, CanonicalSolution, Determinacy, ForwardSystem, LinearModel, SaddlePath,
    Solution, Verdict,
};
pub use information::{
    Economy, EndogenousFilter, Equilibrium, FilterStep, GeneralForm, Knowledge, PartialSolution,
    RealTimeFilter, ReducedForm, Revelation, Selection,
};
pub use infoset_linalg::{self as linalg, Matrix, Root, Vector};
pub use nalgebra;
pub use policy::{
    Block, Loss, PolicyModel, PolicyOutcome, Response, SimpleRule, Start, UpdatingEquation,
};
pub use recovery::Recovery;
pub use state_space::{
    Densities, Filtered, Forecast, Gaussian, HistoricalDecomposition, Inference, Marginals,
    Moments, Path, Prior, Smoothed, StateSpace, TimeVarying,
};
#[doc(hidden)]
pub use state_space::{Observed, Score};
pub use var::{Bands, Var, VarFit};

/// With fewer variables or states than this, QZ and square roots take only a few milliseconds.
const LARGE: usize = 48;

/// The result of anything in this crate that can fail.
pub type Result<T> = std::result::Result<T, Error>;

#[cfg(doctest)]
#[doc = include_str!("../../../docs/policy.md")]
mod policy_guide {}
