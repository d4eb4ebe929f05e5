//! Model-file equations solved for agents who see only some variables.

use infoset::nalgebra::{dmatrix, stack};
use infoset::{Equilibrium, Error, LinearModel, Matrix, Revelation};
use infoset_oracles::dense::largest;
use infoset_oracles::random::Draws;
use infoset_oracles::stacked::{Affine, Sample};
use proptest::prelude::*;

use crate::assert_close;

/// `A₋`, `A₀`, `A₊`, `A_e` and `B`.
struct Equations([Matrix; 5]);

impl Equations {
    fn model(&self) -> LinearModel {
        let [lag, current, lead, expected, shock] = self.0.clone();
        LinearModel::new(lag, current, lead, shock)
            .unwrap()
            .with_current_expectations(&expected)
            .unwrap()
    }

    /// The equations hold along the responses, and the agents' errors are orthogonal to what they see.
    fn assert_solved_by(&self, equilibrium: &Equilibrium, indicators: &Matrix) {
        let [lag, current, lead, expected, shock] = &self.0;
        let periods =
            100 + (15.0 / (1.0 - equilibrium.filter().error_persistence())).min(20_000.0) as usize;
        let actual = equilibrium
            .variables()
            .unwrap()
            .impulse_responses(periods)
            .unwrap();
        let believed = equilibrium
            .estimates()
            .unwrap()
            .impulse_responses(periods)
            .unwrap();
        let ahead = self.model().solve().unwrap().transition;
        let size = largest(actual.iter().chain(&believed).flatten()).max(1.0);
        for t in 0..5 {
            let given = if t == 0 {
                shock.clone()
            } else {
                lag * &actual[t - 1]
            };
            assert!(
                largest(
                    &(given + current * &actual[t] + (lead * &ahead + expected) * &believed[t])
                ) < 1e-8 * size
            );
            let covariance: Matrix = (t..periods)
                .map(|k| (&actual[k] - &believed[k]) * (indicators * &actual[k - t]).transpose())
                .sum();
            assert!(largest(&covariance) < 1e-5 * size * size, "{covariance}");
        }
    }
}

/// Campbell's growth model in `(k, a, c, y, r)`, with end-of-period capital.
fn growth() -> Equations {
    let (alpha, g, r, delta) = (0.667, 0.005, 0.015, 0.025);
    let (l1, l2, l3) = (
        (1.0 + r) / (1.0 + g),
        alpha * (r + delta) / ((1.0 - alpha) * (1.0 + g)),
        alpha * (r + delta) / (1.0 + r),
    );
    let lag = dmatrix![-l1, 0.0; 0.0, -0.95; alpha - 1.0, 0.0; l3, 0.0].resize(5, 5, 0.0);
    let current = dmatrix![1.0, -l2, l1 + l2 - 1.0, 0.0, 0.0; 0.0, 1.0, 0.0, 0.0, 0.0; 0.0, -alpha, 0.0, 1.0, 0.0; 0.0, -l3, 0.0, 0.0, 1.0; 0.0, 0.0, 1.0, 0.0, 0.0];
    let lead = dmatrix![0.0, 0.0, -1.0, 0.0, 1.0].insert_rows(0, 4, 0.0);
    Equations([
        lag,
        current,
        lead,
        Matrix::zeros(5, 5),
        dmatrix![0.0; -1.0; 0.0; 0.0; 0.0],
    ])
}

fn pick(n: usize, rows: &[usize]) -> Matrix {
    Matrix::identity(n, n).select_rows(rows)
}

/// The roots and variances were computed with NumPy.
#[test]
fn the_growth_model_has_the_reference_verdicts_in_end_of_period_timing() {
    for (seen, verdict, root, variance) in [
        (&[0, 1][..], Revelation::Instant, None, 5.377_040_33),
        (
            &[3],
            Revelation::Asymptotic,
            Some(0.970_149_25),
            5.377_040_33,
        ),
        (&[4], Revelation::Never, Some(1.089_671_76), 10.523_370_3),
    ] {
        let equilibrium = growth()
            .model()
            .solve_observing(&pick(5, seen))
            .unwrap()
            .equilibrium;
        let knowledge = equilibrium.knowledge().unwrap();
        assert_eq!(knowledge.verdict, verdict);
        assert!(root.is_none_or(|root| (root - knowledge.deciding_root.unwrap()).abs() < 1e-8));
        assert!(
            (equilibrium
                .variables()
                .unwrap()
                .moments()
                .unwrap()
                .variance(2)
                .unwrap()
                - variance)
                .abs()
                < 1e-7
        );
        if verdict == Revelation::Never {
            assert!((knowledge.half_life - 0.5_f64.ln() / 0.917_707_55_f64.ln()).abs() < 1e-5);
            assert!((knowledge.error_variances[1] - 9.605_424_32).abs() < 1e-7);
            assert_eq!(
                (knowledge.error_variances[2], knowledge.error_variances[4]),
                (0.0, 0.0)
            );
        }
    }
}

#[test]
fn the_verdict_is_about_the_variables_and_not_the_state_vector() {
    // x is an AR(1) with two shocks that no one can tell apart, and y = 2x is carried as a second state.
    let (none, lag) = (Matrix::zeros(2, 2), dmatrix![-0.25, -0.125; 0.0, 0.0]);
    let model = LinearModel::new(
        lag,
        dmatrix![1.0, 0.0; -2.0, 1.0],
        none,
        dmatrix![-1.0, -3.0; 0.0, 0.0],
    )
    .unwrap();
    let equilibrium = model.solve_observing(&pick(2, &[0])).unwrap().equilibrium;
    assert_eq!(
        (
            equilibrium.filter().revelation(),
            equilibrium.knowledge().unwrap().verdict
        ),
        (Revelation::Never, Revelation::Instant)
    );
}

/// `z` and `w` are AR(1) and white noise, `s = z + w`, and `c` is set by `E[c] = weight · z + (1 − weight) E[z]`.
fn pinned_in_expectation(weight: f64) -> LinearModel {
    let current = dmatrix![1.0, 0.0, 0.0; -1.0, 1.0, 0.0; -weight, 0.0, 0.0];
    let expected = dmatrix![weight - 1.0, 0.0, 1.0].insert_rows(0, 2, 0.0);
    Equations([
        dmatrix![-0.5].resize(3, 3, 0.0),
        current,
        Matrix::zeros(3, 3),
        expected,
        -Matrix::identity(3, 2),
    ])
    .model()
}

#[test]
fn a_singular_current_matrix_is_refused_only_if_it_asks_for_what_agents_do_not_know() {
    let solved = pinned_in_expectation(0.0)
        .solve_observing(&pick(3, &[1]))
        .unwrap();
    assert_eq!(solved.choices, [2]);
    let (actual, believed) = (
        solved.equilibrium.variables().unwrap(),
        solved.equilibrium.estimates().unwrap(),
    );
    assert_close(
        &believed.observation().rows(0, 1).into_owned(),
        &actual.observation().rows(2, 1).into_owned(),
        1e-14,
    );
    assert!(
        pinned_in_expectation(1.0)
            .solve_observing(&pick(3, &[0]))
            .is_ok()
    );
    let refused = pinned_in_expectation(1.0).solve_observing(&pick(3, &[1]));
    assert!(matches!(
        refused,
        Err(Error::InformationallyInfeasible { equation: 2, .. })
    ));
}

/// `z` is an AR(1), `s = z + w`, and the level `p` adds up `z`.
#[test]
fn a_level_that_the_indicators_ignore_is_estimated_from_its_known_start() {
    let current = dmatrix![1.0, 0.0, 0.0; -1.0, 1.0, 0.0; -1.0, 0.0, 1.0];
    let model = LinearModel::new(
        dmatrix![-0.5, 0.0, 0.0; 0.0, 0.0, 0.0; 0.0, 0.0, -1.0],
        current,
        Matrix::zeros(3, 3),
        -Matrix::identity(3, 2),
    )
    .unwrap();
    assert_eq!(
        model
            .solve_observing(&pick(3, &[0, 1]))
            .unwrap()
            .equilibrium
            .knowledge()
            .unwrap()
            .verdict,
        Revelation::Asymptotic
    );
    let equilibrium = model.solve_observing(&pick(3, &[1])).unwrap().equilibrium;
    assert_eq!(
        equilibrium.knowledge().unwrap().error_variances[2],
        f64::INFINITY
    );

    const PERIODS: usize = 40;
    let (mut z, mut level, mut signals) = (
        Affine::shocks(&dmatrix![0.0], 0, 2 * PERIODS),
        Affine::shocks(&dmatrix![0.0], 0, 2 * PERIODS),
        Vec::new(),
    );
    for t in 0..PERIODS {
        z = z
            .mapped(&dmatrix![0.5])
            .plus(&Affine::shocks(&dmatrix![1.0], 2 * t, 2 * PERIODS));
        level = level.plus(&z);
        signals.push(z.plus(&Affine::shocks(&dmatrix![1.0], 2 * t + 1, 2 * PERIODS)));
    }
    let projection =
        &level.loading * Sample::new(&signals, &Matrix::zeros(PERIODS, 1), 2 * PERIODS).projector();
    for (lag, response) in equilibrium
        .estimates()
        .unwrap()
        .impulse_responses(4)
        .unwrap()
        .iter()
        .enumerate()
    {
        assert_close(
            &projection.columns(2 * (PERIODS - 1 - lag), 2).into_owned(),
            &response.rows(2, 1).into_owned(),
            1e-9,
        );
    }
}

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn the_equations_hold_and_the_estimates_are_projections(seed: u64, n in 1..5usize, shocks in 1..4usize, singular: bool) {
        let mut draws = Draws::new(seed);
        let (t, f) = (draws.transition(n, 0.8), draws.transition(n, 0.7));
        let mut expected = draws.matrix(n, n) * 0.3;
        let mut equations = [-&t, Matrix::identity(n, n) + &f * &t - &expected, -f, expected.clone(), draws.matrix(n, shocks)];
        if singular {
            // A further variable that affects nothing, and whose expectation is that of the first.
            expected = stack![expected, 0; -Matrix::identity(1, n), dmatrix![1.0]];
            equations = equations.map(|matrix| matrix.insert_row(n, 0.0));
            for matrix in &mut equations[..3] {
                *matrix = matrix.clone().insert_column(n, 0.0);
            }
            equations[3] = expected;
        }
        let count = draws.count(1, n);
        let (equations, indicators) = (Equations(equations), draws.matrix(count, n + usize::from(singular)));
        let solved = equations.model().solve_observing(&indicators).unwrap();
        prop_assert_eq!(solved.choices.len(), usize::from(singular));
        equations.assert_solved_by(&solved.equilibrium, &indicators);
    }
}
