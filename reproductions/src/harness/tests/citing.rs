//! What a citation says.

use super::*;
use crate::harness::output::bibtex;
use crate::harness::release::{RELEASE, Release, VERSION};

fn cite(flags: &[&str]) -> Result<String> {
    Ok(run_all(&[DECAY], &[&["--cite"], flags].concat())?.text)
}

#[test]
fn a_citation_gives_the_release_the_id_the_command_and_the_source() {
    let text = cite(&["test-decay"]).unwrap();
    for part in [
        "@misc{infoset-test-decay,",
        &format!("version {VERSION}, result \\texttt{{test-decay}}"),
        &format!("year         = {{{}}}", &RELEASE.date[..4]),
        r"\texttt{cargo reproduce test-decay}",
        "eq. 28",
        r"$\lambda$",
        "BWPEF",
    ] {
        assert!(text.contains(part), "{part} is not in:\n{text}");
    }
    assert_eq!(text.matches('{').count(), text.matches('}').count());

    let error = cite(&["test-decoy"]).unwrap_err();
    assert!(error.to_string().contains("did you mean test-decay?"));
    assert!(cite(&["test-decay", "--set", "start=9"]).is_err());
}

#[test]
fn a_run_tells_how_to_cite_it_and_each_run_has_its_own_key() {
    let out = tempdir().unwrap();
    let flags = [
        "--seed",
        "7",
        "--set",
        "periods=4",
        "--set",
        "start=1",
        "--set",
        "lambda=.25",
    ];
    let answer = run_one(&DECAY, out.path(), &flags).unwrap();
    let advice = answer.text.split_once("reproduce-all --cite ").unwrap().1;
    assert_eq!(
        advice,
        "test-decay --set lambda=0.25 --set periods=4 --seed 7"
    );

    let text = cite(&advice.split(' ').collect::<Vec<_>>()).unwrap();
    assert!(text.contains("test-decay -{}- -{}-set lambda=0.25 -{}-set periods=4 -{}-seed 7}"));
    let changes = Changes::default()
        .seed(7)
        .set("periods", 4)
        .set("lambda", 0.25);
    assert_eq!(DECAY.reproduce(&changes).unwrap().bibtex(None), text);

    let key = |text: &str| text.lines().next().unwrap().to_owned();
    assert_ne!(
        key(&text),
        key(&cite(&["test-decay", "--seed", "7"]).unwrap())
    );
    assert_ne!(key(&text), key(&cite(&["test-decay"]).unwrap()));
}

#[test]
fn the_commit_and_the_address_appear_only_if_they_are_known() {
    let inputs = Inputs::new(&DECAY, &Changes::default()).unwrap();
    let entry = |commit, package: &str| {
        let manifest = format!(
            "[workspace.package]\n{package}\n[workspace.metadata]\nreleased = '2031-01-02'"
        );
        bibtex::entry(&DECAY, &inputs, commit, &Release::parse(&manifest).unwrap())
    };
    let bare = entry(None, "");
    assert!(bare.contains("{2031}") && !bare.contains("commit") && !bare.contains("url"));
    assert!(entry(Some("abc"), "").contains(r"commit \texttt{abc}, result"));
    assert!(entry(Some("abc-modified"), "").contains(r"\texttt{abc} with local changes, result"));
    let placed = entry(None, "repository = 'https://example.org/a_b'");
    assert!(placed.ends_with("url          = {https://example.org/a_b}\n}"));
}
