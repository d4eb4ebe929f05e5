//! Economies that the solvers for one information set, or for full information, solve too.

use infoset::{AgentsModel, Matrix, StateSpace};

use crate::economies::*;

fn common(equations: &Equations, seen: &[usize]) -> StateSpace {
    let n = equations.matrices[0].nrows();
    let indicators = Matrix::identity(n, n).select_rows(seen);
    let solution = equations.linear().solve_observing(&indicators).unwrap();
    solution.equilibrium.variables().unwrap()
}

fn informed(equations: &Equations) -> StateSpace {
    let n = equations.matrices[0].nrows();
    let solution = equations.linear().solve().unwrap();
    solution.state_space(Matrix::identity(n, n)).unwrap()
}

/// Every expectation is that of one agent.
fn one_agent(equations: &Equations, seen: &[usize]) -> AgentsModel {
    let rows = 0..equations.matrices[0].nrows();
    rows.fold(equations.seen_by(&[seen]), |model, row| {
        model.with_expectations(row, 0).unwrap()
    })
}

#[test]
fn noise_that_is_common_gives_one_information_set() {
    let equations = asset_market(0.95, 0.1);
    let model = equations
        .continuum(&[1, 3])
        .with_idiosyncratic(&[])
        .unwrap();
    let solution = model.solve().unwrap();
    assert_same_responses(&solution.variables, &common(&equations, &[1, 3]), 1e-10);
    assert_eq!(solution.approximation, None);
    assert_eq!(solution.idiosyncratic, [false; 4]);
}

#[test]
fn private_noise_of_zero_or_nearly_zero_gives_one_information_set() {
    let exact = common(&asset_market(0.95, 0.0), &[1, 3]);
    for noise in [0.0, 1e-5] {
        let process = asset_market(0.95, noise)
            .continuum(&[1, 3])
            .process(&[0, 3])
            .unwrap();
        let expected = exact
            .observing(exact.observation().select_rows(&[0, 3]))
            .unwrap();
        assert_same_responses(&process, &expected, 1e-6);
    }
}

#[test]
fn the_bank_errs_alike_at_any_weight_if_the_public_knows_no_more() {
    for lambda in [0.25, 0.02] {
        let model = one_agent(&central_bank(lambda), &[0, 5])
            .with_choice(4, 0, 1)
            .unwrap();
        let errors = model.solve().unwrap().error_variances(0).unwrap();
        assert_close(&[errors[3]], &[0.3464996], 1e-7);
    }
}

/// Capital explodes unless consumption responds, and is seen with noise.
fn growth() -> Equations {
    Equations::new(
        "k c a s",
        "u v",
        &[
            &[(-1.0, "k"), (1.05, "k-"), (-0.2, "c"), (0.2, "a")],
            &[(-1.0, "c"), (1.0, "c+"), (0.02, "k?"), (-0.05, "a+")],
            &[(-1.0, "a"), (0.9, "a-"), (1.0, "u")],
            &[(-1.0, "s"), (1.0, "k"), (2.0, "v")],
        ],
    )
}

#[test]
fn capital_may_be_explosive_without_feedback() {
    // Seeing its own consumption tells the agent nothing more.
    for seen in [&[3][..], &[1, 3, 3]] {
        let solution = one_agent(&growth(), seen).solve().unwrap();
        assert_same_responses(&solution.variables, &common(&growth(), &[3]), 1e-8);
        assert_eq!(solution.approximation, None);
    }
}

/// A Taylor rule, and a price level that feeds into nothing.
fn new_keynesian() -> Equations {
    Equations::new(
        "pi x i d p s",
        "u v w",
        &[
            &[(-1.0, "pi"), (0.99, "pi+"), (0.1, "x"), (0.3, "w")],
            &[
                (-1.0, "x"),
                (1.0, "x+"),
                (-1.0, "i"),
                (1.0, "pi+"),
                (1.0, "d"),
            ],
            &[(-1.0, "i"), (0.7, "i-"), (0.45, "pi")],
            &[(-1.0, "d"), (0.8, "d-"), (1.0, "u")],
            &[(-1.0, "p"), (1.0, "p-"), (1.0, "pi")],
            &[(-1.0, "s"), (1.0, "d"), (1.0, "v")],
        ],
    )
}

#[test]
fn a_price_level_may_be_seen_or_hidden() {
    let equations = new_keynesian();
    for seen in [&[5][..], &[2, 5], &[4, 5], &[]] {
        let solution = one_agent(&equations, seen).solve().unwrap();
        let indicators = Matrix::identity(6, 6).select_rows(seen);
        let expected = equations
            .linear()
            .solve_observing(&indicators)
            .unwrap()
            .equilibrium;
        assert_same_responses(&solution.variables, &expected.variables().unwrap(), 1e-8);
        let estimates = solution.estimates(0).unwrap();
        assert_same_responses(&estimates, &expected.estimates().unwrap(), 1e-8);
        let variances = [
            solution.error_variances(0).unwrap(),
            expected.knowledge().unwrap().error_variances,
        ];
        let [found, expected] = variances.map(|x| x.map(|variance| variance.min(1e9)));
        assert_close(found.as_slice(), expected.as_slice(), 1e-7);
    }
}

#[test]
fn agents_who_see_everything_have_full_information() {
    let equations = new_keynesian();
    let all = [0, 1, 2, 3, 4, 5];
    let model = equations
        .seen_by(&[&all, &all])
        .with_choice(0, 0, 0)
        .unwrap();
    let solution = model.with_choice(1, 1, 1).unwrap().solve().unwrap();
    assert_same_responses(&solution.variables, &informed(&equations), 1e-10);
    assert_eq!(solution.approximation, None);

    let solution = asset_market(0.95, 0.1)
        .continuum(&[0, 1, 2, 3])
        .solve()
        .unwrap();
    let expected = informed(&asset_market(0.95, 0.1));
    assert_same_responses(&solution.variables, &expected, 1e-10);
    assert_same_responses(&solution.full_information().unwrap(), &expected, 1e-12);
}

#[test]
fn idiosyncratic_shocks_cancel_in_the_benchmark() {
    let solution = game(0.9, 2.0, &[(0.5, "s"), (0.5, "a")])
        .continuum(&[1])
        .solve()
        .unwrap();
    let impact = &solution
        .full_information()
        .unwrap()
        .impulse_responses(1)
        .unwrap()[0];
    assert_close(
        impact.as_slice(),
        &[1.0, 1.0, 1.0, 1.0, 0.0, 2.0, 1.0, 0.0],
        1e-12,
    );
}

#[test]
fn members_may_drift_apart() {
    // Permanent income: each household sees only its own income and wealth, which tell it no more.
    let equations = Equations::new(
        "z yi ci c bi",
        "u eta",
        &[
            &[(-1.0, "z"), (0.8, "z-"), (1.0, "u")],
            &[(-1.0, "yi"), (1.0, "z"), (2.0, "eta")],
            &[(-1.0, "ci"), (1.0, "ci+")],
            &[(-1.0, "c"), (1.0, "ci")],
            &[(-1.0, "bi"), (1.04, "bi-"), (1.0, "yi"), (-1.0, "ci")],
        ],
    );
    let solution = equations.continuum(&[1, 2, 4]).solve().unwrap();
    // No household depends on another, so each is an economy with one information set.
    let alone = common(&equations, &[1, 4]);
    for shock in 0..2 {
        let [found, expected] = [&solution.variables, &alone].map(|x| response(x, 2, shock, 40));
        assert_close(&found, &expected, 1e-9);
    }
    assert_eq!(
        solution.dispersion().unwrap().as_slice()[2..],
        [f64::INFINITY, 0.0, f64::INFINITY]
    );
}
