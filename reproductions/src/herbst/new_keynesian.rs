//! The small New Keynesian model, log-linear and in percent, and its US data.

use infoset::{CanonicalForm, LinearModel, Matrix, StateSpace};
use infoset_oracles::herbst::Linear;
use infoset_oracles::time_series::Stationary;
use nalgebra::{dmatrix, dvector};

use crate::harness::{Dataset, Inputs, Parameter, Result};

/// In the order of [`NewKeynesian`]'s array. The defaults are the first point of the reference values.
pub const PARAMETERS: [Parameter; 13] = [
    Parameter::real(
        "tau",
        FIRST.0[0],
        "inverse of the intertemporal elasticity, τ",
    )
    .above(0.0),
    Parameter::real("kappa", FIRST.0[1], "slope of the Phillips curve, κ").above(0.0),
    Parameter::real(
        "psi1",
        FIRST.0[2],
        "response of the interest rate to inflation, ψ₁",
    ),
    Parameter::real(
        "psi2",
        FIRST.0[3],
        "response of the interest rate to the output gap, ψ₂",
    ),
    Parameter::real("rho_R", FIRST.0[4], "interest-rate smoothing, ρ_R")
        .above(-1.0)
        .below(1.0),
    Parameter::real("rho_g", FIRST.0[5], "persistence of demand, ρ_g")
        .above(-1.0)
        .below(1.0),
    Parameter::real("rho_z", FIRST.0[6], "persistence of technology growth, ρ_z")
        .above(-1.0)
        .below(1.0),
    Parameter::real("rA", FIRST.0[7], "annual rate of time preference, r^A").at_least(0.0),
    Parameter::real("piA", FIRST.0[8], "annual steady-state inflation, π^A"),
    Parameter::real("gammaQ", FIRST.0[9], "quarterly trend growth, γ^Q"),
    Parameter::real("sigma_R", FIRST.0[10], "s.d. of the policy shock, σ_R")
        .at_least(1e-3)
        .at_most(1e2),
    Parameter::real("sigma_g", FIRST.0[11], "s.d. of the demand shock, σ_g")
        .at_least(1e-3)
        .at_most(1e2),
    Parameter::real("sigma_z", FIRST.0[12], "s.d. of the technology shock, σ_z")
        .at_least(1e-3)
        .at_most(1e2),
];

/// The two parameter vectors at which reference log-likelihoods were computed.
pub const FIRST: NewKeynesian = NewKeynesian([
    2.09, 0.98, 2.25, 0.65, 0.81, 0.98, 0.93, 0.34, 3.16, 0.51, 0.19, 0.65, 0.24,
]);
pub const SECOND: NewKeynesian = NewKeynesian([
    3.26, 0.89, 1.88, 0.53, 0.76, 0.98, 0.89, 0.19, 3.29, 0.73, 0.20, 0.58, 0.29,
]);

/// The title and unit of each observable.
pub const OBSERVABLES: [(&str, &str); 3] = [
    ("Output growth", "percent per quarter"),
    ("Inflation", "percent per year"),
    ("Interest rate", "percent per year"),
];

/// The shocks, in the order of the model's columns.
pub const SHOCKS: [&str; 3] = ["monetary policy", "demand", "technology"];

/// τ, κ, ψ₁, ψ₂, ρ_R, ρ_g, ρ_z, r^A, π^A, γ^Q, σ_R, σ_g, σ_z.
#[derive(Clone, Copy)]
pub struct NewKeynesian(pub [f64; 13]);

impl NewKeynesian {
    pub fn from_inputs(inputs: &Inputs) -> Result<Self> {
        let mut values = FIRST.0;
        for (value, parameter) in values.iter_mut().zip(&PARAMETERS) {
            *value = inputs.real(parameter.name)?;
        }
        Ok(Self(values))
    }

    /// The equations in `(y, π, R, g, z, y₋₁)`, with the shocks `(ε_R, ε_g, ε_z)`.
    pub fn equations(&self) -> infoset::Result<LinearModel> {
        let [
            tau,
            kappa,
            psi1,
            psi2,
            rho_r,
            rho_g,
            rho_z,
            r_a,
            _,
            _,
            sigma_r,
            sigma_g,
            sigma_z,
        ] = self.0;
        let (beta, active) = (1.0 / (1.0 + r_a / 400.0), 1.0 - rho_r);
        // Euler equation, Phillips curve, policy rule, the two exogenous processes, and lagged output.
        let current = dmatrix![
            1.0, 0.0, 1.0 / tau, -1.0, 0.0, 0.0;
            -kappa, 1.0, 0.0, kappa, 0.0, 0.0;
            -active * psi2, -active * psi1, 1.0, active * psi2, 0.0, 0.0;
            0.0, 0.0, 0.0, 1.0, 0.0, 0.0;
            0.0, 0.0, 0.0, 0.0, 1.0, 0.0;
            0.0, 0.0, 0.0, 0.0, 0.0, 1.0
        ];
        let lead =
            dmatrix![-1.0, -1.0 / tau, 0.0, 1.0, -1.0 / tau, 0.0; 0.0, -beta, 0.0, 0.0, 0.0, 0.0]
                .resize(6, 6, 0.0);
        let (mut lag, mut shock) = (Matrix::zeros(6, 6), Matrix::zeros(6, 3));
        for (k, (rho, sigma)) in [(rho_r, sigma_r), (rho_g, sigma_g), (rho_z, sigma_z)]
            .into_iter()
            .enumerate()
        {
            (lag[(2 + k, 2 + k)], shock[(2 + k, k)]) = (-rho, -sigma);
        }
        lag[(5, 0)] = -1.0;
        LinearModel::new(lag, current, lead, shock)
    }

    /// The parameters as the lecture's log-linear equations name them.
    pub fn printed(&self) -> Linear {
        let [tau, kappa, psi1, psi2, rho_r, rho_g, rho_z, r_a, ..] = self.0;
        Linear {
            tau,
            kappa,
            beta: 1.0 / (1.0 + r_a / 400.0),
            psi: [psi1, psi2],
            rho: [rho_r, rho_g, rho_z],
        }
    }

    /// The diagonal matrix of σ_R, σ_g and σ_z.
    pub fn shock_sizes(&self) -> Matrix {
        let [.., sigma_r, sigma_g, sigma_z] = self.0;
        Matrix::from_diagonal(&dvector![sigma_r, sigma_g, sigma_z])
    }

    /// The lecture's form (6), in `s = (y, π, R, ε_R, g, z, E y⁺, E π⁺)`.
    pub fn canonical_form(&self) -> infoset::Result<CanonicalForm> {
        let [current, lag, shocks, errors] = self.printed().canonical_form();
        CanonicalForm::new(current, lag, shocks * self.shock_sizes(), errors)
    }

    /// The solution, observed through output growth, inflation and the interest rate.
    pub fn state_space(&self) -> infoset::Result<StateSpace> {
        let [.., r_a, pi_a, gamma_q, _, _, _] = self.0;
        let observation = dmatrix![
            1.0, 0.0, 0.0, 0.0, 1.0, -1.0;
            0.0, 4.0, 0.0, 0.0, 0.0, 0.0;
            0.0, 0.0, 4.0, 0.0, 0.0, 0.0
        ];
        self.equations()?
            .solve()?
            .state_space(observation)?
            .with_observation_intercept(dvector![gamma_q, pi_a, pi_a + r_a + 4.0 * gamma_q])
    }
}

/// Adds the measurement errors of the reference log-likelihoods.
pub fn with_measurement_errors(model: StateSpace) -> infoset::Result<StateSpace> {
    model.with_measurement_errors(&Matrix::from_diagonal(
        &dvector![0.1160, 0.2942, 0.4476].map(|sd| sd * sd),
    ))
}

/// The brute-force counterpart of a model that starts from its stationary distribution.
pub fn stacked(model: &StateSpace, periods: usize) -> Stationary {
    Stationary::new(
        [
            model.transition(),
            model.shock_loading(),
            model.observation(),
            model.noise_loading(),
        ],
        model.observation_intercept(),
        periods,
    )
}

/// The three observables. The bundled ones are for 1983Q1–2002Q4.
pub const DATA: Dataset = Dataset::new(
    "data/us-small-nk.csv",
    include_bytes!("../../../data/us-small-nk.csv"),
    &[
        ("ygr", "output growth, percent per quarter"),
        ("infl", "inflation, percent per year"),
        ("int", "nominal interest rate, percent per year"),
    ],
);
