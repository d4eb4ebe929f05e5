//! The real binaries: exit statuses, files and pipes.

use std::path::Path;
use std::process::Command;
use std::{fs, io};

use tempfile::tempdir;

fn gain_limit(out: &Path) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_bgw-gain-limit"));
    command.arg("--out").arg(out);
    command
}

#[test]
fn a_result_runs_with_a_changed_parameter() {
    let out = tempdir().unwrap();
    let output = gain_limit(out.path())
        .args(["--set", "lambda=1.1"])
        .output()
        .unwrap();
    assert!(output.status.success(), "{output:?}");
    let claims = fs::read(out.path().join("bgw-gain-limit/claims.json")).unwrap();
    let claims: serde_json::Value = serde_json::from_slice(&claims).unwrap();
    assert_eq!(claims["parameters"]["lambda"], 1.1);
}

#[test]
fn an_unknown_parameter_fails_and_writes_nothing() {
    let out = tempdir().unwrap();
    let output = gain_limit(out.path())
        .args(["--set", "lamda=1.1"])
        .output()
        .unwrap();
    assert_eq!(output.status.code(), Some(2));
    assert!(String::from_utf8_lossy(&output.stderr).contains("did you mean lambda?"));
    assert_eq!(fs::read_dir(out.path()).unwrap().count(), 0);
}

#[test]
fn a_closed_pipe_is_not_a_failure() {
    let out = tempdir().unwrap();
    let (reader, writer) = io::pipe().unwrap();
    drop(reader);
    let output = gain_limit(out.path()).stdout(writer).output().unwrap();
    assert!(output.status.success(), "{output:?}");
}

#[test]
fn the_catalogue_lists_its_results() {
    let output = Command::new(env!("CARGO_BIN_EXE_reproduce-all"))
        .arg("--list")
        .output()
        .unwrap();
    assert!(output.status.success(), "{output:?}");
    assert!(String::from_utf8_lossy(&output.stdout).contains("bgw-gain-limit"));
}

#[test]
fn a_gain_that_is_still_far_from_its_limit_is_refused() {
    let out = tempdir().unwrap();
    let output = gain_limit(out.path())
        .args(["--set", "lambda=1", "--set", "h=-1e3", "--set", "eta=1e6"])
        .output()
        .unwrap();
    assert_eq!(output.status.code(), Some(2));
    assert!(String::from_utf8_lossy(&output.stderr).contains("pole"));
}

#[test]
fn a_tampered_number_fails_the_check() {
    let out = tempdir().unwrap();
    let check = || {
        Command::new(env!("CARGO_BIN_EXE_reproduce-all"))
            .args(["--check", "bgw-gain-limit", "--against"])
            .arg(out.path())
            .output()
            .unwrap()
    };
    assert!(gain_limit(out.path()).output().unwrap().status.success());
    assert_eq!(check().status.code(), Some(0));

    let file = out.path().join("bgw-gain-limit/gain.csv");
    let text = fs::read_to_string(&file).unwrap();
    fs::write(&file, text.replacen(",0.01,", ",0.02,", 1)).unwrap();
    assert_eq!(check().status.code(), Some(1));
}

#[test]
fn a_tampered_gallery_or_drawing_fails_the_check() {
    let committed = Path::new(env!("CARGO_MANIFEST_DIR")).join("../figures");
    type Change = fn(String) -> String;
    let changes: [(&str, Change, &str); 6] = [
        ("README.md", |page| page, "1 of 1 results verified"),
        (
            "README.md",
            |page| page.replace("| 0.3055", "| 0.3155"),
            "README.md: line",
        ),
        (
            "bgw-gain-limit/gain.svg",
            |svg| svg.replace("<title>", "<title>Not "),
            "gain.svg: the drawing",
        ),
        (
            "bgw-gain-limit/gain.svg",
            |svg| svg.replace("</svg>", ""),
            "gain.svg: the drawing",
        ),
        (
            "bgw-gain-limit/gain.pdf",
            |_| String::new(),
            "gain.pdf: the drawing",
        ),
        (
            "bgw-gain-limit/extra.csv",
            |_| "1".to_owned(),
            "extra.csv: is stored",
        ),
    ];
    for (file, change, expected) in changes {
        let out = tempdir().unwrap();
        assert!(gain_limit(out.path()).output().unwrap().status.success());
        fs::copy(committed.join("README.md"), out.path().join("README.md")).unwrap();
        let file = out.path().join(file);
        fs::write(&file, change(fs::read_to_string(&file).unwrap_or_default())).unwrap();
        let checked = Command::new(env!("CARGO_BIN_EXE_reproduce-all"))
            .args(["--check", "bgw-gain-limit", "--against"])
            .arg(out.path())
            .output()
            .unwrap();
        let text = String::from_utf8_lossy(&checked.stdout);
        assert!(text.contains(expected), "{text}");
        assert_eq!(checked.status.success(), expected.ends_with("verified"));
    }
}
