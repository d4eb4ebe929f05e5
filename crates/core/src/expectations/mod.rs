//! Linear rational expectations under full information.

mod canonical;
mod determinacy;
pub(crate) mod fast;
mod forward;
mod model;
pub(crate) mod motion;
mod process;
mod units;

pub use canonical::{CanonicalForm, CanonicalSolution};
pub use determinacy::{Determinacy, Verdict};
pub use forward::{ForwardSystem, SaddlePath};
pub use model::{LinearModel, Solution};
