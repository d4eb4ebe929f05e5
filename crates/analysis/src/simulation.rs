//! Random histories.

use infoset::{Prior, Vector};

use crate::inference::from_history;
use crate::names::numbered;
use crate::{Economy, Labelled, Result, Views, memory};

/// What [`Economy::simulate`] gives: by default 200 periods of every variable, after 100 that are
/// dropped, from seed 1.
#[derive(Clone, Debug)]
pub struct SimulationOptions {
    variables: Vec<String>,
    periods: usize,
    burn_in: usize,
    seed: u64,
}

impl Default for SimulationOptions {
    fn default() -> Self {
        Self {
            variables: Vec::new(),
            periods: 200,
            burn_in: 100,
            seed: 1,
        }
    }
}

impl SimulationOptions {
    variables_option!();

    /// The number of periods kept.
    #[must_use]
    pub fn periods(mut self, periods: usize) -> Self {
        self.periods = periods;
        self
    }

    /// The number of periods simulated before those, from the steady state or the file's `histval`.
    #[must_use]
    pub fn burn_in(mut self, periods: usize) -> Self {
        self.burn_in = periods;
        self
    }

    /// The seed of the shocks.
    #[must_use]
    pub fn seed(mut self, seed: u64) -> Self {
        self.seed = seed;
        self
    }
}

/// A random history, without measurement errors.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Simulation {
    /// The seed of the shocks.
    pub seed: u64,
    /// Each variable's (columns) level in each period (rows), from 1. The views have the same shocks.
    pub paths: Views<Labelled>,
    /// Those shocks, in their own units.
    pub shocks: Labelled,
}

impl Economy {
    /// A random history.
    pub fn simulate(&self, options: &SimulationOptions) -> Result<Simulation> {
        let (solution, periods, burn_in) = (&self.solution, options.periods, options.burn_in);
        let (rows, names) = solution.select(&options.variables)?;
        let views = solution.views(&rows)?;
        let (total, states) = (periods.saturating_add(burn_in), views.actual.states());
        memory::simulation(
            total,
            states,
            rows.len(),
            self.shocks().len(),
            views.iter().count(),
        )?;
        let start = Prior::known(Vector::zeros(states))?;
        let (shocks, mut actual) = {
            let path = views.actual.simulate(&start, total, options.seed)?;
            (path.shocks, Some(path.observations))
        };
        let labels = numbered(1, periods);
        let paths = views.try_map(|_, model| {
            self.monitor().check()?;
            let path = match actual.take() {
                Some(path) => path,
                None => {
                    model
                        .propagate(&Vector::zeros(model.states()), &shocks)?
                        .observations
                }
            };
            let path = path + from_history(solution, model, total)?;
            let kept = path.rows(burn_in, periods).into_owned();
            Ok(Labelled::new("period", &labels, &names, kept))
        })?;
        let shocks = shocks.rows(burn_in, periods) * solution.shock_factor.transpose();
        Ok(Simulation {
            seed: options.seed,
            paths,
            shocks: Labelled::new("period", &labels, &self.shocks().into(), shocks),
        })
    }
}
