//! One period of the steady filter of an ordinary problem.

use super::ordinary::Ordinary;
use crate::Matrix;
use crate::basis::Basis;
use crate::kernels::{
    Cholesky, column, diagonal, multiply, times, transposed, view, view_mut, zeros,
};
use crate::powers::{RootBound, root_bound};

/// The least variance that the news in a signal may have, when its terms are of size one.
const LEAST_NEWS: f64 = 1e-6;

/// The steady filter of `x[t] = motion · (x[t−1], ε[t])`, from signals about `(x[t−1], ε[t])`.
///
/// With `e[t−1]` the error about `x[t−1]`, the prediction errors are `(e[t−1], ε[t])`.
pub struct SteadyUpdate {
    /// `Var e`.
    pub variance: Matrix,
    /// The revision of `(e[t−1], ε[t])` for the news in orthonormal combinations of the signals.
    pub gain: Matrix,
    /// The filtering error about `(e[t−1], ε[t])`, in terms of them.
    pub unexplained: Matrix,
    /// `e[t]` in terms of them.
    pub closed: Matrix,
}

impl SteadyUpdate {
    /// The filter for the columns of `signals`, with all variables of size one. `None` if some
    /// combination of the signals is hardly ever a surprise, or errors do not clearly die out.
    pub fn solve(motion: &Matrix, signals: &Matrix) -> Option<Self> {
        let (m, width) = motion.shape();
        let mut basis = Basis::new(width);
        (0..signals.ncols())
            .all(|j| basis.extend(column(signals, j), 1e-7))
            .then_some(())?;
        let signals = basis.into_matrix();
        // As many signals as shocks reveal everything, if they are invertible.
        if (m == 0 || signals.ncols() == width - m)
            && let Some(update) = Self::given(motion, &signals, zeros(m, m))
            && root_bound(&update.closed, m) == RootBound::Stable
        {
            return Some(update);
        }
        // From the identity the limit is the stabilising solution, invertible signals or not.
        let (variance, _) = Ordinary::dual(motion, &signals).solve(Matrix::identity(m, m), 1.0)?;
        Self::given(motion, &signals, variance)
    }

    fn given(motion: &Matrix, signals: &Matrix, variance: Matrix) -> Option<Self> {
        let (m, width) = motion.shape();
        let mut gain = signals.clone();
        multiply(
            view_mut(&mut gain).rows(0..m),
            1.0,
            &variance,
            view(signals).rows(0..m),
            0.0,
        );
        let news = Cholesky::new(times(transposed(signals), &gain));
        if news.pivot_ratio() < LEAST_NEWS || diagonal(news.lower()).any(|x| x * x < LEAST_NEWS) {
            return None;
        }
        news.solve_right(&mut gain);
        let mut unexplained = Matrix::identity(width, width);
        multiply(&mut unexplained, -1.0, &gain, transposed(signals), 1.0);
        Some(Self {
            variance,
            gain,
            closed: times(motion, &unexplained),
            unexplained,
        })
    }
}
