use infoset_matlab::{MatFile, Script};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::fixture;

fn language() -> String {
    String::from_utf8(fixture("language.m")).unwrap()
}

fn refusal(text: &str) -> String {
    Script::run(text).map_or_else(|error| error.to_string(), |_| "accepted".into())
}

#[test]
fn scripts_give_what_octave_gives() {
    let octave = MatFile::parse(&fixture("language.mat")).unwrap();
    let script = Script::run(&language()).unwrap();
    assert_eq!(script.variables.len(), octave.names().count());
    assert_eq!(script.skipped, [(2, "clc")]);
    for (name, value) in script.variables {
        let right = octave.get(&name).unwrap().unwrap();
        assert_eq!(value.dimensions(), right.dimensions(), "{name}");
        assert_eq!(value.texts(), right.texts(), "{name}");
        let pairs = value.numbers().into_iter().zip(right.numbers());
        for (ours, right) in pairs.flat_map(|(ours, right)| ours.iter().zip(right)) {
            let same = ours == right || ours.is_nan() && right.is_nan();
            assert!(
                same || (ours - right).abs() < 1e-13,
                "{name}: {ours}, {right}"
            );
        }
    }
}

#[test]
fn commands_that_only_display_are_listed_and_change_nothing() {
    let text = "y = [1 2]'\ny, mean(y)\nplot(y', 'r;%'), title('it''s (y')\nTAGS__.a(1) = {'x'};\nz = nanmean([y; NaN]);";
    let script = Script::run(text).unwrap();
    assert_eq!(script.skipped, [(3, "plot"), (3, "title")]);
    assert_eq!(script.variables[1].1.numbers().unwrap(), [1.5]);
}

#[test]
fn anything_else_is_refused_with_its_line_and_cause() {
    for (text, cause) in [
        ("for t = 1:3", "`for` is not read"),
        ("load raw.mat", "`load` is not read"),
        (
            "y = xlsread('raw.xls', 1, 'A1', 0);",
            "`xlsread` is not read",
        ),
        ("y = hpfilter(x, 1600);", "`hpfilter` is neither"),
        ("s.y = x;", "`s` is given a field"),
        ("y = [1 –2];", "`–` is a typographic dash"),
        (
            "y = [1 2; 3];",
            "the row has 1 column(s), but those above have 2",
        ),
        ("y = [x 1];", "1 row(s) cannot be put beside 3"),
        (
            "y = [1.2.3];",
            "expected a space, a comma or a closing bracket, found `.3];`",
        ),
        ("y = [1 2i];", "expected a space"),
        ("y = [1 2", "expected a space"),
        (
            "y = x(4);",
            "the subscript 4 is past the end of a 3×1 matrix",
        ),
        ("y = x(0);", "the subscript 0 is not"),
        ("y = x(1, 1, 1);", "a matrix takes one subscript or two"),
        ("y = x + x(2:end);", "the sizes 3×1 and 2×1 do not agree"),
        ("y = x / x;", "`/` by a matrix"),
        ("y = x^2;", "`^` of a matrix"),
        (
            "y = log(x - 2);",
            "in `log`, -1 would give a complex number",
        ),
        ("y = (-x).^0.5;", "a fractional power"),
        (
            "y = diff(x, 2);",
            "in `diff`, only the form with one argument",
        ),
        (
            "y = std(x, 1);",
            "in `std`, only the form with one argument",
        ),
        ("y = mean(x, 'omitnan');", "in `mean`, expected numbers"),
        ("x(1:2) = x;", "3×1 values do not fit 2 places"),
        ("y = x & NaN;", "NaN is neither"),
        ("y = diff(x(1));", "in `diff`, one number"),
        ("x += 1;", "expected a number"),
        ("plot(x; x = 2 * x;", "a bracket is not closed"),
        ("[y, i] = max(x);", "several results"),
        ("clear x*", "expected the end of the statement"),
    ] {
        let message = refusal(&format!("x = [1\n2; 3];\n{text}"));
        assert!(
            message.starts_with(&format!("line 3: {cause}")),
            "{text}: {message}"
        );
    }
}

#[test]
fn enormous_scripts_are_refused_by_their_limit() {
    let large = |line: &str| "x = ones(2e6, 1);\n".to_owned() + &line.repeat(100);
    let many: String = (0..10_001).map(|n| format!("x{n} = 1;")).collect();
    let names = format!("x = {{{}}};", "'a' ".repeat(100_000)) + &"y = x;".repeat(100);
    for (text, limit) in [
        ("x = 1:1e12;".into(), "2000000 elements"),
        ("x = zeros(1e300, 0);".into(), "2000000 elements"),
        ("x(1e300) = 1;".into(), "2000000 elements"),
        ("x(1e5, 1e5) = 1;".into(), "2000000 elements"),
        ("x = (1:1e5) + (1:1e5)';".into(), "2000000 elements"),
        ("x = repmat([1 2], 1e19, 1e19);".into(), "2000000 elements"),
        (
            "x = 1;".to_owned() + &"x = [x x];".repeat(64),
            "2000000 elements",
        ),
        ("x = ones(1000) * ones(1000);".into(), "30000000 numbers"),
        (large("y = x;"), "30000000 numbers"),
        (large("y = sum(x);"), "30000000 numbers"),
        (names, "30000000 numbers"),
        ("x = ".to_owned() + &"([-".repeat(100_000), "32 levels"),
        (many, "10000 variables"),
    ] {
        let message = refusal(&text);
        assert!(message.contains(&format!("more than {limit}")), "{message}");
    }
}

#[test]
fn mutated_scripts_are_refused_or_consistent() {
    const PIECES: [&str; 20] = [
        "[", "]", "(", ")", "'", ":", ",", ";", " ", "\n", "-", "0", "end", "[]", "...", "1e99",
        "NaN", "data", "–", "",
    ];
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    let (original, mut refused) = (language(), 0);
    for _ in 0..10_000 {
        let mut text = original.clone();
        for _ in 0..rng.random_range(1..3) {
            let start = text.floor_char_boundary(rng.random_range(0..text.len()));
            let end = text.floor_char_boundary(start + rng.random_range(0..3));
            text.replace_range(start..end, PIECES[rng.random_range(0..PIECES.len())]);
        }
        let Ok(script) = Script::run(&text) else {
            refused += 1;
            continue;
        };
        for (name, value) in script.variables {
            let count: usize = value.dimensions().iter().product();
            assert!(
                value.numbers().is_none_or(|all| all.len() == count),
                "{name}"
            );
        }
    }
    assert!((1_000..9_000).contains(&refused), "{refused}");
}
