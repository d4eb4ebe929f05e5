//! Closed forms marked "reference" are hard cases recorded from other solvers' failures.

use approx::{assert_abs_diff_eq, assert_relative_eq};
use infoset_linalg::internal::steady_filter;
use infoset_linalg::{Error, Matrix, Regulator};
use infoset_oracles::dense::{gap, inverse, spectral_radius};
use infoset_oracles::random::Draws;
use infoset_oracles::riccati::regulate;
use nalgebra::dmatrix;
use proptest::prelude::*;

fn scalar(a: f64, b: f64, q: f64, r: f64) -> Regulator {
    Regulator::new(dmatrix![a], dmatrix![b], dmatrix![q], dmatrix![r])
}

/// The noise is a state, so the errors dwarf the shocks and are tied by an exact signal.
#[test]
fn explosive_states_under_huge_noise_leave_their_roots_inverted() {
    for seed in 0..40 {
        let mut draws = Draws::new(seed);
        let (basis, mut f, mut b) = (draws.basis(3), Matrix::zeros(4, 4), Matrix::zeros(4, 2));
        let roots = dmatrix![2.0, 0.0, 0.0; 0.0, -1.25, 0.0; 0.0, 0.0, 0.3];
        f.view_mut((0, 0), (3, 3))
            .copy_from(&(&basis * roots * inverse(&basis)));
        b.view_mut((0, 0), (3, 1)).copy_from(&draws.matrix(3, 1));
        let h = draws.matrix(1, 3).insert_column(3, 1.0);
        for noise in [1e6, 1e7, 1e8, 1e9] {
            b[(3, 1)] = noise;
            let filter = steady_filter(&f, &b, &h, &Matrix::zeros(1, 2)).unwrap();
            assert_abs_diff_eq!(filter.spectral_radius, 0.8, epsilon = 1e-7);
            assert_relative_eq!(
                (&h * filter.prediction).norm() / noise,
                2.5,
                max_relative = 1e-7
            );
        }
    }
}

#[test]
fn reference_nilpotent_transition() {
    let problem = Regulator::new(
        dmatrix![0.0, 1.0; 0.0, 0.0],
        dmatrix![0.0; 1.0],
        Matrix::identity(2, 2),
        dmatrix![1.0],
    );
    assert_abs_diff_eq!(
        problem.solve().unwrap().value,
        dmatrix![1.0, 0.0; 0.0, 2.0],
        epsilon = 1e-13
    );
}

#[test]
fn reference_singular_control_cost() {
    let (a, b) = (dmatrix![0.0, -1.0; 0.0, 2.0], dmatrix![1.0, 0.0; 1.0, 1.0]);
    let solution = Regulator::new(
        a,
        b,
        dmatrix![1.0, 0.0; 0.0, 0.0],
        dmatrix![4.0, 2.0; 2.0, 1.0],
    )
    .solve()
    .unwrap();
    assert_abs_diff_eq!(
        solution.value,
        dmatrix![1.0, 0.0; 0.0, 0.0],
        epsilon = 1e-13
    );
}

#[test]
fn reference_state_cost_with_an_eigenvalue_of_minus_1e_17() {
    let (a, b) = (dmatrix![0.9, 0.3; 0.0, 0.5], dmatrix![1.0; 1.0]);
    let q = dmatrix![1.0, 0.0; 0.0, -1e-17];
    let solution = Regulator::new(a.clone(), b.clone(), q.clone(), dmatrix![1.0])
        .solve()
        .unwrap();
    assert!(
        gap(
            &regulate(&a, &b, &q, &dmatrix![1.0], &q, 500).0,
            &solution.value
        ) < 1e-12
    );
}

#[test]
fn the_scalar_problem_has_its_closed_form_over_extreme_costs() {
    for a in [0.0_f64, 0.5, 1.0, 1.05, -3.0] {
        for r in [1e-16, 1e-8, 1.0, 1e8, 1e14] {
            // P solves P² + (r(1 − a²) − 1) P − r = 0.
            let half = (r * (1.0 - a * a) - 1.0) / 2.0;
            let root = (half * half + r).sqrt();
            let expected = if half > 0.0 {
                r / (root + half)
            } else {
                root - half
            };
            assert_relative_eq!(
                scalar(a, 1.0, 1.0, r).solve().unwrap().value[0],
                expected,
                max_relative = 1e-8
            );
        }
    }
}

#[test]
fn a_unit_root_that_costs_nothing_is_solved_and_reported() {
    let solution = scalar(1.0, 1.0, 0.0, 1.0).solve().unwrap();
    assert_eq!((solution.value[0], solution.spectral_radius), (0.0, 1.0));
}

#[test]
fn a_control_that_is_free_and_useless_is_not_an_obstacle() {
    let problem = Regulator::new(
        dmatrix![2.0],
        dmatrix![1.0, 0.0],
        dmatrix![0.0],
        dmatrix![1.0, 0.0; 0.0, 0.0],
    );
    assert_abs_diff_eq!(problem.solve().unwrap().value[0], 3.0, epsilon = 1e-12);
}

#[test]
fn a_problem_with_no_loss_still_gets_a_stabilising_rule() {
    let solution = scalar(2.0, 1.0, 0.0, 0.0).solve().unwrap();
    assert_eq!(solution.value[0], 0.0);
    assert!((2.0 + solution.policy[0]).abs() < 1.0);
}

#[test]
fn empty_problems_are_solved() {
    let none = Matrix::zeros(0, 0);
    assert!(
        Regulator::new(none.clone(), none.clone(), none.clone(), none.clone())
            .solve()
            .unwrap()
            .value
            .is_empty()
    );
    let uncontrolled = Regulator::new(dmatrix![0.5], Matrix::zeros(1, 0), dmatrix![3.0], none);
    assert_abs_diff_eq!(uncontrolled.solve().unwrap().value[0], 4.0, epsilon = 1e-13);
}

#[test]
fn bad_problems_name_their_fault() {
    let error = |problem: Regulator| problem.solve().unwrap_err();
    assert!(matches!(
        error(scalar(1.2, 0.0, 1.0, 1.0)),
        Error::Unstabilizable { state: 0, .. }
    ));
    assert!(matches!(
        error(scalar(0.5, 1.0, 1.0, -1.0)),
        Error::NotPositiveSemidefinite {
            name: "control cost",
            ..
        }
    ));
    assert!(matches!(
        error(scalar(f64::NAN, 1.0, 1.0, 1.0)),
        Error::NotFinite {
            name: "transition",
            ..
        }
    ));
    let ordinary = || scalar(0.5, 1.0, 1.0, 1.0);
    assert!(matches!(
        error(ordinary().with_cross_cost(dmatrix![1.5])),
        Error::NotPositiveSemidefinite {
            name: "period loss",
            ..
        }
    ));
    assert!(matches!(
        error(ordinary().with_cross_cost(dmatrix![1.0, 0.0])),
        Error::Dimension { .. }
    ));
    assert!(matches!(
        error(ordinary().with_discount(f64::NAN)),
        Error::Discount { .. }
    ));
    assert!(scalar(1e200, 1.0, 1e200, 1.0).solve().is_err());
}

#[test]
fn a_problem_with_sixty_states_matches_backward_induction() {
    let mut draws = Draws::new(3);
    let (a, b, q) = (
        draws.transition(60, 1.1),
        draws.matrix(60, 7),
        draws.covariance(60, 10),
    );
    let r = Matrix::zeros(7, 7);
    let solution = Regulator::new(a.clone(), b.clone(), q.clone(), r.clone())
        .solve()
        .unwrap();
    assert!(
        gap(
            &regulate(&a, &b, &q, &r, &Matrix::identity(60, 60), 600).0,
            &solution.value
        ) < 1e-9
    );
}

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn the_regulator_matches_backward_induction_in_any_units(seed: u64, n in 1..6usize, m in 1..4usize, radius in 0.1..1.5, discount in 0.8..1.0_f64) {
        let mut draws = Draws::new(seed);
        let (a, b) = (draws.transition(n, radius), draws.matrix(n, m));
        // The loss is |C x + D u|², of any rank from m up.
        let targets = draws.count(m, n + m);
        let (c, d) = (draws.matrix(targets, n), draws.matrix(targets, m));
        let (x, u) = (draws.units(n), draws.units(m));
        let (cx, du) = (&c * &x, &d * &u);
        let solution = Regulator::new(inverse(&x) * &a * &x, inverse(&x) * &b * &u, cx.tr_mul(&cx), du.tr_mul(&du))
            .with_cross_cost(du.tr_mul(&cx))
            .with_discount(discount)
            .solve()
            .unwrap();
        let (value, policy) = (inverse(&x) * solution.value * inverse(&x), u * solution.policy * inverse(&x));
        let persistence = discount.sqrt() * spectral_radius(&(&a + &b * &policy));
        prop_assert!(persistence < 1.0);

        let mut expected = Matrix::identity(n, n);
        let mut rule = policy.clone() * f64::NAN;
        for _ in 0..100 + (20.0 / (1.0 - persistence)) as usize {
            let ahead = discount * b.transpose() * &expected;
            rule = -inverse(&(d.tr_mul(&d) + &ahead * &b)) * (ahead * &a + d.tr_mul(&c));
            let (closed, loss) = (&a + &b * &rule, &c + &d * &rule);
            expected = loss.tr_mul(&loss) + discount * closed.transpose() * expected * closed;
        }
        prop_assert!(gap(&expected, &value) < 1e-7, "{}", gap(&expected, &value));
        prop_assert!(gap(&rule, &policy) < 1e-7, "{}", gap(&rule, &policy));
    }
}
