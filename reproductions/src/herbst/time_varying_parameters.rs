//! Equations (32)–(34): a regression whose coefficients follow random walks.
//!
//! `crates/estimate/tests/maximum/record.py` prints the estimates behind the defaults.

use infoset::{Gaussian, Matrix, Prior, StateSpace, TimeVarying, Vector};
use infoset_oracles::dense::{gap, inverse, largest};
use infoset_oracles::time_series::DriftingRegression;
use infoset_plot::{Figure, Panel};
use nalgebra::dmatrix;

use super::inflation::{DATA, annual};
use crate::harness::{Claim, Inputs, Parameter, Report, Reproduction, Result, Source};
use crate::series::{NINETY_PERCENT, band_edge, means};

/// `herbst-time-varying-parameters`.
pub const REPRODUCTION: Reproduction = Reproduction {
    id: "herbst-time-varying-parameters",
    title: "A regression with drifting coefficients, on US inflation",
    source: Source::Herbst,
    result: "eqs. 32–34",
    statement: "Inflation is regressed on a constant and its own lag, with coefficients that follow random \
        walks from a diffuse prior. The smoother equals one weighted regression for the coefficients of all \
        quarters, the filter equals that regression on the data so far, and without drift both end at ordinary \
        least squares. The lecture uses no data here; ours are for 1966Q1–2004Q4. The defaults are \
        maximum-likelihood estimates from statsmodels, rounded.",
    parameters: &[
        Parameter::real("sigma_u", 0.76, "s.d. of the regression's error u")
            .at_least(1e-3)
            .at_most(100.0),
        Parameter::real(
            "sigma_intercept",
            0.25,
            "s.d. of the change in the intercept",
        )
        .at_least(1e-4)
        .at_most(10.0),
        Parameter::real("sigma_slope", 0.11, "s.d. of the change in the slope")
            .at_least(1e-4)
            .at_most(10.0),
    ],
    data: Some(DATA),
    run,
};

/// The filter's first estimates rest on too few quarters to share an axis with the rest.
const FIRST_SHOWN: usize = 7;

/// (32) and (34), with the coefficients as the state and `Z[t] = x[t]'`.
fn regression(regressors: &Matrix, noise: f64, drift: [f64; 2]) -> infoset::Result<TimeVarying> {
    let period = |t| {
        StateSpace::new(
            Matrix::identity(2, 2),
            dmatrix![drift[0], 0.0; 0.0, drift[1]],
            regressors.rows(t, 1).into_owned(),
        )?
        .with_measurement_errors(&dmatrix![noise * noise])
    };
    TimeVarying::new(
        (0..regressors.nrows())
            .map(period)
            .collect::<infoset::Result<_>>()?,
    )
}

/// The largest gap of a belief from the stacked regression's estimates and standard errors for period `t`.
fn distance(stacked: &DriftingRegression, t: usize, belief: &Gaussian) -> f64 {
    let spread = belief.standard_deviations();
    let gaps = [0, 1].map(|j| {
        [
            stacked.coefficients[(t, j)] - belief.mean[j],
            stacked.standard_errors[(t, j)] - spread[j],
        ]
    });
    largest(gaps.iter().flatten())
}

fn run(inputs: &Inputs) -> Result<Report> {
    let (noise, drift) = (
        inputs.real("sigma_u")?,
        [inputs.real("sigma_intercept")?, inputs.real("sigma_slope")?],
    );
    let sample = inputs.sample()?;
    let (years, inflation) = (sample.times(), annual(sample));
    let (years, y) = (&years[1..], &inflation[1..]);
    let (periods, data) = (y.len(), Matrix::from_column_slice(y.len(), 1, y));
    let regressors = Matrix::from_fn(periods, 2, |t, j| [1.0, inflation[t]][j]);
    let prior = Prior::known(Vector::zeros(2))?.with_diffuse_directions(Matrix::identity(2, 2))?;
    let model = regression(&regressors, noise, drift)?;
    let (filtered, smoothed) = (model.filter(&prior, &data)?, model.smooth(&prior, &data)?);
    let mut report = Report::default();

    let up_to = |n: usize| {
        DriftingRegression::new(&regressors.rows(0, n).into_owned(), &y[..n], noise, &drift)
    };
    let (stacked, oracle) = (up_to(periods), "stacked least squares");
    let gaps: Vec<f64> = smoothed
        .states
        .iter()
        .enumerate()
        .map(|(t, belief)| distance(&stacked, t, belief))
        .collect();
    report.claim(
        Claim::new(
            "smoothed",
            "The smoothed coefficients and their standard errors, in every quarter (largest gap)",
            oracle,
        )
        .equal(0.0, largest(&gaps), 1e-7),
    );
    let later = periods.min(60);
    let gaps = [2, 3, 10, later].map(|n| distance(&up_to(n), n - 1, &filtered.states[n - 1]));
    report.claim(
        Claim::new(
            "filtered",
            format!("The filtered ones, after 2, 3, 10 and {later} quarters (largest gap)"),
            oracle,
        )
        .equal(0.0, largest(&gaps), 1e-7),
    );
    report.claim(
        Claim::new(
            "likelihood",
            "The diffuse log-likelihood follows from that regression's residuals and determinant",
            oracle,
        )
        .equal(
            stacked.log_likelihood,
            filtered.log_likelihood(),
            1e-9 * stacked.log_likelihood.abs(),
        ),
    );
    let ordinary = inverse(&regressors.tr_mul(&regressors)) * regressors.tr_mul(&data);
    let constant = regression(&regressors, noise, [0.0; 2])?.filter(&prior, &data)?;
    report.claim(
        Claim::new(
            "no-drift",
            "Without drift, the filter ends at the constant coefficients (largest gap)",
            "ordinary least squares",
        )
        .equal(
            0.0,
            gap(
                &ordinary,
                &Matrix::from_column_slice(2, 1, constant.states[periods - 1].mean.as_slice()),
            ),
            1e-9,
        ),
    );

    let mut figure =
        Figure::new(sample.wording("Drifting coefficients in an autoregression for US inflation"))
            .columns(1);
    let (label, path) = ("smoothed, with 90% band", &smoothed.states);
    for (j, (title, x_label, unit)) in [
        ("Intercept", "", "percent per year"),
        (
            "Coefficient on last quarter's inflation",
            sample.axis(),
            "coefficient",
        ),
    ]
    .into_iter()
    .enumerate()
    {
        figure = figure.panel(
            Panel::new(title, x_label, unit)
                .band(
                    label,
                    years.to_vec(),
                    band_edge(path, j, -NINETY_PERCENT),
                    band_edge(path, j, NINETY_PERCENT),
                )
                .line(label, years.to_vec(), means(path, j))
                .line(
                    format!("filtered, from {}", sample.period(FIRST_SHOWN + 1)),
                    years[FIRST_SHOWN..].to_vec(),
                    means(&filtered.states[FIRST_SHOWN..], j),
                )
                .horizontal("ordinary least squares", ordinary[j]),
        );
    }
    report.figure("coefficients", figure);
    Ok(report)
}
