//! The data, and the model as the econometrician sees it.

use std::path::PathBuf;

use infoset::{Error, Matrix, Prior, StateSpace, Vector};
use infoset_data::Table;

use crate::failure::positions;
use crate::solve::Solved;
use crate::{Failure, Result};

/// Which data to use.
#[derive(Clone)]
pub struct Selection {
    pub path: PathBuf,
    pub sheet: Option<String>,
    pub first_obs: Option<usize>,
    pub nobs: Option<usize>,
    pub prefilter: bool,
}

/// The observables' series.
pub struct Sample {
    pub names: Vec<String>,
    /// One row for each period.
    pub values: Matrix,
    pub labels: Vec<String>,
    pub times: Vec<f64>,
    /// The observables' positions among the variables.
    pub rows: Vec<usize>,
    /// The model's steady state, or each series' own mean under `prefilter`.
    pub centre: Vector,
    table: Table,
    end: usize,
}

impl Sample {
    pub fn read(selection: &Selection, solved: &Solved) -> Result<Self> {
        let names = solved.observables.clone();
        if names.is_empty() {
            return Err(Failure::new(
                "the model does not say which variables are in the data: add varobs",
            ));
        }
        let rows = positions(&names, &solved.variables, "variable", "varobs")?;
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
        let range = first - 1..first - 1 + count;
        let values = table.select(&names)?.rows_range(range.clone()).into_owned();
        let mut centre = solved.steady_state.select_rows(&rows);
        for (i, series) in values.column_iter().enumerate() {
            let present: Vec<f64> = series.iter().copied().filter(|x| !x.is_nan()).collect();
            if present.is_empty() {
                return Err(Failure::new(format!(
                    "{} has no value for {} in the periods used",
                    selection.path.display(),
                    names[i]
                )));
            }
            if selection.prefilter {
                centre[i] = present.iter().sum::<f64>() / present.len() as f64;
            }
        }
        let labels = range
            .clone()
            .map(|t| {
                table
                    .dates()
                    .map_or((t + 1).to_string(), |dates| dates[t].clone())
            })
            .collect();
        Ok(Self {
            names,
            values,
            labels,
            times: table.times()[range.clone()].to_vec(),
            rows,
            centre,
            end: range.end,
            table,
        })
    }

    /// The labels and plot times of the periods after the sample.
    pub fn following(&self, count: usize) -> Vec<(String, f64)> {
        let unused = (self.end..self.table.len()).map(|t| {
            (
                self.table
                    .dates()
                    .map_or((t + 1).to_string(), |dates| dates[t].clone()),
                self.table.times()[t],
            )
        });
        unused
            .chain(self.table.following(count))
            .take(count)
            .collect()
    }

    /// `process`, whose leading observables are the model's variables, as it shows in these data.
    pub fn observed(&self, solved: &Solved, process: &StateSpace) -> Result<(StateSpace, Prior)> {
        let model = process
            .observing(process.observation().select_rows(&self.rows))?
            .with_observation_intercept(self.centre.clone())?
            .with_measurement_errors(&solved.measurement_covariance)?;
        let prior = Prior::long_run(&model)?;
        Ok((model, prior))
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
        ))
    }
}
