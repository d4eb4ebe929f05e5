//! Why no maximum was found.

use crate::Family;

/// Why no maximum was found.
#[derive(Clone, Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A parameter's name, bounds or start make no sense.
    #[error("parameter {name:?} {problem}")]
    #[non_exhaustive]
    Parameter {
        /// The parameter.
        name: String,
        /// What is wrong with it.
        problem: String,
    },

    /// No distribution of the family has the moments and the support that were asked for.
    #[error("the {family} prior {problem}")]
    #[non_exhaustive]
    Prior {
        /// The family.
        family: Family,
        /// What is wrong.
        problem: String,
    },

    /// A further start has the wrong number of values.
    #[error("start {start} has {found} values, but there are {expected} parameters")]
    #[non_exhaustive]
    StartLength {
        /// Which start, counting the parameters' own as 1.
        start: usize,
        /// The number of parameters.
        expected: usize,
        /// The number of values.
        found: usize,
    },

    /// The log-likelihood is not defined at any start.
    #[error("the log-likelihood is not defined at any start; at the first, {cause}")]
    #[non_exhaustive]
    NoValidStart {
        /// Why the first start was rejected.
        cause: String,
    },

    /// The highest point that was reached failed the checks for a maximum.
    #[error(
        "no maximum was found: at the highest point reached, the log-likelihood is {log_likelihood} and {}",
        diagnosis(rising, rejection)
    )]
    #[non_exhaustive]
    NoMaximum {
        /// The highest point, from which a new search can start.
        values: Vec<f64>,
        /// The log-likelihood there.
        log_likelihood: f64,
        /// The parameters along which it has not levelled off.
        rising: Vec<String>,
        /// Why points next to it were rejected, if any were.
        rejection: Option<String>,
    },
}

fn diagnosis(rising: &[String], rejection: &Option<String>) -> String {
    let names = rising.join(", ");
    match rejection {
        Some(cause) => format!("rises along {names} toward points that are rejected: {cause}"),
        None => format!("has not levelled off along {names}; it may be unbounded, or not smooth"),
    }
}
