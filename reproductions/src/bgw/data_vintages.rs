//! §4.4 and Appendix F.3: what a later vintage of the data is worth.
//!
//! As printed, the line after (31) omits the term μc[t−1]. Agents know it, so no result changes.

use infoset::{Economy, EndogenousFilter, Matrix, Prior, Vector};
use infoset_oracles::dense::{gap, largest};
use infoset_plot::{Figure, Panel};
use nalgebra::dmatrix;

use super::departures::{departures, responses_to};
use super::scalar::{self, Scalar};
use crate::harness::{Claim, Inputs, Parameter, Report, Reproduction, Result, Source, require};
use crate::series::{column, decades, steps};

/// `bgw-data-vintages`.
pub const REPRODUCTION: Reproduction = Reproduction {
    id: "bgw-data-vintages",
    title: "A later vintage helps only if it holds new information",
    source: Source::Bgw,
    result: "§4.4, Appendix F.3",
    statement: "If agents in the analytical example also learn last period's capital exactly, the \
        filter becomes static, with gain S/(S + R). The filtering error is white noise, and capital \
        departs from its full-information path by an AR(1) with smaller innovations. A revision that \
        only smooths the signals already published is more accurate than the first estimate, yet \
        changes nothing.",
    parameters: &[
        scalar::LAMBDA,
        scalar::MU,
        scalar::H,
        scalar::ETA,
        scalar::VAR_U,
        scalar::VAR_W,
        Parameter::count("periods", 40, "length of the responses")
            .at_least(2.0)
            .at_most(10_000.0),
    ],
    data: None,
    run,
};

const ORACLE: &str = "closed form";

/// Adds consumption to a model whose first state is capital and whose first indicator is (25).
fn solve(
    example: Scalar,
    parallel: Economy,
    spending: Matrix,
) -> infoset::Result<EndogenousFilter> {
    let rule = Matrix::identity(1, spending.nrows()) * example.eta;
    parallel
        .with_choices(spending * -example.mu, dmatrix![example.h; 0.0], rule)?
        .filter()
}

/// Appendix F.3: `ξ = (k, u, w)`, and the second indicator is `k − u`.
fn as_in_the_appendix(example: Scalar) -> infoset::Result<EndogenousFilter> {
    let (u, w) = (example.s.sqrt(), example.r.sqrt());
    let parallel = Economy::from_loading(
        dmatrix![example.lambda, 0.0, 0.0; 0.0, 0.0, 0.0; 0.0, 0.0, 0.0],
        dmatrix![u, 0.0; u, 0.0; 0.0, w],
        dmatrix![1.0, 0.0, 1.0; 1.0, -1.0, 0.0],
    )?;
    solve(example, parallel, Matrix::identity(3, 1))
}

/// `ξ = (k, k₋₁, w, e)`, and the second indicator is `k₋₁ + e`, with a fresh error of this variance.
fn with_new_measurement(example: Scalar, variance: f64) -> infoset::Result<EndogenousFilter> {
    let mut transition = Matrix::zeros(4, 4);
    (transition[(0, 0)], transition[(1, 0)]) = (example.lambda, 1.0);
    let loading =
        dmatrix![example.s, 0.0, 0.0; 0.0, 0.0, 0.0; 0.0, example.r, 0.0; 0.0, 0.0, variance]
            .map(f64::sqrt);
    let parallel = Economy::from_loading(
        transition,
        loading,
        dmatrix![1.0, 0.0, 1.0, 0.0; 0.0, 1.0, 0.0, 1.0],
    )?;
    solve(example, parallel, Matrix::identity(4, 1))
}

/// A statistical office filters (25) itself, and publishes its smoothed estimate of `k₋₁`.
///
/// `ξ = (k, w, m, p, k₋₁)`, where `m` is the office's forecast of `k` and `p` its first estimate of
/// `k₋₁`. The solver is not told that the revision depends only on what agents have seen.
fn with_smoothed_revision(example: Scalar) -> infoset::Result<EndogenousFilter> {
    let (lambda, gain) = (example.lambda, example.parallel_gain());
    // The regression of k₋₁ on the news k + w − m: λM_k/(P_k + R).
    let back = gain * example.error_root();
    let parallel = Economy::from_loading(
        dmatrix![
            lambda, 0.0, 0.0, 0.0, 0.0;
            0.0, 0.0, 0.0, 0.0, 0.0;
            lambda * gain, lambda * gain, lambda * (1.0 - gain), 0.0, 0.0;
            gain, gain, 1.0 - gain, 0.0, 0.0;
            1.0, 0.0, 0.0, 0.0, 0.0
        ],
        Matrix::identity(5, 2) * dmatrix![example.s.sqrt(), 0.0; 0.0, example.r.sqrt()],
        dmatrix![1.0, 1.0, 0.0, 0.0, 0.0; back, back, -back, 1.0, 0.0],
    )?;
    solve(example, parallel, dmatrix![1.0; 0.0; 1.0; 0.0; 0.0])
}

/// The responses of `k − k*`, with a row for each period and columns for `u` and `w`.
fn strays(filter: &EndogenousFilter, periods: usize) -> Result<Matrix> {
    let process = departures(filter)?;
    let (u, w) = (
        responses_to(&process, 0, periods)?,
        responses_to(&process, 1, periods)?,
    );
    Ok(Matrix::from_columns(&[u.column(0), w.column(0)]))
}

/// The same in closed form, for agents who see only (25).
fn strays_with_one_signal(example: Scalar, periods: usize) -> Matrix {
    let (root, gain) = (example.full_information_root(), example.parallel_gain());
    let impact = [(1.0 - gain) * example.s.sqrt(), -gain * example.r.sqrt()];
    let mut strays = Matrix::zeros(periods, 2);
    for t in 1..periods {
        for shock in 0..2 {
            let error = example.error_root().powi(t as i32 - 1) * impact[shock];
            strays[(t, shock)] = root * strays[(t - 1, shock)] + example.mu * example.eta * error;
        }
    }
    strays
}

fn run(inputs: &Inputs) -> Result<Report> {
    let (example, periods) = (Scalar::from_inputs(inputs)?, inputs.count("periods")?);
    let Scalar { lambda, s, r, .. } = example;
    require(
        lambda.abs() >= 0.01,
        "Appendix F.3 needs λ ≠ 0 (here |λ| ≥ 0.01): otherwise last period's capital says nothing about this period's",
    )?;
    example.require_news(s / (s + r))?;
    let (alone, exact, revised) = (
        example.economy()?.filter()?,
        as_in_the_appendix(example)?,
        with_smoothed_revision(example)?,
    );
    let mut report = Report::default();
    exact_vintage(&mut report, example, &alone, &exact, periods)?;
    let accuracy = smoothed_revision(&mut report, example, &alone, &revised, periods)?;

    let paths = |filter| strays(filter, periods).map(|responses| column(&responses, 0));
    let every_third = |values: Vec<f64>| values.into_iter().step_by(3);
    let responses = Panel::new(
        "After a shock to capital",
        "periods after the shock",
        "departure from full information, k − k*",
    )
    .line("first signal only", steps(periods), paths(&alone)?)
    .line("with exact vintage", steps(periods), paths(&exact)?)
    .points(
        "with smoothed revision",
        every_third(steps(periods)),
        every_third(paths(&revised)?),
    );
    let worth = noisy_vintages(&mut report, Scalar { h: 0.0, ..example })?.points(
        "with smoothed revision",
        [accuracy],
        [revised.error_covariance()[(0, 0)]],
    );
    report.figure(
        "vintages",
        Figure::new("What a later vintage is worth")
            .panel(responses)
            .panel(worth),
    );
    Ok(report)
}

/// Appendix F.3 and footnote 26.
fn exact_vintage(
    report: &mut Report,
    example: Scalar,
    alone: &EndogenousFilter,
    exact: &EndogenousFilter,
    periods: usize,
) -> Result<()> {
    let Scalar { lambda, s, r, .. } = example;
    let (weight, variance) = (s / (s + r), s * r / (s + r));
    let p = dmatrix![s + lambda * lambda * variance, s, 0.0; s, s, 0.0; 0.0, 0.0, r];
    report.claim(
        Claim::new(
            "prediction-covariance",
            "P has the form in Appendix F.3 (relative gap)",
            ORACLE,
        )
        .equal(0.0, gap(&p, exact.prediction_covariance()), 1e-9),
    );
    report.claim(
        Claim::new(
            "gain",
            "β̃ = [[S, R], [S, −S], [R, −R]]/(S + R) (largest gap)",
            ORACLE,
        )
        .equal(
            0.0,
            gap(
                &(dmatrix![s, r; s, -s; r, -r] / (s + r)),
                exact.parallel_gain(),
            ),
            1e-8,
        ),
    );
    report.claim(
        Claim::new(
            "smaller-gain",
            "The first signal gets less weight than when it is the only one",
            ORACLE,
        )
        .below(example.parallel_gain(), exact.parallel_gain()[0]),
    );
    report.claim(
        Claim::new(
            "white-noise",
            "The filtering error is white noise: (I − β̃H')F = 0",
            ORACLE,
        )
        .equal(0.0, largest(&exact.error_transition()), 1e-8),
    );

    let (spent, root) = (example.mu * example.eta, example.full_information_root());
    let impact = [(1.0 - weight) * s.sqrt(), -weight * r.sqrt()];
    let formula = Matrix::from_fn(periods, 2, |t, shock| {
        if t == 0 {
            0.0
        } else {
            spent * root.powi(t as i32 - 1) * impact[shock]
        }
    });
    report.claim(
        Claim::new(
            "ar-1",
            "k − k* is an AR(1) with root λ − μη (relative gap)",
            ORACLE,
        )
        .equal(0.0, gap(&formula, &strays(exact, periods)?), 1e-8),
    );
    let literal = with_new_measurement(example, 0.0)?;
    report.claim(
        Claim::new(
            "lagged-capital",
            "Seeing k₋₁ itself, as in (31), gives the same AR(1) as seeing k − u (relative gap)",
            ORACLE,
        )
        .equal(0.0, gap(&formula, &strays(&literal, periods)?), 1e-8)
        .erratum("bgw-eq-31"),
    );
    // With one signal the innovation exceeds SR/(S + R) by (S + R) times the squared change in the gain.
    let innovation = |filter: &EndogenousFilter| -> Result<f64> {
        let joint = filter.joint_process()?;
        Ok(joint.shock_loading().row(joint.states() / 2).norm_squared())
    };
    let saving = (s + r) * (example.parallel_gain() - weight).powi(2);
    report.claim(
        Claim::new("footnote-26", "The vintage lowers the variance of the error's innovation by (S + R)(β̃_k − S/(S + R))²", ORACLE)
            .equal(saving, innovation(alone)? - innovation(exact)?, 1e-9 * (variance + saving)),
    );
    Ok(())
}

/// The end of §4.4. Returns the variance of the revision's own error.
fn smoothed_revision(
    report: &mut Report,
    example: Scalar,
    alone: &EndogenousFilter,
    revised: &EndogenousFilter,
    periods: usize,
) -> Result<f64> {
    let miss = revised.economy().indicators().rows(1, 1) - dmatrix![0.0, 0.0, 0.0, 0.0, 1.0];
    let moments = revised.outcomes(&miss, &Matrix::zeros(1, 5))?.moments()?;
    let accuracy = moments.variance(0).unwrap_or(f64::NAN);
    let prior = Prior::new(Vector::zeros(2), alone.prediction_covariance())?.about_first_period();
    let smoothed = alone
        .economy()
        .parallel_problem()
        .smooth(&prior, &Matrix::zeros(2, 1))?;
    let first = example.error_variance();
    report.claim(
        Claim::new(
            "revision",
            "The office's revision has the error variance of the smoothed estimate",
            "Kalman smoother, one period on",
        )
        .equal(
            smoothed.states[0].covariance[(0, 0)],
            accuracy,
            1e-6 * first,
        ),
    );
    report.claim(
        Claim::new(
            "revision-is-better",
            "The smoothed estimate is more accurate than the first one",
            ORACLE,
        )
        .below(first, smoothed.states[0].covariance[(0, 0)]),
    );
    report.claim(
        Claim::new(
            "revision-leaves-errors",
            "Publishing it leaves the error variance of current capital as it was",
            ORACLE,
        )
        .equal(first, revised.error_covariance()[(0, 0)], 1e-8 * first),
    );
    report.claim(
        Claim::new(
            "revision-leaves-paths",
            "It leaves the responses of capital as they were (relative gap)",
            "the AR(2) of (29), without the revision",
        )
        .equal(
            0.0,
            gap(
                &strays_with_one_signal(example, periods),
                &strays(revised, periods)?,
            ),
            1e-7,
        ),
    );
    Ok(accuracy)
}

/// Between the two cases: a second measurement whose error is independent of the first.
fn noisy_vintages(report: &mut Report, example: Scalar) -> Result<Panel> {
    let variances: Vec<f64> = decades(-2.0, 3.0, 31)
        .iter()
        .map(|x| x * example.error_variance())
        .collect();
    let (mut errors, mut gaps) = (Vec::new(), Vec::new());
    for &variance in &variances {
        let error = with_new_measurement(example, variance)?.error_covariance()[(0, 0)];
        // Every past period has been measured twice, and the current one once.
        let pooled = Scalar {
            r: example.r * variance / (example.r + variance),
            ..example
        }
        .prediction_variance();
        gaps.push(error * (pooled + example.r) / (pooled * example.r) - 1.0);
        errors.push(error);
    }
    report.claim(
        Claim::new("noisy-vintage", "The error variance of capital with an independent second measurement (largest relative gap)", "quadratic of Appendix F.1, pooling the two measurements")
            .equal(0.0, largest(&gaps), 1e-8),
    );
    Ok(Panel::new(
        "By the accuracy of the vintage",
        "error variance of the later vintage",
        "error variance of current capital",
    )
    .log_x()
    .line("independent measurement", variances, errors)
    .horizontal("no later vintage", example.error_variance()))
}
