//! Each command: from its flags to the analysis, and on to a report.

mod compare;
mod estimate;
mod run;

use clap::CommandFactory;
use infoset_analysis::{
    FilterOptions, ForecastOptions, MomentOptions, ResponseOptions, RuleOptions, SimulationOptions,
    SmootherOptions,
};
use infoset_report::results::{
    forecast, identify, irf, likelihood, moments, reveal, rules, simulate, states,
};

use crate::args::{Cli, Command, Identify};
use crate::output::deliver;
use crate::{Failure, Result, print};

pub fn carry_out(cli: Cli) -> Result<()> {
    match &cli.command {
        Command::Run {
            common,
            data,
            sampling,
        } => {
            sampling.use_threads()?;
            run::run(common, data.as_deref(), sampling)
        }
        Command::Solve { common } => {
            let (model, economy) = common.solve()?;
            let rules = economy.rules(&RuleOptions::default().variables(&common.variables))?;
            deliver(rules::report(economy.information(), &rules), &model, common)
        }
        Command::Irf {
            common,
            periods,
            shocks,
            orders,
        } => {
            let options = ResponseOptions::default()
                .variables(&common.variables)
                .shocks(shocks)
                .orders(*orders as usize)
                .periods(*periods as usize);
            let (model, economy) = common.solve()?;
            deliver(
                irf::report(economy.information(), &economy.responses(&options)?),
                &model,
                common,
            )
        }
        Command::Moments {
            common,
            hp_filter,
            lags,
            horizons,
        } => {
            let options = MomentOptions::default()
                .variables(&common.variables)
                .hp_filter(*hp_filter)
                .lags(*lags)
                .horizons(horizons.iter().map(|&horizon| horizon as usize));
            let (model, economy) = common.solve()?;
            deliver(
                moments::report(economy.information(), &economy.moments(&options)?),
                &model,
                common,
            )
        }
        Command::Simulate {
            common,
            periods,
            drop,
        } => {
            let options = SimulationOptions::default()
                .variables(&common.variables)
                .periods(*periods as usize)
                .burn_in(*drop as usize)
                .seed(common.seed);
            let (model, economy) = common.solve()?;
            deliver(
                simulate::report(economy.information(), &economy.simulate(&options)?),
                &model,
                common,
            )
        }
        Command::Reveal { common } => {
            let (model, economy) = common.solve()?;
            deliver(
                reveal::report(economy.information(), &economy.reveal()?),
                &model,
                common,
            )
        }
        Command::Filter(input) => {
            let options = FilterOptions::default().variables(&input.common.variables);
            let (model, economy) = input.common.solve()?;
            let filtered = economy.filter(&input.data(), &options)?;
            deliver(
                states::filtered(economy.information(), &filtered),
                &model,
                &input.common,
            )
        }
        Command::Smooth(input) => {
            let options = SmootherOptions::default()
                .variables(&input.common.variables)
                .decomposition(true);
            let (model, economy) = input.common.solve()?;
            let smoothed = economy.smooth(&input.data(), &options)?;
            deliver(
                states::smoothed(economy.information(), &smoothed),
                &model,
                &input.common,
            )
        }
        Command::Forecast {
            input,
            periods,
            coverage,
        } => {
            let options = ForecastOptions::default()
                .variables(&input.common.variables)
                .periods(*periods as usize)
                .coverage(*coverage);
            let (model, economy) = input.common.solve()?;
            let forecast = economy.forecast(Some(&input.data()), &options)?;
            deliver(
                forecast::report(economy.information(), &forecast),
                &model,
                &input.common,
            )
        }
        Command::Likelihood(input) => {
            let (model, economy) = input.common.solve()?;
            let likelihood = economy.likelihood(&input.data())?;
            deliver(
                likelihood::report(economy.information(), &likelihood),
                &model,
                &input.common,
            )
        }
        Command::Estimate {
            input,
            options,
            sampling,
        } => {
            sampling.use_threads()?;
            estimate::run(input, options, sampling)
        }
        Command::Compare {
            input,
            searching,
            sampling,
        } => {
            sampling.use_threads()?;
            compare::run(input, searching, sampling)
        }
        Command::Identify(input) => identification(input),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(*shell, &mut Cli::command(), "infoset", &mut script);
            print(|output| output.write_all(&script))
        }
    }
}

fn identification(input: &Identify) -> Result<()> {
    let common = &input.common;
    if !common.variables.is_empty() {
        return Err(Failure::new(
            "identify shows no variables, so it takes no --variables; the observables are those of varobs",
        ));
    }
    let model = common.read()?;
    let found = model.identify(&common.information.given(), &input.options())?;
    deliver(identify::report(&found), &model, common)
}
