//! `infoset compare`: which information set the data prefer.

use infoset_analysis::{Information, Odds, SetOdds};
use serde_json::{Value, json};

use super::estimate::summary;
use crate::json::by_name;
use crate::latex::{escaped, math, tabular};
use crate::{Grid, Report};

type Statistic = fn(&SetOdds) -> f64;

/// Each column's JSON key and its heading in LaTeX.
const COLUMNS: [(&str, &str, Statistic); 5] = [
    ("log_marginal_likelihood", "Log marg.\\ likelihood", |set| {
        set.log_marginal_likelihood
    }),
    ("log_marginal_likelihood_error", "Error", |set| {
        set.numerical_error
    }),
    ("log_posterior_odds", "Log odds", |set| set.log_odds),
    ("posterior_odds", "Odds", |set| set.log_odds.exp()),
    ("posterior_probability", "Probability", |set| {
        set.probability
    }),
];

pub fn report(odds: &Odds) -> Report<'_> {
    let mut report = Report::new("compare");
    report.describe(&odds.sample);
    report.table("odds", || {
        let labels = odds.sets.iter().map(|set| set.information.to_string());
        let column = |i: usize| odds.sets.iter().map(COLUMNS[i].2).collect();
        let title = "Posterior odds against the best set, from equal prior odds";
        Grid::new(title, "agents observe", Vec::from_iter(labels))
            .rounded("log marginal likelihood", 3, column(0))
            .rounded("numerical error", 3, column(1))
            .rounded("log odds", 3, column(2))
            .significant("odds", column(3))
            .rounded("probability", 4, column(4))
    });
    report.attach("odds.tex", || latex(&odds.sets));
    report.table("means", || means(odds));
    report.say(&odds.conclusion);
    add_json(&mut report, odds);
    report
}

pub fn latex(sets: &[SetOdds]) -> String {
    let row = |set: &SetOdds| {
        let numbers = COLUMNS.map(|column| math(column.2(set)));
        [escaped(&set.information.to_string())]
            .into_iter()
            .chain(numbers)
            .collect()
    };
    let headings = [&["Agents observe"][..], &COLUMNS.map(|column| column.1)].concat();
    tabular(1, &headings, &Vec::from_iter(sets.iter().map(row)))
}

pub fn means(odds: &Odds) -> Grid<'_> {
    let title = "Posterior means, by what agents observe";
    let mut grid = Grid::new(title, "parameter", summary::names(&odds.parameters));
    for set in &odds.sets {
        if let Some(sampled) = &set.sampled {
            let means: Vec<f64> = sampled.summaries.iter().map(|one| one.mean).collect();
            grid = grid.column(&set.information.to_string(), "", means);
        }
    }
    grid
}

fn who_sees_what(information: &Information) -> Value {
    let mut object = json!({"agents_observe": information.observed()});
    if !information.is_common() {
        let agents = || information.agents().iter();
        let own = agents()
            .map(|agent| json!({"agents_observe": agent.observes, "chooses": agent.chooses}));
        object["agents"] = by_name(agents().map(|agent| &agent.name), own);
    }
    object
}

pub fn add_json(report: &mut Report, odds: &Odds) {
    let described = odds.sets.iter().map(|set| {
        let mut object = who_sees_what(&set.information);
        object["requested"] = crate::requested(&set.information);
        object["same_economy"] = set.same_economy.iter().map(who_sees_what).collect();
        object["prior_probability"] = json!(set.prior_probability);
        object["laplace"] = json!(set.laplace);
        for (key, _, statistic) in COLUMNS {
            object[key] = json!(statistic(set));
        }
        let sampled = set.sampled.as_ref();
        object["parameters"] = json!(sampled.map(|sampled| {
            summary::parameters(
                &odds.parameters,
                sampled.mode.estimates(),
                &sampled.summaries,
            )
        }));
        object["rejections"] = json!(sampled.map(summary::rejected_by_cause));
        for (key, value) in summary::how_it_ran(sampled) {
            object[key] = value;
        }
        object["failure"] = json!(set.failure.as_ref().map(ToString::to_string));
        object
    });
    report.set("information_sets", Value::from_iter(described));
    let best = odds.sets[odds.best].information.observed();
    report.set(
        "best",
        json!({"index": odds.best, "agents_observe": best, "settled": odds.is_settled}),
    );
    report.warn(&odds.warnings);
}
