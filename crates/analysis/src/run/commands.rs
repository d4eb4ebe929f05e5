//! Each command but `estimation`.

use infoset_model::{Model as Equations, Smoother, StochSimul};

use super::{Run, Step, StepKind};
use crate::names::names;
use crate::sample::Sample;
use crate::{
    Economy, ForecastOptions, Labelled, Model, MomentOptions, ResponseOptions, Result, RuleOptions,
    SimulationOptions, SmootherOptions, memory, solve,
};

pub(super) fn steady(step: &mut Step, equations: &Equations, model: &Model) -> Result<()> {
    let variables = names(equations.variables());
    memory::linearization(variables.len(), equations.shocks().len())?;
    // A planner's steady state is part of the solution.
    let has_planner = (equations.linearize()).is_ok_and(|system| system.planner.is_some());
    let values = match has_planner {
        true => model
            .solve(&step.information)?
            .solution
            .steady_state
            .clone(),
        false => equations.steady_state()?,
    };
    let columns = [("value", values.as_slice())];
    step.steady_state = Some(Labelled::from_columns(
        "variable",
        &variables.into(),
        &columns,
    ));
    Ok(())
}

pub(super) fn check(step: &mut Step, equations: &Equations) -> Result<()> {
    step.determinacy = solve::determinacy(equations)?;
    Ok(())
}

pub(super) fn residuals(step: &mut Step, equations: &Equations) -> Result<()> {
    let (labels, values): (Vec<String>, Vec<f64>) = equations.residuals()?.into_iter().unzip();
    let columns = [("residual", &values[..])];
    step.residuals = Some(Labelled::from_columns("equation", &labels.into(), &columns));
    Ok(())
}

impl Step {
    fn solve(&mut self, model: &Model) -> Result<Economy> {
        let economy = model.solve(&self.information)?;
        self.information = economy.information().clone();
        Ok(economy)
    }
}

impl Run<'_> {
    /// What a file without commands gets.
    pub(super) fn overview(&self, model: &Model) -> Result<Step> {
        let mut step = Step::new(1, model, self.information(model)?);
        let (economy, variables) = (step.solve(model)?, &self.options.variables);
        step.rules = Some(economy.rules(&RuleOptions::default().variables(variables))?);
        step.moments = Some(economy.moments(&MomentOptions::default().variables(variables))?);
        step.responses = Some(economy.responses(&ResponseOptions::default().variables(variables))?);
        if !step.information.is_full() {
            step.reveal = Some(economy.reveal()?);
        }
        Ok(step)
    }

    pub(super) fn stoch_simul(
        &self,
        step: &mut Step,
        model: &Model,
        options: &StochSimul,
    ) -> Result<()> {
        (step.noprint, step.nograph) = (options.noprint, options.nograph);
        let economy = step.solve(model)?;
        let variables = self.variables(&options.variables);
        if !options.nofunctions {
            step.rules = Some(economy.rules(&RuleOptions::default().variables(variables))?);
        }
        if !options.nomoments {
            let wanted = MomentOptions::default()
                .variables(variables)
                .hp_filter(options.hp_filter)
                .lags(options.ar as u32)
                .horizons(options.conditional_variance_decomposition.iter().copied())
                .correlations(!options.nocorr)
                .variance_shares(!options.nodecomposition);
            step.moments = Some(economy.moments(&wanted)?);
        }
        if options.irf > 0 {
            let wanted = ResponseOptions::default()
                .variables(variables)
                .shocks(&options.irf_shocks)
                .periods(options.irf)
                .relative(options.relative_irf);
            step.responses = Some(economy.responses(&wanted)?);
        }
        if options.periods > options.drop {
            step.warnings.push(
                "the moments shown are the exact ones, not those of the simulation, which is in simulation.csv".to_owned(),
            );
            let wanted = SimulationOptions::default()
                .variables(variables)
                .periods(options.periods - options.drop)
                .burn_in(options.drop)
                .seed(self.options.sampler.seed);
            step.simulation = Some(economy.simulate(&wanted)?);
        }
        Ok(())
    }

    pub(super) fn smoother(
        &self,
        step: &mut Step,
        model: &Model,
        options: &Smoother,
    ) -> Result<()> {
        let economy = step.solve(model)?;
        economy.require_aggregate_observables()?;
        let sample = Sample::for_solution(&self.data(options, 0), &economy.solution)?;
        let wanted = SmootherOptions::default()
            .variables(self.variables(&options.variables))
            .decomposition(step.kind == StepKind::ShockDecomposition);
        step.smoothed = Some(economy.smooth_sample(&sample, &wanted)?);
        Ok(())
    }

    pub(super) fn forecast(
        &self,
        step: &mut Step,
        model: &Model,
        options: &infoset_model::ForecastOptions,
    ) -> Result<()> {
        let wanted = ForecastOptions::default()
            .variables(self.variables(&options.variables))
            .periods(options.periods)
            .coverage(options.conf_sig);
        step.forecast = Some(step.solve(model)?.forecast(None, &wanted)?);
        Ok(())
    }
}
