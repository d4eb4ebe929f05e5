//! One trajectory of the no-U-turn sampler, by nuts-rs.
//!
//! A chain of nuts-rs cannot be saved. So each trajectory gets a new one that adapts nothing, and that
//! sees only the standard coordinates of the transport map.

use std::collections::HashMap;

use infoset_linalg::Vector;
use nuts_rs::rand::Rng;
use nuts_rs::{
    Chain, CpuLogpFunc, CpuMath, CpuMathError, FlowNutsSettings, HasDims, LogpError, Settings,
    StepSizeAdaptMethod, WalnutsOptions,
};

use crate::random::Generator;

/// A step that changes the energy by more is taken again in halves, as in Bou-Rabee, Carpenter, Kleppe
/// and Liu's (2025) WALNUTS. So a chain can enter narrow parts without short steps everywhere.
const ENERGY_ERROR: f64 = 2.0;
/// A step that fails after so many halvings ends the trajectory. One that crosses an edge fails them all.
const HALVINGS: u64 = 4;

/// What became of a trajectory.
pub struct Trajectory {
    /// The point drawn from it.
    pub end: Vector,
    /// The mean over its points of the chance that Metropolis would take them.
    pub acceptance: f64,
    /// Whether it was cut short, by a point without a density or by an error in its energy.
    pub is_cut: bool,
}

/// Draws from a trajectory through `start`. `density` gives the log density and its gradient.
pub fn follow(
    start: &Vector,
    step: f64,
    generator: &mut Generator,
    density: impl FnMut(&Vector) -> Option<(f64, Vector)>,
) -> Option<Trajectory> {
    // The default integrator is exact for a standard normal, so steps are long where the map fits.
    let mut settings = FlowNutsSettings {
        num_tune: 0,
        max_leapfrog_steps: Some(1024),
        walnuts: Some(WalnutsOptions {
            max_error: ENERGY_ERROR,
            max_step_halvings: HALVINGS,
            ..WalnutsOptions::default()
        }),
        ..FlowNutsSettings::default()
    };
    let steps = &mut settings.adapt_options.step_size_settings;
    (steps.adapt_options.method, steps.jitter) = (StepSizeAdaptMethod::Fixed(step), None);
    let size = start.len();
    let math = CpuMath::new(Target { size, density });
    let mut chain = settings.new_chain(0, math, generator).ok()?;
    chain.set_position(start.as_slice()).ok()?;
    let (end, _, statistics, progress) = chain.expanded_draw().ok()?;
    Some(Trajectory {
        end: Vector::from_column_slice(&end),
        acceptance: statistics.adapt.step_size.mean_tree_accept,
        is_cut: progress.diverging,
    })
}

#[derive(Debug, thiserror::Error)]
#[error("the density is zero")]
struct NoDensity;

impl LogpError for NoDensity {
    fn is_recoverable(&self) -> bool {
        true
    }
}

/// A density, with the identity as the transformation that nuts-rs asks for.
struct Target<F> {
    size: usize,
    density: F,
}

impl<F> HasDims for Target<F> {
    fn dim_sizes(&self) -> HashMap<String, u64> {
        HashMap::new()
    }
}

impl<F: FnMut(&Vector) -> Option<(f64, Vector)>> CpuLogpFunc for Target<F> {
    type LogpError = NoDensity;
    type FlowParameters = ();
    type ExpandedVector = ();

    fn dim(&self) -> usize {
        self.size
    }

    fn logp(&mut self, position: &[f64], gradient: &mut [f64]) -> Result<f64, NoDensity> {
        let found = (self.density)(&Vector::from_column_slice(position));
        let (height, slopes) = found.ok_or(NoDensity)?;
        for (place, &slope) in gradient.iter_mut().zip(&slopes) {
            // nuts-rs refuses to start where a slope is exactly zero.
            *place = if slope == 0.0 { 1e-300 } else { slope };
        }
        Ok(height)
    }

    fn expand_vector<R: Rng + ?Sized>(&mut self, _: &mut R, _: &[f64]) -> Result<(), CpuMathError> {
        Ok(())
    }

    fn inv_transform_normalize(
        &mut self,
        (): &(),
        position: &[f64],
        gradient: &[f64],
        new_position: &mut [f64],
        new_gradient: &mut [f64],
    ) -> Result<f64, NoDensity> {
        new_position.copy_from_slice(position);
        new_gradient.copy_from_slice(gradient);
        Ok(0.0)
    }

    fn init_from_untransformed_position(
        &mut self,
        (): &(),
        position: &[f64],
        gradient: &mut [f64],
        new_position: &mut [f64],
        new_gradient: &mut [f64],
        _clip: Option<f64>,
    ) -> Result<(f64, f64), NoDensity> {
        let height = self.logp(position, gradient)?;
        let copied =
            self.inv_transform_normalize(&(), position, gradient, new_position, new_gradient);
        Ok((height, copied?))
    }

    fn init_from_transformed_position(
        &mut self,
        (): &(),
        position: &mut [f64],
        gradient: &mut [f64],
        new_position: &[f64],
        new_gradient: &mut [f64],
        clip: Option<f64>,
    ) -> Result<(f64, f64), NoDensity> {
        let (from, to) = (new_position, position);
        self.init_from_untransformed_position(&(), from, new_gradient, to, gradient, clip)
    }

    fn init_transformation<R: Rng + ?Sized>(
        &mut self,
        _: &mut R,
        _position: &[f64],
        _gradient: &[f64],
        _chain: u64,
    ) -> Result<(), NoDensity> {
        Ok(())
    }

    fn new_transformation<R: Rng + ?Sized>(
        &mut self,
        _: &mut R,
        _size: usize,
        _chain: u64,
    ) -> Result<(), NoDensity> {
        Ok(())
    }

    fn transformation_id(&self, (): &()) -> Result<i64, NoDensity> {
        Ok(0)
    }
}
