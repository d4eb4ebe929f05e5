//! A model file with data, and the parameter values at which to evaluate it.

use infoset::linalg::covariance_factor;
use infoset::{LinearModel, Matrix, StateSpace};
use infoset_model::{Likelihood, Linearization, Model, ModelFile, Settings};

use crate::series::careful_log_likelihood;
use crate::{Result, VARIANTS, shrinkage};

/// What the step from parameters to likelihood starts from.
pub struct Case {
    /// The model file, which has no commands.
    pub text: String,
    /// What it describes.
    pub model: Model,
    /// A column for each observable.
    pub data: Matrix,
    /// The names of the estimated parameters.
    pub names: Vec<String>,
    /// Their values, in each variant.
    pub points: Vec<Vec<f64>>,
}

impl Case {
    pub(crate) fn new(text: String, data: Matrix) -> Result<Self> {
        let model =
            ModelFile::parse("model.mod", text.as_bytes(), &Settings::default())?.model()?;
        let estimated = model.estimated_parameters()?;
        let point = |k| estimated.iter().map(|p| p.start() * shrinkage(k)).collect();
        Ok(Self {
            names: estimated.iter().map(|p| p.name().to_owned()).collect(),
            points: (0..VARIANTS).map(point).collect(),
            text,
            model,
            data,
        })
    }

    /// The function that estimation calls. With `None`, agents see everything.
    pub fn likelihood(&self, agents_observe: Option<&[String]>) -> Result<Likelihood> {
        Ok(Likelihood::new(
            &self.model,
            self.data.clone(),
            agents_observe,
        )?)
    }

    /// The same number by QZ, the agents' square-root Riccati solver and the square-root filter.
    pub fn careful_log_likelihood(
        &self,
        variant: usize,
        agents_observe: Option<&[String]>,
    ) -> Result<f64> {
        let model = self.careful_state_space(variant, agents_observe)?;
        careful_log_likelihood(&model, &self.data)
    }

    /// The linear equations, and the positions of the observables among their variables.
    pub fn equations(&self, variant: usize) -> Result<(LinearModel, Vec<usize>)> {
        let system = self.linearize(variant)?;
        let observed = positions(&system, self.model.observables())?;
        Ok((equations(&system)?, observed))
    }

    fn linearize(&self, variant: usize) -> Result<Linearization> {
        Ok(self
            .model
            .with_estimates(&self.points[variant])?
            .linearize()?)
    }

    /// Under full information the state is Dynare's: the variables that are lagged or observed.
    pub(crate) fn careful_state_space(
        &self,
        variant: usize,
        agents_observe: Option<&[String]>,
    ) -> Result<StateSpace> {
        let system = self.linearize(variant)?;
        let equations = equations(&system)?;
        let observed = positions(&system, self.model.observables())?;
        let count = system.variables.len();
        let pick = |rows: &[usize]| Matrix::identity(count, count).select_rows(rows);
        let process = if let Some(names) = agents_observe {
            let solution = equations.solve_observing(&pick(&positions(&system, names)?))?;
            let all = solution.equilibrium.variables()?;
            all.observing(all.observation().select_rows(&observed))?
        } else {
            let solution = equations.solve()?;
            let mut kept = equations.lagged_variables();
            kept.extend(&observed);
            kept.sort_unstable();
            kept.dedup();
            StateSpace::new(
                solution.transition.select_rows(&kept).select_columns(&kept),
                solution.impact.select_rows(&kept),
                pick(&observed).select_columns(&kept),
            )?
        };
        Ok(process
            .with_observation_intercept(system.steady_state.select_rows(&observed))?
            .with_measurement_errors(&system.measurement_covariance)?)
    }
}

pub(crate) fn equations(system: &Linearization) -> Result<LinearModel> {
    let shock = &system.shock * covariance_factor(&system.shock_covariance)?;
    let (lag, current, lead) = (
        system.lag.clone(),
        system.current.clone(),
        system.lead.clone(),
    );
    Ok(LinearModel::new(lag, current, lead, shock)?.with_current_expectations(&system.expected)?)
}

fn positions(system: &Linearization, names: &[String]) -> Result<Vec<usize>> {
    let position = |name| {
        let found = system.variables.iter().position(|known| known == name);
        found.ok_or_else(|| format!("the model has no variable `{name}`").into())
    };
    names.iter().map(position).collect()
}
