//! The command line.

mod estimation;
mod identify;
mod requests;
mod search;

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, ValueEnum, value_parser};

pub use estimation::{Candidates, Estimate, Sampling};
pub use identify::Identify;
pub use search::Searching;

const EXAMPLES: &str = "\
Examples:
  infoset run model.mod                              carry out the file's own commands
  infoset irf model.mod --agents-observe y,pi        responses beside those under full information
  infoset reveal model.mod --agents-observe r        what can agents learn from r?
  infoset irf model.mod --agent 'firms observes y(-1), d + noise(0.7) chooses p in 3'
  infoset moments model.mod --set rho=0.8 --json     change a parameter; machine-readable output
  infoset smooth model.mod --data us.xlsx --out out  smoothed variables and shocks, with figures
  infoset estimate model.mod --data us.csv           the posterior of the estimated_params
  infoset compare model.mod --data us.csv --agents-observe y,pi --full-information

What agents see is, in this order: --agents-observe, --agent or --full-information; a line
`// infoset: agents_observe a, b` in the file; varobs, if the file uses partial_information; everything.
What the econometrician sees is always varobs.";

/// More than any use needs.
pub const MOST_PERIODS: u32 = 100_000;

/// Solve a Dynare model when its agents see only some of the variables
#[derive(Parser)]
#[command(name = "infoset", version, after_help = EXAMPLES)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Carry out the file's own commands: print tables and write figures
    #[command(
        after_help = "Example:\n  infoset run model.mod -D commitment=1\n\nFiles go to MODEL-results/ unless --out is given."
    )]
    Run {
        #[command(flatten)]
        common: Common,
        /// Use this file in place of the model's datafile options
        #[arg(long, value_name = "FILE")]
        data: Option<PathBuf>,
        #[command(flatten)]
        sampling: Sampling,
    },
    /// Steady state, roots, decision rules and the agents' gain
    #[command(after_help = "Example:\n  infoset solve model.mod --agents-observe y")]
    Solve {
        #[command(flatten)]
        common: Common,
    },
    /// Responses to one standard deviation of each shock
    #[command(
        after_help = "Example:\n  infoset irf model.mod --periods 20 --variables y,c --out figures"
    )]
    Irf {
        #[command(flatten)]
        common: Common,
        /// Length of the responses, the impact included
        #[arg(long, default_value_t = 40, value_name = "N", value_parser = value_parser!(u32).range(1..=i64::from(MOST_PERIODS)))]
        periods: u32,
        /// Show only these shocks
        #[arg(long, value_delimiter = ',', value_name = "A,B")]
        shocks: Vec<String>,
        /// Also show the agents' average expectations of order 1 to K
        #[arg(long, default_value_t = 0, value_name = "K", value_parser = value_parser!(u32).range(0..=200))]
        orders: u32,
    },
    /// Means, variances, correlations and variance decompositions
    #[command(
        after_help = "Example:\n  infoset moments model.mod --hp-filter 1600 --horizons 1,4,12"
    )]
    Moments {
        #[command(flatten)]
        common: Common,
        /// Moments of the Hodrick–Prescott cycles, with this λ
        #[arg(long, value_name = "LAMBDA")]
        hp_filter: Option<f64>,
        /// Number of autocorrelations
        #[arg(long, default_value_t = 5, value_name = "N", value_parser = value_parser!(u32).range(0..=1000))]
        lags: u32,
        /// Also decompose forecast-error variances at these horizons
        #[arg(long, value_delimiter = ',', value_name = "H,H", value_parser = value_parser!(u32).range(1..=i64::from(MOST_PERIODS)))]
        horizons: Vec<u32>,
    },
    /// A random history, with the same shocks under full information
    #[command(
        after_help = "Example:\n  infoset simulate model.mod --periods 500 --seed 7 --out run"
    )]
    Simulate {
        #[command(flatten)]
        common: Common,
        /// Number of periods kept
        #[arg(long, default_value_t = 200, value_name = "N", value_parser = value_parser!(u32).range(1..=i64::from(MOST_PERIODS)))]
        periods: u32,
        /// Number of periods simulated before those, from the steady state or histval
        #[arg(long, default_value_t = 100, value_name = "N", value_parser = value_parser!(u32).range(0..=i64::from(MOST_PERIODS)))]
        drop: u32,
    },
    /// Whether what agents see reveals the variables, and what else would help
    #[command(after_help = "Example:\n  infoset reveal model.mod --agents-observe r")]
    Reveal {
        #[command(flatten)]
        common: Common,
    },
    /// The variables given the data up to each period
    #[command(after_help = "Example:\n  infoset filter model.mod --data us.csv --out filtered")]
    Filter(WithData),
    /// The variables and shocks given all the data, and each shock's contribution
    #[command(
        after_help = "Example:\n  infoset smooth model.mod --data us.xlsx --variables y --out smoothed"
    )]
    Smooth(WithData),
    /// Forecasts after the last period of the data, with bands
    #[command(after_help = "Example:\n  infoset forecast model.mod --data us.csv --periods 8")]
    Forecast {
        #[command(flatten)]
        input: WithData,
        /// Number of periods ahead
        #[arg(long, default_value_t = 12, value_name = "N", value_parser = value_parser!(u32).range(1..=10_000))]
        periods: u32,
        /// Probability inside the bands
        #[arg(long, default_value_t = 0.9, value_name = "P")]
        coverage: f64,
    },
    /// The Gaussian log-likelihood of the data
    #[command(
        after_help = "Example:\n  infoset likelihood model.mod --data us.csv --agents-observe a,s"
    )]
    Likelihood(WithData),
    /// The posterior of the file's estimated_params, or their maximum likelihood
    #[command(after_help = "Examples:
  infoset estimate model.mod --data us.csv --draws 50000 --chains 4 --out posterior
  infoset estimate model.mod --data us.csv --sampler smc
  infoset estimate model.mod --data us.csv --checkpoint chains --chain 3   one job of an array
  infoset estimate model.mod --data us.csv --merge chains                  and their results")]
    Estimate {
        #[command(flatten)]
        input: WithData,
        #[command(flatten)]
        options: Estimate,
        #[command(flatten)]
        sampling: Sampling,
    },
    /// Marginal likelihoods and posterior odds of several information sets
    #[command(after_help = "Examples:
  infoset compare model.mod --data us.csv --agents-observe a,s --agents-observe a --full-information
  infoset compare model.mod --data us.csv --search 'y, pi, R, z + noise(0.5)'      every subset
  infoset compare model.mod --data us.csv --search y,pi,R --checkpoint work --job 3 --jobs 8
  infoset compare model.mod --data us.csv --search y,pi,R --merge work

If fewer than two sets are given, the file's own and then full information are added.")]
    Compare {
        #[command(flatten)]
        input: WithData<Candidates>,
        #[command(flatten)]
        searching: Searching,
        #[command(flatten)]
        sampling: Sampling,
    },
    /// Which parameters the observables determine, and how precisely a sample would
    #[command(after_help = "Examples:
  infoset identify model.mod --agents-observe y,pi --periods 200
  infoset identify model.mod --data us.csv --at prior-mean")]
    Identify(Identify),
    /// Print a completion script for a shell
    #[command(
        after_help = "Example:\n  infoset completions bash > ~/.local/share/bash-completion/completions/infoset"
    )]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

/// One information set.
#[derive(Args)]
pub struct Information {
    /// What agents see: variables, lags, shocks or expressions, each perhaps + noise(SD), or nothing
    #[arg(long, value_delimiter = ',', value_name = "A,B", value_parser = name)]
    pub agents_observe: Option<Vec<String>>,
    /// 'NAME observes ITEM, ... chooses x in EQUATION, ...', or one of the clauses; may be repeated
    #[arg(long, value_name = "DECLARATION")]
    pub agent: Vec<String>,
    /// Agents see everything, whatever the file says
    #[arg(long, conflicts_with_all = ["agents_observe", "agent"])]
    pub full_information: bool,
    #[command(flatten)]
    pub solving: Solving,
}

/// How an equilibrium is found.
#[derive(Args)]
pub struct Solving {
    /// Which equilibrium, if there are two [default: minimal, or revealing if only that exists]
    #[arg(long, value_name = "WHICH")]
    pub equilibrium: Option<Equilibrium>,
    /// The error allowed in the equilibrium conditions of several agents [default: 1e-6]
    #[arg(long, value_name = "ERROR")]
    pub tolerance: Option<f64>,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Equilibrium {
    /// The one that survives noise in what agents observe
    Minimal,
    /// The full-information solution, if choices made with full knowledge reveal the state
    Revealing,
}

#[derive(Args)]
pub struct Common<I: Args = Information> {
    /// A Dynare .mod file, or a .toml file of matrices
    pub model: PathBuf,
    #[command(flatten)]
    pub information: I,
    /// Give a parameter another value; may be repeated
    #[arg(long, value_name = "NAME=VALUE", value_parser = parameter)]
    pub set: Vec<(String, f64)>,
    /// Define a macro variable; may be repeated
    #[arg(short = 'D', value_name = "MACRO=VALUE", value_parser = definition)]
    pub define: Vec<(String, String)>,
    /// Take the parameters, steady state and shocks from a run of Dynare, in place of MATLAB code
    #[arg(long, value_name = "NAME_results.mat")]
    pub calibration: Option<PathBuf>,
    /// The release that the file was written for, where they differ [default: 5]
    #[arg(long, value_name = "RELEASE")]
    pub dynare: Option<Dynare>,
    /// Show only these variables
    #[arg(long, value_delimiter = ',', value_name = "A,B", value_parser = name)]
    pub variables: Vec<String>,
    /// Print JSON in place of tables
    #[arg(long)]
    pub json: bool,
    /// Also write JSON, tables and figures to this folder
    #[arg(long, value_name = "DIR")]
    pub out: Option<PathBuf>,
    /// The format of the tables and draws that are written as files
    #[arg(long, default_value = "csv", value_name = "FORMAT")]
    pub tables: Tables,
    /// Seed for random draws
    #[arg(long, default_value_t = 1, value_name = "N")]
    pub seed: u64,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Dynare {
    /// A second estimated_params block replaces the first
    #[value(name = "5")]
    Five,
    /// It adds to the first
    #[value(name = "6")]
    Six,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Tables {
    Csv,
    Parquet,
    Arrow,
}

#[derive(Args)]
pub struct WithData<I: Args = Information> {
    #[command(flatten)]
    pub common: Common<I>,
    /// A CSV, TSV, Excel, MATLAB, Parquet or Arrow file with a series for each name in varobs [default: the estimation command's datafile]
    #[arg(long, value_name = "FILE")]
    pub data: Option<PathBuf>,
    #[command(flatten)]
    pub sample: Sample,
}

/// Which part of a data file is used, and how.
#[derive(Args)]
pub struct Sample {
    /// The sheet of a workbook
    #[arg(long, value_name = "NAME")]
    pub sheet: Option<String>,
    /// The cells to read, from the row of names on
    #[arg(long, value_name = "B2:D200")]
    pub range: Option<String>,
    /// The first period used: its number from one, or a date such as 1984Q1
    #[arg(long, value_name = "N")]
    pub first_obs: Option<String>,
    /// The number of periods used
    #[arg(long, value_name = "N")]
    pub nobs: Option<usize>,
    /// Take its mean out of each series, and its steady state out of the model
    #[arg(long)]
    pub prefilter: bool,
    /// Do not, even if the file's estimation command does
    #[arg(long, conflicts_with = "prefilter")]
    pub no_prefilter: bool,
    /// The first periods used only start the filter, and add nothing to the likelihood
    #[arg(long, value_name = "N")]
    pub presample: Option<usize>,
    /// Start the filter from the long run (1), or from a variance of 10 as Dynare's lik_init=2 does
    #[arg(long, value_name = "1|2", value_parser = value_parser!(u8).range(1..=2))]
    pub lik_init: Option<u8>,
}

fn name(text: &str) -> Result<String, String> {
    Ok(text.trim().to_owned())
}

fn parameter(text: &str) -> Result<(String, f64), String> {
    let (name, value) = text.split_once('=').ok_or("write it as name=value")?;
    match value.trim().parse::<f64>() {
        Ok(number) if number.is_finite() => Ok((name.trim().to_owned(), number)),
        _ => Err(format!("{value:?} is not a finite number")),
    }
}

/// The value may be left out, as in Dynare.
fn definition(text: &str) -> Result<(String, String), String> {
    let (name, value) = text.split_once('=').unwrap_or((text, ""));
    Ok((name.trim().to_owned(), value.to_owned()))
}
