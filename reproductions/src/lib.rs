//! Published results, each recomputed, checked against an oracle and plotted.
//!
//! ```
//! use infoset_reproductions::{commit, find, harness::Changes};
//!
//! let outcome = find("bgw-gain-limit")?.reproduce(&Changes::default().set("lambda", 1.1))?;
//! assert!(outcome.holds());
//! assert!(outcome.bibtex(commit!()).contains("lambda=1.1"));
//! # Ok::<(), infoset_reproductions::harness::Error>(())
//! ```
//!
//! `docs/citing.md` describes the outputs.

pub mod agents;
pub mod bgw;
mod catalogue;
pub mod cerda;
pub mod franco;
pub mod harness;
pub mod herbst;
mod records;
mod series;
pub mod svensson;

#[cfg(test)]
mod checks;

pub use catalogue::{CATALOGUE, find};
pub use infoset_commit::commit;
