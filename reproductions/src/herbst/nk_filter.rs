//! Example 1, "Observables", "Filtered Technology Shock" and "Log Likelihood Increments".
//!
//! The quadratic form of (26) is printed with F in place of F⁻¹, and the printed state lacks ŷ[t−1].

use std::f64::consts::TAU;

use infoset::{Filtered, Gaussian, HistoricalDecomposition, Matrix, Prior, StateSpace, Vector};
use infoset_oracles::dense::{column as as_matrix, gap, inverse, largest};
use infoset_oracles::stacked::{self, Affine};
use infoset_plot::{Figure, Panel};

use super::new_keynesian::{
    DATA, FIRST, NewKeynesian, OBSERVABLES, PARAMETERS, SHOCKS, stacked, with_measurement_errors,
};
use crate::harness::{Claim, Inputs, Report, Reproduction, Result, Sample, Source, Table};
use crate::series::{NINETY_PERCENT, band_edge, column, means};

/// `herbst-nk-filter`.
pub const REPRODUCTION: Reproduction = Reproduction {
    id: "herbst-nk-filter",
    title: "Technology, the likelihood's increments and the shocks behind US data",
    source: Source::Herbst,
    result: "eqs. 18–26 and Example 1",
    statement: "The Kalman filter turns US output growth, inflation and the interest rate for 1983Q1–2002Q4 \
        into estimates of technology growth ẑ, and the likelihood into one increment a quarter. Without \
        measurement errors the data reveal ẑ from the second quarter on, so the bands have no width; with \
        them, smoothing narrows the bands. The smoothed shocks account for the data. The lecture's text \
        gives no sample or parameter values. At ours, without measurement errors, ẑ and the increments pass \
        through points read from its figures.",
    parameters: &PARAMETERS,
    data: Some(DATA),
    run,
};

/// The position of ẑ in the state.
const TECHNOLOGY: usize = 4;
const BRUTE_FORCE: &str = "projection on the stacked sample";

/// Every tenth quarter from 1983Q1, as read from the vector paths of the figures on slides 41 and 42.
const SLIDES_STEP: usize = 10;
const SLIDES_TECHNOLOGY: [f64; 8] = [
    0.31663, 0.35598, 0.19044, 0.73702, -0.45252, -0.04394, -0.18307, 0.20639,
];
const SLIDES_INCREMENTS: [f64; 8] = [
    -8.24380, -3.46789, -2.62572, -9.02909, -2.67990, -2.76658, -4.08279, -4.22419,
];
const SLIDES: &str = "read from the lecture's figure";

fn distance(sample: &stacked::Sample, variable: &Affine, belief: &Gaussian) -> f64 {
    let (mean, covariance) = sample.project(variable);
    largest(&[
        gap(&as_matrix(&mean), &as_matrix(&belief.mean)),
        gap(&covariance, &belief.covariance),
    ])
}

/// The log of (26), with `weight(F)` in its quadratic form.
fn prediction_error_form(filtered: &Filtered, data: &Matrix, weight: fn(&Matrix) -> Matrix) -> f64 {
    let terms = filtered
        .predicted_observations
        .iter()
        .zip(data.row_iter())
        .map(|(forecast, seen)| {
            let error: Vector = seen.transpose() - &forecast.mean;
            3.0 * TAU.ln()
                + forecast.covariance.determinant().ln()
                + error.dot(&(weight(&forecast.covariance) * &error))
        });
    -0.5 * terms.sum::<f64>()
}

fn run(inputs: &Inputs) -> Result<Report> {
    let observed = inputs.sample()?;
    let (years, data) = (observed.times(), observed.values.clone());
    let parameters = NewKeynesian::from_inputs(inputs)?;
    let exact = parameters.state_space()?;
    let noisy = with_measurement_errors(exact.clone())?;
    let parts = exact.historical_decomposition(&Prior::stationary(&exact)?, &data)?;
    let mut report = Report::default();

    if observed.bundled {
        against_the_slides(&mut report, observed)?;
    }
    let as_on_the_slides = observed.bundled && parameters.0 == FIRST.0;
    let read_at = || years.iter().copied().step_by(SLIDES_STEP);
    // Points would otherwise give their panel a wider axis than the others.
    let (start, end) = (years[0] - 0.25, years[years.len() - 1]);

    let mut observables = Figure::new("The observables").columns(1);
    for (i, (title, unit)) in OBSERVABLES.into_iter().enumerate() {
        observables = observables.panel(
            Panel::new(title, if i == 2 { observed.axis() } else { "" }, unit)
                .line(observed.wording("US data"), years.clone(), column(&data, i))
                .horizontal("the model's mean", exact.observation_intercept()[i]),
        );
    }

    let mut technology = Figure::new("Technology growth, with 90% bands").columns(1);
    let mut increments = Panel::new("", observed.axis(), "log density given earlier quarters");
    for (model, suffix, with) in [(&exact, "", "without"), (&noisy, "-with-errors", "with")] {
        let prior = Prior::stationary(model)?;
        let (filtered, smoothed) = (model.filter(&prior, &data)?, model.smooth(&prior, &data)?);
        let brute = stacked(model, years.len());
        let whole = brute.given(&data, years.len());
        let (mut states, mut densities) = (Vec::new(), Vec::new());
        let mut compare = |sample: &stacked::Sample, t: usize| {
            states.push(distance(
                sample,
                &brute.states[t - 1],
                &filtered.states[t - 1],
            ));
            densities.push(
                (filtered.log_densities[..t].iter().sum::<f64>() - sample.log_density())
                    / sample.log_density().abs().max(1.0),
            );
        };
        for t in [1, 2, 3, 20] {
            compare(&brute.given(&data, t), t);
        }
        compare(&whole, years.len());
        let smoothing = brute
            .states
            .iter()
            .zip(&smoothed.states)
            .step_by(4)
            .map(|(state, belief)| distance(&whole, state, belief));
        for (name, statement, gaps) in [
            (
                "filtered",
                &*format!(
                    "Filtered means and covariances in quarters 1, 2, 3, 20 and {} are the conditional ones",
                    years.len()
                ),
                states,
            ),
            (
                "increments",
                "The increments up to those quarters add up to the joint log density",
                densities,
            ),
            (
                "smoothed",
                "Smoothed means and covariances in every fourth quarter are the conditional ones",
                smoothing.collect(),
            ),
        ] {
            report.claim(
                Claim::new(
                    format!("{name}{suffix}"),
                    format!("{statement}, {with} measurement errors (largest gap)"),
                    BRUTE_FORCE,
                )
                .equal(0.0, largest(&gaps), 1e-7),
            );
        }

        let is_exact = suffix.is_empty();
        if is_exact {
            let variances = filtered.states[1..]
                .iter()
                .map(|belief| &belief.covariance[(TECHNOLOGY, TECHNOLOGY)]);
            report.claim(
                Claim::new("revealed", "Without measurement errors, ẑ has no filtered variance after the first quarter", "given R̂₋₁, π̂ and R̂ are two equations in ẑ and ε_R")
                    .equal(0.0, largest(variances), 1e-12),
            );
            let joint = whole.log_density();
            report.claim(
                Claim::new(
                    "equation-26",
                    "With F⁻¹ in its quadratic form, (26) is the density of the sample",
                    BRUTE_FORCE,
                )
                .equal(
                    joint,
                    prediction_error_form(&filtered, &data, inverse),
                    1e-7 * joint.abs(),
                )
                .erratum("herbst-eq-26"),
            );
            report.note(format!(
                "The log-likelihood is {joint:.2}. With F in the quadratic form, as printed, it would be {:.2}.",
                prediction_error_form(&filtered, &data, Matrix::clone)
            ));
            report.claim(
                Claim::new("decomposition", "Each shock's part in the data is its expected effect given the sample, and the parts add up (largest gap)", BRUTE_FORCE)
                    .equal(0.0, decomposition_gap(&parts, &brute.observations, &whole, &data), 1e-7),
            );
        }

        let mut panel = Panel::new(
            format!("Technology growth ẑ and its 90% bands, {with} measurement errors"),
            "",
            "percent per quarter",
        );
        for (label, path) in [
            ("filtered", &filtered.states),
            ("smoothed", &smoothed.states),
        ] {
            panel = panel
                .band(
                    label,
                    years.clone(),
                    band_edge(path, TECHNOLOGY, -NINETY_PERCENT),
                    band_edge(path, TECHNOLOGY, NINETY_PERCENT),
                )
                .line(label, years.clone(), means(path, TECHNOLOGY));
        }
        if is_exact && as_on_the_slides {
            panel = panel.points(SLIDES, read_at(), SLIDES_TECHNOLOGY);
            increments = increments.points(SLIDES, read_at(), SLIDES_INCREMENTS);
        }
        technology = technology.panel(panel.x_range(start, end));
        if !is_exact {
            let spread = |path: &[Gaussian]| -> Vec<f64> {
                path.iter()
                    .map(|belief| belief.standard_deviations()[TECHNOLOGY])
                    .collect()
            };
            technology = technology.panel(
                Panel::new(
                    "Its standard deviation, with measurement errors",
                    observed.axis(),
                    "percent per quarter",
                )
                .line("filtered", years.clone(), spread(&filtered.states))
                .line("smoothed", years.clone(), spread(&smoothed.states))
                .x_range(start, end),
            );
        }
        increments = increments.line(
            format!("{with} measurement errors"),
            years.clone(),
            filtered.log_densities,
        );
    }
    report.figure("observables", observables);
    report.figure("technology", technology);
    report.figure(
        "increments",
        Figure::new("Log-likelihood increments").panel(increments.x_range(start, end)),
    );
    report.figure("decomposition", history(&exact, &parts, observed));
    Ok(report)
}

/// The claims about the lecture's own figures, whatever the run's parameters.
fn against_the_slides(report: &mut Report, observed: &Sample) -> Result<()> {
    let model = FIRST.state_space()?;
    let filtered = model.filter(&Prior::stationary(&model)?, &observed.values)?;
    let [technology, increments] = [means(&filtered.states, TECHNOLOGY), filtered.log_densities]
        .map(|path| Vector::from_iterator(8, path.into_iter().step_by(SLIDES_STEP)));
    // The tolerances are the precision with which the drawings can be read.
    for (name, subject, read, computed, tolerance) in [
        (
            "slides-technology",
            "filtered ẑ",
            SLIDES_TECHNOLOGY,
            &technology,
            1e-4,
        ),
        (
            "slides-increments",
            "the log-likelihood increment",
            SLIDES_INCREMENTS,
            &increments,
            3e-4,
        ),
    ] {
        let statement = format!(
            "At the default parameters, {subject} is the lecture's in eight quarters (largest gap)"
        );
        let gap = largest(&(computed - Vector::from_column_slice(&read)));
        report.claim(
            Claim::new(name, statement, format!("points {SLIDES}")).equal(0.0, gap, tolerance),
        );
    }
    let mut table = Table::new(
        "The lecture's figures and the filter, at the default parameters and without measurement errors",
        [
            "quarter",
            "ẑ, lecture",
            "ẑ, infoset",
            "increment, lecture",
            "increment, infoset",
        ],
    );
    for i in 0..technology.len() {
        let numbers = [
            SLIDES_TECHNOLOGY[i],
            technology[i],
            SLIDES_INCREMENTS[i],
            increments[i],
        ];
        let quarter = observed.period(i * SLIDES_STEP);
        table.row(std::iter::once(quarter.into()).chain(numbers.map(Into::into)));
    }
    report.table("slides", table);
    Ok(())
}

/// The largest gap of the parts from their projections, and of their sum from the data.
fn decomposition_gap(
    parts: &HistoricalDecomposition,
    observations: &[Affine],
    sample: &stacked::Sample,
    data: &Matrix,
) -> f64 {
    let total = parts
        .shocks
        .iter()
        .fold(parts.baseline.clone(), |sum, part| sum + part);
    let columns = observations[0].loading.ncols();
    let initial = columns - 3 * observations.len();
    let (shocks, _) = sample.project(&Affine::shocks(
        &Matrix::identity(columns, columns),
        0,
        columns,
    ));
    let mut gaps = vec![gap(data, &total)];
    for (shock, part) in parts.shocks.iter().enumerate() {
        let effect = |t: usize, i: usize| -> f64 {
            (initial + shock..columns)
                .step_by(3)
                .map(|k| observations[t].loading[(i, k)] * shocks[k])
                .sum()
        };
        gaps.push(gap(&Matrix::from_fn(data.nrows(), 3, effect), part));
    }
    largest(&gaps)
}

fn history(model: &StateSpace, parts: &HistoricalDecomposition, observed: &Sample) -> Figure {
    let (years, data) = (observed.table.times(), &observed.values);
    let mut figure = Figure::new("The observables, less the model's means, by shock").columns(1);
    for (i, (title, unit)) in OBSERVABLES.into_iter().enumerate() {
        let less_mean =
            |series: &Matrix| column(&series.add_scalar(-model.observation_intercept()[i]), i);
        let mut panel = Panel::new(title, if i == 2 { observed.axis() } else { "" }, unit).line(
            "data less the model's mean",
            years.to_vec(),
            less_mean(data),
        );
        for (name, part) in SHOCKS.into_iter().zip(&parts.shocks) {
            // Demand has no effect on inflation or the interest rate, beyond rounding.
            let heights = column(part, i)
                .into_iter()
                .map(|x| if x.abs() < 1e-10 { 0.0 } else { x });
            panel = panel.bars(name, years.to_vec(), heights);
        }
        figure =
            figure.panel(panel.bars("initial state", years.to_vec(), less_mean(&parts.baseline)));
    }
    figure
}
