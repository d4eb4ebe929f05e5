//! The VAR that an infinite sample from a state-space model would give.

use infoset_linalg::internal::{
    Spread, check_finite, condition, gram, hstack, product, sum, vstack,
};

use super::{Var, check_order};
use crate::{Error, Matrix, Prior, Result, StateSpace, Vector};

impl StateSpace {
    /// The projection of the observables on `order` of their own lags.
    ///
    /// Observables with unit roots are allowed: the result is then the limit as the trends' variance
    /// grows. Of regressors that are linearly dependent, the older or later ones get zero weight.
    pub fn population_var(&self, order: usize) -> Result<Var> {
        let (n, g) = (self.observables(), self.shocks());
        check_order(order, n)?;
        let prior = Prior::diffuse(self)?;
        // y[p], y[p−1], …, y[0] in terms of the state before them and the shocks since.
        let count = n * (order + 1);
        let (mut on_start, mut on_shocks, mut means) = (
            Matrix::zeros(0, self.states()),
            Matrix::zeros(0, g * (order + 1)),
            Vector::zeros(count),
        );
        let mut state = hstack(&[
            &Matrix::identity(self.states(), self.states()),
            &Matrix::zeros(self.states(), g * (order + 1)),
        ]);
        let mut mean = prior.mean.clone();
        for t in 0..=order {
            let now = self.states() + t * g;
            state = product(self.transition(), &state);
            state.columns_mut(now, g).copy_from(self.shock_loading());
            let mut seen = product(self.observation(), &state);
            let impact = sum(&seen.columns(now, g).into_owned(), self.noise_loading());
            seen.columns_mut(now, g).copy_from(&impact);
            on_start = vstack(&[&seen.columns(0, self.states()).into_owned(), &on_start]);
            on_shocks = vstack(&[
                &seen.columns_range(self.states()..).into_owned(),
                &on_shocks,
            ]);
            mean = self.state_intercept() + self.transition() * mean;
            means
                .rows_mut((order - t) * n, n)
                .copy_from(&(self.observation_intercept() + self.observation() * &mean));
        }
        check_finite("population VAR", on_start.iter().chain(&on_shocks))?;
        let mut tiers = [
            Spread::new(&on_start, &prior.diffuse, &Matrix::zeros(count, 0)),
            Spread::new(&on_start, &prior.factor, &on_shocks),
        ];
        let gain = condition(&mut tiers, &(n..count).collect::<Vec<_>>()).gain;
        if tiers[0].factor(0..n).amax() > 0.0 {
            return Err(Error::InvalidArgument(format!(
                "{order} lag(s) cannot track the model's trends, so the VAR's errors would have infinite variance"
            )));
        }
        Ok(Var {
            intercept: means.rows(0, n) - gain.rows(0, n) * means.rows_range(n..),
            coefficients: (0..order)
                .map(|lag| gain.view((0, lag * n), (n, n)).into_owned())
                .collect(),
            covariance: gram(&tiers[1].factor(0..n)),
        })
    }
}
