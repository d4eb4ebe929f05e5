//! The gain (67)–(69) as the noise in the output indicator goes from zero to infinity.
//!
//! The slides print that `k₁₁ → 0` as `σ_θ² → 0`. It tends to one, and to zero as `σ_θ² → ∞`. Their §4
//! gives any infinitely noisy indicator zero weight, which fails if an explosive root of `H` is seen
//! through it alone.

use infoset::{Matrix, PolicyModel};
use infoset_oracles::dense::{gap, largest};
use infoset_plot::{Figure, Panel};
use nalgebra::dmatrix;

use super::closed_form::filter;
use super::example::{self, Example, REFERENCE};
use crate::harness::{Claim, Inputs, Parameter, Report, Reproduction, Result, Source};
use crate::records::numpy;
use crate::series::{decades, response};

/// `sw-noise-limits`.
pub const REPRODUCTION: Reproduction = Reproduction {
    id: "sw-noise-limits",
    title: "The weights on the indicators, from no noise to infinite noise",
    source: Source::Svensson,
    result: "§4 and eqs. 67–69",
    statement: "The weight on the output indicator falls from one to zero as its noise grows. Inflation then \
        takes over: news in its ideal indicator lowers the estimate of potential output, and raises that \
        of the cost-push shock. An indicator keeps some weight under any noise if nothing else \
        reveals an explosive state.",
    parameters: example::parameters![
        Parameter::real("root", 1.1, "explosive root of H in the counterexample")
            .at_least(1.001)
            .at_most(10.0),
    ],
    data: None,
    run,
};

fn gain(example: Example, var_theta: f64) -> Result<Matrix> {
    Ok(Example {
        var_theta,
        ..example
    }
    .model()?
    .discretion()?
    .gain())
}

/// `K` when `X⁺ = root · X + i + u` and `Z = X + v`, with `Var u = 1` and the loss `X² + i²`.
fn scalar_gain(root: f64, noise: f64) -> Result<f64> {
    let model = PolicyModel::new(
        dmatrix![root],
        dmatrix![1.0],
        Matrix::zeros(0, 0),
        &dmatrix![1.0],
    )?
    .with_loss(
        dmatrix![1.0; 0.0],
        dmatrix![0.0; 1.0],
        &Matrix::identity(2, 2),
        1.0,
    )?
    .with_indicators(dmatrix![1.0], &dmatrix![noise])?;
    Ok(model.discretion()?.gain()[0])
}

fn run(inputs: &Inputs) -> Result<Report> {
    let (example, root) = (Example::from_inputs(inputs)?, inputs.real("root")?);
    let closed_form = |var_theta| {
        filter(&Example {
            var_theta,
            ..example
        })
    };
    let (exact, useless) = (
        dmatrix![1.0, 0.0; example.kappa, 1.0],
        closed_form(f64::INFINITY),
    );
    // Noise matters relative to what would remain unknown about ȳ without the indicator.
    let scale = useless.error_variance();
    let noises: Vec<f64> = decades(-4.0, 4.0, 33)
        .iter()
        .map(|ratio| ratio * scale)
        .collect();
    let gains = noises
        .iter()
        .map(|&noise| gain(example, noise))
        .collect::<Result<Vec<_>>>()?;
    let printed: Vec<Matrix> = noises
        .iter()
        .map(|&noise| closed_form(noise).gain())
        .collect();

    let mut report = Report::default();
    let mut gaps: Vec<f64> = printed.iter().zip(&gains).map(|(a, b)| gap(a, b)).collect();
    gaps.push(gap(
        &closed_form(example.var_theta).gain(),
        &gain(example, example.var_theta)?,
    ));
    report.claim(
        Claim::new(
            "closed-form",
            "At every noise, K is (67)–(69) (largest relative gap)",
            "closed form, with q and k₁₂ derived",
        )
        .equal(0.0, largest(&gaps), 1e-8),
    );
    let wrong_sign = |k: &&Matrix| {
        ![k[(0, 0)], 1.0 - k[(0, 0)], -k[(0, 1)], k[(1, 0)], k[(1, 1)]]
            .iter()
            .all(|&x| x > 0.0)
    };
    report.claim(
        Claim::new(
            "signs",
            "0 < k₁₁ < 1, k₁₂ < 0, k₂₁ > 0 and k₂₂ > 0 (noise levels at which one fails)",
            "closed form",
        )
        .equal(0.0, gains.iter().filter(wrong_sign).count() as f64, 0.0),
    );
    report.claim(
        Claim::new(
            "falling",
            "k₁₁ falls as the noise grows (largest ratio of neighbouring values)",
            "closed form",
        )
        .below(
            1.0,
            largest(
                &gains
                    .windows(2)
                    .map(|k| k[1][(0, 0)] / k[0][(0, 0)])
                    .collect::<Vec<_>>(),
            ),
        ),
    );
    let (quiet, loud) = (gain(example, 1e-12 * scale)?, gain(example, 1e10 * scale)?);
    report.claim(
        Claim::new("k11-without-noise", "As σ_θ² → 0, k₁₁ → 1", "closed form")
            .equal(1.0, quiet[(0, 0)], 1e-7)
            .erratum("sw-k11-limit"),
    );
    let without = example
        .model()?
        .with_indicators(dmatrix![0.0, 0.0, 1.0], &dmatrix![0.0])?
        .discretion()?
        .gain();
    for (name, statement, expected, computed) in [
        ("no-noise", "As σ_θ² → 0, K → L⁻¹", &exact, quiet),
        ("exact", "At σ_θ² = 0, K = L⁻¹", &exact, gain(example, 0.0)?),
        (
            "infinite-noise",
            "As σ_θ² → ∞, K's first column vanishes and its second has a limit",
            &useless.gain(),
            loud,
        ),
        (
            "dropped",
            "That limit is the gain when inflation is the only indicator",
            &useless.gain(),
            without.insert_column(0, 0.0),
        ),
    ] {
        report.claim(
            Claim::new(name, format!("{statement} (relative gap)"), "closed form").equal(
                0.0,
                gap(expected, &computed),
                1e-7,
            ),
        );
    }
    for (name, noise, column) in [
        ("small", 1e-3, 0),
        ("unit", 1.0, 0),
        ("large", 1e3, 0),
        ("huge", 1e10, 1),
    ] {
        let expected = numpy(&format!("potential-output-{name}"))?[(0, column)];
        report.claim(
            Claim::new(
                format!("reference-{name}"),
                format!(
                    "{} at the default parameters and σ_θ² = {noise:e}",
                    ["k₁₁", "k₁₂"][column]
                ),
                "NumPy",
            )
            .equal(expected, gain(REFERENCE, noise)?[(0, column)], 1e-9),
        );
    }
    report.claim(
        Claim::new(
            "explosive",
            "If H is an explosive scalar, the weight on an infinitely noisy indicator is 1 − 1/H²",
            "closed form",
        )
        .equal(1.0 - root.powi(-2), scalar_gain(root, 1e12)?, 1e-8)
        .erratum("sw-useless-indicator"),
    );

    let mut figure = Figure::new("The gain against the noise in the output indicator").columns(2);
    for (i, state) in ["Potential output", "Cost-push shock"]
        .into_iter()
        .enumerate()
    {
        for (j, indicator) in ["the output indicator", "ideal inflation"]
            .into_iter()
            .enumerate()
        {
            figure = figure.panel(
                Panel::new(
                    format!("{state}: weight on {indicator}"),
                    "noise variance σ_{θ}^{2}",
                    format!("k_{{{}{}}}", i + 1, j + 1),
                )
                .line("general solver", noises.clone(), response(&gains, i, j))
                .points("closed form", noises.clone(), response(&printed, i, j))
                .horizontal("limits", exact[(i, j)])
                .horizontal("limits", useless.gain()[(i, j)])
                .log_x(),
            );
        }
    }
    report.figure("gain", figure);

    let noises = decades(-2.0, 6.0, 33);
    let mut panel = Panel::new(
        "One state and one indicator",
        "noise variance σ_{v}^{2}",
        "gain K",
    )
    .log_x();
    for h in [root, 1.0, 0.9] {
        panel = panel.line(
            format!("H = {h}"),
            noises.clone(),
            noises
                .iter()
                .map(|&noise| scalar_gain(h, noise))
                .collect::<Result<Vec<_>>>()?,
        );
    }
    report.figure(
        "explosive",
        Figure::new("A noisy indicator of an explosive state keeps its weight")
            .panel(panel.horizontal("1 − 1/H^{2}", 1.0 - root.powi(-2))),
    );
    Ok(report)
}
