//! Summaries against the record that `scripts/record_arviz.py` makes.

use infoset_estimate::Summary;
use serde_json::Value;

fn recorded() -> Vec<(Value, Summary)> {
    let cases: Vec<Value> = serde_json::from_str(include_str!("records/arviz.json")).unwrap();
    let summarise = |case: Value| {
        let chains: Vec<Vec<f64>> = serde_json::from_value(case["draws"].clone()).unwrap();
        let summary = Summary::from_chains(case["name"].as_str().unwrap(), &chains).unwrap();
        (case, summary)
    };
    cases.into_iter().map(summarise).collect()
}

#[test]
fn summaries_of_awkward_chains_are_those_of_arviz() {
    let mut cases = recorded();
    cases.retain(|(_, summary)| summary.name != "constant");
    assert_eq!(cases.len(), 16);
    for (case, summary) in cases {
        for (key, found) in [
            ("mean", summary.mean),
            ("sd", summary.standard_deviation),
            ("q05", summary.q05),
            ("median", summary.median),
            ("q95", summary.q95),
            ("hdi90_lower", summary.hdi90.0),
            ("hdi90_upper", summary.hdi90.1),
            ("ess", summary.ess),
            ("tail_ess", summary.tail_ess),
            ("rhat", summary.rhat),
            ("mcse", summary.monte_carlo_error),
        ] {
            // Where no chain moves, ArviZ divides by zero or by rounding errors.
            let agrees = match case[key].as_f64().filter(|value| *value < 1e12) {
                Some(expected) => (found - expected).abs() <= 1e-9 * (1.0 + expected.abs()),
                None => found == f64::INFINITY,
            };
            assert!(agrees, "{key} is {} in ArviZ: {summary:?}", case[key]);
        }
    }
}

#[test]
fn constant_draws_count_as_stuck_where_arviz_counts_each_as_independent() {
    let (case, summary) = recorded().pop().unwrap();
    assert_eq!(
        (case["ess"].as_f64(), &case["rhat"]),
        (Some(40.0), &Value::Null)
    );
    assert_eq!((summary.ess, summary.tail_ess), (1.0, 1.0));
    assert_eq!(summary.rhat, f64::INFINITY);
}

#[test]
fn diagnostics_do_not_depend_on_units() {
    for (case, summary) in recorded() {
        let mut chains: Vec<Vec<f64>> = serde_json::from_value(case["draws"].clone()).unwrap();
        (chains.iter_mut().flatten()).for_each(|value| *value *= 0.5_f64.powi(100));
        let small = Summary::from_chains("small", &chains).unwrap();
        assert_eq!((small.ess, small.rhat), (summary.ess, summary.rhat));
        let error = small.monte_carlo_error * 2.0_f64.powi(100);
        assert_eq!(error, summary.monte_carlo_error);
    }
}

#[test]
fn the_highest_density_interval_of_an_exponential_starts_at_zero() {
    // The density falls from zero on, so the interval is (0, log 10); the quantiles are 0.05 and 3.00.
    let count = 20_000;
    let draw = |i: u32| -(1.0 - (f64::from(i * 7919 % count) + 0.5) / f64::from(count)).ln();
    let summary = Summary::from_chains("x", &[(0..count).map(draw).collect()]).unwrap();
    let (lower, upper) = summary.hdi90;
    assert!(
        lower < 1e-4 && (upper - 10.0_f64.ln()).abs() < 1e-3,
        "{summary:?}"
    );
}
