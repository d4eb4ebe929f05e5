//! Work that is sent elsewhere gives the result of one process.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use infoset_analysis::internal::Workers;
use infoset_analysis::{ErrorKind, Information, Odds, SamplerSettings, SearchOptions, Settings};

use crate::{data, model};

/// Settings whose tasks go to `carry_out`, and the count of those tasks.
fn sending(
    carry_out: impl Fn(&[u8]) -> Vec<u8> + Send + Sync + 'static,
) -> (SamplerSettings, Arc<AtomicUsize>) {
    let count = Arc::new(AtomicUsize::new(0));
    let counted = count.clone();
    let workers = Workers::new(move |task| {
        counted.fetch_add(1, Ordering::Relaxed);
        Some(carry_out(&task))
    });
    (settings().workers(workers), count)
}

fn settings() -> SamplerSettings {
    SamplerSettings::default().draws(300)
}

fn numbers(odds: &Odds) -> Vec<u64> {
    let each = odds.sets.iter();
    each.map(|set| set.log_marginal_likelihood.to_bits())
        .collect()
}

#[test]
fn a_comparison_and_a_search_are_the_same_on_workers() {
    let model = model(&Settings::default());
    let sets = [Information::observing(["s"]), Information::full()];
    let comparison = || model.comparison(&data(), &sets).unwrap();
    let theirs = comparison();
    let (sent, count) = sending(move |task| theirs.carry_out(task));
    let [there, here] = [sent, settings()].map(|how| comparison().odds(&how).unwrap());
    assert_eq!(numbers(&there), numbers(&here));
    assert!(count.load(Ordering::Relaxed) >= 2 * 4);

    let search = || {
        model
            .search(&data(), &SearchOptions::new(["s", "z"]))
            .unwrap()
    };
    let theirs = search();
    let (sent, count) = sending(move |task| theirs.carry_out(task));
    let [there, here] = [sent, settings()].map(|how| search().odds(&how).unwrap().odds);
    assert_eq!(numbers(&there), numbers(&here));
    assert!(count.load(Ordering::Relaxed) >= 4 + 1 + 4);
}

#[test]
fn a_worker_with_other_data_or_a_damaged_answer_is_refused() {
    let model = model(&Settings::default());
    let [ours, other] =
        [data(), data().nobs(2)].map(|data| model.estimation(&data, &Information::full()).unwrap());
    let error = ours
        .posterior(&sending(move |task| other.carry_out(task)).0)
        .unwrap_err();
    assert!(error.to_string().starts_with("on a worker"), "{error}");
    let options = SearchOptions::new(["s"]).leaders(0);
    let [search, other] =
        [data(), data().nobs(2)].map(|data| model.search(&data, &options).unwrap());
    let error = search
        .odds(&sending(move |task| other.carry_out(task)).0)
        .unwrap_err();
    assert!(error.to_string().contains("not the caller's"), "{error}");
    let error = ours.posterior(&sending(|_| b"?".to_vec()).0).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::File);
}
