//! Why a model has no answer.

use crate::Determinacy;

/// A condition on a model or its data that fails.
///
/// Indices in the fields count from zero. Messages count from one, except that a singular I − ΣB
/// is placed by Cerdá's own period number.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A matrix is malformed, or a matrix equation has no solution of the kind needed.
    #[error(transparent)]
    Matrix(#[from] infoset_linalg::Error),
    /// The model is indeterminate or has no stable solution.
    #[error("{0}")]
    NoUniqueSolution(Box<Determinacy>),
    /// The agents' response to the indicators cancels the news in them.
    #[error(
        "the indicators do not determine the estimates: I + H_c η'β̃ (Svensson's I + MK) is \
         singular, so the agents' \
         own response cancels the news in what they observe"
    )]
    SingularIndicatorFeedback,
    /// An expectational equation asks agents to act on something that they cannot know.
    #[error(
        "informational feasibility fails in equation {}: it makes the agents' choice depend on a \
         combination of the states that they cannot infer (error variance {error_variance:.3e}); \
         let them observe it, or put its estimate in the equation", equation + 1
    )]
    #[non_exhaustive]
    InformationallyInfeasible {
        /// The row of the equation.
        equation: usize,
        /// The variance of the agents' error about that combination.
        error_variance: f64,
    },
    /// The other equations already say how a chosen variable responds to what agents do not know.
    #[error(
        "equation {} cannot determine the choice of variable {}: the other equations already do", equation + 1, variable + 1
    )]
    #[non_exhaustive]
    ChoiceNotDetermined {
        /// The row of the equation.
        equation: usize,
        /// The variable that is declared to be chosen in it.
        variable: usize,
    },
    /// The revealing equilibrium was asked for, and there is none.
    #[error(
        "the full-information solution is not an equilibrium: the history of what agents observe would not reveal all that their choices depend on"
    )]
    NotRevealing,
    /// The iteration for an economy with several agents found no equilibrium.
    #[error(
        "the iteration for the agents' equilibrium did not converge: the least error was {error:.1e}, \
         at order {order}, and the tolerance is {tolerance:.1e}; an equilibrium need not exist, but \
         try a larger tolerance, or some noise in the outcomes that agents observe"
    )]
    #[non_exhaustive]
    AgentsUnsettled {
        /// The least error in the equilibrium conditions, as in [`Approximation`](crate::Approximation).
        error: f64,
        /// The order at which it was reached.
        order: usize,
        /// The error that was allowed.
        tolerance: f64,
    },
    /// The policymaker's loss can be made arbitrarily negative.
    #[error("the loss is not convex: its weights are not positive semidefinite (see target {})", target + 1)]
    #[non_exhaustive]
    LossNotConvex {
        /// A target that takes part in a direction of negative loss.
        target: usize,
    },
    /// No policy keeps the economy from outgrowing the discount factor.
    #[error(
        "the model is not stabilisable: whatever the instruments do, some variable grows at the rate 1/√δ or faster"
    )]
    Unstabilizable,
    /// Many policies are equally good.
    #[error(
        "the optimal policy is not unique: the equations are not independent, or some instrument or \
         forward-looking variable can move without changing the loss"
    )]
    PolicyNotUnique,
    /// The backward iteration for the equilibrium under discretion found no stable fixed point.
    #[error(
        "the iteration for the equilibrium under discretion did not settle on a stable policy (last \
         relative change {change:.1e}); such an equilibrium need not exist, although commitment has a solution"
    )]
    #[non_exhaustive]
    DiscretionUnsettled {
        /// The last change in the policy, relative to its size.
        change: f64,
    },
    /// Only estimates of some forward-looking variable appear in its equations.
    #[error(
        "the forward-looking block A¹₂₂ is singular, so the equations do not say how those variables \
         respond to what agents do not know"
    )]
    SingularForwardBlock,
    /// The expected loss is infinite.
    #[error("the expected loss is infinite: a target inherits a unit or explosive root")]
    InfiniteLoss,
    /// Cerdá's model does not determine an expectation.
    #[error(
        "I − ΣB is singular in period {period} (summing B over lags 1 to {horizon}), so the \
         expectation formed in period {} is not determined", period - horizon
    )]
    #[non_exhaustive]
    SingularExpectations {
        /// The period that the expectation is about.
        period: usize,
        /// How many periods earlier it is formed.
        horizon: usize,
    },
    /// The data break an exact relation among the observables.
    #[error(
        "stochastic singularity: in period {} the model determines observable {} exactly from {}, \
         but the data miss that value by {discrepancy:.3e}; add a shock or measurement error, or \
         drop an observable", period + 1, observable + 1, sources(determined_by)
    )]
    #[non_exhaustive]
    StochasticSingularity {
        /// The row of the data.
        period: usize,
        /// The column of the data.
        observable: usize,
        /// The other observables of that period in the relation.
        determined_by: Vec<usize>,
        /// The observed value minus the implied one.
        discrepancy: f64,
    },
    /// A VAR's regressors are linearly dependent.
    #[error("the VAR cannot be estimated: lag {lag} of variable {} is a linear function of the constant and the other regressors", variable + 1)]
    #[non_exhaustive]
    CollinearRegressors {
        /// The column of the data.
        variable: usize,
        /// The lag, from one.
        lag: usize,
    },
    /// A time-varying model has fewer periods than are asked of it.
    #[error("the model has matrices for {available} periods, but {needed} are needed")]
    #[non_exhaustive]
    TooFewPeriods {
        /// The periods that the model defines.
        available: usize,
        /// The periods asked for.
        needed: usize,
    },
    /// Something is wrong in one period of a time-varying model.
    #[error("in the period at index {period}: {cause}")]
    #[non_exhaustive]
    InPeriod {
        /// The position in the list of periods.
        period: usize,
        /// What is wrong there.
        cause: Box<Error>,
    },
    /// The method that a model needs would take more memory than it is allowed.
    #[error("the square-root filter would need {} MB for this model and sample", bytes / 1_000_000)]
    #[non_exhaustive]
    TooLarge {
        /// The memory needed.
        bytes: usize,
    },
    /// An argument is outside its range.
    #[error("{0}")]
    InvalidArgument(String),
}

impl Error {
    /// Requires that each index is that of one of `count` variables.
    pub(crate) fn check_variables(indices: &[usize], count: usize) -> Result<(), Self> {
        indices
            .iter()
            .find(|&&index| index >= count)
            .map_or(Ok(()), |index| {
                Err(Self::InvalidArgument(format!(
                    "there is no variable at index {index}: the model has {count}"
                )))
            })
    }

    pub(crate) fn in_period(period: usize, cause: impl Into<Self>) -> Self {
        Self::InPeriod {
            period,
            cause: Box::new(cause.into()),
        }
    }
}

fn sources(observables: &[usize]) -> String {
    let numbers: Vec<String> = observables.iter().map(|i| (i + 1).to_string()).collect();
    match numbers.len() {
        0 => "the past".into(),
        1 => format!("the past and observable {}", numbers[0]),
        _ => format!("the past and observables {}", numbers.join(", ")),
    }
}
