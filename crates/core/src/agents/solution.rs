//! The equilibrium of an economy with several agents, and what each of them knows in it.

use infoset_linalg::internal::{check_shape, vstack};

use super::filter::Filter;
use super::model::check_index;
use super::processes::side_by_side;
use super::response::{HORIZON, sizes};
use super::search::{Found, Start};
use super::system::{Economy, System};
use crate::state_space::Motion;
use crate::{Error, Result, StateSpace, Vector};

/// How far a finite law of motion is from an equilibrium.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Approximation {
    /// The number of states that carry the agents' errors, beside the model's own lagged variables.
    pub order: usize,
    /// The largest standard deviation of an equation's residual, as a share of that of its largest
    /// term, when every agent filters optimally under this law of motion.
    pub error: f64,
}

/// An equilibrium of an [`AgentsModel`](super::AgentsModel).
///
/// All its state-space models have the model's shocks, in order, and their responses start from a state
/// of zero.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct AgentsSolution {
    /// Every variable. The idiosyncratic ones are those of one member of the continuum.
    pub variables: StateSpace,
    /// Whether each variable is idiosyncratic.
    pub idiosyncratic: Vec<bool>,
    /// `None` if the solution is exact.
    pub approximation: Option<Approximation>,
    pub(super) system: System,
    pub(super) found: Found,
}

/// Where the iteration ends from [another start](super::AgentsModel::second_start).
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum SecondStart {
    /// At the same equilibrium.
    Same,
    /// At another one.
    #[non_exhaustive]
    Different {
        /// The other equilibrium.
        solution: Box<AgentsSolution>,
        /// The largest gap between the impulse responses, as a share of the variable's size.
        distance: f64,
    },
    /// Nowhere, for this reason.
    Failed(Error),
}

fn all_variables(system: &System) -> Vec<usize> {
    (0..system.units.len()).collect()
}

/// The variances of a process's outputs, which are infinite where they have a unit root.
fn variances(process: &StateSpace) -> Result<Vector> {
    let moments = process.moments()?;
    let variance = |i, _| moments.variance(i).unwrap_or(f64::INFINITY);
    Ok(Vector::from_fn(process.observables(), variance))
}

impl System {
    fn variables(&self, economy: &Economy) -> Motion {
        let motion = Motion::stacked(&economy.step, &economy.variables);
        self.in_model_units(motion, &all_variables(self))
    }

    /// The process of a motion in the model's units, whose outputs are all variables, once or more.
    fn whole_process(&self, motion: Motion) -> Result<StateSpace> {
        let (motion, unknown) = self.with_start(motion, &all_variables(self));
        Ok(motion.lagged_process()?.with_unknown_start_of(unknown))
    }
}

impl AgentsSolution {
    pub(super) fn new(system: System, found: Found) -> Result<Self> {
        Ok(Self {
            variables: system.whole_process(system.variables(&system.economy(&found.wedges)?))?,
            idiosyncratic: system.idiosyncratic.clone(),
            approximation: found.approximation,
            system,
            found,
        })
    }

    pub(super) fn start(&self) -> Start {
        self.found.start
    }

    fn error(&self) -> f64 {
        self.approximation.map_or(0.0, |reached| reached.error)
    }

    /// The listed variables on few states, as [`AgentsModel::process`](super::AgentsModel::process)
    /// gives them.
    pub fn process(&self, variables: &[usize]) -> Result<StateSpace> {
        Error::check_variables(variables, self.system.units.len())?;
        self.system.process(&self.found.wedges, variables)
    }

    /// The variables if every agent saw everything. Idiosyncratic shocks still cancel in averages.
    pub fn full_information(&self) -> Result<StateSpace> {
        let economy = self.system.economy(&self.system.no_wedges())?;
        self.system.whole_process(self.system.variables(&economy))
    }

    /// The agent's errors about the variables, in the system's units.
    fn error_motion(&self, economy: &Economy, agent: usize) -> Result<Motion> {
        check_index("agent", agent, self.system.agents.len())?;
        let agent = &self.system.agents[agent];
        let signals = economy.variables.select_rows(&agent.signals);
        Ok(Filter::new(&economy.step, &signals, &agent.hidden, 0.0)?.errors(&economy.variables))
    }

    /// The variables, and then each agent's estimates of them in turn, all on one state.
    pub fn variables_and_estimates(&self) -> Result<StateSpace> {
        let agents: Vec<usize> = (0..self.system.agents.len()).collect();
        self.with_estimates_of(&agents)
    }

    fn with_estimates_of(&self, agents: &[usize]) -> Result<StateSpace> {
        let economy = self.system.economy(&self.found.wedges)?;
        let mut parts = vec![Motion::stacked(&economy.step, &economy.variables)];
        for &agent in agents {
            parts.push(self.error_motion(&economy, agent)?);
        }
        let (step, mut outputs) = side_by_side(&parts.iter().collect::<Vec<_>>());
        for at in 1..outputs.len() {
            outputs[at] = &outputs[0] - &outputs[at];
        }
        let motion = Motion::stacked(&step, &vstack(&outputs.iter().collect::<Vec<_>>()));
        let system = &self.system;
        system.whole_process(system.in_model_units(motion, &all_variables(system)))
    }

    /// The agent's estimates of the variables.
    pub fn estimates(&self, agent: usize) -> Result<StateSpace> {
        let (both, n) = (self.with_estimates_of(&[agent])?, self.system.units.len());
        both.observing(both.observation().rows(n, n).into_owned())
    }

    /// The agent's errors `y − E y` about the variables.
    pub fn errors(&self, agent: usize) -> Result<StateSpace> {
        let mut motion = self.error_motion(&self.system.economy(&self.found.wedges)?, agent)?;
        for (i, &unit) in self.system.units.iter().enumerate() {
            motion.map.row_mut(motion.states + i).scale_mut(unit);
        }
        motion.lagged_process()
    }

    /// The variance of the agent's error about each variable. It is zero for those that the agent
    /// knows, to the accuracy of the solution, and infinite if the error is a random walk.
    pub fn error_variances(&self, agent: usize) -> Result<Vector> {
        let known = (10.0 * self.error()).clamp(1e-8, 1e-5);
        // Rounding on a trend would have an infinite variance, so errors are judged over a horizon.
        let economy = self.system.economy(&self.found.wedges)?;
        let (step, errors) = self.error_motion(&economy, agent)?.unstacked();
        let zeroed = |variance, size| if size <= known { 0.0 } else { variance };
        Ok(variances(&self.errors(agent)?)?.zip_map(&sizes(&step, &errors), zeroed))
    }

    /// The variance of each variable across the continuum, which is that due to idiosyncratic
    /// shocks. It is infinite where members drift apart.
    pub fn dispersion(&self) -> Result<Vector> {
        let Some(own) = self.system.responses.get(1) else {
            return Ok(Vector::zeros(self.system.units.len()));
        };
        let all = self
            .system
            .variables(&self.system.economy(&self.found.wedges)?);
        let motion = all.driven_by(&own.shocks);
        variances(&motion.keeping(&motion.live_states()).lagged_process()?)
    }

    pub(super) fn compared_with(&self, other: Self) -> Result<SecondStart> {
        let (ours, theirs) = (
            self.variables.impulse_responses(HORIZON)?,
            other.variables.impulse_responses(HORIZON)?,
        );
        let mut distance = 0.0_f64;
        for (ours, theirs) in ours.iter().zip(&theirs) {
            check_shape("solution's impact matrix", ours.shape(), theirs.shape())?;
            for (gap, unit) in (ours - theirs).row_iter().zip(&self.system.units) {
                distance = distance.max(gap.norm() / unit);
            }
        }
        // An error in the equations can move the variables by a large multiple of itself.
        if distance <= (1e3 * (self.error() + other.error())).max(1e-6) {
            return Ok(SecondStart::Same);
        }
        Ok(SecondStart::Different {
            solution: Box::new(other),
            distance,
        })
    }
}
