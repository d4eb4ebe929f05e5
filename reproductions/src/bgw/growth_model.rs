//! §2.9 and §4.3: the stochastic growth model when households see output, wages or returns.

use infoset::{Equilibrium, Matrix, Revelation};
use infoset_oracles::dense::{gap, lyapunov};
use infoset_oracles::riccati;
use infoset_plot::{Figure, Panel};
use nalgebra::dmatrix;

use super::growth::{
    self, CAMPBELL, CAPITAL, CONSUMPTION, Growth, OUTPUT, RETURN, TECHNOLOGY, WAGE, pick,
};
use crate::harness::{Claim, Inputs, Parameter, Report, Reproduction, Result, Source, Table};
use crate::records::numpy;
use crate::series::{linear, response, steps};

/// `bgw-growth-model`.
pub const REPRODUCTION: Reproduction = Reproduction {
    id: "bgw-growth-model",
    title: "The growth model when households see output, wages or returns",
    source: Source::Bgw,
    result: "§2.9, §4.3 and eq. 30",
    statement: "The history of output or of wages reveals capital and technology; that of returns never does. \
        Households who see only returns read a rise in technology as a lower capital stock, and \
        cut consumption. Their estimates follow the full-information dynamics with other innovations: \
        at φ = 1/(λ₁ + λ₂) every estimated shock is to capital, although every true one is to technology.",
    parameters: &[
        growth::ALPHA,
        growth::PHI,
        growth::SIGMA,
        Parameter::count("periods", 80, "length of the responses, in quarters")
            .at_least(2.0)
            .at_most(10_000.0),
    ],
    data: None,
    run,
};

fn solve(model: Growth, seen: &[usize]) -> infoset::Result<Equilibrium> {
    model.seeing(pick(seen))?.solve()
}

fn variance(equilibrium: &Equilibrium, variable: usize) -> Result<f64> {
    Ok(equilibrium
        .variables()?
        .moments()?
        .variance(variable)
        .unwrap_or(f64::NAN))
}

fn root(equilibrium: &Equilibrium) -> f64 {
    equilibrium
        .filter()
        .revelation_roots()
        .and_then(<[_]>::first)
        .map_or(0.0, |root| root.norm())
}

/// `P − M`, the covariance of the innovations to the estimates (30).
fn estimated_shocks(equilibrium: &Equilibrium) -> Matrix {
    equilibrium.filter().prediction_covariance() - equilibrium.filter().error_covariance()
}

fn run(inputs: &Inputs) -> Result<Report> {
    let (model, periods) = (Growth::from_inputs(inputs)?, inputs.count("periods")?);
    let [l1, l2, _] = model.lambdas();
    let mut report = Report::default();

    let rule = model.consumption_function();
    report.claim(
        Claim::new(
            "rule",
            "The consumption function η' (relative gap)",
            "undetermined coefficients",
        )
        .equal(
            0.0,
            gap(&rule, &model.seeing(pick(&[RETURN]))?.reduce()?.rule),
            1e-10,
        ),
    );
    let mut table = Table::new(
        "What each information set reveals",
        [
            "households see",
            "root in Prop. 9",
            "state revealed",
            "var c",
            "var k",
        ],
    );
    let from_output = l1 - l2 * (1.0 - model.alpha) / model.alpha;
    for (name, seen, closed_form) in [
        ("everything", &[CAPITAL, TECHNOLOGY][..], None),
        ("output", &[OUTPUT], Some(from_output)),
        ("wages", &[WAGE], Some(from_output)),
        ("returns", &[RETURN], Some(l1 + l2)),
    ] {
        let equilibrium = solve(model, seen)?;
        let verdict = match equilibrium.filter().revelation() {
            Revelation::Instant => "instantly",
            Revelation::Asymptotic => "asymptotically",
            Revelation::Never => "never",
        };
        let shown = closed_form.map_or("none".into(), |_| root(&equilibrium).into());
        table.row([
            name.into(),
            shown,
            verdict.into(),
            variance(&equilibrium, CONSUMPTION)?.into(),
            variance(&equilibrium, CAPITAL)?.into(),
        ]);
        if let Some(expected) = closed_form {
            report.claim(
                Claim::new(
                    format!("root-{name}"),
                    format!("The root in Prop. 9 when households see {name}"),
                    "closed form",
                )
                .equal(expected, root(&equilibrium), 1e-10),
            );
        }
    }
    report.table("information-sets", table);
    report.note("With fixed labour the wage moves one for one with output, so the two carry the same information.");

    // (17) and (30) give the variance of consumption without the joint process.
    let returns = solve(model, &[RETURN])?;
    let f = dmatrix![l1, l2; 0.0, model.phi];
    let step = riccati::filter_after(
        &f,
        &dmatrix![0.0, 0.0; 0.0, 1.0],
        &dmatrix![-1.0, 1.0],
        Matrix::identity(2, 2),
        3000,
    );
    let estimates = lyapunov(
        &(f + dmatrix![1.0 - l1 - l2; 0.0] * &rule),
        &(step.prediction - step.error),
    );
    let expected = (&rule * estimates).dot(&rule);
    report.claim(
        Claim::new(
            "variance-from-estimates",
            "Seeing returns, var c follows from the estimates' own VAR",
            "(17) and (30) on the iterated filter",
        )
        .equal(expected, variance(&returns, CONSUMPTION)?, 1e-8 * expected),
    );
    reference_values(&mut report)?;

    let (actual, believed) = (
        returns.variables()?.impulse_responses(periods)?,
        returns.estimates()?.impulse_responses(periods)?,
    );
    let revealed = solve(model, &[OUTPUT])?
        .variables()?
        .impulse_responses(periods)?;
    let mut responses = Figure::new("Responses to a technology shock of 1%").columns(2);
    for (title, variable) in [
        ("Technology", TECHNOLOGY),
        ("Capital", CAPITAL),
        ("Consumption", CONSUMPTION),
        ("Output", OUTPUT),
    ] {
        responses = responses.panel(
            Panel::new(title, "quarters after the shock", "percent")
                .line(
                    "seeing output, wages or everything",
                    steps(periods),
                    response(&revealed, variable, 0),
                )
                .line(
                    "seeing returns: true",
                    steps(periods),
                    response(&actual, variable, 0),
                )
                .line(
                    "seeing returns: estimated",
                    steps(periods),
                    response(&believed, variable, 0),
                ),
        );
    }
    report.figure("responses", responses);

    let phis = linear(0.8, 0.995, 79);
    let shocks = phis
        .iter()
        .map(|&phi| {
            Ok(estimated_shocks(&solve(
                Growth { phi, ..model },
                &[RETURN],
            )?))
        })
        .collect::<Result<Vec<_>>>()?;
    let panel = Panel::new(
        "",
        "persistence of technology, φ",
        "variance of the innovation to the estimate",
    )
    .line(
        "capital (true variance 0)",
        phis.clone(),
        shocks.iter().map(|covariance| covariance[(0, 0)]),
    )
    .line(
        "technology (true variance 1)",
        phis.clone(),
        shocks.iter().map(|covariance| covariance[(1, 1)]),
    )
    .vertical("φ = 1/(λ_{1} + λ_{2})", 1.0 / (l1 + l2));
    report.figure(
        "estimated-shocks",
        Figure::new("The shocks that households who see returns believe in").panel(panel),
    );
    Ok(report)
}

fn reference_values(report: &mut Report) -> Result<()> {
    let [l1, l2, _] = CAMPBELL.lambdas();
    let (output, returns) = (solve(CAMPBELL, &[OUTPUT])?, solve(CAMPBELL, &[RETURN])?);
    let special = estimated_shocks(&solve(
        Growth {
            phi: 1.0 / (l1 + l2),
            ..CAMPBELL
        },
        &[RETURN],
    )?);
    for (name, statement, computed) in [
        ("eta-ck", "η_ck", output.on_estimates()[(CONSUMPTION, 0)]),
        ("eta-ca", "η_ca", output.on_estimates()[(CONSUMPTION, 1)]),
        ("root-output", "the root when seeing output", root(&output)),
        (
            "root-returns",
            "the root when seeing returns",
            root(&returns),
        ),
        (
            "var-c-output",
            "var c when seeing output",
            variance(&output, CONSUMPTION)?,
        ),
        (
            "var-k-output",
            "var k when seeing output",
            variance(&output, CAPITAL)?,
        ),
        (
            "var-c-returns",
            "var c when seeing returns",
            variance(&returns, CONSUMPTION)?,
        ),
        (
            "var-k-returns",
            "var k when seeing returns",
            variance(&returns, CAPITAL)?,
        ),
        (
            "m-returns",
            "the errors' covariance when seeing returns",
            returns.filter().error_covariance()[(0, 1)],
        ),
        (
            "error-root",
            "the errors' root when seeing returns",
            returns.filter().error_persistence(),
        ),
        (
            "capital-shocks",
            "the variance of estimated shocks to capital at φ = 1/(λ₁ + λ₂)",
            special[(0, 0)],
        ),
        (
            "technology-shocks",
            "the variance of estimated shocks to technology there",
            special[(1, 1)],
        ),
    ] {
        report.claim(
            Claim::new(
                format!("reference-{name}"),
                format!("At Campbell's parameters, {statement}"),
                "NumPy",
            )
            .equal(numpy(&format!("growth-{name}"))?[0], computed, 1e-7),
        );
    }
    Ok(())
}
