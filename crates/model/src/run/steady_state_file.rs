//! MATLAB files beside the model, which are read only to see whether they may change parameters.

use std::io::Read;
use std::path::Path;

use super::Interpreter;
use super::matlab::without_strings;
use crate::compile::{Kind, MatlabSteadyState, Structure};
use crate::fault::{Fault, Result, list};
use crate::steady::Origin;
use crate::syntax::{Action, Native, matlab_statements};
use crate::words::{has, words};

/// The remedy for a value that only MATLAB knows.
pub const RUN_DYNARE: &str = "run Dynare once and pass `--calibration NAME_results.mat`";

/// Functions through which MATLAB code reaches the model's values.
const SETTERS: &str = "set_param_value set_shock_stderr_value set_parameters assignin evalin";

/// The text of a file beside the model, if there is one; empty if it cannot be read whole.
fn beside(model: Option<&Path>, name: &str) -> Option<String> {
    const LONGEST: u64 = 1 << 20;
    let path = Some(model?.with_file_name(name)).filter(|path| path.is_file())?;
    let mut bytes = Vec::new();
    let read =
        std::fs::File::open(path).and_then(|file| file.take(LONGEST).read_to_end(&mut bytes));
    let is_whole = read.is_ok_and(|length| length < LONGEST as usize);
    Some(String::from_utf8_lossy(if is_whole { &bytes } else { &[] }).into_owned())
}

fn is_function(text: &str) -> bool {
    words(text).any(|word| word == "function")
}

/// Whether `NAME.m`, beside the model, looks as if it changed the model.
pub fn is_meddling_function(model: Option<&Path>, name: &str) -> bool {
    let assigns_model =
        |statement: &str| statement.trim_start().starts_with("M_") && statement.contains('=');
    beside(model, &format!("{name}.m")).is_some_and(|text| {
        let mut lines = (text.lines()).map(|line| line.split('%').next().unwrap_or_default());
        !is_function(&text)
            || lines.any(|line| {
                line.split([';', ',']).any(assigns_model)
                    || words(line).any(|word| has(SETTERS, word))
            })
    })
}

/// The MATLAB code from which Dynare would take the steady state, if there is any.
pub fn matlab_steady_state(
    model: Option<&Path>,
    structure: &Structure,
) -> Option<MatlabSteadyState> {
    let file = model.and_then(Path::file_stem).and_then(|stem| {
        let name = format!("{}_steadystate.m", stem.to_string_lossy());
        let text = beside(model, &name)?;
        let calibrates = match matlab_statements(&text) {
            Ok(parts) if is_function(&text) => calibrates(&parts, model, structure),
            _ => Some("may set parameters".to_owned()),
        };
        Some(MatlabSteadyState {
            at: structure.at,
            name: format!("`{name}`"),
            calibrates,
        })
    });
    file.or_else(|| structure.matlab_block.clone())
}

/// Such a file usually copies the parameters into variables, and in the end copies those back.
fn calibrates(parts: &[Native], model: Option<&Path>, structure: &Structure) -> Option<String> {
    let (mut assigned, mut copies_back, mut may_assign) = (Vec::new(), false, false);
    for part in parts {
        let code: String = part.text.split_whitespace().collect();
        let (left, right) = code.split_once('=').unwrap_or((&code, ""));
        let targets = match &part.action {
            Action::Scalar(name, _) => vec![name.text.as_str()],
            Action::Assign(targets) | Action::Open(targets) | Action::Branch(targets)
                if !code.starts_with("function") =>
            {
                targets.iter().map(String::as_str).collect()
            }
            _ => Vec::new(),
        };
        let bare = without_strings(&part.text);
        let is_eval = code.starts_with("eval(");
        let writes = (is_eval && left.contains("params"))
            || words(&part.text).any(|word| has(SETTERS, word))
            || targets
                .iter()
                .any(|target| has("params M_.params M_", target));
        if writes && (is_eval || code.contains("eval(")) {
            copies_back = true;
        } else if writes
            && !["M_.params", "NaN(", "nan(", "zeros("]
                .iter()
                .any(|start| left == "params" && right.starts_with(start))
        {
            return Some("sets parameters".to_owned());
        } else if is_eval && right.contains("params(") {
            // What was assigned so far only kept MATLAB from taking a parameter for a function.
            assigned.clear();
        } else if (is_eval && !left.contains("ys(") && !code.contains("instruments"))
            || words(&bare).any(|word| word == "load")
        {
            may_assign = true;
        }
        let is_own = |word: &str| word.ends_with("_steadystate");
        if let Some(other) =
            words(&bare).find(|word| !is_own(word) && is_meddling_function(model, word))
        {
            return Some(format!("calls `{other}`, which may set parameters"));
        }
        let is_read = right.starts_with("M_.params(") || right.starts_with("get_param_by_name(");
        let is_parameter =
            |name: &&str| matches!(structure.symbols.get(name), Some((Kind::Parameter, _)));
        for name in targets
            .into_iter()
            .filter(is_parameter)
            .filter(|_| !is_read)
        {
            assigned.extend((!assigned.contains(&name)).then_some(name));
        }
    }
    match (copies_back, &assigned[..]) {
        (true, [_, ..]) => Some(format!("sets {}", list(assigned))),
        (true, []) if may_assign => Some("may set parameters".to_owned()),
        _ => None,
    }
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
