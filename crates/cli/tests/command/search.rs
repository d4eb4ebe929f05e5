//! `infoset compare --search`.

use std::process::Stdio;
use std::time::Duration;

use serde_json::{Value, json};

use crate::compare::{SIGNALS, simulate};
use crate::estimate::number;
use crate::{Desk, assert_near};

const SEARCH: &str = "compare model.mod --data sample.csv --search";

fn simulated(truth: &str) -> Desk {
    let desk = Desk::with(SIGNALS);
    simulate(&desk, &format!("model.mod {truth}"), &["x", "c"]);
    desk
}

fn sets(found: &Value) -> &[Value] {
    found["information_sets"].as_array().unwrap()
}

/// Each economy's sets, as words.
fn economies(found: &Value) -> Vec<String> {
    let words = |set: &Value| {
        let items = set["agents_observe"].as_array().unwrap().iter();
        Vec::from_iter(items.map(|item| item.as_str().unwrap())).join(" ")
    };
    let members = |set: &Value| {
        let all = [set]
            .into_iter()
            .chain(set["same_economy"].as_array().unwrap());
        Vec::from_iter(all.map(words)).join("|")
    };
    let mut all = Vec::from_iter(sets(found).iter().map(members));
    all.sort();
    all
}

#[test]
fn on_simulated_data_the_search_finds_the_set_that_made_them() {
    for truth in [&["s1"][..], &["s2"], &["s1", "s2"], &["e + noise(0.3)"]] {
        let desk = simulated(&format!("--agents-observe '{}'", truth.join(",")));
        let found = desk.json(&format!(
            "{SEARCH} 's1, s2, e + noise(0.3), u' --draws 1000 --chains 2"
        ));
        assert_eq!(found["best"]["agents_observe"], json!(truth), "{found:#}");
        for candidate in ["s1", "s2", "e + noise(0.3)"] {
            let probability = number(&found["inclusion_probability"][candidate]);
            match truth.contains(&candidate) {
                true => assert!(probability > 0.99, "{candidate} {probability}"),
                // Beside the precise signal, the others add too little to be ruled out.
                false => assert!(probability < 0.5, "{candidate} {probability}"),
            }
        }
        // Seeing u changes nothing, so it keeps its prior.
        assert_near(&found["inclusion_probability"]["u"], 0.5, 1e-12);
        assert_eq!(sets(&found).len(), 8);
    }
}

/// The other route samples all eight subsets, and merges nothing. A short sample spreads the odds.
#[test]
fn inclusion_probabilities_are_those_of_comparing_every_subset() {
    let desk = simulated("--agents-observe s1,s2");
    let lists = [
        "nothing", "s1", "s2", "x", "s1,s2", "s1,x", "s2,x", "s1,s2,x",
    ];
    let flags = lists
        .map(|list| format!("--agents-observe {list}"))
        .join(" ");
    let sample = "--nobs 4 --draws 4000";
    let every = desk.json(&format!(
        "compare model.mod --data sample.csv {flags} {sample}"
    ));
    for (leaders, tolerance) in [(10, 0.02), (0, 0.05)] {
        let found = desk.json(&format!("{SEARCH} s1,s2,x {sample} --leaders {leaders}"));
        assert_eq!(
            economies(&found),
            ["", "s1", "s1 s2", "s2", "x|s1 x|s2 x|s1 s2 x"]
        );
        let full = found["full_information_index"].as_u64().unwrap() as usize;
        assert_eq!(sets(&found)[full]["prior_probability"], 0.5);
        for candidate in ["s1", "s2", "x"] {
            let having = lists
                .iter()
                .zip(sets(&every))
                .filter(|set| set.0.contains(candidate));
            let expected: f64 = having
                .map(|set| number(&set.1["posterior_probability"]))
                .sum();
            assert!((0.02..0.98).contains(&expected), "{candidate} {expected}");
            assert_near(
                &found["inclusion_probability"][candidate],
                expected,
                tolerance,
            );
        }
    }
}

#[test]
fn sets_that_agree_only_at_some_values_are_not_merged() {
    // The history of y reveals e only if theta is below one, as it is at the start.
    let desk = Desk::with(
        "var y c; varexo e u; parameters theta; theta = 0.5;
        model(linear); y = e + theta*e(-1); c = EXPECTATION(0)(e) + u; end;
        shocks; var e = 1; var u = 0.1; end; varobs y c;
        estimated_params; theta, 0.5, uniform_pdf, , , 0, 2; end;",
    );
    simulate(
        &desk,
        "model.mod --agents-observe y --set theta=1.6",
        &["y", "c"],
    );
    let found = desk.json(&format!("{SEARCH} y,e --leaders 0"));
    assert_eq!(economies(&found), ["", "e|y e", "y"]);
    assert_eq!(found["best"]["agents_observe"], json!(["y"]));

    // These two differ only far out in the prior, where the data put the mode.
    let desk = Desk::with(
        "var y c; varexo e u; parameters size; size = 3;
        model(linear); y = size + e; c = EXPECTATION(0)(e) + u; end;
        shocks; var e = 1; var u = 0.1; end; varobs y c;
        estimated_params; size, normal_pdf, 1, 0.3; end;",
    );
    let noisy = "e + noise(max(0, size - 2))";
    simulate(
        &desk,
        &format!("model.mod --agents-observe '{noisy}'"),
        &["y", "c"],
    );
    let found = desk.json(&format!("{SEARCH} 'e, {noisy}' --leaders 0"));
    assert_eq!(sets(&found).len(), 3);
    assert_near(&found["inclusion_probability"]["e"], 0.0, 1e-6);
}

#[test]
fn sets_without_a_likelihood_are_listed_with_the_cause() {
    let desk = simulated("--agents-observe s1");
    desk.write("model.mod", SIGNALS.replace("(x) + u;", "(x);"));
    let line = format!("{SEARCH} s1,x --leaders 0 --nobs 50");
    let found = desk.json(&format!("{line} --out out"));
    assert_eq!(found["inclusion_probability"], json!({"s1": 1.0, "x": 0.0}));
    assert_eq!(
        found["prior_inclusion_probability"],
        found["inclusion_probability"]
    );
    for set in &sets(&found)[1..] {
        assert!(
            set["failure"]
                .as_str()
                .unwrap()
                .contains("stochastic singularity")
        );
        assert_eq!(set["posterior_probability"], Value::Null);
    }
    let text = desk.text(&line);
    assert!(
        text.contains("no likelihood under {nothing} {x} {s1, x}\n  Under {nothing}, stochastic")
    );
    assert!(desk.read("out/inclusion.svg").contains("<svg"));
    desk.refuses(
        &format!("{SEARCH} x,e"),
        &["no information set has", "singularity"],
    );
}

#[test]
fn one_of_several_agents_is_named() {
    let desk = Desk::with(
        "// infoset: agent bank observes x(-1)
        // infoset: agent firms observes x
        var x r p; varexo e u w; parameters rho; rho = 0.7;
        model(linear); x = rho*x(-1) + e;
        [agent='bank', chooses='r'] r = x; [agent='firms', chooses='p'] p = x + 0.5*r; end;
        shocks; var e = 1; var r = 0.04; var p = 0.04; end; varobs r p;
        estimated_params; rho, beta_pdf, 0.5, 0.2; end;",
    );
    simulate(
        &desk,
        "model.mod --agent 'firms observes x(-2), e'",
        &["r", "p"],
    );
    let line = format!("{SEARCH} 'e, x(-1)' --nobs 100 --leaders 0");
    desk.refuses(&line, &["several agents", "bank, firms"]);
    desk.refuses(
        &format!("{line} --for firm"),
        &["names firm,", "bank, firms"],
    );
    let found = desk.json(&format!(
        "{line} --for firms --agent 'firms observes x(-2)'"
    ));
    let best = &sets(&found)[0]["agents"];
    assert_eq!(best["bank"]["agents_observe"], json!(["x(-1)"]));
    assert!(
        number(&found["inclusion_probability"]["e"]) > 0.99,
        "{found:#}"
    );
    let seen = best["firms"]["agents_observe"].as_array().unwrap();
    assert!(seen.contains(&json!("x(-2)")) && !seen.contains(&json!("x")));
}

#[test]
fn threads_jobs_and_a_kill_change_no_result() {
    let desk = simulated("--agents-observe s1");
    for sampler in ["", "--draws 1000"] {
        let line = format!("{SEARCH} s1,s2,x,u --nobs 6 --leaders 3 {sampler}");
        let whole = desk.json(&format!("{line} --threads 1"));
        assert!(sets(&whole)[2]["parameters"].is_object());

        let mut command = desk.command(&format!("{line} --checkpoint killed"));
        let mut child = command
            .stdout(Stdio::null())
            .stderr(Stdio::null())
            .spawn()
            .unwrap();
        while !desk.path("killed/modes").exists() && child.try_wait().unwrap().is_none() {
            std::thread::sleep(Duration::from_millis(2));
        }
        child.kill().unwrap();
        child.wait().unwrap();
        for _ in ["resumed", "finished"] {
            assert_eq!(
                desk.json(&format!("{line} --checkpoint killed --threads 3")),
                whole
            );
        }

        for job in [3, 1, 2] {
            if job != 3 {
                desk.refuses(
                    &format!("{line} --merge jobs"),
                    &["of the 5 economies are not screened"],
                );
            }
            desk.text(&format!("{line} --checkpoint jobs --job {job} --jobs 3"));
        }
        let merged = desk.run(&format!("{line} --merge jobs --json"));
        assert_eq!(
            serde_json::from_slice::<Value>(&merged.stdout).unwrap(),
            whole
        );
        assert!(String::from_utf8_lossy(&merged.stderr).contains("100% done"));
        for folder in ["killed", "jobs"] {
            std::fs::remove_dir_all(desk.path(folder)).unwrap();
        }
    }
}

#[test]
fn saved_work_is_refused_for_another_search() {
    let desk = simulated("--agents-observe s1");
    let line = format!("{SEARCH} s1,s2 --leaders 0 --checkpoint work");
    desk.text(&line);
    desk.refuses(&line.replace("s1,s2", "s1,x"), &["other candidates"]);
    desk.refuses(
        &format!("{line} --nobs 9"),
        &["another model, calibration, data set"],
    );
    desk.refuses(&format!("{line} --seed 2"), &["another --seed"]);
    for (old, new, words) in [
        ("0.5*c(+1)", "0.4*c(+1)", "another model"),
        ("beta_pdf, 0.5, 0.2", "beta_pdf, 0.5, 0.1", "other priors"),
    ] {
        desk.write("model.mod", SIGNALS.replace(old, new));
        desk.refuses(&line, &[words]);
    }
    desk.write("model.mod", SIGNALS);
    let saved = desk.read("work/modes/1.json");
    for (text, words) in [
        (
            saved.replace("\"laplace\": -", "\"laplace\": -1"),
            "damaged",
        ),
        (saved[..40].to_owned(), "damaged"),
        (saved.replace("\"format\": 1", "\"format\": 2"), "format 2"),
    ] {
        desk.write("work/modes/1.json", &text);
        desk.refuses(&line, &["1.json", words]);
        assert_eq!(desk.read("work/modes/1.json"), text);
    }
}

#[test]
fn a_search_that_cannot_be_done_is_refused() {
    let desk = simulated("--agents-observe s1");
    let lags = |count: usize| Vec::from_iter((1..=count).map(|k| format!("x(-{k})"))).join(",");
    for (rest, words) in [
        (&*lags(13), "13 candidates give 8192 information sets"),
        (&lags(70), "70 candidates give 2^70"),
        ("s1,s3", "s3"),
        ("s1,s1", "given twice"),
        ("s1,,s2", "empty place"),
        ("s1,nothing", "not one thing"),
        ("'s1 s2'", "s1 s2"),
        ("s1 --agents-observe s1", "twice"),
        (
            "s1 --agents-observe x --agents-observe e",
            "makes its own sets",
        ),
        ("s1 --full-information", "cannot be used"),
        ("s1 --job 3 --jobs 2 --checkpoint work", "no job 3"),
        ("s1 --job 1 --jobs 2", "--checkpoint"),
        ("s1 --merge nowhere", "holds no search"),
    ] {
        desk.refuses(&format!("{SEARCH} {rest}"), &[words]);
    }
}
