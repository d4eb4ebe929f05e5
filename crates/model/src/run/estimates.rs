//! What `estimated_params` means to a file that is not being estimated.

use super::{Doubt, Interpreter, Known};
use crate::compile::Kind;
use crate::fault::{Result, list};
use crate::syntax::{Body, Estimated, Expr, Target};

/// A parameter, or a pair of disturbances.
enum Index {
    Parameter(usize),
    Pair(usize, usize),
}

impl<'a> Interpreter<'a> {
    fn index(&self, target: &Target) -> Result<Option<Index>> {
        Ok(Some(match target {
            Target::Parameter(name) if name.text == "dsge_prior_weight" => return Ok(None),
            Target::Parameter(name) => {
                Index::Parameter(self.symbols().index_of(name, Kind::Parameter)?)
            }
            Target::Deviation(name) => self.disturbance(name).map(|i| Index::Pair(i, i))?,
            Target::Correlation(a, b) => self.disturbances(a, b).map(|(i, j)| Index::Pair(i, j))?,
        }))
    }

    pub(super) fn check_estimated(&self, entries: &[Estimated]) -> Result<()> {
        entries
            .iter()
            .try_for_each(|entry| self.index(&entry.target).map(drop))
    }

    fn entries_of(&self, block: &'a str) -> impl Iterator<Item = &'a Estimated> + use<'a> {
        self.program
            .tree
            .statements
            .iter()
            .flat_map(move |statement| match &statement.body {
                Body::Estimated(entries) if statement.head.text == block => &entries[..],
                _ => &[],
            })
    }

    /// The initial value, or else the mean of the prior.
    fn initial_value(&mut self, entry: &Estimated, at: usize) -> Option<Known> {
        let is_shape = |field: &Option<Expr>| matches!(field, Some(Expr::Name(name)) if name.text.to_ascii_lowercase().ends_with("_pdf"));
        let shape = entry.fields.iter().position(is_shape);
        let mut field = |place: usize| {
            let expr = entry.fields.get(place)?.as_ref()?;
            Some(
                self.evaluate(expr, at, false)
                    .unwrap_or_else(|fault| Err(fault.into())),
            )
        };
        if shape != Some(0)
            && let Some(value) = field(0)
        {
            return Some(value);
        }
        let shape = shape?;
        field(shape + 1).or_else(|| {
            let (lower, upper) = (field(shape + 3)?, field(shape + 4)?);
            Some(lower.and_then(|lower| Ok((lower + upper?) / 2.0)))
        })
    }

    /// Gives initial values to the parameters that have no other, and to shocks if `shocks_too`.
    pub(super) fn take_estimates(&mut self, shocks_too: bool) {
        let calibration = self.program.structure.calibration.as_ref();
        let mut entries: Vec<_> = self
            .entries_of("estimated_params_init")
            .chain(self.entries_of("estimated_params"))
            .collect();
        entries.sort_by_key(|entry| matches!(entry.target, Target::Correlation(..)));
        let mut taken = Vec::new();
        for entry in entries {
            let Ok(Some(index)) = self.index(&entry.target) else {
                continue;
            };
            let lacking = match index {
                Index::Parameter(i) => {
                    self.parameters[i]
                        .as_ref()
                        .is_ok_and(|value| value.is_nan())
                        && !calibration.is_some_and(|block| block.sets_parameter(i))
                }
                Index::Pair(i, j) => shocks_too && !self.shocks.is_set(i, j),
            };
            let (Target::Parameter(name) | Target::Deviation(name) | Target::Correlation(name, _)) =
                &entry.target;
            let Some(value) = lacking
                .then(|| self.initial_value(entry, name.at))
                .flatten()
            else {
                continue;
            };
            match index {
                Index::Parameter(i) => self.set_parameter(i, value),
                Index::Pair(i, j) if i == j => self.shocks.set(i, i, value.map(|x| x * x), name.at),
                Index::Pair(i, j) => self.shocks.correlate(i, j, value, name.at),
            }
            taken.push((name.at, entry.target.to_string()));
        }
        if let Some(&(at, _)) = taken.first() {
            let names = list(taken.iter().map(|entry| entry.1.as_str()));
            self.note(at, format!("the file calibrates no value for {names}; the initial value in `estimated_params`, or else the prior mean, is used"));
        }
    }

    pub(super) fn doubt_estimates(&mut self, doubt: &Doubt) {
        for entry in self.entries_of("estimated_params") {
            match self.index(&entry.target) {
                Ok(Some(Index::Parameter(i))) => self.set_parameter(i, Err(doubt.clone())),
                Ok(Some(Index::Pair(i, j))) => self.shocks.set(i, j, Err(doubt.clone()), doubt.at),
                _ => {}
            }
        }
    }
}
