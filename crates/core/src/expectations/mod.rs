//! Linear rational expectations under full information.

mod determinacy;
mod forward;
mod model;

pub use determinacy::{Determinacy, Verdict};
pub use forward::{ForwardSystem, SaddlePath};
pub use model::{LinearModel, Solution};
