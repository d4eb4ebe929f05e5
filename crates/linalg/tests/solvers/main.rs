//! The solvers against closed forms, brute force, and inputs that have broken other solvers.

mod decompositions;
mod fast_lyapunov;
mod fast_riccati;
mod kernels;
mod lyapunov;
mod riccati;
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
