//! Which shocks an econometrician can recover from the observables.

use infoset_linalg::internal::{blocks, hstack, product, vstack};

use crate::state_space::check_periods;
use crate::{Economy, Matrix, Result, Root, StateSpace};

/// A shock with less error variance than this is recovered. Its own variance is one.
const RECOVERED: f64 = 1e-9;

/// What an infinite past of the observables, and their future, tell about a model's shocks.
///
/// A shock is *invertible* if current and past observables determine it, which is what a VAR needs.
/// It is *recoverable* if the future ones may be used too.
#[derive(Clone, Debug)]
pub struct Recovery {
    current: Matrix,
    eventual: Matrix,
    /// Its impulse response at lag `k`, squared, is what the news `k + 1` periods later reveals.
    later_news: StateSpace,
    zeros: Option<Vec<Root>>,
}

impl StateSpace {
    /// Tests the shocks for invertibility and recoverability.
    ///
    /// Unit roots are allowed if the observables reveal them, or do not depend on them.
    pub fn recovery(&self) -> Result<Recovery> {
        let model = self.without_hidden_trends()?;
        let (m, g) = (model.states(), model.shocks());
        // The econometrician is an agent without influence, whose state includes the shocks.
        let transition = blocks(
            model.transition(),
            &Matrix::zeros(m, g),
            &Matrix::zeros(g, m),
            &Matrix::zeros(g, g),
        );
        let indicators = hstack(&[model.observation(), model.noise_loading()]);
        let loading = vstack(&[model.shock_loading(), &Matrix::identity(g, g)]);
        let filter =
            Economy::from_loading(transition.clone(), loading, indicators.clone())?.filter()?;

        let standardised = filter.standardised_news();
        let errors = filter.error_covariance();
        let later_news = StateSpace::new(
            filter.error_transition().transpose(),
            product(&standardised, &product(&indicators, &transition)).transpose(),
            errors.rows(m, g).into_owned(),
        )?;
        let current = errors.view((m, m), (g, g)).into_owned();
        let revealed = later_news.moments()?.autocovariances(0)?.remove(0);
        Ok(Recovery {
            eventual: without_rounding(&current - revealed),
            current,
            later_news,
            zeros: filter.revelation_roots().map(<[_]>::to_vec),
        })
    }
}

/// Zeroes the rows and columns of the shocks that are recovered.
fn without_rounding(mut covariance: Matrix) -> Matrix {
    for i in 0..covariance.nrows() {
        if covariance[(i, i)] < RECOVERED {
            covariance.row_mut(i).fill(0.0);
            covariance.column_mut(i).fill(0.0);
        }
    }
    covariance
}

impl Recovery {
    /// For each shock, whether current and past observables determine it.
    pub fn invertible(&self) -> Vec<bool> {
        self.current
            .diagonal()
            .iter()
            .map(|&variance| variance < RECOVERED)
            .collect()
    }

    /// For each shock, whether past and future observables determine it.
    pub fn recoverable(&self) -> Vec<bool> {
        self.eventual
            .diagonal()
            .iter()
            .map(|&variance| variance == 0.0)
            .collect()
    }

    /// `Var(ε[t] | y up to t + k)` for `k = 0, …, last_lead`. One less a diagonal entry is an R².
    pub fn error_covariances(&self, last_lead: usize) -> Result<Vec<Matrix>> {
        check_periods(last_lead)?;
        let mut remaining = self.current.clone();
        let later = self
            .later_news
            .impulse_responses(last_lead)?
            .into_iter()
            .map(|news| {
                remaining -= &news * news.transpose();
                without_rounding(remaining.clone())
            });
        Ok(std::iter::once(self.current.clone()).chain(later).collect())
    }

    /// `Var(ε[t] | all past and future y)`.
    pub fn eventual_error_covariance(&self) -> &Matrix {
        &self.eventual
    }

    /// The zeros of the map from shocks to observables, largest modulus first. All shocks are
    /// invertible exactly when none lies outside the unit circle. `None` if some shock has no separate
    /// effect on impact, as with more shocks than observables.
    pub fn zeros(&self) -> Option<&[Root]> {
        self.zeros.as_deref()
    }
}
