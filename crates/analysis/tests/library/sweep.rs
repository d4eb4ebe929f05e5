//! Every set of one or two observables, judged by the definition of an equilibrium.
//!
//! `INFOSET_SWEEP` may name a folder of further model files, such as Dynare's examples, for
//! `cargo test -p infoset-analysis sweep -- --ignored --nocapture`.

use std::collections::BTreeMap;
use std::path::Path;

use infoset::LinearModel;
use infoset::linalg::covariance_factor;
use infoset_analysis::{Information, Matrix, Model, Selection, Settings};
use infoset_model::{Declarations, ModelFile};
use infoset_oracles::projection::Start;

use crate::definition::{by_lag, for_oracle};

/// The responses of every column, auxiliaries too, and of the estimates of them.
fn all_responses(model: &infoset_model::Model, lags: usize) -> [Vec<Matrix>; 2] {
    let (system, agent) = (model.linearize().unwrap(), model.agents().common().unwrap());
    let seen = Matrix::identity(system.lag.nrows(), system.lag.nrows()).select_rows(&agent.signals);
    let shock = system.shock * covariance_factor(&system.shock_covariance).unwrap();
    let equations = LinearModel::new(system.lag, system.current, system.lead, shock).unwrap();
    let equations = agent
        .choosing(
            equations
                .with_current_expectations(&system.expected)
                .unwrap(),
        )
        .unwrap();
    let solved = equations
        .with_selection(Selection::Either)
        .solve_observing(&seen)
        .unwrap()
        .equilibrium;
    let both = solved
        .process(&Vec::from_iter(0..seen.ncols()))
        .unwrap()
        .impulse_responses(lags)
        .unwrap();
    [0, seen.ncols()].map(|first| {
        both.iter()
            .map(|at| at.rows(first, seen.ncols()).into_owned())
            .collect()
    })
}

/// What became of one set: `solved`, a kind of refusal, or a line that starts with `WRONG`.
fn judged(equations: &infoset_model::Model, model: &Model, set: &[&str], lags: usize) -> String {
    let settled = equations
        .with_agents(&Declarations::default().agents_observe(set.join(", ")))
        .unwrap();
    if settled.agents().common().is_none() || equations.requires_full_information() {
        return "beyond one information set, or a planner who is not linear-quadratic".to_owned();
    }
    match model.solve(&Information::observing(set.iter().copied())) {
        // The planner's own conditions are not among the equations, and the core's tests check them.
        Ok(_) if equations.has_planner() => "solved for a planner".to_owned(),
        Ok(economy) => {
            let [actual, estimates] = all_responses(&settled, lags);
            let shown = by_lag(&economy, 8).0;
            let is_shown = shown
                .iter()
                .zip(&actual)
                .all(|(a, b)| (a - b.rows(0, a.nrows())).amax() <= 1e-9 * shown[0].amax());
            let defects = for_oracle(&settled).defects(&actual, &[estimates]);
            match is_shown && defects.worst() < 1e-5 {
                true => "solved".to_owned(),
                false => format!("WRONG for {set:?}: {defects:?}"),
            }
        }
        Err(error) => {
            let oracle = || {
                for_oracle(&settled)
                    .solve_from(Start::Ignorance, 150, 1e-9)
                    .filter(|found| found.tail() < 1e-2)
            };
            let (message, kinds) = (
                error.to_string(),
                [
                    "grows without bound",
                    "not informationally feasible",
                    "cancels the news",
                ],
            );
            match kinds.iter().find(|kind| message.contains(*kind)) {
                Some(kind) if equations.has_planner() || oracle().is_none() => {
                    format!("refused: {kind}")
                }
                _ => format!("WRONG refusal of {set:?}: {message}"),
            }
        }
    }
}

/// Counts the outcomes of every `step`th set. A file without a solution under full information has none.
fn sweep(path: &Path, lags: usize, step: usize) -> BTreeMap<String, usize> {
    let mut counts = BTreeMap::new();
    let model = Model::read(path, &Settings::default()).ok();
    let Some(model) = model.filter(|model| model.solve(&Information::full()).is_ok()) else {
        return counts;
    };
    let equations = ModelFile::read(path, &Default::default())
        .unwrap()
        .model()
        .unwrap();
    let names: Vec<&str> = equations.variables().iter().map(|one| &*one.name).collect();
    let pairs = (0..names.len()).flat_map(|i| (0..i).map(move |j| vec![j, i]));
    for set in (0..names.len()).map(|i| vec![i]).chain(pairs).step_by(step) {
        let set: Vec<&str> = set.iter().map(|&i| names[i]).collect();
        *counts
            .entry(judged(&equations, &model, &set, lags))
            .or_default() += 1;
    }
    println!("{}: {counts:#?}", path.display());
    counts
}

fn assert_right(counts: &BTreeMap<String, usize>) {
    assert!(
        counts.keys().all(|outcome| !outcome.starts_with("WRONG")),
        "{counts:#?}"
    );
}

#[test]
fn the_small_examples_are_solved_or_rightly_refused() {
    let examples = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../examples");
    for name in [
        "growth",
        "lagged_expectations",
        "new_keynesian",
        "news_and_noise",
        "potential_output",
    ] {
        let counts = sweep(&examples.join(name).with_extension("mod"), 1500, 1);
        assert!(counts.keys().any(|outcome| outcome.starts_with("solved")));
        assert_right(&counts);
    }
}

#[test]
#[ignore = "needs a folder of model files in INFOSET_SWEEP"]
fn the_files_of_a_folder_are_solved_or_rightly_refused() {
    let step = std::env::var("INFOSET_SWEEP_STEP").map_or(1, |step| step.parse().unwrap());
    let paths = std::fs::read_dir(std::env::var("INFOSET_SWEEP").unwrap())
        .unwrap()
        .map(|entry| entry.unwrap().path());
    let counts: Vec<_> = paths
        .filter(|path| path.extension().is_some_and(|end| end == "mod"))
        .map(|path| sweep(&path, 4000, step))
        .collect();
    assert!(counts.iter().any(|counts| !counts.is_empty()));
    counts.iter().for_each(assert_right);
}

#[test]
fn capital_that_follows_from_past_shocks_is_known() {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../examples/growth.mod");
    let equations = ModelFile::read(&path, &Default::default())
        .unwrap()
        .model()
        .unwrap();
    let model = Model::read(&path, &Settings::default()).unwrap();
    for item in ["a(-1)", "e(-1)", "e(-3)"] {
        assert_eq!(judged(&equations, &model, &[item], 1500), "solved");
    }
    assert_eq!(
        judged(&equations, &model, &["a + noise(1)"], 1500),
        "refused: grows without bound"
    );
}
