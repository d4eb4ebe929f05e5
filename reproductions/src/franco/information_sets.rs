//! Beyond the lecture: what did consumers know? The model's marginal likelihood under two answers.

use infoset::Matrix;
use infoset_estimate::{Draws, MarginalLikelihood, Metropolis, Posterior, Smc};
use infoset_model::{Likelihood, Model, ModelFile, Settings};
use infoset_oracles::dense::largest;
use infoset_oracles::news_posterior::{self, Consumers};
use infoset_plot::{Figure, Panel};

use super::model::{DATA, KEYS, NAMES, sample_note};
use crate::harness::{
    Claim, Error, Inputs, Parameter, Report, Reproduction, Result, Source, Table, require,
};
use crate::series::{bins, histogram, linear, rhat};

/// `information-sets-compared`.
pub const REPRODUCTION: Reproduction = Reproduction {
    id: "information-sets-compared",
    title: "The marginal likelihood weighs what consumers knew",
    source: Source::Franco,
    result: "Maximum Likelihood, extended to posterior odds",
    statement: "The news-and-noise model is estimated on US growth in productivity and consumption twice: \
        with consumers who see both parts of productivity, and with consumers who see only their sum and a \
        noisy signal. Both samplers find the marginal likelihoods and posterior means that quadrature gives.",
    parameters: &[Parameter::count(
        "draws",
        5000,
        "draws in each of 4 Metropolis chains; 4 populations have a tenth as many particles",
    )
    .at_least(2000.0)
    .at_most(2_000_000.0)],
    data: Some(DATA),
    run,
};

const FILE: &str = include_str!("../../../examples/news_and_noise.mod");
const CHAINS: usize = 4;
/// Tuning magnifies rounding. The default, seven times as long, moves the sixth digit of the results
/// from one processor to another.
const WARMUP: usize = 300;
/// The step of a quadrature over the library's likelihood. The oracle's own has half of it.
const STEP: f64 = 0.2;

struct Fit {
    label: &'static str,
    draws: Draws,
    bridge: MarginalLikelihood,
    tempering: MarginalLikelihood,
    quadrature: f64,
}

fn in_file(error: infoset_model::Error) -> Error {
    Error::Bug(error.to_string())
}

fn run(inputs: &Inputs) -> Result<Report> {
    let file = ModelFile::parse("news_and_noise.mod", FILE.as_bytes(), &Settings::default());
    let model = file.and_then(|file| file.model()).map_err(in_file)?;
    let observed = inputs.sample()?;
    let growth = observed.demeaned();
    let deviation = growth.variance().sqrt();
    require(
        (0.1..=10.0).contains(&deviation),
        format!(
            "the growth rates have a standard deviation of {deviation:.3}. The priors and the quadrature \
             are for percent, and need one between 0.1 and 10"
        ),
    )?;
    let mut report = Report::default();
    let full = fit(&mut report, inputs, &model, &growth, Consumers::Informed)?;
    let imperfect = fit(&mut report, inputs, &model, &growth, Consumers::Uninformed)?;

    let odds = imperfect.bridge.log - full.bridge.log;
    let error = (imperfect.bridge.standard_error).hypot(full.bridge.standard_error);
    report.claim(
        Claim::new(
            "log-odds",
            "The log posterior odds on imperfect information, within 4.5 numerical errors",
            "quadrature",
        )
        .equal(imperfect.quadrature - full.quadrature, odds, 4.5 * error),
    );
    let rounded = format!("{:.1e}", odds.abs().exp());
    let ratio = match rounded.parse::<f64>() {
        Ok(ratio) if ratio < 1e6 => ratio.to_string(),
        _ => format!("exp({:.0})", odds.abs()),
    };
    report.note(format!(
        "From even prior odds, the posterior odds on {} information are about {ratio} to one.",
        if odds < 0.0 { "full" } else { "imperfect" }
    ));
    report.note(
        "The model and its priors are those of `examples/news_and_noise.mod`, and are ours. Informed \
         consumers ignore the signal, so the posterior of σ_ν is then its prior. Odds rank the two \
         models; they do not say that either fits, and they depend on the prior of σ_ν.",
    );
    report.note(sample_note(observed));

    let fits = [full, imperfect];
    report.table("marginal-likelihoods", marginal_likelihoods(&fits));
    report.table("posteriors", posteriors(&fits));
    report.figure("densities", densities(&model, &fits, observed.bundled)?);
    Ok(report)
}

/// Estimates the model under one information set, and makes the claims about it.
fn fit(
    report: &mut Report,
    inputs: &Inputs,
    model: &Model,
    growth: &Matrix,
    consumers: Consumers,
) -> Result<Fit> {
    let (key, label, seen) = match consumers {
        Consumers::Informed => ("full", "full information", None),
        Consumers::Uninformed => ("imperfect", "imperfect information", model.agents_observe()),
    };
    let likelihood = Likelihood::new(model, growth.clone(), seen).map_err(in_file)?;
    let parameters = model.estimated_parameters().map_err(in_file)?;
    let posterior = Posterior::new(parameters, |theta| likelihood.at(theta))?;
    let (length, seed) = (inputs.count("draws")?, inputs.seed());
    // Of several starts that reach one mode, rounding would choose the winner, and with it the chains.
    let mode = posterior.mode(1, seed)?;
    let draws = Metropolis::new(length, seed)
        .with_warmup(WARMUP)
        .sample(&posterior, &mode, CHAINS)?;
    let particles = Smc::new(length / 10, seed).sample(&posterior, CHAINS)?;
    let bridge = draws.marginal_likelihood(&posterior)?;
    let tempering = particles.marginal_likelihood(&posterior)?;

    let mut claim =
        |name: &str, statement: String, oracle: &str, [expected, computed, within]: [f64; 3]| {
            let statement = format!("Under {label}, {statement}");
            report.claim(
                Claim::new(format!("{key}-{name}"), statement, oracle)
                    .equal(expected, computed, within),
            );
        };
    let gap = |draw: usize| {
        let exact = news_posterior::log_likelihood(consumers, growth, draws.values(0, draw));
        draws.log_likelihood(0, draw) - exact
    };
    let gaps: Vec<f64> = (0..200).map(|i| gap(i * length / 200)).collect();
    claim(
        "likelihood",
        "the log-likelihood at 200 draws is that of the VAR representation (largest gap)"
            .to_owned(),
        "closed form",
        [0.0, largest(&gaps), 1e-6],
    );
    let exact = news_posterior::integrals(consumers, growth, STEP / 2.0);
    let coarse = news_posterior::integrals_of(consumers, growth, STEP, |rho, ratio| {
        in_scale(&likelihood, growth, rho, ratio)
    });
    claim(
        "quadrature",
        "quadrature over the solver's likelihood gives the log marginal likelihood".to_owned(),
        "quadrature over the closed form, at half the step",
        [exact.log_marginal, coarse.log_marginal, 1e-4],
    );
    for (name, method, found) in [
        ("bridge", "bridge sampling", bridge),
        ("smc", "sequential Monte Carlo", tempering),
    ] {
        claim(
            name,
            format!("{method} gives the log marginal likelihood, within 4.5 numerical errors"),
            "quadrature",
            [exact.log_marginal, found.log, 4.5 * found.standard_error],
        );
    }
    for (name, sample) in [("chains", &draws), ("particles", &particles)] {
        for (i, summary) in sample.summaries().iter().enumerate() {
            claim(
                &format!("{name}-{}", KEYS[i]),
                format!(
                    "the {name} give the posterior mean of {}, within 4.5 Monte Carlo errors",
                    NAMES[i]
                ),
                "quadrature",
                [
                    exact.means[i],
                    summary.mean,
                    4.5 * summary.monte_carlo_error,
                ],
            );
        }
    }
    Ok(Fit {
        label,
        draws,
        bridge,
        tempering,
        quadrature: exact.log_marginal,
    })
}

/// The solver's log-likelihood as a function of `σ_u`, at this `ρ` and `σ_ν / σ_u`.
///
/// A Gaussian log density is `a − n log σ − b/σ²` in its scale `σ`, so two values give all others.
fn in_scale(
    likelihood: &Likelihood,
    growth: &Matrix,
    rho: f64,
    ratio: f64,
) -> impl Fn(f64) -> f64 + use<> {
    let (n, unit) = (growth.len() as f64, growth.variance().sqrt());
    let at = |scale: f64| {
        let value = likelihood.at(&[rho, scale * unit, scale * unit * ratio]);
        value.unwrap_or(f64::NAN) + n * scale.ln()
    };
    let (one, two) = (at(1.0), at(2.0));
    let misfit = (two - one) / 0.75;
    move |sigma| one + misfit - n * (sigma / unit).ln() - misfit * (unit / sigma).powi(2)
}

fn marginal_likelihoods(fits: &[Fit]) -> Table {
    let mut table = Table::new(
        "Log marginal likelihoods",
        [
            "consumers have",
            "bridge sampling",
            "error of bridge",
            "SMC",
            "error of SMC",
            "quadrature",
        ],
    );
    for fit in fits {
        let (bridge, tempering) = (fit.bridge, fit.tempering);
        let numbers = [
            bridge.log,
            bridge.standard_error,
            tempering.log,
            tempering.standard_error,
            fit.quadrature,
        ];
        table.row(std::iter::once(fit.label.into()).chain(numbers.map(Into::into)));
    }
    table
}

fn posteriors(fits: &[Fit]) -> Table {
    let mut table = Table::new(
        "Posteriors, from the chains",
        [
            "consumers have",
            "parameter",
            "mean",
            "s.d.",
            "5%",
            "95%",
            "R-hat",
        ],
    );
    for fit in fits {
        for (name, one) in NAMES.into_iter().zip(fit.draws.summaries()) {
            let numbers = [
                one.mean,
                one.standard_deviation,
                one.q05,
                one.q95,
                rhat(&one),
            ];
            table.row(
                [fit.label.into(), name.into()]
                    .into_iter()
                    .chain(numbers.map(Into::into)),
            );
        }
    }
    table
}

fn densities(model: &Model, fits: &[Fit], bundled: bool) -> Result<Figure> {
    let axes = [
        ("persistence ρ", 0.85, 1.0),
        ("s.d. of productivity growth σ_{u}", 0.55, 0.85),
        ("noise σ_{ν}", 0.0, 5.0),
    ];
    let parameters = model.estimated_parameters().map_err(in_file)?;
    let mut figure = Figure::new("Priors and posteriors, by what consumers see").columns(3);
    for (i, (label, low, high)) in axes.into_iter().enumerate() {
        let edges = match bundled {
            true => linear(low, high, 31),
            false => bins(fits.iter().map(|fit| &fit.draws), i),
        };
        let centres: Vec<f64> = edges
            .windows(2)
            .map(|bin| bin[0].midpoint(bin[1]))
            .collect();
        let mut panel = Panel::new("", label, "density");
        for fit in fits.iter().rev() {
            panel = panel.line(fit.label, centres.clone(), histogram(&fit.draws, i, &edges));
        }
        if let Some(prior) = parameters[i].prior() {
            let heights = centres.iter().map(|&x| prior.log_density(x).exp());
            panel = panel.line("prior", centres.clone(), heights);
        }
        figure = figure.panel(panel);
    }
    Ok(figure)
}
