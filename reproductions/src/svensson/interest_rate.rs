//! The example of §5 with the demand curve (42), so that the interest rate is the instrument.

use infoset::{Block, Matrix, PolicyModel, PolicyOutcome, Vector};
use infoset_oracles::interest_rules::Calibration;
use nalgebra::dvector;

use super::example::Example;
use crate::harness::Parameter;

pub const SIGMA: Parameter = Parameter::real("sigma", 1.0, "interest elasticity of demand, σ")
    .at_least(0.01)
    .at_most(100.0);

// The positions in z. The price level is p − p*, and the lags are there for the rules to respond to.
pub const POTENTIAL: usize = 0;
pub const COST_PUSH: usize = 1;
pub const LAST_PRICE: usize = 2;
pub const EARLIER_PRICE: usize = 3;
pub const LAST_RATE: usize = 4;
pub const INFLATION: usize = 5;
pub const OUTPUT: usize = 6;
/// In a [`history`], the interest rate and the output indicator follow z.
pub const RATE: usize = 7;
pub const INDICATOR: usize = 8;

/// The coefficients on z of a sum of terms.
pub fn terms(terms: &[(usize, f64)]) -> Matrix {
    let mut row = Matrix::zeros(1, RATE);
    for &(position, coefficient) in terms {
        row[position] += coefficient;
    }
    row
}

fn rows<const N: usize>(equations: [&[(usize, f64)]; N]) -> Matrix {
    Matrix::from_rows(&equations.map(|equation| terms(equation).row(0).into_owned()))
}

pub fn calibration(example: &Example, sigma: f64) -> Calibration {
    let Example {
        kappa,
        gamma,
        rho,
        delta,
        lambda,
        ..
    } = *example;
    Calibration {
        kappa,
        delta,
        lambda,
        sigma,
        gamma,
        rho,
        variances: [example.var_eta, example.var_epsilon, example.var_theta],
    }
}

/// (41)–(47). The shocks are `(η, ε, θ)`.
pub fn model(parameters: &Calibration) -> infoset::Result<PolicyModel> {
    let Calibration {
        kappa,
        delta,
        lambda,
        sigma,
        gamma,
        rho,
        variances: [eta, epsilon, theta],
    } = *parameters;
    let actual = rows([
        &[(POTENTIAL, gamma)],
        &[(COST_PUSH, rho)],
        &[],
        &[],
        &[],
        &[
            (INFLATION, 1.0),
            (OUTPUT, -kappa),
            (POTENTIAL, kappa),
            (COST_PUSH, -1.0),
        ],
        &[(OUTPUT, 1.0)],
    ]);
    // Inflation is observed, so the price level is its own estimate, and the filter need not find it.
    let estimated = rows([
        &[],
        &[],
        &[(LAST_PRICE, 1.0), (INFLATION, 1.0)],
        &[(LAST_PRICE, 1.0)],
        &[],
        &[],
        &[],
    ]);
    let diagonal = |entries: Vector| Matrix::from_diagonal(&entries);
    PolicyModel::new(
        actual,
        terms(&[(LAST_RATE, 1.0), (OUTPUT, sigma)]).transpose(),
        nalgebra::dmatrix![delta, 0.0; sigma, 1.0],
        &diagonal(dvector![eta, epsilon, 0.0, 0.0, 0.0]),
    )?
    .with_estimates_in_dynamics(estimated)?
    .with_loss(
        rows([&[(INFLATION, 1.0)], &[(OUTPUT, 1.0), (POTENTIAL, -1.0)]]),
        Matrix::zeros(2, 1),
        &diagonal(dvector![0.5, 0.5 * lambda]),
        delta,
    )?
    .with_indicators(
        rows([&[(POTENTIAL, 1.0)], &[(INFLATION, 1.0)]]),
        &diagonal(dvector![theta, 0.0]),
    )
}

/// The paths of z, i and Z from the steady state, and those of their estimates. Rows are periods.
pub fn history(outcome: &PolicyOutcome, shocks: &Matrix) -> infoset::Result<[Matrix; 2]> {
    let equilibrium = outcome.equilibrium(&[
        Block::Predetermined,
        Block::Forward,
        Block::Instruments,
        Block::Indicators,
    ])?;
    let (actual, estimated) = (equilibrium.variables()?, equilibrium.estimates()?);
    let start = Vector::zeros(actual.states());
    Ok([
        actual.propagate(&start, shocks)?.observations,
        estimated.propagate(&start, shocks)?.observations,
    ])
}

/// A series one period earlier, with zero before the start.
pub fn lagged(series: &Matrix) -> Matrix {
    series.clone().insert_row(0, 0.0).remove_row(series.nrows())
}

/// One series of a [`history`].
pub fn series(history: &Matrix, position: usize) -> Matrix {
    history.columns(position, 1).into_owned()
}
