use approx::assert_abs_diff_eq;
use infoset_linalg::{Error, Matrix, Root, covariance_factor, eigenvalues, ordered_schur};
use infoset_oracles::dense::{gap, inverse, spectral_radius};
use infoset_oracles::random::Draws;
use nalgebra::dmatrix;
use proptest::prelude::*;

fn assert_same_roots(found: &[Root], expected: impl IntoIterator<Item = Root>, tolerance: f64) {
    let mut left = found.to_vec();
    for root in expected {
        let at = left
            .iter()
            .position(|other| (other - root).norm() <= tolerance);
        left.remove(at.unwrap_or_else(|| panic!("{root} is not among {found:?}")));
    }
    assert!(left.is_empty());
}

#[test]
fn a_zero_matrix_has_zero_roots() {
    for n in 0..=8 {
        assert_eq!(
            eigenvalues(&Matrix::zeros(n, n)).unwrap(),
            vec![Root::from(0.0); n]
        );
        let schur = ordered_schur(&Matrix::zeros(n, n), &Matrix::identity(n, n), |_| true).unwrap();
        assert_eq!(schur.roots, vec![Root::from(0.0); n]);
    }
}

#[test]
fn a_cyclic_shift_has_the_roots_of_unity() {
    for n in (2..=40).chain([128]) {
        let shift = Matrix::from_fn(n, n, |i, j| f64::from(i == (j + 1) % n));
        let unity = (0..n)
            .map(|k| (std::f64::consts::TAU * k as f64 / n as f64).sin_cos())
            .map(|(s, c)| Root::new(c, s));
        assert_same_roots(&eigenvalues(&shift).unwrap(), unity.clone(), 1e-12);
        assert_same_roots(&eigenvalues(&shift.transpose()).unwrap(), unity, 1e-12);
    }
}

#[test]
fn tridiagonal_toeplitz_matrices_have_their_closed_form_roots() {
    for (n, sign) in (2..=30).flat_map(|n| [(n, 1.0), (n, -1.0)]) {
        let matrix = Matrix::from_fn(n, n, |i, j| {
            f64::from(i == j + 1) + sign * f64::from(j == i + 1)
        });
        let axis = if sign > 0.0 {
            Root::from(1.0)
        } else {
            Root::i()
        };
        let roots =
            (1..=n).map(|k| axis * 2.0 * (std::f64::consts::PI * k as f64 / (n + 1) as f64).cos());
        assert_same_roots(&eigenvalues(&matrix).unwrap(), roots, 1e-12);
    }
}

#[test]
fn a_large_pencil_is_ordered() {
    let mut draws = Draws::new(1);
    let schur = ordered_schur(&draws.matrix(150, 150), &draws.matrix(150, 150), |z| {
        z.norm() < 1.0
    })
    .unwrap();
    assert!(
        schur
            .roots
            .iter()
            .enumerate()
            .all(|(i, z)| (z.norm() < 1.0) == (i < schur.selected))
    );
}

#[test]
fn bad_pencils_are_named() {
    let singular = dmatrix![1.0, 2.0; 2.0, 4.0];
    assert_eq!(
        ordered_schur(&singular, &(&singular * 3.0), |_| true).unwrap_err(),
        Error::SingularPencil
    );
    assert!(matches!(
        eigenvalues(&Matrix::zeros(2, 3)),
        Err(Error::Dimension { .. })
    ));
    assert!(matches!(
        eigenvalues(&dmatrix![1.0, 0.0; f64::NAN, 1.0]),
        Err(Error::NotFinite {
            row: 1,
            column: 0,
            ..
        })
    ));
}

#[test]
fn an_eigenvalue_of_minus_1e_17_is_rounding() {
    for covariance in [
        dmatrix![1.0, 0.0; 0.0, -1e-17],
        dmatrix![1.0, 1.0; 1.0, 1.0 - 2e-16],
    ] {
        let factor = covariance_factor(&covariance).unwrap();
        assert_abs_diff_eq!(&factor * factor.transpose(), covariance, epsilon = 1e-15);
    }
}

#[test]
fn a_covariance_with_a_negative_direction_is_refused_in_any_units() {
    for covariance in [
        dmatrix![1.0, 0.0; 0.0, -1e-9],
        dmatrix![1e12, 0.0; 0.0, -1e-12],
        dmatrix![1e12, 1.001; 1.001, 1e-12],
        dmatrix![0.0, 1e-3; 1e-3, 1.0],
        dmatrix![1.0, -0.6, -0.6; -0.6, 1.0, -0.6; -0.6, -0.6, 1.0],
    ] {
        assert!(
            matches!(
                covariance_factor(&covariance),
                Err(Error::NotPositiveSemidefinite { .. })
            ),
            "{covariance}"
        );
    }
    assert!(matches!(
        covariance_factor(&dmatrix![1.0, 0.5; 0.4, 1.0]),
        Err(Error::NotSymmetric { .. })
    ));
}

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn the_ordered_schur_form_finds_and_orders_planted_roots(seed: u64, pairs in 0..4usize, real in 0..4usize, infinite in 0..3usize) {
        let mut draws = Draws::new(seed);
        let n = 2 * pairs + real + infinite + 1;
        let (mut a, mut b) = (Matrix::identity(n, n), Matrix::identity(n, n));
        let mut planted = Vec::new();
        for i in (0..2 * pairs).step_by(2) {
            let root = Root::new(draws.normal(), draws.normal());
            a.view_mut((i, i), (2, 2)).copy_from(&dmatrix![root.re, root.im; -root.im, root.re]);
            planted.extend([root, root.conj()]);
        }
        for i in 2 * pairs..n - infinite {
            a[(i, i)] = draws.normal();
            planted.push(a[(i, i)].into());
        }
        b.rows_range_mut(n - infinite..).fill(0.0);
        let (left, right) = (draws.basis(n), draws.basis(n));
        let (a, b) = (&left * a * &right, left * b * right);

        let schur = ordered_schur(&a, &b, |z| z.norm() < 1.0).unwrap();
        prop_assert!(gap(&a, &(&schur.left * &schur.s * schur.right.transpose())) < 1e-12);
        prop_assert!(gap(&b, &(&schur.left * &schur.t * schur.right.transpose())) < 1e-12);
        prop_assert_eq!(&schur.t, &schur.t.upper_triangle());
        let k = planted.iter().filter(|z| z.norm() < 1.0).count();
        prop_assert_eq!(schur.selected, k);
        prop_assert!(schur.s.view((k, 0), (n - k, k)).iter().all(|&x| x == 0.0));
        if k > 0 {
            let leading = inverse(&schur.t.view((0, 0), (k, k)).into_owned()) * schur.s.view((0, 0), (k, k));
            prop_assert!(spectral_radius(&leading) < 1.0);
        }
        let finite: Vec<Root> = schur.roots.into_iter().filter(|z| z.norm() < 1e10).collect();
        assert_same_roots(&finite, planted, 1e-10);
    }

    #[test]
    fn eigenvalues_do_not_depend_on_units(seed: u64, n in 1..8usize) {
        let mut draws = Draws::new(seed);
        let (matrix, units) = (draws.transition(n, 0.9), draws.units(n));
        let roots = eigenvalues(&(&units * matrix * inverse(&units))).unwrap();
        prop_assert!((roots[0].norm() - 0.9).abs() < 1e-10);
    }

    #[test]
    fn a_singular_covariance_has_a_triangular_factor_of_its_rank(seed: u64, n in 1..8usize, lost in 0..8usize) {
        let mut draws = Draws::new(seed);
        let rank = n.saturating_sub(lost);
        let (covariance, units) = (draws.covariance(n, rank), draws.units(n));
        let factor = inverse(&units) * covariance_factor(&(&units * &covariance * &units)).unwrap();
        prop_assert!(gap(&covariance, &(&factor * factor.transpose())) < 1e-12);
        prop_assert_eq!(&factor, &factor.lower_triangle());
        prop_assert_eq!(factor.diagonal().iter().filter(|&&x| x > 0.0).count(), rank);
    }
}
