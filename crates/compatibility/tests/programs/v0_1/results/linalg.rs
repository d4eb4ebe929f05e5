//! Matrix equations with `infoset-linalg` 0.1.0. Frozen.

use infoset_linalg::{Error, Regulator, lyapunov, rank, spectral_radius};
use nalgebra::dmatrix;

use super::{Outcome, assert_near};

#[test]
fn the_cheapest_control_reflects_an_explosive_root() -> Outcome {
    let problem = Regulator::new(dmatrix![2.0], dmatrix![1.0], dmatrix![0.0], dmatrix![1.0]);
    let solution = problem.solve()?;
    assert_near(solution.value[(0, 0)], 3.0, 1e-10);
    assert_near(solution.spectral_radius, 0.5, 1e-10);
    Ok(())
}

#[test]
fn only_a_stable_autoregression_has_a_variance() -> Outcome {
    assert_near(
        lyapunov(&dmatrix![0.5], &dmatrix![3.0])?[(0, 0)],
        4.0,
        1e-10,
    );
    let explosive = lyapunov(&dmatrix![2.0], &dmatrix![3.0]);
    assert!(matches!(explosive, Err(Error::NotStationary { .. })));
    Ok(())
}

#[test]
fn an_outer_product_has_one_root_that_is_not_zero() -> Outcome {
    let matrix = dmatrix![1.0, 2.0; 2.0, 4.0];
    assert_eq!(rank(&matrix)?, 1);
    assert_near(spectral_radius(&matrix)?, 5.0, 1e-10);
    Ok(())
}
