//! The papers' results, checked numerically. The names of the tests read as a list of them.

mod bad_input;
mod bgw;
mod canonical;
mod cerda;
mod expectations;
mod fast_filter;
mod fast_solution;
mod franco;
mod franco_estimation;
mod herbst;
mod knowledge;
mod partial_information;
mod selection;
mod state_space;
mod statsmodels;
mod svensson;
mod var;
mod var_hidden_trend;

use proptest::test_runner::{Config, RngSeed};

fn seeded() -> Config {
    Config {
        max_shrink_iters: 0,
        rng_seed: RngSeed::Fixed(2007),
        failure_persistence: None,
        max_global_rejects: 100_000,
        ..Config::default()
    }
}

/// Requires two matrices to agree, relative to the first one's largest entry if that exceeds one.
#[track_caller]
fn assert_close(expected: &infoset::Matrix, computed: &infoset::Matrix, tolerance: f64) {
    let gap = infoset_oracles::dense::gap(expected, computed);
    assert!(
        gap <= tolerance,
        "gap {gap:e}\nexpected {expected}computed {computed}"
    );
}
