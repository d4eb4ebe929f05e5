//! The list of results.

use crate::harness::{Reproduction, Result};

/// The result with this ID. The error for an unknown one names the nearest.
pub fn find(id: &str) -> Result<&'static Reproduction> {
    Reproduction::among(CATALOGUE, id)
}

/// Every result, in the gallery's order. IDs are cited in papers and never change.
pub const CATALOGUE: &[Reproduction] = &[
    crate::bgw::gain_limit::REPRODUCTION,
    crate::bgw::asymptotic_revelation::REPRODUCTION,
    crate::bgw::parallel_problem::REPRODUCTION,
    crate::bgw::observable_rules::REPRODUCTION,
    crate::bgw::real_time::REPRODUCTION,
    crate::bgw::growth_model::REPRODUCTION,
    crate::bgw::certainty_equivalence::REPRODUCTION,
    crate::bgw::adding_up::REPRODUCTION,
    crate::bgw::always_respond::REPRODUCTION,
    crate::bgw::convergence::REPRODUCTION,
    crate::bgw::data_vintages::REPRODUCTION,
    crate::bgw::scalar_example::REPRODUCTION,
    crate::bgw::transitory_effects::REPRODUCTION,
    crate::cerda::recursion::REPRODUCTION,
    crate::cerda::corollary::REPRODUCTION,
    crate::cerda::non_gaussian::REPRODUCTION,
    crate::svensson::gain_equivalence::REPRODUCTION,
    crate::svensson::commitment::REPRODUCTION,
    crate::svensson::discretion::REPRODUCTION,
    crate::svensson::filter_regulator_duality::REPRODUCTION,
    crate::svensson::ideal_indicators::REPRODUCTION,
    crate::svensson::noise_limits::REPRODUCTION,
    crate::svensson::separation::REPRODUCTION,
    crate::svensson::instrument_rules::REPRODUCTION,
    crate::svensson::simple_rules::REPRODUCTION,
    crate::svensson::targeting_rule::REPRODUCTION,
    crate::svensson::asymmetric_information::REPRODUCTION,
    crate::herbst::nk_likelihood::REPRODUCTION,
    crate::herbst::arma::REPRODUCTION,
    crate::herbst::determinacy::REPRODUCTION,
    crate::herbst::log_linearisation::REPRODUCTION,
    crate::herbst::nk_filter::REPRODUCTION,
    crate::herbst::nk_forecast::REPRODUCTION,
    crate::herbst::nk_responses::REPRODUCTION,
    crate::herbst::time_varying_parameters::REPRODUCTION,
    crate::franco::non_recoverability::REPRODUCTION,
    crate::franco::random_walk::REPRODUCTION,
    crate::franco::responses::REPRODUCTION,
    crate::franco::svar::REPRODUCTION,
    crate::franco::var_limits::REPRODUCTION,
    crate::franco::maximum_likelihood::REPRODUCTION,
    crate::franco::moment_matching::REPRODUCTION,
    crate::franco::smoothed_shocks::REPRODUCTION,
    crate::franco::information_sets::REPRODUCTION,
    crate::agents::beauty_contest::REPRODUCTION,
    crate::agents::price_inertia::REPRODUCTION,
    crate::agents::compared::REPRODUCTION,
    crate::agents::myopia_and_anchoring::REPRODUCTION,
    crate::agents::asset_market::REPRODUCTION,
];
