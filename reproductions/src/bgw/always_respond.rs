//! Corollary 7: the estimate of an explosive state responds to any indicator, however noisy.
//!
//! As printed, the corollary says that β_k is never zero. It is zero whenever the state is
//! asymptotically revealed. What always responds is the explosive combination of the states.

use infoset::{EndogenousFilter, Matrix};
use infoset_oracles::agents;
use infoset_oracles::dense::{gap, largest, least};
use infoset_plot::{Figure, Panel};

use super::noisy_output::{CAPITAL_SHARE, INVESTMENT, NoisyOutput, economy, horizon};
use super::scalar;
use crate::harness::{Claim, Inputs, Parameter, Report, Reproduction, Result, Source, require};
use crate::series::{decades, steps};

/// `bgw-always-respond`.
pub const REPRODUCTION: Reproduction = Reproduction {
    id: "bgw-always-respond",
    title: "Estimates of explosive states respond to indicators however noisy these are",
    source: Source::Bgw,
    result: "Cor. 7",
    statement: "Capital follows k⁺ = λk + 0.4z − 0.25c with λ > 1, technology z⁺ = φz + u, and agents \
        see 0.5k + z + w. As the noise w grows, the gain on technology vanishes but that on capital \
        does not, and the error's root tends to 1/λ. The gain on capital alone can be zero, as it is \
        without noise. The gain on the explosive combination k + 0.4z/(λ − φ) never is.",
    parameters: &[
        scalar::LAMBDA,
        Parameter::real("phi", 0.8, "persistence of technology, φ")
            .at_least(-0.99)
            .at_most(0.99),
    ],
    data: None,
    run,
};

/// Stands for R = ∞.
const HUGE_NOISE: f64 = 1e18;

fn solve(example: NoisyOutput) -> infoset::Result<EndogenousFilter> {
    economy(&example.matrices())?.filter()
}

fn run(inputs: &Inputs) -> Result<Report> {
    let (lambda, phi) = (inputs.real("lambda")?, inputs.real("phi")?);
    require(
        lambda.abs() >= 1.001,
        "Corollary 7 needs an explosive root of F: here, |λ| ≥ 1.001",
    )?;
    let example = NoisyOutput {
        lambda,
        phi,
        r: HUGE_NOISE,
    };
    let mut report = Report::default();

    let limit = solve(example)?;
    report.claim(
        Claim::new(
            "capital",
            "At R = 10¹⁸ the gain on capital is (1 − 1/λ²)/0.5",
            "closed form",
        )
        .equal(
            (1.0 - lambda.powi(-2)) / CAPITAL_SHARE,
            limit.gain()[0],
            1e-8,
        ),
    );
    report.claim(
        Claim::new(
            "technology",
            "The gain on technology vanishes",
            "closed form",
        )
        .equal(0.0, limit.gain()[1], 1e-8),
    );
    report.claim(
        Claim::new(
            "root",
            "The error's largest root is max(1/|λ|, |φ|)",
            "closed form",
        )
        .equal(
            lambda.abs().recip().max(phi.abs()),
            limit.error_persistence(),
            1e-6,
        ),
    );
    let stable = solve(NoisyOutput {
        lambda: 0.95,
        ..example
    })?;
    report.claim(
        Claim::new(
            "stable",
            "With λ = 0.95 the gain on capital vanishes too",
            "closed form",
        )
        .equal(0.0, stable.gain()[0], 1e-8),
    );
    let revealed = solve(NoisyOutput {
        lambda: 1.05,
        r: 0.0,
        ..example
    })?;
    report.claim(
        Claim::new(
            "zero-gain",
            "With λ = 1.05 and no noise, the gain on capital is zero",
            "β̃ = F_u(H'F_u)⁻¹, Appendix E",
        )
        .equal(0.0, revealed.gain()[0], 1e-12)
        .erratum("bgw-cor-7"),
    );
    report.claim(
        Claim::new(
            "zero-gain-is-stable",
            "Yet the error's root is then 1.05 − 0.5 × 0.4, inside the unit circle",
            "closed form",
        )
        .equal(
            1.05 - CAPITAL_SHARE * INVESTMENT,
            revealed.error_persistence(),
            1e-10,
        )
        .erratum("bgw-cor-7"),
    );

    let figure = Figure::new("Why agents respond to noise")
        .panel(as_noise_grows(&mut report, example)?)
        .panel(if_ignored(&mut report, NoisyOutput { r: 1e4, ..example })?);
    report.figure("gains", figure);
    Ok(report)
}

fn as_noise_grows(report: &mut Report, example: NoisyOutput) -> Result<Panel> {
    let NoisyOutput { lambda, phi, .. } = example;
    let noise = decades(-2.0, 7.0, 37);
    let (mut gains, mut gaps) = (Vec::new(), Vec::new());
    for &r in &noise {
        let example = NoisyOutput { r, ..example };
        let filter = solve(example)?;
        let iterated = agents::settled(&example.matrices(), horizon(filter.error_persistence())?);
        gaps.push(gap(&iterated.gain, filter.gain()));
        gains.push((filter.gain()[0], filter.gain()[1]));
    }
    report.claim(
        Claim::new(
            "path",
            "The gains at every R plotted (largest relative gap)",
            "Riccati iteration",
        )
        .equal(0.0, largest(&gaps), 1e-7),
    );

    // The error's roots a and b satisfy (λ − a)(λ − b) = 0.5λ(λ − φ) times the combination's gain.
    let combined: Vec<f64> = gains
        .iter()
        .map(|(k, z)| k + INVESTMENT / (lambda - phi) * z)
        .collect();
    let bound = (lambda.abs() - 1.0).powi(2) / (CAPITAL_SHARE * lambda * (lambda - phi));
    report.claim(
        Claim::new(
            "combination",
            "The smallest gain on the explosive combination exceeds what a stable error needs",
            "(|λ| − 1)²/(0.5λ(λ − φ)), from the characteristic polynomial",
        )
        .above(bound, least(&combined)),
    );
    Ok(Panel::new("As the noise grows", "noise variance R", "gain")
        .log_x()
        .line("capital", noise.clone(), gains.iter().map(|gain| gain.0))
        .line("technology", noise.clone(), gains.iter().map(|gain| gain.1))
        .line("explosive combination", noise, combined))
}

/// The error variance of capital from `P₀ = I`, for agents who use the indicator and who do not.
fn if_ignored(report: &mut Report, example: NoisyOutput) -> Result<Panel> {
    const PERIODS: usize = 100;
    let (model, start) = (example.matrices(), Matrix::identity(3, 3));
    let variances = |model| -> Result<Vec<f64>> {
        let path = economy(model)?.filter_path(&start, PERIODS as u32)?;
        Ok(path
            .iter()
            .map(|step| step.error_covariance[(0, 0)])
            .collect())
    };
    let mut blind = model.clone();
    blind.indicators.fill(0.0);
    let (using, ignoring) = (variances(&model)?, variances(&blind)?);
    let (lambda, phi, last) = (example.lambda, example.phi, PERIODS as i32 - 1);
    let from_technology = |t: i32| INVESTMENT * (lambda.powi(t) - phi.powi(t)) / (lambda - phi);
    let exploded =
        lambda.powi(2 * last) + (1..=last).map(|t| from_technology(t).powi(2)).sum::<f64>();
    report.claim(
        Claim::new("ignored", "If the indicator is ignored, the error variance of capital grows like λ²ᵗ (ratio in the last period)", "sum of squared responses")
            .equal(1.0, ignoring[PERIODS - 1] / exploded, 1e-9),
    );
    Ok(
        Panel::new("With R = 10^{4}", "period t", "error variance of capital")
            .log_y()
            .line("indicator used", steps(PERIODS), using)
            .line("indicator ignored", steps(PERIODS), ignoring),
    )
}
