//! How fast agents learn, and what they make of roots that their indicators ignore.

use infoset::linalg::Error as MatrixError;
use infoset::nalgebra::{dmatrix, stack};
use infoset::{Economy, Equilibrium, Error, Knowledge, Matrix, Revelation};
use infoset_oracles::dense::inverse;
use infoset_oracles::random::Draws;
use infoset_oracles::riccati;

use crate::assert_close;
use crate::fast_solution::models::Equations;
use crate::fast_solution::models::Term::{Lag, Now, Shock};

fn knowledge(equations: &Equations, seen: &[usize]) -> Knowledge {
    let n = equations.variables();
    let indicators = Matrix::identity(n, n).select_rows(seen);
    let solution = equations.model().solve_observing(&indicators).unwrap();
    solution.equilibrium.knowledge().unwrap()
}

fn white_noise(size: f64) -> Equations {
    Equations::new(1, &[&[(-1.0, Now, 0), (size, Shock, 0)]])
}

/// Adds `(1 + θL)` times a variable.
fn averaged(equations: &mut Equations, variable: usize, theta: f64) -> usize {
    equations.define(&[(1.0, Now, variable), (theta, Lag, variable)])
}

#[track_caller]
fn assert_learns(found: &Knowledge, verdict: Revelation, half_life: f64) {
    assert_eq!(found.verdict, verdict);
    assert!(
        found.half_life == half_life || (found.half_life - half_life).abs() < 1e-9,
        "{found:?}"
    );
}

/// Errors about `e` from `e + θ e(−1)` die at the rate `θ` or `1/θ`, and `1 − 1/θ²` of it stays hidden.
#[test]
fn errors_about_a_moving_average_halve_at_the_rate_of_its_stable_root() {
    for size in [1e-6, 1.0, 1e6] {
        for (theta, verdict, half_life, share) in [
            (0.25, Revelation::Asymptotic, 0.5, 0.0),
            (1.0, Revelation::Asymptotic, f64::INFINITY, 0.0),
            (2.0, Revelation::Never, 1.0, 0.75),
        ] {
            let mut equations = white_noise(size);
            let seen = averaged(&mut equations, 0, theta);
            let found = knowledge(&equations, &[seen]);
            assert_learns(&found, verdict, half_life);
            assert!((found.error_variances[0] / (size * size) - share).abs() < 1e-9);
        }
    }
}

#[test]
fn with_a_spare_indicator_only_the_root_that_both_share_slows_learning() {
    let mut equations = white_noise(1.0);
    let common = averaged(&mut equations, 0, 0.25);
    let seen = [0.9, -0.8].map(|theta| averaged(&mut equations, common, theta));
    assert_learns(&knowledge(&equations, &seen), Revelation::Asymptotic, 0.5);
}

#[test]
fn errors_that_end_have_no_half_life() {
    let mut lagged = white_noise(1.0);
    lagged.define(&[(1.0, Lag, 0)]);
    assert_learns(&knowledge(&lagged, &[0]), Revelation::Asymptotic, 0.0);

    // y − x = 0.5 (y − x)(−1) has a root, but no shock ever parts the two.
    let mut same = white_noise(1.0);
    same.define(&[(1.0, Now, 0), (0.5, Lag, 1), (-0.5, Lag, 0)]);
    assert_learns(&knowledge(&same, &[0]), Revelation::Instant, 0.0);
    assert_learns(&knowledge(&same, &[1]), Revelation::Instant, 0.0);
}

#[test]
fn an_error_that_is_a_random_walk_never_halves() {
    let equations = Equations::new(
        2,
        &[
            &[(-1.0, Now, 0), (1.0, Shock, 0)],
            &[(-1.0, Now, 1), (1.0, Lag, 1), (1.0, Shock, 1)],
        ],
    );
    let found = knowledge(&equations, &[0]);
    assert_learns(&found, Revelation::Never, f64::INFINITY);
}

/// The last state is a trend that the others feed. It also shows in the first, but not in `H'ξ`.
#[test]
fn the_gain_of_a_hidden_trend_is_the_limit_of_the_recursion_from_a_known_start() {
    for seed in 0..16 {
        let mut draws = Draws::new(seed);
        let m = draws.count(2, 4);
        let n = if seed % 4 == 0 { m } else { m - 1 };
        let f = stack![draws.transition(m, 0.6), 0; draws.matrix(1, m), dmatrix![1.0]];
        let (b, h) = (draws.matrix(m + 1, m + 3), draws.matrix(n, m));
        let mut basis = Matrix::identity(m + 1, m + 1);
        basis[(0, m)] = draws.uniform(0.5, 2.0);
        let back = inverse(&basis);
        let (f, b, h) = (
            &basis * f * &back,
            basis * b,
            h.insert_column(m, 0.0) * back,
        );
        let q = &b * b.transpose();
        let expected = riccati::filter_after(&f, &q, &h, q.clone(), 200);

        let economy = Economy::from_loading(f, b, h).unwrap();
        let filter = economy.filter_from_known_trends().unwrap();
        assert_eq!(filter.revelation(), Revelation::Never);
        assert_close(&expected.gain, filter.parallel_gain(), 1e-8);
        for (limit, found) in [
            (expected.prediction, filter.prediction_covariance()),
            (expected.error, filter.error_covariance()),
        ] {
            assert!(found[(0, 0)].is_infinite() && found[(m, m)].is_infinite());
            let stationary = |matrix: &Matrix| matrix.rows(1, m - 1).into_owned();
            assert_close(&stationary(&limit), &stationary(found), 1e-8);
            assert_close(&stationary(&limit), &stationary(&found.transpose()), 1e-8);
        }
    }
}

/// `k⁺ = 1.5 k + a − E k`, `a⁺ = 0.5 a + u`, `z⁺ = 0.5 z + √0.875 v` and white noise `w`. Agents see
/// `z + w`, with the gain 0.5, and `a + noise · w`. The state is `basis · (k, a, z, w)`.
fn hidden_capital(noise: f64, basis: &Matrix) -> Economy {
    let back = inverse(basis);
    let moved = |matrix: Matrix| basis * matrix.resize(4, 4, 0.0) * &back;
    let loading =
        basis * Matrix::from_diagonal(&vec![1.0, 0.875_f64.sqrt(), 1.0].into()).insert_row(0, 0.0);
    let indicators = dmatrix![0.0, 1.0, 0.0, noise; 0.0, 0.0, 1.0, 1.0] * &back;
    Economy::from_loading(
        moved(dmatrix![1.5, 1.0, 0.0; 0.0, 0.5, 0.0; 0.0, 0.0, 0.5]),
        loading,
        indicators,
    )
    .and_then(|economy| economy.with_feedback(moved(dmatrix![-1.0]), Matrix::zeros(2, 4)))
    .unwrap()
}

#[test]
fn an_explosive_state_may_go_unseen_only_if_agents_can_work_it_out() {
    for seed in 0..8 {
        let mut draws = Draws::new(seed);
        let basis = match seed {
            0 => Matrix::identity(4, 4),
            _ => draws.basis(4),
        };
        let economy = hidden_capital(0.0, &basis);
        let filter = economy.filter_from_known_trends().unwrap();
        let estimates = filter.outcomes(&Matrix::zeros(4, 4), &inverse(&basis));
        for (t, found) in (0..).zip(estimates.unwrap().impulse_responses(8).unwrap()) {
            let (a, error, size) = (0.5_f64.powi(t), 0.5 * 0.25_f64.powi(t), 0.875_f64.sqrt());
            let guessed =
                dmatrix![size * (a - error), error; size * error, f64::from(t == 0) - error];
            let known = dmatrix![2.0 * f64::from(t) * a; a];
            let expected = stack![known, 0; 0, guessed];
            assert_close(&expected, &found, 1e-9);
        }
        assert!(matches!(
            hidden_capital(1.0, &basis).filter_from_known_trends(),
            Err(Error::Matrix(MatrixError::Undetectable { .. }))
        ));
    }
}

#[test]
fn an_explosive_state_that_no_shock_moves_is_known_and_keeps_its_root() {
    let f = Matrix::from_diagonal(&vec![2.0, 0.0, 0.0].into());
    let loading = Matrix::identity(2, 2).insert_row(0, 0.0);
    let economy = Economy::from_loading(f.clone(), loading, dmatrix![0.0, 1.0, 1.0]).unwrap();
    let filter = economy.filter_from_known_trends().unwrap();
    assert_close(&dmatrix![0.0; 0.5; 0.5], filter.gain(), 1e-12);
    assert_eq!(filter.economy().full_information_transition(), f);
}

#[test]
fn agents_in_real_time_take_the_steps_of_the_recursion() {
    let mut draws = Draws::new(1);
    let (f, h) = (draws.transition(3, 0.9), draws.matrix(1, 3));
    let (q, start) = (draws.covariance(3, 3), draws.covariance(3, 3));
    let economy = Economy::new(f.clone(), q.clone(), h.clone()).unwrap();
    let filter = economy.real_time(draws.vector(3), &start, 6).unwrap();
    assert_eq!(filter.steps().len(), 6);
    for (found, expected) in filter
        .steps()
        .iter()
        .zip(riccati::filter(&f, &q, &h, start))
    {
        assert_close(&expected.error, &found.error_covariance, 1e-12);
    }
}

/// An AR(1) with the root 0.5 and noise of these sizes has the gain 0.5.
#[test]
fn the_short_process_of_an_equilibrium_has_the_scalar_filters_responses_in_any_units() {
    for unit in [1e-7, 1.0, 1e7] {
        let loading = dmatrix![0.875_f64.sqrt(), 0.0; 0.0, 1.0];
        let f = dmatrix![0.5, 0.0; 0.0, 0.0];
        let economy = Economy::from_loading(f, &loading * unit, dmatrix![1.0, 1.0]).unwrap();
        let (own, none) = (dmatrix![1.0, 0.0], Matrix::zeros(1, 2));
        let equilibrium = Equilibrium::new(economy.filter().unwrap(), own, none).unwrap();
        let responses = equilibrium.process(&[0]).unwrap().impulse_responses(6);
        for (t, found) in (0..).zip(responses.unwrap()) {
            let (state, error) = (0.5_f64.powi(t), 0.5 * 0.25_f64.powi(t));
            let expected = dmatrix![state, 0.0; state - error, error] * &loading;
            assert_close(&expected, &(found / unit), 1e-10);
        }
    }
}
