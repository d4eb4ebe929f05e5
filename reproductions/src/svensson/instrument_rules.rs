//! The interest-rate rules (48), (62) and (5.34), and their determinacy (Svensson, §5.3 and §5.5).
//!
//! The slides leave out the coefficients. `sw-instrument-coefficients` in the errata has them.

use infoset::linalg::UNIT_ROOT_TOLERANCE;
use infoset::{Matrix, SimpleRule, Verdict};
use infoset_oracles::dense::gap;
use infoset_oracles::interest_rules::{Calibration, RuleInObservables};
use infoset_oracles::random::Draws;
use infoset_plot::{Figure, Panel};
use nalgebra::dmatrix;

use super::example::{self, Example};
use super::interest_rate::{
    COST_PUSH, EARLIER_PRICE, INDICATOR, INFLATION, LAST_PRICE, LAST_RATE, OUTPUT, POTENTIAL, RATE,
    SIGMA, calibration, history, lagged, model, series, terms,
};
use crate::harness::{Claim, Inputs, Report, Reproduction, Result, Source, Table, require};
use crate::series::{column, decades, steps};

/// `sw-instrument-rules`.
pub const REPRODUCTION: Reproduction = Reproduction {
    id: "sw-instrument-rules",
    title: "Interest-rate rules that are consistent with optimal policy need not make it the only equilibrium",
    source: Source::Svensson,
    result: "eqs. 48, 62 and 5.34",
    statement: "The optimal interest rate obeys (62), in prices and estimated potential output, whose \
        coefficients do not depend on the noise. It also obeys (5.34), in observables, whose coefficients do. \
        Announced as a rule, (62) has a unique equilibrium only if σ < κ/λ, and (5.34) only below a \
        bound that depends on the noise. A rule in exogenous estimates alone never has. A response \
        to departures from the planned price level restores uniqueness.",
    parameters: example::parameters![SIGMA],
    data: None,
    run,
};

const ERRATUM: &str = "sw-instrument-coefficients";
const PERIODS: usize = 200;
/// Roots up to this modulus count as stable.
const RADIUS: f64 = 1.0 + UNIT_ROOT_TOLERANCE;

/// (62), plus `extra` times the departure of the price level from (52).
fn eq_62(parameters: &Calibration, extra: f64) -> SimpleRule {
    let rule = parameters.rule_in_estimates();
    let [mu0, mu1] = rule.prices;
    let departure = terms(&[
        (INFLATION, 1.0),
        (LAST_PRICE, 1.0 - parameters.mu()),
        (COST_PUSH, -parameters.committed_inflation()),
    ]);
    SimpleRule::new().on_estimates(
        terms(&[
            (INFLATION, mu0),
            (LAST_PRICE, mu0 + mu1),
            (POTENTIAL, -rule.potential),
        ]) + departure * extra,
    )
}

fn eq_5_34(parameters: &Calibration) -> SimpleRule {
    let rule = parameters.rule_in_observables();
    let [beta0, beta1, beta2] = rule.prices;
    SimpleRule::new()
        .on_estimates(terms(&[
            (LAST_RATE, rule.inertia),
            (LAST_PRICE, beta0 + beta1),
            (EARLIER_PRICE, beta2),
        ]))
        .on_indicators(dmatrix![-rule.indicator, beta0])
}

/// The coefficients on z of (48) under discretion, plus `extra` times the departure of inflation from (59).
fn discretionary(parameters: &Calibration, extra: f64) -> Matrix {
    let Calibration {
        kappa,
        lambda,
        sigma,
        gamma,
        rho,
        ..
    } = *parameters;
    let cost_push = parameters.discretionary_inflation()
        * (rho + (1.0 - rho) * kappa / (lambda * sigma) - extra);
    terms(&[
        (POTENTIAL, (gamma - 1.0) / sigma),
        (COST_PUSH, cost_push),
        (INFLATION, extra),
    ])
}

fn verdict(parameters: &Calibration, rule: &SimpleRule) -> Result<Verdict> {
    Ok(model(parameters)?.rule_determinacy(rule)?.verdict)
}

fn with_noise(parameters: &Calibration, noise: f64) -> Calibration {
    let [eta, epsilon, _] = parameters.variances;
    Calibration {
        variances: [eta, epsilon, noise],
        ..*parameters
    }
}

fn run(inputs: &Inputs) -> Result<Report> {
    let parameters = calibration(&Example::from_inputs(inputs)?, inputs.real("sigma")?);
    let mut report = Report::default();
    substitute(&parameters, inputs.seed(), &mut report)?;
    vary_the_noise(&parameters, &mut report)?;
    count_equilibria(&parameters, &mut report)?;
    Ok(report)
}

/// Each formula against the optimal interest rate of the model with (42).
fn substitute(parameters: &Calibration, seed: u64, report: &mut Report) -> Result<()> {
    let (model, shocks) = (model(parameters)?, Draws::new(seed).matrix(PERIODS, 3));
    let (commitment, discretion) = (model.commitment()?, model.discretion()?);
    let ([path, beliefs], [discretionary_path, discretionary_beliefs]) = (
        history(&commitment, &shocks)?,
        history(&discretion, &shocks)?,
    );
    let (rate, potential) = (series(&path, RATE), series(&beliefs, POTENTIAL));
    let price = series(&path, LAST_PRICE) + series(&path, INFLATION);
    let agree = |name: &str, statement: &str, expected: &Matrix, computed: &Matrix| {
        Claim::new(
            name,
            format!("{statement} (relative gap)"),
            "a simulated path of optimal policy in the model with (42)",
        )
        .equal(0.0, gap(expected, computed), 1e-7)
    };

    // Forecasts from (43), (44), (51) and (56).
    let inflation = series(&beliefs, COST_PUSH) * parameters.rho * parameters.committed_inflation()
        - &price * (1.0 - parameters.mu());
    let output = &potential * parameters.gamma
        - (&price + &inflation) * (parameters.kappa / parameters.lambda);
    report.claim(agree(
        "eq-48",
        "Under commitment, the rate is (48) with the closed-form forecasts",
        &rate,
        &(inflation + (output - series(&path, OUTPUT)) / parameters.sigma),
    ));
    report.claim(agree(
        "eq-48-discretion",
        "Under discretion, (48) is a rule in the two exogenous estimates",
        &series(&discretionary_path, RATE),
        &(discretionary_beliefs.columns(0, RATE) * discretionary(parameters, 0.0).transpose()),
    ));
    let (short, long) = (
        parameters.rule_in_estimates(),
        parameters.rule_in_observables(),
    );
    let ([mu0, mu1], [beta0, beta1, beta2]) = (short.prices, long.prices);
    report.claim(
        agree(
            "eq-62",
            "The rate obeys (62) with the derived μ₀, μ₁ and ϑ",
            &rate,
            &(&price * mu0 + lagged(&price) * mu1 - potential * short.potential),
        )
        .erratum(ERRATUM),
    );
    let observable = lagged(&rate) * long.inertia
        + &price * beta0
        + lagged(&price) * beta1
        + lagged(&lagged(&price)) * beta2
        - series(&path, INDICATOR) * long.indicator;
    report.claim(
        agree(
            "eq-5-34",
            "The rate obeys (5.34) with the derived ω, βⱼ and ξ",
            &rate,
            &observable,
        )
        .erratum(ERRATUM),
    );

    let [implemented, _] = history(&model.under_rule(&eq_62(parameters, 1.5))?, &shocks)?;
    report.claim(agree("implements-commitment", "With a response of 1.5 to price-level departures, (62) has commitment as its only equilibrium", &path, &implemented));
    let [implemented, _] = history(
        &model.under_rule(&SimpleRule::new().on_estimates(discretionary(parameters, 1.5)))?,
        &shocks,
    )?;
    report.claim(agree("implements-discretion", "With a response of 1.5 to inflation departures, (48) has discretion as its only equilibrium", &discretionary_path, &implemented));

    let mut table = Table::new(
        "The coefficients that the slides leave out",
        ["equation", "coefficient", "value"],
    );
    for (equation, name, value) in [
        ("62", "μ₀", mu0),
        ("62", "μ₁", mu1),
        ("62", "ϑ", short.potential),
        ("5.34", "ω", long.inertia),
        ("5.34", "β₀", beta0),
        ("5.34", "β₁", beta1),
        ("5.34", "β₂", beta2),
        ("5.34", "ξ", long.indicator),
    ] {
        table.row([format!("({equation})").into(), name.into(), value.into()]);
    }
    report.table("coefficients", table);

    let mut figure =
        Figure::new("The optimal interest rate after a shock of one standard deviation").columns(3);
    for (shock, title) in ["Potential output, η", "Cost push, ε", "Noise, θ"]
        .into_iter()
        .enumerate()
    {
        let impulse = Matrix::from_fn(16, 3, |t, j| f64::from(t == 0 && j == shock));
        let mut panel = Panel::new(title, "period t", "interest rate i");
        for (regime, outcome) in [("commitment", &commitment), ("discretion", &discretion)] {
            panel = panel.line(
                regime,
                steps(16),
                column(&history(outcome, &impulse)?[0], RATE),
            );
        }
        figure = figure.panel(panel);
    }
    report.figure("responses", figure);
    Ok(())
}

/// (5.34) is not certainty equivalent.
fn vary_the_noise(parameters: &Calibration, report: &mut Report) -> Result<()> {
    // On impact, a unit of noise moves the rate by β₀π − ξ.
    let measured = |noise: f64| -> Result<f64> {
        let changed = with_noise(parameters, noise);
        let [impact, _] = history(
            &model(&changed)?.commitment()?,
            &dmatrix![0.0, 0.0, noise.sqrt().recip()],
        )?;
        Ok(changed.rule_in_observables().prices[0] * impact[INFLATION] - impact[RATE])
    };
    let full = parameters.rule_in_estimates().potential;
    let [eta, epsilon, _] = parameters.variances;
    let (small, large) = (
        1e-8 * eta.min(epsilon / parameters.kappa.powi(2)),
        1e8 * eta / (1.0 - parameters.gamma.powi(2)),
    );
    report.claim(
        Claim::new(
            "xi-vanishes",
            "As the noise grows, ξ/ϑ tends to zero",
            "the slides' limit",
        )
        .equal(0.0, measured(large)? / full, 1e-5),
    );
    report.claim(
        Claim::new(
            "xi-without-noise",
            "As the noise vanishes, ξ/ϑ tends to one",
            "(62) with potential output observed",
        )
        .equal(1.0, measured(small)? / full, 1e-5),
    );

    let noises = decades(-3.0, 3.0, 37);
    let along = |part: fn(RuleInObservables) -> f64| -> Vec<f64> {
        noises
            .iter()
            .map(|&noise| part(with_noise(parameters, noise).rule_in_observables()))
            .collect()
    };
    let panel =
        |title: &str, symbol: &str| Panel::new(title, "noise variance σ_{θ}^{2}", symbol).log_x();
    report.figure(
        "noise",
        Figure::new("The coefficients of (5.34) depend on the noise")
            .panel(
                panel("Response to the output indicator", "ξ")
                    .line("", noises.clone(), along(|rule| rule.indicator))
                    .horizontal("ϑ", full),
            )
            .panel(
                panel("Response to the last interest rate", "ω")
                    .line("", noises.clone(), along(|rule| rule.inertia))
                    .horizontal("γ", parameters.gamma),
            ),
    );
    Ok(())
}

fn count_equilibria(parameters: &Calibration, report: &mut Report) -> Result<()> {
    let bound = parameters.kappa / parameters.lambda;
    let at = |sigma: f64| Calibration {
        sigma,
        ..*parameters
    };
    let routh_62 = |parameters: &Calibration| {
        let [mu0, mu1] = parameters.rule_in_estimates().prices;
        parameters.is_determinate(0.0, [mu0, mu1, 0.0], RADIUS)
    };
    require(
        routh_62(&at(0.9 * bound)),
        "(62) leaves a root too close to one to tell whether it is determinate: lower ρ or λ, or raise κ",
    )?;
    let (mut wrong_62, mut wrong_exogenous, mut wrong_5_34) = (0_u32, 0_u32, 0_u32);
    for share in [0.01, 0.5, 0.9, 1.1, 2.0, 100.0] {
        let changed = at(share * bound);
        wrong_62 += u32::from(
            (verdict(&changed, &eq_62(&changed, 0.0))? == Verdict::Unique) != (share < 1.0),
        );
        wrong_exogenous += u32::from(
            verdict(
                &changed,
                &SimpleRule::new().on_estimates(discretionary(&changed, 0.0)),
            )? != Verdict::Indeterminate,
        );
    }
    let noises = decades(-3.0, 3.0, 13);
    for &noise in &noises {
        let noisy = with_noise(parameters, noise);
        let critical = noisy.critical_sigma();
        for sigma in [0.3 * bound, 3.0 * bound, 0.99 * critical, 1.01 * critical]
            .into_iter()
            .filter(|&sigma| sigma > 0.0)
        {
            let changed = Calibration { sigma, ..noisy };
            let (rule, unique) = (
                changed.rule_in_observables(),
                verdict(&changed, &eq_5_34(&changed))? == Verdict::Unique,
            );
            wrong_5_34 += u32::from(
                unique != changed.is_determinate(rule.inertia, rule.prices, RADIUS)
                    || (unique && sigma > critical),
            );
        }
    }
    for (name, statement, oracle, wrong) in [
        (
            "eq-62-determinacy",
            "(62) is determinate exactly when σ < κ/λ",
            "the factored characteristic polynomial",
            wrong_62,
        ),
        (
            "exogenous-determinacy",
            "A rule in exogenous estimates alone is indeterminate",
            "the Taylor principle",
            wrong_exogenous,
        ),
        (
            "eq-5-34-determinacy",
            "(5.34) is determinate where Routh's test says so, and never if the βⱼ sum to less than zero",
            "Routh's test",
            wrong_5_34,
        ),
    ] {
        report.claim(
            Claim::new(name, format!("{statement} (exceptions on a grid)"), oracle).equal(
                0.0,
                wrong.into(),
                0.0,
            ),
        );
    }

    let mut table = Table::new(
        "Equilibria under each rule, at the given parameters",
        ["rule", "verdict"],
    );
    for (name, rule) in [
        (
            "exogenous estimates alone",
            SimpleRule::new().on_estimates(discretionary(parameters, 0.0)),
        ),
        ("(62)", eq_62(parameters, 0.0)),
        ("(5.34)", eq_5_34(parameters)),
        ("(62) and a response to departures", eq_62(parameters, 1.5)),
    ] {
        let verdict = match verdict(parameters, &rule)? {
            Verdict::Unique => "unique",
            Verdict::Indeterminate => "indeterminate",
            Verdict::NoStableSolution => "no stable solution",
        };
        table.row([name.into(), verdict.into()]);
    }
    report.table("verdicts", table);
    let noises = decades(-3.0, 3.0, 37);
    let critical = noises
        .iter()
        .map(|&noise| with_noise(parameters, noise).critical_sigma());
    report.figure(
        "determinacy",
        Figure::new("Determinacy of the optimal instrument rules").panel(
            Panel::new(
                "Each rule is indeterminate above its line",
                "noise variance σ_{θ}^{2}",
                "interest elasticity σ",
            )
            .line("(5.34), in observables", noises.clone(), critical)
            .line("(62), in estimates", [1e-3, 1e3], [bound; 2])
            .log_x(),
        ),
    );
    Ok(())
}
