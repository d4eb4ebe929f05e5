//! The library, used as a program uses it.

mod closed_forms;
mod definition;
mod estimation;
mod frames;
mod refusals;
mod run;
mod spelling;
mod sweep;
mod workers;

use std::sync::{Arc, Mutex};

use infoset_analysis::{Data, Economy, Event, Information, Model, Monitor, Settings, Table};

/// White noise of variance 4 around 3, a signal of it with noise of variance 1, and an AR(1).
const SIGNAL: &str = "
var x s z; varexo e w u; parameters rho; rho = 0.8;
model(linear); x = 3 + e; s = x + w; z = rho*z(-1) + u; end;
shocks; var e; stderr 2; var w; stderr 1; var u; stderr 1; end;
varobs s z;
estimated_params; rho, 0.8, beta_pdf, 0.6, 0.2; end;
";

const CSV: &str = "date,s,z\n1990Q1,8,1\n1990Q2,3,0.5\n1990Q3,-2,2\n";

fn model(settings: &Settings) -> Model {
    Model::parse("signal.mod", SIGNAL, settings).unwrap()
}

fn economy(information: &Information) -> Economy {
    model(&Settings::default()).solve(information).unwrap()
}

fn data() -> Data {
    Data::table(Table::parse("data.csv", CSV.as_bytes()).unwrap())
}

/// Settings whose monitor keeps every event as its debug text.
fn recording() -> (Settings, Arc<Mutex<Vec<String>>>) {
    let events = Arc::new(Mutex::new(Vec::new()));
    let kept = events.clone();
    let monitor = Monitor::new(move |event: Event| kept.lock().unwrap().push(format!("{event:?}")));
    (Settings::default().monitor(&monitor), events)
}

#[track_caller]
fn assert_close(found: Option<&[f64]>, expected: &[f64]) {
    let found = found.unwrap();
    let agree = found
        .iter()
        .zip(expected)
        .all(|(a, b)| (a - b).abs() < 1e-10);
    assert!(
        agree && found.len() == expected.len(),
        "{found:?} is not {expected:?}"
    );
}
