//! Counts of what became of proposals.

use std::collections::BTreeMap;

use crate::checkpoint::{Reader, Writer, require};
use crate::posterior::{Outcome, State};
use crate::{Cause, Result};

/// Those after so many are written only if they occurred, so that every release reads the
/// checkpoints of the models that it can estimate.
const ALWAYS_WRITTEN: usize = 8;

/// The causes, in the order of their numbers in a checkpoint. New ones go last.
const CAUSES: [Cause; 9] = [
    Cause::Indeterminate,
    Cause::NoStableSolution,
    Cause::NoSteadyState,
    Cause::NoAgentsFilter,
    Cause::StochasticSingularity,
    Cause::InvalidCovariance,
    Cause::Other,
    Cause::UnitRoot,
    Cause::AgentsUnsettled,
];

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Tally {
    pub proposals: u64,
    pub rejections: BTreeMap<Cause, u64>,
    /// The proposals that count toward the acceptance rate, and those of them that were taken.
    pub tried: u64,
    pub accepted: u64,
}

impl Tally {
    /// Counts a proposal, and passes on its state if it has one.
    pub fn count(&mut self, outcome: Outcome) -> Option<State> {
        self.proposals += 1;
        if let Err(Some(rejection)) = &outcome {
            *self.rejections.entry(rejection.cause()).or_default() += 1;
        }
        outcome.ok()
    }

    pub fn decide(&mut self, accepted: bool) {
        self.tried += 1;
        self.accepted += u64::from(accepted);
    }

    pub fn acceptance_rate(&self) -> f64 {
        self.accepted as f64 / self.tried.max(1) as f64
    }

    pub fn add(&mut self, other: &Self) {
        self.proposals += other.proposals;
        self.tried += other.tried;
        self.accepted += other.accepted;
        for (&cause, count) in &other.rejections {
            *self.rejections.entry(cause).or_default() += count;
        }
    }

    pub fn write(&self, writer: &mut Writer) {
        for count in [self.proposals, self.tried, self.accepted] {
            writer.word(count);
        }
        let last = CAUSES
            .iter()
            .rposition(|cause| self.rejections.contains_key(cause));
        let written = &CAUSES[..last.map_or(0, |at| at + 1).max(ALWAYS_WRITTEN)];
        writer.count(written.len());
        for cause in written {
            writer.word(self.rejections.get(cause).copied().unwrap_or(0));
        }
    }

    pub fn read(reader: &mut Reader) -> Result<Self> {
        let (proposals, tried, accepted) = (reader.word()?, reader.word()?, reader.word()?);
        require(accepted <= tried && tried <= proposals && proposals < 1 << 48)?;
        let mut rejections = BTreeMap::new();
        for &cause in &CAUSES[..reader.count(CAUSES.len())?] {
            let count = reader.word()?;
            require(count <= proposals)?;
            rejections.extend((count > 0).then_some((cause, count)));
        }
        Ok(Self {
            proposals,
            rejections,
            tried,
            accepted,
        })
    }
}
