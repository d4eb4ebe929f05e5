//! From the general form to (6), (7) and (8), as in BGW's Appendix A.

use infoset_linalg::internal::{blocks, hstack, inverse, others, product, thin_factor, vstack};

use super::independence::{independent_rows, residual_equations, substituted};
use super::{Economy, Equilibrium, GeneralForm, Required};
use crate::{Determinacy, Error, ForwardSystem, Matrix, Result};

/// A [`GeneralForm`] with its static variables substituted out.
///
/// ```text
/// ξ[t+1] = F_ξ ξ[t] + F_c c[t] + v[t+1]     i[t] = H_ξ'ξ[t] + H_c c[t]     c[t] = η'ξ̂[t]
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ReducedForm {
    /// `F_ξ`, `Q` and `H_ξ'`, with the feedback from the choices. Its shocks are `(ζ, ω)`,
    /// orthogonalised in order.
    pub economy: Economy,
    /// The elements of `y` that make up `c`.
    pub choices: Vec<usize>,
    /// `F_c`.
    pub choices_on_states: Matrix,
    /// `H_c`.
    pub choices_on_indicators: Matrix,
    /// `η'`, the rule under full information, and by certainty equivalence under any.
    pub rule: Matrix,
    /// The rows of (1) that are expectational equations.
    pub expectational_equations: Vec<usize>,
    /// For each of them, `B_cξ + B_cx D_xξ`: the combination of states that agents must know.
    pub required_information: Matrix,
    /// The roots behind `η'`.
    pub determinacy: Determinacy,
    /// `y = free_on_states · ξ + free_on_choices · c`.
    free_on_states: Matrix,
    free_on_choices: Matrix,
}

impl GeneralForm {
    /// Derives the reduced form. It does not depend on whether the model is informationally feasible.
    pub fn reduce(&self) -> Result<ReducedForm> {
        let (q, k, z, w) = (
            self.lead.nrows(),
            self.predetermined.nrows(),
            self.exogenous.nrows(),
            self.error_transition.nrows(),
        );
        let on_free = |equations: &Matrix| equations.columns(0, q).into_owned();
        let on_states = |equations: &Matrix| {
            equations
                .columns(q, k + z)
                .into_owned()
                .insert_columns(k + z, w, 0.0)
        };

        // (32) and (33).
        let structural = vstack(&[
            &self.predetermined,
            &self.exogenous.clone().insert_columns(0, q + k, 0.0),
        ]);
        let transition = vstack(&[
            &on_states(&structural),
            &self.error_transition.clone().insert_columns(0, k + z, 0.0),
        ]);
        let effect = on_free(&structural).insert_rows(k + z, w, 0.0);
        let seen_states = hstack(&[
            &self.indicators.columns(q, k + z).into_owned(),
            &self.error_loading,
        ]);

        // (8), from the whole system under full information.
        let path = ForwardSystem::new(
            &blocks(
                &Matrix::identity(k + z, k + z),
                &Matrix::zeros(k + z, q),
                &Matrix::zeros(q, k + z),
                &self.lead,
            ),
            &blocks(
                &structural.columns(q, k + z).into_owned(),
                &on_free(&structural),
                &self.free.columns(q, k + z).into_owned(),
                &on_free(&self.free),
            ),
            k + z,
        )?
        .solve()?;

        // (34) and (35).
        let expectational = independent_rows(&self.lead, 0..q);
        let fixed = residual_equations(&self.lead, &expectational, &self.free)?;
        let choices = self.find_choices(&expectational, &on_free(&fixed))?;
        let determined = others(q, &choices);
        let undo = (determined.len() == fixed.nrows())
            .then(|| inverse(&fixed.select_columns(&determined)))
            .flatten();
        let undo = undo.ok_or_else(|| {
            Error::InvalidArgument(format!(
                "the {} static equation(s) do not determine the {} free variable(s) that are not choices: B_xx must be \
                 square and invertible; a static equation that restricts only the states must be substituted out",
                fixed.nrows(),
                determined.len()
            ))
        })?;
        let identity = Matrix::identity(q, q);
        let solved = -identity.select_columns(&determined) * undo;
        let free_on_states = product(&solved, &on_states(&fixed));
        let free_on_choices =
            identity.select_columns(&choices) + product(&solved, &fixed.select_columns(&choices));

        let with_static =
            |direct: &Matrix, through: &Matrix| substituted(direct, through, &free_on_states);
        let (choices_on_states, choices_on_indicators) = (
            product(&effect, &free_on_choices),
            product(&on_free(&self.indicators), &free_on_choices),
        );
        let rule = path
            .policy
            .select_rows(&choices)
            .insert_columns(k + z, w, 0.0);
        let loading =
            thin_factor("shock covariance", &self.covariance, z + w)?.insert_rows(0, k, 0.0);
        let economy = Economy::from_loading(
            with_static(&transition, &effect),
            loading,
            with_static(&seen_states, &on_free(&self.indicators)),
        )?
        .with_choices(
            choices_on_states.clone(),
            choices_on_indicators.clone(),
            rule.clone(),
        )?;
        let dynamic = self.free.select_rows(&expectational);
        Ok(ReducedForm {
            economy,
            choices,
            choices_on_states,
            choices_on_indicators,
            rule,
            required_information: with_static(&on_states(&dynamic), &on_free(&dynamic)),
            expectational_equations: expectational,
            determinacy: path.determinacy,
            free_on_states,
            free_on_choices,
        })
    }

    /// The equilibrium, whose variables are `(y, k, z, w)`.
    ///
    /// It is [`Error::InformationallyInfeasible`] if agents remain uncertain about a combination of
    /// states that an expectational equation needs. They need not observe it directly.
    pub fn solve(&self) -> Result<Equilibrium> {
        let reduced = self.reduce()?;
        let required = (!self.estimates_in_expectations).then_some(Required {
            combinations: reduced.required_information,
            equations: reduced.expectational_equations,
        });
        let filter = (reduced.economy).select(self.selection, &reduced.rule, required.as_ref())?;
        let r = filter.gain().nrows();
        Equilibrium::new(
            filter,
            vstack(&[&reduced.free_on_states, &Matrix::identity(r, r)]),
            vstack(&[
                &product(&reduced.free_on_choices, &reduced.rule),
                &Matrix::zeros(r, r),
            ]),
        )
    }

    fn find_choices(&self, expectational: &[usize], fixed: &Matrix) -> Result<Vec<usize>> {
        if let Some(choices) = &self.choices {
            return Ok(choices.clone());
        }
        let q = self.lead.nrows();
        let appears =
            |matrix: &Matrix, j: usize| expectational.iter().any(|&i| matrix[(i, j)] != 0.0);
        let mut least_like_a_choice: Vec<usize> = (0..q).rev().collect();
        least_like_a_choice.sort_by_key(|&j| (appears(&self.free, j), appears(&self.lead, j)));
        Ok(others(
            q,
            &independent_rows(&fixed.transpose(), least_like_a_choice),
        ))
    }
}
