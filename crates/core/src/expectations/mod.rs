//! Linear rational expectations under full information.

mod canonical;
mod determinacy;
mod forward;
mod model;
mod process;
mod rule;
mod score;

pub use canonical::{CanonicalForm, CanonicalSolution};
pub use determinacy::{Determinacy, Verdict};
pub use forward::{ForwardSystem, SaddlePath};
pub use model::{LinearModel, Solution};
pub(crate) use rule::Rule;
pub(crate) use score::{Slopes, add_rows, subtract_multipliers};
