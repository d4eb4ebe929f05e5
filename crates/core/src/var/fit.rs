//! Least-squares estimation of a VAR, and its bootstrap.

use infoset_linalg::RANK_TOLERANCE;
use infoset_linalg::internal::{check_finite, check_shape, gram};

use super::{Var, check_order};
use crate::state_space::{Normals, check_data, check_periods, check_probability};
use crate::{Error, Matrix, Result};

/// A VAR with a constant, estimated by least squares.
#[derive(Clone, Debug)]
pub struct VarFit {
    var: Var,
    residuals: Matrix,
    periods: Vec<usize>,
    data: Matrix,
}

/// Pointwise bounds for a list of matrices, such as impulse responses.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Bands {
    /// The lower bounds.
    pub lower: Vec<Matrix>,
    /// The upper bounds.
    pub upper: Vec<Matrix>,
}

impl Var {
    /// Regresses each column of `data` on a constant and `order` lags of all.
    ///
    /// Periods with a gap (NaN) in themselves or their lags are left out. `Σ` is corrected for degrees
    /// of freedom.
    pub fn estimate(data: &Matrix, order: usize) -> Result<VarFit> {
        let n = data.ncols();
        check_data(data, n)?;
        check_order(order, n)?;
        let complete = |t: &usize| !data.rows(t - order, order + 1).iter().any(|x| x.is_nan());
        let periods: Vec<usize> = (order..data.nrows()).filter(complete).collect();
        let count = 1 + n * order;
        if periods.len() <= count {
            return Err(Error::InvalidArgument(format!(
                "a VAR with {count} regressors needs more complete periods than the {} that the data have",
                periods.len()
            )));
        }
        let regressors = Matrix::from_fn(periods.len(), count, |row, j| {
            if j == 0 {
                1.0
            } else {
                data[(periods[row] - 1 - (j - 1) / n, (j - 1) % n)]
            }
        });
        let (basis, triangle) = regressors.clone().qr().unpack();
        if let Some(j) = (1..count)
            .find(|&j| triangle[(j, j)].abs() <= RANK_TOLERANCE * regressors.column(j).norm())
        {
            return Err(Error::CollinearRegressors {
                variable: (j - 1) % n,
                lag: 1 + (j - 1) / n,
            });
        }
        let targets = data.select_rows(&periods);
        let mut slopes = basis.tr_mul(&targets);
        triangle.solve_upper_triangular_mut(&mut slopes);
        let residuals = targets - regressors * &slopes;
        let covariance = gram(&residuals.transpose()) / (periods.len() - count) as f64;
        check_finite("VAR estimates", slopes.iter().chain(&covariance))?;
        let coefficients = (0..order)
            .map(|lag| slopes.rows(1 + lag * n, n).transpose())
            .collect();
        let var = Var {
            intercept: slopes.row(0).transpose(),
            coefficients,
            covariance,
        };
        Ok(VarFit {
            var,
            residuals,
            periods,
            data: data.clone(),
        })
    }
}

impl VarFit {
    /// The estimates.
    pub fn var(&self) -> &Var {
        &self.var
    }

    /// The rows of the data that were explained.
    pub fn periods(&self) -> &[usize] {
        &self.periods
    }

    /// One row for each of those [`periods`](Self::periods).
    pub fn residuals(&self) -> &Matrix {
        &self.residuals
    }

    /// Percentile bands for `statistic`, from `replications` samples rebuilt with resampled residuals.
    ///
    /// Each sample keeps the data's gaps and the observations that start each stretch. The bands are
    /// not corrected for the small-sample bias of least squares.
    pub fn bootstrap(
        &self,
        statistic: impl Fn(&Var) -> Result<Vec<Matrix>>,
        probability: f64,
        replications: usize,
        seed: u64,
    ) -> Result<Bands> {
        check_probability(probability)?;
        check_periods(replications)?;
        if replications < 2 {
            return Err(Error::InvalidArgument(
                "a bootstrap needs at least two replications".into(),
            ));
        }
        let (shape, mut draws) = (statistic(&self.var)?, Normals::new(seed));
        let mut values = Vec::new();
        for _ in 0..replications {
            let value = statistic(
                &Var::estimate(&self.resampled(&mut draws), self.var.coefficients.len())?.var,
            )?;
            check_shape("list of statistics", (value.len(), 1), (shape.len(), 1))?;
            value.iter().zip(&shape).try_for_each(|(found, expected)| {
                check_shape("statistic", found.shape(), expected.shape())
            })?;
            check_finite("bootstrap", value.iter().flatten())?;
            values.push(value);
        }
        let percentile = |share: f64| {
            let position = share * (replications - 1) as f64;
            let entry = |k: usize, at: (usize, usize)| {
                let mut sorted: Vec<f64> = values.iter().map(|value| value[k][at]).collect();
                sorted.sort_by(f64::total_cmp);
                let (below, above) = (
                    sorted[position.floor() as usize],
                    sorted[position.ceil() as usize],
                );
                below + position.fract() * (above - below)
            };
            shape
                .iter()
                .enumerate()
                .map(|(k, like)| {
                    Matrix::from_fn(like.nrows(), like.ncols(), |i, j| entry(k, (i, j)))
                })
                .collect()
        };
        Ok(Bands {
            lower: percentile((1.0 - probability) / 2.0),
            upper: percentile((1.0 + probability) / 2.0),
        })
    }

    fn resampled(&self, draws: &mut Normals) -> Matrix {
        let count = self.periods.len();
        // Residuals are smaller than the innovations by the degrees of freedom used.
        let inflation = (count as f64
            / (count - 1 - self.data.ncols() * self.var.coefficients.len()) as f64)
            .sqrt();
        let mut sample = self.data.clone();
        for &t in &self.periods {
            let mut value = &self.var.intercept
                + self.residuals.row(draws.index(count)).transpose() * inflation;
            for (lag, coefficient) in (1..).zip(&self.var.coefficients) {
                value.gemv(1.0, coefficient, &sample.row(t - lag).transpose(), 1.0);
            }
            sample.row_mut(t).tr_copy_from(&value);
        }
        sample
    }
}
