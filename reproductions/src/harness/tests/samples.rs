//! `--data` with files that can be used, and with files that cannot.

use super::*;

const MEAN: Reproduction = Reproduction {
    id: "test-mean",
    title: "The mean of US data",
    parameters: &[],
    data: Some(Dataset::new(
        "data/us-smets-wouters.csv",
        include_bytes!("../../../../data/us-smets-wouters.csv"),
        &[("pinfobs", "inflation")],
    )),
    run: |inputs| {
        let mut report = Report::default();
        let mean = inputs.sample()?.values.mean();
        report.claim(Claim::new("mean", "", "").above(0.0, mean));
        Ok(report)
    },
    ..DECAY
};

/// A header, then a line for each period.
fn file(header: &str, periods: usize, line: impl Fn(usize) -> String) -> String {
    (0..periods).fold(format!("{header}\n"), |text, t| text + &line(t) + "\n")
}

fn alternating(periods: usize) -> String {
    file("pinfobs", periods, |t| ["1", "3"][t % 2].to_owned())
}

#[test]
fn a_file_is_used_recorded_and_cited_by_its_name_and_digest() {
    // From sha256sum.
    const DIGEST: &str = "ffa75c1d5ddc443e2550faf753705d3facd52586c2156ac745b4438ddb4ae2d0";
    let out = tempdir().unwrap();
    let path = out.path().join("my_data 5%.csv");
    fs::write(&path, alternating(40)).unwrap();
    let flags = ["--data", path.to_str().unwrap()];
    let answer = run_one(&MEAN, out.path(), &flags).unwrap();
    assert!(answer.text.starts_with("The mean of the data\n"));
    assert!(
        answer
            .text
            .ends_with(&format!("--data '{}'", path.display()))
    );

    let claims: Value = serde_json::from_str(&read(out.path(), "test-mean/claims.json")).unwrap();
    assert_eq!(claims["claims"][0]["computed"], 2.0);
    assert_eq!(
        claims["data"],
        json!({"file": "my_data 5%.csv", "sha256": DIGEST})
    );

    let text = run_all(&[MEAN], &[&["--cite", "test-mean"], &flags[..]].concat())
        .unwrap()
        .text;
    let name = r"\textquotesingle{}my\symbol{95}data 5\%.csv\textquotesingle{}";
    assert!(
        text.contains(name) && text.contains(&DIGEST[..16]),
        "{text}"
    );
}

#[test]
fn a_copy_of_the_bundled_file_is_that_file() {
    let copy = concat!(env!("CARGO_MANIFEST_DIR"), "/../data/us-smets-wouters.csv");
    let [plain, copied] = [Changes::default(), Changes::default().data(copy)]
        .map(|changes| MEAN.reproduce(&changes).unwrap().claims_json());
    assert_eq!(plain, copied);
}

#[test]
fn files_that_cannot_be_used_are_refused_with_the_cause_and_the_place() {
    let out = tempdir().unwrap();
    let path = out.path().join("mine.csv");
    let refusal = |result: &Reproduction| {
        let flags = ["--data", path.to_str().unwrap()];
        run_one(result, out.path(), &flags).unwrap_err().to_string()
    };
    assert!(refusal(&MEAN).starts_with("cannot read "));
    assert!(refusal(&DECAY).starts_with("test-decay uses no data"));

    let quarterly = |odd: &'static str| {
        file("date,pinfobs", 40, |t| {
            let value = if t == 5 { odd } else { "1" };
            format!("{}Q{},{value}", 2000 + t / 4, t % 4 + 1)
        })
    };
    for (text, message) in [
        (String::new(), "mine.csv"),
        (
            alternating(40).replace("pinfobs", "pinf"),
            "has no series \"pinfobs\"",
        ),
        (
            alternating(39),
            "mine.csv: it has 39 periods. This result needs 40 to 400 quarters",
        ),
        (alternating(401), "it has 401 periods"),
        (quarterly(""), "pinfobs is missing in 2001Q2"),
        (quarterly("high"), "line 7"),
        (quarterly("2e9"), "pinfobs is 2e9 in 2001Q2"),
        (quarterly("1"), "pinfobs never changes"),
        (
            file("year,pinfobs", 40, |t| format!("{},{t}", 1950 + t)),
            "from 1950, are not quarters",
        ),
    ] {
        fs::write(&path, text).unwrap();
        assert!(refusal(&MEAN).contains(message), "{}", refusal(&MEAN));
    }
    assert_eq!(fs::read_dir(out.path()).unwrap().count(), 1);
}
