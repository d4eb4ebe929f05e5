//! Matrix products. A large one skips its factors' blocks of zeros, and is shared by two threads.

use faer::linalg::matmul::matmul;
use faer::linalg::matmul::triangular::{self, BlockStructure};
use faer::reborrow::ReborrowMut;
use faer::{Accum, MatMut, MatRef, Par, unzip, zip};

use super::{BlockSparse, View, ViewMut, transposed, view, zeros};
use crate::Matrix;

/// From this many multiplications on, it pays to look for zeros and to call a second thread.
const LARGE: usize = 200 * 200 * 200;

/// The results of two pieces of work, which are done side by side unless the cores are in use.
///
/// Within a pool of threads they are done in turn: waiting there would start other work, which may
/// need a lock that the caller holds. So they are after a fork, which copies the pool but not its threads.
pub fn both<A: Send, B: Send>(
    a: impl FnOnce() -> A + Send,
    b: impl FnOnce() -> B + Send,
) -> (A, B) {
    static POOL_OWNER: std::sync::OnceLock<u32> = std::sync::OnceLock::new();
    let is_forked = || *POOL_OWNER.get_or_init(std::process::id) != std::process::id();
    if rayon::current_thread_index().is_some() || is_forked() {
        return (a(), b());
    }
    rayon::join(a, b)
}

/// `c = alpha · a · b + beta · c`. If `beta` is zero, `c` is not read.
#[inline]
pub fn multiply<'a, 'b, 'c>(
    c: impl Into<ViewMut<'c>>,
    alpha: f64,
    a: impl Into<View<'a>>,
    b: impl Into<View<'b>>,
    beta: f64,
) {
    update(c.into().0, alpha, a.into().0, b.into().0, beta, false);
}

/// [`multiply`] for a result that is known to be symmetric, and comes out exactly so.
pub fn multiply_symmetric<'a, 'b>(
    c: &mut Matrix,
    alpha: f64,
    a: impl Into<View<'a>>,
    b: impl Into<View<'b>>,
    beta: f64,
) {
    update(
        ViewMut::from(&mut *c).0,
        alpha,
        a.into().0,
        b.into().0,
        beta,
        true,
    );
    c.fill_upper_triangle_with_lower_triangle();
}

/// `a · b`.
#[inline]
pub fn times<'a, 'b>(a: impl Into<View<'a>>, b: impl Into<View<'b>>) -> Matrix {
    let (a, b) = (a.into(), b.into());
    let mut c = zeros(a.0.nrows(), b.0.ncols());
    multiply(&mut c, 1.0, a, b, 0.0);
    c
}

/// `a · x · a'` for a symmetric `x`, exactly symmetric.
pub fn sandwich<'a, 'b>(a: impl Into<View<'a>>, x: impl Into<View<'b>>) -> Matrix {
    let a = a.into();
    let mut c = zeros(a.0.nrows(), a.0.nrows());
    multiply_symmetric(&mut c, 1.0, &times(a, x), transposed(a), 0.0);
    c
}

/// With `lower`, entries above the diagonal may be left out.
fn update(mut c: MatMut<f64>, alpha: f64, a: MatRef<f64>, b: MatRef<f64>, beta: f64, lower: bool) {
    if beta != 0.0 && beta != 1.0 {
        zip!(c.rb_mut()).for_each(|unzip!(x)| *x *= beta);
    }
    let keep = if beta == 0.0 {
        Accum::Replace
    } else {
        Accum::Add
    };
    let plain =
        |c: MatMut<f64>, a: MatRef<f64>, b: MatRef<f64>| matmul(c, keep, a, b, alpha, Par::Seq);
    if c.nrows() * c.ncols() * a.ncols() < LARGE {
        return plain(c, a, b);
    }
    let (left, right) = (View(a), View(b));
    let sparse = (BlockSparse::if_sparse(left).map(|left| left.times(right)))
        .or_else(|| Some(BlockSparse::if_sparse(transposed(right))?.transposed_after(left)));
    // The halves are the same with any number of threads, and so is every bit of the result.
    let half = c.ncols() / 2;
    let (b1, b2) = b.split_at_col(half);
    if let Some(product) = sparse {
        zip!(c, view(&product).0)
            .for_each(|unzip!(c, x)| *c = alpha * *x + if beta == 0.0 { 0.0 } else { *c });
    } else if lower {
        let ((a1, a2), (c11, _, c21, c22)) = (a.split_at_row(half), c.split_at_mut(half, half));
        let (part, full) = (BlockStructure::TriangularLower, BlockStructure::Rectangular);
        let triangle = |c: MatMut<f64>, a: MatRef<f64>, b: MatRef<f64>| {
            triangular::matmul(c, part, keep, a, full, b, full, alpha, Par::Seq);
        };
        both(
            || (triangle(c11, a1, b1), triangle(c22, a2, b2)),
            || plain(c21, a2, b1),
        );
    } else {
        let (c1, c2) = c.split_at_col_mut(half);
        both(|| plain(c1, a, b1), || plain(c2, a, b2));
    }
}
