//! A file's `estimation` command.

use infoset_model::{Estimation, Model};

use super::Run;
use crate::commands::estimate::{self, Extras};
use crate::commands::input::Estimable;
use crate::commands::{forecast, states};
use crate::estimation::{self, Fit, Plan, Target};
use crate::report::{Report, make_folder};
use crate::{Result, inform};

impl Run<'_> {
    /// The reports, and the values that later commands use.
    pub(super) fn estimation(
        &mut self,
        model: &Model,
        options: &Estimation,
    ) -> Result<(Vec<Report>, Vec<f64>)> {
        let selection = self.select(&options.sample, options.presample)?;
        let Estimable { model, sample } = Estimable::new(model.clone(), &selection)?;
        let observed = self.common.information.or(model.agents_observe());
        let target = Target::new(&model, &sample, observed)?;
        let mut plan = Plan::new(self.sampling, self.common.seed, Some(options))?;
        let step = self.next_name("estimation");
        plan.checkpoint
            .iter_mut()
            .for_each(|folder| folder.push(&step));
        let variables = self.variables(&options.sample.variables);
        let periods = if options.bayesian_irf { options.irf } else { 0 };
        let extras = Extras::new(&target, variables, periods)?;
        make_folder(&self.folder)?;

        let fit = if !options.find_mode && (plan.draws == 0 || !target.has_priors()) {
            Fit::Start
        } else if target.has_priors() {
            estimation::posterior(&target, &plan)?
        } else {
            estimation::maximum_likelihood(&target, &plan)?
        };
        let mut reports = vec![estimate::report(&target, &fit)?];
        extras.add(&mut reports[0], &target, &fit);

        let values = fit.values(&target);
        if options.smoother || options.forecast > 0 {
            if matches!(fit, Fit::Sampled(_)) {
                inform(
                    "warning: the smoother and the forecast are at the posterior mean, and leave out the parameters' uncertainty",
                );
            }
            let mut further = || -> Result<()> {
                let solved = target.solved(&values)?;
                if options.smoother {
                    reports.push(
                        states::smoothed(&solved, &sample, variables, false)?.only_in_files(),
                    );
                }
                if options.forecast > 0 {
                    reports.push(forecast::report(
                        &solved,
                        Some(&sample),
                        variables,
                        options.forecast,
                        0.9,
                    )?);
                }
                Ok(())
            };
            // The estimates may have taken hours, and are written whatever happens here.
            if let Err(failure) = further() {
                inform(&format!(
                    "warning: the smoother or the forecast failed at the estimates: {failure}"
                ));
            }
        }
        if options.nograph {
            reports = reports.into_iter().map(Report::without_figures).collect();
        }
        Ok((reports, values))
    }
}
