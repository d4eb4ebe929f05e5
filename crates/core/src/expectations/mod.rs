//! Linear rational expectations under full information.

mod canonical;
mod determinacy;
mod forward;
mod model;
mod process;
mod rule;

pub use canonical::{CanonicalForm, CanonicalSolution};
pub use determinacy::{Determinacy, Verdict};
pub use forward::{ForwardSystem, SaddlePath};
pub use model::{LinearModel, Solution};
pub(crate) use rule::Rule;
