//! The Kalman filter and the optimal linear regulator solve one Riccati equation (opening slides, eqs. 1–2).

use infoset::linalg::Regulator;
use infoset::{Economy, Matrix, Prior, StateSpace, Vector};
use infoset_oracles::dense::{gap, largest};
use infoset_oracles::random::Draws;
use infoset_oracles::riccati::regulate;
use infoset_oracles::svensson::Model;
use infoset_plot::{Figure, Panel};
use nalgebra::stack;

use super::example::{self, Example};
use crate::harness::{Claim, Error, Inputs, Parameter, Report, Reproduction, Result, Source};
use crate::series::{response, steps};

/// `sw-filter-regulator-duality`.
pub const REPRODUCTION: Reproduction = Reproduction {
    id: "sw-filter-regulator-duality",
    title: "The filter and the regulator solve one Riccati equation",
    source: Source::Svensson,
    result: "the Kalman filter, eqs. 1–2",
    statement: "Take the regulator with transition T', control matrix L', and costs Σ_uu and Σ_vv. Its value \
        V with t periods to go is the filter's covariance P after t observations, and its rule is \
        F = −(TK)'. The same holds in the limit: in the potential-output example, and in random models \
        whose T may be explosive.",
    parameters: example::parameters![
        Parameter::count("periods", 12, "longest finite horizon")
            .at_least(2.0)
            .at_most(200.0),
        Parameter::count("models", 60, "number of random models")
            .at_least(1.0)
            .at_most(10_000.0),
    ],
    data: None,
    run,
};

/// `P` and `TK` side by side, or `V` and `−F'`.
type Pair = Matrix;

/// The filter and its dual. The slides' `T` is the model's `H`.
struct Comparison {
    filter: Vec<Pair>,
    programme: Vec<Pair>,
    steady_filter: Pair,
    steady_regulator: Pair,
    long_programme: Pair,
}

fn compare(model: &Model, periods: usize) -> Result<Comparison> {
    let Model {
        h: t,
        l,
        shock_factor,
        noise_factor,
        ..
    } = model;
    let ((n, x), sigma_uu, sigma_vv) = (
        l.shape(),
        shock_factor * shock_factor.transpose(),
        noise_factor * noise_factor.transpose(),
    );
    // The value with `horizon` periods to go, and the rule of the period before.
    let programme = |terminal: &Matrix, horizon: usize| {
        let back = |value, periods| {
            regulate(
                &t.transpose(),
                &l.transpose(),
                &sigma_uu,
                &sigma_vv,
                value,
                periods,
            )
        };
        let (value, _) = back(terminal, horizon);
        stack![value.clone(), -back(&value, 1).1.transpose()]
    };

    let filtered = StateSpace::new(t.clone(), shock_factor.clone(), l.clone())?
        .with_measurement_errors(&sigma_vv)?
        .filter(&Prior::known(Vector::zeros(x))?, &Matrix::zeros(periods, n))?;
    let steady = Economy::new(
        stack![t.clone(), 0; 0, Matrix::zeros(n, n)],
        stack![sigma_uu, 0; 0, sigma_vv],
        stack![l.clone(), Matrix::identity(n, n)],
    )?
    .filter()?;
    let regulator = Regulator::new(
        t.transpose(),
        l.transpose(),
        sigma_uu.clone(),
        sigma_vv.clone(),
    )
    .solve()?;

    // The distance from the limit shrinks with the square of the closed loop's radius.
    let horizon = 50.0 - 16.0 / regulator.spectral_radius.ln();
    if !(0.0..1e6).contains(&horizon) {
        return Err(Error::Requirement(
            "dynamic programming does not settle: the filter is too close to a unit root".into(),
        ));
    }
    Ok(Comparison {
        filter: (filtered.predicted_states.iter().zip(&filtered.gains))
            .map(|(state, gain)| stack![state.covariance, t * gain])
            .collect(),
        programme: (0..periods)
            .map(|horizon| programme(&sigma_uu, horizon))
            .collect(),
        steady_filter: stack![
            steady.prediction_covariance().view((0, 0), (x, x)),
            t * steady.parallel_gain().rows(0, x)
        ],
        steady_regulator: stack![regulator.value, -regulator.policy.transpose()],
        long_programme: programme(&sigma_uu, horizon as usize),
    })
}

fn run(inputs: &Inputs) -> Result<Report> {
    let (periods, mut draws) = (inputs.count("periods")?, Draws::new(inputs.seed()));
    let example = [compare(
        &Example::from_inputs(inputs)?.printed_filtering_problem(),
        periods,
    )?];
    let random = (0..inputs.count("models")?)
        .map(|_| compare(&Model::random(&mut draws), periods))
        .collect::<Result<Vec<_>>>()?;

    let mut report = Report::default();
    for (key, place, cases) in [
        ("example", "In the example", &example[..]),
        ("random", "In the random models", &random[..]),
    ] {
        let finite = cases.iter().flat_map(|case| {
            case.programme
                .iter()
                .zip(&case.filter)
                .map(|(a, b)| gap(a, b))
        });
        let limit = |part: fn(&Comparison) -> &Pair| {
            cases
                .iter()
                .map(|case| gap(&case.long_programme, part(case)))
                .collect::<Vec<_>>()
        };
        for (name, statement, gaps) in [
            (
                "finite",
                "P and TK after t observations are V and −F' with t periods to go",
                finite.collect(),
            ),
            (
                "filter",
                "the steady-state filter (1)–(2) is their limit",
                limit(|case| &case.steady_filter),
            ),
            (
                "regulator",
                "so is the infinite-horizon regulator",
                limit(|case| &case.steady_regulator),
            ),
        ] {
            report.claim(
                Claim::new(
                    format!("{key}-{name}"),
                    format!("{place}, {statement} (largest relative gap)"),
                    "finite-horizon dynamic programming",
                )
                .equal(0.0, largest(&gaps), 1e-7),
            );
        }
    }

    let [example] = example;
    let mut figure = Figure::new(
        "The filter forwards and the regulator backwards, in the potential-output example",
    );
    for (title, symbols, j) in [
        ("Covariance and value", "P_{11}, V_{11}", 0),
        ("Gain and rule", "(TK)_{11}, −F_{11}", 2),
    ] {
        figure = figure.panel(
            Panel::new(title, "observations made, or periods to go", symbols)
                .line("filter", steps(periods), response(&example.filter, 0, j))
                .points(
                    "regulator",
                    steps(periods),
                    response(&example.programme, 0, j),
                )
                .horizontal("steady state", example.steady_filter[(0, j)]),
        );
    }
    report.figure("duality", figure);
    Ok(report)
}
