//! A file's `estimation` command.

use super::{Run, Step};
use crate::error::make_folder;
use crate::{BandOptions, ErrorKind, ForecastOptions, Model, Result, SmootherOptions};

impl Run<'_> {
    pub(super) fn estimation(
        &self,
        step: &mut Step,
        model: &Model,
        options: &infoset_model::Estimation,
    ) -> Result<()> {
        (step.noprint, step.nograph) = (options.noprint, options.nograph);
        let data = self.data(&options.sample, options.presample);
        let mut estimation = model.estimation(&data, &step.information)?;
        let has_priors = estimation.has_priors();
        let is_stored = !options.find_mode && options.mode_file.is_some() && has_priors;
        estimation.stored_mode = is_stored.then(|| options.hessian.clone());
        let settings = (self.options.sampler.over(options)).in_subfolder(&step.name());
        let variables = self.variables(&options.sample.variables);
        let periods = if options.bayesian_irf { options.irf } else { 0 };
        let bands = BandOptions::default().variables(variables).periods(periods);
        // What can be refused is refused before the work.
        settings.check()?;
        estimation.check_bands(&bands)?;
        (self.options.results_folder.as_deref().map(make_folder)).transpose()?;

        let fit = if !options.find_mode && !is_stored && (settings.length() == 0 || !has_priors) {
            estimation.at_start()?
        } else if has_priors {
            estimation.posterior(&settings)?
        } else {
            estimation.maximum_likelihood(&settings)?
        };
        if let Some(sampled) = fit.sampled().filter(|_| periods > 0) {
            match estimation.response_bands(sampled, &bands) {
                Ok(bands) => step.response_bands = Some(bands),
                Err(error) if error.kind() == ErrorKind::Cancelled => return Err(error),
                Err(error) => step.warnings.push(format!("there are no bands: {error}")),
            }
        }

        if options.smoother || options.forecast > 0 {
            if fit.sampled().is_some() {
                step.warnings.push(
                    "the smoother and the forecast are at the posterior mean, and leave out the parameters' uncertainty".to_owned(),
                );
            }
            let mut further = || -> Result<()> {
                let (economy, sample) =
                    (estimation.economy_at(&fit.values())?, &*estimation.sample);
                if options.smoother {
                    let wanted = SmootherOptions::default().variables(variables);
                    step.smoothed = Some(economy.smooth_sample(sample, &wanted)?);
                }
                if options.forecast > 0 {
                    let wanted = ForecastOptions::default()
                        .variables(variables)
                        .periods(options.forecast)
                        .coverage(options.conf_sig);
                    step.forecast = Some(economy.forecast_sample(Some(sample), &wanted)?);
                }
                Ok(())
            };
            // The estimates may have taken hours, and are handed over whatever fails here.
            if let Err(error) = further() {
                self.monitor.check()?;
                (step.warnings).push(format!(
                    "the smoother or the forecast failed at the estimates: {error}"
                ));
            }
        }
        step.fit = Some(fit);
        Ok(())
    }
}
