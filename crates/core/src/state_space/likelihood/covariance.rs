//! The Kalman filter on covariances, one observation at a time. It takes gaps and any finite prior.

use std::ops::Range;

use infoset_linalg::internal::{column, flush};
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
    /// The state's covariance given the data so far. Its columns have room for the observables too.
    pub covariance: Registers<S>,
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
    /// The system times the covariance.
    half: Registers<S>,
}

impl<S: Simd> Filter<S> {
    pub fn new(simd: S, model: &Reduced, start: &Belief, cells: usize) -> Self {
        let (n, m) = (model.observables, model.states());
        let height = (n + m).div_ceil(S::F64_LANES);
        let mut means = Registers::new(simd, (1 + PROBES) * height);
        numbers_mut::<S>(&mut means)[n..n + m].copy_from_slice(start.mean.as_slice());
        let mut covariance = Registers::new(simd, m.max(1) * height);
        for (j, target) in covariance.chunks_exact_mut(height).take(m).enumerate() {
            numbers_mut::<S>(target)[n..n + m].copy_from_slice(column(&start.covariance, j));
        }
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
            covariance,
            joint: Registers::new(simd, (n + m) * height),
            news: vec![(0.0, 0.0); n],
            sizes: Registers::new(simd, height),
            tally: Tally::new(cells),
            routes: Routes::default(),
            record: None,
            half: Registers::new(simd, m * height),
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
                self.keep_covariance(height);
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
                    flush(numbers_mut::<S>(&mut self.covariance), f64::MIN_POSITIVE);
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
        let (half, sizes) = (&mut *self.half, &mut self.sizes[..height]);
        let (covariance, stride) = (
            &numbers::<S>(&self.covariance)[self.observables..],
            height * S::F64_LANES,
        );
        let variances = &mut numbers_mut::<S>(half)[..m];
        for (j, variance) in variances.iter_mut().enumerate() {
            *variance = covariance[j * stride + j].abs();
        }
        (self.squares).multiply(height, Columns::one(variances), sizes);
        for (size, &own) in sizes.iter_mut().zip(&self.own_variances[..height]) {
            *size = simd.sqrt_f64s(simd.add_f64s(*size, own));
        }

        let covariance = Columns {
            entries: covariance,
            stride,
            count: m,
        };
        self.system.multiply(height, covariance, half);
        let half = Columns {
            entries: numbers::<S>(half),
            stride,
            count: rows,
        };
        (self.system).multiply_symmetric(height, half, &self.noise, &mut self.joint);
    }

    /// Takes the news in observable `k` out of the joint covariance's columns before `end`.
    #[inline(always)]
    pub fn condition(&mut self, height: usize, k: usize, end: usize) -> Option<()> {
        let (column, later) = self.joint[k * height..end * height].split_at_mut(height);
        let variance = numbers::<S>(column)[k];
        is_clear(variance, numbers::<S>(&self.sizes)[k]).then_some(())?;
        let precision = variance.recip();
        self.news[k] = (variance, precision);
        // Blocks above the diagonal are never read, but short columns are quicker whole, in registers.
        let mut held = [self.simd.splat_f64s(0.0); SHORT];
        if height <= SHORT {
            held[..height].copy_from_slice(column);
        }
        let weights = &numbers::<S>(column)[..end];
        #[allow(
            clippy::needless_range_loop,
            reason = "zipped iterators are not unrolled"
        )]
        for j in k + 1..end {
            let (target, weight) = (
                &mut later[(j - k - 1) * height..][..height],
                -precision * weights[j],
            );
            if height <= SHORT {
                for i in 0..height {
                    target[i] = (self.simd).mul_add_e_f64s(
                        self.simd.splat_f64s(weight),
                        held[i],
                        target[i],
                    );
                }
            } else {
                let top = j / S::F64_LANES;
                add_multiple(self.simd, &mut target[top..], weight, &column[top..]);
            }
        }
        scale(self.simd, column, precision);
        if height > SHORT {
            self.clear_earlier(height, k);
        }
        Some(())
    }

    /// Makes a gain exact for its own observable and the earlier ones, which no mean needs.
    #[inline(always)]
    pub fn clear_earlier(&mut self, height: usize, k: usize) {
        let column = numbers_mut::<S>(&mut self.joint[k * height..]);
        column[..k].fill(0.0);
        column[k] = 1.0;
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
                &numbers::<S>(&self.covariance)[j * stride + n..][j..m],
            );
            (new.iter().zip(old).zip(&sizes[j..]))
                .all(|((new, old), size)| (new - old).abs() <= share * sizes[j] * size)
        })
    }

    /// Copies the states' part of `joint` to `covariance`, which stays exactly symmetric.
    #[inline(always)]
    pub fn keep_covariance(&mut self, height: usize) {
        let (n, m) = (self.observables, self.states);
        copy_symmetric::<S>(
            n,
            m,
            height,
            &self.joint[n * height..],
            &mut self.covariance,
        );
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
        self.system.multiply(height, last, means);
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

/// Copies the columns of `m` states, whose rows follow `n` others, from their lower triangle.
#[inline(always)]
pub fn copy_symmetric<S: Simd>(
    n: usize,
    m: usize,
    height: usize,
    source: &[S::f64s],
    target: &mut [S::f64s],
) {
    for j in 0..m {
        let target = &mut target[j * height..][..height];
        target.copy_from_slice(&source[j * height..][..height]);
        let row = &numbers::<S>(source)[n + j..];
        for (i, entry) in numbers_mut::<S>(target)[n..n + j].iter_mut().enumerate() {
            *entry = row[i * height * S::F64_LANES];
        }
    }
}
