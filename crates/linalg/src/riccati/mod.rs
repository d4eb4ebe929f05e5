//! The stabilising solution of the discrete Riccati equation.
//!
//! An [`ordinary`] problem is solved by doubling alone, if the estimated error of that is small.
//!
//! Any other is solved as the filtering problem `x⁺ = F x + B ε`, `y = H x + D ε`, of which the
//! regulator is the dual. That removes what is observed without noise ([`reduce`]), solves the
//! regular problem that remains ([`regular`]), and checks the result in the original equation.

mod ordinary;
mod overlooked;
mod reduce;
mod regular;
mod regulator;
mod system;
mod update;

use overlooked::with_overlooked_errors;
pub use regulator::{Regulator, RegulatorSolution};
use system::System;
pub use update::SteadyUpdate;

use crate::check::check_residual;
use crate::conditioning::{Spread, condition};
use crate::dense::{gram, product, row_norms, scaled, sum, vstack};
use crate::scaling::natural_scale;
use crate::spectrum::spectral_radius;
use crate::structure::{unreachable_directions, unreachable_mode};
use crate::{Error, Matrix, Result, Root, UNIT_ROOT_TOLERANCE};

const SOLVER: &str = "Riccati solver";

/// The steady state of the Kalman filter.
#[derive(Clone, Debug)]
pub struct SteadyFilter {
    /// A factor of `P = Var(x | past y)`.
    pub prediction: Matrix,
    /// A factor of `Var(x | current and past y)`.
    pub error: Matrix,
    /// The revision of the estimate of `x` for a surprise in `y`.
    pub update_gain: Matrix,
    /// The revision `K` of the forecast of `x⁺`.
    pub forecast_gain: Matrix,
    /// The spectral radius of `F − K H`.
    pub spectral_radius: f64,
    /// The zeros of the map from `ε` to `y`, if `y` has as many independent innovations as `ε` and
    /// rounding has not hidden any of them.
    pub zeros: Option<Vec<Root>>,
    /// The typical size of each state.
    pub sizes: Vec<f64>,
}

/// Solves the filter for `x⁺ = f x + b ε`, `y = h x + d ε`. The caller has checked the input.
pub fn steady_filter(f: &Matrix, b: &Matrix, h: &Matrix, d: &Matrix) -> Result<SteadyFilter> {
    /// Removing a state that is seen only faintly magnifies rounding, which a later pass of the
    /// reduction can take for an exact signal. The answer then fails its checks, so the reduction is
    /// repeated with coarser rank decisions. If none serves, the errors that it overlooked are
    /// added back. The checks stay the same.
    const SLACKS: [f64; 6] = [1.0, 1e1, 1e2, 1e3, 1e4, 1e5];
    let given = System {
        f: f.clone(),
        b: b.clone(),
        h: h.clone(),
        d: d.clone(),
    };
    let n = f.nrows();
    let scale = natural_scale(&vstack(&[f, h]), &vstack(&[b, d]))?;
    let signals = scaled(h, &scale[n..], &vec![1.0; n]);
    if let Some((modulus, state)) = unreachable_mode(&f.transpose(), &signals.transpose())? {
        return Err(Error::Undetectable { modulus, state });
    }
    let attempt = |slack, repair| checked_solution(&given, scale.clone(), slack, repair);
    attempt(1.0, None).or_else(|error| {
        let coarser = SLACKS[1..].iter().map(|&slack| (slack, None));
        let repaired = SLACKS.iter().map(|&slack| (1.0, Some(slack)));
        coarser
            .chain(repaired)
            .find_map(|(slack, repair)| attempt(slack, repair).ok())
            .ok_or(error)
    })
}

/// The solution in the given units, if it solves the original equation and is stabilising.
///
/// `slack` is that of the reduction, and `repair` that of [`with_overlooked_errors`], if it is wanted.
fn checked_solution(
    given: &System,
    mut scale: Vec<f64>,
    slack: f64,
    repair: Option<f64>,
) -> Result<SteadyFilter> {
    /// Errors this much larger than the scale call for a second pass in their own units.
    const RESCALE: f64 = 1e3;
    let n = given.f.nrows();
    let mut system = given.in_units(&scale);
    let mut solution = system.stabilizing_solution(slack)?;
    let mut zeros = solution.zeros.take();
    if solution.sizes.amax() > RESCALE {
        let signals = row_norms(&(&system.h * &solution.factor));
        scale
            .iter_mut()
            .zip(solution.sizes.iter().chain(&signals))
            .for_each(|(unit, size)| *unit *= size.max(1.0));
        system = given.in_units(&scale);
        solution = system.stabilizing_solution(slack)?;
    }
    let mut prediction = solution.factor;
    if let Some(slack) = repair {
        prediction = with_overlooked_errors(&system, prediction, slack)?;
        // The reduction that overlooked errors has miscounted the zeros too.
        zeros = None;
    }
    let change = gram(&system.step(&prediction)) - gram(&prediction);
    check_residual(
        SOLVER,
        change.norm() / prediction.norm_squared().max(1.0),
        1e-8,
    )?;

    let (gains, error) = gains(&system, &prediction)?;
    let forecast_gain = gains.rows(0, n).into_owned();
    let radius = spectral_radius(&sum(&system.f, &-product(&forecast_gain, &system.h)))?;
    check_residual(
        "stability check of the Riccati solver",
        radius - 1.0,
        UNIT_ROOT_TOLERANCE,
    )?;

    let inverse: Vec<f64> = scale.iter().map(|unit| unit.recip()).collect();
    let (states, signals) = inverse.split_at(n);
    let factor_as_given = |factor: &Matrix| scaled(factor, states, &vec![1.0; factor.ncols()]);
    Ok(SteadyFilter {
        prediction: factor_as_given(&prediction),
        error: factor_as_given(&error),
        update_gain: scaled(&gains.rows(n, n).into_owned(), states, signals),
        forecast_gain: scaled(&forecast_gain, states, signals),
        spectral_radius: radius,
        zeros,
        sizes: scale[..n].to_vec(),
    })
}

/// The gains for `x⁺` and `x`, stacked, and a factor of the error in `x`.
///
/// If some combination of the signals is never a surprise, any weight on it gives the same
/// estimates, but not any weight keeps errors from growing. The weight chosen is the limit as a
/// vanishing shock is added to every state.
fn gains(system: &System, prediction: &Matrix) -> Result<(Matrix, Matrix)> {
    let (n, signals) = (system.f.nrows(), system.h.nrows());
    let observed: Vec<usize> = (0..signals).collect();
    let map = vstack(&[&system.h, &system.f, &Matrix::identity(n, n)]);
    let noise = vstack(&[&system.d, &system.b, &Matrix::zeros(n, system.b.ncols())]);
    let ordinary = Spread::new(&map, prediction, &noise).in_natural_units();
    let mut tiers = vec![ordinary.clone()];
    let mut update = condition(&mut tiers, &observed);
    let predictable: Vec<usize> = (0..signals)
        .filter(|&i| update.explained[i].is_none())
        .collect();
    if !predictable.is_empty() {
        let checks = system.checks(&update.news.select_rows(&predictable))?;
        let closed = &system.f - update.gain.rows(signals, n) * &system.h;
        let vanishing = vanishing_errors(closed, checks)?;
        tiers = vec![
            ordinary,
            Spread::new(&map, &vanishing, &Matrix::zeros(map.nrows(), 0)).in_natural_units(),
        ];
        update = condition(&mut tiers, &observed);
    }
    let current = signals + n..signals + 2 * n;
    let error = tiers[0]
        .extract(current.clone())
        .rows_range(current)
        .into_owned();
    Ok((update.gain.rows(signals, 2 * n).into_owned(), error))
}

/// A factor of the prediction errors of `x⁺ = closed · x + ε` when `checks · x` is seen exactly.
fn vanishing_errors(mut closed: Matrix, checks: Matrix) -> Result<Matrix> {
    /// Shrinks a unit root that no check sees, which no gain can move either, into the unit circle.
    const SHRINK: f64 = 1.0 - 1e-4;
    let (n, count) = (closed.nrows(), checks.nrows());
    let unseen = unreachable_directions(&closed.transpose(), &checks.transpose(), |root| {
        root.norm() >= 1.0 - UNIT_ROOT_TOLERANCE
    })?;
    if unseen.ncols() > 0 {
        closed *= SHRINK;
    }
    let system = System {
        f: closed,
        b: Matrix::identity(n, n),
        h: checks,
        d: Matrix::zeros(count, n),
    };
    Ok(system.stabilizing_solution(1.0)?.factor)
}
