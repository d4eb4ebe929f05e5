//! The targeting and instrument rules of §5.2, §5.3 and §5.5, at random parameters.

use infoset::nalgebra::{dmatrix, dvector};
use infoset::{Block, Matrix, PolicyModel, PolicyOutcome, SimpleRule, Vector, Verdict};
use infoset_oracles::interest_rules::Calibration;
use infoset_oracles::random::Draws;
use proptest::prelude::*;

use crate::assert_close;

/// (41)–(47) in `z = (ȳ, ν, q₋₁, q₋₂, i₋₁, π, y)`, where `q = p − p*`. The indicators are `(ỹ, q)`.
pub fn model(parameters: &Calibration) -> PolicyModel {
    let Calibration {
        kappa,
        delta,
        lambda,
        sigma,
        gamma,
        rho,
        variances: [eta, epsilon, theta],
    } = *parameters;
    let dynamics = dmatrix![
        gamma, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0;
        0.0, rho, 0.0, 0.0, 0.0, 0.0, 0.0;
        0.0, 0.0, 1.0, 0.0, 0.0, 1.0, 0.0;
        0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 0.0;
        0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0;
        kappa, -1.0, 0.0, 0.0, 0.0, 1.0, -kappa;
        0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 1.0
    ];
    let targets = dmatrix![0.0, 0.0, 0.0, 0.0, 0.0, 1.0, 0.0; -1.0, 0.0, 0.0, 0.0, 0.0, 0.0, 1.0];
    let indicators = dmatrix![1.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0; 0.0, 0.0, 1.0, 0.0, 0.0, 1.0, 0.0];
    PolicyModel::new(
        dynamics,
        dmatrix![0.0; 0.0; 0.0; 0.0; 1.0; 0.0; sigma],
        dmatrix![delta, 0.0; sigma, 1.0],
        &Matrix::from_diagonal(&dvector![eta, epsilon, 0.0, 0.0, 0.0]),
    )
    .and_then(|model| {
        model.with_loss(
            targets,
            Matrix::zeros(2, 1),
            &dmatrix![0.5, 0.0; 0.0, 0.5 * lambda],
            delta,
        )
    })
    .and_then(|model| model.with_indicators(indicators, &dmatrix![theta, 0.0; 0.0, 0.0]))
    .unwrap()
}

/// The path of some blocks, or of their estimates, from the steady state. Rows are periods.
fn path(outcome: &PolicyOutcome, blocks: &[Block], estimated: bool, shocks: &Matrix) -> Matrix {
    let equilibrium = outcome.equilibrium(blocks).unwrap();
    let process = if estimated {
        equilibrium.estimates()
    } else {
        equilibrium.variables()
    }
    .unwrap();
    process
        .propagate(&Vector::zeros(process.states()), shocks)
        .unwrap()
        .observations
}

const Z: &[Block] = &[Block::Predetermined, Block::Forward];

fn case(seed: u64) -> (Calibration, Matrix) {
    let mut draws = Draws::new(seed);
    (Calibration::random(&mut draws), draws.matrix(12, 3))
}

/// The coefficients on `z[t|t]` of (62), plus `extra` times the departure of `q` from (52).
fn eq_62(parameters: &Calibration, extra: f64) -> Matrix {
    let rule = parameters.rule_in_estimates();
    let [mu0, mu1] = rule.prices;
    dmatrix![
        -rule.potential,
        -extra * parameters.committed_inflation(),
        mu0 + mu1 + extra * (1.0 - parameters.mu()),
        0.0,
        0.0,
        mu0 + extra,
        0.0
    ]
}

/// The coefficients of (5.34) on the lags in `z`, and on the indicators.
fn eq_5_34(parameters: &Calibration) -> (Matrix, Matrix) {
    let rule = parameters.rule_in_observables();
    (
        dmatrix![
            0.0,
            0.0,
            rule.prices[1],
            rule.prices[2],
            rule.inertia,
            0.0,
            0.0
        ],
        dmatrix![-rule.indicator, rule.prices[0]],
    )
}

fn assert_implements_commitment(model: &PolicyModel, rule: &SimpleRule, shocks: &Matrix) {
    assert_close(
        &path(&model.commitment().unwrap(), Z, false, shocks),
        &path(&model.under_rule(rule).unwrap(), Z, false, shocks),
        1e-7,
    );
}

#[test]
fn eqs_62_and_5_34_are_indeterminate_at_the_reference_parameters() {
    let parameters = Calibration {
        kappa: 0.05,
        delta: 0.99,
        lambda: 0.25,
        sigma: 1.0,
        gamma: 0.9,
        rho: 0.35,
        variances: [0.25, 1.0, 1.0],
    };
    assert_close(
        &dmatrix![0.346_499_555_7, -0.013_760_88; 0.017_324_977_8, 0.999_311_956],
        &parameters.gain(),
        1e-9,
    );
    let (lags, indicators) = eq_5_34(&parameters);
    for rule in [
        SimpleRule::new().on_estimates(eq_62(&parameters, 0.0)),
        SimpleRule::new()
            .on_estimates(lags)
            .on_indicators(indicators),
    ] {
        assert_eq!(
            model(&parameters).rule_determinacy(&rule).unwrap().verdict,
            Verdict::Indeterminate
        );
    }
}

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn eqs_53_to_57_hold_in_the_estimated_gap_and_miss_in_the_true_gap_by_the_error(seed: u64) {
        let (parameters, shocks) = case(seed);
        let (outcome, ratio) = (model(&parameters).commitment().unwrap(), parameters.lambda / parameters.kappa);
        let blocks = [Block::Targets, Block::Indicators, Block::Multipliers];
        let [actual, estimated] = [false, true].map(|estimated| path(&outcome, &blocks, estimated, &shocks));
        let at = |path: &Matrix, j: usize| path.columns(j, 1).into_owned();
        let change = |series: Matrix| &series - series.clone().insert_row(0, 0.0).remove_row(series.nrows());
        // Here (41) is not divided by δ as it is in (49), which divides its multiplier by δ.
        let (inflation, price, multiplier) = (at(&actual, 0), at(&actual, 3), at(&actual, 4) * parameters.delta);
        assert_close(&at(&estimated, 1), &(&multiplier / -ratio), 1e-8);
        assert_close(&inflation, &change(multiplier.clone()), 1e-8);
        assert_close(&inflation, &(change(at(&estimated, 1)) * -ratio), 1e-8);
        assert_close(&price, &(at(&estimated, 1) * -ratio), 1e-8);
        assert_close(&price, &multiplier, 1e-8);
        let filtered = parameters.simulate(&shocks);
        assert_close(&((at(&filtered, 0) - at(&filtered, 3)) * ratio), &(price + at(&actual, 1) * ratio), 1e-8);
    }

    #[test]
    fn under_discretion_inflation_leans_against_the_estimated_gap(seed: u64) {
        let (parameters, shocks) = case(seed);
        let outcome = model(&parameters).discretion().unwrap();
        let [actual, estimated] = [false, true].map(|estimated| path(&outcome, &[Block::Targets], estimated, &shocks));
        assert_close(&(actual * dmatrix![1.0; 0.0]), &(estimated * dmatrix![0.0; -parameters.lambda / parameters.kappa]), 1e-8);
    }

    #[test]
    fn eqs_62_and_5_34_with_the_derived_coefficients_give_the_optimal_interest_rate(seed: u64) {
        let (parameters, shocks) = case(seed);
        let outcome = model(&parameters).commitment().unwrap();
        let (rate, (lags, indicators)) = (path(&outcome, &[Block::Instruments], false, &shocks), eq_5_34(&parameters));
        assert_close(&rate, &(path(&outcome, Z, true, &shocks) * eq_62(&parameters, 0.0).transpose()), 1e-8);
        let observable = path(&outcome, Z, false, &shocks) * lags.transpose() + path(&outcome, &[Block::Indicators], false, &shocks) * indicators.transpose();
        assert_close(&rate, &observable, 1e-8);
    }

    #[test]
    fn eq_5_34_gives_no_weight_to_an_infinitely_noisy_indicator(seed: u64) {
        let (mut parameters, _) = case(seed);
        parameters.variances[2] = 1e9;
        let impact = path(&model(&parameters).commitment().unwrap(), &[Block::Instruments, Block::Indicators], false, &dmatrix![0.0, 0.0, 1.0]);
        let rule = parameters.rule_in_observables();
        let weight = (rule.prices[0] * impact[2] - impact[0]) / impact[1];
        prop_assert!((weight / rule.indicator - 1.0).abs() < 1e-4 && weight.abs() < 1e-6);
    }

    #[test]
    fn eq_62_is_determinate_exactly_when_sigma_is_below_kappa_over_lambda(seed: u64) {
        let (parameters, shocks) = case(seed);
        let (model, rule) = (model(&parameters), SimpleRule::new().on_estimates(eq_62(&parameters, 0.0)));
        if parameters.sigma < parameters.kappa / parameters.lambda {
            assert_implements_commitment(&model, &rule, &shocks);
        } else {
            prop_assert_eq!(model.rule_determinacy(&rule).unwrap().verdict, Verdict::Indeterminate);
        }
        assert_implements_commitment(&model, &SimpleRule::new().on_estimates(eq_62(&parameters, 1.0)), &shocks);
    }

    #[test]
    fn eq_5_34_is_determinate_only_if_its_price_coefficients_have_a_positive_sum(seed: u64) {
        let (parameters, shocks) = case(seed);
        let ((lags, indicators), coefficients) = (eq_5_34(&parameters), parameters.rule_in_observables());
        let (model, rule) = (model(&parameters), SimpleRule::new().on_estimates(lags).on_indicators(indicators));
        let (unique, positive) = (model.rule_determinacy(&rule).unwrap().verdict == Verdict::Unique, coefficients.prices.iter().sum::<f64>() > 0.0);
        prop_assert_eq!(unique, parameters.is_determinate(coefficients.inertia, coefficients.prices, 1.0 + infoset::linalg::UNIT_ROOT_TOLERANCE));
        prop_assert_eq!(positive, parameters.sigma < parameters.critical_sigma());
        if unique {
            prop_assert!(positive);
            assert_implements_commitment(&model, &rule, &shocks);
        }
    }

    #[test]
    fn eq_48_in_exogenous_estimates_alone_is_indeterminate(seed: u64) {
        let (parameters, shocks) = case(seed);
        let Calibration { kappa, lambda, sigma, gamma, rho, .. } = parameters;
        let cost_push = parameters.discretionary_inflation() * (rho + (1.0 - rho) * kappa / (lambda * sigma));
        let (model, coefficients) = (model(&parameters), dmatrix![(gamma - 1.0) / sigma, cost_push, 0.0, 0.0, 0.0, 0.0, 0.0]);
        let outcome = model.discretion().unwrap();
        assert_close(&path(&outcome, &[Block::Instruments], false, &shocks), &(path(&outcome, Z, true, &shocks) * coefficients.transpose()), 1e-8);
        prop_assert_eq!(model.rule_determinacy(&SimpleRule::new().on_estimates(coefficients)).unwrap().verdict, Verdict::Indeterminate);
    }
}
