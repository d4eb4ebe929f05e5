//! Example 1, "Impulse Responses". The figure is rebuilt from that caption alone.

use infoset::Matrix;
use infoset_oracles::dense::{gap, largest, spectral_radius};
use infoset_oracles::herbst::CANONICAL_VARIABLES;
use infoset_plot::{Figure, Panel};

use super::new_keynesian::{NewKeynesian, PARAMETERS, SHOCKS};
use crate::harness::{Claim, Inputs, Report, Reproduction, Result, Source};
use crate::series::{response, steps};

/// `herbst-nk-responses`.
pub const REPRODUCTION: Reproduction = Reproduction {
    id: "herbst-nk-responses",
    title: "Responses of the small New Keynesian model to its three shocks",
    source: Source::Herbst,
    result: "Example 1, Impulse Responses",
    statement: "Detrended output, inflation and the interest rate respond to one standard deviation of the \
        monetary, demand and technology shocks. The lecture's canonical form, with E y⁺ and E π⁺ as states, \
        gives the same responses as the form with leads and lags. Demand moves output and its flexible-price \
        level alike, so it leaves inflation and the interest rate alone. The lecture's text gives no \
        parameter values, and no match to its picture is claimed.",
    parameters: &PARAMETERS,
    data: None,
    run,
};

const QUARTERS: usize = 21;

fn run(inputs: &Inputs) -> Result<Report> {
    let model = NewKeynesian::from_inputs(inputs)?;
    let (printed, sizes) = (model.printed(), model.shock_sizes());
    let solution = model.equations()?.solve()?;
    let responses = solution
        .state_space(Matrix::identity(5, 6))?
        .impulse_responses(QUARTERS + 1)?;
    let scale = largest(responses.iter().flatten()).max(1.0);
    let mut report = Report::default();

    let mut residuals = Vec::new();
    for shock in 0..3 {
        let mut path = vec![vec![0.0; 5]];
        path.extend(
            responses
                .iter()
                .map(|matrix| matrix.column(shock).iter().copied().collect()),
        );
        for (t, dates) in path.windows(3).enumerate() {
            let impulse = sizes.column(shock) * f64::from(t == 0);
            residuals.extend(&printed.residuals(
                &dates[0],
                &dates[1],
                &dates[2],
                impulse.as_slice(),
            ));
        }
    }
    report.claim(
        Claim::new(
            "equations",
            "The responses satisfy the model in every quarter (largest residual)",
            "printed log-linear equations",
        )
        .equal(0.0, largest(&residuals), 1e-9 * scale),
    );
    report.claim(
        Claim::new(
            "stable",
            "They die out: the transition's spectral radius is below one",
            "Gelfand's formula",
        )
        .below(1.0, spectral_radius(&solution.transition)),
    );

    let canonical = model
        .canonical_form()?
        .solve()?
        .state_space(&Matrix::zeros(0, 3), &Matrix::zeros(0, 0))?
        .impulse_responses(QUARTERS)?;
    let (mut variables, mut expectations) = (Vec::new(), Vec::new());
    for (states, pair) in canonical.iter().zip(responses.windows(2)) {
        variables.push(gap(&pair[0], &states.select_rows(&CANONICAL_VARIABLES)));
        expectations.push(gap(
            &pair[1].rows(0, 2).into_owned(),
            &states.rows(6, 2).into_owned(),
        ));
    }
    for (name, statement, gaps) in [
        (
            "canonical-form",
            "Sims's solution of the canonical form (6) has the same responses (largest gap)",
            variables,
        ),
        (
            "expectations",
            "Its states E y⁺ and E π⁺ are next quarter's output and inflation (largest gap)",
            expectations,
        ),
    ] {
        report.claim(
            Claim::new(
                name,
                statement,
                "Klein's solution of the form with leads and lags",
            )
            .equal(0.0, largest(&gaps), 1e-8 * scale),
        );
    }

    let demand: Vec<f64> = (0..)
        .zip(&responses)
        .flat_map(|(t, now)| {
            [
                now[(0, 1)] - sizes[(1, 1)] * printed.rho[1].powi(t),
                now[(1, 1)],
                now[(2, 1)],
            ]
        })
        .collect();
    report.claim(
        Claim::new(
            "demand",
            "After a demand shock ŷ = σ_g ρ_g^t and π̂ = R̂ = 0 (largest gap)",
            "closed form",
        )
        .equal(0.0, largest(&demand), 1e-9 * scale),
    );

    let mut figure = Figure::new("Responses to one standard deviation of each shock").columns(3);
    let rows = [
        ("Output", "percent", 1.0),
        ("Inflation", "percent per year", 4.0),
        ("Interest rate", "percent per year", 4.0),
    ];
    for (variable, (title, unit, factor)) in rows.into_iter().enumerate() {
        for (shock, name) in SHOCKS.into_iter().enumerate() {
            // Rounding errors would otherwise fill the panels whose response is zero.
            let values = response(&responses[..QUARTERS], variable, shock)
                .into_iter()
                .map(|x| {
                    if x.abs() < 1e-11 * scale {
                        0.0
                    } else {
                        factor * x
                    }
                });
            figure = figure.panel(
                Panel::new(
                    format!("{title}: {name}"),
                    if variable == 2 { "quarters" } else { "" },
                    if shock == 0 { unit } else { "" },
                )
                .horizontal("", 0.0)
                .line("", steps(QUARTERS), values),
            );
        }
    }
    report.figure("responses", figure);
    Ok(report)
}
