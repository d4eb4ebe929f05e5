//! Optimal policy with partial information, after Svensson and Woodford (2003).
//!
//! By certainty equivalence each regime is solved under full information, as a [`DecisionRule`]. That
//! then becomes an [`Economy`](crate::Economy) whose agents apply it to their estimates.

mod bystanders;
mod commitment;
mod discretion;
mod loss;
mod model;
mod outcome;
mod search;
mod simple;

pub use loss::{Loss, Start};
pub use model::PolicyModel;
pub use outcome::{Block, PolicyOutcome, Response, UpdatingEquation};
pub use simple::SimpleRule;

use crate::Matrix;

/// Decisions as functions of the estimated state `(X, v, Ξ₋₁)`, where the noise `v` is standardised.
struct DecisionRule {
    /// The estimates of `x`, then the instruments.
    decisions: Matrix,
    /// `Ξ`. It has no rows except under commitment.
    multipliers: Matrix,
}
