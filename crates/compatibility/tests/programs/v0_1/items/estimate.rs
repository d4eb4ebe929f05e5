//! Every documented item of `infoset-estimate` 0.1.0. Frozen.

use std::convert::identity;
use std::fmt::{Debug, Display};
use std::hash::Hash;

use infoset_estimate::{
    Cause, Chain, CheckpointError, Distribution, Draws, Error, Estimate, Family, FlatDirection,
    MarginalLikelihood, Maximum, Metropolis, Mode, Parameter, Population, Posterior, Precision,
    Rejection, Result, Search, Smc, Summary,
};

fn top_level_items() {
    let _: fn(Result<()>) -> std::result::Result<(), Error> = identity;
}

fn cause_items(value: Cause) {
    implements!(Cause: Clone, Copy, Debug, Display, Eq, Hash, Ord, PartialEq, PartialOrd, Send, Sync);
    match value {
        Cause::Indeterminate => {}
        Cause::NoStableSolution => {}
        Cause::NoSteadyState => {}
        Cause::NoAgentsFilter => {}
        Cause::StochasticSingularity => {}
        Cause::InvalidCovariance => {}
        Cause::Other => {}
        Cause::UnitRoot => {}
        _ => {}
    }
    let _: fn(Cause) -> &'static str = Cause::key;
}

fn chain_items() {
    implements!(Chain: Clone, Debug, PartialEq, Send, Sync);
    let _: fn(&Posterior<'_>, &Mode, &Metropolis, usize) -> Result<Chain> = Chain::start;
    let _: fn(&mut Chain, &Posterior<'_>, usize) -> Result<()> = Chain::advance;
    let _: fn(&mut Chain, usize) -> Result<()> = Chain::extend_to;
    let _: fn(&Chain) -> usize = Chain::steps_done;
    let _: fn(&Chain) -> usize = Chain::steps_total;
    let _: fn(&Chain) -> bool = Chain::is_finished;
    let _: fn(&Chain) -> usize = Chain::index;
    let _: fn(&Chain) -> &Metropolis = Chain::settings;
    let _: fn(&Chain, &str) -> Vec<u8> = Chain::to_bytes;
    let _: fn(&[u8], &Posterior<'_>, &str) -> Result<Chain> = Chain::from_bytes;
}

fn checkpoint_error_items(value: CheckpointError) {
    implements!(CheckpointError: Clone, Debug, Display, Eq, PartialEq, Send, Sync, std::error::Error);
    match value {
        CheckpointError::NotACheckpoint => {}
        CheckpointError::NewerVersion { found, .. } => {
            let _: u64 = found;
        }
        CheckpointError::Damaged => {}
        CheckpointError::OtherSampler => {}
        CheckpointError::OtherIdentity => {}
        CheckpointError::OtherPriors => {}
        CheckpointError::OtherLikelihood => {}
        _ => {}
    }
    implements!(Error: From<CheckpointError>);
}

fn distribution_items() {
    implements!(Distribution: Clone, Copy, Debug, PartialEq, Send, Sync);
    let _: fn(Family, Option<f64>, Option<f64>, Option<f64>, Option<f64>) -> Result<Distribution> =
        Distribution::new;
    let _: fn(&Distribution) -> Family = Distribution::family;
    let _: fn(&Distribution) -> f64 = Distribution::mean;
    let _: fn(&Distribution) -> f64 = Distribution::standard_deviation;
    let _: fn(&Distribution) -> (f64, f64) = Distribution::support;
    let _: fn(&Distribution, f64) -> f64 = Distribution::log_density;
    let _: fn(&Distribution, f64) -> f64 = Distribution::quantile;
}

fn draws_items() {
    implements!(Draws: Clone, Debug, PartialEq, Send, Sync);
    let _: fn(&Posterior<'_>, &[Chain]) -> Result<Draws> = Draws::from_chains;
    let _: fn(&Posterior<'_>, &[Population]) -> Result<Draws> = Draws::from_populations;
    let _: fn(&Draws) -> usize = Draws::chains;
    let _: fn(&Draws) -> usize = Draws::length;
    let _: fn(&Draws, usize, usize) -> &[f64] = Draws::values;
    let _: fn(&Draws, usize, usize) -> f64 = Draws::log_posterior;
    let _: fn(&Draws, usize, usize) -> f64 = Draws::log_likelihood;
    let _: fn(&Draws) -> Vec<Summary> = Draws::summaries;
    let _: fn(&Draws) -> Vec<f64> = Draws::acceptance_rates;
    let _: fn(&Draws) -> u64 = Draws::proposals;
    let _: fn(&Draws) -> Vec<(Cause, u64)> = Draws::rejections;
    let _: fn(&Draws, &Posterior<'_>) -> Result<MarginalLikelihood> = Draws::marginal_likelihood;
    let _: fn(&Draws) -> Option<MarginalLikelihood> = Draws::harmonic_mean;
}

fn error_items(value: Error) {
    implements!(Error: Clone, Debug, Display, From<CheckpointError>, Send, Sync, std::error::Error);
    match value {
        Error::Parameter { name, problem, .. } => {
            let _: String = name;
            let _: String = problem;
        }
        Error::Prior {
            family, problem, ..
        } => {
            let _: Family = family;
            let _: String = problem;
        }
        Error::StartLength {
            start,
            expected,
            found,
            ..
        } => {
            let _: usize = start;
            let _: usize = expected;
            let _: usize = found;
        }
        Error::NoValidStart { cause, .. } => {
            let _: String = cause;
        }
        Error::NoMaximum {
            values,
            log_likelihood,
            rising,
            rejection,
            ..
        } => {
            let _: Vec<f64> = values;
            let _: f64 = log_likelihood;
            let _: Vec<String> = rising;
            let _: Option<String> = rejection;
        }
        Error::Count {
            what,
            found,
            least,
            most,
            ..
        } => {
            let _: &'static str = what;
            let _: usize = found;
            let _: usize = least;
            let _: usize = most;
        }
        Error::OtherPosterior { what, .. } => {
            let _: &'static str = what;
        }
        Error::PriorRejected {
            draws,
            valid,
            cause,
            ..
        } => {
            let _: u64 = draws;
            let _: usize = valid;
            let _: String = cause;
        }
        Error::Stalled {
            stages,
            temperature,
            ..
        } => {
            let _: usize = stages;
            let _: f64 = temperature;
        }
        Error::Draws { problem, .. } => {
            let _: String = problem;
        }
        Error::TooFewDraws => {}
        Error::Checkpoint(field0) => {
            let _: CheckpointError = field0;
        }
        _ => {}
    }
}

fn estimate_items(value: Estimate) {
    implements!(Estimate: Clone, Debug, Send, Sync);
    let Estimate {
        name,
        value,
        precision,
        ..
    } = value;
    let _: String = name;
    let _: f64 = value;
    let _: Precision = precision;
    let _: fn(&Estimate) -> Option<f64> = Estimate::standard_error;
}

fn family_items(value: Family) {
    implements!(Family: Clone, Copy, Debug, Display, Eq, Hash, PartialEq, Send, Sync);
    match value {
        Family::Normal => {}
        Family::Gamma => {}
        Family::Beta => {}
        Family::Uniform => {}
        Family::InverseGamma1 => {}
        Family::InverseGamma2 => {}
        Family::Weibull => {}
        _ => {}
    }
    let _: fn(Family) -> &'static str = Family::key;
}

fn flat_direction_items(value: FlatDirection) {
    implements!(FlatDirection: Clone, Debug, Display, Send, Sync);
    let FlatDirection { changes, .. } = value;
    let _: Vec<(String, f64)> = changes;
}

fn marginal_likelihood_items(value: MarginalLikelihood) {
    implements!(MarginalLikelihood: Clone, Copy, Debug, PartialEq, Send, Sync);
    let MarginalLikelihood {
        log,
        standard_error,
        ..
    } = value;
    let _: f64 = log;
    let _: f64 = standard_error;
}

fn maximum_items() {
    implements!(Maximum: Clone, Debug, Send, Sync);
    let _: fn(&Maximum) -> &[Estimate] = Maximum::estimates;
    let _: fn(&Maximum) -> Vec<f64> = Maximum::values;
    let _: fn(&Maximum) -> f64 = Maximum::log_likelihood;
    let _: fn(&Maximum, usize, usize) -> Option<f64> = Maximum::covariance;
    let _: fn(&Maximum) -> &[FlatDirection] = Maximum::flat_directions;
    let _: fn(&Maximum) -> f64 = Maximum::remaining_distance;
    let _: fn(&Maximum) -> &[Option<f64>] = Maximum::reached_from_starts;
    let _: fn(&Maximum) -> usize = Maximum::evaluations;
}

fn metropolis_items() {
    implements!(Metropolis: Clone, Copy, Debug, Eq, PartialEq, Send, Sync);
    let _: fn(usize, u64) -> Metropolis = Metropolis::new;
    let _: fn(Metropolis, usize) -> Metropolis = Metropolis::with_warmup;
    let _: fn(&Metropolis) -> usize = Metropolis::draws;
    let _: fn(&Metropolis) -> u64 = Metropolis::seed;
    let _: fn(&Metropolis, &Posterior<'_>) -> usize = Metropolis::warmup;
    let _: fn(&Metropolis, &Posterior<'_>, &Mode, usize) -> Result<Draws> = Metropolis::sample;
}

fn mode_items() {
    implements!(Mode: Clone, Debug, Send, Sync);
    let _: fn(&Mode) -> &[Estimate] = Mode::estimates;
    let _: fn(&Mode) -> Vec<f64> = Mode::values;
    let _: fn(&Mode) -> f64 = Mode::log_likelihood;
    let _: fn(&Mode) -> f64 = Mode::log_posterior;
    let _: fn(&Mode) -> Option<f64> = Mode::laplace;
    let _: fn(&Mode) -> &[Option<f64>] = Mode::reached_from_starts;
    let _: fn(&Mode) -> bool = Mode::is_verified;
}

fn parameter_items() {
    implements!(Parameter: Clone, Debug, Send, Sync);
    let _: fn(Parameter, f64) -> Parameter = Parameter::at_least;
    let _: fn(Parameter, f64) -> Parameter = Parameter::at_most;
    let _: fn(Parameter, Distribution) -> Parameter = Parameter::with_prior;
    let _: fn(&Parameter) -> &str = Parameter::name;
    let _: fn(&Parameter) -> f64 = Parameter::start;
    let _: fn(&Parameter) -> (f64, f64) = Parameter::bounds;
    let _: fn(&Parameter) -> Option<&Distribution> = Parameter::prior;

    fn new(name: impl Into<String>, start: f64) -> Parameter {
        Parameter::new(name, start)
    }
}

fn population_items() {
    implements!(Population: Clone, Debug, PartialEq, Send, Sync);
    let _: fn(&Posterior<'_>, &Smc, usize) -> Result<Population> = Population::start;
    let _: fn(&mut Population, &Posterior<'_>) -> Result<()> = Population::advance;
    let _: fn(&Population) -> f64 = Population::temperature;
    let _: fn(&Population) -> bool = Population::is_finished;
    let _: fn(&Population) -> usize = Population::index;
    let _: fn(&Population) -> &Smc = Population::settings;
    let _: fn(&Population, &str) -> Vec<u8> = Population::to_bytes;
    let _: fn(&[u8], &Posterior<'_>, &str) -> Result<Population> = Population::from_bytes;
}

fn posterior_items<'a>() {
    implements!(Posterior<'static>: Debug, Sync);
    let _: fn(&Posterior<'a>, usize, u64) -> Result<Mode> = Posterior::mode;
    let _: for<'s> fn(&'s Posterior<'a>) -> &'s [Parameter] = Posterior::parameters;
    let _: fn(&Posterior<'a>, &[f64]) -> f64 = Posterior::log_prior;

    fn new<'a>(
        parameters: Vec<Parameter>,
        log_likelihood: impl Fn(&[f64]) -> std::result::Result<f64, Rejection> + Sync + 'a,
    ) -> Result<Posterior<'a>> {
        Posterior::new(parameters, log_likelihood)
    }
}

fn precision_items(value: Precision) {
    implements!(Precision: Clone, Copy, Debug, PartialEq, Send, Sync);
    match value {
        Precision::StandardError(field0) => {
            let _: f64 = field0;
        }
        Precision::AtLowerBound => {}
        Precision::AtUpperBound => {}
        Precision::Unidentified => {}
        Precision::Unverified => {}
        _ => {}
    }
}

fn rejection_items() {
    implements!(Rejection: Clone, Debug, Display, Eq, PartialEq, Send, Sync, std::error::Error);
    let _: fn(&Rejection) -> Cause = Rejection::cause;

    fn new(cause: Cause, detail: impl Display) -> Rejection {
        Rejection::new(cause, detail)
    }
}

fn search_items() {
    implements!(Search: Clone, Debug, Send, Sync);
    let _: fn(Search, usize, u64) -> Search = Search::also_from_random;

    fn new(parameters: impl IntoIterator<Item = Parameter>) -> Search {
        Search::new(parameters)
    }

    fn also_from(this: Search, start: impl IntoIterator<Item = f64>) -> Search {
        Search::also_from(this, start)
    }

    fn maximise<E: Display>(
        this: &Search,
        log_likelihood: impl Fn(&[f64]) -> std::result::Result<f64, E>,
    ) -> Result<Maximum> {
        Search::maximise(this, log_likelihood)
    }
}

fn smc_items() {
    implements!(Smc: Clone, Copy, Debug, Eq, PartialEq, Send, Sync);
    let _: fn(usize, u64) -> Smc = Smc::new;
    let _: fn(&Smc) -> usize = Smc::particles;
    let _: fn(&Smc) -> u64 = Smc::seed;
    let _: fn(&Smc, &Posterior<'_>, usize) -> Result<Draws> = Smc::sample;
}

fn summary_items(value: Summary) {
    implements!(Summary: Clone, Debug, PartialEq, Send, Sync);
    let Summary {
        name,
        mean,
        standard_deviation,
        q05,
        median,
        q95,
        ess,
        tail_ess,
        rhat,
        monte_carlo_error,
        ..
    } = value;
    let _: String = name;
    let _: f64 = mean;
    let _: f64 = standard_deviation;
    let _: f64 = q05;
    let _: f64 = median;
    let _: f64 = q95;
    let _: f64 = ess;
    let _: f64 = tail_ess;
    let _: f64 = rhat;
    let _: f64 = monte_carlo_error;

    fn from_chains(name: impl Into<String>, chains: &[Vec<f64>]) -> Result<Summary> {
        Summary::from_chains(name, chains)
    }
}
