//! The likelihood (26) of the small New Keynesian model on US data.

use infoset::{Matrix, Prior};
use infoset_oracles::stacked::stationary_log_density;
use infoset_plot::{Figure, Panel};

use super::new_keynesian::{
    DATA, FIRST, NewKeynesian, OBSERVABLES, PARAMETERS, SECOND, with_measurement_errors,
};
use crate::harness::{Claim, Inputs, Report, Reproduction, Result, Sample, Source, Table};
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
    data: Some(DATA),
    run,
};

fn run(inputs: &Inputs) -> Result<Report> {
    let observed = inputs.sample()?;
    let (years, data) = (observed.times(), observed.values.clone());
    let mut report = Report::default();

    at_reference_points(&mut report, observed)?;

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
            format!("normal density of all {} observations", data.len()),
        )
        .equal(
            joint,
            filtered.log_likelihood(),
            1e-6_f64.max(1e-9 * joint.abs()),
        ),
    );

    let mut figure =
        Figure::new(observed.wording("The model's forecasts of US data, one quarter ahead"))
            .columns(1);
    let (forecasts, label) = (
        &filtered.predicted_observations,
        "forecast one quarter ahead, with 90% band",
    );
    for (i, (title, unit)) in OBSERVABLES.into_iter().enumerate() {
        figure = figure.panel(
            Panel::new(title, if i == 2 { observed.axis() } else { "" }, unit)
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

/// The log-likelihood at two parameter vectors, which is recorded for the bundled data.
fn at_reference_points(report: &mut Report, observed: &Sample) -> Result<()> {
    let header = [
        "parameters",
        "measurement errors",
        "infoset",
        "Dynare 5.3 and statsmodels",
    ];
    let columns = if observed.bundled { 4 } else { 3 };
    let mut table = Table::new("Log-likelihoods", header.into_iter().take(columns));
    // `scripts/record_dynare_new_keynesian.py` prints these numbers, and
    // `crates/estimate/tests/maximum/references.py` prints them through statsmodels.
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
        let computed = model.log_likelihood(&Prior::stationary(&model)?, &observed.values)?;
        let (suffix, with) = if noisy {
            ("-with-errors", "with")
        } else {
            ("", "without")
        };
        let row = [name.into(), with.into(), computed.into(), reference.into()];
        table.row(row.into_iter().take(columns));
        if !observed.bundled {
            continue;
        }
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
    }
    report.table("likelihoods", table);
    Ok(())
}
