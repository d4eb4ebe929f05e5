//! The Kalman filter on covariances, one observation at a time. It takes gaps and any finite prior.

use std::ops::Range;

use infoset_linalg::internal::flush;
use pulp::Simd;

use super::Routes;
use super::kernels::{
    Columns, Packed, Registers, SHORT, add_multiple, numbers, numbers_mut, scale,
};
use super::pass::{Belief, Sample};
use super::record::Record;
use super::reduced::Reduced;
use super::tally::{Tally, is_clear};

/// One probe could happen to miss an error that is made only once, as with a wide prior.
const PROBES: usize = 3;
/// The periods between checks on the probes and on subnormal numbers.
pub const UPKEEP: usize = 16;

/// The state of the filter. Columns run over the observables and then the carried states.
pub struct Filter<S: Simd> {
    pub simd: S,
    pub observables: usize,
    pub states: usize,
    pub height: usize,
    pub system: Packed<S>,
    /// The system with each entry squared.
    squares: Packed<S>,
    pub intercept: Registers<S>,
    noise: Registers<S>,
    /// Its diagonal.
    own_variances: Registers<S>,
    /// The mean, then the probes.
    pub means: Registers<S>,
    /// The state's covariance given the data so far, without padding.
    pub covariance: Vec<f64>,
    /// The lower triangle of a period's joint covariance. Once an observable is seen, its column
    /// holds the response of each later variable to its news.
    pub joint: Registers<S>,
    /// The variance of each observable's news, and its inverse.
    pub news: Vec<(f64, f64)>,
    /// The standard deviation that each variable would have if its terms were independent.
    pub sizes: Registers<S>,
    pub tally: Tally,
    pub routes: Routes,
    /// The periods so far, if they are wanted.
    pub record: Option<Record>,
    scratch: Vec<f64>,
}

impl<S: Simd> Filter<S> {
    pub fn new(simd: S, model: &Reduced, start: &Belief, cells: usize) -> Self {
        let (n, m) = (model.observables, model.states());
        let height = (n + m).div_ceil(S::F64_LANES);
        let mut means = Registers::new(simd, (1 + PROBES) * height);
        numbers_mut::<S>(&mut means)[n..n + m].copy_from_slice(start.mean.as_slice());
        Self {
            simd,
            observables: n,
            states: m,
            height,
            system: Packed::new(simd, &model.system),
            squares: Packed::new(simd, &model.system.map(|x| x * x)),
            intercept: Registers::padded(simd, model.intercept.as_slice(), n + m),
            noise: Registers::padded(simd, model.noise.as_slice(), n + m),
            own_variances: Registers::padded(simd, model.noise.diagonal().as_slice(), n + m),
            means,
            covariance: start.covariance.as_slice().to_vec(),
            joint: Registers::new(simd, (n + m) * height),
            news: vec![(0.0, 0.0); n],
            sizes: Registers::new(simd, height),
            tally: Tally::new(cells),
            routes: Routes::default(),
            record: None,
            scratch: vec![0.0; m * (n + m)],
        }
    }

    /// Goes through the periods. `None` if rounding could matter.
    ///
    /// Here and below, `height` repeats the field, so that a caller can make it a constant.
    #[inline(always)]
    pub fn run(&mut self, height: usize, sample: Sample, periods: Range<usize>) -> Option<()> {
        let mut forecasts = Registers::new(self.simd, self.means.len());
        let mut steady = false;
        for period in periods.clone() {
            let is_missing = |period, k| sample.at(period, k).is_nan();
            steady = steady
                && (0..self.observables)
                    .all(|k| is_missing(period, k) == is_missing(period - 1, k));
            if steady {
                self.routes.steady += 1;
            } else {
                self.predict(height);
                for k in 0..self.observables {
                    if !is_missing(period, k) {
                        self.condition(height, k, self.observables + self.states)?;
                    }
                }
                steady = self.is_within(self.tally.negligible());
                self.keep_covariance();
            }
            self.update_means(height, sample, period, &mut forecasts);
            std::mem::swap(&mut self.means, &mut forecasts);
            if let Some(record) = &mut self.record {
                record.totals.push(self.tally.log_likelihood()?);
            }
            if period % UPKEEP == 0 {
                self.tally.is_sound().then_some(())?;
                flush(numbers_mut::<S>(&mut self.means), f64::MIN_POSITIVE);
                if !steady {
                    flush(&mut self.covariance, f64::MIN_POSITIVE);
                }
            }
        }
        self.routes.covariance += periods.len();
        Some(())
    }

    /// Computes the next period's joint covariance and sizes.
    #[inline(always)]
    pub fn predict(&mut self, height: usize) {
        let (simd, m, rows) = (self.simd, self.states, self.observables + self.states);
        let stride = height * S::F64_LANES;
        let columns = |entries, count| Columns {
            entries,
            stride: m,
            count,
        };
        let (scratch, sizes) = (&mut self.scratch[..], &mut self.sizes[..height]);
        for (j, variance) in scratch[..m].iter_mut().enumerate() {
            *variance = self.covariance[j * m + j].abs();
        }
        let variances = Columns {
            entries: scratch,
            stride: m,
            count: 1,
        };
        self.squares.multiply(height, variances, false, sizes);
        for (size, &own) in sizes.iter_mut().zip(&self.own_variances[..height]) {
            *size = simd.sqrt_f64s(simd.add_f64s(*size, own));
        }

        let joint = &mut *self.joint;
        (self.system).multiply(height, columns(&self.covariance, m), false, joint);
        let half = numbers::<S>(joint);
        for (i, row) in scratch.chunks_exact_mut(m.max(1)).enumerate() {
            for (entry, column) in row.iter_mut().zip(half.chunks_exact(stride)) {
                *entry = column[i];
            }
        }
        (self.system).multiply(height, columns(scratch, rows), height > SHORT, joint);
        add_multiple(simd, joint, 1.0, &self.noise);
    }

    /// Takes the news in observable `k` out of the joint covariance's columns before `end`.
    #[inline(always)]
    pub fn condition(&mut self, height: usize, k: usize, end: usize) -> Option<()> {
        let (column, later) = self.joint[k * height..end * height].split_at_mut(height);
        let variance = numbers::<S>(column)[k];
        is_clear(variance, numbers::<S>(&self.sizes)[k]).then_some(())?;
        let precision = variance.recip();
        self.news[k] = (variance, precision);
        let weights = &numbers::<S>(column)[k + 1..end];
        for ((j, target), weight) in (k + 1..).zip(later.chunks_exact_mut(height)).zip(weights) {
            // Blocks above the diagonal are never read, but short columns are quicker whole.
            let top = if height <= SHORT { 0 } else { j / S::F64_LANES };
            add_multiple(
                self.simd,
                &mut target[top..],
                -precision * weight,
                &column[top..],
            );
        }
        scale(self.simd, column, precision);
        let column = numbers_mut::<S>(column);
        column[..k].fill(0.0);
        column[k] = 1.0;
        Some(())
    }

    /// Whether the states' part of `joint` differs from `covariance` by at most this share of the sizes.
    #[inline(always)]
    pub fn is_within(&self, share: f64) -> bool {
        let (n, m, stride) = (self.observables, self.states, self.height * S::F64_LANES);
        let (joint, sizes) = (
            numbers::<S>(&self.joint),
            &numbers::<S>(&self.sizes)[n..n + m],
        );
        (0..m).all(|j| {
            let (new, old) = (
                &joint[(n + j) * stride + n..][j..m],
                &self.covariance[j * m..][j..m],
            );
            (new.iter().zip(old).zip(&sizes[j..]))
                .all(|((new, old), size)| (new - old).abs() <= share * sizes[j] * size)
        })
    }

    /// Copies the states' part of `joint` to `covariance`, which stays exactly symmetric.
    #[inline(always)]
    fn keep_covariance(&mut self) {
        let (n, m, stride) = (self.observables, self.states, self.height * S::F64_LANES);
        let joint = numbers::<S>(&self.joint);
        for j in 0..m {
            for (i, &entry) in (j..m).zip(&joint[(n + j) * stride + n + j..]) {
                self.covariance[j * m + i] = entry;
                self.covariance[i * m + j] = entry;
            }
        }
    }

    /// Writes the mean and the probes after the period's observations to `means`.
    #[inline(always)]
    fn update_means(
        &mut self,
        height: usize,
        sample: Sample,
        period: usize,
        means: &mut [S::f64s],
    ) {
        let simd = self.simd;
        let last = Columns {
            entries: &numbers::<S>(&self.means)[self.observables..],
            stride: height * S::F64_LANES,
            count: 1 + PROBES,
        };
        self.system.multiply(height, last, false, means);
        let (joint, sizes) = (&*self.joint, &self.sizes[..height]);
        let (mean, probes) = means.split_at_mut(height);
        add_multiple(simd, mean, 1.0, &self.intercept);
        for probe in 0..PROBES {
            self.tally
                .perturb(simd, &mut probes[probe * height..][..height], sizes);
        }
        for (k, &(_, precision)) in self.news.iter().enumerate() {
            let value = sample.at(period, k);
            if value.is_nan() {
                continue;
            }
            let gain = &joint[k * height..][..height];
            let surprise = value - numbers::<S>(mean)[k];
            add_multiple(simd, mean, surprise, gain);
            if period >= sample.presample {
                self.tally.count(surprise, precision);
            }
            let mut squares = 0.0;
            for probe in 0..PROBES {
                let probe = &mut probes[probe * height..][..height];
                let error = numbers::<S>(probe)[k];
                add_multiple(simd, probe, -error, gain);
                squares += error * error;
            }
            self.tally
                .count_probe(squares * precision * (1.0 / PROBES as f64));
        }
    }
}
