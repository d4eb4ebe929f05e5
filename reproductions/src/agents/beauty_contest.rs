//! A beauty contest, `aᵢ = Eᵢ[(1 − α)ξ + αa]`, with private signals of a persistent fundamental.

use infoset_oracles::dense::least;
use infoset_plot::{Figure, Panel};

use super::SOURCE_NOTE;
use super::economy::{Economy, HORIZON, PROJECTION, distance, gap_from, lags_for, path};
use crate::harness::{Claim, Inputs, Parameter, Report, Reproduction, Result, Source};
use crate::series::{response, steps};

/// `agents-beauty-contest`.
pub const REPRODUCTION: Reproduction = Reproduction {
    id: "agents-beauty-contest",
    title: "Private signals make the average action sluggish",
    source: Source::Woodford,
    result: "the hierarchy of expectations, with a stationary fundamental",
    statement: "Each player wants to be near the fundamental and near the average action, and sees the \
        fundamental with private noise. The average action is a weighted sum of average expectations of \
        every order, each of which responds less than the one before. It follows a second-order \
        autoregression, whose extra root rises with the noise and with the wish to coordinate.",
    parameters: &[
        Parameter::real("rho", 0.9, "persistence of the fundamental, ρ")
            .at_least(0.05)
            .at_most(0.98),
        Parameter::real("alpha", 0.5, "weight on the average action, α")
            .at_least(0.01)
            .at_most(0.99),
        Parameter::real("sigma", 2.0, "standard deviation of the private noise, σ")
            .at_least(0.05)
            .at_most(20.0),
    ],
    data: None,
    run,
};

const FILE: &str = include_str!("../../models/beauty_contest.mod");
const FUNDAMENTAL: usize = 0;
const OWN_ACTION: usize = 1;
const ACTION: usize = 2;
const ORDERS: usize = 4;

/// The extra root `ϑ` of the average action.
fn root(rho: f64, alpha: f64, sigma: f64) -> f64 {
    let m = rho + 1.0 / rho + (1.0 - alpha) / (rho * sigma * sigma);
    2.0 / (m + (m * m - 4.0).sqrt())
}

/// The response of `(1 − ϑ/ρ) / ((1 − ϑL)(1 − ρL))`.
fn closed_form(rho: f64, root: f64) -> Vec<f64> {
    let at = |t| (rho.powi(t) - root.powi(t)) / rho;
    (1..=HORIZON as i32).map(at).collect()
}

fn run(inputs: &Inputs) -> Result<Report> {
    let (rho, alpha, sigma) = (
        inputs.real("rho")?,
        inputs.real("alpha")?,
        inputs.real("sigma")?,
    );
    let economy = Economy::new(FILE, &[("rho", rho), ("alpha", alpha), ("sigma", sigma)])?;
    let solution = economy.model()?.solve()?;
    let fundamental = path(&solution.variables, FUNDAMENTAL, 0)?;
    let action = path(&solution.variables, ACTION, 0)?;
    let theta = root(rho, alpha, sigma);

    let mut report = Report::default();
    report.claim(
        Claim::new(
            "action",
            "The average action is (1 − ϑ/ρ)u / ((1 − ϑL)(1 − ρL)) (largest gap in the response)",
            "closed form",
        )
        .equal(0.0, distance(&closed_form(rho, theta), &action), 1e-9),
    );
    report.claim(
        Claim::new("responses", "Every variable has the oracle's responses to the fundamental and to the noise (largest relative gap)", PROJECTION)
            .equal(0.0, gap_from(&economy.projected(lags_for(rho)?)?, &solution.variables)?, 1e-8),
    );
    let dispersion = (sigma * (1.0 - theta / rho)).powi(2) / (1.0 - theta * theta);
    report.claim(
        Claim::new(
            "dispersion",
            "The variance of actions across players is σ²(1 − ϑ/ρ)² / (1 − ϑ²)",
            "closed form",
        )
        .equal(dispersion, solution.dispersion()?[OWN_ACTION], 1e-9),
    );

    let hierarchy = solution.average_expectations(0, &[FUNDAMENTAL, ACTION], ORDERS)?;
    let hierarchy = hierarchy.impulse_responses(HORIZON)?;
    let orders: Vec<Vec<f64>> = (0..ORDERS)
        .map(|k| response(&hierarchy, 2 * k, 0))
        .collect();
    report.claim(
        Claim::new("first-order", "The average expectation of the fundamental is the action of players with α = 0 (largest gap)", "closed form")
            .equal(0.0, distance(&closed_form(rho, root(rho, 0.0, sigma)), &orders[0]), 1e-9),
    );
    // Substituting the players' condition into itself leaves the last order's expectation of the action.
    let mut sum = response(&hierarchy, 2 * ORDERS - 1, 0);
    for order in orders.iter().rev() {
        for (sum, expectation) in sum.iter_mut().zip(order) {
            *sum = (1.0 - alpha) * expectation + alpha * *sum;
        }
    }
    report.claim(
        Claim::new("hierarchy", "The average action is the sum of four orders of expectations with weights 1 − α, (1 − α)α, …, and α⁴ times the fourth-order expectation of itself (largest gap)", "closed form")
            .equal(0.0, distance(&closed_form(rho, theta), &sum), 1e-8),
    );
    let falls: Vec<f64> = orders
        .windows(2)
        .map(|pair| 1.0 - pair[1][0] / pair[0][0])
        .collect();
    report.claim(
        Claim::new(
            "sluggish",
            "Each order responds less on impact than the one before (smallest relative fall)",
            "the next lower order",
        )
        .above(0.0, least(&falls)),
    );
    report.note(SOURCE_NOTE);

    let panel = |title| {
        Panel::new(title, "periods after the shock", "response to a unit shock").line(
            "fundamental",
            steps(HORIZON),
            fundamental.clone(),
        )
    };
    let actions = panel("The average action")
        .line("average action", steps(HORIZON), action)
        .points("closed form", steps(HORIZON), closed_form(rho, theta));
    let mut expectations = panel("Average expectations of the fundamental");
    for (k, order) in orders.into_iter().enumerate() {
        expectations = expectations.line(format!("order {}", k + 1), steps(HORIZON), order);
    }
    report.figure(
        "responses",
        Figure::new(
            "The average action and the hierarchy of expectations after a shock to the fundamental",
        )
        .panel(actions)
        .panel(expectations),
    );
    Ok(report)
}
