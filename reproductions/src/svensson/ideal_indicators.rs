//! The ideal indicators (37′) and (65), and the return of the full-information outcome when the
//! indicators reveal what policy needs.

use infoset::{Block, Matrix, PolicyModel, PolicyOutcome, Start, Vector};
use infoset_oracles::dense::{gap, largest};
use infoset_oracles::random::Draws;
use infoset_plot::{Figure, Panel};
use nalgebra::dmatrix;

use super::closed_form::{self, Solution};
use super::example::{self, Example, REFERENCE};
use crate::harness::{Claim, Inputs, Parameter, Report, Reproduction, Result, Source};
use crate::series::{column, linear, response, steps};

/// `sw-ideal-indicators`.
pub const REPRODUCTION: Reproduction = Reproduction {
    id: "sw-ideal-indicators",
    title: "Ideal indicators, and indicators that reveal all that policy needs",
    source: Source::Svensson,
    result: "§4 and eqs. 65 and 71",
    statement: "Net of the estimates' own effect, the indicators are the same under any policy, and the \
        estimates can be computed from the actual ones. If potential output is measured exactly, inflation \
        reveals the cost-push shock and the full-information outcome returns. It does so even if that \
        shock has two parts that stay hidden, provided they are equally persistent.",
    parameters: example::parameters![
        Parameter::count("periods", 40, "length of the simulation")
            .at_least(2.0)
            .at_most(10_000.0),
    ],
    data: None,
    run,
};

/// The length of the plotted responses.
const HORIZON: usize = 12;

/// The example with `ν = ν₁ + ν₂`, whose innovations share `σ_ε²` equally and whose persistences are
/// `ρ` and `second_rho`. `z = (ȳ, ν₁, ν₂, π)`, and `ȳ` and `π` are observed exactly.
fn two_part_model(example: &Example, second_rho: f64) -> infoset::Result<PolicyModel> {
    let Example {
        kappa,
        gamma,
        rho,
        delta,
        lambda,
        var_epsilon,
        var_eta,
        ..
    } = *example;
    PolicyModel::new(
        dmatrix![gamma, 0.0, 0.0, 0.0; 0.0, rho, 0.0, 0.0; 0.0, 0.0, second_rho, 0.0; kappa, -1.0, -1.0, 1.0],
        dmatrix![0.0; 0.0; 0.0; -kappa],
        dmatrix![delta],
        &Matrix::from_partial_diagonal(3, 3, &[var_eta, var_epsilon / 2.0, var_epsilon / 2.0]),
    )?
    .with_loss(dmatrix![0.0, 0.0, 0.0, 1.0; -1.0, 0.0, 0.0, 0.0], dmatrix![0.0; 1.0], &dmatrix![0.5, 0.0; 0.0, 0.5 * lambda], delta)?
    .with_indicators(dmatrix![1.0, 0.0, 0.0, 0.0; 0.0, 0.0, 0.0, 1.0], &Matrix::zeros(2, 2))
}

/// The given blocks and their estimates under the shocks, from rest. Rows are periods.
fn simulate(outcome: &PolicyOutcome, blocks: &[Block], shocks: &Matrix) -> Result<[Matrix; 2]> {
    let economy = outcome.equilibrium(blocks)?;
    let (actual, estimated) = (economy.variables()?, economy.estimates()?);
    let rest = Vector::zeros(actual.states());
    Ok([
        actual.propagate(&rest, shocks)?.observations,
        estimated.propagate(&rest, shocks)?.observations,
    ])
}

/// The estimates that the operational equation (71) gives from the actual indicators alone.
fn operational_estimates(
    outcome: &PolicyOutcome,
    transition: &Matrix,
    indicators: &Matrix,
) -> Matrix {
    let updating = outcome.updating_equation();
    let on_prices = updating.on_multipliers.resize_horizontally(1, 0.0);
    let (mut estimates, mut estimate, mut prices) = (indicators * 0.0, Vector::zeros(2), 0.0);
    for (t, seen) in indicators.row_iter().enumerate() {
        estimate = &updating.on_forecast * transition * estimate
            + &updating.on_indicators * seen.transpose()
            + &on_prices * prices;
        prices += seen[1];
        estimates.row_mut(t).tr_copy_from(&estimate);
    }
    estimates
}

fn run(inputs: &Inputs) -> Result<Report> {
    let (example, periods) = (Example::from_inputs(inputs)?, inputs.count("periods")?);
    let shocks = Draws::new(inputs.seed()).matrix(periods, 3);
    let printed = example.printed_filtering_problem();
    let history = printed.simulate(&closed_form::filter(&example).gain(), &shocks);
    let ideal = &history.states * printed.l.transpose()
        + shocks.column(2) * printed.noise_factor.transpose();

    let mut report = Report::default();
    let mut actual_panel = Panel::new("Inflation depends on policy", "period t", "π");
    let mut ideal_panel = Panel::new("The ideal indicator does not", "period t", "ν − κȳ");
    type Regime = fn(&PolicyModel) -> infoset::Result<PolicyOutcome>;
    let regimes: [(&str, Regime, Solution); 2] = [
        (
            "discretion",
            PolicyModel::discretion,
            Solution::discretion(example),
        ),
        (
            "commitment",
            PolicyModel::commitment,
            Solution::commitment(example),
        ),
    ];
    for (regime, solve, solution) in regimes {
        let mut agree =
            |name: &str, statement: &str, oracle: &str, expected: &Matrix, computed: &Matrix| {
                report.claim(
                    Claim::new(
                        format!("{regime}-{name}"),
                        format!("Under {regime}, {statement} (relative gap)"),
                        oracle,
                    )
                    .equal(0.0, gap(expected, computed), 1e-7),
                );
            };
        let outcome = solve(&example.model()?)?;
        let [seen, _] = simulate(&outcome, &[Block::Indicators], &shocks)?;
        let estimates = operational_estimates(&outcome, &printed.h, &seen);
        agree(
            "operational",
            "(71) gives the estimates from the actual indicators",
            "(22)–(23) on the ideal indicators",
            &history.estimates,
            &estimates,
        );
        let (mut net, mut prices) = (&seen - &estimates * solution.feedback().transpose(), 0.0);
        for t in 0..periods {
            net[(t, 1)] -= solution.on_prices * prices;
            prices += seen[(t, 1)];
        }
        agree(
            "ideal",
            "the ideal indicators are ȳ + θ and ν − κȳ",
            "(65), from the shocks",
            &ideal,
            &net,
        );
        actual_panel = actual_panel.line(regime, steps(periods), column(&seen, 1));
        ideal_panel = ideal_panel.line(regime, steps(periods), column(&net, 1));

        let (informed, oracle) = (
            solution.targets(&history.states, &history.states),
            "the full-information closed form",
        );
        let exact = solve(
            &Example {
                var_theta: 0.0,
                ..example
            }
            .model()?,
        )?;
        let [targets, _] = simulate(
            &exact,
            &[Block::Targets],
            &shocks.columns(0, 2).into_owned(),
        )?;
        agree(
            "revealed",
            "an exact output indicator restores inflation and the gap",
            oracle,
            &informed,
            &targets,
        );

        // The two parts' innovations add up to the same ε. The third shock is their difference.
        let half = 0.5_f64.sqrt();
        let split = solve(&two_part_model(&example, example.rho)?)?;
        let [targets, _] = simulate(
            &split,
            &[Block::Targets],
            &(&shocks * dmatrix![1.0, 0.0, 0.0; 0.0, half, half; 0.0, half, -half]),
        )?;
        agree(
            "sufficient",
            "so it does when ν has two equally persistent parts",
            oracle,
            &informed,
            &targets,
        );
        let hidden = example.var_epsilon / (4.0 * (1.0 - example.rho.powi(2)));
        report.claim(
            Claim::new(
                format!("{regime}-hidden"),
                "Yet each part keeps an error variance of σ_ε²/(4(1 − ρ²))",
                "closed form",
            )
            .equal(
                hidden,
                split.filter().error_covariance()[(1, 1)],
                1e-7 * hidden,
            ),
        );
    }
    let unequal = two_part_model(&REFERENCE, 0.9)?
        .discretion()?
        .equilibrium(&[Block::Targets])?;
    report.claim(
        Claim::new("insufficient", "At the default parameters, a second part of persistence 0.9 changes the impact responses (largest gap)", "the full-information solution")
            .above(0.1, largest(&(&unequal.variables()?.impulse_responses(1)?[0] - &unequal.full_information()?.impulse_responses(1)?[0]))),
    );
    report.figure(
        "ideal",
        Figure::new("Actual and ideal indicators, on the same shocks")
            .panel(actual_panel)
            .panel(ideal_panel),
    );

    let economy = two_part_model(&example, example.rho)?
        .discretion()?
        .equilibrium(&[Block::Predetermined, Block::Targets])?;
    let (actual, estimated) = (
        economy.variables()?.impulse_responses(HORIZON)?,
        economy.estimates()?.impulse_responses(HORIZON)?,
    );
    let informed = economy.full_information()?.impulse_responses(HORIZON)?;
    let mut figure = Figure::new(
        "Two parts of the cost-push shock that the indicators cannot tell apart, under discretion",
    )
    .columns(3);
    for (title, symbol, i, label, other) in [
        ("The part stays hidden", "ν_{1}", 1, "estimate", &estimated),
        (
            "Inflation is unaffected",
            "π",
            3,
            "under full information",
            &informed,
        ),
    ] {
        figure = figure.panel(
            Panel::new(title, "periods after a shock to ν_{1}", symbol)
                .line("true value", steps(HORIZON), response(&actual, i, 1))
                .line(label, steps(HORIZON), response(other, i, 1)),
        );
    }
    let persistences = linear(
        (example.rho - 0.3).max(0.0),
        (example.rho + 0.3).min(example.rho.max(0.95)),
        25,
    );
    let change = |&second_rho: &f64| -> Result<f64> {
        let loss = two_part_model(&example, second_rho)?
            .discretion()?
            .loss(Start::Timeless)?;
        Ok(100.0 * loss.filtering / loss.full_information)
    };
    let panel = Panel::new(
        "Unless persistences differ",
        "persistence of ν_{2}",
        "change in the loss, percent",
    )
    .line(
        "",
        persistences.clone(),
        persistences
            .iter()
            .map(change)
            .collect::<Result<Vec<_>>>()?,
    )
    .vertical("persistence of ν_{1}", example.rho);
    report.figure("hidden", figure.panel(panel));
    report.note("Under discretion, hiding the parts can lower the loss: the public's expectations then move less with the persistent one.");
    Ok(report)
}
