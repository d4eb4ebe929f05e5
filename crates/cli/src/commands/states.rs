//! `infoset filter` and `infoset smooth`.

use infoset::{Gaussian, Matrix, Prior, StateSpace, Vector};
use infoset_plot::Panel;
use nalgebra::stack;
use serde_json::json;

use super::check_size;
use crate::Result;
use crate::report::{Grid, Report, by_column, by_name};
use crate::sample::Sample;
use crate::solve::{Kind, Solved};

/// Half the width of a 90% band, in standard deviations.
const NINETY_PERCENT: f64 = 1.644_853_626_951_472_2;

/// The econometrician's model, with the variables to be reported as its last states.
///
/// A variable can be well determined while a trend in it is not, so its variance cannot be computed
/// from the states' covariance afterwards.
pub struct Tracked {
    pub model: StateSpace,
    pub prior: Prior,
    /// Where the reported variables start in the state. The agents' estimates of them follow.
    first: usize,
    /// The level that each reported variable is a deviation from.
    centre: Vector,
}

impl Tracked {
    /// Without a sample nothing is observed, and the economy starts where the file says.
    pub fn new(
        solved: &Solved,
        process: &StateSpace,
        estimates: Option<&StateSpace>,
        sample: Option<&Sample>,
        rows: &[usize],
    ) -> Result<Self> {
        let (t, r, first) = (
            process.transition(),
            process.shock_loading(),
            process.states(),
        );
        let believed = estimates.map_or(Matrix::zeros(0, first), |model| {
            model.observation().select_rows(rows)
        });
        let shown = stack![process.observation().select_rows(rows); believed];
        let size = first + shown.nrows();
        check_size(
            "the filter's output",
            &[
                sample.map_or(1, |sample| sample.labels.len()),
                size,
                size / 4,
            ],
        )?;
        let (transition, loading) = (
            stack![t; &shown * t].resize_horizontally(size, 0.0),
            stack![r; &shown * r],
        );
        let wider = StateSpace::new(
            transition,
            loading,
            process.observation().clone().resize_horizontally(size, 0.0),
        )?;
        let mut levels = solved.steady_state.clone();
        let (model, prior) = match sample {
            Some(sample) => {
                sample
                    .rows
                    .iter()
                    .zip(&sample.centre(solved))
                    .for_each(|(&row, &centre)| levels[row] = centre);
                sample.observed(solved, &wider)?
            }
            None => {
                // The lags are known in the first period, and its shocks are not.
                let mut mean = solved.start.clone().resize_vertically(size, 0.0);
                let implied = shown * mean.rows(0, first);
                mean.rows_range_mut(first..).copy_from(&implied);
                let prior = Prior::new(
                    mean,
                    &(wider.shock_loading() * wider.shock_loading().transpose()),
                )?
                .about_first_period();
                (wider.observing(Matrix::zeros(0, size))?, prior)
            }
        };
        Ok(Self {
            model,
            prior,
            first,
            centre: levels.select_rows(rows),
        })
    }

    /// The means and standard deviations of the reported variables, or of the agents' estimates of
    /// them. A variable that the data leave undetermined has NaN for its mean.
    pub fn read(&self, path: &[Gaussian], kind: Kind) -> (Matrix, Matrix) {
        let count = self.centre.len();
        let first = self.first + if kind == Kind::Estimates { count } else { 0 };
        let deviations = Matrix::from_fn(path.len(), count, |t, i| {
            path[t].covariance[(first + i, first + i)].sqrt()
        });
        let means = Matrix::from_fn(path.len(), count, |t, i| {
            if deviations[(t, i)].is_finite() {
                self.centre[i] + path[t].mean[first + i]
            } else {
                f64::NAN
            }
        });
        (means, deviations)
    }
}

/// The model under the agents' information.
fn tracked(solved: &Solved, sample: &Sample, rows: &[usize]) -> Result<Tracked> {
    let estimates = solved
        .partial
        .as_ref()
        .map(|partial| partial.equilibrium.estimates())
        .transpose()?;
    Tracked::new(
        solved,
        &solved.actual()?,
        estimates.as_ref(),
        Some(sample),
        rows,
    )
}

/// The tables and figure that filtering and smoothing share. `infer` gives the path of the states.
fn describe(
    command: &'static str,
    key: &str,
    solved: &Solved,
    sample: &Sample,
    wanted: &[String],
    (actual, path): (&Tracked, &[Gaussian]),
    infer: impl Fn(&Tracked) -> infoset::Result<Vec<Gaussian>>,
) -> Result<Report> {
    let (rows, names) = solved.select(wanted)?;
    let mut report = Report::about(command, solved);
    let (means, deviations) = actual.read(path, Kind::Actual);
    report.set("periods", json!(sample.labels));
    report.set(key, by_column(&names, &means));
    report.set("standard_deviation", by_column(&names, &deviations));
    let mut others = Vec::new();
    if solved.partial.is_some() {
        others.push((Kind::Estimates, actual.read(path, Kind::Estimates).0));
        let benchmark = Tracked::new(solved, &solved.informed, None, Some(sample), &rows)?;
        match infer(&benchmark) {
            Ok(path) => others.push((Kind::FullInformation, benchmark.read(&path, Kind::Actual).0)),
            Err(error) => report.say(format!(
                "Under full information there is no result: {}",
                sample.explain(error)
            )),
        }
    }
    let mut parts = vec![("actual", &means), ("s.d.", &deviations)];
    for (kind, values) in &others {
        report.set_for(*kind, key, by_column(&names, values));
        parts.push((kind.label(), values));
    }
    if means.iter().any(|x| x.is_nan()) {
        report.say("n/a: the data do not determine the level of this trending variable.");
    }
    report.table(
        key,
        Grid::new(format!("The {key} variables"), "period", &sample.labels)
            .side_by_side(&names, &parts),
    );

    let times = || sample.times.iter().copied();
    let known = (0..names.len()).filter(|&i| means.column(i).iter().any(|x| !x.is_nan()));
    let panels = known.map(|i| {
        let edge = |side: f64| {
            (means.column(i) + deviations.column(i) * (side * NINETY_PERCENT))
                .data
                .as_vec()
                .clone()
        };
        let label = format!("{key}, with 90% band");
        let panel = Panel::new(&names[i], "period", "level")
            .band(&label, times(), edge(-1.0), edge(1.0))
            .line(label, times(), means.column(i).iter().copied());
        others.iter().fold(panel, |panel, (kind, values)| {
            panel.line(kind.label(), times(), values.column(i).iter().copied())
        })
    });
    report.figure(key, &format!("The {key} variables"), panels);
    Ok(report)
}

pub fn filtered(solved: &Solved, sample: &Sample, wanted: &[String]) -> Result<Report> {
    let actual = tracked(solved, sample, &solved.select(wanted)?.0)?;
    let infer =
        |tracked: &Tracked| Ok(tracked.model.filter(&tracked.prior, &sample.values)?.states);
    let path = infer(&actual).map_err(|error| sample.explain(error))?;
    describe(
        "filter",
        "filtered",
        solved,
        sample,
        wanted,
        (&actual, &path),
        infer,
    )
}

pub fn smoothed(
    solved: &Solved,
    sample: &Sample,
    wanted: &[String],
    decompose: bool,
) -> Result<Report> {
    let (rows, names) = solved.select(wanted)?;
    let actual = tracked(solved, sample, &rows)?;
    let smoothed = actual
        .model
        .smooth(&actual.prior, &sample.values)
        .map_err(|error| sample.explain(error))?;
    let infer =
        |tracked: &Tracked| Ok(tracked.model.smooth(&tracked.prior, &sample.values)?.states);
    let mut report = describe(
        "smooth",
        "smoothed",
        solved,
        sample,
        wanted,
        (&actual, &smoothed.states),
        infer,
    )?;

    let count = solved.shocks.len();
    let shocks = Matrix::from_fn(sample.labels.len(), count, |t, k| {
        smoothed.shocks[t].mean[k]
    }) * solved.shock_factor.transpose();
    report.set("shocks", by_column(&solved.shocks, &shocks));
    report.table(
        "smoothed-shocks",
        Grid::new("The smoothed shocks", "period", &sample.labels).matrix(&solved.shocks, &shocks),
    );
    report.figure(
        "smoothed-shocks",
        "The smoothed shocks",
        super::panels(
            &solved.shocks,
            ["period", "shock"],
            &sample.times,
            &[("", &shocks)],
        ),
    );
    if decompose {
        add_decomposition(&mut report, solved, sample, &names, &actual)?;
    }
    Ok(report)
}

/// Each shock's contribution to each variable's deviation from its steady state.
fn add_decomposition(
    report: &mut Report,
    solved: &Solved,
    sample: &Sample,
    names: &[String],
    tracked: &Tracked,
) -> Result<()> {
    let model = &tracked.model;
    check_size(
        "the shock decomposition",
        &[sample.labels.len(), names.len(), model.shocks()],
    )?;
    let reported = model.observing(
        Matrix::identity(model.states(), model.states())
            .rows(tracked.first, names.len())
            .into_owned(),
    )?;
    let parts = model.historical_decomposition_of(&reported, &tracked.prior, &sample.values)?;
    let sources: Vec<String> = solved
        .shocks
        .iter()
        .cloned()
        .chain(["initial state".to_owned()])
        .collect();
    let matrices: Vec<&Matrix> = parts.shocks[..solved.shocks.len()]
        .iter()
        .chain([&parts.baseline])
        .collect();
    let of = |i: usize| {
        Matrix::from_fn(sample.labels.len(), sources.len(), |t, k| {
            matrices[k][(t, i)]
        })
    };
    report.set(
        "decomposition",
        by_name(names, (0..names.len()).map(|i| by_column(&sources, &of(i)))),
    );
    let labelled: Vec<(&str, &Matrix)> = sources
        .iter()
        .map(String::as_str)
        .zip(matrices.iter().copied())
        .collect();
    report.file(
        "decomposition",
        Grid::new("", "period", &sample.labels).side_by_side(names, &labelled),
    );
    let panel = |(i, name): (usize, &String)| {
        let (contributions, times) = (of(i), || sample.times.iter().copied());
        let drawn = (0..sources.len()).filter(|&k| k == solved.shocks.len() || solved.is_active(k));
        let bars = drawn.fold(Panel::new(name, "period", "deviation"), |panel, k| {
            panel.bars(
                &sources[k],
                times(),
                contributions.column(k).iter().copied(),
            )
        });
        bars.line("total", times(), contributions.column_sum().iter().copied())
    };
    report.figure(
        "decomposition",
        "Each shock's contribution",
        names.iter().enumerate().map(panel),
    );
    Ok(())
}
