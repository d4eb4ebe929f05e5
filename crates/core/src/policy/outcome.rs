//! The economy that results when a plan is applied to the agents' estimates.

use infoset_linalg::internal::{blocks, inverse, product, sum, vstack};

use super::model::Equations;
use super::{DecisionRule, PolicyModel};
use crate::information::{Required, Surprises};
use crate::{Economy, EndogenousFilter, Equilibrium, Error, Matrix, Result};

/// A group of a [`PolicyModel`]'s variables.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Block {
    /// `X[t]`.
    Predetermined,
    /// `X[t+1]` before its shock. Its response holds `H`, `J` and `Ψ` of (15) and (31).
    NextPredetermined,
    /// `x[t]`. Its response holds `G¹`, `G²` and `Γ` of (12) and (30).
    Forward,
    /// `i[t]`. Its response holds `F` and `Φ` of (7) and (26).
    Instruments,
    /// `Y[t]`.
    Targets,
    /// `Z[t]`. Its response holds `L`, `M` and `Λ` of (16) and (33).
    Indicators,
    /// `Ξ[t]`, which is empty except under commitment. Its response holds `S` and `Σ` of (28).
    Multipliers,
}

/// A block as `on_states · X[t] + on_estimates · X[t|t] + on_multipliers · Ξ[t−1]`, noise apart.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Response {
    /// The effect of the true predetermined variables, at given estimates.
    pub on_states: Matrix,
    /// The effect of their estimates.
    pub on_estimates: Matrix,
    /// The effect of past commitments.
    pub on_multipliers: Matrix,
}

/// `X[t|t] = on_forecast · X[t|t−1] + on_indicators · Z[t] + on_multipliers · Ξ[t−1]`.
///
/// It is (38′) and (71): the estimate appears on one side only, although the indicators depend on it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct UpdatingEquation {
    /// `(I + KM)⁻¹ (I − KL)`.
    pub on_forecast: Matrix,
    /// `(I + KM)⁻¹ K`.
    pub on_indicators: Matrix,
    /// `−(I + KM)⁻¹ KΛ`.
    pub on_multipliers: Matrix,
}

/// A [`PolicyModel`] under some policy.
///
/// Its state is `ξ = (X, v, Ξ₋₁)`. Its shocks are `u` and then `v`, each orthogonalised in order and
/// scaled to unit variance; an element that does not vary is left out, also from the state's `v`.
#[derive(Clone, Debug)]
pub struct PolicyOutcome {
    pub(super) filter: EndogenousFilter,
    /// In the order of [`Block`].
    blocks: [Loadings; 7],
    pub(super) weight_factor: Matrix,
    pub(super) discount: f64,
}

/// A block as `certain · ξ̂ + on_errors · (ξ − ξ̂)`.
#[derive(Clone, Debug)]
pub(super) struct Loadings {
    pub on_errors: Matrix,
    pub certain: Matrix,
}

impl Loadings {
    fn rows(&self, start: usize, count: usize) -> Self {
        Self {
            on_errors: self.on_errors.rows(start, count).into_owned(),
            certain: self.certain.rows(start, count).into_owned(),
        }
    }

    fn on_estimates(&self) -> Matrix {
        sum(&self.certain, &-&self.on_errors)
    }
}

impl PolicyModel {
    pub(super) fn outcome(&self, plan: &DecisionRule) -> Result<PolicyOutcome> {
        let (states, forward, _) = self.sizes();
        let dynamics = &self.dynamics.actual;
        let [on_states, on_forward] = [0..states, states..states + forward]
            .map(|part| dynamics.view_range(states.., part).into_owned());
        if on_states.iter().all(|&x| x == 0.0) {
            return self.outcome_given(plan, &on_states, None);
        }
        if let Some(undo) = inverse(&on_forward) {
            return self.outcome_given(plan, &-product(&undo, &on_states), None);
        }
        // Without G¹ = −(A¹₂₂)⁻¹A¹₂₁, x can still be its own estimate if agents know A¹₂₁X.
        let whole = |required: Required| Required {
            combinations: required
                .combinations
                .resize_horizontally(plan.decisions.ncols(), 0.0),
            ..required
        };
        let all = whole(Required {
            combinations: on_states.clone(),
            equations: (0..forward).collect(),
        });
        if let Ok(outcome) = self.outcome_given(plan, &Matrix::zeros(forward, states), Some(&all)) {
            return Ok(outcome);
        }
        // Otherwise only some of x is, as in a model file without a planner.
        let mut least_like_a_choice: Vec<usize> = (0..forward).rev().collect();
        least_like_a_choice.sort_by_key(|&j| {
            (
                self.lead.column(j).amax() > 0.0,
                dynamics
                    .column(states + j)
                    .iter()
                    .take(states)
                    .any(|&x| x != 0.0),
            )
        });
        let mut static_first: Vec<usize> = (0..forward).collect();
        static_first.sort_by_key(|&i| {
            self.lead.row(i).amax() > 0.0 || self.dynamics.estimated.row(states + i).amax() > 0.0
        });
        let found = Surprises::new(&on_forward, &on_states, least_like_a_choice, static_first)?;
        self.outcome_given(plan, &found.on_states, found.required.map(whole).as_ref())
            .map_err(|error| match error {
                Error::InformationallyInfeasible { .. } => Error::SingularForwardBlock,
                other => other,
            })
    }

    /// The outcome when `G¹` is `direct_response`.
    fn outcome_given(
        &self,
        plan: &DecisionRule,
        direct_response: &Matrix,
        required: Option<&Required>,
    ) -> Result<PolicyOutcome> {
        let ((states, forward, instruments), noise) = (self.sizes(), self.noise_loading.ncols());
        let r = plan.decisions.ncols();
        let predetermined = Matrix::identity(states, r);
        // (X, x, i). What agents do not know reaches x through A¹ alone, and never the instruments.
        let all = Loadings {
            on_errors: vstack(&[
                &predetermined,
                &(direct_response * &predetermined),
                &Matrix::zeros(instruments, r),
            ]),
            certain: vstack(&[&predetermined, &plan.decisions]),
        };
        let through = |equations: &Equations| Loadings {
            on_errors: product(
                &equations.actual,
                &all.on_errors.rows(0, states + forward).into_owned(),
            ),
            certain: product(&equations.certain(), &all.certain),
        };
        let (next, mut indicators) = (
            through(&self.dynamics).rows(0, states),
            through(&self.indicators),
        );
        for matrix in [&mut indicators.on_errors, &mut indicators.certain] {
            let mut on_noise = matrix.columns_mut(states, noise);
            on_noise += &self.noise_loading;
        }
        let multipliers = Loadings {
            on_errors: Matrix::zeros(plan.multipliers.nrows(), r),
            certain: plan.multipliers.clone(),
        };

        let shocks = self.shock_loading.ncols();
        let loading = blocks(
            &self.shock_loading,
            &Matrix::zeros(states, noise),
            &Matrix::zeros(r - states, shocks),
            &Matrix::identity(r - states, noise),
        );
        let filter = Economy::from_loading(
            next.on_errors.clone().insert_rows(states, r - states, 0.0),
            loading,
            indicators.on_errors.clone(),
        )?
        .with_feedback(
            vstack(&[
                &next.on_estimates(),
                &Matrix::zeros(noise, r),
                &plan.multipliers,
            ]),
            indicators.on_estimates(),
        )?
        .select(self.selection, &all.on_estimates(), required)?;
        let blocks = [
            all.rows(0, states),
            next,
            all.rows(states, forward),
            all.rows(states + forward, instruments),
            through(&self.targets),
            indicators,
            multipliers,
        ];
        Ok(PolicyOutcome {
            filter,
            blocks,
            weight_factor: self.weight_factor.clone(),
            discount: self.discount,
        })
    }
}

impl PolicyOutcome {
    pub(super) fn loadings(&self, block: Block) -> &Loadings {
        &self.blocks[block as usize]
    }

    /// The length of `X`, and the position of `Ξ₋₁` in the state.
    fn layout(&self) -> (usize, usize) {
        let (multipliers, r) = self.loadings(Block::Multipliers).certain.shape();
        (
            self.loadings(Block::Predetermined).certain.nrows(),
            r - multipliers,
        )
    }

    /// The agents' filter. The leading blocks of its covariances are those of `X`.
    pub fn filter(&self) -> &EndogenousFilter {
        &self.filter
    }

    /// The gain `K` of (24), on the news in the ideal indicators `Z − M X[t|t] − Λ Ξ[t−1]`.
    pub fn gain(&self) -> Matrix {
        self.filter
            .parallel_gain()
            .rows(0, self.layout().0)
            .into_owned()
    }

    /// The updating equation in terms of the actual indicators.
    pub fn updating_equation(&self) -> UpdatingEquation {
        let (states, multipliers) = self.layout();
        let on_indicators = self.filter.gain().rows(0, states).into_owned();
        let kept = sum(
            &self.loadings(Block::Predetermined).certain,
            &-product(&on_indicators, &self.loadings(Block::Indicators).certain),
        );
        UpdatingEquation {
            on_forecast: kept.columns(0, states).into_owned(),
            on_indicators,
            on_multipliers: kept.columns_range(multipliers..).into_owned(),
        }
    }

    /// How a block depends on the predetermined variables, their estimates and the multipliers.
    ///
    /// Indicators also hold their noise. Under a rule that responds to raw indicators, so does every
    /// block: [`equilibrium`](Self::equilibrium) has those terms.
    pub fn response(&self, block: Block) -> Response {
        let ((states, multipliers), loadings) = (self.layout(), self.loadings(block));
        Response {
            on_states: loadings.on_errors.columns(0, states).into_owned(),
            on_estimates: loadings.on_estimates().columns(0, states).into_owned(),
            on_multipliers: loadings.certain.columns_range(multipliers..).into_owned(),
        }
    }

    /// The whole economy, with the given blocks, stacked, as its variables.
    pub fn equilibrium(&self, blocks: &[Block]) -> Result<Equilibrium> {
        let none = Matrix::zeros(0, self.filter.gain().nrows());
        let stacked = |part: fn(&Loadings) -> Matrix| {
            blocks.iter().fold(none.clone(), |above, &block| {
                vstack(&[&above, &part(self.loadings(block))])
            })
        };
        Equilibrium::new(
            self.filter.clone(),
            stacked(|loadings| loadings.on_errors.clone()),
            stacked(Loadings::on_estimates),
        )
    }
}
