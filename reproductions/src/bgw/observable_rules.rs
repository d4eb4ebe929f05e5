//! §2.9 and footnote 18: the decision rule in terms of current and past observables.
//!
//! As printed, μ' lacks an inverse, and footnote 18 gives β̃ for β.

use infoset::{Matrix, Vector};
use infoset_oracles::dense::{gap, inverse};
use infoset_oracles::random::Draws;
use infoset_plot::{Figure, Panel};
use nalgebra::{dmatrix, stack};

use super::growth::{self, CONSUMPTION, Growth, OUTPUT, RETURN, pick};
use crate::harness::{Claim, Inputs, Parameter, Report, Reproduction, Result, Source, require};
use crate::series::{column, response, steps};

/// `bgw-observable-rules`.
pub const REPRODUCTION: Reproduction = Reproduction {
    id: "bgw-observable-rules",
    title: "The decision rule in current and past observables",
    source: Source::Bgw,
    result: "§2.9 and footnote 18",
    statement: "In the growth model, households see i = y + hc, which their own consumption moves. If they see \
        returns too, the rule c = η'ξ̂ is a static function μ' of the two indicators. With i alone, it \
        is a distributed lag ν(L) of that one series. Either rule, put into the model's equations \
        with no filter at all, gives the equilibrium path.",
    parameters: &[
        growth::ALPHA,
        growth::PHI,
        growth::SIGMA,
        Parameter::real("h", -0.5, "weight of consumption in the indicator")
            .at_least(-100.0)
            .at_most(100.0),
        Parameter::count("periods", 80, "length of the path, in quarters")
            .at_least(2.0)
            .at_most(2000.0),
    ],
    data: None,
    run,
};

/// Consumption when households follow `c[t] = Σ weights[j] i[t−j]`, from the model's own equations.
fn under_weights(
    model: Growth,
    indicators: &Matrix,
    weights: &[Matrix],
    shocks: &Matrix,
) -> Matrix {
    let [l1, l2, l3] = model.lambdas();
    let (mut capital, mut technology, mut seen) = (0.0, 0.0, Vec::<Matrix>::new());
    let own_effect = indicators.columns(CONSUMPTION, 1);
    shocks.map(|shock| {
        technology = model.phi * technology + shock;
        let output = model.alpha * technology + (1.0 - model.alpha) * capital;
        let given = indicators
            * dmatrix![0.0; output; output; l3 * (technology - capital); capital; technology];
        let past: f64 = weights[1..]
            .iter()
            .zip(seen.iter().rev())
            .map(|(weight, i)| (weight * i)[0])
            .sum();
        let consumption =
            ((&weights[0] * &given)[0] + past) / (1.0 - (&weights[0] * own_effect)[0]);
        seen.push(given + own_effect * consumption);
        capital = l1 * capital + l2 * technology + (1.0 - l1 - l2) * consumption;
        consumption
    })
}

fn run(inputs: &Inputs) -> Result<Report> {
    let (model, periods) = (Growth::from_inputs(inputs)?, inputs.count("periods")?);
    let mixed = pick(&[OUTPUT]) + pick(&[CONSUMPTION]) * inputs.real("h")?;
    let shocks = Draws::new(inputs.seed()).matrix(periods, 1);
    let mut report = Report::default();
    let mut paths = Panel::new("Consumption along one history", "quarter", "percent");
    let mut lags = Panel::new(
        "The weights of ν(L) after the first",
        "lag in quarters",
        "weight on i",
    );

    for (name, indicators) in [
        ("static", stack![mixed; pick(&[RETURN])]),
        ("dynamic", mixed.clone()),
    ] {
        let form = model.seeing(indicators.clone())?;
        let (reduced, equilibrium) = (form.reduce()?, form.solve()?);
        let (filter, rule, h) = (
            equilibrium.filter(),
            &reduced.rule,
            reduced.economy.indicators(),
        );
        let radius = infoset::linalg::spectral_radius(&filter.estimate_transition())?;
        require(
            radius.powf(periods as f64) < 1e6,
            format!(
                "ν(L) diverges: its weights grow by a factor of {radius:.3} a quarter, so no stable rule in past observables exists; shorten the path or change h"
            ),
        )?;
        let weights = filter.observable_weights(rule, periods as u32)?;
        let actual = equilibrium
            .variables()?
            .propagate(&Vector::zeros(4), &shocks)?
            .observations
            .columns(CONSUMPTION, 1)
            .into_owned();
        let followed = under_weights(
            model,
            &indicators,
            &weights[..if name == "static" { 1 } else { periods }],
            &shocks,
        );
        // Nothing corrects rounding errors in the rule, and capital compounds them.
        let compounding = model.lambdas()[0].max(radius).powf(periods as f64);
        report.claim(
            Claim::new(
                format!("{name}-path"),
                format!("The {name} rule gives the equilibrium path (relative gap)"),
                "the model's equations under that rule",
            )
            .equal(
                0.0,
                gap(&followed, &actual),
                1e-9_f64.max(1e-13 * compounding),
            ),
        );
        if name == "static" {
            let mu =
                rule * inverse(
                    &(Matrix::identity(2, 2) + inverse(h) * &reduced.choices_on_indicators * rule),
                ) * inverse(h);
            report.claim(
                Claim::new(
                    "mu",
                    "The static weights are η'[I + (H')⁻¹H_cη']⁻¹(H')⁻¹ (relative gap)",
                    "closed form",
                )
                .equal(0.0, gap(&mu, &weights[0]), 1e-9)
                .erratum("bgw-mu-inverse"),
            );
            paths = paths
                .line("equilibrium", steps(periods), column(&actual, 0))
                .line("static rule μ'", steps(periods), column(&followed, 0));
        } else {
            let impact = dmatrix![0.0; 1.0];
            let gain = &impact * inverse(&((h + &reduced.choices_on_indicators * rule) * &impact));
            report.claim(
                Claim::new(
                    "gain",
                    "Under asymptotic revelation β = F_u((H' + H_cη')F_u)⁻¹ (relative gap)",
                    "closed form",
                )
                .equal(0.0, gap(&gain, filter.gain()), 1e-9)
                .erratum("bgw-footnote-18"),
            );
            paths = paths.points(
                "dynamic rule ν(L)",
                steps(periods).into_iter().step_by(3),
                column(&followed, 0).into_iter().step_by(3),
            );
            lags = lags.points(
                "dynamic rule ν(L)",
                steps(periods).into_iter().skip(1),
                response(&weights[1..], 0, 0),
            );
            report.note(format!(
                "The dynamic rule puts the weight {:.4} on the current indicator.",
                weights[0][0]
            ));
        }
    }
    report.figure(
        "rules",
        Figure::new("Rules in observables, and the path that they give")
            .panel(lags)
            .panel(paths),
    );
    Ok(report)
}
