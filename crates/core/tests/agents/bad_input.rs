//! Malformed models are refused, and degenerate ones are solved.

use infoset::{AgentsModel, Error};

use crate::economies::*;

#[test]
fn indices_and_tolerances_are_checked() {
    let equations = asset_market(0.95, 0.1);
    let model = || equations.continuum(&[1, 3]);
    let solution = model().solve().unwrap();
    let causes = [
        AgentsModel::new(equations.linear(), vec![vec![4]]).err(),
        model().with_expectations(4, 0).err(),
        model().with_expectations(0, 1).err(),
        model().with_choice(0, 0, 4).err(),
        model().with_choice(0, 0, 2).err(),
        model().with_average(2, 0).err(),
        model().with_idiosyncratic(&[3]).err(),
        model().with_tolerance(0.0).err(),
        model().with_tolerance(f64::NAN).err(),
        model().process(&[4]).err(),
        solution.estimates(1).err(),
        solution.error_variances(1).err(),
        solution.average_expectations(0, &[4], 2).err(),
        solution.average_expectations(0, &[0], usize::MAX).err(),
    ];
    for (at, cause) in causes.iter().enumerate() {
        assert!(
            matches!(cause, Some(Error::InvalidArgument(_))),
            "{at}: {cause:?}"
        );
    }
}

#[test]
fn an_indeterminate_model_is_named() {
    let cause = asset_market(1.5, 0.1)
        .continuum(&[1, 3])
        .solve()
        .unwrap_err();
    assert!(matches!(cause, Error::NoUniqueSolution(_)), "{cause}");
}

#[test]
fn degenerate_models_are_solved() {
    let equations = asset_market(0.95, 0.1);
    let informed = equations.linear().process(&[0, 1, 2, 3], None).unwrap();
    assert_same_responses(
        &equations.seen_by(&[]).solve().unwrap().variables,
        &informed,
        1e-12,
    );

    // Traders who see nothing bid nothing.
    let solution = equations.continuum(&[]).solve().unwrap();
    assert_close(&response(&solution.variables, 2, 0, 9), &[0.0; 9], 1e-11);
    assert_eq!(
        solution
            .average_expectations(0, &[], 3)
            .unwrap()
            .observables(),
        0
    );
    assert_eq!(
        solution
            .average_expectations(0, &[0], 0)
            .unwrap()
            .observables(),
        0
    );

    let mut still = equations.clone();
    still.matrices[4].fill(0.0);
    let solution = still.continuum(&[1, 3]).solve().unwrap();
    assert_eq!(response(&solution.variables, 3, 0, 3), [0.0; 3]);
    assert_eq!(solution.error_variances(0).unwrap().as_slice(), [0.0; 4]);

    still.matrices[4] = infoset::Matrix::zeros(4, 0);
    let solution = still
        .seen_by(&[&[3]])
        .with_choice(2, 0, 2)
        .unwrap()
        .solve()
        .unwrap();
    assert_eq!(
        (solution.variables.shocks(), solution.approximation),
        (0, None)
    );
}
