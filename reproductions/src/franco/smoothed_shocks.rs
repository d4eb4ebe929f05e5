//! "Smoothing": Figure 3 and the smoothed shocks, rebuilt from their captions.
//!
//! The slide's smoother inverts `Σ[t+1|t]`, which is singular for the econometrician's six states.

use infoset::{Gaussian, Matrix, Prior, StateSpace, Vector};
use infoset_oracles::dense::{deviation, gap, largest};
use infoset_oracles::six_state::SixState;
use infoset_oracles::stacked::{self, Affine};
use infoset_plot::{Figure, Panel};
use nalgebra::{dmatrix, stack};

use super::lecture::six_state;
use super::maximum_likelihood::US_ESTIMATES;
use super::model::Variable::{ConsumptionGrowth, LongRun, Permanent, Productivity};
use super::model::{DATA, NewsAndNoise, PUBLISHED, SHOCKS, sample_note};
use crate::harness::{
    Claim, Inputs, Parameter, Report, Reproduction, Result, Sample, Source, Table, require,
};
use crate::series::{NINETY_PERCENT, column};

/// `bll-smoothed-shocks`.
pub const REPRODUCTION: Reproduction = Reproduction {
    id: "bll-smoothed-shocks",
    title: "What hindsight tells about productivity, expectations and shocks",
    source: Source::Franco,
    result: "Smoothing, and Figure 3",
    statement: "From US productivity and consumption, the econometrician estimates the permanent component, \
        long-run productivity, what consumers believed about each, and the three shocks: in real time, and \
        given the whole sample. Later data narrow the bands, but two series cannot reveal three shocks. \
        The default parameters are the estimates of bll-maximum-likelihood, and the bands take them as known.",
    parameters: &[
        Parameter::real("rho", US_ESTIMATES[0], "persistence of both components, ρ")
            .at_least(0.01)
            .at_most(0.99),
        Parameter::real(
            "sigma_u",
            US_ESTIMATES[1],
            "s.d. of productivity growth, σ_u",
        )
        .at_least(0.01)
        .at_most(100.0),
        Parameter::real(
            "sigma_nu",
            US_ESTIMATES[2],
            "s.d. of the signal's noise, σ_ν",
        )
        .at_least(0.01)
        .at_most(100.0),
    ],
    data: Some(DATA),
    run,
};

/// What is estimated, in order. The three shocks follow.
const STATES: [&str; 4] = [
    "permanent component",
    "long-run productivity",
    "consumers' estimate of the permanent component",
    "consumers' estimate of long-run productivity",
];
const DRAWS: usize = 400;

/// Means and standard deviations, with a row for each quarter and a column for each state and shock.
struct Estimates {
    means: Matrix,
    deviations: Matrix,
}

impl Estimates {
    fn of(rows: &Matrix, beliefs: &[Gaussian]) -> Self {
        let mut means = Matrix::zeros(beliefs.len(), rows.nrows());
        let mut deviations = means.clone();
        for (t, belief) in beliefs.iter().enumerate() {
            let variances = (rows * &belief.covariance * rows.transpose()).diagonal();
            means.row_mut(t).tr_copy_from(&(rows * &belief.mean));
            deviations
                .row_mut(t)
                .tr_copy_from(&variances.map(deviation));
        }
        Self { means, deviations }
    }

    /// The gap from another route's means or variances in quarter `t`, relative to the largest of them.
    fn gap(&self, t: usize, (mean, covariance): &(Vector, Matrix)) -> f64 {
        let row = |values: &[f64]| Matrix::from_row_slice(1, values.len(), values);
        let variances = self
            .deviations
            .rows(t, 1)
            .map(|deviation| deviation * deviation);
        largest(&[
            gap(&row(mean.as_slice()), &self.means.rows(t, 1).into_owned()),
            gap(&row(covariance.diagonal().as_slice()), &variances),
        ])
    }

    /// Adds column `i` and its 90% band.
    fn draw(&self, panel: Panel, label: &str, years: &[f64], i: usize) -> Panel {
        let edge = |width: f64| column(&(&self.means + &self.deviations * width), i);
        panel
            .band(
                label,
                years.to_vec(),
                edge(-NINETY_PERCENT),
                edge(NINETY_PERCENT),
            )
            .line(label, years.to_vec(), edge(0.0))
    }
}

/// The model of `(a, Δc)` with the shocks as extra states, and the rows that pick what is estimated.
///
/// The level of `a` fixes the trend. That of `c` has an arbitrary base, so it is left to be inferred.
fn econometrician(model: NewsAndNoise) -> Result<(StateSpace, Matrix)> {
    let equilibrium = model.equilibrium(&[Productivity, ConsumptionGrowth, Permanent, LongRun])?;
    let (actual, believed) = (equilibrium.variables()?, equilibrium.estimates()?);
    let (size, identity) = (actual.states() + 3, Matrix::identity(3, 3));
    let space = StateSpace::new(
        actual.transition().clone().resize(size, size, 0.0),
        stack![actual.shock_loading(); identity],
        actual.observation().rows(0, 2).resize(2, size, 0.0),
    )?;
    let (actual, believed) = (
        actual.observation().rows(2, 2),
        believed.observation().rows(2, 2),
    );
    Ok((space, stack![actual, 0; believed, 0; 0, identity]))
}

/// The lecture's six states as functions of all the shocks: each quarter's `(a, Δc)`, and its estimands.
fn stacked(lecture: &SixState, quarters: usize) -> (Vec<Affine>, Vec<Affine>) {
    let (transition, loading) = lecture.system(&lecture.steady_filter().0);
    let total = 6 + 3 * quarters;
    let mut state = Affine::shocks(&lecture.spread_around_productivity(), 0, total);

    let (none, long_run) = (Matrix::zeros(1, 3), lecture.long_run());
    let productivity = stack![dmatrix![1.0, 0.0, 1.0], none; none, none];
    let consumption = stack![none, none; none, long_run];
    let pair = stack![dmatrix![1.0, 0.0, 0.0]; long_run];
    let states = stack![pair, 0; 0, pair].resize(7, 6, 0.0);
    let shocks = stack![Matrix::zeros(4, 3); Matrix::identity(3, 3)];
    let step = |t: usize| {
        let before = state.mapped(&-&consumption);
        state = state
            .mapped(&transition)
            .plus(&Affine::shocks(&loading, 6 + 3 * t, total));
        (
            state.mapped(&(&productivity + &consumption)).plus(&before),
            state
                .mapped(&states)
                .plus(&Affine::shocks(&shocks, 6 + 3 * t, total)),
        )
    };
    (0..quarters).map(step).unzip()
}

fn run(inputs: &Inputs) -> Result<Report> {
    let model = NewsAndNoise::from_inputs(inputs)?;
    // The smoother drops what is below the rank tolerance. Its error grows as c − a gets small.
    require(
        model.sigma_nu * (1.0 - model.rho) <= 5.0 * model.sigma_u,
        "the signal is so nearly useless that c − a hardly varies, and consumers' estimates cannot be \
         smoothed to six digits: σ_ν must be at most 5σ_u/(1 − ρ)",
    )?;
    let observed = inputs.sample()?;
    let growth = observed.demeaned();
    let quarters = growth.nrows();
    // Row 0 is the base quarter, in which a = 0.
    let data = Matrix::from_fn(quarters + 1, 2, |t, i| match (t, i) {
        (_, 0) => growth.view((0, 0), (t, 1)).sum(),
        (0, _) => f64::NAN,
        _ => growth[(t - 1, 1)],
    });
    let (space, rows) = econometrician(model)?;
    let prior = Prior::diffuse(&space)?;
    let real_time = Estimates::of(&rows, &space.filter(&prior, &data)?.states[1..]);
    let smoothed = Estimates::of(&rows, &space.smooth(&prior, &data)?.states[1..]);
    let mut report = Report::default();

    let (observations, estimands) = stacked(&six_state(model), quarters);
    let given = |count: usize| {
        stacked::Sample::new(
            &observations[..count],
            &data.rows(1, count).into_owned(),
            6 + 3 * quarters,
        )
    };
    let (oracle, whole) = (
        "projection on the stacked sample, from the lecture's six states",
        given(quarters),
    );
    let gaps: Vec<f64> = (0..quarters)
        .step_by(7)
        .map(|t| smoothed.gap(t, &whole.project(&estimands[t])))
        .collect();
    report.claim(
        Claim::new("smoothed", "Smoothed means and variances of states and shocks, every seventh quarter (largest relative gap)", oracle)
            .equal(0.0, largest(&gaps), 1e-6)
            .erratum("franco-smoother-inverse"),
    );
    let later = quarters.min(41);
    let gaps =
        [0, 1, 10, later - 1].map(|t| real_time.gap(t, &given(t + 1).project(&estimands[t])));
    report.claim(
        Claim::new(
            "real-time",
            format!(
                "The same in real time, in quarters 1, 2, 11 and {later} (largest relative gap)"
            ),
            oracle,
        )
        .equal(0.0, largest(&gaps), 1e-6),
    );
    let paths = space.draw_histories(&prior, &data, DRAWS, inputs.seed())?;
    let (mut centres, mut spreads, count) = (Vec::new(), Vec::new(), DRAWS as f64);
    for t in [0, quarters / 2, quarters - 1] {
        let (mean, covariance) = whole.project(&estimands[t]);
        for (i, row) in rows.row_iter().enumerate() {
            let scores = Vector::from_fn(DRAWS, |k, _| {
                (row.dot(&paths[k].states.row(t + 1)) - mean[i]) / covariance[(i, i)].sqrt()
            });
            centres.push(scores.mean() * count.sqrt());
            // The cube root of a χ² is close to normal (Wilson and Hilferty).
            let variance = 2.0 / (9.0 * (count - 1.0));
            let root = (scores.variance() * count / (count - 1.0)).cbrt();
            spreads.push((root - 1.0 + variance) / variance.sqrt());
        }
    }
    for (moments, scores) in [("means", centres), ("variances", spreads)] {
        let statement = format!(
            "{DRAWS} histories from the simulation smoother have those {moments} in the first, middle and last \
             quarters (largest gap, in standard errors)"
        );
        report.claim(
            Claim::new(format!("drawn-{moments}"), statement, oracle).equal(
                0.0,
                largest(&scores),
                4.5,
            ),
        );
    }

    let middle = quarters / 2;
    let mut table = Table::new(
        "Standard deviation of the error in mid-sample: percent for states, and 1 for a shock of which nothing is known",
        ["estimate of", "real time", "smoothed"],
    );
    let names = STATES
        .map(String::from)
        .into_iter()
        .chain(SHOCKS.map(|name| format!("{name} shock")));
    for (i, name) in names.enumerate() {
        let [early, late] =
            [&real_time, &smoothed].map(|estimates| estimates.deviations[(middle, i)]);
        table.row([name.into(), early.into(), late.into()]);
    }
    report.table("uncertainty", table);
    report.note(sample_note(observed));
    if !observed.bundled {
        report.note(
            "The default parameters were estimated on the bundled data. bll-maximum-likelihood estimates \
             them on these, for --set.",
        );
    }
    report.note("The data give the growth of consumption but not its level relative to productivity. That level is \
         inferred, which is why consumers' long-run estimate, consumption itself, is uncertain too.");
    report.note(format!(
        "This run has ρ = {:.3}, σ_u = {:.2} and σ_ν = {:.2}; the published values are {}, {} and {}. Levels are \
         measured from the line through productivity's first and last values. The lecture's pictures were not \
         available, so no match to them is claimed.",
        model.rho, model.sigma_u, model.sigma_nu, PUBLISHED.rho, PUBLISHED.sigma_u, PUBLISHED.sigma_nu
    ));
    draw(
        &mut report,
        observed,
        &column(&data, 0)[1..],
        &real_time,
        &smoothed,
    );
    Ok(report)
}

fn draw(
    report: &mut Report,
    observed: &Sample,
    productivity: &[f64],
    real_time: &Estimates,
    smoothed: &Estimates,
) {
    let years = observed.table.times();
    let panel = |title: &str, last: bool, unit: &str| {
        Panel::new(title, if last { observed.axis() } else { "" }, unit)
    };
    let label = "smoothed, with 90% band";
    let mut states =
        Figure::new("Smoothed states and consumers' real-time expectations").columns(1);
    let mut errors = Figure::new("Uncertainty about the states, in real time and with hindsight");
    for (i, title) in ["Permanent component", "Long-run productivity"]
        .into_iter()
        .enumerate()
    {
        states = states.panel(
            smoothed
                .draw(panel(title, i == 1, "percent from trend"), label, years, i)
                .line(
                    "consumers' real-time estimate, smoothed",
                    years.to_vec(),
                    column(&smoothed.means, i + 2),
                )
                .line(
                    "econometrician in real time",
                    years.to_vec(),
                    column(&real_time.means, i),
                )
                .line("productivity", years.to_vec(), productivity.to_vec()),
        );
        errors = errors.panel(
            panel(title, true, "s.d. of the error, percent")
                .line("smoothed", years.to_vec(), column(&smoothed.deviations, i))
                .line(
                    "in real time",
                    years.to_vec(),
                    column(&real_time.deviations, i),
                ),
        );
    }
    let mut shocks = Figure::new("Smoothed and real-time shocks").columns(1);
    for (i, title) in ["Permanent shock", "Transitory shock", "Noise shock"]
        .into_iter()
        .enumerate()
    {
        shocks = shocks.panel(
            smoothed
                .draw(
                    panel(title, i == 2, "standard deviations"),
                    label,
                    years,
                    4 + i,
                )
                .line(
                    "in real time",
                    years.to_vec(),
                    column(&real_time.means, 4 + i),
                ),
        );
    }
    report.figure("states", states);
    report.figure("shocks", shocks);
    report.figure("errors", errors);
}
