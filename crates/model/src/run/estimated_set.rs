//! What is estimated at a command: starts, bounds, and all that the user should be warned of.

use infoset_estimate::Parameter;

use super::Interpreter;
use super::conditions::Fate;
use super::estimated_params::Line;
use crate::estimated::{EstimatedSet, Index};
use crate::fault::{Fault, Result};
use crate::syntax::Body;

impl Interpreter<'_> {
    /// With `whole_file`, blocks that come later count too, up to the next `estimation`.
    pub(super) fn estimated_set(&mut self, at: usize, whole_file: bool) -> Result<EstimatedSet> {
        if !whole_file {
            return self.estimated_set_in_force(at);
        }
        let in_force = self.estimated_params.clone();
        let later = self.remaining.clone();
        for statement in later.take_while(|statement| statement.head.text != "estimation") {
            let fate = self.program.fates.get(&statement.head.at);
            if let (Body::Estimated(entries), None | Some(Fate::Conditional)) =
                (&statement.body, fate)
            {
                self.control.extend(fate.map(|_| statement.head.at));
                self.estimated_block(statement, entries);
                self.control.pop_if(|_| fate.is_some());
            }
        }
        let estimated = self.estimated_set_in_force(at);
        self.estimated_params = in_force;
        estimated
    }

    fn estimated_set_in_force(&self, at: usize) -> Result<EstimatedSet> {
        let (estimated_params, symbols) = (&self.estimated_params, self.symbols());
        if let Some(fault) = &estimated_params.fault {
            return Err(fault.clone());
        }
        if let Some(block) = estimated_params.at {
            self.check_no_restrictions(block)?;
        }
        let with_prior = estimated_params
            .lines
            .iter()
            .find(|line| line.prior.is_some());
        let without = estimated_params
            .lines
            .iter()
            .find(|line| line.prior.is_none());
        if let (Some(with_prior), Some(line)) = (with_prior, without) {
            let (name, other) = (&line.name, &with_prior.name);
            let message = format!("`{name}` has no prior, though `{other}` has one");
            return Err(Fault::value(line.at, message)
                .help("give every line a prior, or none for maximum likelihood"));
        }
        let parameters = estimated_params
            .lines
            .iter()
            .map(|line| self.parameter(line));
        let shocks = symbols.shocks.iter().map(|shock| shock.name.clone());
        let shocks: Vec<String> = shocks.collect();
        let covariance = |first, names, of| {
            self.shocks
                .covariance(first, names, of, &estimated_params.places)
        };
        let mut estimated = EstimatedSet {
            at: estimated_params.at.unwrap_or(at),
            parameters: parameters.collect::<Result<_>>()?,
            indices: estimated_params
                .lines
                .iter()
                .map(|line| line.index)
                .collect(),
            places: estimated_params.lines.iter().map(|line| line.at).collect(),
            errors: covariance(
                shocks.len(),
                symbols.observables.clone(),
                "measurement errors",
            )?,
            shocks: covariance(0, shocks, "shocks")?,
            notes: estimated_params.notes.clone(),
        };
        if !estimated_params.lines.is_empty() {
            estimated.notes.extend(self.left_behind());
        }
        Ok(estimated)
    }

    fn check_no_restrictions(&self, block: usize) -> Result<()> {
        if let Some(name) = self.file_beside("prior_restrictions") {
            let message = format!("Dynare restricts the prior by `{name}`, and MATLAB is not run");
            return Err(Fault::unsupported(block, message));
        }
        self.check_stored_can_move()?;
        let options = &self.options;
        (options
            .restriction
            .clone()
            .or(options.filter_obstacle.clone()))
        .map_or(Ok(()), Err)
    }

    fn parameter(&self, line: &Line) -> Result<Parameter> {
        let name = &line.name;
        let calibration = self.program.structure.calibration.as_ref();
        let natural = match line.index {
            Index::Parameter(i) if calibration.is_some_and(|block| block.sets_parameter(i)) => {
                let message =
                    format!("`{name}` cannot be estimated, because `steady_state_model` sets it");
                return Err(Fault::value(line.at, message)
                    .help("estimate what it is computed from, or remove that assignment"));
            }
            Index::Parameter(_) => (f64::NEG_INFINITY, f64::INFINITY),
            Index::Pair(i, j) if i == j => (0.0, f64::INFINITY),
            Index::Pair(..) => (-1.0, 1.0),
        };
        let support = line.prior.map_or(natural, |prior| prior.support());
        let support = (
            line.ends.0.unwrap_or(support.0),
            line.ends.1.unwrap_or(support.1),
        );
        let lower = (line.lower.unwrap_or(natural.0).max(natural.0)).max(support.0);
        let upper = (line.upper.unwrap_or(natural.1).min(natural.1)).min(support.1);
        if lower >= upper {
            let message = format!(
                "`{name}` has no range to be estimated in: it must be at least {lower} and at most {upper}"
            );
            return Err(Fault::value(line.bounds_at, message).help(
                "check its bounds and the support of its prior; to fix it, calibrate it instead",
            ));
        }
        let has_density = |value: f64| {
            (line.prior).is_none_or(|prior| prior.log_density(value) > f64::NEG_INFINITY)
        };
        let is_inside = |value: f64| value.is_finite() && (lower..=upper).contains(&value);
        let (start, at, origin) = self.start(line, |x| is_inside(x) && has_density(x))?;
        let problem = if !is_inside(start) {
            format!("which is outside its range of {lower} to {upper}")
        } else if !has_density(start) {
            "where its prior density is zero".to_owned()
        } else {
            let parameter = Parameter::new(name, start).at_least(lower).at_most(upper);
            return Ok(match line.prior {
                Some(prior) => parameter.with_prior(prior),
                None => parameter,
            });
        };
        let message = format!("`{name}` starts at {start}{origin}, {problem}");
        Err(Fault::value(at, message))
    }

    /// The starting value, its place, and where it is from if that is not plain to see.
    fn start(
        &self,
        line: &Line,
        is_allowed: impl Fn(f64) -> bool,
    ) -> Result<(f64, usize, &'static str)> {
        if let Index::Parameter(i) = line.index
            && let Some(value) = self.fixed[i]
        {
            return Ok((value, line.at, " (from `--set`)"));
        }
        if let Some((value, at)) = line.stored {
            return Ok((value, at, " (from `mode_file`)"));
        }
        if let Some((value, at)) = line.start {
            return Ok((value, at, ""));
        }
        let calibrated = match line.index {
            _ if !self.estimated_params.use_calibration => None,
            Index::Parameter(i) => Some(self.parameters[i].clone()),
            Index::Pair(i, j) if line.prior.is_none() => {
                (self.shocks.calibrated(i, j)).or((i != j).then_some(Ok(0.0)))
            }
            Index::Pair(i, j) => (self.shocks.calibrated(i, j))
                .filter(|known| known.as_ref().map_or(true, |&value| is_allowed(value))),
        };
        let calibrated = calibrated.transpose().map_err(|doubt| {
            let name = &line.name;
            doubt.within(&format!(
                "`use_calibration` needs `{name}`, which is not known"
            ))
        })?;
        match (calibrated.filter(|value| !value.is_nan()), line.prior) {
            (Some(value), _) => Ok((value, line.at, " (its calibrated value)")),
            (None, Some(prior)) => Ok((prior.mean(), line.at, " (its prior mean)")),
            (None, None) => {
                let message = format!("`{}` has neither a starting value nor a prior", line.name);
                Err(Fault::value(line.at, message).help(
                    "give one after its name, or calibrate it and add \
                     `estimated_params_init(use_calibration); end;`",
                ))
            }
        }
    }
}
