//! The steady state and the log-linear form of the New Keynesian model.
//!
//! The printed Phillips curve, flexible-price output and steady state take χ_H = 1 without saying so.

use infoset::{LinearModel, Matrix, Vector};
use infoset_oracles::dense::{gap, largest};
use infoset_oracles::herbst::{Nonlinear, jacobian};
use infoset_plot::{Figure, Panel};
use nalgebra::stack;

use super::new_keynesian::{FIRST, NewKeynesian, SHOCKS};
use crate::agents::economy::parse;
use crate::harness::{Claim, Inputs, Parameter, Report, Reproduction, Result, Source, Table};
use crate::series::decades;

/// `herbst-log-linearisation`.
pub const REPRODUCTION: Reproduction = Reproduction {
    id: "herbst-log-linearisation",
    title: "The three log-linear equations are the derivatives of the nonlinear model",
    source: Source::Herbst,
    result: "Steady State, and Loglinearization of New Keynesian Model",
    statement: "The nonlinear equilibrium conditions are read from a model file, with the weight on \
        hours χ_H equal to one. The steady state that is found is the printed one. Their derivatives there are the printed Euler equation, Phillips \
        curve and policy rule, with κ = τ(1 − ν)/(νπ²φ). Along the linear model's responses, the error in \
        the nonlinear equations is of second order in the shock.",
    parameters: &[
        Parameter::real("tau", 2.09, "inverse of the intertemporal elasticity, τ")
            .at_least(0.5)
            .at_most(10.0),
        Parameter::real("nu", 0.1, "inverse of the elasticity of demand, ν")
            .at_least(0.02)
            .at_most(0.9),
        Parameter::real("phi", 18.9, "cost of adjusting prices, φ")
            .at_least(1.0)
            .at_most(1000.0),
        Parameter::real("piA", 3.16, "annual steady-state inflation, π^A")
            .at_least(-10.0)
            .at_most(100.0),
        Parameter::real("zeta", 0.15, "government's share of output, ζ")
            .at_least(0.0)
            .at_most(0.9),
    ],
    data: None,
    run,
};

const FILE: &str = include_str!("../../models/new_keynesian_nonlinear.mod");
const PRINTED: &str = "printed log-linear equations";

/// The arguments of the equations: six variables at three dates, then three shocks.
const ARGUMENTS: usize = 21;
const OUTPUT: usize = 6;
const INFLATION: usize = 7;
const DEMAND: usize = 9;
const CONSUMPTION: usize = 11;

/// The equations at the given log deviations from the steady state.
fn residuals(model: &Nonlinear, deviations: &Vector) -> Vector {
    let steady = model.steady_state();
    let at = |date: usize| deviations.rows(6 * date, 6) + &steady;
    model.residuals(
        at(0).as_slice(),
        at(1).as_slice(),
        at(2).as_slice(),
        &deviations.as_slice()[18..],
    )
}

/// The steady state that the library finds for the model file, and its derivatives there with respect
/// to the logs of the variables.
fn linearised(model: &Nonlinear) -> Result<(Vector, Matrix)> {
    let values = [
        ("tau", model.tau),
        ("nu", model.nu),
        ("phi", model.phi),
        ("pi_star", model.pi),
        ("g_star", model.g),
    ];
    let system = parse(FILE, &values)?.linearize()?;
    let levels = Matrix::from_diagonal(&system.steady_state);
    let [lag, current, lead] =
        [system.lag, system.current, system.lead].map(|slopes| slopes * &levels);
    Ok((
        system.steady_state,
        stack![lag, current, lead, system.shock],
    ))
}

/// The first five equations with `ĉ = ŷ − ĝ`, each scaled so that its own variable has coefficient one.
fn without_consumption(derivatives: &Matrix) -> Matrix {
    let mut rows = derivatives.rows(0, 5).into_owned();
    for date in [0, 6, 12] {
        let on_consumption = rows.column(date + 5).into_owned();
        for (variable, weight) in [(0, 1.0), (3, -1.0), (5, -1.0)] {
            rows.column_mut(date + variable)
                .axpy(weight, &on_consumption, 1.0);
        }
    }
    Matrix::from_fn(5, ARGUMENTS, |i, j| rows[(i, j)] / rows[(i, OUTPUT + i)])
}

fn run(inputs: &Inputs) -> Result<Report> {
    let (first, [.., gamma_q, _, _, _]) = (FIRST.printed(), FIRST.0);
    let model = Nonlinear {
        tau: inputs.real("tau")?,
        nu: inputs.real("nu")?,
        phi: inputs.real("phi")?,
        beta: first.beta,
        gamma: 1.0 + gamma_q / 100.0,
        pi: 1.0 + inputs.real("piA")? / 400.0,
        g: 1.0 / (1.0 - inputs.real("zeta")?),
        psi: first.psi,
        rho: first.rho,
    };
    let (linear, origin) = (model.linear(), Vector::zeros(ARGUMENTS));
    let mut report = Report::default();

    let (steady, derivatives) = linearised(&model)?;
    report.claim(
        Claim::new(
            "steady-state",
            "The steady state that the solver finds is the printed one (largest gap in the logs)",
            "printed steady state",
        )
        .equal(
            0.0,
            largest(&(steady.map(f64::ln) - model.steady_state())),
            1e-11,
        ),
    );
    let mut table = Table::new(
        "The steady state, and the slope of the Phillips curve",
        ["quantity", "value"],
    );
    for (name, &level) in ["y", "π", "R", "g", "z", "c"].into_iter().zip(&steady) {
        table.row([name.into(), level.into()]);
    }
    table.row(["κ".into(), linear.kappa.into()]);
    report.table("steady-state", table);

    let mut clearing = Matrix::zeros(1, ARGUMENTS);
    (clearing[CONSUMPTION], clearing[OUTPUT], clearing[DEMAND]) = (1.0, -1.0, 1.0);
    report.claim(
        Claim::new(
            "consumption",
            "Adjustment costs are of second order, so market clearing gives ĉ = ŷ − ĝ",
            PRINTED,
        )
        .equal(
            0.0,
            gap(
                &clearing,
                &(derivatives.rows(5, 1) / derivatives[(5, CONSUMPTION)]),
            ),
            1e-8,
        ),
    );
    let reduced = without_consumption(&derivatives);
    let printed = jacobian(
        |x| {
            let x = x.as_slice();
            linear.residuals(x, &x[6..], &x[12..], &x[18..])
        },
        &origin,
    );
    for (i, (name, equation)) in [
        ("euler", "Euler equation"),
        ("phillips", "Phillips curve"),
        ("rule", "policy rule"),
    ]
    .into_iter()
    .enumerate()
    {
        report.claim(
            Claim::new(
                name,
                format!("The {equation} has the printed coefficients (largest gap)"),
                PRINTED,
            )
            .equal(
                0.0,
                gap(
                    &printed.rows(i, 1).into_owned(),
                    &reduced.rows(i, 1).into_owned(),
                ),
                1e-8,
            ),
        );
    }

    let block = |start, width| derivatives.columns(start, width).into_owned();
    let responses = LinearModel::new(block(0, 6), block(6, 6), block(12, 6), block(18, 3))?
        .solve()?
        .state_space(Matrix::identity(6, 6))?
        .impulse_responses(2)?;
    let mut in_percent: NewKeynesian = FIRST;
    (in_percent.0[0], in_percent.0[1]) = (linear.tau, linear.kappa);
    report.claim(
        Claim::new(
            "solution",
            "Solving the derivatives gives the impact of the model that is taken to the data, whose variables and shocks are in percent",
            PRINTED,
        )
        .equal(
            0.0,
            gap(
                &(responses[0].rows(0, 5) * FIRST.shock_sizes()),
                &in_percent.equations()?.solve()?.impact.rows(0, 5).into_owned(),
            ),
            1e-7,
        ),
    );

    // The demand shock leaves consumption, inflation and the interest rate alone, so it has no error.
    let error = |shock: usize, size: f64| {
        let mut path = origin.clone();
        for (date, response) in responses.iter().enumerate() {
            path.rows_mut(6 + 6 * date, 6)
                .copy_from(&response.column(shock));
        }
        path[18 + shock] = 1.0;
        largest(&residuals(&model, &(path * size / 100.0)))
    };
    let sizes = decades(-1.5, 0.5, 21);
    let mut errors = Panel::new(
        "Error of the linear solution on impact",
        "size of the shock, percent",
        "largest residual",
    )
    .log_x()
    .log_y();
    for (shock, name) in [(0, "order-policy"), (2, "order-technology")] {
        report.claim(
            Claim::new(
                name,
                format!(
                    "The error after a {} shock is of order two in its size",
                    SHOCKS[shock]
                ),
                "nonlinear equations",
            )
            .equal(2.0, (error(shock, 1e-2) / error(shock, 1e-3)).log10(), 0.02),
        );
        errors = errors.line(
            format!("{} shock", SHOCKS[shock]),
            sizes.clone(),
            sizes.iter().map(|&size| error(shock, size)),
        );
    }

    let (fine, coarse) = (decades(0.0, 3.0, 31), decades(0.0, 3.0, 7));
    let slope = |&phi: &f64| {
        let phillips = without_consumption(&linearised(&Nonlinear { phi, ..model })?.1);
        Ok(-phillips[(1, OUTPUT)] / phillips[(1, INFLATION)])
    };
    let slopes = Panel::new(
        "Slope of the Phillips curve",
        "cost of adjusting prices φ",
        "κ",
    )
    .log_x()
    .log_y()
    .line(
        "printed κ",
        fine.clone(),
        fine.iter()
            .map(|&phi| Nonlinear { phi, ..model }.linear().kappa),
    )
    .points(
        "derivative of the model file",
        coarse.clone(),
        coarse.iter().map(slope).collect::<Result<Vec<_>>>()?,
    );
    report.figure(
        "approximation",
        Figure::new("The log-linear approximation")
            .panel(errors)
            .panel(slopes),
    );
    Ok(report)
}
