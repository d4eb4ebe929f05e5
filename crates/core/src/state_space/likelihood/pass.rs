//! One pass of the fast filters over a sample.

use pulp::{Arch, Simd, WithSimd};

use super::covariance::Filter;
use super::kernels::at_height;
use super::record::{Gain, Record};
use super::reduced::Reduced;
use super::{Routes, chandrasekhar};
use crate::state_space::recursion::{DIFFUSE, Recursion};
use crate::state_space::stationary::stationary_moments;
use crate::{Matrix, Vector};

/// The data, column by column, and the number of periods that only inform the later ones.
#[derive(Clone, Copy)]
pub struct Sample<'a> {
    values: &'a [f64],
    pub periods: usize,
    pub presample: usize,
}

impl<'a> Sample<'a> {
    pub fn new(data: &'a Matrix, presample: usize) -> Self {
        Self {
            values: data.as_slice(),
            periods: data.nrows(),
            presample,
        }
    }

    #[inline(always)]
    pub fn at(self, period: usize, observable: usize) -> f64 {
        self.values[observable * self.periods + period]
    }

    /// The number of periods before the first gap.
    fn complete(self) -> usize {
        if !self.values.iter().fold(false, |gap, x| gap | x.is_nan()) {
            return self.periods;
        }
        (self.values.chunks_exact(self.periods))
            .filter_map(|column| column.iter().position(|x| x.is_nan()))
            .fold(self.periods, usize::min)
    }
}

/// The distribution of the carried states.
pub struct Belief {
    pub mean: Vector,
    pub covariance: Matrix,
}

/// How a fast pass begins.
#[derive(Clone, Copy)]
pub enum Opening {
    /// With Chandrasekhar's recursions for so many periods.
    Stationary { periods: usize, verify: bool },
    /// With the covariance filter, in this period.
    At(usize),
}

impl Reduced {
    /// The stationary distribution of the carried states, if they are plainly stable.
    pub fn stationary_start(&self) -> Option<Belief> {
        let (n, m) = (self.observables, self.states());
        let (mean, covariance) = stationary_moments(
            &self.system.rows(n, m).into_owned(),
            &self.noise.view((n, n), (m, m)).into_owned(),
            &self.intercept.as_slice()[n..],
        )?;
        Some(Belief { mean, covariance })
    }

    /// Whether any of the directions moves a carried state.
    pub fn carries(&self, directions: &Matrix) -> bool {
        (self.carried.iter()).any(|&i| directions.row(i).iter().any(|&x| x != 0.0))
    }

    /// Whether the covariance filter can go on from the square-root filter's belief.
    pub fn can_take_over(&self, belief: &Recursion) -> bool {
        !belief.is_degenerate() && !self.carries(&belief.factors[DIFFUSE])
    }

    /// Chandrasekhar's recursions up to the first gap or, if they fail, the covariance filter alone.
    pub fn stationary_pass(
        &self,
        start: &Belief,
        verify: bool,
        sample: Sample,
    ) -> Option<(f64, Routes)> {
        let periods = sample.complete();
        (periods > 0)
            .then(|| self.pass(start, Opening::Stationary { periods, verify }, sample))
            .flatten()
            .or_else(|| self.pass(start, Opening::At(0), sample))
    }

    /// The log density of the rest of the sample, unless rounding could matter.
    pub fn pass(&self, start: &Belief, opening: Opening, sample: Sample) -> Option<(f64, Routes)> {
        let (value, routes, _) = self.recorded_pass(start, opening, sample, None)?;
        Some((value, routes))
    }

    /// The gains over so many complete periods from the stationary distribution, up to the one that
    /// is steady. `None` if rounding could matter, or if they take more than `room` numbers.
    pub fn gains(&self, start: &Belief, periods: usize, room: usize) -> Option<Vec<Gain>> {
        let (data, record) = (
            Matrix::zeros(periods, self.observables),
            Some(Record::new(room)),
        );
        let opening = Opening::Stationary {
            periods,
            verify: true,
        };
        Some(
            self.recorded_pass(start, opening, Sample::new(&data, 0), record)?
                .2?
                .gains,
        )
    }

    /// [`pass`](Self::pass), which fills in the record if there is one.
    pub fn recorded_pass(
        &self,
        start: &Belief,
        opening: Opening,
        sample: Sample,
        record: Option<Record>,
    ) -> Option<(f64, Routes, Option<Record>)> {
        if sample.values.is_empty() {
            return None;
        }
        Arch::new().dispatch(Pass {
            model: self,
            start,
            opening,
            sample,
            record,
        })
    }
}

/// A fast pass, compiled once for each set of vector instructions.
struct Pass<'a> {
    model: &'a Reduced,
    start: &'a Belief,
    opening: Opening,
    sample: Sample<'a>,
    record: Option<Record>,
}

impl WithSimd for Pass<'_> {
    type Output = Option<(f64, Routes, Option<Record>)>;

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> Self::Output {
        let mut filter = Filter::new(simd, self.model, self.start, self.sample.values.len());
        filter.record = self.record;
        let first = match self.opening {
            Opening::Stationary { periods, verify } => {
                chandrasekhar::run(&mut filter, self.sample, periods, verify)?;
                periods
            }
            Opening::At(period) => period,
        };
        if first < self.sample.periods {
            let rest = first..self.sample.periods;
            at_height!(simd, filter.height, |height| filter.run(
                height,
                self.sample,
                rest
            ))?;
        }
        Some((filter.tally.log_likelihood()?, filter.routes, filter.record))
    }
}

#[cfg(test)]
mod tests {
    use infoset_oracles::random::Draws;
    use infoset_oracles::stacked::stationary_log_density;

    use super::*;
    use crate::StateSpace;

    #[test]
    fn a_processor_without_vector_instructions_gets_the_stacked_density() {
        let mut draws = Draws::new(1);
        for (states, observables) in (1..9).flat_map(|m| (1..=m.min(4)).map(move |n| (m, n))) {
            let (t, r, z) = (
                draws.transition(states, 0.9),
                draws.matrix(states, observables + 2),
                draws.matrix(observables, states),
            );
            let mut data = draws.matrix(24, observables);
            data[(20, 0)] = f64::NAN;
            let expected = stationary_log_density(&t, &r, &z, &data);
            let model = Reduced::new(&StateSpace::new(t, r, z).unwrap());
            let pass = Pass {
                model: &model,
                start: &model.stationary_start().unwrap(),
                opening: Opening::Stationary {
                    periods: 20,
                    verify: true,
                },
                sample: Sample::new(&data, 0),
                record: None,
            };
            let (value, ..) = pass.with_simd(pulp::Scalar::new()).unwrap();
            assert!((value / expected - 1.0).abs() < 1e-10, "{value} {expected}");
        }
    }
}
