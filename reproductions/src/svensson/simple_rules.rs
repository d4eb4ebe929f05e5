//! Taylor rules in the estimated and the measured output gap, beside optimal policy (Svensson's
//! slides on Orphanides), and the value of the output indicator.

use infoset::{Matrix, PolicyModel, SimpleRule, Start};
use infoset_oracles::dense::{self, largest};
use infoset_oracles::interest_rules::Calibration;
use infoset_oracles::random::Draws;
use infoset_plot::{Figure, Panel};
use nalgebra::dmatrix;

use super::example::{self, Example, REFERENCE};
use super::interest_rate::{SIGMA, calibration};
use crate::harness::{
    Claim, Inputs, Parameter, Report, Reproduction, Result, Source, Table, require,
};
use crate::series::decades;

/// `sw-simple-rules`.
pub const REPRODUCTION: Reproduction = Reproduction {
    id: "sw-simple-rules",
    title: "Noise calls for prudence in the response to a raw indicator, and not to an estimate",
    source: Source::Svensson,
    result: "the slides on Orphanides",
    statement: "A Taylor rule that takes the output indicator at face value passes its noise into the \
        economy, and its best response to the gap falls to zero as the noise grows. The same rule in the \
        optimal estimate keeps a bounded loss. Its best response also moves with the noise, since a \
        simple rule is not certainty equivalent. No rule beats commitment from period 0.",
    parameters: example::parameters![
        SIGMA,
        Parameter::real("phi_pi", 1.5, "response of the Taylor rules to inflation")
            .at_least(1.01)
            .at_most(10.0),
        Parameter::count("periods", 50_000, "least length of the simulation")
            .at_least(10_000.0)
            .at_most(MOST_PERIODS),
    ],
    data: None,
    run,
};

const BATCHES: usize = 100;
const MOST_PERIODS: f64 = 2.1e6;
/// Taylor's response to the gap.
const TAYLOR: f64 = 0.5;

/// The rules `i = φ_π π + φ_y (y − ȳ[t|t])`, or with `ỹ` for the estimate if `raw`.
struct Family {
    parameters: Calibration,
    model: PolicyModel,
    inflation: f64,
    raw: bool,
}

impl Family {
    fn new(example: &Example, sigma: f64, inflation: f64, raw: bool) -> Result<Self> {
        let Example {
            kappa,
            gamma,
            rho,
            delta,
            lambda,
            ..
        } = *example;
        // (41)–(47) in z = (ȳ, ν, π, y). These rules need no lags.
        let model = PolicyModel::new(
            dmatrix![gamma, 0.0, 0.0, 0.0; 0.0, rho, 0.0, 0.0; kappa, -1.0, 1.0, -kappa; 0.0, 0.0, 0.0, 1.0],
            dmatrix![0.0; 0.0; 0.0; sigma],
            dmatrix![delta, 0.0; sigma, 1.0],
            &dmatrix![example.var_eta, 0.0; 0.0, example.var_epsilon],
        )?
        .with_loss(dmatrix![0.0, 0.0, 1.0, 0.0; -1.0, 0.0, 0.0, 1.0], Matrix::zeros(2, 1), &dmatrix![0.5, 0.0; 0.0, 0.5 * lambda], delta)?
        .with_indicators(dmatrix![1.0, 0.0, 0.0, 0.0; 0.0, 0.0, 1.0, 0.0], &dmatrix![example.var_theta, 0.0; 0.0, 0.0])?;
        Ok(Self {
            parameters: calibration(example, sigma),
            model,
            inflation,
            raw,
        })
    }

    fn rule(&self, gap: f64) -> SimpleRule {
        let (estimate, indicator) = if self.raw { (0.0, gap) } else { (gap, 0.0) };
        SimpleRule::new()
            .on_estimates(dmatrix![-estimate, 0.0, self.inflation, gap])
            .on_indicators(dmatrix![-indicator, 0.0])
    }

    fn loss(&self, gap: f64, start: Start) -> Result<f64> {
        Ok(self.model.under_rule(&self.rule(gap))?.loss(start)?.total)
    }

    fn outcome(&self, gap: f64) -> Matrix {
        self.parameters
            .taylor_outcome(self.inflation, gap, self.raw)
    }

    /// The best `φ_y ≥ 0`, its loss, and by what share that exceeds the least closed-form loss on a grid.
    fn best(&self) -> Result<Best> {
        let gap = self.model.best_coefficients(
            |root| self.rule(root[0].powi(2)),
            &[TAYLOR.sqrt()],
            Start::Timeless,
        )?[0]
            .powi(2);
        let (loss, closed_form) = (self.loss(gap, Start::Timeless)?, |gap| {
            self.parameters.mean_loss(&self.outcome(gap))
        });
        let losses: Vec<f64> = decades(-4.0, 4.0, 161)
            .into_iter()
            .chain([0.0, gap])
            .map(closed_form)
            .collect();
        let least = dense::least(&losses);
        Ok(Best {
            // The loss is so flat at its minimum that later digits are rounding.
            gap: (gap * 1e4).round() / 1e4,
            loss,
            excess: loss / least - 1.0,
        })
    }
}

struct Best {
    gap: f64,
    loss: f64,
    excess: f64,
}

/// The mean of (45) and its standard error, from batch means after one batch that is discarded.
/// `outcome` holds inflation and the estimated gap, and `error` is `ȳ − ȳ[t|t]`.
fn simulated_loss(outcome: &Matrix, error: &Matrix, lambda: f64) -> (f64, f64) {
    let length = error.len() / (BATCHES + 1);
    let loss =
        |t: usize| (outcome[(t, 0)].powi(2) + lambda * (outcome[(t, 1)] - error[t]).powi(2)) / 2.0;
    let means = infoset::Vector::from_fn(BATCHES, |batch, _| {
        (0..length)
            .map(|t| loss((batch + 1) * length + t))
            .sum::<f64>()
            / length as f64
    });
    (
        means.mean(),
        (means.variance() / (BATCHES - 1) as f64).sqrt(),
    )
}

fn run(inputs: &Inputs) -> Result<Report> {
    let (example, sigma, inflation) = (
        Example::from_inputs(inputs)?,
        inputs.real("sigma")?,
        inputs.real("phi_pi")?,
    );
    let mut report = Report::default();
    let family = |var_theta: f64, raw: bool| {
        Family::new(
            &Example {
                var_theta,
                ..example
            },
            sigma,
            inflation,
            raw,
        )
    };
    compare(
        &example,
        [
            family(example.var_theta, false)?,
            family(example.var_theta, true)?,
        ],
        inputs,
        &mut report,
    )?;

    let (noises, mut excess) = (decades(-2.0, 2.0, 9), Vec::new());
    let panel =
        |title: &str, label: &str| Panel::new(title, "noise variance σ_{θ}^{2}", label).log_x();
    let (mut responses, mut fixed, mut tuned) = (
        panel("Best response to the gap", "φ_{y}"),
        panel("Loss with φ_{y} = 0.5", "mean loss").log_y(),
        panel("Loss with the best φ_{y}", "mean loss"),
    );
    for (label, raw) in [
        ("rule in the estimate", false),
        ("rule in the raw indicator", true),
    ] {
        let families = noises
            .iter()
            .map(|&noise| family(noise, raw))
            .collect::<Result<Vec<_>>>()?;
        let best = families
            .iter()
            .map(Family::best)
            .collect::<Result<Vec<_>>>()?;
        let taylor = families
            .iter()
            .map(|family| family.loss(TAYLOR, Start::Timeless))
            .collect::<Result<Vec<_>>>()?;
        excess.extend(best.iter().map(|best| best.excess));
        responses = responses.line(label, noises.clone(), best.iter().map(|best| best.gap));
        fixed = fixed.line(label, noises.clone(), taylor);
        tuned = tuned.line(label, noises.clone(), best.iter().map(|best| best.loss));
    }
    report.claim(
        Claim::new(
            "best-coefficients",
            "At each noise, the best rule has the least closed-form loss (largest relative gap)",
            "undetermined coefficients, on a grid of responses",
        )
        .equal(0.0, largest(&excess), 1e-7),
    );

    let huge = 1e8
        * (example.var_eta / (1.0 - example.gamma.powi(2))
            + example.var_epsilon / (1.0 - example.rho.powi(2)));
    let (estimate, raw) = (family(huge, false)?, family(huge, true)?);
    report.claim(
        Claim::new(
            "prudence",
            "Under unbounded noise, the best response to the raw indicator is zero",
            "the slides' limit",
        )
        .equal(0.0, raw.best()?.gap, 1e-3),
    );
    let noise = raw.outcome(TAYLOR).column(2).map(|x| x * x);
    let slope = (noise[0] + example.lambda * noise[1]) / 2.0;
    report.claim(
        Claim::new("raw-loss-unbounded", "With φ_y = 0.5 on the raw indicator, the loss grows in proportion to the noise variance (slope)", "closed form")
            .equal(slope, (family(2.0 * huge, true)?.loss(TAYLOR, Start::Timeless)? - raw.loss(TAYLOR, Start::Timeless)?) / huge, 1e-5 * slope),
    );
    let blind = calibration(
        &Example {
            var_theta: 1e100,
            ..example
        },
        sigma,
    );
    let bound = blind.mean_loss(&estimate.outcome(TAYLOR));
    report.claim(
        Claim::new(
            "estimate-loss-bounded",
            "With φ_y = 0.5 on the estimate, the loss tends to that without the indicator",
            "closed form",
        )
        .equal(bound, estimate.loss(TAYLOR, Start::Timeless)?, 1e-5 * bound),
    );
    let reference = |var_theta| {
        Family::new(
            &Example {
                var_theta,
                ..REFERENCE
            },
            1.0,
            1.5,
            false,
        )?
        .best()
    };
    report.claim(
        Claim::new("not-certainty-equivalent", "At the default parameters, the best response to the estimate differs between σ_θ² = 0.01 and 100", "the search's precision, times 1000")
            .above(1e-3, (reference(0.01)?.gap - reference(100.0)?.gap).abs()),
    );

    // Without the output indicator, only inflation is seen.
    let value_of_indicator = |var_theta: f64| -> Result<[f64; 3]> {
        let with = Example {
            var_theta,
            ..example
        }
        .model()?;
        let without = with
            .clone()
            .with_indicators(dmatrix![0.0, 0.0, 1.0], &dmatrix![0.0])?;
        let loss = |outcome: infoset::Result<infoset::PolicyOutcome>| {
            outcome?.loss(Start::Timeless).map(|loss| loss.total)
        };
        let committed = loss(with.commitment())?;
        Ok([
            loss(without.discretion())? - loss(with.discretion())?,
            loss(without.commitment())? - committed,
            committed,
        ])
    };
    let (parameters, g) = (
        calibration(&example, sigma),
        example.discretionary_inflation(),
    );
    let weight = example.lambda
        - (example.kappa * g).powi(2) * (1.0 + example.kappa.powi(2) / example.lambda);
    report.claim(
        Claim::new("indicator-value", "Under discretion, the indicator is worth [λ − κ²g²(1 + κ²/λ)]/2 times the fall in the error's variance", "closed form")
            .equal(weight / 2.0 * (blind.error_variance() - parameters.error_variance()), value_of_indicator(example.var_theta)?[0], 1e-8 * blind.mean_loss(&blind.discretionary_outcome())),
    );
    let values = noises
        .iter()
        .map(|&noise| value_of_indicator(noise))
        .collect::<Result<Vec<_>>>()?;
    let along = |i: usize| values.iter().map(move |value| value[i]);
    report.figure(
        "noise",
        Figure::new("Taylor rules as the output indicator grows noisier")
            .columns(3)
            .panel(responses)
            .panel(fixed)
            .panel(tuned.line("commitment", noises.clone(), along(2))),
    );
    report.figure(
        "indicator-value",
        Figure::new("The value of the output indicator under optimal policy").panel(
            panel("", "fall in the mean loss")
                .line("discretion", noises.clone(), along(0))
                .line("commitment", noises.clone(), along(1)),
        ),
    );
    report.note("The best φ_y minimises the mean loss among responses of zero or more, at the given φ_π. With no cost of moving the rate, the loss keeps falling as both grow together.");
    report.note(
        "The indicator's value can be negative, since the public sees it too: try --set rho=0.99.",
    );
    Ok(report)
}

/// The rules beside the two optimal policies, with their losses computed and simulated.
fn compare(
    example: &Example,
    families: [Family; 2],
    inputs: &Inputs,
    report: &mut Report,
) -> Result<()> {
    let (parameters, model, periods) = (
        &families[0].parameters,
        &families[0].model,
        inputs.count("periods")?,
    );
    let root = example.gamma.max(example.rho).max(example.mu());
    // Batch means are nearly independent once a batch is 20 times as long as the slowest root's memory.
    let needed = 20.0 * (BATCHES + 1) as f64 / (1.0 - root);
    require(
        needed <= MOST_PERIODS,
        format!(
            "the largest of γ, ρ and μ is {root:.4}, too close to one for the losses to be simulated"
        ),
    )?;
    let periods = periods.max(needed as usize);
    let history = parameters.simulate(&Draws::new(inputs.seed()).matrix(periods, 3));
    let (estimates, error) = (
        history.columns(0, 3),
        history.columns(3, 1) - history.columns(0, 1),
    );
    // (51)–(53).
    let (mut committed, mut multiplier) = (Matrix::zeros(periods, 2), 0.0);
    let (g, mu) = (parameters.committed_inflation(), example.mu());
    for t in 0..periods {
        committed[(t, 0)] = g * estimates[(t, 1)] - (1.0 - mu) * multiplier;
        multiplier += committed[(t, 0)];
        committed[(t, 1)] = -example.kappa / example.lambda * multiplier;
    }

    let mut policies = vec![
        (
            "commitment".to_owned(),
            None,
            model.commitment()?,
            committed,
        ),
        (
            "discretion".to_owned(),
            None,
            model.discretion()?,
            estimates * parameters.discretionary_outcome().transpose(),
        ),
    ];
    for (family, signal) in families.iter().zip(["estimate", "raw indicator"]) {
        for (kind, gap) in [("best", family.best()?.gap), ("Taylor's", TAYLOR)] {
            policies.push((
                format!("{kind} rule in the {signal}"),
                Some(gap),
                model.under_rule(&family.rule(gap))?,
                estimates * family.outcome(gap).transpose(),
            ));
        }
    }
    let mut table = Table::new(
        "Losses at the given noise",
        [
            "policy",
            "φ_y",
            "from period 0",
            "mean",
            "simulated mean",
            "standard error",
        ],
    );
    let (mut misses, mut from_zero) = (Vec::new(), Vec::new());
    for (name, gap, outcome, path) in policies {
        let (first, mean) = (
            outcome.loss(Start::PeriodZero)?.total,
            outcome.loss(Start::Timeless)?.total,
        );
        let (simulated, spread) = simulated_loss(&path, &error, example.lambda);
        misses.push((simulated - mean) / spread);
        from_zero.push(first);
        table.row([
            name.into(),
            gap.map_or("".into(), Into::into),
            first.into(),
            mean.into(),
            simulated.into(),
            spread.into(),
        ]);
    }
    report.table("losses", table);
    report.claim(
        Claim::new("simulated-losses", "Each policy's mean loss is within 4.5 standard errors of its simulated loss (largest miss)", "simulation of the closed forms")
            .below(4.5, largest(&misses)),
    );
    let others = dense::least(&from_zero[1..]);
    report.claim(
        Claim::new(
            "commitment-least",
            "From period 0, commitment loses less than every other policy",
            "the least of their losses",
        )
        .below(others, from_zero[0]),
    );
    Ok(())
}
