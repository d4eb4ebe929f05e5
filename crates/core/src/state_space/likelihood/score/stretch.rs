//! Many periods with the same gaps, at the cost of a few.
//!
//! The state that enters is split into a part with the steady filter's covariance, and an offset `δ`
//! with the rest of it, `Δ` (de Jong, 1991). Given `δ` the gain is constant, and errors follow
//! `L = A − K C`. The periods then tell `S = Σ L'ᵗ C'F⁻¹C Lᵗ` about `δ`, and add
//! `ln det(I + ΔS)` to their own `ln det F`. Doubling sums `S`, so roots of `L` may be one.

use infoset_linalg::internal::{
    UNDERFLOW, add_multiple, diagonal, flush, invert, multiply, symmetrise, times, transposed,
    view, view_mut, zeros,
};

use super::period::{Law, Period};
use crate::Matrix;

/// A larger trace of the last power shows an explosive `L`.
const GROWTH: f64 = 1e3;

/// What some periods do, given `δ`.
pub struct Span {
    /// `Φ`, a power of `L`.
    pub power: Matrix,
    /// `S`.
    pub information: Matrix,
}

/// Derivatives with respect to a span, and to `Q`: the change that it makes in the steady
/// covariance. That change is zero, but not under a change in the law.
struct Adjoint {
    power: Matrix,
    information: Matrix,
    change: Matrix,
}

/// A span that is `spans[first]` followed by the span before it in the list.
struct Join {
    first: usize,
    /// `S₂ Φ₁`.
    ahead: Matrix,
}

pub struct Stretch {
    pub steady: Period,
    /// `F⁻¹C`.
    weighted: Matrix,
    /// From one period to the whole stretch.
    spans: Vec<Span>,
    joins: Vec<Join>,
    /// `(I + ΔS)⁻¹`.
    shrinkage: Matrix,
    /// `V = (I + ΔS)⁻¹Δ`, the variance of `δ` given the stretch.
    pub variance: Matrix,
    pub log_determinant: f64,
    length: usize,
}

impl Stretch {
    /// `length` periods that start with the state's covariance at `covariance`.
    pub fn new(law: &Law, steady: Period, covariance: &Matrix, length: usize) -> Option<Self> {
        let (m, (single, weighted)) = (covariance.nrows(), Span::of(law, &steady));
        let (mut spans, mut joins) = (vec![single], Vec::new());
        for bit in (0..length.ilog2()).rev() {
            let odd = (length >> bit & 1 == 1).then_some(0);
            for first in [spans.len() - 1].into_iter().chain(odd) {
                let (span, ahead) = spans[first].then(&spans[spans.len() - 1]);
                spans.push(span);
                joins.push(Join { first, ahead });
            }
        }
        let whole = spans.last()?;
        (diagonal(&whole.power).sum::<f64>().abs() < GROWTH).then_some(())?;

        let offset = covariance - &steady.covariance;
        let mut shrinkage = Matrix::identity(m, m);
        multiply(&mut shrinkage, 1.0, &offset, &whole.information, 1.0);
        let mut log_determinant = length as f64 * steady.log_determinant;
        invert(&mut shrinkage, &mut |pivot| {
            log_determinant += pivot.abs().ln()
        });
        log_determinant.is_finite().then_some(Self {
            variance: times(&shrinkage, &offset),
            steady,
            weighted,
            spans,
            joins,
            shrinkage,
            log_determinant,
            length,
        })
    }

    /// `L`.
    pub fn closed(&self) -> &Matrix {
        &self.spans[0].power
    }

    /// `Φ` of the whole stretch.
    pub fn power(&self) -> &Matrix {
        &self.spans[self.joins.len()].power
    }

    /// The state's covariance after the stretch.
    pub fn next_covariance(&self) -> Matrix {
        let mut next = self.steady.covariance.clone();
        let half = times(self.power(), &self.variance);
        multiply(&mut next, 1.0, &half, transposed(self.power()), 1.0);
        symmetrise(&mut next);
        next
    }

    /// Adds the derivatives of `ln det + ⟨later, next covariance⟩` to `adjoint`, and gives that with
    /// respect to the covariance at the start.
    pub fn pass_on(&self, law: &Law, later: Matrix, adjoint: &mut Law) -> Matrix {
        let (rows, m) = law.system.shape();
        let whole = &self.spans[self.joins.len()];
        let (carried, spread) = (
            times(&whole.power, &self.shrinkage),
            times(&whole.power, &self.variance),
        );
        let mut earlier = times(&whole.information, &self.shrinkage);
        multiply(
            &mut earlier,
            1.0,
            transposed(&carried),
            &times(&later, &carried),
            1.0,
        );
        symmetrise(&mut earlier);
        let mut last = Adjoint {
            power: times(&later, &spread),
            information: self.variance.clone(),
            change: later,
        };
        multiply(
            &mut last.information,
            -1.0,
            transposed(&spread),
            &last.power,
            1.0,
        );
        symmetrise(&mut last.information);
        last.power *= 2.0;

        let Adjoint {
            power,
            information,
            mut change,
        } = self.one_period(last);
        symmetrise(&mut change);
        let mut joint = self.steady.joint_adjoint(&change, self.length as f64);
        // The derivative with respect to M at a given Σ, and then what K and F⁻¹ add through Σ.
        let (mut direct, told) = (zeros(rows, m), times(&self.weighted, &information));
        view_mut(&mut direct).rows(0..m).copy_from(&power);
        view_mut(&mut direct).rows(m..rows).copy_from(&told);
        let gain = transposed(self.steady.gain());
        multiply(view_mut(&mut direct).rows(m..rows), -1.0, gain, &power, 1.0);
        let columns = view_mut(&mut joint).columns(m..rows);
        multiply(columns, -1.0, &direct, transposed(&self.weighted), 1.0);
        symmetrise(&mut joint);
        let mut bottom = direct.rows_range_mut(m..);
        bottom += &told;
        adjoint.system += direct;
        let half = times(&joint, &law.system);
        multiply(
            &mut adjoint.system,
            2.0,
            &half,
            &self.steady.covariance,
            1.0,
        );
        adjoint.noise += joint;
        earlier
    }

    /// Undoes the joins. To first order in `Q₁`, a join is
    ///
    /// ```text
    /// Φ = Φ₂ (I − Q₁S₂) Φ₁      S = S₁ + Φ₁'(S₂ − S₂Q₁S₂) Φ₁      Q = Q₂ + Φ₂Q₁Φ₂'
    /// ```
    ///
    /// and adds `tr Q₁S₂` to the log determinant. Only the symmetric part of `change` counts.
    fn one_period(&self, mut last: Adjoint) -> Adjoint {
        let m = last.power.nrows();
        let mut single = Adjoint {
            power: zeros(m, m),
            information: zeros(m, m),
            change: zeros(m, m),
        };
        let [mut told, mut moved, mut kept, mut spread] = [(); 4].map(|()| zeros(m, m));
        // How often the span occurs in the stretch.
        let mut count = 1.0;
        for (at, Join { first, ahead }) in self.joins.iter().enumerate().rev() {
            let (early, late) = (&self.spans[*first].power, &self.spans[at]);
            multiply(&mut told, 1.0, ahead, &last.information, 0.0);
            moved.copy_from(&told);
            multiply(&mut moved, 1.0, transposed(&late.power), &last.power, 1.0);
            multiply(&mut kept, 1.0, &last.change, &late.power, 0.0);
            multiply(&mut spread, 1.0, early, &last.information, 0.0);
            told += &moved;

            let is_doubled = *first == at;
            let change = if is_doubled {
                &mut last.change
            } else {
                &mut single.change
            };
            multiply(&mut *change, 1.0, transposed(&late.power), &kept, 1.0);
            multiply(&mut *change, -1.0, &moved, transposed(ahead), 1.0);
            add_multiple(change.as_mut_slice(), count, late.information.as_slice());
            if is_doubled {
                count *= 2.0;
            } else {
                single.power += &told;
                single.information += &last.information;
            }
            let own = f64::from(is_doubled);
            multiply(&mut told, 1.0, &last.power, transposed(early), own);
            std::mem::swap(&mut told, &mut last.power);
            multiply(&mut last.information, 1.0, &spread, transposed(early), own);
        }
        single.power += last.power;
        single.information += last.information;
        single.change += last.change;
        single
    }
}

impl Span {
    /// One period, and its `F⁻¹C`.
    pub fn of(law: &Law, period: &Period) -> (Self, Matrix) {
        let (rows, m) = law.system.shape();
        let observed = view(&law.system).rows(m..rows);
        let mut power = view(&law.system).rows(0..m).to_matrix();
        multiply(&mut power, -1.0, period.gain(), observed, 1.0);
        let weighted = times(period.precision(), observed);
        let information = times(transposed(observed), &weighted);
        (Self { power, information }, weighted)
    }

    /// This span followed by `second`, and `S₂ Φ₁`.
    fn then(&self, second: &Self) -> (Self, Matrix) {
        let ahead = times(&second.information, &self.power);
        let mut information = self.information.clone();
        multiply(&mut information, 1.0, transposed(&self.power), &ahead, 1.0);
        let mut power = times(&second.power, &self.power);
        flush(power.as_mut_slice(), UNDERFLOW);
        (Self { power, information }, ahead)
    }
}
