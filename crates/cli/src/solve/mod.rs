//! From a model file and an information set to state-space models with names.

mod equations;
mod matrices;
mod planner;
mod source;

use infoset::{Determinacy, Equilibrium, Loss, Matrix, StateSpace, Vector};

pub use equations::names;
pub use source::Source;

use crate::Result;
use crate::failure::positions;

/// A solved model.
pub struct Solved {
    pub variables: Vec<String>,
    pub shocks: Vec<String>,
    /// Shocks in their own units, for one standard deviation of each orthogonalised shock.
    pub shock_factor: Matrix,
    pub steady_state: Vector,
    /// The elements of the state `ξ`. The shocks come among them.
    pub states: Vec<String>,
    /// Where the file says that the lagged variables, which lead the state, start.
    pub start: Vector,
    /// The variables under full information, as deviations. Its observation matrix is the decision rule.
    pub informed: StateSpace,
    pub partial: Option<Partial>,
    pub determinacy: Option<Determinacy>,
    /// The planner's loss from period 0 and, if it is finite, in the long run.
    pub loss: Option<(Loss, Option<Loss>)>,
    pub observables: Vec<String>,
    /// Whether the data are in levels, though the variables are in logarithms.
    pub takes_logs_of_data: bool,
    pub measurement_covariance: Matrix,
}

/// The model when agents see less than everything.
pub struct Partial {
    pub observed: Vec<String>,
    /// Its state is that of [`Solved::states`], but shocks are in standard deviations.
    pub equilibrium: Equilibrium,
    /// Variables that the equations leave to be chosen from the estimates.
    pub choices: Vec<String>,
}

/// One of the models that are shown side by side.
pub struct View {
    pub kind: Kind,
    pub model: StateSpace,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    /// The variables, under whatever agents see.
    Actual,
    /// The agents' estimates of them.
    Estimates,
    /// The variables, had agents seen everything.
    FullInformation,
}

impl Kind {
    pub fn label(self) -> &'static str {
        match self {
            Self::Actual => "actual",
            Self::Estimates => "agents' estimate",
            Self::FullInformation => "full information",
        }
    }

    /// The JSON key that its results stand under; none for the top level.
    pub fn key(self) -> Option<&'static str> {
        match self {
            Self::Actual => None,
            Self::Estimates => Some("estimates"),
            Self::FullInformation => Some("full_information"),
        }
    }
}

impl Solved {
    /// The variables under the agents' information, as deviations.
    pub fn actual(&self) -> Result<StateSpace> {
        Ok(self
            .partial
            .as_ref()
            .map_or(Ok(self.informed.clone()), |partial| {
                partial.equilibrium.variables()
            })?)
    }

    /// The given variables and, if agents see less than everything, their estimates and the benchmark.
    pub fn views(&self, rows: &[usize]) -> Result<Vec<View>> {
        let mut models = vec![(Kind::Actual, self.actual()?)];
        if let Some(partial) = &self.partial {
            models.extend([
                (Kind::Estimates, partial.equilibrium.estimates()?),
                (Kind::FullInformation, self.informed.clone()),
            ]);
        }
        let view = |(kind, model): (Kind, StateSpace)| {
            let model = model
                .observing(model.observation().select_rows(rows))?
                .with_observation_intercept(self.steady_state.select_rows(rows))?;
            Ok(View { kind, model })
        };
        models.into_iter().map(view).collect()
    }

    /// The positions and names of the wanted variables; all if none is named.
    pub fn select(&self, wanted: &[String]) -> Result<(Vec<usize>, Vec<String>)> {
        let names = if wanted.is_empty() {
            &self.variables
        } else {
            wanted
        };
        Ok((
            positions(names, &self.variables, "variable", "the list of variables")?,
            names.to_vec(),
        ))
    }

    /// Whether the shock has any variance of its own.
    pub fn is_active(&self, shock: usize) -> bool {
        self.shock_factor.column(shock).amax() > 0.0
    }
}

/// Rows that pick the named variables out of `count`, of which `known` come first.
fn indicator_rows(names: &[String], known: &[String], count: usize) -> Result<Matrix> {
    let rows = positions(names, known, "variable", "the list of what agents observe")?;
    Ok(Matrix::from_fn(rows.len(), count, |i, j| {
        f64::from(rows[i] == j)
    }))
}

/// The first `rows` variables of an equilibrium.
fn leading(equilibrium: &Equilibrium, rows: usize) -> Result<Equilibrium> {
    let top = |matrix: &Matrix| matrix.rows(0, rows).into_owned();
    Ok(Equilibrium::new(
        equilibrium.filter().clone(),
        top(equilibrium.on_states()),
        top(equilibrium.on_estimates()),
    )?)
}

/// The library's error, with names in place of positions.
fn explained(
    error: infoset::Error,
    states: &[String],
    equation: impl Fn(usize) -> String,
) -> crate::Failure {
    use infoset::Error;
    use infoset::linalg::Error as MatrixError;
    let cause = infoset_model::rejection(&error).cause();
    crate::Failure::new(match error {
        Error::Matrix(MatrixError::Undetectable { modulus, state, .. }) => format!(
            "what agents observe says nothing about a root of modulus {modulus:.6}, which involves {}, so their error \
             about it grows without bound; let them observe a variable that depends on it",
            states.get(state).map_or("a hidden state", String::as_str)
        ),
        Error::InformationallyInfeasible { equation: row, error_variance, .. } => format!(
            "{} is not informationally feasible: it ties the agents' choices to a combination of the states that they \
             cannot infer (error variance {error_variance:.3e}); let them observe it, or use its expectation in the equation",
            equation(row)
        ),
        Error::SingularIndicatorFeedback => {
            "what agents observe does not determine their estimates: their own response cancels the news in it, as when \
             policy fully stabilises an observed target; let them observe a variable that does not depend on their choices, \
             or add noise to the one that does"
                .to_owned()
        }
        Error::Matrix(MatrixError::SingularPencil) => {
            "the equations do not determine the variables: at the steady state one equation follows from the others, or a \
             variable drops out of all of them"
                .to_owned()
        }
        other => other.to_string(),
    }).because(cause)
}
