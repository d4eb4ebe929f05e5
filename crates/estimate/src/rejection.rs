//! Why a point has no likelihood.

use std::fmt;

/// The kinds of reason for which a point has no likelihood. Samplers count each.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Cause {
    /// The model has many stable solutions.
    Indeterminate,
    /// It has none.
    NoStableSolution,
    /// Its steady state was not found.
    NoSteadyState,
    /// The agents' filter has no stable steady state.
    NoAgentsFilter,
    /// The model fixes a combination of observables that varies in the data.
    StochasticSingularity,
    /// Variances and correlations do not make a covariance matrix.
    InvalidCovariance,
    /// Anything else, such as a log-likelihood that is not finite.
    Other,
    /// The observables have more or fewer unit roots than at ordinary points.
    UnitRoot,
    /// The iteration for an economy with several agents did not converge.
    AgentsUnsettled,
}

impl Cause {
    /// A name for programs, in snake case.
    pub fn key(self) -> &'static str {
        match self {
            Self::Indeterminate => "indeterminate",
            Self::NoStableSolution => "no_stable_solution",
            Self::NoSteadyState => "no_steady_state",
            Self::NoAgentsFilter => "no_agents_filter",
            Self::StochasticSingularity => "stochastic_singularity",
            Self::InvalidCovariance => "invalid_covariance",
            Self::Other => "other",
            Self::UnitRoot => "unit_root",
            Self::AgentsUnsettled => "agents_unsettled",
        }
    }
}

impl fmt::Display for Cause {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(match self {
            Self::Indeterminate => "many stable solutions",
            Self::NoStableSolution => "no stable solution",
            Self::NoSteadyState => "no steady state",
            Self::NoAgentsFilter => "no stable filter for the agents",
            Self::StochasticSingularity => "stochastic singularity",
            Self::InvalidCovariance => "invalid covariance matrix",
            Self::Other => "other failure",
            Self::UnitRoot => "a unit root that other values lack, or the reverse",
            Self::AgentsUnsettled => "no equilibrium found for the several agents",
        })
    }
}

/// A point at which the likelihood counts as zero. A search or a sampler carries on.
///
/// It prints as its detail, or as its cause if the detail is empty.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rejection {
    cause: Cause,
    detail: String,
}

impl Rejection {
    /// A rejection of this kind, with the whole reason in words.
    pub fn new(cause: Cause, detail: impl fmt::Display) -> Self {
        Self {
            cause,
            detail: detail.to_string(),
        }
    }

    /// Its kind.
    pub fn cause(&self) -> Cause {
        self.cause
    }
}

impl fmt::Display for Rejection {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.detail.as_str() {
            "" => self.cause.fmt(formatter),
            detail => formatter.write_str(detail),
        }
    }
}

impl std::error::Error for Rejection {}
