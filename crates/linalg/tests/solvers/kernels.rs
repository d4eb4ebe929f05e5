//! The dense kernels against plain loops.

use infoset_linalg::Matrix;
use infoset_linalg::internal::{
    BlockSparse, Cholesky, View, multiply, multiply_symmetric, sandwich, times, transposed, view,
    view_mut,
};
use infoset_oracles::dense::gap;
use infoset_oracles::random::Draws;
use nalgebra::dmatrix;

/// Every small order, and some on both sides of each change of method.
fn orders() -> impl Iterator<Item = usize> {
    (0..=18).chain([23, 24, 32, 33, 48, 49, 79, 80, 130, 270])
}

fn plain(a: &Matrix, b: &Matrix) -> Matrix {
    Matrix::from_fn(a.nrows(), b.ncols(), |i, j| {
        (0..a.ncols()).map(|k| a[(i, k)] * b[(k, j)]).sum()
    })
}

/// The matrix or its transpose, with a border of NaN above and to the left.
fn framed(matrix: &Matrix, flip: bool) -> Matrix {
    let inner = if flip { &matrix.transpose() } else { matrix };
    (inner.clone().insert_row(0, f64::NAN)).insert_column(0, f64::NAN)
}

fn inside(frame: &Matrix, flip: bool) -> View<'_> {
    let whole = if flip { transposed(frame) } else { view(frame) };
    let (rows, columns) = whole.to_matrix().shape();
    whole.rows(1..rows).columns(1..columns)
}

fn check_product(draws: &mut Draws, rows: usize, depth: usize, columns: usize) {
    let (a, b) = (draws.matrix(rows, depth), draws.matrix(depth, columns));
    let (product, start) = (plain(&a, &b), draws.matrix(rows + 2, columns + 2));
    assert!(gap(&product, &times(&a, &b)) < 1e-13);
    for (flip_a, flip_b, beta) in [
        (false, false, -0.5),
        (false, true, 0.0),
        (true, false, 1.0),
        (true, true, 2.0),
    ] {
        let (mut expected, mut c) = (start.clone(), start.clone());
        let mut target = expected.view_mut((1, 1), (rows, columns));
        target *= beta;
        target += &product * 1.5;
        if beta == 0.0 {
            c.view_mut((1, 1), (rows, columns)).fill(f64::NAN);
        }
        multiply(
            view_mut(&mut c).rows(1..rows + 1).columns(1..columns + 1),
            1.5,
            inside(&framed(&a, flip_a), flip_a),
            inside(&framed(&b, flip_b), flip_b),
            beta,
        );
        assert!(gap(&expected, &c) < 1e-13, "{rows}×{depth}×{columns}");
    }
}

#[test]
fn products_of_blocks_agree_with_plain_loops_and_touch_nothing_else() {
    let mut draws = Draws::new(1);
    for rows in 0..=29 {
        for columns in 0..=9 {
            for depth in [0, 1, 2, 3, 7, 12] {
                check_product(&mut draws, rows, depth, columns);
            }
        }
    }
    for (rows, depth, columns) in [
        (40, 40, 40),
        (45, 40, 3),
        (13, 150, 2),
        (13, 150, 5),
        (150, 13, 5),
        (1, 900, 2),
        (70, 61, 83),
        (130, 120, 110),
        (400, 400, 1),
        (211, 203, 205),
    ] {
        check_product(&mut draws, rows, depth, columns);
    }
}

#[test]
fn symmetric_products_are_exactly_symmetric() {
    let mut draws = Draws::new(2);
    for n in orders() {
        let (a, x) = (draws.matrix(n, n / 2 + 1), draws.covariance(n / 2 + 1, 3));
        let half = plain(&a, &x);
        let expected = plain(&half, &a.transpose());
        let computed = sandwich(&a, &x);
        assert!(gap(&expected, &computed) < 1e-13);
        assert_eq!(computed, computed.transpose());
        let mut c = computed.clone();
        let flipped = half.transpose();
        multiply_symmetric(&mut c, 2.0, transposed(&flipped), &a.transpose(), -0.5);
        assert!(gap(&(expected * 1.5), &c) < 1e-13);
        assert_eq!(c, c.transpose());
    }
}

/// A dense block, rows with one entry, and rows and columns with none.
fn patterned(draws: &mut Draws, rows: usize, columns: usize) -> Matrix {
    let full = draws.matrix(rows, columns);
    Matrix::from_fn(rows, columns, |i, j| match i % 3 {
        0 if j % 4 > 0 => full[(i, j)],
        1 if j == 7 * i % columns => full[(i, j)],
        _ => 0.0,
    })
}

#[test]
fn blocks_of_zeros_are_skipped_on_either_side() {
    let mut draws = Draws::new(3);
    let (sparse, dense) = (patterned(&mut draws, 330, 310), draws.matrix(310, 320));
    let other = patterned(&mut draws, 320, 310).transpose();
    for (a, b) in [
        (&sparse, &dense),
        (&dense.transpose(), &other),
        (&sparse, &other),
    ] {
        let expected = plain(a, b);
        assert!(gap(&expected, &times(a, b)) < 1e-13);
        assert!(gap(&expected, &BlockSparse::new(a).times(b)) < 1e-13);
        let mut c = expected.clone();
        multiply(
            &mut c,
            2.0,
            transposed(&a.transpose()),
            transposed(&b.transpose()),
            -0.5,
        );
        assert!(gap(&(expected * 1.5), &c) < 1e-13);
    }
}

#[test]
fn a_product_has_the_same_bits_on_one_thread_and_on_two() {
    let mut draws = Draws::new(4);
    let (a, x) = (draws.matrix(301, 257), draws.covariance(257, 300));
    let pool = rayon::ThreadPoolBuilder::new()
        .num_threads(1)
        .build()
        .unwrap();
    assert_eq!(pool.install(|| sandwich(&a, &x)), sandwich(&a, &x));
}

#[test]
fn cholesky_recovers_a_known_factor() {
    let mut draws = Draws::new(6);
    for n in orders() {
        let mut lower = draws.matrix(n, n).lower_triangle() / (n as f64).sqrt();
        (0..n).for_each(|i| lower[(i, i)] = draws.uniform(1.0, 3.0));
        let a = plain(&lower, &lower.transpose());
        let cholesky = Cholesky::new(a.lower_triangle());
        assert!(gap(&lower, cholesky.lower()) < 1e-13);
        let shares = (0..n).map(|i| lower[(i, i)].powi(2) / a[(i, i)]);
        assert!((cholesky.pivot_ratio() - shares.fold(1.0, f64::min)).abs() < 1e-13);
        let determinant = lower.diagonal().product().powi(2);
        assert!((cholesky.log_determinant() - determinant.ln()).abs() < 1e-11);
        let x = draws.matrix(5, n);
        let (mut solved, mut standardised) = (plain(&x, &a), plain(&x, &lower.transpose()));
        cholesky.solve_right(&mut solved);
        cholesky.standardise(&mut standardised);
        assert!(gap(&x, &solved) < 1e-11 && gap(&x, &standardised) < 1e-11);
    }
    for bad in [1.0, 2.0, f64::NAN, f64::INFINITY] {
        let cholesky = Cholesky::new(dmatrix![1.0, bad; bad, 1.0]);
        assert_eq!(cholesky.pivot_ratio(), 0.0);
    }
}
