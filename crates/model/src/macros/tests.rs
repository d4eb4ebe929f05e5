use std::fs;

use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

use super::{Expanded, expand_bytes, expand_file};
use crate::error::{Error, ErrorKind};

fn expand(text: &str, defines: &[(&str, &str)]) -> Result<Expanded, Error> {
    let defines: Vec<_> = defines
        .iter()
        .map(|&(name, value)| (name.into(), value.into()))
        .collect();
    expand_bytes("test.mod", text.as_bytes(), &defines)
}

/// The expansion, with single spaces between its words.
fn words(text: &str) -> String {
    let expanded = expand(text, &[]).unwrap_or_else(|error| panic!("{error}"));
    expanded
        .text
        .split_whitespace()
        .collect::<Vec<_>>()
        .join(" ")
}

fn assert_values(cases: &[(&str, &str)]) {
    for (expression, expected) in cases {
        let text = format!("@#define v = [4, 5, 6]\n@#define s = \"abc\"\n@{{{expression}}}");
        assert_eq!(words(&text), *expected, "{expression}");
    }
}

#[test]
fn numbers_print_with_fifteen_digits() {
    assert_values(&[
        ("1/3", "0.333333333333333"),
        ("0.1 + 0.2", "0.3"),
        (
            "[1e15, 1e-5, 0.0001, .5, 5.]",
            "[1e+15, 1e-05, 0.0001, 0.5, 5]",
        ),
        ("123456789012345678", "1.23456789012346e+17"),
        ("-1/0", "-inf"),
    ]);
}

#[test]
fn operators_have_dynares_precedence() {
    assert_values(&[
        (
            "[-2^2, 2^-1, 1 - 2 - 3, 8/2/2, 1 + 2*3]",
            "[-4, 0.5, -4, 2, 7]",
        ),
        ("1:2 + 1", "[1, 2, 3]"),
        ("2 in 1:3 == true", "true"),
        ("[1] | [2] & [2]", "[1, 2]"),
        (
            "[!0 == 1, 1 || 0 && 0, 1 || unknown, 0 && unknown]",
            "[false, true, true, false]",
        ),
        (
            r#"[1 == "1", "a" < "b", 2 >= 2, 2 > 2, 1 != 2]"#,
            "[false, true, true, false, true]",
        ),
    ]);
}

#[test]
fn arrays_are_indexed_combined_and_filtered() {
    assert_values(&[
        (
            "[v[1], v[2:2], v[2:3], v[1, 3], v[2:1]]",
            "[4, 5, [5, 6], [4, 6], []]",
        ),
        (r#"s[2:3] + "}" + s[1]"#, "bc}a"),
        (
            "[6:-2.1:-1, [1:2], 1:0:2]",
            "[[6, 3.9, 1.8, -0.3], [[1, 2]], []]",
        ),
        ("v + [7] - [5]", "[4, 6, 7]"),
        (
            "[[1, 1] | [2, 2], [1, 2] & [2, 1, 1]]",
            "[[1, 1, 2], [2, 1, 1]]",
        ),
        ("[(1, 2)] * [3, 4]", "[(1, 2, 3), (1, 2, 4)]"),
        ("[i in v when i != 5]", "[4, 6]"),
        (
            "[(j, -i) for (i, j) in (1:3)^2 when j > i + 1]",
            "[(3, -1)]",
        ),
    ]);
}

#[test]
fn casts_and_functions_give_their_values() {
    assert_values(&[
        (
            r#"[(real) "1.5" + 2, (real) [true], (bool) "0", (bool) "true"]"#,
            "[3.5, 1, false, true]",
        ),
        (r#"(string) 1.5 + "a""#, "1.5a"),
        (
            "[(tuple) v, (array) 1 + (array) (2, 3)]",
            "[(4, 5, 6), [1, 2, 3]]",
        ),
        (
            "[mod(-5, 3), round(-2.5), gamma(5), sum(v), length(s)]",
            "[-2, -3, 24, 15, 3]",
        ),
        (
            "[normcdf(1), normpdf(1, 0, 2)]",
            "[0.841344746068543, 0.17603266338215]",
        ),
        (
            "[isempty([]), isreal(s), defined(v), defined(w)]",
            "[true, false, true, false]",
        ),
    ]);
}

const SAMPLE: &str = r#"@#define countries = ["US", \\ // continued
                      "EA"]
@#define flag
@#define name(x) = x + suffix
@#define suffix = "_t"
  @# for (c, n) in countries * (1:2) when c != "EA" || n == 1
    @#if n == 2 // second
      two
    @#elseif c == "US"
      @{name(c)}
    @#ELSE
      other@{n}
    @#endif
@#endfor
@#ifndef flag
  hidden @{unknown}
@#endif
@#ifdef suffix
  @{[k^2 for k in 1:n + 1]}
@#endif
"#;

#[test]
fn loops_branches_and_functions_expand() {
    assert_eq!(words(SAMPLE), "US_t two other1 [1, 4]");
}

#[test]
fn when_filters_before_the_loop_runs() {
    let text = "@#define n = 3\n@#for i in 1:4 when i < n\n@#define n = 0\n@{i}\n@#endfor\n@{i}";
    assert_eq!(words(text), "1 2 2");
}

#[test]
fn a_function_counts_for_defined_but_not_for_ifdef() {
    assert_eq!(
        words("@#define f(x) = x\n@#ifndef f\n@{defined(f)}\n@#endif"),
        "true"
    );
}

#[test]
fn a_function_sees_its_arguments_and_the_globals_but_not_its_callers() {
    let text =
        "@#define y = 2\n@#define f(x) = x + y\n@#define g(y) = f(1) + y\n@{g(10)} @{defined(x)}";
    assert_eq!(words(text), "13 false");
}

#[test]
fn comments_hide_only_directives_that_do_not_start_the_line() {
    let text = "/*\n@#define x = 1\n*/\n// @#define x = 2\n% @{x} a@b.org";
    assert_eq!(words(text), "/* */ // @#define x = 2 % 1 a@b.org");
}

#[test]
fn the_file_overrides_the_command_line_with_a_warning() {
    let guarded = expand("@#ifndef n\n@#define n = 1\n@#endif\n@{n}", &[("n", "2")]).unwrap();
    assert_eq!((guarded.text.trim(), guarded.warnings.len()), ("2", 0));
    for text in ["@#define n = 1\n@{n}", "1"] {
        let expanded = expand(text, &[("n", "2")]).unwrap();
        assert!(expanded.text.ends_with("1\n"));
        assert!(expanded.warnings[0].message.contains("has no effect"));
    }
    assert_eq!(expand("@{n}", &[("n", "")]).unwrap().text, "1\n");
    assert!(
        expand("", &[("c", "US")])
            .unwrap_err()
            .to_string()
            .contains("double quotes")
    );
}

#[test]
fn the_command_line_overrides_the_options_in_the_first_line() {
    let text = "// --+ options: nolog, -Dn=1 -Dm=3 +--\n@{n} @{m}";
    assert!(expand(text, &[("n", "2")]).unwrap().text.ends_with("2 3\n"));
}

#[test]
fn echoes_and_the_old_form_of_ranges_are_reported() {
    let text = "@#define a = 1\n@#echo \"hello\"\n@#echomacrovars\n@#for i in [1:2]\n@#endfor";
    let warnings = expand(text, &[]).unwrap().warnings;
    assert_eq!(warnings[0].to_string(), "test.mod:2:1: @#echo: hello");
    assert_eq!(warnings[1].message, "@#echomacrovars: a = 1");
    assert!(warnings[2].message.contains("runs once"));
}

#[test]
fn errors_give_line_column_and_cause() {
    for (text, place, cause) in [
        (
            "@#define rule = 1\n  @{rlue}",
            (2, 5),
            "did you mean `rule`?",
        ),
        ("@#defin a = 1", (1, 3), "did you mean `define`?"),
        ("@{lenght([])}", (1, 3), "did you mean `length`?"),
        ("@#define a = 1;", (1, 15), "semicolon"),
        ("@#define a = 'US'", (1, 14), "double quotes"),
        ("x\n@#if 1\nx", (2, 1), "has no `@#endif`"),
        ("@#for i in 1:2\n@#endif", (2, 1), "expected `@#endfor`"),
        (
            "@#if 1\n@#else\n@#else\n@#endif",
            (3, 1),
            "expected `@#endif`",
        ),
        ("@#endfor", (1, 1), "has no `@#for`"),
        ("@{1 + \"a\"}", (1, 5), "a number and a string"),
        ("@{2^3^2}", (1, 6), "ambiguous"),
        ("@#define v = [1]\n@{v[0]}", (2, 3), "whole number from 1"),
        ("@#define v = [1]\n@{v[2]}", (2, 3), "past the length"),
        ("@#error \"stop\"", (1, 1), "@#error: stop"),
    ] {
        let error = expand(text, &[]).unwrap_err();
        let location = error.location().unwrap();
        assert_eq!((location.line, location.column), place, "{error}");
        assert!(error.to_string().contains(cause), "{error}");
    }
}

#[test]
fn places_are_traced_through_includes_and_loops() {
    let folder = tempfile::tempdir().unwrap();
    let write = |name, text| fs::write(folder.path().join(name), text).unwrap();
    fs::create_dir(folder.path().join("parts")).unwrap();
    write(
        "main.mod",
        "@#includepath \".\\parts\"\n@#for c in [\"home\", \"away\"]\n@#include \"a.inc\"\n@#endfor\nend;",
    );
    write("parts/a.inc", "// é\r\ny_@{c} = k;");
    let expanded = expand_file(&folder.path().join("main.mod"), &[]).unwrap();
    assert_eq!(
        expanded.text,
        "// é\ny_home = k;\n// é\ny_away = k;\nend;\n"
    );
    for (word, place) in [
        ("way", "a.inc:2:3"),
        ("k;", "a.inc:2:10"),
        ("end", "main.mod:5:1"),
    ] {
        let location = expanded.locate(expanded.text.rfind(word).unwrap());
        assert!(location.to_string().ends_with(place), "{location}");
    }

    write("loop.mod", "@#include \"loop.mod\"");
    write("slip.mod", "@#include \"Main.mdo\"");
    let refusal = |name| expand_file(&folder.path().join(name), &[]).unwrap_err();
    assert_eq!(refusal("loop.mod").kind(), ErrorKind::Limit);
    assert_eq!(refusal("slip.mod").help(), Some("did you mean `main.mod`?"));
}

#[test]
fn runaway_macros_meet_a_limit() {
    let repeated = |start: &str, step: &str| {
        format!("@#define a = {start}\n@#for i in 1:999\n{step}\n@#endfor")
    };
    for text in [
        format!("@{{{}1}}", "(".repeat(100_000)),
        format!("@{{{}1}}", "-".repeat(100_000)),
        "@#if 1\n".repeat(100_000),
        "@#define f(x) = [f(x) for i in [1]]\n@{f(1)}".into(),
        "@#define f(n) = n == 0 || (f(n - 1) && f(n - 1))\n@{f(50)}".into(),
        "@{1:inf}".into(),
        "@{1e17:2e17}".into(),
        "@{(1:9)^99}".into(),
        "@{[]^1e18}".into(),
        "@{(1:1e5) - (-1e5:0)}".into(),
        repeated("[]", "@#define a = [a]"),
        repeated("[1]", "@#define a = [a, a]"),
        repeated("\"x\"", "@#define a = a + a"),
        repeated("1:1e5", "@#for j in a\n@#endfor"),
        repeated("1", &"x".repeat(100_000)),
    ] {
        let error = expand(&text, &[]).map(|_| ()).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Limit, "{error}");
    }
}

#[test]
fn large_honest_files_are_within_the_limits() {
    assert_eq!(words(&format!("@{{0{}}}", "+1".repeat(50_000))), "50000");
    let dense = "@#for i in 1:400\n@#for j in 1:400 when i != j\n+ w_@{i}_@{j} * y_@{j}(-1)\n@#endfor\n@#endfor";
    assert_eq!(expand(dense, &[]).unwrap().text.lines().count(), 400 * 399);
}

const FRAGMENTS: &[&str] = &[
    "",
    "@{",
    "}",
    "\n@#",
    "\n",
    "\"",
    "(",
    ")",
    "[",
    "]",
    ",",
    ":",
    "^",
    "*",
    "-",
    "é",
    "\\\\",
    "//",
    " in ",
    " for ",
    " when ",
    "0",
    "nan",
    "(array)",
    "\n@#endif\n",
    "\n@#else\n",
    "countries",
    "\r",
];

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 3000,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn mutated_macros_expand_or_fail_at_a_place(
        edits in prop::collection::vec((any::<Index>(), 0..4usize, select(FRAGMENTS)), 1..4),
    ) {
        let mut bytes = SAMPLE.as_bytes().to_vec();
        for (at, removed, fragment) in edits {
            let start = at.index(bytes.len());
            bytes.splice(start..bytes.len().min(start + removed), fragment.bytes());
        }
        match expand_bytes("test.mod", &bytes, &[]) {
            Ok(expanded) => {
                for offset in 0..=expanded.text.len() {
                    let place = expanded.locate(offset);
                    prop_assert!(place.column <= place.line_text.chars().count() + 1);
                }
            }
            Err(error) => prop_assert!(error.to_string().starts_with("test.mod:"), "{error}"),
        }
    }
}
