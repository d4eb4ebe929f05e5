//! Which of an agent's observables tell it something, and which equilibrium results.

use infoset::{AgentsModel, Error, Matrix, Selection, StateSpace};

use crate::economies::*;

/// The responses to a fundamental that is white noise, and to noise of the same size in a signal.
#[track_caller]
fn assert_impact(process: &StateSpace, output: usize, expected: [f64; 2]) {
    let found = [0, 1].map(|shock| response(process, output, shock, 1)[0]);
    assert_close(&found, &expected, 1e-9);
}

fn guessing() -> Equations {
    game(0.0, 1.0, &[(1.0, "xi")])
}

fn variables(model: AgentsModel) -> StateSpace {
    model.solve().unwrap().variables
}

#[test]
fn the_average_guess_reveals_the_fundamental_only_if_the_noise_is_private() {
    let private = guessing().continuum(&[1, 3]);
    let flags = private.idiosyncratic_variables().unwrap();
    assert_eq!(flags, [false, true, true, false]);
    let common = private.clone().with_idiosyncratic(&[]).unwrap();
    assert_impact(&variables(private), 2, [1.0, 0.0]);
    assert_impact(&variables(common), 2, [0.5, 0.5]);
}

#[test]
fn a_members_own_guess_moves_with_its_own_noise() {
    let model = guessing().continuum(&[1]);
    assert_impact(&model.process(&[2]).unwrap(), 0, [0.5, 0.5]);
    assert_impact(&model.process(&[3]).unwrap(), 0, [0.5, 0.0]);
}

#[test]
fn insisting_on_the_revealing_equilibrium_is_refused_if_there_is_none() {
    let insisting = |seen| (guessing().continuum(seen)).with_selection(Selection::Revealing);
    assert_impact(&variables(insisting(&[1, 3])), 2, [1.0, 0.0]);
    // Errors about a fundamental that is white noise need no states, but are errors all the same.
    for rho in [0.0, 0.9] {
        let model = game(rho, 1.0, &[(1.0, "xi")]).continuum(&[1]);
        let refusal = model.with_selection(Selection::Revealing).solve();
        assert_eq!(refusal.err(), Some(Error::NotRevealing));
    }
}

/// `xi = u` and `s = xi + eta`, and these equations for `a` and `b`.
fn two_more(third: &[(f64, &str)], fourth: &[(f64, &str)]) -> Equations {
    Equations::new(
        "xi s a b",
        "u eta own",
        &[
            &[(-1.0, "xi"), (1.0, "u")],
            &[(-1.0, "s"), (1.0, "xi"), (1.0, "eta")],
            third,
            fourth,
        ],
    )
}

#[test]
fn what_follows_from_an_own_choice_tells_nothing_in_any_order_of_the_equations() {
    let equations = two_more(&[(-1.0, "a"), (2.0, "b")], &[(-1.0, "b"), (1.0, "xi")]);
    let model = equations.seen_by(&[&[1, 2]]).with_choice(3, 0, 3).unwrap();
    assert_impact(&variables(model), 3, [0.5, 0.5]);
}

#[test]
fn agents_who_share_a_signal_learn_nothing_from_each_others_guesses() {
    let equations = two_more(&[(-1.0, "a"), (1.0, "xi")], &[(-1.0, "b"), (1.0, "xi")]);
    for lists in [[&[1, 3][..], &[1, 2]], [&[1, 2, 3], &[1, 2, 3]]] {
        let model = equations.seen_by(&lists).with_choice(2, 0, 2).unwrap();
        let process = variables(model.with_choice(3, 1, 3).unwrap());
        assert_impact(&process, 2, [0.5, 0.5]);
        assert_impact(&process, 3, [0.5, 0.5]);
    }
}

#[test]
fn an_idiosyncratic_shock_that_stands_only_in_an_average_cancels_there() {
    let average = [(-1.0, "b"), (1.0, "a"), (1.0, "own")];
    let model = two_more(&[(-1.0, "a"), (1.0, "xi")], &average).continuum(&[1]);
    let process = variables(model);
    assert_impact(&process, 3, [0.5, 0.5]);
    assert_eq!(response(&process, 3, 2, 2), [0.0; 2]);
}

/// `b = 0.5 (u + eta) + a`, where `a` never changes. Its mean in the data estimates `a`.
#[test]
fn a_constant_in_a_listed_variable_has_an_unknown_start() {
    let constant = [(-1.0, "a"), (1.0, "a-")];
    let equations = two_more(&constant, &[(-1.0, "b"), (1.0, "xi?"), (1.0, "a")]);
    let model = equations.seen_by(&[&[1]]).with_expectations(3, 0).unwrap();
    let data = Matrix::from_column_slice(2, 1, &[10.0, 11.0]);
    let all = variables(model.clone());
    let listed = all.observing(all.observation().rows(3, 1).into_owned());
    // The second value, given the first, is normal with the mean 10 and the variance 1.
    let expected = -0.5 * (std::f64::consts::TAU.ln() + 1.0);
    for process in [model.process(&[3]), listed] {
        let found = process.unwrap().long_run_log_likelihood(&data, 1).unwrap();
        assert_close(&[found], &[expected], 1e-10);
    }
}
