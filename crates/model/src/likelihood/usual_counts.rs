//! Keeping the likelihoods at different points comparable.
//!
//! Two kinds of observation add no density to a log-likelihood: those that a diffuse filter spends on
//! trends, and those that the model determines exactly. Where their number changes, as when a
//! persistence reaches one, the log-likelihood can leap by 20 or more, and a sampler would never leave
//! that sliver. So such points are rejected.

use std::sync::OnceLock;

use infoset::{Matrix, Prior, StateSpace};
use infoset_estimate::{Cause, Parameter, Rejection};

/// The usual count is the commonest among so many points with a likelihood.
const VOTES: usize = 5;
/// The points tried for them, in each of two rounds.
const ATTEMPTS: usize = 100;

/// How many observations after the presample add no density.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Uncounted {
    /// Those spent on trends.
    pub diffuse: usize,
    /// Those that the others determine.
    pub redundant: usize,
}

impl Uncounted {
    /// The log-likelihood, from the long run if there is no prior, and what it leaves out.
    pub fn beside_likelihood(
        process: &StateSpace,
        prior: Option<&Prior>,
        data: &Matrix,
        presample: usize,
    ) -> infoset::Result<(f64, Self)> {
        let (value, routes) = process.traced_log_likelihood(prior, data, presample)?;
        let (diffuse, redundant) = (routes.diffuse, routes.redundant);
        Ok((value, Self { diffuse, redundant }))
    }

    /// How two counts differ, trends first: the cause, what is counted, and each one's number.
    pub fn against(self, other: Self) -> (Cause, &'static str, [usize; 2]) {
        if self.diffuse != other.diffuse {
            return (
                Cause::UnitRoot,
                "unit root(s)",
                [self.diffuse, other.diffuse],
            );
        }
        let what = "value(s) that the others determine exactly";
        (
            Cause::StochasticSingularity,
            what,
            [self.redundant, other.redundant],
        )
    }
}

/// What a model's likelihood leaves out at ordinary values of its parameters.
#[derive(Debug, Default)]
pub struct UsualCounts {
    counts: OnceLock<Option<Uncounted>>,
    has_gradient: OnceLock<bool>,
}

impl UsualCounts {
    /// None if no point with a likelihood was found.
    pub fn usual(
        &self,
        parameters: &[Parameter],
        evaluate: impl Fn(&[f64]) -> Result<(f64, Uncounted), Rejection>,
    ) -> Option<Uncounted> {
        *self.counts.get_or_init(|| {
            let vote = |attempt| Some(evaluate(&ordinary(parameters, attempt)).ok()?.1);
            let votes: Vec<Uncounted> = (0..2 * ATTEMPTS).filter_map(vote).take(VOTES).collect();
            let support = |one: &Uncounted| votes.iter().filter(|&other| other == one).count();
            votes.iter().copied().max_by_key(support)
        })
    }

    /// Whether the gradient is exact at most ordinary points. `is_exact` is `None` for a rejected one.
    pub(super) fn has_gradient(
        &self,
        parameters: &[Parameter],
        is_exact: impl Fn(&[f64]) -> Option<bool>,
    ) -> bool {
        *self.has_gradient.get_or_init(|| {
            let vote = |attempt| is_exact(&ordinary(parameters, attempt));
            let votes: Vec<bool> = (0..2 * ATTEMPTS).filter_map(vote).take(VOTES).collect();
            2 * votes.iter().filter(|&&vote| vote).count() > votes.len()
        })
    }

    /// The log-likelihood at `values`, unless it leaves out other counts than the usual ones.
    pub fn comparable(
        &self,
        parameters: &[Parameter],
        values: &[f64],
        evaluate: impl Fn(&[f64]) -> Result<(f64, Uncounted), Rejection>,
    ) -> Result<f64, Rejection> {
        let (value, found) = evaluate(values)?;
        let usual = match self.usual(parameters, &evaluate) {
            Some(usual) if usual != found => usual,
            _ => return Ok(value),
        };
        let (cause, what, [here, elsewhere]) = found.against(usual);
        let detail = format!(
            "the observables have {here} {what} at these values, but {elsewhere} at others, so the \
             likelihoods cannot be compared"
        );
        Err(Rejection::new(cause, detail))
    }
}

/// A point with no round numbers. The first are spread over the priors, since the start may itself be
/// special, and later ones draw nearer to it. Without priors, the second round looks further afield.
fn ordinary(parameters: &[Parameter], attempt: usize) -> Vec<f64> {
    let reach = 0.95_f64.powi((attempt % ATTEMPTS) as i32);
    let value = |(i, parameter): (usize, &Parameter)| {
        let count = (1 + i + attempt * parameters.len()) as f64;
        let share = 0.1 + 0.8 * (count * count * std::f64::consts::FRAC_1_SQRT_2).fract();
        let (start, (lower, upper)) = (parameter.start(), parameter.bounds());
        let room = start.abs().max(0.1) * if attempt < ATTEMPTS { 0.05 } else { 5.0 };
        let (low, high) = (lower.max(start - room), upper.min(start + room));
        let drawn = parameter.prior().map(|prior| prior.quantile(share));
        let far = drawn.filter(|x| (lower..upper).contains(x));
        start + reach * (far.unwrap_or(low + share * (high - low)) - start)
    };
    parameters.iter().enumerate().map(value).collect()
}
