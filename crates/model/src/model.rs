//! A model with values for its parameters and shocks.

use std::fmt;
use std::sync::{Arc, OnceLock};

use crate::algebra::{Point, Series};
use crate::compile::{Label, Structure};
use crate::estimated::EstimatedSet;
use crate::fault::{self, Fault};
use crate::start::Start;
use crate::{Error, ErrorKind, Expanded, Matrix, Vector};

/// A declared name.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Symbol {
    /// The name in equations.
    pub name: String,
    /// What stands between `$` signs after it.
    pub tex_name: Option<String>,
    /// Its `long_name` attribute.
    pub long_name: Option<String>,
}

/// A file's equations, with the values and options in force at one of its commands.
///
/// It is cheap to clone, and remembers its steady state.
#[derive(Clone)]
pub struct Model {
    pub(crate) structure: Arc<Structure>,
    pub(crate) source: Arc<Expanded>,
    pub(crate) context: Arc<Context>,
    pub(crate) values: Arc<Values>,
}

/// The values of `histval`, by series and date.
pub(crate) type History = std::collections::HashMap<(Series, i32), f64>;

/// What the file has set, other than parameters.
#[derive(Clone)]
pub(crate) struct Context {
    /// The command.
    pub at: usize,
    pub guess: Vec<f64>,
    /// The guess as `initval` gave it, before any `steady`.
    pub initval: Vec<f64>,
    pub exogenous: Vec<f64>,
    /// Of shocks, and of measurement errors.
    pub covariances: fault::Result<(Matrix, Matrix)>,
    pub history: fault::Result<Option<History>>,
    pub policy: Option<Policy>,
    pub estimated: fault::Result<Arc<EstimatedSet>>,
    pub loglinear: bool,
    pub logdata: bool,
    pub partial_information: bool,
    /// Whether `steady_state_model` is checked against the equations.
    pub check: bool,
    pub tolerance: f64,
    /// Help for parameters that have no value.
    pub hints: Vec<(usize, String)>,
    pub agents: crate::Agents,
}

#[derive(Clone)]
pub(crate) struct Policy {
    pub commitment: bool,
    pub instruments: Vec<usize>,
    pub discount: f64,
}

pub(crate) struct Values {
    /// The parameters before `steady_state_model`.
    pub given: Vec<f64>,
    /// After `steady_state_model`; then the discount factor, if there are multipliers.
    pub parameters: Vec<f64>,
    /// `initval`, after `steady_state_model`; then any multipliers.
    start: Vec<f64>,
    /// A parameter that is needed but has no value.
    unset: Option<usize>,
    calibrated: fault::Result<()>,
    steady_state: OnceLock<fault::Result<Vec<f64>>>,
}

impl fmt::Debug for Model {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Model")
            .field("variables", &self.variables())
            .field("parameter_values", &self.parameter_values())
            .finish_non_exhaustive()
    }
}

impl Model {
    pub(crate) fn new(
        structure: Arc<Structure>,
        source: Arc<Expanded>,
        context: Arc<Context>,
        parameters: Vec<f64>,
    ) -> Self {
        let unset = structure
            .needed
            .iter()
            .copied()
            .filter(|&i| parameters[i].is_nan())
            .min();
        let given = parameters.clone();
        let Start {
            parameters,
            variables: start,
            calibrated,
        } = Start::new(&structure, &context, parameters);
        let values = Values {
            given,
            parameters,
            start,
            unset,
            calibrated,
            steady_state: OnceLock::new(),
        };
        Self {
            structure,
            source,
            context,
            values: Arc::new(values),
        }
    }

    /// The same model with other values, one for each of [`parameters`](Self::parameters).
    ///
    /// Nothing is parsed or differentiated again. `#` locals and `steady_state_model` follow the new
    /// values. As in Dynare's estimation, assignments and `shocks` blocks are not run again: for that,
    /// use [`Settings::set`](crate::Settings::set).
    pub fn with_parameter_values(&self, values: &[f64]) -> Result<Self, Error> {
        let declared = self.parameters().len();
        if values.len() != declared {
            let message = format!(
                "got {} for {}",
                fault::count(values.len(), "value"),
                fault::count(declared, "parameter")
            );
            return Err(Error::new(ErrorKind::Value, message));
        }
        Ok(Self::new(
            self.structure.clone(),
            self.source.clone(),
            self.context.clone(),
            values.to_vec(),
        ))
    }

    /// The names declared by `var`.
    pub fn variables(&self) -> &[Symbol] {
        &self.structure.symbols.variables
    }

    /// The names declared by `varexo`.
    pub fn shocks(&self) -> &[Symbol] {
        &self.structure.symbols.shocks
    }

    /// The names declared by `parameters`.
    pub fn parameters(&self) -> &[Symbol] {
        &self.structure.symbols.parameters
    }

    /// Their values, with those that `steady_state_model` sets; NaN for one that has none.
    pub fn parameter_values(&self) -> &[f64] {
        &self.values.parameters[..self.parameters().len()]
    }

    /// What the econometrician sees: `varobs`.
    pub fn observables(&self) -> &[String] {
        &self.structure.symbols.observables
    }

    /// What the file's default agent sees, unless it is everything: the `// infoset: agents_observe` line, or else
    /// `varobs` under `partial_information`.
    pub fn agents_observe(&self) -> Option<&[String]> {
        let partial = self.context.partial_information && !self.observables().is_empty();
        let directive = self.structure.symbols.agents_observe.as_deref();
        directive.or(partial.then(|| self.observables()))
    }

    /// Whether the linearisation is valid only if everything is observed, so that a caller must
    /// refuse to solve it under partial information.
    ///
    /// That is so for a Ramsey problem that is not linear-quadratic: its rows include the
    /// first-order conditions of a fully informed planner.
    pub fn requires_full_information(&self) -> bool {
        self.structure.multipliers > 0
    }

    /// Whether a linear-quadratic planner closes the model, so that its linearisation has a
    /// [`Planner`](crate::Planner).
    pub fn has_planner(&self) -> bool {
        self.structure.objective.is_some()
    }

    /// Whether the data are in levels though the linearisation is in logarithms: `loglinear`
    /// without `logdata`.
    pub fn takes_logs_of_data(&self) -> bool {
        self.context.loglinear && !self.context.logdata
    }

    /// The label and static residual of each equation, at the values of `steady_state_model` or
    /// `initval`, or at the steady state after `steady`.
    pub fn residuals(&self) -> Result<Vec<(String, f64)>, Error> {
        self.report(self.check_values())?;
        let labels = self
            .structure
            .static_labels
            .iter()
            .map(|label| label.text.clone());
        Ok(labels
            .zip(
                self.structure
                    .statics
                    .residuals(self.point(&self.values.start)),
            )
            .collect())
    }

    /// The steady state of the declared variables, in levels. With a linear-quadratic planner it is zero.
    ///
    /// With a unit root there are many, and this is one near `initval`.
    pub fn steady_state(&self) -> Result<Vector, Error> {
        let levels = self.report(self.levels())?;
        Ok(Vector::from_column_slice(&levels[..self.variables().len()]))
    }

    pub(crate) fn report<T>(&self, result: fault::Result<T>) -> Result<T, Error> {
        result.map_err(|fault| fault.error(&self.source))
    }

    pub(crate) fn point<'a>(&'a self, variables: &'a [f64]) -> Point<'a> {
        Point {
            parameters: &self.values.parameters,
            variables,
            exogenous: &self.context.exogenous,
        }
    }

    pub(crate) fn levels(&self) -> fault::Result<&[f64]> {
        let found = self
            .values
            .steady_state
            .get_or_init(|| self.find_steady_state());
        found.as_deref().map_err(Fault::clone)
    }

    fn check_values(&self) -> fault::Result<()> {
        let Some(index) = self.values.unset else {
            return self.values.calibrated.clone();
        };
        let name = &self.parameters()[index].name;
        let hint = self.context.hints.iter().find(|hint| hint.0 == index);
        let help = hint.map_or_else(
            || format!("assign it before the first command, or pass `--set {name}=VALUE`"),
            |hint| hint.1.clone(),
        );
        Err(Fault::value(
            self.structure.symbols.declared_at(name),
            format!("the parameter `{name}` has no value"),
        )
        .help(help))
    }

    fn find_steady_state(&self) -> fault::Result<Vec<f64>> {
        let (structure, context) = (&self.structure, &self.context);
        if let Some(Err(fault)) = &structure.objective {
            return Err(fault.clone());
        }
        self.check_values()?;
        if structure.objective.is_some() {
            return Ok(vec![0.0; self.variables().len()]);
        }
        let (statics, start) = (&structure.statics, self.point(&self.values.start));
        let levels = if structure.calibration.is_none() {
            statics.solve(start, context.tolerance).map_err(|best| {
                let help = if structure.is_linear {
                    "a linear model has none if a unit root meets a constant term"
                } else if structure.multipliers > 0 {
                    "give values nearer to it in `initval`, or write a `steady_state_model` block that takes the instruments as given"
                } else {
                    "give values nearer to it in `initval`, or write a `steady_state_model` block"
                };
                let residuals = structure
                    .static_labels
                    .iter()
                    .zip(statics.residuals(self.point(&best)));
                worst_equations("no steady state was found", residuals, 0.0).help(help)
            })?
        } else if context.check && !statics.holds(start, structure.written(), context.tolerance) {
            return Err(self.wrong_calibration(statics.residuals(start)));
        } else if structure.multipliers > 0 && !statics.is_optimal(start, structure.multipliers) {
            let residuals = structure.static_labels.iter().zip(statics.residuals(start));
            let summary = "no steady state of the planner's conditions was found";
            return Err(worst_equations(summary, residuals.skip(structure.written()), 0.0)
                .help("`steady_state_model` must hold for any value of the instruments, and `initval` must start them near their optimum"));
        } else if context.check {
            start.variables.to_vec()
        } else {
            return Ok(start.variables.to_vec());
        };
        let (rows, tape) = &structure.dynamic_only;
        let residuals = tape.evaluate(self.point(&levels));
        if !residuals
            .iter()
            .all(|residual| residual.abs() <= context.tolerance)
        {
            let labels = rows.iter().map(|&i| &structure.labels[i]);
            let summary = "the solution of the `[static]` equations is not a steady state of the `[dynamic]` ones";
            return Err(worst_equations(
                summary,
                labels.zip(residuals),
                context.tolerance,
            ));
        }
        Ok(levels)
    }

    fn wrong_calibration(&self, residuals: Vec<f64>) -> Fault {
        let labelled = self.structure.static_labels.iter().zip(residuals);
        let fault = worst_equations(
            "the values of `steady_state_model` do not solve the equations",
            labelled.take(self.structure.written()),
            self.context.tolerance,
        );
        let is_set = |i| {
            self.structure
                .calibration
                .as_ref()
                .is_some_and(|block| block.sets_variable(i))
        };
        let is_instrument = |i| {
            self.context
                .policy
                .iter()
                .any(|policy| policy.instruments.contains(&i))
        };
        let unset = self
            .variables()
            .iter()
            .enumerate()
            .filter(|entry| !is_set(entry.0) && !is_instrument(entry.0));
        match fault::list(unset.map(|entry| entry.1.name.as_str())) {
            names if names.is_empty() => fault,
            names => fault.help(format!("the block does not set {names}")),
        }
    }
}

/// An error at the equation with the largest residual, which lists the next few too.
fn worst_equations<'a>(
    summary: &str,
    residuals: impl Iterator<Item = (&'a Label, f64)>,
    tolerance: f64,
) -> Fault {
    const SHOWN: usize = 5;
    let mut worst: Vec<_> = residuals
        .filter(|entry| entry.1.is_nan() || entry.1.abs() > tolerance)
        .collect();
    worst.sort_by(|a, b| b.1.abs().total_cmp(&a.1.abs()));
    let mut message = format!("{summary}; the largest residuals are");
    for (label, residual) in worst.iter().take(SHOWN) {
        let size = if residual.is_nan() {
            "not a real number".to_owned()
        } else {
            format!("{residual:.3e}")
        };
        message += &format!("\n  {}, line {}: {size}", label.text, label.location.line);
    }
    Fault::new(
        ErrorKind::SteadyState,
        worst.first().map_or(0, |entry| entry.0.at),
        message,
    )
}
