//! The example of §5 with a public that sees everything, so that separation fails (§6).

use infoset::AgentsSolution;
use infoset_oracles::dense::{largest, least};
use infoset_oracles::projection::Equilibrium;
use infoset_plot::{Figure, Panel};

use super::closed_form;
use super::example::{self, Example, REFERENCE};
use crate::agents::economy::{Economy, HORIZON, PROJECTION, distance, gap_from, lags_for, path};
use crate::harness::{Claim, Inputs, Report, Reproduction, Result, Source, require};
use crate::records::numpy;
use crate::series::{decades, steps};

/// `sw-asymmetric-information`.
pub const REPRODUCTION: Reproduction = Reproduction {
    id: "sw-asymmetric-information",
    title: "Separation fails when the public knows more than the bank",
    source: Source::Svensson,
    result: "§6, in the example of §5",
    statement: "Price setters who see everything foresee the bank's mistakes, and how it will correct them. \
        So what inflation tells the bank depends on its own policy, and so does the variance of its error \
        about potential output. When the public knows only what the bank knows, that variance is the same \
        under every policy.",
    parameters: example::parameters![],
    data: None,
    run,
};

const FILE: &str = include_str!("../../models/informed_public.mod");
const INFLATION: usize = 0;
const POTENTIAL: usize = 2;
const PHILLIPS_CURVE: usize = 0;
const BANK: usize = 0;
const NOISE: usize = 2;

fn economy(example: Example) -> Result<Economy> {
    let values = [
        ("delta", example.delta),
        ("kappa", example.kappa),
        ("lambda", example.lambda),
        ("gamma", example.gamma),
        ("rho", example.rho),
        ("sigma_eta", example.var_eta.sqrt()),
        ("sigma_epsilon", example.var_epsilon.sqrt()),
        ("sigma_theta", example.var_theta.sqrt()),
    ];
    Economy::new(FILE, &values)
}

/// The equilibria with an informed public, and with one that shares the bank's expectations. The
/// solver assumes separation in neither.
fn solve(example: Example) -> Result<[AgentsSolution; 2]> {
    let model = economy(example)?.model()?;
    Ok([
        model.solve()?,
        model.with_expectations(PHILLIPS_CURVE, BANK)?.solve()?,
    ])
}

fn error_variance(solution: &AgentsSolution) -> Result<f64> {
    Ok(solution.error_variances(BANK)?[POTENTIAL])
}

/// Truncation distorts the later half of the lags, which is left out.
fn projected_error_variance(projected: &Equilibrium) -> f64 {
    let lags = projected.responses.iter().zip(&projected.estimates[BANK]);
    lags.take(projected.responses.len() / 2)
        .map(|(actual, estimate)| (actual - estimate).row(POTENTIAL).norm_squared())
        .sum()
}

fn run(inputs: &Inputs) -> Result<Report> {
    let example = Example::from_inputs(inputs)?;
    require(
        example.gamma > 0.0 || example.rho > 0.0,
        "gamma or rho must be positive, or the public has no mistakes to foresee",
    )?;
    let mut report = Report::default();

    let lags = lags_for(example.gamma.max(example.rho))?;
    let mut variances = Vec::new();
    for (key, lambda) in [("given", example.lambda), ("strict", 0.1 * example.lambda)] {
        let economy = economy(Example { lambda, ..example })?;
        let (solution, projected) = (economy.model()?.solve()?, economy.projected(lags)?);
        report.claim(
            Claim::new(format!("{key}-responses"), format!("At λ = {lambda:.4}, every variable has the oracle's responses (largest relative gap)"), PROJECTION)
                .equal(0.0, gap_from(&projected, &solution.variables)?, 1e-8),
        );
        let variance = projected_error_variance(&projected);
        report.claim(
            Claim::new(
                format!("{key}-error"),
                format!(
                    "At λ = {lambda:.4}, the variance of the bank's error about potential output"
                ),
                PROJECTION,
            )
            .equal(variance, error_variance(&solution)?, 1e-8 * variance),
        );
        variances.push(error_variance(&solution)?);
    }
    report.claim(
        Claim::new("separation-fails", "The solver's two variances differ by over 100 times the tolerance to which they were checked (relative gap)", PROJECTION)
            .above(1e-6, largest(&variances) / least(&variances) - 1.0),
    );
    for (i, lambda) in [0.25, 0.02].into_iter().enumerate() {
        let recorded = numpy(&format!("bank-{lambda}"))?;
        let solution = economy(Example {
            lambda,
            ..REFERENCE
        })?
        .model()?
        .solve()?;
        let inflation = solution.variables.moments()?.variance(INFLATION);
        let found = [
            inflation.unwrap_or(f64::INFINITY),
            error_variance(&solution)?,
        ];
        report.claim(
            Claim::new(format!("reference-{}", i + 1), format!("At the default parameters with λ = {lambda}, the variances of inflation and of the bank's error are the recorded ones (largest gap)"), "projection in NumPy")
                .equal(0.0, distance(recorded.as_slice(), &found), 1e-7),
        );
    }

    let weights: Vec<f64> = decades(-2.0, 1.0, 19)
        .iter()
        .map(|x| x * example.lambda)
        .collect();
    let (mut asymmetric, mut symmetric) = (Vec::new(), Vec::new());
    for &lambda in &weights {
        let [informed, uninformed] = solve(Example { lambda, ..example })?;
        asymmetric.push(error_variance(&informed)?);
        symmetric.push(error_variance(&uninformed)?);
    }
    let separated = closed_form::filter(&example).error_variance();
    report.claim(
        Claim::new("separation-holds", "If the public knows only what the bank knows, the error's variance is the same over a thousandfold range of λ (largest relative gap)", "closed form")
            .equal(0.0, distance(&vec![separated; weights.len()], &symmetric) / separated, 1e-8),
    );
    report.note("The slides state that separation fails, and give no example. Here the bank keeps the targeting rule that is optimal under discretion with symmetric information. At the default parameters the effect is about a thousandth of the variance, because the Phillips curve is flat.");

    let labels = [
        "the public sees everything",
        "the public knows what the bank knows",
    ];
    let mut errors = Panel::new(
        "The bank's error about potential output",
        "the bank's weight on the output gap, λ",
        "variance of the error",
    )
    .log_x();
    let mut responses = Panel::new(
        "Inflation after noise in the indicator",
        "periods after the shock",
        "response to one standard deviation",
    );
    for ((label, variances), solution) in labels
        .into_iter()
        .zip([asymmetric, symmetric])
        .zip(solve(example)?)
    {
        errors = errors.line(label, weights.clone(), variances);
        responses = responses.line(
            label,
            steps(HORIZON),
            path(&solution.variables, INFLATION, NOISE)?,
        );
    }
    report.figure(
        "separation",
        Figure::new("With a better-informed public, the bank's errors depend on its policy")
            .panel(errors)
            .panel(responses),
    );
    Ok(report)
}
