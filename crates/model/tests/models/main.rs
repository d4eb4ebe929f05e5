//! Model files, checked against closed forms and finite differences.

mod commands;
mod derivatives;
mod dynare_6;
mod errors;
mod estimated;
mod estimation;
mod fingerprint;
mod gradient;
mod language;
mod likelihood;
mod limits;
mod matlab;
mod properties;
mod ramsey;
mod rejections;
mod steady_state;

use infoset::LinearModel;
use infoset_model::{Error, ErrorKind, Linearization, Matrix, Model, ModelFile, Settings};
use proptest::test_runner::{Config, RngSeed};

fn seeded() -> Config {
    Config {
        max_shrink_iters: 0,
        rng_seed: RngSeed::Fixed(2007),
        failure_persistence: None,
        ..Config::default()
    }
}

/// An autoregression, for tests of what surrounds a model. It has five lines.
const AR: &str = "var y; varexo e; parameters rho;
rho = 0.5;
model; y = rho*y(-1) + e; end;
shocks; var e; stderr 2; end;
varobs y;
";

fn parse(text: &str) -> Result<ModelFile, Error> {
    ModelFile::parse("test.mod", text.as_bytes(), &Settings::default())
}

#[track_caller]
fn file(text: &str) -> ModelFile {
    parse(text).unwrap_or_else(|error| panic!("{error}"))
}

#[track_caller]
fn model(text: &str) -> Model {
    file(text).model().unwrap_or_else(|error| panic!("{error}"))
}

#[track_caller]
fn linearize(text: &str) -> Linearization {
    model(text)
        .linearize()
        .unwrap_or_else(|error| panic!("{error}"))
}

/// The first error on the way to the file's linear system, and then through its commands.
#[track_caller]
fn failure(text: &str) -> Error {
    let run = || {
        let file = parse(text)?;
        file.model()?.linearize()?;
        file.steps()
            .try_for_each(|step| step?.model.linearize().map(drop))
    };
    run().expect_err(text)
}

fn warnings(text: &str) -> Vec<String> {
    file(text)
        .warnings()
        .iter()
        .map(|warning| warning.message.clone())
        .collect()
}

/// The full-information response of a variable to a unit of the first shock.
fn response(system: &Linearization, variable: &str, periods: usize) -> Vec<f64> {
    let current = &system.current + &system.expected;
    let linear = LinearModel::new(
        system.lag.clone(),
        current,
        system.lead.clone(),
        system.shock.clone(),
    );
    let solution = linear.unwrap().solve().unwrap();
    let row = system
        .variables
        .iter()
        .position(|name| name == variable)
        .unwrap();
    let path = std::iter::successors(Some(solution.impact.clone()), |state: &Matrix| {
        Some(&solution.transition * state)
    });
    path.take(periods).map(|state| state[(row, 0)]).collect()
}

#[track_caller]
fn assert_close(computed: &[f64], expected: &[f64]) {
    let close = |(a, b): (&f64, &f64)| (a - b).abs() <= 1e-10 * b.abs().max(1.0);
    assert!(
        computed.len() == expected.len() && computed.iter().zip(expected).all(close),
        "computed {computed:?}\nexpected {expected:?}"
    );
}

#[track_caller]
fn assert_mentions(error: &Error, part: &str) {
    assert!(
        error.to_string().contains(part),
        "`{part}` is not in:\n{error}"
    );
}

/// `§` marks the place that the error must point at.
#[track_caller]
fn assert_marked(error: &Error, marked: &str, kind: ErrorKind, part: &str) {
    let before = &marked[..marked.find('§').unwrap()];
    let place = (
        before.split('\n').count(),
        before.rsplit('\n').next().unwrap().chars().count() + 1,
    );
    let location = error.location().unwrap();
    assert_eq!(
        (error.kind(), (location.line, location.column)),
        (kind, place),
        "{error}"
    );
    assert_eq!(location.file, "test.mod");
    assert_mentions(error, part);
}
