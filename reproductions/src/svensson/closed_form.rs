//! The example's solution as §5.1 and §5.4 print it, and the claims that both regimes share.

use infoset::{Block, Matrix, PolicyOutcome, Start};
use infoset_oracles::dense::{gap, largest};
use infoset_oracles::potential_output::Filter;
use infoset_plot::{Figure, Panel};
use nalgebra::{dmatrix, stack};

use super::example::Example;
use crate::harness::{Claim, Report, Result};
use crate::series::{response, steps};

/// (58)–(59), under either regime.
#[derive(Clone, Copy)]
pub struct Solution {
    example: Example,
    /// `g`, the response of inflation to the estimated cost-push shock.
    pub g: f64,
    /// `Σ`, the persistence of the estimated gap at a given shock: `μ`, or zero under discretion.
    inertia: f64,
    /// `Γ`, the response of inflation to last period's price level.
    pub on_prices: f64,
}

/// The filtering problem (65)–(66).
pub fn filter(example: &Example) -> Filter {
    example.closed_forms().filter()
}

impl Solution {
    pub fn discretion(example: Example) -> Self {
        Self {
            example,
            g: example.discretionary_inflation(),
            inertia: 0.0,
            on_prices: 0.0,
        }
    }

    pub fn commitment(example: Example) -> Self {
        let mu = example.mu();
        Self {
            example,
            g: example.closed_forms().committed_inflation(),
            inertia: mu,
            on_prices: mu - 1.0,
        }
    }

    /// Output and inflation on `(ȳ[t|t], ν[t|t], p[t−1] − p*)`.
    pub fn rules(&self) -> Matrix {
        let slope = -self.example.kappa / self.example.lambda;
        dmatrix![1.0, slope * self.g, slope * self.inertia; 0.0, self.g, self.on_prices]
    }

    /// `M` of (64).
    pub fn feedback(&self) -> Matrix {
        dmatrix![0.0, 0.0; self.example.kappa, self.g - 1.0]
    }

    /// `(π, y − ȳ)` along a path of `(ȳ, ν)` and its estimates, from `p = p*`. Rows are periods.
    pub fn targets(&self, states: &Matrix, estimates: &Matrix) -> Matrix {
        let (rules, mut prices) = (self.rules(), 0.0);
        let mut targets = Matrix::zeros(states.nrows(), 2);
        for t in 0..states.nrows() {
            let chosen = &rules * dmatrix![estimates[(t, 0)]; estimates[(t, 1)]; prices];
            prices += chosen[1];
            (targets[(t, 0)], targets[(t, 1)]) = (chosen[1], chosen[0] - states[(t, 0)]);
        }
        targets
    }

    /// The expected loss, with the discount factor `δ` from period 0, or 1 for the unconditional mean.
    ///
    /// The estimated gap is `−κ/λ` times an autoregression with the roots `ρ` and `Σ`, driven by `g`
    /// times the innovations to `ν[t|t]`. The error in the gap adds its variance `q`.
    fn loss(&self, discount: f64) -> f64 {
        let (
            Example {
                kappa,
                rho,
                lambda,
                var_epsilon,
                ..
            },
            mu,
        ) = (self.example, self.inertia);
        let q = filter(&self.example).error_variance();
        let innovations = self.g.powi(2) * (var_epsilon - (1.0 - rho * rho) * kappa * kappa * q);
        let cross = discount * rho * mu;
        let level = innovations * (1.0 + cross)
            / ((1.0 - cross) * (1.0 - discount * rho * rho) * (1.0 - discount * mu * mu));
        // Inflation is that autoregression less `Σ − Γ` times its lag.
        let lag = mu - self.on_prices;
        let inflation = level * (1.0 + discount * lag * (lag - 2.0 * (rho + mu) / (1.0 + cross)));
        (inflation + kappa * kappa / lambda * level + lambda * q) / 2.0
    }

    /// Claims that the library's outcome has these rules, the printed filter, and their responses and loss.
    pub fn claim(
        &self,
        outcome: &PolicyOutcome,
        periods: usize,
        report: &mut Report,
    ) -> Result<()> {
        let printed = self.example.printed_filtering_problem();
        let k = filter(&self.example).gain();
        let mut agree = |name: &str, statement: &str, oracle: &str, gap: f64, tolerance: f64| {
            report.claim(
                Claim::new(name, format!("{statement} (relative gap)"), oracle)
                    .equal(0.0, gap, tolerance),
            );
        };
        agree(
            "rules",
            "Output and inflation follow (58) and (59)",
            "closed form",
            gap(&self.rules(), &rules(outcome)),
            1e-8,
        );

        let [next, seen] =
            [Block::NextPredetermined, Block::Indicators].map(|block| outcome.response(block));
        agree(
            "filtering-problem",
            "H, J, L and M are those of (63)–(64)",
            "closed form",
            gap(
                &stack![printed.h, printed.j; printed.l, self.feedback()],
                &stack![next.on_states, next.on_estimates; seen.on_states, seen.on_estimates],
            ),
            1e-8,
        );
        agree(
            "gain",
            "The gain is that of (67)–(69)",
            "closed form, with q derived",
            gap(&k, &outcome.gain()),
            1e-8,
        );

        let computed = outcome.equilibrium(&[Block::Predetermined, Block::Targets])?;
        let [actual, estimated] = [
            computed.variables()?.impulse_responses(periods)?,
            computed.estimates()?.impulse_responses(periods)?,
        ];
        let gaps = [0, 1, 2].map(|shock| {
            let history = printed.simulate(
                &k,
                &Matrix::from_fn(periods, 3, |t, j| f64::from((t, j) == (0, shock))),
            );
            let path =
                |states: &Matrix| stack![states.clone(), self.targets(states, &history.estimates)];
            let of =
                |responses: &[Matrix]| Matrix::from_fn(periods, 4, |t, i| responses[t][(i, shock)]);
            gap(
                &stack![path(&history.states), path(&history.estimates)],
                &stack![of(&actual), of(&estimated)],
            )
        });
        agree(
            "responses",
            "True and estimated variables respond as those forms imply",
            "(22), (23), (58) and (59), run forward",
            largest(&gaps),
            1e-7,
        );

        for (name, statement, start, discount) in [
            (
                "loss-from-period-0",
                "The discounted loss from period 0",
                Start::PeriodZero,
                self.example.delta,
            ),
            (
                "timeless-loss",
                "The unconditional loss",
                Start::Timeless,
                1.0,
            ),
        ] {
            let expected = self.loss(discount);
            report.claim(Claim::new(name, statement, "closed form").equal(
                expected,
                outcome.loss(start)?.total,
                1e-7 * expected,
            ));
        }
        Ok(())
    }
}

/// The library's counterpart of [`Solution::rules`].
pub fn rules(outcome: &PolicyOutcome) -> Matrix {
    let [output, inflation] = [Block::Instruments, Block::Forward].map(|block| {
        let response = outcome.response(block);
        stack![
            response.on_states + response.on_estimates,
            response.on_multipliers.resize_horizontally(1, 0.0)
        ]
    });
    stack![output; inflation]
}

/// A row of panels for each variable and a column for each shock, with a line for each labelled set of responses.
pub fn responses_figure(title: &str, variables: &[&str], lines: &[(&str, Vec<Matrix>)]) -> Figure {
    let mut figure = Figure::new(title).columns(3);
    for (i, variable) in variables.iter().enumerate() {
        for (j, shock) in ["Potential output, η", "Cost push, ε", "Noise, θ"]
            .into_iter()
            .enumerate()
        {
            let panel = Panel::new(
                shock,
                if i + 1 == variables.len() {
                    "periods after the shock"
                } else {
                    ""
                },
                *variable,
            );
            figure = figure.panel(lines.iter().fold(panel, |panel, (label, responses)| {
                panel.line(*label, steps(responses.len()), response(responses, i, j))
            }));
        }
    }
    figure
}
