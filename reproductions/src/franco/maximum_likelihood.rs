//! "Maximum Likelihood": the econometrician's Kalman filter, with consumers' expectations as states.

use infoset::{Matrix, Prior, StateSpace, Vector};
use infoset_estimate::{Estimate, Maximum, Parameter as Unknown, Search};
use infoset_oracles::dense::{inverse, largest};
use infoset_oracles::news_posterior::{self, Consumers};
use infoset_oracles::random::Draws;
use infoset_plot::{Figure, Panel};
use rayon::prelude::*;

use super::lecture::six_state;
use super::model::Variable::{ConsumptionGrowth, ProductivityGrowth};
use super::model::{
    DATA, KEYS, NAMES, NewsAndNoise, PUBLISHED, RHO, SIGMA_NU, SIGMA_U, sample_note,
};
use crate::harness::{
    Claim, Inputs, Parameter, Report, Reproduction, Result, Sample, Source, Table, require,
};
use crate::series::{column, decades, linear};

/// `bll-maximum-likelihood`.
pub const REPRODUCTION: Reproduction = Reproduction {
    id: "bll-maximum-likelihood",
    title: "Maximum likelihood recovers the parameters of news and noise",
    source: Source::Franco,
    result: "Maximum Likelihood",
    statement: "The econometrician sees the growth of productivity and consumption, and treats consumers' \
        expectations as hidden states. On US data the estimates and standard errors are those of statsmodels. \
        On samples simulated with the parameters that are set, the estimates centre on those parameters, \
        with the spread that the information matrix predicts.",
    parameters: &[
        RHO,
        SIGMA_U,
        SIGMA_NU,
        Parameter::count("quarters", 800, "length of each simulated sample")
            .at_least(200.0)
            .at_most(100_000.0),
    ],
    data: Some(DATA),
    run,
};

/// statsmodels 0.15.0 on the VAR representation, as `crates/estimate/tests/maximum/record.py` prints it.
pub(super) const US_ESTIMATES: [f64; 3] = [0.980_671_9, 0.670_798_2, 2.814_312_4];
const US_ERRORS: [f64; 3] = [0.013_355_1, 0.028_835_2, 2.306_823_3];
const US_LOG_LIKELIHOOD: f64 = -303.055_758_98;

/// Many more would resolve the small-sample bias, about which nothing is claimed.
const SAMPLES: usize = 20;
/// Half the 95% point of χ²(1): a profile within this of its peak is in the 95% interval.
const PROFILE_DROP: f64 = 1.920_729_410_347_062;

fn model(theta: &[f64]) -> NewsAndNoise {
    NewsAndNoise {
        rho: theta[0],
        sigma_u: theta[1],
        sigma_nu: theta[2],
    }
}

fn listed(model: NewsAndNoise) -> [f64; 3] {
    [model.rho, model.sigma_u, model.sigma_nu]
}

fn growth_rates(theta: &[f64]) -> infoset::Result<(StateSpace, Prior)> {
    let space = model(theta)
        .equilibrium(&[ProductivityGrowth, ConsumptionGrowth])?
        .variables()?;
    let prior = Prior::diffuse(&space)?;
    Ok((space, prior))
}

fn log_likelihood(theta: &[f64], growth: &Matrix) -> infoset::Result<f64> {
    let (space, prior) = growth_rates(theta)?;
    space.log_likelihood(&prior, growth)
}

fn unknowns(start: [f64; 3]) -> Vec<Unknown> {
    let mut all: Vec<_> = (0..3)
        .map(|i| Unknown::new(NAMES[i], start[i]).at_least(0.0))
        .collect();
    all[0] = all[0].clone().at_most(0.999);
    all
}

/// NaN, which fails any claim, for an estimate that has none.
fn standard_error(estimate: &Estimate) -> f64 {
    estimate.standard_error().unwrap_or(f64::NAN)
}

fn run(inputs: &Inputs) -> Result<Report> {
    let mut report = Report::default();
    let experiment = Experiment::new(inputs)?;
    on_data(&mut report, inputs.sample()?)?;
    experiment.run(&mut report, inputs.seed())?;
    Ok(report)
}

fn on_data(report: &mut Report, observed: &Sample) -> Result<()> {
    let growth = observed.demeaned();
    let maximum = Search::new(unknowns(listed(PUBLISHED)))
        .also_from([0.5, 2.0, 0.1])
        .also_from([0.99, 0.3, 10.0])
        .maximise(|theta| log_likelihood(theta, &growth))?;

    if observed.bundled {
        against_statsmodels(report, &maximum);
    }

    let mut table = Table::new(
        observed.wording("Estimates on US data, beside the published ones from another sample"),
        [
            "parameter",
            "estimate, our sample",
            "standard error",
            "published",
        ],
    );
    for (i, estimate) in maximum.estimates().iter().enumerate() {
        table.row([
            NAMES[i].into(),
            estimate.value.into(),
            estimate.standard_error().into(),
            listed(PUBLISHED)[i].into(),
        ]);
    }
    report.table("estimates", table);

    let published = log_likelihood(&listed(PUBLISHED), &growth)?;
    let mut table = Table::new("Log-likelihoods", ["parameters", "log-likelihood"]);
    for (name, theta, computed) in [
        ("estimated", &maximum.values()[..], maximum.log_likelihood()),
        ("published", &listed(PUBLISHED), published),
    ] {
        let exact = news_posterior::log_likelihood(Consumers::Uninformed, &growth, theta);
        report.claim(
            Claim::new(
                format!("likelihood-{name}"),
                format!("The log-likelihood of the data at the {name} parameters"),
                "closed form of the VAR representation",
            )
            .equal(exact, computed, 1e-6),
        );
        table.row([name.into(), computed.into()]);
    }
    report.table("likelihoods", table);

    report.note(sample_note(observed));
    let ratio = 2.0 * (maximum.log_likelihood() - published);
    report.note(match observed.bundled {
        true => format!(
            "This sample rejects the published parameters: the likelihood-ratio statistic is {ratio:.0}, against \
             a 1% point of 11.3 for χ²(3). It says little about σ_ν, which trades off against ρ along a curved \
             ridge. With ρ so near one, the profiles are a better guide than the standard errors."
        ),
        false => format!(
            "The likelihood-ratio statistic of the published parameters is {ratio:.1}, against a 1% point of \
             11.3 for χ²(3)."
        ),
    });
    let n = growth.nrows();
    let autocorrelation = |i: usize| {
        let series = growth.column(i);
        series.rows(0, n - 1).dot(&series.rows(1, n - 1)) / series.norm_squared()
    };
    report.note(format!(
        "{} any parameters it makes each growth rate white noise, but their first \
         autocorrelations are {:.2} for productivity and {:.2} for consumption, with a standard error of {:.2}. \
         Removing a separate mean from each also removes a drift in c − a that the model cannot have.",
        if observed.bundled { "The model fits only roughly. At" } else { "The model may not fit. At" },
        autocorrelation(0),
        autocorrelation(1),
        (n as f64).sqrt().recip()
    ));

    // The grids are even in √(1 − ρ) and log σ_ν, and reach past the estimates.
    let NewsAndNoise {
        rho,
        sigma_u,
        sigma_nu,
    } = model(&maximum.values());
    let widest = ((1.0 - rho).sqrt() + 0.2).clamp(0.35, 0.99);
    let roots = linear(widest, 0.05, 11)
        .iter()
        .map(|x| 1.0 - x * x)
        .collect();
    let centre = (2.0 * sigma_nu.clamp(1e-2 * sigma_u, 1e2 * sigma_u).log10()).round() / 2.0;
    let noises = decades(centre - 1.0, centre + 1.0, 11);
    let figure = Figure::new(observed.wording("Profile log-likelihoods on US data"))
        .panel(profile(&maximum, &growth, 0, roots, "persistence ρ")?)
        .panel(profile(&maximum, &growth, 2, noises, "noise σ_{ν}")?.log_x());
    report.figure("profiles", figure);
    Ok(())
}

/// The claims about the estimates on the bundled data.
fn against_statsmodels(report: &mut Report, maximum: &Maximum) {
    let oracle = "statsmodels 0.15.0";
    let gaps: Vec<f64> = (maximum.reached_from_starts().iter())
        .map(|reached| reached.unwrap_or(f64::NAN) - US_LOG_LIKELIHOOD)
        .collect();
    report.claim(
        Claim::new(
            "us-likelihood",
            "Three distant starts reach the same log-likelihood (largest gap)",
            oracle,
        )
        .equal(0.0, largest(&gaps), 1e-6),
    );
    for (i, estimate) in maximum.estimates().iter().enumerate() {
        let (name, key, error) = (NAMES[i], KEYS[i], standard_error(estimate));
        report.claim(
            Claim::new(
                format!("us-{key}"),
                format!("The estimate of {name} on US data"),
                oracle,
            )
            .equal(US_ESTIMATES[i], estimate.value, 1e-4 * US_ERRORS[i]),
        );
        report.claim(
            Claim::new(
                format!("us-{key}-error"),
                format!("The standard error of {name}"),
                oracle,
            )
            .equal(US_ERRORS[i], error, 1e-3 * US_ERRORS[i]),
        );
    }
}

/// The log-likelihood, less its peak, with parameter `fixed` on a grid and the others at their best.
fn profile(
    peak: &Maximum,
    growth: &Matrix,
    fixed: usize,
    grid: Vec<f64>,
    label: &str,
) -> Result<Panel> {
    let best = |&value: &f64| {
        let mut others = unknowns(listed(model(&peak.values())));
        let _ = others.remove(fixed);
        let maximum = Search::new(others).maximise(|others| {
            log_likelihood(
                &[&others[..fixed], &[value], &others[fixed..]].concat(),
                growth,
            )
        })?;
        Ok(maximum.log_likelihood() - peak.log_likelihood())
    };
    let heights = grid.par_iter().map(best).collect::<Result<Vec<_>>>()?;
    // A log axis has no place for an estimate of zero.
    let estimate = Some(peak.values()[fixed]).filter(|&value| value > 0.0);
    Ok(Panel::new("", label, "log-likelihood less its maximum")
        .line("profile", grid, heights)
        .points("estimate", estimate, estimate.map(|_| 0.0))
        .horizontal("95% cut-off", -PROFILE_DROP)
        .vertical("published, from another sample", listed(PUBLISHED)[fixed]))
}

/// The information in one quarter, from the Gaussian VAR `Δa = (1 − ρ)(c₋₁ − a₋₁) + uᵃ`, `Δc = uᶜ`.
fn information(theta: [f64; 3]) -> Matrix {
    let lecture = six_state(model(&theta));
    let precision = inverse(&lecture.surprise_covariance());
    let changes = [0, 1, 2].map(|i| {
        let step = 1e-4
            * if i == 0 {
                theta[0] * (1.0 - theta[0])
            } else {
                theta[i]
            };
        let covariance = |sign: f64| {
            let mut moved = theta;
            moved[i] += sign * step;
            six_state(model(&moved)).surprise_covariance()
        };
        &precision * (covariance(1.0) - covariance(-1.0)) / (2.0 * step)
    });
    let mut information = Matrix::from_fn(3, 3, |i, j| 0.5 * (&changes[i] * &changes[j]).trace());
    information[(0, 0)] += lecture.gap_variance() * precision[(0, 0)];
    information
}

/// Estimation on simulated samples.
struct Experiment {
    truth: [f64; 3],
    quarters: usize,
    /// The asymptotic standard errors.
    errors: Vector,
}

impl Experiment {
    fn new(inputs: &Inputs) -> Result<Self> {
        let (truth, quarters) = (
            listed(NewsAndNoise::from_inputs(inputs)?),
            inputs.count("quarters")?,
        );
        let errors = inverse(&(information(truth) * quarters as f64))
            .diagonal()
            .map(f64::sqrt);
        for (i, room) in [truth[0].min(1.0 - truth[0]), truth[1], truth[2]]
            .into_iter()
            .enumerate()
        {
            require(
                room > 5.0 * errors[i],
                format!(
                    "with {quarters} quarters {} is within five standard errors of a bound, so its estimate \
                     is not close to normal; set more quarters",
                    NAMES[i]
                ),
            )?;
        }
        Ok(Self {
            truth,
            quarters,
            errors,
        })
    }

    /// The estimates, their standard errors, and the likelihood-ratio statistic of the truth.
    fn trial(&self, seed: u64) -> Result<Vec<f64>> {
        let (space, prior) = growth_rates(&self.truth)?;
        let growth = space.simulate(&prior, self.quarters, seed)?.observations;
        let deviation = growth.column(0).variance().sqrt();
        let maximum = Search::new(unknowns([0.8, deviation, deviation]))
            .maximise(|theta| log_likelihood(theta, &growth))?;
        let mut row = maximum.values();
        row.extend(maximum.estimates().iter().map(standard_error));
        row.push(2.0 * (maximum.log_likelihood() - space.log_likelihood(&prior, &growth)?));
        Ok(row)
    }

    fn run(&self, report: &mut Report, seed: u64) -> Result<()> {
        let mut draws = Draws::new(seed);
        let seeds: Vec<u64> = (0..SAMPLES)
            .map(|_| draws.count(0, 1 << 31) as u64)
            .collect();
        let rows = seeds
            .par_iter()
            .map(|&seed| self.trial(seed))
            .collect::<Result<Vec<_>>>()?;
        let trials = Matrix::from_row_slice(SAMPLES, 7, &rows.concat());
        let count = SAMPLES as f64;
        let deviation = |i: usize| (trials.column(i).variance() * count / (count - 1.0)).sqrt();

        let mut table = Table::new(
            format!(
                "Estimates on {} simulated samples of {} quarters",
                SAMPLES, self.quarters
            ),
            [
                "parameter",
                "true",
                "mean estimate",
                "s.d. of estimates",
                "mean standard error",
                "asymptotic",
            ],
        );
        for (i, name) in NAMES.into_iter().enumerate() {
            let (mean, reported) = (trials.column(i).mean(), trials.column(3 + i).mean());
            let (truth, asymptotic) = (self.truth[i], self.errors[i]);
            let ratios = trials.column(3 + i).map(|error| (error / asymptotic).ln());
            report.claim(
                Claim::new(
                    format!("recovers-{}", KEYS[i]),
                    format!(
                        "The mean estimate of {name} is the true value, within 4.5 standard errors"
                    ),
                    "simulation",
                )
                .equal(truth, mean, 4.5 * asymptotic / count.sqrt()),
            );
            // Rounded down, since the later digits of a numerical Hessian depend on the processor.
            let tolerance = (4.5e4 * (ratios.variance() / (count - 1.0)).sqrt()).floor() / 1e4;
            report.claim(
                Claim::new(
                    format!("error-of-{}", KEYS[i]),
                    format!("The mean log ratio of the reported to the asymptotic standard error of {name} is zero, \
                         within 4.5 standard errors"),
                    "information matrix of the VAR representation",
                )
                .equal(0.0, ratios.mean(), tolerance),
            );
            let numbers = [truth, mean, deviation(i), reported, asymptotic];
            table.row(std::iter::once(name.into()).chain(numbers.map(Into::into)));
        }
        report.claim(
            Claim::new(
                "likelihood-ratio",
                "The likelihood-ratio statistic of the truth has a mean of 3, within 4.5 standard errors",
                "χ²(3)",
            )
            .equal(3.0, trials.column(6).mean(), 4.5 * (6.0 / count).sqrt()),
        );
        report.table("recovery", table);

        let scatter = |i: usize, label: &str| {
            Panel::new("", "persistence ρ", label)
                .points(
                    "estimate from one sample",
                    column(&trials, 0),
                    column(&trials, i),
                )
                .horizontal("true value", self.truth[i])
                .vertical("true value", self.truth[0])
        };
        let figure = Figure::new("Estimates on simulated samples")
            .panel(scatter(1, "s.d. of productivity growth σ_{u}"))
            .panel(scatter(2, "noise σ_{ν}"));
        report.figure("simulated", figure);
        Ok(())
    }
}
