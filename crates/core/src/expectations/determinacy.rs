//! Whether a model has one stable solution, and why.

use std::fmt;

use crate::Root;

/// How many non-explosive solutions a model has.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Verdict {
    /// One, from every initial condition.
    Unique,
    /// Many: expectations can be self-fulfilling.
    Indeterminate,
    /// None, from almost every initial condition.
    NoStableSolution,
}

/// The verdict of Blanchard and Kahn's (1980) conditions, with the roots behind it.
///
/// Unit roots count as stable, up to [`UNIT_ROOT_TOLERANCE`](crate::linalg::UNIT_ROOT_TOLERANCE).
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Determinacy {
    /// The verdict.
    pub verdict: Verdict,
    /// One root for each predetermined and each forward-looking variable, by rising modulus.
    pub roots: Vec<Root>,
    /// How many roots lie outside the unit circle, infinite ones included.
    pub explosive_roots: usize,
    /// How many variables are forward-looking. A unique solution needs as many explosive roots.
    pub forward_looking: usize,
}

impl fmt::Display for Determinacy {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        /// Roots shown on each side of the unit circle.
        const SHOWN: usize = 6;
        f.write_str(match self.verdict {
            Verdict::Unique => "the model has a unique stable solution",
            Verdict::Indeterminate => "the model is indeterminate",
            Verdict::NoStableSolution => "the model has no stable solution",
        })?;
        write!(
            f,
            ": {} explosive root(s) for {} forward-looking variable(s)",
            self.explosive_roots, self.forward_looking
        )?;
        if self.verdict == Verdict::NoStableSolution && self.explosive_roots <= self.forward_looking
        {
            f.write_str(
                ", but those variables cannot offset an explosive root (the rank condition fails)",
            )?;
        }
        let first = self
            .roots
            .len()
            .saturating_sub(self.explosive_roots + SHOWN);
        let moduli: Vec<String> = self
            .roots
            .iter()
            .skip(first)
            .take(2 * SHOWN)
            .map(|root| format!("{:.4}", root.norm()))
            .collect();
        write!(
            f,
            "; the roots nearest the unit circle have moduli {}",
            moduli.join(", ")
        )
    }
}
