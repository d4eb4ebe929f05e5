//! The economy for given wedges, in units in which variables and equations have size one.

use infoset_linalg::UNIT_ROOT_TOLERANCE;
use infoset_linalg::internal::{
    RootBound, any_nonzero, check_finite, column, hstack, pick, product, scaled, sum, times,
    unreachable_directions, zeros,
};

use super::AgentsModel;
use super::response::Response;
use super::wedges::{Wedges, order};
use crate::state_space::Motion;
use crate::{Matrix, Result, StateSpace, Vector};

/// Coefficients on `y[t−1]`, `y[t]`, `E y[t+1]` and `ε[t]`, with one row for each wedge.
#[derive(Clone, Debug)]
pub struct Terms {
    pub lag: Matrix,
    pub current: Matrix,
    pub lead: Matrix,
    pub shock: Matrix,
}

#[derive(Clone, Debug)]
pub struct Agent {
    pub signals: Vec<usize>,
    /// The wedges that are this agent's errors.
    pub wedges: Vec<usize>,
    /// Orthonormal directions of the lagged variables with unit roots that the signals ignore.
    pub hidden: Matrix,
}

/// A model, prepared for iteration.
#[derive(Clone, Debug)]
pub struct System {
    /// For the aggregate shocks, and then for the idiosyncratic ones if they move anything.
    pub responses: Vec<Response>,
    pub agents: Vec<Agent>,
    /// The equations that have wedges, under full information.
    pub equations: Terms,
    /// The terms about which the agent's error, negated, is the wedge.
    pub forecast: Terms,
    pub units: Vec<f64>,
    pub idiosyncratic: Vec<bool>,
}

/// The economy in terms of `z[t]`: the lagged variables of each response at `t − 1`, then the states
/// of each one's wedges at `t − 1`, then `ε[t]`.
pub struct Economy {
    /// The states at `t`.
    pub step: Matrix,
    pub variables: Matrix,
    /// Where each response's lagged variables and `φ` are in `z`.
    pub lagged: Vec<Vec<usize>>,
    pub bases: Vec<Vec<usize>>,
}

impl Terms {
    /// The largest term in each row, if the variables have these sizes.
    pub fn largest(&self, sizes: &[f64]) -> Vec<f64> {
        let row = |i| {
            let on_variables = [&self.lag, &self.current, &self.lead].map(|matrix| {
                let terms = sizes.iter().enumerate();
                terms.fold(0.0, |most, (j, size)| {
                    (matrix[(i, j)] * size).abs().max(most)
                })
            });
            on_variables
                .into_iter()
                .fold(self.shock.row(i).norm(), f64::max)
        };
        (0..self.lag.nrows()).map(row).collect()
    }

    fn scaled(&self, rows: &[f64], variables: &[f64]) -> Self {
        Self {
            lag: scaled(&self.lag, rows, variables),
            current: scaled(&self.current, rows, variables),
            lead: scaled(&self.lead, rows, variables),
            shock: scaled(&self.shock, rows, &vec![1.0; self.shock.ncols()]),
        }
    }
}

/// The sizes of the variables under full information, and of the equations. A variable that is then
/// nearly constant, such as an output gap, is measured by its response to small wedges.
fn natural_units(responses: &[Response], equations: &Terms) -> Result<(Vec<f64>, Vec<f64>)> {
    const SMALL: f64 = 1e-2;
    let n = equations.lag.ncols();
    let total = |impact: &dyn Fn(&Response) -> Matrix| {
        (responses.iter()).fold(Vector::zeros(n), |all, part| {
            all + part.variances(&impact(part))
        })
    };
    let own = total(&|part| part.on_shocks.clone());
    let mut sizes = own.map(f64::sqrt);
    for _ in 0..2 {
        let wedges = Vector::from(equations.largest(sizes.as_slice())) * SMALL;
        let forced = total(&|part| &part.on_wedges * Matrix::from_diagonal(&wedges));
        sizes = (&own + forced).map(f64::sqrt);
    }
    let rows = equations.largest(sizes.as_slice());
    check_finite("sizes of the variables", sizes.iter().chain(&rows))?;
    Ok((sizes.as_slice().to_vec(), rows))
}

impl System {
    pub fn new(model: &AgentsModel) -> Result<Self> {
        let (given, member) = (&model.equations, model.member_equations()?);
        let (n, shocks) = given.shock.shape();
        let rows: Vec<usize> = (0..n).filter(|&i| model.forecaster(i).is_some()).collect();
        let of_kind = |kind| {
            (0..shocks)
                .filter(|&j| model.idiosyncratic[j] == kind)
                .collect()
        };
        let everywhere = vec![true; rows.len()];
        let mut responses = vec![Response::new(given, of_kind(false), &rows, everywhere)?];
        if let Some(own) = member.restrict(given) {
            let applies = rows.iter().map(|&i| member.rows[i]).collect();
            responses.push(Response::new(&own, of_kind(true), &rows, applies)?);
        }
        let mut equations = Terms {
            lag: given.lag.select_rows(&rows),
            current: given.current.select_rows(&rows),
            lead: given.lead.select_rows(&rows),
            shock: given.shock.select_rows(&rows),
        };
        let (sizes, row_sizes) = natural_units(&responses, &equations)?;
        let positive = |sizes: &[f64]| -> Vec<f64> {
            sizes
                .iter()
                .map(|&x| if x > 0.0 { x } else { 1.0 })
                .collect()
        };
        let (units, row_units) = (positive(&sizes), positive(&row_sizes));
        (responses.iter_mut()).for_each(|part| part.rescale(&units, &row_units));
        let mut forecast = equations.clone();
        for (at, &row) in rows.iter().enumerate() {
            if model.roles[row].chooses.is_none() {
                let expected = given.current.row(row) - given.actual.row(row);
                forecast.current.set_row(at, &expected);
                forecast.lag.row_mut(at).fill(0.0);
                forecast.shock.row_mut(at).fill(0.0);
            }
        }
        // A variable that never moves has no size, and its coefficients do not matter.
        let mut forecast = forecast.scaled(&row_units, &sizes);
        equations = equations.scaled(&row_units, &sizes);
        for (at, &row) in rows.iter().enumerate() {
            if let Some(x) = model.roles[row].chooses {
                // Any weight on x − E x has the same equilibria. A small one would hide its residual.
                let own = &mut forecast.current[(at, x)];
                *own -= match own.abs() >= 0.1 {
                    true => *own,
                    false => -responses[0].on_wedges[(x, at)].signum(),
                };
            }
        }
        let mut system = Self {
            responses,
            agents: Vec::new(),
            equations,
            forecast,
            units,
            idiosyncratic: member.variables,
        };
        let informed = system.economy(&system.no_wedges())?;
        for agent in 0..model.agents.len() {
            let signals = model.signals(agent, &system.idiosyncratic);
            system.agents.push(Agent {
                hidden: system.hidden_trends(&informed, &signals)?,
                wedges: (0..rows.len())
                    .filter(|&at| model.forecaster(rows[at]) == Some(agent))
                    .collect(),
                signals,
            });
        }
        Ok(system)
    }

    /// Wedges never change the loadings on the lagged variables, so full information tells these.
    fn hidden_trends(&self, informed: &Economy, signals: &[usize]) -> Result<Matrix> {
        let k = informed.step.nrows();
        if !self.responses.iter().any(|part| part.has_trends) {
            return Ok(zeros(k, 0));
        }
        Ok(unreachable_directions(
            &informed.step.columns(0, k).transpose(),
            &pick(&informed.variables, signals, 0..k).transpose(),
            |root| root.norm() >= 1.0 - UNIT_ROOT_TOLERANCE,
        )?)
    }

    /// The system without wedges from idiosyncratic shocks, if nobody sees or forecasts what those
    /// move. They then follow from the others, and need no iteration.
    pub fn aggregate_part(&self) -> Option<Self> {
        let Terms {
            lag, current, lead, ..
        } = &self.forecast;
        let matters = |j: &usize| {
            [lag, current, lead]
                .iter()
                .any(|terms| any_nonzero(column(terms, *j)))
                || self.agents.iter().any(|agent| agent.signals.contains(j))
        };
        let own = self.responses.get(1)?;
        (own.applies.contains(&true) && !own.moved().iter().any(matters)).then(|| {
            let mut part = self.clone();
            part.responses[1].applies.fill(false);
            part
        })
    }

    pub fn shocks(&self) -> usize {
        self.equations.shock.ncols()
    }

    /// Full information.
    pub fn no_wedges(&self) -> Vec<Wedges> {
        let none = |part: &Response| Wedges {
            step: zeros(0, part.shocks.len()),
            loadings: zeros(part.applies.len(), part.shocks.len()),
        };
        self.responses.iter().map(none).collect()
    }

    pub fn economy(&self, wedges: &[Wedges]) -> Result<Economy> {
        let k: usize = self.responses.iter().map(|part| part.lagged.len()).sum();
        let states = k + order(wedges);
        let mut economy = Economy {
            step: zeros(states, states + self.shocks()),
            variables: zeros(self.units.len(), states + self.shocks()),
            lagged: Vec::new(),
            bases: Vec::new(),
        };
        let (mut first_lag, mut first_state) = (0, k);
        for (part, wedges) in self.responses.iter().zip(wedges) {
            let (k, m) = (part.lagged.len(), wedges.step.nrows());
            let lagged: Vec<usize> = (first_lag..first_lag + k).collect();
            let shocks = part.shocks.iter().map(|j| states + j);
            let basis: Vec<usize> = (first_state..first_state + m).chain(shocks).collect();
            let direct = hstack(&[&zeros(self.units.len(), m), &part.on_shocks]);
            let rule = hstack(&[&part.on_lagged, &(part.forced(wedges)? + direct)]);
            for (from, &to) in lagged.iter().chain(&basis).enumerate() {
                economy.variables.set_column(to, &rule.column(from));
                for (&row, &variable) in lagged.iter().zip(&part.lagged) {
                    economy.step[(row, to)] = rule[(variable, from)];
                }
            }
            for (from, &to) in basis.iter().enumerate() {
                let mut target = economy.step.view_mut((first_state, to), (m, 1));
                target.copy_from(&wedges.step.column(from));
            }
            economy.lagged.push(lagged);
            economy.bases.push(basis);
            (first_lag, first_state) = (first_lag + k, first_state + m);
        }
        check_finite("agents' law of motion", &economy.variables)?;
        Ok(economy)
    }

    /// The sums of the terms under full information, in terms of `z[t]`.
    pub fn evaluate(&self, terms: &Terms, economy: &Economy) -> Matrix {
        let states = economy.step.nrows();
        let led = product(&terms.lead, &economy.variables);
        let mut direct = hstack(&[&zeros(terms.lag.nrows(), states), &terms.shock]);
        for (part, lagged) in self.responses.iter().zip(&economy.lagged) {
            for (&variable, &at) in part.lagged.iter().zip(lagged) {
                direct.set_column(at, &terms.lag.column(variable));
            }
        }
        let ahead = times(&led.columns(0, states).into_owned(), &economy.step);
        sum(
            &sum(&product(&terms.current, &economy.variables), &ahead),
            &direct,
        )
    }

    /// A motion whose leading states are the economy's, with the lagged variables in the model's
    /// units. Its outputs are the listed variables, once or more, and get the model's units too.
    pub fn in_model_units(&self, motion: Motion, outputs: &[usize]) -> Motion {
        let lagged = self.responses.iter().flat_map(|part| &part.lagged);
        let mut columns: Vec<f64> = lagged.map(|&j| self.units[j].recip()).collect();
        columns.resize(motion.map.ncols(), 1.0);
        let outputs = outputs.iter().cycle().map(|&j| self.units[j].recip());
        let rows = columns[..motion.states].iter().copied().chain(outputs);
        let rows: Vec<f64> = rows.take(motion.map.nrows()).collect();
        Motion {
            map: scaled(&motion.map, &rows, &columns),
            states: motion.states,
        }
    }

    /// The listed variables, without the states that they do not need.
    pub fn process(&self, wedges: &[Wedges], variables: &[usize]) -> Result<StateSpace> {
        let economy = self.economy(wedges)?;
        let motion = Motion::stacked(&economy.step, &economy.variables.select_rows(variables));
        let (motion, unknown) = self.with_start(self.in_model_units(motion, variables), variables);
        if let Some(stationary) = motion.stationary_process(RootBound::Unknown, unknown)? {
            return Ok(stationary);
        }
        let live = motion.live_states_from(unknown);
        let process = motion.keeping(&live).lagged_process()?;
        Ok(process.with_unknown_start_of(live.partition_point(|&i| i < unknown)))
    }

    /// Puts the lagged variables that nothing moves before the states of a motion
    /// [in the model's units](Self::in_model_units). Also counts the states whose start is unknown:
    /// those, and the aggregate lagged variables that follow them.
    pub fn with_start(&self, motion: Motion, outputs: &[usize]) -> (Motion, usize) {
        let aggregate = &self.responses[0];
        let added = aggregate.unmoved.len();
        let states = added + motion.states;
        let mut map = (motion.map.insert_rows(0, added, 0.0)).insert_columns(0, added, 0.0);
        let lagged = aggregate.unmoved.iter().chain(&aggregate.lagged);
        let shown = (states..map.nrows()).zip(outputs.iter().cycle());
        for (row, &variable) in lagged.enumerate().chain(shown) {
            (map.view_mut((row, 0), (1, added))).copy_from(&aggregate.on_unmoved.row(variable));
        }
        (Motion { map, states }, added + aggregate.lagged.len())
    }
}
