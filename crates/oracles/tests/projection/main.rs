//! The projection oracle against closed forms, and against values computed separately in NumPy.

mod defects;
mod economies;
mod one_agent;
mod random;
mod several_agents;

use infoset_oracles::Matrix;

#[track_caller]
fn assert_close(computed: f64, expected: f64, tolerance: f64) {
    assert!(
        (computed - expected).abs() <= tolerance,
        "{computed} against {expected}"
    );
}

/// Half a unit in the last place of a value that is given to seven decimals.
const SEVEN_DECIMALS: f64 = 5.1e-8;

#[track_caller]
fn assert_response(responses: &[Matrix], entry: (usize, usize), expected: &[f64], tolerance: f64) {
    for (lag, &value) in expected.iter().enumerate() {
        assert_close(responses[lag][entry], value, tolerance);
    }
}
