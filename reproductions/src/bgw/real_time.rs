//! §4.1: the filter run in real time from an uncertain start.

use infoset::{Economy, GeneralForm, Matrix, Prior, Vector};
use infoset_oracles::dense::{gap, largest};
use infoset_oracles::random::Draws;
use infoset_oracles::riccati;
use infoset_plot::{Figure, Panel};
use nalgebra::dmatrix;

use super::ensemble;
use super::growth::{self, Growth, OUTPUT, RETURN, pick};
use crate::harness::{Claim, Inputs, Parameter, Report, Reproduction, Result, Source};
use crate::series::{NINETY_PERCENT, band_edge, column, means, steps};

/// `bgw-real-time`.
pub const REPRODUCTION: Reproduction = Reproduction {
    id: "bgw-real-time",
    title: "Initial uncertainty outlasts revelation, because the states are endogenous",
    source: Source::Bgw,
    result: "§4.1",
    statement: "Households in the growth model start out knowing only the unconditional distribution of capital \
        and technology. Their gain approaches the converged one whatever the data. Early mistakes are \
        built into the capital stock: if output is published a quarter late, the state is known from \
        the second quarter on, yet capital differs from its full-information path for years.",
    parameters: &[
        growth::ALPHA,
        growth::PHI,
        growth::SIGMA,
        Parameter::count("periods", 80, "length of the paths, in quarters")
            .at_least(12.0)
            .at_most(400.0),
        Parameter::count("copies", 4000, "number of simulated economies")
            .at_least(1000.0)
            .at_most(1e6),
    ],
    data: None,
    run,
};

/// The covariance of the states under full information.
fn unconditional(economy: &Economy) -> Result<Matrix> {
    let loading = economy.shock_loading();
    Ok(infoset::linalg::lyapunov(
        &economy.full_information_transition(),
        &(loading * loading.transpose()),
    )?)
}

/// The growth model with last quarter's output as a second predetermined variable. Households see it
/// and technology, but in period 0 no output has been published.
fn late_output(model: Growth) -> infoset::Result<Economy> {
    let [lead, free, capital] = model.equations();
    let mut predetermined = capital.insert_column(5, 0.0).insert_row(1, 0.0);
    predetermined[(1, OUTPUT)] = 1.0;
    let form = GeneralForm::new(
        lead,
        free.insert_column(5, 0.0),
        predetermined,
        dmatrix![model.phi],
        dmatrix![1.0],
    )?;
    Ok(form
        .with_indicators(Matrix::identity(2, 2).insert_columns(0, 5, 0.0))?
        .reduce()?
        .economy)
}

/// The variances of `k − k̂` and `k − k*` in each period.
fn capital_variances(economy: &Economy, start: &Matrix, periods: usize) -> Result<[Vec<f64>; 2]> {
    let r = start.nrows();
    let filter = economy.real_time(Vector::zeros(r), start, periods as u32)?;
    let process = filter.outcomes(&Matrix::identity(r, r), &Matrix::zeros(r, r))?;
    let (g, mut departures) = (economy.full_information_transition(), vec![0.0; periods]);
    for shock_period in 0..periods {
        // A shock has the same impact under full information, and then follows G.
        let responses = process.impulse_responses(shock_period, periods - shock_period)?;
        let mut benchmark = responses[0].clone();
        for (variance, response) in departures[shock_period..].iter_mut().zip(&responses) {
            *variance += (response.row(0) - benchmark.row(0)).norm_squared();
            benchmark = &g * benchmark;
        }
    }
    Ok([
        filter
            .steps()
            .iter()
            .map(|step| step.error_covariance[0])
            .collect(),
        departures,
    ])
}

fn run(inputs: &Inputs) -> Result<Report> {
    let (model, periods, copies) = (
        Growth::from_inputs(inputs)?,
        inputs.count("periods")?,
        inputs.count("copies")?,
    );
    let (mut report, mut draws) = (Report::default(), Draws::new(inputs.seed()));
    let [output, returns] = [OUTPUT, RETURN].map(|seen| {
        model
            .seeing(pick(&[seen]))?
            .reduce()
            .map(|reduced| reduced.economy)
    });
    let (output, returns) = (output?, returns?);
    let start = unconditional(&output)?;
    let t = || steps(periods);

    let mut gains = Figure::new("The gain for capital, in real time and converged");
    for (name, economy) in [("output", &output), ("returns", &returns)] {
        let path = economy.filter_path(&start, periods as u32)?;
        let q = dmatrix![0.0, 0.0; 0.0, 1.0];
        let textbook = riccati::filter(
            economy.transition(),
            &q,
            economy.indicators(),
            start.clone(),
        );
        let gaps: Vec<f64> = textbook
            .zip(&path)
            .map(|(expected, step)| gap(&expected.gain, &step.gain))
            .collect();
        report.claim(
            Claim::new(
                format!("gains-{name}"),
                format!("Seeing {name}, β_t follows (14)–(16) (largest relative gap)"),
                "textbook recursion",
            )
            .equal(0.0, largest(&gaps), 1e-8),
        );
        gains = gains.panel(
            Panel::new(format!("Seeing {name}"), "quarter", "gain β_{k}")
                .line("real time", t(), path.iter().map(|step| step.gain[0]))
                .line("converged", t(), vec![economy.filter()?.gain()[0]; periods]),
        );
    }
    report.figure("gains", gains);

    let [errors, departures] = capital_variances(&output, &start, periods)?;
    let path = output.filter_path(&start, periods as u32)?;
    let mut simulated = Vec::new();
    let initial = infoset::linalg::covariance_factor(&start)? * draws.matrix(2, copies);
    ensemble::of(&output).simulate(
        initial,
        path.iter().map(|step| &step.gain),
        &mut draws,
        |period| {
            simulated.push(ensemble::variance(&period.states, &period.full_information));
        },
    );
    let statement = "Seeing output, the variance of k − k* in quarter 10".into();
    report.claim(ensemble::variance_claim(
        "departure".into(),
        statement,
        simulated[10],
        departures[10],
        copies,
    ));

    let late_start = start.clone().insert_row(1, 0.0).insert_column(1, 0.0);
    let late = late_output(model)?;
    let [late_errors, late_departures] = capital_variances(&late, &late_start, periods)?;
    let remaining: Vec<f64> = late.filter_path(&late_start, periods as u32)?[1..]
        .iter()
        .map(|step| largest(&step.error_covariance))
        .collect();
    let [l1, l2, _] = model.lambdas();
    let mistake = (1.0 - l1 - l2) * model.consumption_function()[0];
    let initial_error = start[(0, 0)] - start[(0, 1)].powi(2) / start[(1, 1)];
    let expected = mistake.powi(2) * initial_error * (l1 + mistake).powi(18);
    report.claim(
        Claim::new(
            "revealed",
            "With output a quarter late, M is zero from quarter 1 on",
            "closed form",
        )
        .equal(0.0, largest(&remaining), 1e-12),
    );
    report.claim(
        Claim::new(
            "outlasts",
            "Yet in quarter 10 the variance of k − k* is still (F_c η_k)² M₀ G_kk¹⁸",
            "closed form",
        )
        .equal(expected, late_departures[10], 1e-9 * expected + 1e-20),
    );

    let relative = |variances: &[f64], to: f64| {
        variances
            .iter()
            .map(|x| (x / to).sqrt())
            .collect::<Vec<_>>()
    };

    let panel = |title: &str, errors: &[f64], departures: &[f64]| {
        Panel::new(title, "quarter", "s.d., relative to its peak")
            .line(
                "filtering error k − k̂",
                t(),
                relative(errors, largest(errors)),
            )
            .line(
                "departure from full information k − k*",
                t(),
                relative(departures, largest(departures)),
            )
    };
    let every_fifth = |values: Vec<f64>| values.into_iter().step_by(5);
    let seeing_output = panel("Seeing output", &errors, &departures).points(
        "simulated",
        every_fifth(t()),
        every_fifth(relative(&simulated, largest(&departures))),
    );
    let seeing_late = panel(
        "Seeing technology, and output a quarter late",
        &late_errors,
        &late_departures,
    );
    report.figure(
        "persistence",
        Figure::new("What remains of the initial uncertainty")
            .panel(seeing_output)
            .panel(seeing_late),
    );

    hindsight(&mut report, &returns, &start, periods, inputs.seed())?;
    Ok(report)
}

/// One history under returns, with the estimates of capital then and afterwards.
fn hindsight(
    report: &mut Report,
    economy: &Economy,
    start: &Matrix,
    periods: usize,
    seed: u64,
) -> Result<()> {
    let filter = economy.real_time(Vector::zeros(2), start, periods as u32)?;
    let history = filter
        .outcomes(economy.indicators(), economy.indicator_feedback())?
        .simulate(&Prior::known(Vector::zeros(4))?, seed)?;
    let prior = Prior::new(Vector::zeros(2), start)?.about_first_period();
    let (then, later) = (
        economy.estimates(&prior, &history.observations)?,
        economy
            .smoothed_estimates(&prior, &history.observations)?
            .states,
    );
    let t = || steps(periods);
    let label = "smoothed estimate, with 90% band";
    let panel = Panel::new("", "quarter", "capital, percent")
        .line("true", t(), column(&history.states, 0))
        .band(
            label,
            t(),
            band_edge(&later, 0, -NINETY_PERCENT),
            band_edge(&later, 0, NINETY_PERCENT),
        )
        .line(label, t(), means(&later, 0))
        .line("real-time estimate", t(), means(&then, 0));
    report.figure(
        "hindsight",
        Figure::new("Capital as households who see returns estimate it, then and afterwards")
            .panel(panel),
    );
    Ok(())
}
