//! What data say about a few variables of a model, without the covariances of its whole state.

use infoset_linalg::internal::{check_finite, check_matrix, times, vstack};

use super::innovations::{Estimates, Innovations};
use super::likelihood::Reduced;
use super::schedule::Schedule;
use super::{Gaussian, Prior, Recursion, StateSpace, check_data, check_periods, check_vector};
use crate::{Error, Matrix, Result, Vector};

/// The variables `z[t] = variables · s[t]` of a [`StateSpace`] given data, from [`Prior::long_run`].
///
/// The results are those of [`StateSpace::filter`], [`StateSpace::smooth`] and
/// [`StateSpace::forecast`], but for a stationary model each period costs the square of the number
/// of states, and not its cube. In a large one, a standard deviation below 1e-6 of the
/// unconditional one counts as zero.
///
/// ```
/// use infoset::StateSpace;
/// use infoset::nalgebra::dmatrix;
///
/// // A gap in an AR(1) with the root 0.5 is filled with 0.4 times the sum of its neighbours.
/// let model = StateSpace::new(dmatrix![0.5], dmatrix![1.0], dmatrix![1.0])?;
/// let data = dmatrix![2.0; f64::NAN; 3.0];
/// let (smoothed, _shocks) = model.infer(&dmatrix![1.0], &data)?.smoothed()?;
/// assert!((smoothed.means[1] - 2.0).abs() < 1e-12);
/// assert!((smoothed.standard_deviations[1].powi(2) - 0.8).abs() < 1e-12);
/// # Ok::<(), infoset::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Inference<'a> {
    model: &'a StateSpace,
    variables: &'a Matrix,
    data: &'a Matrix,
    /// None for the long run.
    prior: Option<&'a Prior>,
    memory: usize,
}

/// The distribution of each variable on its own, with a row for each period.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Marginals {
    /// The means. A trend that the data leave open is taken to start at zero.
    pub means: Matrix,
    /// The standard deviations, which are infinite for a variable with such a trend.
    pub standard_deviations: Matrix,
}

/// The log-likelihood, period by period.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Densities {
    /// The log density of each period's data given the earlier data.
    pub log_densities: Vec<f64>,
    /// Whether the observables have a unit root, so that the likelihood is the exact diffuse one.
    pub is_diffuse: bool,
    /// How many observations the model determined exactly from others.
    pub redundant_observations: usize,
}

impl StateSpace {
    /// Inference about `variables · s[t]`. `data` has one row for each period, and NaN in its gaps.
    pub fn infer<'a>(&'a self, variables: &'a Matrix, data: &'a Matrix) -> Result<Inference<'a>> {
        check_matrix(
            "loading of the variables",
            variables,
            variables.nrows(),
            self.states(),
        )?;
        check_periods(data.nrows())?;
        check_data(data, self.observables())?;
        Ok(Inference {
            model: self,
            variables,
            data,
            prior: None,
            memory: usize::MAX,
        })
    }

    /// The log density of each period of `data`, from [`Prior::long_run`].
    pub fn log_densities(&self, data: &Matrix) -> Result<Densities> {
        self.infer(&Matrix::zeros(0, self.states()), data)?
            .log_densities()
    }
}

impl<'a> Inference<'a> {
    /// Starts from this prior, in place of the long run.
    pub fn starting_from(self, prior: &'a Prior) -> Result<Self> {
        check_vector("prior mean", &prior.mean, self.model.states())?;
        Ok(Self {
            prior: Some(prior),
            ..self
        })
    }

    /// The log density of each period of the data.
    pub fn log_densities(&self) -> Result<Densities> {
        let (model, data) = (self.model, self.data);
        let quick = self
            .innovations()
            .and_then(|innovations| innovations.filtered());
        let mut found = Densities {
            log_densities: Vec::new(),
            is_diffuse: false,
            redundant_observations: 0,
        };
        if let Some((_, densities)) = quick {
            found.log_densities = densities;
        } else {
            let (prior, densities) = (
                self.prior
                    .cloned()
                    .map_or_else(|| Prior::long_run(model), Ok)?,
                Some(&mut found.log_densities),
            );
            let (_, routes) =
                model.starting_from(&prior, &Reduced::new(model), data, 0, false, densities)?;
            let first = Recursion::new(&prior)?.predict(model).observations()?;
            found.is_diffuse = first.covariance.iter().any(|x| x.is_infinite());
            found.redundant_observations = routes.redundant;
        }
        check_finite("filter", &found.log_densities)?;
        Ok(found)
    }

    /// Refuses with [`Error::TooLarge`] what would need more than so many bytes.
    #[must_use]
    pub fn with_memory(self, bytes: usize) -> Self {
        Self {
            memory: bytes,
            ..self
        }
    }

    /// The variables given the data up to each period.
    pub fn filtered(&self) -> Result<Marginals> {
        let quick = self
            .innovations()
            .and_then(|found| self.vouched(&found, found.filtered()?.0, 0));
        quick.map_or_else(|| self.by_square_roots(self.data, 0), Ok)
    }

    /// The variables in the `horizon` periods after the data.
    pub fn forecast(&self, horizon: usize) -> Result<Marginals> {
        let periods = self.data.nrows();
        check_periods(periods.saturating_add(horizon))?;
        let quick = self
            .innovations()
            .and_then(|found| self.vouched(&found, found.smoothed(horizon)?.0, periods));
        let longer = || {
            self.data
                .clone()
                .resize_vertically(periods + horizon, f64::NAN)
        };
        quick.map_or_else(|| self.by_square_roots(&longer(), periods), Ok)
    }

    /// The variables given all the data, and the means of the shocks, with a row for each period.
    pub fn smoothed(&self) -> Result<(Marginals, Matrix)> {
        let quick = self.innovations().and_then(|found| {
            let (estimates, shocks) = found.smoothed(0)?;
            Some((self.vouched(&found, estimates, 0)?, shocks.transpose()))
        });
        if let Some(found) = quick {
            return Ok(found);
        }
        let ((periods, count), q) = (
            (self.data.nrows(), self.model.shocks()),
            self.variables.nrows(),
        );
        let sources = self.model.states() + count;
        let (model, prior) = self.widened(
            periods.saturating_mul(2 * sources * sources + q * (q + sources) + count * count),
        )?;
        let smoothed = Schedule::constant(&model).smooth(&prior, self.data, self.model.states())?;
        let mut marginals = Marginals::zeros(periods, q);
        smoothed
            .states
            .iter()
            .enumerate()
            .for_each(|(t, state)| marginals.set(t, state));
        Ok((
            marginals,
            Matrix::from_fn(periods, count, |t, k| smoothed.shocks[t].mean[k]),
        ))
    }

    fn innovations(&self) -> Option<Innovations> {
        self.prior.is_none().then_some(())?;
        Innovations::new(
            self.model,
            self.variables,
            self.data,
            self.memory / size_of::<f64>(),
        )
    }

    /// The estimates from period `first` on. Their variances are differences, so a very small one
    /// has few digits, and is left to the square-root filter if that is quick too.
    fn vouched(
        &self,
        found: &Innovations,
        estimates: Estimates,
        first: usize,
    ) -> Option<Marginals> {
        const AFFORDABLE: f64 = 2e8;
        const CLEAR: f64 = 1e-6;
        const ROUNDING: f64 = 1e-12;
        let size = (self.model.states() + self.variables.nrows()) as f64;
        let least = if self.data.nrows() as f64 * size.powi(3) < AFFORDABLE {
            CLEAR
        } else {
            -1e3 * ROUNDING
        };
        let mut variances = estimates.variances.columns_range(first..).transpose();
        for (mut path, whole) in variances.column_iter_mut().zip(&found.variances) {
            path.iter()
                .all(|&x| x >= least * whole && x.is_finite())
                .then_some(())?;
            path.apply(|x| *x = if *x > ROUNDING * whole { x.sqrt() } else { 0.0 });
        }
        let means = estimates.means.columns_range(first..).transpose();
        check_finite("filter", &means).ok()?;
        Some(Marginals {
            means,
            standard_deviations: variances,
        })
    }

    /// The filtered variables from period `first` on.
    fn by_square_roots(&self, data: &Matrix, first: usize) -> Result<Marginals> {
        let (model, prior) = self.widened(0)?;
        let (_, mut belief) = Schedule::constant(&model).begin(&prior, data)?;
        let mut marginals = Marginals::zeros(data.nrows() - first, self.variables.nrows());
        for (period, row) in data.row_iter().enumerate() {
            belief.update(belief.predict(&model), &row.transpose())?;
            if period >= first {
                marginals.set(period - first, &belief.states_from(self.model.states())?);
            }
        }
        Ok(marginals)
    }

    /// The model with the variables as its last states, if there is room for it and `kept` numbers.
    ///
    /// A variable can be well determined while a trend in it is not, so its variance cannot be
    /// computed from the states' covariance afterwards.
    fn widened(&self, kept: usize) -> Result<(StateSpace, Prior)> {
        /// The square matrices that the prior and one period of the filter work on.
        const SQUARES: usize = 24;
        let (model, size) = (self.model, self.model.states() + self.variables.nrows());
        let bytes = kept
            .saturating_add(SQUARES * size * size)
            .saturating_mul(size_of::<f64>());
        if bytes > self.memory {
            return Err(Error::TooLarge { bytes });
        }
        let stacked = |part: &Matrix| vstack(&[part, &times(self.variables, part)]);
        let mut intercept = model.state_intercept.clone();
        intercept.extend((self.variables * &model.state_intercept).iter().copied());
        let wider = StateSpace::new(
            stacked(&model.transition).resize_horizontally(size, 0.0),
            stacked(&model.shock_loading),
            model.observation.clone().resize_horizontally(size, 0.0),
        )?
        .with_unknown_start_of(model.unknown_start)
        .with_noise_loading(model.noise_loading.clone())?
        .with_state_intercept(intercept)?
        .with_observation_intercept(model.observation_intercept.clone())?;
        let prior = match self.prior {
            Some(prior) => prior.mapped(stacked)?,
            None => Prior::long_run(&wider)?,
        };
        Ok((wider, prior))
    }
}

impl Marginals {
    fn zeros(periods: usize, variables: usize) -> Self {
        Self {
            means: Matrix::zeros(periods, variables),
            standard_deviations: Matrix::zeros(periods, variables),
        }
    }

    fn set(&mut self, period: usize, distribution: &Gaussian) {
        let deviations: Vector = distribution.standard_deviations();
        self.means.row_mut(period).tr_copy_from(&distribution.mean);
        self.standard_deviations
            .row_mut(period)
            .tr_copy_from(&deviations);
    }
}
