//! Bad input gets an error that names the condition, never a panic or a hang.

use infoset::linalg::Error as MatrixError;
use infoset::nalgebra::{dmatrix, dvector};
use infoset::{
    CerdaModel, CerdaPeriod, Economy, Equilibrium, Error, LinearModel, Matrix, Prior, StateSpace,
    TimeVarying, Vector,
};
use infoset_oracles::random::Draws;
use proptest::prelude::*;

fn one() -> Matrix {
    dmatrix![1.0]
}

#[test]
fn wrong_dimensions_name_the_matrix() {
    let error = Economy::new(
        Matrix::identity(2, 2),
        Matrix::identity(2, 2),
        dmatrix![1.0; 1.0],
    )
    .unwrap_err();
    assert_eq!(
        error.to_string(),
        "the indicator matrix is 2×1, but must be 2×2"
    );
    let model = StateSpace::new(dmatrix![0.5], one(), one()).unwrap();
    let prior = Prior::stationary(&model).unwrap();
    assert_eq!(
        model
            .filter(&prior, &Matrix::zeros(3, 2))
            .unwrap_err()
            .to_string(),
        "the data is 3×2, but must be 3×1"
    );
    let wrong_prior = Prior::known(Vector::zeros(2)).unwrap();
    assert!(matches!(
        model.smooth(&wrong_prior, &one()),
        Err(Error::Matrix(MatrixError::Dimension {
            name: "prior mean",
            ..
        }))
    ));
    let wider = StateSpace::new(dmatrix![0.5], one(), dmatrix![1.0; 1.0]).unwrap();
    assert!(matches!(
        TimeVarying::new(vec![model.clone(), wider]),
        Err(Error::InPeriod { period: 1, .. })
    ));
    let short = TimeVarying::new(vec![model.clone()]).unwrap();
    assert!(matches!(
        short.forecast(&prior, &one(), 1),
        Err(Error::TooFewPeriods {
            available: 1,
            needed: 2,
            ..
        })
    ));
    assert!(matches!(
        model.simulate(&prior, usize::MAX, 1),
        Err(Error::InvalidArgument(_))
    ));
}

#[test]
fn nan_and_infinity_name_their_place() {
    let error = Economy::new(
        dmatrix![0.5, f64::NAN; 0.0, 0.5],
        Matrix::identity(2, 2),
        dmatrix![1.0, 0.0],
    )
    .unwrap_err();
    assert_eq!(
        error.to_string(),
        "the transition has a NaN or infinite entry in row 1, column 2"
    );
    let model = StateSpace::new(dmatrix![3.0], one(), one()).unwrap();
    let prior = Prior::known(dvector![0.0]).unwrap();
    let error = model
        .log_likelihood(&prior, &dmatrix![0.0; f64::INFINITY])
        .unwrap_err();
    assert!(matches!(
        error,
        Error::Matrix(MatrixError::NotFinite {
            name: "data",
            row: 1,
            ..
        })
    ));
    assert!(matches!(
        model.simulate(&prior, 1000, 1),
        Err(Error::Matrix(MatrixError::Overflow { .. }))
    ));
    assert!(matches!(
        model.forecast(&prior, &one(), 1000),
        Err(Error::Matrix(MatrixError::Overflow { .. }))
    ));
}

#[test]
fn a_covariance_must_be_positive_semidefinite() {
    let error = Economy::new(
        Matrix::zeros(2, 2),
        dmatrix![1.0, 1.5; 1.5, 1.0],
        dmatrix![1.0, 0.0],
    )
    .unwrap_err();
    assert!(matches!(
        error,
        Error::Matrix(MatrixError::NotPositiveSemidefinite {
            name: "shock covariance",
            ..
        })
    ));
}

#[test]
fn an_undetectable_state_is_named_with_its_root() {
    for root in [1.0, 1.2] {
        let economy = Economy::new(
            dmatrix![0.5, 0.0; 0.0, root],
            Matrix::identity(2, 2),
            dmatrix![1.0, 0.0],
        )
        .unwrap();
        let Err(Error::Matrix(MatrixError::Undetectable {
            modulus, state: 1, ..
        })) = economy.filter()
        else {
            panic!()
        };
        assert!((modulus - root).abs() < 1e-12);
    }
}

#[test]
fn a_response_that_cancels_the_news_is_named() {
    // β̃ = (1/4, 3/4), so H_c η' = (−4, 0) makes 1 + H_c η'β̃ zero.
    let economy = Economy::new(
        Matrix::zeros(2, 2),
        dmatrix![0.1, 0.0; 0.0, 0.3],
        dmatrix![1.0, 1.0],
    )
    .unwrap();
    let economy = economy
        .with_choices(Matrix::zeros(2, 1), dmatrix![-4.0], dmatrix![1.0, 0.0])
        .unwrap();
    assert_eq!(
        economy.filter().unwrap_err(),
        Error::SingularIndicatorFeedback
    );
}

#[test]
fn weights_that_sum_to_one_leave_cerdas_expectation_open() {
    let initial = CerdaPeriod::initial(dvector![0.0], &one(), one(), &one()).unwrap();
    let later = CerdaPeriod::new(
        one(),
        vec![dmatrix![0.7], dmatrix![0.1 + 0.2]],
        &one(),
        one(),
        &one(),
    )
    .unwrap();
    let error = CerdaModel::new(vec![initial.clone(), initial.clone(), later.clone()]).unwrap_err();
    assert!(matches!(
        error,
        Error::SingularExpectations {
            period: 2,
            horizon: 2,
            ..
        }
    ));
    assert!(matches!(
        CerdaModel::new(vec![initial, later.clone()]),
        Err(Error::InvalidArgument(_))
    ));
    assert!(matches!(
        CerdaModel::new(vec![later]),
        Err(Error::InvalidArgument(_))
    ));
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 4 * crate::seeded().cases, ..crate::seeded() })]

    /// Small whole numbers give repeated roots, unit roots and exact singularities.
    #[test]
    fn degenerate_and_extreme_models_give_finite_answers_or_errors(seed: u64, r in 0..5usize, s in 0..4usize, n in 0..4usize, extreme: bool) {
        let mut draws = Draws::new(seed);
        let values = [0.0, 0.0, 0.0, 1.0, -1.0, 0.5, 2.0, 1e-300, 1e300, 1e-30, 1e30];
        let mut matrix = |rows, columns| Matrix::from_fn(rows, columns, |_, _| values[draws.count(0, if extreme { 10 } else { 6 })]);
        let (f, b, h, data) = (matrix(r, r), matrix(r, s), matrix(n, r), matrix(3, n));
        let economy = Economy::from_loading(f.clone(), b.clone(), h.clone()).unwrap();
        match economy.filter() {
            Ok(filter) => prop_assert!(filter.gain().iter().chain(filter.error_covariance()).all(|x| x.is_finite())),
            Err(Error::Matrix(MatrixError::Undetectable { .. })) => {}
            Err(error) => prop_assert!(extreme, "{}", error),
        }
        let model = economy.parallel_problem();
        if let Ok(moments) = model.moments() {
            prop_assert!((0..n).filter_map(|i| moments.variance(i)).all(|x| x.is_finite() && x >= 0.0));
        }
        if let Ok(smoothed) = Prior::diffuse(model).and_then(|prior| model.smooth(&prior, &data)) {
            prop_assert!(smoothed.states.iter().all(|state| !state.mean.iter().chain(&state.covariance).any(|x| x.is_nan())));
        }
        if let Ok(solution) = LinearModel::new(f, matrix(r, r), matrix(r, r), b).unwrap().solve() {
            prop_assert!(solution.transition.iter().chain(&solution.impact).all(|x| x.is_finite()));
        }
    }
}

#[test]
fn vectors_loadings_data_and_probabilities_are_checked() {
    let model = StateSpace::new(dmatrix![0.5], one(), one()).unwrap();
    for vector in [dvector![1.0, 2.0], dvector![f64::NAN]] {
        let refusal = model.clone().with_state_intercept(vector).unwrap_err();
        assert!(refusal.to_string().contains("intercept"), "{refusal}");
    }
    let data = dmatrix![f64::INFINITY; f64::INFINITY];
    assert!(model.infer(&one(), &data).is_err());

    let state = Prior::long_run(&model).unwrap().distribution().unwrap();
    for probability in [0.0, 1.0] {
        let refusal = state.interval(probability);
        assert!(matches!(refusal, Err(Error::InvalidArgument(_))));
    }

    let filter = Economy::new(dmatrix![0.5], one(), one()).unwrap().filter();
    let refusal = Equilibrium::new(filter.unwrap(), one(), dmatrix![1.0, 2.0]).unwrap_err();
    assert!(refusal.to_string().contains("estimates"), "{refusal}");
}
