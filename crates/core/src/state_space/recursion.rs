//! One period of the Kalman filter, in square-root form.
//!
//! The state is `mean + Σ factor · sources` over three tiers of independent standard normal sources.
//! The first tier is infinitely large (a diffuse prior) and the second ordinary. The third is
//! infinitesimal, and starts once an observation turns out to be exactly predictable: it lets such
//! observations correct rounding errors, which could otherwise grow without bound.

use std::f64::consts::TAU;

use infoset_linalg::internal::{
    Conditioning, Spread, check_finite, check_matrix, check_shape, condition, hstack,
    natural_scale, product, sum, vstack,
};

use super::{Gaussian, Prior, StateSpace};
use crate::{Error, Matrix, Result, Vector};

pub(super) const DIFFUSE: usize = 0;
pub(super) const FINITE: usize = 1;
const VANISHING: usize = 2;

/// Requires one column for each observable, and no infinite entry.
pub(crate) fn check_data(data: &Matrix, observables: usize) -> Result<()> {
    check_shape("data", data.shape(), (data.nrows(), observables))?;
    // The data are copied only to name the place of an error.
    if data
        .as_slice()
        .iter()
        .fold(false, |any, x| any | x.is_infinite())
    {
        let filled = data.map(|x| if x.is_nan() { 0.0 } else { x });
        check_matrix("data", &filled, data.nrows(), observables)?;
    }
    Ok(())
}

/// The belief about the current state.
#[derive(Clone)]
pub(crate) struct Recursion {
    pub(super) mean: Vector,
    pub(super) factors: [Matrix; 3],
    /// The size of the infinitesimal shock to each state, once there is one.
    vanishing: Option<Vec<f64>>,
    period: usize,
}

/// The joint distribution of a period's observations and state, before they are seen.
pub(crate) struct Prediction<'a> {
    model: &'a StateSpace,
    /// Observations, then states, then any tracked sources.
    mean: Vector,
    /// The size of the terms in the mean of each observation and, once it is seen, its surprise.
    levels: Vector,
    tiers: [Spread; 3],
}

/// What a period's observations brought.
pub(crate) struct Update {
    pub log_density: f64,
    /// The response of the state's mean to each observation; zero for a missing one.
    pub gain: Matrix,
    pub redundant: usize,
    /// The observations that went into resolving a diffuse prior.
    pub diffuse: usize,
    /// Empty unless sources were tracked.
    pub(super) link: Link,
}

/// Last period's sources, followed by this period's shocks, in terms of this period's sources.
pub(super) struct Link {
    pub offset: Vector,
    pub loading: Matrix,
    /// Factors of the diffuse and finite parts that no later observation can reveal.
    pub lost: [Matrix; 2],
}

impl Recursion {
    pub fn new(prior: &Prior) -> Result<Self> {
        let factors = [
            prior.diffuse.clone(),
            prior.factor()?.clone(),
            Matrix::zeros(prior.mean.len(), 0),
        ];
        Ok(Self {
            mean: prior.mean.clone(),
            factors,
            vanishing: None,
            period: 0,
        })
    }

    /// Whether some observation has been exactly predictable.
    pub(super) fn is_degenerate(&self) -> bool {
        self.vanishing.is_some()
    }

    pub fn state(&self) -> Result<Gaussian> {
        self.states_from(0)
    }

    /// The distribution of the states from this position on.
    pub(super) fn states_from(&self, first: usize) -> Result<Gaussian> {
        let [diffuse, finite] =
            [DIFFUSE, FINITE].map(|tier| self.factors[tier].rows_range(first..).into_owned());
        Gaussian::from_factors(
            self.mean.rows_range(first..).into_owned(),
            &diffuse,
            &finite,
        )
    }

    pub fn predict<'a>(&self, model: &'a StateSpace) -> Prediction<'a> {
        let (t, r, z) = (&model.transition, &model.shock_loading, &model.observation);
        let map = vstack(&[&product(z, t), t]);
        let none = Matrix::zeros(map.nrows(), 0);
        let shocks = vstack(&[&sum(&product(z, r), &model.noise_loading), r]);
        let vanishing = self.vanishing.as_ref().map_or(none.clone(), |sizes| {
            let loading = Matrix::from_diagonal(&Vector::from_column_slice(sizes));
            vstack(&[&(z * &loading), &loading])
        });
        let fresh = [none, shocks, vanishing];
        let state = &model.state_intercept + t * &self.mean;
        let mut mean = &model.observation_intercept + z * &state;
        mean.extend(state.iter().copied());
        Prediction {
            model,
            mean,
            levels: model.observation_intercept.abs()
                + z.abs() * (model.state_intercept.abs() + t.abs() * self.mean.abs()),
            tiers: std::array::from_fn(|tier| Spread::new(&map, &self.factors[tier], &fresh[tier])),
        }
    }

    /// Adds last period's sources and this period's shocks to the variables, for the smoother.
    pub(super) fn track_sources(&self, prediction: &mut Prediction) {
        let carried: usize = self.factors.iter().map(Matrix::ncols).sum();
        let shocks = prediction.model.shocks();
        let mut start = 0;
        for (level, tier) in prediction.tiers.iter_mut().enumerate() {
            let own = self.factors[level].ncols();
            let mut rows = Matrix::zeros(carried + shocks, tier.sources());
            rows.view_mut((start, 0), (own, own)).fill_with_identity();
            if level == FINITE {
                rows.view_mut((carried, own), (shocks, shocks))
                    .fill_with_identity();
            }
            tier.append(&rows);
            start += own;
        }
        prediction
            .mean
            .extend(std::iter::repeat_n(0.0, carried + shocks));
    }

    /// Conditions on `data`, in which NaN is missing, and moves to that period.
    pub fn update(&mut self, mut prediction: Prediction, data: &Vector) -> Result<Update> {
        let model = prediction.model;
        let states = model.observables()..model.observables() + model.states();
        check_finite("filter", prediction.tiers.iter().flat_map(Spread::gross))?;
        let seen: Vec<usize> = (0..data.len()).filter(|&i| !data[i].is_nan()).collect();
        let surprises = Vector::from_iterator(
            seen.len(),
            seen.iter().map(|&i| data[i] - prediction.mean[i]),
        );
        for &i in &seen {
            prediction.levels[i] += data[i].abs();
        }
        let conditioning = condition(&mut prediction.tiers, &seen);
        let (log_density, redundant) =
            self.density(&prediction, &conditioning, &seen, &surprises)?;
        if redundant > 0 && self.vanishing.is_none() {
            let sources = hstack(&[&model.shock_loading, &self.factors[FINITE]]);
            self.vanishing = Some(natural_scale(&model.transition, &sources)?);
        }

        let mean = prediction.mean + &conditioning.gain * surprises;
        check_finite("filter", mean.iter().chain([&log_density]))?;
        let loadings = prediction
            .tiers
            .each_mut()
            .map(|tier| tier.extract(states.clone()));
        self.mean = mean.rows_range(states.clone()).into_owned();
        self.factors = loadings
            .each_ref()
            .map(|loading| loading.rows_range(states.clone()).into_owned());
        self.period += 1;

        let mut gain = Matrix::zeros(states.len(), data.len());
        for (position, &observable) in seen.iter().enumerate() {
            gain.set_column(
                observable,
                &conditioning
                    .gain
                    .column(position)
                    .rows_range(states.clone()),
            );
        }
        let tracked = states.end..mean.len();
        let link = Link {
            offset: mean.rows_range(tracked.clone()).into_owned(),
            loading: hstack(&loadings.each_ref())
                .rows_range(tracked.clone())
                .into_owned(),
            lost: [DIFFUSE, FINITE].map(|tier| prediction.tiers[tier].factor(tracked.clone())),
        };
        Ok(Update {
            log_density,
            gain,
            redundant,
            diffuse: (conditioning.explained.iter().flatten())
                .filter(|news| news.0 == DIFFUSE)
                .count(),
            link,
        })
    }

    /// The log density of the observations that carry news, and the number that do not.
    fn density(
        &self,
        prediction: &Prediction,
        conditioning: &Conditioning,
        seen: &[usize],
        surprises: &Vector,
    ) -> Result<(f64, usize)> {
        let news = &conditioning.news * surprises;
        let (mut log_density, mut redundant) = (0.0, 0);
        for (position, explained) in conditioning.explained.iter().enumerate() {
            if let Some((tier, deviation)) = explained.filter(|(tier, _)| *tier != VANISHING) {
                let standardised = if tier == FINITE {
                    news[position] / deviation
                } else {
                    0.0
                };
                log_density -= 0.5 * (TAU.ln() + standardised * standardised) + deviation.ln();
                continue;
            }
            redundant += 1;
            let slack: Vec<f64> = (seen.iter().zip(&conditioning.news.row(position)))
                .map(|(&i, weight)| {
                    weight.abs()
                        * (1e-9 * prediction.levels[i] + 1e-6 * prediction.tiers[FINITE].gross()[i])
                })
                .collect();
            let allowed: f64 = slack.iter().sum();
            if news[position].abs() > allowed {
                let others =
                    (0..seen.len()).filter(|&k| k != position && slack[k] > 1e-9 * allowed);
                return Err(Error::StochasticSingularity {
                    period: self.period,
                    observable: seen[position],
                    determined_by: others.map(|k| seen[k]).collect(),
                    discrepancy: news[position],
                });
            }
        }
        Ok((log_density, redundant))
    }
}

impl Prediction<'_> {
    pub fn observations(&self) -> Result<Gaussian> {
        self.marginal(0, self.model.observables())
    }

    pub fn state(&self) -> Result<Gaussian> {
        self.marginal(self.model.observables(), self.model.states())
    }

    fn marginal(&self, start: usize, count: usize) -> Result<Gaussian> {
        let [diffuse, finite] =
            [DIFFUSE, FINITE].map(|tier| self.tiers[tier].factor(start..start + count));
        Gaussian::from_factors(self.mean.rows(start, count).into_owned(), &diffuse, &finite)
    }
}
