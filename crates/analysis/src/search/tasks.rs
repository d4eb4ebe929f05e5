//! The pieces of a search, as tasks for workers.

use serde_json::{Value, json};

use super::records::{Merged, Probe, count, list};
use super::store::Record;
use super::{Search, Subset};
use crate::workers::{Message, Workers, answer, garbled};
use crate::{Error, ErrorKind, Result, SamplerSettings};

impl Search {
    fn record<T: Record>(&self, workers: &Workers, mut fields: Value) -> Result<T> {
        fields["identity"] = json!(self.identity);
        workers.ask(&Message { fields, chain: &[] }, |answer| {
            T::from_json(&answer.fields).ok_or_else(garbled)
        })
    }

    /// [`probe`](Self::probe), here or on a worker.
    pub(super) fn probed(&self, subset: Subset, settings: &SamplerSettings) -> Result<Probe> {
        match &settings.workers {
            Some(workers) => self.record(workers, json!({"probe": subset})),
            None => self.probe(subset),
        }
    }

    /// [`modes`](Self::modes), here or on a worker.
    pub(super) fn with_modes(
        &self,
        group: &[Subset],
        settings: &SamplerSettings,
    ) -> Result<Vec<Merged>> {
        match &settings.workers {
            Some(workers) => self.record(workers, json!({"modes": group, "seed": settings.seed})),
            None => self.modes(group, settings.seed),
        }
    }

    /// Answers a task that the same search sent to its workers.
    #[doc(hidden)]
    pub fn carry_out(&self, task: &[u8]) -> Vec<u8> {
        answer(task, |task| {
            let fields = &task.fields;
            // A chain's checkpoint has an identity of its own.
            if task.chain.is_empty() && fields["identity"] != self.identity {
                let message = "the model or the data are not the caller's";
                return Err(Error::new(ErrorKind::File, message));
            }
            if let Some(subset) = count(&fields["probe"]) {
                return Ok((self.probe(subset)?.to_json(), Vec::new()));
            }
            if let Some((group, seed)) = list(&fields["modes"], count).zip(fields["seed"].as_u64())
            {
                return Ok((self.modes(&group, seed)?.to_json(), Vec::new()));
            }
            let mut estimation = self.estimation(task.count("set")?, &self.monitor)?;
            estimation.start_from(&list(&fields["starts"], Value::as_f64).ok_or_else(garbled)?);
            estimation.advance(task)
        })
    }
}
