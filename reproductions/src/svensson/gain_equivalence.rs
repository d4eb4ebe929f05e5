//! Svensson and Woodford's gain K and BGW's β are two forms of one filter (BGW, Appendix B.6).

use infoset::{Economy, EndogenousFilter, Matrix, Vector};
use infoset_oracles::dense::{gap, largest};
use infoset_oracles::random::Draws;
use infoset_oracles::svensson::{History, Model};
use infoset_plot::{Figure, Panel};
use nalgebra::stack;

use super::example::{self, Example, REFERENCE};
use crate::harness::{Claim, Error, Inputs, Parameter, Report, Reproduction, Result, Source};
use crate::records::numpy;
use crate::series::{column, steps};

/// `sw-gain-equivalence`.
pub const REPRODUCTION: Reproduction = Reproduction {
    id: "sw-gain-equivalence",
    title: "The Svensson–Woodford gain and the endogenous Kalman gain give the same estimates",
    source: Source::Svensson,
    result: "eqs. 21–25",
    statement: "Svensson and Woodford's K weighs the news in an ideal indicator that agents do not see. \
        Baxter, Graham and Wright's β weighs the surprise in what they do see, their own response \
        included. The two matrices differ, since K is β̃, but the estimates are the same: in the \
        potential-output example under discretion, and in random models.",
    parameters: example::parameters![
        Parameter::count("periods", 60, "length of each simulation")
            .at_least(2.0)
            .at_most(10_000.0),
        Parameter::count("models", 200, "number of random models")
            .at_least(1.0)
            .at_most(10_000.0),
    ],
    data: None,
    run,
};

const ORACLE: &str = "Svensson's (21)–(25), coded separately";

/// The model in BGW's form, whose states `ξ = (X, v)` include the measurement noise.
fn endogenous_filter(model: &Model) -> infoset::Result<EndogenousFilter> {
    let n = model.l.nrows();
    let (none, identity) = (Matrix::zeros(n, n), Matrix::identity(n, n));
    Economy::from_loading(
        stack![model.h, 0; 0, none],
        stack![model.shock_factor, 0; 0, model.noise_factor],
        stack![model.l, identity],
    )?
    .with_feedback(stack![model.j, 0; 0, none], stack![model.m, none])?
    .filter()
}

/// One model under both filters, on the same shocks.
struct Comparison {
    filter: EndogenousFilter,
    svensson: History,
    /// The estimates of `X` in BGW's joint process (22).
    estimates: Matrix,
    /// Between `K` and the rows of `β̃` for `X`.
    gain_gap: f64,
    /// Between Svensson's estimates and both those of (22) and those of `β` applied to his indicators.
    estimate_gap: f64,
}

fn compare(model: &Model, periods: usize, draws: &mut Draws) -> Result<Comparison> {
    let unsettled = || {
        Error::Requirement(
            "the iteration on (25) does not settle: the filter is too close to a unit root".into(),
        )
    };
    let (k, _) = model.gain().ok_or_else(unsettled)?;
    let filter = endogenous_filter(model)?;
    let (x, r) = (model.h.nrows(), filter.gain().nrows());
    let shocks = draws.matrix(periods, filter.economy().shock_loading().ncols());
    let svensson = model.simulate(&k, &shocks);

    let joint = filter.outcomes(&Matrix::zeros(x, r), &Matrix::identity(x, r))?;
    let estimates = joint
        .propagate(&Vector::zeros(2 * r), &shocks)?
        .observations;
    let mut revised = Matrix::zeros(periods, x);
    let mut previous = Vector::zeros(r);
    for t in 0..periods {
        let estimate = filter.revise(&previous, &svensson.indicators.row(t).transpose())?;
        revised.row_mut(t).tr_copy_from(&estimate.rows(0, x));
        previous
            .rows_mut(0, x)
            .tr_copy_from(&svensson.estimates.row(t));
    }
    Ok(Comparison {
        gain_gap: gap(&k, &filter.parallel_gain().rows(0, x).into_owned()),
        estimate_gap: largest(&[
            gap(&svensson.estimates, &estimates),
            gap(&svensson.estimates, &revised),
        ]),
        filter,
        svensson,
        estimates,
    })
}

fn run(inputs: &Inputs) -> Result<Report> {
    let (periods, mut draws) = (inputs.count("periods")?, Draws::new(inputs.seed()));
    let mut report = Report::default();

    let example = compare(
        &Example::from_inputs(inputs)?.printed_filtering_problem(),
        periods,
        &mut draws,
    )?;
    report.claim(
        Claim::new(
            "example-gain",
            "In the example, K is β̃ (relative gap)",
            ORACLE,
        )
        .equal(0.0, example.gain_gap, 1e-8),
    );
    report.claim(
        Claim::new(
            "example-estimates",
            "In the example, K and β give the same estimates (relative gap)",
            ORACLE,
        )
        .equal(0.0, example.estimate_gap, 1e-8),
    );
    let reference = endogenous_filter(&REFERENCE.printed_filtering_problem())?
        .parallel_gain()
        .rows(0, 2)
        .into_owned();
    report.claim(
        Claim::new(
            "reference-gain",
            "At the default parameters, β̃ is the reference K (largest gap)",
            "NumPy",
        )
        .equal(0.0, gap(&numpy("potential-output-unit")?, &reference), 1e-9),
    );

    let random = (0..inputs.count("models")?)
        .map(|_| compare(&Model::random(&mut draws), periods, &mut draws))
        .collect::<Result<Vec<_>>>()?;
    report.claim(
        Claim::new(
            "random-gain",
            "In the random models, K is β̃ (largest relative gap)",
            ORACLE,
        )
        .equal(0.0, largest(random.iter().map(|case| &case.gain_gap)), 1e-7),
    );
    report.claim(
        Claim::new(
            "random-estimates",
            "In the random models, K and β give the same estimates (largest relative gap)",
            ORACLE,
        )
        .equal(
            0.0,
            largest(random.iter().map(|case| &case.estimate_gap)),
            1e-7,
        ),
    );

    let mut paths = Figure::new("Estimates in the potential-output example").columns(1);
    for (i, (title, symbol)) in [("Potential output", "ȳ"), ("Cost-push shock", "ν")]
        .into_iter()
        .enumerate()
    {
        paths = paths.panel(
            Panel::new(title, "period t", symbol)
                .line(
                    "true value",
                    steps(periods),
                    column(&example.svensson.states, i),
                )
                .line(
                    "estimate with β",
                    steps(periods),
                    column(&example.estimates, i),
                )
                .points(
                    "estimate with K",
                    steps(periods),
                    column(&example.svensson.estimates, i),
                ),
        );
    }
    report.figure("example", paths);

    let first = |matrix: fn(&EndogenousFilter) -> &Matrix| {
        random.iter().map(move |case| matrix(&case.filter)[(0, 0)])
    };
    let last = |path: fn(&Comparison) -> &Matrix| {
        random.iter().map(move |case| path(case)[(periods - 1, 0)])
    };
    let gains = Panel::new("The gains differ", "first entry of K", "first entry of β")
        .points(
            "",
            first(EndogenousFilter::parallel_gain),
            first(EndogenousFilter::gain),
        )
        .x_range(-2.0, 2.0)
        .y_range(-2.0, 2.0);
    let estimates = Panel::new(
        "The estimates do not",
        "last estimate of X_{1} with K",
        "last estimate of X_{1} with β",
    )
    .points(
        "",
        last(|case| &case.svensson.estimates),
        last(|case| &case.estimates),
    )
    .x_range(-10.0, 10.0)
    .y_range(-10.0, 10.0);
    report.figure(
        "random-models",
        Figure::new("Gains and estimates, one point for each random model")
            .panel(gains)
            .panel(estimates),
    );
    report.note("The scatter plots leave out points beyond their axes. The CSV and the claims cover every model.");
    Ok(report)
}
