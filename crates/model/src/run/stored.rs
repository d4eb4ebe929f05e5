//! `--calibration`: the values that a run of Dynare left in `NAME_results.mat`.

use std::path::Path;

use infoset_matlab::{MatFile, Value};

use super::Interpreter;
use crate::algebra::Point;
use crate::compile::Structure;
use crate::fault::{Fault, Result, list};
use crate::steady::worst_equations;
use crate::{Error, ErrorKind, Matrix, Symbol};

/// All in the model's own order.
pub struct Stored {
    name: String,
    /// NaN for one that had no value.
    parameters: Vec<f64>,
    variables: Vec<f64>,
    exogenous: Vec<f64>,
    shocks: Matrix,
    /// Of the measurement errors, if Dynare had the same observables.
    errors: Option<Matrix>,
}

type Reading<T> = std::result::Result<T, String>;

/// One of Dynare's structures.
struct Structured(&'static str, Value);

impl Structured {
    fn new(file: &MatFile, name: &'static str) -> Reading<Self> {
        match file.get(name).map_err(|error| error.to_string())? {
            Some(value) => Ok(Self(name, value)),
            None => Err(format!(
                "it has no `{name}`, so it is not Dynare's `NAME_results.mat`"
            )),
        }
    }

    fn numbers(&self, field: &str, length: usize) -> Reading<&[f64]> {
        let numbers = self.1.field(field).and_then(Value::numbers);
        (numbers.filter(|numbers| numbers.len() >= length))
            .or((length == 0).then_some(&[]))
            .ok_or_else(|| format!("its `{}.{field}` is missing or too short", self.0))
    }

    /// How many names a field lists, and the place of each of `wanted` among them.
    fn places<'a>(
        &self,
        field: &str,
        wanted: impl IntoIterator<Item = &'a str>,
    ) -> Reading<(usize, Vec<usize>)> {
        let names = self
            .1
            .field(field)
            .and_then(Value::texts)
            .unwrap_or_default();
        let known: std::collections::HashMap<&str, usize> =
            names.iter().map(String::as_str).zip(0..).collect();
        let place = |name| {
            known
                .get(name)
                .copied()
                .ok_or_else(|| format!("it does not have `{name}`, so it is from another model"))
        };
        Ok((
            names.len(),
            wanted.into_iter().map(place).collect::<Reading<_>>()?,
        ))
    }
}

fn names(symbols: &[Symbol]) -> impl Iterator<Item = &str> {
    symbols.iter().map(|symbol| symbol.name.as_str())
}

impl Stored {
    pub fn read(path: &Path, structure: &Structure) -> std::result::Result<Self, Error> {
        let file =
            MatFile::read(path).map_err(|error| Error::new(ErrorKind::Value, error.to_string()))?;
        let name = path.display().to_string();
        Self::of(&file, structure, name.clone()).map_err(|problem| {
            Error::new(
                ErrorKind::Value,
                format!("{name} cannot give the calibration: {problem}"),
            )
        })
    }

    fn of(file: &MatFile, structure: &Structure, name: String) -> Reading<Self> {
        let symbols = &structure.symbols;
        let (model, results) = (Structured::new(file, "M_")?, Structured::new(file, "oo_")?);
        let options = Structured::new(file, "options_").ok();
        let pick = |listed: &str, wanted: &[Symbol], from: &Structured, field: &str| {
            let (count, places) = model.places(listed, names(wanted))?;
            let numbers = from.numbers(field, if wanted.is_empty() { 0 } else { count })?;
            Reading::Ok(Vec::from_iter(
                places.into_iter().map(|place| numbers[place]),
            ))
        };
        let square = |field: &str, (count, places): (usize, Vec<usize>)| {
            let numbers = model.numbers(field, count.saturating_mul(count))?;
            let entry = |i: usize, j: usize| numbers[places[i] + count * places[j]];
            Reading::Ok(Matrix::from_fn(places.len(), places.len(), entry))
        };
        let is_logged = (options.as_ref())
            .is_some_and(|options| options.numbers("logged_steady_state", 1) == Ok(&[1.0]));
        let levels = |from: &Structured, field: &str| {
            let values = pick("endo_names", &symbols.variables, from, field)?.into_iter();
            Reading::Ok(Vec::from_iter(
                values.map(|x| if is_logged { x.exp() } else { x }),
            ))
        };
        let observed = symbols.observables.iter().map(String::as_str);
        let observed = options.and_then(|options| options.places("varobs", observed).ok());
        let errors = match model.numbers("H", 1) {
            Ok([0.0]) => Some(Matrix::zeros(
                symbols.observables.len(),
                symbols.observables.len(),
            )),
            _ => observed.and_then(|places| square("H", places).ok()),
        };
        let mut stored = Self {
            name,
            parameters: pick("param_names", &symbols.parameters, &model, "params")?,
            variables: levels(&results, "steady_state")?,
            exogenous: [
                pick("exo_names", &symbols.shocks, &results, "exo_steady_state")?,
                pick(
                    "exo_det_names",
                    &symbols.deterministic,
                    &results,
                    "exo_det_steady_state",
                )?,
            ]
            .concat(),
            shocks: square(
                "Sigma_e",
                model.places("exo_names", names(&symbols.shocks))?,
            )?,
            errors,
        };
        // `steady` leaves its answer above, and `stoch_simul` its own here. Either may be out of date.
        let rule = results
            .1
            .field("dr")
            .map(|rule| Structured("oo_.dr", rule.clone()));
        if let Some(other) = rule.and_then(|rule| levels(&rule, "ys").ok()) {
            let misfit = |levels: &[f64]| {
                let residuals = stored.at(levels, structure, |point| {
                    structure.statics.residuals(point)
                });
                residuals
                    .iter()
                    .take(structure.written())
                    .map(|x| x.abs())
                    .sum::<f64>()
                    .abs()
            };
            if misfit(&other).total_cmp(&misfit(&stored.variables)).is_le() {
                stored.variables = other;
            }
        }
        Ok(stored)
    }

    /// Evaluates at the stored parameters and these levels, without a planner's multipliers.
    fn at<T>(&self, levels: &[f64], structure: &Structure, evaluate: impl FnOnce(Point) -> T) -> T {
        evaluate(Point {
            parameters: &[&self.parameters[..], &[1.0]].concat(),
            variables: &[levels, &vec![0.0; structure.multipliers]].concat(),
            exogenous: &self.exogenous,
        })
    }
}

/// Whether a value of the file's is not the stored one, beyond rounding.
fn differs(own: f64, stored: f64) -> bool {
    (own - stored).abs() > 1e-10 * stored.abs()
}

impl Interpreter<'_> {
    /// Puts the stored values in place of the file's, unless an estimation has found later ones.
    pub(super) fn take_stored(&mut self) {
        let Some(stored) = self
            .program
            .stored
            .as_ref()
            .filter(|_| self.estimates.is_none())
        else {
            return;
        };
        let (symbols, at) = (self.symbols(), self.program.structure.at);
        // What skipped code does between two commands holds for only one of them.
        let is_later = std::mem::replace(&mut self.has_stored_values, true);
        let doubt = (self.parameters.iter().find_map(|known| known.clone().err()))
            .or(self.shocks.first_doubt());
        if let Some(doubt) = doubt.filter(|_| is_later) {
            let message = format!(
                "this may change the calibration after a command, but every command gets the last values, which are those in {}",
                stored.name
            );
            self.note(doubt.at, message);
        }
        let mut changed = Vec::new();
        for (i, &value) in stored.parameters.iter().enumerate() {
            let is_other = self.parameters[i]
                .as_ref()
                .is_ok_and(|&own| differs(own, value));
            changed.extend(
                (is_other && self.fixed[i].is_none()).then(|| symbols.parameters[i].name.as_str()),
            );
            if !value.is_nan() {
                self.set_parameter(i, Ok(value));
            }
        }
        self.initval.clone_from(&stored.variables);
        self.variables = stored.variables.iter().copied().map(Ok).collect();
        self.exogenous = stored.exogenous.iter().copied().map(Ok).collect();
        self.steady_failure = None;
        let covariances = [
            (0, Some(&stored.shocks)),
            (symbols.shocks.len(), stored.errors.as_ref()),
        ];
        for (first, covariance) in covariances {
            if covariance
                .is_some_and(|covariance| self.shocks.replace(first, covariance, differs, at))
            {
                changed.push("shocks");
            }
        }
        if !changed.is_empty() {
            let message = format!(
                "the values in {} are used, and are not those that the model file gives to {}",
                stored.name,
                list(changed)
            );
            self.note(at, message);
        }
    }

    /// Requires that the stored values solve the equations, and says what they cannot do.
    pub(super) fn check_stored(&mut self) -> Result<()> {
        let (structure, Some(stored)) = (&self.program.structure, &self.program.stored) else {
            return Ok(());
        };
        let (rows, tolerance) = (structure.written(), self.options.tolerance);
        let (holds, residuals) = stored.at(&stored.variables, structure, |point| {
            (
                structure.statics.holds(point, rows, tolerance),
                structure.statics.residuals(point),
            )
        });
        // A linear-quadratic planner's steady state is part of the solution.
        if self.options.check && structure.objective.is_none() && !holds {
            let summary = format!("the values in {} do not solve the equations", stored.name);
            let residuals = structure.static_labels.iter().zip(residuals);
            return Err(worst_equations(&summary, residuals.take(rows), tolerance)
                .help("run Dynare on the file as it is now, through `steady` or `stoch_simul`"));
        }
        let set = names(&structure.symbols.parameters).zip(&self.program.fixed);
        let set = list(set.filter_map(|(name, value)| value.and(Some(name))));
        if !set.is_empty() {
            let message = format!(
                "the other values in {} do not follow {set}, even if the file computes them from it",
                stored.name
            );
            self.note(structure.at, message);
        }
        Ok(())
    }

    /// Stored parameters that MATLAB computes with the steady state would not follow an estimate.
    pub(super) fn check_stored_can_move(&self) -> Result<()> {
        let matlab = self.program.matlab_steady_state.as_ref();
        match matlab.and_then(|matlab| Some((matlab, matlab.calibrates.as_ref()?))) {
            Some((matlab, how)) => {
                let message = format!(
                    "{} {how} at each value that is tried, and stored values cannot follow",
                    matlab.name
                );
                Err(Fault::unsupported(matlab.at, message)
                    .help("write its formulas in a `steady_state_model` block"))
            }
            None => Ok(()),
        }
    }
}
