//! The solvers against closed forms, brute force, and inputs that have broken other solvers.

mod decompositions;
mod kernels;
mod lyapunov;
mod lyapunov_doubling;
mod riccati;
mod riccati_doubling;
mod structure;

use proptest::test_runner::{Config, RngSeed};

fn seeded() -> Config {
    Config {
        max_shrink_iters: 0,
        rng_seed: RngSeed::Fixed(2007),
        failure_persistence: None,
        ..Config::default()
    }
}
