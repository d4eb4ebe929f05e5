//! Results that can be worked out by hand.

use std::f64::consts::TAU;

use infoset_analysis::{
    FilterOptions, ForecastOptions, Information, MomentOptions, ResponseOptions, Revelation,
    RuleOptions, Settings, SimulationOptions, SmootherOptions,
};

use crate::{assert_close, data, economy, model};

#[test]
fn agents_put_four_fifths_of_a_surprise_in_the_signal_down_to_the_state() {
    let economy = economy(&Information::observing(["s", "z"]));
    let options = ResponseOptions::default().periods(3).shocks(["u", "w"]);
    let responses = economy.responses(&options).unwrap();
    assert_close(responses.get("u", "z"), &[1.0, 0.8, 0.64]);
    assert_close(responses.get("w", "x"), &[0.0; 3]);
    let estimates = responses.to("w").unwrap().estimates.as_ref().unwrap();
    assert_close(estimates.column("x"), &[0.8, 0.0, 0.0]);
    assert_eq!(estimates.rows(), ["0", "1", "2"]);
    assert!(responses.get("e", "x").is_none() && responses.get("u", "y").is_none());

    let moments = economy.moments(&MomentOptions::default().lags(2)).unwrap();
    assert_close(moments.actual.summary.column("mean"), &[3.0, 3.0, 0.0]);
    assert_close(
        moments.estimates.unwrap().summary.column("variance"),
        &[3.2, 5.0, 1.0 / 0.36],
    );
    assert_close(
        moments.actual.autocorrelations.unwrap().column("z"),
        &[0.8, 0.64],
    );
    assert_close(
        moments.actual.variance_shares.unwrap().column("w"),
        &[0.0, 0.2, 0.0],
    );

    let reveal = economy.reveal().unwrap();
    assert_eq!(reveal.verdict, Revelation::Never);
    assert_eq!(reveal.hidden.rows(), ["x"]);
    assert_close(reveal.hidden.column("share"), &[0.2]);
    assert_eq!(reveal.most_helpful, ["x"]);
}

#[test]
fn settings_change_the_rule_and_full_information_has_one_view() {
    let model = model(&Settings::default().set("rho", 0.5));
    assert_eq!(model.information().to_string(), "everything");
    let economy = model.solve(&model.information()).unwrap();
    let rules = economy
        .rules(&RuleOptions::default().variables(["z", "x"]))
        .unwrap();
    assert_close(rules.decision_rule.column("z(-1)"), &[0.5, 0.0]);
    assert_close(rules.steady_state.column("value"), &[0.0, 3.0]);
    assert!(rules.partial.is_none());

    let history = economy
        .simulate(&SimulationOptions::default().periods(4))
        .unwrap();
    assert_eq!(history.paths.iter().count(), 1);
    let expected = Vec::from_iter(history.shocks.column("e").unwrap().iter().map(|e| 3.0 + e));
    assert_close(history.paths.actual.column("x"), &expected);
}

#[test]
fn the_econometrician_extracts_the_same_signal() {
    let economy = economy(&Information::full());
    let filtered = economy.filter(&data(), &FilterOptions::default()).unwrap();
    assert_eq!(filtered.mean.rows(), ["1990Q1", "1990Q2", "1990Q3"]);
    assert_close(filtered.mean.column("x"), &[7.0, 3.0, -1.0]);
    assert_close(
        filtered.standard_deviation.column("x"),
        &[0.8_f64.sqrt(); 3],
    );

    let smoothed = economy
        .smooth(&data(), &SmootherOptions::default().decomposition(true))
        .unwrap();
    assert_close(smoothed.shocks.column("e"), &[4.0, 0.0, -4.0]);
    assert_close(
        smoothed.decomposition.unwrap().of("s").unwrap().column("w"),
        &[1.0, 0.0, -1.0],
    );

    let forecast = economy
        .forecast(Some(&data()), &ForecastOptions::default().periods(2))
        .unwrap();
    assert_eq!(forecast.mean.rows(), ["1990Q4", "1991Q1"]);
    assert_close(forecast.mean.column("z"), &[1.6, 1.28]);
    assert_close(
        forecast.standard_deviation.column("z"),
        &[1.0, 1.64_f64.sqrt()],
    );
}

#[test]
fn the_likelihood_is_that_of_the_surprises_after_the_presample() {
    let likelihood = economy(&Information::full())
        .likelihood(&data().presample(1))
        .unwrap();
    let normal = |x: f64, variance: f64| -0.5 * ((TAU * variance).ln() + x * x / variance);
    let terms = [
        normal(0.0, 5.0) + normal(-0.3, 1.0),
        normal(-5.0, 5.0) + normal(1.6, 1.0),
    ];
    assert_close(likelihood.log_densities.column("actual"), &terms);
    assert_close(Some(&[likelihood.log_likelihood]), &[terms[0] + terms[1]]);
    assert_eq!(likelihood.sample.periods, ["1990Q2", "1990Q3"]);
    assert_eq!(likelihood.sample.observations, 4);
}
