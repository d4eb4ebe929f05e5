//! The Riccati recursions, iterated one period at a time.

use crate::Matrix;
use crate::dense::pseudo_inverse;

/// One period of BGW's (14)–(16).
#[derive(Clone, Debug)]
pub struct Step {
    /// `P_t`.
    pub prediction: Matrix,
    /// `β̃_t`.
    pub gain: Matrix,
    /// `M_t`.
    pub error: Matrix,
}

impl Step {
    /// The period that starts with the given `P`, where `indicators` is `H'`.
    pub fn new(prediction: Matrix, indicators: &Matrix) -> Self {
        let cross = &prediction * indicators.transpose();
        let gain = &cross * pseudo_inverse(&(indicators * &cross));
        // The symmetric form of (15) does not let rounding errors build up.
        let kept = Matrix::identity(prediction.nrows(), prediction.nrows()) - &gain * indicators;
        let error = &kept * &prediction * kept.transpose();
        Self {
            prediction,
            gain,
            error: (&error + error.transpose()) / 2.0,
        }
    }
}

/// The endless recursion (14)–(16) for `F`, `Q` and `H'`, from `P₀ = start`.
pub fn filter<'a>(
    f: &'a Matrix,
    q: &'a Matrix,
    indicators: &'a Matrix,
    start: Matrix,
) -> impl Iterator<Item = Step> + 'a {
    std::iter::successors(Some(Step::new(start, indicators)), move |step| {
        Some(Step::new(f * &step.error * f.transpose() + q, indicators))
    })
}

/// Period `periods` of [`filter`].
pub fn filter_after(
    f: &Matrix,
    q: &Matrix,
    indicators: &Matrix,
    start: Matrix,
    periods: usize,
) -> Step {
    (0..periods).fold(Step::new(start, indicators), |step, _| {
        Step::new(f * step.error * f.transpose() + q, indicators)
    })
}

/// The value and rule `u = F x` with `periods` periods to go, by backward induction on the loss
/// `Σ x'Qx + u'Ru` with `x⁺ = A x + B u` and the given terminal value.
pub fn regulate(
    a: &Matrix,
    b: &Matrix,
    q: &Matrix,
    r: &Matrix,
    terminal: &Matrix,
    periods: usize,
) -> (Matrix, Matrix) {
    (0..periods).fold(
        (terminal.clone(), Matrix::zeros(b.ncols(), a.nrows())),
        |(value, _), _| {
            let rule =
                -pseudo_inverse(&(r + b.transpose() * &value * b)) * b.transpose() * &value * a;
            let closed = a + b * &rule;
            (
                q + rule.transpose() * r * &rule + closed.transpose() * value * closed,
                rule,
            )
        },
    )
}
