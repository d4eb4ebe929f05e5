//! A model's steady state, from whichever source the file has, and the checks on it.

use crate::compile::Label;
use crate::fault::{self, Fault, Note};
use crate::{ErrorKind, Model};

/// What stands behind the starting values of the search.
#[derive(Clone)]
pub enum Origin {
    /// `initval` and `steady_state_model`.
    File,
    /// The results of a run of Dynare.
    Stored,
    /// `initval`, in place of MATLAB code. If that does not serve, this is the refusal.
    WithoutMatlab(Fault),
}

impl Model {
    pub(crate) fn find_steady_state(&self) -> fault::Result<Vec<f64>> {
        let found = self.checked_steady_state();
        let Origin::WithoutMatlab(refusal) = &self.context.origin else {
            return found;
        };
        let structure = &self.structure;
        let is_arbitrary = |levels: &[f64]| {
            structure.calibration.is_none()
                && structure.objective.is_none()
                && !structure.is_linear
                && !structure.statics.is_isolated(self.point(levels))
        };
        let problem = match found {
            Ok(levels) if !is_arbitrary(&levels) => return Ok(levels),
            Ok(_) => "the static equations have many solutions".into(),
            Err(fault) => fault.message,
        };
        Err(Fault {
            kind: ErrorKind::SteadyState,
            message: format!("{}; without it, {problem}", refusal.message).into(),
            ..refusal.clone()
        })
    }

    /// Whether the starting values are taken for the steady state, whatever the equations say.
    pub(crate) fn is_unchecked(&self) -> bool {
        let is_given =
            self.structure.calibration.is_some() || matches!(self.context.origin, Origin::Stored);
        is_given && !self.context.check
    }

    /// A warning, if the steady state is not checked and leaves an equation with a constant.
    pub(crate) fn dropped_constants(&self) -> Option<Note> {
        let (structure, tolerance) = (&self.structure, self.context.tolerance);
        (self.is_unchecked() && structure.objective.is_none()).then_some(())?;
        let point = self.point(self.levels().ok()?);
        (!structure
            .statics
            .holds(point, structure.written(), tolerance))
        .then_some(())?;
        let residuals = (structure.static_labels.iter()).zip(structure.statics.residuals(point));
        let Fault { at, message, .. } = worst_equations(
            "the steady state is not checked, and does not solve the equations, so as in Dynare what is left of each, such as a drift, is dropped",
            residuals.take(structure.written()),
            tolerance,
        );
        let remedy = match &self.context.trends {
            Ok(Some(_)) => {
                "`observation_trends` must then hold all the growth that a drift gives the observables"
            }
            _ => {
                "to keep a drift, give the growth of each observable in `observation_trends`, or observe differences"
            }
        };
        let message = format!("{message}\n  {remedy}");
        Some(Note { at, message })
    }

    fn checked_steady_state(&self) -> fault::Result<Vec<f64>> {
        let (structure, context) = (&self.structure, &self.context);
        if let Some(Err(fault)) = &structure.objective {
            return Err(fault.clone());
        }
        self.check_values()?;
        if structure.objective.is_some() {
            return Ok(vec![0.0; self.variables().len()]);
        }
        let (statics, start) = (&structure.statics, self.point(&self.values.start));
        let levels = if structure.calibration.is_none() && !self.is_unchecked() {
            statics.solve(start, context.tolerance).map_err(|best| {
                let help = if structure.is_linear {
                    "a linear model has none if a unit root meets a constant term; give such a drift in `observation_trends` instead"
                } else if structure.multipliers > 0 {
                    "give values nearer to it in `initval`, or write a `steady_state_model` block that takes the instruments as given"
                } else {
                    "give values nearer to it in `initval`, or write a `steady_state_model` block"
                };
                let residuals = structure
                    .static_labels
                    .iter()
                    .zip(statics.residuals(self.point(&best)));
                worst_equations("no steady state was found", residuals, 0.0).help(help)
            })?
        } else if context.check && !statics.holds(start, structure.written(), context.tolerance) {
            return Err(self.wrong_calibration(statics.residuals(start)));
        } else if structure.multipliers > 0 && !statics.is_optimal(start, structure.multipliers) {
            let residuals = structure.static_labels.iter().zip(statics.residuals(start));
            let summary = "no steady state of the planner's conditions was found";
            return Err(worst_equations(summary, residuals.skip(structure.written()), 0.0)
                .help("`steady_state_model` must hold for any value of the instruments, and `initval` must start them near their optimum"));
        } else if context.check {
            start.variables.to_vec()
        } else {
            return Ok(start.variables.to_vec());
        };
        let (rows, tape) = &structure.dynamic_only;
        let residuals = tape.evaluate(self.point(&levels));
        if !residuals
            .iter()
            .all(|residual| residual.abs() <= context.tolerance)
        {
            let labels = rows.iter().map(|&i| &structure.labels[i]);
            let summary = "the solution of the `[static]` equations is not a steady state of the `[dynamic]` ones";
            return Err(worst_equations(
                summary,
                labels.zip(residuals),
                context.tolerance,
            ));
        }
        self.check_not_vanishing(&levels)?;
        Ok(levels)
    }

    fn wrong_calibration(&self, residuals: Vec<f64>) -> Fault {
        let labelled = self.structure.static_labels.iter().zip(residuals);
        let fault = worst_equations(
            "the values of `steady_state_model` do not solve the equations",
            labelled.take(self.structure.written()),
            self.context.tolerance,
        );
        let is_set = |i| {
            self.structure
                .calibration
                .as_ref()
                .is_some_and(|block| block.sets_variable(i))
        };
        let is_instrument = |i| {
            self.context
                .policy
                .iter()
                .any(|policy| policy.instruments.contains(&i))
        };
        let unset = self
            .variables()
            .iter()
            .enumerate()
            .filter(|entry| !is_set(entry.0) && !is_instrument(entry.0));
        match fault::list(unset.map(|entry| entry.1.name.as_str())) {
            names if names.is_empty() => fault,
            names => fault.help(format!("the block does not set {names}")),
        }
    }
}

/// An error at the equation with the largest residual, which lists the next few too.
pub fn worst_equations<'a>(
    summary: &str,
    residuals: impl Iterator<Item = (&'a Label, f64)>,
    tolerance: f64,
) -> Fault {
    const SHOWN: usize = 5;
    let mut worst: Vec<_> = residuals
        .filter(|entry| entry.1.is_nan() || entry.1.abs() > tolerance)
        .collect();
    worst.sort_by(|a, b| b.1.abs().total_cmp(&a.1.abs()));
    let mut message = format!("{summary}; the largest residuals are");
    for (label, residual) in worst.iter().take(SHOWN) {
        let size = if residual.is_nan() {
            "not a real number".to_owned()
        } else {
            format!("{residual:.3e}")
        };
        message += &format!("\n  {}, line {}: {size}", label.text, label.location.line);
    }
    Fault::new(
        ErrorKind::SteadyState,
        worst.first().map_or(0, |entry| entry.0.at),
        message,
    )
}
