//! Work on many results at once.

use std::time::Instant;

use indicatif::ProgressBar;
use rayon::prelude::*;

use super::tell;
use crate::harness::{Reproduction, Result};

/// Prints a line as each result ends, above a bar if standard error is a terminal.
pub(super) fn each<T: Send>(
    results: &[Reproduction],
    work: impl Fn(&Reproduction) -> Result<T> + Sync,
    fault: fn(&T) -> Option<&'static str>,
) -> Vec<Result<T>> {
    let bar = ProgressBar::new(results.len() as u64);
    bar.tick();
    let all = results
        .par_iter()
        .with_max_len(1)
        .map(|reproduction| {
            let start = Instant::now();
            let ending = work(reproduction);
            let status = match ending.as_ref().map(fault) {
                Ok(None) => format!("done in {:.1} s", start.elapsed().as_secs_f64()),
                Ok(Some(fault)) => fault.to_owned(),
                Err(error) => format!("error: {error}"),
            };
            bar.suspend(|| tell(&format!("{}: {status}", reproduction.id)));
            bar.inc(1);
            ending
        })
        .collect();
    bar.finish_and_clear();
    all
}
