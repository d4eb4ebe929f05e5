//! Large files are read, and those past the limits are refused, on a test thread's small stack.

use infoset_model::ErrorKind;

use crate::{assert_close, failure, file, linearize};

fn equation(right: &str) -> String {
    format!("var y; varexo e; model; y = {right}; end;")
}

fn joined(count: usize, item: impl Fn(usize) -> String) -> String {
    (0..count).map(item).collect()
}

#[test]
fn long_sums_and_chains_of_locals_do_not_recurse() {
    let text = equation(&format!("e{}", " + 0.00001*y(-1)".repeat(50_000)));
    assert_close(linearize(&text).lag.as_slice(), &[-0.5]);
    assert!(file(&text).to_string().len() > 500_000);

    // Written out, the last local would have 2^10000 terms.
    let locals = joined(10_000, |i| {
        format!("# a{} = (a{i} + sin(a{i}))/2;\n", i + 1)
    });
    let system = linearize(&format!(
        "var y; varexo e; model; # a0 = e; {locals} y = a10000; end;"
    ));
    assert_close(system.shock.as_slice(), &[-1.0]);
}

#[test]
fn nesting_is_read_up_to_its_limit() {
    let nested = |depth| {
        equation(&format!(
            "{}e{}",
            "1 == 1 < 1 + 1*-2^-sin(".repeat(depth),
            ")".repeat(depth)
        ))
    };
    assert_eq!(linearize(&file(&nested(199)).to_string()).declared, 1);
    for text in [
        nested(201),
        equation(&"(".repeat(1_000_000)),
        equation(&"f([".repeat(100_000)),
    ] {
        assert_eq!(failure(&text).kind(), ErrorKind::Limit);
    }
    assert_eq!(
        linearize(&equation(&format!("{}e", "-".repeat(100_000)))).shock[0],
        -1.0
    );
}

#[test]
fn sizes_past_the_limits_are_refused() {
    let names = joined(6, |i| format!("x{i} "));
    let lags = joined(6, |i| format!("x{i} = x{i}(-1000)/2;"));
    for text in [
        equation("y(-1001)"),
        equation("e(+99999999999999999999)"),
        equation("EXPECTATION(-1000)(y(+1000))"),
        format!("var {names}; model; {lags} end;"),
        format!("var {};", joined(5001, |i| format!("x{i} "))),
        equation("e") + "stoch_simul(periods=1e12);",
    ] {
        assert_eq!(failure(&text).kind(), ErrorKind::Limit);
    }
}

#[test]
fn four_hundred_simultaneous_nonlinear_equations_are_solved() {
    let n = 400;
    let names = joined(n, |i| format!("x{i} "));
    let equations = joined(n, |i| {
        format!(
            "x{i} = 2*x{}(-1)^0.25*x{}(+1)^0.25*exp(e);\n",
            (i + 1) % n,
            (7 * i + 3) % n
        )
    });
    let guesses = joined(n, |i| format!("x{i} = {};", 2 + i % 5));
    let system = linearize(&format!(
        "var {names}; varexo e; model; {equations} end; initval; {guesses} end;"
    ));
    assert_close(system.steady_state.as_slice(), &vec![4.0; n]);
    assert_close(&[system.lag[(0, 1)], system.lead[(0, 3)]], &[-0.25, -0.25]);
}
