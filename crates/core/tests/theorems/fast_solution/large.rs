//! Models large enough for `solve` and the agents' filter to use doubling.

use infoset::nalgebra::{self, dmatrix};
use infoset::{Economy, ForwardSystem, Matrix, Revelation, Root, linalg};
use infoset_oracles::dense::gap;
use infoset_oracles::random::Draws;
use infoset_oracles::{agents, random::RandomEconomy};

use super::models::Term::{Lag, Lead, Now, Shock};
use super::models::{Equations, planted};
use super::responses;
use crate::assert_close;

/// A ring of sectors, each with output, a price and two shocks.
fn ring(sectors: usize) -> Equations {
    let sector = |i: usize| {
        let ([y, p, a, z], next) = ([0, 1, 2, 3].map(|k| 4 * i + k), 4 * ((i + 1) % sectors));
        let share = i as f64 / sectors as f64;
        [
            vec![
                (-1.0, Now, y),
                (0.5, Lead, y),
                (0.3, Lag, y),
                (-0.2, Now, p),
                (0.1, Now, next),
                (1.0, Now, z),
            ],
            vec![
                (-1.0, Now, p),
                (0.6, Lead, p),
                (0.2, Lag, p),
                (0.15, Now, y),
                (-0.15, Now, a),
                (0.1, Now, next + 1),
            ],
            vec![
                (-1.0, Now, a),
                (0.5 + 0.4 * share, Lag, a),
                (1.0, Shock, 2 * i),
            ],
            vec![
                (-1.0, Now, z),
                (0.8 - 0.3 * share, Lag, z),
                (0.5, Shock, 2 * i + 1),
            ],
        ]
    };
    let rows: Vec<_> = (0..sectors).flat_map(sector).collect();
    Equations::new(
        2 * sectors,
        &rows.iter().map(Vec::as_slice).collect::<Vec<_>>(),
    )
}

#[test]
fn a_planted_solution_and_its_roots_are_recovered() {
    for (seed, n) in [(1, 50), (2, 90), (3, 210)] {
        let model = planted(&mut Draws::new(seed), n, 3, 0.9, 0.8);
        let solution = model.equations.model().solve().unwrap();
        assert_close(&model.transition, &solution.transition, 1e-10);
        assert_close(&model.impact, &solution.impact, 1e-10);
        // The lead matrix was planted with the reciprocals of the explosive roots.
        let explosive = linalg::eigenvalues(&-&model.equations.0[2]).unwrap();
        let planted = linalg::eigenvalues(&model.transition)
            .unwrap()
            .into_iter()
            .chain(explosive.iter().map(Root::inv));
        let planted: Vec<Root> = planted
            .filter(|root| root.norm() > 0.0 && root.is_finite())
            .collect();
        let found = &solution.determinacy.roots;
        assert_eq!(planted.len(), found.len());
        assert!(planted.iter().all(|root| {
            found
                .iter()
                .any(|other| (root - other).norm() < 1e-7 * root.norm())
        }));
        assert!(found.is_sorted_by_key(|root| root.norm()));
    }
}

#[test]
fn agents_in_a_ring_follow_the_textbook_filter() {
    let (sectors, n) = (13, 52);
    let mut equations = ring(sectors);
    // A variable that moves only through expectations, and a process that nothing moves.
    let choice = equations.define(&[(1.0, Lead, 0)]);
    equations.define(&[(0.7, Lag, n + 1)]);
    let prices: Vec<usize> = (0..sectors).map(|i| 4 * i + 1).collect();
    let picked = |rows: &[usize]| Matrix::identity(n + 2, n + 2).select_rows(rows);
    let equilibrium = equations
        .model()
        .solve_observing(&picked(&[&prices[..], &[choice]].concat()))
        .unwrap()
        .equilibrium;
    let (filter, economy) = (equilibrium.filter(), equilibrium.filter().economy());
    let r = economy.transition().nrows();
    let textbook = agents::settled(
        &RandomEconomy {
            transition: economy.transition().clone(),
            loading: economy.shock_loading().clone(),
            indicators: economy.indicators().rows(0, sectors).into_owned(),
            choices_on_states: Matrix::zeros(r, 0),
            choices_on_indicators: Matrix::zeros(sectors, 0),
            rule: Matrix::zeros(0, r),
        },
        300,
    );
    assert_close(
        &textbook.gain.clone().insert_column(sectors, 0.0),
        filter.parallel_gain(),
        1e-10,
    );
    let unexplained =
        Matrix::identity(r, r) - &textbook.gain * economy.indicators().rows(0, sectors);
    assert_close(
        &(&unexplained * filter.prediction_covariance()),
        filter.error_covariance(),
        1e-10,
    );
    let (f, b) = (economy.transition(), economy.shock_loading());
    assert_close(
        &(f * filter.error_covariance() * f.transpose() + b * b.transpose()),
        filter.prediction_covariance(),
        1e-10,
    );
    let radius = infoset_oracles::dense::spectral_radius(&(unexplained * f));
    assert!((filter.error_persistence() - radius).abs() < 1e-6);

    let knowledge = equilibrium.knowledge().unwrap();
    assert_eq!(
        (knowledge.verdict, knowledge.deciding_root),
        (Revelation::Never, None)
    );
    assert!((0..n).all(|i| (knowledge.error_variances[i] == 0.0) == prices.contains(&i)));

    // One more variable, and the shorter state, change nothing else.
    let listed = [0, 1, 6, choice];
    let more = equilibrium.also_observing(&[0]).unwrap();
    let again = equations
        .model()
        .solve_observing(&picked(&[&[0], &prices[..]].concat()))
        .unwrap()
        .equilibrium;
    let joint = [again.variables(), again.estimates()]
        .map(|process| responses(&process.unwrap()).select_rows(&listed));
    let process = more.process(&listed).unwrap();
    assert!(process.states() < 2 * r - 2 * sectors);
    assert_close(
        &joint[0],
        &responses(&process).rows(0, 4).into_owned(),
        1e-10,
    );
    assert_close(
        &joint[1],
        &responses(&process).rows(4, 4).into_owned(),
        1e-10,
    );
}

/// Weakly linked blocks, whose relative size equilibration alone leaves as it was given.
#[test]
fn a_saddle_path_does_not_depend_on_extreme_units() {
    // Two exogenous processes in a chain, and a price that is the discounted sum of the second.
    let lead = dmatrix![1.0, 0.0, 0.0; 0.0, 1.0, 0.0; 0.0, 0.0, 0.9];
    let current = dmatrix![0.5, 0.0, 0.0; 1.0, 0.8, 0.0; 0.0, -1.0, 1.0];
    let expected = dmatrix![0.9 / (0.28 * 0.55), 1.0 / 0.28];
    let mut draws = Draws::new(1);
    for _ in 0..200 {
        let [rows, units] = [(); 2].map(|()| draws.units(3).map(|x| x.powi(4)));
        let system = ForwardSystem::new(&(&rows * &lead * &units), &(&rows * &current * &units), 2);
        let policy = system.unwrap().solve().unwrap().policy;
        let policy = Matrix::from_fn(1, 2, |_, j| policy[j] * units[(2, 2)] / units[(j, j)]);
        assert!(gap(&expected, &policy) < 1e-12);
    }
}

/// x = 0.5 x(−1) + e + θ e(−60), with a chain of lags that makes the state large.
#[test]
fn a_long_moving_average_is_revealed_if_it_is_invertible() {
    for (theta, verdict) in [(0.5_f64, Revelation::Asymptotic), (2.0, Revelation::Never)] {
        let mut equations = Equations::new(1, &[&[(-1.0, Now, 0), (1.0, Shock, 0)]]);
        let last = (0..59).fold(0, |lag, _| equations.define(&[(1.0, Lag, lag)]));
        let x = equations.define(&[(0.5, Lag, last + 1), (1.0, Shock, 0), (theta, Lag, last)]);
        let seen = Matrix::identity(x + 1, x + 1).select_rows(&[x]);
        let knowledge = equations
            .model()
            .solve_observing(&seen)
            .unwrap()
            .equilibrium
            .knowledge()
            .unwrap();
        assert_eq!(knowledge.verdict, verdict);
        assert!((knowledge.deciding_root.unwrap() - theta.powf(1.0 / 60.0)).abs() < 1e-10);
        // The fundamental innovation has the variance θ², of which e explains one.
        let missed = 1.0 - theta.max(1.0).powi(-2);
        assert!((knowledge.error_variances[0] - missed).abs() < 1e-10);
    }
}

/// Each `y = E x(+1)` forecasts an autoregression, which adds a root at infinity to its own.
#[test]
fn the_lead_of_an_exogenous_variable_has_an_infinite_root() {
    const PAIRS: usize = 25;
    let mut equations = Equations::new(1, &[]);
    for _ in 0..PAIRS {
        let x = equations.define(&[(0.5, Lag, equations.variables()), (1.0, Shock, 0)]);
        equations.define(&[(1.0, Lead, x)]);
    }
    let roots = equations.model().determinacy().unwrap().roots;
    let expected = [0.5, f64::INFINITY].map(|root| vec![Root::from(root); PAIRS]);
    assert_eq!(roots, expected.concat());
}

/// A line of lags carries one shock, which is seen as it enters, beside one state that nothing moves.
#[test]
fn a_large_filter_has_a_root_for_each_unseen_state_and_refuses_an_explosive_one() {
    const STATES: usize = 50;
    let line = Matrix::from_fn(STATES, STATES, |i, j| f64::from(i == j + 1));
    let filter = |f: Matrix| {
        let loading = Matrix::identity(f.nrows(), 1);
        Economy::from_loading(f, loading.clone(), loading.transpose())?.filter()
    };
    let alone = filter(line.clone()).unwrap();
    let roots = alone.revelation_roots().unwrap();
    assert_eq!(roots, vec![Root::from(0.0); STATES - 1]);

    // With a second shock in the line, which is not seen, there are errors to carry.
    for (root, is_detectable) in [(0.9, true), (2.0, false)] {
        let f = nalgebra::stack![line, 0; 0, dmatrix![root]];
        let (loading, seen) = (
            Matrix::identity(STATES + 1, 2),
            Matrix::identity(1, STATES + 1),
        );
        let found = Economy::from_loading(f, loading, seen).unwrap().filter();
        assert_eq!(found.is_ok(), is_detectable);
        assert!(
            found.map_or(true, |found| (found.error_persistence() - root).abs()
                < 1e-10)
        );
    }
}
