//! `infoset compare`: which information set the data prefer.

use infoset_estimate::{Cause, MarginalLikelihood};
use serde_json::{Value, json};

use super::estimate::files::{escaped, math, tabular};
use super::estimate::{require_priors, summary};
use super::input::Estimable;
use crate::args::{Candidates, Sampling, WithData};
use crate::estimation::{self, Plan, Sampled, Target};
use crate::report::{Grid, Report, make_folder, seen};
use crate::{Failure, Result, inform};

/// Lower odds are conventionally not worth more than a mention.
const WEAK_ODDS: f64 = 3.0;

/// What agents see; none for everything.
type Set<'a> = Option<&'a [String]>;

/// An information set's draws, or why the model has no likelihood under it.
struct Entry<'a> {
    target: Target<'a>,
    sampled: Result<Sampled>,
}

impl Entry<'_> {
    fn label(&self) -> String {
        seen(self.target.observed)
    }

    /// Why it has no marginal likelihood.
    fn failure(&self) -> Option<String> {
        match &self.sampled {
            Ok(sampled) => (sampled.marginal_likelihood.as_ref().err()).map(ToString::to_string),
            Err(failure) => Some(failure.to_string()),
        }
    }

    fn evidence(&self) -> Option<&MarginalLikelihood> {
        self.sampled
            .as_ref()
            .ok()?
            .marginal_likelihood
            .as_ref()
            .ok()
    }
}

/// The same for any order of the names. It also names the set's folder of checkpoints.
fn key(set: Set) -> String {
    set.map_or("full-information".to_owned(), |names| {
        let mut sorted = names.to_vec();
        sorted.sort();
        format!("observe-{}", sorted.join("-"))
    })
}

fn sets<'a>(flags: &'a Candidates, own: Set<'a>) -> Result<Vec<Set<'a>>> {
    let mut sets: Vec<Set> = Vec::new();
    let is_new = |sets: &[Set], set: Set| sets.iter().all(|&other| key(other) != key(set));
    let named = flags.agents_observe.iter().map(|list| Some(&list.0[..]));
    for set in named.chain(flags.full_information.then_some(None)) {
        if !is_new(&sets, set) {
            return Err(Failure::new(format!(
                "the information set {} is given twice",
                seen(set)
            )));
        }
        sets.push(set);
    }
    for set in [own, None] {
        if sets.len() < 2 && is_new(&sets, set) {
            sets.push(set);
        }
    }
    if sets.len() < 2 {
        return Err(Failure::new(
            "there is only full information to compare: name another set with --agents-observe a,b",
        ));
    }
    Ok(sets)
}

/// Densities of different numbers of observations have no odds: their ratio depends on the units.
fn require_equal_counts(targets: &[Target]) -> Result<()> {
    let mut counted =
        (targets.iter()).filter_map(|target| Some((seen(target.observed), target.uncounted()?)));
    let Some((first, here)) = counted.next() else {
        return Ok(());
    };
    let Some((second, there)) = counted.find(|(_, other)| *other != here) else {
        return Ok(());
    };
    let (cause, what, counts) = here.against(there);
    let advice = match cause {
        Cause::UnitRoot => "use --presample to condition on the first periods",
        _ => "add a measurement error, or take a variable out of varobs",
    };
    Err(Failure::new(format!(
        "the observables have {} {what} if agents observe {first}, but {} if they observe {second}, so the likelihoods cannot be compared; {advice}",
        counts[0], counts[1]
    )))
}

pub fn run(input: &WithData<Candidates>, sampling: &Sampling) -> Result<()> {
    let common = &input.common;
    if !common.variables.is_empty() {
        return Err(Failure::new(
            "compare shows no variables, so it takes no --variables",
        ));
    }
    if sampling.draws == Some(0) {
        return Err(Failure::new(
            "odds need draws, for their numerical errors; `estimate --draws 0` gives Laplace's approximation for one set",
        ));
    }
    let Estimable { model, sample } = Estimable::read(input)?;
    let targets = (sets(&common.information, model.agents_observe())?.into_iter())
        .map(|set| Target::new(&model, &sample, set))
        .collect::<Result<Vec<_>>>()?;
    targets.iter().try_for_each(require_priors)?;
    require_equal_counts(&targets)?;
    let plan = Plan::new(sampling, common.seed, None)?;
    common.out.as_deref().map(make_folder).transpose()?;

    let mut entries = Vec::new();
    for target in targets {
        inform(&format!("agents observe {}", seen(target.observed)));
        let mut plan = plan.clone();
        plan.checkpoint
            .iter_mut()
            .for_each(|folder| folder.push(key(target.observed)));
        let sampled = match estimation::sample(&target, &plan) {
            // A set under which the model has no likelihood does not stop the others.
            Err(failure) if failure.cause().is_none() => return Err(failure),
            other => other,
        };
        entries.push(Entry { target, sampled });
    }
    let mut report = Report::new("compare");
    sample.describe(&mut report);
    add_odds(&mut report, &entries)?;
    report.deliver(common)
}

fn add_odds(report: &mut Report, entries: &[Entry]) -> Result<()> {
    let mut ranked: Vec<(&Entry, &MarginalLikelihood)> = (entries.iter())
        .filter_map(|entry| Some((entry, entry.evidence()?)))
        .collect();
    ranked.sort_by(|a, b| b.1.log.total_cmp(&a.1.log));
    let mut warnings: Vec<String> = entries.iter().flat_map(warnings).collect();
    let Some(&(best, top)) = ranked.first() else {
        return Err(Failure::new(format!(
            "no information set has a marginal likelihood:\n  {}",
            warnings.join("\n  ")
        )));
    };
    let rival = ranked.get(1).map(|(second, next)| {
        (
            second.label(),
            top.log - next.log,
            top.standard_error.hypot(next.standard_error),
        )
    });
    let is_settled = rival
        .as_ref()
        .is_none_or(|(_, gap, error)| *gap > 2.0 * error);
    let first = best.label();
    let verdict = match rival {
        None => format!("Only agents who observe {first} give a marginal likelihood."),
        Some((second, ..)) if !is_settled => {
            warnings.push(format!(
                "the gap between {{{first}}} and {{{second}}} is within twice its numerical error, so their order is not settled"
            ));
            format!(
                "The draws do not separate agents who observe {first} from those who observe {second}."
            )
        }
        Some((second, gap, _)) if gap.exp() < WEAK_ODDS => format!(
            "The data barely separate agents who observe {first} from those who observe {second}: the odds are below {WEAK_ODDS} to 1."
        ),
        Some(_) => format!("The data prefer agents who observe {first}."),
    };

    let column = |value: &dyn Fn(&MarginalLikelihood) -> f64| -> Vec<f64> {
        let of = |entry: &Entry| entry.evidence().map_or(f64::NAN, value);
        entries.iter().map(of).collect()
    };
    let odds = |found: &MarginalLikelihood| (found.log - top.log).exp();
    let total: f64 = ranked.iter().map(|(_, found)| odds(found)).sum();
    let columns = [
        (
            "log_marginal_likelihood",
            "Log marg.\\ likelihood",
            column(&|found| found.log),
        ),
        (
            "log_marginal_likelihood_error",
            "Error",
            column(&|found| found.standard_error),
        ),
        (
            "log_posterior_odds",
            "Log odds",
            column(&|found| found.log - top.log),
        ),
        ("posterior_odds", "Odds", column(&odds)),
        (
            "posterior_probability",
            "Probability",
            column(&|found| odds(found) / total),
        ),
    ];
    let labels: Vec<String> = entries.iter().map(Entry::label).collect();
    let grid = Grid::new(
        "Posterior odds against the best set, from equal prior odds",
        "agents observe",
        &labels,
    )
    .rounded("log marginal likelihood", 3, columns[0].2.clone())
    .rounded("numerical error", 3, columns[1].2.clone())
    .rounded("log odds", 3, columns[2].2.clone())
    .significant("odds", columns[3].2.clone())
    .rounded("probability", 4, columns[4].2.clone());
    report.table("odds", grid);
    let row = |(i, label): (usize, &String)| {
        let numbers = columns.iter().map(|column| math(column.2[i]));
        [escaped(label)].into_iter().chain(numbers).collect()
    };
    let headings: Vec<&str> = ["Agents observe"]
        .into_iter()
        .chain(columns.iter().map(|column| column.1))
        .collect();
    let rows: Vec<Vec<String>> = labels.iter().enumerate().map(row).collect();
    report.attach("odds.tex", tabular(1, &headings, &rows));
    add_means(report, entries);
    report.say(verdict);

    let described = entries.iter().enumerate().map(|(i, entry)| {
        let mut object = json!({"agents_observe": entry.target.observed});
        for (key, _, values) in &columns {
            object[*key] = json!(values[i]);
        }
        let sampled = entry.sampled.as_ref().ok();
        object["parameters"] = json!(sampled.map(|sampled| {
            summary::parameters(&entry.target, sampled.mode.estimates(), &sampled.summaries)
        }));
        object["rejections"] = json!(sampled.map(summary::rejected_by_cause));
        object["failure"] = json!(entry.failure());
        object
    });
    report.set("information_sets", Value::Array(described.collect()));
    let position = entries.iter().position(|entry| std::ptr::eq(entry, best));
    report.set(
        "best",
        json!({"index": position, "agents_observe": best.target.observed, "settled": is_settled}),
    );
    report.warn(&warnings);
    Ok(())
}

fn warnings(entry: &Entry) -> Vec<String> {
    let own = match &entry.sampled {
        Ok(sampled) => {
            let mut own = sampled.warnings();
            own.extend(entry.target.warnings());
            own
        }
        Err(failure) => vec![failure.to_string()],
    };
    let about = |text: String| format!("when agents observe {}, {text}", entry.label());
    own.into_iter().map(about).collect()
}

fn add_means(report: &mut Report, entries: &[Entry]) {
    let Some(first) = entries.first() else { return };
    let grid = Grid::new(
        "Posterior means, by what agents observe",
        "parameter",
        &first.target.names(),
    );
    let add = |grid: Grid, entry: &Entry| match &entry.sampled {
        Ok(sampled) => grid.column(
            &entry.label(),
            "",
            sampled.summaries.iter().map(|one| one.mean),
        ),
        Err(_) => grid,
    };
    report.table("means", entries.iter().fold(grid, add));
}
