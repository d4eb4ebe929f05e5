//! A market in which the price is a signal, so that no finite state is exact.

use infoset_oracles::dense::largest;
use infoset_plot::{Figure, Panel};

use super::SOURCE_NOTE;
use super::economy::{Economy, HORIZON, PROJECTION, distance, gap_from, lags_for, path};
use crate::harness::{
    Claim, Inputs, Parameter, Report, Reproduction, Result, Source, Table, require,
};
use crate::records::numpy;
use crate::series::{response, steps};

/// `agents-asset-market`.
pub const REPRODUCTION: Reproduction = Reproduction {
    id: "agents-asset-market",
    title: "When the price is a signal, a few states approximate the whole hierarchy",
    source: Source::Singleton,
    result: "disparately informed traders",
    statement: "Traders see the price and a private signal of the persistent part of supply. They mistake \
        transitory supply for persistent supply, so its effect on the price lasts, and they learn of \
        persistent supply slowly. A finite law of motion is only an approximation here. Its error falls \
        about geometrically with its order, and the error that the solver reports tracks the true one.",
    parameters: &[
        Parameter::real("beta", 0.95, "discount factor, β")
            .at_least(0.5)
            .at_most(0.995),
        Parameter::real("rho", 0.9, "persistence of supply, ρ")
            .at_least(0.5)
            .at_most(0.98),
        Parameter::real(
            "sigma_u",
            0.05,
            "standard deviation of innovations to persistent supply",
        )
        .at_least(0.01)
        .at_most(1.0),
        Parameter::real("sigma_eta", 0.1, "standard deviation of the private noise")
            .at_least(0.01)
            .at_most(10.0),
    ],
    data: None,
    run,
};

pub(super) const FILE: &str = include_str!("../../models/asset_market.mod");
const PRICE: usize = 2;

/// One approximation: the error that the solver reports, and its gap from the oracle.
struct Accuracy {
    order: usize,
    reported: f64,
    actual: f64,
}

fn run(inputs: &Inputs) -> Result<Report> {
    let values = ["beta", "rho", "sigma_u", "sigma_eta"].map(|name| Ok((name, inputs.real(name)?)));
    let economy = Economy::new(FILE, &values.into_iter().collect::<Result<Vec<_>>>()?)?;
    let solution = economy.model()?.solve()?;
    let projected = economy.projected(lags_for(inputs.real("rho")?)?)?;

    let mut report = Report::default();
    report.claim(
        Claim::new(
            "responses",
            "Every variable has the oracle's responses to every shock (largest relative gap)",
            PROJECTION,
        )
        .equal(0.0, gap_from(&projected, &solution.variables)?, 1e-8),
    );
    let reference = Economy::new(FILE, &[])?.model()?.process(&[PRICE])?;
    let informed = solution.full_information()?;
    let mut figure = Figure::new("The price after a rise in supply of one standard deviation");
    for (shock, name) in ["persistent", "transitory"].into_iter().enumerate() {
        report.claim(
            Claim::new(name, format!("At the default parameters, the first five responses of the price to {name} supply are the recorded ones (largest gap)"), "projection in NumPy")
                .equal(0.0, distance(numpy(&format!("asset-{name}"))?.as_slice(), &path(&reference, 0, shock)?), 1e-7),
        );
        // The impact of transitory supply would dwarf what follows it.
        let (title, first) = [
            ("A persistent rise in supply", 0),
            ("A transitory rise, after its impact", 1),
        ][shock];
        let shown = |path: Vec<f64>| path[first..HORIZON].to_vec();
        let periods = shown(steps(HORIZON));
        figure = figure.panel(
            Panel::new(title, "periods after the shock", "response of the price")
                .line(
                    "dispersed information",
                    periods.clone(),
                    shown(path(&solution.variables, PRICE, shock)?),
                )
                .line(
                    "full information",
                    periods.clone(),
                    shown(path(&informed, PRICE, shock)?),
                )
                .points(
                    "projection",
                    periods,
                    shown(response(&projected.responses, PRICE, shock)),
                ),
        );
    }
    report.figure("responses", figure);
    report.note(format!(
        "On impact, transitory supply moves the price by {:.3}, and by {:.3} under full information.",
        path(&solution.variables, PRICE, 1)?[0],
        path(&informed, PRICE, 1)?[0]
    ));

    let mut found: Vec<Accuracy> = Vec::new();
    for power in (-6..=2).rev() {
        let rough = economy
            .model()?
            .with_tolerance(10.0_f64.powi(power))?
            .solve()?;
        let is_higher = |order| found.last().is_none_or(|last| last.order < order);
        if let Some(reached) = rough
            .approximation
            .filter(|reached| is_higher(reached.order))
        {
            let actual = gap_from(&projected, &rough.variables)?;
            found.push(Accuracy {
                order: reached.order,
                reported: reached.error,
                actual,
            });
        }
    }
    require(
        found.len() >= 3,
        "a few states are exact to rounding at these parameters, so there is no error to follow",
    )?;
    report_accuracy(&mut report, &found);
    report.note("The order is the number of states that carry the traders' errors. The reported error is the largest standard deviation of an equation's residual, relative to that of its largest term.");
    report.note(SOURCE_NOTE);
    Ok(report)
}

fn report_accuracy(report: &mut Report, found: &[Accuracy]) {
    let each = |value: fn(&Accuracy) -> f64| found.iter().map(value).collect::<Vec<_>>();
    let (orders, actual) = (each(|x| x.order as f64), each(|x| x.actual));
    // Both numbers rest on gaps near rounding, so their digits vary with the processor.
    let last = found.len() - 1;
    let rate = (actual[last] / actual[0]).powf((orders[last] - orders[0]).recip());
    report.claim(
        Claim::new("convergence", "On average, each further state at least halves the gap in the responses (factor for each state)", PROJECTION)
            .equal(0.0, rate, 0.5).rough(),
    );
    report.claim(
        Claim::new("reported-error", "At every order, the gap in the responses is under ten times the reported error (largest ratio)", PROJECTION)
            .equal(0.0, largest(&each(|x| x.actual / x.reported)), 10.0).rough(),
    );
    let mut table = Table::new(
        "The error at each order",
        ["order", "reported error", "gap from the projection"],
    );
    for one in found {
        table.row([one.order.into(), one.reported.into(), one.actual.into()]);
    }
    report.table("errors", table);
    let panel = Panel::new("", "order of the approximation", "relative error")
        .line(
            "reported error in the equations",
            orders.clone(),
            each(|x| x.reported),
        )
        .points("gap in the responses from the projection", orders, actual)
        .log_y();
    report.figure(
        "accuracy",
        Figure::new("The error falls with the order").panel(panel),
    );
}
