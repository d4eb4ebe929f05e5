//! The model that `agents-compared` estimates, under three assumptions about what firms see.

use infoset_model::{Declarations, Model};
use infoset_oracles::nominal_spending::{Economy, Information};

use super::economy::parse;
use crate::harness::{Dataset, Result};

const FILE: &str = include_str!("../../models/nominal_spending.mod");
/// The weight `ξ`, which is not estimated.
const XI: f64 = 0.15;

/// The estimated parameters, in the file's order.
pub const NAMES: [&str; 5] = ["ρ", "ρ_z", "σ", "σ_u", "σ_e"];
/// The place of the noise among them.
pub const NOISE: usize = 2;

/// The alternatives and their names.
pub const ALTERNATIVES: [(Information, &str); 3] = [
    (Information::Full, "full"),
    (Information::Common, "common"),
    (Information::Dispersed, "dispersed"),
];

pub fn model(information: Information) -> Result<Model> {
    let declarations = match information {
        Information::Full => Declarations::full_information(),
        Information::Common => Declarations::default().agent("firm observes q + noise(sigma)"),
        Information::Dispersed => Declarations::default(),
    };
    Ok(parse(FILE, &[("xi", XI)])?.with_agents(&declarations)?)
}

/// The closed form at these estimated values.
pub fn closed_form(information: Information, values: &[f64]) -> Economy {
    let economy = |[rho, rho_z, sigma, sigma_u, sigma_e]: [f64; 5]| {
        Economy::new(information, XI, [rho, rho_z], [sigma, sigma_u, sigma_e])
    };
    economy(std::array::from_fn(|i| values[i]))
}

/// The bundled series are for the US, from 1966Q1 to 2004Q4.
pub const DATA: Dataset = Dataset::new(
    "data/us-smets-wouters.csv",
    include_bytes!("../../../data/us-smets-wouters.csv"),
    &[
        ("ygr", "output growth, percent per quarter"),
        ("pinfobs", "inflation, percent per quarter"),
    ],
);
