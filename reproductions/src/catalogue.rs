//! The list of results.

use crate::harness::Reproduction;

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
    crate::herbst::nk_likelihood::REPRODUCTION,
];
