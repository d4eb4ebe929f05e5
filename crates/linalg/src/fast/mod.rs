//! Dense kernels for inner loops.
//!
//! They take their input as it comes: a wrong shape is the caller's bug and panics, and NaN passes
//! through. Small problems run on vector kernels chosen at run time, large ones on faer, always on
//! one thread.
//!
//! ```
//! use infoset_linalg::Matrix;
//! use infoset_linalg::internal::fast::{Lu, block, block_mut, multiply, times, transposed};
//! use nalgebra::dmatrix;
//!
//! let a = dmatrix![2.0, 1.0; 0.0, 4.0];
//! let mut wide = Matrix::zeros(2, 3);
//! multiply(block_mut(&mut wide).columns(1..3), 1.0, &a, transposed(&a), 0.0);
//! assert_eq!(wide, dmatrix![0.0, 5.0, 4.0; 0.0, 4.0, 16.0]);
//! assert_eq!(times(block(&wide).rows(0..1).columns(1..3), &a), dmatrix![10.0, 21.0]);
//!
//! Lu::new(a.clone()).solve(&mut wide);
//! assert_eq!(wide.columns(1, 2), a.transpose());
//! ```

mod block;
mod cholesky;
mod lanes;
mod lu;
mod multiply;
mod sizes;
mod stationary;
mod triangular;

pub use block::{Block, BlockMut, block, block_mut, column, transposed, zeros};
pub use cholesky::Cholesky;
pub use lu::Lu;
pub use multiply::{multiply, multiply_symmetric, sandwich, times};
pub(crate) use sizes::{add_squares, cancellation, diagonal, largest_share, total_size};
pub use stationary::stationary_covariance;
pub(crate) use stationary::{CANCELLATION, Series};
pub use triangular::{Triangle, solve_triangular, solve_triangular_right};
