//! A model with values for its parameters and shocks.

use std::fmt;
use std::sync::{Arc, OnceLock};

use crate::algebra::{Point, Series};
use crate::compile::Structure;
use crate::estimated::EstimatedSet;
use crate::fault::{self, Fault, Note};
use crate::start::Start;
use crate::steady::Origin;
use crate::trends::Trends;
use crate::{Error, ErrorKind, Expanded, Matrix, Vector, Warning};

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
    pub origin: Origin,
    /// `observation_trends`, or why no data can be used.
    pub trends: fault::Result<Option<Arc<Trends>>>,
    /// Why there can be no forecast.
    pub forecast_obstacle: Option<Fault>,
    /// Warnings that hold for this model, and not for the whole file.
    pub notes: Vec<Note>,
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
    pub start: Vec<f64>,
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

    /// What the user should know about these values, beyond
    /// [`ModelFile::warnings`](crate::ModelFile::warnings).
    pub fn warnings(&self) -> Vec<Warning> {
        let notes = self
            .context
            .notes
            .iter()
            .cloned()
            .chain(self.dropped_constants());
        notes.map(|note| note.warning(&self.source)).collect()
    }

    /// An error if the file gives a future path that a forecast would have to follow.
    pub fn require_no_future_path(&self) -> Result<(), Error> {
        self.report(self.context.forecast_obstacle.clone().map_or(Ok(()), Err))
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

    pub(crate) fn check_values(&self) -> fault::Result<()> {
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
}
