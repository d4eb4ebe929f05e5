//! Why an estimation failed.

use crate::{CheckpointError, Family};

/// Why an estimation failed.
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

    /// There are too few or too many draws, chains, particles or the like.
    #[error("the number of {what} must be {}, not {found}", limit(*found, *least, *most))]
    #[non_exhaustive]
    Count {
        /// What is counted.
        what: &'static str,
        /// The number given.
        found: usize,
        /// The least that is allowed.
        least: usize,
        /// The most that is allowed.
        most: usize,
    },

    /// A mode, chain, population or sample was used with a posterior that it did not come from.
    #[error("the {what} belongs to another posterior")]
    #[non_exhaustive]
    OtherPosterior {
        /// Which of these it was.
        what: &'static str,
    },

    /// Too few draws from the prior have a likelihood to start a population.
    #[error(
        "only {valid} of {draws} draws from the prior have a likelihood, too few to start from; at the first rejected, {cause}"
    )]
    #[non_exhaustive]
    PriorRejected {
        /// The draws made.
        draws: u64,
        /// Those that were not rejected.
        valid: usize,
        /// Why the first of the others was.
        cause: String,
    },

    /// A population ran out of stages, or its particles all became one.
    #[error(
        "the particles stalled at temperature {temperature:e} after {stages} stages; they may be too few, or the likelihood unbounded"
    )]
    #[non_exhaustive]
    Stalled {
        /// The stages done.
        stages: usize,
        /// The temperature reached.
        temperature: f64,
    },

    /// Chains or populations do not make one sample.
    #[error("{problem}")]
    #[non_exhaustive]
    Draws {
        /// What is wrong, and with which.
        problem: String,
    },

    /// The chains do not show the posterior's shape well enough for a marginal likelihood.
    #[error("the chains moved too little to give a marginal likelihood; take more draws")]
    TooFewDraws,

    /// The no-U-turn sampler was given a posterior without a gradient.
    #[error("the no-U-turn sampler needs the gradient of the likelihood")]
    NoGradient,

    /// A checkpoint cannot be resumed from.
    #[error(transparent)]
    Checkpoint(#[from] CheckpointError),
}

impl Error {
    pub(crate) fn check_count(
        what: &'static str,
        found: usize,
        least: usize,
        most: usize,
    ) -> Result<(), Self> {
        if (least..=most).contains(&found) {
            return Ok(());
        }
        Err(Self::Count {
            what,
            found,
            least,
            most,
        })
    }
}

fn limit(found: usize, least: usize, most: usize) -> String {
    if found < least {
        format!("at least {least}")
    } else {
        format!("at most {most}")
    }
}

fn diagnosis(rising: &[String], rejection: &Option<String>) -> String {
    let names = rising.join(", ");
    match rejection {
        Some(cause) => format!("rises along {names} toward points that are rejected: {cause}"),
        None => format!("has not levelled off along {names}; it may be unbounded, or not smooth"),
    }
}
