//! Bad input, and functions without a maximum.

use approx::assert_abs_diff_eq;
use infoset_estimate::{Error, Parameter, Search};

use crate::{maximise, normal};

#[test]
fn bad_parameters_and_starts_are_named() {
    let rho = |start| Parameter::new("rho", start);
    for (search, expected) in [
        (
            Search::new([rho(0.0), rho(1.0)]),
            "\"rho\" is declared twice",
        ),
        (
            Search::new([rho(2.0).at_most(1.0)]),
            "\"rho\" is 2 in start 1",
        ),
        (
            Search::new([rho(0.0)]).also_from([f64::NAN]),
            "\"rho\" is NaN in start 2",
        ),
        (
            Search::new([rho(1.0).at_least(1.0).at_most(1.0)]),
            "not 1 and 1",
        ),
        (
            Search::new([rho(1.0).at_least(f64::NAN)]),
            "not NaN and inf",
        ),
        (
            Search::new([rho(0.0)]).also_from([]),
            "start 2 has 0 values",
        ),
    ] {
        let message = maximise(search, |x| -x[0] * x[0]).unwrap_err().to_string();
        assert!(message.contains(expected), "{message}");
    }
}

#[test]
fn without_parameters_the_maximum_is_the_only_value() {
    assert_eq!(
        maximise(Search::new([]), |_| -3.0)
            .unwrap()
            .log_likelihood(),
        -3.0
    );
}

#[test]
fn if_every_start_is_rejected_the_cause_is_passed_on() {
    let search = Search::new([Parameter::new("psi", 0.5)]);
    let error = search.maximise(|_| Err("indeterminate")).unwrap_err();
    assert!(matches!(error, Error::NoValidStart { cause, .. } if cause == "indeterminate"));
    assert!(
        maximise(search, |_| f64::NAN)
            .unwrap_err()
            .to_string()
            .ends_with("is NaN")
    );
}

#[test]
fn the_edge_of_a_rejected_region_is_not_called_a_maximum() {
    let search = Search::new([Parameter::new("psi", 3.0), Parameter::new("tau", 0.0)]);
    let error = search.maximise(|x| match x[0] {
        psi if psi <= 1.0 => Err("indeterminate"),
        psi => Ok(-psi * psi - (x[1] - 2.0).powi(2)),
    });
    let Err(Error::NoMaximum {
        values,
        rising,
        rejection,
        ..
    }) = error
    else {
        panic!("{error:?}")
    };
    assert_abs_diff_eq!(values[..], [1.0, 2.0], epsilon = 1e-3);
    assert_eq!(rising, ["psi"]);
    assert_eq!(rejection.unwrap(), "indeterminate");
}

#[test]
fn an_unbounded_likelihood_has_no_maximum() {
    let functions: [fn(&[f64]) -> f64; 3] = [|x| x[0], |x| x[0] * x[0], |x| normal(5, 0.0, x[0])];
    for function in functions {
        let result = maximise(
            Search::new([Parameter::new("x", 1.0).at_least(0.0)]),
            function,
        );
        assert!(matches!(result, Err(Error::NoMaximum { .. })), "{result:?}");
    }
}

#[test]
fn a_kink_is_refused_because_it_has_no_hessian() {
    let result = maximise(Search::new([Parameter::new("x", 1.0)]), |x| {
        -(x[0] - 0.3).abs()
    });
    assert!(result.unwrap_err().to_string().ends_with("not smooth"));
}
