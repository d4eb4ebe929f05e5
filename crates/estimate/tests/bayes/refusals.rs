//! Bad input gets an error that says what is wrong.

use std::fmt::Debug;
use std::sync::atomic::{AtomicUsize, Ordering};

use infoset_estimate::{
    Cause, Chain, Draws, Error, Metropolis, Parameter, Population, Posterior, Rejection, Smc,
    Summary,
};

use crate::{flat, parameter, standard_normals};

#[track_caller]
fn assert_refused<T: Debug>(result: Result<T, Error>, reason: &str) {
    let message = result.unwrap_err().to_string();
    assert!(message.contains(reason), "{message}");
}

fn bowl(size: usize) -> Posterior<'static> {
    Posterior::new(standard_normals(size), |x| Ok(-9.0 * x[0] * x[0])).unwrap()
}

#[test]
fn a_posterior_needs_distinct_parameters_with_priors_and_room() {
    let new = |parameters| Posterior::new(parameters, |_| Ok(0.0));
    let a = parameter("a", flat(0.0, 1.0));
    assert_refused(new(vec![]), "parameters must be at least 1");
    assert_refused(new(vec![a.clone(), a.clone()]), "declared twice");
    assert_refused(new(vec![Parameter::new("b", 0.0)]), "\"b\" has no prior");
    for lower in [1.0, 2.0, f64::NAN] {
        assert_refused(new(vec![a.clone().at_least(lower)]), "no prior probability");
    }
    assert_eq!(bowl(2).log_prior(&[0.0]), f64::NEG_INFINITY);
}

#[test]
fn counts_out_of_range_are_named() {
    let posterior = bowl(6);
    let mode = posterior.mode(1, 0).unwrap();
    let sample = |draws, chains| Metropolis::new(draws, 0).sample(&posterior, &mode, chains);
    assert_refused(posterior.mode(0, 0), "starts must be at least 1, not 0");
    assert_refused(sample(3, 1), "draws must be at least 4, not 3");
    assert_refused(sample(usize::MAX, 1), "draws must be at most");
    assert_refused(sample(10, 0), "chains must be at least 1");
    assert_refused(Smc::new(23, 0).sample(&posterior, 1), "at least 24, not 23");
    assert_refused(Smc::new(usize::MAX, 0).sample(&posterior, 1), "at most");
    let settings = Metropolis::new(4, 0).with_warmup(0);
    let short = settings.sample(&posterior, &mode, 1).unwrap();
    assert_refused(short.marginal_likelihood(&posterior), "moved too little");
    assert_eq!(short.harmonic_mean(), None);
    assert_refused(Summary::from_chains("x", &[]), "at least 4");
    assert_refused(
        Summary::from_chains("x", &[vec![f64::NAN; 4]]),
        "not finite",
    );
    assert_refused(Summary::from_chains("x", &[vec![0.0; 4], vec![]]), "differ");
}

#[test]
fn only_finished_distinct_runs_of_one_length_and_posterior_are_joined() {
    let (posterior, other) = (bowl(1), bowl(2));
    let mode = posterior.mode(1, 0).unwrap();
    let chain = |draws, seed, index, steps| {
        let settings = Metropolis::new(draws, seed).with_warmup(10);
        let mut chain = Chain::start(&posterior, &mode, &settings, index).unwrap();
        chain.advance(&posterior, steps).map(|()| chain).unwrap()
    };
    let join = |second| Draws::from_chains(&posterior, &[chain(20, 0, 0, 30), second]);
    assert_refused(join(chain(20, 0, 1, 29)), "index 1 is not finished");
    assert_refused(join(chain(21, 0, 1, 31)), "has 21 draws");
    assert_refused(join(chain(20, 0, 0, 30)), "given twice");
    assert_refused(Draws::from_chains(&posterior, &[]), "there is no chain");
    assert_refused(chain(20, 0, 0, 30).extend_to(19), "at least 20");
    let draws = join(chain(20, 1, 0, 30)).unwrap();

    let mut population = Population::start(&posterior, &Smc::new(20, 0), 0).unwrap();
    let unfinished = Draws::from_populations(&posterior, &[population.clone()]);
    assert_refused(unfinished, "not finished");

    let reason = "another posterior";
    assert_refused(draws.marginal_likelihood(&other), reason);
    assert_refused(Metropolis::new(9, 0).sample(&other, &mode, 1), reason);
    assert_refused(chain(20, 0, 0, 0).advance(&other, 1), reason);
    assert_refused(Draws::from_chains(&other, &[chain(20, 0, 0, 30)]), reason);
    assert_refused(population.advance(&other), reason);
}

#[test]
fn a_likelihood_that_rejects_everything_is_given_up_on_with_its_reason() {
    let calls = AtomicUsize::new(0);
    let posterior = Posterior::new(standard_normals(2), |_| {
        calls.fetch_add(1, Ordering::Relaxed);
        Err(Rejection::new(Cause::Indeterminate, "the rule is passive"))
    })
    .unwrap();
    assert_refused(posterior.mode(2, 0), "the rule is passive");
    assert_refused(
        Smc::new(2000, 0).sample(&posterior, 1),
        "the rule is passive",
    );
    assert!(calls.load(Ordering::Relaxed) < 25_000);
}

#[test]
fn a_posterior_without_a_finite_integral_ends_in_an_error() {
    let posterior = Posterior::new(standard_normals(1), |x| Ok(x[0].powi(4))).unwrap();
    assert!(!posterior.mode(4, 0).unwrap().is_verified());
    assert_refused(Smc::new(50, 0).sample(&posterior, 1), "stalled");
}
