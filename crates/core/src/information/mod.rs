//! Economies whose agents estimate the state, and act on their estimates.

mod economy;
mod equilibrium;
mod error_motion;
mod filter;
mod gains;
mod general_form;
mod hidden_trends;
mod independence;
mod knowledge;
mod known_roots;
mod parallel;
mod partial;
mod real_time;
mod reduction;
mod score;
mod selection;

pub use economy::{Economy, FilterStep};
pub use equilibrium::Equilibrium;
pub use filter::{EndogenousFilter, Revelation};
pub(crate) use gains::Informed;
pub use general_form::GeneralForm;
pub(crate) use independence::Surprises;
pub use knowledge::Knowledge;
pub use partial::PartialSolution;
pub use real_time::RealTimeFilter;
pub use reduction::ReducedForm;
pub(crate) use selection::Required;
pub use selection::Selection;
