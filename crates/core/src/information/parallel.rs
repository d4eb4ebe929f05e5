//! The steady filter of the parallel problem: the economy with no feedback from the estimates.

use infoset_linalg::internal::{
    CLEARLY_STABLE, Cholesky, SteadyFilter, SteadyUpdate, blocks, diagonal, hstack, inverse,
    lyapunov_factor, others, pick, pivoted_cholesky, product, reached_states, row_norms, scaled,
    steady_filter, sum, times, transposed, view, vstack, zeros,
};
use infoset_linalg::{RANK_TOLERANCE, eigenvalues, spectral_radius};

use super::Economy;
use crate::state_space::{Motion, moved_rows};
use crate::{LARGE, Matrix, Result};

impl Economy {
    pub(super) fn parallel_filter(&self) -> Result<SteadyFilter> {
        let (f, b, h) = (self.transition(), self.shock_loading(), self.indicators());
        match (f.nrows() >= LARGE).then(|| by_doubling(f, b, h)).flatten() {
            Some(filter) => Ok(filter),
            None => Ok(steady_filter(f, b, h, &zeros(h.nrows(), b.ncols()))?),
        }
    }
}

/// The filter of `ξ⁺ = f ξ + b ε` seen through `h ξ`, if each indicator brings news of its own.
fn by_doubling(f: &Matrix, b: &Matrix, h: &Matrix) -> Option<SteadyFilter> {
    const PASSES: usize = 4;
    let ((r, shocks), seen) = (b.shape(), moved_rows(h));
    let is_distinct = Cholesky::new(times(transposed(b), b)).pivot_ratio() > 1e-6;
    (seen.len() <= shocks && is_distinct).then_some(())?;
    let reached = reached_states(f, b);
    let idle = others(r, &reached);
    let idle_radius = spectral_radius(&pick(f, &idle, idle.iter().copied())).ok()?;
    (idle_radius < CLEARLY_STABLE).then_some(())?;

    // ξ[t] = state · (x[t−1], ε[t]), where x holds the elements of f ξ that ever move.
    let rows = moved_rows(&f.select_columns(&reached));
    let (m, n) = (rows.len(), seen.len());
    let state = hstack(&[&Matrix::from_fn(r, m, |i, at| f64::from(rows[at] == i)), b]);
    let outputs = vstack(&[&f.select_rows(&rows), &h.select_rows(&seen)]);
    let mut motion = Motion {
        map: vstack(&[&product(&outputs, &state), &state]),
        states: m,
    };
    let mut signal_units = motion.rescale()?;
    let sizes = signal_units.split_off(n);
    // With as many indicators as shocks, the zeros decide whether errors remain.
    let mut roots = None;
    if n == shocks {
        let [a, b, c, d] = motion.parts();
        let [c, d] = [c, d].map(|part| part.rows(0, n).into_owned());
        idle.is_empty().then_some(())?;
        let mut found = eigenvalues(&sum(&a, &-product(&b, &product(&inverse(&d)?, &c)))).ok()?;
        found.resize(r - n, 0.0.into());
        roots = Some(found);
    }
    // There is no error about what agents know exactly. A long chain of lags is left to the doubling.
    for _ in 0..PASSES {
        let pass = motion.deflate(0.0, n)?;
        (pass.independent.len() == n).then_some(())?;
        if !pass.shrank {
            break;
        }
    }
    let m = motion.states;
    let [motion, signals, state] =
        [0..m, m..m + n, m + n..m + n + r].map(|part| view(&motion.map).rows(part).to_matrix());
    let update = SteadyUpdate::solve(&motion, &signals.transpose())?;

    let [closed, fresh] =
        [0..m, m..m + shocks].map(|part| view(&update.closed).columns(part).to_matrix());
    let root = error_factor(&update.variance).or_else(|| lyapunov_factor(&closed, &fresh).ok())?;
    let sources = blocks(
        &root,
        &zeros(m, shocks),
        &zeros(shocks, root.ncols()),
        &Matrix::identity(shocks, shocks),
    );
    let in_given_units = |factor: &Matrix| {
        let factor = times(&state, factor);
        let units = (row_norms(&factor).iter().zip(&sizes))
            .map(|(&length, size)| {
                if length > 10.0 * RANK_TOLERANCE {
                    size.recip()
                } else {
                    f64::INFINITY
                }
            })
            .collect::<Vec<_>>();
        scaled(&factor, &units, &vec![1.0; factor.ncols()])
    };
    let gain = times(
        &state,
        &times(&update.gain, &inverse(&times(&signals, &update.gain))?),
    );
    let mut update_gain = zeros(r, h.nrows());
    for ((&i, unit), own) in seen.iter().zip(signal_units).zip(gain.column_iter()) {
        update_gain
            .column_mut(i)
            .iter_mut()
            .zip(own.iter().zip(&sizes))
            .for_each(|(entry, (x, size))| *entry = x * size / unit);
    }
    Some(SteadyFilter {
        prediction: in_given_units(&sources),
        error: in_given_units(&times(&update.unexplained, &sources)),
        forecast_gain: times(f, &update_gain),
        update_gain,
        spectral_radius: spectral_radius(&closed).ok()?.max(idle_radius),
        zeros: roots,
        sizes,
    })
}

/// A factor of a covariance in natural units, unless its rank is too close to call.
fn error_factor(variance: &Matrix) -> Option<Matrix> {
    const CLEAR: f64 = 1e-4;
    let units: Vec<f64> = diagonal(variance).map(|x| x.max(1.0).sqrt()).collect();
    let back: Vec<f64> = units.iter().map(|unit| unit.recip()).collect();
    let factor = pivoted_cholesky(&scaled(variance, &units, &back));
    (factor.column_iter().all(|column| column.amax() >= CLEAR))
        .then(|| scaled(&factor, &back, &vec![1.0; factor.ncols()]))
}
