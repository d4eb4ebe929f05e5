//! Seeded random models.

use infoset::nalgebra::stack;
use infoset::{Error, Matrix, Verdict};
use infoset_oracles::dense::{gap, inverse, spectral_radius};
use infoset_oracles::random::Draws;
use infoset_oracles::{agents, riccati, stacked};

use super::models::Term::{Lag, Now};
use super::models::{Equations, Planted, planted, some, with_round_coefficients};
use super::{PERIODS, Tally, careful, likelihood_gap, responses, seeds, simulated};

fn determinate(draws: &mut Draws, most: usize) -> Planted {
    let (n, shocks) = (draws.count(1, most), draws.count(1, 4));
    let (backward, forward) = (draws.uniform(0.0, 0.99), draws.uniform(0.0, 0.99));
    planted(draws, n, shocks, backward, forward)
}

/// The responses of all variables in their first units, from the model in extreme ones.
fn responses_in_any_units(
    draws: &mut Draws,
    equations: &Equations,
    seen: Option<&[usize]>,
) -> (Matrix, bool) {
    let n = equations.variables();
    let mix = if draws.count(0, 1) == 0 {
        draws.basis(n)
    } else {
        Matrix::identity(n, n)
    };
    let (rows, units) = (draws.units(n) * mix, draws.units(n));
    let model = equations.transformed(&rows, &units).model();
    let (process, fast) = model
        .traced_process(&(0..n).collect::<Vec<_>>(), seen)
        .unwrap();
    (units * responses(&process), fast)
}

#[test]
fn a_planted_solution_is_recovered_in_any_units() {
    let mut tally = Tally::default();
    for seed in seeds() {
        let mut draws = Draws::new(seed);
        let model = determinate(&mut draws, if seed % 16 == 0 { 70 } else { 9 });
        let (computed, fast) = responses_in_any_units(&mut draws, &model.equations, None);
        let (mut expected, shocks) = (model.impact.clone(), model.impact.ncols());
        for period in 0..PERIODS {
            let miss = gap(
                &expected,
                &computed.columns(period * shocks, shocks).into_owned(),
            );
            assert!(miss < 1e-8, "seed {seed}: {miss:e}");
            expected = &model.transition * expected;
        }
        tally.count(fast);
    }
    tally.assert_fast_share(0.97);
}

#[test]
fn the_likelihood_is_the_density_of_the_stacked_sample() {
    let mut tally = Tally::default();
    for seed in seeds() {
        let mut draws = Draws::new(seed);
        let model = determinate(&mut draws, 6);
        let (n, shocks) = model.impact.shape();
        let listed = some(&mut draws, n, (shocks - 1).max(1));
        let (process, fast) = model
            .equations
            .model()
            .traced_process(&listed, None)
            .unwrap();
        let (data, seen) = (
            simulated(&process),
            Matrix::identity(n, n).select_rows(&listed),
        );
        let expected =
            stacked::stationary_log_density(&model.transition, &model.impact, &seen, &data);
        let computed = process.long_run_log_likelihood(&data, 0).unwrap();
        assert!(
            (computed - expected).abs() < 1e-7 * expected.abs().max(1.0),
            "seed {seed}: {computed} {expected}"
        );
        tally.count(fast);
    }
    tally.assert_fast_share(0.99);
}

#[test]
fn a_model_without_a_unique_solution_has_the_error_of_solve() {
    for seed in seeds() {
        let mut draws = Draws::new(seed);
        let (n, outside) = (
            draws.count(1, 8),
            1.0 + 10.0_f64.powf(draws.uniform(-5.5, 0.0)),
        );
        let (backward, forward, verdict) = match seed % 2 {
            0 => (outside, 0.4, Verdict::NoStableSolution),
            _ => (0.4, outside, Verdict::Indeterminate),
        };
        let model = planted(&mut draws, n, 1, backward, forward)
            .equations
            .model();
        let error = model.process(&[0], None).unwrap_err();
        assert!(
            matches!(&error, Error::NoUniqueSolution(found) if found.verdict == verdict),
            "seed {seed}"
        );
        assert_eq!(error, model.solve().unwrap_err());
    }
}

/// The responses when agents run the textbook filter on `(y[t−1], ε[t])`, if it settles quickly.
fn textbook_responses(model: &Planted, seen: &[usize]) -> Option<Matrix> {
    let ([lag, current, _, _, shock], (n, shocks)) = (&model.equations.0, model.impact.shape());
    let on_states = -inverse(current) * stack![lag, shock];
    let on_estimates = stack![model.transition, model.impact] - &on_states;
    let economy = infoset_oracles::random::RandomEconomy {
        transition: on_states.clone().resize_vertically(n + shocks, 0.0),
        loading: Matrix::identity(shocks, shocks).insert_rows(0, n, 0.0),
        indicators: on_states.select_rows(seen),
        choices_on_states: Matrix::identity(n + shocks, n),
        choices_on_indicators: Matrix::identity(n, n).select_rows(seen),
        rule: on_estimates.clone(),
    };
    let [early, late]: [riccati::Step; 2] =
        [100, 200].map(|periods| agents::settled(&economy, periods));
    (gap(&early.gain, &late.gain) < 1e-9).then(|| {
        let histories: Vec<_> = (0..shocks)
            .map(|shock| agents::response(&economy, &late.gain, shock, PERIODS))
            .collect();
        Matrix::from_fn(n, PERIODS * shocks, |i, j| {
            let (history, period) = (&histories[j % shocks], j / shocks);
            on_states.row(i).dot(&history.states.row(period))
                + on_estimates.row(i).dot(&history.estimates.row(period))
        })
    })
}

/// The parallel problem is often explosive, and as many signals as shocks are seldom invertible.
#[test]
fn agents_follow_the_textbook_filter_in_any_units() {
    let mut tally = Tally::default();
    for seed in seeds() {
        let mut draws = Draws::new(seed);
        let model = determinate(&mut draws, 6);
        let (n, shocks) = model.impact.shape();
        let seen = some(&mut draws, n, shocks);
        let Some(expected) = textbook_responses(&model, &seen) else {
            continue;
        };
        let (computed, fast) = responses_in_any_units(&mut draws, &model.equations, Some(&seen));
        assert!(
            gap(&expected, &computed) < 1e-7,
            "seed {seed}: {:e}",
            gap(&expected, &computed)
        );
        tally.count(fast);
    }
    assert!(tally.fast > seeds().count() / 2);
    tally.assert_fast_share(0.95);
}

/// Requires the same error as the careful route, or the same responses and likelihood.
fn compare(
    equations: &Equations,
    listed: &[usize],
    seen: Option<&[usize]>,
    tally: &mut Tally,
    seed: u64,
) {
    let model = equations.model();
    match (
        careful(&model, listed, seen),
        model.traced_process(listed, seen),
    ) {
        (Ok(expected), Ok((computed, fast))) => {
            let misses = (
                gap(&responses(&expected), &responses(&computed)),
                likelihood_gap(&expected, &computed),
            );
            assert!(
                misses.0 < 1e-8 && misses.1 < 1e-7,
                "seed {seed}: {misses:?}"
            );
            tally.count(fast);
        }
        (expected, computed) => {
            assert_eq!(expected.err(), computed.err(), "seed {seed}");
            tally.refused += 1;
        }
    }
}

#[test]
fn any_number_of_signals_levels_and_growth_rates_give_the_careful_equilibrium() {
    let mut tally = Tally::default();
    // In the last, errors that never occur would magnify rounding into a trend.
    for seed in seeds().chain([2636]) {
        let mut draws = Draws::new(seed);
        let mut equations = determinate(&mut draws, if seed % 16 == 0 { 20 } else { 6 }).equations;
        let n = equations.variables();
        let [a, b, c] = [0; 3].map(|_| draws.count(0, n - 1));
        equations.define(&[(1.0, Now, a), (-1.0, Lag, a)]);
        equations.define(&[(2.0, Now, a), (-0.5, Now, b)]);
        equations.define(&[(1.0, Lag, b)]);
        equations.define(&[(1.0, Now, c), (1.0, Lag, n + 3)]);
        let (listed, seen) = (some(&mut draws, n + 4, 3), some(&mut draws, n + 4, 5));
        compare(&equations, &listed, Some(&seen), &mut tally, seed);
    }
    // A listed level that inherits the agents' errors is left to the careful route.
    tally.assert_fast_share(0.8);
}

#[test]
fn a_level_is_carried_only_if_a_listed_variable_inherits_it() {
    let mut tally = Tally::default();
    for seed in seeds() {
        let mut draws = Draws::new(seed);
        let mut equations = determinate(&mut draws, 6).equations;
        let n = equations.variables();
        let level = equations.define(&[(1.0, Now, 0), (1.0, Lag, n)]);
        let trending = equations.define(&[(draws.normal(), Now, level), (1.0, Now, n - 1)]);
        let growth = equations.define(&[(1.0, Now, trending), (-1.0, Lag, trending)]);
        for (listed, stationary) in [([growth, 0], true), ([trending, 0], false)] {
            compare(&equations, &listed, None, &mut tally, seed);
            let process = equations.model().process(&listed, None).unwrap();
            assert_eq!(
                spectral_radius(process.transition()) < 0.999,
                stationary,
                "seed {seed}"
            );
        }
    }
    tally.assert_fast_share(0.99);
}

#[test]
fn models_with_round_coefficients_have_the_careful_solution_or_error() {
    let (mut informed, mut observing) = (Tally::default(), Tally::default());
    // In the last four, an indicator with feedback is never a surprise.
    for seed in seeds().chain([753, 898, 1813, 2464]) {
        let mut draws = Draws::new(seed);
        let equations = with_round_coefficients(&mut draws);
        let n = equations.variables();
        let (listed, seen) = (some(&mut draws, n, 3), some(&mut draws, n, 4));
        compare(&equations, &listed, None, &mut informed, seed);
        compare(&equations, &listed, Some(&seen), &mut observing, seed);
    }
    assert!(informed.refused > 0 && observing.refused > informed.refused);
    informed.assert_fast_share(0.95);
    observing.assert_fast_share(0.7);
}

/// Mixing the equations hides from the solver that nothing depends on the level.
#[test]
fn rounding_does_not_pass_the_unit_root_of_a_level_on_to_other_variables() {
    for seed in seeds() {
        let mut draws = Draws::new(seed);
        let mut equations = determinate(&mut draws, 6).equations;
        let n = equations.variables();
        equations.define(&[(1.0, Now, 0), (1.0, Lag, n)]);
        let mixed = equations.transformed(&draws.basis(n + 1), &draws.units(n + 1));
        let others = Vec::from_iter(0..n);
        let process = mixed.model().process(&others, None).unwrap();
        assert!(spectral_radius(process.transition()) < 0.999, "seed {seed}");
    }
}
