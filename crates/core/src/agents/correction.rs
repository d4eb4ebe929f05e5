//! The change in the wedges that would solve the equations if what agents know stayed as it is.
//!
//! With each agent's information fixed, its errors are linear in the variables, and so in the wedges.
//! The covariance of an error with `φ` is that of the term itself with the error about `φ`, which
//! needs no new filter.

use infoset_linalg::internal::{RepeatedStein, least_residual, multiply, pick, times, zeros};

use super::residual::Trial;
use super::wedges::Wedges;
use crate::Matrix;

const KRYLOV_STEPS: usize = 150;

/// Matrices one after another, as a vector.
pub fn flattened<'a>(parts: impl IntoIterator<Item = &'a Matrix>) -> Vec<f64> {
    let entries = parts.into_iter().flat_map(Matrix::as_slice);
    entries.copied().collect()
}

/// The inverse of [`flattened`], for matrices shaped like the wedges' loadings.
pub fn shaped(mut entries: &[f64], like: &[Wedges]) -> Vec<Matrix> {
    let next = |wedges: &Wedges| {
        let ((rows, columns), own);
        (rows, columns) = wedges.loadings.shape();
        (own, entries) = entries.split_at(rows * columns);
        Matrix::from_column_slice(rows, columns, own)
    };
    like.iter().map(next).collect()
}

/// The effect of one kind of shock's wedges on the terms that agents forecast.
struct Effect {
    /// `E φ[t+1]` in terms of `φ[t]`.
    forecast: Matrix,
    /// Gives the led variables' `v` from `led_on_wedges · w`.
    forward: RepeatedStein,
    led_on_wedges: Matrix,
    agents: Vec<OnAgent>,
}

/// Loadings on the wedges, and on the led variables' `E v[t+1]`.
struct Loadings(Matrix, Matrix);

/// The part of an [`Effect`] that goes through one agent's errors.
struct OnAgent {
    /// Of the agent's terms, given the lagged variables.
    terms: Loadings,
    /// The covariance of `φ[t]` with the error about `z[t]`.
    with_errors: Matrix,
    /// `None` if the wedges move no lagged variable that matters.
    lagged: Option<ThroughLags>,
}

struct ThroughLags {
    /// Of the lagged variables' `v`.
    forced: Loadings,
    /// `Cov(φ[t], e[t])`, the equation for `Cov(x[t], e[t])`, and the errors' loadings on `e[t−1]`.
    with_states: Matrix,
    backward: RepeatedStein,
    errors: Matrix,
    /// The agent's terms on `x[t−1]`.
    terms: Matrix,
}

impl Loadings {
    fn of(&self, wedges: &Matrix, ahead: &Matrix) -> Matrix {
        let mut total = times(&self.0, wedges);
        multiply(&mut total, 1.0, &self.1, ahead, 1.0);
        total
    }
}

impl Trial<'_> {
    fn effect(&self, part: usize) -> Effect {
        let (response, basis) = (&self.system.responses[part], &self.economy.bases[part]);
        let (forecast, all) = (self.wedges[part].forecast(), &self.system.forecast);
        let (lagged, led) = (&response.lagged, &response.led);
        let mut agents = Vec::new();
        for (agent, filter) in &self.filters {
            let lead = all.lead.select_rows(&agent.wedges);
            let mut current = all.current.select_rows(&agent.wedges);
            let through = times(&lead, &response.on_lagged);
            for (from, &to) in lagged.iter().enumerate() {
                current.column_mut(to).axpy(1.0, &through.column(from), 1.0);
            }
            let terms = pick(&all.lag, &agent.wedges, lagged.iter().copied())
                + times(&current, &response.on_lagged);
            let forced = Loadings(
                response.on_wedges.select_rows(lagged),
                response.on_leads.select_rows(lagged),
            );
            let is_zero = |matrix: &Matrix| matrix.iter().all(|&x| x == 0.0);
            let matters = !(is_zero(&terms) || is_zero(&forced.0) && is_zero(&forced.1));
            let (cross, m) = (filter.cross.select_rows(basis), filter.closed.nrows());
            let errors = filter.unexplained.transpose();
            agents.push(OnAgent {
                terms: Loadings(
                    times(&current, &response.on_wedges),
                    times(&current, &response.on_leads) + lead.select_columns(led),
                ),
                with_errors: times(&cross, &errors),
                lagged: matters.then(|| ThroughLags {
                    forced,
                    with_states: times(&cross, &filter.closed.transpose()),
                    backward: RepeatedStein::new(
                        response.on_lagged.select_rows(lagged),
                        filter.closed.columns(0, m).transpose(),
                    ),
                    errors: errors.rows(0, m).into_owned(),
                    terms,
                }),
            });
        }
        Effect {
            forward: RepeatedStein::new(response.on_leads.select_rows(led), forecast.clone()),
            led_on_wedges: response.on_wedges.select_rows(led),
            forecast,
            agents,
        }
    }

    /// The change in the loadings that removes the projected residual, up to the share `tolerance`.
    pub fn correction(&self, residual: &[f64], tolerance: f64) -> Vec<f64> {
        let effects: Vec<Effect> = (0..self.wedges.len()).map(|i| self.effect(i)).collect();
        let map = |change: &[f64]| {
            let mut image = shaped(change, &self.wedges);
            let mut errors: Vec<Matrix> = (self.filters.iter())
                .map(|(agent, filter)| zeros(agent.wedges.len(), filter.unexplained.nrows()))
                .collect();
            for (effect, change) in effects.iter().zip(&image) {
                let led = effect.forward.solve(times(&effect.led_on_wedges, change));
                let ahead = times(&led, &effect.forecast);
                for (on, total) in effect.agents.iter().zip(&mut errors) {
                    multiply(
                        &mut *total,
                        1.0,
                        &on.terms.of(change, &ahead),
                        &on.with_errors,
                        1.0,
                    );
                    if let Some(lags) = &on.lagged {
                        let fresh = times(&lags.forced.of(change, &ahead), &lags.with_states);
                        let terms = times(&lags.terms, &lags.backward.solve(fresh));
                        multiply(&mut *total, 1.0, &terms, &lags.errors, 1.0);
                    }
                }
            }
            for ((agent, _), rows) in self.filters.iter().zip(&errors) {
                self.add_rows(&mut image, agent, rows);
            }
            flattened(&image)
        };
        least_residual(map, residual, tolerance, KRYLOV_STEPS)
    }
}
