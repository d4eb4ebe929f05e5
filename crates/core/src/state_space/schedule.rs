//! The matrices in force in each period of a sample.

use std::ops::Range;
use std::rc::Rc;

use infoset_linalg::internal::check_shape;

use super::{Prior, StateSpace};
use crate::{Error, Matrix, Result, Vector};

/// More periods than any sample has; asking for them would exhaust memory.
const MOST_PERIODS: usize = 100_000_000;

/// Refuses a number of periods that cannot be meant.
pub(crate) fn check_periods(count: usize) -> Result<()> {
    if count > MOST_PERIODS {
        return Err(Error::InvalidArgument(format!(
            "{count} periods exceed the limit of {MOST_PERIODS}"
        )));
    }
    Ok(())
}

/// What constant and time-varying models have in common.
pub(super) struct Schedule<'a> {
    /// One model for all periods, or one for each. Never empty.
    models: &'a [StateSpace],
    constant: bool,
    /// Replaces the first period when the prior already describes its state.
    opening: Option<StateSpace>,
}

impl<'a> Schedule<'a> {
    pub fn constant(model: &'a StateSpace) -> Self {
        Self {
            models: std::slice::from_ref(model),
            constant: true,
            opening: None,
        }
    }

    pub fn varying(models: &'a [StateSpace]) -> Self {
        Self {
            models,
            constant: false,
            opening: None,
        }
    }

    /// Checks that the prior fits, and takes its timing.
    pub fn starting_from(mut self, prior: &Prior) -> Result<Self> {
        let first = &self.models[0];
        let states = first.states();
        check_shape("prior mean", prior.mean.shape(), (states, 1))?;
        self.opening = prior.about_first_period.then(|| StateSpace {
            transition: Matrix::identity(states, states),
            shock_loading: Matrix::zeros(states, first.shocks()),
            state_intercept: Vector::zeros(states),
            ..first.clone()
        });
        Ok(self)
    }

    /// Requires matrices for this many periods.
    pub fn require(&self, needed: usize) -> Result<()> {
        check_periods(needed)?;
        if !self.constant && needed > self.models.len() {
            return Err(Error::TooFewPeriods {
                available: self.models.len(),
                needed,
            });
        }
        Ok(())
    }

    /// What `prepare` makes of the model of each of the periods, made once for periods that share one.
    pub fn prepared<T>(
        &self,
        periods: Range<usize>,
        prepare: impl Fn(&StateSpace) -> T,
    ) -> impl Iterator<Item = (&StateSpace, Rc<T>)> {
        let mut last: Option<(&StateSpace, Rc<T>)> = None;
        periods.map(move |period| {
            let model = self.at(period);
            last.take_if(|(earlier, _)| !std::ptr::eq(*earlier, model));
            last.get_or_insert_with(|| (model, Rc::new(prepare(model))))
                .clone()
        })
    }

    pub fn at(&self, period: usize) -> &StateSpace {
        match &self.opening {
            Some(opening) if period == 0 => opening,
            _ => &self.models[if self.constant { 0 } else { period }],
        }
    }
}
