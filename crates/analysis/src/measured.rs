//! A solved model as the econometrician meets it in one sample.

use infoset::linalg::internal::{hstack, times};
use infoset::{Inference, Matrix, Prior, StateSpace, Vector};
use infoset_model::wide_start;

use crate::sample::Sample;
use crate::solve::Solution;
use crate::{Error, ErrorKind, Result, View, memory};

pub(crate) struct Measured {
    /// The observables as they show in the data.
    pub model: StateSpace,
    /// Under `lik_init=2`. Otherwise the filter starts from the long run.
    pub prior: Option<Prior>,
    /// The sample, less any trends.
    pub data: Matrix,
    /// The loadings on the state of the reported variables, and then of any estimates of them.
    pub variables: Matrix,
    /// The level that each reported variable is a deviation from, before its trend.
    pub centre: Vector,
    pub slopes: Vector,
}

impl Measured {
    /// Reports the variables in `rows`.
    pub fn new(solution: &Solution, view: View, sample: &Sample, rows: &[usize]) -> Result<Self> {
        let (seen, all) = (sample.rows.len(), [&sample.rows, rows].concat());
        let (slopes, centre) = (solution.slopes.clone()?, sample.centre(solution));
        sample.check_start(!solution.is_partial() && solution.several.is_none())?;
        let (process, prior) = match sample.initial_variance {
            None => (solution.process(view, &all)?, None),
            Some(variance) => {
                let (process, prior) =
                    wide_start(&rule(solution)?, &solution.lagged, &all, variance)?;
                (process, Some(prior))
            }
        };
        memory::filter(sample.labels.len(), process.states(), process.observables())?;
        let shown: Vec<usize> = (0..process.observables())
            .filter(|i| i % all.len() >= seen)
            .collect();
        let (mut levels, mut growth) = (
            solution.steady_state.clone(),
            solution.steady_state.map(|_| 0.0),
        );
        for (i, &row) in sample.rows.iter().enumerate() {
            (levels[row], growth[row]) = (centre[i], slopes[i]);
        }
        Ok(Self {
            model: process
                .observing(process.observation().rows(0, seen).into_owned())?
                .with_observation_intercept(centre)?
                .with_measurement_errors(&solution.measurement_covariance)?,
            prior,
            data: (sample.values).map_with_location(|t, i, x| x - slopes[i] * sample.time(t)),
            variables: process.observation().select_rows(&shown),
            centre: levels.select_rows(rows),
            slopes: growth.select_rows(rows),
        })
    }

    /// Inference about these functions of the state.
    pub fn infer<'a>(&'a self, variables: &'a Matrix) -> infoset::Result<Inference<'a>> {
        let inference = self.model.infer(variables, &self.data)?;
        self.prior
            .iter()
            .try_fold(inference, Inference::starting_from)
    }
}

/// Each variable under full information, on the lagged ones and the standardised shocks.
fn rule(solution: &Solution) -> Result<Matrix> {
    let (informed, lagged) = (&solution.informed, &solution.lagged);
    if informed.states() != lagged.len() + solution.shocks.len() {
        let message = "lik_init=2 needs a state of lagged variables alone, unlike a committed planner's or a file of matrices'; use --lik-init 1 to start from the long run";
        return Err(Error::new(ErrorKind::Request, message));
    }
    let count = lagged
        .iter()
        .fold(informed.observables(), |count, &j| count.max(j + 1));
    let mut rows = informed.observation().clone().resize_vertically(count, 0.0);
    for (i, &j) in lagged.iter().enumerate() {
        rows.set_row(j, &informed.transition().row(i));
    }
    let on_lags = rows.columns(0, lagged.len()).into_owned();
    Ok(hstack(&[&on_lags, &times(&rows, informed.shock_loading())]))
}
