//! The highest point of the likelihood or the posterior.

use infoset_estimate::{Cause, Mode, Parameter, Rejection, Search};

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
        let search = Search::new(self.parameters.clone())
            .also_from_random(settings.starts - 1, settings.seed);
        let at = |values: &[f64]| self.go_on().and_then(|()| self.log_likelihood(values));
        let maximum = match self.has_gradient() {
            true => search.maximise_with_gradient(at, |values, gradient| {
                (self.go_on()).and_then(|()| self.log_likelihood_gradient(values, gradient))
            }),
            false => search.maximise(at),
        };
        self.monitor.check()?;
        self.fit(Outcome::Maximum(maximum?.into()))
    }

    pub(crate) fn find_mode(&self, starts: usize, seed: u64) -> Result<Mode> {
        if let Some(hessian) = &self.stored_mode {
            return (self.density()?.mode_at_start(hessian.as_ref())).map_err(explain);
        }
        self.monitor.note("finding the posterior mode");
        let mode = self.density_unless(|| self.go_on())?.mode(starts, seed);
        self.monitor.check()?;
        mode.map_err(explain)
    }

    /// Later searches start from these values, in place of the file's.
    pub(crate) fn start_from(&mut self, values: &[f64]) {
        for (parameter, &start) in self.parameters.iter_mut().zip(values) {
            let (lower, upper) = parameter.bounds();
            let moved = Parameter::new(parameter.name(), start)
                .at_least(lower)
                .at_most(upper);
            *parameter =
                (parameter.prior().copied().into_iter()).fold(moved, Parameter::with_prior);
        }
    }

    /// A search ends quickly once every point is rejected.
    pub(super) fn go_on(&self) -> std::result::Result<(), Rejection> {
        self.monitor.check().map_err(Error::rejection)
    }
}
