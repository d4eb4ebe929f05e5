//! The potential-output example under discretion (§5.1 and §5.4).
//!
//! The slides' §2 prints `x[t] = G X[t|t]`. That holds for the estimate `x[t|t]`, and here for
//! inflation itself only because it is observed.

use infoset::{Block, Matrix};
use infoset_oracles::dense::largest;
use infoset_oracles::policy::Problem;
use infoset_plot::{Figure, Panel};
use nalgebra::{dmatrix, dvector};

use super::closed_form::{self, Solution};
use super::example::{self, Example};
use crate::harness::{Claim, Inputs, Report, Reproduction, Result, Source};
use crate::series::linear;

/// `sw-discretion`.
pub const REPRODUCTION: Reproduction = Reproduction {
    id: "sw-discretion",
    title: "Discretion with unobservable potential output",
    source: Source::Svensson,
    result: "§5.1 and eqs. 58–69",
    statement: "Under discretion, output follows the estimate of potential output one for one and leans \
        against the estimated cost-push shock, as it would under full information. The estimates adjust \
        gradually, so shocks to potential output and pure noise open a true output gap that the central \
        bank does not see. No deviation for one period lowers the loss.",
    parameters: example::parameters![example::PERIODS],
    data: None,
    run,
};

/// (41) and (43)–(45) in `(ȳ, ν, π, y)`, for the oracle.
fn problem(example: &Example) -> Problem {
    let Example {
        kappa,
        gamma,
        rho,
        delta,
        lambda,
        ..
    } = *example;
    let (inflation, gap) = (dvector![0.0, 0.0, 1.0, 0.0], dvector![-1.0, 0.0, 0.0, 1.0]);
    Problem {
        dynamics: dmatrix![gamma, 0.0, 0.0, 0.0; 0.0, rho, 0.0, 0.0; kappa, -1.0, 1.0, -kappa],
        lead: dmatrix![delta],
        loss: (&inflation * inflation.transpose() + &gap * gap.transpose() * lambda) / 2.0,
        discount: delta,
    }
}

fn run(inputs: &Inputs) -> Result<Report> {
    let (example, periods) = (Example::from_inputs(inputs)?, inputs.count("periods")?);
    let outcome = example.model()?.discretion()?;
    let mut report = Report::default();
    Solution::discretion(example).claim(&outcome, periods, &mut report)?;

    // Today's output departs from the rule, at a unit estimate of one state. Later policy does not.
    let (rules, problem) = (closed_form::rules(&outcome), problem(&example));
    let [f, g] = [0, 1].map(|row| rules.view((row, 0), (1, 2)).into_owned());
    let loss = |state: usize, departure: f64| {
        problem.value_of_deviation(&g, &f, &f.add_scalar(departure))[(state, state)]
    };
    let step = largest(&f);
    let best = [0, 1].map(|state| {
        let [down, stay, up] = [-step, 0.0, step].map(|departure| loss(state, departure));
        (down - up) / (2.0 * (down + up - 2.0 * stay))
    });
    report.claim(
        Claim::new(
            "no-deviation",
            "The best one-period deviation is none (relative to the largest coefficient of F)",
            "the loss of a deviation, evaluated directly",
        )
        .equal(0.0, largest(&best), 1e-7),
    );

    let unobserved = example
        .model()?
        .with_indicators(dmatrix![1.0, 0.0, 0.0], &dmatrix![example.var_theta])?;
    let inflation = unobserved.discretion()?.equilibrium(&[Block::Forward])?;
    let impact: Matrix = &inflation.variables()?.impulse_responses(1)?[0]
        - &inflation.estimates()?.impulse_responses(1)?[0];
    report.claim(
        Claim::new("unobserved-inflation", "If inflation is not observed, a unit cost-push shock moves it one above G times the estimates", "eq. 41")
            .equal(1.0, impact[(0, 1)] / example.var_epsilon.sqrt(), 1e-8)
            .erratum("sw-forward-estimate"),
    );

    let economy = outcome.equilibrium(&[Block::Predetermined, Block::Targets])?;
    report.figure(
        "responses",
        closed_form::responses_figure(
            "Responses under discretion to shocks of one standard deviation",
            &[
                "potential output",
                "cost-push shock",
                "inflation",
                "output gap",
            ],
            &[
                (
                    "true value",
                    economy.variables()?.impulse_responses(periods)?,
                ),
                ("estimate", economy.estimates()?.impulse_responses(periods)?),
                (
                    "under full information",
                    economy.full_information()?.impulse_responses(periods)?,
                ),
            ],
        ),
    );
    let departures = linear(-step, step, 41);
    let panel = Panel::new(
        "After a unit estimated cost-push shock",
        "output in the first period",
        "rise in the discounted loss",
    )
    .line(
        "one-period deviation",
        departures.iter().map(|d| f[1] + d),
        departures.iter().map(|&d| loss(1, d) - loss(1, 0.0)),
    )
    .vertical("equilibrium, f", f[1]);
    report.figure(
        "deviation",
        Figure::new("No one-period deviation gains").panel(panel),
    );
    Ok(report)
}
