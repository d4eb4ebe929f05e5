//! What a user would not expect of an equilibrium.

use std::sync::OnceLock;

use infoset::linalg::internal::{RootBound, root_bound};
use infoset::linalg::{Error as MatrixError, UNIT_ROOT_TOLERANCE, spectral_radius};
use infoset::{Revelation, SecondStart};
use infoset_estimate::Cause;

use crate::solve::{Solution, Source};
use crate::{Economy, Result};

/// Each one costs a solution.
const MOST_SWITCHED_OFF: usize = 12;

/// A forward-looking equation that holds true values which agents do not know.
///
/// Its meaning then depends on how it is spelled, unless it is declared to be a choice.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct UsesUnseen {
    /// The equation's `name` tag, or else its number from one.
    pub equation: String,
    /// The variables, lags and shocks.
    pub terms: Vec<String>,
}

/// What several results tell of an economy, each worked out once.
#[derive(Default)]
pub(crate) struct Findings {
    uses_unseen: OnceLock<Result<Vec<UsesUnseen>>>,
    revealing_alternative: OnceLock<Result<bool>>,
    explosive_beliefs: OnceLock<Result<Option<f64>>>,
}

/// The modulus of the largest root of the agents' rule on their past estimates, if it is explosive.
fn explosive_beliefs(solution: &Solution) -> Result<Option<f64>> {
    let past = match &solution.partial {
        Some(partial) if !is_revealed(solution)? => {
            partial.equilibrium.filter().estimate_transition()
        }
        _ => return Ok(None),
    };
    if root_bound(&past, past.nrows()) != RootBound::Unknown {
        return Ok(None);
    }
    Ok(Some(spectral_radius(&past)?).filter(|&root| root > 1.0 + UNIT_ROOT_TOLERANCE))
}

pub(crate) fn is_revealed(solution: &Solution) -> Result<bool> {
    let Some(partial) = &solution.partial else {
        return Ok(true);
    };
    let equilibrium = &partial.equilibrium;
    let errors = equilibrium
        .filter()
        .error_variances(equilibrium.on_states())?;
    Ok(equilibrium.filter().revelation() != Revelation::Never || errors.iter().all(|&x| x == 0.0))
}

impl Economy {
    /// What to know about this equilibrium: a guessed choice, an equation that uses what agents
    /// cannot see, or a second equilibrium.
    pub fn warnings(&self) -> Result<Vec<String>> {
        let mut warnings = match &self.model.source {
            Source::Equations(model) => model.agents().warnings.clone(),
            Source::Matrices(_) => Vec::new(),
        };
        let unseen = self.uses_unseen()?;
        if let Some(first) = unseen.first() {
            let more = match unseen.len() - 1 {
                0 => String::new(),
                count => format!(" (and {count} more)"),
            };
            warnings.push(format!(
                "forward-looking equation {}{more} uses true values that agents cannot see, so its spelling matters; \
                 `solve` lists them, and `chooses` puts an equation under their expectation",
                first.equation
            ));
        }
        if let Some(several) = self
            .solution
            .several
            .as_ref()
            .filter(|_| self.information.equilibrium.is_none())
            && let SecondStart::Different { distance, .. } =
                several.model()?.second_start(&several.solution)?
        {
            warnings.push(format!(
                "different starts reach different equilibria, whose responses differ by up to {distance:.1e} of a variable's size; \
                 the one shown is reached from full information, and --equilibrium minimal gives the one reached from very noisy signals"
            ));
        }
        let Some(partial) = &self.solution.partial else {
            return Ok(warnings);
        };
        // A root that is one but for rounding belongs to what agents know, or learn in the limit.
        let forgotten = 1.0 - partial.equilibrium.filter().error_persistence();
        if (1e-13..UNIT_ROOT_TOLERANCE).contains(&forgotten) {
            warnings.push(format!(
                "agents correct only {forgotten:.1e} of an error in each period, so that error counts as a unit root, and a \
                 likelihood cannot be compared with others; if a shock is meant to be absent, give it a variance of exactly zero"
            ));
        }
        let agent = self
            .information
            .agents()
            .first()
            .map_or("agents", |agent| &agent.name);
        for (variable, number) in partial.choices.iter().zip(&partial.chosen_in) {
            warnings.push(format!(
                "the equations do not say how {variable} responds to what agents cannot see, so it is guessed to be their choice; \
                 declare that with the tag [chooses='{variable}'] on equation {number}, or with --agent '{agent} chooses {variable} in {number}'"
            ));
        }
        if self.information.equilibrium.is_none() && partial.equilibrium.is_revealing() {
            warnings.push(
                "the equilibrium shown is the full-information solution, which the history of what agents observe sustains; \
                 it need not survive noise in what they observe, and there is no minimal one".to_owned(),
            );
        } else if self.information.equilibrium.is_none() {
            match self.has_revealing_alternative() {
                Ok(false) => {}
                Ok(true) => warnings.push(
                    "the full-information solution is a second equilibrium, since choices made with full knowledge would reveal the state; \
                     the one shown is the minimal one, in which agents learn nothing from their own choices, and --equilibrium revealing gives the other".to_owned(),
                ),
                Err(error) => warnings.push(format!(
                    "it is not known whether the full-information solution is a second equilibrium: {error}"
                )),
            }
        }
        Ok(warnings)
    }

    pub(crate) fn has_revealing_alternative(&self) -> Result<bool> {
        let Some(partial) = &self.solution.partial else {
            return Ok(false);
        };
        let find = || match partial.equilibrium.has_revealing_alternative() {
            // An observer of the full-information economy who cannot track a root learns too little.
            Err(infoset::Error::Matrix(MatrixError::Undetectable { .. })) => Ok(false),
            found => Ok(found?),
        };
        self.findings
            .revealing_alternative
            .get_or_init(find)
            .clone()
    }

    /// Agents can take their own influence out of what they see only by remembering what they believed.
    pub(crate) fn warn_if_beliefs_are_explosive(&self) -> Result<()> {
        let found =
            (self.findings.explosive_beliefs).get_or_init(|| explosive_beliefs(&self.solution));
        if let Some(root) = found.clone()? {
            self.monitor().warn(&format!(
                "the agents' rule on their past estimates has a root of modulus {root:.4}, so it cannot be solved back into \
                 weights on past observations: they must remember their own beliefs exactly"
            ));
        }
        Ok(())
    }

    pub(crate) fn uses_unseen(&self) -> Result<Vec<UsesUnseen>> {
        (self.findings.uses_unseen)
            .get_or_init(|| self.find_unseen())
            .clone()
    }

    fn find_unseen(&self) -> Result<Vec<UsesUnseen>> {
        let several = (self.solution.several.as_ref()).and_then(|several| several.forward.as_ref());
        let found = match (&self.solution.partial, several) {
            (Some(partial), _) => partial.forward.unseen(partial.equilibrium.filter())?,
            (_, Some((forward, watched))) => forward.unseen(watched.filter())?,
            _ => Vec::new(),
        };
        Ok(Vec::from_iter(
            found
                .into_iter()
                .map(|(equation, terms)| UsesUnseen { equation, terms }),
        ))
    }

    /// The shocks without variance, any one of which would hide a variable if it had some.
    pub(crate) fn switched_off(&self) -> Result<Vec<String>> {
        let solution = &self.solution;
        let mut found = Vec::new();
        if solution.partial.is_none() || !is_revealed(solution)? {
            return Ok(found);
        }
        for shock in (0..solution.shocks.len())
            .filter(|&k| !solution.has_variance(k))
            .take(MOST_SWITCHED_OFF)
        {
            self.monitor().check()?;
            let other = self
                .model
                .source
                .solve_switching_on(&self.information, shock);
            match other.and_then(|other| is_revealed(&other)) {
                Err(error) if error.is_fatal() => return Err(error),
                Ok(true) => {}
                // If agents have no filter then, they do not know the state either.
                Err(error) if error.clone().rejection().cause() != Cause::NoAgentsFilter => {
                    self.monitor().warn(&format!(
                        "it is not known whether agents would know the state if the shock {} had a variance: {error}",
                        solution.shocks[shock]
                    ));
                }
                _ => found.push(solution.shocks[shock].clone()),
            }
        }
        for shock in &found {
            self.monitor().warn(&format!(
                "agents know the state only because the shock {shock} is switched off: with any variance in it they would not"
            ));
        }
        Ok(found)
    }
}
