//! Errors point at the place, and suggest the near name.

use infoset_model::ErrorKind::{self, Name, SteadyState, Syntax, Unsupported, Value};
use infoset_model::{ModelFile, Settings};

use crate::{AR, assert_marked, assert_mentions, failure, warnings};

const HEAD: &str = "var output; varexo shock; parameters alpha beta;\nalpha = 0.5;\n";
const MODEL: &str = "\nmodel; output = alpha*shock; end;";

/// `§` marks the place that the error must point at.
#[track_caller]
fn check(marked: &str, kind: ErrorKind, part: &str) {
    assert_marked(&failure(&marked.replace('§', "")), marked, kind, part);
}

#[test]
fn in_the_model_block() {
    for (equations, kind, part) in [
        (
            "output = /* é */ §aplha*shock;",
            Name,
            "did you mean `alpha`?",
        ),
        ("output = §outptu(-1);", Name, "did you mean `output`?"),
        ("output = §sqr(shock);", Name, "did you mean `sqrt`?"),
        ("output = §alpha(1 - shock);", Syntax, "`alpha*(...)`"),
        ("output = §max(shock);", Syntax, "1 argument"),
        ("output = (alpha + shock§;", Syntax, "expected `)`"),
        ("output = alpha§\n", Syntax, "expected `;`"),
        ("output = alpha §− shock;", Syntax, "U+2212"),
        ("output = alpha^2§^3;", Syntax, "parentheses"),
        ("# §alpha = 1; output = 1;", Name, "already a parameter"),
        (
            "§output = sqrt(shock);",
            Value,
            "no finite derivative with respect to `shock`",
        ),
        ("§output^2 = -1;", SteadyState, "equation 1, line 3"),
        ("output = 1; §/* open", Syntax, "`*/`"),
    ] {
        check(&format!("{HEAD}model; {equations} end;"), kind, part);
    }
}

#[test]
fn in_other_statements() {
    for (statement, kind, part) in [
        ("beta = §alpa;", Name, "did you mean `alpha`?"),
        ("§alpha = log(-1);", Value, "not a real number"),
        (
            "alpha = §beta;",
            Value,
            "`beta` is used before it has a value",
        ),
        ("§output = 1;", Name, "a variable, not a parameter"),
        ("var §alpha;", Name, "already declared as a parameter"),
        ("var c§\nvarexo u;", Syntax, "expected `;`"),
        ("var(§logs) c;", Unsupported, "`logs`"),
        (
            "§stoch_simull(order=1);",
            Syntax,
            "did you mean `stoch_simul`?",
        ),
        (
            "stoch_simul(§hp_fliter=1600);",
            Name,
            "did you mean `hp_filter`?",
        ),
        ("stoch_simul(§irf=-1);", Value, "whole number"),
        ("stoch_simul §outpt;", Name, "did you mean `output`?"),
        ("varobs §Output;", Name, "did you mean `output`?"),
        (
            "// infoset: agents_observe §outut",
            Name,
            "did you mean `output`?",
        ),
        (
            "// infoset: §agent_observe output",
            Syntax,
            "did you mean `agents_observe`?",
        ),
        ("shocks; var §shok = 1; end;", Name, "did you mean `shock`?"),
        (
            "shocks; var §shock = -1; end;",
            Value,
            "variance of `shock` is -1",
        ),
        ("shocks; var §output = 1; end;", Name, "`varobs`"),
        ("§shocks; var shock = 1;", Syntax, "no `end;`"),
        (
            "varexo u; shocks; var shock = 1; var u = 1; var §u, shock = 2; end;",
            Value,
            "positive semidefinite",
        ),
        (
            "varexo u; shocks; corr §u, shock = 2; end;",
            Value,
            "correlation of 2",
        ),
        (
            "initval; §alpha = 1; end;",
            Name,
            "a parameter, not a variable",
        ),
        (
            "steady_state_model; §t = log(-alpha); output = t; end;",
            SteadyState,
            "`t` is not a real number",
        ),
        (
            "steady_state_model; alpha = §helper(alpha); end;",
            Unsupported,
            "sets `alpha`",
        ),
        ("stoch_simul(§loglinear=);", Value, "needs a number"),
        (
            "§stoch_simul(loglinear);",
            SteadyState,
            "positive steady state",
        ),
        ("plot§(x", Syntax, "never closed"),
    ] {
        check(&format!("{HEAD}{statement}{MODEL}"), kind, part);
    }
}

#[test]
fn about_the_whole_model() {
    check(
        "var y c;\n§model; y = 1; end;",
        Value,
        "1 equation for 2 variables",
    );
    check(
        "var y c;\n§model; y = 1; y(-1) = 1; end;",
        Value,
        "no equation has `c`",
    );
    check("§var y;", Syntax, "no `model` block");
    check(
        "var y; parameters §alpha;\nalpah = 1;\nmodel; y = alpha; end;",
        Value,
        "line 2 assigns `alpah`",
    );
}

#[test]
fn an_unused_assignment_to_a_near_name_is_a_warning() {
    assert!(warnings(&format!("{AR}roh = 0.9;"))[0].contains("did you mean `rho`?"));
}

#[test]
fn setting_an_unknown_parameter_suggests_the_near_one() {
    let error = ModelFile::parse(
        "test.mod",
        AR.as_bytes(),
        &Settings::default().set("roh", 1.0),
    )
    .unwrap_err();
    assert_mentions(&error, "did you mean `rho`?");
}
