//! Equations (1)–(5), their reduction in Appendix A, and informational feasibility.

use infoset::nalgebra::{dmatrix, stack};
use infoset::{Equilibrium, Error, GeneralForm, Matrix, Revelation};
use infoset_oracles::dense::{inverse, largest};
use infoset_oracles::random::Draws;
use proptest::prelude::*;

use super::identity;
use crate::assert_close;

/// The matrices of (1)–(5), with columns in the order `(y, k, z, w)` and `y = (c, x)`.
struct Structure {
    choices: usize,
    lead: Matrix,
    free: Matrix,
    /// (2), (3) and (5).
    states: Matrix,
    indicators: Matrix,
    covariance: Matrix,
    sizes: [usize; 4],
}

/// A determinate model. Unless `demanding`, its expectational equations involve only the choices
/// once the static equations are substituted in.
fn random_structure(draws: &mut Draws, demanding: bool) -> Structure {
    loop {
        let (c, x) = (draws.count(1, 2), draws.count(0, 2));
        let (q, k, z, w) = (
            c + x,
            draws.count(0, 2),
            draws.count(1, 2),
            draws.count(0, 2),
        );
        let all = q + k + z + w;
        let mut lead = draws.matrix(q, q) * 0.4;
        lead.rows_mut(c, x).fill(0.0);
        let mut free = draws.matrix(q, all);
        free.columns_mut(all - w, w).fill(0.0);
        if !demanding {
            let through_static =
                draws.matrix(c, x) * free.rows(c, x) + draws.basis(c).resize(c, all, 0.0);
            free.rows_mut(0, c).copy_from(&through_static);
        }
        let mut states = Matrix::zeros(k + z + w, all);
        states
            .view_mut((0, 0), (k, all - w))
            .copy_from(&(draws.matrix(k, all - w) * 0.6));
        states
            .view_mut((k, q + k), (z, z))
            .copy_from(&draws.transition(z, 0.9));
        states
            .view_mut((k + z, all - w), (w, w))
            .copy_from(&(identity(w) * 0.5));
        let n = draws.count(1, k + z);
        let structure = Structure {
            choices: c,
            lead,
            free,
            states,
            indicators: draws.matrix(n, all),
            covariance: draws.covariance(z + w, z + w + 1),
            sizes: [q, k, z, w],
        };
        if !matches!(
            structure.form(&identity(q)).reduce(),
            Err(Error::NoUniqueSolution(_))
        ) {
            return structure;
        }
    }
}

impl Structure {
    /// The model with the rows of (1) mixed by `mix`.
    fn form(&self, mix: &Matrix) -> GeneralForm {
        let [q, k, z, w] = self.sizes;
        let part = |matrix: &Matrix, at, shape| matrix.view(at, shape).into_owned();
        let (m, n) = (q + k + z, self.indicators.nrows());
        GeneralForm::new(
            mix * &self.lead,
            mix * self.free.columns(0, m),
            part(&self.states, (0, 0), (k, m)),
            part(&self.states, (k, q + k), (z, z)),
            part(&self.covariance, (0, 0), (z, z)),
        )
        .and_then(|form| form.with_indicators(part(&self.indicators, (0, 0), (n, m))))
        .and_then(|form| {
            form.with_measurement_errors(
                part(&self.indicators, (0, m), (n, w)),
                part(&self.states, (k + z, m), (w, w)),
                &part(&self.covariance, (z, z), (w, w)),
            )
        })
        .and_then(|form| form.with_cross_covariance(&part(&self.covariance, (0, z), (z, w))))
        .and_then(|form| form.with_choices((0..self.choices).collect()))
        .unwrap()
    }

    /// Checks (1)–(5) on the responses to every shock. The agents' forecast of `y[t+1]` is the
    /// estimate's response carried forward without news.
    fn assert_solved_by(&self, equilibrium: &Equilibrium, estimates_in_expectations: bool) {
        let ([q, k, ..], c) = (self.sizes, self.choices);
        let economy = equilibrium.filter().economy();
        let r = economy.transition().nrows();
        let actual = equilibrium
            .variables()
            .unwrap()
            .impulse_responses(6)
            .unwrap();
        let believed = equilibrium
            .estimates()
            .unwrap()
            .impulse_responses(6)
            .unwrap();
        let policy = (equilibrium.on_states() + equilibrium.on_estimates())
            .rows(0, q)
            .into_owned();
        let innovations = actual[0].rows_range(q + k..);
        assert_close(
            &self.covariance,
            &(innovations * innovations.transpose()),
            1e-10,
        );
        let size = largest(actual.iter().flatten()).max(1.0) * largest(&policy).max(1.0);
        let assert_zero =
            |residual: Matrix| assert!(largest(&residual) < 1e-8 * size, "{residual}");
        for t in 0..5 {
            let forecast = &policy * &self.states * &believed[t];
            let right = if estimates_in_expectations {
                &believed[t]
            } else {
                &actual[t]
            };
            assert_zero(self.lead.rows(0, c) * forecast - self.free.rows(0, c) * right);
            assert_zero(self.free.rows_range(c..) * &actual[t]);
            assert_zero(actual[t + 1].rows(q, r) - &self.states * &actual[t]);
            assert_zero(actual[t].rows(0, c) - believed[t].rows(0, c));
            assert_zero(&self.indicators * (&actual[t] - &believed[t]));
        }
    }
}

/// `c = ½ E c⁺ + z₁`, with two independent AR(1) processes.
fn present_value(indicators: Matrix) -> GeneralForm {
    let form = GeneralForm::new(
        dmatrix![0.5],
        dmatrix![1.0, -1.0, 0.0],
        Matrix::zeros(0, 3),
        dmatrix![0.8, 0.0; 0.0, 0.4],
        identity(2),
    );
    form.unwrap().with_indicators(indicators).unwrap()
}

#[test]
fn appendix_a_a_choice_cannot_depend_on_what_agents_do_not_know() {
    let blurred = present_value(dmatrix![0.0, 1.0, 1.0]);
    assert!(matches!(
        blurred.solve(),
        Err(Error::InformationallyInfeasible { equation: 0, .. })
    ));
    assert_close(
        &dmatrix![-1.0, 0.0],
        &blurred.reduce().unwrap().required_information,
        0.0,
    );
    let remedied = blurred
        .with_estimates_in_expectational_equations()
        .solve()
        .unwrap();
    assert_close(
        &dmatrix![1.0 / 0.6, 0.0],
        &remedied.on_estimates().rows(0, 1).into_owned(),
        1e-14,
    );
    assert_eq!(
        present_value(dmatrix![0.0, 1.0, 0.0])
            .solve()
            .unwrap()
            .filter()
            .revelation(),
        Revelation::Never
    );
}

#[test]
fn appendix_a_the_combination_need_not_be_an_indicator() {
    // k is last period's z, and c = ½ E c⁺ + k. Agents see z but not k.
    let form = GeneralForm::new(
        dmatrix![0.5],
        dmatrix![1.0, -1.0, 0.0],
        dmatrix![0.0, 0.0, 1.0],
        dmatrix![0.0],
        dmatrix![1.0],
    )
    .unwrap();
    let equilibrium = form
        .with_indicators(dmatrix![0.0, 0.0, 1.0])
        .unwrap()
        .solve()
        .unwrap();
    let consumption: Vec<f64> = equilibrium
        .variables()
        .unwrap()
        .impulse_responses(3)
        .unwrap()
        .iter()
        .map(|response| response[0])
        .collect();
    assert_close(
        &dmatrix![0.5, 1.0, 0.0],
        &Matrix::from_row_slice(1, 3, &consumption),
        1e-14,
    );
}

#[test]
fn the_choice_is_the_variable_in_the_euler_equation() {
    // y = (n, c), with E c⁺ = 2c and n = z − c.
    let form = GeneralForm::new(
        dmatrix![0.0, 0.0; 0.0, 1.0],
        dmatrix![1.0, 1.0, -1.0; 0.0, 2.0, 0.0],
        Matrix::zeros(0, 3),
        dmatrix![0.5],
        dmatrix![1.0],
    )
    .unwrap();
    let reduced = form.reduce().unwrap();
    assert_eq!(
        (reduced.choices, reduced.expectational_equations),
        (vec![1], vec![1])
    );
    assert!(matches!(
        form.clone().with_choices(vec![0, 1]).unwrap().reduce(),
        Err(Error::InvalidArgument(_))
    ));
    assert!(form.clone().with_choices(vec![2]).is_err());
    assert_eq!(
        form.with_indicators(dmatrix![1.0]).unwrap_err().to_string(),
        "the matrix [C_iy C_ik C_iz] is 1×1, but must be 1×3"
    );
}

#[test]
fn rounding_in_the_static_equations_is_not_a_demand_for_information() {
    let mut draws = Draws::new(17_727_819_629_820_644_838);
    let structure = random_structure(&mut draws, false);
    let mix = draws.basis(structure.sizes[0]);
    structure.assert_solved_by(&structure.form(&mix).solve().unwrap(), false);
}

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn eqs_1_to_5_hold_in_the_equilibrium_of_the_reduced_form(seed: u64) {
        let mut draws = Draws::new(seed);
        let structure = random_structure(&mut draws, false);
        // Footnote 29: the static equations need not stand apart.
        let mix = if seed % 2 == 0 { draws.basis(structure.sizes[0]) } else { identity(structure.sizes[0]) };
        structure.assert_solved_by(&structure.form(&mix).solve().unwrap(), false);
    }

    #[test]
    fn appendix_a_feasibility_fails_exactly_when_a_needed_combination_is_uncertain(seed: u64) {
        let mut structure = random_structure(&mut Draws::new(seed), true);
        let ([q, ..], c) = (structure.sizes, structure.choices);
        let form = structure.form(&identity(q));
        let remedied = form.clone().with_estimates_in_expectational_equations().solve().unwrap();
        structure.assert_solved_by(&remedied, true);
        match form.solve() {
            Ok(equilibrium) => structure.assert_solved_by(&equilibrium, false),
            Err(Error::InformationallyInfeasible { .. }) => prop_assert_eq!(remedied.filter().revelation(), Revelation::Never),
            Err(other) => prop_assert!(false, "{}", other),
        }
        // Observing the right-hand sides themselves, less the choices, is the paper's other remedy.
        let mut needed = structure.free.rows(0, c).into_owned();
        needed.columns_mut(0, c).fill(0.0);
        structure.indicators = stack![structure.indicators; needed];
        structure.assert_solved_by(&structure.form(&identity(q)).solve().unwrap(), false);
    }

    #[test]
    fn eqs_6_to_10_are_the_formulas_of_appendix_a(seed: u64) {
        let structure = random_structure(&mut Draws::new(seed), true);
        let ([q, _, _, w], c) = (structure.sizes, structure.choices);
        let reduced = structure.form(&identity(q)).reduce().unwrap();
        let r = reduced.rule.ncols();
        let d = -inverse(&structure.free.view((c, c), (q - c, q - c)).into_owned()) * structure.free.rows_range(c..);
        let substituted = |equations: &Matrix| equations + equations.columns(c, q - c) * &d;
        let (states, seen) = (substituted(&structure.states), substituted(&structure.indicators));
        assert_close(&states.columns(q, r).into_owned(), reduced.economy.transition(), 1e-9);
        assert_close(&states.columns(0, c).into_owned(), &reduced.choices_on_states, 1e-9);
        assert_close(&seen.columns(q, r).into_owned(), reduced.economy.indicators(), 1e-9);
        assert_close(&seen.columns(0, c).into_owned(), &reduced.choices_on_indicators, 1e-9);
        prop_assert!(reduced.rule.columns(r - w, w).iter().all(|&x| x == 0.0));
        prop_assert!(infoset_oracles::dense::spectral_radius(&reduced.economy.full_information_transition()) < 1.0 + 1e-6);
    }
}

#[test]
fn measurement_errors_come_after_any_number_of_states() {
    let mut draws = Draws::new(1);
    let (effect, motion) = (draws.matrix(3, 1), draws.matrix(3, 5) * 0.1);
    let (exogenous, shocks) = (draws.transition(2, 0.5), Matrix::identity(2, 2));
    // The one free variable is the last exogenous one.
    let free = dmatrix![-1.0, 0.0, 0.0, 0.0, 0.0, 1.0];
    let predetermined = stack![effect, motion];
    let form = GeneralForm::new(
        dmatrix![0.0],
        free,
        predetermined,
        exogenous.clone(),
        shocks,
    )
    .and_then(|form| {
        form.with_measurement_errors(draws.matrix(5, 1), dmatrix![0.3], &dmatrix![1.0])
    })
    .unwrap();
    let states =
        stack![motion + effect.insert_columns(0, 4, 0.0); exogenous.insert_columns(0, 3, 0.0)];
    let found = form.reduce().unwrap().economy.full_information_transition();
    assert_close(&stack![states, 0; 0, dmatrix![0.3]], &found, 1e-12);
}
