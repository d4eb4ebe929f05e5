//! Checkpoints of format 1 stay readable, and bad ones are refused.
//!
//! The two records were saved by `to_bytes("fixture")` from [`posterior`] with seed 7 and index 1: a
//! chain of 40 draws after 110 steps, of which 100 are the warm-up, and 20 particles after one stage.
//! They must never be made afresh.

use approx::assert_abs_diff_eq;
use infoset_estimate::{
    Cause, Chain, CheckpointError, Draws, Error, Family, Kernel, Metropolis, Parameter, Population,
    Posterior, Rejection,
};
use sha2::{Digest, Sha256};

use crate::{flat, level, parameter, prior, standard_normals, with_gradient};

const CHAIN: &[u8] = include_bytes!("records/chain-1.checkpoint");
const POPULATION: &[u8] = include_bytes!("records/population-1.checkpoint");

fn with_second(second: Parameter) -> Posterior<'static> {
    let parameters = vec![parameter("a", prior(Family::Gamma, 1.0, 0.5)), second];
    let log_likelihood = |x: &[f64]| match x[0] {
        1.5.. => Err(Rejection::new(Cause::NoAgentsFilter, "")),
        _ => Ok(-50.0 * (x[0] - x[1]).powi(2)),
    };
    Posterior::new(parameters, log_likelihood).unwrap()
}

fn posterior() -> Posterior<'static> {
    with_second(parameter("b", flat(0.0, 1.0)))
}

fn problem<T: std::fmt::Debug>(result: Result<T, Error>) -> CheckpointError {
    match result {
        Err(Error::Checkpoint(problem)) => problem,
        other => panic!("{other:?}"),
    }
}

/// The bytes with one word replaced, under a checksum that fits.
fn rewritten(bytes: &[u8], place: usize, word: u64) -> Vec<u8> {
    let mut bytes = bytes[..bytes.len() - 32].to_vec();
    bytes[8 * place..][..8].copy_from_slice(&word.to_le_bytes());
    bytes.extend(Sha256::digest(&bytes));
    bytes
}

#[test]
fn a_chain_of_format_1_resumes_to_the_draws_of_the_run_that_saved_it() {
    let posterior = posterior();
    let mut chain = Chain::from_bytes(CHAIN, &posterior, "fixture").unwrap();
    let progress = (chain.index(), chain.steps_done(), chain.steps_total());
    assert_eq!((chain.settings().seed(), progress), (7, (1, 110, 140)));
    chain.advance(&posterior, 30).unwrap();
    let draws = Draws::from_chains(&posterior, &[chain]).unwrap();
    assert_abs_diff_eq!(
        draws.values(0, 39)[0],
        0.776_901_977_919_975,
        epsilon = 1e-9
    );
}

#[test]
fn so_does_a_population() {
    let posterior = posterior();
    let mut population = Population::from_bytes(POPULATION, &posterior, "fixture").unwrap();
    assert!(population.index() == 1 && !population.is_finished());
    while !population.is_finished() {
        population.advance(&posterior).unwrap();
    }
    let draws = Draws::from_populations(&posterior, &[population]).unwrap();
    let marginal = draws.marginal_likelihood(&posterior).unwrap();
    assert_abs_diff_eq!(marginal.log, -1.641_795_761_050_307, epsilon = 1e-9);
}

#[test]
fn each_kind_of_wrong_checkpoint_has_its_own_error() {
    let posterior = posterior();
    let open = |bytes: &[u8], identity| problem(Chain::from_bytes(bytes, &posterior, identity));
    assert_eq!(
        open(b"a,b\n1,2\n", "fixture"),
        CheckpointError::NotACheckpoint
    );
    assert_eq!(open(POPULATION, "fixture"), CheckpointError::OtherSampler);
    assert_eq!(open(CHAIN, "other data"), CheckpointError::OtherIdentity);
    assert!(matches!(
        open(&rewritten(CHAIN, 1, 2), "fixture"),
        CheckpointError::NewerVersion { found: 2, .. }
    ));
    for second in [
        parameter("c", flat(0.0, 1.0)),
        parameter("b", flat(0.0, 2.0)),
        parameter("b", flat(0.0, 1.0)).at_most(0.99),
        parameter("b", prior(Family::Beta, 0.5, 0.2)),
    ] {
        let opened = Population::from_bytes(POPULATION, &with_second(second), "fixture");
        assert_eq!(problem(opened), CheckpointError::OtherPriors);
    }
    let other_start = with_second(Parameter::new("b", 0.1).with_prior(flat(0.0, 1.0)));
    assert!(Chain::from_bytes(CHAIN, &other_start, "fixture").is_ok());
}

#[test]
fn every_truncation_and_every_changed_byte_is_noticed() {
    let posterior = posterior();
    let open = |bytes: &[u8]| problem(Chain::from_bytes(bytes, &posterior, "fixture"));
    for place in 0..CHAIN.len() {
        assert_eq!(open(&CHAIN[..place]), CheckpointError::Damaged);
        let mut bytes = CHAIN.to_vec();
        bytes[place] ^= 1 << (place % 8);
        let expected = match place {
            ..8 => CheckpointError::NotACheckpoint,
            _ => CheckpointError::Damaged,
        };
        assert_eq!(open(&bytes), expected);
    }
    assert_eq!(open(&[CHAIN, b"\n"].concat()), CheckpointError::Damaged);
}

/// The bytes with each word in turn replaced by each of a few that are out of the ordinary.
fn nonsense(original: &[u8]) -> impl Iterator<Item = Vec<u8>> {
    let numbers = [f64::NAN, f64::MAX, f64::MIN, -0.0, -1.0, 700.0].map(f64::to_bits);
    let words = [[0, 1, 5, 9_999_999, 1 << 40, u64::MAX], numbers];
    (1..original.len() / 8 - 4).flat_map(move |place| {
        (words.into_iter().flatten()).map(move |word| rewritten(original, place, word))
    })
}

#[test]
fn nonsense_under_a_right_checksum_is_refused_or_runs_without_a_panic() {
    let posterior = posterior();
    let (mut opened, mut refused) = (0, 0);
    for original in [CHAIN, POPULATION] {
        for bytes in nonsense(original) {
            let draws = if let Ok(mut chain) = Chain::from_bytes(&bytes, &posterior, "fixture") {
                chain.advance(&posterior, 50).unwrap();
                Draws::from_chains(&posterior, &[chain])
            } else if let Ok(mut it) = Population::from_bytes(&bytes, &posterior, "fixture") {
                while !it.is_finished() && it.advance(&posterior).is_ok() {}
                Draws::from_populations(&posterior, &[it])
            } else {
                refused += 1;
                continue;
            };
            opened += draws.map_or(0, |draws| draws.summaries().len() / 2);
        }
    }
    assert!(opened > 100 && refused > 100, "{opened} {refused}");
}

/// Each chain is saved just before its warm-up fits the map.
#[test]
fn so_is_nonsense_in_the_chains_of_other_kernels() {
    let posterior = with_gradient(standard_normals(1), level);
    let mode = posterior.mode(1, 1).unwrap();
    for kernel in [Kernel::Independence, Kernel::Nuts] {
        let settings = Metropolis::new(4, 1).with_warmup(10).with_kernel(kernel);
        let mut chain = Chain::start(&posterior, &mode, &settings, 0).unwrap();
        chain.advance(&posterior, 8).unwrap();
        let (mut opened, mut refused) = (0, 0);
        for bytes in nonsense(&chain.to_bytes("")) {
            let Ok(mut chain) = Chain::from_bytes(&bytes, &posterior, "") else {
                refused += 1;
                continue;
            };
            chain.advance(&posterior, 6).unwrap();
            opened += usize::from(Draws::from_chains(&posterior, &[chain]).is_ok());
        }
        assert!(opened > 100 && refused > 100, "{opened} {refused}");
    }
}
