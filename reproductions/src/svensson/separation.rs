//! Certainty equivalence and the separation principle (§2, §2.1 and §3).
//!
//! The solver assumes both. So the checks start from the economy that results, and assume neither: the
//! loss is summed from the covariances of the true targets, and the errors are those of a
//! projection on the actual indicators.

use infoset::linalg::{covariance_factor, lyapunov};
use infoset::{Block, Matrix, PolicyModel, PolicyOutcome, Start};
use infoset_oracles::dense::{gap, largest, least};
use infoset_oracles::policy::Problem;
use infoset_oracles::random::Draws;
use infoset_oracles::stacked::{Affine, Sample};
use infoset_plot::{Figure, Panel};
use nalgebra::{dmatrix, stack};

use super::closed_form::{self, Solution};
use super::example::{self, Example};
use crate::harness::{Claim, Inputs, Parameter, Report, Reproduction, Result, Source};
use crate::series::decades;

/// `sw-separation`.
pub const REPRODUCTION: Reproduction = Reproduction {
    id: "sw-separation",
    title: "Certainty equivalence and the separation principle",
    source: Source::Svensson,
    result: "§2, §2.1 and §3",
    statement: "The best response to the estimates is the same under any noise, and policies near it lose. \
        The response to the indicators is not the same. The errors in the estimates depend on the noise, \
        but not on the loss or the policy. This holds in the potential-output example, and in random \
        models with several forward-looking variables and instruments.",
    parameters: example::parameters![
        Parameter::count("models", 15, "number of random models")
            .at_least(1.0)
            .at_most(1000.0),
    ],
    data: None,
    run,
};

/// The multiples of the noise covariance that are compared.
const NOISES: [f64; 3] = [0.1, 1.0, 10.0];

/// `(1 − δ) E Σ δᵗ Y'WY` from period 0, whatever weights the policy was designed for.
fn true_loss(outcome: &PolicyOutcome, weights: &Matrix, discount: f64) -> Result<f64> {
    let targets = outcome.equilibrium(&[Block::Targets])?.variables()?;
    let (t, r, y) = (
        targets.transition(),
        targets.shock_loading(),
        targets.observation(),
    );
    let before = outcome.prior(Start::PeriodZero)?.distribution()?.covariance;
    let mean = lyapunov(
        &(t * discount.sqrt()),
        &(r * r.transpose() + t * before * t.transpose() * (1.0 - discount)),
    )?;
    Ok(weights.dot(&(y * mean * y.transpose())))
}

/// The covariance of `X` given two periods of the actual indicators, from known estimates.
///
/// It is a projection on the shocks. Where `Q_τ` explodes, a covariance recursion would magnify
/// rounding errors by its square.
fn observed_errors(outcome: &PolicyOutcome) -> Result<Matrix> {
    const PERIODS: usize = 2;
    let seen = outcome.equilibrium(&[Block::Indicators])?.variables()?;
    let errors = covariance_factor(outcome.filter().error_covariance())?;
    let total = errors.ncols() + PERIODS * seen.shocks();
    let mut state = Affine::shocks(&stack![errors; errors], 0, total);
    let mut observations = Vec::new();
    for t in 0..PERIODS {
        let shocks = Affine::shocks(
            seen.shock_loading(),
            errors.ncols() + t * seen.shocks(),
            total,
        );
        state = state.mapped(seen.transition()).plus(&shocks);
        observations.push(state.mapped(seen.observation()));
    }
    let sample = Sample::new(
        &observations,
        &Matrix::zeros(PERIODS, seen.observables()),
        total,
    );
    Ok(sample
        .project(&state.mapped(&Matrix::identity(outcome.gain().nrows(), seen.states())))
        .1)
}

/// What one random model shows, over all the noise levels.
#[derive(Default)]
struct Findings {
    policy_gaps: Vec<f64>,
    error_gaps: Vec<f64>,
    /// The loss of a perturbed policy relative to the optimum, less one.
    excess_losses: Vec<f64>,
}

/// Draws a model with all of `A²`, `C²` and `D²`. Perturbed policies are those that are optimal for
/// other weights, so they too depend on history and are equilibria.
fn examine_random_model(draws: &mut Draws, findings: &mut Findings) -> Result<()> {
    let (states, forward, instruments) = (draws.count(2, 3), draws.count(1, 3), draws.count(1, 2));
    let (z, indicators, discount) = (
        states + forward,
        draws.count(1, states),
        draws.uniform(0.6, 0.99),
    );
    let mut dynamics = draws.matrix(z, z) * 0.3;
    dynamics
        .view_mut((states, states), (forward, forward))
        .fill_diagonal(1.5);
    let (effects, lead, shocks, on_estimates) = (
        draws.matrix(z, instruments),
        draws.matrix(forward, forward) * 0.4,
        draws.covariance(states, states),
        draws.matrix(z, z) * 0.15,
    );
    let economy = PolicyModel::new(dynamics.clone(), effects.clone(), lead.clone(), &shocks)?
        .with_estimates_in_dynamics(on_estimates.clone())?;
    let count = z + instruments;
    let (targets, estimated) = (Matrix::identity(count, count), draws.matrix(count, z) * 0.2);
    let (factor, direction) = (draws.basis(count), draws.matrix(count, count));
    let weights =
        |step: f64| (&factor + &direction * step) * (&factor + &direction * step).transpose();
    let with_loss = |step: f64| {
        (economy.clone())
            .with_loss(
                targets.columns(0, z).into_owned(),
                targets.columns_range(z..).into_owned(),
                &weights(step),
                discount,
            )?
            .with_estimates_in_targets(estimated.clone())
    };
    let (seen, echoed, noise) = (
        draws.matrix(indicators, z),
        draws.matrix(indicators, z) * 0.3,
        draws.basis(indicators),
    );
    let known_targets = &targets + estimated.clone().resize(count, count, 0.0);
    let informed = Problem {
        dynamics: stack![dynamics + on_estimates, effects],
        lead,
        loss: known_targets.tr_mul(&weights(0.0)) * &known_targets,
        discount,
    };
    for level in NOISES {
        let solve = |step: f64| {
            with_loss(step)?
                .with_indicators(seen.clone(), &(&noise * noise.transpose() * level))?
                .with_estimates_in_indicators(echoed.clone())?
                .commitment()
        };
        let best = solve(0.0)?;
        let least = true_loss(&best, &weights(0.0), discount)?;
        let plan = |block| {
            let response = best.response(block);
            stack![
                response.on_states + response.on_estimates,
                response.on_multipliers
            ]
        };
        findings.policy_gaps.push(informed.commitment_residual(
            &stack![plan(Block::Predetermined); plan(Block::Forward); plan(Block::Instruments)],
            &stack![plan(Block::NextPredetermined); plan(Block::Multipliers)],
        ));
        let errors = best
            .filter()
            .error_covariance()
            .view((0, 0), (states, states))
            .into_owned();
        for step in [-0.2, -0.01, 0.01, 0.2] {
            let other = solve(step)?;
            findings
                .excess_losses
                .push(true_loss(&other, &weights(0.0), discount)? / least - 1.0);
            findings
                .error_gaps
                .push(gap(&errors, &observed_errors(&other)?));
        }
    }
    Ok(())
}

fn run(inputs: &Inputs) -> Result<Report> {
    let (example, mut draws) = (Example::from_inputs(inputs)?, Draws::new(inputs.seed()));
    let (weights, multiples) = (
        dmatrix![0.5, 0.0; 0.0, 0.5 * example.lambda],
        decades(-0.5, 0.5, 11),
    );
    let mut losses = Panel::new(
        "The best policy ignores the noise",
        "λ used for policy, over the true λ",
        "rise in the true loss",
    )
    .log_x();
    let mut errors = Panel::new(
        "The errors ignore the policy",
        "λ used for policy, over the true λ",
        "error variance of ȳ",
    )
    .log_x();
    let mut in_example = Findings::default();
    for level in NOISES {
        let noisy = Example {
            var_theta: level * example.var_theta,
            ..example
        };
        for (outcome, solution) in [
            (noisy.model()?.discretion()?, Solution::discretion(example)),
            (noisy.model()?.commitment()?, Solution::commitment(example)),
        ] {
            in_example
                .policy_gaps
                .push(gap(&solution.rules(), &closed_form::rules(&outcome)));
        }
        let (least, q) = (
            true_loss(&noisy.model()?.commitment()?, &weights, example.delta)?,
            closed_form::filter(&noisy).error_variance(),
        );
        let (mut loss, mut variances) = (Vec::new(), Vec::new());
        for multiple in &multiples {
            let other = Example {
                lambda: multiple * example.lambda,
                ..noisy
            }
            .model()?
            .commitment()?;
            loss.push(true_loss(&other, &weights, example.delta)?);
            variances.push(observed_errors(&other)?[(0, 0)]);
        }
        in_example
            .excess_losses
            .extend(loss.iter().map(|loss| loss / least - 1.0));
        in_example
            .error_gaps
            .extend(variances.iter().map(|variance| variance / q - 1.0));
        let label = format!("σ_{{θ}}^{{2}} = {}", noisy.var_theta);
        losses = losses.line(
            &label,
            multiples.clone(),
            loss.iter().map(|loss| loss - least),
        );
        errors = errors.line(label, multiples.clone(), variances);
    }
    let mut random = Findings::default();
    for _ in 0..inputs.count("models")? {
        examine_random_model(&mut draws, &mut random)?;
    }

    let mut report = Report::default();
    // The example's grid includes the optimum itself, whose excess is rounding error.
    for (key, place, findings, oracle, bound) in [
        (
            "example",
            "In the example",
            in_example,
            "closed form",
            -1e-9,
        ),
        (
            "random",
            "In the random models",
            random,
            "the first-order conditions with X observed",
            0.0,
        ),
    ] {
        report.claim(
            Claim::new(format!("{key}-policy"), format!("{place}, the response to the estimates is that of full information at every noise (largest relative gap)"), oracle)
                .equal(0.0, largest(&findings.policy_gaps), 1e-8),
        );
        report.claim(
            Claim::new(format!("{key}-perturbed"), format!("{place}, no perturbed commitment gains at any noise (smallest relative rise in the loss)"), "the covariances of the true targets")
                .above(bound, least(&findings.excess_losses)),
        );
        report.claim(
            Claim::new(
                format!("{key}-errors"),
                format!(
                    "{place}, the error covariance does not depend on policy (largest relative gap)"
                ),
                "projection on the actual indicators",
            )
            .equal(0.0, largest(&findings.error_gaps), 1e-6),
        );
    }

    let noises: Vec<f64> = decades(-3.0, 3.0, 25)
        .iter()
        .map(|level| level * example.var_theta)
        .collect();
    let (mut on_estimate, mut on_indicator) = (Vec::new(), Vec::new());
    for &var_theta in &noises {
        let outcome = Example {
            var_theta,
            ..example
        }
        .model()?
        .commitment()?;
        let f = outcome.response(Block::Instruments).on_estimates;
        on_estimate.push(f[0]);
        on_indicator.push((f * outcome.updating_equation().on_indicators)[0]);
    }
    let responses = Panel::new("", "noise variance σ_{θ}^{2}", "response of output")
        .line(
            "to the estimate of potential output",
            noises.clone(),
            on_estimate,
        )
        .line("to its indicator", noises, on_indicator)
        .log_x();
    report.figure(
        "separation",
        Figure::new("Commitment to policies designed for other weights")
            .panel(losses)
            .panel(errors),
    );
    report.figure(
        "responses",
        Figure::new("Certainty equivalence holds for estimates, and not for indicators")
            .panel(responses),
    );
    Ok(report)
}
