//! Consecutive periods with any gaps: the covariance filter, and the way back through it.
//!
//! Columns are those of the [filter](Filter): the observables, then the states, then padding.

use std::ops::Range;

use infoset_linalg::internal::{column, column_mut, dot, flush, pick, zeros};
use pulp::{Arch, Simd, WithSimd};

use super::super::covariance::{Filter, UPKEEP, copy_symmetric};
use super::super::kernels::{Columns, Packed, Registers, add_multiple, numbers, numbers_mut};
use super::super::{Belief, Reduced};
use super::means::Smoothed;
use super::period::Law;
use crate::{Matrix, Vector};

pub struct Run {
    model: Reduced,
    /// The system's transpose, below a row of zeros for each observable.
    back: Matrix,
    periods: Range<usize>,
    record: Record,
}

/// What the filter leaves of each period.
#[derive(Default)]
struct Record {
    /// That of the state before it.
    covariances: Vec<f64>,
    gains: Vec<f64>,
    /// Of each observable's news; zero if it is missing.
    precisions: Vec<f64>,
}

/// A pass, compiled once for each set of vector instructions.
struct Pass<'a>(&'a Run, Task<'a>);

enum Task<'a> {
    Filter(&'a mut Matrix, &'a Matrix, &'a mut Record),
    Adjoint(&'a mut Matrix, &'a mut Law),
    Forward(&'a mut Matrix, &'a Matrix, &'a mut Smoothed),
    Back(&'a mut Smoothed),
}

impl WithSimd for Pass<'_> {
    type Output = Option<()>;

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> Option<()> {
        let Self(run, task) = self;
        match task {
            Task::Filter(covariance, data, record) => run.filter(simd, covariance, data, record)?,
            Task::Adjoint(later, adjoint) => run.adjoint(simd, later, adjoint),
            Task::Forward(mean, data, found) => run.forward(simd, mean, data, found),
            Task::Back(found) => run.backward(simd, found),
        }
        Some(())
    }
}

impl Run {
    /// Takes `covariance` through these columns of `data`. `None` if an observation is hardly a surprise.
    pub fn new(
        law: &Law,
        covariance: &mut Matrix,
        data: &Matrix,
        periods: Range<usize>,
    ) -> Option<Self> {
        let (rows, m) = law.system.shape();
        let order: Vec<usize> = (m..rows).chain(0..m).collect();
        let system = pick(&law.system, &order, 0..m);
        let mut run = Self {
            back: system.transpose().insert_rows(0, rows - m, 0.0),
            model: Reduced {
                carried: (0..m).collect(),
                observables: rows - m,
                intercept: Vector::zeros(rows),
                system,
                noise: pick(&law.noise, &order, order.iter().copied()),
            },
            periods,
            record: Record::default(),
        };
        let mut record = Record::default();
        Arch::new().dispatch(Pass(&run, Task::Filter(covariance, data, &mut record)))?;
        run.record = record;
        Some(run)
    }

    pub fn log_determinant(&self) -> f64 {
        let present = self.record.precisions.iter().filter(|&&x| x != 0.0);
        -present.map(|x| x.ln()).sum::<f64>()
    }

    /// Adds the derivatives of `ln det + ⟨later, next covariance⟩` to `adjoint`, and leaves that with
    /// respect to the covariance at the start in `later`.
    pub fn pass_on(&self, later: &mut Matrix, adjoint: &mut Law) {
        Arch::new().dispatch(Pass(self, Task::Adjoint(later, adjoint)));
    }

    /// Takes `mean` through the periods, and leaves what [`go_back`](Self::go_back) needs in `found`.
    pub fn go_forward(&self, mean: &mut Matrix, data: &Matrix, found: &mut Smoothed) {
        Arch::new().dispatch(Pass(self, Task::Forward(mean, data, found)));
    }

    /// Smooths the periods, given the later ones' `r`.
    pub fn go_back(&self, found: &mut Smoothed) {
        Arch::new().dispatch(Pass(self, Task::Back(found)));
    }

    /// The numbers of observables and states, and the height of a column.
    #[inline(always)]
    fn shape<S: Simd>(&self) -> (usize, usize, usize) {
        let (n, m) = (self.model.observables, self.model.states());
        (n, m, (n + m).div_ceil(S::F64_LANES))
    }

    /// The covariance, gains and precisions of a period.
    #[inline(always)]
    fn at<S: Simd>(&self, period: usize) -> (&[S::f64s], &[S::f64s], &[f64]) {
        let ((n, m, height), at) = (self.shape::<S>(), period - self.periods.start);
        (
            &S::as_simd_f64s(&self.record.covariances).0[at * m * height..][..m * height],
            &S::as_simd_f64s(&self.record.gains).0[at * n * height..][..n * height],
            &self.record.precisions[at * n..][..n],
        )
    }

    #[inline(always)]
    fn filter<S: Simd>(
        &self,
        simd: S,
        covariance: &mut Matrix,
        data: &Matrix,
        record: &mut Record,
    ) -> Option<()> {
        let (n, m, height) = self.shape::<S>();
        let start = Belief {
            mean: Vector::zeros(m),
            covariance: covariance.clone(),
        };
        let (mut filter, stride) = (
            Filter::new(simd, &self.model, &start, 0),
            height * S::F64_LANES,
        );
        record.covariances.reserve(self.periods.len() * m * stride);
        record.gains.reserve(self.periods.len() * n * stride);
        for period in self.periods.clone() {
            (record.covariances).extend_from_slice(&numbers::<S>(&filter.covariance)[..m * stride]);
            filter.predict(height);
            for (k, value) in column(data, period).iter().enumerate() {
                if !value.is_nan() {
                    filter.condition(height, k, n + m)?;
                }
                (record.precisions).push(if value.is_nan() {
                    0.0
                } else {
                    filter.news[k].1
                });
            }
            (record.gains).extend_from_slice(&numbers::<S>(&filter.joint)[..n * stride]);
            filter.keep_covariance(height);
            if period % UPKEEP == 0 {
                flush(numbers_mut::<S>(&mut filter.covariance), f64::MIN_POSITIVE);
            }
        }
        *covariance = states_of::<S>(&filter.covariance, n, m);
        Some(())
    }

    /// With `g` an observable's gain and `e` its place, the derivative with respect to the joint
    /// covariance goes back as `N ← (I − e g') N (I − g e') + precision · e e'`, and then as `M'N M`.
    #[inline(always)]
    fn adjoint<S: Simd>(&self, simd: S, later: &mut Matrix, adjoint: &mut Law) {
        let (n, m, height) = self.shape::<S>();
        let (rows, stride) = (n + m, height * S::F64_LANES);
        let back = Packed::new(simd, &self.back);
        let mut covariance = Packed::new(simd, &Matrix::repeat(rows, m, 1.0));
        let mut storage = Registers::new(simd, 7 * rows * height);
        let mut parts = storage.chunks_exact_mut(rows * height);
        let [joint, half, term, earlier, none, on_noise, on_system] =
            std::array::from_fn(|_| parts.next().unwrap_or_default());
        for j in 0..m {
            numbers_mut::<S>(joint)[(n + j) * stride + n..][..m].copy_from_slice(column(later, j));
        }
        for period in self.periods.clone().rev() {
            let (before, gains, precisions) = self.at::<S>(period);
            for k in (0..n).rev() {
                let (own, rest) = joint[k * height..].split_at_mut(height);
                if precisions[k] == 0.0 {
                    own.fill(simd.splat_f64s(0.0));
                    continue;
                }
                let gain = &numbers::<S>(&gains[k * height..])[k + 1..rows];
                for (i, block) in own.iter_mut().enumerate() {
                    let mut sum = simd.splat_f64s(0.0);
                    for (j, &weight) in gain.iter().enumerate() {
                        sum = simd.negate_mul_add_e_f64s(
                            simd.splat_f64s(weight),
                            rest[j * height + i],
                            sum,
                        );
                    }
                    *block = sum;
                }
                let own = numbers_mut::<S>(own);
                own[k] = precisions[k] - dot(gain, &own[k + 1..rows]);
                for (j, &entry) in own[k + 1..rows].iter().enumerate() {
                    numbers_mut::<S>(rest)[j * stride + k] = entry;
                }
            }
            add_multiple(simd, on_noise, 1.0, joint);
            let columns = |entries, count| Columns {
                entries,
                stride,
                count,
            };
            back.multiply(height, columns(numbers::<S>(joint), rows), half);
            let on_states = &numbers::<S>(half)[n..];
            covariance.refill(height, before);
            covariance.multiply(height, columns(on_states, rows), term);
            add_multiple(simd, on_system, 2.0, term);
            back.multiply_symmetric(height, columns(on_states, m), none, earlier);
            copy_symmetric::<S>(n, m, height, earlier, &mut joint[n * height..]);
        }
        *later = states_of::<S>(&joint[n * height..], n, m);
        let place = |i: usize| if i < m { n + i } else { i - m };
        let (on_system, on_noise) = (numbers::<S>(on_system), numbers::<S>(on_noise));
        adjoint.system += Matrix::from_fn(rows, m, |i, j| on_system[place(i) * stride + n + j]);
        adjoint.noise += Matrix::from_fn(rows, rows, |i, j| on_noise[place(j) * stride + place(i)]);
    }

    #[inline(always)]
    fn forward<S: Simd>(&self, simd: S, mean: &mut Matrix, data: &Matrix, found: &mut Smoothed) {
        let ((n, m, height), mean) = (self.shape::<S>(), mean.as_mut_slice());
        let (system, forecast) = (
            Packed::new(simd, &self.model.system),
            &mut *Registers::new(simd, height),
        );
        for period in self.periods.clone() {
            let (_, gains, precisions) = self.at::<S>(period);
            column_mut(&mut found.states, period).copy_from_slice(mean);
            system.multiply(height, Columns::one(mean), forecast);
            let weighted = &mut column_mut(&mut found.multipliers, period)[m..];
            for (k, value) in column(data, period).iter().enumerate() {
                if precisions[k] != 0.0 {
                    let surprise = value - numbers::<S>(forecast)[k];
                    add_multiple(simd, forecast, surprise, &gains[k * height..]);
                    weighted[k] = surprise * precisions[k];
                    found.squares += surprise * weighted[k];
                }
            }
            mean.copy_from_slice(&numbers::<S>(forecast)[n..n + m]);
        }
    }

    #[inline(always)]
    fn backward<S: Simd>(&self, simd: S, found: &mut Smoothed) {
        let ((n, m, height), back) = (self.shape::<S>(), Packed::new(simd, &self.back));
        let mut storage = Registers::new(simd, 2 * height);
        let ((earlier, revision), mut joint) = (storage.split_at_mut(height), vec![0.0; n + m]);
        joint[n..].copy_from_slice(found.start.as_slice());
        for period in self.periods.clone().rev() {
            let (covariance, gains, precisions) = self.at::<S>(period);
            let (states, observables) = column_mut(&mut found.multipliers, period).split_at_mut(m);
            for k in (0..n).rev() {
                if precisions[k] != 0.0 {
                    observables[k] -= dot(
                        &numbers::<S>(&gains[k * height..])[k + 1..n + m],
                        &joint[k + 1..],
                    );
                }
                joint[k] = observables[k];
            }
            states.copy_from_slice(&joint[n..]);
            back.multiply(height, Columns::one(&joint), earlier);
            joint[n..].copy_from_slice(&numbers::<S>(earlier)[n..n + m]);
            revision.fill(simd.splat_f64s(0.0));
            for (j, &weight) in joint[n..].iter().enumerate() {
                add_multiple(simd, revision, weight, &covariance[j * height..]);
            }
            let state = column_mut(&mut found.states, period).iter_mut();
            state
                .zip(&numbers::<S>(revision)[n..])
                .for_each(|(x, change)| *x += change);
        }
        found.start.as_mut_slice().copy_from_slice(&joint[n..]);
    }
}

/// The states' rows of their columns.
fn states_of<S: Simd>(columns: &[S::f64s], n: usize, m: usize) -> Matrix {
    let (mut matrix, stride) = (zeros(m, m), (n + m).next_multiple_of(S::F64_LANES));
    for j in 0..m {
        column_mut(&mut matrix, j).copy_from_slice(&numbers::<S>(columns)[j * stride + n..][..m]);
    }
    matrix
}
