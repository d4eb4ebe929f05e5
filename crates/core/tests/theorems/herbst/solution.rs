//! The scalar example and the New Keynesian model in canonical form, equations (1)–(13).

use approx::assert_abs_diff_eq;
use infoset::nalgebra::{dmatrix, stack};
use infoset::{CanonicalForm, CanonicalSolution, Matrix, StateSpace, Vector, Verdict};
use infoset_oracles::dense::{inverse, largest, lyapunov, pseudo_inverse};
use infoset_oracles::herbst::{CANONICAL_VARIABLES, Linear};
use infoset_oracles::random::Draws;
use proptest::prelude::*;

use crate::assert_close;

fn solve([current, lag, shocks, errors]: [Matrix; 4]) -> CanonicalSolution {
    CanonicalForm::new(current, lag, shocks, errors)
        .unwrap()
        .solve()
        .unwrap()
}

/// Equation (2), in `ξ` alone.
fn scalar(theta: f64) -> CanonicalSolution {
    solve([
        dmatrix![1.0],
        dmatrix![theta],
        dmatrix![-theta],
        dmatrix![theta],
    ])
}

fn new_keynesian(draws: &mut Draws) -> Linear {
    Linear {
        tau: draws.uniform(0.5, 5.0),
        kappa: draws.uniform(0.02, 2.0),
        beta: draws.uniform(0.9, 0.999),
        psi: [(); 2].map(|()| draws.uniform(0.0, 2.0)),
        rho: [(); 3].map(|()| draws.uniform(0.0, 0.95)),
    }
}

#[test]
fn herbst_eq_7_fails_and_qz_is_needed_when_gamma_0_is_singular() {
    // a = a₋₁/2 + ε, and 0 = a₋₁ − b₋₁.
    let current = dmatrix![1.0, 0.0; 0.0, 0.0];
    assert!(inverse(&current)[0].is_nan());
    let solution = solve([
        current,
        dmatrix![0.5, 0.0; 1.0, -1.0],
        dmatrix![1.0; 0.0],
        Matrix::zeros(2, 0),
    ]);
    assert_close(&dmatrix![1.0; 1.0], &solution.impact, 1e-14);
    assert_close(
        &dmatrix![0.5; 0.5],
        &(solution.transition * solution.impact),
        1e-14,
    );
}

#[test]
fn herbst_measurement_equation_needs_lagged_output_as_a_state() {
    let model = Linear {
        tau: 1.0,
        kappa: 1.0,
        beta: 0.99,
        psi: [2.0, 0.0],
        rho: [0.0; 3],
    };
    let solution = solve(model.canonical_form());
    let (t, r) = (solution.transition, solution.impact);
    let variance = lyapunov(&t, &(&r * r.transpose()));
    // The best linear function of s[t] explains none of ŷ[t−1], whose variance is 1 + 1/9.
    let with_lag = (&t * &variance).columns(0, 1).into_owned();
    let explained = with_lag.tr_mul(&(pseudo_inverse(&variance) * &with_lag));
    assert_abs_diff_eq!(variance[0] - explained[0], 10.0 / 9.0, epsilon = 1e-10);

    let augmented = StateSpace::new(
        stack![t, Matrix::zeros(8, 1); Matrix::identity(1, 8), 0],
        r.insert_row(8, 0.0),
        dmatrix![1.0, 0.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, -1.0],
    )
    .unwrap();
    // Here ŷ = ε_g − ε_R/3 and ẑ = ε_z.
    let growth = augmented.impulse_responses(2).unwrap();
    assert_close(&dmatrix![-1.0 / 3.0, 1.0, 1.0], &growth[0], 1e-12);
    assert_close(&dmatrix![1.0 / 3.0, -1.0, 0.0], &growth[1], 1e-12);
}

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn herbst_eq_3_is_the_only_stable_solution_of_eq_2(theta in 1.001..2.0) {
        let solution = scalar(theta);
        prop_assert_eq!(solution.determinacy.verdict, Verdict::Unique);
        assert_abs_diff_eq!(solution.impact[0], 0.0, epsilon = 1e-14);
        assert_abs_diff_eq!(solution.errors_on_shocks[0], 1.0, epsilon = 1e-14);
    }

    #[test]
    fn herbst_eqs_4_and_5_solve_eq_1_under_indeterminacy(seed: u64, theta in 0.01..=1.0, tilde in -3.0..3.0) {
        let model = scalar(theta).state_space(&dmatrix![tilde], &Matrix::zeros(1, 0)).unwrap();
        let path = model.propagate(&Vector::zeros(1), &Draws::new(seed).matrix(20, 1)).unwrap();
        let (y, shocks) = (&path.states / theta + &path.shocks, &path.shocks);
        for t in 1..20 {
            assert_abs_diff_eq!(y[t] - path.states[t - 1], tilde * shocks[t], epsilon = 1e-11);
            assert_abs_diff_eq!(y[t] - theta * y[t - 1], tilde * shocks[t] - theta * shocks[t - 1], epsilon = 1e-11);
        }
    }

    #[test]
    fn herbst_eqs_7_to_13_by_eigenvectors_agree_with_qz(seed: u64, stable in 1..4usize, explosive in 1..4usize, spare in 0..3usize) {
        let mut draws = Draws::new(seed);
        let (n, k) = (stable + explosive + spare, explosive + spare);
        let roots = Vector::from_fn(n, |i, _| if i < explosive { draws.uniform(1.1, 3.0) } else { draws.uniform(-1.0, 1.0) });
        let (current, vectors, shocks) = (draws.basis(n), draws.basis(n), draws.matrix(n, 2));
        let mut errors = draws.matrix(n, k);
        errors.rows_mut(0, k).copy_from(&draws.basis(k));
        // `shocks` and `errors` are J⁻¹Ψ* and J⁻¹Π* of (8).
        let back = &current * &vectors;
        let solution = solve([current, &back * Matrix::from_diagonal(&roots) * inverse(&vectors), &back * &shocks, back * &errors]);
        let (psi_x, pi_x) = (shocks.rows(0, explosive), errors.rows(0, explosive));
        let right_inverse = pi_x.transpose() * inverse(&(pi_x * pi_x.transpose()));
        prop_assert_eq!(solution.determinacy.explosive_roots, explosive);
        assert_close(&-(&right_inverse * psi_x), &solution.errors_on_shocks, 1e-8);
        let free = &solution.errors_on_sunspots;
        assert_close(&(Matrix::identity(k, k) - right_inverse * pi_x), &(free * free.transpose()), 1e-8);
    }

    #[test]
    fn herbst_new_keynesian_model_is_determinate_under_the_taylor_principle(seed: u64) {
        let model = new_keynesian(&mut Draws::new(seed));
        let distance = model.psi[0] - model.determinacy_boundary();
        prop_assume!(distance.abs() > 1e-3);
        let solution = solve(model.canonical_form());
        prop_assert_eq!(solution.sunspot_impact.ncols(), usize::from(distance < 0.0));
    }

    #[test]
    fn herbst_canonical_form_solves_the_log_linear_equations_with_or_without_sunspots(seed: u64) {
        let mut draws = Draws::new(seed);
        let model = new_keynesian(&mut draws);
        let solution = solve(model.canonical_form());
        let degree = solution.sunspot_impact.ncols();
        let system = solution.state_space(&draws.matrix(degree, 3), &draws.matrix(degree, 1)).unwrap();
        let path = system.propagate(&Vector::zeros(8), &draws.matrix(6, 4)).unwrap();
        for t in 1..6 {
            let [last, now] = [t - 1, t].map(|t| path.states.row(t).transpose());
            let [last, now, next] = [&last, &now, &(system.transition() * &now)].map(|s| s.select_rows(&CANONICAL_VARIABLES));
            let residuals = model.residuals(last.as_slice(), now.as_slice(), next.as_slice(), path.shocks.row(t).transpose().as_slice());
            prop_assert!(largest(&residuals) < 1e-9 * largest(&path.states));
        }
    }
}
