//! Why a file was refused.

use std::{io, path::PathBuf};

/// A MAT-file could not be read. Only [`Read`](Self::Read) names the file: callers do so for the rest.
#[derive(Debug, thiserror::Error)]
#[allow(missing_docs, reason = "the messages document the variants")]
pub enum Error {
    #[error("cannot read {}: {cause}", path.display())]
    Read { path: PathBuf, cause: io::Error },

    #[error(
        "this is {0}, but only MAT-files of versions 5 to 7 are read; load it in MATLAB or Octave, \
         and save it again with save('-v7', 'NAME.mat')"
    )]
    Version(&'static str),

    #[error("this is not a MAT-file; write one in MATLAB or Octave with save('-v7', 'NAME.mat')")]
    NotMat,

    #[error("the MAT-file is damaged ({0}); save it again")]
    Damaged(&'static str),

    #[error("the MAT-file has more than {limit} {unit}; save a copy with only what is needed")]
    TooLarge { limit: usize, unit: &'static str },
}

/// A script has a statement that is wrong, or that is beyond what is read.
#[derive(Debug, thiserror::Error)]
#[error("line {line}: {cause}")]
pub struct ScriptError {
    /// The line, counting from one.
    pub line: usize,
    /// What is amiss there.
    pub cause: String,
}
