//! Model files with `infoset-model` 0.1.0. Frozen.

use std::f64::consts::TAU;

use infoset_model::{Likelihood, ModelFile, Settings};
use nalgebra::dmatrix;

use super::{Outcome, assert_near};

#[test]
fn a_file_is_linearised_around_its_steady_state() -> Outcome {
    let text = "
        var y; varexo e; parameters rho; rho = 0.9;
        model; log(y) = rho*log(y(-1)) + e; end;
        initval; y = 2; end;
        shocks; var e; stderr 0.01; end;";
    let settings = Settings::default().set("rho", 0.5);
    let file = ModelFile::parse("ar.mod", text.as_bytes(), &settings)?;
    let system = file.model()?.linearize()?;
    assert_near(system.steady_state[0], 1.0, 1e-10);
    assert_near(system.lag[(0, 0)], -0.5, 1e-10);
    Ok(())
}

#[test]
fn a_file_gives_the_likelihood_of_its_estimated_parameters() -> Outcome {
    let text = "
        var y; varexo e; parameters rho; rho = 0.9;
        model(linear); y = rho*y(-1) + e; end;
        shocks; var e; stderr 1; end;
        estimated_params; rho, 0.9; end;
        varobs y;";
    let model = ModelFile::parse("ar.mod", text.as_bytes(), &Settings::default())?.model()?;
    let likelihood = Likelihood::new(&model, dmatrix![1.0; 2.0], None)?;
    let expected = -TAU.ln() - 0.5 * (0.75 - 0.75_f64.ln() + 1.5 * 1.5);
    assert_near(likelihood.at(&[0.5])?, expected, 1e-10);
    assert!(likelihood.at(&[1.5]).is_err());
    Ok(())
}
