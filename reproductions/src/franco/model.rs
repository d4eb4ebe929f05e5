//! The news-and-noise model, and the US data that stand in for the authors' sample.

use infoset::{Economy, Equilibrium, Matrix};
use nalgebra::dmatrix;

use crate::harness::{Dataset, Inputs, Parameter, Result, Sample};

pub const RHO: Parameter =
    Parameter::real("rho", PUBLISHED.rho, "persistence of both components, ρ")
        .at_least(0.01)
        .at_most(0.99);
pub const SIGMA_U: Parameter = Parameter::real(
    "sigma_u",
    PUBLISHED.sigma_u,
    "s.d. of productivity growth, σ_u",
)
.at_least(0.01)
.at_most(100.0);
pub const SIGMA_NU: Parameter = Parameter::real(
    "sigma_nu",
    PUBLISHED.sigma_nu,
    "s.d. of the signal's noise, σ_ν",
)
.at_least(0.01)
.at_most(100.0);

/// The parameters' symbols, in order.
pub const NAMES: [&str; 3] = ["ρ", "σ_u", "σ_ν"];
/// The same in the names of claims.
pub const KEYS: [&str; 3] = ["rho", "sigma-u", "sigma-nu"];

/// The shocks, in order.
pub const SHOCKS: [&str; 3] = ["permanent", "transitory", "noise"];

/// The productivity of the model is a random walk: `σ_ε = (1 − ρ)σ_u` and `σ_η = √ρ σ_u`.
#[derive(Clone, Copy, Debug)]
pub struct NewsAndNoise {
    pub rho: f64,
    pub sigma_u: f64,
    pub sigma_nu: f64,
}

/// The benchmark of Blanchard, L'Huillier and Lorenzoni.
pub const PUBLISHED: NewsAndNoise = NewsAndNoise {
    rho: 0.891,
    sigma_u: 0.67,
    sigma_nu: 0.89,
};

#[derive(Clone, Copy, Debug)]
pub enum Variable {
    /// `a = x + z`.
    Productivity,
    /// `c`, the consumers' estimate of long-run productivity.
    Consumption,
    /// `s = x + ν`.
    Signal,
    /// `x`.
    Permanent,
    /// `(x[t] − ρ x[t−1]) / (1 − ρ)`.
    LongRun,
    /// `Δa`.
    ProductivityGrowth,
    /// `Δc`.
    ConsumptionGrowth,
    /// `c − a`.
    Employment,
}

impl NewsAndNoise {
    pub fn from_inputs(inputs: &Inputs) -> Result<Self> {
        Ok(Self {
            rho: inputs.real("rho")?,
            sigma_u: inputs.real("sigma_u")?,
            sigma_nu: inputs.real("sigma_nu")?,
        })
    }

    /// The economy whose consumers see `a` and `s`, with the state `(x, x₋₁, z, ν, a₋₁, c₋₁)`.
    pub fn equilibrium(&self, variables: &[Variable]) -> infoset::Result<Equilibrium> {
        let rho = self.rho;
        let transition = dmatrix![
            1.0 + rho, -rho, 0.0;
            1.0, 0.0, 0.0;
            0.0, 0.0, rho;
            0.0, 0.0, 0.0;
            1.0, 0.0, 1.0
        ];
        let loading = dmatrix![
            (1.0 - rho) * self.sigma_u, 0.0, 0.0;
            0.0, 0.0, 0.0;
            0.0, rho.sqrt() * self.sigma_u, 0.0;
            0.0, 0.0, self.sigma_nu
        ];
        let rows = |variables: &[Variable], part: usize| {
            Matrix::from_fn(variables.len(), 6, |i, j| {
                self.loadings(variables[i])[part][j]
            })
        };
        let remembered = Matrix::identity(6, 6).columns(5, 1).into_owned();
        let filter = Economy::from_loading(
            transition.resize(6, 6, 0.0),
            loading.resize(6, 3, 0.0),
            rows(&[Variable::Productivity, Variable::Signal], 0),
        )?
        .with_choices(
            remembered,
            Matrix::zeros(2, 1),
            rows(&[Variable::Consumption], 1),
        )?
        .filter()?;
        Equilibrium::new(filter, rows(variables, 0), rows(variables, 1))
    }

    /// A variable's rows of `G¹` and `G²`.
    fn loadings(&self, variable: Variable) -> [[f64; 6]; 2] {
        let (none, long_run) = (
            [0.0; 6],
            [1.0, -self.rho, 0.0, 0.0, 0.0, 0.0].map(|x| x / (1.0 - self.rho)),
        );
        match variable {
            Variable::Productivity => [[1.0, 0.0, 1.0, 0.0, 0.0, 0.0], none],
            Variable::Consumption => [none, long_run],
            Variable::Signal => [[1.0, 0.0, 0.0, 1.0, 0.0, 0.0], none],
            Variable::Permanent => [[1.0, 0.0, 0.0, 0.0, 0.0, 0.0], none],
            Variable::LongRun => [long_run, none],
            Variable::ProductivityGrowth => [[1.0, 0.0, 1.0, 0.0, -1.0, 0.0], none],
            Variable::ConsumptionGrowth => [[0.0, 0.0, 0.0, 0.0, 0.0, -1.0], long_run],
            Variable::Employment => [[-1.0, 0.0, -1.0, 0.0, 0.0, 0.0], long_run],
        }
    }
}

/// `Δa` and `Δc`. Every result uses them less their means.
pub const DATA: Dataset = Dataset::new(
    "data/us-news-and-noise.csv",
    include_bytes!("../../../data/us-news-and-noise.csv"),
    &[
        ("da", "productivity growth, percent per quarter"),
        ("dc", "consumption growth, percent per quarter"),
    ],
);

/// What every result on data says about them.
pub fn sample_note(sample: &Sample) -> &'static str {
    if sample.bundled {
        "The data are output per hour and consumption built from the Smets–Wouters series, \
        1966Q2–2004Q4, each less its mean growth. They are not the sample of Blanchard, L'Huillier and Lorenzoni, \
        so the estimates need not match the published ones."
    } else {
        "Each growth rate is used less its mean. No match with the published estimates of Blanchard, \
        L'Huillier and Lorenzoni is claimed."
    }
}

#[test]
fn the_growth_rates_are_those_of_the_smets_wouters_series() {
    let file = include_bytes!("../../../data/us-smets-wouters.csv");
    let table = infoset_data::Table::parse("data", file).unwrap();
    let series = table.select(&["ygr", "lnh", "cgr"]).unwrap();
    let sample = DATA.sample(None).unwrap();
    let (times, growth) = (sample.times(), sample.demeaned());
    assert_eq!(times, table.times()[1..]);
    let means = Matrix::from_fn(times.len(), 2, |t, i| match i {
        0 => series[(t + 1, 0)] - (series[(t + 1, 1)] - series[(t, 1)]),
        _ => series[(t + 1, 2)],
    }) - growth;
    assert!(infoset_oracles::dense::largest(&means.row_variance()) < 1e-14);
}
