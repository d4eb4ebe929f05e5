//! Gaussian conditioning in square-root form: the one update behind every filter.
//!
//! Random variables are held as loadings on independent sources of unit variance. Conditioning on a
//! variable projects it out of the others (modified Gram–Schmidt). Nothing is inverted, variances
//! cannot turn negative, and an observation that the earlier ones determine is recognised.

use std::ops::Range;

use crate::dense::{hstack, row_norms, without_rounding};
use crate::kernels::times;
use crate::{Matrix, RANK_TOLERANCE, Vector};

/// The uncertainty about some variables.
#[derive(Clone, Debug)]
pub struct Spread {
    /// One column for each variable, one row for each source.
    loadings: Matrix,
    /// For each variable, the standard deviation that it would have if no terms cancelled.
    gross: Vector,
}

impl Spread {
    /// The variables `map · x + fresh · ε`, where `x` has the covariance factor `factor`.
    pub fn new(map: &Matrix, factor: &Matrix, fresh: &Matrix) -> Self {
        Self {
            loadings: hstack(&[&times(map, factor), fresh]).transpose(),
            gross: map.abs() * row_norms(factor) + row_norms(fresh),
        }
    }

    /// Appends the variables `rows · sources`, where the sources are those of `x` and then `ε`.
    pub fn append(&mut self, rows: &Matrix) {
        self.loadings = hstack(&[&self.loadings, &rows.transpose()]);
        self.gross.extend(row_norms(rows).iter().copied());
    }

    /// Declares that the variables are in units in which their terms have size one or more.
    #[must_use]
    pub fn in_natural_units(mut self) -> Self {
        self.gross.apply(|size| *size = size.max(1.0));
        self
    }

    /// The number of sources.
    pub fn sources(&self) -> usize {
        self.loadings.nrows()
    }

    /// The standard deviation that each variable would have if no terms cancelled.
    pub fn gross(&self) -> &Vector {
        &self.gross
    }

    /// A covariance factor of some variables, with exact zeros for those that are known.
    pub fn factor(&self, variables: Range<usize>) -> Matrix {
        let mut factor = self.loadings.columns_range(variables.clone()).transpose();
        for (row, variable) in variables.enumerate() {
            if self.share(variable) <= RANK_TOLERANCE {
                factor.row_mut(row).fill(0.0);
            }
        }
        factor
    }

    /// Takes out as few new sources as explain `variables`, and returns every variable's loadings
    /// on them. What remains in `self` is independent of the new sources.
    pub fn extract(&mut self, variables: Range<usize>) -> Matrix {
        let mut open: Vec<usize> = variables.collect();
        let mut columns = Vec::new();
        let mut count = 0;
        while let Some(at) = self.next_pivot(&open) {
            let pivot = open.remove(at);
            let deviation = self.loadings.column(pivot).norm();
            let slopes = self.slopes(pivot);
            self.subtract(pivot, &slopes);
            columns.extend(slopes.iter().map(|slope| slope * deviation));
            count += 1;
        }
        Matrix::from_vec(self.gross.len(), count, columns)
    }

    fn share(&self, variable: usize) -> f64 {
        let deviation = self.loadings.column(variable).norm();
        if deviation == 0.0 {
            0.0
        } else {
            deviation / self.gross[variable]
        }
    }

    /// The position in `open` of the variable to project out next, after zeroing the known ones.
    ///
    /// The user's order is kept unless a much better determined variable waits.
    fn next_pivot(&mut self, open: &[usize]) -> Option<usize> {
        let shares: Vec<f64> = open.iter().map(|&variable| self.share(variable)).collect();
        for (&variable, &share) in open.iter().zip(&shares) {
            if share <= RANK_TOLERANCE {
                self.loadings.column_mut(variable).fill(0.0);
            }
        }
        let best = shares.iter().copied().fold(0.0, f64::max);
        shares
            .iter()
            .position(|&share| share > RANK_TOLERANCE.max(0.01 * best))
    }

    /// The regression coefficient of each variable on `pivot`.
    fn slopes(&self, pivot: usize) -> Vector {
        let deviation = self.loadings.column(pivot).norm();
        let covariances = self
            .loadings
            .tr_mul(&(self.loadings.column(pivot) / deviation));
        let mut slopes = covariances.zip_map(&self.gross, |x, gross| {
            if x.abs() < 4.0 * f64::EPSILON * gross {
                0.0
            } else {
                x / deviation
            }
        });
        slopes[pivot] = 1.0;
        slopes
    }

    fn subtract(&mut self, pivot: usize, slopes: &Vector) {
        let column = self.loadings.column(pivot).into_owned();
        for (variable, &slope) in slopes
            .iter()
            .enumerate()
            .filter(|(_, slope)| **slope != 0.0)
        {
            self.loadings
                .column_mut(variable)
                .axpy(-slope, &column, 1.0);
        }
    }
}

/// What observing some variables does to the means of all.
#[derive(Clone, Debug)]
pub struct Conditioning {
    /// Maps the observed variables' deviations from their means to the revision of each mean.
    pub gain: Matrix,
    /// Row `k` maps the same deviations to the news in observation `k`, given those used before it.
    pub news: Matrix,
    /// For each observation, the tier that explains its news and the standard deviation there, or
    /// `None` if the other observations determine it.
    pub explained: Vec<Option<(usize, f64)>>,
}

/// Conditions on the `observed` variables, leaving the remaining uncertainty in `tiers`.
///
/// Each tier is infinitely larger than the next: a diffuse prior comes before ordinary uncertainty,
/// and that before an infinitesimal one. An observation is explained by the first tier it loads on.
pub fn condition(tiers: &mut [Spread], observed: &[usize]) -> Conditioning {
    let count = observed.len();
    let variables = tiers.first().map_or(0, |tier| tier.gross.len());
    let mut gain = Matrix::zeros(variables, count);
    let mut gross_gain = gain.clone();
    let mut news = Matrix::identity(count, count);
    let mut explained = vec![None; count];
    let mut open = observed.to_vec();
    let mut positions: Vec<usize> = (0..count).collect();
    for level in 0..tiers.len() {
        while let Some(at) = tiers[level].next_pivot(&open) {
            let (pivot, position) = (open.remove(at), positions.remove(at));
            explained[position] = Some((level, tiers[level].loadings.column(pivot).norm()));
            let slopes = tiers[level].slopes(pivot);
            tiers[level].subtract(pivot, &slopes);
            for tier in &mut tiers[level + 1..] {
                let size = tier.loadings.column(pivot).norm();
                tier.gross.axpy(size, &slopes.abs(), 1.0);
                tier.subtract(pivot, &slopes);
            }
            let weights = news.row(position).transpose();
            gain.ger(1.0, &slopes, &weights, 1.0);
            gross_gain.ger(1.0, &slopes.abs(), &weights.abs(), 1.0);
            for (&variable, &later) in open.iter().zip(&positions) {
                let revised = news.row(later) - weights.transpose() * slopes[variable];
                news.set_row(later, &revised);
            }
        }
    }
    Conditioning {
        gain: without_rounding(gain, &gross_gain),
        news,
        explained,
    }
}
