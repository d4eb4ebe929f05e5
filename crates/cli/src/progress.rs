//! Notes on standard error, and how far the work is: a bar on a terminal, and an occasional line in a log.

use std::sync::Mutex;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};
use infoset_analysis::{Event, Monitor};

use crate::{inform, warn};

const TICKS: u64 = 10_000;
const BETWEEN_LINES: Duration = Duration::from_secs(30);

/// Shows each event to the user.
pub fn monitor() -> Monitor {
    let progress = Mutex::new(None);
    Monitor::new(move |event| match (event, progress.lock()) {
        (Event::Note(text), _) => inform(text),
        (Event::Warning(text), _) => warn(&[text]),
        (Event::Sampling(share) | Event::Screening(share), Ok(mut progress)) => {
            let work = if event == Event::Sampling(share) {
                "sampling"
            } else {
                "screening"
            };
            let ticks = (share * TICKS as f64) as u64;
            progress
                .get_or_insert_with(|| Progress::new(work, ticks))
                .move_to(ticks);
        }
        (Event::SamplingEnded | Event::ScreeningEnded, Ok(mut progress)) => *progress = None,
        _ => {}
    })
}

struct Progress {
    work: &'static str,
    bar: ProgressBar,
    last_line: Instant,
}

impl Progress {
    /// So many ticks are done already.
    fn new(work: &'static str, ticks: u64) -> Self {
        let style = ProgressStyle::with_template("{msg} {bar:40} {percent:>3}%  {eta} left")
            .unwrap_or_else(|_| ProgressStyle::default_bar());
        let bar = ProgressBar::new(TICKS)
            .with_style(style)
            .with_message(work)
            .with_position(ticks);
        bar.reset_eta();
        Self {
            work,
            bar,
            last_line: Instant::now(),
        }
    }

    fn move_to(&mut self, ticks: u64) {
        self.bar.set_position(ticks);
        if self.bar.is_hidden() && self.last_line.elapsed() >= BETWEEN_LINES {
            self.last_line = Instant::now();
            inform(&format!("{}: {}%", self.work, 100 * ticks / TICKS));
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.bar.finish_and_clear();
    }
}
