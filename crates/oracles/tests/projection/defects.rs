use crate::economies::*;
use infoset_oracles::Matrix;
use infoset_oracles::projection::{Defects, Economy, Equilibrium};

const RIGHT: f64 = 1e-7;
const WRONG: f64 = 1e-3;

/// The first lags of a longer solution, which truncation has not distorted.
fn solved(economy: &Economy, lags: usize) -> Equilibrium {
    let mut equilibrium = economy.solve(lags + lags / 2, 1e-11).unwrap();
    equilibrium.responses.truncate(lags);
    equilibrium
        .estimates
        .iter_mut()
        .for_each(|estimates| estimates.truncate(lags));
    equilibrium
}

fn judge(economy: &Economy, candidate: &Equilibrium) -> Defects {
    economy.defects(&candidate.responses, &candidate.estimates)
}

/// Asserts which of the equations, orthogonality and measurability fail, and that the rest hold.
#[track_caller]
fn assert_fails(defects: Defects, fails: [bool; 3]) {
    let sizes = [
        defects.equations,
        defects.orthogonality,
        defects.measurability,
    ];
    for (size, fails) in sizes.into_iter().zip(fails) {
        assert!(
            if fails { size > WRONG } else { size < RIGHT },
            "{defects:?}"
        );
    }
}

/// `signal_extraction` in closed form, with the optimal gain times `mistake`.
fn smoothing(persistence: f64, mistake: f64, lags: usize) -> Equilibrium {
    let square = persistence * persistence;
    let variance = (square + (square * square + 4.0).sqrt()) / 2.0;
    let gain = mistake * variance / (variance + 1.0);
    let mut responses = vec![Matrix::zeros(4, 2); lags];
    for shock in 0..2 {
        let (mut x, mut estimate, mut sum) = (0.0, 0.0, 0.0);
        for (lag, response) in responses.iter_mut().enumerate() {
            let hit = |s| f64::from(lag == 0 && shock == s);
            x = persistence * x + hit(0);
            estimate = persistence * estimate * (1.0 - gain) + gain * (x + hit(1));
            sum += x - estimate;
            response
                .column_mut(shock)
                .copy_from_slice(&[x, x + hit(1), estimate, sum]);
        }
    }
    // The estimate of the sum of the errors is revised in proportion to each innovation.
    let decay = persistence * (1.0 - gain);
    let revision = decay / (1.0 - decay) * gain;
    let mut estimates = responses.clone();
    let (mut forecast, mut sum) = (Matrix::zeros(1, 2), Matrix::zeros(1, 2));
    for estimate in &mut estimates {
        sum += (estimate.rows(1, 1) - &forecast) * revision;
        let own = estimate.rows(2, 1).into_owned();
        estimate.rows_mut(0, 1).copy_from(&own);
        estimate.rows_mut(3, 1).copy_from(&sum);
        forecast = own * persistence;
    }
    Equilibrium {
        responses,
        estimates: vec![estimates],
    }
}

#[test]
fn equilibria_pass() {
    for (economy, lags) in [
        (late_news(), 100),
        (
            Economy {
                agents: vec![vec![]],
                ..late_news()
            },
            100,
        ),
        (growth(&[R, C, LAST_R], false), 400),
        (growth(&[R], true), 400),
        (central_bank(0.25, EXPECTS), 140),
        (myopia(), 140),
        (beauty_contest(1.0, 0.85), 120),
    ] {
        assert_fails(judge(&economy, &solved(&economy, lags)), [false; 3]);
    }
}

#[test]
fn a_wrong_gain_fails_orthogonality_alone_at_any_persistence() {
    for persistence in [0.5, 0.995, 1.0] {
        let economy = signal_extraction(persistence);
        assert_fails(
            judge(&economy, &smoothing(persistence, 1.0, 4000)),
            [false; 3],
        );
        assert_fails(
            judge(&economy, &smoothing(persistence, 0.9, 4000)),
            [false, true, false],
        );
    }
}

#[test]
fn the_equilibrium_of_other_equations_fails_the_equations_alone() {
    // A law of motion, a choice, a forecast and an average.
    for (mut economy, lags, entry) in [
        (late_news(), 100, (1, 2)),
        (late_news(), 100, (2, 1)),
        (growth(&[R], false), 400, (2, C)),
        (myopia(), 140, (3, 2)),
    ] {
        let candidate = solved(&economy, lags);
        economy.current[entry] *= 1.1;
        assert_fails(judge(&economy, &candidate), [true, false, false]);
    }
}

#[test]
fn an_average_must_not_respond_to_private_noise() {
    let private = myopia();
    let common = Economy {
        idiosyncratic: Vec::new(),
        ..myopia()
    };
    assert_fails(judge(&private, &solved(&common, 140)), [true, false, false]);
}

#[test]
fn knowing_too_much_fails_measurability_alone() {
    // The agent sees output at once, and not a period late.
    let early = Economy {
        agents: vec![vec![1, 4]],
        ..late_news()
    };
    assert_fails(
        judge(&late_news(), &solved(&early, 100)),
        [false, false, true],
    );
}

#[test]
fn units_do_not_matter() {
    let units = Matrix::from_diagonal(&vec![1e-9, 1e8, 1.0, 1e-7, 1e9].into());
    let inverse = units.map(|unit| if unit == 0.0 { 0.0 } else { unit.recip() });
    let plain = late_news();
    let economy = Economy {
        lag: &units * &plain.lag * &inverse,
        current: &units * &plain.current * &inverse,
        lead: &units * &plain.lead * &inverse,
        shock: &units * &plain.shock,
        ..late_news()
    };
    let mut candidate = solved(&plain, 100);
    for matrix in candidate
        .responses
        .iter_mut()
        .chain(&mut candidate.estimates[0])
    {
        *matrix = &units * &*matrix;
    }
    assert_fails(judge(&economy, &candidate), [false; 3]);
    candidate.estimates[0]
        .iter_mut()
        .for_each(|estimate| estimate.row_mut(0).scale_mut(1.1));
    assert_fails(judge(&economy, &candidate), [false, true, false]);
}

#[test]
fn a_nan_anywhere_spoils_every_defect() {
    let mut candidate = smoothing(0.5, 1.0, 100);
    candidate.estimates[0][99][(3, 1)] = f64::NAN;
    let defects = judge(&signal_extraction(0.5), &candidate);
    assert!(defects.equations.is_nan() && defects.orthogonality.is_nan());
    assert!(defects.measurability.is_nan() && defects.worst().is_nan());
}
