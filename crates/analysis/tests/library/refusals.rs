//! Each failure has its kind, and says what is wrong.

use std::fmt::Debug;

use infoset_analysis::{
    ErrorKind, ForecastOptions, Information, Model, MomentOptions, ResponseOptions, Result,
    SamplerSettings, Settings, SimulationOptions,
};

use crate::{data, economy, model};

#[track_caller]
fn refused(result: Result<impl Debug>, kind: ErrorKind, words: &str) {
    let error = result.unwrap_err();
    assert!(
        error.kind() == kind && error.to_string().contains(words),
        "{error:?}"
    );
}

#[test]
fn failures_have_their_kinds() {
    let (settings, full) = (Settings::default(), Information::full());
    refused(
        Model::read("missing.mod", &settings),
        ErrorKind::Model,
        "missing.mod",
    );
    let misspelt = Information::observing(["ss"]);
    refused(
        model(&settings).solve(&misspelt),
        ErrorKind::Request,
        "\"ss\"",
    );
    let explosive = model(&settings.clone().set("rho", 1.5));
    refused(
        explosive.solve(&full),
        ErrorKind::Solution,
        "no stable solution",
    );
    refused(
        economy(&full).likelihood(&data().nobs(9)),
        ErrorKind::Data,
        "the table has periods 1 to 3",
    );
    let certain = ForecastOptions::default().coverage(2.0);
    refused(
        economy(&full).forecast(None, &certain),
        ErrorKind::Request,
        "between 0 and 1",
    );

    let estimation = model(&settings).estimation(&data(), &full).unwrap();
    let sampler = SamplerSettings::default;
    refused(
        estimation.maximum_likelihood(&sampler().starts(0)),
        ErrorKind::Request,
        "one start",
    );
    refused(
        estimation.posterior(&sampler().chains(0)),
        ErrorKind::Request,
        "one chain",
    );
    refused(
        estimation.merge(&sampler(), &["missing".into()]),
        ErrorKind::File,
        "no checkpoint",
    );
    refused(
        estimation.merge(&sampler(), &[]),
        ErrorKind::Request,
        "no checkpoint",
    );
}

#[test]
fn what_no_machine_can_hold_is_refused_before_it_is_allocated() {
    let (economy, huge, kind) = (economy(&Information::full()), usize::MAX, ErrorKind::Memory);
    refused(
        economy.responses(&ResponseOptions::default().periods(huge)),
        kind,
        "the responses",
    );
    refused(
        economy.simulate(&SimulationOptions::default().periods(huge)),
        kind,
        "the simulation",
    );
    refused(
        economy.moments(&MomentOptions::default().horizons([huge])),
        kind,
        "shorter horizons",
    );
    refused(
        economy.forecast(None, &ForecastOptions::default().periods(huge)),
        kind,
        "the forecast",
    );
    let estimation = model(&Settings::default()).estimation(&data(), &Information::full());
    let settings = SamplerSettings::default().draws(huge);
    refused(
        estimation.unwrap().posterior(&settings),
        kind,
        "fewer draws",
    );
}
