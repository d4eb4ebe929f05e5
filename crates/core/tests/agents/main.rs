//! The solver for several agents, against closed forms, reference values and its limits.

mod bad_input;
mod economies;
mod knowledge;
mod limits;
mod medium_scale;
mod numerics;
mod random;
mod references;
mod signals;
