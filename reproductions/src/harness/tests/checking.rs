//! `--check` against files that are sound, tampered with or missing.

use super::*;

const OTHER: Reproduction = Reproduction {
    id: "test-other",
    ..DECAY
};

fn check(out: &Path, flags: &[&str]) -> Result<Answer> {
    let words = [&["--against", out.to_str().unwrap(), "--check"], flags].concat();
    run_all(&[DECAY, OTHER], &words)
}

fn stored() -> tempfile::TempDir {
    let out = tempdir().unwrap();
    run_all(&[DECAY, OTHER], &["--out", out.path().to_str().unwrap()]).unwrap();
    out
}

fn tamper(out: &Path, file: &str, from: &str, to: &str) -> String {
    let text = read(out, file).replacen(from, to, 1);
    assert_ne!(text, read(out, file));
    fs::write(out.join(file), &text).unwrap();
    text
}

#[test]
fn every_difference_is_named_and_nothing_is_written() {
    let out = stored();
    let out = out.path();
    let answer = check(out, &[]).unwrap();
    assert!(answer.success && answer.text.starts_with("2 of 2 results verified"));

    let table = tamper(out, "test-decay/inputs.csv", "0.5", "0.50001");
    tamper(out, "test-decay/path.csv", "0.25", "0.26");
    tamper(
        out,
        "test-decay/claims.json",
        "\"computed\": 0.5",
        "\"computed\": 0.6",
    );
    fs::remove_file(out.join("test-decay/path.pdf")).unwrap();
    let answer = check(out, &[]).unwrap();
    assert!(!answer.success);
    for part in [
        "inputs.csv: line 2, column value: stored 0.50001, recomputed 0.5\n",
        "path.csv: line 4, column y: stored 0.26, recomputed 0.25\n",
        "claims.json: claim \"step\", computed: stored 0.6, recomputed 0.5\n",
        "path.pdf: is missing\n",
        "1 of 2 results verified",
    ] {
        assert!(
            answer.text.contains(part),
            "{part} is not in:\n{}",
            answer.text
        );
    }
    assert_eq!(answer.text.lines().count(), 5);
    assert_eq!(read(out, "test-decay/inputs.csv"), table);
    assert!(!out.join("test-decay/path.pdf").exists());

    assert!(check(out, &["test-other"]).unwrap().success);
    assert!(!check(out, &["test-other", "test-decay"]).unwrap().success);
    assert!(!check(&out.join("absent"), &[]).unwrap().success);
    let error = check(out, &["test-otter"]).unwrap_err();
    assert!(error.to_string().contains("did you mean test-other?"));
}

#[test]
fn a_changed_run_is_checked_with_its_changes_and_must_hold() {
    let out = tempdir().unwrap();
    let out = out.path();
    run_one(&DECAY, out, &["--set", "lambda=0.25"]).unwrap();
    assert!(
        check(out, &["test-decay", "--set", "lambda=0.25"])
            .unwrap()
            .success
    );
    assert!(!check(out, &["test-decay"]).unwrap().success);
    assert!(matches!(
        check(out, &["--seed", "2"]),
        Err(Error::ChangesToSeveral)
    ));

    run_one(&DECAY, out, &["--set", "lambda=2"]).unwrap();
    let answer = check(out, &["test-decay", "--set", "lambda=2"]).unwrap();
    assert!(!answer.success && answer.text.starts_with("test-decay: claim \"falls\" FAILS"));
}

#[test]
fn flags_that_would_be_ignored_are_refused() {
    for flags in [
        "--seed 2",
        "--list --set a=1",
        "--out a --data b",
        "--against a",
        "--cite a --against b",
        "--check --out a",
    ] {
        let words = std::iter::once("test").chain(flags.split(' '));
        assert!(
            all::command().try_get_matches_from(words).is_err(),
            "{flags}"
        );
    }
}
