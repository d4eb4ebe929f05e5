//! MATLAB's `if`, which is followed where its conditions are known. No other control flow is.

use super::Interpreter;
use crate::fault::{Fault, Result};
use crate::syntax::{Action, Body, Native, Statement};
use crate::words::first_word;

/// Where an open loop or condition stands.
#[derive(Clone, Copy, PartialEq)]
pub enum Branch {
    /// It is not followed, so what is set in it is in doubt.
    Unknown,
    /// This is the branch that is taken.
    Taken,
    /// No condition has held yet.
    Pending,
    /// The rest of it is passed over.
    Done,
}

/// What became of a statement that may not have been carried out.
#[derive(Clone, Copy, PartialEq)]
pub enum Fate {
    PassedOver,
    Conditional,
}

impl<'a> Interpreter<'a> {
    pub(super) fn is_passing_over(&self) -> bool {
        matches!(
            self.branches.last(),
            Some((_, Branch::Pending | Branch::Done))
        )
    }

    /// Whether to carry out a statement. MATLAB lines are judged part by part.
    pub(super) fn reaches(&mut self, statement: &Statement) -> bool {
        let at = statement.head.at;
        if matches!(statement.body, Body::Matlab(..)) {
            return true;
        }
        if self.is_passing_over() || at < self.resume_at {
            self.fates.insert(at, Fate::PassedOver);
            return false;
        }
        if !self.control.is_empty() {
            self.fates.insert(at, Fate::Conditional);
        }
        true
    }

    /// All of the file's statements, but those that are known to be passed over.
    pub(super) fn statements(&self) -> impl Iterator<Item = &'a Statement> + use<'a> {
        let program = self.program;
        (program.tree.statements.iter())
            .filter(|statement| program.fates.get(&statement.head.at) != Some(&Fate::PassedOver))
    }

    /// Keeps track of the branches, and tells whether nothing else is to be done with `part`.
    pub(super) fn follow(&mut self, part: &Native) -> bool {
        let open = self.branches.last().copied();
        let (at, next) = match (&part.action, open) {
            (Action::Open(_), _) if self.is_passing_over() => (part.at, Branch::Done),
            (Action::Open(_), _) => (part.at, self.decide(part)),
            (Action::Branch(_), Some((at, Branch::Pending))) => (at, self.decide(part)),
            (Action::Branch(_), Some((at, Branch::Taken | Branch::Done))) => (at, Branch::Done),
            (Action::Close, Some((_, closed))) => {
                self.branches.pop();
                self.control.pop_if(|_| closed == Branch::Unknown);
                return true;
            }
            _ => return self.is_passing_over(),
        };
        self.branches
            .pop_if(|_| matches!(part.action, Action::Branch(_)));
        self.branches.push((at, next));
        self.control
            .extend((next == Branch::Unknown).then_some(part.at));
        next != Branch::Unknown
    }

    fn decide(&mut self, part: &Native) -> Branch {
        let value = match (first_word(&part.text), &part.value) {
            ("else", _) => Some(1.0),
            ("if" | "elseif", Some(condition)) => {
                (self.evaluate(condition, part.at, true).ok()).and_then(|known| known.ok())
            }
            _ => None,
        };
        match value {
            None => Branch::Unknown,
            Some(0.0) => Branch::Pending,
            Some(_) => Branch::Taken,
        }
    }

    /// `return`, where it is certain to be reached.
    pub(super) fn stop(&mut self, at: usize) {
        let is_more = |statement: &Statement| match &statement.body {
            Body::Matlab(_, parts) => parts
                .iter()
                .any(|part| !matches!(part.action, Action::Close)),
            _ => true,
        };
        if self.remaining.clone().any(is_more) {
            self.note(
                at,
                "as in Dynare, nothing after this `return` is carried out".into(),
            );
        }
        self.branches.clear();
        self.resume_at = usize::MAX;
    }

    /// A condition without an `end` would swallow the rest of the file.
    pub(super) fn check_conditions_closed(&self) -> Result<()> {
        match self.branches.last().filter(|_| self.is_passing_over()) {
            Some(&(at, _)) => Err(Fault::syntax(
                at,
                "this MATLAB loop or condition has no `end`",
            )),
            None => Ok(()),
        }
    }
}
