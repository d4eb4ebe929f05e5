use crate::economies::*;
use crate::{SEVEN_DECIMALS, assert_close, assert_response};
use infoset_oracles::projection::{Equilibrium, Row};

/// The responses of `impact / ((1 - root L)(1 - persistence L))`.
fn hump(impact: f64, root: f64, persistence: f64) -> Vec<f64> {
    let at = |j| impact * (persistence.powi(j) - root.powi(j)) / (persistence - root);
    (1..=30).map(at).collect()
}

fn error_about_potential(equilibrium: &Equilibrium) -> f64 {
    let pairs = equilibrium.responses.iter().zip(&equilibrium.estimates[0]);
    pairs
        .map(|(y, estimate)| (y - estimate).row(3).norm_squared())
        .sum()
}

#[test]
fn the_asset_market_matches_numpy_whether_or_not_traders_see_their_bids() {
    for sees in [&[3, 1][..], &[2, 3, 1]] {
        let responses = asset_market(sees).solve(150, 1e-10).unwrap().responses;
        let to_u = [-0.1122732, -0.1478433, -0.1674930, -0.1755994, -0.1756632];
        let to_eps = [-1.0901373, -0.0610355, -0.0407244, -0.0267663, -0.0173199];
        assert_response(&responses, (3, 0), &to_u, SEVEN_DECIMALS);
        assert_response(&responses, (3, 1), &to_eps, SEVEN_DECIMALS);
        assert_response(&responses, (3, 2), &[0.0; 50], 1e-12);
    }
}

#[test]
fn myopia_matches_numpy_and_its_representative_agent() {
    let responses = myopia().solve(150, 1e-11).unwrap().responses;
    let expected = [1.5195522, 2.3403483, 2.7290267, 2.8547579, 2.8244702];
    assert_response(&responses, (3, 0), &expected, SEVEN_DECIMALS);
    let (root, forward, backward) = (0.6401565702, 0.2466642408 * 0.9, 0.5491817685);
    let a = |j: usize| responses[j][(3, 0)];
    assert_response(&responses, (3, 0), &hump(a(0), root, 0.9), 1e-8);
    assert_close(a(0), 1.0 + forward * a(1), 1e-8);
    for j in 1..30 {
        assert_close(
            a(j),
            0.9_f64.powi(j as i32) + forward * a(j + 1) + backward * a(j - 1),
            1e-8,
        );
    }
}

#[test]
fn the_beauty_contest_matches_numpy_and_its_closed_form() {
    let responses = beauty_contest(0.9, 0.5)
        .solve(120, 1e-11)
        .unwrap()
        .responses;
    let expected = [0.2438815, 0.3854563, 0.4598496, 0.4907203, 0.4939491];
    assert_response(&responses, (3, 0), &expected, SEVEN_DECIMALS);
    let m: f64 = 0.9 + 1.0 / 0.9 + 0.5 / (0.9 * 4.0);
    let root = (m - (m * m - 4.0).sqrt()) / 2.0;
    assert_response(
        &responses,
        (3, 0),
        &hump(1.0 - root / 0.9, root, 0.9),
        1e-10,
    );
}

#[test]
fn prices_are_inert_when_spending_has_a_unit_root() {
    let responses = beauty_contest(1.0, 0.85)
        .solve(120, 1e-11)
        .unwrap()
        .responses;
    for (j, response) in (1..=30).zip(&responses) {
        let output = response[(0, 0)] - response[(3, 0)];
        assert_close(output, (1.0 - 0.1758047802_f64).powi(j), 1e-9);
    }
}

#[test]
fn the_errors_of_a_bank_that_knows_less_than_the_public_depend_on_its_policy() {
    for (lambda, expected) in [
        (0.25, [2.5839188, 0.4494517, 0.3460950]),
        (0.02, [1.8774039, 12.0799693, 0.3461950]),
    ] {
        let equilibrium = central_bank(lambda, PLAIN).solve(120, 1e-10).unwrap();
        assert_close(equilibrium.variances()[0], expected[0], SEVEN_DECIMALS);
        assert_close(equilibrium.variances()[2], expected[1], SEVEN_DECIMALS);
        assert_close(
            error_about_potential(&equilibrium),
            expected[2],
            SEVEN_DECIMALS,
        );
        let common = central_bank(lambda, EXPECTS).solve(120, 1e-10).unwrap();
        assert_close(error_about_potential(&common), 0.3464996, SEVEN_DECIMALS);
    }
}

#[test]
fn a_public_that_sees_everything_is_fully_informed() {
    let mut named = central_bank(
        0.25,
        Row {
            agent: Some(1),
            ..PLAIN
        },
    );
    named.agents.push(vec![3, 4, 5]);
    for economy in [central_bank(0.25, PLAIN), named] {
        let impact = &economy.solve(100, 1e-10).unwrap().responses[0];
        let expected = [
            [-0.0380751, 1.5046727, 0.0404063],
            [0.1814873, -0.3222304, 0.3380137],
        ];
        for (i, row) in expected.iter().enumerate() {
            for (s, &value) in row.iter().enumerate() {
                assert_close(impact[(i, s)], value, SEVEN_DECIMALS);
            }
        }
    }
}
