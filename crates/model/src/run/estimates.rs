//! The values that estimated parameters have before and after estimation.

use super::estimated_params::given;
use super::parameter_set::Estimates;
use super::{Doubt, Interpreter, Known};
use crate::compile::Kind;
use crate::estimated::{EstimatedSet, Index};
use crate::fault::{Fault, Result, list};
use crate::syntax::{Body, Estimated, Target};
use crate::{Model, ParameterSet};

impl<'a> Interpreter<'a> {
    pub(super) fn index(&self, target: &Target) -> Result<Index> {
        Ok(match target {
            Target::Parameter(name) if name.is("dsge_prior_weight") => {
                let message = "`dsge_prior_weight` asks for a DSGE-VAR, which is not supported";
                return Err(Fault::unsupported(name.at, message));
            }
            Target::Parameter(name) => {
                let index = self.symbols().index_of(name, Kind::Parameter);
                Index::Parameter(index.map_err(|fault| match self.disturbance(name) {
                    Ok(_) => fault.help(format!("did you mean `stderr {name}`?")),
                    Err(_) => fault,
                })?)
            }
            Target::Deviation(name) => self.disturbance(name).map(|i| Index::Pair(i, i))?,
            Target::Correlation(a, b) if a.text == b.text => {
                let message = format!("the correlation of `{a}` with itself is 1");
                return Err(Fault::value(a.at, message));
            }
            Target::Correlation(a, b) => self.disturbances(a, b).map(|(i, j)| Index::pair(i, j))?,
        })
    }

    fn entries_of(&self, block: &'a str) -> impl Iterator<Item = &'a Estimated> + use<'a> {
        self.statements()
            .flat_map(move |statement| match &statement.body {
                Body::Estimated(entries) if statement.head.text == block => &entries[..],
                _ => &[],
            })
    }

    /// The initial value, or else the mean of the prior.
    fn initial_value(&mut self, entry: &Estimated, at: usize) -> Option<Known> {
        let shape = (entry.fields.iter()).position(|field| self.shape(field).is_some());
        let mut field = |place: usize| {
            let expr = given(entry.fields.get(place)?)?;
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
            let Ok(index) = self.index(&entry.target) else {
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
            let at = entry.target.at();
            if let Some(value) = lacking.then(|| self.initial_value(entry, at)).flatten() {
                self.set_estimated(index, value, at);
                taken.push((at, entry.target.to_string()));
            }
        }
        if let Some(&(at, _)) = taken.first() {
            let names = list(taken.iter().map(|entry| entry.1.as_str()));
            self.note(at, format!("the file calibrates no value for {names}; the initial value in `estimated_params`, or else the prior mean, is used"));
        }
    }

    fn set_estimated(&mut self, index: Index, value: Known, at: usize) {
        match index {
            Index::Parameter(i) => self.set_parameter(i, value),
            Index::Pair(i, j) if i == j => self.shocks.set(i, i, value.map(|x| x * x), at),
            Index::Pair(i, j) => self.shocks.correlate(i, j, value, at),
        }
    }

    /// Before `estimation`, gives their starts to the estimated values that have no other or are
    /// in doubt, since it does not need them.
    pub(super) fn take_starts(&mut self) {
        let mut lines = self.estimated_params.lines.clone();
        lines.sort_by_key(|line| matches!(line.index, Index::Pair(i, j) if i != j));
        for line in lines {
            let present = match line.index {
                Index::Parameter(i) => self.parameters[i].clone(),
                Index::Pair(i, j) => self.shocks.calibrated(i, j).unwrap_or(Ok(f64::NAN)),
            };
            let is_needed =
                self.estimated_params.use_calibration && line.stored.or(line.start).is_none();
            let start = (line.stored.or(line.start).map(|start| start.0))
                .or(line.prior.map(|prior| prior.mean()));
            // A start that no correlation can have is refused with the rest of its line.
            let is_correlation = matches!(line.index, Index::Pair(i, j) if i != j);
            let start = start.filter(|start| !is_correlation || start.abs() <= 1.0);
            if let Some(start) = start.filter(|_| present.map_or(!is_needed, f64::is_nan)) {
                self.set_estimated(line.index, Ok(start), line.at);
            }
        }
    }

    /// After an `estimation`. `model` is at the estimated `values`.
    pub(super) fn adopt(
        &mut self,
        model: &Model,
        values: Vec<f64>,
        named: Vec<(ParameterSet, Vec<f64>)>,
    ) {
        let Ok(estimated) = model.context.estimated.clone() else {
            return;
        };
        estimated.declared().for_each(|(i, _)| self.fixed[i] = None);
        self.set_estimates(&estimated, &values, model.context.at);
        if let Some(calibration) = &self.program.structure.calibration {
            for i in (0..self.parameters.len()).filter(|&i| calibration.sets_parameter(i)) {
                self.set_parameter(i, Ok(model.parameter_values()[i]));
            }
        }
        self.estimates = Some(Estimates {
            estimated,
            adopted: values,
            named,
        });
    }

    pub(super) fn set_estimates(&mut self, estimated: &EstimatedSet, values: &[f64], at: usize) {
        for (i, k) in estimated.declared() {
            self.set_parameter(i, Ok(values[k]));
        }
        self.shocks.adopt(0, &estimated.shocks, values, at);
        (self.shocks).adopt(estimated.shocks.names.len(), &estimated.errors, values, at);
    }

    pub(super) fn doubt_estimates(&mut self, doubt: &Doubt) {
        for entry in self.entries_of("estimated_params") {
            match self.index(&entry.target) {
                Ok(Index::Parameter(i)) => self.set_parameter(i, Err(doubt.clone())),
                Ok(Index::Pair(i, j)) => self.shocks.set(i, j, Err(doubt.clone()), doubt.at),
                _ => {}
            }
        }
    }
}
