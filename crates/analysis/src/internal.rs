//! What the command and the Python package need beyond the documented library. It may change in any
//! release.

#![allow(missing_docs, reason = "it is not for other programs")]

use std::path::PathBuf;

use crate::names::names;
use crate::solve::Source;
use crate::{
    Economy, Estimation, Fit, Information, LogPosterior, Model, Monitor, Result, SamplerSettings,
    Selection,
};

pub use crate::error::Place;
pub use crate::memory::by_period as require_memory;
pub use crate::run::run_text;
pub use crate::workers::Workers;

/// What a model declares.
pub struct Outline {
    pub variables: Vec<String>,
    pub shocks: Vec<String>,
    pub observables: Vec<String>,
    /// NaN where there is no value.
    pub parameters: Vec<(String, f64)>,
}

pub fn outline(model: &Model) -> Outline {
    match &model.source {
        Source::Equations(equations) => Outline {
            variables: names(equations.variables()),
            shocks: names(equations.shocks()),
            observables: equations.observables().to_vec(),
            parameters: (names(equations.parameters()).into_iter())
                .zip(equations.parameter_values().iter().copied())
                .collect(),
        },
        Source::Matrices(file) => Outline {
            variables: file.variables().to_vec(),
            shocks: file.shocks().to_vec(),
            observables: file.observables().to_vec(),
            parameters: file.parameters().to_vec(),
        },
    }
}

/// The same model, which still finds its `datafile` after a change of the working folder.
pub fn anchored(mut model: Model) -> Model {
    model.path = std::path::absolute(&model.path).unwrap_or(model.path);
    model
}

/// The same model, reporting to another monitor.
pub fn model_under(model: &Model, monitor: &Monitor) -> Model {
    let mut model = model.clone();
    model.monitor = monitor.clone();
    model
}

/// The same economy, reporting to another monitor.
pub fn economy_under(economy: &Economy, monitor: &Monitor) -> Economy {
    Economy {
        model: model_under(&economy.model, monitor),
        information: economy.information.clone(),
        solution: economy.solution.clone(),
        findings: economy.findings.clone(),
    }
}

/// The same estimation, reporting to another monitor.
pub fn estimation_under(estimation: &Estimation, monitor: &Monitor) -> Estimation {
    estimation.under(monitor.clone())
}

pub fn warn(monitor: &Monitor, warnings: &[String]) {
    warnings.iter().for_each(|warning| monitor.warn(warning));
}

/// The economy at some estimates, which takes its sample as the economies of `model` do.
pub fn economy_at(model: &Model, estimation: &Estimation, values: &[f64]) -> Result<Economy> {
    let mut economy = estimation.economy_at(values)?;
    let source = economy.model.source.clone();
    economy.model = model_under(model, &economy.model.monitor);
    economy.model.source = source;
    Ok(economy)
}

pub fn model_digest(economy: &Economy) -> String {
    economy.model.digest()
}

pub fn data_digest(estimation: &Estimation) -> String {
    estimation.sample.digest()
}

/// The equilibrium and the tolerance that were asked for.
pub fn requested(information: &Information) -> (Option<Selection>, Option<f64>) {
    (information.equilibrium, information.tolerance)
}

/// Whether it has no gradient at all.
pub fn has_planner(density: &LogPosterior) -> bool {
    density.has_planner()
}

/// What a front end's options say of who knows what.
pub struct Declared<'a> {
    /// Each is what the default agent might observe.
    pub lists: Vec<Information>,
    pub agents: &'a [String],
    pub full_information: bool,
    pub equilibrium: Option<Selection>,
    pub tolerance: Option<f64>,
}

impl Declared<'_> {
    fn solved(&self, set: Information) -> Information {
        let set = self.tolerance.into_iter().fold(set, Information::tolerance);
        (self.equilibrium.into_iter()).fold(set, Information::equilibrium)
    }

    /// The one set in which every declaration holds.
    pub fn one(&self) -> Information {
        let default = match self.full_information {
            true => Information::full(),
            false => self.lists.first().cloned().unwrap_or_default(),
        };
        self.solved(self.agents.iter().fold(default, Information::agent))
    }

    /// The sets of a comparison.
    pub fn several(&self) -> Vec<Information> {
        let mut sets = self.lists.clone();
        let is_changed =
            !self.agents.is_empty() || self.equilibrium.is_some() || self.tolerance.is_some();
        if sets.is_empty() && is_changed {
            sets.push(Information::default());
        }
        let full = self.full_information.then(Information::full);
        let all = combinations(sets, self.agents).into_iter().chain(full);
        all.map(|set| self.solved(set)).collect()
    }
}

/// Each of `sets` with every combination of the declarations. Those that say what one agent observes
/// are alternatives, and the others always apply.
fn combinations(mut sets: Vec<Information>, declarations: &[String]) -> Vec<Information> {
    let mut groups: Vec<(Option<&str>, Vec<&String>)> = Vec::new();
    for declaration in declarations {
        let mut words = declaration.split_whitespace();
        let name = words
            .next()
            .filter(|_| words.any(|word| word == "observes"));
        match groups
            .iter_mut()
            .find(|group| name.is_some() && group.0 == name)
        {
            Some(group) => group.1.push(declaration),
            None => groups.push((name, vec![declaration])),
        }
    }
    for (_, alternatives) in &groups {
        let each = |set: Information| alternatives.iter().map(move |&one| set.clone().agent(one));
        sets = sets.into_iter().flat_map(each).collect();
    }
    sets
}

/// What `estimate` gives: the draws in `merge`, the posterior, or else the maximum of the likelihood.
pub fn estimate(
    estimation: &Estimation,
    settings: &SamplerSettings,
    maximum_likelihood: bool,
    merge: &[PathBuf],
) -> Result<Fit> {
    if !merge.is_empty() {
        estimation.merge(settings, merge)
    } else if maximum_likelihood || !(estimation.has_priors() || settings.asks_for_draws()) {
        estimation.maximum_likelihood(settings)
    } else {
        estimation.posterior(settings)
    }
}

/// The parts of a list between commas that are outside all parentheses.
pub fn items(list: &str) -> impl Iterator<Item = &str> {
    let mut depth = 0_isize;
    list.split(move |mark| {
        depth += isize::from(mark == '(') - isize::from(mark == ')');
        mark == ',' && depth == 0
    })
}

/// Applies a builder's method if there is a value for it.
pub fn with<T, V>(builder: T, method: impl Fn(T, V) -> T, value: Option<V>) -> T {
    value.into_iter().fold(builder, method)
}
