//! Values that are computed from estimated parameters outside the model, and so do not follow them.

use std::collections::{BTreeMap, BTreeSet};

use super::Interpreter;
use crate::compile::Kind;
use crate::estimated::Index;
use crate::fault::{Note, list};
use crate::syntax::{Body, Expr, Name, Target, Tree};

/// Something that keeps the value that it was assigned.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Holder {
    /// A parameter, a MATLAB variable, or the steady state of a shock.
    Name(String),
    /// An ordered pair of disturbances.
    Pair(usize, usize),
    Discount,
}

pub struct Origins<'a> {
    /// The names in any `estimated_params` block. Only these are traced.
    traced: BTreeSet<&'a str>,
    /// Those that each value was computed from, and where.
    sources: BTreeMap<Holder, (BTreeSet<&'a str>, usize)>,
}

impl<'a> Origins<'a> {
    pub fn new(tree: &'a Tree) -> Self {
        let entries = tree.statements.iter().flat_map(|s| match &s.body {
            Body::Estimated(entries) => &entries[..],
            _ => &[],
        });
        let traced = entries.filter_map(|entry| match &entry.target {
            Target::Parameter(name) => Some(name.text.as_str()),
            _ => None,
        });
        Self {
            traced: traced.collect(),
            sources: BTreeMap::new(),
        }
    }

    pub fn assign(&mut self, name: &Name, expr: &Expr) {
        self.record(Holder::Name(name.text.clone()), expr, name.at);
    }

    pub fn assign_pair(&mut self, a: usize, b: usize, expr: &Expr, at: usize) {
        self.record(Holder::Pair(a.min(b), a.max(b)), expr, at);
    }

    pub fn record(&mut self, holder: Holder, expr: &Expr, at: usize) {
        let mut found = BTreeSet::new();
        if !self.traced.is_empty() {
            self.trace(expr, &mut found);
        }
        if found.is_empty() {
            self.sources.remove(&holder);
        } else {
            self.sources.insert(holder, (found, at));
        }
    }

    pub fn forget_pairs(&mut self) {
        self.sources
            .retain(|holder, _| !matches!(holder, Holder::Pair(..)));
    }

    fn trace(&self, expr: &Expr, found: &mut BTreeSet<&'a str>) {
        expr.each_name(&mut |name| {
            found.extend(self.traced.get(name.text.as_str()));
            if let Some((sources, _)) = self.sources.get(&Holder::Name(name.text.clone())) {
                found.extend(sources);
            }
        });
    }
}

impl Interpreter<'_> {
    /// Warnings of values that the model reads, and that came from a parameter now estimated.
    pub(super) fn left_behind(&self) -> Vec<Note> {
        let symbols = self.symbols();
        let is_estimated = |name: &&str| match symbols.get(name) {
            Some((Kind::Parameter, i)) => self
                .estimated_params
                .places
                .contains_key(&Index::Parameter(i)),
            _ => false,
        };
        let note = |(holder, (sources, at)): (&Holder, &(BTreeSet<&str>, usize))| {
            let sources = list(sources.iter().copied().filter(is_estimated));
            let (what, advice) = self.describe(holder).filter(|_| !sources.is_empty())?;
            let message = format!(
                "{what} is computed here from {sources}, and as in Dynare keeps this value while \
                 that is estimated{advice}"
            );
            Some(Note { at: *at, message })
        };
        self.origins.sources.iter().filter_map(note).collect()
    }

    /// Its name and some advice, if it is calibrated and the model reads it.
    fn describe(&self, holder: &Holder) -> Option<(String, &'static str)> {
        let (symbols, estimated) = (self.symbols(), &self.estimated_params.places);
        let disturbance = |i: usize| match symbols.shocks.get(i) {
            Some(shock) => &shock.name,
            None => &symbols.observables[i - symbols.shocks.len()],
        };
        Some(match *holder {
            Holder::Discount => ("`planner_discount`".to_owned(), ""),
            Holder::Pair(i, j) if estimated.contains_key(&Index::Pair(i, j)) => return None,
            Holder::Pair(i, j) if i == j => (
                format!("the variance of `{}`", disturbance(i)),
                "; estimate its `stderr`, or scale it in the `model` block",
            ),
            Holder::Pair(i, j) => {
                let (a, b) = (disturbance(i), disturbance(j));
                let what = format!("the covariance of `{a}` and `{b}`");
                (what, "; estimate their `corr` instead")
            }
            Holder::Name(ref name) => match symbols.get(name)? {
                (Kind::Parameter, i)
                    if self.fixed[i].is_none()
                        && !estimated.contains_key(&Index::Parameter(i))
                        && self.program.structure.needed.contains(&i) =>
                {
                    let advice = "; to make it follow, define it with `#` in the `model` block";
                    (format!("`{name}`"), advice)
                }
                (Kind::Shock | Kind::Deterministic, _) => {
                    (format!("the steady state of `{name}`"), "")
                }
                _ => return None,
            },
        })
    }
}
