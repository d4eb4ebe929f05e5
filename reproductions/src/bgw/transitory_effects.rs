//! Corollaries 3 to 5: the effects of imperfect information die out.
//!
//! Corollary 5 needs Assumption 2 for the rows of V⁻¹F_c, where the print has those of F_c.

use infoset::Matrix;
use infoset_oracles::agents;
use infoset_oracles::dense::{gap, largest, spectral_radius};
use infoset_oracles::random::RandomEconomy;
use infoset_plot::{Figure, Panel};
use nalgebra::dmatrix;

use super::departures::{departures, responses_to};
use super::noisy_output::{self, NoisyOutput, economy, horizon};
use super::scalar;
use crate::harness::{Claim, Inputs, Parameter, Report, Reproduction, Result, Source};
use crate::series::{column, steps};

/// `bgw-transitory-effects`.
pub const REPRODUCTION: Reproduction = Reproduction {
    id: "bgw-transitory-effects",
    title: "Imperfect information has only transitory effects",
    source: Source::Bgw,
    result: "Cors. 3–5",
    statement: "Capital follows k⁺ = λk + 0.4z − 0.25c, technology z⁺ = φz + u, and agents see only \
        noisy output, 0.5k + z + w. Although λ > 1 and technology is a random walk, the filtering \
        errors are stationary, and capital returns to the path it would have had under full \
        information. That fails for a unit root that consumption can move, even indirectly.",
    parameters: &[
        scalar::LAMBDA,
        Parameter::real("phi", 1.0, "persistence of technology, φ")
            .at_least(-1.0)
            .at_most(1.0),
        scalar::VAR_W,
        Parameter::count("periods", 60, "length of the plotted responses")
            .at_least(2.0)
            .at_most(10_000.0),
    ],
    data: None,
    run,
};

const ORACLE: &str = "both economies run forward, with the gain from Riccati iteration";

fn run(inputs: &Inputs) -> Result<Report> {
    let (model, periods) = (
        NoisyOutput::from_inputs(inputs)?.matrices(),
        inputs.count("periods")?,
    );
    let filter = economy(&model)?.filter()?;
    let long = horizon(filter.error_persistence())?.max(periods);
    let gain = agents::settled(&model, long).gain;
    let mut report = Report::default();

    let error_transition = (Matrix::identity(3, 3) - &gain * &model.indicators) * &model.transition;
    report.claim(
        Claim::new(
            "error-root",
            "The largest root of the filtering error",
            "Riccati iteration and Gelfand's formula",
        )
        .equal(
            spectral_radius(&error_transition),
            filter.error_persistence(),
            1e-6,
        ),
    );
    report.claim(
        Claim::new(
            "stationary",
            "That root is inside the unit circle",
            "Corollary 3",
        )
        .below(1.0, filter.error_persistence()),
    );

    let (joint, departures) = (filter.joint_process()?, departures(&filter)?);
    let mut figure = Figure::new("Responses with imperfect and with full information");
    let (mut gaps, mut ends, mut variance) = (Vec::new(), Vec::new(), 0.0);
    for (shock, title) in ["A shock to technology, u", "Noise in output, w"]
        .into_iter()
        .enumerate()
    {
        let (paths, strays) = (
            responses_to(&joint, shock, long)?,
            responses_to(&departures, shock, long)?,
        );
        let run = agents::response(&model, &gain, shock, long);
        let expected = &run.states - &run.full_information;
        gaps.extend([
            gap(&run.states, &paths.columns(0, 3).into_owned()),
            gap(&expected, &strays),
        ]);
        ends.push(largest(strays.row(long - 1)) / largest(&strays).max(1.0));
        variance += expected.column(0).norm_squared();

        let capital = column(&paths, 0);
        let less = |other: Vec<f64>| -> Vec<f64> {
            capital
                .iter()
                .zip(other)
                .take(periods)
                .map(|(k, x)| k - x)
                .collect()
        };
        figure = figure.panel(
            Panel::new(title, "periods after the shock", "capital")
                .line("true", steps(periods), capital[..periods].to_vec())
                .line("estimated", steps(periods), less(column(&paths, 3)))
                .line("full information", steps(periods), less(column(&strays, 0))),
        );
    }
    report.figure("responses", figure);
    report.claim(
        Claim::new(
            "responses",
            "The responses of ξ and of ξ − ξ* are those of (22) (largest relative gap)",
            ORACLE,
        )
        .equal(0.0, largest(&gaps), 1e-7),
    );
    report.claim(
        Claim::new(
            "no-permanent-effect",
            format!("After {long} periods nothing is left of ξ − ξ* (relative to its peak)"),
            "Corollary 5",
        )
        .equal(0.0, largest(&ends), 1e-8),
    );
    report.claim(
        Claim::new(
            "finite-variance",
            "k − k* has a finite variance, the sum of its squared responses",
            ORACLE,
        )
        .equal(
            variance,
            departures.moments()?.variance(0).unwrap_or(f64::NAN),
            1e-7 * variance.max(1.0),
        ),
    );
    endogenous_unit_root(&mut report, periods)?;
    Ok(report)
}

/// The capital of §3 and its running total `x⁺ = x + k`, seen as `x + w`. `ξ = (x, k, w)`.
fn endogenous_unit_root(report: &mut Report, periods: usize) -> Result<()> {
    let model = RandomEconomy {
        transition: dmatrix![1.0, 1.0, 0.0; 0.0, 1.05, 0.0; 0.0, 0.0, 0.0],
        loading: dmatrix![0.0, 0.0; 1.0, 0.0; 0.0, 1.0],
        indicators: dmatrix![1.0, 0.0, 1.0],
        choices_on_states: dmatrix![0.0; -0.25; 0.0],
        choices_on_indicators: dmatrix![0.0],
        rule: dmatrix![0.0, 0.6, 0.0],
    };
    let long = agents::horizon(noisy_output::CAPITAL_ROOT).max(periods);
    let strays = responses_to(&departures(&economy(&model)?.filter()?)?, 0, long)?;
    let run = agents::response(&model, &agents::settled(&model, long).gain, 0, long);
    let last = (long - 1, 0);
    report.claim(
        Claim::new(
            "endogenous-unit-root",
            "The lasting effect on the running total of capital, whose row of F_c is zero",
            ORACLE,
        )
        .equal(
            run.states[last] - run.full_information[last],
            strays[last],
            1e-8,
        ),
    );
    report.claim(
        Claim::new(
            "permanent-effect",
            "That effect exceeds the shock itself",
            "Corollary 5 as printed gives zero",
        )
        .above(1.0, strays[last])
        .erratum("bgw-assumption-2"),
    );
    let plotted = |state| column(&strays, state).into_iter().take(periods);
    let panel = Panel::new(
        "",
        "periods after a shock to capital",
        "departure from full information",
    )
    .line("running total of capital", steps(periods), plotted(0))
    .line("capital", steps(periods), plotted(1));
    report.figure(
        "endogenous-unit-root",
        Figure::new("A unit root that consumption moves indirectly").panel(panel),
    );
    Ok(())
}
