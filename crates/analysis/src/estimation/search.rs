//! The highest point of the likelihood or the posterior.

use infoset_estimate::{Cause, Mode, Posterior, Rejection, Search};

use super::{Estimation, Fit, Outcome, SamplerSettings};
use crate::{Error, Result};

/// Marks a failure of the model, as against one of the settings or the files.
pub(super) fn explain(error: infoset_estimate::Error) -> Error {
    use infoset_estimate::Error::{NoValidStart, PriorRejected, Stalled};
    match error {
        NoValidStart { .. } | PriorRejected { .. } | Stalled { .. } => {
            Error::at_values(Cause::Other, error)
        }
        _ => error.into(),
    }
}

impl Estimation {
    /// The maximum of the likelihood. Priors give only their bounds.
    pub fn maximum_likelihood(&self, settings: &SamplerSettings) -> Result<Fit> {
        settings.check()?;
        self.monitor.note("finding the maximum of the likelihood");
        let maximum = Search::new(self.parameters.clone())
            .also_from_random(settings.starts - 1, settings.seed)
            .maximise(|values| self.unless_cancelled(values));
        self.monitor.check()?;
        self.fit(Outcome::Maximum(maximum?.into()))
    }

    pub(super) fn find_mode(&self, starts: usize, seed: u64) -> Result<Mode> {
        if let Some(hessian) = &self.stored_mode {
            return (self.density()?.mode_at_start(hessian.as_ref())).map_err(explain);
        }
        self.monitor.note("finding the posterior mode");
        let log_likelihood = |values: &[f64]| self.unless_cancelled(values);
        let mode = Posterior::new(self.parameters.clone(), log_likelihood)?.mode(starts, seed);
        self.monitor.check()?;
        mode.map_err(explain)
    }

    /// A search ends quickly once every point is rejected.
    fn unless_cancelled(&self, values: &[f64]) -> std::result::Result<f64, Rejection> {
        self.monitor.check().map_err(Error::rejection)?;
        self.log_likelihood(values)
    }
}
