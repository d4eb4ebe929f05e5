//! States and shocks given the whole sample.
//!
//! The forward pass records how each period's independent sources of uncertainty turn into the next
//! period's. The backward pass undoes those rotations. It inverts nothing, so singular predicted
//! covariances and diffuse priors need no special case.

use infoset_linalg::internal::{Spread, hstack};

use super::recursion::{DIFFUSE, FINITE, Link};
use super::schedule::Schedule;
use super::{Gaussian, Normals, Path, Prior, Recursion, StateSpace, check_periods};
use crate::{Matrix, Result, Vector};

/// Distributions given the whole sample.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Smoothed {
    /// The state that the prior describes.
    pub initial_state: Gaussian,
    /// The state in each period.
    pub states: Vec<Gaussian>,
    /// The shocks `ε` of each period, in standard deviations.
    pub shocks: Vec<Gaussian>,
}

impl StateSpace {
    /// The distribution of every period's state and shocks, given all of `data`.
    pub fn smooth(&self, prior: &Prior, data: &Matrix) -> Result<Smoothed> {
        Schedule::constant(self).smooth(prior, data, 0)
    }

    /// The simulation smoother: `count` independent histories from their distribution given `data`.
    ///
    /// Each reproduces the data and fills in the gaps. A diffuse direction that the data do not
    /// resolve stays at its prior mean.
    pub fn draw_histories(
        &self,
        prior: &Prior,
        data: &Matrix,
        count: usize,
        seed: u64,
    ) -> Result<Vec<Path>> {
        Schedule::constant(self).draw_histories(prior, data, count, seed)
    }
}

/// The distribution of some variables given the whole sample, with diffuse and finite factors.
struct Posterior {
    mean: Vector,
    factors: [Matrix; 2],
}

impl Posterior {
    /// The sources behind the last belief, about which no later data tell anything.
    fn of_last_sources(belief: &Recursion) -> Self {
        let [diffuse, finite, vanishing] = belief.factors.each_ref().map(Matrix::ncols);
        let identity = Matrix::identity(diffuse + finite + vanishing, diffuse + finite);
        Self {
            mean: Vector::zeros(identity.nrows()),
            factors: [
                identity.columns(0, diffuse).into_owned(),
                identity.columns(diffuse, finite).into_owned(),
            ],
        }
    }

    /// The distribution of `offset + loading · self + lost · (new sources)`.
    fn through(&self, link: &Link) -> Self {
        let factors = [DIFFUSE, FINITE].map(|tier| {
            Spread::new(&link.loading, &self.factors[tier], &link.lost[tier])
                .extract(0..link.offset.len())
        });
        Self {
            mean: &link.offset + &link.loading * &self.mean,
            factors,
        }
    }

    fn rows(&self, start: usize, count: usize) -> Self {
        let factors = self
            .factors
            .each_ref()
            .map(|factor| factor.rows(start, count).into_owned());
        Self {
            mean: self.mean.rows(start, count).into_owned(),
            factors,
        }
    }

    fn into_gaussian(self) -> Result<Gaussian> {
        Gaussian::from_factors(self.mean, &self.factors[DIFFUSE], &self.factors[FINITE])
    }
}

/// The states from position `first` on, in terms of their sources.
fn state_link(belief: &Recursion, first: usize) -> Link {
    let none = Matrix::zeros(belief.mean.len() - first, 0);
    Link {
        offset: belief.mean.rows_range(first..).into_owned(),
        loading: hstack(&belief.factors.each_ref())
            .rows_range(first..)
            .into_owned(),
        lost: [none.clone(), none],
    }
}

struct Record<'a> {
    schedule: Schedule<'a>,
    initial: Link,
    history: Vec<(Link, Link)>,
    belief: Recursion,
}

impl<'a> Schedule<'a> {
    /// The forward pass: the initial state, each period's state and its link back, and the last belief.
    fn record(self, prior: &Prior, data: &Matrix, first: usize) -> Result<Record<'a>> {
        let (schedule, mut belief) = self.begin(prior, data)?;
        let initial = state_link(&belief, first);
        let mut history = Vec::with_capacity(data.nrows());
        for (period, row) in data.row_iter().enumerate() {
            let mut prediction = belief.predict(schedule.at(period));
            belief.track_sources(&mut prediction);
            let back = belief.update(prediction, &row.transpose())?.link;
            history.push((state_link(&belief, first), back));
        }
        Ok(Record {
            schedule,
            initial,
            history,
            belief,
        })
    }

    pub fn draw_histories(
        self,
        prior: &Prior,
        data: &Matrix,
        count: usize,
        seed: u64,
    ) -> Result<Vec<Path>> {
        check_periods(count.saturating_mul(data.nrows().max(1)))?;
        let Record {
            schedule,
            history,
            belief,
            ..
        } = self.record(prior, data, 0)?;
        let last = Posterior::of_last_sources(&belief);
        let mut normals = Normals::new(seed);
        let first = schedule.at(0);
        let draw = |_| {
            let periods = history.len();
            let mut path = Path {
                states: Matrix::zeros(periods, first.states()),
                observations: Matrix::zeros(periods, first.observables()),
                shocks: Matrix::zeros(periods, first.shocks()),
            };
            let mut sources = &last.factors[FINITE] * normals.vector(last.factors[FINITE].ncols());
            for (period, (link, back)) in history.iter().enumerate().rev() {
                let state = &link.offset + &link.loading * &sources;
                let earlier = &back.offset
                    + &back.loading * sources
                    + &back.lost[FINITE] * normals.vector(back.lost[FINITE].ncols());
                let (model, carried) = (schedule.at(period), earlier.len() - first.shocks());
                let shocks = earlier.rows_range(carried..);
                let seen = &model.observation_intercept
                    + &model.observation * &state
                    + &model.noise_loading * shocks;
                path.states.row_mut(period).tr_copy_from(&state);
                path.observations.row_mut(period).tr_copy_from(&seen);
                path.shocks.row_mut(period).tr_copy_from(&shocks);
                sources = earlier.rows(0, carried).into_owned();
            }
            path
        };
        Ok((0..count).map(draw).collect())
    }

    /// The states before position `first` are left out of the result.
    pub fn smooth(self, prior: &Prior, data: &Matrix, first: usize) -> Result<Smoothed> {
        let Record {
            schedule,
            initial,
            history,
            belief,
        } = self.record(prior, data, first)?;
        let mut sources = Posterior::of_last_sources(&belief);
        let (mut states, mut shocks) = (Vec::new(), Vec::new());
        for (period, (state, back)) in history.iter().enumerate().rev() {
            states.push(sources.through(state).into_gaussian()?);
            let earlier = sources.through(back);
            let count = schedule.at(period).shocks();
            let carried = earlier.mean.len() - count;
            shocks.push(earlier.rows(carried, count).into_gaussian()?);
            sources = earlier.rows(0, carried);
        }
        states.reverse();
        shocks.reverse();
        Ok(Smoothed {
            initial_state: sources.through(&initial).into_gaussian()?,
            states,
            shocks,
        })
    }
}
