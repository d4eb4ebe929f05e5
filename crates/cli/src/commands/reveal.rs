//! `infoset reveal`.

use infoset::{Knowledge, Revelation};
use serde_json::{Value, json};

use crate::Result;
use crate::report::{Grid, Report, by_name, number};
use crate::solve::{Partial, Solved, Source};

/// Each candidate costs a solution, so larger models try only the most promising.
const MOST_CANDIDATES: usize = 40;
const CANDIDATES_IF_MORE: usize = 8;

fn word(verdict: Revelation) -> &'static str {
    match verdict {
        Revelation::Instant => "instant",
        Revelation::Asymptotic => "asymptotic",
        Revelation::Never => "never",
    }
}

/// What one further observable would do.
struct Trial {
    variable: usize,
    verdict: Revelation,
    /// The mean share of each hidden variable's error variance that would remain.
    remaining: f64,
    half_life: f64,
}

impl Trial {
    /// Lower is better. It is rounded, so that equally good candidates tie.
    fn rank(&self) -> (u64, bool, u64) {
        (
            (self.remaining * 1e9).round() as u64,
            self.verdict != Revelation::Instant,
            (self.half_life * 1e6).round() as u64,
        )
    }
}

pub fn report(source: &Source, solved: &Solved) -> Result<Report> {
    let mut report = Report::about("reveal", solved);
    let Some(partial) = &solved.partial else {
        for (key, value) in [
            ("verdict", json!("instant")),
            ("root", Value::Null),
            ("half_life", json!(0.0)),
            ("hidden", json!([])),
            ("best_additional_observable", Value::Null),
        ] {
            report.set(key, value);
        }
        report.say("Verdict: instant. Use --agents-observe to give them less.");
        return Ok(report);
    };
    let knowledge = partial.equilibrium.knowledge()?;
    let hidden: Vec<usize> = (0..solved.variables.len())
        .filter(|&i| knowledge.error_variances[i] > 0.0)
        .collect();
    let names: Vec<String> = hidden
        .iter()
        .map(|&i| solved.variables[i].clone())
        .collect();
    report.set("verdict", json!(word(knowledge.verdict)));
    report.set("root", json!(knowledge.deciding_root));
    report.set("half_life", json!(knowledge.half_life));
    report.set("hidden", json!(names));
    report.set(
        "error_variance",
        by_name(&solved.variables, knowledge.error_variances.iter().copied()),
    );
    report.say(summary(&knowledge));

    if !hidden.is_empty() {
        let moments = solved.actual()?.moments()?;
        let errors = || hidden.iter().map(|&i| knowledge.error_variances[i]);
        let shares = errors().zip(&hidden).map(|(error, &i)| {
            moments
                .variance(i)
                .map_or(f64::NAN, |variance| error / variance)
        });
        let grid = Grid::new("What stays hidden", "variable", &names)
            .column("s.d. of the error", "", errors().map(f64::sqrt))
            .column("share of its variance", "", shares);
        report.table("hidden", grid);
    }
    let trials = if knowledge.verdict == Revelation::Instant {
        Vec::new()
    } else {
        trials(source, solved, partial, &knowledge, &hidden)?
    };
    let name = |trial: &Trial| solved.variables[trial.variable].clone();
    let best = trials.first().filter(|best| {
        best.verdict != knowledge.verdict
            || best.remaining < 1.0 - 1e-9 && !hidden.is_empty()
            || best.half_life < 0.999 * knowledge.half_life
    });
    report.set("best_additional_observable", json!(best.map(name)));
    let tried: Vec<String> = trials.iter().map(name).collect();
    let outcomes = trials.iter().map(|trial| json!({"verdict": word(trial.verdict), "remaining_error": trial.remaining, "half_life": trial.half_life}));
    report.set("additional_observables", by_name(&tried, outcomes));
    if !trials.is_empty() {
        let labels: Vec<String> = trials
            .iter()
            .map(|trial| format!("{} ({})", name(trial), word(trial.verdict)))
            .collect();
        let grid = Grid::new(
            "If agents saw one more variable",
            "variable (verdict)",
            &labels,
        )
        .column(
            "error variance left",
            "",
            trials.iter().map(|trial| trial.remaining),
        )
        .column("half-life", "", trials.iter().map(|trial| trial.half_life));
        report.table("additional-observables", grid);
        let as_good = |best: &Trial| {
            trials
                .iter()
                .filter(|trial| trial.rank() == best.rank())
                .map(name)
                .collect::<Vec<_>>()
                .join(" or ")
        };
        report.say(best.map_or(
            "No single further variable would help.".to_owned(),
            |best| format!("Observing {} would help most.", as_good(best)),
        ));
    }
    Ok(report)
}

fn summary(knowledge: &Knowledge) -> String {
    let mut lines = vec![match knowledge.verdict {
        Revelation::Instant => "Verdict: instant. This period's observations determine every variable.",
        Revelation::Asymptotic => "Verdict: asymptotic. The history of the observations determines every variable, but one period does not.",
        Revelation::Never => "Verdict: never. Errors remain however long the history is.",
    }
    .to_owned()];
    if knowledge.verdict != Revelation::Instant {
        lines.push(match knowledge.deciding_root {
            Some(root) => format!("The deciding root has modulus {}; revelation needs at most 1.", number(root)),
            None => "No root decides it: some shock has no separate effect on the observations on impact.".to_owned(),
        });
        lines.push(match knowledge.half_life {
            0.0 => "An error ends after finitely many periods.".to_owned(),
            _ if knowledge.error_variances.iter().any(|x| x.is_infinite()) => {
                "Some errors never fade: they follow a random walk.".to_owned()
            }
            f64::INFINITY => {
                "An error has no half-life: its variance falls only like 1/t.".to_owned()
            }
            periods => format!("The slowest error halves in {periods:.1} periods."),
        });
    }
    lines.join("\n")
}

/// The candidates that can be solved, best first.
fn trials(
    source: &Source,
    solved: &Solved,
    partial: &Partial,
    knowledge: &Knowledge,
    hidden: &[usize],
) -> Result<Vec<Trial>> {
    let mut candidates: Vec<usize> = (0..solved.variables.len())
        .filter(|&i| !partial.observed.contains(&solved.variables[i]))
        .collect();
    if candidates.len() > MOST_CANDIDATES {
        // What one look at the candidate would explain of the current errors.
        let errors = partial.equilibrium.errors()?.moments()?;
        let explained = |i: usize, j: usize| {
            Some(
                errors.covariance(i, j, 0)?.powi(2)
                    / (knowledge.error_variances[i] * knowledge.error_variances[j]),
            )
        };
        let promise = |i: usize| {
            if hidden.contains(&i) {
                hidden.iter().filter_map(|&j| explained(i, j)).sum()
            } else {
                0.0
            }
        };
        let mut ranked: Vec<(f64, usize)> = candidates.iter().map(|&i| (promise(i), i)).collect();
        ranked.sort_by(|a, b| b.0.total_cmp(&a.0));
        crate::inform(&format!(
            "trying the {CANDIDATES_IF_MORE} most promising of {} further variables",
            candidates.len()
        ));
        candidates = ranked
            .into_iter()
            .take(CANDIDATES_IF_MORE)
            .map(|(_, i)| i)
            .collect();
    }
    let trial = |variable: usize| {
        let observed: Vec<String> = partial
            .observed
            .iter()
            .chain([&solved.variables[variable]])
            .cloned()
            .collect();
        let after = source
            .observing(Some(&observed))
            .ok()?
            .partial?
            .equilibrium
            .knowledge()
            .ok()?;
        let share = |&i: &usize| {
            if after.error_variances[i].is_infinite() {
                1.0
            } else {
                after.error_variances[i] / knowledge.error_variances[i]
            }
        };
        let remaining = hidden.iter().map(share).sum::<f64>() / hidden.len().max(1) as f64;
        Some(Trial {
            variable,
            verdict: after.verdict,
            remaining: remaining.abs(),
            half_life: after.half_life,
        })
    };
    let mut trials: Vec<Trial> = candidates.into_iter().filter_map(trial).collect();
    trials.sort_by_key(Trial::rank);
    Ok(trials)
}
