//! The economies of the tests. Each doc comment lists the variables, and then the shocks.

use Term::{Expected, Lag, Lead, Now, Shock};
use infoset_oracles::Matrix;
use infoset_oracles::projection::{Economy, Row};

#[derive(Clone, Copy)]
pub enum Term {
    Lag(usize, f64),
    Now(usize, f64),
    Lead(usize, f64),
    Expected(usize, f64),
    Shock(usize, f64),
}

pub const PLAIN: Row = Row {
    agent: None,
    chooses: None,
    average: None,
};
pub const EXPECTS: Row = Row {
    agent: Some(0),
    ..PLAIN
};

pub fn chooses(x: usize) -> Row {
    Row {
        chooses: Some(x),
        ..EXPECTS
    }
}

fn average(x: usize) -> Row {
    Row {
        average: Some(x),
        ..PLAIN
    }
}

/// One agent, and equations whose terms sum to zero.
pub fn economy(shocks: usize, sees: &[usize], equations: &[(Row, &[Term])]) -> Economy {
    let n = equations.len();
    let mut economy = Economy {
        lag: Matrix::zeros(n, n),
        current: Matrix::zeros(n, n),
        lead: Matrix::zeros(n, n),
        expected: Matrix::zeros(n, n),
        shock: Matrix::zeros(n, shocks),
        rows: equations.iter().map(|(row, _)| *row).collect(),
        agents: vec![sees.to_vec()],
        idiosyncratic: Vec::new(),
    };
    for (r, (_, terms)) in equations.iter().enumerate() {
        for &term in *terms {
            match term {
                Lag(i, value) => economy.lag[(r, i)] += value,
                Now(i, value) => economy.current[(r, i)] += value,
                Lead(i, value) => economy.lead[(r, i)] += value,
                Expected(i, value) => economy.expected[(r, i)] += value,
                Shock(s, value) => economy.shock[(r, s)] += value,
            }
        }
    }
    economy
}

fn with_private(shock: usize, economy: Economy) -> Economy {
    Economy {
        idiosyncratic: vec![shock],
        ..economy
    }
}

pub const K: usize = 0;
pub const C: usize = 2;
pub const Y: usize = 3;
pub const R: usize = 4;
pub const LAST_R: usize = 5;

/// k, a, c, y, r, r(-1); e. With `substituted`, r(+1) is replaced by its definition and c is chosen.
pub fn growth(sees: &[usize], substituted: bool) -> Economy {
    let (alpha, g, rbar, delta) = (0.667, 0.005, 0.015, 0.025);
    let l1 = (1.0 + rbar) / (1.0 + g);
    let l2 = alpha * (rbar + delta) / ((1.0 - alpha) * (1.0 + g));
    let l3 = alpha * (rbar + delta) / (1.0 + rbar);
    let euler: (Row, &[Term]) = if substituted {
        (
            chooses(C),
            &[Now(C, -1.0), Lead(C, 1.0), Lead(1, -l3), Now(K, l3)],
        )
    } else {
        (EXPECTS, &[Now(C, -1.0), Lead(C, 1.0), Lead(R, -1.0)])
    };
    economy(
        1,
        sees,
        &[
            (
                PLAIN,
                &[Now(K, -1.0), Lag(K, l1), Now(1, l2), Now(C, 1.0 - l1 - l2)],
            ),
            (PLAIN, &[Now(1, -1.0), Lag(1, 0.95), Shock(0, 1.0)]),
            euler,
            (PLAIN, &[Now(Y, -1.0), Now(1, alpha), Lag(K, 1.0 - alpha)]),
            (PLAIN, &[Now(R, -1.0), Now(1, l3), Lag(K, -l3)]),
            (PLAIN, &[Now(LAST_R, -1.0), Lag(R, 1.0)]),
        ],
    )
}

/// d, y, p, y(-1), signal; u, v, noise.
pub fn late_news() -> Economy {
    economy(
        3,
        &[3, 4],
        &[
            (PLAIN, &[Now(0, -1.0), Lag(0, 0.8), Shock(0, 1.0)]),
            (
                PLAIN,
                &[
                    Now(1, -1.0),
                    Now(0, 1.0),
                    Now(2, -0.6),
                    Lag(1, 0.3),
                    Shock(1, 0.5),
                ],
            ),
            (chooses(2), &[Now(2, -1.0), Lead(2, 0.7), Now(1, 0.4)]),
            (PLAIN, &[Now(3, -1.0), Lag(1, 1.0)]),
            (PLAIN, &[Now(4, -1.0), Now(0, 1.0), Shock(2, 0.7)]),
        ],
    )
}

/// π, y, gap, ybar, ν, ytilde, p; η, ε, noise. The bank follows its targeting rule under discretion.
pub fn central_bank(lambda: f64, public: Row) -> Economy {
    economy(
        3,
        &[0, 5],
        &[
            (
                public,
                &[Now(0, -1.0), Lead(0, 0.99), Now(2, 0.05), Now(4, 1.0)],
            ),
            (chooses(1), &[Now(0, 0.05), Now(1, lambda), Now(3, -lambda)]),
            (PLAIN, &[Now(2, -1.0), Now(1, 1.0), Now(3, -1.0)]),
            (PLAIN, &[Now(3, -1.0), Lag(3, 0.9), Shock(0, 0.5)]),
            (PLAIN, &[Now(4, -1.0), Lag(4, 0.35), Shock(1, 1.0)]),
            (PLAIN, &[Now(5, -1.0), Now(3, 1.0), Shock(2, 1.0)]),
            (PLAIN, &[Now(6, -1.0), Lag(6, 1.0), Now(0, 1.0)]),
        ],
    )
}

/// θ, s, bid, p; u, ε, η.
pub fn asset_market(sees: &[usize]) -> Economy {
    with_private(
        2,
        economy(
            3,
            sees,
            &[
                (PLAIN, &[Now(0, -1.0), Lag(0, 0.9), Shock(0, 0.05)]),
                (PLAIN, &[Now(1, -1.0), Now(0, 1.0), Shock(2, 0.1)]),
                (chooses(2), &[Now(2, -1.0), Lead(3, 0.95)]),
                (
                    average(3),
                    &[Now(3, -1.0), Now(2, 1.0), Now(0, -1.0), Shock(1, -1.0)],
                ),
            ],
        ),
    )
}

/// ξ, signal, own action, average action; u, private noise of standard deviation 2.
fn game(persistence: f64, best_response: &[Term]) -> Economy {
    with_private(
        1,
        economy(
            2,
            &[1],
            &[
                (PLAIN, &[Now(0, -1.0), Lag(0, persistence), Shock(0, 1.0)]),
                (PLAIN, &[Now(1, -1.0), Now(0, 1.0), Shock(1, 2.0)]),
                (chooses(2), best_response),
                (average(3), &[Now(3, -1.0), Now(2, 1.0)]),
            ],
        ),
    )
}

pub fn myopia() -> Economy {
    game(
        0.9,
        &[Now(2, -1.0), Now(0, 1.0), Lead(2, 0.6), Lead(3, 0.3)],
    )
}

pub fn beauty_contest(persistence: f64, alpha: f64) -> Economy {
    game(
        persistence,
        &[Now(2, -1.0), Now(0, 1.0 - alpha), Now(3, alpha)],
    )
}

/// x, signal, estimate of x, sum of the errors; u, noise.
pub fn signal_extraction(persistence: f64) -> Economy {
    economy(
        2,
        &[1],
        &[
            (PLAIN, &[Now(0, -1.0), Lag(0, persistence), Shock(0, 1.0)]),
            (PLAIN, &[Now(1, -1.0), Now(0, 1.0), Shock(1, 1.0)]),
            (EXPECTS, &[Now(2, -1.0), Expected(0, 1.0)]),
            (
                PLAIN,
                &[Now(3, -1.0), Lag(3, 1.0), Now(0, 1.0), Now(2, -1.0)],
            ),
        ],
    )
}
