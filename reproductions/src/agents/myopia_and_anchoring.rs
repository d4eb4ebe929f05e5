//! Dispersed information in `aᵢ = Eᵢ[ξ + βaᵢ(+1) + γa(+1)]`, and the representative agent who mimics it.

use infoset::{LinearModel, StateSpace};
use infoset_plot::{Figure, Panel};
use nalgebra::dmatrix;

use super::SOURCE_NOTE;
use super::economy::{Economy, HORIZON, PROJECTION, distance, gap_from, lags_for, path};
use crate::harness::{Claim, Inputs, Parameter, Report, Reproduction, Result, Source, require};
use crate::records::numpy;
use crate::series::{decades, steps};

/// `agents-myopia-and-anchoring`.
pub const REPRODUCTION: Reproduction = Reproduction {
    id: "agents-myopia-and-anchoring",
    title: "Dispersed information acts as myopia and anchoring",
    source: Source::AngeletosHuo,
    result: "the equivalent representative agent",
    statement: "Forward-looking players see the fundamental with private noise. Their average action is \
        that of one fully informed agent who discounts the future by a further factor below one, and puts \
        a positive weight on the last action. Both distortions grow with the noise.",
    parameters: &[
        Parameter::real("rho", REFERENCE.rho, "persistence of the fundamental, ρ")
            .at_least(0.05)
            .at_most(0.98),
        Parameter::real(
            "beta",
            REFERENCE.beta,
            "weight on the player's own next action, β",
        )
        .at_least(0.0)
        .below(1.0),
        Parameter::real(
            "gamma",
            REFERENCE.gamma,
            "weight on the next average action, γ",
        )
        .at_least(0.01)
        .below(1.0),
        Parameter::real(
            "sigma",
            REFERENCE.sigma,
            "standard deviation of the private noise, σ",
        )
        .at_least(0.05)
        .at_most(20.0),
    ],
    data: None,
    run,
};

const FILE: &str = include_str!("../../models/myopia.mod");
const ACTION: usize = 2;

#[derive(Clone, Copy)]
struct Game {
    rho: f64,
    beta: f64,
    gamma: f64,
    sigma: f64,
}

const REFERENCE: Game = Game {
    rho: 0.9,
    beta: 0.6,
    gamma: 0.3,
    sigma: 2.0,
};

impl Game {
    fn economy(self) -> Result<Economy> {
        let Self {
            rho,
            beta,
            gamma,
            sigma,
        } = self;
        Economy::new(
            FILE,
            &[
                ("rho", rho),
                ("beta", beta),
                ("gamma", gamma),
                ("sigma", sigma),
            ],
        )
    }

    fn action(self) -> Result<Vec<f64>> {
        path(&self.economy()?.model()?.process(&[ACTION])?, 0, 0)
    }

    /// `δ = β + γ`.
    fn discount(self) -> f64 {
        self.beta + self.gamma
    }

    /// The root `ϑ` below `ρ` of `σ²(ρ − ϑ)(1 − ρϑ)(1 − βϑ) = ϑ(1 − δϑ)`, by bisection.
    fn root(self) -> f64 {
        let Self {
            rho, beta, sigma, ..
        } = self;
        let (mut low, mut high) = (0.0, rho);
        for _ in 0..60 {
            let x = f64::midpoint(low, high);
            let left = sigma * sigma * (rho - x) * (1.0 - rho * x) * (1.0 - beta * x);
            if left > x * (1.0 - self.discount() * x) {
                low = x
            } else {
                high = x
            }
        }
        low
    }

    /// `ω_f` and `ω_b` in closed form.
    fn weights(self) -> [f64; 2] {
        let (theta, delta, square) = (self.root(), self.discount(), self.rho * self.rho);
        let weights = [
            square - theta / delta,
            theta * (1.0 - delta * theta) * square,
        ];
        weights.map(|weight| weight / (square - theta * theta))
    }

    /// The weights at which the first two periods of a response satisfy the representative agent's equation.
    fn implied_weights(self, a: &[f64]) -> [f64; 2] {
        let forward = (a[0] - 1.0) / a[1];
        [
            forward / self.discount(),
            (a[1] - self.rho - forward * a[2]) / a[0],
        ]
    }

    /// `a = ξ + ω_f δ a(+1) + ω_b a(−1)` under full information.
    fn representative(self) -> Result<StateSpace> {
        let [myopia, anchoring] = self.weights();
        let equations = LinearModel::new(
            dmatrix![-self.rho, 0.0; 0.0, -anchoring],
            dmatrix![1.0, 0.0; -1.0, 1.0],
            dmatrix![0.0, 0.0; 0.0, -myopia * self.discount()],
            dmatrix![-1.0; 0.0],
        )?;
        Ok(equations.process(&[1], None)?)
    }
}

fn run(inputs: &Inputs) -> Result<Report> {
    let game = Game {
        rho: inputs.real("rho")?,
        beta: inputs.real("beta")?,
        gamma: inputs.real("gamma")?,
        sigma: inputs.real("sigma")?,
    };
    require(game.discount() < 1.0, "beta + gamma must be below 1")?;
    require(
        game.weights()[0] > 0.0,
        "the representative agent's weight on the future is negative at these parameters, and its solution may not be unique: lower sigma",
    )?;
    let economy = game.economy()?;
    let solution = economy.model()?.solve()?;
    let action = path(&solution.variables, ACTION, 0)?;
    let representative = path(&game.representative()?, 0, 0)?;

    let mut report = Report::default();
    report.claim(
        Claim::new("equivalence", "The average action is that of the myopic and anchored representative agent (largest gap in the response)", "the full-information solution, with weights in closed form")
            .equal(0.0, distance(&representative, &action), 1e-8),
    );
    report.claim(
        Claim::new("responses", "Every variable has the oracle's responses to the fundamental and to the noise (largest relative gap)", PROJECTION)
            .equal(0.0, gap_from(&economy.projected(lags_for(game.rho)?)?, &solution.variables)?, 1e-8),
    );
    report.claim(
        Claim::new("reference", "At the default parameters, the first five responses of the average action are the recorded ones (largest gap)", "projection in NumPy")
            .equal(0.0, distance(numpy("myopia-action")?.as_slice(), &REFERENCE.action()?), 1e-7),
    );

    let noises = decades(-1.0, 0.4, 9);
    let implied = |&sigma: &f64| Ok(game.implied_weights(&Game { sigma, ..game }.action()?));
    let implied = noises.iter().map(implied).collect::<Result<Vec<_>>>()?;
    let mut weights = Panel::new(
        "The representative agent's weights",
        "private noise σ",
        "weight",
    )
    .log_x();
    let names = [
        ("myopia", "on the future, ω_{f}"),
        ("anchoring", "on the past, ω_{b}"),
    ];
    for (i, (name, label)) in names.into_iter().enumerate() {
        let exact = |noises: &[f64]| -> Vec<f64> {
            noises
                .iter()
                .map(|&sigma| Game { sigma, ..game }.weights()[i])
                .collect()
        };
        let found: Vec<f64> = implied.iter().map(|weights| weights[i]).collect();
        report.claim(
            Claim::new(name, format!("The {name} that the equilibrium implies has its closed form for σ from 0.1 to 2.5 (largest gap)"), "closed form")
                .equal(0.0, distance(&exact(&noises), &found), 1e-8),
        );
        let grid = decades(-1.0, 0.4, 41);
        weights =
            weights
                .line(label, grid.clone(), exact(&grid))
                .points(label, noises.clone(), found);
    }
    report.note("In the right panel, lines are the closed forms and markers are the weights that the solved equilibrium implies. With still more noise the weight on the future turns negative, and no longer reads as a discount.");
    report.note(SOURCE_NOTE);

    let responses = Panel::new(
        "The average action",
        "periods after the shock",
        "response to a unit shock",
    )
    .line("dispersed information", steps(HORIZON), action)
    .line(
        "full information",
        steps(HORIZON),
        path(&solution.full_information()?, ACTION, 0)?,
    )
    .points("representative agent", steps(HORIZON), representative);
    report.figure(
        "equivalence",
        Figure::new("Dispersed information and its equivalent representative agent")
            .panel(responses)
            .panel(weights),
    );
    Ok(report)
}
