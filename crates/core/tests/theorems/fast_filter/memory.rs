//! The likelihood's memory does not grow with the sample, by the kernel's own count.
#![cfg(target_os = "linux")]

use std::hint::black_box;
use std::process::Command;

use infoset::nalgebra::dmatrix;
use infoset::{Matrix, StateSpace};

const ALONE: &str = "INFOSET_TEST_ALONE";
const PERIODS: usize = 500_000;

/// The most memory that this process has held, in bytes.
fn peak() -> usize {
    let status = std::fs::read_to_string("/proc/self/status").unwrap();
    let line = status
        .lines()
        .find(|line| line.starts_with("VmHWM:"))
        .unwrap();
    1024 * line
        .split_whitespace()
        .nth(1)
        .unwrap()
        .parse::<usize>()
        .unwrap()
}

#[test]
fn the_likelihood_of_a_long_sample_needs_no_more_memory() {
    // Other tests would add to the peak, so this one runs itself again in a process of its own.
    if std::env::var_os(ALONE).is_none() {
        let output = Command::new(std::env::current_exe().unwrap())
            .arg("the_likelihood_of_a_long_sample_needs_no_more_memory")
            .env(ALONE, "1")
            .output()
            .unwrap();
        let report = String::from_utf8_lossy(&output.stdout);
        assert!(report.contains("ok. 1 passed"), "{report}");
        return;
    }
    let sample = |periods| {
        Matrix::from_fn(periods, 1, |t, _| {
            if t > periods / 2 && t % 5 == 0 {
                f64::NAN
            } else {
                (t as f64).sin()
            }
        })
    };
    let run = |data: &Matrix| {
        [0.9, 1.0].map(|root| {
            let model = StateSpace::new(dmatrix![root], dmatrix![1.0], dmatrix![1.0]).unwrap();
            model.traced_log_likelihood(None, data, 0).unwrap().1
        })
    };
    let data = sample(PERIODS);
    run(&sample(100));
    let before = peak();
    let [stationary, diffuse] = run(&data);
    assert!(stationary.chandrasekhar > PERIODS / 2 && diffuse.covariance == PERIODS - 1);
    assert!(peak() < before + 2 * PERIODS, "{before} then {}", peak());
    // One number for each period would have shown.
    black_box(data.clone());
    assert!(peak() > before + 4 * PERIODS);
}
