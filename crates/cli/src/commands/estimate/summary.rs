//! An estimation's results as text, JSON and LaTeX.

use infoset_estimate::{Estimate, Mode, Parameter, Precision, Summary};
use serde_json::{Value, json};

use super::files::latex;
use crate::Result;
use crate::args::Sampler;
use crate::estimation::{Fit, Sampled, Target};
use crate::report::{Grid, Report, by_name};

/// The JSON keys of a parameter that come from draws.
const FROM_DRAWS: [(&str, Statistic); 9] = [
    ("mean", |one| one.mean),
    ("sd", |one| one.standard_deviation),
    ("q05", |one| one.q05),
    ("median", |one| one.median),
    ("q95", |one| one.q95),
    ("ess", |one| one.ess),
    ("ess_tail", |one| one.tail_ess),
    ("rhat", |one| one.rhat),
    ("monte_carlo_error", |one| one.monte_carlo_error),
];

type Statistic = fn(&Summary) -> f64;

/// Adds the results, and returns the warnings. Every fit has the same keys, null where it has no value.
pub fn add(report: &mut Report, target: &Target, fit: &Fit) -> Result<Vec<String>> {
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
    ] {
        report.set(key, Value::Null);
    }
    let starts = target.starts();
    let at_start = target.log_likelihood(&starts);
    let log_prior = match target.has_priors() {
        true => target.posterior()?.log_prior(&starts),
        false => f64::NAN,
    };
    let start = Heights {
        log_likelihood: *at_start.as_ref().unwrap_or(&f64::NAN),
        log_prior,
    };
    report.set("start", start.json());
    let mut warnings = Vec::new();
    match (&at_start, fit) {
        (Ok(_), _) => report.say(start.text("the starting values")),
        (Err(rejection), Fit::Start) => {
            return Err(crate::Failure::new(format!(
                "at the starting values, {rejection}"
            )));
        }
        (Err(rejection), _) => {
            warnings.push(format!("the starting values were passed over: {rejection}"))
        }
    }
    match fit {
        Fit::Start => {
            report.set("method", json!("start"));
            let grid = Grid::new("The starting values", "parameter", &target.names());
            report.table("estimates", grid.column("value", "", starts));
        }
        Fit::Maximum(maximum) => {
            report.set("method", json!("maximum_likelihood"));
            let heights = Heights {
                log_likelihood: maximum.log_likelihood(),
                log_prior: f64::NAN,
            };
            report.set("mode", heights.json());
            report.say(heights.text("the maximum"));
            add_peak(report, target, maximum.estimates(), false);
            warnings.extend(several_peaks("likelihood", maximum.reached_from_starts()));
            warnings.extend(maximum.flat_directions().iter().map(|direction| {
                format!("the data do not identify these parameters: the likelihood is flat along {direction}")
            }));
        }
        Fit::Mode(mode) => {
            report.set("method", json!("mode"));
            warnings.extend(add_mode(report, target, mode));
            add_peak(report, target, mode.estimates(), true);
            report.set("log_marginal_likelihood", json!(mode.laplace()));
            report.say(match mode.laplace() {
                Some(value) => format!("Log marginal likelihood: {value:.3} (Laplace's approximation)"),
                None => "Laplace's approximation does not apply at this mode, so the marginal likelihood needs draws.".to_owned(),
            });
        }
        Fit::Sampled(sampled) => {
            report.set("method", json!(sampled.sampler.key()));
            warnings.extend(add_mode(report, target, &sampled.mode));
            add_posterior(report, target, sampled);
            add_sampling(report, sampled);
            warnings.extend(sampled.warnings());
        }
    }
    Ok(warnings)
}

/// The log prior is NaN if there is none.
struct Heights {
    log_likelihood: f64,
    log_prior: f64,
}

impl Heights {
    fn json(&self) -> Value {
        json!({
            "log_likelihood": self.log_likelihood,
            "log_prior": self.log_prior,
            "log_posterior": self.log_likelihood + self.log_prior,
        })
    }

    fn text(&self, place: &str) -> String {
        let Self {
            log_likelihood,
            log_prior,
        } = self;
        let prior = match log_prior.is_nan() {
            true => String::new(),
            false => format!(", and the log prior {log_prior:.6}"),
        };
        format!("At {place} the log-likelihood is {log_likelihood:.6}{prior}.")
    }
}

fn several_peaks(surface: &str, reached: &[Option<f64>]) -> Option<String> {
    let mut heights: Vec<f64> = reached.iter().flatten().copied().collect();
    heights.sort_by(|a, b| b.total_cmp(a));
    heights.dedup_by(|lower, higher| *higher - *lower < 0.01);
    // A search that ends this far down has lost its way, and found no rival.
    let lowest = heights.first()? - 100.0;
    heights.retain(|&height| height > lowest);
    let listed: Vec<String> = heights
        .iter()
        .map(|height| format!("{height:.2}"))
        .collect();
    (listed.len() > 1).then(|| {
        format!(
            "the {surface} has several local maxima: the starts reached log values of {}, and the highest is shown",
            listed.join(", ")
        )
    })
}

fn add_mode(report: &mut Report, target: &Target, mode: &Mode) -> Vec<String> {
    let heights = Heights {
        log_likelihood: mode.log_likelihood(),
        log_prior: mode.log_posterior() - mode.log_likelihood(),
    };
    report.set("mode", heights.json());
    report.set("laplace", json!(mode.laplace()));
    report.say(heights.text("the posterior mode"));
    let mut warnings = Vec::from_iter(several_peaks("posterior", mode.reached_from_starts()));
    warnings.extend((!mode.is_verified()).then(|| {
        let has_pole = |parameter: &&Parameter| {
            let (lower, upper) = parameter.bounds();
            let heights = [lower, upper].map(|end| Some(parameter.prior()?.log_density(end)));
            heights.contains(&Some(f64::INFINITY))
        };
        let poles: Vec<&str> = target.parameters.iter().filter(has_pole).map(Parameter::name).collect();
        let reason = match &poles[..] {
            [] => "the posterior does not level off there, as on the edge of the region where the model has a solution".to_owned(),
            _ => format!("the prior density of {} is infinite at a bound", poles.join(", ")),
        };
        format!("the mode shown is only the highest point found: {reason}")
    }));
    warnings
}

fn bound(estimate: &Estimate) -> Option<&'static str> {
    match estimate.precision {
        Precision::AtLowerBound => Some("lower"),
        Precision::AtUpperBound => Some("upper"),
        _ => None,
    }
}

/// The JSON of the parameters. `summaries` is empty without draws.
pub fn parameters(target: &Target, estimates: &[Estimate], summaries: &[Summary]) -> Value {
    let entry = |(i, estimate): (usize, &Estimate)| {
        let mut entry = json!({"mode": estimate.value});
        for (key, statistic) in FROM_DRAWS {
            entry[key] = json!(summaries.get(i).map(statistic));
        }
        entry["standard_error"] = json!(estimate.standard_error());
        entry["mode_at_bound"] = json!(bound(estimate));
        entry["bounds"] = json!(target.parameters[i].bounds());
        entry["prior"] = json!(target.parameters[i].prior().map(|prior| json!({
            "family": prior.family().key(),
            "mean": prior.mean(),
            "sd": prior.standard_deviation(),
        })));
        entry
    };
    by_name(&target.names(), estimates.iter().enumerate().map(entry))
}

/// A maximum or a mode, with standard errors from its curvature.
fn add_peak(report: &mut Report, target: &Target, estimates: &[Estimate], is_mode: bool) {
    report.set("parameters", parameters(target, estimates, &[]));
    let values: Vec<f64> = estimates.iter().map(|one| one.value).collect();
    let error = |one: &Estimate| one.standard_error().unwrap_or(f64::NAN);
    let errors: Vec<f64> = estimates.iter().map(error).collect();
    let (title, heading, in_latex) = match is_mode {
        true => ("The posterior mode", "mode", "Mode"),
        false => ("Maximum likelihood", "estimate", "Estimate"),
    };
    let grid = Grid::new(title, "parameter", &target.names())
        .column(heading, "", values.clone())
        .column("standard error", "", errors.clone());
    report.table("estimates", grid);
    let columns = [(in_latex, values), ("Standard error", errors)];
    report.attach(
        "estimates.tex",
        latex(&target.parameters, is_mode, &columns),
    );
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

fn add_posterior(report: &mut Report, target: &Target, sampled: &Sampled) {
    let (estimates, summaries) = (sampled.mode.estimates(), &sampled.summaries);
    report.set("parameters", parameters(target, estimates, summaries));
    let all = |statistic: Statistic| summaries.iter().map(statistic).collect::<Vec<_>>();
    let columns = [
        ("Mode", sampled.mode.values()),
        ("Mean", all(|one| one.mean)),
        ("S.d.", all(|one| one.standard_deviation)),
        (r"5\%", all(|one| one.q05)),
        (r"95\%", all(|one| one.q95)),
    ];
    let grid = Grid::new("The posterior", "parameter", &target.names());
    let grid = (["mode", "mean", "sd", "q05", "q95"].iter().zip(&columns))
        .fold(grid, |grid, (key, column)| {
            grid.column(key, "", column.1.clone())
        })
        .rounded("ess", 0, all(|one| one.ess))
        .rounded("rhat", 3, all(|one| one.rhat));
    report.table("estimates", grid);
    report.attach("estimates.tex", latex(&target.parameters, true, &columns));
    say_bounds(report, estimates);
}

/// The marginal likelihood, and how the sampler fared.
fn add_sampling(report: &mut Report, sampled: &Sampled) {
    let draws = &sampled.draws;
    let (rates, rejections) = (draws.acceptance_rates(), draws.rejections());
    let (chains, length) = (draws.chains(), draws.length());
    let mut lines = vec![match sampled.sampler {
        Sampler::Metropolis => format!(
            "Metropolis: {chains} chain(s) of {length} draws, after {} of warm-up.",
            sampled.warmup.unwrap_or_default()
        ),
        Sampler::Smc => {
            format!("Sequential Monte Carlo: {chains} population(s) of {length} particles.")
        }
    }];
    let rejected: u64 = rejections.iter().map(|(_, count)| count).sum();
    lines.push(format!(
        "The acceptance rate is {:.0}%. Of {} proposals, {rejected} had no likelihood.",
        100.0 * rates.iter().sum::<f64>() / chains as f64,
        draws.proposals()
    ));
    lines.extend((rejections.iter()).map(|(cause, count)| format!("  {count}: {cause}")));
    report.say(lines.join("\n"));
    if let Ok(found) = &sampled.marginal_likelihood {
        report.set("log_marginal_likelihood", json!(found.log));
        report.set("log_marginal_likelihood_error", json!(found.standard_error));
        report.say(format!(
            "Log marginal likelihood: {:.3}, with a numerical error of {:.3} ({})",
            found.log,
            found.standard_error,
            sampled.method()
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
}

pub fn rejected_by_cause(sampled: &Sampled) -> Value {
    let counts = sampled.draws.rejections().into_iter();
    Value::Object(
        counts
            .map(|(cause, count)| (cause.key().to_owned(), json!(count)))
            .collect(),
    )
}
