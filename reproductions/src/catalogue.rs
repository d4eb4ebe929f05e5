//! The list of results.

use crate::harness::Reproduction;

/// Every result, in the gallery's order. IDs are cited in papers and never change.
pub const CATALOGUE: &[Reproduction] = &[];
