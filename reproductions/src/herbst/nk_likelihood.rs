//! The likelihood (26) of the small New Keynesian model on US data.

use infoset::{Matrix, Prior};
use infoset_oracles::stacked::stationary_log_density;
use infoset_plot::{Figure, Panel};

use super::new_keynesian::{
    FIRST, NewKeynesian, OBSERVABLES, PARAMETERS, SECOND, us_data, with_measurement_errors,
};
use crate::harness::{Claim, Inputs, Report, Reproduction, Result, Source, Table};
use crate::series::{NINETY_PERCENT, band_edge, column, means};

/// `herbst-nk-likelihood`.
pub const REPRODUCTION: Reproduction = Reproduction {
    id: "herbst-nk-likelihood",
    title: "The likelihood of the small New Keynesian model on US data",
    source: Source::Herbst,
    result: "eq. 26 and Example 1",
    statement: "The three-equation model is solved under rational expectations and filtered on US output \
        growth, inflation and the interest rate for 1983Q1–2002Q4, from its stationary distribution. \
        At two parameter vectors, with and without measurement errors, the log-likelihood is that of \
        Dynare and statsmodels. The figure and the last claim use the parameters that are set.",
    parameters: &PARAMETERS,
    data: None,
    run,
};

fn run(inputs: &Inputs) -> Result<Report> {
    let (years, data) = us_data()?;
    let mut report = Report::default();

    let mut table = Table::new(
        "Log-likelihoods",
        [
            "parameters",
            "measurement errors",
            "infoset",
            "Dynare 5.3 and statsmodels",
        ],
    );
    // `crates/estimate/tests/maximum/references.py` prints these numbers, through statsmodels.
    for (name, parameters, noisy, reference) in [
        ("first", FIRST, false, -292.229_865_29),
        ("first", FIRST, true, -306.207_347_23),
        ("second", SECOND, false, -303.533_009_18),
        ("second", SECOND, true, -313.897_456_70),
    ] {
        let model = if noisy {
            with_measurement_errors(parameters.state_space()?)?
        } else {
            parameters.state_space()?
        };
        let computed = model.log_likelihood(&Prior::stationary(&model)?, &data)?;
        let (suffix, with) = if noisy {
            ("-with-errors", "with")
        } else {
            ("", "without")
        };
        let statement =
            format!("The log-likelihood at the {name} parameters, {with} measurement errors");
        report.claim(
            Claim::new(
                format!("{name}{suffix}"),
                statement,
                "Dynare 5.3 and statsmodels",
            )
            .equal(reference, computed, 1e-6),
        );
        table.row([name.into(), with.into(), computed.into(), reference.into()]);
    }
    report.table("likelihoods", table);

    let model = NewKeynesian::from_inputs(inputs)?.state_space()?;
    let filtered = model.filter(&Prior::stationary(&model)?, &data)?;
    let deviations = Matrix::from_fn(data.nrows(), 3, |t, i| {
        data[(t, i)] - model.observation_intercept()[i]
    });
    let joint = stationary_log_density(
        model.transition(),
        model.shock_loading(),
        model.observation(),
        &deviations,
    );
    report.claim(
        Claim::new(
            "joint-density",
            "The product of the one-step densities is the density of the sample",
            "normal density of all 240 observations",
        )
        .equal(
            joint,
            filtered.log_likelihood(),
            1e-6_f64.max(1e-9 * joint.abs()),
        ),
    );

    let mut figure = Figure::new("US data and the model's forecasts one quarter ahead").columns(1);
    let (forecasts, label) = (
        &filtered.predicted_observations,
        "forecast one quarter ahead, with 90% band",
    );
    for (i, (title, unit)) in OBSERVABLES.into_iter().enumerate() {
        figure = figure.panel(
            Panel::new(title, if i == 2 { "year" } else { "" }, unit)
                .line("data", years.clone(), column(&data, i))
                .band(
                    label,
                    years.clone(),
                    band_edge(forecasts, i, -NINETY_PERCENT),
                    band_edge(forecasts, i, NINETY_PERCENT),
                )
                .line(label, years.clone(), means(forecasts, i)),
        );
    }
    report.figure("forecasts", figure);
    Ok(report)
}
