//! The flags of `estimate` and `compare`.

use std::path::PathBuf;

use clap::{Args, ValueEnum, value_parser};

use super::{Solving, name};

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Sampler {
    /// Adaptive random-walk Metropolis, from the mode
    Metropolis,
    /// Tempered sequential Monte Carlo, from the prior: for a posterior with several modes
    Smc,
    /// Metropolis with a proposal fitted to the posterior: for few parameters
    Independence,
    /// The no-U-turn sampler, with exact gradients: for many parameters
    Nuts,
}

#[derive(Args, Clone)]
#[command(next_help_heading = "Sampling")]
pub struct Sampling {
    /// How to draw from the posterior. With none of --sampler, --draws, --warmup and --checkpoint,
    /// one is picked and runs until it converges; else the default is metropolis
    #[arg(long, value_name = "NAME")]
    pub sampler: Option<Sampler>,
    /// Draws kept in each chain, or 0 for the mode alone [default: 50000 for metropolis,
    /// 10000 for independence, 1000 for nuts, 2000 particles for smc]
    #[arg(long, value_name = "N")]
    pub draws: Option<u32>,
    /// Independent chains, or populations of particles [default: 4]
    #[arg(long, value_name = "K", value_parser = value_parser!(u32).range(1..=10_000))]
    pub chains: Option<u32>,
    /// Steps that tune a chain, before the draws that are kept
    #[arg(long, value_name = "N")]
    pub warmup: Option<u32>,
    /// Starts of the search for the mode: the file's values, then random ones [default: 4, or up
    /// to 32 for few parameters if the sampler is picked]
    #[arg(long, value_name = "N", value_parser = value_parser!(u32).range(1..=10_000))]
    pub starts: Option<u32>,
    /// Save the chains in this folder as they run, and resume any that are there
    #[arg(long, value_name = "DIR")]
    pub checkpoint: Option<PathBuf>,
    /// Seconds between saves
    #[arg(long, default_value_t = 30, value_name = "S", requires = "checkpoint")]
    pub checkpoint_every: u32,
    /// Threads to use, which changes no result [default: one for each core]
    #[arg(long, value_name = "N", value_parser = value_parser!(u32).range(1..=1024))]
    pub threads: Option<u32>,
}

#[derive(Args)]
#[command(next_help_heading = "Estimation")]
pub struct Estimate {
    /// Maximise the likelihood, using the priors only for their bounds
    #[arg(long, conflicts_with_all = ["sampler", "draws", "chains", "warmup", "checkpoint", "chain", "merge"])]
    pub maximum_likelihood: bool,
    /// Run only this chain, counting from one, and save it: one job of an array
    #[arg(long, value_name = "I", requires = "checkpoint", value_parser = value_parser!(u32).range(1..))]
    pub chain: Option<u32>,
    /// Draw nothing, and report on the finished chains in these checkpoints or folders
    #[arg(long, num_args = 1.., value_name = "PATH", conflicts_with_all = ["sampler", "draws", "warmup", "checkpoint", "chain"])]
    pub merge: Vec<PathBuf>,
    /// Length of the responses with bands that --out writes, or 0 for none
    #[arg(long, default_value_t = 20, value_name = "N", value_parser = value_parser!(u32).range(0..=1000))]
    pub periods: u32,
}

/// Several information sets.
#[derive(Args)]
pub struct Candidates {
    /// One information set: what agents see; repeat the flag for each
    #[arg(long, value_name = "A,B", value_parser = list)]
    pub agents_observe: Vec<List>,
    /// An agent's declaration, for every set; several that say what one agent observes are alternatives
    #[arg(long, value_name = "DECLARATION")]
    pub agent: Vec<String>,
    /// Full information is one of the sets
    #[arg(long)]
    pub full_information: bool,
    #[command(flatten)]
    pub solving: Solving,
}

#[derive(Clone)]
pub struct List(pub Vec<String>);

fn list(text: &str) -> Result<List, String> {
    text.split(',')
        .map(name)
        .collect::<Result<_, _>>()
        .map(List)
}
