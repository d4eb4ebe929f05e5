//! `infoset irf`.

use infoset_analysis::{Information, Labelled, Responses, ShockResponses, View};
use infoset_plot::Panel;
use serde_json::json;

use crate::json::by_column;
use crate::{Grid, Json, Report, headed, panels};

pub fn report<'a>(information: &Information, responses: &'a Responses) -> Report<'a> {
    let mut report = Report::about("irf", information);
    report.set("irf", Json::Object(Vec::new()));
    if !information.is_full() && information.is_common() {
        // A model without shocks has these keys too.
        for view in [View::Estimates, View::FullInformation] {
            report.set_for(view, "irf", Json::Object(Vec::new()));
        }
    }
    add_order(&mut report, &responses.orthogonalised);
    let size = match responses.is_relative {
        true => "a shock of 100",
        false => "one standard deviation",
    };
    for one in &responses.shocks {
        let name = &one.shock;
        for (view, paths) in one.paths.iter() {
            report.set_for(view, "irf", Json::single(name, by_column(paths)));
        }
        for (agent, errors) in one.errors() {
            report.set_for_agent(
                &agent,
                "errors",
                Json::single("irf", Json::single(name, by_column(&errors))),
            );
        }
        for (agent, orders) in &one.average_expectations {
            let orders = Json::single(name, Json::Array(orders.iter().map(by_column).collect()));
            match information.is_common() {
                true => report.set("average_expectations", orders),
                false => report.set_for_agent(agent, "average_expectations", orders),
            }
        }
        if !one.is_active {
            continue;
        }
        let (title, file) = (
            format!("Responses to {size} in {name}"),
            format!("irf-{name}"),
        );
        report.figure(&file, &title, move || {
            lines(one, "deviation", &headed(&one.paths))
        });
        report.table(&file, move || {
            Grid::side_by_side(&title, &headed(&one.paths))
        });
        add_errors(&mut report, one);
        add_hierarchies(&mut report, one);
    }
    if !responses.shocks.iter().any(|one| one.is_active) {
        report.say("These shocks have no variance, so every response is zero.");
    }
    report
}

/// Says in which order correlated shocks are orthogonalised.
pub fn add_order(report: &mut Report, orthogonalised: &[String]) {
    report.set("orthogonalised", json!(orthogonalised));
    if !orthogonalised.is_empty() {
        report.say(format!(
            "The shocks {} are correlated, and are orthogonalised in that order: each stands for what the earlier \
             ones do not explain of it, and moves the later ones too. Another order gives other responses and shares.",
            orthogonalised.join(", ")
        ));
    }
}

fn lines(one: &ShockResponses, measure: &str, paths: &[(String, &Labelled)]) -> Vec<Panel> {
    let axes = [&format!("periods after {}", one.shock), measure];
    panels::lines(axes, &panels::numbered(0, &one.paths.actual), paths)
}

fn add_errors<'a>(report: &mut Report<'a>, one: &'a ShockResponses) {
    if one.paths.agents.is_empty() {
        return;
    }
    let file = format!("errors-{}", one.shock);
    report.figure(
        &file,
        &format!("Each agent's errors after {}", one.shock),
        move || {
            let errors = one.errors();
            let headed = errors.iter().map(|(agent, path)| (agent.clone(), path));
            let panels = lines(one, "actual less estimate", &Vec::from_iter(headed));
            let is_missed = |j: usize| {
                errors
                    .iter()
                    .any(|own| own.1.column_at(j).iter().any(|&x| x != 0.0))
            };
            let numbered = panels.into_iter().enumerate();
            numbered
                .filter_map(|(j, panel)| is_missed(j).then_some(panel))
                .collect()
        },
    );
    report.file(&file, move || {
        let mut grid = Grid::like("", &one.paths.actual);
        for (agent, errors) in one.errors() {
            for (j, variable) in errors.columns().iter().enumerate() {
                grid = grid.column(variable, &agent, errors.column_at(j).to_vec());
            }
        }
        grid
    });
}

fn add_hierarchies<'a>(report: &mut Report<'a>, one: &'a ShockResponses) {
    /// A figure with more orders than this shows only the powers of two, and the last.
    const MOST_LINES: usize = 5;
    for (agent, orders) in &one.average_expectations {
        let paths = move |is_shown: &dyn Fn(usize) -> bool| {
            let numbered = (1..).zip(orders).filter(|(order, _)| is_shown(*order));
            let headed = numbered.map(|(order, path)| (format!("order {order}"), path));
            Vec::from_iter(
                [("actual".to_owned(), &one.paths.actual)]
                    .into_iter()
                    .chain(headed),
            )
        };
        let title = format!("Average expectations of {agent} after {}", one.shock);
        let file = format!("expectations-{agent}-{}", one.shock);
        report.figure(&file, &title, move || {
            let is_shown = |order: usize| {
                orders.len() <= MOST_LINES
                    || order == orders.len()
                    || (order.is_power_of_two() && order <= 8)
            };
            lines(one, "deviation", &paths(&is_shown))
        });
        report.table(&file, move || Grid::side_by_side(&title, &paths(&|_| true)));
    }
}
