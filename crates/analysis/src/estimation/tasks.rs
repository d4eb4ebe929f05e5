//! A stretch of one chain, as a task for a worker.

use std::time::{Duration, Instant};

use infoset_estimate::{Parameter, Posterior};
use serde_json::{Value, json};

use super::Estimation;
use super::sampler_run::SamplerRun;
use crate::Result;
use crate::workers::{Message, Workers, answer};

/// Short tasks show progress and lose little. Long ones send the draws back and forth less often.
const STRETCHES: (Duration, Duration) = (Duration::from_secs(1), Duration::from_secs(10));

/// How long a worker keeps a chain that has been running for this long.
pub(super) fn stretch(so_far: Duration, between_saves: Duration) -> Duration {
    (so_far / 4)
        .clamp(STRETCHES.0, STRETCHES.1)
        .min(between_saves.max(STRETCHES.0 / 20))
}

impl Estimation {
    /// The run after a worker has had it for some time.
    pub(super) fn advanced_by(
        &self,
        workers: &Workers,
        posterior: &Posterior,
        run: &SamplerRun,
        time: Duration,
    ) -> Result<SamplerRun> {
        let identity = self.identity();
        let starts = Vec::from_iter(self.parameters.iter().map(Parameter::start));
        let milliseconds = time.as_millis() as u64;
        let task = Message {
            fields: json!({"set": self.set, "starts": starts, "milliseconds": milliseconds}),
            chain: &run.to_bytes(&identity),
        };
        workers.ask(&task, |answer| {
            Ok(SamplerRun::from_bytes(answer.chain, posterior, &identity)?)
        })
    }

    /// The worker's side of that.
    pub(crate) fn advance(&self, task: &Message) -> Result<(Value, Vec<u8>)> {
        let time = Duration::from_millis(task.count("milliseconds")? as u64);
        let (posterior, identity) = (self.density()?, self.identity());
        let mut run = SamplerRun::from_bytes(task.chain, &posterior, &identity)?;
        let begun = Instant::now();
        while !run.is_finished() {
            run.advance(&posterior)?;
            if begun.elapsed() >= time {
                break;
            }
        }
        Ok((Value::Null, run.to_bytes(&identity)))
    }

    /// Answers a task that the same estimation sent to its workers.
    #[doc(hidden)]
    pub fn carry_out(&self, task: &[u8]) -> Vec<u8> {
        answer(task, |task| self.advance(task))
    }
}
