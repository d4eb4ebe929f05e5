//! Figure 1: the responses to permanent, transitory and noise shocks, rebuilt from its caption.
//!
//! The printed state has `x̂[t−1|t−1]` where `x̂[t−1|t]` is needed, and the six-state form needs the
//! gain of `Ŝ[t|t]`, not the `K` of the derivation.

use infoset::Matrix;
use infoset_oracles::dense::gap;
use infoset_plot::{Figure, Panel};
use nalgebra::dmatrix;

use super::lecture::{LEVELS, NAMES, largest_gap, plotted, six_state, solved};
use super::model::{NewsAndNoise, PUBLISHED, RHO, SHOCKS, SIGMA_NU, SIGMA_U, Variable};
use crate::harness::{Claim, Inputs, Report, Reproduction, Result, Source, Table};
use crate::records::numpy;
use crate::series::{response, steps};

/// `bll-responses`.
pub const REPRODUCTION: Reproduction = Reproduction {
    id: "bll-responses",
    title: "Noise moves consumption although productivity never changes",
    source: Source::Franco,
    result: "Figure 1",
    statement: "Consumers see productivity and a noisy signal of its permanent component, and consume their \
        estimate of long-run productivity. After a permanent shock, consumption rises as they learn. After a \
        transitory or a noise shock it rises, and in the end returns. At the benchmark, noise accounts for three quarters of \
        consumption's forecast-error variance at one quarter, and for an eighth at three years.",
    parameters: &[RHO, SIGMA_U, SIGMA_NU],
    data: None,
    run,
};

const QUARTERS: usize = 21;

/// The horizons of the table, in quarters.
const HORIZONS: [usize; 4] = [1, 4, 8, 12];

fn run(inputs: &Inputs) -> Result<Report> {
    let model = NewsAndNoise::from_inputs(inputs)?;
    let economy = solved(model, &LEVELS)?;
    let responses = economy.impulse_responses(QUARTERS)?;
    let shares = economy.variance_decomposition(QUARTERS)?;
    let mut report = Report::default();

    report.claim(
        Claim::new(
            "six-states",
            "The responses of a and c are those of the lecture's six-state form (largest gap over σ_u)",
            "six-state form, with an iterated filter",
        )
        .equal(0.0, largest_gap(&six_state(model).responses(QUARTERS), &responses, model.sigma_u), 1e-8),
    );
    let distant = (40.0 / (1.0 - model.rho)) as usize;
    report.claim(
        Claim::new(
            "long-run",
            "In the long run a permanent shock raises a and c by σ_u, and the others leave nothing (largest gap over σ_u)",
            "closed form",
        )
        .equal(
            0.0,
            gap(
                &dmatrix![1.0, 0.0, 0.0; 1.0, 0.0, 0.0],
                &(&economy.impulse_responses(distant + 1)?[distant] / model.sigma_u),
            ),
            1e-8,
        ),
    );
    claim_benchmark(&mut report)?;

    let mut table = Table::new(
        "Shares of consumption's forecast-error variance",
        std::iter::once("quarters").chain(SHOCKS),
    );
    for horizon in HORIZONS {
        let row = [0, 1, 2].map(|shock| shares[horizon - 1][(1, shock)].into());
        table.row(std::iter::once(horizon.into()).chain(row));
    }
    report.table("consumption-shares", table);

    let employment = solved(model, &[Variable::Employment])?.impulse_responses(QUARTERS)?;
    let mut figure = Figure::new("Responses to shocks of one standard deviation").columns(3);
    for (shock, title) in ["Permanent shock ε", "Transitory shock η", "Noise shock ν"]
        .into_iter()
        .enumerate()
    {
        figure = figure.panel(
            Panel::new(title, "quarters", "percent")
                .line(
                    "consumption c",
                    steps(QUARTERS),
                    plotted(&responses, 1, shock),
                )
                .line(
                    "productivity a",
                    steps(QUARTERS),
                    plotted(&responses, 0, shock),
                )
                .line(
                    "employment c − a",
                    steps(QUARTERS),
                    plotted(&employment, 0, shock),
                ),
        );
    }
    report.figure("responses", figure);

    let mut figure = Figure::new("Shares of the forecast-error variance");
    for (variable, name) in NAMES.into_iter().enumerate() {
        let mut panel =
            Panel::new(name, "horizon, quarters", "share of variance").y_range(0.0, 1.0);
        for (shock, label) in SHOCKS.into_iter().enumerate() {
            panel = panel.bars(
                label,
                steps(QUARTERS + 1).split_off(1),
                plotted(&shares, variable, shock),
            );
        }
        figure = figure.panel(panel);
    }
    report.figure("variance-shares", figure);
    report.note("The figure is rebuilt from its caption. We have not seen the lecture's picture.");
    Ok(report)
}

/// The claims about the benchmark parameters, whatever the run's own.
fn claim_benchmark(report: &mut Report) -> Result<()> {
    let equilibrium = PUBLISHED.equilibrium(&LEVELS)?;
    let economy = equilibrium.variables()?;
    let (impact, shares) = (
        economy.impulse_responses(1)?.remove(0),
        economy.variance_decomposition(12)?,
    );
    let recorded = [
        (
            "gain",
            "the consumers' gain",
            equilibrium.filter().gain().rows(0, 3).into_owned(),
            1e-9,
        ),
        ("impact", "the impact on a and c", impact.clone(), 1e-7),
        (
            "variance-shares",
            "consumption's variance decomposition at 1, 4, 8 and 12 quarters",
            Matrix::from_fn(4, 3, |row, shock| shares[HORIZONS[row] - 1][(1, shock)]),
            1e-7,
        ),
    ];
    for (name, subject, computed, tolerance) in recorded {
        report.claim(
            Claim::new(
                name,
                format!("At the benchmark, {subject} has its recorded values (largest gap)"),
                "NumPy",
            )
            .equal(
                0.0,
                gap(&numpy(&format!("news-{name}"))?, &computed),
                tolerance,
            ),
        );
    }

    let lecture = six_state(PUBLISHED);
    let ([a, ..], (gain, _)) = (lecture.matrices(), lecture.steady_filter());
    // On impact, last period's estimate x̂[t−1|t−1] has not moved.
    let stale = response(&lecture.state_responses(&gain, 1), 3, 2)[0] / (1.0 - PUBLISHED.rho);
    report.claim(
        Claim::new(
            "printed-state",
            "At the benchmark, x̂[t−1|t−1] in place of x̂[t−1|t] more than triples consumption's response to noise (ratio on impact)",
            "six-state form as printed",
        )
        .above(3.0, stale / impact[(1, 2)])
        .erratum("franco-consumers-state"),
    );
    let misread: Vec<Matrix> = lecture
        .state_responses(&(a * gain), QUARTERS)
        .iter()
        .map(|state| lecture.observation() * state)
        .collect();
    report.claim(
        Claim::new(
            "gain-timing",
            "At the benchmark, the derivation's K = AΣC'(CΣC' + R)⁻¹ gives the six-state form other responses (largest gap, in percent)",
            "six-state form as printed",
        )
        .above(0.01, largest_gap(&economy.impulse_responses(QUARTERS)?, &misread, 1.0))
        .erratum("franco-gain-timing"),
    );
    Ok(())
}
