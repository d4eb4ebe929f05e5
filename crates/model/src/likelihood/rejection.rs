//! The library's errors as the causes that samplers count.

use infoset::{Error, Verdict};
use infoset_estimate::{Cause, Rejection};
use infoset_linalg::Error as MatrixError;

/// A failure to solve or filter a model, as the rejection of the point at which it happened.
pub fn rejection(error: &Error) -> Rejection {
    Rejection::new(cause(error), error)
}

fn cause(error: &Error) -> Cause {
    match error {
        Error::NoUniqueSolution(determinacy) if determinacy.verdict == Verdict::Indeterminate => {
            Cause::Indeterminate
        }
        Error::PolicyNotUnique => Cause::Indeterminate,
        Error::NoUniqueSolution(_)
        | Error::Unstabilizable
        | Error::DiscretionUnsettled { .. }
        | Error::Matrix(MatrixError::Unstabilizable { .. }) => Cause::NoStableSolution,
        Error::SingularIndicatorFeedback
        | Error::NotRevealing
        | Error::ChoiceNotDetermined { .. }
        | Error::InformationallyInfeasible { .. }
        | Error::Matrix(MatrixError::Undetectable { .. }) => Cause::NoAgentsFilter,
        Error::AgentsUnsettled { .. } => Cause::AgentsUnsettled,
        Error::StochasticSingularity { .. } => Cause::StochasticSingularity,
        Error::Matrix(MatrixError::NotPositiveSemidefinite { .. }) => Cause::InvalidCovariance,
        Error::InPeriod { cause: inner, .. } => cause(inner),
        _ => Cause::Other,
    }
}
