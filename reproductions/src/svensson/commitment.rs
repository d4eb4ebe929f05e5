//! The potential-output example under commitment, from period 0 and in the timeless perspective (50)–(52).
//!
//! The slides do not define μ. It is the smaller root of `δμ² − (1 + δ + κ²/λ)μ + 1 = 0`.

use infoset::{Block, Matrix, PolicyOutcome, Start, Vector};
use infoset_oracles::dense::gap;
use infoset_oracles::potential_output::committed_inflation;
use infoset_plot::{Figure, Panel};
use nalgebra::{dmatrix, stack};

use super::closed_form::{self, Solution};
use super::example::{self, Example};
use crate::harness::{Claim, Inputs, Report, Reproduction, Result, Source, Table};
use crate::series::{column, steps};

/// `sw-commitment`.
pub const REPRODUCTION: Reproduction = Reproduction {
    id: "sw-commitment",
    title: "Commitment with unobservable potential output",
    source: Source::Svensson,
    result: "eqs. 26–29 and 50–52",
    statement: "Under commitment, policy also responds to a multiplier that sums past estimates of the \
        cost-push shock. Output stays low after the shock has gone, and the price level returns. A plan \
        made in period 0 starts with no multiplier, and loses less than discretion. The timeless \
        perspective honours the inherited one, which is optimal under the modified loss (29).",
    parameters: example::parameters![example::PERIODS],
    data: None,
    run,
};

/// Long enough that the end of the programme is not felt at any admitted parameters.
const HORIZON: usize = 100_000;

/// The expected path of `(π, y − ȳ, Ξ)` from known values of `ν[0]` and `Ξ[−1]`. Rows are periods.
fn expected_path(
    outcome: &PolicyOutcome,
    cost_push: f64,
    promise: f64,
    periods: usize,
) -> Result<Matrix> {
    let process = outcome
        .equilibrium(&[Block::Targets, Block::Multipliers])?
        .full_information()?;
    // The state is (ȳ, ν, θ, Ξ₋₁).
    let mut state = Vector::from_column_slice(&[0.0, cost_push, 0.0, promise]);
    let mut path = Matrix::zeros(periods, 3);
    for mut row in path.row_iter_mut() {
        row.tr_copy_from(&(process.observation() * &state));
        state = process.transition() * state;
    }
    Ok(path)
}

fn run(inputs: &Inputs) -> Result<Report> {
    let (example, periods) = (Example::from_inputs(inputs)?, inputs.count("periods")?);
    let (commitment, discretion) = (
        example.model()?.commitment()?,
        example.model()?.discretion()?,
    );
    let (solution, mut report) = (Solution::commitment(example), Report::default());
    solution.claim(&commitment, periods, &mut report)?;

    let multiplier = commitment.response(Block::Multipliers);
    report.claim(
        Claim::new("multiplier", "The multiplier follows (52), with μ the smaller root of δμ² − (1 + δ + κ²/λ)μ + 1 (relative gap)", "closed form")
            .equal(0.0, gap(&dmatrix![0.0, solution.g, example.mu()], &stack![multiplier.on_estimates, multiplier.on_multipliers]), 1e-8)
            .erratum("sw-mu"),
    );

    // A unit shock in period 0. The timeless bank also inherits the promise left by one a period before.
    let cost_push: Vec<f64> = std::iter::successors(Some(1.0), |nu| Some(nu * example.rho))
        .take(HORIZON)
        .collect();
    let mut panels = [
        ("Inflation", "π"),
        ("Output gap", "y − ȳ"),
        ("Multiplier", "Ξ"),
    ]
    .map(|(title, symbol)| Panel::new(title, "period t", symbol));
    for (name, label, promise) in [
        ("period-0", "from period 0", 0.0),
        (
            "timeless",
            "timeless, with an inherited promise",
            solution.g,
        ),
    ] {
        let path = expected_path(&commitment, 1.0, promise, periods)?;
        let best = committed_inflation(
            example.kappa,
            example.lambda,
            example.delta,
            &cost_push,
            promise,
        );
        let best = Matrix::from_column_slice(periods, 1, &best[..periods]);
        report.claim(
            Claim::new(
                format!("programme-{name}"),
                format!("Expected inflation minimises (29): {label} (relative gap)"),
                format!("a quadratic programme over {HORIZON} periods"),
            )
            .equal(0.0, gap(&best, &path.columns(0, 1).into_owned()), 1e-7),
        );
        for (i, panel) in panels.iter_mut().enumerate() {
            *panel = panel.clone().line(label, steps(periods), column(&path, i));
        }
    }

    // History dependence, without the help of a persistent shock.
    let passing = Example {
        rho: 0.0,
        ..example
    }
    .model()?;
    let later_gap = |outcome: PolicyOutcome| -> Result<f64> {
        Ok(outcome
            .equilibrium(&[Block::Targets])?
            .full_information()?
            .impulse_responses(2)?[1][(1, 1)]
            / example.var_epsilon.sqrt())
    };
    let expected = -example.kappa / example.lambda * example.mu().powi(2);
    report.claim(
        Claim::new(
            "history-dependence",
            "A period after a known unit shock with no persistence, the gap is still −μ²κ/λ",
            "closed form",
        )
        .equal(
            expected,
            later_gap(passing.commitment()?)?,
            1e-7 * expected.abs(),
        ),
    );
    report.claim(
        Claim::new(
            "no-history-under-discretion",
            "Under discretion it has closed",
            "closed form",
        )
        .equal(0.0, later_gap(passing.discretion()?)?, 1e-10),
    );

    let total = |outcome: &PolicyOutcome| outcome.loss(Start::PeriodZero).map(|loss| loss.total);
    report.claim(
        Claim::new(
            "below-discretion",
            "From period 0, commitment loses less than discretion (ratio of the losses)",
            "the equilibrium under discretion",
        )
        .below(1.0, total(&commitment)? / total(&discretion)?),
    );
    let mut losses = Table::new(
        "Expected loss per period",
        ["regime", "start", "total", "full information", "filtering"],
    );
    for (regime, outcome) in [("commitment", &commitment), ("discretion", &discretion)] {
        for (label, start) in [
            ("period 0", Start::PeriodZero),
            ("timeless", Start::Timeless),
        ] {
            let loss = outcome.loss(start)?;
            losses.row([
                regime.into(),
                label.into(),
                loss.total.into(),
                loss.full_information.into(),
                loss.filtering.into(),
            ]);
        }
    }
    report.table("losses", losses);
    report.note("Only the ranking from period 0 is a theorem. The unconditional loss can be higher under commitment if δ is low.");

    let responses = |outcome: &PolicyOutcome| -> Result<Vec<Matrix>> {
        let mut prices = Matrix::zeros(1, 3);
        let targets = outcome.equilibrium(&[Block::Targets])?;
        let (actual, estimated) = (
            targets.variables()?.impulse_responses(periods)?,
            targets.estimates()?.impulse_responses(periods)?,
        );
        Ok(actual
            .iter()
            .zip(estimated)
            .map(|(actual, estimated)| {
                prices += actual.row(0);
                stack![actual.row(0); prices.clone(); actual.row(1); estimated.row(1)]
            })
            .collect())
    };
    report.figure(
        "responses",
        closed_form::responses_figure(
            "Responses under commitment and discretion to shocks of one standard deviation",
            &[
                "inflation",
                "price level",
                "true output gap",
                "estimated output gap",
            ],
            &[
                ("commitment", responses(&commitment)?),
                ("discretion", responses(&discretion)?),
            ],
        ),
    );
    report.figure(
        "plans",
        panels.into_iter().fold(
            Figure::new("Expected paths after a unit cost-push shock").columns(3),
            Figure::panel,
        ),
    );
    Ok(report)
}
