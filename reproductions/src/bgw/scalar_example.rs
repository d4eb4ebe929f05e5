//! §3 with footnote 24 and Appendices F.1 and F.2: every closed form against the general solver.
//!
//! As printed, the error's root after (27) has β_k for β̃_k, k* before (29) lacks an inverse, and
//! footnote 24's inequality needs |λ| > 1.

use infoset::linalg::rank;
use infoset::{EndogenousFilter, Matrix};
use infoset_oracles::dense::{gap, largest};
use infoset_plot::{Figure, Panel};
use nalgebra::dmatrix;

use super::departures::{departures, responses_to};
use super::scalar::{self, Scalar};
use crate::harness::{Claim, Inputs, Parameter, Report, Reproduction, Result, Source};
use crate::series::{column, decades, steps};

/// `bgw-scalar-example`.
pub const REPRODUCTION: Reproduction = Reproduction {
    id: "bgw-scalar-example",
    title: "The analytical example in full",
    source: Source::Bgw,
    result: "§3, eqs. 24–29",
    statement: "Capital follows k⁺ = λk − μc + u, agents see i = k + hc + w, and consume c = ηk̂. The \
        filter solves a quadratic. Capital departs from its full-information path by an AR(2) with \
        roots λ − μη and λ(1 − β̃_k), and the second tends to 1/λ as the noise grows. If λ > 1, \
        estimated capital has larger innovations than true capital.",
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

/// The claim that a matrix from the solver has its closed form.
fn matches(name: &str, statement: &str, expected: &Matrix, computed: &Matrix) -> Claim {
    Claim::new(name, format!("{statement} (relative gap)"), ORACLE).equal(
        0.0,
        gap(expected, computed),
        1e-8,
    )
}

fn run(inputs: &Inputs) -> Result<Report> {
    let (example, periods) = (Scalar::from_inputs(inputs)?, inputs.count("periods")?);
    let filter = example.economy()?.filter()?;
    let mut report = Report::default();
    steady_state(&mut report, example, &filter)?;
    dynamics(&mut report, example, &filter, periods)?;
    // Neither the error nor the estimate's innovation depends on h.
    as_noise_varies(&mut report, Scalar { h: 0.0, ..example })?;
    Ok(report)
}

/// Appendices F.1 and F.2.
fn steady_state(report: &mut Report, example: Scalar, filter: &EndogenousFilter) -> Result<()> {
    let Scalar { lambda, s, r, .. } = example;
    let (p, tilde) = (example.prediction_variance(), example.parallel_gain());
    let parallel = Scalar { h: 0.0, ..example }.economy()?;
    let path = parallel.filter_path(&dmatrix![s, 0.0; 0.0, r], 20)?;
    let recursion = std::iter::successors(Some(s), |p| Some(lambda * lambda * p * r / (p + r) + s));
    let gaps: Vec<f64> = path
        .iter()
        .zip(recursion)
        .map(|(step, p)| gap(&dmatrix![p, 0.0; 0.0, r], &step.prediction_covariance))
        .collect();
    report.claim(
        Claim::new(
            "recursion",
            "P_t = diag(P_kt, R), with P_k⁺ = λ²P_k R/(P_k + R) + S (largest relative gap)",
            ORACLE,
        )
        .equal(0.0, largest(&gaps), 1e-10),
    );
    report.claim(
        Claim::new(
            "prediction-variance",
            "P_k is the positive root of the quadratic",
            ORACLE,
        )
        .equal(p, filter.prediction_covariance()[(0, 0)], 1e-9 * p),
    );
    report.claim(matches(
        "parallel-gain",
        "β̃_k = P_k/(P_k + R) and β̃_w = 1 − β̃_k",
        &dmatrix![tilde; 1.0 - tilde],
        filter.parallel_gain(),
    ));
    report.claim(Claim::new("gain", "β_k = β̃_k/(1 + hηβ̃_k)", ORACLE).equal(
        example.gain(),
        filter.gain()[0],
        1e-8 * example.gain().abs(),
    ));
    let m = dmatrix![1.0, -1.0; -1.0, 1.0] * example.error_variance();
    report.claim(matches(
        "error-covariance",
        "M is (1 − β̃_k)P_k times [[1, −1], [−1, 1]], so f_w = −f_k",
        &m,
        filter.error_covariance(),
    ));
    report.claim(Claim::new("rank", "M has rank one", "Appendix F.2").equal(
        1.0,
        rank(filter.error_covariance())? as f64,
        0.0,
    ));
    let transition = dmatrix![1.0, 0.0; -1.0, 0.0] * example.error_root();
    report.claim(
        matches(
            "error-transition",
            "(I − β̃H')F has the single root λ(1 − β̃_k), whatever h is",
            &transition,
            &filter.error_transition(),
        )
        .erratum("bgw-scalar-tilde"),
    );
    Ok(())
}

/// Equations (27) and (29).
fn dynamics(
    report: &mut Report,
    example: Scalar,
    filter: &EndogenousFilter,
    periods: usize,
) -> Result<()> {
    let (g, a, tilde) = (
        example.full_information_root(),
        example.error_root(),
        example.parallel_gain(),
    );
    let (spent, sd_u, sd_w) = (example.mu * example.eta, example.s.sqrt(), example.r.sqrt());
    let (joint, departures) = (filter.joint_process()?, departures(filter)?);
    // Capital and its error, out of (k, w, f_k, f_w).
    let kept = [0, 2];
    let loading = dmatrix![sd_u, 0.0; (1.0 - tilde) * sd_u, -tilde * sd_w];
    let transition = joint.transition().select_rows(&kept).select_columns(&kept);
    report.claim(matches(
        "eq-27-transition",
        "The transition of (k, f_k) is that of (27)",
        &dmatrix![g, spent; 0.0, a],
        &transition,
    ));
    report.claim(matches(
        "eq-27-shocks",
        "The shocks enter as in (27)",
        &loading,
        &joint.shock_loading().select_rows(&kept),
    ));

    // κ(L) applied to a unit impulse, lagged once.
    let mut kappa = vec![0.0, spent];
    for t in 2..periods {
        kappa.push((g + a) * kappa[t - 1] - g * a * kappa[t - 2]);
    }
    let mut figure = Figure::new("Responses of capital to one standard deviation of each shock");
    for (shock, (name, title)) in [
        ("u", "A shock to capital, u"),
        ("w", "Noise in the signal, w"),
    ]
    .into_iter()
    .enumerate()
    {
        let (paths, strays) = (
            responses_to(&joint, shock, periods)?,
            responses_to(&departures, shock, periods)?,
        );
        let formula = Matrix::from_column_slice(periods, 1, &kappa) * loading[(1, shock)];
        let (capital, strayed) = (paths.select_columns(&[0]), strays.select_columns(&[0]));
        report.claim(matches(
            &format!("eq-29-{name}"),
            &format!("k − k* responds to {name} as the AR(2) of (29)"),
            &formula,
            &strayed,
        ));
        let informed = Matrix::from_fn(periods, 1, |t, _| g.powi(t as i32) * loading[(0, shock)]);
        if shock == 0 {
            report.claim(
                matches(
                    "full-information",
                    "k less that AR(2) is k* = (1 − (λ − μη)L)⁻¹u",
                    &informed,
                    &(&capital - formula),
                )
                .erratum("bgw-scalar-full-information"),
            );
        }
        figure = figure.panel(
            Panel::new(title, "periods after the shock", "capital")
                .line("true", steps(periods), column(&capital, 0))
                .line(
                    "estimated",
                    steps(periods),
                    column(&(&capital - paths.select_columns(&[2])), 0),
                )
                .line("full information", steps(periods), column(&informed, 0)),
        );
    }
    report.figure("responses", figure);
    Ok(())
}

/// The variance of the innovation in `k̂`, from the moments of that AR(1).
fn innovation_variance(filter: &EndogenousFilter) -> Result<f64> {
    let estimate = filter.outcomes(&dmatrix![0.0, 0.0], &dmatrix![1.0, 0.0])?;
    let lags = estimate.moments()?.autocovariances(1)?;
    Ok(lags[0][0] - lags[1][0].powi(2) / lags[0][0])
}

/// Footnote 24, and the limits of Appendix F.1.
fn as_noise_varies(report: &mut Report, example: Scalar) -> Result<()> {
    let Scalar { lambda, s, .. } = example;
    let solve = |example: Scalar| example.economy()?.filter();
    let footnote = |example: Scalar| s + (example.lambda.powi(2) - 1.0) * example.error_variance();
    report.claim(
        Claim::new(
            "footnote-24",
            "The innovation in k̂ has variance S + (λ² − 1)(1 − β̃_k)P_k",
            ORACLE,
        )
        .equal(
            footnote(example),
            innovation_variance(&solve(example)?)?,
            1e-9 * example.prediction_variance(),
        ),
    );
    report.claim(
        Claim::new(
            "footnote-24-stable",
            "With λ = 0.95 that variance is below S",
            "sign of λ² − 1",
        )
        .below(
            s,
            innovation_variance(&solve(Scalar {
                lambda: 0.95,
                mu: 0.0,
                ..example
            })?)?,
        )
        .erratum("bgw-footnote-24"),
    );

    // The slowest approach is at |λ| = 1, where the distance is √(S/R) = 1e-9.
    let (deaf, sharp) = (
        solve(Scalar {
            r: 1e18 * s,
            ..example
        })?,
        solve(Scalar {
            r: 1e-12 * s,
            ..example
        })?,
    );
    let root = |filter: &EndogenousFilter| filter.error_transition()[(0, 0)];
    report.claim(
        Claim::new(
            "limit-variance",
            "As R → ∞, P_k/R tends to max(λ² − 1, 0)",
            ORACLE,
        )
        .equal(
            (lambda * lambda - 1.0).max(0.0),
            deaf.prediction_covariance()[(0, 0)] / (1e18 * s),
            1e-8,
        ),
    );
    report.claim(
        Claim::new(
            "limit-gain",
            "As R → ∞, β̃_k tends to the limit in (67)",
            ORACLE,
        )
        .equal(example.limiting_gain(), deaf.parallel_gain()[0], 1e-8),
    );
    report.claim(
        Claim::new(
            "limit-root",
            "As R → ∞, the error's root tends to 1/λ if |λ| > 1, and to λ otherwise",
            ORACLE,
        )
        .equal(
            if lambda.abs() > 1.0 {
                lambda.recip()
            } else {
                lambda
            },
            root(&deaf),
            1e-8,
        ),
    );
    report.claim(
        Claim::new(
            "limit-no-noise",
            "As R → 0, the error's root tends to zero",
            ORACLE,
        )
        .equal(0.0, root(&sharp), 1e-8),
    );

    let (fine, coarse) = (decades(-2.0, 4.0, 49), decades(-2.0, 4.0, 7));
    let at = |ratio: &f64| Scalar {
        r: ratio * s,
        ..example
    };
    let solved = coarse
        .iter()
        .map(|ratio| solve(at(ratio)))
        .collect::<infoset::Result<Vec<_>>>()?;
    let variances = solved
        .iter()
        .map(|filter| Ok(innovation_variance(filter)? / s))
        .collect::<Result<Vec<_>>>()?;
    let roots = Panel::new(
        "Persistence of the error",
        "noise-to-signal ratio R/S",
        "root of the filtering error",
    )
    .log_x()
    .line(
        "closed form",
        fine.clone(),
        fine.iter().map(|ratio| at(ratio).error_root()),
    )
    .points("general solver", coarse.clone(), solved.iter().map(root));
    let innovations = Panel::new(
        "Innovations in estimated capital",
        "noise-to-signal ratio R/S",
        "variance relative to S",
    )
    .log_x()
    .log_y()
    .line(
        "closed form",
        fine.clone(),
        fine.iter().map(|ratio| footnote(at(ratio)) / s),
    )
    .points("general solver", coarse, variances);
    report.figure(
        "noise",
        Figure::new("The example as the noise grows")
            .panel(roots)
            .panel(innovations),
    );
    Ok(())
}
