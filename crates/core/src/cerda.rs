//! Cerdá's (1988) filter for models with past expectations of current variables.

use infoset_linalg::internal::{
    check_finite, check_matrix, check_shape, inverse_of_sum, thin_factor,
};

use crate::state_space::{Normals, Recursion, check_data};
use crate::{Error, Gaussian, Matrix, Prior, Result, StateSpace, Vector};

/// One period of a [`CerdaModel`].
#[derive(Clone, Debug)]
pub struct CerdaPeriod {
    /// The period without its expectations.
    plain: StateSpace,
    /// `B₁, B₂, …`
    weights: Vec<Matrix>,
    initial: bool,
}

impl CerdaPeriod {
    /// One of the first `p` periods, in which `y` has mean `m` and covariance `S` whatever came
    /// before. Then come `M` and `V`.
    pub fn initial(
        mean: Vector,
        covariance: &Matrix,
        observation: Matrix,
        noise_covariance: &Matrix,
    ) -> Result<Self> {
        let n = mean.len();
        let period = Self::new(
            Matrix::zeros(n, n),
            Vec::new(),
            covariance,
            observation,
            noise_covariance,
        )?;
        Ok(Self {
            plain: period.plain.with_state_intercept(mean)?,
            initial: true,
            ..period
        })
    }

    /// A later period, from `A`, the list `B₁, …, B_p`, `R`, `M` and `V`.
    pub fn new(
        transition: Matrix,
        expectation_weights: Vec<Matrix>,
        shock_covariance: &Matrix,
        observation: Matrix,
        noise_covariance: &Matrix,
    ) -> Result<Self> {
        let n = transition.nrows();
        for weight in &expectation_weights {
            check_matrix("weight on an expectation", weight, n, n)?;
        }
        let loading = thin_factor("shock covariance", shock_covariance, n)?;
        let plain = StateSpace::new(transition, loading, observation)?
            .with_measurement_errors(noise_covariance)?;
        Ok(Self {
            plain,
            weights: expectation_weights,
            initial: false,
        })
    }
}

/// A model in which today's outcome depends on what was expected of it (Cerdá, eqs. 2.1 and 2.2).
///
/// ```text
/// y[t] = A[t] y[t−1] + Σᵢ Bᵢ[t] ŷ[t|t−i] + u[t]      Var u[t] = R[t]
/// z[t] = M[t] y[t] + v[t]                            Var v[t] = V[t]
/// ```
///
/// `ŷ[t|k]` is the best linear estimate of `y[t]` from `z[0], …, z[k]`. With Gaussian noise it is
/// the rational expectation (Theorem 1); the recursion is the same without (Theorem 2). Periods count
/// from zero, as in the paper.
#[derive(Clone, Debug)]
pub struct CerdaModel {
    periods: Vec<CerdaPeriod>,
    /// `multipliers[t][k − 1] = (I − B₁[t] − … − B_k[t])⁻¹`, for `k` up to `p`, or 1 if `p = 0`.
    multipliers: Vec<Vec<Matrix>>,
}

/// The output of Cerdá's recursion, with one entry for each period.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct CerdaEstimates {
    /// `ŷ[t|t]` and `Σ[t|t]`.
    pub filtered: Vec<Gaussian>,
    /// `ŷ[t|t−1]` and `Σ[t|t−1]`.
    pub predicted: Vec<Gaussian>,
    /// `D[t]`.
    pub gains: Vec<Matrix>,
    /// `ŷ[t+1|t], …, ŷ[t+p|t]`, as far as the model goes. With `p = 0`, `ŷ[t+1|t]`.
    pub expectations: Vec<Vec<Vector>>,
    /// The Gaussian log-likelihood of the observations.
    pub log_likelihood: f64,
}

/// A history of a [`CerdaModel`], with one row for each period.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct CerdaPath {
    /// `y`.
    pub states: Matrix,
    /// `z`.
    pub observations: Matrix,
    /// What agents made of it.
    pub estimates: CerdaEstimates,
}

impl CerdaModel {
    /// The model for periods `0, 1, …`. Period `t` can use expectations from at most `t` periods back.
    pub fn new(periods: Vec<CerdaPeriod>) -> Result<Self> {
        let first = periods.first().ok_or(Error::TooFewPeriods {
            available: 0,
            needed: 1,
        })?;
        if !first.initial {
            return Err(Error::InvalidArgument(
                "period 0 has no past, so it must be an initial period".into(),
            ));
        }
        let (shape, n) = (first.plain.observation().shape(), first.plain.states());
        let lags = periods
            .iter()
            .map(|period| period.weights.len())
            .max()
            .unwrap_or(0)
            .max(1);
        let mut multipliers = Vec::with_capacity(periods.len());
        for (t, period) in periods.iter().enumerate() {
            check_shape(
                "observation matrix",
                period.plain.observation().shape(),
                shape,
            )
            .map_err(|cause| Error::in_period(t, cause))?;
            if period.weights.len() > t {
                return Err(Error::InvalidArgument(format!(
                    "period {t} uses an expectation formed {} periods earlier, before period 0",
                    period.weights.len()
                )));
            }
            let multiplier = |horizon: usize| {
                let total = period
                    .weights
                    .iter()
                    .take(horizon)
                    .fold(Matrix::zeros(n, n), |total, weight| total - weight);
                inverse_of_sum(&Matrix::identity(n, n), &total)
                    .ok_or(Error::SingularExpectations { period: t, horizon })
            };
            multipliers.push((1..=lags).map(multiplier).collect::<Result<_>>()?);
        }
        Ok(Self {
            periods,
            multipliers,
        })
    }

    /// Runs the recursion of Theorems 1 and 2 on `z[0], z[1], …`, in which NaN is missing.
    pub fn filter(&self, observations: &Matrix) -> Result<CerdaEstimates> {
        check_data(observations, self.periods[0].plain.observables())?;
        self.recursion(observations.nrows(), |t, _| observations.row(t).transpose())
    }

    /// The history under given `u` and `v`, of any distribution, with one row for each period.
    ///
    /// In an initial period `u` is the deviation of `y` from its mean.
    pub fn propagate(&self, shocks: &Matrix, noise: &Matrix) -> Result<CerdaPath> {
        let ((m, n), count) = (self.periods[0].plain.observation().shape(), shocks.nrows());
        check_matrix("path of shocks", shocks, count, n)?;
        check_matrix("path of measurement noise", noise, count, m)?;
        let (mut states, mut observations) = (Matrix::zeros(count, n), Matrix::zeros(count, m));
        let mut state = Vector::zeros(n);
        let estimates = self.recursion(count, |t, period| {
            state =
                period.state_intercept() + period.transition() * &state + shocks.row(t).transpose();
            let seen = period.observation() * &state + noise.row(t).transpose();
            states.row_mut(t).tr_copy_from(&state);
            observations.row_mut(t).tr_copy_from(&seen);
            seen
        })?;
        check_finite("simulated path", states.iter().chain(&observations))?;
        Ok(CerdaPath {
            states,
            observations,
            estimates,
        })
    }

    /// A random history over all periods, with Gaussian noise.
    pub fn simulate(&self, seed: u64) -> Result<CerdaPath> {
        let ((m, n), count) = (
            self.periods[0].plain.observation().shape(),
            self.periods.len(),
        );
        let (mut shocks, mut noise) = (Matrix::zeros(count, n), Matrix::zeros(count, m));
        let mut normals = Normals::new(seed);
        for (t, period) in self.periods.iter().enumerate() {
            let draw = normals.vector(period.plain.shocks());
            shocks
                .row_mut(t)
                .tr_copy_from(&(period.plain.shock_loading() * &draw));
            noise
                .row_mut(t)
                .tr_copy_from(&(period.plain.noise_loading() * draw));
        }
        self.propagate(&shocks, &noise)
    }

    /// By period `t` its expectation terms are known numbers, so the step is Kalman's with them as
    /// the intercept. `observe` gets that period's model and returns `z[t]`.
    fn recursion(
        &self,
        count: usize,
        mut observe: impl FnMut(usize, &StateSpace) -> Vector,
    ) -> Result<CerdaEstimates> {
        if count > self.periods.len() {
            return Err(Error::TooFewPeriods {
                available: self.periods.len(),
                needed: count,
            });
        }
        let mut belief = Recursion::new(&Prior::known(Vector::zeros(
            self.periods[0].plain.states(),
        ))?)?;
        let mut estimates = CerdaEstimates::default();
        for t in 0..count {
            let intercept = self.settled_terms(t, 0, &estimates.expectations);
            let period = self.periods[t]
                .plain
                .clone()
                .with_state_intercept(intercept)?;
            let prediction = belief.predict(&period);
            estimates.predicted.push(prediction.state()?);
            let update = belief.update(prediction, &observe(t, &period))?;
            let filtered = belief.state()?;
            estimates.expectations.push(self.look_ahead(
                t,
                &filtered.mean,
                &estimates.expectations,
            )?);
            estimates.filtered.push(filtered);
            estimates.gains.push(update.gain);
            estimates.log_likelihood += update.log_density;
        }
        Ok(estimates)
    }

    /// `ŷ[t+k|t] = (I − Σ_{i≤k} Bᵢ)⁻¹ (A ŷ[t+k−1|t] + Σ_{i>k} Bᵢ ŷ[t+k|t+k−i])`, with the matrices of `t + k`.
    fn look_ahead(
        &self,
        t: usize,
        estimate: &Vector,
        earlier: &[Vec<Vector>],
    ) -> Result<Vec<Vector>> {
        let mut ahead: Vec<Vector> = Vec::new();
        for (k, target) in (1..=self.multipliers[t].len()).zip(t + 1..self.periods.len()) {
            let carried =
                self.periods[target].plain.transition() * ahead.last().unwrap_or(estimate);
            ahead.push(
                &self.multipliers[target][k - 1]
                    * (carried + self.settled_terms(target, k, earlier)),
            );
        }
        check_finite("expectations", ahead.iter().flatten())?;
        Ok(ahead)
    }

    /// The terms of `y[t]` that were settled more than `k` periods before it.
    fn settled_terms(&self, t: usize, k: usize, expectations: &[Vec<Vector>]) -> Vector {
        let period = &self.periods[t];
        let terms = (1..)
            .zip(&period.weights)
            .skip(k)
            .map(|(i, weight)| weight * &expectations[t - i][i - 1]);
        terms.fold(period.plain.state_intercept().clone(), |total, term| {
            total + term
        })
    }
}
