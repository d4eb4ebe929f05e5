//! Theorems 1 and 2: the recursion gives the best linear estimates.

use infoset::{Matrix, Vector};
use infoset_oracles::cerda::{Period, Stacked, path};
use infoset_oracles::dense::{self, gap, largest};
use infoset_oracles::kalman;
use infoset_oracles::random::Draws;
use infoset_plot::{Figure, Panel};

use super::example;
use crate::harness::{Claim, Inputs, Parameter, Report, Reproduction, Result, Source, require};
use crate::series::{NINETY_PERCENT, band_edge, column, means, steps};

/// `cerda-recursion`.
pub const REPRODUCTION: Reproduction = Reproduction {
    id: "cerda-recursion",
    title: "A Kalman filter for outcomes that depend on past expectations of themselves",
    source: Source::Cerda,
    result: "Theorems 1 and 2",
    statement: "In y[t] = A[t] y[t−1] + Σ Bᵢ[t] ŷ[t|t−i] + u[t], seen through z[t] = M[t] y[t] + v[t], the \
        recursion gives the projection of current and future y on all observations so far. The \
        expectations move the estimates but not their error covariances, and without them the \
        recursion is Kalman's.",
    parameters: &[
        Parameter::count("lags", 2, "number of past expectations, p")
            .at_least(1.0)
            .at_most(8.0),
        Parameter::real("weight", 0.4, "largest eigenvalue of B₁ + … + B_p")
            .at_least(-100.0)
            .at_most(100.0),
        Parameter::real("noise", 0.5, "variance of the measurement noise, V").above(0.0),
        Parameter::count(
            "periods",
            40,
            "length of the path; the oracle's cost is its fourth power",
        )
        .at_least(10.0)
        .at_most(150.0),
    ],
    data: None,
    run,
};

const ORACLE: &str = "projection on the whole stacked sample";

fn run(inputs: &Inputs) -> Result<Report> {
    let (count, lags) = (inputs.count("periods")?, inputs.count("lags")?);
    let (weight, noise) = (inputs.real("weight")?, inputs.real("noise")?);
    let periods = example::periods(count, lags, weight, noise);
    let model = example::model(&periods, lags)?;
    let mut report = Report::default();

    // The oracle solves the whole model from its shocks, without a recursion for the estimates.
    let stacked = Stacked::new(&periods);
    require(
        largest(stacked.states.iter().flat_map(|y| &y.loading)) < 1e5,
        "expectations make y explode, beyond what the stacked projection can check in double precision: \
         move the weight away from one, or shorten the path",
    )?;
    let shocks = Draws::new(inputs.seed()).vector(stacked.dimension);
    let (states, data) = (
        path(&stacked.states, &shocks),
        path(&stacked.observations, &shocks),
    );
    let simulated = model.propagate(
        &path(&stacked.shocks, &shocks),
        &path(&stacked.noise, &shocks),
    )?;
    let estimates = model.filter(&data)?;

    let (mut projections, mut mean_gaps, mut covariance_gaps, mut expectation_gaps) =
        (Vec::new(), Vec::new(), Vec::new(), Vec::new());
    let vector_gap = |expected: &Vector, computed: &Vector| {
        gap(&dense::column(expected), &dense::column(computed))
    };
    for (t, filtered) in estimates.filtered.iter().enumerate() {
        let sample = stacked.sample(&data, t);
        let (mean, covariance) = sample.project(&stacked.states[t]);
        mean_gaps.push(vector_gap(&mean, &filtered.mean));
        covariance_gaps.push(gap(&covariance, &filtered.covariance));
        let futures = stacked.states[t + 1..]
            .iter()
            .zip(&estimates.expectations[t]);
        expectation_gaps.extend(
            futures.map(|(future, expected)| vector_gap(&sample.project(future).0, expected)),
        );
        projections.push((mean, covariance));
    }
    for (name, statement, gap) in [
        (
            "path",
            "Agents who run the recursion generate the model's solution",
            gap(&states, &simulated.states),
        ),
        (
            "estimates",
            "ŷ[t|t] is the best linear estimate",
            largest(&mean_gaps),
        ),
        (
            "covariances",
            "Σ[t|t] is its error covariance",
            largest(&covariance_gaps),
        ),
        (
            "expectations",
            "ŷ[t+k|t] is the best linear forecast, for k = 1, …, p",
            largest(&expectation_gaps),
        ),
    ] {
        report.claim(
            Claim::new(name, format!("{statement} (largest relative gap)"), ORACLE)
                .equal(0.0, gap, 1e-8),
        );
    }

    let textbook = kalman_filter(&periods, &data);
    let plain = example::model(&example::periods(count, lags, 0.0, noise), lags)?.filter(&data)?;
    let (mut plain_gaps, mut same_covariances) = (Vec::new(), Vec::new());
    for (t, (mean, covariance)) in textbook.iter().enumerate() {
        plain_gaps.extend([
            vector_gap(mean, &plain.filtered[t].mean),
            gap(covariance, &plain.filtered[t].covariance),
        ]);
        same_covariances.push(gap(covariance, &estimates.filtered[t].covariance));
    }
    for (name, statement, gaps) in [
        (
            "kalman",
            "With B = 0 the recursion is the Kalman filter",
            plain_gaps,
        ),
        (
            "covariances-free-of-b",
            "The error covariances are Kalman's whatever B is",
            same_covariances,
        ),
    ] {
        report.claim(
            Claim::new(
                name,
                format!("{statement} (largest relative gap)"),
                "textbook Kalman filter",
            )
            .equal(0.0, largest(&gaps), 1e-8),
        );
    }

    let mut levels = Figure::new("States and their estimates along a simulated path").columns(1);
    let mut variances = Figure::new("Variances of the estimation errors");
    for i in 0..2 {
        let (t, filtered, name) = (
            || steps(count),
            &estimates.filtered,
            format!("y_{{{}}}", i + 1),
        );
        levels = levels.panel(
            Panel::new("", "period t", &name)
                .band(
                    "recursion, with 90% band",
                    t(),
                    band_edge(filtered, i, -NINETY_PERCENT),
                    band_edge(filtered, i, NINETY_PERCENT),
                )
                .line("recursion, with 90% band", t(), means(filtered, i))
                .points(
                    "stacked projection",
                    t(),
                    projections.iter().map(|(mean, _)| mean[i]),
                )
                .line("true value", t(), column(&states, i)),
        );
        variances = variances.panel(
            Panel::new("", "period t", format!("error variance of {name}"))
                .line(
                    "Σ_{t|t}",
                    t(),
                    filtered.iter().map(|belief| belief.covariance[(i, i)]),
                )
                .line(
                    "Σ_{t|t−1}",
                    t(),
                    estimates
                        .predicted
                        .iter()
                        .map(|belief| belief.covariance[(i, i)]),
                )
                .points(
                    "stacked projection",
                    t(),
                    projections.iter().map(|(_, covariance)| covariance[(i, i)]),
                ),
        );
    }
    report.figure("estimates", levels);
    report.figure("variances", variances);
    Ok(report)
}

/// The textbook filter for the same matrices, ignoring the expectations.
fn kalman_filter(periods: &[Period], data: &Matrix) -> Vec<kalman::Belief> {
    let step = |belief: &mut kalman::Belief, (t, period): (usize, &Period)| {
        let (r, v) = period.covariances();
        let (mean, covariance) = kalman::predict(belief, &period.transition, &r);
        *belief = kalman::update(
            &(mean + &period.mean, covariance),
            &period.observation,
            &v,
            &data.row(t).transpose(),
        );
        Some(belief.clone())
    };
    periods
        .iter()
        .enumerate()
        .scan((Vector::zeros(2), Matrix::zeros(2, 2)), step)
        .collect()
}
