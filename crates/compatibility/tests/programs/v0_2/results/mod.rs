//! Short programs whose answers are known in closed form. Frozen.

#![allow(clippy::all, reason = "a new lint must not call for a change")]

mod analysis;
mod core;
mod data;
mod estimate;
mod model;

type Outcome = Result<(), Box<dyn std::error::Error>>;

#[track_caller]
fn assert_near(computed: f64, expected: f64, tolerance: f64) {
    assert!(
        (computed - expected).abs() <= tolerance,
        "{computed} is not {expected}"
    );
}
