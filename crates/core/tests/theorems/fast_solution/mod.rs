//! `LinearModel::process` against the careful solvers, planted answers and the oracles.

mod examples;
mod large;
pub mod models;
mod price_level;
mod random;

use infoset::{Error, LinearModel, Matrix, Prior, StateSpace, Vector};

const PERIODS: usize = 12;

/// The listed variables from `solve` or `solve_observing`, on the state `(x[t−1], ε[t])`.
fn careful(
    model: &LinearModel,
    listed: &[usize],
    seen: Option<&[usize]>,
) -> Result<StateSpace, Error> {
    let solution = model.solve()?;
    let (n, shocks) = solution.impact.shape();
    let all = match seen {
        Some(seen) => {
            let indicators = Matrix::identity(n, n).select_rows(seen);
            model
                .solve_observing(&indicators)?
                .equilibrium
                .variables()?
        }
        None => {
            let lagged = model.lagged_variables();
            let k = lagged.len();
            let mut rule = solution
                .transition
                .select_columns(&lagged)
                .resize_horizontally(k + shocks, 0.0);
            rule.columns_range_mut(k..).copy_from(&solution.impact);
            let transition = rule.select_rows(&lagged).resize_vertically(k + shocks, 0.0);
            StateSpace::new(
                transition,
                Matrix::identity(shocks, shocks).insert_rows(0, k, 0.0),
                rule,
            )?
            .with_unknown_start()
        }
    };
    all.observing(all.observation().select_rows(listed))
}

/// The responses to all shocks in all periods, with one row for each observable.
fn responses(process: &StateSpace) -> Matrix {
    let (all, shocks) = (
        process.impulse_responses(PERIODS).unwrap(),
        process.shocks(),
    );
    Matrix::from_fn(process.observables(), PERIODS * shocks, |i, j| {
        all[j / shocks][(i, j % shocks)]
    })
}

fn simulated(process: &StateSpace) -> Matrix {
    let start = Prior::known(Vector::zeros(process.states())).unwrap();
    process.simulate(&start, PERIODS, 7).unwrap().observations
}

/// The gap between the long-run likelihoods of one sample, relative to their size. Measurement
/// errors keep them from being singular.
fn likelihood_gap(expected: &StateSpace, computed: &StateSpace) -> f64 {
    let noise = Matrix::identity(expected.observables(), expected.observables()) * 0.01;
    let [expected, computed] = [expected, computed]
        .map(|process| process.clone().with_measurement_errors(&noise).unwrap());
    let data = simulated(&expected);
    let plain = expected
        .filter(&Prior::long_run(&expected).unwrap(), &data)
        .unwrap()
        .log_likelihood();
    (computed.long_run_log_likelihood(&data, 0).unwrap() - plain).abs() / plain.abs().max(1.0)
}

/// The states that the filter has to carry.
fn carried(process: &StateSpace) -> usize {
    let columns = process.transition().column_iter();
    columns.filter(|column| column.amax() > 0.0).count()
}

/// How often the fast route was taken, among the cases that have a solution.
#[derive(Debug, Default)]
struct Tally {
    fast: usize,
    careful: usize,
    refused: usize,
}

impl Tally {
    fn count(&mut self, fast: bool) {
        self.fast += usize::from(fast);
        self.careful += usize::from(!fast);
    }

    #[track_caller]
    fn assert_fast_share(&self, least: f64) {
        println!("{self:?}");
        let solved = (self.fast + self.careful) as f64;
        assert!(
            self.fast > 0 && self.fast as f64 >= least * solved,
            "{self:?}"
        );
    }
}

fn seeds() -> std::ops::Range<u64> {
    0..u64::from(crate::seeded().cases)
}
