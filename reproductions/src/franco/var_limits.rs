//! "Reduced Form VAR": the VAR in productivity and consumption, and its two limits.

use infoset::Matrix;
use infoset_oracles::dense::{gap, largest};
use infoset_plot::{Figure, Panel};
use nalgebra::dmatrix;

use super::lecture::{GROWTH, LEVELS, largest_gap, six_state, solved};
use super::model::{NewsAndNoise, RHO, SIGMA_NU, SIGMA_U, Variable};
use crate::harness::{Claim, Inputs, Report, Reproduction, Result, Source, Table, require};
use crate::series::decades;

/// `bll-var-limits`.
pub const REPRODUCTION: Reproduction = Reproduction {
    id: "bll-var-limits",
    title: "Consumption predicts productivity, unless the signal is useless",
    source: Source::Franco,
    result: "the reduced-form VAR and its limits",
    statement: "Productivity and consumption follow a VAR(1): c = c₋₁ + u_c and a = ρa₋₁ + (1 − ρ)c₋₁ + u_a. \
        The noise changes only the innovations. With a perfect signal, u_c = ε/(1 − ρ) and u_a = ε + η. As the \
        signal becomes useless, c − a vanishes and both follow one random walk.",
    parameters: &[RHO, SIGMA_U, SIGMA_NU],
    data: None,
    run,
};

/// `σ_ν/σ_u` standing for infinity. Variances approach their limits like its inverse square.
const HUGE_NOISE: f64 = 1e6;

fn run(inputs: &Inputs) -> Result<Report> {
    let model = NewsAndNoise::from_inputs(inputs)?;
    let (rho, sigma_u, lecture) = (model.rho, model.sigma_u, six_state(model));
    require(
        rho * sigma_u >= 1e-5 * model.sigma_nu,
        "σ_ν exceeds 10⁵ρσ_u, so c and a are too nearly equal for their weights to be told apart in double precision",
    )?;
    let with_noise = |ratio: f64| NewsAndNoise {
        sigma_nu: ratio * sigma_u,
        ..model
    };
    let economy = solved(model, &LEVELS)?;
    let var = economy.population_var(1)?;
    let relative = |covariance: &Matrix| covariance / sigma_u.powi(2);
    let mut report = Report::default();

    report.claim(
        Claim::new("coefficients", "The projection of (a, c) on their first lag has the printed coefficients (largest gap)", "closed form")
            .equal(0.0, gap(&lecture.var_coefficients(), &var.coefficients()[0]), 1e-7),
    );
    report.claim(
        Claim::new(
            "innovations",
            "Its errors are as small as the consumers' own surprises, so further lags add nothing (largest gap in covariance over σ_u²)",
            "iterated filter of the consumers",
        )
        .equal(0.0, gap(&relative(&lecture.surprise_covariance()), &relative(var.covariance())), 1e-8),
    );
    report.claim(
        Claim::new(
            "consumption-innovation",
            "The standard deviation of u_c is σ_u, whatever the noise",
            "closed form",
        )
        .equal(sigma_u, var.covariance()[(1, 1)].sqrt(), 1e-8 * sigma_u),
    );
    let alone = solved(model, &[Variable::Productivity])?.population_var(4)?;
    let walk = [1.0, 0.0, 0.0, 0.0].map(|weight| dmatrix![weight]);
    report.claim(
        Claim::new(
            "univariate",
            "On four lags of itself alone, a is a random walk (largest gap in the coefficients)",
            "closed form",
        )
        .equal(0.0, largest_gap(&walk, alone.coefficients(), 1.0), 1e-8),
    );

    // Equal responses to every shock make the innovations equal, and not only their covariances.
    let impact = dmatrix![1.0 - rho, rho.sqrt(), 0.0; 1.0, 0.0, 0.0] * sigma_u;
    let printed: Vec<Matrix> =
        std::iter::successors(Some(impact), |last| Some(lecture.var_coefficients() * last))
            .take(40)
            .collect();
    let perfect = solved(with_noise(0.0), &LEVELS)?.impulse_responses(40)?;
    report.claim(
        Claim::new(
            "perfect-signal",
            "With σ_ν = 0 the responses are those of the VAR with u_c = ε/(1 − ρ) and u_a = ε + η (largest gap over σ_u)",
            "closed form",
        )
        .equal(0.0, largest_gap(&printed, &perfect, sigma_u), 1e-8),
    );
    let useless = solved(with_noise(HUGE_NOISE), &GROWTH)?
        .moments()?
        .autocovariances(8)?;
    let one_walk: Vec<Matrix> = (0..=8)
        .map(|lag| Matrix::from_element(2, 2, f64::from(lag == 0) * sigma_u.powi(2)))
        .collect();
    report.claim(
        Claim::new(
            "useless-signal",
            "With σ_ν = 10⁶σ_u, Δa and Δc are one white noise of variance σ_u² (largest gap in the autocovariances over σ_u²)",
            "closed form",
        )
        .equal(0.0, largest_gap(&one_walk, &useless, sigma_u.powi(2)), 1e-8),
    );

    let ratios = decades(-3.0, 3.0, 37);
    let (mut deviations, mut correlations, mut gaps) = (Vec::new(), Vec::new(), Vec::new());
    let mut employment = Vec::new();
    for &ratio in &ratios {
        let var = solved(with_noise(ratio), &LEVELS)?.population_var(1)?;
        let covariance = relative(var.covariance());
        deviations.push(covariance[(0, 0)].sqrt());
        correlations.push(covariance[(0, 1)] / (covariance[(0, 0)] * covariance[(1, 1)]).sqrt());
        gaps.push(gap(&lecture.var_coefficients(), &var.coefficients()[0]));
        let variance = solved(with_noise(ratio), &[Variable::Employment])?
            .moments()?
            .autocovariances(0)?;
        employment.push(variance[0][0].sqrt() / sigma_u);
    }
    report.claim(
        Claim::new(
            "fixed-coefficients",
            "The coefficients are the same at every noise plotted (largest gap)",
            "closed form",
        )
        .equal(0.0, largest(&gaps), 1e-7),
    );
    report.note(
        "The coefficients do not tend to those of two separate random walks. The weight of c₋₁ in a stays at 1 − ρ, \
        and the printed limit holds because c − a vanishes. At the limit the regressors coincide, so the weight is not identified.",
    );

    let mut table = Table::new(
        "The population VAR",
        [
            "equation",
            "on lagged a",
            "on lagged c",
            "covariance with u_a",
            "covariance with u_c",
        ],
    );
    // The weight of lagged a in c is zero but for rounding.
    let slopes = var.coefficients()[0].map(|slope| if slope.abs() < 1e-7 { 0.0 } else { slope });
    for (i, name) in ["a", "c"].into_iter().enumerate() {
        let row = [
            slopes[(i, 0)],
            slopes[(i, 1)],
            var.covariance()[(i, 0)],
            var.covariance()[(i, 1)],
        ];
        table.row(std::iter::once(name.into()).chain(row.map(Into::into)));
    }
    report.table("var", table);

    let perfect_deviation = (1.0 - rho + rho * rho).sqrt();
    let panel = |title: &str, unit: &str, values: Vec<f64>, [perfect, useless]: [f64; 2]| {
        Panel::new(title, "noise σ_{ν}/σ_{u}", unit)
            .log_x()
            .line("population VAR", ratios.clone(), values)
            .line("perfect signal", [1e-3, 1e3], [perfect; 2])
            .line("useless signal", [1e-3, 1e3], [useless; 2])
            .vertical("this run's noise", model.sigma_nu / sigma_u)
    };
    report.figure(
        "limits",
        Figure::new("The VAR between a perfect and a useless signal")
            .columns(3)
            .panel(panel(
                "Innovation u^{a}",
                "s.d. over σ_{u}",
                deviations,
                [perfect_deviation, 1.0],
            ))
            .panel(panel(
                "u^{a} and u^{c}",
                "correlation",
                correlations,
                [(1.0 - rho) / perfect_deviation, 1.0],
            ))
            .panel(panel(
                "Employment c − a",
                "s.d. over σ_{u}",
                employment,
                [(rho / (1.0 - rho)).sqrt(), 0.0],
            )),
    );
    Ok(report)
}
