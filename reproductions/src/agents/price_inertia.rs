//! Real effects of nominal shocks, when firms see a random walk in spending with private noise.

use infoset_model::Declarations;
use infoset_plot::{Figure, Panel};

use super::SOURCE_NOTE;
use super::economy::{Economy, HORIZON, PROJECTION, distance, gap_from, lags_for, parse, path};
use crate::harness::{Claim, Inputs, Parameter, Report, Reproduction, Result, Source};
use crate::series::steps;

/// `agents-price-inertia`.
pub const REPRODUCTION: Reproduction = Reproduction {
    id: "agents-price-inertia",
    title: "Nominal shocks have lasting real effects though prices are flexible",
    source: Source::Woodford,
    result: "a random walk in nominal spending",
    statement: "Firms set prices freely, and each sees nominal spending with private noise. Output then \
        follows y = (1 − k)(y(−1) + u). The speed k is that of a Kalman filter whose noise variance is \
        divided by ξ, so complementarity in prices prolongs the effect. If the same noise is common to all \
        firms, complementarity makes no difference.",
    parameters: &[
        Parameter::real(
            "xi",
            0.15,
            "response of the desired relative price to output, ξ",
        )
        .at_least(0.01)
        .at_most(0.99),
        Parameter::real(
            "sigma",
            2.0,
            "standard deviation of the noise over that of the shock, σ_v/σ_u",
        )
        .at_least(0.05)
        .at_most(20.0),
    ],
    data: None,
    run,
};

const FILE: &str = include_str!("../../models/price_inertia.mod");
const PRICE: usize = 2;
const OUTPUT: usize = 3;

/// The share `1 − k` of output that lasts another period.
fn persistence(xi: f64, sigma: f64) -> f64 {
    let g = xi / (sigma * sigma);
    1.0 - (-g + (g * g + 4.0 * g).sqrt()) / 2.0
}

fn powers(root: f64) -> Vec<f64> {
    (1..=HORIZON as i32).map(|t| root.powi(t)).collect()
}

fn run(inputs: &Inputs) -> Result<Report> {
    let (xi, sigma) = (inputs.real("xi")?, inputs.real("sigma")?);
    let model = parse(FILE, &[("xi", xi), ("sigma", sigma)])?;
    let economy = Economy::of(&model.with_agents(&Declarations::default())?)?;
    let dispersed = economy.model()?.solve()?;
    let shared = Declarations::default().agent("firm observes q + noise(sigma)");
    let common = Economy::of(&model.with_agents(&shared)?)?
        .model()?
        .solve()?;
    let (slow, quick) = (persistence(xi, sigma), persistence(1.0, sigma));

    let mut report = Report::default();
    report.claim(
        Claim::new(
            "output",
            "With private noise, y = (1 − k)(y(−1) + u) (largest gap in the response)",
            "closed form",
        )
        .equal(
            0.0,
            distance(&powers(slow), &path(&dispersed.variables, OUTPUT, 0)?),
            1e-9,
        ),
    );
    report.claim(
        Claim::new("responses", "Every variable has the oracle's responses, despite the unit root (largest relative gap)", PROJECTION)
            .equal(0.0, gap_from(&economy.projected(2 * lags_for(slow)?)?, &dispersed.variables)?, 1e-8),
    );
    let variance = dispersed.variables.moments()?.variance(OUTPUT);
    report.claim(
        Claim::new(
            "variance",
            "Output is stationary, with variance (1 − k)² / (1 − (1 − k)²)",
            "closed form",
        )
        .equal(
            slow * slow / (1.0 - slow * slow),
            variance.unwrap_or(f64::INFINITY),
            1e-8,
        ),
    );
    report.claim(
        Claim::new(
            "common",
            "With common noise, output responds as if ξ were 1 (largest gap)",
            "closed form",
        )
        .equal(
            0.0,
            distance(&powers(quick), &path(&common.variables, OUTPUT, 0)?),
            1e-9,
        ),
    );
    report.note(SOURCE_NOTE);

    let informed = dispersed.full_information()?;
    let mut figure = Figure::new("Output and prices after a permanent rise in nominal spending");
    for (title, variable) in [("Output", OUTPUT), ("Price level", PRICE)] {
        let level = |y: f64| if variable == OUTPUT { y } else { 1.0 - y };
        let exact = [powers(slow), powers(quick)]
            .concat()
            .into_iter()
            .map(level);
        figure = figure.panel(
            Panel::new(title, "periods after the shock", "response to a unit shock")
                .line(
                    "private noise",
                    steps(HORIZON),
                    path(&dispersed.variables, variable, 0)?,
                )
                .line(
                    "common noise",
                    steps(HORIZON),
                    path(&common.variables, variable, 0)?,
                )
                .line(
                    "full information",
                    steps(HORIZON),
                    path(&informed, variable, 0)?,
                )
                .points("closed form", steps(HORIZON).repeat(2), exact),
        );
    }
    report.figure("responses", figure);
    Ok(report)
}
