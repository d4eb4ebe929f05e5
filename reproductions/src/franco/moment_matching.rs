//! "Matching moments": the three parameters from a slope, a variance and a correlation.
//!
//! The slide's regression over `j` quarters has `c[t−1] − a[t−1]` where it needs `c[t] − a[t]`.

use infoset::{Matrix, Vector};
use infoset_estimate::{Parameter, Precision, Search};
use infoset_oracles::dense::{largest, least};
use infoset_plot::{Figure, Panel};
use nalgebra::dmatrix;

use super::lecture::six_state;
use super::model::Variable::{ConsumptionGrowth, Employment, ProductivityGrowth};
use super::model::{DATA, NewsAndNoise, PUBLISHED, RHO, SIGMA_NU, SIGMA_U, sample_note};
use crate::harness::{Claim, Inputs, Report, Reproduction, Result, Source, Table, require};
use crate::series::{decades, linear};

/// `bll-moment-matching`.
pub const REPRODUCTION: Reproduction = Reproduction {
    id: "bll-moment-matching",
    title: "Three moments recover the parameters, although no VAR recovers the shocks",
    source: Source::Franco,
    result: "Matching moments",
    statement: "The slope of productivity growth on last quarter's c − a is 1 − ρ, and over j quarters it is \
        1 − ρʲ. The variance of productivity growth is σ_u². The correlation of the regression's residual \
        with consumption growth rises with the noise, and so gives σ_ν. In population this returns the \
        parameters that are set. It is then applied to US data.",
    parameters: &[RHO, SIGMA_U, SIGMA_NU],
    data: Some(DATA),
    run,
};

const HORIZON: usize = 20;

/// What is matched.
#[derive(Clone, Copy)]
struct Targets {
    /// Of `Δa` on `c₋₁ − a₋₁`.
    slope: f64,
    /// Of `Δa`.
    variance: f64,
    /// Of that regression's residual `uᵃ` with `Δc`.
    correlation: f64,
}

impl Targets {
    /// From the covariance of `(Δa, Δc, c₋₁ − a₋₁)`.
    fn from_covariance(v: &Matrix) -> Self {
        let slope = v[(0, 2)] / v[(2, 2)];
        let residual = v[(0, 0)] - slope * v[(0, 2)];
        Self {
            slope,
            variance: v[(0, 0)],
            correlation: (v[(0, 1)] - slope * v[(1, 2)]) / (residual * v[(1, 1)]).sqrt(),
        }
    }

    /// From the VAR representation, without the library.
    fn by_lecture(model: NewsAndNoise) -> Self {
        let lecture = six_state(model);
        let (u, slope) = (lecture.surprise_covariance(), 1.0 - model.rho);
        Self {
            slope,
            variance: u[(0, 0)] + slope * slope * lecture.gap_variance(),
            correlation: u[(0, 1)] / (u[(0, 0)] * u[(1, 1)]).sqrt(),
        }
    }

    /// From the moments of the solved model.
    fn by_library(model: NewsAndNoise) -> infoset::Result<Self> {
        let lags = autocovariances(model, 1)?;
        Ok(Self::from_covariance(&Matrix::from_fn(3, 3, |i, j| {
            lags[usize::from((i == 2) != (j == 2))][(i.min(j), i.max(j))]
        })))
    }

    /// The parameters that have these moments.
    fn matched(self) -> Result<NewsAndNoise> {
        let (rho, sigma_u) = (1.0 - self.slope, self.variance.sqrt());
        let model = |log_ratio: f64| NewsAndNoise {
            rho,
            sigma_u,
            sigma_nu: sigma_u * log_ratio.exp(),
        };
        let ratio = Parameter::new("log(σ_ν/σ_u)", 0.0)
            .at_least(-12.0)
            .at_most(12.0);
        let best = Search::new([ratio]).maximise(|theta| {
            let correlation = Self::by_library(model(theta[0]))?.correlation;
            infoset::Result::Ok(-(1e2 * (correlation.atanh() - self.correlation.atanh())).powi(2))
        })?;
        let ratio = &best.estimates()[0];
        require(
            matches!(ratio.precision, Precision::StandardError(_)),
            "no level of noise gives this correlation of uᵃ with Δc",
        )?;
        Ok(model(ratio.value))
    }
}

/// Of `(Δa, Δc, c − a)`.
fn autocovariances(model: NewsAndNoise, last_lag: usize) -> infoset::Result<Vec<Matrix>> {
    let equilibrium = model.equilibrium(&[ProductivityGrowth, ConsumptionGrowth, Employment])?;
    equilibrium
        .variables()?
        .moments()?
        .autocovariances(last_lag as u32)
}

/// The sample covariance of `a[t+j] − a[t]`, `c[t+j] − c[t]` and `c[t] − a[t]`.
fn sample_covariance(growth: &Matrix, j: usize) -> Matrix {
    let rows = growth.nrows() + 1 - j;
    let mut sample = Matrix::from_fn(rows, 3, |t, i| match i {
        2 => (growth.rows(0, t) * dmatrix![-1.0; 1.0]).sum(),
        _ => growth.view((t, i), (j, 1)).sum(),
    });
    sample -= Vector::repeat(rows, 1.0) * sample.row_mean();
    sample.tr_mul(&sample) / rows as f64
}

fn run(inputs: &Inputs) -> Result<Report> {
    let mut report = Report::default();
    let truth = NewsAndNoise::from_inputs(inputs)?;
    require(
        truth.sigma_nu >= 1e-2 * (1.0 - truth.rho) * truth.sigma_u,
        "the signal is so nearly perfect that the correlation no longer varies with σ_ν: \
         σ_ν must be at least (1 − ρ)σ_u/100",
    )?;
    require(
        truth.sigma_nu * (1.0 - truth.rho) <= 1e3 * truth.rho.sqrt() * truth.sigma_u,
        "the signal is so nearly useless that c − a hardly varies: \
         σ_ν must be at most 1000 √ρ σ_u/(1 − ρ)",
    )?;
    let recovered = Targets::by_lecture(truth).matched()?;
    report.claim(
        Claim::new(
            "population-slope",
            "In the solved model, one less the slope of Δa on c₋₁ − a₋₁ is ρ",
            "the parameter that was set",
        )
        .equal(truth.rho, 1.0 - Targets::by_library(truth)?.slope, 1e-7),
    );
    let deviation = Targets::by_library(truth)?.variance.sqrt();
    for (name, statement, set, found) in [
        (
            "population-sigma-u",
            "In the solved model, the standard deviation of Δa is σ_u",
            truth.sigma_u,
            deviation,
        ),
        (
            "population-sigma-nu",
            "Matching the solved model to the moments of the VAR representation returns σ_ν",
            truth.sigma_nu,
            recovered.sigma_nu,
        ),
    ] {
        report.claim(
            Claim::new(name, statement, "the parameter that was set").equal(set, found, 1e-6 * set),
        );
    }
    let population = horizons(&mut report, truth)?;

    let observed = inputs.sample()?;
    let growth = observed.demeaned();
    let sample = Targets::from_covariance(&sample_covariance(&growth, 1));
    require(
        (1e-3..=0.99).contains(&sample.slope),
        format!(
            "in these data the slope of Δa on c₋₁ − a₋₁ is {:.4}. It stands for 1 − ρ, and must be \
             between 0.001 and 0.99",
            sample.slope
        ),
    )?;
    let us = sample.matched()?;
    // `crates/estimate/tests/maximum/record.py` prints both of statsmodels' numbers.
    let (oracle, slope, correlation) = match observed.bundled {
        true => ("statsmodels 0.15.0", 0.026_733_595_4, 0.387_158_422_8),
        false => ("least squares", sample.slope, sample.correlation),
    };
    report.claim(
        Claim::new(
            "us-slope",
            observed.wording("At the US estimates, the solved model has the sample's slope"),
            oracle,
        )
        .equal(slope, Targets::by_library(us)?.slope, 1e-9),
    );
    report.claim(
        Claim::new(
            "us-correlation",
            observed.wording("At the US estimates, the VAR representation has the sample's correlation of uᵃ with Δc"),
            oracle,
        )
        .equal(correlation, Targets::by_lecture(us).correlation, 1e-7),
    );
    let mut table = Table::new(
        "Parameters from moments, beside the published ones from another sample",
        ["parameter", "from moments, our sample", "published"],
    );
    let listed = |model: NewsAndNoise| {
        let NewsAndNoise {
            rho,
            sigma_u,
            sigma_nu,
        } = model;
        [
            rho,
            sigma_u,
            sigma_nu,
            (1.0 - rho) * sigma_u,
            rho.sqrt() * sigma_u,
        ]
    };
    for (i, name) in ["ρ", "σ_u", "σ_ν", "σ_ε = (1 − ρ)σ_u", "σ_η = √ρ σ_u"]
        .into_iter()
        .enumerate()
    {
        table.row([
            name.into(),
            listed(us)[i].into(),
            listed(PUBLISHED)[i].into(),
        ]);
    }
    report.table("estimates", table);
    report.note(sample_note(observed));
    if observed.bundled {
        report.note(format!(
        "In this sample c − a is far more persistent than the published ρ implies: its half-life is {:.0} \
         quarters against {:.0}. A slope so near zero is imprecise and biased upward in {} quarters, and σ_ν \
         inherits its error. bll-maximum-likelihood gives standard errors.",
        0.5_f64.log(us.rho),
        0.5_f64.log(PUBLISHED.rho),
        growth.nrows()
    ));
    }

    let quarters = linear(1.0, HORIZON as f64, HORIZON);
    let curve = |rho: f64| quarters.iter().map(move |&j| 1.0 - rho.powf(j));
    let slopes =
        (1..=HORIZON).map(|j| Targets::from_covariance(&sample_covariance(&growth, j)).slope);
    let on_us_data = Panel::new(
        observed.wording("Slopes on US data"),
        "horizon j, quarters",
        "slope",
    )
    .line("at our estimate of ρ", quarters.clone(), curve(us.rho))
    .line("at the published ρ", quarters.clone(), curve(PUBLISHED.rho))
    .points(observed.wording("US data"), quarters.clone(), slopes);
    let noise = noise(&mut report, us)?.points(
        observed.wording("US data"),
        [us.sigma_nu / us.sigma_u],
        [sample.correlation],
    );
    report.figure(
        "population",
        Figure::new("Slopes at each horizon in the model").panel(population),
    );
    report.figure(
        "us-data",
        Figure::new("The moments that give ρ and σ_ν")
            .panel(on_us_data)
            .panel(noise),
    );
    Ok(report)
}

/// The slopes of `a[t+j] − a[t]` on this quarter's `c − a`, and on last quarter's.
fn horizons(report: &mut Report, truth: NewsAndNoise) -> Result<Panel> {
    let lags = autocovariances(truth, HORIZON + 1)?;
    let slopes = |delay: usize| {
        Vector::from_fn(HORIZON, |j, _| {
            (1..=j + 1).map(|k| lags[k + delay][(0, 2)]).sum::<f64>() / lags[0][(2, 2)]
        })
    };
    let formula = Vector::from_fn(HORIZON, |j, _| 1.0 - truth.rho.powi(j as i32 + 1));
    for (name, statement, gaps) in [
        (
            "horizons",
            "The slope of a[t+j] − a[t] on c[t] − a[t] is 1 − ρʲ",
            slopes(0) - &formula,
        ),
        (
            "printed-regressor",
            "Its slope on c[t−1] − a[t−1], the printed regressor, is only ρ(1 − ρʲ)",
            slopes(1) - &formula * truth.rho,
        ),
    ] {
        let statement = format!("{statement} (largest gap over {HORIZON} horizons)");
        let claim = Claim::new(name, statement, "closed form").equal(0.0, largest(&gaps), 1e-7);
        report.claim(claim.erratum("franco-moment-horizon"));
    }
    let quarters = linear(1.0, HORIZON as f64, HORIZON);
    Ok(Panel::new(
        "Slope of a_{t+j} − a_{t} in the model",
        "horizon j, quarters",
        "slope",
    )
    .line("1 − ρ^{j}", quarters.clone(), formula.iter().copied())
    .points(
        "on c_{t} − a_{t}",
        quarters.clone(),
        slopes(0).iter().copied(),
    )
    .points(
        "on c_{t−1} − a_{t−1}, as printed",
        quarters,
        slopes(1).iter().copied(),
    ))
}

/// The correlation as a function of the noise.
fn noise(report: &mut Report, us: NewsAndNoise) -> Result<Panel> {
    let ratios = decades(-2.0, 3.0, 41);
    let correlations = |rho: f64| -> Result<Vec<f64>> {
        let at = |&sigma_nu: &f64| {
            Ok(Targets::by_library(NewsAndNoise {
                rho,
                sigma_u: 1.0,
                sigma_nu,
            })?
            .correlation)
        };
        ratios.iter().map(at).collect()
    };
    let (ours, published) = (correlations(us.rho)?, correlations(PUBLISHED.rho)?);
    let rises = ours
        .windows(2)
        .chain(published.windows(2))
        .map(|pair| pair[1] - pair[0]);
    report.claim(
        Claim::new(
            "monotone",
            "The correlation rises with the noise, so one σ_ν matches it (smallest rise on the plotted grid)",
            "grid search",
        )
        .above(0.0, least(&rises.collect::<Vec<_>>())),
    );
    Ok(Panel::new(
        "Correlation of u^{a} with Δc",
        "noise σ_{ν}/σ_{u}",
        "correlation",
    )
    .log_x()
    .line("at our estimate of ρ", ratios.clone(), ours)
    .line("at the published ρ", ratios.clone(), published))
}
