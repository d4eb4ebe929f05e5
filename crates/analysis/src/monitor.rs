//! Hearing from long work, and stopping it.

use std::fmt;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};

use crate::{Error, Result};

/// Something that happens during the work.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Event<'a> {
    /// What is being done, or what was assumed.
    Note(&'a str),
    /// A doubt about the input, raised as soon as it is found. Doubts about a result are in that
    /// result's `warnings`.
    Warning(&'a str),
    /// Chains are being drawn, and this share of the work is done. The first gives the share that
    /// checkpoints held. Chains that are lengthened until they converge report each round anew.
    Sampling(f64),
    /// The chains have finished or stopped.
    SamplingEnded,
    /// A search is going through its information sets, and this share of the stage is done.
    Screening(f64),
    /// The stage has finished or stopped.
    ScreeningEnded,
}

type Callback = dyn Fn(Event<'_>) + Send + Sync;

/// Hears of each [`Event`], and can cancel the work. The default ignores the events.
///
/// Give it to [`Settings::monitor`](crate::Settings::monitor). It then serves the model and all that
/// is computed from it. Clones share the callback and the cancellation.
///
/// ```
/// use infoset_analysis::{ErrorKind, Information, Model, Monitor, Settings};
///
/// let monitor = Monitor::new(|event| eprintln!("{event:?}"));
/// let text = "var x; varexo e; model; x = 0.5*x(-1) + e; end;";
/// let model = Model::parse("ar.mod", text, &Settings::default().monitor(&monitor))?;
/// monitor.cancel();
/// let error = model.solve(&Information::full()).unwrap_err();
/// assert_eq!(error.kind(), ErrorKind::Cancelled);
/// # Ok::<(), infoset_analysis::Error>(())
/// ```
#[derive(Clone, Default)]
pub struct Monitor {
    callback: Option<Arc<Callback>>,
    cancelled: Arc<AtomicBool>,
}

impl Monitor {
    /// Calls `callback` with each event, from whichever thread does the work.
    pub fn new(callback: impl Fn(Event<'_>) + Send + Sync + 'static) -> Self {
        Self {
            callback: Some(Arc::new(callback)),
            cancelled: Arc::default(),
        }
    }

    /// Makes current and later work end with [`Cancelled`](crate::ErrorKind::Cancelled).
    ///
    /// A solution or a pass of the filter that has begun is finished first. A sampler stops within
    /// 100 proposals or one trajectory, gives up any stage of tempering, and saves its checkpoints.
    pub fn cancel(&self) {
        self.cancelled.store(true, Ordering::Relaxed);
    }

    /// Lets work be done again after [`cancel`](Self::cancel).
    pub fn reset(&self) {
        self.cancelled.store(false, Ordering::Relaxed);
    }

    /// Whether work is cancelled.
    pub fn is_cancelled(&self) -> bool {
        self.cancelled.load(Ordering::Relaxed)
    }

    /// One that hears nothing, but is cancelled with this one.
    pub(crate) fn silent(&self) -> Self {
        Self {
            callback: None,
            ..self.clone()
        }
    }

    /// One for each of so many samplers that run at once. This one hears of their mean progress, and
    /// not of their ends.
    pub(crate) fn parts(&self, count: usize) -> Vec<Self> {
        let shares = Arc::new(Mutex::new(vec![0.0; count]));
        let part = |index: usize| {
            let (whole, shares) = (self.clone(), shares.clone());
            let callback = move |event: Event<'_>| match (event, shares.lock()) {
                (Event::Sampling(share), Ok(mut shares)) => {
                    shares[index] = share;
                    whole.send(Event::Sampling(shares.iter().sum::<f64>() / count as f64));
                }
                (Event::SamplingEnded, _) => {}
                _ => whole.send(event),
            };
            Self {
                callback: Some(Arc::new(callback)),
                ..self.clone()
            }
        };
        (0..count).map(part).collect()
    }

    /// An error if the work is cancelled.
    pub(crate) fn check(&self) -> Result<()> {
        match self.is_cancelled() {
            true => Err(Error::cancelled()),
            false => Ok(()),
        }
    }

    pub(crate) fn send(&self, event: Event<'_>) {
        if let Some(callback) = &self.callback {
            callback(event);
        }
    }

    pub(crate) fn note(&self, text: &str) {
        self.send(Event::Note(text));
    }

    pub(crate) fn warn(&self, text: &str) {
        self.send(Event::Warning(text));
    }
}

impl fmt::Debug for Monitor {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Monitor")
            .field("cancelled", &self.is_cancelled())
            .finish_non_exhaustive()
    }
}
