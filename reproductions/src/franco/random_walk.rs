//! "Special case": when the sum of a permanent and a transitory component is a random walk.

use infoset::{Matrix, StateSpace};
use infoset_oracles::dense::{largest, least};
use infoset_plot::{Figure, Panel};
use nalgebra::dmatrix;

use super::lecture::{plotted, solved};
use super::model::{NewsAndNoise, PUBLISHED, RHO, SIGMA_U, Variable};
use crate::harness::{Claim, Inputs, Report, Reproduction, Result, Source};
use crate::series::{linear, steps};

/// `bll-random-walk`.
pub const REPRODUCTION: Reproduction = Reproduction {
    id: "bll-random-walk",
    title: "Productivity is a random walk although neither of its components is",
    source: Source::Franco,
    result: "the special case of the productivity process",
    statement: "Productivity is a = x + z, where Δx and z are AR(1) processes. The first makes productivity \
        growth positively autocorrelated, and the second negatively. The two cancel at every lag if ρ_x = ρ_z = ρ \
        and ρσ_ε² = (1 − ρ)²σ_η². Then σ_ε = (1 − ρ)σ_u and σ_η = √ρ σ_u, where σ_u² is the variance of Δa.",
    parameters: &[RHO, SIGMA_U],
    data: None,
    run,
};

const LAGS: u32 = 20;

/// The two components, free of the restriction.
#[derive(Clone, Copy)]
struct Components {
    rho_x: f64,
    rho_z: f64,
    sigma_epsilon: f64,
    sigma_eta: f64,
}

impl Components {
    /// The autocovariances of `Δa`, from the state `(Δx, z, z₋₁)`.
    fn autocovariances(self) -> infoset::Result<Vec<Matrix>> {
        StateSpace::new(
            dmatrix![self.rho_x, 0.0, 0.0; 0.0, self.rho_z, 0.0; 0.0, 1.0, 0.0],
            dmatrix![self.sigma_epsilon, 0.0; 0.0, self.sigma_eta; 0.0, 0.0],
            dmatrix![1.0, 1.0, -1.0],
        )?
        .moments()?
        .autocovariances(LAGS)
    }

    /// The lecture's formulas for them.
    fn printed(self, lag: i32) -> f64 {
        let permanent = self.sigma_epsilon.powi(2) / (1.0 - self.rho_x.powi(2));
        let transitory = self.sigma_eta.powi(2) / (1.0 + self.rho_z);
        match lag {
            0 => permanent + 2.0 * transitory,
            _ => {
                self.rho_x.powi(lag) * permanent
                    - self.rho_z.powi(lag - 1) * (1.0 - self.rho_z) * transitory
            }
        }
    }

    fn autocorrelations(self) -> infoset::Result<Vec<f64>> {
        let covariances = plotted(&self.autocovariances()?, 0, 0);
        Ok(covariances[1..]
            .iter()
            .map(|value| value / covariances[0])
            .collect())
    }
}

fn run(inputs: &Inputs) -> Result<Report> {
    let (rho, sigma_u) = (inputs.real("rho")?, inputs.real("sigma_u")?);
    let walk = Components {
        rho_x: rho,
        rho_z: rho,
        sigma_epsilon: (1.0 - rho) * sigma_u,
        sigma_eta: rho.sqrt() * sigma_u,
    };
    let scaled = |factor: f64| Components {
        sigma_epsilon: factor * walk.sigma_epsilon,
        ..walk
    };
    // This σ_η still cancels the first autocovariance.
    let rho_z = rho * rho;
    let unequal = Components {
        rho_z,
        sigma_eta: walk.sigma_epsilon
            * (rho * (1.0 + rho_z) / ((1.0 - rho * rho) * (1.0 - rho_z))).sqrt(),
        ..walk
    };
    let cases = [
        ("both conditions hold", walk),
        ("σ_{ε} doubled", scaled(2.0)),
        ("σ_{ε} halved", scaled(0.5)),
        ("ρ_{z} = ρ_{x}^{2}, with lag 1 cancelled", unequal),
    ];
    let mut report = Report::default();

    let mut gaps = Vec::new();
    for (_, case) in cases {
        let lags = (0..).zip(case.autocovariances()?);
        gaps.extend(lags.map(|(lag, value)| (value[0] - case.printed(lag)) / case.printed(0)));
    }
    report.claim(
        Claim::new(
            "autocovariances",
            "In the four cases plotted, Δa has the printed variance and autocovariances (largest gap over the variance)",
            "closed form",
        )
        .equal(0.0, largest(&gaps), 1e-10),
    );
    let model = NewsAndNoise {
        rho,
        sigma_u,
        ..PUBLISHED
    };
    let growth = solved(model, &[Variable::ProductivityGrowth])?
        .moments()?
        .autocovariances(LAGS)?;
    report.claim(
        Claim::new(
            "variance",
            "In the solved economy the standard deviation of Δa is σ_u",
            "closed form",
        )
        .equal(sigma_u, growth[0][0].sqrt(), 1e-8 * sigma_u),
    );
    report.claim(
        Claim::new(
            "white-noise",
            "There Δa has no autocorrelation at lags 1 to 20 (largest)",
            "closed form",
        )
        .equal(
            0.0,
            largest(growth[1..].iter().flatten()) / growth[0][0],
            1e-8,
        ),
    );
    report.claim(
        Claim::new(
            "variances-matter",
            "With σ_ε doubled the first autocorrelation is positive, and with it halved negative (the nearer to zero, in size)",
            "sign of the closed form",
        )
        .above(1e-6, least(&[scaled(2.0).autocorrelations()?[0], -scaled(0.5).autocorrelations()?[0]])),
    );
    report.claim(
        Claim::new(
            "roots-matter",
            "With ρ_z < ρ_x, variances that cancel lag 1 leave a positive autocorrelation at lag 2",
            "sign of the closed form",
        )
        .above(1e-6, unequal.autocorrelations()?[1]),
    );

    let mut by_lag = Panel::new("By lag", "lag, quarters", "autocorrelation of Δa");
    for (label, case) in cases {
        by_lag = by_lag.line(
            label,
            steps(LAGS as usize + 1).split_off(1),
            case.autocorrelations()?,
        );
    }
    let factors = linear(0.0, 2.0, 21);
    let first = factors
        .iter()
        .map(|&factor| Ok(scaled(factor).autocorrelations()?[0]))
        .collect::<Result<Vec<_>>>()?;
    let by_size = Panel::new(
        "At lag 1, with ρ_{x} = ρ_{z}",
        "σ_{ε} over its random-walk value",
        "autocorrelation of Δa",
    )
    .points("other values of σ_{ε}", factors, first)
    .horizontal("", 0.0)
    .vertical("", 1.0);
    report.figure(
        "autocorrelations",
        Figure::new("The autocorrelation of productivity growth")
            .panel(by_lag)
            .panel(by_size),
    );
    Ok(report)
}
