//! The derivative of the observables' distribution, by extrapolated differences with their errors.

use infoset::Vector;
use infoset::linalg::{UNIT_ROOT_TOLERANCE, eigenvalues};
use rayon::prelude::*;

use super::distribution::{Measurements, Observed, Signature};
use crate::Result;

/// A derivative no larger than so many times its error counts as zero.
pub(super) const MARGIN: f64 = 10.0;

/// The derivative in each parameter that has one.
pub(super) struct Jacobian {
    pub base: Measurements,
    pub slopes: Vec<Slope>,
}

pub(super) struct Slope {
    pub parameter: usize,
    pub values: Vector,
    /// An estimate of the length of the error in `values`.
    pub error: f64,
    /// A move that changes the distribution by a few percent, toward a side that has solutions.
    pub stride: f64,
    /// Any smooth function's derivative is near the weighted sum of its changes from the base to these.
    pub stencil: Vec<(f64, Measurements)>,
}

impl Slope {
    pub fn is_zero(&self) -> bool {
        self.values.norm() <= MARGIN * self.error
    }
}

impl Jacobian {
    pub fn new(observed: &Observed, at: &[f64], free: &[usize], uses_means: bool) -> Result<Self> {
        let base = observed.at(at)?;
        let signature = Signature::new(&base, free.len(), uses_means)?;
        let centre = signature.of(&base)?;
        let trends = unit_roots(&base);
        let slope = |&parameter: &usize| {
            let line = Line {
                observed,
                signature: &signature,
                centre: &centre,
                at,
                parameter,
            };
            line.keeps(trends).then(|| line.slope()).flatten()
        };
        let slopes = free.par_iter().filter_map(slope).collect();
        observed.monitor.check()?;
        Ok(Self { base, slopes })
    }
}

fn unit_roots(measurements: &Measurements) -> usize {
    let roots = eigenvalues(measurements.process.transition()).unwrap_or_default();
    (roots
        .iter()
        .filter(|root| root.norm() > 1.0 - UNIT_ROOT_TOLERANCE))
    .count()
}

/// The distribution as one parameter moves.
struct Line<'a> {
    observed: &'a Observed,
    signature: &'a Signature,
    centre: &'a Vector,
    at: &'a [f64],
    parameter: usize,
}

impl Line<'_> {
    /// The change in the signature, and the process, if there is a solution there.
    fn moved(&self, step: f64) -> Option<(Vector, Measurements)> {
        let mut values = self.at.to_vec();
        values[self.parameter] += step;
        let process = self.observed.at(&values).ok()?;
        Some((self.signature.of(&process).ok()? - self.centre, process))
    }

    fn widest(&self) -> f64 {
        0.05 * self.at[self.parameter].abs().max(1.0)
    }

    fn first_step(&self) -> f64 {
        let value = self.at[self.parameter].abs();
        1e-3 * if value > 0.0 { value } else { 1.0 }
    }

    /// Whether so many unit roots stay as the parameter moves. Where one does not, the spectrum's
    /// derivative misleads: to first order, a root that leaves the circle only rescales the spectrum.
    fn keeps(&self, trends: usize) -> bool {
        let neighbours = [1.0, -1.0].into_iter();
        let mut neighbours = neighbours.filter_map(|side| self.moved(side * self.first_step()));
        trends == 0 || neighbours.all(|(_, process)| unit_roots(&process) >= trends)
    }

    /// The step that changes the distribution by a set amount, whatever the parameter's units.
    /// There is none if the distribution jumps.
    fn step(&self) -> Option<f64> {
        let wanted = self.observed.accuracy.powf(0.25).max(1e-3);
        let (mut step, mut widest) = (self.first_step(), self.widest());
        for _ in 0..12 {
            let Some((change, _)) = self.moved(step).or_else(|| self.moved(-step)) else {
                step /= 16.0;
                widest = step;
                continue;
            };
            let ratio = wanted / change.amax();
            // Growing slowly also settles on a change that goes with the square of the step.
            let ratio = if ratio > 1.0 { ratio.powf(0.6) } else { ratio };
            let next = (step * ratio.clamp(1e-2, 1e3)).min(widest);
            if (step / 3.0..step * 3.0).contains(&next) {
                return Some(step);
            }
            step = next;
        }
        None
    }

    fn slope(&self) -> Option<Slope> {
        let (first, mut best) = (self.step()?, None::<Slope>);
        for step in [first, first / 8.0, first / 64.0] {
            let found = (self.central(step))
                .or_else(|| self.one_sided(step))
                .or_else(|| self.one_sided(-step));
            best = (best.into_iter().chain(found)).min_by(|a, b| a.error.total_cmp(&b.error));
            if (best.as_ref()).is_some_and(|best| best.error <= 1e-7 * best.values.norm()) {
                break;
            }
        }
        // Differences that disagree by more than the solutions' own errors show a jump.
        let noise = (1e2 * self.observed.accuracy).max(1e-7) * self.spread(first);
        best.filter(|best| best.error <= noise.max(1e-3 * best.values.norm()))
    }

    /// The length of the error in a derivative, for an error of one in each entry of the signature.
    fn spread(&self, step: f64) -> f64 {
        (self.centre.len() as f64).sqrt() / step.abs()
    }

    fn central(&self, step: f64) -> Option<Slope> {
        let (mut quotients, mut stencil) = (Vec::new(), Vec::new());
        for step in [step, step / 2.0, step / 4.0] {
            let (above, below) = (self.moved(step)?, self.moved(-step)?);
            quotients.push((above.0 - below.0) / (2.0 * step));
            stencil = vec![(0.5 / step, above.1), (-0.5 / step, below.1)];
        }
        Some(self.extrapolated(quotients, 4.0, step, stencil))
    }

    fn one_sided(&self, step: f64) -> Option<Slope> {
        let steps = [1.0, 2.0, 4.0, 8.0, 16.0].map(|parts| step / parts);
        let points = (steps.iter().map(|&step| self.moved(step))).collect::<Option<Vec<_>>>()?;
        let quotients = (points.iter().zip(steps)).map(|(point, step)| &point.0 / step);
        let quotients = quotients.collect();
        let weights = [2.0 / steps[4], -1.0 / steps[3]];
        let nearest = points.into_iter().rev().map(|point| point.1);
        let stencil = weights.into_iter().zip(nearest).collect();
        Some(self.extrapolated(quotients, 2.0, step, stencil))
    }

    /// Richardson's limit of quotients whose leading error falls by `factor` from each to the next.
    fn extrapolated(
        &self,
        mut quotients: Vec<Vector>,
        factor: f64,
        step: f64,
        stencil: Vec<(f64, Measurements)>,
    ) -> Slope {
        let (mut power, mut error) = (factor, 0.0);
        while quotients.len() > 1 {
            error = (&quotients[1] - &quotients[0]).norm();
            let better = |pair: &[Vector]| (&pair[1] * power - &pair[0]) / (power - 1.0);
            quotients = quotients.windows(2).map(better).collect();
            power *= factor;
        }
        Slope {
            parameter: self.parameter,
            values: quotients.swap_remove(0),
            error: error.max(self.observed.accuracy * self.spread(step)),
            stride: (50.0 * step.abs()).min(self.widest()).copysign(step),
            stencil,
        }
    }
}
