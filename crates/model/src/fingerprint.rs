//! A canonical text of all that a model's likelihood depends on.
//!
//! Checkpoints store its hash, so the text for a given file must never change. Whatever is added
//! later must have a line only in files that use it.

use crate::compile::Symbols;
use crate::estimated::{Covariance, Quantity};
use crate::syntax::{Body, ModelItem, Tree, find};
use crate::{Model, Symbol};

impl Model {
    /// A text that two models share only if they have the same likelihood function, given the data
    /// and what agents observe, unless their starts lead to different steady states. Checkpoints hold
    /// its hash, so the text cannot change; the method serves the command, and may.
    ///
    /// It has the equations after macros, `steady_state_model`, `initval`, calibrated values to 12
    /// digits, `varobs`, the names of the estimated parameters, the planner and the options that
    /// matter. It has no comments, layout, labels or commands, and no priors, starts or bounds.
    #[doc(hidden)]
    pub fn fingerprint(&self) -> String {
        let (structure, context) = (&self.structure, &self.context);
        let symbols = &structure.symbols;
        let mut lines = vec![structure.description.clone()];
        let mut needed = structure.needed.clone();
        if let Some(trends) = self.trends() {
            let is_given = |&&i: &&usize| {
                !structure
                    .calibration
                    .as_ref()
                    .is_some_and(|block| block.sets_parameter(i))
            };
            lines.extend(trends.description.iter().cloned());
            needed.extend(trends.needed.iter().filter(is_given));
        }
        if let Ok(estimated) = &context.estimated {
            let names = estimated
                .parameters
                .iter()
                .map(|parameter| parameter.name());
            lines.extend(names.map(|name| format!("estimated {name}")));
            needed.retain(|&i| estimated.declared().all(|(declared, _)| declared != i));
            lines.extend(calibrated(&estimated.shocks).chain(calibrated(&estimated.errors)));
        }
        needed.sort_by_key(|&i| &symbols.parameters[i].name);
        needed.dedup();
        let parameter = |&i: &usize| line(&symbols.parameters[i].name, self.values.given[i]);
        lines.extend(needed.iter().map(parameter));
        let series = (symbols.variables.iter())
            .chain(&symbols.shocks)
            .chain(&symbols.deterministic);
        for (symbol, &value) in series.zip(context.initval.iter().chain(&context.exogenous)) {
            if value != 0.0 {
                lines.push(line(&format!("initval {}", symbol.name), value));
            }
        }
        if let Some(policy) = &context.policy {
            let kind = ["discretion", "commitment"][usize::from(policy.commitment)];
            lines.push(line(&format!("{kind} discount"), policy.discount));
            let name = |&i: &usize| format!("instrument {}", symbols.variables[i].name);
            lines.extend(policy.instruments.iter().map(name));
        }
        for (is_on, option) in [
            (context.loglinear, "loglinear"),
            (context.loglinear && context.logdata, "logdata"),
            (self.is_unchecked(), "nocheck"),
        ] {
            lines.extend(is_on.then(|| option.to_owned()));
        }
        lines.join("\n") + "\n"
    }
}

/// Twelve digits hide the rounding in which the `exp` and `^` of two machines may differ.
pub fn line(name: &str, value: f64) -> String {
    format!("{name} = {:.11e}", value + 0.0)
}

fn calibrated(covariance: &Covariance) -> impl Iterator<Item = String> {
    let names = &covariance.names;
    let deviations = (names.iter().zip(&covariance.deviations))
        .map(|(name, &deviation)| (format!("stderr {name}"), deviation));
    let correlations = (covariance.correlations.iter())
        .map(|&(i, j, value)| (format!("corr {},{}", names[i], names[j]), value));
    let covariances = covariance.covariances.iter().map(|&(i, j, value)| {
        let name = format!("covariance {},{}", names[i], names[j]);
        (name, Quantity::Calibrated(value))
    });
    (deviations.chain(correlations).chain(covariances)).filter_map(|entry| match entry {
        (name, Quantity::Calibrated(value)) if value != 0.0 => Some(line(&name, value)),
        _ => None,
    })
}

/// The part of the text that no value changes.
pub fn describe(tree: &Tree, symbols: &Symbols) -> String {
    let names = |list: &[Symbol]| list.iter().map(|symbol| symbol.name.clone()).collect();
    let predetermined = tree.listed("predetermined_variables");
    let lists: [(&str, Vec<String>); 5] = [
        ("var", names(&symbols.variables)),
        ("varexo", names(&symbols.shocks)),
        ("varexo_det", names(&symbols.deterministic)),
        ("varobs", symbols.observables.clone()),
        (
            "predetermined",
            predetermined.map(|entry| entry.1.text.clone()).collect(),
        ),
    ];
    let lists = lists.iter().filter(|list| !list.1.is_empty());
    let mut lines: Vec<String> = lists
        .map(|(keyword, names)| format!("{keyword} {}", names.join(" ")))
        .collect();
    let (mut equations, mut steady, mut objective) = (Vec::new(), Vec::new(), Vec::new());
    for statement in &tree.statements {
        match &statement.body {
            Body::Declaration(entries) => {
                for option in &statement.options {
                    let (keyword, Some(expr)) = (option.name.text.to_lowercase(), &option.expr)
                    else {
                        continue;
                    };
                    let names = entries.iter().map(|entry| &entry.name);
                    lines.extend(names.map(|name| format!("{keyword} {name} = {expr}")));
                }
            }
            Body::Model(items) => equations.extend(items.iter().map(equation)),
            Body::Assignments(entries) if statement.head.text == "steady_state_model" => {
                steady.extend(entries.iter().map(|entry| format!("steady {entry}")));
            }
            Body::Objective(expr) => objective.push(format!("objective {expr}")),
            _ => {}
        }
    }
    [lines, equations, steady, objective].concat().join("\n")
}

fn equation(item: &ModelItem) -> String {
    match item {
        ModelItem::Local(name, value) => format!("local {name} = {value}"),
        ModelItem::Equation(equation) => {
            let mut tags = ["bind", "static", "dynamic"].into_iter();
            let tag = tags.find(|tag| find(&equation.tags, tag).is_some());
            let right = (equation.right.as_ref()).map_or("0".to_owned(), ToString::to_string);
            format!("{} {} = {right}", tag.unwrap_or("equation"), equation.left)
        }
    }
}
