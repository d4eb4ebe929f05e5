//! From a start to an equilibrium on few states, which is exact if a finite one is found.

use infoset_linalg::internal::Balanced;

use super::Approximation;
use super::iteration::{Candidate, iterate};
use super::residual::Trial;
use super::system::System;
use super::wedges::{ROUNDING, Wedges, order};
use crate::{Error, Result};

/// The share of the tolerance at which the iteration aims.
const MARGIN: f64 = 1e-4;
/// The error of an exact solution is at most this.
const EXACT: f64 = 1e-11;
/// The wedges of a finite solution have no Hankel singular value between `EXACT` and this.
const DISTINCT: f64 = 1e-6;

/// What agents know when the iteration begins.
#[derive(Clone, Copy, Debug)]
pub enum Start {
    FullInformation,
    /// Their signals have much added noise, which is then withdrawn in steps.
    NoisySignals,
}

impl Start {
    pub const BOTH: [Self; 2] = [Self::FullInformation, Self::NoisySignals];

    pub fn other(self) -> Self {
        match self {
            Self::FullInformation => Self::NoisySignals,
            Self::NoisySignals => Self::FullInformation,
        }
    }

    fn wedges(self, system: &System) -> Result<Vec<Wedges>> {
        let noises: &[f64] = match self {
            Self::FullInformation => &[],
            Self::NoisySignals => &[3.0, 1.0, 0.3, 0.1, 0.03, 0.01],
        };
        noises
            .iter()
            .try_fold(system.no_wedges(), |wedges, &noise| {
                Ok(iterate(system, wedges, noise, 1e-3)?.wedges)
            })
    }
}

/// An equilibrium.
#[derive(Clone, Debug)]
pub struct Found {
    pub wedges: Vec<Wedges>,
    pub approximation: Option<Approximation>,
    pub start: Start,
}

/// The equilibrium from the first start that reaches one.
pub fn equilibrium(system: &System, tolerance: f64, starts: &[Start]) -> Result<Found> {
    let target = (MARGIN * tolerance).max(0.01 * EXACT);
    let completed = system.aggregate_part().map(|part| {
        equilibrium(&part, tolerance, starts).map(|found| with_members(system, found, target))
    });
    if let Some(Ok(found)) = completed.transpose()?
        && found
            .approximation
            .is_none_or(|reached| reached.error <= tolerance)
    {
        return Ok(found);
    }
    let (mut closest, mut failure) = ((f64::INFINITY, 0), None);
    for &start in starts {
        match (start.wedges(system)).and_then(|wedges| iterate(system, wedges, 0.0, target)) {
            Ok(found) if found.error <= tolerance => {
                return Ok(finished(system, found, target, start));
            }
            Ok(found) if found.error < closest.0 => closest = (found.error, order(&found.wedges)),
            Ok(_) => {}
            Err(cause) => failure = failure.or(Some(cause)),
        }
    }
    let (error, order) = closest;
    Err(failure
        .filter(|_| error.is_infinite())
        .unwrap_or(Error::AgentsUnsettled {
            error,
            order,
            tolerance,
        }))
}

/// An equilibrium of the [aggregate part](System::aggregate_part), with the other wedges that it implies.
fn with_members(system: &System, found: Found, target: f64) -> Result<Found> {
    let is_exact = found.approximation.is_none();
    let least = if is_exact { 0.1 * EXACT } else { 0.1 * target };
    let mut wedges = found.wedges;
    wedges[1] = Trial::new(system, wedges.clone(), 0.0)?
        .residual()?
        .implied(1, least)?;
    let Candidate { wedges, error } = Candidate::new(system, wedges, 0.0)?;
    let order = order(&wedges);
    Ok(Found {
        approximation: (!is_exact || error > EXACT).then_some(Approximation { order, error }),
        wedges,
        ..found
    })
}

fn balanced(wedges: &[Wedges]) -> Result<Vec<Balanced>> {
    wedges.iter().map(|part| part.balanced(ROUNDING)).collect()
}

/// The wedges without the states whose Hankel singular values are at most `least`.
fn truncated(
    system: &System,
    wedges: &[Wedges],
    states: &[Balanced],
    least: f64,
) -> Result<Candidate> {
    let each = |(part, states): (&Wedges, &Balanced)| {
        let order = states.values.iter().filter(|&&x| x > least).count();
        part.moved_to(states.orthonormal_step(order))
    };
    let wedges = wedges.iter().zip(states).map(each).collect::<Result<_>>()?;
    Candidate::new(system, wedges, 0.0)
}

/// The finite solution near an approximate one, if there is one.
fn exact(system: &System, found: &Candidate, states: &[Balanced]) -> Option<Candidate> {
    // One partly informed agent has nobody else's errors to forecast, so its solution is finite.
    let forecasters = system
        .agents
        .iter()
        .filter(|agent| !agent.wedges.is_empty());
    let finite = forecasters.count() <= 1 && system.responses.len() == 1;
    let has_gap = |states: &[Balanced], floor: f64| {
        let mut values = states.iter().flat_map(|part| &part.values);
        floor < 0.1 * DISTINCT && values.all(|x| !(floor..DISTINCT).contains(x))
    };
    (finite || has_gap(states, EXACT.max(10.0 * found.error))).then_some(())?;
    let refined = iterate(system, found.wedges.clone(), 0.0, 0.01 * EXACT).ok()?;
    let states = balanced(&refined.wedges).ok()?;
    (finite || has_gap(&states, EXACT)).then_some(())?;
    let lean = truncated(system, &refined.wedges, &states, EXACT).ok();
    let mut candidates = lean.into_iter().chain(finite.then_some(refined));
    candidates.find(|candidate| candidate.error <= EXACT)
}

fn finished(system: &System, mut found: Candidate, target: f64, start: Start) -> Found {
    if let Ok(states) = balanced(&found.wedges) {
        if let Some(Candidate { wedges, .. }) =
            exact(system, &found, &states).filter(|x| x.error <= target / MARGIN)
        {
            return Found {
                wedges,
                approximation: None,
                start,
            };
        }
        // The states that only served to carry the last residual can go.
        let allowed = target.max(found.error);
        let lean = truncated(system, &found.wedges, &states, 0.03 * allowed).ok();
        found = lean.filter(|lean| lean.error <= allowed).unwrap_or(found);
    }
    Found {
        approximation: Some(Approximation {
            order: order(&found.wedges),
            error: found.error,
        }),
        wedges: found.wedges,
        start,
    }
}
