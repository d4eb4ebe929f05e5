//! The model as it stands, unless something that it needs is in doubt.

use std::sync::Arc;

use super::steady_state_file::RUN_DYNARE;
use super::{Interpreter, Known};
use crate::compile::is_policy;
use crate::fault::{Fault, Result};
use crate::model::Context;
use crate::syntax::{Body, Name, find};
use crate::trends::Trends;
use crate::{ErrorKind, Model};

impl Interpreter<'_> {
    /// `command` is absent at the end of the file. With `whole_file`, a later command's
    /// `partial_information` counts too.
    pub(super) fn snapshot(
        &mut self,
        command: Option<&Name>,
        uses_shocks: bool,
        whole_file: bool,
    ) -> Result<Model> {
        let program = self.program;
        let (structure, symbols) = (&program.structure, self.symbols());
        let at = command.map_or(structure.at, |head| head.at);
        let stop = |doubt: &Fault, what: &str| {
            let user = match command {
                Some(head) => format!("`{head}` on line {}", program.source.locate(at).line),
                None => "the model".to_owned(),
            };
            doubt.within(&format!("{user} needs {what}, which is not known"))
        };
        // For the values that a run of Dynare would store.
        let stop_calibration = |doubt: &Fault, what: &str| match stop(doubt, what) {
            fault if fault.kind != ErrorKind::Unsupported => fault,
            fault => match fault.help.clone() {
                Some(help) => fault.help(format!("{help}; or {RUN_DYNARE}")),
                None => fault.help(RUN_DYNARE),
            },
        };
        if let Some(&open) = self.control.first() {
            let line = program.source.locate(open).line;
            return Err(match command {
                Some(head) => Fault::unsupported(at, format!("`{head}` is inside the MATLAB loop or condition of line {line}, which is not run"))
                    .help("use the macro processor's `@#for` or `@#if` instead"),
                None => Fault::syntax(open, "this MATLAB loop or condition has no `end`"),
            });
        }
        let origin = self.origin()?;
        for &i in &structure.needed {
            if let Err(doubt) = &self.parameters[i] {
                return Err(stop_calibration(
                    doubt,
                    &format!("the parameter `{}`", symbols.parameters[i].name),
                ));
            }
        }
        for (i, value) in self.variables.iter().enumerate() {
            if let Err(doubt) = value
                && !structure
                    .calibration
                    .as_ref()
                    .is_some_and(|block| block.sets_variable(i))
            {
                return Err(stop_calibration(
                    doubt,
                    &format!("the starting value of `{}`", symbols.variables[i].name),
                ));
            }
        }
        for (value, symbol) in self
            .exogenous
            .iter()
            .zip(symbols.shocks.iter().chain(&symbols.deterministic))
        {
            value.as_ref().map_err(|doubt| {
                stop_calibration(doubt, &format!("the steady state of `{}`", symbol.name))
            })?;
        }
        if let Some(doubt) = self.shocks.first_doubt().filter(|_| uses_shocks) {
            return Err(stop_calibration(&doubt, "the covariance of the shocks"));
        }
        if let Some(doubt) = &self.options.doubt {
            return Err(stop(doubt, "a setting"));
        }
        // In Dynare the planner's conditions are part of the model from the start.
        let policy = match (
            self.policy.clone(),
            program.tree.statements.iter().find(|s| is_policy(s)),
        ) {
            (None, Some(later)) => Some(self.read_policy(later)?),
            (policy, _) => policy,
        };
        let policy = policy
            .transpose()
            .map_err(|doubt| stop(&doubt, "the planner's discount factor"))?;

        let shocks: Vec<&str> = symbols
            .shocks
            .iter()
            .map(|symbol| symbol.name.as_str())
            .collect();
        let observables: Vec<&str> = symbols.observables.iter().map(String::as_str).collect();
        let covariances = self.shocks.matrix(0, &shocks, "shocks").and_then(|matrix| {
            Ok((
                matrix,
                self.shocks
                    .matrix(shocks.len(), &observables, "measurement errors")?,
            ))
        });
        let asks_for_partial = |statement: &crate::syntax::Statement| {
            matches!(statement.body, Body::Command(_))
                && find(&statement.options, "partial_information").is_some()
        };
        let hint = |(index, name, at): (usize, &str, usize)| {
            (
                index,
                format!(
                    "line {} assigns `{name}`, which is not declared",
                    program.source.locate(at).line
                ),
            )
        };
        let numbers = |values: &[Known]| {
            values
                .iter()
                .map(|value| *value.as_ref().unwrap_or(&f64::NAN))
                .collect()
        };
        let looks_ahead = whole_file && command.is_some_and(|head| head.text != "estimation");
        let estimated = self.estimated_set(at, looks_ahead).map(Arc::new);
        let trends = match &self.options.filter_obstacle {
            Some(obstacle) => Err(obstacle.clone()),
            None => Trends::new(&self.trends, symbols),
        };
        let trends = trends.and_then(|trends| {
            let is_given = |&&i: &&usize| {
                !structure
                    .calibration
                    .as_ref()
                    .is_some_and(|block| block.sets_parameter(i))
            };
            for &i in trends
                .iter()
                .flat_map(|trends| &trends.needed)
                .filter(is_given)
            {
                let what = format!("the parameter `{}`", symbols.parameters[i].name);
                self.parameters[i]
                    .as_ref()
                    .map_err(|doubt| stop_calibration(doubt, &what))?;
            }
            Ok(trends.map(Arc::new))
        });
        let mut guess: Vec<f64> = numbers(&self.variables);
        for &(level, log) in symbols
            .logarithms
            .iter()
            .filter(|pair| self.initval[pair.1] == 0.0)
        {
            guess[log] = if guess[level] > 0.0 {
                guess[level].ln()
            } else {
                0.0
            };
        }
        let context = Context {
            at,
            guess,
            origin,
            trends,
            forecast_obstacle: self.forecast_obstacle(),
            notes: Vec::new(),
            initval: self.initval.clone(),
            exogenous: numbers(&self.exogenous),
            covariances,
            history: self
                .history
                .clone()
                .map_err(|doubt| stop(&doubt, "the history of the variables")),
            policy,
            estimated,
            loglinear: self.options.loglinear,
            logdata: self.options.logdata,
            partial_information: self.options.partial_information
                || (whole_file && self.statements().any(asks_for_partial)),
            check: self.options.check,
            tolerance: self.options.tolerance,
            agents: crate::Agents::default(),
            hints: self.near_misses().into_iter().map(hint).collect(),
        };
        Ok(Model::new(
            structure.clone(),
            program.source.clone(),
            Arc::new(context),
            numbers(&self.parameters),
        ))
    }

    /// The name of `MODEL_suffix.m`, if that file is beside the model.
    pub(super) fn file_beside(&self, suffix: &str) -> Option<String> {
        let path = self.program.path.as_ref()?;
        let stem = path.file_stem().unwrap_or_default().to_string_lossy();
        let name = format!("{stem}_{suffix}.m");
        path.with_file_name(&name).exists().then_some(name)
    }
}
