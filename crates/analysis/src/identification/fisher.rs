//! The exact Fisher information of a Gaussian sample, with gaps and unit roots:
//!
//! ```text
//! I[i, j] = Σ_t ½ tr(F⁻¹ ∂ᵢF F⁻¹ ∂ⱼF) + E(∂ᵢv' F⁻¹ ∂ⱼv)
//! ```
//!
//! Here `v[t]` is the filter's surprise and `F[t]` its covariance. The expectation needs no simulation.
//! The data are held as loadings on their own standardised surprises, and the filters of the
//! neighbouring models act on those.

use infoset::linalg::internal::{Svd, gram, narrowed, times, vstack};
use infoset::{Matrix, Prior, StateSpace, Vector};
use rayon::prelude::*;

use super::distribution::Measurements;
use super::slopes::Jacobian;
use crate::{Monitor, Result, memory};

/// Which values a sample has.
pub(super) struct Design {
    /// Zero for each observation, and NaN for each gap.
    pub pattern: Matrix,
    pub presample: usize,
    pub uses_means: bool,
    /// What a trend's growth is multiplied by in the first period.
    pub origin: f64,
}

/// One model's filter, at work on data from the base model.
struct Filter<'a> {
    process: &'a StateSpace,
    weight: f64,
    /// The base's means less its own, and the same for their growth.
    bias: Vector,
    drift: Vector,
    gains: Vec<Matrix>,
    covariances: Vec<Matrix>,
    /// The estimate: its mean, and then its loadings on independent sources.
    state: Matrix,
}

impl<'a> Filter<'a> {
    /// None if some observation is exactly predictable.
    fn new(
        Measurements { process, growth }: &'a Measurements,
        weight: f64,
        base: &Measurements,
        design: &Design,
    ) -> Result<Option<Self>> {
        let count = process.observables();
        let centred = (process.clone()).with_observation_intercept(Vector::zeros(count))?;
        let filtered = centred.filter(&Prior::long_run(&centred)?, &design.pattern)?;
        let bias = base.process.observation_intercept() - process.observation_intercept();
        let forecasts = filtered.predicted_observations.into_iter();
        Ok((filtered.redundant_observations == 0).then(|| Self {
            process,
            weight,
            bias: bias * f64::from(design.uses_means),
            drift: &base.growth - growth,
            gains: filtered.gains,
            covariances: forecasts.map(|forecast| forecast.covariance).collect(),
            state: Matrix::zeros(process.states(), 1),
        }))
    }

    /// Moves the estimate on, adds sources on which it has no loading, and gives the forecast.
    fn predict(&mut self, sources: usize) -> Matrix {
        self.state = times(self.process.transition(), &self.state);
        (self.state).resize_horizontally_mut(self.state.ncols() + sources, 0.0);
        times(self.process.observation(), &self.state)
    }

    fn update(&mut self, period: usize, surprises: &Matrix) {
        self.state += times(&self.gains[period], surprises);
    }

    fn covariance(&self, period: usize, rows: &[usize]) -> Matrix {
        (self.covariances[period].select_rows(rows)).select_columns(rows)
    }
}

/// The information in each parameter of the Jacobian. None if the model is stochastically singular.
///
/// Observations that go to resolve a trend's start add none.
pub(super) fn information(
    jacobian: &Jacobian,
    design: &Design,
    monitor: &Monitor,
) -> Result<Option<Matrix>> {
    let (base, (periods, series)) = (&jacobian.base, design.pattern.shape());
    let count = jacobian.slopes.len();
    let threads = rayon::current_num_threads();
    memory::fisher_information(periods, base.process.states(), series, count, threads)?;
    let Some(mut truth) = Filter::new(base, 0.0, base, design)? else {
        return Ok(None);
    };
    let neighbours = jacobian.slopes.par_iter().map(|slope| {
        monitor.check()?;
        let stencil = slope.stencil.iter().filter(|_| !slope.is_zero());
        (stencil.map(|(weight, process)| Filter::new(process, *weight, base, design))).collect()
    });
    let Some(mut neighbours) = neighbours.collect::<Result<Option<Vec<Vec<Filter>>>>>()? else {
        return Ok(None);
    };

    let mut total = Matrix::zeros(count, count);
    for t in 0..periods {
        monitor.check()?;
        let is_counted = |&i: &usize| {
            !design.pattern[(t, i)].is_nan() && truth.covariances[t][(i, i)].is_finite()
        };
        let rows: Vec<usize> = (0..series).filter(is_counted).collect();
        let covariance = truth.covariance(t, &rows);
        let Some(factor) = covariance.clone().cholesky().map(|found| found.unpack()) else {
            return Ok(None);
        };
        let mut whitening = Matrix::identity(rows.len(), rows.len());
        factor.solve_lower_triangular_mut(&mut whitening);

        let forecast = truth.predict(rows.len());
        let mut news = Matrix::zeros(series, forecast.ncols());
        for (k, &i) in rows.iter().enumerate() {
            let first = forecast.ncols() - rows.len();
            (news.view_mut((i, first), (1, rows.len()))).copy_from(&factor.row(k));
        }
        truth.update(t, &news);
        let scores = neighbours.par_iter_mut().map(|filters| {
            let mut surprises = Matrix::zeros(series, forecast.ncols());
            let mut variances = Matrix::zeros(rows.len(), rows.len());
            for filter in filters {
                let mut excess = &forecast - filter.predict(rows.len());
                let bias = &filter.bias + &filter.drift * (design.origin + t as f64);
                excess.column_mut(0).axpy(1.0, &bias, 1.0);
                filter.update(t, &(&excess + &news));
                surprises += excess * filter.weight;
                variances += (filter.covariance(t, &rows) - &covariance) * filter.weight;
            }
            let variances = &whitening * variances * whitening.transpose() * 0.5_f64.sqrt();
            let surprises = times(&whitening, &surprises.select_rows(&rows));
            [variances.as_slice(), surprises.as_slice()].concat()
        });
        let scores: Vec<Vec<f64>> = scores.collect();
        if t >= design.presample {
            total += gram(&Matrix::from_fn(count, scores[0].len(), |i, j| {
                scores[i][j]
            }));
        }
        merge_sources(
            neighbours
                .iter_mut()
                .flatten()
                .chain([&mut truth])
                .collect(),
        );
    }
    Ok(total.iter().all(|x| x.is_finite()).then_some(total))
}

/// Replaces the sources, if they far outnumber all the states, by as many as give the same covariances.
fn merge_sources(filters: Vec<&mut Filter>) {
    let states: usize = filters.iter().map(|filter| filter.state.nrows()).sum();
    if filters[0].state.ncols() <= 2 * states + 32 {
        return;
    }
    let all = vstack(&Vec::from_iter(filters.iter().map(|filter| &filter.state)));
    let mut merged = narrowed(all.columns_range(1..).into_owned()).insert_column(0, 0.0);
    merged.set_column(0, &all.column(0));
    let mut first = 0;
    for filter in filters {
        filter.state = merged.rows(first, filter.state.nrows()).into_owned();
        first += filter.state.nrows();
    }
}

/// The square roots of the diagonal of the inverse. They are infinite along directions in which the
/// information is zero, as in a sample with fewer values than there are parameters.
pub(super) fn standard_errors(information: &Matrix) -> Result<Vec<f64>> {
    /// What is left of a zero eigenvalue, if the diagonal is one.
    const ZERO: f64 = 1e-13;
    let sizes = (information.diagonal()).map(|x| if x > 0.0 { x.sqrt() } else { 1.0 });
    let svd = Svd::new(&information.component_div(&(&sizes * sizes.transpose())))?;
    let error = |i: usize| {
        let term = |(share, &value): (&f64, &f64)| match value > ZERO {
            true => share * share / value,
            false if share.abs() > 1e-4 => f64::INFINITY,
            false => 0.0,
        };
        let variance: f64 = svd.left.row(i).iter().zip(&svd.values).map(term).sum();
        variance.sqrt() / sizes[i]
    };
    Ok((0..sizes.len()).map(error).collect())
}
