//! Under a limit on memory, a request is carried out or refused, and never aborts.

#![cfg(target_os = "linux")]

use std::process::{Command, Output, Stdio};

use crate::Desk;

/// So many independent AR(1) processes, of which the econometrician sees one.
const MANY: &str = "
@#for i in 1:N
  var x@{i}; varexo e@{i};
@#endfor
model(linear);
@#for i in 1:N
  x@{i} = 0.5*x@{i}(-1) + e@{i};
@#endfor
end;
shocks; var e1 = 1; end;
varobs x1;
";

/// Runs the command with so many megabytes of address space, and drops its results.
fn limited(desk: &Desk, megabytes: usize, line: &str) -> Output {
    let script = format!("ulimit -v {megabytes}000 && exec \"$0\" {line}");
    Command::new("sh")
        .args(["-c", &script, env!("CARGO_BIN_EXE_infoset")])
        .current_dir(desk.path(""))
        // Each thread reserves address space, and machines differ in their cores.
        .env("RAYON_NUM_THREADS", "2")
        .stdout(Stdio::null())
        .output()
        .unwrap()
}

#[test]
fn what_cannot_fit_is_refused_with_its_size_the_limit_and_a_remedy() {
    let desk = Desk::with(MANY);
    for (line, what, remedy) in [
        (
            "solve model.mod -D N=5000",
            "a model with 5000 variables",
            "a smaller model",
        ),
        (
            "irf model.mod -D N=40 --periods 100000 --out out",
            "the responses",
            "fewer periods",
        ),
        (
            "moments model.mod -D N=40 --horizons 100000",
            "the variance decomposition",
            "shorter horizons",
        ),
        (
            "estimate examples/news_and_noise.mod --data data/us-news-and-noise.csv --draws 10000000",
            "the draws",
            "fewer draws",
        ),
    ] {
        let output = limited(&desk, 1000, line);
        let message = String::from_utf8_lossy(&output.stderr);
        let parts = [what, "GB of memory", "MB (what ulimit -v leaves)", remedy];
        assert!(
            output.status.code() == Some(1) && parts.iter().all(|part| message.contains(part)),
            "{line}: {output:?}"
        );
    }
    assert!(!desk.path("out").exists());
}

#[test]
fn long_responses_are_streamed_and_fewer_shocks_need_less() {
    let desk = Desk::with(MANY);
    for line in [
        "irf examples/new_keynesian.mod --agents-observe infl,int --periods 100000 --json",
        "irf examples/growth.mod --periods 100000",
        "irf model.mod -D N=40 --periods 100000 --shocks e1 --variables x1,x2",
    ] {
        let output = limited(&desk, 600, line);
        assert!(output.status.success(), "{line}: {output:?}");
    }
}
