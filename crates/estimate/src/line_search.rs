//! A line search that can step back from rejected points.
//!
//! argmin's searches either interpolate, which infinite costs defeat, or only shorten the step, which
//! lets BFGS lose its positive definite matrix. Bisection on the weak Wolfe conditions does neither
//! (Lewis and Overton, 2013).

use argmin::core::{CostFunction, Error, IterState, KV, Problem, Solver, State, TerminationReason};
use argmin::solver::linesearch::LineSearch;
use argmin_math::{ArgminDot, ArgminL2Norm, ArgminScaledAdd};

type LineState = IterState<Vec<f64>, Vec<f64>, (), (), (), f64>;

/// Finds its step in one iteration, or fails.
#[derive(Clone, Default)]
pub struct Bisection {
    direction: Vec<f64>,
    first_step: Option<f64>,
    reach: Vec<f64>,
}

impl Bisection {
    /// Its first try moves no coordinate further than its `reach`, if it has one.
    pub fn new(reach: Vec<f64>) -> Self {
        Self {
            reach,
            ..Self::default()
        }
    }
}

impl LineSearch<Vec<f64>, f64> for Bisection {
    fn search_direction(&mut self, direction: Vec<f64>) {
        self.direction = direction;
    }

    fn initial_step_length(&mut self, step: f64) -> Result<(), Error> {
        self.first_step = Some(step);
        Ok(())
    }
}

impl<O: CostFunction<Param = Vec<f64>, Output = f64>> Solver<O, LineState> for Bisection {
    fn name(&self) -> &str {
        "bisection"
    }

    fn next_iter(
        &mut self,
        problem: &mut Problem<O>,
        mut state: LineState,
    ) -> Result<(LineState, Option<KV>), Error> {
        let stuck = || Error::msg("no step satisfies the Wolfe conditions");
        let (origin, gradient) = state
            .take_param()
            .zip(state.take_gradient())
            .ok_or_else(stuck)?;
        let (cost, slope): (f64, f64) = (state.get_cost(), gradient.dot(&self.direction));
        if slope.is_nan() || slope >= 0.0 {
            return Err(stuck());
        }
        let at = |step: f64| origin.scaled_add(&step, &self.direction);
        let length: f64 = self.direction.l2_norm();
        let (mut short, mut long) = (0.0, f64::INFINITY);
        let limits = (self.reach.iter().zip(&self.direction)).map(|(reach, it)| reach / it.abs());
        let mut step = limits.fold(self.first_step.unwrap_or(1.0), f64::min);
        for _ in 0..40 {
            let reached = problem.cost(&at(step))?;
            if reached > cost + 1e-4 * step * slope {
                long = step;
            } else {
                let back = (1e-4 / length).clamp(1e-6 * step, 0.1 * step);
                if (reached - problem.cost(&at(step - back))?) / back >= 0.9 * slope {
                    let state = state.param(at(step)).cost(reached);
                    return Ok((
                        state.terminate_with(TerminationReason::SolverConverged),
                        None,
                    ));
                }
                short = step;
            }
            step = if long.is_finite() {
                0.5 * (short + long)
            } else {
                2.0 * step
            };
        }
        Err(stuck())
    }
}
