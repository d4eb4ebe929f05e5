//! The optimal targeting rules (53)–(57), and their counterpart under discretion (Svensson, §5.2).

use infoset::{Block, Matrix, SimpleRule, Start, Vector};
use infoset_oracles::dense::gap;
use infoset_oracles::random::Draws;
use infoset_plot::{Figure, Panel};
use nalgebra::dmatrix;

use super::example::{self, Example};
use super::interest_rate::{lagged, series};
use crate::harness::{Claim, Inputs, Parameter, Report, Reproduction, Result, Source, Table};
use crate::series::{column, steps};

/// `sw-targeting-rule`.
pub const REPRODUCTION: Reproduction = Reproduction {
    id: "sw-targeting-rule",
    title: "The optimal targeting rules hold in the estimated output gap",
    source: Source::Svensson,
    result: "eqs. 53–57",
    statement: "Under commitment the price level is −λ/κ times the estimated output gap. Under discretion \
        inflation is. Neither rule depends on the shocks or the noise. In the true gap, both miss by \
        λ/κ times the error about potential output. That error adds its variance to the gap's, \
        whatever the regime, while inflation is known exactly.",
    parameters: example::parameters![
        Parameter::count("periods", 60, "length of the simulation")
            .at_least(2.0)
            .at_most(10_000.0),
    ],
    data: None,
    run,
};

const PATHS: &str = "the printed rule, on a simulated path";

fn run(inputs: &Inputs) -> Result<Report> {
    let (example, periods) = (Example::from_inputs(inputs)?, inputs.count("periods")?);
    let (model, ratio) = (example.model()?, example.lambda / example.kappa);
    let closed_form = example.closed_forms();
    let shocks = Draws::new(inputs.seed()).matrix(periods, 3);
    let filtered = closed_form.simulate(&shocks);
    let error = series(&filtered, 3) - series(&filtered, 0);

    let mut report = Report::default();
    let mut figure = Figure::new("The targeting rules on one history of shocks").columns(1);
    let mut table = Table::new(
        "Unconditional variances",
        [
            "regime",
            "inflation",
            "estimated gap",
            "true gap",
            "error about potential output",
        ],
    );
    for (regime, outcome) in [
        ("commitment", model.commitment()?),
        ("discretion", model.discretion()?),
    ] {
        // π, y − ȳ and, under commitment, Ξ.
        let equilibrium = outcome.equilibrium(&[Block::Targets, Block::Multipliers])?;
        let (actual, estimated) = (equilibrium.variables()?, equilibrium.estimates()?);
        let start = Vector::zeros(actual.states());
        let (path, beliefs) = (
            actual.propagate(&start, &shocks)?.observations,
            estimated.propagate(&start, &shocks)?.observations,
        );
        let (inflation, true_gap, estimated_gap) =
            (series(&path, 0), series(&path, 1), series(&beliefs, 1));
        let mut holds =
            |name: &str, statement: &str, oracle: &str, left: &Matrix, right: &Matrix| {
                report.claim(
                    Claim::new(
                        format!("{regime}-{name}"),
                        format!("Under {regime}, {statement} (relative gap)"),
                        oracle,
                    )
                    .equal(0.0, gap(left, right), 1e-7),
                );
            };

        let (title, symbol, target) = if regime == "commitment" {
            let (mut price, multiplier) = (inflation.clone(), series(&path, 2));
            for t in 1..periods {
                price[t] += price[t - 1];
            }
            holds(
                "eq-53",
                "the estimated gap is −κΞ/λ",
                PATHS,
                &estimated_gap,
                &(&multiplier / -ratio),
            );
            holds(
                "eq-54",
                "inflation is the change in Ξ",
                PATHS,
                &inflation,
                &(&multiplier - lagged(&multiplier)),
            );
            holds(
                "eq-55",
                "inflation is −λ/κ times the change in the estimated gap",
                PATHS,
                &inflation,
                &((lagged(&estimated_gap) - &estimated_gap) * ratio),
            );
            holds(
                "eq-56",
                "p − p* is −λ/κ times the estimated gap",
                PATHS,
                &price,
                &(&estimated_gap * -ratio),
            );
            holds("eq-57", "Ξ is p − p*", PATHS, &price, &multiplier);
            ("Commitment: the price level", "p − p*", price)
        } else {
            holds(
                "rule",
                "inflation is −λ/κ times the estimated gap",
                PATHS,
                &inflation,
                &(&estimated_gap * -ratio),
            );
            ("Discretion: inflation", "π", inflation.clone())
        };
        holds(
            "inflation-known",
            "inflation equals its estimate",
            "(47)",
            &inflation,
            &series(&beliefs, 0),
        );
        holds(
            "miss",
            "the rule in the true gap misses by λ/κ times the error about potential output",
            "(22)–(23) with the closed-form gain",
            &(&error * -ratio),
            &(&target + &true_gap * ratio),
        );

        let (moments, believed) = (
            actual.moments()?.autocovariances(0)?,
            estimated.moments()?.autocovariances(0)?,
        );
        let [inflation, total, known] =
            [moments[0][(0, 0)], moments[0][(1, 1)], believed[0][(1, 1)]];
        report.claim(
            Claim::new(format!("{regime}-gap-variance"), format!("Under {regime}, the true gap's variance is the estimated gap's plus the error's"), "closed form of the error's variance")
                .equal(known + closed_form.error_variance(), total, 1e-8 * total),
        );
        table.row([
            regime.into(),
            inflation.into(),
            known.into(),
            total.into(),
            closed_form.error_variance().into(),
        ]);
        figure = figure.panel(
            Panel::new(title, "period t", symbol)
                .line("outcome", steps(periods), column(&target, 0))
                .line(
                    "−λ/κ × true gap",
                    steps(periods),
                    column(&(true_gap * -ratio), 0),
                )
                .points(
                    "−λ/κ × estimated gap",
                    steps(periods),
                    column(&(estimated_gap * -ratio), 0),
                ),
        );
    }

    let imposed =
        model.under_rule(&SimpleRule::new().on_estimates(dmatrix![1.0, 0.0, -1.0 / ratio]))?;
    let expected = closed_form.mean_loss(&closed_form.discretionary_outcome());
    report.claim(
        Claim::new("rule-suffices", "The discretionary rule and (41) alone have a unique equilibrium, with discretion's mean loss", "closed form")
            .equal(expected, imposed.loss(Start::Timeless)?.total, 1e-8 * expected),
    );
    report.figure("paths", figure);
    report.table("variances", table);
    report
        .note("The commitment starts in period 0, so p* is the price level of the period before.");
    Ok(report)
}
