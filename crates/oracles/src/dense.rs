//! Textbook matrix operations.

use crate::Matrix;

/// The inverse; all NaN if there is none, so that any comparison with it fails.
pub fn inverse(matrix: &Matrix) -> Matrix {
    let n = matrix.nrows();
    matrix
        .clone()
        .lu()
        .try_inverse()
        .unwrap_or_else(|| Matrix::repeat(n, n, f64::NAN))
}

/// The pseudo-inverse of a symmetric matrix, ignoring eigenvalues below 1e-12 of the largest.
pub fn pseudo_inverse(matrix: &Matrix) -> Matrix {
    let n = matrix.nrows();
    let (values, vectors) = symmetric_eigen(matrix);
    let cut = 1e-12 * largest(&values);
    let inverted = Matrix::from_fn(n, n, |i, j| {
        if i == j && values[i].abs() > cut {
            values[i].recip()
        } else {
            0.0
        }
    });
    &vectors * inverted * vectors.transpose()
}

/// The eigenvalues and eigenvectors of a symmetric matrix, by Jacobi's rotations; all NaN if any entry is.
pub fn symmetric_eigen(matrix: &Matrix) -> (Vec<f64>, Matrix) {
    let n = matrix.nrows();
    let (mut a, mut vectors) = ((matrix + matrix.transpose()) / 2.0, Matrix::identity(n, n));
    let negligible = 1e-18 * a.norm();
    if negligible.is_nan() {
        return (vec![f64::NAN; n], Matrix::repeat(n, n, f64::NAN));
    }
    for _ in 0..50 {
        let mut rotated = false;
        for (p, q) in (0..n).flat_map(|q| (0..q).map(move |p| (p, q))) {
            if a[(p, q)].abs() > negligible {
                let (sin, cos) =
                    (0.5 * (2.0 * a[(p, q)] / (a[(q, q)] - a[(p, p)])).atan()).sin_cos();
                let turn = |x: f64, y: f64| (cos * x - sin * y, sin * x + cos * y);
                for k in 0..n {
                    (a[(k, p)], a[(k, q)]) = turn(a[(k, p)], a[(k, q)]);
                    (vectors[(k, p)], vectors[(k, q)]) = turn(vectors[(k, p)], vectors[(k, q)]);
                }
                for k in 0..n {
                    (a[(p, k)], a[(q, k)]) = turn(a[(p, k)], a[(q, k)]);
                }
                (a[(p, q)], a[(q, p)], rotated) = (0.0, 0.0, true);
            }
        }
        if !rotated {
            break;
        }
    }
    (a.diagonal().iter().copied().collect(), vectors)
}

/// The spectral radius as `‖Aᵏ‖^(1/k)` for a huge `k` (Gelfand's formula).
pub fn spectral_radius(matrix: &Matrix) -> f64 {
    let (mut power, mut log_radius, mut weight) = (matrix.clone(), 0.0, 1.0);
    for _ in 0..50 {
        let norm = power.norm();
        if norm == 0.0 {
            return 0.0;
        }
        log_radius += weight * norm.ln();
        power /= norm;
        power = &power * &power;
        weight /= 2.0;
    }
    log_radius.exp()
}

/// The solution of `X = A X A' + Q`, from `vec X = (I − A ⊗ A)⁻¹ vec Q`.
pub fn lyapunov(a: &Matrix, q: &Matrix) -> Matrix {
    let n = a.nrows();
    let system = Matrix::identity(n * n, n * n) - a.kronecker(a);
    Matrix::from_column_slice(
        n,
        n,
        (inverse(&system) * Matrix::from_column_slice(n * n, 1, q.as_slice())).as_slice(),
    )
}

/// The largest absolute entry; NaN if any entry is.
///
/// Checks use this and [`least`]: `f64::max` and nalgebra's `amax` drop NaN, which then passes.
pub fn largest<'a>(entries: impl IntoIterator<Item = &'a f64>) -> f64 {
    entries.into_iter().fold(0.0, |most, x| {
        if x.is_nan() || x.abs() > most {
            x.abs()
        } else {
            most
        }
    })
}

/// The least entry, with its sign; NaN if any entry is.
pub fn least<'a>(entries: impl IntoIterator<Item = &'a f64>) -> f64 {
    let lower = |least, &x: &f64| if x.is_nan() || x < least { x } else { least };
    entries.into_iter().fold(f64::INFINITY, lower)
}

/// The root of a variance that rounding may have made negative; NaN if it is.
pub fn deviation(variance: f64) -> f64 {
    variance.clamp(0.0, f64::INFINITY).sqrt()
}

/// The largest difference between entries, relative to the largest expected entry if that exceeds one.
pub fn gap(expected: &Matrix, computed: &Matrix) -> f64 {
    largest(&(expected - computed)) / largest(expected).max(1.0)
}

/// A vector as a one-column matrix.
pub fn column(vector: &crate::Vector) -> Matrix {
    Matrix::from_column_slice(vector.len(), 1, vector.as_slice())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn extremes_are_those_of_the_entries() {
        assert_eq!(largest(&[1.0, -3.0, 2.0]), 3.0);
        assert_eq!(least(&[1.0, -3.0, -2.0]), -3.0);
        assert_eq!([deviation(4.0), deviation(-1e-17)], [2.0, 0.0]);
    }

    #[test]
    fn a_nan_in_any_place_reaches_every_measure() {
        let clean = Matrix::from_row_slice(2, 2, &[2.0, -1.0, -1.0, 3.0]);
        for place in 0..4 {
            let mut spoilt = clean.clone();
            spoilt[place] = f64::NAN;
            let measures = [
                largest(&spoilt),
                least(&spoilt),
                gap(&clean, &spoilt),
                gap(&spoilt, &clean),
                spectral_radius(&spoilt),
                symmetric_eigen(&spoilt).0[0],
                pseudo_inverse(&spoilt)[0],
                deviation(spoilt[place]),
            ];
            assert!(measures.iter().all(|x| x.is_nan()), "{measures:?}");
        }
    }
}
