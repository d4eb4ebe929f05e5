//! Svensson's (2006) slides on the Kalman filter and indicator variables, after Svensson and Woodford.

pub mod asymmetric_information;
mod closed_form;
pub mod commitment;
pub mod discretion;
mod example;
pub mod filter_regulator_duality;
pub mod gain_equivalence;
pub mod ideal_indicators;
pub mod instrument_rules;
mod interest_rate;
pub mod noise_limits;
pub mod separation;
pub mod simple_rules;
pub mod targeting_rule;
