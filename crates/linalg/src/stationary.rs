//! The Lyapunov equation by doubling, with a proof of stability from the powers themselves.

use crate::Matrix;
use crate::dense::{blocks, symmetrise};
use crate::kernels::{
    column, diagonal, multiply, multiply_symmetric, times, transposed, view, zeros,
};
use crate::lyapunov::doubled_sum;
use crate::powers::{CANCELLATION, Powers};

/// Enough for roots up to about 5e-7 from the unit circle, and too few for rounding to bring a unit
/// root inside it.
const DOUBLINGS: usize = 26;

/// The solution of `X = A X A' + Q`, for square matrices of one size. It is symmetric if `Q` is.
///
/// An answer proves that all roots of `A` have moduli below `radius`, whether or not `Q` reaches
/// them. There is none if a root is within about 5e-7 of the unit circle, if an entry is not
/// finite, if squaring `A` cancels large terms, or if the residual is above rounding.
pub fn stationary_covariance(a: &Matrix, q: &Matrix, radius: f64) -> Option<Matrix> {
    let n = a.nrows();
    assert!(a.is_square() && q.shape() == (n, n));
    let symmetric = (0..n).all(|j| (0..j).all(|i| q[(i, j)] == q[(j, i)]));
    let mut series = Series::new(a, symmetric);
    if symmetric && let Some(x) = by_blocks(a, q, radius) {
        series.measure(&x);
        if largest_share(&series.defect(&x, q), series.own_sizes()) <= 1e-14 {
            return Some(x);
        }
    }
    let mut x = q.clone();
    let doublings = series.sum(&mut x, 1e-8, radius)?;
    let mut defect = series.defect(&x, q);
    if largest_share(&defect, series.own_sizes()) <= 1e-14 {
        return Some(x);
    }
    series.sum_terms(&mut defect, doublings);
    x += defect;
    (largest_share(&series.defect(&x, q), series.gross_sizes()) <= 1e-13).then_some(x)
}

/// The solution for a large block triangular `A`, as that of states and of errors about them, in a
/// third of the operations. It is checked only on the diagonal blocks.
fn by_blocks(a: &Matrix, q: &Matrix, radius: f64) -> Option<Matrix> {
    const LARGE: usize = 128;
    let n = a.nrows();
    (n >= LARGE).then_some(())?;
    let mut reach = 0;
    let is_closed = |&j: &usize| {
        reach = reach.max(
            column(a, j - 1)
                .iter()
                .rposition(|&x| x != 0.0)
                .map_or(0, |i| i + 1),
        );
        reach <= j && 4 * j >= n
    };
    let k = (1..=3 * n / 4)
        .filter(is_closed)
        .min_by_key(|j| j.abs_diff(n / 2))?;
    let split = |whole: &Matrix| {
        [(0..k, 0..k), (0..k, k..n), (k..n, k..n)]
            .map(|(rows, columns)| view(whole).rows(rows).columns(columns).to_matrix())
    };
    let ([a11, a12, a22], [mut q11, mut q12, q22]) = (split(a), split(q));
    let x22 = stationary_covariance(&a22, &q22, radius)?;
    let mut through = times(&a12, &x22);
    multiply(&mut q12, 1.0, &through, transposed(&a22), 1.0);
    let x12 = doubled_sum(&a11, &a22.transpose(), &q12, CANCELLATION).ok()??;
    multiply(&mut through, 2.0, &a11, &x12, 1.0);
    multiply(&mut q11, 1.0, &through, transposed(&a12), 1.0);
    symmetrise(&mut q11);
    let x11 = stationary_covariance(&a11, &q11, radius)?;
    Some(blocks(&x11, &x12, &x12.transpose(), &x22))
}

/// `Σ Aᵏ X A'ᵏ`.
pub(crate) struct Series<'a> {
    a: &'a Matrix,
    symmetric: bool,
    /// `A` to the number of terms summed so far.
    powers: Powers,
    /// Room for the first half of a product of three.
    half: Matrix,
    /// Four numbers for each variable. See [`Series::measure`].
    sizes: Vec<f64>,
}

impl<'a> Series<'a> {
    /// `symmetric` tells whether every `X` will be.
    pub fn new(a: &'a Matrix, symmetric: bool) -> Self {
        let n = a.nrows();
        Self {
            a,
            symmetric,
            powers: Powers::of(a.clone()),
            half: zeros(n, n),
            sizes: vec![0.0; 4 * n],
        }
    }

    /// Overwrites `x` with the sum, and tells how many doublings it took, if `A` has no root beyond
    /// `radius`. The terms left out have at most `tolerance` of each variable's standard deviation.
    pub fn sum(&mut self, x: &mut Matrix, tolerance: f64, mut radius: f64) -> Option<usize> {
        for doubling in 1..=DOUBLINGS {
            self.double(x);
            let norm = self.powers.norm();
            if !norm.is_finite()
                || norm * norm > CANCELLATION && self.powers.cancels_above(CANCELLATION)
            {
                return None;
            }
            radius *= radius;
            if norm < radius.min(0.5) && self.is_summed(x, tolerance) {
                return Some(doubling);
            }
        }
        None
    }

    /// Overwrites `x` with the sum of `2^doublings` terms.
    pub fn sum_terms(&mut self, x: &mut Matrix, doublings: usize) {
        self.powers = Powers::of(self.a.clone());
        (0..doublings).for_each(|_| self.double(x));
    }

    /// What is left of the sum is `power · X · power'`, which the standard deviations bound.
    fn is_summed(&mut self, x: &Matrix, tolerance: f64) -> bool {
        self.measure(x);
        let n = x.nrows();
        let (known, rest) = self.sizes.split_at_mut(3 * n);
        absolute_product(rest, &self.powers.matrix, &known[2 * n..]);
        (0..n).all(|i| rest[i] <= tolerance * known[i] && known[n + i] < 1e150)
    }

    /// Sets the own sizes, the gross ones and the standard deviations.
    fn measure(&mut self, x: &Matrix) {
        let n = x.nrows();
        let (own, others) = self.sizes.split_at_mut(n);
        let (gross, deviations) = others[..2 * n].split_at_mut(n);
        for (deviation, variance) in deviations.iter_mut().zip(diagonal(x)) {
            *deviation = variance.abs().sqrt();
        }
        absolute_product(gross, self.a, deviations);
        for i in 0..n {
            own[i] = deviations[i].max(0.01 * gross[i]);
            gross[i] = deviations[i].max(gross[i]);
        }
    }

    /// Each variable's standard deviation, unless that is nearly all cancellation.
    fn own_sizes(&self) -> &[f64] {
        &self.sizes[..self.a.nrows()]
    }

    /// What each standard deviation would be if nothing cancelled.
    fn gross_sizes(&self) -> &[f64] {
        &self.sizes[self.a.nrows()..2 * self.a.nrows()]
    }

    fn double(&mut self, x: &mut Matrix) {
        multiply(&mut self.half, 1.0, &self.powers.matrix, &*x, 0.0);
        self.add_second_half(x, &self.powers.matrix);
        self.powers.square();
    }

    /// `A X A' + Q − X`.
    fn defect(&mut self, x: &Matrix, q: &Matrix) -> Matrix {
        let mut defect = q - x;
        multiply(&mut self.half, 1.0, self.a, x, 0.0);
        self.add_second_half(&mut defect, self.a);
        defect
    }

    fn add_second_half(&self, target: &mut Matrix, power: &Matrix) {
        if self.symmetric {
            multiply_symmetric(target, 1.0, &self.half, transposed(power), 1.0);
        } else {
            multiply(target, 1.0, &self.half, transposed(power), 1.0);
        }
    }
}

/// `target = |matrix| · weights`.
fn absolute_product(target: &mut [f64], matrix: &Matrix, weights: &[f64]) {
    target.fill(0.0);
    for (j, weight) in weights.iter().enumerate() {
        for (sum, x) in target.iter_mut().zip(column(matrix, j)) {
            *sum += x.abs() * weight;
        }
    }
}

/// The largest entry as a share of the product of its row's and column's sizes.
///
/// It is infinite if an entry is NaN, or is not zero where a size is.
pub(crate) fn largest_share(matrix: &Matrix, sizes: &[f64]) -> f64 {
    let mut largest = 0.0_f64;
    for (j, width) in sizes.iter().enumerate() {
        for (x, height) in column(matrix, j).iter().zip(sizes) {
            if x.is_nan() {
                return f64::INFINITY;
            }
            if x.abs() > largest * width * height {
                largest = x.abs() / (width * height);
            }
        }
    }
    largest
}
