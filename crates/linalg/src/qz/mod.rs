//! The ordered real generalised Schur form (Moler and Stewart, 1973).

mod iterate;
mod reorder;

use crate::check::{check_matrix, check_residual};
use crate::dense::{gram, orthonormal_completion};
use crate::kernels::{times, transposed};
use crate::scaling::power_of_two;
use crate::{Error, Matrix, Result, Root};

const SOLVER: &str = "QZ decomposition";
/// Roots this close, relative to their size, may be one multiple root.
pub(crate) const SCATTER: f64 = 4e-3;

/// `A = left · s · right'` and `B = left · t · right'`, with the selected roots first.
///
/// The roots are the numbers `z` with `det(A − zB) = 0`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct GeneralizedSchur {
    /// Upper triangular but for a 2×2 block for each complex pair of roots.
    pub s: Matrix,
    /// Upper triangular.
    pub t: Matrix,
    /// Orthogonal.
    pub left: Matrix,
    /// Orthogonal. Its first `selected` columns span the subspace of the selected roots.
    pub right: Matrix,
    /// The roots, in their order on the diagonal.
    pub roots: Vec<Root>,
    /// How many roots were selected.
    pub selected: usize,
}

/// The generalised Schur form of `(a, b)`, with the roots for which `select` holds first.
///
/// A complex pair stays together: `select` sees the root with positive imaginary part. The
/// transformations are orthogonal, so rows and columns should be in comparable units.
pub fn ordered_schur(
    a: &Matrix,
    b: &Matrix,
    select: impl Fn(Root) -> bool,
) -> Result<GeneralizedSchur> {
    const ATTEMPTS: usize = 4;
    let n = a.nrows();
    check_matrix("first matrix of the pencil", a, n, n)?;
    check_matrix("second matrix of the pencil", b, n, n)?;
    let (a_size, b_size) = (power_of_two(a.amax()), power_of_two(b.amax()));
    let (a, b) = (a / a_size, b / b_size);
    let in_given_units = |root: Root| root * (a_size / b_size);
    let mut failure = Error::NoConvergence { solver: SOLVER };
    for attempt in 0..ATTEMPTS {
        match decompose(&a, &b, attempt, &|root| select(in_given_units(root))) {
            Ok(mut schur) => {
                schur.s *= a_size;
                schur.t *= b_size;
                schur
                    .roots
                    .iter_mut()
                    .for_each(|root| *root = in_given_units(*root));
                return Ok(schur);
            }
            Err(Error::SingularPencil) => return Err(Error::SingularPencil),
            Err(error) => failure = error,
        }
    }
    Err(failure)
}

/// One attempt. The shifts can stall on highly symmetric input, which a rotation breaks up.
fn decompose(
    a: &Matrix,
    b: &Matrix,
    attempt: usize,
    select: &dyn Fn(Root) -> bool,
) -> Result<GeneralizedSchur> {
    let n = a.nrows();
    let rotation = match attempt {
        0 => Matrix::identity(n, n),
        _ => orthonormal_completion(&Matrix::from_fn(n, n, |i, j| {
            (((i * n + j + attempt) as f64).powi(2)).sin()
        })),
    };
    let mut schur = iterate::triangularize(a, b, rotation);
    reorder::order(&mut schur, select)?;
    let identity = Matrix::identity(n, n);
    let (left, right) = (&schur.left, transposed(&schur.right));
    let residual = (times(&times(left, &schur.s), right) - a).norm()
        + (times(&times(left, &schur.t), right) - b).norm()
        + (gram(left) - &identity).norm()
        + (gram(&schur.right) - identity).norm();
    check_residual(SOLVER, residual / n.max(1) as f64, 1e-12)?;
    Ok(schur)
}
