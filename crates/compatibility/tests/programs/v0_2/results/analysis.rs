//! Results with names, from `infoset-analysis` 0.2.0. Frozen.

use std::f64::consts::TAU;

use infoset_analysis::{
    Data, ErrorKind, ForecastOptions, IdentifyOptions, Information, Model, MomentOptions, Monitor,
    ResponseOptions, Revelation, SamplerSettings, Settings, SmootherOptions, Table,
};

use super::{Outcome, assert_near};

const GUESS: &str = "
    var x s guess; varexo e noise_e;
    model(linear); x = e; s = x + noise_e; guess = EXPECTATION(0)(x); end;
    shocks; var e; stderr 1; var noise_e; stderr 1; end;";

const AUTOREGRESSION: &str = "
    var y; varexo e; parameters rho; rho = 0.5;
    model(linear); y = rho*y(-1) + e; end;
    shocks; var e; stderr 1; end;
    estimated_params; stderr e, 1; end;
    varobs y;";

fn data(csv: &str) -> Result<Data, infoset_data::Error> {
    Ok(Data::table(Table::parse("y.csv", csv.as_bytes())?))
}

#[test]
fn agents_who_see_a_noisy_signal_believe_half_of_it() -> Outcome {
    let model = Model::parse("guess.mod", GUESS, &Settings::default())?;
    let economy = model.solve(&Information::observing(["s"]))?;
    let responses = economy.responses(&ResponseOptions::default().periods(2))?;
    let path = responses.get("e", "guess").ok_or("no response")?;
    assert_near(path[0], 0.5, 1e-10);
    assert_near(path[1], 0.0, 1e-10);

    let moments = economy.moments(&MomentOptions::default())?;
    let informed = moments.full_information.ok_or("no benchmark")?;
    for (view, expected) in [(moments.actual, 0.5), (informed, 1.0)] {
        let variance = view.summary.get("guess", "variance");
        assert_near(variance.ok_or("no variance")?, expected, 1e-10);
    }
    assert_eq!(economy.reveal()?.verdict, Revelation::Never);
    Ok(())
}

#[test]
fn a_gap_is_smoothed_and_the_next_quarter_forecast_by_their_dates() -> Outcome {
    let model = Model::parse("ar.mod", AUTOREGRESSION, &Settings::default())?;
    let economy = model.solve(&Information::full())?;
    let data = data("date,y\n2000Q1,2\n2000Q2,\n2000Q3,3\n")?;
    let smoothed = economy.smooth(&data, &SmootherOptions::default())?;
    let filled = smoothed.variables.mean.get("2000Q2", "y");
    assert_near(filled.ok_or("no such period")?, 0.4 * 5.0, 1e-10);
    let forecast = economy.forecast(Some(&data), &ForecastOptions::default().periods(1))?;
    let next = forecast.mean.get("2000Q4", "y");
    assert_near(next.ok_or("no such period")?, 1.5, 1e-10);
    Ok(())
}

/// The standardised surprises are `√0.75 · 1` and `2 − 0.5`, whose squares add up to 3.
#[test]
fn the_likelihood_is_highest_at_the_root_mean_square_of_the_surprises() -> Outcome {
    let model = Model::parse("ar.mod", AUTOREGRESSION, &Settings::default())?;
    let (data, full) = (data("y\n1\n2\n")?, Information::full());
    let found = model.solve(&full)?.likelihood(&data)?.log_likelihood;
    assert_near(found, -TAU.ln() - 0.5 * (3.0 - 0.75_f64.ln()), 1e-10);
    let estimation = model.estimation(&data, &full)?;
    let fit = estimation.maximum_likelihood(&SamplerSettings::default())?;
    assert_near(fit.values()[0], 1.5_f64.sqrt(), 1e-5);
    assert_eq!(model.identify(&full, &IdentifyOptions::default())?.rank, 1);
    Ok(())
}

#[test]
fn a_digest_follows_the_values_and_not_the_name_or_the_layout() -> Outcome {
    let digest = |name, text, settings| Model::parse(name, text, &settings).map(|it| it.digest());
    let first = digest("a.mod", AUTOREGRESSION, Settings::default())?;
    let spaced = AUTOREGRESSION.replace(';', " ;\n");
    assert_eq!(first, digest("b.mod", &spaced, Settings::default())?);
    let changed = Settings::default().set("rho", 0.6);
    assert_ne!(first, digest("a.mod", AUTOREGRESSION, changed)?);
    Ok(())
}

#[test]
fn a_monitor_cancels_the_work() -> Outcome {
    let monitor = Monitor::default();
    let settings = Settings::default().monitor(&monitor);
    let model = Model::parse("ar.mod", AUTOREGRESSION, &settings)?;
    let estimation = model.estimation(&data("y\n1\n2\n")?, &Information::full())?;
    monitor.cancel();
    let refusal = estimation.maximum_likelihood(&SamplerSettings::default());
    assert_eq!(
        refusal.err().map(|it| it.kind()),
        Some(ErrorKind::Cancelled)
    );
    Ok(())
}
