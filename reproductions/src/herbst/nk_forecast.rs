//! Equations (27) and (28), and the three forecasts of Example 1, rebuilt from their captions alone.
//!
//! The sums of (27) are printed from s = 1 with one shock throughout, and T^h P T^h lacks a transpose.

use infoset::{Gaussian, Matrix, Prior, StateSpace};
use infoset_oracles::dense::{column as as_matrix, gap, largest};
use infoset_oracles::random::Draws;
use infoset_plot::{Figure, Panel};

use super::new_keynesian::{DATA, NewKeynesian, OBSERVABLES, PARAMETERS, stacked};
use crate::harness::{Claim, Inputs, Report, Reproduction, Result, Source};
use crate::series::{column, linear, means};

/// `herbst-nk-forecast`.
pub const REPRODUCTION: Reproduction = Reproduction {
    id: "herbst-nk-forecast",
    title: "Forecasts of US output growth, inflation and the interest rate, with bands",
    source: Source::Herbst,
    result: "eqs. 27–28 and Example 1",
    statement: "The model forecasts twelve quarters beyond 2002Q4, with 68% and 90% bands. In 1500 samples \
        simulated from the model, the bands cover the outcomes as often as they say. They take the model and \
        its parameters as known. The sample and parameters are those at which herbst-nk-filter matches \
        the lecture's figures. No points were read from its forecasts, so no match to those is claimed.",
    parameters: &PARAMETERS,
    data: Some(DATA),
    run,
};

const HORIZON: usize = 12;
const LEVELS: [f64; 2] = [0.68, 0.9];
const SAMPLES: usize = 1500;
/// Short simulated samples leave some doubt about the state, which the bands must allow for.
const SAMPLE_LENGTH: usize = 4;
/// Quarters of data in the figure.
const SHOWN: usize = 32;

/// The share of outcomes within the bands at each level, by horizon (rows) and observable (columns).
fn coverage(model: &StateSpace, prior: &Prior, seed: u64) -> Result<[Matrix; 2]> {
    let mut draws = Draws::new(seed);
    let mut inside = LEVELS.map(|_| Matrix::zeros(HORIZON, 3));
    let brute = stacked(model, SAMPLE_LENGTH + HORIZON);
    for _ in 0..SAMPLES {
        let shocks = draws.vector(brute.states[0].loading.ncols());
        let path: Vec<_> = brute
            .observations
            .iter()
            .map(|y| y.value(&shocks))
            .collect();
        let sample = Matrix::from_fn(SAMPLE_LENGTH, 3, |t, i| path[t][i]);
        for (h, forecast) in model
            .forecast(prior, &sample, HORIZON)?
            .observations
            .iter()
            .enumerate()
        {
            for (count, level) in inside.iter_mut().zip(LEVELS) {
                let (lower, upper) = forecast.interval(level)?;
                for (i, outcome) in path[SAMPLE_LENGTH + h].iter().enumerate() {
                    count[(h, i)] += f64::from((lower[i]..=upper[i]).contains(outcome));
                }
            }
        }
    }
    Ok(inside.map(|count| count / SAMPLES as f64))
}

/// The distribution of the observables `h` periods after a belief, by powers of `T`.
fn by_powers(model: &StateSpace, belief: &Gaussian, h: usize) -> (Matrix, Matrix) {
    let seen_after = |s: usize| model.observation() * model.transition().pow(s as u32);
    let mut covariance = seen_after(h) * &belief.covariance * seen_after(h).transpose();
    for s in 0..h {
        let response = seen_after(s) * model.shock_loading();
        covariance += &response * response.transpose();
    }
    (
        as_matrix(&(seen_after(h) * &belief.mean + model.observation_intercept())),
        covariance,
    )
}

fn run(inputs: &Inputs) -> Result<Report> {
    let observed = inputs.sample()?;
    let (years, data) = (observed.times(), observed.values.clone());
    let (model, periods) = (
        NewKeynesian::from_inputs(inputs)?.state_space()?,
        years.len(),
    );
    let prior = Prior::stationary(&model)?;
    let forecasts = model.forecast(&prior, &data, HORIZON)?.observations;
    let mut report = Report::default();

    let brute = stacked(&model, periods + HORIZON);
    let (sample, filtered) = (brute.given(&data, periods), model.filter(&prior, &data)?);
    let (mut from_projection, mut from_formula) = (Vec::new(), Vec::new());
    for (h, forecast) in forecasts.iter().enumerate() {
        let (mean, covariance) = sample.project(&brute.observations[periods + h]);
        let (mean, formula) = (
            as_matrix(&mean),
            by_powers(&model, &filtered.states[periods - 1], h + 1),
        );
        from_projection.extend([
            gap(&mean, &as_matrix(&forecast.mean)),
            gap(&covariance, &forecast.covariance),
        ]);
        from_formula.extend([gap(&mean, &formula.0), gap(&covariance, &formula.1)]);
    }
    report.claim(
        Claim::new(
            "conditional",
            "The forecasts' means and covariances are those given the sample (largest gap)",
            "projection on the stacked sample",
        )
        .equal(0.0, largest(&from_projection), 1e-7),
    );
    report.claim(
        Claim::new(
            "equation-28",
            "So are those of (27) and (28), with sums from s = 0 and T^h P T^h' (largest gap)",
            "projection on the stacked sample",
        )
        .equal(0.0, largest(&from_formula), 1e-7)
        .erratum("herbst-eq-27"),
    );

    let shares = coverage(&model, &prior, inputs.seed())?;
    let mut covered = Figure::new("Coverage of the bands in simulated samples");
    for (share, level) in shares.iter().zip(LEVELS) {
        let (percent, allowed) = (
            100.0 * level,
            4.5 * (level * (1.0 - level) / SAMPLES as f64).sqrt(),
        );
        report.claim(
            Claim::new(
                format!("coverage-{percent:.0}"),
                format!("Every {percent:.0}% band covers that share of outcomes, within 4.5 standard errors (largest gap)"),
                "simulation",
            )
            .equal(0.0, largest(&share.add_scalar(-level)), allowed),
        );
        let mut panel = Panel::new(
            format!("{percent:.0}% bands"),
            "quarters ahead",
            "share of outcomes covered",
        )
        .band(
            "4.5 standard errors",
            [1.0, HORIZON as f64],
            [level - allowed; 2],
            [level + allowed; 2],
        )
        .horizontal("", level);
        for (i, (title, _)) in OBSERVABLES.into_iter().enumerate() {
            panel = panel.line(
                title.to_lowercase(),
                linear(1.0, HORIZON as f64, HORIZON),
                column(share, i),
            );
        }
        covered = covered.panel(panel);
    }

    // The fan opens from the last observation.
    let ahead = observed.table.following(HORIZON).into_iter();
    let dates: Vec<f64> = std::iter::once(years[periods - 1])
        .chain(ahead.map(|(_, time)| time))
        .collect();
    let title = format!("Forecasts from {}", observed.period(periods - 1));
    let mut fans = Figure::new(title).columns(1);
    for (i, (title, unit)) in OBSERVABLES.into_iter().enumerate() {
        let from_last = |values: Vec<f64>| std::iter::once(data[(periods - 1, i)]).chain(values);
        let mut panel = Panel::new(title, if i == 2 { observed.axis() } else { "" }, unit)
            .line(
                observed.wording("US data"),
                years[periods - SHOWN..].to_vec(),
                column(&data, i).split_off(periods - SHOWN),
            )
            .line("forecast", dates.clone(), from_last(means(&forecasts, i)));
        for level in LEVELS {
            let ends = forecasts.iter().map(|forecast| {
                forecast
                    .interval(level)
                    .map(|(lower, upper)| (lower[i], upper[i]))
            });
            let (lower, upper) = ends.collect::<infoset::Result<(Vec<f64>, Vec<f64>)>>()?;
            panel = panel.band(
                format!("{:.0}% band", 100.0 * level),
                dates.clone(),
                from_last(lower),
                from_last(upper),
            );
        }
        fans = fans.panel(panel);
    }
    report.figure("forecasts", fans);
    report.figure("coverage", covered);
    Ok(report)
}
