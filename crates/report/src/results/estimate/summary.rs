//! An estimation's results as text, JSON and LaTeX.

use infoset_analysis::{Fit, LogDensities, Outcome, Sampled, Sampler};
use infoset_estimate::{Estimate, Parameter, Precision, Summary};
use serde_json::{Value, json};

use crate::json::by_name;
use crate::latex::latex;
use crate::{Grid, Report};

/// The JSON keys of a parameter that come from draws.
const FROM_DRAWS: [(&str, Statistic); 11] = [
    ("mean", |one| one.mean),
    ("sd", |one| one.standard_deviation),
    ("q05", |one| one.q05),
    ("median", |one| one.median),
    ("q95", |one| one.q95),
    ("hdi90_lower", |one| one.hdi90.0),
    ("hdi90_upper", |one| one.hdi90.1),
    ("ess", |one| one.ess),
    ("ess_tail", |one| one.tail_ess),
    ("rhat", |one| one.rhat),
    ("monte_carlo_error", |one| one.monte_carlo_error),
];

type Statistic = fn(&Summary) -> f64;

/// Every fit has the same keys, null where it has no value.
pub fn add<'a>(report: &mut Report<'a>, fit: &'a Fit) {
    for key in [
        "method",
        "parameters",
        "start",
        "mode",
        "log_marginal_likelihood",
        "log_marginal_likelihood_error",
        "laplace",
        "harmonic_mean",
        "chains",
        "draws",
        "warmup",
        "seeds",
        "acceptance_rates",
        "proposals",
        "rejections",
        "sampler",
        "divergences",
        "converged",
    ] {
        report.set(key, Value::Null);
    }
    add_densities(report, "start", "the starting values", &fit.start);
    if let Some(peak) = fit.peak() {
        let place = match fit.outcome {
            Outcome::Maximum(_) => "the maximum",
            _ => "the posterior mode",
        };
        add_densities(report, "mode", place, &peak);
    }
    match &fit.outcome {
        Outcome::Start => {
            report.set("method", json!("start"));
            report.table("estimates", || {
                Grid::new("The starting values", "parameter", names(&fit.parameters)).column(
                    "value",
                    "",
                    fit.values(),
                )
            });
        }
        Outcome::Maximum(maximum) => {
            report.set("method", json!("maximum_likelihood"));
            add_peak(report, &fit.parameters, maximum.estimates(), false);
        }
        Outcome::Mode(mode) => {
            report.set("method", json!("mode"));
            report.set("laplace", json!(mode.laplace()));
            add_peak(report, &fit.parameters, mode.estimates(), true);
            report.set("log_marginal_likelihood", json!(mode.laplace()));
            report.say(match mode.laplace() {
                Some(value) => format!("Log marginal likelihood: {value:.3} (Laplace's approximation)"),
                None => "Laplace's approximation does not apply at this mode, so the marginal likelihood needs draws.".to_owned(),
            });
        }
        Outcome::Sampled(sampled) => {
            let method = match sampled.sampler {
                Sampler::Independence => Sampler::Metropolis,
                other => other,
            };
            report.set("method", json!(method.key()));
            report.set("laplace", json!(sampled.mode.laplace()));
            add_posterior(report, &fit.parameters, sampled);
            add_sampling(report, sampled);
        }
        _ => {}
    }
}

pub fn names(parameters: &[Parameter]) -> Vec<String> {
    parameters.iter().map(|one| one.name().to_owned()).collect()
}

fn add_densities(report: &mut Report, key: &str, place: &str, densities: &LogDensities) {
    let (log_likelihood, log_prior) = (densities.log_likelihood, densities.log_prior);
    let value = json!({
        "log_likelihood": log_likelihood,
        "log_prior": log_prior,
        "log_posterior": densities.log_posterior(),
    });
    report.set(key, value);
    let prior = match log_prior.is_nan() {
        true => String::new(),
        false => format!(", and the log prior {log_prior:.6}"),
    };
    if !log_likelihood.is_nan() {
        report.say(format!(
            "At {place} the log-likelihood is {log_likelihood:.6}{prior}."
        ));
    }
}

fn bound(estimate: &Estimate) -> Option<&'static str> {
    match estimate.precision {
        Precision::AtLowerBound => Some("lower"),
        Precision::AtUpperBound => Some("upper"),
        _ => None,
    }
}

/// The JSON of the parameters. `summaries` is empty without draws.
pub fn parameters(free: &[Parameter], estimates: &[Estimate], summaries: &[Summary]) -> Value {
    let entry = |(i, estimate): (usize, &Estimate)| {
        let mut entry = json!({"mode": estimate.value});
        for (key, statistic) in FROM_DRAWS {
            entry[key] = json!(summaries.get(i).map(statistic));
        }
        entry["standard_error"] = json!(estimate.standard_error());
        entry["mode_at_bound"] = json!(bound(estimate));
        entry["bounds"] = json!(free[i].bounds());
        entry["prior"] = json!(free[i].prior().map(|prior| json!({
            "family": prior.family().key(),
            "mean": prior.mean(),
            "sd": prior.standard_deviation(),
        })));
        entry
    };
    by_name(&names(free), estimates.iter().enumerate().map(entry))
}

/// A maximum or a mode, with standard errors from its curvature.
fn add_peak<'a>(
    report: &mut Report<'a>,
    free: &'a [Parameter],
    estimates: &'a [Estimate],
    is_mode: bool,
) {
    report.set("parameters", parameters(free, estimates, &[]));
    let values = || Vec::from_iter(estimates.iter().map(|one| one.value));
    let error = |one: &Estimate| one.standard_error().unwrap_or(f64::NAN);
    let errors = move || Vec::from_iter(estimates.iter().map(error));
    let (title, heading, in_latex) = match is_mode {
        true => ("The posterior mode", "mode", "Mode"),
        false => ("Maximum likelihood", "estimate", "Estimate"),
    };
    report.table("estimates", move || {
        Grid::new(title, "parameter", names(free))
            .column(heading, "", values())
            .column("standard error", "", errors())
    });
    report.attach("estimates.tex", move || {
        latex(
            free,
            is_mode,
            &[(in_latex, values()), ("Standard error", errors())],
        )
    });
    say_bounds(report, estimates);
}

fn say_bounds(report: &mut Report, estimates: &[Estimate]) {
    let on_bounds: Vec<String> = (estimates.iter())
        .filter_map(|one| Some(format!("{} ({})", one.name, bound(one)?)))
        .collect();
    if !on_bounds.is_empty() {
        report.say(format!(
            "The highest point is on a bound of {}.",
            on_bounds.join(", ")
        ));
    }
}

fn add_posterior<'a>(report: &mut Report<'a>, free: &'a [Parameter], sampled: &'a Sampled) {
    let (estimates, summaries) = (sampled.mode.estimates(), &sampled.summaries);
    report.set("parameters", parameters(free, estimates, summaries));
    let all = |statistic: Statistic| summaries.iter().map(statistic).collect::<Vec<_>>();
    let columns = move || {
        [
            ("Mode", sampled.mode.values()),
            ("Mean", all(|one| one.mean)),
            ("S.d.", all(|one| one.standard_deviation)),
            (r"5\%", all(|one| one.q05)),
            (r"95\%", all(|one| one.q95)),
            (r"90\% HDI from", all(|one| one.hdi90.0)),
            ("to", all(|one| one.hdi90.1)),
        ]
    };
    report.table("estimates", move || {
        let grid = Grid::new("The posterior", "parameter", names(free));
        let keys = [
            "mode",
            "mean",
            "sd",
            "q05",
            "q95",
            "hdi90_lower",
            "hdi90_upper",
        ];
        (keys.iter().zip(columns()))
            .fold(grid, |grid, (key, column)| grid.column(key, "", column.1))
            .rounded("ess", 0, all(|one| one.ess))
            .rounded("rhat", 3, all(|one| one.rhat))
    });
    report.attach("estimates.tex", move || latex(free, true, &columns()));
    say_bounds(report, estimates);
}

/// The marginal likelihood, and how the sampler fared.
fn add_sampling(report: &mut Report, sampled: &Sampled) {
    let draws = &sampled.draws;
    let (rates, rejections) = (draws.acceptance_rates(), draws.rejections());
    let (chains, length) = (draws.chains(), draws.length());
    let of_chains = |name: &str| {
        let warmup = sampled.warmup.unwrap_or_default();
        let opening =
            format!("{name}: {chains} chain(s) of {length} draws, after {warmup} of warm-up.");
        (opening, "bridge sampling")
    };
    let (opening, method) = match sampled.sampler {
        Sampler::Smc => (
            format!("Sequential Monte Carlo: {chains} population(s) of {length} particles."),
            "tempering weights",
        ),
        Sampler::Independence => of_chains("Metropolis with a fitted proposal"),
        Sampler::Nuts => of_chains("NUTS"),
        _ => of_chains("Metropolis"),
    };
    let mut lines = vec![opening];
    if sampled.has_converged() == Some(true) {
        lines.push(
            "They ran until every R-hat was at most 1.01, and every effective size at least 1000."
                .to_owned(),
        );
    }
    let rejected: u64 = rejections.iter().map(|(_, count)| count).sum();
    let proposals = draws.proposals();
    lines.push(match draws.divergences() {
        Some(count) => format!(
            "{count} of the kept trajectories diverged. Of {proposals} points on all, {rejected} had no likelihood, and ended theirs."
        ),
        None => format!(
            "The acceptance rate is {:.0}%. Of {proposals} proposals, {rejected} had no likelihood.",
            100.0 * rates.iter().sum::<f64>() / chains as f64,
        ),
    });
    lines.extend((rejections.iter()).map(|(cause, count)| format!("  {count}: {cause}")));
    report.say(lines.join("\n"));
    if let Ok(found) = &sampled.marginal_likelihood {
        report.set("log_marginal_likelihood", json!(found.log));
        report.set("log_marginal_likelihood_error", json!(found.standard_error));
        report.say(format!(
            "Log marginal likelihood: {:.3}, with a numerical error of {:.3} ({})",
            found.log, found.standard_error, method
        ));
    }
    report.set(
        "harmonic_mean",
        json!(draws.harmonic_mean().map(|found| found.log)),
    );
    report.set("chains", json!(chains));
    report.set("draws", json!(length));
    report.set("warmup", json!(sampled.warmup));
    report.set("seeds", json!(sampled.seeds));
    report.set("acceptance_rates", json!(rates));
    report.set("proposals", json!(draws.proposals()));
    report.set("rejections", rejected_by_cause(sampled));
    for (key, value) in how_it_ran(Some(sampled)) {
        report.set(key, value);
    }
}

/// The JSON keys that say which sampler ran, and how it ended.
pub fn how_it_ran(sampled: Option<&Sampled>) -> [(&'static str, Value); 3] {
    let divergences = sampled.and_then(|it| it.draws.divergences());
    [
        ("sampler", json!(sampled.map(|it| it.sampler.key()))),
        ("divergences", json!(divergences)),
        ("converged", json!(sampled.and_then(Sampled::has_converged))),
    ]
}

pub fn rejected_by_cause(sampled: &Sampled) -> Value {
    let counts = sampled.draws.rejections().into_iter();
    Value::Object(
        counts
            .map(|(cause, count)| (cause.key().to_owned(), json!(count)))
            .collect(),
    )
}
