//! Bounds on the time, memory and stack that expansion may take. `docs/macros.md` lists them.

use super::{Fault, Outcome};
use crate::error::{Error, ErrorKind};

/// An upper bound, and what it counts.
#[derive(Clone, Copy)]
pub(super) struct Limit(usize, &'static str);

pub(super) const INCLUDE_DEPTH: Limit = Limit(32, "files included within each other");
pub(super) const BLOCK_DEPTH: Limit = Limit(64, "directives nested in each other");
pub(super) const BRACKET_DEPTH: Limit = Limit(64, "levels of brackets and operators");
pub(super) const CALL_DEPTH: Limit = Limit(256, "levels of function calls and their operands");
pub(super) const VALUE_DEPTH: Limit = Limit(32, "arrays or tuples nested in each other");
pub(super) const VALUE_SIZE: Limit = Limit(1_000_000, "elements and characters in one value");
pub(super) const INCLUDED_SIZE: Limit = Limit(16 << 20, "bytes of included files");
pub(super) const EXPANDED_SIZE: Limit = Limit(32 << 20, "bytes of expanded text");
const STEPS: Limit = Limit(20_000_000, "steps of loops and expressions");

impl Limit {
    pub(super) fn check(self, count: usize) -> Outcome<()> {
        let Self(most, what) = self;
        if count <= most {
            return Ok(());
        }
        let message = format!("the macros go past the limit of {most} {what}");
        Err(Error::new(ErrorKind::Limit, message).into())
    }
}

/// Counts work. Whatever takes time or memory in proportion to a size spends that size.
#[derive(Default)]
pub(super) struct Budget(usize);

impl Budget {
    pub(super) fn spend(&mut self, steps: usize) -> Result<(), Fault> {
        self.0 = self.0.saturating_add(steps);
        STEPS.check(self.0)
    }
}
