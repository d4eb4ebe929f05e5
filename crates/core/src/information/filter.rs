//! The steady state of the agents' filter, and the economy that results.

use infoset_linalg::internal::{
    Spread, blocks, check_finite, check_matrix, condition, gram, product, sum, vstack,
};
use infoset_linalg::{UNIT_ROOT_TOLERANCE, rank};

use super::{Economy, FilterStep};
use crate::state_space::{check_periods, check_vector};
use crate::{Matrix, Result, Root, StateSpace, Vector};

/// Whether the indicators reveal the state.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Revelation {
    /// One period's indicators determine it (BGW §2.4).
    Instant,
    /// Filtering errors vanish as the history grows (BGW, Definition 8).
    Asymptotic,
    /// Filtering errors remain.
    Never,
}

/// The converged filter of an [`Economy`] (BGW, Props. 1 and 2).
///
/// ```text
/// P = F M F' + Q      M = (I − β̃H') P      β̃ = P H (H'P H)⁻¹      β = β̃ (I + N β̃)⁻¹
/// ξ̂[t] = G ξ̂[t−1] + β (i[t] − E[t−1] i[t])
/// ```
///
/// `P` is the stabilising solution: the limit from any positive definite start. If `H'PH` is singular
/// many gains give the same estimates, and this is one under which errors die out.
#[derive(Clone, Debug)]
pub struct EndogenousFilter {
    pub(super) economy: Economy,
    pub(super) steady: FilterStep,
    /// Factors of `P` and `M`.
    pub(super) factors: (Matrix, Matrix),
    /// The typical size of each state.
    pub(super) sizes: Vec<f64>,
    pub(super) error_persistence: f64,
    pub(super) revelation: Revelation,
    pub(super) revelation_roots: Option<Vec<Root>>,
    /// Whether it was selected as that of the revealing equilibrium.
    pub(super) is_revealing: bool,
}

impl Economy {
    /// Solves for the agents' steady-state filter.
    ///
    /// It is an error if a unit or explosive root of `F` is not detectable, or if the agents' own
    /// response cancels some of the news in the indicators.
    pub fn filter(&self) -> Result<EndogenousFilter> {
        let (indicators, loading) = (self.indicators(), self.shock_loading());
        let (n, r) = indicators.shape();
        let solved = self.parallel_filter()?;
        let spans_shocks =
            solved.zeros.is_some() && rank(&product(indicators, loading))? == rank(loading)?;
        let roots = solved.zeros.filter(|_| spans_shocks);
        let invertible = |roots: &[Root]| {
            roots
                .iter()
                .all(|root| root.norm() <= 1.0 + UNIT_ROOT_TOLERANCE)
        };
        // Nearly collinear indicators leave rounding errors in M, so the structure is asked first.
        let revelation = if n >= r && rank(indicators)? == r {
            Revelation::Instant
        } else if roots.as_deref().is_some_and(invertible) || solved.error.ncols() == 0 {
            Revelation::Asymptotic
        } else {
            Revelation::Never
        };
        let errors = if revelation == Revelation::Never {
            solved.error
        } else {
            Matrix::zeros(r, 0)
        };
        let steady = self.steady_step(
            gram(&solved.prediction),
            gram(&errors),
            solved.update_gain,
            &solved.prediction,
        )?;
        check_finite(
            "covariance of the prediction errors",
            &steady.prediction_covariance,
        )?;
        Ok(EndogenousFilter {
            economy: self.clone(),
            steady,
            factors: (solved.prediction, errors),
            sizes: solved.sizes,
            error_persistence: solved.spectral_radius,
            revelation,
            revelation_roots: roots,
            is_revealing: false,
        })
    }

    /// [`step`](Self::step), given a factor of the prediction errors too.
    ///
    /// If some indicators are never a surprise, `β̃` is not unique, and `I + Nβ̃` can be singular by
    /// accident. What matters is that the indicators as observed still carry all the news, whichever
    /// of them does. `β` is then the regression of the revision on them.
    pub(super) fn steady_step(
        &self,
        prediction: Matrix,
        error: Matrix,
        parallel_gain: Matrix,
        factor: &Matrix,
    ) -> Result<FilterStep> {
        /// News below this share of its terms has been cancelled.
        const SURVIVES: f64 = 1e-9;
        let gain = self.gain(&parallel_gain).or_else(|refusal| {
            let (h, (n, r)) = (self.indicators(), self.indicators().shape());
            let revision = product(&parallel_gain, &product(h, factor));
            let regression = |feedback: &Matrix| {
                let map = blocks(h, feedback, &Matrix::identity(r, r), &Matrix::zeros(r, r));
                let spread = Spread::new(
                    &map,
                    &vstack(&[&revision, &revision]),
                    &Matrix::zeros(n + r, 0),
                );
                let sizes = spread.gross().clone();
                let update = condition(&mut [spread], &Vec::from_iter(0..n));
                let news = update.explained.iter().zip(&sizes);
                let count = news
                    .filter(|(news, size)| news.is_some_and(|news| news.1 > SURVIVES * *size))
                    .count();
                (count, update.gain.rows(n, r).into_owned())
            };
            let ((seen, gain), (all, _)) = (
                regression(self.indicator_feedback()),
                regression(&Matrix::zeros(n, r)),
            );
            if seen >= all { Ok(gain) } else { Err(refusal) }
        })?;
        Ok(FilterStep {
            prediction_covariance: prediction,
            error_covariance: error,
            parallel_gain,
            gain,
        })
    }
}

impl EndogenousFilter {
    /// Factors of `P` and `M`.
    pub(crate) fn factors(&self) -> (&Matrix, &Matrix) {
        (&self.factors.0, &self.factors.1)
    }

    /// Maps the news `H'(ξ − E ξ)` to uncorrelated elements of unit variance, or zero if redundant.
    pub(crate) fn standardised_news(&self) -> Matrix {
        let indicators = self.economy.indicators();
        let n = indicators.nrows();
        let spread = Spread::new(indicators, &self.factors.0, &Matrix::zeros(n, 0));
        let mut update = condition(&mut [spread], &(0..n).collect::<Vec<_>>());
        for (mut row, explained) in update.news.row_iter_mut().zip(update.explained) {
            row *= explained.map_or(0.0, |(_, deviation)| deviation.recip());
        }
        update.news
    }

    /// The economy that was solved.
    pub fn economy(&self) -> &Economy {
        &self.economy
    }

    /// `β`, the revision of the estimates for a surprise in the indicators (eq. 19).
    pub fn gain(&self) -> &Matrix {
        &self.steady.gain
    }

    /// `β̃`, the gain of the parallel problem (eq. 16). It is Svensson and Woodford's `K`.
    pub fn parallel_gain(&self) -> &Matrix {
        &self.steady.parallel_gain
    }

    /// `P`, the covariance of the errors in forecasting the state one period ahead (eq. 13).
    pub fn prediction_covariance(&self) -> &Matrix {
        &self.steady.prediction_covariance
    }

    /// `M`, the covariance of the filtering error `f = ξ − ξ̂` (eq. 12).
    pub fn error_covariance(&self) -> &Matrix {
        &self.steady.error_covariance
    }

    /// `(I − β̃H') F`, the transition of the filtering error (eq. 22).
    pub fn error_transition(&self) -> Matrix {
        product(
            &self.economy.unexplained(&self.steady),
            self.economy.transition(),
        )
    }

    /// The spectral radius of [`error_transition`](Self::error_transition).
    ///
    /// It is below one, unless the indicators have a zero on the unit circle. It then equals one, and
    /// the variance of an initial error falls like 1/t.
    pub fn error_persistence(&self) -> f64 {
        self.error_persistence
    }

    /// Whether the indicators reveal the whole state vector.
    pub fn revelation(&self) -> Revelation {
        self.revelation
    }

    /// The roots that decide whether `M → 0`, largest modulus first. It does exactly when none lies
    /// outside the unit circle.
    ///
    /// With as many indicators as shocks they are those of Prop. 9: the eigenvalues of
    /// `(I − β̃(Q)H')F`, less the zeros that the indicators themselves contribute. With more, they are
    /// the ones that no choice among the gains can move. `None` means that some shock has no separate
    /// effect on the indicators on impact, so that the state is never revealed.
    pub fn revelation_roots(&self) -> Option<&[Root]> {
        self.revelation_roots.as_deref()
    }

    /// This period's estimate, from last period's and the indicators now observed (eq. 17).
    pub fn revise(&self, previous_estimate: &Vector, indicators: &Vector) -> Result<Vector> {
        let economy = &self.economy;
        let (n, r) = economy.indicators().shape();
        check_vector("previous estimate", previous_estimate, r)?;
        check_vector("vector of indicators", indicators, n)?;
        let forecast = economy.full_information_transition() * previous_estimate;
        let surprise =
            indicators - (economy.indicators() + economy.indicator_feedback()) * &forecast;
        let estimate = forecast + self.gain() * surprise;
        check_finite("estimate", &estimate)?;
        Ok(estimate)
    }

    /// The joint process of the states and the filtering errors, observing both (eq. 22).
    ///
    /// ```text
    /// ξ[t+1] = G ξ[t] − J f[t] + v[t+1]
    /// f[t+1] = (I − β̃H') (F f[t] + v[t+1])
    /// ```
    pub fn joint_process(&self) -> Result<StateSpace> {
        self.economy
            .joint_period(&self.steady, self.economy.shock_loading())
            .map(|joint| joint.with_unknown_start_of(self.economy.transition().nrows()))
    }

    /// The joint process, observing the variables `y = G¹ξ + G²ξ̂`.
    pub fn outcomes(&self, on_states: &Matrix, on_estimates: &Matrix) -> Result<StateSpace> {
        self.joint_process()?
            .observing(self.economy.joint_observation(on_states, on_estimates)?)
    }

    /// `Φ = (I − β(H' + N)) G`, with which `ξ̂[t] = Φ ξ̂[t−1] + β i[t]` in terms of observables alone.
    ///
    /// Unlike the error's transition it can be explosive. The recursion is then still exact from a
    /// known start, but it magnifies any error in the recorded indicators.
    pub fn estimate_transition(&self) -> Matrix {
        let (economy, r) = (&self.economy, self.gain().nrows());
        let explained = product(
            self.gain(),
            &sum(economy.indicators(), economy.indicator_feedback()),
        );
        product(
            &sum(&Matrix::identity(r, r), &-explained),
            &economy.full_information_transition(),
        )
    }

    /// The rule `c = rule · ξ̂` as weights on `i[t], i[t−1], …`: the first `count` coefficients
    /// `rule · Φʲβ` of BGW's `ν(L)` (§2.9, footnote 18).
    ///
    /// They die out if [`estimate_transition`](Self::estimate_transition) is stable.
    pub fn observable_weights(&self, rule: &Matrix, count: u32) -> Result<Vec<Matrix>> {
        check_matrix("decision rule", rule, rule.nrows(), self.gain().nrows())?;
        check_periods(count as usize)?;
        let transition = self.estimate_transition();
        let mut effect = self.gain().clone();
        (0..count)
            .map(|_| {
                let weight = product(rule, &effect);
                check_finite("weights on past indicators", &weight)?;
                effect = product(&transition, &effect);
                Ok(weight)
            })
            .collect()
    }
}
