//! The flags of `compare --search`.

use std::path::PathBuf;

use clap::{Args, value_parser};
use infoset_analysis::SearchOptions;
use infoset_analysis::internal::{items, with};

use super::{Candidates, Sampling};
use crate::{Failure, Result};

#[derive(Args)]
#[command(next_help_heading = "Search")]
pub struct Searching {
    /// Compare every subset of these things to observe; what --agents-observe lists is in every set
    #[arg(long, value_name = "A,B", conflicts_with = "full_information")]
    pub search: Vec<String>,
    /// The agent who may watch them, if there are several
    #[arg(long = "for", value_name = "NAME", requires = "search")]
    watcher: Option<String>,
    /// The most economies that are sampled, or 0 for Laplace's approximation alone [default: 10]
    #[arg(long, value_name = "N", requires = "search")]
    leaders: Option<usize>,
    /// Do only this job's share of the search, counting from one, and save it
    #[arg(long, value_name = "I", requires_all = ["search", "jobs", "checkpoint"], value_parser = value_parser!(u32).range(1..))]
    pub job: Option<u32>,
    /// The number of jobs in the array
    #[arg(long, value_name = "K", requires = "job", value_parser = value_parser!(u32).range(1..))]
    pub jobs: Option<u32>,
    /// Report on the finished jobs in this folder
    #[arg(long, value_name = "DIR", requires = "search", conflicts_with_all = ["checkpoint", "job"])]
    pub merge: Option<PathBuf>,
}

impl Searching {
    pub fn options(&self, others: &Candidates, sampling: &Sampling) -> Result<SearchOptions> {
        let mut sets = others.sets();
        if sets.len() > 1 {
            return Err(Failure::new(
                "a search makes its own sets, so it takes one --agents-observe, and one list of what each --agent observes",
            ));
        }
        let options = SearchOptions::new(self.search.iter().flat_map(|list| items(list)));
        let options = with(options, SearchOptions::information, sets.pop());
        let options = with(options, SearchOptions::agent, self.watcher.as_ref());
        let options = with(
            options,
            SearchOptions::starts,
            sampling.starts.map(|count| count as usize),
        );
        Ok(with(options, SearchOptions::leaders, self.leaders))
    }
}
