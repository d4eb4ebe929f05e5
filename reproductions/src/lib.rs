//! Results of five papers, each recomputed, checked against an oracle and plotted.
//!
//! To add a result with the ID `paper-name`:
//!
//! 1. Write `src/paper/name.rs`, exporting a [`harness::Reproduction`] named `REPRODUCTION`.
//! 2. Write `src/bin/paper-name.rs`, whose `main` returns [`harness::main`] of it, and declare the
//!    binary in `Cargo.toml` with `test = false` and `doc = false`.
//! 3. Add it to [`CATALOGUE`], run `cargo reproduce-all` and commit `figures/`.

mod catalogue;
pub mod harness;

#[cfg(test)]
mod checks;

pub use catalogue::CATALOGUE;
