//! Rational expectations under full information.

use approx::assert_abs_diff_eq;
use infoset::nalgebra::dmatrix;
use infoset::{Determinacy, Error, ForwardSystem, LinearModel, Matrix, Verdict};
use infoset_oracles::dense::{inverse, spectral_radius};
use infoset_oracles::random::Draws;
use proptest::prelude::*;

use crate::assert_close;

fn scalar(lag: f64, current: f64, lead: f64) -> LinearModel {
    LinearModel::new(
        dmatrix![lag],
        dmatrix![current],
        dmatrix![lead],
        dmatrix![-1.0],
    )
    .unwrap()
}

#[test]
fn herbst_eq_1_is_determinate_only_for_theta_above_one() {
    for (theta, verdict) in [
        (0.5, Verdict::Indeterminate),
        (1.0, Verdict::Indeterminate),
        (1.01, Verdict::Unique),
    ] {
        let determinacy = scalar(0.0, 1.0, -1.0 / theta).determinacy().unwrap();
        assert_eq!(determinacy.verdict, verdict);
        assert_abs_diff_eq!(determinacy.roots[0].re, theta, epsilon = 1e-14);
    }
    let solution = scalar(0.0, 1.0, -0.5).solve().unwrap();
    assert_eq!((solution.transition[0], solution.impact[0]), (0.0, 1.0));
}

#[test]
fn an_explosive_model_shows_its_roots() {
    let Err(Error::NoUniqueSolution(determinacy)) = scalar(-1.5, 1.0, 0.0).solve() else {
        panic!()
    };
    assert_eq!(determinacy.verdict, Verdict::NoStableSolution);
    assert!(determinacy.to_string().contains("1.5000"));
}

#[test]
fn static_models_and_random_walks_are_solved() {
    assert_eq!(scalar(0.0, 2.0, 0.0).solve().unwrap().impact[0], 0.5);
    assert_eq!(scalar(-1.0, 1.0, 0.0).solve().unwrap().transition[0], 1.0);
}

#[test]
fn the_right_count_of_roots_is_not_enough() {
    // The explosive root belongs to the predetermined variable, and the stable one to the free one.
    let system =
        ForwardSystem::new(&Matrix::identity(2, 2), &dmatrix![2.0, 0.0; 0.0, 0.5], 1).unwrap();
    let determinacy = system.determinacy().unwrap();
    assert_eq!(
        (determinacy.verdict, determinacy.explosive_roots),
        (Verdict::NoStableSolution, 1)
    );
    assert!(determinacy.to_string().contains("rank condition"));
}

#[test]
fn dependent_equations_are_named() {
    let twice = dmatrix![1.0, 1.0; 2.0, 2.0];
    let model = LinearModel::new(
        &twice * -0.5,
        twice.clone(),
        &twice * 0.1,
        dmatrix![1.0; 2.0],
    )
    .unwrap();
    assert_eq!(
        model.solve().unwrap_err(),
        Error::Matrix(infoset::linalg::Error::SingularPencil)
    );
}

/// The values were computed with NumPy for Campbell's (1994) parameters.
#[test]
fn the_growth_model_has_the_reference_consumption_function() {
    let (alpha, phi, g, r, delta) = (0.667, 0.95, 0.005, 0.015, 0.025);
    let (l1, l2, l3) = (
        (1.0 + r) / (1.0 + g),
        alpha * (r + delta) / ((1.0 - alpha) * (1.0 + g)),
        alpha * (r + delta) / (1.0 + r),
    );
    let lead = dmatrix![1.0, 0.0, 0.0; 0.0, 1.0, 0.0; l3, -l3, 1.0];
    let current = dmatrix![l1, l2, 1.0 - l1 - l2; 0.0, phi, 0.0; 0.0, 0.0, 1.0];
    let path = ForwardSystem::new(&lead, &current, 2)
        .unwrap()
        .solve()
        .unwrap();
    assert_close(&dmatrix![0.588_087_56, 0.228_441_30], &path.policy, 1e-8);
}

/// `(I − forward · L⁻¹)(I − backward · L) y + …`, whose roots are those of `backward` and the
/// reciprocals of those of `forward`. Random columns are zero, as for static variables.
fn planted(draws: &mut Draws, n: usize, backward: f64, forward: f64) -> (Matrix, Matrix) {
    let mut sparse = |radius: f64| {
        let (mut matrix, kept) = (draws.matrix(n, n), draws.count(0, n - 1));
        for j in (0..n).filter(|&j| j != kept) {
            matrix.column_mut(j).scale_mut(draws.count(0, 1) as f64);
        }
        &matrix * (radius / spectral_radius(&matrix))
    };
    (sparse(backward), sparse(forward))
}

/// `k⁺ = A k + B u` and `E u⁺ = C k + D u`, for two interleaved economies that barely touch.
#[test]
fn tiny_coefficients_of_the_saddle_path_are_as_accurate_as_large_ones() {
    for seed in 0..20 {
        let mut draws = Draws::new(seed);
        let mut current = Matrix::from_fn(8, 8, |i, j| if (i + j) % 2 == 0 { 0.1 } else { 1e-13 })
            .component_mul(&draws.matrix(8, 8));
        (0..8).for_each(|i| current[(i, i)] = if i < 4 { 0.5 } else { 2.0 });
        let [a, b, c, d] =
            [(0, 0), (0, 4), (4, 0), (4, 4)].map(|at| current.view(at, (4, 4)).into_owned());
        // This iteration only multiplies and adds, so it keeps small entries accurate.
        let expected = (0..500).fold(Matrix::zeros(4, 4), |rule, _| {
            &rule + (&rule * (&a + &b * &rule) - &c - &d * &rule) / 2.0
        });
        let policy = ForwardSystem::new(&Matrix::identity(8, 8), &current, 4)
            .unwrap()
            .solve()
            .unwrap()
            .policy;
        assert_close(
            &Matrix::repeat(4, 4, 1.0),
            &policy.component_div(&expected),
            1e-10,
        );
    }
}

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn a_planted_solution_is_recovered_in_any_units(seed: u64, n in 1..8usize, backward in 0.0..1.0, forward in 0.0..0.99) {
        let mut draws = Draws::new(seed);
        let (t, f) = planted(&mut draws, n, backward, forward);
        let (impact, units) = (draws.matrix(n, 2), draws.units(n));
        let mix = if seed % 2 == 0 { draws.basis(n) } else { Matrix::identity(n, n) };
        let equations = draws.units(n) * mix;
        let model = LinearModel::new(
            -&equations * &t * &units,
            &equations * (Matrix::identity(n, n) + &f * &t) * &units,
            -&equations * f * &units,
            -equations * &impact,
        );
        let solution = model.unwrap().solve().unwrap();
        assert_close(&t, &(&units * solution.transition * inverse(&units)), 1e-7);
        assert_close(&impact, &(units * solution.impact), 1e-7);
    }

    #[test]
    fn the_verdict_follows_the_planted_roots(seed: u64, n in 1..8usize, outside in 1.01..2.0, explosive: bool) {
        let mut draws = Draws::new(seed);
        let (t, f) = if explosive { planted(&mut draws, n, outside, 0.4) } else { planted(&mut draws, n, 0.4, outside) };
        let model = LinearModel::new(-&t, Matrix::identity(n, n) + &f * &t, -f, Matrix::zeros(n, 0)).unwrap();
        let expected = if explosive { Verdict::NoStableSolution } else { Verdict::Indeterminate };
        prop_assert_eq!(model.determinacy().unwrap().verdict, expected);
    }
}

/// The verdict on `lead · E x⁺ = current · x` for two diagonal matrices.
fn diagonal_verdict(lead: &[f64], current: &[f64], predetermined: usize) -> Determinacy {
    let [lead, current] = [lead, current].map(|x| Matrix::from_diagonal(&x.to_vec().into()));
    let system = ForwardSystem::new(&lead, &current, predetermined).unwrap();
    system.determinacy().unwrap()
}

#[test]
fn a_variable_without_a_lead_has_no_root_unless_it_is_predetermined() {
    let found = diagonal_verdict(&[1.0, 0.0], &[0.5, 1.0], 1);
    assert_eq!(found.verdict, Verdict::Unique);
    assert_eq!((found.roots.len(), found.forward_looking), (1, 0));

    // The equation k = 0 fails from any other start.
    let found = diagonal_verdict(&[0.0, 1.0], &[1.0, 2.0], 1);
    assert_eq!(found.verdict, Verdict::NoStableSolution);
    assert_eq!((found.roots.len(), found.forward_looking), (2, 1));
}

#[test]
fn a_verdict_lists_six_roots_on_either_side_and_blames_the_rank_only_if_the_count_is_right() {
    let roots = Vec::from_iter((1..=16).map(|i| f64::from(2 * i - 1) / 16.0));
    let text = diagonal_verdict(&[1.0; 16], &roots, 8).to_string();
    let listed = Vec::from_iter(roots[2..14].iter().map(|root| format!("{root:.4}")));
    assert!(text.ends_with(&format!("moduli {}", listed.join(", "))));
    assert!(!text.contains("rank"), "{text}");
    for (roots, is_rank) in [([2.0, 0.5], true), ([2.0, 3.0], false)] {
        let text = diagonal_verdict(&[1.0; 2], &roots, 1).to_string();
        assert_eq!(text.contains("rank condition"), is_rank, "{text}");
    }
}
