//! Dense kernels for inner loops, on faer.
//!
//! They take their input as it comes: a wrong shape is the caller's bug and panics, and NaN passes
//! through.

mod cholesky;
mod columns;
mod multiply;
mod sparse;
mod view;

pub use cholesky::Cholesky;
pub use columns::*;
pub use multiply::{both, multiply, multiply_symmetric, sandwich, times};
pub use sparse::BlockSparse;
pub use view::{View, ViewMut, transposed, view, view_mut};
