//! Warnings go to standard error at once, and into the JSON later.

use std::sync::{Mutex, MutexGuard, PoisonError};

use crate::inform;

struct Given {
    all: Vec<String>,
    /// Those since the last step of `run`.
    recent: Vec<String>,
}

fn given() -> MutexGuard<'static, Given> {
    static GIVEN: Mutex<Given> = Mutex::new(Given {
        all: Vec::new(),
        recent: Vec::new(),
    });
    GIVEN.lock().unwrap_or_else(PoisonError::into_inner)
}

/// A warning that was given before is not shown again.
pub fn warn(warnings: &[impl AsRef<str>]) {
    let mut given = given();
    for warning in warnings.iter().map(|warning| warning.as_ref().to_owned()) {
        if !given.all.contains(&warning) {
            inform(&format!("warning: {warning}"));
            given.all.push(warning.clone());
        }
        if !given.recent.contains(&warning) {
            given.recent.push(warning);
        }
    }
}

pub fn all() -> Vec<String> {
    given().all.clone()
}

/// The warnings of the command, or of the step of `run` that is under way.
pub fn recent() -> Vec<String> {
    given().recent.clone()
}

pub fn forget_recent() {
    given().recent.clear();
}
