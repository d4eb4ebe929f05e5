//! Complete periods from the stationary distribution, by Chandrasekhar's recursions.
//!
//! From that start the state's covariance changes each period by `Σ wⱼ vⱼvⱼ'`, with negative weights
//! and no more terms than there are observables (Morf, Sidhu and Kailath, 1974). Carrying the
//! directions `vⱼ` forward avoids every product of two state-sized matrices. Each term modifies the
//! factors `L D L'` of the joint covariance of observations and state, and what is left of it is
//! the next change (Gill, Golub, Murray and Saunders, 1974). Terms are dropped as they die out, and
//! with none left the gain is steady.

use infoset_linalg::internal::flush;
use pulp::Simd;

use super::covariance::{Filter, UPKEEP};
use super::kernels::{Columns, Registers, add_multiple, apart, at_height, numbers, numbers_mut};
use super::pass::Sample;
use super::tally::is_clear;

/// The mean and a probe come before the directions. Errors here persist, so one probe finds them.
const MEANS: usize = 2;
/// The most blocks of a gain that are held in registers.
const TALLEST: usize = 4;
/// An entry with less than this share of its variable's squared size is zeroed before it underflows.
const DUST: f64 = 1e-60;

/// A term of the change, and what it does at the current observable.
#[derive(Clone, Copy, Default)]
struct Term {
    weight: f64,
    /// The direction's entry for the observable.
    entry: f64,
    /// The multiple of the rest of the direction that is added to the observable's gain.
    step: f64,
}

/// Goes through the first `periods` periods. `None` if rounding could matter.
///
/// With `verify`, the start must prove stationary. The filter's covariance is brought up to date
/// only if the sample goes on.
pub fn run<S: Simd>(
    filter: &mut Filter<S>,
    sample: Sample,
    periods: usize,
    verify: bool,
) -> Option<()> {
    let simd = filter.simd;
    apart(
        simd,
        #[inline(always)]
        || begin(filter, verify),
    )?;
    at_height!(simd, filter.height, |height| recur(
        filter, height, sample, periods
    ))
}

/// Computes the first period's gains.
#[inline(always)]
fn begin<S: Simd>(filter: &mut Filter<S>, verify: bool) -> Option<()> {
    filter.predict(filter.height);
    if verify {
        // What the start misses of its equation acts as rounding does, in every period.
        let factor = [1.0, 4.0, 16.0, 64.0, 256.0, 1e3, 1e4]
            .into_iter()
            .find(|factor| filter.is_within(factor * 2e-15))?;
        filter.tally.distrust(factor);
    }
    for k in 0..filter.observables {
        filter.condition(filter.height, k, filter.observables)?;
        filter.clear_earlier(filter.height, k);
    }
    Some(())
}

#[inline(always)]
fn recur<S: Simd>(
    filter: &mut Filter<S>,
    height: usize,
    sample: Sample,
    periods: usize,
) -> Option<()> {
    let (simd, n, m) = (filter.simd, filter.observables, filter.states);
    let mut storage = Registers::new(simd, (2 * (MEANS + n) + 1) * height);
    let (inverse_squares, columns) = storage.split_at_mut(height);
    let (mut last, mut next) = columns.split_at_mut((MEANS + n) * height);
    let (gains, news) = (&mut filter.joint[..n * height], &mut filter.news[..n]);
    let (intercept, sizes) = (&filter.intercept[..height], &filter.sizes[..height]);
    for (inverse, size) in numbers_mut::<S>(inverse_squares)
        .iter_mut()
        .zip(numbers::<S>(sizes))
        .skip(n)
    {
        let square = size * size;
        *inverse = if *size == 0.0 { 0.0 } else { square.recip() };
        (square.is_finite() && inverse.is_finite()).then_some(())?;
    }
    last[..height].copy_from_slice(&filter.means[..height]);
    let (mut all_terms, mut rank) = (vec![Term::default(); n], 0);
    let mut tally = filter.tally;
    for period in 0..periods {
        let columns = Columns {
            entries: &numbers::<S>(last)[n..],
            stride: height * S::F64_LANES,
            count: MEANS + rank,
        };
        filter.system.multiply(height, columns, next);
        let (mean, rest) = next.split_at_mut(height);
        let (probe, directions) = rest.split_at_mut(height);
        add_multiple(simd, mean, 1.0, intercept);
        tally.perturb(simd, probe, sizes);
        for (k, (variance, precision)) in news.iter_mut().enumerate() {
            let gain = &mut gains[k * height..][..height];
            if rank > 0 {
                let (terms, directions) =
                    (&mut all_terms[..rank], &mut directions[..rank * height]);
                (*variance, *precision) =
                    modify(simd, height, k, *variance, gain, terms, directions);
                is_clear(*variance, numbers::<S>(sizes)[k]).then_some(())?;
            }
            let (surprise, error) = (
                sample.at(period, k) - numbers::<S>(mean)[k],
                numbers::<S>(probe)[k],
            );
            add_multiple(simd, mean, surprise, gain);
            add_multiple(simd, probe, -error, gain);
            tally.count_probe(error * *precision * error);
            if period >= sample.presample {
                tally.count(surprise, *precision);
            }
        }
        if period == 0 {
            // The first change is all that the first observations reveal.
            directions.copy_from_slice(gains);
            for (term, (variance, _)) in all_terms.iter_mut().zip(&*news) {
                term.weight = -variance;
            }
            rank = n;
        } else if rank == 0 {
            filter.routes.steady += 1;
        }
        let is_changing = rank > 0;
        let is_due = matches!(period, 2 | 4 | 8) || (period > 0 && period % UPKEEP == 0);
        if rank > 0 && (is_due || rank > m) {
            let spare = &mut last[MEANS * height..];
            rank = shorten(
                simd,
                height,
                &mut all_terms[..rank],
                directions,
                spare,
                inverse_squares,
                tally.negligible(),
            );
        }
        if is_changing && let Some(record) = &mut filter.record {
            let weights = all_terms[..rank].iter().map(|term| term.weight);
            record.push(
                m,
                news,
                numbers::<S>(gains),
                weights,
                numbers::<S>(directions),
            )?;
        }
        if periods < sample.periods {
            let directions = numbers::<S>(directions).chunks_exact(height * S::F64_LANES);
            for (term, direction) in all_terms[..rank].iter().zip(directions) {
                let covariance = &mut numbers_mut::<S>(&mut filter.covariance)[n..];
                add_square(
                    covariance,
                    direction.len(),
                    term.weight,
                    &direction[n..n + m],
                );
            }
        }
        if is_due {
            tally.is_sound().then_some(())?;
            flush(
                numbers_mut::<S>(&mut next[..MEANS * height]),
                f64::MIN_POSITIVE,
            );
        }
        std::mem::swap(&mut last, &mut next);
    }
    for (j, column) in filter.means.chunks_exact_mut(height).enumerate() {
        column.copy_from_slice(&last[j.min(1) * height..][..height]);
    }
    filter.tally = tally;
    filter.routes.chandrasekhar += periods;
    Some(())
}

/// Adds the terms to observable `k`'s gain and takes that observable out of their directions.
/// Returns the new variance of its news, and the inverse.
#[inline(always)]
fn modify<S: Simd>(
    simd: S,
    height: usize,
    k: usize,
    mut variance: f64,
    gain: &mut [S::f64s],
    terms: &mut [Term],
    directions: &mut [S::f64s],
) -> (f64, f64) {
    let mut precision = 0.0;
    for (j, term) in terms.iter_mut().enumerate() {
        term.entry = numbers::<S>(directions)[j * height * S::F64_LANES + k];
        let (before, covariance) = (variance, term.weight * term.entry);
        variance += covariance * term.entry;
        precision = variance.recip();
        term.step = covariance * precision;
        term.weight *= before * precision;
    }
    // The blocks above the observable's own are zero.
    let mut top = if height <= TALLEST {
        0
    } else {
        k / S::F64_LANES
    };
    while top < height {
        let (gain, directions) = (&mut gain[top..], &mut directions[top..]);
        top += match height - top {
            1 => shear::<S, 1>(simd, height, gain, terms, directions),
            2 => shear::<S, 2>(simd, height, gain, terms, directions),
            3 | 5 | 6 => shear::<S, 3>(simd, height, gain, terms, directions),
            _ => shear::<S, TALLEST>(simd, height, gain, terms, directions),
        };
    }
    (variance, precision)
}

/// Applies the terms to the first `ROWS` blocks of the gain and directions, and returns that number.
#[inline(always)]
fn shear<S: Simd, const ROWS: usize>(
    simd: S,
    height: usize,
    gain: &mut [S::f64s],
    terms: &[Term],
    directions: &mut [S::f64s],
) -> usize {
    let mut held = [simd.splat_f64s(0.0); ROWS];
    held.copy_from_slice(&gain[..ROWS]);
    for (j, term) in terms.iter().enumerate() {
        let (entry, step) = (simd.splat_f64s(term.entry), simd.splat_f64s(term.step));
        let direction = &mut directions[j * height..][..ROWS];
        for i in 0..ROWS {
            direction[i] = simd.negate_mul_add_e_f64s(entry, held[i], direction[i]);
            held[i] = simd.mul_add_e_f64s(step, direction[i], held[i]);
        }
    }
    gain[..ROWS].copy_from_slice(&held);
    ROWS
}

/// Rewrites the change with as few terms as leave out a negligible share of each state's squared
/// size, by weighted Gram–Schmidt with pivoting. Returns their number.
#[inline(always)]
fn shorten<S: Simd>(
    simd: S,
    height: usize,
    terms: &mut [Term],
    directions: &mut [S::f64s],
    spare: &mut [S::f64s],
    inverse_squares: &[S::f64s],
    negligible: f64,
) -> usize {
    let mut rank = 0;
    while rank < terms.len() {
        let column = &mut spare[rank * height..][..height];
        for (i, share) in column.iter_mut().enumerate() {
            let mut sum = simd.splat_f64s(0.0);
            for (j, term) in terms.iter().enumerate() {
                let entry = directions[j * height + i];
                sum = simd.mul_add_e_f64s(
                    simd.mul_f64s(simd.splat_f64s(-term.weight), entry),
                    entry,
                    sum,
                );
            }
            *share = simd.mul_f64s(sum, inverse_squares[i]);
        }
        let (mut pivot, mut largest) = (0, negligible);
        for (i, &share) in numbers::<S>(column).iter().enumerate() {
            if share > largest {
                (pivot, largest) = (i, share);
            }
        }
        if largest <= negligible {
            break;
        }
        let weight = -largest / numbers::<S>(inverse_squares)[pivot];
        let inverse = weight.recip();
        column.fill(simd.splat_f64s(0.0));
        for (j, term) in terms.iter_mut().enumerate() {
            let direction = &directions[j * height..][..height];
            term.entry = numbers::<S>(direction)[pivot];
            add_multiple(simd, column, term.weight * term.entry * inverse, direction);
        }
        for (j, term) in terms.iter().enumerate() {
            add_multiple(
                simd,
                &mut directions[j * height..][..height],
                -term.entry,
                column,
            );
        }
        for (entry, &inverse) in numbers_mut::<S>(column)
            .iter_mut()
            .zip(numbers::<S>(inverse_squares))
        {
            let is_dust = inverse > 0.0 && -weight * *entry * *entry * inverse < DUST;
            *entry = if is_dust { 0.0 } else { *entry };
        }
        // The old weights are still needed, so the new one waits in a field that is not.
        terms[rank].step = weight;
        rank += 1;
    }
    directions[..rank * height].copy_from_slice(&spare[..rank * height]);
    for term in &mut terms[..rank] {
        term.weight = term.step;
    }
    rank
}

/// `matrix += weight · direction · direction'`, with exact symmetry.
#[inline(always)]
fn add_square(matrix: &mut [f64], stride: usize, weight: f64, direction: &[f64]) {
    for (j, right) in direction.iter().enumerate() {
        for (entry, left) in matrix[j * stride..].iter_mut().zip(direction) {
            *entry += weight * (left * right);
        }
    }
}
