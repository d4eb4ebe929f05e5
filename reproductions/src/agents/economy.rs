//! A model file with several agents, as the solver and as the projection oracle take it.

use infoset::{AgentsModel, LinearModel, Matrix, StateSpace};
use infoset_model::{Agents, Declarations, Linearization, Model, ModelFile, Settings};
use infoset_oracles::dense::{gap, largest};
use infoset_oracles::projection::{self, Equilibrium, Row};

use crate::harness::{Error, Result};

/// The oracle's name in claims.
pub const PROJECTION: &str = "projection on moving averages";
/// Responses are compared over this many periods.
pub const HORIZON: usize = 30;

/// The file's model at these parameter values, before it is settled who knows what.
pub fn parse(text: &str, values: &[(&str, f64)]) -> Result<Model> {
    let set = |settings: Settings, &(name, value): &(&str, f64)| settings.set(name, value);
    let settings = values.iter().fold(Settings::default(), set);
    Ok(ModelFile::parse("model.mod", text.as_bytes(), &settings)?.model()?)
}

/// Linear equations in independent shocks, and who knows what. Variables are in the file's order.
pub struct Economy {
    system: Linearization,
    agents: Agents,
}

impl Economy {
    /// Under the file's own declarations.
    pub fn new(text: &str, values: &[(&str, f64)]) -> Result<Self> {
        Self::of(&parse(text, values)?.with_agents(&Declarations::default())?)
    }

    pub fn of(model: &Model) -> Result<Self> {
        Ok(Self {
            system: model.linearize()?,
            agents: model.agents().clone(),
        })
    }

    /// The coefficients on shocks of unit variance.
    fn shock(&self) -> Matrix {
        let deviations = self.system.shock_covariance.diagonal().map(f64::sqrt);
        &self.system.shock * Matrix::from_diagonal(&deviations)
    }

    pub fn model(&self) -> Result<AgentsModel> {
        let system = self.system.clone();
        let equations = LinearModel::new(system.lag, system.current, system.lead, self.shock())?
            .with_current_expectations(&system.expected)?;
        Ok(self.agents.model(equations)?)
    }

    /// The oracle's equilibrium, on moving averages with this many lags.
    pub fn projected(&self, lags: usize) -> Result<Equilibrium> {
        let (system, agents) = (self.system.clone(), &self.agents.agents);
        let mut rows = vec![Row::default(); system.variables.len()];
        for &(row, agent) in &self.agents.expectations {
            rows[row].agent = agent;
        }
        for (at, agent) in agents.iter().enumerate() {
            for &(row, variable) in &agent.choices {
                (rows[row].agent, rows[row].chooses) = (Some(at), Some(variable));
            }
        }
        for &(row, variable) in &self.agents.averages {
            rows[row].average = Some(variable);
        }
        let economy = projection::Economy {
            lag: system.lag,
            current: system.current,
            lead: system.lead,
            expected: system.expected,
            shock: self.shock(),
            rows,
            agents: agents.iter().map(|agent| agent.signals.clone()).collect(),
            idiosyncratic: self.agents.idiosyncratic.clone(),
        };
        economy.solve(lags, 1e-11).ok_or_else(|| {
            Error::Requirement(
                "the projection that checks this result does not settle at these parameters"
                    .to_owned(),
            )
        })
    }
}

/// Enough lags for the projection, whose error falls with the square of the slowest root's power.
pub fn lags_for(root: f64) -> Result<usize> {
    let lags = 2 * HORIZON + (-10.0 / root.ln()).min(1e4) as usize;
    let advice =
        "the economy is too persistent for the projection: lower the persistence or the noise";
    crate::harness::require(lags <= 1000, advice).map(|()| lags)
}

/// The largest relative gap between the responses of all variables to all shocks.
pub fn gap_from(projected: &Equilibrium, variables: &StateSpace) -> Result<f64> {
    let responses = variables.impulse_responses(HORIZON)?;
    let pairs = projected.responses.iter().zip(&responses);
    let gaps: Vec<f64> = pairs
        .map(|(expected, found)| gap(expected, found))
        .collect();
    Ok(largest(&gaps))
}

/// The largest absolute gap between two paths, as far as both go.
pub fn distance(expected: &[f64], found: &[f64]) -> f64 {
    let gaps: Vec<f64> = expected.iter().zip(found).map(|(x, y)| x - y).collect();
    largest(&gaps)
}

/// The response of one output to one shock, up to the horizon.
pub fn path(process: &StateSpace, output: usize, shock: usize) -> Result<Vec<f64>> {
    let responses = process.impulse_responses(HORIZON)?;
    Ok(crate::series::response(&responses, output, shock))
}
