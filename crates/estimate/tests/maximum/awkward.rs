//! Several peaks, ridges, saddles, noise and rejected regions.

use approx::assert_abs_diff_eq;
use infoset_estimate::{Parameter, Precision, Search};
use infoset_oracles::Vector;
use infoset_oracles::dense::inverse;
use infoset_oracles::random::Draws;
use proptest::prelude::*;

use crate::{assert_estimate, maximise, seeded};

fn from(start: &[f64]) -> Search {
    Search::new(
        ('a'..)
            .zip(start)
            .map(|(name, &value)| Parameter::new(name, value)),
    )
}

#[test]
fn the_highest_of_several_maxima_wins_and_a_rejected_start_is_passed_over() {
    let search = from(&[-3.0]).also_from([50.0]).also_from([6.0]);
    let maximum = search
        .maximise(|x| match x[0] {
            x if x > 20.0 => Err("no unique solution"),
            x => Ok((-(x + 4.0).powi(2)).max(1.0 - 2.0 * (x - 5.0).powi(2))),
        })
        .unwrap();
    assert_estimate(&maximum, 0, 5.0, 0.5, 1e-6);
    let [Some(first), None, Some(third)] = *maximum.reached_from_starts() else {
        panic!("{maximum:?}")
    };
    assert_abs_diff_eq!(first, 0.0, epsilon = 1e-10);
    assert_abs_diff_eq!(third, 1.0, epsilon = 1e-10);
}

#[test]
fn flat_directions_are_named_and_leave_the_other_standard_errors_right() {
    // Only a + 2b, c·d and f are determined, and e is not used.
    let maximum = maximise(from(&[0.0, 0.0, 1.0, 1.0, 5.0, 0.0]), |x| {
        let (sum, product) = (x[0] + 2.0 * x[1], x[2] * x[3]);
        -0.5 * ((sum - 3.0).powi(2) + 100.0 * (product - 6.0).powi(2) + (x[5] - sum).powi(2))
    })
    .unwrap();
    let [sum, product, unused] = maximum.flat_directions() else {
        panic!("{maximum:?}")
    };
    assert_eq!(sum.to_string(), "a +1.000e0, b -5.000e-1");
    assert_eq!(unused.to_string(), "e +1.000e0");
    let (x, [(c, _), (d, change)]) = (maximum.values(), &product.changes[..]) else {
        panic!("{product}")
    };
    assert_eq!([c, d], ["c", "d"]);
    assert_abs_diff_eq!(*change, -x[3] / x[2], epsilon = 1e-4);
    assert_abs_diff_eq!(x[2] * x[3], 6.0, epsilon = 1e-6);
    assert!((0..5).all(|i| maximum.estimates()[i].precision == Precision::Unidentified));
    assert_estimate(&maximum, 5, 3.0, 2.0_f64.sqrt(), 1e-5);
}

#[test]
fn a_strong_correlation_is_not_taken_for_a_flat_direction() {
    let function = |x: &[f64]| -0.5 * ((x[0] + x[1]).powi(2) + 1e-6 * (x[1] - 7.0).powi(2));
    assert_estimate(
        &maximise(from(&[1.0, 1.0]), function).unwrap(),
        1,
        7.0,
        1e3,
        1e-5,
    );
}

#[test]
fn a_supremum_at_infinity_gets_no_standard_error() {
    let maximum = maximise(from(&[0.0]), |x| -10.0 * (-x[0]).exp().ln_1p()).unwrap();
    assert_eq!(maximum.estimates()[0].precision, Precision::Unidentified);
}

#[test]
fn a_start_on_a_saddle_is_left() {
    let function = |x: &[f64]| -(x[0] * x[0] - 1.0).powi(2) - x[1] * x[1];
    let maximum = maximise(from(&[0.0, 0.0]), function).unwrap();
    assert_estimate(
        &maximum,
        0,
        maximum.values()[0].signum(),
        0.125_f64.sqrt(),
        1e-6,
    );
}

#[test]
fn a_curved_valley_in_forty_dimensions_is_followed_to_its_end() {
    let maximum = maximise(from(&[-1.2, 1.0].repeat(20)), |x| {
        let term = |x: &[f64]| 100.0 * (x[1] - x[0] * x[0]).powi(2) + (1.0 - x[0]).powi(2);
        -100.0 * x.chunks(2).map(term).sum::<f64>()
    })
    .unwrap();
    for i in (0..40).step_by(2) {
        assert_estimate(&maximum, i, 1.0, 0.005_f64.sqrt(), 1e-5);
    }
}

#[test]
fn noise_or_a_huge_constant_costs_only_some_digits() {
    for (constant, noise) in [(0.0, 1e-9), (-1e9, 0.0)] {
        let maximum = maximise(from(&[0.0, 0.0]), |x| {
            let jitter = noise * (1e12 * (x[0] + 0.7 * x[1])).sin();
            constant + jitter - 0.5 * ((x[0] - 2.0).powi(2) + (x[1] - x[0]).powi(2))
        })
        .unwrap();
        assert_estimate(&maximum, 1, 2.0, 2.0_f64.sqrt(), 1e-3);
    }
}

proptest! {
    #![proptest_config(seeded())]

    /// The edge passes close to the start and to the maximum, so the steepest way up often crosses it.
    #[test]
    fn a_rejected_region_in_the_way_does_not_stop_the_search(seed: u64) {
        let mut draws = Draws::new(seed);
        let n = draws.count(2, 8);
        let (factor, across) = (draws.basis(n), draws.vector(n).normalize());
        let start = draws.vector(n) * 20.0;
        let start = &start - &across * (across.dot(&start) - 0.19);
        let maximum = from(start.as_slice()).maximise(|x| match Vector::from_column_slice(x) {
            x if across.dot(&x) > 0.2 => Err("no unique solution"),
            x => Ok(-0.5 * (&factor * x).norm_squared()),
        });
        let (maximum, covariance) = (maximum.unwrap(), inverse(&factor.tr_mul(&factor)));
        for i in 0..n {
            assert_estimate(&maximum, i, 0.0, covariance[(i, i)].sqrt(), 1e-5);
        }
    }
}
