//! The point that `initval` and `steady_state_model` give, with a planner's multipliers if any.

use crate::algebra::Point;
use crate::compile::Structure;
use crate::fault::Result;
use crate::model::{Context, Policy};
use crate::steady::search_instruments;

/// The values that `initval` and `steady_state_model` lead to.
pub struct Start {
    /// With the discount factor last, if there are multipliers.
    pub parameters: Vec<f64>,
    /// The declared variables, then any multipliers.
    pub variables: Vec<f64>,
    pub calibrated: Result<()>,
}

impl Start {
    pub fn new(structure: &Structure, context: &Context, parameters: Vec<f64>) -> Self {
        match &context.policy {
            Some(policy) if structure.multipliers > 0 => {
                Self::optimal(structure, context, policy, parameters)
            }
            _ => Self::calibrate(structure, context, parameters, context.guess.clone()),
        }
    }

    fn calibrate(
        structure: &Structure,
        context: &Context,
        mut parameters: Vec<f64>,
        mut variables: Vec<f64>,
    ) -> Self {
        let calibrated = match &structure.calibration {
            Some(block) => block.apply(&mut parameters, &mut variables, &context.exogenous),
            None => Ok(()),
        };
        Self {
            parameters,
            variables,
            calibrated,
        }
    }

    /// Moves what `steady_state_model` takes as given until the planner's conditions hold.
    fn optimal(
        structure: &Structure,
        context: &Context,
        policy: &Policy,
        mut parameters: Vec<f64>,
    ) -> Self {
        parameters.push(policy.discount);
        let is_free = |&i: &usize| {
            structure.calibration.as_ref().is_some_and(|block| {
                let may_be_instrument =
                    policy.instruments.is_empty() || policy.instruments.contains(&i);
                block.inputs.contains(&i) || (may_be_instrument && !block.sets_variable(i))
            })
        };
        let free: Vec<usize> = (0..context.guess.len()).filter(is_free).collect();
        let trial = |values: &[f64], work: &mut usize| {
            let mut variables = context.guess.clone();
            for (&i, &value) in free.iter().zip(values) {
                variables[i] = value;
            }
            variables.resize(variables.len() + structure.multipliers, 0.0);
            let mut start = Self::calibrate(structure, context, parameters.clone(), variables);
            let point = start.point(context);
            start.variables = structure
                .statics
                .fit_multipliers(point, structure.multipliers, work);
            start
        };
        let guess = free.iter().map(|&i| context.guess[i]).collect();
        let found = search_instruments(guess, |values, work| {
            structure
                .statics
                .residuals(trial(values, work).point(context))
        });
        trial(&found, &mut 0)
    }

    fn point<'a>(&'a self, context: &'a Context) -> Point<'a> {
        Point {
            parameters: &self.parameters,
            variables: &self.variables,
            exogenous: &context.exogenous,
        }
    }
}
