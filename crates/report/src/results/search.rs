//! `infoset compare --search`: which of some candidates agents watched.

use infoset_analysis::{Information, SetOdds, Watched};
use infoset_plot::Panel;
use serde_json::{Value, json};

use super::compare;
use crate::json::of_column;
use crate::{Grid, Report};

/// The terminal and the figure show so many economies, or all that were sampled.
const SHOWN: usize = 10;
/// Of a line that lists sets.
const WIDTH: usize = 100;

pub fn report(watched: &Watched) -> Report<'_> {
    let odds = &watched.odds;
    let possible = odds.sets.partition_point(|set| set.failure.is_none());
    let (economies, failed) = odds.sets.split_at(possible);
    let last_sampled = economies.iter().rposition(|set| set.sampled.is_some());
    let shown = &economies[..SHOWN.max(last_sampled.map_or(0, |i| i + 1)).min(possible)];
    let count = |sets: &[SetOdds]| sets.iter().map(members).sum::<usize>();

    let mut report = Report::new("compare");
    report.describe(&odds.sample);
    report.say(format!(
        "Of {} equally probable information sets, {} have a likelihood, and give {possible} different economies.",
        count(&odds.sets),
        count(economies)
    ));
    report.table("best", || {
        table(
            "The most probable economies, each under its smallest set, with log marginal likelihoods",
            shown,
        )
    });
    report.file("odds", || table("", &odds.sets));
    report.table("inclusion", || {
        let column = |name| watched.inclusion.column(name).unwrap_or_default().to_vec();
        Grid::like("The probability of being watched", &watched.inclusion)
            .rounded("posterior", 4, column("posterior"))
            .rounded("prior", 4, column("prior"))
    });
    if !failed.is_empty() {
        report.say(causes(failed));
    }
    report.say(conclusion(watched));
    report.attach("odds.tex", || compare::latex(shown));
    report.file("means", || compare::means(odds));
    report.figure("inclusion", "What agents watched", || {
        panels(watched, shown)
    });

    compare::add_json(&mut report, odds);
    report.set("inclusion_probability", of_column(&watched.inclusion, 0));
    report.set(
        "prior_inclusion_probability",
        of_column(&watched.inclusion, 1),
    );
    report.set("unsampled_probability", json!(watched.unsampled));
    report.set(
        "full_information_index",
        watched.full_information.map_or(Value::Null, Value::from),
    );
    report
}

fn members(set: &SetOdds) -> usize {
    1 + set.same_economy.len()
}

fn table<'a>(title: &str, sets: &[SetOdds]) -> Grid<'a> {
    let column = |statistic: fn(&SetOdds) -> f64| sets.iter().map(statistic).collect();
    let labels = sets.iter().map(|set| set.information.to_string());
    Grid::new(title, "agents observe", Vec::from_iter(labels))
        .rounded("probability", 4, column(|set| set.probability))
        .rounded("sets", 0, column(|set| members(set) as f64))
        .rounded("Laplace", 3, column(|set| set.laplace))
        .rounded(
            "sampled",
            3,
            column(|set| match set.numerical_error.is_nan() {
                true => f64::NAN,
                false => set.log_marginal_likelihood,
            }),
        )
        .rounded("error", 3, column(|set| set.numerical_error))
}

fn braced<'a>(sets: impl IntoIterator<Item = &'a Information>) -> String {
    Vec::from_iter(sets.into_iter().map(|set| format!("{{{set}}}"))).join(" ")
}

/// The sets without a likelihood, under one example of each kind of cause.
fn causes(failed: &[SetOdds]) -> String {
    let kind = |cause: &str| cause.split([':', ';']).next().map(str::to_owned);
    let mut groups: Vec<(String, Vec<&Information>)> = Vec::new();
    for set in failed {
        let cause = set
            .failure
            .as_ref()
            .map(ToString::to_string)
            .unwrap_or_default();
        let all = [&set.information].into_iter().chain(&set.same_economy);
        match groups
            .iter_mut()
            .find(|group| kind(&group.0) == kind(&cause))
        {
            Some(group) => group.1.extend(all),
            None => groups.push((cause, all.collect())),
        }
    }
    let described = |(cause, sets): (String, Vec<&Information>)| {
        let mut lines = vec!["There is no likelihood under".to_owned()];
        for set in sets.iter().map(|&set| braced([set])) {
            match lines
                .last_mut()
                .filter(|line| line.len() + set.len() < WIDTH)
            {
                Some(line) => *line += &format!(" {set}"),
                None => lines.push(format!("  {set}")),
            }
        }
        format!("{}\n  Under {{{}}}, {cause}", lines.join("\n"), sets[0])
    };
    Vec::from_iter(groups.into_iter().map(described)).join("\n")
}

fn conclusion(watched: &Watched) -> String {
    const NAMED: usize = 4;
    let mut lines = vec![watched.odds.conclusion.clone()];
    let twins = &watched.odds.sets[watched.odds.best].same_economy;
    if !twins.is_empty() {
        let more = match twins.len().saturating_sub(NAMED) {
            0 => String::new(),
            count => format!(" and {count} more"),
        };
        let named = braced(twins.iter().take(NAMED));
        lines.push(format!(
            "No data on these series can tell that from {named}{more}."
        ));
    }
    lines.extend(watched.full_information.map(|i| {
        let set = &watched.odds.sets[i].information;
        format!("Agents who observe {set} act as under full information.")
    }));
    lines.join("\n")
}

fn panels(watched: &Watched, shown: &[SetOdds]) -> Vec<Panel> {
    let places = |count: usize| (0..count).map(|i| i as f64);
    let candidates = watched.inclusion.rows();
    let column = |j| watched.inclusion.column_at(j).iter().copied();
    let inclusion = Panel::new("Each candidate", "", "probability of being watched")
        .bars("posterior", places(candidates.len()), column(0))
        .points("prior", places(candidates.len()), column(1))
        .x_categories(candidates)
        .y_range(0.0, 1.05);
    let economies = Panel::new(
        "The most probable economies",
        "row of the table",
        "probability",
    )
    .bars(
        "posterior",
        places(shown.len()),
        shown.iter().map(|set| set.probability),
    )
    .x_categories((1..=shown.len()).map(|row| row.to_string()))
    .y_range(0.0, 1.05);
    vec![inclusion, economies]
}
