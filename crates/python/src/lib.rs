//! The compiled part of the Python package, `infoset._native`. It holds no economics.
//!
//! `python/infoset/_native.pyi` gives its signatures. The classes that users see are written in Python.

#![cfg(feature = "module")]

mod arrays;
mod estimation;
mod matrices;
mod model;
mod refusal;
mod reproductions;
mod requests;
mod results;
mod steps;
mod work;

use pyo3::prelude::*;

/// Carries out a command line, and returns the exit status.
#[pyfunction]
fn command(py: Python<'_>, arguments: Vec<std::ffi::OsString>) -> PyResult<u8> {
    Ok(py.detach(|| refusal::guarded(|| Ok(infoset_cli::main(arguments))))?)
}

/// Panics, so that a test can see what a defect would look like.
#[pyfunction]
fn fail(listener: &Bound<'_, PyAny>) -> PyResult<()> {
    work::parallel(listener, |_| panic!("on purpose"))
}

#[pymodule]
mod _native {
    use pyo3::prelude::*;

    #[pymodule_export]
    use super::{
        command,
        estimation::{Job, LogPosterior},
        fail,
        matrices::{
            StateSpace, check_economy, endogenous_filter, feedback_of_choices, lyapunov, riccati,
            saddle_path,
        },
        model::{Economy, Model},
        reproductions::{Outcome, catalogue, cite},
        results::Results,
        steps::Steps,
        work::Reply,
    };

    #[pymodule_init]
    fn start(module: &Bound<'_, PyModule>) -> PyResult<()> {
        super::refusal::silence_panics();
        module.add("VERSION", env!("CARGO_PKG_VERSION"))
    }
}
