//! Equation (28): the gain on a signal as its noise grows without bound.

use infoset_oracles::dense::largest;
use infoset_plot::{Figure, Panel};

use super::scalar::Scalar;
use crate::harness::{Claim, Inputs, Parameter, Report, Reproduction, Result, Source, require};
use crate::series::{decades, linear};

/// `bgw-gain-limit`.
pub const REPRODUCTION: Reproduction = Reproduction {
    id: "bgw-gain-limit",
    title: "Agents respond to a signal of an explosive state, however noisy it is",
    source: Source::Bgw,
    result: "eq. 28",
    statement: "Capital follows k⁺ = λk − μc + u, and agents see i = k + hc + w. As the variance R of \
        the noise w grows without bound, the gain β_k goes to zero if |λ| ≤ 1. If |λ| > 1 it stays away from \
        zero, at (λ² − 1)/(λ² + hη(λ² − 1)): ignoring the signal would let the estimation error explode.",
    parameters: &[
        Parameter::real("lambda", 1.05, "root of capital at given consumption, λ")
            .at_least(-100.0)
            .at_most(100.0),
        Parameter::real("h", 0.5, "effect of consumption on the signal")
            .at_least(-1e6)
            .at_most(1e6),
        Parameter::real(
            "eta",
            0.6,
            "response of consumption to estimated capital, η",
        )
        .at_least(-1e6)
        .at_most(1e6),
    ],
    data: None,
    run,
};

/// Stands for R = ∞, with S = 1. The slowest approach is at λ = 1, where β̃_k ≈ √(S/R) = 1e-9.
const HUGE_NOISE: f64 = 1e18;

/// `β_k` from the general solver; NaN at a pole, where `1 + hηβ̃_k = 0`.
fn solved_gain(example: Scalar) -> Result<f64> {
    match example.economy()?.filter() {
        Err(infoset::Error::SingularIndicatorFeedback) => Ok(f64::NAN),
        solved => Ok(solved?.gain()[(0, 0)]),
    }
}

fn run(inputs: &Inputs) -> Result<Report> {
    let (lambda, h, eta) = (
        inputs.real("lambda")?,
        inputs.real("h")?,
        inputs.real("eta")?,
    );
    // μ does not enter the gain.
    let example = Scalar {
        lambda,
        mu: 0.25,
        h,
        eta,
        s: 1.0,
        r: HUGE_NOISE,
    };
    let echo = 1.0 + h * eta * Scalar { h: 0.0, ..example }.limiting_gain();
    require(
        echo.abs() > 1e-6,
        "λ² + hη(λ² − 1) is zero, so I + H_c η'β̃ is singular in the limit",
    )?;
    let tolerance = 1e-8 / echo.powi(2).min(1.0);
    require(
        (example.gain() - example.limiting_gain()).abs() < tolerance / 2.0,
        "hη is so close to a pole of the gain that R = 10¹⁸ does not stand for the limit",
    )?;
    let mut report = Report::default();

    report.claim(
        Claim::new(
            "limit",
            "The general solver's β_k at R = 10¹⁸ is the limit in (28)",
            "closed form",
        )
        .equal(example.limiting_gain(), solved_gain(example)?, tolerance),
    );
    let without_echo = |lambda| {
        solved_gain(Scalar {
            lambda,
            h: 0.0,
            ..example
        })
    };
    report.claim(
        Claim::new("stable", "With λ = 0.95 the gain vanishes", "closed form").equal(
            0.0,
            without_echo(0.95)?,
            1e-8,
        ),
    );
    report.claim(
        Claim::new("unit-root", "With λ = 1 the gain vanishes", "closed form").equal(
            0.0,
            without_echo(1.0)?,
            1e-8,
        ),
    );
    report.claim(
        Claim::new(
            "explosive",
            "With λ = 1.2 and h = 0 the gain tends to 1 − 1/λ²",
            "closed form",
        )
        .equal(1.0 - 1.2_f64.powi(-2), without_echo(1.2)?, 1e-8),
    );

    let noise = decades(-2.0, 6.0, 65);
    let mut roots = vec![0.95, 1.0, 1.2];
    roots.retain(|&root| root != lambda);
    roots.push(lambda);
    roots.sort_by(f64::total_cmp);
    let mut by_noise = Panel::new(
        "As the noise grows",
        "noise variance R (S = 1)",
        "gain β_{k}",
    )
    .log_x();
    let mut gaps = Vec::new();
    for lambda in roots {
        let cases: Vec<Scalar> = noise
            .iter()
            .map(|&r| Scalar {
                lambda,
                r,
                ..example
            })
            .collect();
        let gains = cases
            .iter()
            .map(|&case| solved_gain(case))
            .collect::<Result<Vec<_>>>()?;
        let away_from_poles = cases
            .iter()
            .zip(&gains)
            .filter(|(case, _)| case.gain().abs() < 1e5);
        gaps.extend(away_from_poles.map(|(case, gain)| gain / case.gain() - 1.0));
        by_noise = by_noise.line(format!("λ = {lambda}"), noise.clone(), gains);
    }
    report.claim(
        Claim::new(
            "path",
            "At every R plotted, β_k has its closed form (largest relative gap)",
            "quadratic of Appendix F.1",
        )
        .equal(0.0, largest(&gaps), 1e-8),
    );

    let (fine, coarse) = (linear(0.8, 1.3, 101), linear(0.8, 1.3, 11));
    let formula = fine
        .iter()
        .map(|&lambda| Scalar { lambda, ..example }.limiting_gain());
    let solved = coarse
        .iter()
        .map(|&lambda| solved_gain(Scalar { lambda, ..example }))
        .collect::<Result<Vec<_>>>()?;
    let in_the_limit = Panel::new("In the limit R → ∞", "root λ", "gain β_{k}")
        .line(
            "equation (28)",
            fine.clone(),
            formula.map(|gain| if gain.is_finite() { gain } else { f64::NAN }),
        )
        .points("general solver", coarse, solved);
    report.figure(
        "gain",
        Figure::new("The gain on a noisy signal of capital")
            .panel(by_noise)
            .panel(in_the_limit),
    );
    Ok(report)
}
