//! Figure 2: long-run identification beside the true responses, rebuilt from its caption.
//!
//! Productivity and consumption share a trend, so the VAR is in `Δa` and `c − a`. In `Δa` and `Δc`
//! the model has no VAR of any finite order.

use infoset::{Bands, Matrix, Prior, Var, Vector};
use infoset_oracles::dense::{gap, largest};
use infoset_oracles::long_run::estimated_impact;
use infoset_plot::{Figure, Panel};

use super::lecture::{
    COINTEGRATED, GROWTH, LEVELS, NAMES, largest_gap, plotted, six_state, solved,
};
use super::model::{DATA, NewsAndNoise, PUBLISHED, RHO, SIGMA_NU, SIGMA_U, sample_note};
use crate::harness::{
    Claim, Inputs, Parameter, Report, Reproduction, Result, Source, Table, require,
};
use crate::series::{NINETY_PERCENT, steps};

/// `bll-svar`.
pub const REPRODUCTION: Reproduction = Reproduction {
    id: "bll-svar",
    title: "A long-run restriction does not find the model's shocks",
    source: Source::Franco,
    result: "Figure 2",
    statement: "A structural VAR takes as permanent the only shock that moves productivity in the long run. In the \
        model that shock is the surprise in consumption, which mixes all three true shocks. Consumption jumps at once \
        to its long-run level, whereas it rises slowly after a true permanent shock. It does not respond to the \
        identified temporary shock at all, whereas it does to transitory and noise shocks.",
    parameters: &[
        RHO,
        SIGMA_U,
        SIGMA_NU,
        Parameter::count("lags", 4, "order of the VARs")
            .at_least(1.0)
            .at_most(12.0),
        Parameter::count("periods", 2000, "quarters simulated")
            .at_least(200.0)
            .at_most(20_000.0),
        Parameter::count("replications", 200, "bootstrap samples")
            .at_least(100.0)
            .at_most(5000.0),
    ],
    data: Some(DATA),
    run,
};

const QUARTERS: usize = 21;
const IDENTIFIED: [&str; 2] = ["permanent", "temporary"];

/// The responses of `(a, c)` from a VAR in `Δa` and `c − a`.
///
/// The temporary shock lowers `c − a` in total, as a transitory rise in productivity does.
fn cointegrated_responses(var: &Var) -> infoset::Result<Vec<Matrix>> {
    let mut impact = var.long_run_impact()?;
    impact.column_mut(1).neg_mut();
    let mut responses = var.state_space(&impact)?.impulse_responses(QUARTERS)?;
    let mut level = [0.0; 2];
    for response in &mut responses {
        for (mut column, level) in response.column_iter_mut().zip(&mut level) {
            *level += column[0];
            column[0] = *level;
            column[1] += *level;
        }
    }
    Ok(responses)
}

/// The same from a VAR in `Δa` and `Δc`. Its second shock may move consumption for ever.
///
/// That shock is signed to raise productivity on impact.
fn differenced_responses(var: &Var) -> infoset::Result<Vec<Matrix>> {
    let mut impact = var.long_run_impact()?;
    if impact[(0, 1)] < 0.0 {
        impact.column_mut(1).neg_mut();
    }
    let mut level = Matrix::zeros(2, 2);
    let growth = var.state_space(&impact)?.impulse_responses(QUARTERS)?;
    Ok(growth
        .into_iter()
        .map(|change| {
            level += change;
            level.clone()
        })
        .collect())
}

/// Four panels, with variables in rows and identified shocks in columns.
fn grid(title: &str, draw: impl Fn(Panel, usize, usize) -> Panel) -> Figure {
    [(0, 0), (0, 1), (1, 0), (1, 1)].into_iter().fold(
        Figure::new(title).columns(2),
        |figure, (variable, shock)| {
            let title = format!("{}: {} shock", NAMES[variable], IDENTIFIED[shock]);
            figure.panel(draw(
                Panel::new(title, "quarters", "percent"),
                variable,
                shock,
            ))
        },
    )
}

/// Estimates with their bands, beside other responses.
fn estimates_figure(
    title: &str,
    estimates: &[Matrix],
    bands: &Bands,
    others: [(&str, &[Matrix]); 2],
) -> Figure {
    grid(title, |panel, variable, shock| {
        let (label, path) = ("SVAR, with 90% bootstrap band", |list| {
            plotted(list, variable, shock)
        });
        let panel = panel
            .band(
                label,
                steps(QUARTERS),
                path(&bands.lower),
                path(&bands.upper),
            )
            .line(label, steps(QUARTERS), path(estimates));
        others.into_iter().fold(panel, |panel, (label, responses)| {
            panel.line(label, steps(QUARTERS), path(responses))
        })
    })
}

fn run(inputs: &Inputs) -> Result<Report> {
    let model = NewsAndNoise::from_inputs(inputs)?;
    let (lags, periods, replications) = (
        inputs.count("lags")?,
        inputs.count("periods")?,
        inputs.count("replications")?,
    );
    require(
        periods as f64 * (1.0 - model.rho) >= 20.0,
        "the simulated sample is shorter than 20/(1 − ρ) quarters, too short for a long-run estimate to be near normal: raise periods",
    )?;
    let economy = solved(model, &COINTEGRATED)?;
    let truth = solved(model, &LEVELS)?.impulse_responses(QUARTERS)?;
    let population = cointegrated_responses(&economy.population_var(lags)?)?;
    let mut report = Report::default();

    report.claim(
        Claim::new(
            "population",
            "In population, consumption's responses are flat at σ_u and zero, and productivity's approach them at the rate 1 − ρ (largest gap over σ_u)",
            "closed form, with the iterated filter's surprises",
        )
        .equal(0.0, largest_gap(&six_state(model).identified_responses(QUARTERS), &population, model.sigma_u), 1e-7),
    );
    claim_benchmark(&mut report)?;
    report.figure(
        "population",
        grid(
            "True and identified responses in population",
            |panel, variable, shock| {
                let line = |panel: Panel, label, list, shock| {
                    panel.line(label, steps(QUARTERS), plotted(list, variable, shock))
                };
                let panel = line(panel, "SVAR", &population, shock);
                match shock {
                    0 => line(panel, "true permanent shock", &truth, 0),
                    _ => line(
                        line(panel, "true transitory shock", &truth, 1),
                        "true noise shock",
                        &truth,
                        2,
                    ),
                }
            },
        ),
    );

    let start = Prior::known(Vector::zeros(economy.states()))?;
    let burn_in = (10.0 / (1.0 - model.rho)) as usize;
    let path = economy.simulate(&start, burn_in + periods, inputs.seed())?;
    let fit = Var::estimate(&path.observations.rows(burn_in, periods).into_owned(), lags)?;
    let estimates = cointegrated_responses(fit.var())?;
    let bands = fit.bootstrap(
        cointegrated_responses,
        0.9,
        replications,
        inputs.seed().wrapping_add(1),
    )?;
    // Later responses are powers of the estimates, and can be far from normal.
    let errors: Vec<Matrix> = (0..2)
        .map(|t| {
            (&estimates[t] - &population[t]).component_div(&(&bands.upper[t] - &bands.lower[t]))
                * 2.0
                * NINETY_PERCENT
        })
        .collect();
    report.claim(
        Claim::new(
            "simulated",
            "On simulated data the responses on impact and a quarter later are within 4.5 bootstrap standard errors of the population SVAR (largest distance)",
            "simulation",
        )
        .below(4.5, largest(errors.iter().flatten())),
    );
    report.figure(
        "simulated",
        estimates_figure(
            "The SVAR on data simulated from the model",
            &estimates,
            &bands,
            [
                ("SVAR in population", &population),
                ("true permanent or transitory shock", &truth),
            ],
        ),
    );

    let observed = inputs.sample()?;
    let growth = observed.demeaned();
    let (mut data, mut ratio) = (growth.clone(), 0.0);
    for mut row in data.row_iter_mut() {
        ratio += row[1] - row[0];
        row[1] = ratio;
    }
    let fit = Var::estimate(&data, lags)?;
    let estimates = cointegrated_responses(fit.var())?;
    let bands = fit.bootstrap(
        cointegrated_responses,
        0.9,
        replications,
        inputs.seed().wrapping_add(2),
    )?;
    let differenced = differenced_responses(Var::estimate(&growth, lags)?.var())?;
    report.claim(
        Claim::new("us-impact", observed.wording("On US data the identified impact matrix agrees with a second computation (largest gap)"), "normal equations and a rotation")
            .equal(0.0, gap(&estimated_impact(&data, lags), &fit.var().long_run_impact()?), 1e-9),
    );
    report.figure(
        "us",
        estimates_figure(
            &observed.wording("The SVAR on US data"),
            &estimates,
            &bands,
            [
                ("the model's SVAR in population", &population),
                (&observed.wording("US SVAR in Δa and Δc"), &differenced),
            ],
        ),
    );

    let mut table = Table::new(
        "Impact of the identified shocks, in percent",
        [
            "variable",
            "shock",
            "true shock",
            "model's SVAR",
            "US SVAR",
            "US 5%",
            "US 95%",
        ]
        .map(|heading| observed.wording(heading)),
    );
    for (variable, shock) in [(0, 0), (1, 0), (0, 1), (1, 1)] {
        let values = [&truth, &population, &estimates, &bands.lower, &bands.upper]
            .map(|list| plotted(list, variable, shock)[0].into());
        table.row(
            [NAMES[variable].into(), IDENTIFIED[shock].into()]
                .into_iter()
                .chain(values),
        );
    }
    report.table("impact", table);
    report.note("The figures are rebuilt from a caption. We have not seen the lecture's picture. The true shock set beside the temporary one is the transitory shock, unless noise is named.");
    report.note(sample_note(observed));
    report.note(
        observed.wording("On US data the common trend is imposed and not tested: removing each series' mean growth makes c − a end where it began. \
        The VAR in Δa and Δc shows what changes without it. The bands are pointwise, and not corrected for small-sample bias."),
    );
    Ok(report)
}

/// The claims about the benchmark parameters, whatever the run's own.
fn claim_benchmark(report: &mut Report) -> Result<()> {
    let var = solved(PUBLISHED, &COINTEGRATED)?.population_var(4)?;
    let (identified, lecture) = (cointegrated_responses(&var)?, six_state(PUBLISHED));
    report.claim(
        Claim::new(
            "overstated",
            "At the benchmark, the SVAR overstates the impact of a permanent shock on consumption more than ninefold (ratio)",
            "six-state form",
        )
        .above(9.0, identified[0][(1, 0)] / lecture.responses(1)[0][(1, 0)]),
    );
    let differenced = solved(PUBLISHED, &GROWTH)?.population_var(4)?;
    report.claim(
        Claim::new(
            "cointegration",
            "At the benchmark, four lags of Δa and Δc miss the common trend, and forecast productivity worse than the consumers do (ratio of variances)",
            "iterated filter of the consumers",
        )
        .above(1.01, differenced.covariance()[(0, 0)] / lecture.surprise_covariance()[(0, 0)]),
    );
    Ok(())
}
