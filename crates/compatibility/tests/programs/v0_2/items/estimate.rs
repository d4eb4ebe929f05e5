//! Every documented item that `infoset-estimate` 0.2.0 adds. Frozen.

use std::fmt::{Debug, Display};

use infoset_estimate::{
    Cause, Chain, Distribution, Draws, Error, Kernel, Maximum, Metropolis, Mode, Posterior,
    Rejection, Result, Search, Summary,
};

fn cause_items(value: Cause) {
    match value {
        Cause::AgentsUnsettled => {}
        _ => {}
    }
}

fn chain_items() {
    let _: fn(&Chain) -> u64 = Chain::proposals;
}

fn distribution_items() {
    let _: fn(&Distribution) -> f64 = Distribution::mode;
}

fn draws_items() {
    let _: fn(&Posterior<'_>, &[Chain]) -> Result<Vec<Summary>> = Draws::summaries_of;
    let _: fn(&Draws) -> Option<u64> = Draws::divergences;
    let _: fn(&Draws, &Mode) -> Result<f64> = Draws::missed_share;
}

fn error_items(value: Error) {
    match value {
        Error::NoGradient => {}
        _ => {}
    }
}

fn kernel_items(value: Kernel) {
    implements!(Kernel: Clone, Copy, Debug, Eq, PartialEq, Send, Sync);
    match value {
        Kernel::RandomWalk => {}
        Kernel::Independence => {}
        Kernel::Nuts => {}
        _ => {}
    }
}

fn metropolis_items() {
    let _: fn(Metropolis, Kernel) -> Metropolis = Metropolis::with_kernel;
    let _: fn(&Metropolis) -> Kernel = Metropolis::kernel;
}

fn mode_items() {
    let _: fn(&Mode) -> f64 = Mode::laplace_without_bounds;
    let _: fn(&Mode) -> usize = Mode::rivals;
    let _: fn(&Mode) -> &[String] = Mode::poles;
}

fn posterior_items() {
    fn mode_at_start(
        this: &Posterior<'_>,
        hessian: Option<&infoset_linalg::Matrix>,
    ) -> Result<Mode> {
        Posterior::mode_at_start(this, hessian)
    }

    fn with_gradient<'a>(
        this: Posterior<'a>,
        gradient: impl Fn(&[f64], &mut [f64]) -> std::result::Result<f64, Rejection> + Sync + 'a,
    ) -> Posterior<'a> {
        Posterior::with_gradient(this, gradient)
    }

    fn has_gradient<'a>(this: &Posterior<'a>) -> bool {
        Posterior::has_gradient(this)
    }

    fn log_density<'a>(
        this: &Posterior<'a>,
        values: &[f64],
    ) -> std::result::Result<f64, Rejection> {
        Posterior::log_density(this, values)
    }

    fn log_density_gradient<'a>(
        this: &Posterior<'a>,
        values: &[f64],
        gradient: &mut [f64],
    ) -> std::result::Result<f64, Rejection> {
        Posterior::log_density_gradient(this, values, gradient)
    }
}

fn search_items() {
    fn maximise_with_gradient<E: Display>(
        this: &Search,
        log_likelihood: impl Fn(&[f64]) -> std::result::Result<f64, E>,
        gradient: impl Fn(&[f64], &mut [f64]) -> std::result::Result<f64, E>,
    ) -> Result<Maximum> {
        Search::maximise_with_gradient(this, log_likelihood, gradient)
    }
}

fn summary_items(value: Summary) {
    let Summary { hdi90, .. } = value;
    let _: (f64, f64) = hdi90;
}
