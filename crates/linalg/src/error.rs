//! Why a solver gave no answer.

/// A condition on the input that fails, or an answer that failed its own check.
///
/// Indices in the fields count from zero; messages count from one.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A matrix does not fit the others.
    #[error("the {name} is {}×{}, but must be {}×{}", found.0, found.1, expected.0, expected.1)]
    #[non_exhaustive]
    Dimension {
        /// The matrix at fault.
        name: &'static str,
        /// The rows and columns that it needs.
        expected: (usize, usize),
        /// The rows and columns that it has.
        found: (usize, usize),
    },
    /// A matrix holds NaN or infinity.
    #[error("the {name} has a NaN or infinite entry in row {}, column {}", row + 1, column + 1)]
    #[non_exhaustive]
    NotFinite {
        /// The matrix at fault.
        name: &'static str,
        /// The entry's row.
        row: usize,
        /// The entry's column.
        column: usize,
    },
    /// A covariance or cost matrix differs from its transpose.
    #[error("the {name} is not symmetric: see row {}, column {}", row + 1, column + 1)]
    #[non_exhaustive]
    NotSymmetric {
        /// The matrix at fault.
        name: &'static str,
        /// The entry's row.
        row: usize,
        /// The entry's column.
        column: usize,
    },
    /// A covariance or cost matrix has a negative direction.
    #[error("the {name} is not positive semidefinite: a combination involving row {} is negative", row + 1)]
    #[non_exhaustive]
    NotPositiveSemidefinite {
        /// The matrix at fault.
        name: &'static str,
        /// A row that takes part in the negative direction.
        row: usize,
    },
    /// A discount factor is not a positive number.
    #[error("the discount factor is {value}, but must be positive and finite")]
    #[non_exhaustive]
    Discount {
        /// The value given.
        value: f64,
    },
    /// A unit or explosive root leaves no trace in the observations.
    #[error(
        "the state is not detectable: a root of modulus {modulus:.6}, involving state {}, never \
         shows in what is observed, so its estimation error does not settle", state + 1
    )]
    #[non_exhaustive]
    Undetectable {
        /// The modulus of the root.
        modulus: f64,
        /// The state that weighs most in the hidden direction.
        state: usize,
    },
    /// A unit or explosive root is beyond the reach of the controls.
    #[error(
        "the system is not stabilisable: no control moves a root of modulus {modulus:.6} (after \
         discounting), involving state {}", state + 1
    )]
    #[non_exhaustive]
    Unstabilizable {
        /// The modulus of the root, times the square root of the discount factor.
        modulus: f64,
        /// The state that weighs most in the direction out of reach.
        state: usize,
    },
    /// The transition has a unit or explosive root where a stationary one is needed.
    #[error(
        "there is no stationary distribution: the transition has a root of modulus {modulus:.6}"
    )]
    #[non_exhaustive]
    NotStationary {
        /// The largest modulus of a root.
        modulus: f64,
    },
    /// `det(A − zB)` is zero for every `z`.
    #[error("the equations are not independent: the pencil A − zB is singular for every z")]
    SingularPencil,
    /// An iteration reached its bound.
    #[error("the {solver} did not converge")]
    #[non_exhaustive]
    NoConvergence {
        /// The iteration that failed.
        solver: &'static str,
    },
    /// An answer failed the solver's own check.
    #[error(
        "the problem is too ill-conditioned: the {solver} left a relative residual of {residual:.1e}"
    )]
    #[non_exhaustive]
    Inaccurate {
        /// The solver that failed.
        solver: &'static str,
        /// The residual, relative to the size of the terms.
        residual: f64,
    },
    /// Numbers grew beyond the range of `f64`.
    #[error("numbers overflowed in the {place}")]
    #[non_exhaustive]
    Overflow {
        /// The computation that overflowed.
        place: &'static str,
    },
}

/// Constructors for the other infoset crates. They may change in any release.
#[doc(hidden)]
impl Error {
    pub fn not_stationary(modulus: f64) -> Self {
        Self::NotStationary { modulus }
    }
}
