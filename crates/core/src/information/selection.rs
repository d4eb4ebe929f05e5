//! Which equilibrium, when what agents observe depends on what they know.

use infoset_linalg::Error as MatrixError;
use infoset_linalg::internal::{Basis, column, dot, product, row_norms, sum, vstack};

use super::{Economy, EndogenousFilter, Equilibrium};
use crate::{Error, Matrix, Result};

/// Which equilibrium to solve for.
///
/// Agents can always take their own influence out of what they observe, so in every equilibrium they
/// know what the parallel problem tells. They may know more, if choices that are made with that
/// knowledge are what reveals it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Selection {
    /// Agents know only what the parallel problem tells. It is the limit as noise in each indicator
    /// vanishes, and BGW's equilibrium.
    #[default]
    Minimal,
    /// The variables are as under full information, and their history reveals all that choices need.
    Revealing,
    /// The minimal equilibrium or, if there is none, the revealing one.
    Either,
}

/// Combinations of the states that agents must know, and the equation that needs each.
pub(crate) struct Required {
    pub combinations: Matrix,
    pub equations: Vec<usize>,
}

impl Economy {
    /// The agents' filter in the selected equilibrium of variables with the given `G²`.
    pub(crate) fn select(
        &self,
        selection: Selection,
        on_estimates: &Matrix,
        required: Option<&Required>,
    ) -> Result<EndogenousFilter> {
        let feasible = |filter: EndogenousFilter| {
            required.map_or(Ok(()), |required| filter.require_known(required))?;
            Ok(filter)
        };
        let minimal = || self.filter_from_known_trends().and_then(feasible);
        let revealing = || self.revealing_filter(on_estimates).and_then(feasible);
        match selection {
            Selection::Minimal => minimal(),
            Selection::Revealing => revealing(),
            Selection::Either => minimal().or_else(|error| match error {
                Error::SingularIndicatorFeedback
                | Error::InformationallyInfeasible { .. }
                | Error::Matrix(MatrixError::Undetectable { .. }) => revealing().or(Err(error)),
                _ => Err(error),
            }),
        }
    }

    /// Everything that agents do with their estimates.
    fn uses_of_estimates(&self, on_estimates: &Matrix) -> Matrix {
        vstack(&[
            on_estimates,
            self.state_feedback(),
            self.indicator_feedback(),
        ])
    }

    /// The filter of someone who watches the full-information economy, if it misses nothing that
    /// choices depend on.
    fn revealing_filter(&self, on_estimates: &Matrix) -> Result<EndogenousFilter> {
        /// Far above rounding, since this only saves solving for a filter that cannot serve.
        const UNSPANNED: f64 = 1e-5;
        let (seen, loading) = (
            sum(self.indicators(), self.indicator_feedback()),
            self.shock_loading(),
        );
        let uses = self.uses_of_estimates(on_estimates);
        let [impacts, responses] = [&seen, &uses].map(|rows| product(rows, loading).transpose());
        let mut news = Basis::new(loading.ncols());
        let mut is_new = |entries: &[f64], share: f64| {
            news.extend(entries, share * dot(entries, entries).sqrt())
        };
        for j in 0..impacts.ncols() {
            is_new(column(&impacts, j), 0.0);
        }
        let sizes = row_norms(&responses.transpose());
        if (0..responses.ncols())
            .any(|j| sizes[j] > UNSPANNED * sizes.max() && is_new(column(&responses, j), UNSPANNED))
        {
            return Err(Error::NotRevealing);
        }
        let mut filter =
            Self::from_loading(self.full_information_transition(), loading.clone(), seen)?
                .filter_from_known_trends()?;
        filter.is_revealing = true;
        match filter
            .error_variances(&uses)?
            .iter()
            .all(|&variance| variance == 0.0)
        {
            true => Ok(filter),
            false => Err(Error::NotRevealing),
        }
    }
}

impl Equilibrium {
    /// Whether this is the [revealing](Selection::Revealing) equilibrium by selection.
    pub fn is_revealing(&self) -> bool {
        self.filter().is_revealing
    }

    /// Whether the full-information solution is an equilibrium too, and differs from this one.
    pub fn has_revealing_alternative(&self) -> Result<bool> {
        let (filter, economy) = (self.filter(), self.filter().economy());
        match economy.revealing_filter(self.on_estimates()) {
            Err(Error::NotRevealing) => Ok(false),
            found => {
                let errors = found.and_then(|_| {
                    filter.error_variances(&economy.uses_of_estimates(self.on_estimates()))
                })?;
                Ok(errors.iter().any(|&variance| variance > 0.0))
            }
        }
    }
}
