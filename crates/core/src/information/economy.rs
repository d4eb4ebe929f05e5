//! The one form that every economy takes once decision rules are substituted in.

use infoset_linalg::internal::{
    blocks, check_matrix, hstack, inverse_of_sum, product, sum, thin_factor, vstack,
};

use crate::{Error, Matrix, Result, StateSpace};

/// An economy whose states and indicators depend on the agents' own estimates (BGW, eqs. 6, 7, 11).
///
/// ```text
/// ξ[t+1] = F ξ[t] + J ξ̂[t] + v[t+1]     Var v = Q
/// i[t]   = H'ξ[t] + N ξ̂[t]              ξ̂[t] = E(ξ[t] | i[t], i[t−1], …)
/// ```
///
/// Measurement errors are among the states. `F` may be explosive and `Q` singular. In BGW's terms
/// `J = F_c η'` and `N = H_c η'`.
#[derive(Clone, Debug)]
pub struct Economy {
    /// `F`, a factor of `Q`, and `H'`.
    parallel: StateSpace,
    state_feedback: Matrix,
    indicator_feedback: Matrix,
}

/// The agents' filter in one period (BGW, Prop. 1).
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct FilterStep {
    /// `P`, the covariance of the state before the period's indicators are seen (eq. 14).
    pub prediction_covariance: Matrix,
    /// `M`, the covariance of the filtering error (eq. 15).
    pub error_covariance: Matrix,
    /// `β̃`, the gain of the parallel problem (eq. 16).
    pub parallel_gain: Matrix,
    /// `β`, the revision of the estimates for a surprise in the indicators (eq. 19).
    pub gain: Matrix,
}

impl Economy {
    /// The economy with the given `F`, `Q` and `H'` (one row for each indicator), and `J = N = 0`.
    ///
    /// Its shocks are the elements of `v` that vary, orthogonalised in order.
    pub fn new(transition: Matrix, shock_covariance: Matrix, indicators: Matrix) -> Result<Self> {
        let loading = thin_factor("shock covariance", &shock_covariance, transition.nrows())?;
        Self::from_loading(transition, loading, indicators)
    }

    /// The same, with `v = shock_loading · ε` for independent shocks `ε` of unit variance.
    pub fn from_loading(
        transition: Matrix,
        shock_loading: Matrix,
        indicators: Matrix,
    ) -> Result<Self> {
        let (n, r) = (indicators.nrows(), transition.nrows());
        check_matrix("transition", &transition, r, r)?;
        check_matrix("indicator matrix", &indicators, n, r)?;
        let parallel = StateSpace::new(transition, shock_loading, indicators)?;
        Ok(Self {
            parallel,
            state_feedback: Matrix::zeros(r, r),
            indicator_feedback: Matrix::zeros(n, r),
        })
    }

    /// Sets `J` and `N`.
    pub fn with_feedback(self, on_states: Matrix, on_indicators: Matrix) -> Result<Self> {
        let (n, r) = self.indicators().shape();
        check_matrix("feedback on the states", &on_states, r, r)?;
        check_matrix("feedback on the indicators", &on_indicators, n, r)?;
        Ok(Self {
            state_feedback: on_states,
            indicator_feedback: on_indicators,
            ..self
        })
    }

    /// Sets the feedback from choices `c = rule · ξ̂`. The arguments are BGW's `F_c`, `H_c` and `η'`.
    pub fn with_choices(
        self,
        on_states: Matrix,
        on_indicators: Matrix,
        rule: Matrix,
    ) -> Result<Self> {
        let ((n, r), choices) = (self.indicators().shape(), rule.nrows());
        check_matrix("decision rule", &rule, choices, r)?;
        check_matrix("effect of choices on the states", &on_states, r, choices)?;
        check_matrix(
            "effect of choices on the indicators",
            &on_indicators,
            n,
            choices,
        )?;
        self.with_feedback(product(&on_states, &rule), product(&on_indicators, &rule))
    }

    /// `F`.
    pub fn transition(&self) -> &Matrix {
        self.parallel.transition()
    }

    /// The effect of each unit shock on the states: a factor of `Q`.
    pub fn shock_loading(&self) -> &Matrix {
        self.parallel.shock_loading()
    }

    /// `H'`.
    pub fn indicators(&self) -> &Matrix {
        self.parallel.observation()
    }

    /// `J`.
    pub fn state_feedback(&self) -> &Matrix {
        &self.state_feedback
    }

    /// `N`.
    pub fn indicator_feedback(&self) -> &Matrix {
        &self.indicator_feedback
    }

    /// `G = F + J`, the transition under full information and that of the estimates (eq. 10).
    pub fn full_information_transition(&self) -> Matrix {
        self.transition() + &self.state_feedback
    }

    /// The parallel problem of Prop. 1: the same economy with no feedback, observed through `H'`.
    pub fn parallel_problem(&self) -> &StateSpace {
        &self.parallel
    }

    /// `β = β̃ (I + N β̃)⁻¹` (eq. 19).
    pub(super) fn gain(&self, parallel_gain: &Matrix) -> Result<Matrix> {
        let n = self.indicators().nrows();
        let echo = product(&self.indicator_feedback, parallel_gain);
        let undo = inverse_of_sum(&Matrix::identity(n, n), &echo)
            .ok_or(Error::SingularIndicatorFeedback)?;
        Ok(product(parallel_gain, &undo))
    }

    /// Completes the parallel problem's solution with `β`.
    pub(super) fn step(
        &self,
        prediction_covariance: Matrix,
        error_covariance: Matrix,
        parallel_gain: Matrix,
    ) -> Result<FilterStep> {
        Ok(FilterStep {
            prediction_covariance,
            error_covariance,
            gain: self.gain(&parallel_gain)?,
            parallel_gain,
        })
    }

    /// `I − β̃H'`: the part of a forecast error that the indicators leave unexplained.
    pub(super) fn unexplained(&self, step: &FilterStep) -> Matrix {
        let r = self.transition().nrows();
        sum(
            &Matrix::identity(r, r),
            &-product(&step.parallel_gain, self.indicators()),
        )
    }

    /// The filtering errors that `surprises` in the state leave: exactly none about what agents know.
    pub(super) fn errors_of(&self, step: &FilterStep, surprises: &Matrix) -> Matrix {
        let mut errors = product(&self.unexplained(step), surprises);
        for i in (0..errors.nrows()).filter(|&i| step.error_covariance[(i, i)] == 0.0) {
            errors.row_mut(i).fill(0.0);
        }
        errors
    }

    /// One period of the joint process (22), in which `loading` gives the shocks to the states.
    pub(super) fn joint_period(&self, step: &FilterStep, loading: &Matrix) -> Result<StateSpace> {
        let (unexplained, r) = (self.unexplained(step), self.transition().nrows());
        let error_loading = self.errors_of(step, loading);
        let transition = blocks(
            &self.full_information_transition(),
            &-self.state_feedback(),
            &Matrix::zeros(r, r),
            &product(&unexplained, self.transition()),
        );
        StateSpace::new(
            transition,
            vstack(&[loading, &error_loading]),
            Matrix::identity(2 * r, 2 * r),
        )
    }

    /// Requires that `G¹` and `G²` fit the state and each other.
    pub(super) fn check_loadings(&self, on_states: &Matrix, on_estimates: &Matrix) -> Result<()> {
        let (rows, r) = (on_states.nrows(), self.transition().nrows());
        check_matrix("loading on the states", on_states, rows, r)?;
        Ok(check_matrix(
            "loading on the estimates",
            on_estimates,
            rows,
            r,
        )?)
    }

    /// `G¹ξ + G²ξ̂` in terms of the joint process's `(ξ, f)`.
    pub(super) fn joint_observation(
        &self,
        on_states: &Matrix,
        on_estimates: &Matrix,
    ) -> Result<Matrix> {
        self.check_loadings(on_states, on_estimates)?;
        Ok(hstack(&[&sum(on_states, on_estimates), &-on_estimates]))
    }
}
