//! Average expectations of higher order.

use infoset_linalg::internal::{StableProcess, projected_outputs, vstack, zeros};

use super::AgentsSolution;
use super::filter::Filter;
use super::model::check_index;
use super::processes::side_by_side;
use crate::state_space::Motion;
use crate::{Error, Result, StateSpace};

/// Each order would double the states, so those with smaller Hankel singular values are dropped.
const NEGLIGIBLE: f64 = 1e-11;
const MOST_ORDERS: usize = 200;

impl AgentsSolution {
    /// The average across the continuum of the agent's estimates of the listed variables, then the
    /// average of its estimates of that, and so on up to `orders`, which is at most 200.
    ///
    /// Output `(k − 1) · variables.len() + i` is order `k` for the `i`th variable. The agent's
    /// errors about the variables must be stationary.
    pub fn average_expectations(
        &self,
        agent: usize,
        variables: &[usize],
        orders: usize,
    ) -> Result<StateSpace> {
        let system = &self.system;
        check_index("agent", agent, system.agents.len())?;
        Error::check_variables(variables, system.units.len())?;
        if orders > MOST_ORDERS {
            return Err(Error::InvalidArgument(format!(
                "average expectations go up to order {MOST_ORDERS}, not {orders}"
            )));
        }
        let (agent, aggregate) = (&system.agents[agent], &system.responses[0].shocks);
        let (economy, count) = (system.economy(&self.found.wedges)?, variables.len());
        let own = economy.variables.select_rows(variables);
        let mut average = zeros(count, own.ncols());
        for &at in economy.lagged[0].iter().chain(&economy.bases[0]) {
            average.set_column(at, &own.column(at));
        }
        let signals = economy.variables.select_rows(&agent.signals);
        let base = Motion::stacked(&economy.step, &vstack(&[&average, &own, &signals]));
        // The average of the variables less each order so far, driven by the aggregate shocks.
        let mut gaps = Motion::stacked(&zeros(0, aggregate.len()), &zeros(0, aggregate.len()));
        let joined =
            |gaps: &Motion| side_by_side(&[&base, &gaps.among_shocks(aggregate, system.shocks())]);
        for order in 0..orders {
            let (step, outputs) = joined(&gaps);
            let signals = outputs[0].rows_range(2 * count..).into_owned();
            let target = match order {
                0 => outputs[0].rows(count, count).into_owned(),
                _ => outputs[0].rows(0, count) - outputs[1].rows((order - 1) * count, count),
            };
            let errors = Filter::new(&step, &signals, &agent.hidden, 0.0)?.errors(&target);
            let errors = errors.driven_by(aggregate);
            let (step, mut outputs) =
                side_by_side(&[&gaps, &errors.keeping(&errors.live_states())]);
            if order > 0 {
                outputs[1] = &outputs[1] + outputs[0].rows((order - 1) * count, count);
            }
            let outputs = vstack(&[&outputs[0], &outputs[1]]);
            let balanced = StableProcess::new(&step)?.balanced(&outputs, NEGLIGIBLE)?;
            let lean = balanced.orthonormal_step(usize::MAX);
            gaps = Motion::stacked(&lean, &projected_outputs(&outputs, &step, &lean)?);
        }
        let (step, outputs) = joined(&gaps);
        let averages = (0..orders * count).map(|i| i % count).collect::<Vec<_>>();
        let motion = Motion::stacked(&step, &(outputs[0].select_rows(&averages) - &outputs[1]));
        let motion = system.in_model_units(motion, variables);
        motion.keeping(&motion.live_states()).lagged_process()
    }
}
