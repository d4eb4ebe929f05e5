use crate::economies::*;
use crate::{SEVEN_DECIMALS, assert_close, assert_response};
use infoset_oracles::projection::{Economy, Start};

const INFORMED: [f64; 2] = [5.37704033, 9.05301284];
const UNINFORMED: [f64; 2] = [10.5233703, 36.7241579];

#[track_caller]
fn assert_growth(economy: &Economy, start: Start, [c, k]: [f64; 2]) {
    let variances = economy.solve_from(start, 450, 1e-10).unwrap().variances();
    assert_close(variances[C], c, SEVEN_DECIMALS);
    assert_close(variances[K], k, SEVEN_DECIMALS);
}

#[test]
fn the_return_on_capital_never_reveals_the_state() {
    for start in [Start::Ignorance, Start::FullInformation] {
        assert_growth(&growth(&[R], false), start, UNINFORMED);
    }
}

#[test]
fn output_reveals_the_state() {
    for sees in [&[Y][..], &[R, Y], &[0, 1, 2, 3, 4]] {
        assert_growth(&growth(sees, false), Start::Ignorance, INFORMED);
    }
}

#[test]
fn a_declared_choice_survives_substitution() {
    assert_growth(&growth(&[R], true), Start::Ignorance, UNINFORMED);
}

#[test]
fn seeing_consumption_too_allows_two_equilibria() {
    for sees in [[R, C], [C, R]] {
        assert_growth(&growth(&sees, false), Start::Ignorance, UNINFORMED);
        assert_growth(&growth(&sees, false), Start::FullInformation, INFORMED);
    }
}

#[test]
fn redundant_observables_add_nothing() {
    for sees in [[R, R], [R, LAST_R], [LAST_R, R]] {
        assert_growth(&growth(&sees, false), Start::Ignorance, UNINFORMED);
    }
}

#[test]
fn late_news_matches_numpy() {
    let responses = late_news().solve(100, 1e-10).unwrap().responses;
    assert_response(
        &responses,
        (1, 0),
        &[0.7276139, 0.6668156, 0.5442630],
        SEVEN_DECIMALS,
    );
    assert_response(
        &responses,
        (1, 1),
        &[0.5, 0.0884563, 0.0176619],
        SEVEN_DECIMALS,
    );
    assert_response(
        &responses,
        (1, 2),
        &[-0.1906703, -0.0645316, -0.0171592],
        SEVEN_DECIMALS,
    );
}

#[test]
fn an_agent_who_sees_nothing_does_nothing() {
    let blind = Economy {
        agents: vec![vec![]],
        ..late_news()
    };
    let responses = blind.solve(60, 1e-10).unwrap().responses;
    assert_response(&responses, (2, 0), &[0.0; 30], 1e-12);
    assert_response(&responses, (1, 0), &[1.0, 1.1, 0.97], 1e-12);
}

#[test]
fn a_price_level_leaves_the_planner_s_economy_alone() {
    let variances = central_bank(0.25, EXPECTS)
        .solve(120, 1e-10)
        .unwrap()
        .variances();
    assert_close(variances[0], 2.5866685, SEVEN_DECIMALS);
    assert_close(variances[2], 0.4499663, SEVEN_DECIMALS);
}

#[test]
fn the_tail_shows_too_few_lags() {
    assert!(late_news().solve(10, 1e-10).unwrap().tail() > 1e-2);
    assert!(late_news().solve(100, 1e-10).unwrap().tail() < 1e-6);
}

#[test]
fn singular_equations_have_no_solution() {
    let mut economy = late_news();
    economy.current.fill_row(4, 0.0);
    assert!(economy.solve(40, 1e-10).is_none());
}

/// The variances are those that Dynare 5.3's `partial_information` prints for agents who see r.
#[test]
fn noise_of_variance_1e_6_explains_dynare_s_growth_model() {
    let mut economy = growth(&[LAST_R], false);
    // The last variable becomes r plus noise.
    economy.lag[(LAST_R, R)] = 0.0;
    economy.current[(LAST_R, R)] = 1.0;
    economy.shock = economy.shock.insert_column(1, 0.0);
    economy.shock[(LAST_R, 1)] = 1e-3;
    let variances = economy.solve(450, 1e-10).unwrap().variances();
    assert_close(variances[C], 10.52370, 5e-6);
    assert_close(variances[K], 36.72745, 5e-6);
}

#[test]
fn technology_alone_or_consumption_alone_sustains_full_information() {
    assert_growth(&growth(&[1], false), Start::Ignorance, INFORMED);
    assert_growth(&growth(&[C], false), Start::FullInformation, INFORMED);
}
