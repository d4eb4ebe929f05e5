//! How far the chains are: a bar on a terminal, and an occasional line in a log.

use std::sync::Mutex;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};

use crate::inform;

/// The ticks of one chain.
const TICKS: u64 = 1000;
const BETWEEN_LINES: Duration = Duration::from_secs(30);

pub struct Progress {
    bar: ProgressBar,
    last_line: Mutex<Instant>,
}

fn ticks(share: f64) -> u64 {
    (share * TICKS as f64) as u64
}

impl Progress {
    /// `shares` says how much of each chain is done already.
    pub fn new(shares: &[f64]) -> Self {
        let style = ProgressStyle::with_template("sampling {bar:40} {percent:>3}%  {eta} left")
            .unwrap_or_else(|_| ProgressStyle::default_bar());
        let bar = ProgressBar::new(TICKS * shares.len() as u64)
            .with_style(style)
            .with_position(shares.iter().copied().map(ticks).sum());
        bar.reset_eta();
        Self {
            bar,
            last_line: Mutex::new(Instant::now()),
        }
    }

    /// Notes that a chain went from one share of its work to another.
    pub fn moved(&self, from: f64, to: f64) {
        self.bar.inc(ticks(to).saturating_sub(ticks(from)));
        if self.bar.is_hidden()
            && let Ok(mut last) = self.last_line.try_lock()
            && last.elapsed() >= BETWEEN_LINES
        {
            *last = Instant::now();
            let whole = self.bar.length().unwrap_or(TICKS).max(1);
            inform(&format!("sampling: {}%", 100 * self.bar.position() / whole));
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.bar.finish_and_clear();
    }
}
