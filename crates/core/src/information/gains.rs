//! The agents' filter on all lagged variables, which is how the score needs it.

use infoset_linalg::RANK_TOLERANCE;
use infoset_linalg::internal::{
    CLEARLY_STABLE, Cholesky, RootBound, absolute, any_nonzero, blocks, column, inverse_of_sum,
    multiply, others, pick, product, reachable, root_bound, sum, times, transposed, view, zeros,
};

use super::Selection;
use super::score::Errors;
use crate::expectations::{Rule, add_rows};
use crate::state_space::{Motion, Subspace};
use crate::{LinearModel, Matrix, Result};

/// With less news of its own, a signal leaves the gain too few digits to go unchecked.
const CLEAR_NEWS: f64 = 1e-5;

/// What agents know in equilibrium.
pub(crate) enum Informed<'a> {
    /// All that their choices need, here and nearby.
    Fully {
        is_certain: bool,
    },
    Partly(Box<Errors<'a>>),
    InDoubt,
}

/// The steady filter of the parallel problem.
pub(crate) struct Gains {
    /// The elements of `ξ` that it covers: all but hidden trends that affect nothing.
    pub columns: Vec<usize>,
    /// `Σ`, the covariance of the prediction errors.
    pub prediction: Matrix,
    /// `K`.
    pub gain: Matrix,
    /// A generalised inverse of `H Σ H'`.
    pub precision: Matrix,
    /// Where the errors about the lagged variables lie.
    pub subspace: Subspace,
    /// Whether the equilibrium plainly exists, and the gain is accurate.
    pub is_certain: bool,
}

impl LinearModel {
    /// The equilibrium under the full-information rule `policy`. `rows` are the lagged variables and
    /// then those of interest.
    pub(crate) fn informed<'a>(
        &self,
        rule: &mut Rule,
        policy: &'a Matrix,
        lagged: &'a [usize],
        rows: &'a [usize],
        seen: &'a [usize],
    ) -> Result<Informed<'a>> {
        let ((n, width), k) = (policy.shape(), lagged.len());
        let (on_states, determined, required) = match rule.surprises(self) {
            Some(on_states) => (rule.widened(&on_states, lagged), None, None),
            None => {
                let found = self.surprises(lagged)?;
                let unused = found.required.as_ref().map_or(&[][..], |x| &x.equations);
                let determined = [others(n, unused), others(n, &found.choices)];
                (found.on_states, Some(determined), found.required)
            }
        };
        let required = required.map_or(zeros(0, width), |required| required.combinations);
        let on_estimates = sum(policy, &-&on_states);
        let parallel = self.motion(&on_states, lagged, seen);
        let effects = pick(&on_estimates, &[seen, rows].concat(), 0..width);
        let columns = covered(&parallel, [&effects, &required]);
        let parallel = parallel.keeping(&columns[..columns.len() - (width - k)]);

        let quick = (self.selection != Selection::Revealing).then(|| {
            let echo = pick(&on_estimates, seen, columns.iter().copied());
            Gains::minimal(&parallel, columns.clone(), &echo, &required)
        });
        let gains = match quick.flatten() {
            Some(None) => return Ok(Informed::Fully { is_certain: true }),
            Some(Some(gains)) => gains,
            None => {
                let indicators = Matrix::identity(n, n).select_rows(seen);
                let equilibrium = self.solve_observing(&indicators)?.equilibrium;
                if equilibrium.is_revealing() {
                    return Ok(Informed::Fully { is_certain: false });
                }
                if rule.lagged() != lagged {
                    return Ok(Informed::InDoubt);
                }
                let filter = equilibrium.filter();
                let news = filter.standardised_news();
                Gains {
                    prediction: pick(
                        filter.prediction_covariance(),
                        &columns,
                        columns.iter().copied(),
                    ),
                    gain: filter.parallel_gain().select_rows(&columns),
                    precision: times(transposed(&news), &news),
                    subspace: Subspace::whole(parallel.states),
                    columns,
                    is_certain: false,
                }
            }
        };
        Ok(Informed::Partly(Box::new(Errors {
            policy,
            on_states,
            lagged,
            rows,
            seen,
            determined,
            gains,
        })))
    }
}

/// The columns of the parallel problem, without the errors about a trend that affect nothing, as that
/// about a price level. Other idle errors stay, since they may matter at points nearby.
fn covered(parallel: &Motion, effects: [&Matrix; 2]) -> Vec<usize> {
    let (k, map) = (parallel.states, &parallel.map);
    let feeds = |from: usize, to: usize| map[(to, from)] != 0.0;
    let shows = |j: usize| {
        any_nonzero(&column(map, j)[k..]) || effects.iter().any(|x| any_nonzero(column(x, j)))
    };
    let live = reachable(k, shows, |to, from| feeds(from, to));
    let is_trend = |j: usize| map[(j, j)].abs() >= CLEARLY_STABLE && !live.contains(&j);
    others(map.ncols(), &reachable(k, is_trend, feeds))
}

impl Gains {
    /// The filter of the minimal equilibrium, if that is plain to see; within that, `None` if agents
    /// never err. `echo` holds the signals' rows of `G²`.
    fn minimal(
        parallel: &Motion,
        columns: Vec<usize>,
        echo: &Matrix,
        required: &Matrix,
    ) -> Option<Option<Self>> {
        let (m, (height, width)) = (parallel.states, parallel.map.shape());
        let errors = parallel.steady_errors()?;
        let (used, shocks) = (&errors.independent, width - m);
        let with_shocks = |part: &Matrix| {
            blocks(
                part,
                &zeros(m, shocks),
                &zeros(shocks, part.ncols()),
                &Matrix::identity(shocks, shocks),
            )
        };
        let prediction = with_shocks(&errors.variance);
        let all = view(&parallel.map).rows(m..height).to_matrix();
        let signals = all.select_rows(used);
        let mut gain = times(&prediction, transposed(&signals));
        let news = Cholesky::new(times(&signals, &gain));
        (news.pivot_ratio() > 0.0).then_some(())?;
        let mut precision = Matrix::identity(used.len(), used.len());
        news.solve_right(&mut gain);
        news.solve_right(&mut precision);
        let identity = Matrix::identity(used.len(), used.len());
        inverse_of_sum(&identity, &product(&echo.select_rows(used), &gain))?;
        if used.len() == shocks && errors.variance.iter().all(|&x| x == 0.0) {
            return Some(None);
        }

        let mut placed = zeros(height - m, used.len());
        add_rows(&mut placed, used, &identity);
        let gains = Self {
            prediction,
            gain: times(&gain, transposed(&placed)),
            precision: times(&times(&placed, &precision), transposed(&placed)),
            is_certain: news.pivot_ratio() > CLEAR_NEWS && required.nrows() == 0,
            subspace: errors.subspace,
            columns,
        };
        if used.len() == height - m && required.nrows() == 0 {
            return Some(Some(gains));
        }
        // Without its redundant signals, a gain may let errors explode that never occur.
        let unexplained = gains.unexplained(&all);
        let closed = times(view(&parallel.map).rows(0..m), &unexplained);
        (root_bound(&closed, m) != RootBound::Unknown).then_some(())?;
        let (required, sources) = (
            required.select_columns(&gains.columns),
            with_shocks(&gains.subspace.basis),
        );
        let missed = times(&required, &times(&unexplained, &sources));
        let terms = times(&absolute(&required), &absolute(&sources)).column_sum();
        let is_known = |i: usize| {
            missed
                .row(i)
                .iter()
                .all(|x| x.abs() <= RANK_TOLERANCE * terms[i])
        };
        (0..missed.nrows()).all(is_known).then_some(Some(gains))
    }

    /// `I − K H`.
    pub fn unexplained(&self, signals: &Matrix) -> Matrix {
        let mut unexplained = Matrix::identity(signals.ncols(), signals.ncols());
        multiply(&mut unexplained, -1.0, &self.gain, signals, 1.0);
        unexplained
    }
}
