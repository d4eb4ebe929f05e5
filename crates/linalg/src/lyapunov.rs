//! Lyapunov and Stein equations, by doubling.
//!
//! Doubling only multiplies and adds, so it is indifferent to units. But where persistent roots
//! cluster, as in a long autoregression, squaring cancels large terms and moves the roots. The sum
//! then starts again in a Schur basis, where the roots are on the diagonal and stay there.

use crate::check::{check_finite, check_matrix, check_residual};
use crate::dense::{absolute, gram, hstack, narrowed, row_norms, scaled};
use crate::graph::reached_states;
use crate::kernels::{multiply, times, vectorised};
use crate::powers::{CANCELLATION, Powers};
use crate::qz::ordered_schur;
use crate::scaling::natural_scale;
use crate::spectrum::spectral_radius;
use crate::stationary::stationary_covariance;
use crate::{Error, Matrix, Result};

/// 2⁶⁰ terms sum any series whose ratio is distinguishable from one.
const DOUBLINGS: usize = 60;
const SOLVER: &str = "Lyapunov iteration";

/// The solution of `X = A X A' + Q`: the stationary covariance of `x⁺ = A x + v` if `Var v = Q`.
///
/// All roots of `A` must lie inside the unit circle. `Q` may be any square matrix.
pub fn lyapunov(a: &Matrix, q: &Matrix) -> Result<Matrix> {
    let n = a.nrows();
    check_matrix("transition", a, n, n)?;
    check_matrix("shock covariance", q, n, n)?;
    stationary_covariance(a, q, 1.0).map_or_else(|| near_unit_circle(a, q), Ok)
}

/// [`lyapunov`] for roots that cluster or come close to the unit circle.
fn near_unit_circle(a: &Matrix, q: &Matrix) -> Result<Matrix> {
    /// Closer to one than this, rounding decides whether the series converges.
    const MARGIN: f64 = 1e-12;
    let modulus = spectral_radius(a)?;
    if modulus > 1.0 - MARGIN {
        return Err(Error::NotStationary { modulus });
    }
    let transposed = a.transpose();
    let defect = |x: &Matrix| a * x * &transposed + q - x;
    let mut x = match doubled_sum(a, &transposed, q, CANCELLATION)? {
        Some(x) => stein(a, &transposed, &defect(&x))? + x,
        // With clustered roots a correction would only magnify the rounding in the defect.
        None => stein(a, &transposed, q)?,
    };
    if *q == q.transpose() {
        x = (&x + x.transpose()) / 2.0;
    }
    let gross = a.abs() * x.abs() * transposed.abs() + q.abs();
    let deviations = gross.diagonal().map(f64::sqrt);
    let size = gross + &deviations * deviations.transpose();
    let residual = defect(&x).zip_map(
        &size,
        |error, size| if error == 0.0 { 0.0 } else { error / size },
    );
    check_residual(SOLVER, crate::kernels::largest(residual.as_slice()), 1e-9)?;
    Ok(x)
}

/// The solution of `X = A X B + C`, where the spectral radii of `A` and `B` multiply to less than one.
pub fn stein(a: &Matrix, b: &Matrix, c: &Matrix) -> Result<Matrix> {
    if let Some(x) = doubled_sum(a, b, c, CANCELLATION)? {
        return Ok(x);
    }
    let (left, right) = (
        Triangular::new(a, c)?,
        Triangular::new(&b.transpose(), &c.transpose())?,
    );
    let c = left.inward * c * right.inward.transpose();
    let x = doubled_sum(&left.matrix, &right.matrix.transpose(), &c, f64::INFINITY)?
        .ok_or(Error::Overflow { place: SOLVER })?;
    Ok(left.outward * x * right.outward.transpose())
}

/// `Σ AᵏCBᵏ`, unless a squaring cancels terms larger than `limit`.
pub(crate) fn doubled_sum(
    a: &Matrix,
    b: &Matrix,
    c: &Matrix,
    limit: f64,
) -> Result<Option<Matrix>> {
    let (mut a, mut b, mut x) = (Powers::of(a.clone()), Powers::of(b.clone()), c.clone());
    let (mut gross, mut half, mut update) = (absolute(c), c.clone(), c.clone());
    for _ in 0..DOUBLINGS {
        multiply(&mut half, 1.0, &a.matrix, &x, 0.0);
        multiply(&mut update, 1.0, &half, &b.matrix, 0.0);
        let (settled, finite) = vectorised(
            #[inline(always)]
            || {
                let (mut settled, mut finite) = (true, true);
                let sums = x.as_mut_slice().iter_mut().zip(gross.as_mut_slice());
                for ((entry, size), change) in sums.zip(update.as_slice()) {
                    settled &= change.abs() <= f64::EPSILON * *size;
                    finite &= change.abs() < f64::INFINITY;
                    *entry += change;
                    *size += change.abs();
                }
                (settled, finite)
            },
        );
        if !finite {
            check_finite(SOLVER, &update)?;
        }
        if settled {
            return Ok(Some(x));
        }
        if a.cancels_above(limit) || b.cancels_above(limit) {
            return Ok(None);
        }
        a.square();
        b.square();
    }
    Err(Error::NoConvergence { solver: SOLVER })
}

/// A factor `L` of the solution of `X = A X A' + B B'`, for a stable `A`.
///
/// Directions without variance stay exact to rounding in `L`, and not only in `L L'`.
pub fn lyapunov_factor(a: &Matrix, b: &Matrix) -> Result<Matrix> {
    let factor = match doubled_factor(a, b, CANCELLATION)? {
        Some(factor) => factor,
        None => {
            let form = Triangular::new(a, b)?;
            let inner = doubled_factor(&form.matrix, &(form.inward * b), f64::INFINITY)?;
            form.outward * inner.ok_or(Error::Overflow { place: SOLVER })?
        }
    };
    let next = hstack(&[&times(a, &factor), b]);
    let gross = a.abs() * row_norms(&factor) + row_norms(b);
    // A variance that is only rounding error has no digits to check.
    let units: Vec<f64> = gross
        .iter()
        .map(|size| size.max(1e-8 * gross.amax()).max(f64::MIN_POSITIVE))
        .collect();
    let relative = |factor: &Matrix| gram(&scaled(factor, &units, &vec![1.0; factor.ncols()]));
    check_residual(SOLVER, (relative(&next) - relative(&factor)).norm(), 1e-6)?;
    Ok(factor)
}

/// A factor of `Σ AᵏBB'A'ᵏ`, unless a squaring cancels terms larger than `limit`.
fn doubled_factor(a: &Matrix, b: &Matrix, limit: f64) -> Result<Option<Matrix>> {
    let (mut a, mut factor) = (Powers::of(a.clone()), narrowed(b.clone()));
    for _ in 0..DOUBLINGS {
        let update = times(&a.matrix, &factor);
        let (change, size) = (row_norms(&update), row_norms(&factor));
        check_finite(SOLVER, change.iter().chain(&size))?;
        if change
            .iter()
            .zip(&size)
            .all(|(change, size)| *change <= 1e-12 * size)
        {
            return Ok(Some(factor));
        }
        if a.cancels_above(limit) {
            return Ok(None);
        }
        factor = narrowed(hstack(&[&factor, &update]));
        a.square();
    }
    Err(Error::NoConvergence { solver: SOLVER })
}

/// `A = outward · matrix · inward` on the states that some inputs move, with `matrix` quasi-triangular.
struct Triangular {
    matrix: Matrix,
    inward: Matrix,
    outward: Matrix,
}

impl Triangular {
    fn new(a: &Matrix, inputs: &Matrix) -> Result<Self> {
        let n = a.nrows();
        // The other states are left out, so that they stay exactly zero.
        let moved = reached_states(a, inputs);
        let a = a.select_rows(&moved).select_columns(&moved);
        let scale = natural_scale(&a, &inputs.select_rows(&moved))?;
        let identity = Matrix::identity(moved.len(), moved.len());
        let schur = ordered_schur(&scaled(&a, &scale, &scale), &identity, |_| false)?;
        let matrix = schur
            .t
            .solve_upper_triangular(&schur.s)
            .ok_or(Error::SingularPencil)?;
        let (mut inward, mut outward) =
            (Matrix::zeros(moved.len(), n), Matrix::zeros(n, moved.len()));
        for ((&state, row), unit) in moved.iter().zip(schur.right.row_iter()).zip(scale) {
            inward.set_column(state, &(row.transpose() / unit));
            outward.set_row(state, &(row * unit));
        }
        Ok(Self {
            matrix,
            inward,
            outward,
        })
    }
}
