//! From projections to responses and back, until neither changes.

use super::banded::Banded;
use super::history::History;
use super::series::{add, by_lag, norm};
use super::{Economy, Equilibrium, Start, gmres};
use crate::Matrix;

const MOST_ITERATIONS: usize = 300;
/// The iteration has stalled if its change does not halve in this many steps.
const PATIENCE: usize = 15;
/// The relative accuracy of the responses for given projections.
const ACCURACY: f64 = 1e-14;

impl Economy {
    /// The equilibrium reached from [`Start::Ignorance`]; see [`Self::solve_from`].
    pub fn solve(&self, lags: usize, tolerance: f64) -> Option<Equilibrium> {
        self.solve_from(Start::Ignorance, lags, tolerance)
    }

    /// Iterates until the responses change by less than `tolerance`, relative to their norm.
    ///
    /// For given projections the equations are linear in the responses, and are solved as such,
    /// with zeros after the last lag. So the error falls geometrically with `lags`, at the rate of
    /// the slowest root of the economy or of an agent's learning. Unit roots do no harm to the early
    /// lags. Neither stability nor uniqueness is checked: see [`Equilibrium::tail`].
    ///
    /// `None` if the iteration does not settle, or the equations are singular at the start or under
    /// full information. That includes economies that explode by more than about 1e5 over `lags`
    /// periods when agents do not react.
    pub fn solve_from(&self, start: Start, lags: usize, tolerance: f64) -> Option<Equilibrium> {
        let informed = Uniform::new(self, Start::FullInformation, lags)?;
        let mut responses = informed.responses();
        let mut histories = match start {
            Start::FullInformation => self.histories(&responses, start),
            Start::Ignorance => {
                self.histories(&Uniform::new(self, start, lags)?.responses(), start)
            }
        };
        let (mut weight, mut last_change) = (1.0_f64, f64::INFINITY);
        let (mut goal, mut deadline) = (f64::INFINITY, PATIENCE);
        for iteration in 0..MOST_ITERATIONS {
            // Dividing by the equations under full information leaves few steps to take.
            let left = |y: &[f64], shocks| informed.solve(&self.residuals(y, shocks, &histories));
            let size = norm(&responses);
            let excess = gmres::solve(|y| left(y, 0.0), &left(&responses, 1.0), ACCURACY * size)?;
            let change = norm(&excess);
            if !change.is_finite() {
                return None;
            }
            if change <= tolerance * size && iteration > 0 {
                add(&mut responses, -1.0, &excess);
                return Some(self.equilibrium(&responses, &histories, lags));
            }
            if change < goal && iteration > 0 {
                (goal, deadline) = (change / 2.0, iteration + PATIENCE);
            } else if iteration >= deadline {
                return None;
            }
            if change > last_change && iteration > 2 {
                weight = (weight / 2.0).max(0.25);
            }
            last_change = change;
            add(&mut responses, -weight, &excess);
            histories = self.histories(&responses, start);
        }
        None
    }

    fn equilibrium(&self, responses: &[f64], histories: &[History], lags: usize) -> Equilibrium {
        let shocks = self.shock.ncols();
        let estimates = histories.iter().map(|history| {
            let fits = responses
                .chunks(lags * shocks)
                .flat_map(|y| history.project(y));
            by_lag(&fits.collect::<Vec<_>>(), lags, shocks)
        });
        Equilibrium {
            responses: by_lag(responses, lags, shocks),
            estimates: estimates.collect(),
        }
    }

    fn histories(&self, responses: &[f64], start: Start) -> Vec<History> {
        let series: Vec<&[f64]> = responses
            .chunks(responses.len() / self.rows.len())
            .collect();
        let sizes: Vec<f64> = series.iter().map(|y| norm(y)).collect();
        let scales = self.scales(&sizes);
        // With several information sets, signals change from one iteration to the next, and an
        // agent's own choice would leak the old ones.
        let forget_choices = start == Start::Ignorance && !self.has_one_information_set();
        let history = |agent| {
            let chosen = |i| {
                self.rows
                    .iter()
                    .any(|r| r.agent == Some(agent) && r.chooses == Some(i))
            };
            let seen = self.moving(agent, &sizes, &scales).into_iter();
            let seen = seen.filter(|&i| !(forget_choices && chosen(i)));
            History::new(
                &seen.map(|i| series[i]).collect::<Vec<_>>(),
                self.shock.ncols(),
            )
        };
        (0..self.agents.len()).map(history).collect()
    }

    fn has_one_information_set(&self) -> bool {
        let mut rows = self.rows.iter().zip(self.lead.row_iter());
        self.agents.len() == 1
            && self.idiosyncratic.is_empty()
            && rows.all(|(row, lead)| row.agent.is_some() || lead.norm() == 0.0)
    }

    /// The left side of every equation, end to end, with the shocks' own terms times `shock_weight`.
    fn residuals(&self, responses: &[f64], shock_weight: f64, histories: &[History]) -> Vec<f64> {
        let (shocks, length) = (self.shock.ncols(), responses.len() / self.rows.len());
        let series: Vec<&[f64]> = responses.chunks(length).collect();
        let mut residuals = Vec::with_capacity(responses.len());
        for (r, row) in self.rows.iter().enumerate() {
            let (mut actual, mut expected) = (vec![0.0; length], vec![0.0; length]);
            for (s, impact) in actual[..shocks].iter_mut().enumerate() {
                *impact = shock_weight * self.shock[(r, s)];
            }
            for (i, y) in series.iter().enumerate() {
                add(&mut actual[shocks..], self.lag[(r, i)], y);
                add(&mut actual, self.current[(r, i)], y);
                add(&mut expected, self.expected[(r, i)], y);
                add(&mut expected, self.lead[(r, i)], &y[shocks..]);
            }
            if let Some(x) = row.chooses {
                add(&mut expected, 1.0, &actual);
                add(&mut expected, -1.0, series[x]);
                actual.copy_from_slice(series[x]);
            }
            if let Some(agent) = row.agent {
                expected = histories[agent].project(&expected);
            }
            add(&mut actual, 1.0, &expected);
            if let Some(x) = row.average {
                for place in self
                    .idiosyncratic
                    .iter()
                    .flat_map(|&s| (s..length).step_by(shocks))
                {
                    actual[place] = series[x][place];
                }
            }
            residuals.extend(actual);
        }
        residuals
    }
}

/// The equations when all agents know everything or nothing, which separate by shock.
struct Uniform<'a> {
    economy: &'a Economy,
    knowledge: Start,
    lags: usize,
    aggregate: Banded,
    idiosyncratic: Option<Banded>,
}

impl<'a> Uniform<'a> {
    fn new(economy: &'a Economy, knowledge: Start, lags: usize) -> Option<Self> {
        let system = |idiosyncratic: bool| {
            let mut blocks: [Matrix; 3] = [
                economy.lag.clone(),
                &economy.current + &economy.expected,
                economy.lead.clone(),
            ];
            for (r, row) in economy.rows.iter().enumerate() {
                if knowledge == Start::Ignorance && row.agent.is_some() {
                    blocks[1].set_row(r, &economy.current.row(r));
                    blocks[2].fill_row(r, 0.0);
                }
                if let Some(x) = held_at_zero(row, knowledge, idiosyncratic) {
                    blocks.iter_mut().for_each(|block| block.fill_row(r, 0.0));
                    blocks[1][(r, x)] = 1.0;
                }
            }
            Banded::new(&blocks, lags)
        };
        let idiosyncratic = match economy.idiosyncratic[..] {
            [] => None,
            _ => Some(system(true)?),
        };
        Some(Self {
            economy,
            knowledge,
            lags,
            aggregate: system(false)?,
            idiosyncratic,
        })
    }

    fn responses(&self) -> Vec<f64> {
        let Economy {
            rows,
            shock,
            idiosyncratic,
            ..
        } = self.economy;
        let length = self.lags * shock.ncols();
        let mut right = vec![0.0; rows.len() * length];
        for (r, row) in rows.iter().enumerate() {
            for s in 0..shock.ncols() {
                if held_at_zero(row, self.knowledge, idiosyncratic.contains(&s)).is_none() {
                    right[r * length + s] = -shock[(r, s)];
                }
            }
        }
        self.solve(&right)
    }

    /// The responses at which the equations, without their shocks, have these left sides.
    fn solve(&self, sides: &[f64]) -> Vec<f64> {
        let (n, shocks) = self.economy.shock.shape();
        let mut responses = vec![0.0; sides.len()];
        let mut path = vec![0.0; n * self.lags];
        for s in 0..shocks {
            let place = |i: usize, lag: usize| (i * self.lags + lag) * shocks + s;
            for (lag, period) in path.chunks_mut(n).enumerate() {
                for (i, value) in period.iter_mut().enumerate() {
                    *value = sides[place(i, lag)];
                }
            }
            match &self.idiosyncratic {
                Some(system) if self.economy.idiosyncratic.contains(&s) => system.solve(&mut path),
                _ => self.aggregate.solve(&mut path),
            }
            for (lag, period) in path.chunks(n).enumerate() {
                for (i, value) in period.iter().enumerate() {
                    responses[place(i, lag)] = *value;
                }
            }
        }
        responses
    }
}

/// The variable whose response to a shock is zero in place of this equation, if there is one.
fn held_at_zero(row: &super::Row, knowledge: Start, idiosyncratic: bool) -> Option<usize> {
    let ignorant = knowledge == Start::Ignorance && row.agent.is_some();
    row.average
        .filter(|_| idiosyncratic)
        .or(row.chooses.filter(|_| ignorant))
}
