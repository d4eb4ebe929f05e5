//! The data, and the model as the econometrician sees it.

use std::path::PathBuf;

use infoset::{Error, Matrix, Prior, StateSpace, Vector};
use infoset_data::Table;
use infoset_estimate::Cause;
use infoset_model::{Model, Uncounted};
use serde_json::json;

use crate::failure::positions;
use crate::report::Report;
use crate::solve::{Solved, names};
use crate::{Failure, Result};

/// Which data to use.
#[derive(Clone)]
pub struct Selection {
    pub path: PathBuf,
    pub sheet: Option<String>,
    pub first_obs: Option<usize>,
    pub nobs: Option<usize>,
    pub prefilter: bool,
    pub presample: usize,
}

/// The observables' series.
pub struct Sample {
    pub names: Vec<String>,
    /// One row for each period.
    pub as_read: Matrix,
    /// The same in the units of the linear model, which may be logarithms.
    pub values: Matrix,
    pub labels: Vec<String>,
    pub times: Vec<f64>,
    /// The observables' positions among the variables.
    pub rows: Vec<usize>,
    /// The leading periods that the likelihood is conditional on.
    pub presample: usize,
    /// Each series' own mean, under `prefilter`.
    means: Option<Vector>,
    table: Table,
    end: usize,
}

/// The warning that so many observations are redundant.
pub fn redundancy(count: usize) -> String {
    format!(
        "the model determines {count} observation(s) exactly from the others; they agree with it and add nothing"
    )
}

/// A period's date, or else its number from one.
fn label(table: &Table, period: usize) -> String {
    (table.dates()).map_or((period + 1).to_string(), |dates| dates[period].clone())
}

impl Sample {
    pub fn for_solved(selection: &Selection, solved: &Solved) -> Result<Self> {
        Self::read(
            selection,
            &solved.observables,
            &solved.variables,
            solved.takes_logs_of_data,
        )
    }

    pub fn for_model(selection: &Selection, model: &Model) -> Result<Self> {
        Self::read(
            selection,
            model.observables(),
            &names(model.variables()),
            model.takes_logs_of_data(),
        )
    }

    fn read(
        selection: &Selection,
        observables: &[String],
        variables: &[String],
        take_logs: bool,
    ) -> Result<Self> {
        let names = observables.to_vec();
        if names.is_empty() {
            return Err(Failure::new(
                "the model does not say which variables are in the data: add varobs",
            ));
        }
        let rows = positions(&names, variables, "variable", "varobs")?;
        let table = match &selection.sheet {
            Some(sheet) => Table::read_sheet(&selection.path, sheet)?,
            None => Table::read(&selection.path)?,
        };
        let first = selection.first_obs.unwrap_or(1);
        let count = selection
            .nobs
            .unwrap_or(table.len().saturating_sub(first.saturating_sub(1)));
        if first == 0 || count == 0 || (first - 1).saturating_add(count) > table.len() {
            return Err(Failure::new(format!(
                "{} has periods 1 to {}, so it has no {count} period(s) from number {first} on",
                selection.path.display(),
                table.len()
            )));
        }
        if selection.presample >= count {
            return Err(Failure::new(format!(
                "a presample of {} leaves none of the {count} period(s) used",
                selection.presample
            )));
        }
        let range = first - 1..first - 1 + count;
        let labels: Vec<String> = range.clone().map(|t| label(&table, t)).collect();
        let as_read = table.select(&names)?.rows_range(range.clone()).into_owned();
        if let Some(at) = as_read.iter().position(|&x| take_logs && x <= 0.0) {
            return Err(Failure::new(format!(
                "{} has {} for {} in {}, and loglinear takes the data's logarithm; if they are in logs already, add `options_.logdata = 1;` to the model",
                selection.path.display(),
                as_read[at],
                names[at / count],
                labels[at % count]
            )));
        }
        let values = as_read.map(|x| if take_logs { x.ln() } else { x });
        let mut means = Vector::zeros(names.len());
        for (i, series) in values.column_iter().enumerate() {
            let present: Vec<f64> = series.iter().copied().filter(|x| !x.is_nan()).collect();
            if present.is_empty() {
                return Err(Failure::new(format!(
                    "{} has no value for {} in the periods used",
                    selection.path.display(),
                    names[i]
                )));
            }
            means[i] = present.iter().sum::<f64>() / present.len() as f64;
        }
        Ok(Self {
            names,
            as_read,
            values,
            labels,
            times: table.times()[range.clone()].to_vec(),
            rows,
            presample: selection.presample,
            means: selection.prefilter.then_some(means),
            end: range.end,
            table,
        })
    }

    pub fn is_prefiltered(&self) -> bool {
        self.means.is_some()
    }

    /// The model's steady state, or each series' own mean under `prefilter`.
    pub fn centre(&self, solved: &Solved) -> Vector {
        let steady = || solved.steady_state.select_rows(&self.rows);
        self.means.clone().unwrap_or_else(steady)
    }

    /// Says which values enter the likelihood.
    pub fn describe(&self, report: &mut Report) {
        let (labels, counted) = (
            &self.labels[self.presample..],
            self.values.rows_range(self.presample..),
        );
        let present = counted.iter().filter(|x| !x.is_nan()).count();
        report.set("periods", json!(labels.len()));
        report.set("observations", json!(present));
        report.set("presample", json!(self.presample));
        let given = match self.presample {
            0 => String::new(),
            count => format!(", given the {count} period(s) before"),
        };
        report.say(format!(
            "The data have {}: {present} values from {} to {}{given}.",
            self.names.join(", "),
            labels[0],
            labels[labels.len() - 1]
        ));
    }

    /// The labels and plot times of the periods after the sample.
    pub fn following(&self, count: usize) -> Vec<(String, f64)> {
        let unused =
            (self.end..self.table.len()).map(|t| (label(&self.table, t), self.table.times()[t]));
        unused
            .chain(self.table.following(count))
            .take(count)
            .collect()
    }

    /// `process`, whose leading observables are the model's variables, as it shows in these data.
    fn measured(&self, solved: &Solved, process: &StateSpace) -> Result<StateSpace> {
        Ok(process
            .observing(process.observation().select_rows(&self.rows))?
            .with_observation_intercept(self.centre(solved))?
            .with_measurement_errors(&solved.measurement_covariance)?)
    }

    /// The same, with the distribution that the filter starts from.
    pub fn observed(&self, solved: &Solved, process: &StateSpace) -> Result<(StateSpace, Prior)> {
        let model = self.measured(solved, process)?;
        let prior = Prior::long_run(&model)?;
        Ok((model, prior))
    }

    pub fn log_likelihood(&self, solved: &Solved) -> Result<(f64, Uncounted)> {
        let process = self.measured(solved, &solved.actual()?)?;
        Uncounted::beside_likelihood(&process, &self.values, self.presample)
            .map_err(|error| self.explain(error))
    }

    /// The library's error, with names and dates in place of positions.
    pub fn explain(&self, error: Error) -> Failure {
        let Error::StochasticSingularity {
            period,
            observable,
            determined_by,
            discrepancy,
            ..
        } = error
        else {
            return error.into();
        };
        let others: Vec<&str> = determined_by
            .iter()
            .map(|&i| self.names[i].as_str())
            .collect();
        let sources = if others.is_empty() {
            "the past".to_owned()
        } else {
            format!("{} and the past", others.join(", "))
        };
        Failure::new(format!(
            "stochastic singularity: in {} the model determines {} exactly from {sources}, but the data miss that value by \
             {discrepancy:.3e}; add a shock or a measurement error, or take a variable out of varobs",
            self.labels[period], self.names[observable]
        )).because(Cause::StochasticSingularity)
    }
}
