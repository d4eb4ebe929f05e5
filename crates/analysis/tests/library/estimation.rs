//! Progress, cancellation and odds.

use std::sync::{Arc, OnceLock};

use infoset_analysis::{
    ErrorKind, Estimation, Event, Information, Monitor, Sampler, SamplerSettings, Settings,
};

use crate::{data, model, recording};

fn estimation(settings: &Settings) -> Estimation {
    model(settings)
        .estimation(&data(), &Information::full())
        .unwrap()
}

fn short() -> SamplerSettings {
    SamplerSettings::default()
        .draws(1000)
        .warmup(200)
        .chains(2)
        .starts(1)
}

/// Settings whose monitor cancels the work at the first event that `when` accepts.
fn cancelling(when: fn(Event) -> bool) -> Settings {
    let slot = Arc::new(OnceLock::<Monitor>::new());
    let own = slot.clone();
    let monitor = Monitor::new(move |event| {
        if when(event) {
            own.get().unwrap().cancel();
        }
    });
    Settings::default().monitor(slot.get_or_init(|| monitor))
}

#[test]
fn progress_rises_from_nothing_to_everything() {
    let (settings, events) = recording();
    estimation(&settings).posterior(&short()).unwrap();
    let events = events.lock().unwrap();
    assert_eq!(events[0], "Note(\"finding the posterior mode\")");
    assert_eq!(events[events.len() - 1], "SamplingEnded");
    let share = |event: &String| {
        event
            .strip_prefix("Sampling(")?
            .strip_suffix(')')?
            .parse()
            .ok()
    };
    let shares: Vec<f64> = events.iter().filter_map(share).collect();
    assert!(shares.len() > 20 && shares.is_sorted());
    assert!(shares[0] == 0.0 && (shares[shares.len() - 1] - 1.0).abs() < 1e-12);
}

#[test]
fn a_cancelled_estimation_saves_its_chain_and_resumes_to_the_same_draws() {
    let particles = SamplerSettings::default().sampler(Sampler::Smc).draws(200);
    for sampler in [short().chains(1), particles.chains(1).starts(1)] {
        let folder = tempfile::tempdir().unwrap();
        let saved = sampler.clone().checkpoint(folder.path());
        let halfway = cancelling(|event| matches!(event, Event::Sampling(0.5..)));
        let error = estimation(&halfway).posterior(&saved).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Cancelled);

        let (settings, events) = recording();
        let resumed = estimation(&settings).posterior(&saved).unwrap();
        let note = events.lock().unwrap()[0].clone();
        let percent = note
            .split("which is ")
            .nth(1)
            .unwrap()
            .split('%')
            .next()
            .unwrap();
        assert!(percent.parse::<u32>().unwrap() >= 50, "{note}");
        let whole = estimation(&settings).posterior(&sampler).unwrap();
        assert!(resumed.sampled().unwrap().draws == whole.sampled().unwrap().draws);
    }
}

#[test]
fn a_search_can_be_cancelled_and_done_again_after_a_reset() {
    let at_once = || cancelling(|event| matches!(event, Event::Note(_)));
    let mode = estimation(&at_once()).posterior(&short().draws(0));
    assert_eq!(mode.unwrap_err().kind(), ErrorKind::Cancelled);

    let monitor = Monitor::default();
    let estimation = estimation(&Settings::default().monitor(&monitor));
    monitor.cancel();
    let maximum = estimation.maximum_likelihood(&short());
    assert_eq!(maximum.unwrap_err().kind(), ErrorKind::Cancelled);
    monitor.reset();
    let fit = estimation.maximum_likelihood(&short()).unwrap();
    assert!(fit.peak().unwrap().log_likelihood > fit.start.log_likelihood);
}

#[test]
fn information_that_changes_no_choice_has_even_odds() {
    let sets = [Information::observing(["s", "z"])];
    let comparison = model(&Settings::default())
        .comparison(&data(), &sets)
        .unwrap();
    let odds = comparison.odds(&short()).unwrap();
    assert!(odds.sets[1].information.is_full());
    assert!(
        odds.sets
            .iter()
            .all(|set| (set.probability - 0.5).abs() < 0.02)
    );
    assert!(
        !odds.is_settled
            && odds
                .warnings
                .iter()
                .any(|text| text.contains("not settled"))
    );
}
