//! §2.8 and equation (23): the full-information rule, applied to the estimates, is still optimal.
//!
//! The paper takes η as given. Here it comes from a quadratic loss, so that rules can be ranked.

use infoset::linalg::Regulator;
use infoset::{Economy, EndogenousFilter, Matrix, Vector};
use infoset_oracles::closed_loop::{ClosedLoop, best_rule, loss};
use infoset_oracles::dense::{gap, largest, least};
use infoset_oracles::minimise::minimise;
use infoset_oracles::random::RandomEconomy;
use infoset_oracles::riccati::filter_after;
use infoset_plot::{Figure, Panel};
use nalgebra::{dmatrix, dvector, stack};

use crate::harness::{Claim, Inputs, Parameter, Report, Reproduction, Result, Source};
use crate::series::{decades, linear};

/// `bgw-certainty-equivalence`.
pub const REPRODUCTION: Reproduction = Reproduction {
    id: "bgw-certainty-equivalence",
    title: "The full-information rule stays optimal however noisy the indicators are",
    source: Source::Bgw,
    result: "§2.8, eq. 23",
    statement: "Capital follows k⁺ = λk + z − c + u, with λ > 1 and persistent technology z. Agents see \
        k + hc and z, both with noise, and minimise the mean of k² + θc². Forecasts are Gξ̂, as under \
        full information, and a direct search over rules c = η'ξ̂ finds the full-information η. Noise \
        raises the loss, but does not move its minimum.",
    parameters: &[
        Parameter::real("lambda", 1.05, "root of capital at given consumption, λ")
            .above(1.0)
            .at_most(2.0),
        Parameter::real(
            "rho",
            0.8,
            "persistence of technology; near zero the loss cannot tell ẑ from the estimated noise",
        )
        .at_least(0.3)
        .at_most(0.98),
        Parameter::real("h", 0.5, "effect of consumption on the signal of capital")
            .at_least(-10.0)
            .at_most(10.0),
        Parameter::real("theta", 2.0, "weight of consumption in the loss, θ")
            .at_least(0.5)
            .at_most(20.0),
        Parameter::real(
            "noise",
            1.0,
            "variance of each measurement error; the shocks' is one",
        )
        .at_least(0.01)
        .at_most(100.0),
    ],
    data: None,
    run,
};

const SEARCH: &str = "numerical minimisation of the loss";

/// The economy with `ξ = (k, z, w₁, w₂)`.
#[derive(Clone, Copy)]
struct Example {
    lambda: f64,
    rho: f64,
    h: f64,
    noise: f64,
}

impl Example {
    /// Its rule, `c = λk̂`, is not optimal. It is stable, so a search can start from it.
    fn matrices(self) -> RandomEconomy {
        let deviation = self.noise.sqrt();
        RandomEconomy {
            transition: stack![dmatrix![self.lambda, 1.0; 0.0, self.rho], 0; 0, Matrix::zeros(2, 2)],
            loading: Matrix::from_diagonal(&dvector![1.0, 1.0, deviation, deviation]),
            indicators: dmatrix![1.0, 0.0, 1.0, 0.0; 0.0, 1.0, 0.0, 1.0],
            choices_on_states: dmatrix![-1.0; 0.0; 0.0; 0.0],
            choices_on_indicators: dmatrix![self.h; 0.0],
            rule: dmatrix![self.lambda, 0.0, 0.0, 0.0],
        }
    }

    fn filter(self, rule: &Matrix) -> infoset::Result<EndogenousFilter> {
        let model = self.matrices();
        Economy::from_loading(model.transition, model.loading, model.indicators)?
            .with_choices(
                model.choices_on_states,
                model.choices_on_indicators,
                rule.clone(),
            )?
            .filter()
    }

    /// `β̃` by iterating (14)–(16), so that the search takes nothing from the library.
    fn iterated_gain(self) -> Matrix {
        let model = self.matrices();
        let q = model.shock_covariance();
        filter_after(&model.transition, &q, &model.indicators, q.clone(), 300).gain
    }

    /// The least loss when the gain is searched for too. That problem has local minima, so there are two
    /// starts: agents who believe their signals, and the best rule for the iterated gain.
    fn least_loss_over_rule_and_gain(self, weights: &Matrix, rule: &Matrix) -> f64 {
        let (model, k) = (self.matrices(), self.iterated_gain());
        let objective = |x: &Vector| {
            let gain = dmatrix![x[2], x[3]; x[4], x[5]; 0.0, 0.0; 0.0, 0.0];
            loss(&model, weights, &dmatrix![x[0], x[1], 0.0, 0.0], &gain)
        };
        let starts = [
            dvector![self.lambda, 0.0, 1.0, 0.0, 0.0, 1.0],
            dvector![rule[0], rule[1], k[(0, 0)], k[(0, 1)], k[(1, 0)], k[(1, 1)]],
        ];
        let [naive, near] = starts.map(|start| objective(&minimise(objective, start)));
        least(&[naive, near])
    }
}

fn run(inputs: &Inputs) -> Result<Report> {
    let example = Example {
        lambda: inputs.real("lambda")?,
        rho: inputs.real("rho")?,
        h: inputs.real("h")?,
        noise: inputs.real("noise")?,
    };
    let (model, theta) = (example.matrices(), inputs.real("theta")?);
    let state_cost = Matrix::from_diagonal(&dvector![1.0, 0.0, 0.0, 0.0]);
    let weights = stack![state_cost, 0; 0, dmatrix![theta]];
    let mut report = Report::default();

    // Under full information. Neither the indicators nor their noise enter.
    let eta = Regulator::new(
        model.transition.clone(),
        model.choices_on_states.clone(),
        state_cost,
        dmatrix![theta],
    )
    .solve()?
    .policy;
    let filter = example.filter(&eta)?;
    let variances = filter
        .outcomes(
            &dmatrix![1.0, 0.0, 0.0, 0.0; 0.0, 0.0, 0.0, 0.0],
            &stack![Matrix::zeros(1, 4); eta],
        )?
        .moments()?;
    let [capital, consumption] = [0, 1].map(|i| variances.variance(i).unwrap_or(f64::NAN));
    let least = capital + theta * consumption;

    let g = filter.economy().full_information_transition();
    let predictability = ClosedLoop::new(&model, &eta, filter.gain())
        .map_or(f64::NAN, |economy| economy.predictability(&g, 1, 40));
    report.claim(
        Claim::new("forecasts", "No indicator of the last 40 periods predicts the errors of Gξ̂ as a forecast of ξ or of ξ̂ (largest scaled covariance)", "moments of equations (6), (7), (11) and (17)")
            .equal(0.0, predictability, 1e-9),
    );

    let found = best_rule(&model, &weights, &example.iterated_gain());
    for (name, statement, i) in [
        (
            "capital",
            "The best response to k̂ is the full-information η_k",
            0,
        ),
        (
            "technology",
            "The best response to ẑ is the full-information η_z",
            1,
        ),
        (
            "noise-in-capital",
            "It does not pay to respond to the estimated noise in the signal of k",
            2,
        ),
        ("noise-in-technology", "Nor to that in the signal of z", 3),
    ] {
        report.claim(Claim::new(name, statement, SEARCH).equal(found[i], eta[i], 1e-6));
    }
    report.claim(
        Claim::new(
            "rule-and-gain",
            "Searching over the gain as well finds no loss below that of η and β",
            SEARCH,
        )
        .equal(
            example.least_loss_over_rule_and_gain(&weights, &found),
            least,
            1e-9 * least,
        ),
    );

    let noises = decades(-2.0, 2.0, 9);
    let search = |&noise: &f64| {
        let case = Example { noise, ..example };
        best_rule(&case.matrices(), &weights, &case.iterated_gain())
    };
    let rules: Vec<Matrix> = noises.iter().map(search).collect();
    let gaps: Vec<f64> = rules.iter().map(|rule| gap(rule, &eta)).collect();
    report.claim(
        Claim::new(
            "any-noise",
            "The best rule is η at every noise variance from 0.01 to 100 (largest gap)",
            SEARCH,
        )
        .equal(0.0, largest(&gaps), 1e-6),
    );

    let mut optimum = Panel::new("The best rule", "variance of the noise", "coefficient").log_x();
    for (i, name) in ["η_{k}", "η_{z}"].into_iter().enumerate() {
        optimum = optimum
            .line(
                format!("full-information {name}"),
                [0.01, 100.0],
                [eta[i]; 2],
            )
            .points(
                format!("direct search, {name}"),
                noises.clone(),
                rules.iter().map(|rule| rule[i]),
            );
    }
    // Capital is stable for λ − 1 < η_k < λ + 1.
    let responses = linear(example.lambda - 0.95, example.lambda + 0.75, 69);
    let mut losses = Panel::new(
        "The loss",
        "response to estimated capital",
        "mean of k^{2} + θc^{2}",
    )
    .log_y();
    for noise in [0.01, 1.0, 10.0] {
        let case = Example { noise, ..example };
        let (model, gain) = (case.matrices(), case.iterated_gain());
        let at = |&response: &f64| {
            loss(
                &model,
                &weights,
                &dmatrix![response, eta[1], 0.0, 0.0],
                &gain,
            )
        };
        let finite = responses
            .iter()
            .map(at)
            .map(|x| if x.is_finite() { x } else { f64::NAN });
        losses = losses.line(format!("noise variance {noise}"), responses.clone(), finite);
    }
    report.figure(
        "loss",
        Figure::new("The loss and its minimum as the indicators get noisier")
            .panel(losses.vertical("optimum under full information", eta[0]))
            .panel(optimum.y_range(0.0, 1.2 * eta.max())),
    );
    Ok(report)
}
