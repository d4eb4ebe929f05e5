//! The dense kernels against plain loops.

use infoset_linalg::Matrix;
use infoset_linalg::internal::fast::{
    Block, BlockMut, Cholesky, Lu, Triangle, block, block_mut, multiply, multiply_symmetric,
    sandwich, solve_triangular, solve_triangular_right, times, transposed,
};
use infoset_oracles::dense::gap;
use infoset_oracles::random::Draws;
use nalgebra::dmatrix;

/// Every small order, and some on both sides of each change of method.
fn orders() -> impl Iterator<Item = usize> {
    (0..=18).chain([23, 24, 32, 33, 48, 49, 79, 80, 130])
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

fn inside(frame: &Matrix, flip: bool) -> Block<'_> {
    let whole = if flip {
        transposed(frame)
    } else {
        block(frame)
    };
    let (rows, columns) = whole.shape();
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
            block_mut(&mut c).rows(1..rows + 1).columns(1..columns + 1),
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

/// Runs `solve` on a block inside a larger matrix.
fn solved(sides: &Matrix, solve: impl Fn(BlockMut)) -> Matrix {
    let (rows, columns) = sides.shape();
    let mut frame = framed(sides, false);
    solve(
        block_mut(&mut frame)
            .rows(1..rows + 1)
            .columns(1..columns + 1),
    );
    inside(&frame, false).to_matrix()
}

#[test]
fn triangular_solves_undo_plain_products_and_read_only_their_triangle() {
    let mut draws = Draws::new(3);
    for n in orders() {
        let full = draws.matrix(n, n) / (n as f64) + Matrix::identity(n, n) * 4.0;
        for (part, lower, unit) in [
            (Triangle::Lower, true, false),
            (Triangle::Upper, false, false),
            (Triangle::UnitLower, true, true),
            (Triangle::UnitUpper, false, true),
        ] {
            let triangle = Matrix::from_fn(n, n, |i, j| match (i == j, (i > j) == lower) {
                (true, _) if unit => 1.0,
                (true, _) | (_, true) => full[(i, j)],
                _ => 0.0,
            });
            for count in [0, 1, 3, 6, 13, 17] {
                let flip = count % 2 == 0;
                let frame = framed(&full, flip);
                let (matrix, x) = (inside(&frame, flip), draws.matrix(n, count));
                let left = solved(&plain(&triangle, &x), |x| solve_triangular(matrix, part, x));
                assert!(gap(&x, &left) < 1e-13, "{n} {part:?}");
                let x = x.transpose();
                let right = solved(&plain(&x, &triangle), |x| {
                    solve_triangular_right(matrix, part, x);
                });
                assert!(gap(&x, &right) < 1e-13, "{n} {part:?}");
            }
        }
    }
}

#[test]
fn elimination_undoes_plain_products() {
    let mut draws = Draws::new(4);
    for n in orders() {
        let a = draws.matrix(n, n);
        let mut lu = Lu::with_order(n);
        lu.refactor(&a);
        assert!(lu.pivot_ratio() > 1e-5);
        for count in [0, 1, 2, 5, 14] {
            let x = draws.matrix(n, count);
            assert!(gap(&x, &solved(&plain(&a, &x), |x| lu.solve(x))) < 1e-10);
            let x = x.transpose();
            assert!(gap(&x, &solved(&plain(&x, &a), |x| lu.solve_right(x))) < 1e-10);
        }
        let undone = plain(&Lu::new(a.clone()).inverse(), &a);
        assert!(gap(&Matrix::identity(n, n), &undone) < 1e-10);
    }
}

#[test]
fn the_pivot_ratio_exposes_singular_and_broken_matrices() {
    assert_eq!(Lu::new(dmatrix![0.0, 2.0; -8.0, 1.0]).pivot_ratio(), 0.25);
    let mut draws = Draws::new(5);
    for n in orders().skip(2) {
        let deficient = plain(&draws.matrix(n, n - 1), &draws.matrix(n - 1, n));
        assert!(Lu::new(deficient).pivot_ratio() < 1e-10);
        assert_eq!(Lu::new(Matrix::zeros(n, n)).pivot_ratio(), 0.0);
        for place in [(0, n - 1), (n - 1, 0)] {
            let mut broken = Matrix::identity(n, n);
            broken[place] = f64::NAN;
            assert_eq!(Lu::new(broken).pivot_ratio(), 0.0, "{n} {place:?}");
        }
    }
}

#[test]
fn cholesky_recovers_a_known_factor() {
    let mut draws = Draws::new(6);
    for n in orders() {
        let mut lower = draws.matrix(n, n).lower_triangle() / (n as f64).sqrt();
        (0..n).for_each(|i| lower[(i, i)] = draws.uniform(1.0, 3.0));
        let a = plain(&lower, &lower.transpose());
        let mut cholesky = Cholesky::with_order(n);
        cholesky.refactor(&a.lower_triangle());
        assert!(gap(&lower, cholesky.lower()) < 1e-13);
        let shares = (0..n).map(|i| lower[(i, i)].powi(2) / a[(i, i)]);
        assert!((cholesky.pivot_ratio() - shares.fold(1.0, f64::min)).abs() < 1e-13);
        let determinant = lower.diagonal().product().powi(2);
        assert!((cholesky.log_determinant() - determinant.ln()).abs() < 1e-11);
        let x = draws.matrix(n, 5);
        assert!(gap(&x, &solved(&plain(&a, &x), |x| cholesky.solve(x))) < 1e-11);
        let x = x.transpose();
        assert!(gap(&x, &solved(&plain(&x, &a), |x| cholesky.solve_right(x))) < 1e-11);
    }
    for bad in [1.0, 2.0, f64::NAN, f64::INFINITY] {
        let cholesky = Cholesky::new(dmatrix![1.0, bad; bad, 1.0]);
        assert_eq!(cholesky.pivot_ratio(), 0.0);
    }
}
