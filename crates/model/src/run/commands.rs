//! Commands: what each asks for, and what it leaves behind for later ones.

use std::sync::Arc;

use super::options::names_in;
use super::origins::Holder;
use super::skipped::skipped_doubt;
use super::{Interpreter, Known, Pause};
use crate::compile::{Kind, is_policy};
use crate::fault::{Fault, Result, count};
use crate::model::Policy;
use crate::syntax::{Name, Statement, Trend, find};
use crate::{Command, ForecastOptions, Model, StochSimul};

impl<'a> Interpreter<'a> {
    pub(super) fn command(
        &mut self,
        statement: &'a Statement,
        names: &[Name],
    ) -> Result<Option<Pause<'a>>> {
        let head = &statement.head;
        match head.text.as_str() {
            "varobs" | "osr_params" | "predetermined_variables" | "change_type" => return Ok(None),
            "unit_root_vars" => {
                self.options.check = false;
                return Ok(None);
            }
            _ => self.take_stored(),
        }
        match head.text.as_str() {
            "estimation" => return Ok(Some(self.estimation(statement, names))),
            "identification" => return Ok(Some(self.identification(statement))),
            _ => {}
        }
        let variables = self.symbols().variable_names(names)?;
        let mut obstacle = None;
        if head.text == "calib_smoother" {
            self.options.parameter_set = Some(Name {
                text: "calibration".to_owned(),
                at: head.at,
            });
        }
        for option in &statement.options {
            obstacle = obstacle.or(self.read_option(head, option)?);
        }
        if is_policy(statement) {
            self.policy = Some(self.read_policy(statement)?);
        }
        let smoother = self.sample(variables.clone());
        let command = match head.text.as_str() {
            "ramsey_model" => return Ok(None),
            "steady" => Command::Steady,
            "check" => Command::Check,
            "resid" => Command::Resid,
            "calib_smoother" => Command::CalibSmoother(smoother),
            "shock_decomposition" => Command::ShockDecomposition(smoother),
            "forecast" => Command::Forecast(ForecastOptions {
                variables,
                ..self.options.forecast.clone()
            }),
            _ => Command::StochSimul(self.simulation(head, variables)),
        };
        match command {
            Command::CalibSmoother(_) | Command::ShockDecomposition(_) => {
                let set = self.options.parameter_set.clone();
                let taken = self.take_parameter_set(set.as_ref(), head.at);
                obstacle = obstacle.or(taken.err()).or(self.options.data_obstacle());
                if matches!(command, Command::ShockDecomposition(_)) {
                    obstacle = obstacle.or(self.options.decomposition_obstacle.clone());
                }
                self.run_smoother(head);
            }
            Command::Forecast(ref options) => {
                let simulated = self.options.simulation.periods;
                if simulated > 0
                    && simulated != options.periods
                    && find(&statement.options, "periods").is_none()
                {
                    let message = format!(
                        "the horizon is {}; Dynare 5 would take the {simulated} `periods` of an earlier command, though its manual does not say so",
                        options.periods
                    );
                    self.note(head.at, message);
                }
                obstacle = obstacle.or(self.forecast_obstacle());
            }
            _ => {}
        }
        Ok(Some(Pause {
            head,
            command: Some(command),
            obstacle,
            unread_mode: None,
        }))
    }

    pub(super) fn forecast_obstacle(&self) -> Option<Fault> {
        let message = "forecasts that follow the path of a `varexo_det` variable are not supported";
        (self.shocks.deterministic_path).map(|at| Fault::unsupported(at, message))
    }

    pub(super) fn trends_block(&mut self, head: &Name, entries: &'a [Trend]) {
        self.trends.extend(entries);
        if let Some(doubt) = self.conditional(head.at) {
            self.options.filter_obstacle = Some(doubt.within("`observation_trends` is not known"));
        }
    }

    fn simulation(&mut self, head: &Name, variables: Vec<String>) -> StochSimul {
        let structure = &self.program.structure;
        match self.options.order {
            Some(1) => {}
            Some(order) => self.note(head.at, format!("`order={order}` is not supported: these are the results of `order=1`")),
            None if structure.is_linear || structure.objective.is_some() => {}
            None => self.note(head.at, "Dynare's default is `order=2`, which is not supported: these are the results of `order=1`".into()),
        }
        let mut simulation = StochSimul {
            variables,
            ..self.options.simulation.clone()
        };
        if (1..=simulation.drop).contains(&simulation.periods) {
            let StochSimul { periods, drop, .. } = simulation;
            let message = format!(
                "nothing is simulated, since `drop={drop}` leaves none of `periods={periods}`; Dynare stops this command there, and the moments shown are the exact ones"
            );
            self.note(head.at, message);
        }
        for (on, name) in [
            (self.options.one_sided_filter, "one_sided_hp_filter"),
            (self.options.bandpass_filter, "bandpass_filter"),
        ] {
            if on {
                simulation.nomoments = true;
                self.note(
                    head.at,
                    format!("`{name}` is not supported, so this command gives no moments"),
                );
            }
        }
        simulation
    }

    pub(super) fn read_policy(&mut self, statement: &Statement) -> Result<Known<Policy>> {
        let (head, symbols) = (&statement.head, self.symbols());
        let commitment = head.text != "discretionary_policy";
        let earlier = self.policy.clone().and_then(Known::ok);
        let mut instruments = earlier
            .as_ref()
            .map(|policy| policy.instruments.clone())
            .unwrap_or_default();
        if let Some(option) = find(&statement.options, "instruments") {
            let names = symbols.variable_names(&names_in(option))?;
            instruments = names
                .iter()
                .filter_map(|name| symbols.get(name))
                .map(|found| found.1)
                .collect();
        }
        let free = symbols.variables.len() - self.program.structure.written();
        if instruments.len() != free && !(commitment && instruments.is_empty()) {
            let message = format!(
                "the equations leave room for {}, but `instruments` lists {}",
                count(free, "instrument"),
                instruments.len()
            );
            return Err(Fault::value(head.at, message));
        }
        let discount = match find(&statement.options, "planner_discount") {
            None => match symbols.get("optimal_policy_discount_factor") {
                Some((Kind::Parameter, i)) => self.parameters[i].clone(),
                _ => Ok(earlier.map_or(1.0, |policy| policy.discount)),
            },
            Some(option) => {
                let expr = option.expr.as_ref();
                let expr = expr.ok_or_else(|| {
                    Fault::syntax(option.name.at, "`planner_discount` needs an expression")
                })?;
                self.origins.record(Holder::Discount, expr, option.name.at);
                self.evaluate(expr, option.name.at, false)?
            }
        };
        Ok(
            discount.and_then(|discount| match self.conditional(head.at) {
                Some(doubt) => Err(doubt),
                None if discount > 0.0 && discount <= 1.0 => Ok(Policy {
                    commitment,
                    instruments,
                    discount,
                }),
                None => Err(Fault::value(
                    head.at,
                    format!("`planner_discount` is {discount}, but must be above 0 and at most 1"),
                )
                .into()),
            }),
        )
    }

    /// Drops what held only for an `estimation` that is over, and the results of the one before it.
    pub(super) fn forget_estimation(&mut self) {
        (self.estimated_params.lines.iter_mut()).for_each(|line| line.stored = None);
        self.estimates = None;
    }

    /// Applies what a command leaves behind. `model` is absent if nothing is being solved.
    pub(super) fn finish(&mut self, pause: &Pause, model: Option<&Result<Model>>) {
        if pause.head.text == "estimation" && pause.estimates() {
            self.forget_estimation();
        }
        let Some(command) = &pause.command else {
            let doubt = skipped_doubt(pause.head);
            if pause.head.text != "osr" {
                return self.doubt_estimates(&doubt);
            }
            for (_, name) in self.program.tree.listed("osr_params") {
                if let Some((Kind::Parameter, i)) = self.symbols().get(&name.text) {
                    self.set_parameter(i, Err(doubt.clone()));
                }
            }
            return;
        };
        // Without `estimated_params`, `identification` moves nothing.
        if pause.estimates()
            && (pause.head.text == "estimation" || self.estimated_params.at.is_some())
        {
            let doubt = skipped_doubt(pause.head);
            self.doubt_calibrated(&doubt);
            self.doubt_estimates(&doubt);
            if pause.reads_data() {
                self.run_smoother(pause.head);
            }
            return;
        }
        let Some(model) = model else { return };
        let model = model.as_ref().map_err(|fault| Arc::new(fault.clone()));
        if *command == Command::Steady {
            let levels = model.clone().and_then(|model| Ok(model.levels()?));
            if let Ok(levels) = levels {
                let declared = &levels[..self.variables.len()];
                self.variables = declared.iter().copied().map(Ok).collect();
            }
            self.steady_failure = levels.err();
        }
        if let Some(calibration) = &self.program.structure.calibration {
            for i in (0..self.parameters.len()).filter(|&i| calibration.sets_parameter(i)) {
                self.set_parameter(i, model.clone().map(|model| model.parameter_values()[i]));
            }
        }
    }
}
