//! The steady state and the decision rules.

use infoset::{Determinacy, Loss, Matrix};

use crate::cautions::is_revealed;
use crate::{Economy, Labelled, Result, UsesUnseen};

/// What [`Economy::rules`] gives.
#[derive(Clone, Debug, Default)]
pub struct RuleOptions {
    variables: Vec<String>,
}

impl RuleOptions {
    variables_option!();
}

/// A solution's coefficients, in deviations from the steady state.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Rules {
    /// Each variable's `value`.
    pub steady_state: Labelled,
    /// The roots of the equations. A planner's problem has none.
    pub determinacy: Option<Determinacy>,
    /// Each variable's (rows) response to each state (columns), under full information.
    /// Idiosyncratic shocks are left out, so all members of a continuum are alike.
    pub decision_rule: Labelled,
    /// The rules when agents see less than everything.
    pub partial: Option<PartialRules>,
    /// In place of `partial` where agents know different things, or form a continuum.
    pub law_of_motion: Option<LawOfMotion>,
    /// The loss, if there is a planner.
    pub loss: Option<PlannerLoss>,
    /// The forward-looking equations that use what agents cannot see.
    pub uses_unseen: Vec<UsesUnseen>,
    /// The shocks whose lack of variance is what lets agents know the state.
    pub switched_off: Vec<String>,
}

/// The variables as `G¹ξ + G²ξ̂`, where the state `ξ` has shocks in standard deviations.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct PartialRules {
    /// `G¹`: each variable's (rows) response to the true state, at given estimates.
    pub on_states: Labelled,
    /// `G²`: its response to the agents' estimate of the state.
    pub on_estimates: Labelled,
    /// `β`: the revision of each estimate (rows) for a surprise in what agents observe (columns).
    pub gain: Labelled,
    /// `Φ`: each estimate's (rows) weight on last period's estimates, beside `β` on what agents observe
    /// now. None if they know the state, so that their past beliefs are no states of their own.
    pub on_past_estimates: Option<Labelled>,
    /// The variables that are guessed to be chosen from the estimates, as no declaration says.
    pub choices: Vec<String>,
}

/// The variables as `Hx`, where `x = Fx(−1) + Bε` for shocks in standard deviations.
///
/// The states, `x1` and so on, have no meaning of their own.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct LawOfMotion {
    /// `F`.
    pub transition: Labelled,
    /// `B`.
    pub shock_loading: Labelled,
    /// `H`.
    pub observation: Labelled,
    /// The variables that belong to one member of a continuum.
    pub idiosyncratic: Vec<String>,
}

/// The planner's expected loss per period from fluctuations.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct PlannerLoss {
    /// Discounted, from period 0, if it is finite.
    pub period_zero: Option<Loss>,
    /// The long-run mean, if it is finite.
    pub timeless: Option<Loss>,
}

impl Economy {
    /// The steady state, the roots, the decision rules and the agents' gain.
    pub fn rules(&self, options: &RuleOptions) -> Result<Rules> {
        let solution = &self.solution;
        let (rows, names) = solution.select(&options.variables)?;
        let states = solution.states.as_slice().into();
        let table =
            |rule: &Matrix| Labelled::new("variable", &names, &states, rule.select_rows(&rows));
        let is_revealed = is_revealed(solution)?;
        let partial = solution.partial.as_ref().map(|partial| {
            let filter = partial.equilibrium.filter();
            let gain = filter.gain().clone();
            let observed = self.information.observed().unwrap_or_default()[..gain.ncols()].into();
            let past = (!is_revealed).then(|| filter.estimate_transition());
            PartialRules {
                on_states: table(partial.equilibrium.on_states()),
                on_estimates: table(partial.equilibrium.on_estimates()),
                gain: Labelled::new("state", &states, &observed, gain),
                on_past_estimates: past
                    .filter(|past| past.amax() > 0.0)
                    .map(|past| Labelled::new("state", &states, &states, past)),
                choices: partial.choices.clone(),
            }
        });
        self.warn_if_beliefs_are_explosive()?;
        let mut kept: Vec<usize> = (0..solution.states.len()).collect();
        let mut law_of_motion = None;
        if let Some(several) = &solution.several {
            let lags = kept.len() - solution.shocks.len();
            kept.retain(|&j| j < lags || !several.agents.idiosyncratic.contains(&(j - lags)));
            let process = &several.solution.variables;
            let states = (1..=process.states()).map(|i| format!("x{i}")).collect();
            let own = rows.iter().filter(|&&i| several.solution.idiosyncratic[i]);
            law_of_motion = Some(LawOfMotion {
                transition: Labelled::new("state", &states, &states, process.transition().clone()),
                shock_loading: Labelled::new(
                    "state",
                    &states,
                    &self.shocks().into(),
                    process.shock_loading().clone(),
                ),
                observation: Labelled::new(
                    "variable",
                    &names,
                    &states,
                    process.observation().select_rows(&rows),
                ),
                idiosyncratic: own.map(|&i| solution.variables[i].clone()).collect(),
            });
        }
        let rule = solution
            .informed
            .observation()
            .select_rows(&rows)
            .select_columns(&kept);
        let columns = kept.iter().map(|&j| solution.states[j].clone()).collect();
        let levels = solution.steady_state.select_rows(&rows);
        Ok(Rules {
            steady_state: Labelled::from_columns(
                "variable",
                &names,
                &[("value", levels.as_slice())],
            ),
            determinacy: solution.determinacy.clone(),
            decision_rule: Labelled::new("variable", &names, &columns, rule),
            law_of_motion,
            partial,
            loss: solution.loss,
            uses_unseen: self.uses_unseen()?,
            switched_off: self.switched_off()?,
        })
    }
}
