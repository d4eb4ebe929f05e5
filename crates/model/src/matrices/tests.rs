use infoset_oracles::dense::largest;
use nalgebra::dmatrix;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

use super::arithmetic::{Values, evaluate};
use super::*;

fn parse(text: &str) -> Result<MatrixFile, Error> {
    MatrixFile::parse("test.toml", text.as_bytes(), &[])
}

fn variance(form: Result<GeneralForm, Error>, variable: usize) -> f64 {
    let variables = form.unwrap().solve().unwrap().variables().unwrap();
    variables.moments().unwrap().variance(variable).unwrap()
}

fn assert_close(computed: f64, expected: f64) {
    assert!(
        (computed / expected - 1.0).abs() < 1e-8,
        "{computed} is not {expected}"
    );
}

const GROWTH: &str = r#"
format = 1
free = ["c", "r"]
predetermined = ["k"]
exogenous = ["a"]
indicators = ["r"]
choices = ["c"]
varobs = ["c", "r"]
A_yy = [[1, -1], [0, 0]]
B_yy = [[1, 0], [0, -1]]
B_yk = [[0], ["-l3"]]
B_yz = [[0], ["l3"]]
B_ky = ["1 - l1 - l2", 0]
B_kk = "l1"
B_kz = [["l2"]]
B_zz = 0.95
S_zz = 1
[parameters]
share = 0.667
l1 = "1.015/1.005"
l2 = "share*0.04/((1 - share)*1.005)"
l3 = "share*0.04/1.015"
"#;

/// The variances were computed with NumPy.
#[test]
fn the_growth_model_has_its_variances_under_each_information_set() {
    let file = parse(GROWTH).unwrap();
    assert_eq!(file.variables(), ["c", "r", "k", "a"]);
    assert_eq!(file.observables(), ["c", "r"]);
    assert_close(variance(file.form(), 0), 10.5233703);
    assert_close(variance(file.form(), 2), 36.7241579);
    assert_close(
        variance(file.form_observing(&Matrix::identity(4, 4)), 0),
        5.37704033,
    );
    let informed = parse(&GROWTH.replace("indicators", "# indicators")).unwrap();
    assert!(informed.indicator_names().is_empty());
    assert_close(variance(informed.form(), 0), 5.37704033);
    assert!(file.form_observing(&Matrix::zeros(1, 3)).is_err());
}

#[test]
fn a_set_parameter_moves_those_computed_from_it() {
    let set = |name: &str, value| MatrixFile::parse("", GROWTH.as_bytes(), &[(name.into(), value)]);
    let (changed, edited) = (
        set("share", 0.5).unwrap(),
        parse(&GROWTH.replace("0.667", "0.5")).unwrap(),
    );
    assert_close(changed.parameters()[3].1, 0.02 / 1.015);
    assert_close(variance(changed.form(), 0), variance(edited.form(), 0));
    assert_eq!(
        set("shaer", 0.5).unwrap_err().help(),
        Some("did you mean `share`?")
    );
    assert_eq!(set("share", f64::NAN).unwrap_err().kind(), ErrorKind::Value);
    assert_eq!(set("share", 1.0).unwrap_err().location().unwrap().line, 21);
}

#[test]
fn correlated_errors_enter_the_estimate_as_in_a_regression() {
    let file = parse("S_zz = 2\nS_ww = 3\nS_zw = 0.5\nC_iz = 1\nC_iw = 2").unwrap();
    assert_eq!(file.variables(), ["z1", "w1"]);
    assert_eq!(file.indicator_names(), ["i1"]);
    assert_eq!(file.indicators(), &dmatrix![1.0, 2.0]);
    let estimates = file.form().unwrap().solve().unwrap().estimates().unwrap();
    // Cov(z, i)² / Var i.
    assert_close(
        estimates.moments().unwrap().variance(0).unwrap(),
        9.0 / 16.0,
    );
}

#[test]
fn only_innovations_with_a_variance_of_their_own_are_shocks() {
    let text = "S_zz = [[0, 0, 0], [0, 1, 2], [0, 2, 4]]\nS_ww = 9\nB_ww = 0.5";
    let file = parse(text).unwrap();
    assert_eq!(file.shocks(), ["z2", "w1"]);
    let economy = file.form().unwrap().reduce().unwrap().economy;
    let loading = dmatrix![0.0, 0.0; 1.0, 0.0; 2.0, 0.0; 0.0, 3.0];
    assert!(largest(&(economy.shock_loading() - loading)) < 1e-12);
    assert_close(variance(file.form(), 3), 12.0);
}

#[test]
fn estimates_can_replace_states_that_agents_cannot_know() {
    let text = "A_yy = 0.5\nB_yy = 1\nB_yz = -1\nS_zz = 1\nS_ww = 3\nC_iz = 1\nC_iw = 1\n";
    assert!(parse(text).unwrap().form().unwrap().solve().is_err());
    let feasible = parse(&format!("{text}estimates_in_expectations = true")).unwrap();
    assert_close(variance(feasible.form(), 0), 0.25);
}

#[test]
fn arithmetic_follows_the_usual_rules() {
    let parameters = Values::from([("β".to_owned(), 2.0)]);
    for (text, expected) in [
        (" 1 - β - 3 ", -4.0),
        ("-β^2 + 8/β/2", -2.0),
        ("β^-1 * (1 + .5e1)", 3.0),
        ("sqrt(9)^2 - -log(exp(1))", 10.0),
    ] {
        assert_close(evaluate(text, &parameters).unwrap(), expected);
    }
    for text in [
        "",
        "2β",
        "1,5",
        "2^3^2",
        "(1",
        "sin(1)",
        "1 +",
        &"(".repeat(100_000),
    ] {
        assert!(evaluate(text, &parameters).is_err(), "{text:.9}");
    }
}

#[test]
fn errors_give_line_column_and_cause() {
    for (old, new, place, cause) in [
        ("format = 1", "format = 2", (2, 10), "only `format = 1`"),
        ("B_kk", "b_kk", (14, 1), "did you mean `B_kk`?"),
        ("l1 - l2", "l1 - L2", (13, 19), "did you mean `l2`?"),
        ("0.95", "0,95", (16, 9), "not valid TOML"),
        ("0.95", "nan", (16, 8), "not a finite number"),
        ("[0, 0]]", "[0]]", (9, 18), "this row has length 1"),
        (
            r#"[[0], ["l3"]]"#,
            "[0, 1]",
            (12, 8),
            "is 1×2, but must be 2×1",
        ),
        ("S_zz = 1", "S_zz = -1", (17, 8), "`S_zz` is not valid"),
        (
            "S_zz = 1",
            "S_zz = 1\nS_ww = 1\nC_iw = 0\nC_iy = [0, 1]\nS_zw = 2",
            (21, 8),
            "`S_zw` is not valid",
        ),
        ("S_zz = 1", "", (5, 13), "`S_zz` is missing"),
        (
            "S_zz = 1",
            "S_zz = 1\nC_ik = 1",
            (6, 14),
            "name of a variable",
        ),
        (
            "[parameters]",
            "[parameters]\nB_ww = 1",
            (19, 1),
            "move this above",
        ),
        (r#"["a"]"#, r#"["k"]"#, (5, 13), "two variables"),
        (r#"["r"]"#, r#"["R"]"#, (6, 15), "did you mean `r`?"),
        (r#"["c"]"#, r#"["k"]"#, (7, 12), "not a free variable"),
    ] {
        let error = parse(&GROWTH.replace(old, new)).unwrap_err();
        let location = error.location().unwrap();
        assert_eq!((location.line, location.column), place, "{error}");
        assert!(error.to_string().contains(cause), "{error}");
    }
}

#[test]
fn empty_deep_and_huge_files_are_refused() {
    assert!(
        parse("")
            .unwrap_err()
            .message()
            .contains("no exogenous variable")
    );
    assert!(parse(&format!("A_yy = {}", "[".repeat(100_000))).is_err());
    let wide = format!("C_iz = [{}]", "0, ".repeat(2001));
    assert_eq!(parse(&wide).unwrap_err().kind(), ErrorKind::Limit);
}

const FRAGMENTS: &[&str] = &[
    "",
    "[",
    "]",
    "[]",
    ",",
    "\"",
    "\n",
    "#",
    "0",
    "-",
    "é",
    "1e999",
    "(",
    "^",
    ".",
    "\\u0041",
    "\nC_iw = []\n",
    "\nerrors = []\n",
    "\nS_ww = 1\n",
    "{}",
];

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 3000,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn mutated_files_give_a_model_or_fail_at_a_place(
        edits in prop::collection::vec((any::<Index>(), 0..4usize, select(FRAGMENTS)), 1..3),
    ) {
        let mut bytes = GROWTH.as_bytes().to_vec();
        for (at, removed, fragment) in edits {
            let start = at.index(bytes.len());
            bytes.splice(start..bytes.len().min(start + removed), fragment.bytes());
        }
        match MatrixFile::parse("test.toml", &bytes, &[]) {
            Ok(file) => prop_assert!(file.form().is_ok()),
            Err(error) => prop_assert!(error.to_string().starts_with("test.toml:"), "{error}"),
        }
    }
}
