//! `--check`: results recomputed and set against their stored numbers.

use std::path::Path;

use super::Answer;
use super::progress::each;
use crate::harness::{Changes, Error, Inputs, Reproduction, Result, check};

/// Checks the results with these IDs, or all if none is given.
pub(super) fn run(
    catalogue: &[Reproduction],
    ids: &[&String],
    changes: &Changes,
    stored: &Path,
) -> Result<Answer> {
    for id in ids {
        Reproduction::among(catalogue, id)?;
    }
    let chosen: Vec<Reproduction> = (catalogue.iter().copied())
        .filter(|result| ids.is_empty() || ids.iter().any(|&id| id == result.id))
        .collect();
    let inputs = match &chosen[..] {
        _ if changes.is_empty() => None,
        [one] if !ids.is_empty() => Some(Inputs::new(one, changes)?),
        _ => return Err(Error::ChangesToSeveral),
    };

    let faults = |reproduction: &Reproduction| {
        let outcome = match &inputs {
            Some(inputs) => reproduction.outcome(inputs.clone())?,
            None => reproduction.reproduce(changes)?,
        };
        let mut faults = check::differences(&outcome, stored)?;
        if changes.is_empty() {
            faults.extend(check::gallery_differences(&outcome, stored));
        }
        let failed = outcome.report.claims.iter().filter(|claim| !claim.holds());
        faults.extend(
            failed.map(|claim| format!("{}: claim {:?} FAILS", reproduction.id, claim.name)),
        );
        Ok(faults)
    };
    let endings = each(&chosen, faults, |faults| {
        (!faults.is_empty()).then_some("NOT verified")
    });

    let (mut lines, mut verified) = (Vec::new(), 0);
    for (reproduction, ending) in chosen.iter().zip(endings) {
        let faults =
            ending.unwrap_or_else(|error| vec![format!("{}: error: {error}", reproduction.id)]);
        verified += usize::from(faults.is_empty());
        lines.extend(faults);
    }
    lines.push(format!(
        "{verified} of {} results verified against {}.",
        chosen.len(),
        stored.display()
    ));
    Ok(Answer {
        text: lines.join("\n"),
        success: verified == chosen.len(),
    })
}
