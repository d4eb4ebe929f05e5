//! Sims's canonical form (Herbst, eqs. 6–13).

use infoset::nalgebra::{dmatrix, dvector, stack};
use infoset::{CanonicalForm, Error, LinearModel, Matrix, Verdict};
use infoset_oracles::dense::{inverse, largest, spectral_radius};
use infoset_oracles::random::Draws;
use proptest::prelude::*;

use crate::assert_close;

/// `Γ₀`, `Γ₁`, `Ψ` and `Π` in `(y, E y⁺)`, for a model with roots planted on either side of the unit circle.
fn planted(draws: &mut Draws, n: usize, forward_radius: f64) -> ([Matrix; 4], LinearModel) {
    let (t, f, impact) = (
        draws.transition(n, 0.8),
        draws.transition(n, forward_radius),
        draws.matrix(n, 2),
    );
    let (one, none) = (Matrix::identity(n, n), Matrix::zeros(n, n));
    let current = &one + &f * &t;
    let matrices = [
        stack![current, -&f; one, 0],
        stack![t, 0; 0, one],
        stack![impact; Matrix::zeros(n, 2)],
        stack![none; one],
    ];
    (
        matrices,
        LinearModel::new(-t, current, -f, -impact).unwrap(),
    )
}

#[test]
fn herbst_eq_10_has_no_solution_if_no_error_can_offset_a_shock() {
    let form = |shock: f64| {
        CanonicalForm::new(
            dmatrix![1.0],
            dmatrix![2.0],
            dmatrix![shock],
            Matrix::zeros(1, 0),
        )
        .unwrap()
    };
    assert!(matches!(
        form(1e-20).solve(),
        Err(Error::NoUniqueSolution(_))
    ));
    assert_eq!(
        form(1.0).determinacy().unwrap().verdict,
        Verdict::NoStableSolution
    );
    assert_eq!(form(0.0).determinacy().unwrap().verdict, Verdict::Unique);
}

#[test]
fn a_redundant_expectation_error_is_not_a_sunspot() {
    let solution = CanonicalForm::new(
        dmatrix![1.0],
        dmatrix![2.0],
        dmatrix![-2.0],
        dmatrix![2.0, 2.0],
    )
    .unwrap()
    .solve()
    .unwrap();
    assert_eq!(
        (
            solution.determinacy.verdict,
            solution.sunspot_impact.ncols()
        ),
        (Verdict::Unique, 0)
    );
    assert_close(&dmatrix![0.5; 0.5], &solution.errors_on_shocks, 1e-14);
}

/// `Γ₀`, `Γ₁`, `Ψ` and `Π` of `d = 0.5 d⁻ + ε` and `p = d + 0.9 E p⁺`, in `(d, p, E p⁺)`.
fn asset_price() -> [Matrix; 4] {
    [
        dmatrix![1.0, 0.0, 0.0; -1.0, 1.0, -0.9; 0.0, 1.0, 0.0],
        dmatrix![0.5, 0.0, 0.0; 0.0, 0.0, 0.0; 0.0, 0.0, 1.0],
        dmatrix![1.0; 0.0; 0.0],
        dmatrix![0.0; 0.0; 1.0],
    ]
}

/// The present value of the dividends, as `(d, p, E p⁺)` for a unit `d`.
fn present_value() -> Matrix {
    dmatrix![1.0; 1.0 / 0.55; 0.5 / 0.55]
}

#[test]
fn the_transition_is_the_decision_rule_from_any_initial_state() {
    let [g0, g1, psi, pi] = asset_price();
    let solution = CanonicalForm::new(g0, g1, psi, pi)
        .unwrap()
        .solve()
        .unwrap();
    assert_close(
        &(present_value() * dmatrix![0.5, 0.0, 0.0]),
        &solution.transition,
        1e-13,
    );
}

#[test]
fn the_verdict_does_not_depend_on_the_units_of_an_unlinked_variable() {
    for unit in [1e-15, 1.0, 1e15] {
        let verdict = |shocks, errors| {
            let form = CanonicalForm::new(
                Matrix::identity(2, 2),
                dmatrix![0.5, 0.0; 0.0, 2.0],
                shocks,
                errors,
            );
            form.unwrap().determinacy().unwrap().verdict
        };
        assert_eq!(
            verdict(dmatrix![1.0; unit], Matrix::zeros(2, 0)),
            Verdict::NoStableSolution
        );
        assert_eq!(
            verdict(dmatrix![1.0, 0.0; 0.0, unit], dmatrix![1.0; unit]),
            Verdict::Unique
        );
    }
}

#[test]
fn an_exogenous_process_may_have_any_units_and_rounding_errors_for_zeros() {
    for (unit, dust, at) in [1e-15, 1.0, 1e15]
        .into_iter()
        .flat_map(|unit| (0..24).flat_map(move |at| [(unit, 0.0, at), (unit, 1e-17, at)]))
    {
        let mut matrices = asset_price();
        *matrices.iter_mut().flatten().nth(at).unwrap() += dust;
        let [g0, g1, psi, pi] = matrices;
        let units = Matrix::from_diagonal(&dvector![unit, 1.0, 1.0]);
        let back = inverse(&units);
        let form = CanonicalForm::new(
            &units * g0 * &back,
            &units * g1 * &back,
            &units * psi,
            &units * pi,
        );
        assert_close(
            &present_value(),
            &(back * form.unwrap().solve().unwrap().impact),
            1e-11,
        );
    }
}

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn herbst_eq_12_gives_stable_solutions_of_eq_6_for_any_sunspot(seed: u64, n in 1..5usize, radius in 0.2..3.0) {
        let mut draws = Draws::new(seed);
        let ([g0, g1, psi, pi], model) = planted(&mut draws, n, radius);
        let solution = CanonicalForm::new(g0.clone(), g1.clone(), psi.clone(), pi.clone()).unwrap().solve().unwrap();
        let (klein, degree) = (model.determinacy().unwrap(), solution.sunspot_impact.ncols());
        prop_assert_eq!(solution.determinacy.verdict, if radius < 1.0 { Verdict::Unique } else { Verdict::Indeterminate });
        prop_assert_eq!(degree, klein.forward_looking - klein.explosive_roots);
        prop_assert!(spectral_radius(&solution.transition) < 1.0 + 1e-6);
        prop_assert!(largest(&solution.errors_on_sunspots.tr_mul(&solution.errors_on_shocks)) <= 1e-9 * largest(&solution.errors_on_shocks));

        let (tilde, zeta) = (draws.matrix(degree, 2), draws.matrix(degree, 1));
        let responses = solution.state_space(&tilde, &zeta).unwrap().impulse_responses(4).unwrap();
        let errors = stack![&solution.errors_on_shocks + &solution.errors_on_sunspots * tilde, &solution.errors_on_sunspots * zeta];
        assert_close(&(psi.insert_column(2, 0.0) + pi * errors), &(&g0 * &responses[0]), 1e-8);
        for pair in responses.windows(2) {
            assert_close(&(&g1 * &pair[0]), &(&g0 * &pair[1]), 1e-7);
        }
    }

    #[test]
    fn sims_and_klein_agree_on_the_unique_solution_in_any_units(seed: u64, n in 1..5usize) {
        let mut draws = Draws::new(seed);
        let ([g0, g1, psi, pi], model) = planted(&mut draws, n, 0.9);
        let (rows, units) = (draws.units(2 * n), draws.units(2 * n));
        let form = CanonicalForm::new(&rows * g0 * inverse(&units), &rows * g1 * inverse(&units), &rows * psi, rows * pi * draws.units(n)).unwrap();
        let sims = form.solve().unwrap().state_space(&Matrix::zeros(0, 2), &Matrix::zeros(0, 0)).unwrap();
        let klein = model.solve().unwrap().state_space(Matrix::identity(n, n)).unwrap();
        for (expected, computed) in klein.impulse_responses(4).unwrap().iter().zip(sims.impulse_responses(4).unwrap()) {
            assert_close(expected, &(inverse(&units) * computed).rows(0, n).into_owned(), 1e-7);
        }
    }
}

#[test]
fn a_random_walk_is_a_stable_solution() {
    let one = || dmatrix![1.0];
    let form = CanonicalForm::new(one(), one(), one(), Matrix::zeros(1, 0)).unwrap();
    let solution = form.solve().unwrap();
    assert_eq!(solution.determinacy.verdict, Verdict::Unique);
    assert_close(&one(), &solution.transition, 1e-14);
}
