//! Proposals that do not depend on where the chain is, from a mixture fitted to the posterior.
//!
//! Most come from a Student t under the transport map, and some from a wider one. If the search found
//! several modes that matter, each has a component too, so that a chain can jump between them.

use infoset_linalg::{Matrix, Vector};
use rand::RngExt;
use rand_distr::ChiSquared;
use statrs::function::gamma::ln_gamma;

use super::proposal::Proposal;
use super::transport::Transport;
use crate::checkpoint::{Reader, Writer, require};
use crate::posterior::State;
use crate::random::{Generator, normals, uniform};
use crate::{Mode, Posterior, Result};

/// The step of a finite difference, in standard deviations.
const DIFFERENCE: f64 = 0.01;

#[derive(Clone, Debug, PartialEq)]
pub struct Independence {
    fitted: Transport,
    /// Empty if there is only one.
    modes: Vec<Transport>,
    /// The recent chance that a proposal was taken, during the warm-up.
    success: f64,
}

/// A Student t in the standard coordinates of a map.
struct Component<'a> {
    weight: f64,
    transport: &'a Transport,
    freedom: f64,
    scale: f64,
}

impl Component<'_> {
    /// With its weight, and less a constant that all share.
    fn log_density(&self, position: &Vector) -> f64 {
        let (standard, log_jacobian) = self.transport.standardise(position);
        let (size, width) = (position.len() as f64, self.freedom * self.scale.powi(2));
        let power = 0.5 * (self.freedom + size);
        let constant = ln_gamma(power) - ln_gamma(0.5 * self.freedom) - 0.5 * size * width.ln();
        let kernel = -power * (standard.norm_squared() / width).ln_1p();
        self.weight.ln() + constant + log_jacobian + kernel
    }

    fn draw(&self, generator: &mut Generator, size: usize) -> Vector {
        let squares = ChiSquared::new(self.freedom).map_or(1.0, |law| generator.sample(law));
        let stretch = self.scale * (self.freedom / squares).sqrt();
        (self.transport).position(&(normals(generator, size) * stretch))
    }
}

impl Independence {
    pub fn new(mode: &Mode) -> Self {
        let all = mode.peaks.iter().filter(|_| mode.peaks.len() > 1);
        Self {
            fitted: Transport::linear(mode.normal().clone()),
            modes: (all.map(|peak| Transport::linear(peak.normal.clone()))).collect(),
            success: 0.1,
        }
    }

    fn components(&self, size: usize) -> Vec<Component<'_>> {
        let of_modes = if self.modes.is_empty() { 0.0 } else { 0.45 };
        let close = |weight, transport| Component {
            weight,
            transport,
            freedom: 5.0 + size as f64,
            // A proposal that is too narrow costs far more than one that is too wide.
            scale: 1.15,
        };
        let wide = Component {
            weight: 0.1,
            transport: &self.fitted,
            freedom: 2.0,
            scale: 1.5,
        };
        let modes = (self.modes.iter()).map(|it| close(of_modes / self.modes.len() as f64, it));
        let fitted = [close(0.9 - of_modes, &self.fitted), wide];
        fitted.into_iter().chain(modes).collect()
    }

    /// The share of steps that use these proposals. The others are those of a random walk, which
    /// leads a chain into and out of the parts that the fit misses.
    pub fn share(&self) -> f64 {
        (8.0 * self.success).clamp(0.1, 0.85)
    }

    /// A proposal, and the log of the proposal density where the chain is over that at the proposal.
    pub fn propose(&self, from: &Vector, generator: &mut Generator) -> (Vector, f64) {
        let (components, mut rest) = (self.components(from.len()), uniform(generator));
        let chosen = components.iter().find(|component| {
            rest -= component.weight;
            rest < 0.0
        });
        let position = chosen.unwrap_or(&components[0]).draw(generator, from.len());
        let log_density = |at: &Vector| {
            let terms = components.iter().map(|component| component.log_density(at));
            terms.fold(f64::NEG_INFINITY, |a, b| {
                a.max(b) + (-(a - b).abs()).exp().ln_1p()
            })
        };
        let log_ratio = log_density(from) - log_density(&position);
        (position, log_ratio)
    }

    /// Takes note of a proposal that had this chance of acceptance.
    pub fn tune(&mut self, chance: f64) {
        self.success += (chance - self.success) / 100.0;
    }

    /// Fits the mixture and the random walk to the gradients at some of these states.
    pub fn learn(&mut self, posterior: &Posterior, states: &[&State], walk: &mut Proposal) {
        let count = states.len().min(30 + 4 * posterior.size());
        let spaced = (0..count).map(|k| states[k * states.len() / count]);
        let steps = &walk.factor * (DIFFERENCE * walk.log_scale.exp());
        let sloped = |state| Some((state, gradient(posterior, state, &steps)?));
        let found: Vec<(&State, Vector)> = spaced.filter_map(sloped).collect();
        let draws: Vec<_> = found.iter().map(|it| (&it.0.position, &it.1)).collect();
        if let Some(fitted) = self.fitted.refitted(&draws) {
            (walk.factor, walk.log_scale) = (fitted.factor().clone(), 0.0);
            self.fitted = fitted;
        }
    }

    pub fn write(&self, writer: &mut Writer) {
        writer.numbers(&[self.success]);
        self.fitted.write(writer);
        writer.count(self.modes.len());
        self.modes.iter().for_each(|mode| mode.write(writer));
    }

    pub fn read(reader: &mut Reader, size: usize) -> Result<Self> {
        let (success, fitted) = (reader.number()?, Transport::read(reader, size)?);
        require((0.0..=1.0).contains(&success))?;
        let modes = (0..reader.count(usize::MAX)?).map(|_| Transport::read(reader, size));
        Ok(Self {
            fitted,
            modes: modes.collect::<Result<_>>()?,
            success,
        })
    }
}

/// The exact gradient, or else differences along the columns of `steps`, which is lower triangular.
fn gradient(posterior: &Posterior, state: &State, steps: &Matrix) -> Option<Vector> {
    let mut gradient = Vector::zeros(posterior.size());
    if posterior.has_gradient() {
        let outcome = posterior.evaluate_gradient(state.position.clone(), gradient.as_mut_slice());
        return outcome.ok().map(|_| gradient);
    }
    for (rise, step) in gradient.iter_mut().zip(steps.column_iter()) {
        *rise = posterior.evaluate(&state.position + step).ok()?.height() - state.height();
    }
    steps.tr_solve_lower_triangular(&gradient)
}
