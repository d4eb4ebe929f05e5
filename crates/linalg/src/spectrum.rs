//! Eigenvalues and invariant subspaces of one matrix.

use crate::check::check_matrix;
use crate::dense::LARGE;
use crate::graph::without_unlinked;
use crate::kernels::{times, view};
use crate::qz::{SCATTER, ordered_schur};
use crate::scaling::power_of_two;
use crate::{Matrix, Result, Root};

/// The eigenvalues of a square matrix, largest modulus first.
///
/// Unlike nalgebra's own routine, this one always returns.
pub fn eigenvalues(matrix: &Matrix) -> Result<Vec<Root>> {
    let n = matrix.nrows();
    check_matrix("matrix", matrix, n, n)?;
    let (linked, alone) = without_unlinked(matrix, n);
    let mut roots: Vec<Root> = alone.into_iter().map(Root::from).collect();
    let rest = balanced(matrix.select_rows(&linked).select_columns(&linked));
    roots.extend(match without_vectors(&rest) {
        Some(roots) => roots,
        None => {
            ordered_schur(&rest, &Matrix::identity(linked.len(), linked.len()), |_| {
                false
            })?
            .roots
        }
    });
    roots.sort_by(|a, b| b.norm().total_cmp(&a.norm()));
    Ok(roots)
}

/// The roots by the QR algorithm, if they reproduce the traces of the first four powers.
///
/// Three close roots may be one that rounding has scattered. In a matrix small enough for it, they
/// are left to the Schur form, which rejoins them.
fn without_vectors(matrix: &Matrix) -> Option<Vec<Root>> {
    if matrix.is_empty() {
        return Some(Vec::new());
    }
    let unit = power_of_two(matrix.amax());
    let matrix = matrix / unit;
    let roots: Vec<Root> = view(&matrix).0.eigenvalues().ok()?;
    let (square, size) = (times(&matrix, &matrix), matrix.norm());
    let traces = [
        matrix.trace(),
        square.trace(),
        square.tr_dot(&matrix),
        square.tr_dot(&square),
    ];
    let reproduced = (1..).zip(traces).all(|(power, trace)| {
        let total: Root = roots.iter().map(|root| root.powi(power)).sum();
        (total - trace).l1_norm() <= 1e-12 * size.powi(power)
    });
    let clustered = |root: &Root| {
        let reach = (2.0 * SCATTER).powi(2) * root.norm_sqr();
        let near = roots
            .iter()
            .filter(|other| (*other - root).norm_sqr() < reach);
        near.count() >= 3
    };
    (reproduced && (roots.len() >= LARGE || !roots.iter().any(clustered)))
        .then(|| roots.iter().map(|root| root * unit).collect())
}

/// The largest modulus of an eigenvalue; zero for an empty matrix.
pub fn spectral_radius(matrix: &Matrix) -> Result<f64> {
    Ok(eigenvalues(matrix)?.first().map_or(0.0, |root| root.norm()))
}

/// An orthogonal matrix whose leading columns span the invariant subspace of the selected roots,
/// and the number of those columns. The matrix should be in sensible units.
pub fn invariant_subspace(
    matrix: &Matrix,
    select: impl Fn(Root) -> bool,
) -> Result<(Matrix, usize)> {
    let schur = ordered_schur(
        matrix,
        &Matrix::identity(matrix.nrows(), matrix.nrows()),
        select,
    )?;
    Ok((schur.right, schur.selected))
}

/// A similar matrix in which each row is about as large as its column (Osborne, 1960).
fn balanced(mut matrix: Matrix) -> Matrix {
    const SWEEPS: usize = 200;
    for _ in 0..SWEEPS {
        let mut changed = false;
        for i in 0..matrix.nrows() {
            let (n, entries) = (matrix.nrows(), matrix.as_slice());
            let row: f64 = entries[i..].iter().step_by(n).map(|x| x.abs()).sum();
            let column: f64 = entries[i * n..][..n].iter().map(|x| x.abs()).sum();
            let factor = power_of_two((row / column).sqrt());
            if row / factor + column * factor < 0.95 * (row + column) {
                matrix.row_mut(i).unscale_mut(factor);
                matrix.column_mut(i).scale_mut(factor);
                changed = true;
            }
        }
        if !changed {
            break;
        }
    }
    matrix
}
