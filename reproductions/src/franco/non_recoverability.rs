//! "Can you recover the structural shocks?": not with noise, even from later data.

use infoset::{Matrix, Prior, Var, Vector};
use infoset_oracles::dense::{inverse, largest, least, symmetric_eigen};
use infoset_plot::{Figure, Panel};

use super::lecture::{COINTEGRATED, LEVELS, six_state, solved};
use super::model::{NewsAndNoise, PUBLISHED, RHO, SHOCKS, SIGMA_NU, SIGMA_U, Variable};
use crate::harness::{Claim, Inputs, Parameter, Report, Reproduction, Result, Source, Table};
use crate::series::{decades, steps};

/// `bll-non-recoverability`.
pub const REPRODUCTION: Reproduction = Reproduction {
    id: "bll-non-recoverability",
    title: "No VAR recovers the noise shock, and later data recover only part of it",
    source: Source::Franco,
    result: "recovering the shocks",
    statement: "Consumption depends only on what consumers have seen, so productivity, the signal and consumption \
        have two independent innovations for three shocks. The R² of a shock on current and past data bounds what any \
        VAR can recover. Later data raise it, but the three R² sum to two in the limit and none reaches one. Without \
        noise, current data recover both remaining shocks.",
    parameters: &[
        RHO,
        SIGMA_U,
        SIGMA_NU,
        Parameter::count("periods", 10_000, "quarters simulated").at_least(1000.0),
    ],
    data: None,
    run,
};

const LAST_LEAD: usize = 20;
const WITH_SIGNAL: [Variable; 3] = [
    Variable::Productivity,
    Variable::Signal,
    Variable::Consumption,
];

/// Each shock's R², from the covariance of the errors in estimating the shocks.
fn explained(errors: &Matrix) -> [f64; 3] {
    [0, 1, 2].map(|shock| 1.0 - errors[(shock, shock)])
}

fn largest_difference(expected: &[[f64; 3]], computed: &[[f64; 3]]) -> f64 {
    let pairs = expected.iter().flatten().zip(computed.iter().flatten());
    largest(&pairs.map(|(a, b)| a - b).collect::<Vec<_>>())
}

fn run(inputs: &Inputs) -> Result<Report> {
    let model = NewsAndNoise::from_inputs(inputs)?;
    let recovery = solved(model, &LEVELS)?.recovery()?;
    let by_lead: Vec<_> = recovery
        .error_covariances(LAST_LEAD)?
        .iter()
        .map(explained)
        .collect();
    let eventual = explained(recovery.eventual_error_covariance());
    let lecture = six_state(model);
    let mut report = Report::default();

    report.claim(
        Claim::new(
            "consumers-information",
            "At leads 0 to 20, a and c explain each shock as well as the consumers' a and s do (largest gap in R²)",
            "projection on the iterated filter's surprises",
        )
        .equal(0.0, largest_difference(&lecture.explained_shares(LAST_LEAD), &by_lead), 1e-7),
    );
    report.claim(
        Claim::new(
            "eventual",
            "With all later data, each R² has its limit (largest gap)",
            "integral over frequencies",
        )
        .equal(
            0.0,
            largest_difference(
                &[lecture.hidden_variances().map(|hidden| 1.0 - hidden)],
                &[eventual],
            ),
            1e-7,
        ),
    );
    report.claim(
        Claim::new(
            "two-of-three",
            "Those three R² sum to two, the number of independent series",
            "rank of the spectrum",
        )
        .equal(2.0, eventual.iter().sum(), 1e-7),
    );
    let noiseless = solved(
        NewsAndNoise {
            sigma_nu: 0.0,
            ..model
        },
        &LEVELS,
    )?
    .recovery()?;
    let [permanent, transitory, _] = explained(&noiseless.error_covariances(0)?[0]);
    report.claim(
        Claim::new(
            "without-noise",
            "With σ_ν = 0, current data recover the permanent and transitory shocks (smaller R²)",
            "closed form",
        )
        .equal(1.0, least(&[permanent, transitory]), 1e-9),
    );
    claim_benchmark(&mut report)?;

    let periods = inputs.count("periods")?;
    let (size, bound) = (periods as f64, by_lead[0][2]);
    report.claim(
        Claim::new(
            "best-var",
            "The best combination of a simulated VAR(4)'s residuals has the predicted correlation with the noise shock, within 4.5 standard errors and 20/T for bias",
            "simulation",
        )
        .equal(bound.sqrt(), best_correlation(model, periods, inputs.seed())?, 4.5 * (1.0 - bound) / size.sqrt() + 20.0 / size),
    );

    let mut table = Table::new(
        "R² of each shock on productivity and consumption",
        [
            "shock",
            "in real time",
            "a year later",
            "five years later",
            "all data",
        ],
    );
    let mut over_time =
        Panel::new("As later data arrive", "quarters after the shock", "R²").y_range(-0.03, 1.03);
    for (shock, name) in SHOCKS.into_iter().enumerate() {
        let row = [by_lead[0], by_lead[4], by_lead[LAST_LEAD], eventual]
            .map(|shares| shares[shock].into());
        table.row(std::iter::once(name.into()).chain(row));
        over_time = over_time.line(
            name,
            steps(LAST_LEAD + 1),
            by_lead.iter().map(|shares| shares[shock]),
        );
    }
    report.table("explained", table);

    let ratios = decades(-3.0, 2.0, 31);
    let mut shares = Vec::new();
    for ratio in &ratios {
        let noisier = NewsAndNoise {
            sigma_nu: ratio * model.sigma_u,
            ..model
        };
        let recovery = solved(noisier, &LEVELS)?.recovery()?;
        shares.push([
            explained(&recovery.error_covariances(0)?[0]),
            explained(recovery.eventual_error_covariance()),
        ]);
    }
    let mut figure = Figure::new("How much of each shock the data recover")
        .columns(3)
        .panel(over_time);
    for (when, title) in ["In real time", "With all later data"]
        .into_iter()
        .enumerate()
    {
        let mut panel = Panel::new(title, "noise σ_{ν}/σ_{u}", "R²")
            .log_x()
            .y_range(-0.03, 1.03);
        for (shock, name) in SHOCKS.into_iter().enumerate() {
            panel = panel.line(
                name,
                ratios.clone(),
                shares.iter().map(|both| both[when][shock]),
            );
        }
        figure = figure.panel(panel.vertical("this run's noise", model.sigma_nu / model.sigma_u));
    }
    report.figure("recovery", figure);
    report.note("As σ_ν grows, the noise shock's R² tends to one. Consumers then all but ignore the signal, so the shock that is nearly recovered has nearly no effect.");
    Ok(report)
}

/// The multiple correlation of the true noise shock with the residuals of an estimated VAR.
fn best_correlation(model: NewsAndNoise, periods: usize, seed: u64) -> Result<f64> {
    let economy = solved(model, &COINTEGRATED)?;
    let burn_in = (10.0 / (1.0 - model.rho)) as usize;
    let path = economy.simulate(
        &Prior::known(Vector::zeros(economy.states()))?,
        burn_in + periods,
        seed,
    )?;
    let fit = Var::estimate(&path.observations.rows(burn_in, periods).into_owned(), 4)?;
    let noise = path
        .shocks
        .column(2)
        .rows(burn_in, periods)
        .select_rows(fit.periods());
    let cross = fit.residuals().tr_mul(&noise);
    let fitted = cross.dot(&(inverse(&fit.residuals().tr_mul(fit.residuals())) * &cross));
    Ok((fitted / noise.norm_squared()).sqrt())
}

/// The claims about the benchmark parameters, whatever the run's own.
fn claim_benchmark(report: &mut Report) -> Result<()> {
    let economy = solved(PUBLISHED, &WITH_SIGNAL)?;
    let (mut variances, _) = symmetric_eigen(economy.population_var(4)?.covariance());
    variances.sort_by(f64::total_cmp);
    report.claim(
        Claim::new(
            "singular",
            "At the benchmark, a VAR in a, s and c has only two independent innovations (smallest eigenvalue of their covariance over the next)",
            "c is a function of the history of a and s",
        )
        .equal(0.0, variances[0] / variances[1], 1e-10),
    );
    let errors = economy.recovery()?.eventual_error_covariance().diagonal();
    report.claim(
        Claim::new(
            "never",
            "At the benchmark, the whole past and future of a, s and c leave part of every shock unexplained (smallest part)",
            "integral over frequencies",
        )
        .equal(least(&six_state(PUBLISHED).hidden_variances()), least(&errors), 1e-8),
    );
    Ok(())
}
