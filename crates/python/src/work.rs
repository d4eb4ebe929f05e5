//! Work on threads of its own, while the caller's thread passes on news and waits for Ctrl-C.
//!
//! Only the caller's thread touches Python. Each call makes its own threads, so that none is missed in
//! a forked process, and one call does not wait for another.

use std::sync::Mutex;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::time::{Duration, Instant};

use infoset_analysis::internal::Workers;
use infoset_analysis::{Event, Monitor};
use pyo3::prelude::*;
use pyo3::types::PyBytes;

use crate::refusal::{Refusal, Result, guarded};

/// Between looks for Ctrl-C, and between reports of progress.
const TICK: Duration = Duration::from_millis(50);
/// How long interrupted work is given to save its checkpoints. After that it ends in the background.
const GRACE: Duration = Duration::from_millis(600);
/// That of a program's main thread, which the limits on nesting in model files allow for.
const STACK: usize = 8 << 20;

enum News {
    Note(String),
    Warning(String),
    /// A stage and the share of it that is done, or none at its end.
    Progress(Option<(&'static str, f64)>),
    Task(Vec<u8>, Reply),
    Ended,
}

/// Where the answer to a task goes.
#[pyclass(frozen, module = "infoset._native")]
pub struct Reply(Sender<Option<Vec<u8>>>);

#[pymethods]
impl Reply {
    /// None says that there will be no answer.
    fn send(&self, answer: Option<&[u8]>) {
        // Nobody waits any longer if the work was cancelled.
        let _ = self.0.send(answer.map(<[u8]>::to_vec));
    }
}

/// The work's way back to its caller.
pub struct Caller {
    pub monitor: Monitor,
    news: Sender<News>,
}

impl Caller {
    fn new(news: Sender<News>) -> Self {
        let (sender, last_progress) = (news.clone(), Mutex::new(None));
        let monitor = Monitor::new(move |event| {
            let Ok(mut last) = last_progress.lock() else {
                return;
            };
            let is_due = last.is_none_or(|then: Instant| then.elapsed() >= TICK);
            let news = match event {
                Event::Note(text) => News::Note(text.to_owned()),
                Event::Warning(text) => News::Warning(text.to_owned()),
                Event::Sampling(share) if is_due => News::Progress(Some(("sampling", share))),
                Event::Screening(share) if is_due => News::Progress(Some(("screening", share))),
                Event::SamplingEnded | Event::ScreeningEnded => News::Progress(None),
                _ => return,
            };
            if let News::Progress(stage) = &news {
                *last = stage.map(|_| Instant::now());
            }
            let _ = sender.send(news);
        });
        Self { monitor, news }
    }

    /// Those of the caller's executor.
    pub fn workers(&self) -> Workers {
        let (monitor, news) = (self.monitor.clone(), self.news.clone());
        Workers::new(move |task| {
            let (reply, answer) = mpsc::channel();
            news.send(News::Task(task, Reply(reply))).ok()?;
            while !monitor.is_cancelled() {
                match answer.recv_timeout(TICK) {
                    Ok(Some(bytes)) => return Some(bytes),
                    Err(RecvTimeoutError::Timeout) => {}
                    // One lost task ends them all.
                    _ => monitor.cancel(),
                }
            }
            None
        })
    }
}

/// For work that does not spread over a pool of threads.
pub fn serial<T: Send + 'static>(
    listener: &Bound<'_, PyAny>,
    work: impl FnOnce(&Caller) -> Result<T> + Send + 'static,
) -> PyResult<T> {
    let (news, mut heard) = mpsc::channel();
    let caller = Caller::new(news);
    let monitor = caller.monitor.clone();
    let thread = std::thread::Builder::new()
        .stack_size(STACK)
        .spawn(move || {
            let outcome = guarded(|| work(&caller));
            let _ = caller.news.send(News::Ended);
            outcome
        });
    let thread = thread.map_err(no_thread)?;
    if let Err(interruption) = listen(listener, &mut heard) {
        monitor.cancel();
        let deadline = Instant::now() + GRACE;
        listener.py().detach(move || {
            let left = || deadline.saturating_duration_since(Instant::now());
            while (heard.recv_timeout(left())).is_ok_and(|news| !matches!(news, News::Ended)) {}
        });
        return Err(interruption);
    }
    let outcome = listener.py().detach(|| thread.join());
    Ok(outcome.map_err(|_| Refusal::defect("a thread was lost"))??)
}

/// For work on a pool, of as many threads as the listener says.
pub fn parallel<T: Send + 'static>(
    listener: &Bound<'_, PyAny>,
    work: impl FnOnce(&Caller) -> Result<T> + Send + 'static,
) -> PyResult<T> {
    let threads: Option<usize> = listener.getattr("threads")?.extract()?;
    serial(listener, move |caller| {
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(threads.unwrap_or(0))
            .stack_size(STACK);
        pool.build().map_err(no_thread)?.install(|| work(caller))
    })
}

fn no_thread(cause: impl std::fmt::Display) -> Refusal {
    Refusal::new("TooLargeError", format!("cannot start a thread: {cause}"))
}

/// Passes on the news until the work ends, or Python raises an exception.
fn listen(listener: &Bound<'_, PyAny>, heard: &mut Receiver<News>) -> PyResult<()> {
    let py = listener.py();
    loop {
        let waiting = &mut *heard;
        let news = py.detach(move || waiting.recv_timeout(TICK));
        py.check_signals()?;
        match news {
            Ok(News::Note(text)) => listener.call_method1("note", (text,))?,
            Ok(News::Warning(text)) => listener.call_method1("warn", (text,))?,
            Ok(News::Progress(Some(stage))) => listener.call_method1("advance", stage)?,
            Ok(News::Progress(None)) => listener.call_method0("end_stage")?,
            Ok(News::Task(task, reply)) => {
                listener.call_method1("submit", (PyBytes::new(py, &task), reply))?
            }
            Err(RecvTimeoutError::Timeout) => listener.call_method0("tick")?,
            Ok(News::Ended) | Err(RecvTimeoutError::Disconnected) => return Ok(()),
        };
    }
}
