//! Discretion, commitment, simple rules and their losses.

use infoset::nalgebra::{dmatrix, stack};
use infoset::{Block, Matrix, PolicyOutcome, SimpleRule, Start, Vector};
use infoset_oracles::dense::{column, inverse, largest, spectral_radius, symmetric_eigen};
use infoset_oracles::random::Draws;
use proptest::prelude::*;

use super::RandomModel;
use crate::assert_close;

/// `G¹ + G²` of a block: its response under full information.
fn certain(outcome: &PolicyOutcome, block: Block) -> Matrix {
    let response = outcome.response(block);
    response.on_states + response.on_estimates
}

/// Checks (1), (2) and (4) on the responses to every shock, and that policy uses only what is known.
fn assert_solves_the_model(model: &RandomModel, outcome: &PolicyOutcome) {
    let responses = |blocks: &[Block]| {
        let equilibrium = outcome.equilibrium(blocks).unwrap();
        [equilibrium.variables(), equilibrium.estimates()]
            .map(|process| process.unwrap().impulse_responses(5).unwrap())
    };
    let [z, estimated] = responses(&[Block::Predetermined, Block::Forward]);
    let ([i, estimated_i], [targets, _], [seen, estimated_seen]) = (
        responses(&[Block::Instruments]),
        responses(&[Block::Targets]),
        responses(&[Block::Indicators]),
    );
    let forward = outcome.equilibrium(&[Block::Forward]).unwrap();
    let ahead = (forward.on_states() + forward.on_estimates())
        * outcome.filter().economy().full_information_transition();
    let forecasts = outcome
        .filter()
        .outcomes(&(&ahead * 0.0), &ahead)
        .unwrap()
        .impulse_responses(5)
        .unwrap();
    let both = |pair: &(Matrix, Matrix), t: usize| &pair.0 * &z[t] + &pair.1 * &estimated[t];
    for t in 0..4 {
        assert_close(
            &(both(&model.dynamics, t) + &model.instruments * &i[t]),
            &stack![z[t + 1].rows(0, model.states); &model.lead * &forecasts[t]],
            1e-7,
        );
        assert_close(
            &(both(&model.targets, t) + &model.instrument_targets * &i[t]),
            &targets[t],
            1e-7,
        );
        assert_close(&i[t], &estimated_i[t], 1e-7);
        assert_close(&seen[t], &estimated_seen[t], 1e-7);
        let noise = &seen[t] - both(&model.indicators, t);
        assert_close(
            &(&model.noise_covariance * f64::from(t == 0)),
            &(&noise * noise.transpose()),
            1e-7,
        );
    }
}

/// The rule `i = F X̂` of discretion plus small random responses to everything else.
fn perturbed_rule(
    model: &RandomModel,
    outcome: &PolicyOutcome,
    draws: &mut Draws,
    size: f64,
) -> [Matrix; 3] {
    let (z, instruments) = model.instruments.shape();
    let base = certain(outcome, Block::Instruments).resize_horizontally(z, 0.0);
    [
        base + draws.matrix(instruments, z) * size,
        draws.matrix(instruments, z) * size,
        draws.matrix(instruments, model.indicators.0.nrows()) * size,
    ]
}

fn rule([estimates, forecasts, indicators]: [Matrix; 3]) -> SimpleRule {
    SimpleRule::new()
        .on_estimates(estimates)
        .on_forecasts(forecasts)
        .on_indicators(indicators)
}

#[test]
fn the_best_rule_in_the_estimates_is_the_regulator() {
    let model = (0..)
        .map(|seed| RandomModel::new(&mut Draws::new(seed)))
        .find(|model| model.instruments.shape() == (2, 1) && model.states == 2)
        .unwrap();
    let optimal = certain(&model.discretion().unwrap(), Block::Instruments);
    let family = |coefficients: &[f64]| {
        SimpleRule::new().on_estimates(dmatrix![coefficients[0], coefficients[1]])
    };
    let best = model
        .model()
        .best_coefficients(
            family,
            &[optimal[0] + 0.1, optimal[1] - 0.1],
            Start::PeriodZero,
        )
        .unwrap();
    assert_close(&optimal, &dmatrix![best[0], best[1]], 1e-5);
}

proptest! {
    #![proptest_config(ProptestConfig { cases: crate::seeded().cases / 8, ..crate::seeded() })]

    #[test]
    fn eqs_26_to_29_commitment_solves_the_stacked_quadratic_programme(seed: u64) {
        let mut draws = Draws::new(seed);
        let model = RandomModel::new(&mut draws);
        let outcome = model.model().commitment().unwrap();
        let on_both = |block| stack![certain(&outcome, block), outcome.response(block).on_multipliers];
        let transition = stack![on_both(Block::NextPredetermined); on_both(Block::Multipliers)];
        let periods = 8 + (-9.0 / (model.discount.sqrt() * spectral_radius(&transition)).ln()) as usize;
        let (start, promise) = (draws.vector(model.states), draws.vector(model.lead.nrows()));
        let path = model.problem().commitment_path(&start, &promise, periods);
        // The first-order conditions accept this plan, and refuse it under another loss.
        let plan = stack![on_both(Block::Predetermined); on_both(Block::Forward); on_both(Block::Instruments)];
        let mut problem = model.problem();
        prop_assert!(problem.commitment_residual(&plan, &transition) < 1e-8);
        problem.loss += draws.covariance(plan.nrows(), plan.nrows());
        prop_assert!(problem.commitment_residual(&plan, &transition) > 1e-6);
        let mut state = stack![column(&start); column(&promise)];
        for t in 0..3 {
            let computed = &plan * &state;
            assert_close(&column(&path.row(t).transpose()), &computed, 1e-5);
            state = &transition * state;
        }
    }
}

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn eqs_1_to_4_hold_under_discretion_commitment_and_simple_rules(seed: u64) {
        let mut draws = Draws::new(seed);
        let model = RandomModel::new(&mut draws);
        let regimes = model.regimes();
        for outcome in &regimes {
            assert_solves_the_model(&model, outcome);
        }
        let coefficients = perturbed_rule(&model, &regimes[regimes.len() - 1], &mut draws, 0.05);
        if let Ok(outcome) = model.model().under_rule(&rule(coefficients.clone())) {
            assert_solves_the_model(&model, &outcome);
            let loadings = |blocks: &[Block]| {
                let equilibrium = outcome.equilibrium(blocks).unwrap();
                equilibrium.on_states() + equilibrium.on_estimates()
            };
            let (z, g) = (loadings(&[Block::Predetermined, Block::Forward]), outcome.filter().economy().full_information_transition());
            let expected = &coefficients[0] * &z + &coefficients[1] * z * g + &coefficients[2] * loadings(&[Block::Indicators]);
            assert_close(&expected, &loadings(&[Block::Instruments]), 1e-8);
        }
    }

    #[test]
    fn eqs_7_and_8_under_discretion_no_one_period_deviation_gains(seed: u64) {
        let mut draws = Draws::new(seed);
        let model = RandomModel::new(&mut draws);
        let Some(outcome) = model.discretion() else { return Ok(()) };
        let (f, g, problem) = (certain(&outcome, Block::Instruments), certain(&outcome, Block::Forward), model.problem());
        assert_close(&g, &problem.period_outcome(&g, &f).rows(model.states, g.nrows()).into_owned(), 1e-8);
        let step = draws.matrix(f.nrows(), f.ncols());
        let [stay, up, down] = [0.0, 1.0, -1.0].map(|sign| problem.value_of_deviation(&g, &f, &(&f + &step * sign)));
        // The loss is quadratic in the deviation: no slope, and no negative curvature.
        assert_close(&up, &down, 1e-8);
        prop_assert!(symmetric_eigen(&(&up - stay)).0.iter().all(|&x| x > -1e-8 * largest(&up)));
    }

    #[test]
    fn commitment_from_period_0_loses_least(seed: u64) {
        let mut draws = Draws::new(seed);
        let model = RandomModel::new(&mut draws);
        let mut regimes = model.regimes();
        let best = regimes[0].loss(Start::PeriodZero).unwrap();
        regimes.extend(model.model().under_rule(&rule(perturbed_rule(&model, &regimes[regimes.len() - 1], &mut draws, 0.1))));
        for other in &regimes[1..] {
            prop_assert!(best.total <= other.loss(Start::PeriodZero).unwrap().total * (1.0 + 1e-9));
        }
    }

    #[test]
    fn without_expectations_in_the_model_filtering_errors_never_help(seed: u64) {
        let mut draws = Draws::new(seed);
        let mut model = std::iter::repeat_with(|| RandomModel::new(&mut draws)).find(|model| model.lead.is_empty()).unwrap();
        model.dynamics.1.fill(0.0);
        model.targets.1.fill(0.0);
        let loss = model.discretion().unwrap().loss(Start::PeriodZero).unwrap();
        prop_assert!(loss.filtering > -1e-9 * loss.total);
    }

    #[test]
    fn the_loss_is_the_discounted_variance_of_the_targets(seed: u64) {
        let mut model = RandomModel::new(&mut Draws::new(seed));
        model.discount = 0.6;
        for outcome in model.regimes() {
            let targets = outcome.equilibrium(&[Block::Targets]).unwrap();
            let (process, informed) = (targets.variables().unwrap(), targets.full_information().unwrap());
            let radius = spectral_radius(informed.transition());
            let periods = 10 + (-12.0 / (0.6_f64.sqrt() * radius.max(1.0)).ln()) as usize;
            let discounted = |process: &infoset::StateSpace, prior: &infoset::Prior| -> f64 {
                let forecast = process.forecast(prior, &Matrix::zeros(0, process.observables()), periods).unwrap();
                forecast.observations.iter().zip(0..).map(|(y, t)| 0.4 * 0.6_f64.powi(t) * model.weights.dot(&y.covariance)).sum()
            };
            let start = infoset::Prior::new(Vector::zeros(informed.states()), outcome.filter().prediction_covariance()).unwrap().about_first_period();
            let loss = outcome.loss(Start::PeriodZero).unwrap();
            let expected = dmatrix![discounted(&process, &outcome.prior(Start::PeriodZero).unwrap()), discounted(&informed, &start)];
            assert_close(&expected, &dmatrix![loss.total, loss.full_information], 1e-8);
            if radius < 0.999 {
                let mean = |process: &infoset::StateSpace| model.weights.dot(&process.moments().unwrap().autocovariances(0).unwrap()[0]);
                let loss = outcome.loss(Start::Timeless).unwrap();
                assert_close(&dmatrix![mean(&process), mean(&process) - mean(&informed)], &dmatrix![loss.total, loss.filtering], 1e-8);
            }
        }
    }

    #[test]
    fn policy_does_not_depend_on_units(seed: u64) {
        let mut draws = Draws::new(seed);
        let model = RandomModel::new(&mut draws);
        let (z, instruments) = model.instruments.shape();
        let (x, forward) = (model.states, z - model.states);
        let (units, tools, mut rows) = (draws.units(z), draws.units(instruments), draws.units(z));
        let state_units = units.view((0, 0), (x, x)).into_owned();
        rows.view_mut((0, 0), (x, x)).copy_from(&inverse(&state_units));
        let columns = |pair: &(Matrix, Matrix)| (&pair.0 * &units, &pair.1 * &units);
        let changed = RandomModel {
            dynamics: columns(&(&rows * &model.dynamics.0, &rows * &model.dynamics.1)),
            instruments: &rows * &model.instruments * &tools,
            lead: rows.view((x, x), (forward, forward)) * &model.lead * units.view((x, x), (forward, forward)),
            shock_covariance: inverse(&state_units) * &model.shock_covariance * inverse(&state_units),
            targets: columns(&model.targets),
            instrument_targets: &model.instrument_targets * &tools,
            indicators: columns(&model.indicators),
            ..model.clone()
        };
        for (before, after) in model.regimes().iter().zip(changed.regimes()) {
            assert_close(&certain(before, Block::Instruments), &(&tools * certain(&after, Block::Instruments) * inverse(&state_units)), 1e-6);
            let total = |outcome: &PolicyOutcome| dmatrix![outcome.loss(Start::PeriodZero).unwrap().total];
            assert_close(&total(before), &total(&after), 1e-6);
        }
    }
}
