//! The law of motion of a few variables and of the agents' errors, when no rank is in doubt.
//!
//! With `ξ = (x[t−1], ε[t])`, the variables are `y = (G¹ + G²) ξ − G² f`, where the filtering error
//! `f` comes from the parallel problem `G¹` alone. The errors that last are carried as further states.

use infoset_linalg::RANK_TOLERANCE;
use infoset_linalg::internal::{
    CANCELLED, RootBound, SteadyUpdate, any_nonzero, cleaned, column, column_mut, flush, largest,
    multiply, others, pick, reachable_basis, root_bound, times, transposed, unchecked_inverse,
    view, view_mut, zeros,
};

use crate::expectations::Rule;
use crate::state_space::Motion;
use crate::{LinearModel, Matrix};

/// The largest condition number of `I + Nβ̃`, in natural units.
const CLEARLY_INVERTIBLE: f64 = 1e7;

/// The parallel problem, as the motion of the errors about the lagged variables.
///
/// Its outputs are the signals, the same rows of `G²`, the rows of `G²` for the lagged and the listed
/// variables, and the combinations that agents must know.
struct Parallel {
    motion: Motion,
    signals: usize,
    /// The number of lagged and listed variables.
    carried: usize,
}

impl LinearModel {
    /// The motion of the lagged variables, the agents' errors and the listed variables, and what is
    /// known about the roots of the errors that were left out.
    pub(crate) fn motion_observing(
        &self,
        rule: &mut Rule,
        variables: &[usize],
        seen: &[usize],
    ) -> Option<(Motion, RootBound)> {
        let (on_states, required) = match rule.surprises(self) {
            Some(on_states) => (on_states, None),
            None => {
                let found = self.surprises(rule.lagged()).ok()?;
                (
                    found.on_states,
                    found.required.map(|required| required.combinations),
                )
            }
        };
        let informed = self.motion(&rule.solution, rule.lagged(), variables);
        let mut parallel = Parallel::new(
            rule,
            informed.shocks(),
            &on_states,
            variables,
            seen,
            required,
        )?;
        let left_out = parallel.drop_idle_states()?;
        let units = parallel.motion.rescale()?;
        let errors = parallel.filtering_errors(&units)?;
        Some((
            joined(&informed, &errors, &units[2 * seen.len()..]),
            left_out,
        ))
    }
}

impl Parallel {
    fn new(
        rule: &Rule,
        shocks: usize,
        on_states: &Matrix,
        variables: &[usize],
        seen: &[usize],
        required: Option<Matrix>,
    ) -> Option<Self> {
        let lagged = rule.lagged();
        let width = lagged.len() + shocks;
        // A variable that agents stabilise fully cancels its own news.
        let moves = |matrix: &Matrix, i: usize| (0..width).any(|j| matrix[(i, j)] != 0.0);
        if seen
            .iter()
            .any(|&i| !moves(&rule.solution, i) && moves(on_states, i))
        {
            return None;
        }
        let required = required.unwrap_or_else(|| zeros(0, width));
        let carried = lagged.len() + variables.len();
        let height = lagged.len() + 2 * seen.len() + carried + required.nrows();
        let mut entries = Vec::with_capacity(height * width);
        for j in 0..width {
            let (whole, direct) = (column(&rule.solution, j), column(on_states, j));
            let on_estimate = |&i: &usize| cleaned(whole[i] - direct[i], whole[i].abs());
            for rows in [lagged, seen] {
                entries.extend(rows.iter().map(|&i| direct[i]));
            }
            for rows in [seen, lagged, variables] {
                entries.extend(rows.iter().map(on_estimate));
            }
            entries.extend_from_slice(column(&required, j));
        }
        Some(Self {
            motion: Motion {
                map: Matrix::from_vec(height, width, entries),
                states: lagged.len(),
            },
            signals: seen.len(),
            carried,
        })
    }

    /// Drops the errors that no shock causes or that affect nothing, such as that about a price
    /// level. They must not be explosive.
    fn drop_idle_states(&mut self) -> Option<RootBound> {
        let live = self.motion.live_states();
        if live.len() == self.motion.states {
            return Some(RootBound::Stable);
        }
        let idle = others(self.motion.states, &live);
        let found = root_bound(
            &pick(&self.motion.map, &idle, idle.iter().copied()),
            idle.len(),
        );
        self.motion = self.motion.keeping(&live);
        (found != RootBound::Unknown).then_some(found)
    }

    /// The motion of the errors that last, whose outputs are `G² f` for the carried variables.
    fn filtering_errors(mut self, units: &[f64]) -> Option<Motion> {
        let used = self.motion.remove_known_states(self.signals)?;
        let (m, map) = (self.motion.states, &self.motion.map);
        let (height, width) = map.shape();
        let update = self.motion.steady_update(&used)?;
        if !self.news_survives(&update, &used, units) {
            return None;
        }

        let (outputs, shocks) = (height - m - 2 * self.signals, width - m);
        let mut errors = zeros(m + outputs, width);
        view_mut(&mut errors).rows(0..m).copy_from(&update.closed);
        let effects = view(map).rows(height - outputs..height);
        multiply(
            view_mut(&mut errors).rows(m..m + outputs),
            1.0,
            effects,
            &update.unexplained,
            0.0,
        );
        let mut states = m;
        let [inherited, fresh] =
            [0..m, m..width].map(|part| view(&update.closed).columns(part).to_matrix());
        let basis = reachable_basis(&inherited, &fresh, 1.0);
        if basis.ncols() < m {
            states = basis.ncols();
            let mut narrow = zeros(m + outputs, states + shocks);
            let inherited = view_mut(&mut narrow).columns(0..states);
            multiply(inherited, 1.0, view(&errors).columns(0..m), &basis, 0.0);
            let mut fresh = view_mut(&mut narrow).columns(states..states + shocks);
            fresh.copy_from(view(&errors).columns(m..width));
            errors = zeros(states + outputs, states + shocks);
            let top = view_mut(&mut errors).rows(0..states);
            multiply(top, 1.0, transposed(&basis), view(&narrow).rows(0..m), 0.0);
            let mut bottom = view_mut(&mut errors).rows(states..states + outputs);
            bottom.copy_from(view(&narrow).rows(m..m + outputs));
        }
        flush(errors.as_mut_slice(), CANCELLED);
        let feasible = (0..errors.ncols())
            .all(|j| largest(&column(&errors, j)[states + self.carried..]) <= RANK_TOLERANCE);
        // Errors that vanish must do so exactly, or their rounding would pass for a further shock.
        if states == 0 && largest(errors.as_slice()) <= RANK_TOLERANCE {
            errors.fill(0.0);
        }
        feasible.then_some(Motion {
            map: errors,
            states,
        })
    }

    /// Whether `I + Nβ̃ = (H' + N) β̃` is clearly invertible for the signals that are used.
    fn news_survives(&self, update: &SteadyUpdate, used: &[usize], units: &[f64]) -> bool {
        let (m, map) = (self.motion.states, &self.motion.map);
        let mut observed = zeros(used.len(), map.ncols());
        for (at, &i) in used.iter().enumerate() {
            let (direct, echo) = (units[i], units[self.signals + i]);
            let silent = (0..map.ncols()).all(|j| map[(m + self.signals + i, j)] == 0.0);
            let unit = if silent { direct } else { direct.max(echo) };
            let (direct, echo) = (direct / unit, echo / unit);
            for j in 0..map.ncols() {
                let entries = &column(map, j)[m + i..];
                observed[(at, j)] = direct * entries[0] + echo * entries[self.signals];
            }
        }
        unchecked_inverse(times(&observed, &update.gain)).is_some_and(|inverse| {
            largest(inverse.as_slice()) * largest(update.gain.as_slice()) <= CLEARLY_INVERTIBLE
        })
    }
}

/// The motion under full information, less the effect of the errors, which become states too.
fn joined(informed: &Motion, errors: &Motion, units: &[f64]) -> Motion {
    let (k, m, carried) = (informed.states, errors.states, informed.map.nrows());
    let mut map = zeros(carried + m, informed.map.ncols() + m);
    for j in 0..map.ncols() {
        let (lagged, rest) = column_mut(&mut map, j).split_at_mut(k);
        let (own, listed) = rest.split_at_mut(m);
        if !(k..k + m).contains(&j) {
            let (top, bottom) = column(&informed.map, if j < k { j } else { j - m }).split_at(k);
            lagged.copy_from_slice(top);
            listed.copy_from_slice(bottom);
        }
        if j >= k && any_nonzero(column(&errors.map, j - k)) {
            let (motion, effects) = column(&errors.map, j - k).split_at(m);
            own.copy_from_slice(motion);
            for ((entry, effect), unit) in lagged.iter_mut().chain(listed).zip(effects).zip(units) {
                *entry = cleaned(*entry - effect * unit, entry.abs());
            }
        }
    }
    Motion { map, states: k + m }
}
