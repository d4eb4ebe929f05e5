//! The regulator's fast route against the careful one and against backward induction.

use infoset_linalg::internal::largest;
use infoset_linalg::{Error, Matrix, Regulator, RegulatorSolution};
use infoset_oracles::dense::{gap, inverse, spectral_radius};
use infoset_oracles::random::Draws;
use infoset_oracles::riccati::regulate;
use nalgebra::dmatrix;
use proptest::prelude::*;

/// The answer of the fast route, which the public function must have taken.
fn fast(problem: &Regulator) -> RegulatorSolution {
    let solution = problem.by_doubling().expect("the fast route applies");
    assert_eq!(solution.value, problem.solve().unwrap().value);
    solution
}

/// The answer to a problem that the fast route must decline.
fn declined(problem: &Regulator) -> Result<RegulatorSolution, Error> {
    assert!(problem.by_doubling().is_none());
    problem.solve()
}

fn identity(n: usize) -> Matrix {
    Matrix::identity(n, n)
}

#[test]
fn ordinary_problems_of_every_size_match_backward_induction() {
    let mut draws = Draws::new(1);
    for (n, radius) in [
        (4, 0.95),
        (4, 1.1),
        (10, 0.95),
        (10, 1.1),
        (40, 1.1),
        (84, 1.1),
    ] {
        let m = n / 4;
        let (a, b) = (draws.transition(n, radius), draws.matrix(n, m));
        let (q, r) = (draws.covariance(n, n / 2), draws.covariance(m, m + 2));
        let solution = fast(&Regulator::new(a.clone(), b.clone(), q.clone(), r.clone()));
        let periods = 10 - (16.0 / solution.spectral_radius.ln()) as isize;
        let (value, policy) = regulate(&a, &b, &q, &r, &identity(n), periods as usize);
        assert!(gap(&value, &solution.value) < 1e-11);
        assert!(gap(&policy, &solution.policy) < 1e-10);
        assert!((spectral_radius(&(a + b * policy)) - solution.spectral_radius).abs() < 1e-8);
    }
}

#[test]
fn a_nilpotent_transition_has_its_closed_form() {
    let (a, b) = (dmatrix![0.0, 1.0; 0.0, 0.0], dmatrix![0.0; 1.0]);
    let solution = fast(&Regulator::new(a, b, identity(2), identity(1)));
    assert_eq!(solution.value, dmatrix![1.0, 0.0; 0.0, 2.0]);
    assert_eq!(solution.spectral_radius, 0.0);
}

#[test]
fn a_state_that_never_matters_has_exactly_no_value() {
    let a = dmatrix![0.5, 7.0, -3.0; 0.0, 0.9, 0.2; 0.0, 0.3, 1.1];
    let (b, q) = (
        dmatrix![50.0; 1.0; 2.0],
        dmatrix![0.0, 0.0, 0.0; 0.0, 1.0, 0.0; 0.0, 0.0, 2.0],
    );
    let solution = fast(&Regulator::new(
        a.clone(),
        b.clone(),
        q.clone(),
        identity(1),
    ));
    assert!(
        gap(
            &regulate(&a, &b, &q, &identity(1), &q, 500).0,
            &solution.value
        ) < 1e-12
    );
    assert_eq!(
        (solution.value.row(0).amax(), solution.policy[0]),
        (0.0, 0.0)
    );
}

/// Doubling converges here, to a solution that lets the state explode.
#[test]
fn an_explosive_root_that_costs_nothing_is_still_stabilised() {
    let free = Regulator::new(dmatrix![2.0], dmatrix![1.0], dmatrix![0.0], dmatrix![1.0]);
    assert!((declined(&free).unwrap().value[0] - 3.0).abs() < 1e-12);
    // The loss (x + u)² is zero under u = −x, which leaves the root 2.
    let crossed = Regulator::new(dmatrix![3.0], dmatrix![1.0], dmatrix![1.0], dmatrix![1.0])
        .with_cross_cost(dmatrix![1.0]);
    assert!((declined(&crossed).unwrap().value[0] - 3.0).abs() < 1e-12);
}

#[test]
fn a_loss_that_is_not_convex_or_not_symmetric_is_refused() {
    let problem = |q| Regulator::new(identity(2) * 0.5, identity(2), q, identity(2));
    for q in [
        dmatrix![1.0, 1.000001; 1.000001, 1.0],
        dmatrix![0.0, 1e-3; 1e-3, 1.0],
    ] {
        assert!(matches!(
            declined(&problem(q)),
            Err(Error::NotPositiveSemidefinite { .. })
        ));
    }
    assert!(matches!(
        declined(&problem(dmatrix![1.0, 0.1; 0.1000001, 1.0])),
        Err(Error::NotSymmetric { .. })
    ));
}

#[test]
fn any_entry_that_is_not_finite_is_refused() {
    for bad in [f64::NAN, f64::INFINITY] {
        for (part, place) in (0..5).flat_map(|part| (0..4).map(move |place| (part, place))) {
            let mut parts = [0.5, 1.0, 1.0, 1.0, 0.1].map(|size| identity(2) * size);
            parts[part][place] = bad;
            let [a, b, q, r, cross] = parts;
            let problem = Regulator::new(a, b, q, r).with_cross_cost(cross);
            assert!(matches!(declined(&problem), Err(Error::NotFinite { .. })));
        }
    }
}

/// Random problems, from tame to violently explosive, in any units and with losses of any rank.
#[test]
fn whatever_the_fast_route_accepts_the_careful_route_confirms() {
    let (cases, mut accepted) = (600, 0);
    for seed in 0..cases {
        let mut draws = Draws::new(seed);
        let (n, m) = (draws.count(1, 8), draws.count(1, 3));
        let radius = [0.5, 0.999, 1.0, 1.2, 3.0][draws.count(0, 4)];
        let (mut a, b) = (draws.transition(n, radius), draws.matrix(n, m));
        if seed % 7 == 0 {
            a.fill_upper_triangle(0.0, 0);
        }
        let targets = draws.count(m, n + m + 2);
        let c = draws.matrix(targets, n) * 10_f64.powf(draws.uniform(-3.0, 3.0));
        let d = draws.matrix(targets, m);
        let (x, u) = (draws.units(n), draws.units(m));
        let (back, cx, du) = (inverse(&x), c * &x, d * &u);
        let problem = Regulator::new(
            &back * a * &x,
            &back * b * &u,
            cx.tr_mul(&cx),
            du.tr_mul(&du),
        )
        .with_cross_cost(du.tr_mul(&cx))
        .with_discount([1.0, 0.96][draws.count(0, 1)]);
        let Some(quick) = problem.by_doubling() else {
            continue;
        };
        accepted += 1;
        let careful = problem.by_reduction().unwrap();
        let sizes = Matrix::from_diagonal(&careful.value.diagonal().map(|x| x.sqrt().recip()));
        let error = &sizes * (quick.value - careful.value) * &sizes;
        assert!(
            largest(error.as_slice()) < 1e-9,
            "{seed}: {:e}",
            error.amax()
        );
        let (quick_rule, rule) = (&u * quick.policy * &back, &u * careful.policy * &back);
        assert!(gap(&rule, &quick_rule) < 1e-8, "{seed}");
        assert!(
            (quick.spectral_radius - careful.spectral_radius).abs() < 1e-6,
            "{seed}"
        );
    }
    assert!(accepted > cases / 2, "{accepted}");
}

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn the_fast_route_gives_one_answer_in_any_units(seed: u64, n in 1..9usize, radius in 0.1..1.2) {
        let mut draws = Draws::new(seed);
        let m = n / 4 + 2;
        let (a, b) = (draws.transition(n, radius), draws.matrix(n, m));
        let (q, r) = (draws.covariance(n, n + 2), draws.covariance(m, m + 2));
        let (x, u) = (draws.units(n), draws.units(m));
        let back = inverse(&x);
        let solution = fast(&Regulator::new(&back * &a * &x, &back * &b * &u, &x * &q * &x, &u * &r * &u));
        let periods = 20 - (16.0 / solution.spectral_radius.ln()) as isize;
        let (value, policy) = regulate(&a, &b, &q, &r, &identity(n), periods as usize);
        prop_assert!(gap(&value, &(&back * solution.value * &back)) < 1e-10);
        prop_assert!(gap(&policy, &(u * solution.policy * back)) < 1e-9);
    }

    /// Rounding makes the loss see the roots faintly, and doubling then finds a plausible answer.
    #[test]
    fn unit_roots_that_the_loss_ignores_are_left_to_the_careful_route(seed: u64, hidden in 1..4usize) {
        let (mut draws, n) = (Draws::new(seed), hidden + 2);
        let mut a = draws.matrix(n, n).upper_triangle();
        (0..n).for_each(|i| a[(i, i)] = if i < hidden { 1.0 } else { 0.5 });
        let mut c = draws.matrix(2, n);
        c.columns_mut(0, hidden).fill(0.0);
        let basis = draws.basis(n);
        let c = c * &basis;
        let problem = Regulator::new(inverse(&basis) * a * basis, draws.matrix(n, 2), c.tr_mul(&c), identity(2));
        prop_assert!(problem.by_doubling().is_none());
    }

    #[test]
    fn an_explosive_root_that_no_control_reaches_is_refused(seed: u64, n in 2..6usize, root in 1.0..2.0) {
        let mut draws = Draws::new(seed);
        let (mut a, mut b, basis) = (draws.transition(n, 0.5), draws.matrix(n, 2), draws.basis(n));
        a.row_mut(0).fill(0.0);
        a[0] = root;
        b.row_mut(0).fill(0.0);
        let problem = Regulator::new(&basis * a * inverse(&basis), basis * b, identity(n), identity(2));
        let refused = matches!(declined(&problem), Err(Error::Unstabilizable { .. }));
        prop_assert!(refused);
    }
}
