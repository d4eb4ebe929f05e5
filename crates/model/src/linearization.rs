//! The first-order approximation of a model at its steady state.

use crate::algebra::Series;
use crate::compile::{Objective, Slot};
use crate::fault::{self, Fault};
use crate::model::Policy;
use crate::{Error, ErrorKind, Location, Matrix, Model, Vector};

/// `lag·y[t−1] + current·y[t] + lead·E y[t+1] + expected·E y[t] + shock·ε[t] = 0`.
///
/// `y` is the deviation from [`steady_state`](Self::steady_state), and `E` is the agents'
/// expectation at `t`. Under full information, add `expected` to `current`.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Linearization {
    /// The declared variables, then auxiliaries: `x(-1)`, `x(+1)`, `e` for a shock that has a lag,
    /// `expression#1` for the argument of an `EXPECTATION`, and `E[x]` for an expectation that has a lag.
    /// Signals of [`Model::agents`] come last, under their own text.
    /// Under [`Model::requires_full_information`] the first are `multiplier#1`, …, one for each equation.
    pub variables: Vec<String>,
    /// How many of them are declared.
    pub declared: usize,
    /// The label of each row, and its place if it is in the file. Those in the file come first.
    pub equations: Vec<(String, Option<Location>)>,
    /// `A₋`.
    pub lag: Matrix,
    /// `A₀`.
    pub current: Matrix,
    /// `A₊`.
    pub lead: Matrix,
    /// `A_e`.
    pub expected: Matrix,
    /// `B`, for shocks in their own units. Any [noises](crate::Agents::noises) follow the declared ones.
    pub shock: Matrix,
    /// The steady state of all `variables`; its logarithm under `loglinear`.
    pub steady_state: Vector,
    /// The covariance of `ε`, which is positive semidefinite.
    pub shock_covariance: Matrix,
    /// The covariance of the errors in [`Model::observables`].
    pub measurement_covariance: Matrix,
    /// A linear-quadratic policy problem, if there is one. Then there are fewer rows than variables.
    ///
    /// Any other has its first-order conditions among the rows, after those in the file.
    pub planner: Option<Planner>,
}

/// A planner who minimises the discounted sum of `½ y'·hessian·y + gradient'·y + constant`.
///
/// An objective that is written as a welfare to maximise has had its sign changed.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Planner {
    /// Commitment, or else discretion.
    pub commitment: bool,
    /// Indices into [`Linearization::variables`]. Under commitment there may be none.
    pub instruments: Vec<usize>,
    /// The discount factor.
    pub discount: f64,
    /// The second derivatives of the period loss.
    pub hessian: Matrix,
    /// Its first derivatives at zero.
    pub gradient: Vector,
    /// Its value at zero.
    pub constant: f64,
    /// The constant term on the left of each row.
    pub constants: Vector,
}

impl Model {
    /// The exact derivatives of the equations at the steady state, with one lead and one lag.
    pub fn linearize(&self) -> Result<Linearization, Error> {
        self.report(self.linearization())
    }

    /// `histval` less the steady state, over [`Linearization::variables`]; zero without `histval`.
    ///
    /// As in Dynare, a state that `histval` leaves out starts at the level zero.
    pub fn initial_deviations(&self) -> Result<Vector, Error> {
        self.report(self.deviations())
    }

    /// The entries of the matrices, and the steady state of every column.
    pub(crate) fn evaluate(&self) -> fault::Result<(Vec<f64>, Vector)> {
        let layout = &self.structure.layout;
        let levels = self.levels()?;
        let mut values = layout.tape.evaluate(self.point(levels));
        let mut steady_state = Vector::from_vec(values.split_off(layout.entries.len()));
        if self.context.loglinear {
            let negative = self
                .variables()
                .iter()
                .zip(levels)
                .filter(|entry| *entry.1 <= 0.0);
            let names = fault::list(negative.map(|entry| entry.0.name.as_str()));
            if !names.is_empty() {
                let message = format!(
                    "`loglinear` needs a positive steady state, which is not so for {names}"
                );
                return Err(Fault::new(ErrorKind::SteadyState, self.context.at, message));
            }
            for (value, entry) in values.iter_mut().zip(&layout.entries) {
                *value *= entry.scale.map_or(1.0, |i| levels[i]);
            }
            for (level, column) in steady_state.iter_mut().zip(&layout.columns) {
                *level = if column.copy_of.is_some() {
                    level.ln()
                } else {
                    *level
                };
            }
        }
        Ok((values, steady_state))
    }

    /// Requires that the entries of the matrices be finite.
    pub(crate) fn check_derivatives(&self, values: &[f64]) -> fault::Result<()> {
        let (labels, layout) = (&self.structure.labels, &self.structure.layout);
        let Some(place) = values.iter().position(|value| !value.is_finite()) else {
            return Ok(());
        };
        let entry = &layout.entries[place];
        let name = match entry.slot {
            Slot::Shock if entry.column >= self.shocks().len() => {
                return Err(Fault::value(
                    entry.at,
                    "the standard deviation of this noise is not a finite number",
                ));
            }
            Slot::Shock => &self.shocks()[entry.column].name,
            _ => &layout.columns[entry.column].name,
        };
        let label = match labels.get(entry.row) {
            Some(label) => label.text.clone(),
            None => {
                let unknowns = self.variables().len() + self.structure.multipliers;
                definition(&layout.columns[unknowns + entry.row - labels.len()].name)
            }
        };
        let message = format!(
            "at the steady state, {label} has no finite derivative with respect to `{name}`"
        );
        Err(Fault::value(entry.at, message))
    }

    fn linearization(&self) -> fault::Result<Linearization> {
        let (labels, layout) = (&self.structure.labels, &self.structure.layout);
        let (mut values, steady_state) = self.evaluate()?;
        let (shock_covariance, measurement_covariance) = self.context.covariances.clone()?;
        self.check_derivatives(&values)?;
        let shocks = self.shocks().len() + self.agents().noises.len();
        let declared = self.variables().len();
        let written = labels
            .iter()
            .map(|label| (label.text.clone(), Some(label.location.clone())));
        let added = layout.columns[declared + self.structure.multipliers..]
            .iter()
            .map(|column| (definition(&column.name), None));
        let equations: Vec<_> = written.chain(added).collect();
        let mut shock_covariance = shock_covariance.resize(shocks, shocks, 0.0);
        for (entry, value) in layout.entries.iter().zip(&mut values) {
            // A noise is in the units of its signal.
            if entry.slot == Slot::Shock && entry.column >= self.shocks().len() {
                shock_covariance[(entry.column, entry.column)] = *value * *value;
                *value = 1.0;
            }
        }
        let [lag, current, lead, expected, shock] =
            layout.matrices(equations.len(), shocks, values);
        let mut system = Linearization {
            variables: layout
                .columns
                .iter()
                .map(|column| column.name.clone())
                .collect(),
            declared,
            lag,
            current,
            lead,
            expected: expected.resize_horizontally(layout.columns.len(), 0.0),
            shock,
            equations,
            steady_state,
            shock_covariance,
            measurement_covariance,
            planner: None,
        };
        if let (Some(Ok(objective)), Some(policy)) =
            (&self.structure.objective, &self.context.policy)
        {
            system.planner = Some(self.planner(objective, policy, system.equations.len())?);
        }
        Ok(system)
    }

    fn planner(
        &self,
        objective: &Objective,
        policy: &Policy,
        rows: usize,
    ) -> fault::Result<Planner> {
        let n = self.structure.layout.columns.len();
        let origin = self.point(self.levels()?);
        let mut residuals = self.structure.statics.residuals(origin);
        let terms = objective.tape.evaluate(origin);
        if !terms.iter().chain(&residuals).all(|x| x.is_finite()) {
            return Err(Fault::value(
                objective.at,
                "a coefficient of the policy problem is not a finite number",
            ));
        }
        residuals.resize(rows, 0.0);
        let (mut hessian, mut gradient, mut constant) =
            (Matrix::zeros(n, n), Vector::zeros(n), 0.0);
        for (&order, value) in objective.orders.iter().zip(terms) {
            match order {
                (Some(i), Some(j)) => {
                    hessian[(i, j)] += value / 2.0;
                    hessian[(j, i)] += value / 2.0;
                }
                (Some(i), None) => gradient[i] = value,
                (None, _) => constant = value,
            }
        }
        if let Some(at) = objective.steady_state_at
            && gradient.iter().chain(&residuals).any(|&x| x != 0.0)
        {
            let message = "with this planner `STEADY_STATE` is supported only where it is zero, but the problem has constant or linear terms";
            return Err(Fault::unsupported(at, message)
                .help("write the model in deviations, or give the level as a parameter"));
        }
        let diagonal = hessian.diagonal();
        let sign = if diagonal.max() <= 0.0 && diagonal.min() < 0.0 {
            -1.0
        } else {
            1.0
        };
        Ok(Planner {
            commitment: policy.commitment,
            instruments: policy.instruments.clone(),
            discount: policy.discount,
            hessian: hessian * sign,
            gradient: gradient * sign,
            constant: constant * sign,
            constants: Vector::from_vec(residuals),
        })
    }

    fn deviations(&self) -> fault::Result<Vector> {
        let layout = &self.structure.layout;
        let mut deviations = Vector::zeros(layout.columns.len());
        let Some(history) = self.context.history.as_ref().map_err(Fault::clone)? else {
            return Ok(deviations);
        };
        let (_, steady_state) = self.evaluate()?;
        let lagged = layout.lagged();
        for (j, column) in layout.columns.iter().enumerate() {
            let Some(key) = column.holds else { continue };
            let is_state = lagged.binary_search(&j).is_ok();
            let Some(level) = history.get(&key).copied().or(is_state.then_some(0.0)) else {
                continue;
            };
            let in_logs = self.context.loglinear && matches!(key.0, Series::Variable(_));
            if (in_logs && level <= 0.0) || !level.is_finite() {
                let message = format!(
                    "under `loglinear` or `var(log)`, `histval` must give `{}` a positive value",
                    column.name
                );
                return Err(Fault::value(self.context.at, message));
            }
            deviations[j] = if in_logs { level.ln() } else { level } - steady_state[j];
        }
        Ok(deviations)
    }
}

/// The label of the row that defines an auxiliary.
fn definition(name: &str) -> String {
    format!("definition of {name}")
}
