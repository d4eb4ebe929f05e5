//! Which variables are choices, and which of two equilibria is solved for.

use infoset::linalg::Error as MatrixError;
use infoset::nalgebra::dmatrix;
use infoset::{
    Block, Equilibrium, Error, GeneralForm, LinearModel, Matrix, PolicyModel, Selection, StateSpace,
};

use crate::assert_close;
use crate::fast_solution::models::Equations;
use crate::fast_solution::models::Term::{self, Estimate, Lag, Now, Shock};

fn solve(model: &LinearModel, seen: &[usize]) -> Result<Equilibrium, Error> {
    let n = model.solve()?.impact.nrows();
    let indicators = Matrix::identity(n, n).select_rows(seen);
    Ok(model.solve_observing(&indicators)?.equilibrium)
}

fn impact(process: &StateSpace, variable: usize) -> Matrix {
    process.impulse_responses(1).unwrap()[0]
        .rows(variable, 1)
        .into_owned()
}

/// `x = u`, `s = x + η` and `c = E x`, with shocks of the given size.
fn guess(size: f64) -> LinearModel {
    Equations::new(
        2,
        &[
            &[(-1.0, Now, 0), (size, Shock, 0)],
            &[(-1.0, Now, 1), (1.0, Now, 0), (size, Shock, 1)],
            &[(-1.0, Now, 2), (1.0, Estimate, 0)],
        ],
    )
    .model()
}

#[test]
fn a_choice_that_agents_see_reveals_the_state_only_in_the_revealing_equilibrium() {
    for size in [1e-7, 1.0, 1e7] {
        for (selection, expected, is_revealing) in [
            (Selection::Minimal, dmatrix![0.5, 0.5], false),
            (Selection::Either, dmatrix![0.5, 0.5], false),
            (Selection::Revealing, dmatrix![1.0, 0.0], true),
        ] {
            let model = guess(size).with_selection(selection);
            let equilibrium = solve(&model, &[1, 2]).unwrap();
            let (all, quick) = (equilibrium.variables(), model.process(&[2], Some(&[1, 2])));
            assert_close(&expected, &(impact(&all.unwrap(), 2) / size), 1e-12);
            assert_close(&expected, &(impact(&quick.unwrap(), 0) / size), 1e-12);
            assert_eq!(equilibrium.is_revealing(), is_revealing);
            if !is_revealing {
                assert!(equilibrium.has_revealing_alternative().unwrap());
            }
        }
    }
}

#[test]
fn there_is_no_alternative_if_the_history_reveals_too_little_or_agents_know_enough_anyway() {
    let insisting = guess(1.0).with_selection(Selection::Revealing);
    assert_eq!(solve(&insisting, &[1]).unwrap_err(), Error::NotRevealing);
    for seen in [[1], [0]] {
        let minimal = solve(&guess(1.0), &seen).unwrap();
        assert!(!minimal.has_revealing_alternative().unwrap());
    }
    // With s = x + θ x(−1), the shock shows on impact, but can be worked out only if |θ| ≤ 1.
    for (theta, refusal) in [(0.5, None), (2.0, Some(Error::NotRevealing))] {
        let equations = Equations::new(
            1,
            &[
                &[(-1.0, Now, 0), (1.0, Shock, 0)],
                &[(-1.0, Now, 1), (1.0, Now, 0), (theta, Lag, 0)],
                &[(-1.0, Now, 2), (1.0, Estimate, 0)],
            ],
        );
        let model = equations.model().with_selection(Selection::Revealing);
        assert_eq!(solve(&model, &[1]).err(), refusal);
    }
}

/// `k = 1.5 k(−1) − c + u` and `c = 2 E k`. Agents see only `c`, so they know `k` or nothing.
#[test]
fn either_takes_the_revealing_equilibrium_if_there_is_no_minimal_one() {
    let model = Equations::new(
        1,
        &[
            &[
                (-1.0, Now, 0),
                (1.5, Lag, 0),
                (-1.0, Now, 1),
                (1.0, Shock, 0),
            ],
            &[(-1.0, Now, 1), (2.0, Estimate, 0)],
        ],
    )
    .model();
    assert!(matches!(
        solve(&model, &[1]),
        Err(Error::Matrix(MatrixError::Undetectable { .. }))
    ));
    let equilibrium = solve(&model.with_selection(Selection::Either), &[1]).unwrap();
    assert!(equilibrium.is_revealing());
    let responses = equilibrium.variables().unwrap().impulse_responses(5);
    for (t, response) in (0..).zip(responses.unwrap()) {
        let expected = dmatrix![1.0; 2.0] * (0.5_f64.powi(t) / 3.0);
        assert_close(&expected, &response, 1e-12);
    }
}

/// The economy of [`guess`], in the two other notations.
#[test]
fn the_general_form_and_a_planner_have_both_equilibria_too() {
    let (seen, one) = (dmatrix![0.0, 1.0; 1.0, 0.0], || dmatrix![1.0]);
    let none = Matrix::zeros(0, 2);
    let general = GeneralForm::new(
        dmatrix![0.5],
        dmatrix![1.0, -1.0],
        none,
        dmatrix![0.0],
        one(),
    )
    .and_then(|form| form.with_indicators(seen))
    .and_then(|form| form.with_measurement_errors(dmatrix![1.0; 0.0], dmatrix![0.0], &one()))
    .unwrap()
    .with_estimates_in_expectational_equations();
    let dynamics = dmatrix![0.0, 0.0; 0.0, -1.0];
    let planner = PolicyModel::new(dynamics, dmatrix![0.0; 1.0], dmatrix![0.0], &one())
        .and_then(|model| model.with_loss(dmatrix![-1.0, 0.0], one(), &one(), 0.99))
        .and_then(|model| {
            model.with_indicators(Matrix::identity(2, 2), &dmatrix![1.0, 0.0; 0.0, 0.0])
        })
        .unwrap();
    for (selection, expected) in [
        (Selection::Minimal, dmatrix![0.5, 0.5]),
        (Selection::Revealing, dmatrix![1.0, 0.0]),
    ] {
        let outcome = planner.clone().with_selection(selection).discretion();
        for equilibrium in [
            general.clone().with_selection(selection).solve(),
            outcome.unwrap().equilibrium(&[Block::Instruments]),
        ] {
            let variables = equilibrium.unwrap().variables().unwrap();
            assert_close(&expected, &impact(&variables, 0), 1e-12);
        }
    }
}

/// `x = u`, `s = x + η`, and the given equations for two more variables.
fn with_two_more(third: &[(f64, Term, usize)], fourth: &[(f64, Term, usize)]) -> LinearModel {
    Equations::new(
        2,
        &[
            &[(-1.0, Now, 0), (1.0, Shock, 0)],
            &[(-1.0, Now, 1), (1.0, Now, 0), (1.0, Shock, 1)],
            third,
            fourth,
        ],
    )
    .model()
}

#[test]
fn a_declared_choice_puts_its_whole_equation_under_the_expectation() {
    let model = with_two_more(
        &[(-1.0, Now, 2), (1.0, Now, 0)],
        &[(-1.0, Now, 3), (4.0, Shock, 0)],
    );
    let first = model.with_choice(2, 2).unwrap();
    let both = first.clone().with_choice(3, 3).unwrap();
    for (model, fourth) in [(&first, dmatrix![4.0, 0.0]), (&both, dmatrix![2.0, 2.0])] {
        let variables = solve(model, &[1]).unwrap().variables().unwrap();
        assert_close(&dmatrix![0.5, 0.5], &impact(&variables, 2), 1e-12);
        assert_close(&fourth, &impact(&variables, 3), 1e-12);
        assert_eq!(model.undeclared_choices().unwrap(), []);
    }
    for (equation, variable) in [(2, 3), (3, 2)] {
        let again = first.clone().with_choice(equation, variable);
        assert!(matches!(again, Err(Error::InvalidArgument(_))));
    }
}

#[test]
fn a_choice_that_another_equation_determines_is_refused() {
    let model = with_two_more(
        &[(-1.0, Now, 3), (1.0, Now, 0)],
        &[(-1.0, Now, 2), (1.0, Now, 0)],
    );
    let refusal = solve(&model.with_choice(2, 2).unwrap(), &[1]).unwrap_err();
    assert!(matches!(
        refusal,
        Error::ChoiceNotDetermined {
            equation: 2,
            variable: 2,
            ..
        }
    ));
}

#[test]
fn an_undeclared_choice_is_paired_with_the_equation_that_it_appears_in() {
    let equation = |own| [(-1.0, Estimate, own), (1.0, Estimate, 0)];
    for (third, fourth) in [(2, 3), (3, 2)] {
        let model = with_two_more(&equation(third), &equation(fourth));
        let mut pairs = model.undeclared_choices().unwrap();
        pairs.sort();
        assert_eq!(pairs, [(2, third), (3, fourth)]);
    }
}

/// `x₁ + x₂ = X` holds exactly, and `x₁ − x₂` only in expectation.
#[test]
fn under_a_planner_the_variable_with_a_lead_or_else_a_lag_is_the_choice() {
    for (chosen, has_lead) in [(0, true), (1, true), (0, false), (1, false)] {
        let (mut dynamics, mut lead) = (Matrix::zeros(4, 4), Matrix::zeros(2, 2));
        dynamics.set_row(2, &dmatrix![1.0, 0.0, -1.0, -1.0].row(0));
        match has_lead {
            true => lead[(1, chosen)] = 0.5,
            false => dynamics[(1, 2 + chosen)] = 1.0,
        }
        let estimated = dmatrix![0.0, 0.0, 1.0, -1.0].insert_rows(0, 3, 0.0);
        let (shocks, one) = (dmatrix![1.0, 0.0; 0.0, 0.0], dmatrix![1.0]);
        let response = PolicyModel::new(dynamics, Matrix::zeros(4, 1), lead, &shocks)
            .and_then(|model| model.with_estimates_in_dynamics(estimated))
            .and_then(|model| model.with_loss(Matrix::zeros(1, 4), one.clone(), &one, 0.99))
            .and_then(|model| model.with_indicators(Matrix::identity(1, 4), &one))
            .and_then(|model| model.discretion())
            .unwrap()
            .response(Block::Forward);
        let mut expected = Matrix::zeros(2, 2);
        expected[(1 - chosen, 0)] = 1.0;
        assert_close(&expected, &response.on_states, 1e-12);
        let whole = response.on_states + response.on_estimates;
        assert_close(&dmatrix![0.5, 0.0; 0.5, 0.0], &whole, 1e-12);
    }
}

#[test]
fn declared_and_undeclared_choices_may_stand_side_by_side() {
    let model = with_two_more(
        &[(-1.0, Now, 2), (1.0, Now, 0)],
        &[(-1.0, Estimate, 3), (4.0, Estimate, 0)],
    );
    let equilibrium = solve(&model.with_choice(2, 2).unwrap(), &[1]).unwrap();
    let variables = equilibrium.variables().unwrap();
    assert_close(&dmatrix![0.5, 0.5], &impact(&variables, 2), 1e-12);
    assert_close(&dmatrix![2.0, 2.0], &impact(&variables, 3), 1e-12);
}
