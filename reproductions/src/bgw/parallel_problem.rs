//! Proposition 1: the endogenous filter follows from a problem without feedback.

use infoset::Matrix;
use infoset_oracles::random::Draws;
use infoset_plot::{Figure, Panel};
use nalgebra::dmatrix;

use super::ensemble;
use super::scalar::Scalar;
use crate::harness::{Claim, Inputs, Parameter, Report, Reproduction, Result, Source, require};
use crate::series::steps;

/// `bgw-parallel-problem`.
pub const REPRODUCTION: Reproduction = Reproduction {
    id: "bgw-parallel-problem",
    title: "The endogenous filter follows from a parallel problem without feedback",
    source: Source::Bgw,
    result: "Prop. 1",
    statement: "Agents' choices move both the state and the signal, yet their error covariances P and M are \
        those of the parallel problem, in which choices do nothing. Only the gain changes, from β̃ to \
        β = β̃(I + H_cη'β̃)⁻¹. In many simulated copies of the economy of §3, whose agents run the \
        filter, the errors have these covariances under every rule, and the best regression of the \
        state's surprise on the signal's has the slope β.",
    parameters: &[
        Parameter::real("lambda", 1.05, "root of capital at given consumption, λ")
            .at_least(-1.5)
            .at_most(1.5),
        Parameter::real("mu", 0.25, "effect of consumption on capital, μ")
            .at_least(-0.5)
            .at_most(0.5),
        Parameter::real("h", 1.0, "effect of consumption on the signal")
            .at_least(-100.0)
            .at_most(100.0),
        Parameter::real(
            "eta",
            0.6,
            "response of consumption to estimated capital, η",
        )
        .at_least(-1.0)
        .at_most(1.0),
        Parameter::real(
            "noise",
            4.0,
            "variance of the signal's noise, R, with S = 1",
        )
        .at_least(1e-6)
        .at_most(1e6),
        Parameter::count("copies", 20_000, "number of simulated economies")
            .at_least(1000.0)
            .at_most(1e6),
    ],
    data: None,
    run,
};

const PERIODS: usize = 12;
/// The standard deviation of capital in period 0.
const START: f64 = 4.0;

fn run(inputs: &Inputs) -> Result<Report> {
    let (eta, copies) = (inputs.real("eta")?, inputs.count("copies")?);
    let base = Scalar {
        lambda: inputs.real("lambda")?,
        mu: inputs.real("mu")?,
        h: inputs.real("h")?,
        eta,
        s: 1.0,
        r: inputs.real("noise")?,
    };
    let (mut report, mut draws) = (Report::default(), Draws::new(inputs.seed()));
    let start = dmatrix![START, 0.0; 0.0, base.r.sqrt()];
    let parallel = Scalar { eta: 0.0, ..base }
        .economy()?
        .filter_path(&(&start * &start), PERIODS as u32)?;
    let t = || steps(PERIODS);
    let mut errors = Panel::new("Filtering error", "period t", "variance of k − k̂").line(
        "parallel problem: M_{t}, β̃_{t}",
        t(),
        parallel.iter().map(|step| step.error_covariance[0]),
    );
    let mut gains = Panel::new("Gain", "period t", "weight on the surprise in i").line(
        "parallel problem: M_{t}, β̃_{t}",
        t(),
        parallel.iter().map(|step| step.parallel_gain[0]),
    );

    for (name, label, eta) in [
        ("rule", "rule η", eta),
        ("doubled-rule", "rule 2η", 2.0 * eta),
    ] {
        let economy = Scalar { eta, ..base }.economy()?;
        let path = economy.filter_path(&(&start * &start), PERIODS as u32)?;
        require(
            path.iter().all(|step| step.gain[0].abs() < 1e4),
            "1 + hηβ̃ is almost zero in some period, so the signal hardly determines the estimate",
        )?;
        let (mut m, mut p, mut slopes, mut spread) = (Vec::new(), Vec::new(), Vec::new(), 0.0);
        ensemble::of(&economy).simulate(
            &start * draws.matrix(2, copies),
            path.iter().map(|step| &step.gain),
            &mut draws,
            |period| {
                m.push(ensemble::variance(&period.states, &period.estimates));
                p.push(ensemble::variance(&period.states, &period.forecasts));
                let news: Matrix = (&period.states - &period.forecasts).rows(0, 1).into_owned();
                spread = period.surprises.norm_squared();
                slopes.push(news.dot(&period.surprises) / spread);
            },
        );
        let (last, expected) = (PERIODS - 1, &parallel[PERIODS - 1]);
        let about = |what: &str| format!("Under the {label}, {what} in period {last}");
        report.claim(ensemble::variance_claim(
            format!("m-{name}"),
            about("M is the parallel problem's"),
            m[last],
            expected.error_covariance[0],
            copies,
        ));
        report.claim(ensemble::variance_claim(
            format!("p-{name}"),
            about("P is the parallel problem's"),
            p[last],
            expected.prediction_covariance[0],
            copies,
        ));
        report.claim(ensemble::claim(
            format!("gain-{name}"),
            about("the regression slope is β"),
            slopes[last],
            path[last].gain[0],
            (m[last] / spread).sqrt(),
        ));
        errors = errors.points(format!("simulated, {label}"), t(), m);
        gains = gains
            .line(
                format!("β_{{t}}, {label}"),
                t(),
                path.iter().map(|step| step.gain[0]),
            )
            .points(format!("simulated, {label}"), t(), slopes);
    }
    report.claim(
        Claim::new(
            "steady-state",
            "The converged β_k is (19) applied to the parallel problem's gain",
            "closed form",
        )
        .equal(
            base.gain(),
            base.economy()?.filter()?.gain()[0],
            1e-8 * base.gain().powi(2).max(1.0),
        ),
    );
    report.figure(
        "simulation",
        Figure::new("Errors and gains in simulated economies")
            .panel(errors)
            .panel(gains),
    );
    Ok(report)
}
