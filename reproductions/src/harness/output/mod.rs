//! Reports as files and as text. Nothing here touches the disk or the terminal.

pub(crate) mod bibtex;
pub(crate) mod files;
pub(crate) mod gallery;
mod latex;
pub(crate) mod number;
pub(crate) mod shell;
pub(crate) mod terminal;

use super::claim::Relation;
use super::{Claim, Report, Reproduction, Result};

/// A result and how its run ended.
pub(crate) type Ending<'a> = (&'a Reproduction, Result<Report>);

/// What was expected, what was computed and the verdict, as a reader sees them.
fn comparison(claim: &Claim) -> [String; 3] {
    let expected = number::precise(claim.check.expected);
    let expected = match claim.check.relation {
        Relation::Within(tolerance) => format!("{expected} ± {}", number::brief(tolerance)),
        Relation::Above => format!("> {expected}"),
        Relation::Below => format!("< {expected}"),
    };
    let verdict = if claim.holds() { "holds" } else { "FAILS" };
    [
        expected,
        number::precise(claim.check.computed),
        verdict.to_owned(),
    ]
}
