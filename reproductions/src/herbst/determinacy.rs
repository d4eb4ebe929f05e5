//! Equations (1)–(13): when the stable solution is unique, and what the others look like.

use infoset::linalg::UNIT_ROOT_TOLERANCE;
use infoset::{CanonicalForm, CanonicalSolution, Matrix, Verdict};
use infoset_oracles::dense::largest;
use infoset_plot::{Figure, Panel};
use nalgebra::{dmatrix, dvector};

use super::new_keynesian::{FIRST, NewKeynesian};
use crate::harness::{Claim, Inputs, Parameter, Report, Reproduction, Result, Source};
use crate::series::{linear, response, steps};

/// `herbst-determinacy`.
pub const REPRODUCTION: Reproduction = Reproduction {
    id: "herbst-determinacy",
    title: "One stable solution or many: a scalar example, and the Taylor principle",
    source: Source::Herbst,
    result: "eqs. 1–13",
    statement: "The equation y = E y⁺/θ + ε has the single stable solution y = ε if θ > 1. If θ ≤ 1 the \
        forecast error is free, η = M̃ε + ζ, and y is an ARMA(1,1) that a sunspot ζ can move. The same \
        solver finds the New Keynesian model determinate where κ(ψ₁ − 1) + (1 − β)ψ₂ > 0, a boundary that \
        the lecture does not print. The defaults for κ and r^A make its slope visible.",
    parameters: &[
        Parameter::real("theta", 0.8, "root of the indeterminate example, θ")
            .above(0.0)
            .at_most(1.0),
        Parameter::real("M", 1.5, "response of the forecast error to the shock, M̃")
            .at_least(-100.0)
            .at_most(100.0),
        Parameter::real("kappa", 0.05, "slope of the Phillips curve, κ")
            .at_least(0.03)
            .at_most(10.0),
        Parameter::real("rA", 4.0, "annual rate of time preference, r^A")
            .at_least(0.01)
            .at_most(5.0),
        Parameter::real("rho_R", 0.81, "interest-rate smoothing, ρ_R")
            .at_least(0.0)
            .at_most(0.99),
    ],
    data: None,
    run,
};

const PERIODS: usize = 16;

/// Equation (1) times θ, and the definition of η, in `(y, ξ)`.
fn scalar(theta: f64) -> infoset::Result<CanonicalSolution> {
    CanonicalForm::new(
        dmatrix![theta, -1.0; 1.0, 0.0],
        dmatrix![0.0, 0.0; 0.0, 1.0],
        dmatrix![theta; 0.0],
        dmatrix![0.0; 1.0],
    )?
    .solve()
}

fn run(inputs: &Inputs) -> Result<Report> {
    let mut report = Report::default();
    sunspots(inputs, &mut report)?;
    taylor_principle(inputs, &mut report)?;
    Ok(report)
}

fn sunspots(inputs: &Inputs, report: &mut Report) -> Result<()> {
    let (theta, tilde) = (inputs.real("theta")?, inputs.real("M")?);
    let mut wrong = 0.0;
    for theta in linear(0.0, 2.0, 41) {
        let expected = if theta > 1.0 {
            Verdict::Unique
        } else {
            Verdict::Indeterminate
        };
        wrong += f64::from(scalar(theta)?.determinacy.verdict != expected);
    }
    report.claim(
        Claim::new(
            "scalar-verdicts",
            "On 41 points of [0, 2], the solution is unique exactly when θ > 1 (wrong verdicts)",
            "closed form",
        )
        .equal(0.0, wrong, 0.0),
    );
    let unique = scalar(1.5)?;
    let (y, xi, eta) = (
        unique.impact[0],
        unique.impact[1],
        unique.errors_on_shocks[0],
    );
    report.claim(
        Claim::new(
            "unique",
            "With θ = 1.5, ξ = 0 and y = η = ε (largest gap)",
            "equation (3)",
        )
        .equal(0.0, largest(&[y - 1.0, xi, eta - 1.0]), 1e-12),
    );

    let many = scalar(theta)?;
    let solution = |tilde: f64| many.state_space(&dmatrix![tilde], &dmatrix![1.0]);
    let path = solution(tilde)?.simulate(
        &infoset::Prior::known(dvector![0.0, 0.0])?,
        200,
        inputs.seed(),
    )?;
    let (y, shocks) = (path.states.column(0), &path.shocks);
    let gaps: Vec<f64> = (1..y.len())
        .map(|t| {
            y[t] - theta * y[t - 1]
                - (tilde * shocks[(t, 0)] - theta * shocks[(t - 1, 0)] + shocks[(t, 1)])
        })
        .collect();
    report.claim(
        Claim::new(
            "arma",
            "A simulated path obeys y − θy₋₁ = M̃ε − θε₋₁ + ζ (largest gap)",
            "equation (5), with the sunspot of (4)",
        )
        .equal(0.0, largest(&gaps), 1e-9),
    );

    let responses =
        |tilde| -> Result<Vec<Matrix>> { Ok(solution(tilde)?.impulse_responses(PERIODS)?) };
    let fundamental = response(&responses(1.0)?, 0, 0);
    report.claim(
        Claim::new(
            "fundamental",
            "With M̃ = 1 the roots cancel, and the shock has no effect after its impact",
            "equation (3)",
        )
        .equal(0.0, largest(&fundamental[1..]), 1e-12),
    );
    let mut to_shock = Panel::new(format!("Response to ε, with θ = {theta}"), "periods", "y").line(
        "M̃ = 1, as under determinacy",
        steps(PERIODS),
        fundamental,
    );
    let mut others = vec![0.0, tilde];
    others.dedup();
    for tilde in others.into_iter().filter(|&tilde| tilde != 1.0) {
        to_shock = to_shock.line(
            format!("M̃ = {tilde}"),
            steps(PERIODS),
            response(&responses(tilde)?, 0, 0),
        );
    }
    let to_sunspot = Panel::new("Response to the sunspot ζ", "periods", "y")
        .horizontal("", 0.0)
        .line("any M̃", steps(PERIODS), response(&responses(tilde)?, 0, 1));
    report.figure(
        "sunspots",
        Figure::new("Stable solutions of the scalar example")
            .panel(to_shock)
            .panel(to_sunspot),
    );
    Ok(())
}

fn taylor_principle(inputs: &Inputs, report: &mut Report) -> Result<()> {
    let (kappa, rho_r, r_a) = (
        inputs.real("kappa")?,
        inputs.real("rho_R")?,
        inputs.real("rA")?,
    );
    let model = |psi1: f64, psi2: f64| {
        let mut values = FIRST.0;
        values[1..5].copy_from_slice(&[kappa, psi1, psi2, rho_r]);
        values[7] = r_a;
        NewKeynesian(values)
    };
    let verdict = |psi1, psi2| -> Result<Verdict> {
        Ok(model(psi1, psi2).canonical_form()?.determinacy()?.verdict)
    };
    let boundary = |psi2| model(1.0, psi2).printed().determinacy_boundary();
    // A root counts as explosive only beyond 1 + UNIT_ROOT_TOLERANCE. This is twice the most that
    // ψ₁ must rise to take it there.
    let printed = model(1.0, 2.0).printed();
    let margin = 2.0
        * UNIT_ROOT_TOLERANCE
        * (1.0 / (1.0 - rho_r) + (printed.tau * (1.0 - printed.beta) + 2.0) / kappa);

    let (psi1s, psi2s) = (linear(0.0, 2.0, 101), linear(0.0, 2.0, 21));
    let (mut verdicts, mut wrong, mut disagreements) = (Vec::new(), 0.0, 0.0);
    for &psi2 in &psi2s {
        for &psi1 in &psi1s {
            let (found, distance) = (verdict(psi1, psi2)?, psi1 - boundary(psi2));
            if distance.abs() > margin {
                let expected = if distance > 0.0 {
                    Verdict::Unique
                } else {
                    Verdict::Indeterminate
                };
                wrong += f64::from(found != expected);
                disagreements +=
                    f64::from(found != model(psi1, psi2).equations()?.determinacy()?.verdict);
            }
            verdicts.push(found);
        }
    }
    report.claim(
        Claim::new("region", "Off the boundary, the model is determinate above it and indeterminate below (wrong verdicts on a 101 × 21 grid)", "closed form")
            .equal(0.0, wrong, 0.0),
    );
    report.claim(
        Claim::new(
            "two-forms",
            "The canonical form gives the verdicts of the form with leads and lags (disagreements)",
            "Blanchard and Kahn's conditions",
        )
        .equal(0.0, disagreements, 0.0),
    );

    let (levels, mut switches, mut gaps) = (linear(0.25, 1.75, 4), Vec::new(), Vec::new());
    for &psi2 in &levels {
        let (mut low, mut high) = (0.0, 2.0);
        for _ in 0..26 {
            let middle = f64::midpoint(low, high);
            if verdict(middle, psi2)? == Verdict::Unique {
                high = middle
            } else {
                low = middle
            }
        }
        switches.push(high);
        gaps.push(high - boundary(psi2));
    }
    report.claim(
        Claim::new("boundary", "The verdict switches at ψ₁ = 1 − (1 − β)ψ₂/κ, up to the solver's allowance for unit roots (largest gap)", "closed form")
            .equal(0.0, largest(&gaps), margin),
    );

    let map = Panel::new(
        format!("κ = {kappa}, β = {:.4}", printed.beta),
        "response to inflation ψ_{1}",
        "response to the output gap ψ_{2}",
    )
    .regions(&["determinate", "indeterminate"], &psi1s, &psi2s, |i, j| {
        usize::from(verdicts[j * psi1s.len() + i] != Verdict::Unique)
    })
    .line(
        "κ(ψ_{1} − 1) + (1 − β)ψ_{2} = 0",
        [boundary(0.0), boundary(2.0)],
        [0.0, 2.0],
    )
    .points("switch found by bisection", switches, levels);
    report.figure(
        "region",
        Figure::new("Determinacy of the New Keynesian model").panel(map),
    );
    Ok(())
}
