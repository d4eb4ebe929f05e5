//! Why a result could not be produced.

use std::path::PathBuf;

/// The result of a step in a reproduction.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why a result could not be produced. A claim that fails is not an error: it is reported.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the messages document the variants")]
pub enum Error {
    #[error("--set takes name=value, not {0:?}")]
    Assignment(String),

    #[error("there is no {kind} {name:?}{}", advice(suggestion, valid))]
    Unknown {
        kind: &'static str,
        name: String,
        suggestion: Option<&'static str>,
        valid: Vec<&'static str>,
    },

    #[error("{0} is set twice")]
    SetTwice(&'static str),

    #[error("{name} must be {allowed}, not {value:?}")]
    Value {
        name: &'static str,
        value: String,
        allowed: String,
    },

    #[error("{0} uses no data, so it takes no data file")]
    UsesNoData(&'static str),

    #[error("{problem}. This result needs {needs}")]
    Sample { problem: String, needs: String },

    #[error("--set, --seed and --data change one result: give --check its ID alone")]
    ChangesToSeveral,

    /// The parameters break an assumption of the result.
    #[error("{0}")]
    Requirement(String),

    #[error("{} is not a generated gallery, and would be overwritten; choose another --out", .0.display())]
    ForeignGallery(PathBuf),

    /// The reproduction's own code is at fault.
    #[error("bug in this reproduction: {0}")]
    Bug(String),

    #[error(transparent)]
    Model(#[from] infoset::Error),

    #[error(transparent)]
    File(#[from] infoset_model::Error),
    #[error(transparent)]
    Matrix(#[from] infoset::linalg::Error),

    #[error(transparent)]
    Data(#[from] infoset_data::Error),

    #[error(transparent)]
    Estimate(#[from] infoset_estimate::Error),

    #[error(transparent)]
    Plot(#[from] infoset_plot::Error),
}

impl Error {
    /// An unknown name, with the nearest valid one if any is close.
    pub(crate) fn unknown(
        kind: &'static str,
        name: &str,
        valid: impl Iterator<Item = &'static str>,
    ) -> Self {
        let valid: Vec<_> = valid.collect();
        let suggestion = valid
            .iter()
            .map(|&known| {
                (
                    strsim::jaro(&known.to_lowercase(), &name.to_lowercase()),
                    known,
                )
            })
            .filter(|(similarity, _)| *similarity > 0.75)
            .max_by(|a, b| a.0.total_cmp(&b.0))
            .map(|(_, known)| known);
        Self::Unknown {
            kind,
            name: name.to_owned(),
            suggestion,
            valid,
        }
    }
}

fn advice(suggestion: &Option<&str>, valid: &[&str]) -> String {
    match (suggestion, valid.join(", ")) {
        _ if valid.is_empty() => ", nor any other".to_owned(),
        (Some(near), all) => format!("; did you mean {near}? The choices are: {all}"),
        (None, all) => format!("; the choices are: {all}"),
    }
}

/// Stops with `message` unless an assumption of the result holds.
pub fn require(condition: bool, message: impl Into<String>) -> Result<()> {
    if condition {
        Ok(())
    } else {
        Err(Error::Requirement(message.into()))
    }
}
