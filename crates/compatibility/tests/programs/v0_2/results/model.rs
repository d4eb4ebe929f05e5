//! Who knows what, and gradients, with `infoset-model` 0.2.0. Frozen.

use std::f64::consts::TAU;

use infoset_model::{Declarations, Likelihood, ModelFile, Settings};
use nalgebra::dmatrix;

use super::{Outcome, assert_near};

/// The guess is half of a signal with the variance `σ² + 1`, when `σ = 1`. In general its variance
/// is `v = σ⁴/(σ² + 1)`, whose slope there is 1.5.
#[test]
fn a_guess_from_a_noisy_signal_has_its_likelihood_and_gradient() -> Outcome {
    let text = "
        var x guess; varexo e;
        model(linear); x = e; guess = EXPECTATION(0)(x); end;
        shocks; var e; stderr 1; end;
        estimated_params; stderr e, 1; end;
        varobs guess;";
    let model = ModelFile::parse("guess.mod", text.as_bytes(), &Settings::default())?.model()?;
    let model = model.with_agents(&Declarations::default().agents_observe("x + noise(1)"))?;
    let likelihood = Likelihood::with_agents(&model, dmatrix![1.0])?;
    let mut slope = [0.0];
    let value = likelihood.gradient(&[1.0], &mut slope)?;
    assert_near(value, -0.5 * ((0.5 * TAU).ln() + 2.0), 1e-10);
    assert_near(slope[0], 1.5, 1e-6);
    Ok(())
}
