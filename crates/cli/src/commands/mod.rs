//! One module for each command.

mod compare;
mod estimate;
mod forecast;
mod input;
mod irf;
mod likelihood;
mod moments;
mod reveal;
mod rules;
mod run;
mod simulate;
mod states;

use clap::CommandFactory;
use infoset::Matrix;
use infoset_plot::Panel;

use crate::args::{Cli, Command};
use crate::estimation::use_threads;
use crate::solve::{Kind, Source};
use crate::{Result, print};

pub fn carry_out(cli: Cli) -> Result<()> {
    let solve = |common| Source::read(common)?.solve(common);
    match &cli.command {
        Command::Run {
            common,
            data,
            sampling,
        } => {
            use_threads(sampling)?;
            run::run(common, data.as_deref(), sampling)
        }
        Command::Solve { common } => {
            rules::report(&solve(common)?, &common.variables)?.deliver(common)
        }
        Command::Irf {
            common,
            periods,
            shocks,
        } => {
            let options = irf::Options {
                variables: &common.variables,
                shocks,
                periods: *periods as usize,
                relative: false,
            };
            irf::report(&solve(common)?, &options, true)?.deliver(common)
        }
        Command::Moments {
            common,
            hp_filter,
            lags,
            horizons,
        } => {
            let horizons: Vec<usize> = horizons.iter().map(|&horizon| horizon as usize).collect();
            let options = moments::Options {
                variables: &common.variables,
                hp_filter: *hp_filter,
                lags: *lags,
                horizons: &horizons,
                correlations: true,
                shares: true,
            };
            moments::report(&solve(common)?, &options)?.deliver(common)
        }
        Command::Simulate {
            common,
            periods,
            drop,
        } => simulate::report(
            &solve(common)?,
            &common.variables,
            *periods as usize,
            *drop as usize,
            common.seed,
        )?
        .deliver(common),
        Command::Reveal { common } => {
            let source = Source::read(common)?;
            reveal::report(&source, &source.solve(common)?)?.deliver(common)
        }
        Command::Filter(input) => {
            let (solved, sample) = input::solved(input)?;
            states::filtered(&solved, &sample, &input.common.variables)?.deliver(&input.common)
        }
        Command::Smooth(input) => {
            let (solved, sample) = input::solved(input)?;
            states::smoothed(&solved, &sample, &input.common.variables, true)?
                .deliver(&input.common)
        }
        Command::Forecast {
            input,
            periods,
            coverage,
        } => {
            let (solved, sample) = input::solved(input)?;
            forecast::report(
                &solved,
                Some(&sample),
                &input.common.variables,
                *periods as usize,
                *coverage,
            )?
            .deliver(&input.common)
        }
        Command::Likelihood(input) => {
            let (solved, sample) = input::solved(input)?;
            likelihood::report(&solved, &sample)?.deliver(&input.common)
        }
        Command::Estimate {
            input,
            options,
            sampling,
        } => {
            use_threads(sampling)?;
            estimate::run(input, options, sampling)
        }
        Command::Compare { input, sampling } => {
            use_threads(sampling)?;
            compare::run(input, sampling)
        }
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(*shell, &mut Cli::command(), "infoset", &mut script);
            print(&script)
        }
    }
}

/// Refuses a request for more numbers than fit in memory.
fn check_size(what: &str, sizes: &[usize]) -> Result<()> {
    const MOST_NUMBERS: usize = 50_000_000;
    let count = sizes
        .iter()
        .fold(1_usize, |count, &size| count.saturating_mul(size.max(1)));
    if count > MOST_NUMBERS {
        return Err(crate::Failure::new(format!(
            "{what} would take {count} numbers, above the limit of {MOST_NUMBERS}: ask for fewer periods or variables"
        )));
    }
    Ok(())
}

/// The labels and plot positions of `count` periods numbered from `first`.
fn numbered(first: usize, count: usize) -> (Vec<String>, Vec<f64>) {
    (first..first + count)
        .map(|t| (t.to_string(), t as f64))
        .unzip()
}

/// Paths with their headings. A single path needs none.
fn labelled(paths: &[(Kind, Matrix)]) -> Vec<(&'static str, &Matrix)> {
    paths
        .iter()
        .map(|(kind, path)| (if paths.len() > 1 { kind.label() } else { "" }, path))
        .collect()
}

/// One panel for each variable, with a line for each path.
fn panels<'a>(
    names: &'a [String],
    axes: [&'a str; 2],
    times: &'a [f64],
    paths: &'a [(&'static str, &'a Matrix)],
) -> impl Iterator<Item = Panel> + 'a {
    // Next to the largest number drawn, these are rounding errors.
    let negligible = 1e-13
        * paths
            .iter()
            .flat_map(|(_, path)| path.iter())
            .filter(|x| x.is_finite())
            .fold(0.0, |most: f64, x| most.max(x.abs()));
    names.iter().enumerate().map(move |(j, name)| {
        paths.iter().fold(
            Panel::new(name, axes[0], axes[1]),
            |panel, (label, path)| {
                panel.line(
                    *label,
                    times.iter().copied(),
                    path.column(j)
                        .iter()
                        .map(|&x| if x.abs() < negligible { 0.0 } else { x }),
                )
            },
        )
    })
}
