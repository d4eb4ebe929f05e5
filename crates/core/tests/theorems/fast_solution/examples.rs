//! Models from the literature, and the edges of the fast route.

use infoset::linalg::Error as MatrixError;
use infoset::{Error, Matrix, StateSpace};
use infoset_oracles::dense::spectral_radius;

use super::models::Equations;
use super::models::Term::{Estimate, Lag, Lead, Now, Shock};
use super::{careful, carried, likelihood_gap, responses};
use crate::assert_close;

/// The process, which must come by the fast route and agree with the careful one.
#[track_caller]
fn fast(equations: &Equations, listed: &[usize], seen: Option<&[usize]>) -> StateSpace {
    let model = equations.model();
    let (process, fast) = model.traced_process(listed, seen).unwrap();
    assert!(fast, "agents see {seen:?}");
    let expected = careful(&model, listed, seen).unwrap();
    assert_close(&responses(&expected), &responses(&process), 1e-11);
    assert!(likelihood_gap(&expected, &process) < 1e-9);
    process
}

/// Output, inflation, the interest rate, demand, technology growth and output growth.
fn new_keynesian() -> Equations {
    let (tau, kappa, rho) = (2.09, 0.98, 0.81);
    let (on_prices, on_gap) = ((1.0 - rho) * 2.25, (1.0 - rho) * 0.65);
    Equations::new(
        3,
        &[
            &[
                (-tau, Now, 0),
                (tau, Lead, 0),
                (-1.0, Now, 2),
                (1.0, Lead, 1),
                (1.0, Lead, 4),
                (tau, Now, 3),
                (-tau, Lead, 3),
            ],
            &[
                (-1.0, Now, 1),
                (0.999, Lead, 1),
                (kappa, Now, 0),
                (-kappa, Now, 3),
            ],
            &[
                (-1.0, Now, 2),
                (rho, Lag, 2),
                (on_prices, Now, 1),
                (on_gap, Now, 0),
                (-on_gap, Now, 3),
                (0.19, Shock, 0),
            ],
            &[(-1.0, Now, 3), (0.98, Lag, 3), (0.65, Shock, 1)],
            &[(-1.0, Now, 4), (0.93, Lag, 4), (0.24, Shock, 2)],
            &[(-1.0, Now, 5), (1.0, Now, 0), (-1.0, Lag, 0), (1.0, Now, 4)],
        ],
    )
}

#[test]
fn the_new_keynesian_model_needs_three_states_and_keeps_its_exact_zeros() {
    assert_eq!(carried(&fast(&new_keynesian(), &[5, 1, 2], None)), 3);
    // Demand moves output one for one, and so nothing else.
    let prices = fast(&new_keynesian(), &[1, 2], None);
    assert_eq!(carried(&prices), 2);
    assert!(
        prices
            .impulse_responses(5)
            .unwrap()
            .iter()
            .all(|response| response.column(1).amax() == 0.0)
    );
}

#[test]
fn redundant_and_revealing_signals_stay_on_the_fast_route() {
    for seen in [&[5, 1, 2][..], &[2, 1], &[0, 1, 2], &[5], &[2, 2], &[]] {
        fast(&new_keynesian(), &[5, 1, 2], Some(seen));
    }
    assert_eq!(
        carried(&fast(&new_keynesian(), &[5, 1, 2], Some(&[0, 1, 2, 3, 4]))),
        3
    );
}

/// The permanent part of productivity and its lag, the transitory part, their sum, a noisy signal,
/// consumption, and the growth of productivity and consumption.
fn news_and_noise() -> Equations {
    let rho: f64 = 0.891;
    Equations::new(
        3,
        &[
            &[
                (-1.0, Now, 0),
                (1.0 + rho, Lag, 0),
                (-rho, Lag, 1),
                ((1.0 - rho) * 0.67, Shock, 0),
            ],
            &[(-1.0, Now, 1), (1.0, Lag, 0)],
            &[(-1.0, Now, 2), (rho, Lag, 2), (rho.sqrt() * 0.67, Shock, 1)],
            &[(-1.0, Now, 3), (1.0, Now, 0), (1.0, Now, 2)],
            &[(-1.0, Now, 4), (1.0, Now, 0), (0.89, Shock, 2)],
            &[(rho - 1.0, Now, 5), (1.0, Estimate, 0), (-rho, Estimate, 1)],
            &[(-1.0, Now, 6), (1.0, Now, 3), (-1.0, Lag, 3)],
            &[(-1.0, Now, 7), (1.0, Now, 5), (-1.0, Lag, 5)],
        ],
    )
}

#[test]
fn growth_rates_shed_the_unit_root_and_levels_keep_the_diffuse_likelihood() {
    for seen in [None, Some(&[3, 4][..]), Some(&[6, 4]), Some(&[3, 4, 5])] {
        let growth = fast(&news_and_noise(), &[6, 7], seen);
        assert!(spectral_radius(growth.transition()) < 0.99);
        assert!(carried(&growth) <= if seen.is_some() { 4 } else { 2 });
        let levels = fast(&news_and_noise(), &[3, 5], seen);
        assert!(!levels.moments().unwrap().is_stationary(0));
    }
}

/// Effects fall tenfold from each sector to the next.
#[test]
fn a_long_ring_of_sectors_stays_on_the_fast_route() {
    const SECTORS: usize = 24;
    let sector = |j: usize| {
        let (next, cost) = ((j + 1) % SECTORS, SECTORS + j);
        let price = vec![
            (-1.0, Now, j),
            (0.3, Lag, j),
            (0.5, Lead, j),
            (0.1, Now, next),
            (1.0, Now, cost),
        ];
        let persistence = 0.85 - 0.01 * j as f64;
        [
            price,
            vec![
                (-1.0, Now, cost),
                (persistence, Lag, cost),
                (0.05, Lag, SECTORS + next),
                (1.0, Shock, j),
            ],
        ]
    };
    let rows: Vec<_> = (0..SECTORS).flat_map(sector).collect();
    let ring = Equations::new(SECTORS, &rows.iter().map(Vec::as_slice).collect::<Vec<_>>());
    for seen in [None, Some(&[0, 7, 15][..])] {
        fast(&ring, &[0, 5], seen);
    }
}

#[test]
fn a_faint_trend_is_still_a_trend() {
    let equations = Equations::new(
        2,
        &[
            &[(-1.0, Now, 0), (1.0, Lag, 0), (1e-13, Shock, 0)],
            &[(-1.0, Now, 1), (1.0, Now, 0), (1.0, Shock, 1)],
        ],
    );
    let process = equations.model().process(&[1], None).unwrap();
    assert_eq!(spectral_radius(process.transition()).round(), 1.0);
}

#[test]
fn a_price_level_that_agents_ignore_is_left_out_unless_it_is_listed() {
    let mut equations = new_keynesian();
    let level = equations.define(&[(1.0, Now, 1), (1.0, Lag, 6)]);
    assert!(spectral_radius(fast(&equations, &[5, 2], Some(&[5])).transition()) < 0.99);
    let (model, seen) = (equations.model(), Some(&[5][..]));
    let expected = careful(&model, &[level], seen).unwrap();
    assert!(likelihood_gap(&expected, &model.process(&[level], seen).unwrap()) < 1e-9);
}

/// Debt would explode, and inflation is indeterminate, so a surprise in inflation must pay the debt.
#[test]
fn roots_may_change_sides_as_in_the_fiscal_theory() {
    let equations = Equations::new(
        1,
        &[
            &[
                (-1.0, Now, 0),
                (1.05, Lag, 0),
                (-1.0, Now, 1),
                (1.0, Shock, 0),
            ],
            &[(-1.0, Lead, 1), (0.5, Now, 1)],
        ],
    );
    let impact = &fast(&equations, &[1], None).impulse_responses(1).unwrap()[0];
    assert!((impact[0] - (1.0 - 0.5 / 1.05)).abs() < 1e-13);
}

#[test]
fn the_verdict_changes_where_that_of_solve_does() {
    for excess in [-1e-4, -1.5e-6, 0.0, 3e-7, 9e-7, 1.1e-6, 1.5e-6, 3e-6, 1e-4] {
        let root = 1.0 + excess;
        for (term, value, solvable) in [
            (Lag, root, excess < 1e-6),
            (Lead, 1.0 / root, excess > 1e-6),
        ] {
            let model =
                Equations::new(1, &[&[(-1.0, Now, 0), (value, term, 0), (1.0, Shock, 0)]]).model();
            assert_eq!(model.process(&[0], None).is_ok(), solvable, "{excess}");
            assert_eq!(model.process(&[0], None).err(), model.solve().err());
        }
    }
}

/// `z` is an AR(1), `s = z + w`, and only the expectation of `c` is tied to `z` or its estimate.
fn choice(term: super::models::Term) -> Equations {
    Equations::new(
        2,
        &[
            &[(-1.0, Now, 0), (0.5, Lag, 0), (1.0, Shock, 0)],
            &[(-1.0, Now, 1), (1.0, Now, 0), (1.0, Shock, 1)],
            &[(-1.0, Estimate, 2), (1.0, term, 0)],
        ],
    )
}

#[test]
fn a_choice_is_refused_only_if_it_needs_what_agents_do_not_know() {
    fast(&choice(Estimate), &[2], Some(&[1]));
    fast(&choice(Now), &[2], Some(&[0]));
    let refused = choice(Now).model().process(&[2], Some(&[1]));
    assert!(matches!(
        refused,
        Err(Error::InformationallyInfeasible { equation: 2, .. })
    ));
}

#[test]
fn signals_that_agents_cancel_or_that_miss_an_explosive_root_are_refused() {
    let offset = |root: f64| {
        Equations::new(
            2,
            &[
                &[
                    (-1.0, Now, 0),
                    (root, Lag, 0),
                    (-1.0, Now, 1),
                    (1.0, Shock, 0),
                ],
                &[(-2.0, Now, 1), (1.0, Estimate, 0)],
                &[(-1.0, Now, 2), (1.0, Shock, 1)],
                &[(-1.0, Now, 3), (1.0, Now, 0), (-1.0, Estimate, 0)],
            ],
        )
        .model()
    };
    let blind = offset(1.2).process(&[2], Some(&[2]));
    assert!(matches!(
        blind,
        Err(Error::Matrix(MatrixError::Undetectable { .. }))
    ));
    assert_eq!(
        offset(0.5).process(&[0], Some(&[3])),
        Err(Error::SingularIndicatorFeedback)
    );
}

#[test]
fn empty_and_repeated_lists_are_allowed_and_unknown_variables_are_not() {
    let model = new_keynesian().model();
    for seen in [None, Some(&[5][..])] {
        assert_eq!(model.process(&[], seen).unwrap().observables(), 0);
        let twice = responses(&fast(&new_keynesian(), &[1, 1], seen));
        assert_eq!(twice.row(0), twice.row(1));
    }
    for refused in [model.process(&[6], None), model.process(&[0], Some(&[6]))] {
        assert!(refused.unwrap_err().to_string().contains("index 6"));
    }
    let still = Equations::new(0, &[&[(-1.0, Now, 0), (0.5, Lag, 0)]]).model();
    let nothing = Equations([0; 5].map(|_| Matrix::zeros(0, 0))).model();
    for seen in [None, Some(&[][..])] {
        assert_eq!(carried(&still.process(&[0], seen).unwrap()), 0);
        assert_eq!(nothing.process(&[], seen).unwrap().states(), 0);
    }
}

/// In `s = a + b + n E a`, agents' own response multiplies the news by `1 + n Var a / Var(a + b)`.
#[test]
fn a_response_scales_the_news_in_a_signal_and_is_refused_if_it_cancels_it() {
    for size in [0.125, 1.0, 4.0] {
        let share = size * size / (size * size + 1.0);
        for factor in [0.0, -1.0, 1.0, 2.0] {
            let response = (factor - 1.0) / share;
            let equations = Equations::new(
                2,
                &[
                    &[(-1.0, Now, 0), (size, Shock, 0)],
                    &[(-1.0, Now, 1), (1.0, Shock, 1)],
                    &[
                        (-1.0, Now, 2),
                        (1.0, Now, 0),
                        (1.0, Now, 1),
                        (response, Estimate, 0),
                    ],
                ],
            );
            if factor == 0.0 {
                let refusal = equations.model().process(&[2], Some(&[2])).unwrap_err();
                assert_eq!(refusal, Error::SingularIndicatorFeedback);
            } else {
                let found = responses(&fast(&equations, &[2], Some(&[2])));
                let expected = Matrix::from_row_slice(1, 2, &[size, 1.0]) * factor;
                assert_close(&expected, &found.columns(0, 2).into_owned(), 1e-12);
            }
        }
    }
}
