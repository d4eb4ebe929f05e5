//! One module for each command, which lays out its results.

mod compare;
mod estimate;
mod forecast;
mod identify;
mod irf;
mod likelihood;
mod moments;
mod reveal;
mod rules;
mod run;
mod search;
mod simulate;
mod states;

use clap::CommandFactory;
use infoset_analysis::{
    FilterOptions, ForecastOptions, MomentOptions, ResponseOptions, RuleOptions, SimulationOptions,
    SmootherOptions,
};

use crate::args::{Cli, Command};
use crate::{Result, print};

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
            let economy = common.solve()?;
            let rules = economy.rules(&RuleOptions::default().variables(&common.variables))?;
            rules::report(economy.information(), &rules).deliver(common)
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
            let economy = common.solve()?;
            irf::report(economy.information(), &economy.responses(&options)?).deliver(common)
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
            let economy = common.solve()?;
            moments::report(economy.information(), &economy.moments(&options)?).deliver(common)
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
            let economy = common.solve()?;
            simulate::report(economy.information(), &economy.simulate(&options)?).deliver(common)
        }
        Command::Reveal { common } => {
            let economy = common.solve()?;
            reveal::report(economy.information(), &economy.reveal()?).deliver(common)
        }
        Command::Filter(input) => {
            let options = FilterOptions::default().variables(&input.common.variables);
            let economy = input.common.solve()?;
            let filtered = economy.filter(&input.data(), &options)?;
            states::filtered(economy.information(), &filtered).deliver(&input.common)
        }
        Command::Smooth(input) => {
            let options = SmootherOptions::default()
                .variables(&input.common.variables)
                .decomposition(true);
            let economy = input.common.solve()?;
            let smoothed = economy.smooth(&input.data(), &options)?;
            states::smoothed(economy.information(), &smoothed).deliver(&input.common)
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
            let economy = input.common.solve()?;
            let forecast = economy.forecast(Some(&input.data()), &options)?;
            forecast::report(economy.information(), &forecast).deliver(&input.common)
        }
        Command::Likelihood(input) => {
            let economy = input.common.solve()?;
            let likelihood = economy.likelihood(&input.data())?;
            likelihood::report(economy.information(), &likelihood).deliver(&input.common)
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
        Command::Identify(input) => identify::run(input),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(*shell, &mut Cli::command(), "infoset", &mut script);
            print(|output| output.write_all(&script))
        }
    }
}
