//! Economies whose agents know different things. Their model files are in `reproductions/models`.

pub mod asset_market;
pub mod beauty_contest;
pub mod compared;
pub(crate) mod economy;
pub mod myopia_and_anchoring;
mod nominal_spending;
pub mod price_inertia;
#[cfg(test)]
mod tests;

/// For results whose paper was not at hand.
const SOURCE_NOTE: &str = "The equations are the standard statement of this model. Neither they nor \
    the results have been compared with the printed article.";
