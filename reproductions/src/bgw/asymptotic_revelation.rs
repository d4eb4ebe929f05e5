//! Proposition 9: when the history of the indicators reveals the state.
//!
//! As printed, the proposition omits the modulus in its third condition and requires n = s.

use infoset::{Economy, EndogenousFilter, Matrix, Revelation};
use infoset_oracles::dense::{gap, largest};
use infoset_oracles::riccati;
use infoset_plot::{Figure, Panel};
use nalgebra::dmatrix;

use crate::harness::{Claim, Inputs, Parameter, Report, Reproduction, Result, Source, require};
use crate::series::{linear, steps};

/// `bgw-asymptotic-revelation`.
pub const REPRODUCTION: Reproduction = Reproduction {
    id: "bgw-asymptotic-revelation",
    title: "When the history of the indicators reveals the state",
    source: Source::Bgw,
    result: "Prop. 9",
    statement: "Capital follows k⁺ = λk + z, technology z⁺ = φz + u, and agents see i = z + θk: one \
        indicator for one shock, n = s. The filtering error vanishes exactly when the root λ − θ of \
        (I − β̃(Q)H')F is not outside the unit circle. With n > s, indicators that each fail alone \
        reveal the state together, unless they share such a root.",
    parameters: &[
        Parameter::real("phi", 0.9, "persistence of technology, φ")
            .above(-1.0)
            .below(1.0),
        Parameter::real("lambda", 1.02, "root of capital on the paths, λ")
            .at_least(-10.0)
            .at_most(10.0),
        Parameter::real("inside", 0.9, "root λ − θ on the path that reveals")
            .at_least(-0.9999)
            .at_most(0.9999),
        Parameter::real(
            "outside",
            1.1,
            "modulus of the root on the paths that do not",
        )
        .at_least(1.0001)
        .at_most(20.0),
        Parameter::count("periods", 120, "length of the plotted paths")
            .at_least(2.0)
            .at_most(10_000.0),
    ],
    data: None,
    run,
};

const ORACLE: &str = "Riccati iteration from a diffuse start";
/// The variance of each state at the start.
const DIFFUSE: f64 = 1e4;

fn capital_and_technology(lambda: f64, phi: f64, theta: f64) -> infoset::Result<EndogenousFilter> {
    Economy::from_loading(
        dmatrix![lambda, 1.0; 0.0, phi],
        dmatrix![0.0; 1.0],
        dmatrix![theta, 1.0],
    )?
    .filter()
}

/// Each row of `indicators` weighs the current shock and its lags.
fn moving_averages(indicators: Matrix) -> infoset::Result<EndogenousFilter> {
    let r = indicators.ncols();
    Economy::from_loading(
        Matrix::from_fn(r, r, |i, j| f64::from(i == j + 1)),
        Matrix::identity(r, 1),
        indicators,
    )?
    .filter()
}

/// `M_t` after enough steps of (14)–(16) for its distance from the limit to shrink by e⁻⁴⁰.
fn iterated(filter: &EndogenousFilter) -> Matrix {
    let economy = filter.economy();
    let (loading, r) = (economy.shock_loading(), economy.transition().nrows());
    let periods = 10.0 + 20.0 / -filter.error_persistence().min(0.9999).ln();
    let start = Matrix::identity(r, r) * DIFFUSE;
    riccati::filter_after(
        economy.transition(),
        &(loading * loading.transpose()),
        economy.indicators(),
        start,
        periods as usize,
    )
    .error
}

/// The trace of `M_t` from the library's recursion, with a gap once it is too small to plot.
fn path(filter: &EndogenousFilter, periods: usize) -> Result<Vec<f64>> {
    let r = filter.economy().transition().nrows();
    let path = filter
        .economy()
        .filter_path(&(Matrix::identity(r, r) * DIFFUSE), periods as u32)?;
    Ok(path
        .iter()
        .map(|step| step.error_covariance.trace())
        .map(|x| if x > 1e-8 { x } else { f64::NAN })
        .collect())
}

fn run(inputs: &Inputs) -> Result<Report> {
    let (phi, lambda, periods) = (
        inputs.real("phi")?,
        inputs.real("lambda")?,
        inputs.count("periods")?,
    );
    let (inside, outside) = (inputs.real("inside")?, inputs.real("outside")?);
    let mut report = Report::default();
    map(&mut report, phi)?;

    let mut square = Panel::new(
        "One indicator, one shock (n = s)",
        "period t",
        "trace of M_{t}",
    )
    .log_y();
    for (name, root) in [
        ("inside", inside),
        ("outside", outside),
        ("outside-negative", -outside),
    ] {
        require(
            root != lambda || lambda.abs() < 1.0,
            "a root equal to λ means θ = 0, and capital is then not detectable: change lambda or outside",
        )?;
        let filter = capital_and_technology(lambda, phi, lambda - root)?;
        let statement =
            format!("With root {root}, the steady-state M is the limit of M_t (relative gap)");
        report.claim(Claim::new(name, statement, ORACLE).equal(
            0.0,
            gap(&iterated(&filter), filter.error_covariance()),
            1e-8,
        ));
        square = square.line(
            format!("root {root}").replace('-', "−"),
            steps(periods),
            path(&filter, periods)?,
        );
    }
    let boundary = capital_and_technology(0.5, phi, -0.5)?;
    square = square.line(
        "root 1, the boundary (λ = 0.5)",
        steps(periods),
        path(&boundary, periods)?,
    );
    report.figure(
        "paths",
        Figure::new("Filtering errors on both sides of the boundary").panel(square),
    );

    let counterexample = moving_averages(dmatrix![1.0, 2.0])?;
    report.claim(
        Claim::new(
            "modulus",
            "The indicator u + 2u₋₁ has the root −2 < 1, yet leaves u with this error variance",
            ORACLE,
        )
        .equal(
            iterated(&counterexample)[(0, 0)],
            counterexample.error_covariance()[(0, 0)],
            1e-10,
        )
        .erratum("bgw-prop-9-modulus"),
    );
    more_indicators_than_shocks(&mut report)?;
    Ok(report)
}

/// The verdict over a grid of (θ, λ) that avoids the boundary itself.
fn map(report: &mut Report, phi: f64) -> Result<()> {
    let (thetas, lambdas) = (linear(-1.475, 2.975, 90), linear(0.0, 1.5, 31));
    let (mut classes, mut gaps, mut wrong) = (Vec::new(), Vec::new(), 0_u32);
    for (&theta, &lambda) in thetas
        .iter()
        .flat_map(|theta| lambdas.iter().map(move |lambda| (theta, lambda)))
    {
        let filter = capital_and_technology(lambda, phi, theta)?;
        let (limit, reveals) = (
            iterated(&filter),
            filter.revelation() == Revelation::Asymptotic,
        );
        wrong += u32::from(
            reveals != (largest(&limit) < 1e-8) || reveals != ((lambda - theta).abs() < 1.0),
        );
        gaps.push(gap(&limit, filter.error_covariance()));
        classes.push(if reveals {
            0
        } else if lambda > theta {
            1
        } else {
            2
        });
    }
    report.claim(
        Claim::new("map", "Points of the map where the verdict, the condition |λ − θ| < 1 and the iteration disagree", ORACLE)
            .equal(0.0, wrong.into(), 0.0),
    );
    report.claim(
        Claim::new(
            "map-covariance",
            "M is the limit of M_t all over the map (relative gap)",
            ORACLE,
        )
        .equal(0.0, largest(&gaps), 1e-8),
    );
    let labels = [
        "revealed: M → 0",
        "never revealed: root above 1",
        "never revealed: root below −1",
    ];
    let panel = Panel::new(
        "",
        "weight of capital in the indicator, θ",
        "root of capital, λ",
    )
    .regions(&labels, &thetas, &lambdas, |i, j| {
        classes[i * lambdas.len() + j]
    })
    .line(
        "|λ − θ| = 1",
        [-1.1, 0.6, 0.75, 0.9, 2.6],
        [-0.1, 1.6, f64::NAN, -0.1, 1.6],
    );
    report.figure(
        "map",
        Figure::new("Where one indicator reveals two states").panel(panel),
    );
    Ok(())
}

fn more_indicators_than_shocks(report: &mut Report) -> Result<()> {
    const PERIODS: usize = 12;
    let cases = [
        (
            "first-alone",
            "a = u + 2u_{−1} alone",
            dmatrix![1.0, 2.0, 0.0, 0.0, 0.0],
        ),
        (
            "second-alone",
            "b = u + 3u_{−4} alone",
            dmatrix![1.0, 0.0, 0.0, 0.0, 3.0],
        ),
        (
            "together",
            "a and b",
            dmatrix![1.0, 2.0, 0.0, 0.0, 0.0; 1.0, 0.0, 0.0, 0.0, 3.0],
        ),
        (
            "shared-root",
            "a and a + 3a_{−3}, which share the root −2",
            dmatrix![1.0, 2.0, 0.0, 0.0, 0.0; 1.0, 2.0, 0.0, 3.0, 6.0],
        ),
    ];
    let mut panel = Panel::new(
        "Two indicators, one shock (n > s)",
        "period t",
        "error variance of the current shock u",
    );
    for (name, label, indicators) in cases {
        let filter = moving_averages(indicators)?;
        let statement = format!(
            "The limiting error variance of u for agents who see {}",
            label.replace("_{−", "[t−").replace('}', "]")
        );
        let claim = Claim::new(name, statement, ORACLE).equal(
            iterated(&filter)[(0, 0)],
            filter.error_covariance()[(0, 0)],
            1e-8,
        );
        report.claim(if name == "together" {
            claim.erratum("bgw-prop-9-count")
        } else {
            claim
        });
        let path = filter
            .economy()
            .filter_path(&Matrix::identity(5, 5), PERIODS as u32)?;
        panel = panel.line(
            label,
            steps(PERIODS),
            path.iter().map(|step| step.error_covariance[(0, 0)]),
        );
    }
    report.figure(
        "more-indicators",
        Figure::new("More indicators than shocks, from the unconditional distribution")
            .panel(panel),
    );
    Ok(())
}
