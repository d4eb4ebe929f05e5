//! Estimates, errors and the hierarchy of average expectations.

use infoset::SecondStart;

use crate::economies::*;

/// The steady gain for a first-order autoregression with unit shocks, seen with this noise.
fn gain(rho: f64, noise: f64) -> f64 {
    let step = |p: f64, _| rho * rho * p * noise * noise / (p + noise * noise) + 1.0;
    let variance = (0..2000).fold(1.0, step);
    variance / (variance + noise * noise)
}

#[test]
fn estimates_of_an_exogenous_state_are_the_scalar_filters() {
    let solution = game(0.9, 2.0, &[(0.5, "xi"), (0.5, "a")])
        .continuum(&[1])
        .solve()
        .unwrap();
    let k = gain(0.9, 2.0);
    let expected: Vec<f64> = (0..20)
        .map(|t| 2.0 * k * (0.9 * (1.0 - k)).powi(t))
        .collect();
    assert_close(
        &response(&solution.estimates(0).unwrap(), 0, 1, 20),
        &expected,
        1e-10,
    );
    let both = solution.variables_and_estimates().unwrap();
    assert_close(&response(&both, 4, 1, 20), &expected, 1e-10);
    assert_close(
        &solution.error_variances(0).unwrap().as_slice()[..3],
        &[4.0 * k, 0.0, 0.0],
        1e-10,
    );
}

#[test]
fn the_action_is_a_weighted_sum_of_the_hierarchy() {
    for rho in [0.9, 1.0] {
        let solution = game(rho, 2.0, &[(0.5, "xi"), (0.5, "a")])
            .continuum(&[1])
            .solve()
            .unwrap();
        let hierarchy = solution.average_expectations(0, &[3, 0], 30).unwrap();
        let mut total = vec![0.0; 25];
        for order in 0..30 {
            let found = response(&hierarchy, 2 * order + 1, 0, 25);
            (total.iter_mut().zip(found))
                .for_each(|(sum, x)| *sum += x * 0.5_f64.powi(order as i32 + 1));
        }
        assert_close(&total, &response(&solution.variables, 3, 0, 25), 1e-8);
        assert_close(&response(&hierarchy, 1, 0, 1), &[gain(rho, 2.0)], 1e-10);
        assert_eq!(response(&hierarchy, 5, 1, 3), [0.0; 3]);
    }
}

#[test]
fn a_second_start_reaches_the_same_market() {
    let model = asset_market(0.95, 0.1).continuum(&[1, 3]);
    let second = model.second_start(&model.solve().unwrap()).unwrap();
    assert!(matches!(second, SecondStart::Same), "{second:?}");
}

#[test]
fn a_second_start_finds_the_equilibrium_that_does_not_reveal() {
    // The signal is invertible if agents know the shock and act on it, and otherwise is not.
    let equations = Equations::new(
        "d x s",
        "u",
        &[
            &[(-1.0, "d"), (1.0, "u")],
            &[(-1.0, "x"), (1.0, "d")],
            &[(-1.0, "s"), (1.0, "d"), (2.0, "d-"), (-1.5, "x-")],
        ],
    );
    let model = equations.seen_by(&[&[2]]).with_choice(1, 0, 1).unwrap();
    let first = model.solve().unwrap();
    assert_close(&response(&first.variables, 1, 0, 2), &[1.0, 0.0], 1e-10);
    let second = model.second_start(&first).unwrap();
    let SecondStart::Different { solution, .. } = second else {
        panic!("{second:?}");
    };
    // From d + 2d(−1), the error about d has three quarters of its variance.
    assert_close(&[solution.error_variances(0).unwrap()[0]], &[0.75], 1e-9);
}

#[test]
fn two_choices_from_one_signal_reveal_only_that_signal() {
    let equations = Equations::new(
        "a b s x y z",
        "u v w",
        &[
            &[(-1.0, "a"), (0.9, "a-"), (1.0, "u")],
            &[(-1.0, "b"), (0.5, "b-"), (1.0, "v")],
            &[(-1.0, "s"), (1.0, "a"), (1.0, "b"), (1.0, "w")],
            &[(-1.0, "x"), (1.0, "a"), (0.3, "z")],
            &[(-1.0, "y"), (1.0, "b")],
            &[(-1.0, "z"), (1.0, "a")],
        ],
    );
    let solve = |seen: &[usize]| {
        let model = equations
            .seen_by(&[&[2], seen])
            .with_choice(3, 0, 3)
            .unwrap();
        let model = model
            .with_choice(4, 0, 4)
            .unwrap()
            .with_choice(5, 1, 5)
            .unwrap();
        model.solve().unwrap()
    };
    let (indirect, direct) = (solve(&[3, 4]), solve(&[2]));
    assert_eq!(direct.approximation, None);
    // The second choice is redundant only in equilibrium, so the iteration may stall short of its
    // aim. The error that it reports must then cover the distance.
    let error = indirect
        .approximation
        .map_or(1e-11, |reached| reached.error);
    assert_same_responses(&indirect.variables, &direct.variables, error);
}
