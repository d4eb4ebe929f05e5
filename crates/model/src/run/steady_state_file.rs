//! A steady state that Dynare takes from MATLAB code, and what can stand in for it.

use std::path::Path;

use super::Interpreter;
use super::matlab_files::Beside;
use crate::compile::{MatlabSteadyState, Structure};
use crate::fault::{Fault, Result};
use crate::steady::Origin;

/// The remedy for a value that only MATLAB knows.
pub const RUN_DYNARE: &str = "run Dynare once and pass `--calibration NAME_results.mat`";

/// The MATLAB code from which Dynare would take the steady state, if there is any.
pub fn matlab_steady_state(
    model: Option<&Path>,
    structure: &Structure,
) -> Option<MatlabSteadyState> {
    let file = model.and_then(Path::file_stem).and_then(|stem| {
        let name = format!("{}_steadystate", stem.to_string_lossy());
        let calibrates = match Beside::read(model, &name) {
            Beside::Absent => return None,
            Beside::Function(function) => function.calibrates(&structure.symbols),
            Beside::Other => Some("may set parameters".to_owned()),
        };
        Some(MatlabSteadyState {
            at: structure.at,
            name: format!("`{name}.m`"),
            calibrates,
        })
    });
    file.or_else(|| structure.matlab_block.clone())
}

impl Interpreter<'_> {
    /// What stands behind the steady state, unless only MATLAB can give the model's values.
    pub(super) fn origin(&self) -> Result<Origin> {
        let matlab = match (&self.program.stored, &self.program.matlab_steady_state) {
            (Some(_), _) => return Ok(Origin::Stored),
            (None, None) => return Ok(Origin::File),
            (None, Some(matlab)) => matlab,
        };
        let also =
            (matlab.calibrates.as_ref()).map_or(String::new(), |how| format!(", which {how}"));
        let message = format!(
            "Dynare takes the steady state from {}{also}, and MATLAB is not run",
            matlab.name
        );
        let refusal = Fault::unsupported(matlab.at, message).help(format!(
            "{RUN_DYNARE}, or write the formulas in a `steady_state_model` block"
        ));
        match matlab.calibrates {
            Some(_) => Err(refusal),
            None => Ok(Origin::WithoutMatlab(refusal)),
        }
    }

    pub(super) fn note_matlab_steady_state(&mut self) {
        if let (Ok(Origin::WithoutMatlab(_)), Some(matlab)) =
            (self.origin(), &self.program.matlab_steady_state)
        {
            let instead = match self.program.structure.calibration {
                Some(_) => "`steady_state_model` takes its place",
                None => "the static equations are solved from `initval` instead",
            };
            let message = format!(
                "{} is not run; it sets no parameter, so {instead}. If the model has several steady states, {RUN_DYNARE}",
                matlab.name
            );
            self.note(matlab.at, message);
        }
    }
}
