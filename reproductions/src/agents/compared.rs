//! The odds of full, common and dispersed information, in a model of how prices follow nominal spending.

use infoset::Matrix;
use infoset_estimate::{Cause, Draws, MarginalLikelihood, Metropolis, Mode, Posterior, Rejection};
use infoset_model::Likelihood;
use infoset_oracles::dense::largest;
use infoset_oracles::nominal_spending::Information;
use infoset_plot::{Figure, Panel};

use super::economy::{Economy, path};
use super::nominal_spending::{ALTERNATIVES, DATA, NAMES, NOISE, closed_form, model};
use crate::harness::{
    Claim, Inputs, Parameter, Report, Reproduction, Result, Sample, Source, Table, require,
};
use crate::series::{bins, histogram, linear, rhat, steps};

/// `agents-compared`.
pub const REPRODUCTION: Reproduction = Reproduction {
    id: "agents-compared",
    title: "The odds of full, common and dispersed information on US data",
    source: Source::Woodford,
    result: "extended to posterior odds",
    statement: "A model of how prices follow nominal spending is estimated on US output growth and \
        inflation three times: firms see spending exactly, with a common noise, or with private noise. The \
        model file and the general solver give the likelihood, the mode and Laplace's approximation. A \
        closed form of the equilibrium, with its own filter and a sampled posterior, checks them.",
    parameters: &[Parameter::count(
        "draws",
        0,
        "draws in each of 2 Metropolis chains on the solver's likelihood: 0 for none, or 2000 or more",
    )],
    data: Some(DATA),
    run,
};

const CHAINS: usize = 2;
/// The length of the chains on the closed form.
const DRAWS: usize = 5000;
const INFLATION: usize = 6;
const QUARTERS: usize = 17;

struct Fit {
    information: Information,
    name: &'static str,
    mode: Mode,
    laplace: f64,
    /// The solver's, if they were asked for, and otherwise the closed form's.
    draws: Draws,
    bridge: MarginalLikelihood,
}

fn run(inputs: &Inputs) -> Result<Report> {
    let length = inputs.count("draws")?;
    require(
        length == 0 || length >= 2000,
        "draws must be 0, or at least 2000",
    )?;
    let observed = inputs.sample()?;
    let (data, mut report) = (observed.demeaned(), Report::default());
    let [full, common, dispersed] = ALTERNATIVES.map(|one| fit(&mut report, inputs, &data, one));
    let fits = [dispersed?, common?, full?];
    // How near Laplace's approximation comes depends on the data.
    for other in fits[1..].iter().filter(|_| observed.bundled) {
        report.claim(
            Claim::new(
                format!("odds-against-{}", other.name),
                format!(
                    "The log odds of dispersed against {} information, by Laplace's approximation",
                    other.name
                ),
                "bridge sampling",
            )
            .equal(
                fits[0].bridge.log - other.bridge.log,
                fits[0].laplace - other.laplace,
                0.5,
            ),
        );
    }
    report.note(format!(
        "The model and its priors are ours, and are in `reproductions/models/nominal_spending.mod`. The data \
         are `ygr` and `pinfobs` of `{}`, {} to {}, less their means. Under \
         full information the posterior of σ is its prior.",
        observed.file,
        observed.period(0),
        observed.period(data.nrows() - 1)
    ));
    report.note(
        "Information is the only friction here, so full information means that prices follow spending at \
         once. The odds rank these three models. They say nothing of sticky prices, and do not say that any \
         of the three fits.",
    );
    report.table("marginal-likelihoods", marginal_likelihoods(&fits));
    report.table("posteriors", posteriors(&fits));
    report.figure("estimates", estimates(&fits, observed)?);
    Ok(report)
}

/// Estimates the model by both routes under one assumption, and makes the claims about it.
fn fit(
    report: &mut Report,
    inputs: &Inputs,
    data: &Matrix,
    (information, name): (Information, &'static str),
) -> Result<Fit> {
    let (model, seed) = (model(information)?, inputs.seed());
    let likelihood = Likelihood::with_agents(&model, data.clone())?;
    let solved = Posterior::new(model.estimated_parameters()?, |values| {
        likelihood.at(values)
    })?;
    let exact = Posterior::new(model.estimated_parameters()?, |values| {
        let value = closed_form(information, values).log_likelihood(data);
        let rejection = || Rejection::new(Cause::Other, "the likelihood is not finite");
        value.is_finite().then_some(value).ok_or_else(rejection)
    })?;
    // One start is known to be enough only on the bundled data.
    let bundled = inputs.sample()?.bundled;
    let starts = if bundled { 1 } else { 4 };
    let (mode, best) = (solved.mode(starts, seed)?, exact.mode(4, seed)?);
    let laplace = mode.laplace().unwrap_or(f64::NAN);
    let mut draws = Metropolis::new(DRAWS, seed).sample(&exact, &best, CHAINS)?;
    let mut bridge = draws.marginal_likelihood(&exact)?;

    let mut claim =
        |key: &str, statement: &str, oracle: &str, [expected, computed, within]: [f64; 3]| {
            let statement = format!("Under {name} information, {statement}");
            report.claim(
                Claim::new(format!("{name}-{key}"), statement, oracle)
                    .equal(expected, computed, within),
            );
        };
    let gap = |draw| {
        likelihood.at(draws.values(0, draw)).unwrap_or(f64::NAN) - draws.log_likelihood(0, draw)
    };
    let gaps: Vec<f64> = (0..DRAWS).step_by(DRAWS / 25).map(gap).collect();
    claim(
        "likelihood",
        "the log-likelihood at 25 posterior draws (largest gap)",
        "closed form",
        [0.0, largest(&gaps), 1e-6],
    );
    claim(
        "mode",
        "the log posterior at the mode",
        "closed form, from four starts",
        [best.log_posterior(), mode.log_posterior(), 1e-5],
    );
    let oracle = "bridge sampling on the closed form";
    if bundled {
        claim(
            "laplace",
            "Laplace's approximation is within 0.5 of the log marginal likelihood",
            oracle,
            [bridge.log, laplace, 0.5],
        );
    }

    if let length @ 1.. = inputs.count("draws")? {
        // Another seed keeps the two numerical errors independent.
        draws = Metropolis::new(length, seed.wrapping_add(1)).sample(&solved, &mode, CHAINS)?;
        let found = draws.marginal_likelihood(&solved)?;
        let within = 4.5 * found.standard_error.hypot(bridge.standard_error);
        claim(
            "bridge",
            "the solver's chains give the log marginal likelihood, within 4.5 numerical errors",
            oracle,
            [bridge.log, found.log, within],
        );
        bridge = found;
    }
    Ok(Fit {
        information,
        name,
        mode,
        laplace,
        draws,
        bridge,
    })
}

fn marginal_likelihoods(fits: &[Fit]) -> Table {
    let header = [
        "information",
        "Laplace",
        "bridge sampling",
        "error of bridge",
        "log odds against dispersed",
    ];
    let mut table = Table::new("Log marginal likelihoods", header);
    for Fit {
        name,
        laplace,
        bridge,
        ..
    } in fits
    {
        let numbers = [
            bridge.log,
            bridge.standard_error,
            bridge.log - fits[0].bridge.log,
        ];
        let laplace = Some(*laplace).filter(|value| value.is_finite());
        table.row(
            [(*name).into(), laplace.into()]
                .into_iter()
                .chain(numbers.map(Into::into)),
        );
    }
    table
}

fn posteriors(fits: &[Fit]) -> Table {
    let header = [
        "information",
        "parameter",
        "mode",
        "mean",
        "5%",
        "95%",
        "R-hat",
    ];
    let mut table = Table::new("Posteriors", header);
    for fit in fits {
        for ((name, mode), one) in NAMES
            .into_iter()
            .zip(fit.mode.values())
            .zip(fit.draws.summaries())
        {
            let numbers = [mode, one.mean, one.q05, one.q95, rhat(&one)];
            table.row(
                [fit.name.into(), name.into()]
                    .into_iter()
                    .chain(numbers.map(Into::into)),
            );
        }
    }
    table
}

fn estimates(fits: &[Fit], observed: &Sample) -> Result<Figure> {
    let mut responses = Panel::new(
        "Inflation after a shock to spending, at the mode",
        "quarters after the shock",
        "percentage points a quarter",
    );
    let mut densities = Panel::new(
        "Posterior of the noise",
        "standard deviation σ, percent",
        "density",
    );
    let noisy = fits
        .iter()
        .filter(|fit| fit.information != Information::Full);
    let edges = match observed.bundled {
        true => linear(0.0, 15.0, 31),
        false => bins(noisy.map(|fit| &fit.draws), NOISE),
    };
    let centres: Vec<f64> = edges
        .windows(2)
        .map(|bin| bin[0].midpoint(bin[1]))
        .collect();
    for fit in fits {
        let label = format!("{} information", fit.name);
        let economy = Economy::of(&model(fit.information)?.with_estimates(&fit.mode.values())?)?;
        let inflation = path(&economy.model()?.process(&[INFLATION])?, 0, 0)?;
        responses = responses.line(&label, steps(QUARTERS), inflation[..QUARTERS].to_vec());
        if fit.information != Information::Full {
            densities =
                densities.line(label, centres.clone(), histogram(&fit.draws, NOISE, &edges));
        }
    }
    if let Some(prior) = model(Information::Dispersed)?.estimated_parameters()?[NOISE].prior() {
        let heights = centres.iter().map(|&x| prior.log_density(x).exp());
        densities = densities.line("prior", centres.clone(), heights);
    }
    Ok(
        Figure::new(observed.wording("Estimates on US data, by what firms see"))
            .panel(responses)
            .panel(densities),
    )
}
