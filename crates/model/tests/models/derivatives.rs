//! Exact derivatives against finite differences of the residuals.

use proptest::prelude::*;

use crate::{assert_close, linearize, model, seeded};

/// The derivatives of an expression in `x` and `z`: exact, and by central differences.
fn both_routes(expression: &str, x: f64, z: f64) -> Option<[(f64, f64); 2]> {
    let model = model(&format!(
        "var x z y; parameters a b; a = 0; b = 0; model; x = a; z = b; {expression} = y; end;
         steady_state_model; x = a; z = b; y = {expression}; end;"
    ));
    let at = |x, z| model.with_parameter_values(&[x, z]).unwrap();
    let exact = at(x, z).linearize().ok()?.current;
    let value = |x, z| at(x, z).steady_state().ok().map(|levels| levels[2]);
    let h = 1e-6;
    let by_x = (value(x + h, z)? - value(x - h, z)?) / (2.0 * h);
    let by_z = (value(x, z + h)? - value(x, z - h)?) / (2.0 * h);
    Some([(exact[(2, 0)], by_x), (exact[(2, 1)], by_z)])
}

#[track_caller]
fn check(expression: &str, x: f64, z: f64) {
    for (exact, numerical) in both_routes(expression, x, z).expect(expression) {
        assert!(
            (exact - numerical).abs() < 1e-6 * exact.abs().max(1.0),
            "{expression}: {exact} and {numerical}"
        );
    }
}

#[test]
fn every_function_has_the_right_derivative() {
    let functions = "exp log ln log10 sqrt cbrt sign abs sin cos tan asin acos atan sinh cosh tanh asinh atanh erf erfc normcdf normpdf";
    for function in functions.split(' ') {
        check(&format!("{function}(x*z)"), 0.4, 1.3);
    }
    for expression in [
        "acosh(x + z)",
        "abs(x - z)",
        "cbrt(x - z)",
        "x^z",
        "(x - z)^3",
        "2^x/z",
        "-x^-z",
        "max(x, z)",
        "max(z, x)",
        "min(x, z)",
        "min(z, x)",
        "normcdf(x, z, x*z)",
        "normpdf(x, z, x*z)",
        "(x < z)*x + (x >= z)*z",
    ] {
        check(expression, 0.4, 1.3);
    }
}

#[test]
fn kinks_follow_dynare() {
    let system = linearize(
        "var x z a b c d; parameters p; p = 0;
         model; x = 0; z = 0; max(x, z) = a; min(z, x) = b; abs(x) + sign(z) = c; x^p + z^2 = d; end;",
    );
    assert_close(
        &system
            .current
            .view((2, 0), (4, 2))
            .iter()
            .copied()
            .collect::<Vec<_>>(),
        &[1.0, 0.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0],
    );
}

/// Expressions that are smooth and moderate for all arguments.
fn smooth() -> impl Strategy<Value = String> {
    let leaf = prop::sample::select(vec!["x", "z", "0.7", "1", "0"]).prop_map(str::to_owned);
    leaf.prop_recursive(4, 24, 2, |inner| {
        let forms = vec![
            "(A + B)",
            "(A - B)",
            "(A*B)",
            "(-A)",
            "(A/(1 + B^2))",
            "sin(A)",
            "atan(A*B)",
            "log(2 + cos(A))",
            "((2 + sin(A))^tanh(B))",
            "normcdf(A, B, 2)",
            "sqrt(1 + A*A)",
        ];
        (prop::sample::select(forms), inner.clone(), inner)
            .prop_map(|(form, a, b)| form.replace('A', &a).replace('B', &b))
    })
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn random_expressions_have_the_right_derivatives(expression in smooth(), x in -1.0..1.0, z in -1.0..1.0) {
        check(&expression, x, z);
    }
}
