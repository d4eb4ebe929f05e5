//! MATLAB's data files, for infoset's own crates. **Every item here may change in any release.**
//!
//! [`MatFile`] reads MAT-files of versions 5 to 7, compressed or not, in either byte order.
//! [`Script`] evaluates `.m` files that only assign matrices.
//! A damaged file is an error, and no file takes more memory than the [`limits`] allow.
//!
//! The reader of MAT-files is written here because neither crate that we tried serves. `matfile` 0.5 reads no
//! structs, cells or text. `matrw` 0.1 reads them, but its parser panics on types that it does not expect.

mod error;
pub mod limits;
mod mat;
mod script;
mod value;

pub use error::{Error, ScriptError};
pub use mat::{MatFile, Variable};
pub use script::Script;
pub use value::Value;
