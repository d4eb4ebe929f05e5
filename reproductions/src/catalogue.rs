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
    crate::cerda::recursion::REPRODUCTION,
    crate::svensson::gain_equivalence::REPRODUCTION,
    crate::herbst::nk_likelihood::REPRODUCTION,
];
