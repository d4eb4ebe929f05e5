//! Policy problems without a solution say why.

use infoset::nalgebra::dmatrix;
use infoset::{Error, Matrix, PolicyModel, SimpleRule, Start, Verdict};

/// `ν⁺ = ρν + u` and `π = 0.99 π⁺ + 0.1 y + ν`, with the loss `π² + weight · y²`.
fn phillips_curve(rho: f64, weight: f64) -> infoset::Result<PolicyModel> {
    PolicyModel::new(
        dmatrix![rho, 0.0; -1.0, 1.0],
        dmatrix![0.0; -0.1],
        dmatrix![0.99],
        &dmatrix![1.0],
    )?
    .with_loss(
        dmatrix![0.0, 1.0; 0.0, 0.0],
        dmatrix![0.0; 1.0],
        &dmatrix![1.0, 0.0; 0.0, weight],
        0.99,
    )
}

#[test]
fn a_loss_that_is_not_convex_is_refused() {
    assert!(matches!(
        phillips_curve(0.5, -0.1),
        Err(Error::LossNotConvex { target: 1, .. })
    ));
}

#[test]
fn an_unstabilisable_model_is_refused_under_both_regimes() {
    let backward = PolicyModel::new(
        dmatrix![1.2],
        dmatrix![0.0],
        Matrix::zeros(0, 0),
        &dmatrix![1.0],
    )
    .unwrap();
    let backward = backward
        .with_loss(
            dmatrix![1.0; 0.0],
            dmatrix![0.0; 1.0],
            &Matrix::identity(2, 2),
            0.99,
        )
        .unwrap();
    for model in [phillips_curve(1.2, 0.25).unwrap(), backward] {
        assert_eq!(model.discretion().unwrap_err(), Error::Unstabilizable);
        assert_eq!(model.commitment().unwrap_err(), Error::Unstabilizable);
    }
}

#[test]
fn an_indicator_that_policy_holds_constant_is_a_singular_indicator_equation() {
    // With no weight on output, policy sets inflation to zero, and inflation then tells nothing.
    let model = phillips_curve(0.5, 0.0)
        .unwrap()
        .with_indicators(dmatrix![0.0, 1.0], &dmatrix![0.0])
        .unwrap();
    assert_eq!(
        model.discretion().unwrap_err(),
        Error::SingularIndicatorFeedback
    );
    assert_eq!(
        model.commitment().unwrap_err(),
        Error::SingularIndicatorFeedback
    );
}

#[test]
fn a_model_without_a_loss_has_no_unique_policy() {
    let model = PolicyModel::new(
        dmatrix![0.5, 0.0; -1.0, 1.0],
        dmatrix![0.0; -0.1],
        dmatrix![0.99],
        &dmatrix![1.0],
    )
    .unwrap();
    assert_eq!(model.discretion().unwrap_err(), Error::PolicyNotUnique);
    assert_eq!(model.commitment().unwrap_err(), Error::PolicyNotUnique);
}

#[test]
fn an_iteration_that_does_not_settle_says_so() {
    // x = 2 E x⁺ + X, which no instrument touches: backward induction gives G ↦ 1 + 1.8 G.
    let model = PolicyModel::new(
        dmatrix![0.9, 0.0; -1.0, 1.0],
        dmatrix![0.0; 0.0],
        dmatrix![2.0],
        &dmatrix![1.0],
    )
    .unwrap();
    let model = model
        .with_loss(
            dmatrix![0.0, 1.0; 0.0, 0.0],
            dmatrix![0.0; 1.0],
            &Matrix::identity(2, 2),
            0.99,
        )
        .unwrap();
    assert!(
        model
            .discretion()
            .unwrap_err()
            .to_string()
            .contains("did not settle")
    );
    assert!(model.commitment().is_ok());
}

#[test]
fn an_indeterminate_rule_is_named_and_cannot_start_a_search() {
    let model = phillips_curve(0.5, 0.25).unwrap();
    let rule = |response: &[f64]| SimpleRule::new().on_estimates(dmatrix![0.0, response[0]]);
    assert_eq!(
        model.rule_determinacy(&rule(&[2.0])).unwrap().verdict,
        Verdict::Indeterminate
    );
    assert!(matches!(
        model.best_coefficients(rule, &[2.0], Start::Timeless),
        Err(Error::NoUniqueSolution(_))
    ));
    assert!(
        model
            .under_rule(&SimpleRule::new().on_indicators(dmatrix![1.0, 2.0]))
            .is_err()
    );
}

#[test]
fn a_random_walk_has_a_discounted_loss_but_no_unconditional_one() {
    let outcome = phillips_curve(1.0, 0.25).unwrap().discretion().unwrap();
    // π = gν and y = −0.4π, and Var ν[t] = t + 1.
    let g = 0.25 / (0.01 + 0.25 * 0.01);
    approx::assert_relative_eq!(
        outcome.loss(Start::PeriodZero).unwrap().total,
        g * g * 1.04 / 0.01,
        max_relative = 1e-8
    );
    assert_eq!(
        outcome.loss(Start::Timeless).unwrap_err(),
        Error::InfiniteLoss
    );
}
