//! The `infoset` command, run as a user runs it.

mod agents;
mod automatic;
mod checkpoints;
mod compare;
mod data;
mod declarations;
mod decompositions;
mod digests;
mod estimate;
mod estimation_command;
mod identify;
mod information;
mod memory;
mod outputs;
mod packages;
mod policy;
mod refusals;
mod released;
mod search;
mod silent_inputs;
mod tables;
mod tutorial;
mod unit_roots;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use serde_json::Value;
use tempfile::TempDir;

fn checkout() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

/// An empty folder to work in, with copies of the examples and data.
struct Desk(TempDir);

impl Desk {
    fn new() -> Self {
        let desk = Self(tempfile::tempdir().unwrap());
        for folder in ["examples", "data"] {
            fs::create_dir(desk.path(folder)).unwrap();
            for entry in fs::read_dir(checkout().join(folder))
                .unwrap()
                .map(Result::unwrap)
                .filter(|entry| entry.path().is_file())
            {
                fs::copy(entry.path(), desk.path(folder).join(entry.file_name())).unwrap();
            }
        }
        desk
    }

    /// With the given model as `model.mod`.
    fn with(model: &str) -> Self {
        let desk = Self::new();
        desk.write("model.mod", model);
        desk
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, text: impl AsRef<[u8]>) {
        fs::write(self.path(name), text).unwrap();
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// Single quotes group words.
    fn command(&self, line: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_infoset"));
        let words = line
            .split('\'')
            .enumerate()
            .flat_map(|(i, part)| match i % 2 {
                0 => part.split_whitespace().collect(),
                _ => vec![part],
            });
        command.args(words).current_dir(self.0.path());
        command
    }

    fn run(&self, line: &str) -> Output {
        self.command(line).output().unwrap()
    }

    #[track_caller]
    fn text(&self, line: &str) -> String {
        let output = self.run(line);
        assert!(
            output.status.success(),
            "infoset {line}\n{}",
            String::from_utf8_lossy(&output.stderr)
        );
        String::from_utf8(output.stdout).unwrap()
    }

    #[track_caller]
    fn json(&self, line: &str) -> Value {
        serde_json::from_str(&self.text(&format!("{line} --json"))).unwrap()
    }

    /// Requires a refusal, not a crash, whose message has each of the given parts.
    #[track_caller]
    fn refuses(&self, line: &str, parts: &[&str]) {
        let output = self.run(line);
        let message = String::from_utf8_lossy(&output.stderr);
        assert!(
            matches!(output.status.code(), Some(1 | 2)),
            "infoset {line}: {:?}\n{message}",
            output.status
        );
        assert!(
            parts.iter().all(|part| message.contains(part)),
            "infoset {line}: expected {parts:?} in\n{message}"
        );
    }
}

#[track_caller]
fn assert_near(value: &Value, expected: f64, tolerance: f64) {
    assert!(
        value
            .as_f64()
            .is_some_and(|number| (number - expected).abs() <= tolerance),
        "{value} is not {expected}"
    );
}

#[track_caller]
fn numbers(value: &Value) -> Vec<f64> {
    value
        .as_array()
        .unwrap()
        .iter()
        .map(|number| number.as_f64().unwrap())
        .collect()
}

#[track_caller]
fn assert_starts(value: &Value, expected: &[f64]) {
    for (t, &expected) in expected.iter().enumerate() {
        assert_near(&value[t], expected, 1e-7);
    }
}

/// An AR(1) around 3, and a noisy signal of it.
const SIGNAL: &str = "
var x s; varexo e w; parameters rho; rho = 0.8;
model(linear); x = 3*(1 - rho) + rho*x(-1) + e; s = x + w; end;
shocks; var e; stderr 2; var w; stderr 1; end;
";
