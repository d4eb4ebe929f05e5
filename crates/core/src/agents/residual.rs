//! The wedges that agents' filters imply, less the given ones: the residual of the equations.

use infoset_linalg::internal::{
    StableProcess, check_finite, pick, projected_outputs, row_norms, times, transposed, vstack,
    zeros,
};

use super::filter::Filter;
use super::processes::side_by_side;
use super::response::sizes;
use super::system::{Agent, Economy, System};
use super::wedges::Wedges;
use crate::state_space::Motion;
use crate::{Matrix, Result, Vector};

/// The most states for the wedges that one kind of shock causes.
const LARGEST_ORDER: usize = 250;

/// An economy with given wedges, and what its agents make of it.
pub struct Trial<'a> {
    pub system: &'a System,
    pub wedges: Vec<Wedges>,
    pub economy: Economy,
    /// For each agent who has wedges.
    pub filters: Vec<(&'a Agent, Filter)>,
    /// The terms that agents forecast, in terms of `z[t]`.
    forecast: Matrix,
}

/// For one kind of shock, the given wedges and the residual on one process.
struct Part {
    step: Matrix,
    process: StableProcess,
    outputs: Matrix,
}

/// The residual of the equations, as a stationary process.
pub struct Residual {
    parts: Vec<Part>,
    /// Its standard deviation in each equation.
    deviations: Vector,
}

impl<'a> Trial<'a> {
    /// `noise` is added to every signal.
    pub fn new(system: &'a System, wedges: Vec<Wedges>, noise: f64) -> Result<Self> {
        let economy = system.economy(&wedges)?;
        let mut filters = Vec::new();
        for agent in system
            .agents
            .iter()
            .filter(|agent| !agent.wedges.is_empty())
        {
            let signals = economy.variables.select_rows(&agent.signals);
            filters.push((
                agent,
                Filter::new(&economy.step, &signals, &agent.hidden, noise)?,
            ));
        }
        Ok(Self {
            forecast: system.evaluate(&system.forecast, &economy),
            system,
            wedges,
            economy,
            filters,
        })
    }

    /// The projection of the residual on each `φ`, laid out like the wedges' loadings.
    pub fn projected_residual(&self) -> Vec<Matrix> {
        let mut residual: Vec<Matrix> = self.wedges.iter().map(|part| -&part.loadings).collect();
        let width = self.forecast.ncols();
        for (agent, filter) in &self.filters {
            let terms = pick(&self.forecast, &agent.wedges, 0..width);
            let terms = terms.resize_horizontally(filter.cross.nrows(), 0.0);
            let errors = times(
                &times(&terms, &filter.cross),
                transposed(&filter.unexplained),
            );
            self.add_rows(&mut residual, agent, &-errors);
        }
        residual
    }

    /// Adds an agent's rows, given in terms of `z[t]`, to the loadings of the wedges that apply.
    pub fn add_rows(&self, loadings: &mut [Matrix], agent: &Agent, rows: &Matrix) {
        let parts = self.system.responses.iter().zip(&self.economy.bases);
        for (target, (response, basis)) in loadings.iter_mut().zip(parts) {
            for (row, &wedge) in agent.wedges.iter().enumerate() {
                if response.applies[wedge] {
                    for (j, &at) in basis.iter().enumerate() {
                        target[(wedge, j)] += rows[(row, at)];
                    }
                }
            }
        }
    }

    /// The whole residual, which has more states than the wedges.
    pub fn residual(&self) -> Result<Residual> {
        let q = self.forecast.nrows();
        let (mut parts, mut variances) = (Vec::new(), Vector::zeros(q));
        for (response, wedges) in self.system.responses.iter().zip(&self.wedges) {
            let mut motions = vec![Motion::stacked(&wedges.step, &wedges.loadings)];
            for (agent, filter) in &self.filters {
                let mut terms = zeros(q, self.forecast.ncols());
                for &wedge in agent.wedges.iter().filter(|&&at| response.applies[at]) {
                    terms.set_row(wedge, &self.forecast.row(wedge));
                }
                let errors = filter.errors(&terms).driven_by(&response.shocks);
                motions.push(errors.keeping(&errors.live_states()));
            }
            let (step, outputs) = side_by_side(&motions.iter().collect::<Vec<_>>());
            let residual = (outputs.iter()).fold(zeros(q, step.ncols()), |all, part| all - part);
            let process = StableProcess::new(&step)?;
            variances += row_norms(&process.output_factor(&residual)).map(|x| x * x);
            parts.push(Part {
                step,
                process,
                outputs: vstack(&[&outputs[0], &residual]),
            });
        }
        check_finite("residual of the agents' equations", &variances)?;
        Ok(Residual {
            parts,
            deviations: variances.map(f64::sqrt),
        })
    }

    /// The largest standard deviation of an equation's residual, as a share of its largest term.
    pub fn error(&self, residual: &Residual) -> f64 {
        /// Terms this far below their usual size are taken to vanish.
        const VANISHING: f64 = 1e-3;
        let (system, economy) = (self.system, &self.economy);
        // What is left of the full-information equations and the given wedges should be rounding.
        let mut linear = system.evaluate(&system.equations, economy);
        let parts = system
            .responses
            .iter()
            .zip(&economy.bases)
            .zip(&economy.lagged);
        for (((response, basis), lagged), wedges) in parts.zip(&self.wedges) {
            for (row, &applies) in response.applies.iter().enumerate() {
                for (j, &at) in basis.iter().enumerate() {
                    linear[(row, at)] += wedges.loadings[(row, j)];
                }
                if !applies {
                    (basis.iter().chain(lagged)).for_each(|&at| linear[(row, at)] = 0.0);
                }
            }
        }
        if system.responses.len() == 1 {
            // Idiosyncratic shocks that move nothing can still stand in an average, and cancel there.
            let moved = |at: &usize| *at < economy.step.nrows() || economy.bases[0].contains(at);
            let others = (0..linear.ncols()).filter(|at| !moved(at));
            others.for_each(|at| linear.column_mut(at).fill(0.0));
        }
        let sizes = sizes(&economy.step, &vstack(&[&economy.variables, &linear]));
        let (variables, linear) = sizes.as_slice().split_at(system.units.len());
        let terms = system.equations.largest(variables);
        (residual.deviations.iter().zip(linear).zip(terms))
            .map(|((deviation, linear), size)| (deviation + linear) / size.max(VANISHING))
            .fold(0.0, |most, x| {
                if x.is_nan() {
                    f64::INFINITY
                } else {
                    x.max(most)
                }
            })
    }
}

impl Residual {
    /// The largest standard deviation, in the system's units.
    pub fn size(&self) -> f64 {
        self.deviations.iter().fold(0.0, |most, x| x.max(most))
    }

    /// The wedges that the filters imply for one kind of shock, on states that carry them down to `least`.
    pub fn implied(&self, part: usize, least: f64) -> Result<Wedges> {
        let (part, q) = (&self.parts[part], self.deviations.len());
        let outputs = part.outputs.rows(0, q) + part.outputs.rows(q, q);
        let step = (part.process.balanced(&outputs, least)?).orthonormal_step(LARGEST_ORDER);
        Ok(Wedges {
            loadings: projected_outputs(&outputs, &part.step, &step)?,
            step,
        })
    }

    /// The wedges on new states, which carry both them and the residual down to `least`.
    pub fn widened(&self, wedges: &[Wedges], least: f64) -> Result<Vec<Wedges>> {
        let widen = |(part, wedges): (&Part, &Wedges)| {
            let balanced = part.process.balanced(&part.outputs, least)?;
            wedges.moved_to(balanced.orthonormal_step(LARGEST_ORDER))
        };
        self.parts.iter().zip(wedges).map(widen).collect()
    }
}
