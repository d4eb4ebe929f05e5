//! Parameters whose posterior is only their prior.

use infoset_estimate::{Draws, Mode, Parameter};

use crate::{Estimation, Sampled};

/// A log-likelihood that varies by less over the bulk of a prior is flat.
const FLAT: f64 = 0.05;
/// The draws at which flatness is checked, beside the mode.
const PLACES: usize = 3;
/// With fewer effective draws, a posterior cannot be told from a prior near it.
const LEAST_ESS: f64 = 400.0;

impl Estimation {
    /// A warning that names each parameter along which the likelihood is flat, or whose draws are
    /// distributed as its prior is. The first needs no draws. The second also finds a parameter whose
    /// effect another can undo.
    pub(crate) fn prior_only(&self, mode: &Mode, sampled: Option<&Sampled>) -> Option<String> {
        let mut places = vec![mode.values()];
        places.extend(sampled.into_iter().flat_map(|one| one.spread_out(PLACES)));
        let is_prior = |&(i, parameter): &(usize, &Parameter)| {
            places.iter().all(|place| self.is_flat(place, i))
                || sampled.is_some_and(|sampled| {
                    follow_prior(&sampled.draws, i, parameter, sampled.summaries[i].ess)
                })
        };
        let found = self.parameters().iter().enumerate().filter(is_prior);
        let names = Vec::from_iter(found.map(|(_, parameter)| parameter.name())).join(", ");
        (!names.is_empty()).then(|| {
            format!(
                "the posterior of {names} is only its prior: the data say next to nothing about it, and `identify` shows why"
            )
        })
    }

    fn is_flat(&self, place: &[f64], i: usize) -> bool {
        let Ok(height) = self.log_likelihood(place) else {
            return false;
        };
        let mut changes = [0.02, 0.98, 0.25, 0.75, 0.5]
            .into_iter()
            .filter_map(|share| {
                let mut moved = place.to_vec();
                moved[i] = prior_quantile(&self.parameters()[i], share);
                Some((self.log_likelihood(&moved).ok()? - height).abs())
            });
        // Most of the prior must have a likelihood.
        let count = changes.try_fold(0, |count, change| (change < FLAT).then_some(count + 1));
        count.is_some_and(|count| count >= 4)
    }
}

impl Sampled {
    /// So many draws, from all parts of the chains.
    pub(crate) fn spread_out(&self, count: usize) -> impl Iterator<Item = Vec<f64>> {
        let draws = &self.draws;
        (0..count).map(move |k| {
            let draw = (2 * k + 1) * draws.length() / (2 * count);
            draws.values(k % draws.chains(), draw).to_vec()
        })
    }
}

/// A quantile of the prior within the bounds.
pub(crate) fn prior_quantile(parameter: &Parameter, share: f64) -> f64 {
    (parameter.prior()).map_or(parameter.start(), |prior| {
        prior.quantile_within(parameter.bounds(), share)
    })
}

/// Kolmogorov's distance is within its sampling error of zero, and the tails hold their share too.
fn follow_prior(draws: &Draws, i: usize, parameter: &Parameter, ess: f64) -> bool {
    let pooled: Vec<f64> = (0..draws.chains())
        .flat_map(|chain| (0..draws.length()).map(move |draw| draws.values(chain, draw)[i]))
        .collect();
    let below = |share: f64| {
        let cut = prior_quantile(parameter, share);
        pooled.iter().filter(|&&x| x < cut).count() as f64 / pooled.len() as f64
    };
    let allowed = 0.02 + 1.4 / ess.sqrt();
    let mut shares = (1..20).map(|k| f64::from(k) / 20.0);
    ess >= LEAST_ESS
        && shares.all(|share| (below(share) - share).abs() <= allowed)
        && below(0.9) - below(0.1) < 0.87
}
