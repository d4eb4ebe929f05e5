//! Dynare model files as linear systems.
//!
//! A [`ModelFile`] is parsed and differentiated once. Each [`Model`] in it gives a [`Linearization`]
//!
//! ```text
//! A₋ y[t−1] + A₀ y[t] + A₊ E y[t+1] + A_e E y[t] + B ε[t] = 0
//! ```
//!
//! which is right whatever the agents' expectation `E` is conditioned on.
//!
//! ```
//! use infoset_model::{ModelFile, Settings};
//!
//! let text = "
//!     var y; varexo e; parameters rho;
//!     rho = 0.9;
//!     model; log(y) = rho*log(y(-1)) + e; end;
//!     initval; y = 2; end;
//!     shocks; var e; stderr 0.01; end;";
//! let file = ModelFile::parse("ar.mod", text.as_bytes(), &Settings::default().set("rho", 0.5))?;
//! let system = file.model()?.linearize()?;
//! assert!((system.steady_state[0] - 1.0).abs() < 1e-12);
//! assert!((system.lag[(0, 0)] + 0.5).abs() < 1e-12);
//! # Ok::<(), infoset_model::Error>(())
//! ```
//!
//! MATLAB is not run. If a line that is skipped may change a number, the command that needs the
//! number is an [`Error`] that points at the line.
//!
//! To estimate, give [`Model::estimated_parameters`] and a [`Likelihood`] to `infoset_estimate`.
//!
//! A [`MatrixFile`] gives an economy by its matrices instead, in TOML.
//!
//! Works cited by author and year are listed in the repository's `docs/references.md`.

mod agents;
mod algebra;
mod command;
mod compile;
mod contents;
mod error;
mod estimated;
mod fault;
mod file;
mod fingerprint;
mod likelihood;
mod limits;
mod linearization;
mod macros;
mod matrices;
mod model;
mod run;
mod source;
mod start;
mod steady;
mod syntax;
mod trends;
mod words;

pub use agents::{Agent, Agents, Declarations};
pub use command::{Command, Estimation, ForecastOptions, ParameterSet, Smoother, Step, StochSimul};
pub use error::{Error, ErrorKind, Location, Warning, nearest};
pub use file::{DynareVersion, ModelFile, Settings};
pub use infoset_estimate::{Parameter, Rejection};
pub use infoset_linalg::{Matrix, Vector};
pub use likelihood::Likelihood;
pub use linearization::{Linearization, Planner};
pub use matrices::MatrixFile;
pub use model::{Model, Symbol};
pub use run::{Identification, Steps};
// These serve the command, and may change in any release.
#[doc(hidden)]
pub use {
    likelihood::{Uncounted, UsualCounts, rejection, wide_start},
    trends::trend_origin,
};

use source::Expanded;
