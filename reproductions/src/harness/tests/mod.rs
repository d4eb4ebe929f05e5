//! The harness from its command lines to its files, on a result made for the purpose.

mod checking;
mod citing;
mod samples;

use std::fs;
use std::path::Path;

use infoset_plot::{Figure, Panel};
use serde_json::{Value, json};
use tempfile::tempdir;

use super::command::{Answer, all, one};
use super::*;

const DECAY: Reproduction = Reproduction {
    id: "test-decay",
    title: "A root λ < 1 dies out",
    source: Source::Bgw,
    result: "eq. 28",
    statement: "With |λ| < 1, x_t *decays*.",
    parameters: &[
        Parameter::real("lambda", 0.5, "the root, λ"),
        Parameter::real("start", 1.0, "first value")
            .above(0.0)
            .below(5.0),
        Parameter::count("periods", 3, "length of the path")
            .at_least(2.0)
            .at_most(100.0),
    ],
    data: None,
    run: decay,
};

fn decay(inputs: &Inputs) -> Result<Report> {
    let (lambda, start) = (inputs.real("lambda")?, inputs.real("start")?);
    let periods = inputs.count("periods")?;
    require(lambda.abs() < 9.0, "the path would overflow")?;
    let times: Vec<f64> = (0..periods).map(|t| t as f64).collect();
    let path: Vec<f64> = times.iter().map(|&t| start * lambda.powf(t)).collect();

    let mut report = Report::default();
    report.claim(Claim::new("step", "x₁ = λx₀", "closed form").equal(
        start * lambda,
        path[1],
        1e-8,
    ));
    report.claim(
        Claim::new("falls", "x₁ < x₀", "the start")
            .below(start, path[1])
            .erratum("key"),
    );
    let panel = Panel::new("Path", "t", "x").line("x", times, path);
    report.figure("path", Figure::new("Decay of x_{t}^{2}").panel(panel));
    let mut table = Table::new("Inputs", ["case", "value"]);
    table.row(["root, \"λ\"".into(), lambda.into()]);
    table.row([String::from("periods").into(), periods.into()]);
    report.table("inputs", table);
    report.note("A note.");
    Ok(report)
}

fn run_one(reproduction: &Reproduction, out: &Path, flags: &[&str]) -> Result<Answer> {
    let words = [&["test", "--out", out.to_str().unwrap()], flags].concat();
    one::run(
        reproduction,
        &one::command(reproduction)
            .try_get_matches_from(words)
            .unwrap(),
    )
}

fn run_all(catalogue: &[Reproduction], flags: &[&str]) -> Result<Answer> {
    let words = [&["test"], flags].concat();
    all::run(
        catalogue,
        None,
        &all::command().try_get_matches_from(words).unwrap(),
    )
}

fn read(out: &Path, file: &str) -> String {
    fs::read_to_string(out.join(file)).unwrap()
}

fn claims(out: &Path) -> Value {
    serde_json::from_str(&read(out, "test-decay/claims.json")).unwrap()
}

#[test]
fn claims_json_has_the_documented_form() {
    let out = tempdir().unwrap();
    let answer = run_one(&DECAY, out.path(), &["--set", "lambda=0.25", "--seed", "7"]).unwrap();
    assert!(answer.success);
    assert_eq!(
        claims(out.path()),
        json!({
            "format": 1, "version": env!("CARGO_PKG_VERSION"), "id": "test-decay", "source": "Baxter, Graham and Wright (2007), eq. 28",
            "parameters": {"lambda": 0.25, "start": 1.0, "periods": 3}, "seed": 7,
            "claims": [
                {"name": "step", "statement": "x₁ = λx₀", "oracle": "closed form",
                 "expected": 0.25, "computed": 0.25, "tolerance": 1e-8, "holds": true},
                {"name": "falls", "statement": "x₁ < x₀", "oracle": "the start",
                 "expected": 1.0, "computed": 0.25, "tolerance": 0.0, "holds": true,
                 "relation": "below", "erratum": "key"},
            ],
        })
    );
}

#[test]
fn a_rerun_gives_the_same_bytes_and_spares_other_files() {
    let out = tempdir().unwrap();
    let folder = out.path().join(DECAY.id);
    let names = [
        "claims.json",
        "inputs.csv",
        "path.csv",
        "path.pdf",
        "path.svg",
    ];
    let contents = || names.map(|name| fs::read(folder.join(name)).unwrap());

    run_one(&DECAY, out.path(), &[]).unwrap();
    let first = contents();
    fs::write(folder.join("mine.csv"), "mine").unwrap();
    run_one(&DECAY, out.path(), &[]).unwrap();

    assert!(contents() == first);
    assert_eq!(read(&folder, "mine.csv"), "mine");
    assert_eq!(fs::read_dir(&folder).unwrap().count(), names.len() + 1);
    assert_eq!(
        read(&folder, "inputs.csv"),
        "case,value\n\"root, \"\"λ\"\"\",0.5\nperiods,3\n"
    );
}

#[test]
fn a_failed_claim_is_recorded_and_fails_the_command() {
    let out = tempdir().unwrap();
    let answer = run_one(&DECAY, out.path(), &["--set", "lambda=2"]).unwrap();
    assert!(!answer.success);
    assert!(answer.text.contains("falls fails: x₁ < x₀"));
    assert_eq!(claims(out.path())["claims"][1]["holds"], false);
}

#[test]
fn bad_parameters_are_named_and_change_no_file() {
    let out = tempdir().unwrap();
    run_one(&DECAY, out.path(), &[]).unwrap();
    let before = claims(out.path());
    for (assignments, message) in [
        (
            "lamda=1",
            "did you mean lambda? The choices are: lambda, start, periods",
        ),
        ("xyz=1", "no parameter \"xyz\"; the choices are"),
        ("lambda", "--set takes name=value"),
        ("lambda=", "lambda must be a finite number"),
        ("lambda=NaN", "lambda must be a finite number"),
        ("lambda=1e999", "lambda must be a finite number"),
        ("lambda=0,5", "not \"0,5\""),
        ("lambda=0.1 lambda=0.2", "lambda is set twice"),
        ("lambda=10", "the path would overflow"),
        ("start=0", "start must be a number > 0 and < 5"),
        ("start=5", "start must be a number > 0 and < 5"),
        (
            "periods=2.5",
            "periods must be a whole number ≥ 2 and ≤ 100",
        ),
        ("periods=1", "periods must be a whole number"),
        ("periods=101", "periods must be a whole number"),
    ] {
        let flags: Vec<_> = assignments
            .split(' ')
            .flat_map(|each| ["--set", each])
            .collect();
        let error = run_one(&DECAY, out.path(), &flags).unwrap_err().to_string();
        assert!(error.contains(message), "{assignments}: {error}");
    }
    assert_eq!(claims(out.path()), before);
}

#[test]
fn experiments_stay_out_of_the_committed_figures() {
    let checkout = Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap();
    let destination = |words: &[&str]| {
        let arguments = one::command(&DECAY).get_matches_from(words);
        command::folder(&arguments, "out", &command::changes(&arguments).unwrap())
    };
    assert_eq!(destination(&["test", "--data", "a"]), checkout.join("runs"));
    assert_eq!(destination(&["test"]), checkout.join("figures"));
    assert_eq!(destination(&["test", "--seed", "1"]), checkout.join("runs"));
    assert_eq!(
        destination(&["test", "--set", "start=2"]),
        checkout.join("runs")
    );
}

#[test]
fn help_shows_the_result_and_its_parameters() {
    let help = one::command(&DECAY).render_help().to_string();
    for part in [
        DECAY.title,
        DECAY.statement,
        "(2007), eq. 28",
        "start = 1",
        "> 0 and < 5",
    ] {
        assert!(help.contains(part), "{part} is not in:\n{help}");
    }
}

#[test]
fn inequalities_are_strict_and_only_finite_numbers_hold() {
    let claim = || Claim::new("n", "s", "o");
    assert!(claim().equal(1.0, 1.5, 0.5).holds());
    assert!(!claim().equal(1.0, 0.4, 0.5).holds());
    assert!(claim().above(1.0, 2.0).holds() && !claim().above(1.0, 1.0).holds());
    assert!(claim().below(1.0, 0.0).holds() && !claim().below(1.0, 1.0).holds());
    for bad in [f64::NAN, f64::INFINITY, f64::NEG_INFINITY] {
        for (a, b) in [(0.0, bad), (bad, 0.0), (bad, bad)] {
            assert!(!claim().equal(a, b, 1.0).holds());
            assert!(!claim().above(a, b).holds() && !claim().below(a, b).holds());
        }
        assert!(!claim().equal(0.0, 0.0, bad).holds());
    }
}

#[test]
fn malformed_reports_are_refused() {
    let inputs = Inputs::new(&DECAY, &Changes::default()).unwrap();
    let refused = |change: &dyn Fn(&mut Report)| {
        let mut report = decay(&inputs).unwrap();
        change(&mut report);
        matches!(report.validate(), Err(Error::Bug(_)))
    };
    assert!(!refused(&|_| ()));
    assert!(refused(&|report| report.claims.clear()));
    assert!(refused(&|report| report.claim(report.claims[0].clone())));
    assert!(refused(
        &|report| report.table("path", Table::new("", ["a"]))
    ));
    assert!(refused(
        &|report| report.table("../up", Table::new("", ["a"]))
    ));
    assert!(refused(&|report| report.tables[0].1.row([1.5.into()])));
    assert!(matches!(inputs.count("lambda"), Err(Error::Bug(_))));
}

#[test]
fn one_failure_does_not_stop_the_other_results() {
    let out = tempdir().unwrap();
    let catalogue = [
        Reproduction {
            id: "test-panic",
            statement: "",
            run: |_| panic!("on purpose"),
            ..DECAY
        },
        Reproduction {
            id: "test-empty",
            statement: "",
            source: Source::Cerda,
            run: |_| Ok(Report::default()),
            ..DECAY
        },
        DECAY,
    ];
    let answer = run_all(&catalogue, &["--out", out.path().to_str().unwrap()]).unwrap();
    assert!(!answer.success);
    assert!(
        answer
            .text
            .contains("2 of 2 claims hold. 2 of 3 results ended in an error.")
    );
    assert!(!out.path().join("test-empty").exists());

    let gallery = read(out.path(), "README.md");
    let position = |part| {
        gallery
            .find(part)
            .unwrap_or_else(|| panic!("no {part} in:\n{gallery}"))
    };
    let in_order = [
        "## Baxter",
        "This run failed",
        "### `test-decay`",
        r"With \|λ\| \< 1, x\_t \*decays\*.",
        "](test-decay/path.svg)",
        "Decay of x<sub>t</sub><sup>2</sup> ([PDF]",
        "| periods | 3 |",
        "(../docs/errata.md#key)",
        "A note.",
        "cargo reproduce test-decay",
        "## Cerdá",
    ];
    assert!(in_order.map(position).is_sorted());
}

#[test]
fn the_gallery_replaces_itself_but_no_other_readme() {
    let out = tempdir().unwrap();
    let flags = ["--out", out.path().to_str().unwrap()];
    assert!(run_all(&[DECAY], &flags).unwrap().success);
    assert!(run_all(&[DECAY], &flags).unwrap().success);

    fs::write(out.path().join("README.md"), "mine").unwrap();
    assert!(matches!(
        run_all(&[DECAY], &flags),
        Err(Error::ForeignGallery(_))
    ));
    assert_eq!(read(out.path(), "README.md"), "mine");
}
