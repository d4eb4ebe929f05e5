//! Runs that are killed, resumed, lengthened and merged.

use std::fs;
use std::process::Stdio;
use std::thread::sleep;
use std::time::Duration;

use crate::Desk;
use crate::estimate::{ESTIMATE, MEAN, desk};

/// The JSON and the draws.
fn results(desk: &Desk, line: &str) -> (String, String) {
    let json = desk.text(&format!("{line} --json --periods 0 --out out"));
    (json, desk.read("out/draws.csv"))
}

#[test]
fn a_run_that_is_killed_resumes_to_the_same_draws() {
    let model =
        "estimate examples/new_keynesian.mod --data data/us-small-nk.csv --starts 1 --chains 2";
    for flags in [
        "--draws 3000 --warmup 3000",
        "--sampler smc --draws 100",
        "--sampler independence --draws 3000",
        "--sampler nuts --draws 200",
    ] {
        let (desk, line) = (Desk::new(), format!("{model} {flags}"));
        let saving = format!("{line} --checkpoint saved --checkpoint-every 0");
        let mut command = desk.command(&saving);
        let mut job = command
            .stdout(Stdio::null())
            .stderr(Stdio::null())
            .spawn()
            .unwrap();
        while !desk.path("saved/chain-1.checkpoint").exists() {
            assert_eq!(job.try_wait().unwrap(), None);
            sleep(Duration::from_millis(1));
        }
        job.kill().unwrap();
        job.wait().unwrap();
        let merging =
            "estimate examples/new_keynesian.mod --data data/us-small-nk.csv --merge saved";
        desk.refuses(merging, &["% done", "run its job again"]);
        assert_eq!(results(&desk, &saving), results(&desk, &line));
    }
}

#[test]
fn finished_chains_can_be_lengthened() {
    let desk = desk(MEAN);
    desk.text(&format!("{ESTIMATE} --draws 200 --checkpoint saved"));
    let longer = format!("{ESTIMATE} --draws 500");
    let resumed = desk.run(&format!("{longer} --checkpoint saved"));
    assert!(String::from_utf8_lossy(&resumed.stderr).contains("resuming"));
    assert_eq!(
        results(&desk, &format!("{ESTIMATE} --merge saved")),
        results(&desk, &longer)
    );
}

#[test]
fn the_jobs_of_an_array_merge_to_the_result_of_one_process() {
    for flags in [
        "--draws 300 --seed 7",
        "--sampler smc --draws 100 --seed 7",
        "--sampler independence --draws 300 --seed 7",
        "--sampler nuts --draws 300 --seed 7",
    ] {
        let (desk, line) = (desk(MEAN), format!("{ESTIMATE} {flags}"));
        for (chain, folder) in [(3, "b"), (1, "a"), (2, "a")] {
            desk.text(&format!("{line} --chain {chain} --checkpoint {folder}"));
        }
        let merged = results(&desk, &format!("{ESTIMATE} --merge b/chain-3.checkpoint a"));
        assert_eq!(merged, results(&desk, &format!("{line} --chains 3")));
        desk.refuses(&format!("{ESTIMATE} --merge a b --chains 4"), &["hold 3"]);
        let gap = desk.run(&format!("{ESTIMATE} --merge a/chain-1.checkpoint b"));
        assert!(String::from_utf8_lossy(&gap.stderr).contains("chain 2 is missing"));
        desk.refuses(&format!("{ESTIMATE} --merge a a"), &["repeats the draws"]);
        desk.text(&format!("{ESTIMATE} --draws 40 --chain 4 --checkpoint c"));
        desk.refuses(
            &format!("{ESTIMATE} --merge b c"),
            &["chain-4.checkpoint", "it has 40 draws"],
        );
        desk.refuses(&format!("{ESTIMATE} --merge data"), &["no .checkpoint"]);
    }
}

#[test]
fn a_checkpoint_from_anything_else_is_refused_and_left_alone() {
    let desk = desk(MEAN);
    let line = "--draws 100 --chains 1 --checkpoint saved";
    desk.text(&format!("{ESTIMATE} {line}"));
    let path = desk.path("saved/chain-1.checkpoint");
    let saved = fs::read(&path).unwrap();
    let refuses = |start: &str, part: &str| {
        desk.refuses(&format!("{start} {line}"), &["chain-1.checkpoint", part]);
    };
    desk.write("other.csv", desk.read("y.csv").replace("4.5", "4.6"));
    refuses("estimate model.mod --data other.csv", "another");
    for (old, new) in [
        ("stderr 2", "stderr 3"),
        ("mu + e", "mu - e/2"),
        ("1, 0.5", "1, 0.6"),
    ] {
        desk.write("other.mod", MEAN.replace(old, new));
        refuses("estimate other.mod --data y.csv", "refused");
    }
    for (flags, part) in [
        ("--nobs 7", "another"),
        ("--presample 1", "another"),
        ("--prefilter", "another"),
        ("--agents-observe y", "another"),
        ("--seed 2", "--seed 1"),
        ("--sampler smc", "--sampler metropolis"),
        ("--sampler nuts", "--sampler metropolis"),
        ("--warmup 10", "--warmup 1400"),
    ] {
        refuses(&format!("{ESTIMATE} {flags}"), part);
    }
    assert_eq!(fs::read(&path).unwrap(), saved);

    desk.write(
        "other.mod",
        format!("// A comment changes nothing.\n{MEAN}"),
    );
    desk.text(&format!("estimate other.mod --data y.csv {line}"));
    fs::write(&path, &saved[..saved.len() / 2]).unwrap();
    refuses(ESTIMATE, "damaged");
}

#[test]
fn the_draws_of_different_samplers_are_not_merged() {
    let desk = desk(MEAN);
    for (chain, sampler) in [(1, "nuts"), (2, "independence")] {
        desk.text(&format!(
            "{ESTIMATE} --sampler {sampler} --draws 50 --chain {chain} --checkpoint saved"
        ));
    }
    desk.refuses(
        &format!("{ESTIMATE} --merge saved"),
        &["nuts and --sampler independence"],
    );
}

/// These files were written once. Every later version must open them.
#[test]
fn checkpoints_of_format_1_still_open() {
    let desk = desk(MEAN);
    desk.write("chain", include_bytes!("records/chain-v1.checkpoint"));
    desk.write(
        "population",
        include_bytes!("records/population-v1.checkpoint"),
    );
    desk.write("nuts", include_bytes!("records/nuts-v1.checkpoint"));
    desk.write(
        "independence",
        include_bytes!("records/independence-v1.checkpoint"),
    );
    for (file, expected) in [
        ("nuts", include_str!("records/nuts-v1.csv")),
        ("independence", include_str!("records/independence-v1.csv")),
        ("chain", include_str!("records/chain-v1.csv")),
        ("population", include_str!("records/population-v1.csv")),
    ] {
        let draws = results(
            &desk,
            &format!("{ESTIMATE} --merge {file} --agents-observe y"),
        )
        .1;
        let cells = |text: &str| -> Vec<f64> {
            let cells = text.lines().skip(1).flat_map(|line| line.split(','));
            cells.map(|cell| cell.parse().unwrap()).collect()
        };
        let (draws, expected) = (cells(&draws), cells(expected));
        assert_eq!(draws.len(), expected.len());
        assert!(
            draws
                .iter()
                .zip(expected)
                .all(|(a, b)| (a - b).abs() < 1e-12)
        );
    }
}

/// The steady states are a multiple of π apart, and estimation follows the one that it starts in.
#[test]
fn a_checkpoint_from_another_steady_state_is_refused() {
    let desk = desk(
        "var x y; varexo e; parameters a; a = 0.5; model; sin(x - a) = 0; y = x + e; end;
         initval; x = 1; y = 1; end; shocks; var e = 1; end;
         varobs y; estimated_params; a, normal_pdf, 3, 2; end;",
    );
    let line = format!("{ESTIMATE} --draws 50 --chain 1 --checkpoint saved");
    desk.text(&format!("{line} --set a=1"));
    desk.text(&format!("{line} --set a=1.1"));
    desk.refuses(&format!("{line} --set a=4"), &["another likelihood"]);
}

#[test]
fn run_lengthens_its_chains_too() {
    let desk = desk(&format!("{MEAN} estimation(datafile=y, mh_replic=400);"));
    desk.text("run model.mod --checkpoint saved");
    let longer = "run model.mod --draws 500";
    assert_eq!(
        desk.json(&format!("{longer} --checkpoint saved")),
        desk.json(longer)
    );
}
