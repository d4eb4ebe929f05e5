//! Several agents, equilibria and inference with `infoset` 0.2.0. Frozen.

use infoset::{AgentsModel, LinearModel, Matrix, Selection, StateSpace};
use nalgebra::dmatrix;

use super::{Outcome, assert_near};

/// In `(x, s, aᵢ, a)`: `x = u`, `s = x + η`, `aᵢ = (x + a)/2` and `a = aᵢ`.
fn beauty_contest() -> infoset::Result<LinearModel> {
    let current = dmatrix![
         1.0, 0.0,  0.0,  0.0;
        -1.0, 1.0,  0.0,  0.0;
        -0.5, 0.0,  1.0, -0.5;
         0.0, 0.0, -1.0,  1.0
    ];
    let shock = dmatrix![-1.0, 0.0; 0.0, -1.0; 0.0, 0.0; 0.0, 0.0];
    LinearModel::new(Matrix::zeros(4, 4), current, Matrix::zeros(4, 4), shock)
}

/// With `aᵢ = k sᵢ` and `Eᵢ x = sᵢ/2`, `k = (1 + k)/4`.
#[test]
fn players_with_private_signals_give_them_a_weight_of_a_third() -> Outcome {
    let solution = AgentsModel::new(beauty_contest()?, vec![vec![1]])?
        .with_choice(2, 0, 2)?
        .with_average(3, 3)?
        .with_idiosyncratic(&[1])?
        .solve()?;
    let impact = &solution.variables.impulse_responses(1)?[0];
    assert_near(impact[(3, 0)], 1.0 / 3.0, 1e-9);
    assert_near(solution.dispersion()?[2], 1.0 / 9.0, 1e-9);
    assert_near(solution.error_variances(0)?[0], 0.5, 1e-9);
    Ok(())
}

#[test]
fn a_common_action_reveals_the_state_only_in_the_revealing_equilibrium() -> Outcome {
    let seen = Matrix::identity(4, 4).select_rows(&[1, 3]);
    for (selection, expected) in [(Selection::Minimal, 0.5), (Selection::Revealing, 1.0)] {
        let model = beauty_contest()?
            .with_choice(2, 2)?
            .with_selection(selection);
        let equilibrium = model.solve_observing(&seen)?.equilibrium;
        let impact = &equilibrium.process(&[3])?.impulse_responses(1)?[0];
        assert_near(impact[(0, 0)], expected, 1e-10);
    }
    Ok(())
}

#[test]
fn a_gap_in_an_autoregression_is_filled_from_its_neighbours() -> Outcome {
    let model = StateSpace::new(dmatrix![0.5], dmatrix![1.0], dmatrix![1.0])?;
    let (variables, data) = (dmatrix![1.0], dmatrix![2.0; f64::NAN; 3.0]);
    let inference = model.infer(&variables, &data)?;
    let (smoothed, _shocks) = inference.smoothed()?;
    assert_near(smoothed.means[1], 0.4 * 5.0, 1e-10);
    assert_near(smoothed.standard_deviations[1].powi(2), 0.8, 1e-10);
    assert_near(inference.forecast(1)?.means[0], 1.5, 1e-10);
    Ok(())
}
