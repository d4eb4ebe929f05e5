//! The observables' series in the periods used.

use infoset::{Matrix, Vector};
use infoset_data::Table;
use infoset_model::{Model, trend_origin};

use crate::data::Period;
use crate::names::{Names, names, positions};
use crate::solve::Solution;
use crate::{Data, Error, ErrorKind, Result};

/// Which values enter a likelihood.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SampleSummary {
    /// The names of the series.
    pub observables: Vec<String>,
    /// The labels of the periods after the presample, of which there is at least one.
    pub periods: Vec<String>,
    /// The number of values in those periods, without the gaps.
    pub observations: usize,
    /// The number of periods before them, which the likelihood is conditional on.
    pub presample: usize,
    /// Whether the labels are dates, and not the periods' numbers.
    pub is_dated: bool,
    /// A SHA-256 digest, in hexadecimal, of the series' names, their values in the periods used, and the
    /// presample, prefilter and start of the filter. The file's format and other columns do not count.
    pub digest: String,
}

/// The observables' series.
pub(crate) struct Sample {
    pub names: Names,
    /// One row for each period.
    pub as_read: Matrix,
    /// The same in the units of the linear model, which may be logarithms.
    pub values: Matrix,
    pub labels: Names,
    pub times: Vec<f64>,
    /// The observables' positions among the variables.
    pub rows: Vec<usize>,
    /// The leading periods that the likelihood is conditional on.
    pub presample: usize,
    /// The number of the first period in the file, from one.
    pub first_obs: usize,
    /// Under `lik_init=2`.
    pub initial_variance: Option<f64>,
    /// Each series' own mean, under `prefilter`.
    means: Option<Vector>,
    table: Table,
    end: usize,
}

/// A period's date, or else its number from one.
fn label(table: &Table, period: usize) -> String {
    (table.dates()).map_or((period + 1).to_string(), |dates| dates[period].clone())
}

impl Sample {
    pub fn for_solution(data: &Data, solution: &Solution) -> Result<Self> {
        Self::read(
            data,
            &solution.observables,
            &solution.variables,
            solution.takes_logs_of_data,
        )
    }

    pub fn for_equations(data: &Data, model: &Model) -> Result<Self> {
        Self::read(
            data,
            model.observables(),
            &names(model.variables()),
            model.takes_logs_of_data(),
        )
    }

    fn read(
        data: &Data,
        observables: &[String],
        variables: &[String],
        take_logs: bool,
    ) -> Result<Self> {
        let (names, presample) = (Names::from(observables), data.presample.unwrap_or(0));
        if names.is_empty() {
            return Err(Error::new(
                ErrorKind::Model,
                "the model does not say which variables are in the data: add varobs",
            ));
        }
        let rows = positions(&names, variables, "variable", "varobs")?;
        let table = data.read(&names)?;
        let first = match &data.first {
            None => 1,
            Some(Period::Number(number)) => *number,
            Some(Period::Date(date)) => table.position(date)? + 1,
        };
        let last =
            (data.last_date.as_ref()).map(|date| table.position(date).map(|place| place + 1));
        let last = last.transpose()?.unwrap_or(table.len());
        let count = data
            .nobs
            .unwrap_or(last.saturating_sub(first.saturating_sub(1)));
        if first == 0 || count == 0 || (first - 1).saturating_add(count) > table.len() {
            return Err(Error::new(
                ErrorKind::Data,
                format!(
                    "{} has periods 1 to {}, so it has no {count} period(s) from number {first} on",
                    data.name(),
                    table.len()
                ),
            ));
        }
        if presample >= count {
            return Err(Error::new(
                ErrorKind::Data,
                format!(
                    "a presample of {} leaves none of the {count} period(s) used",
                    presample
                ),
            ));
        }
        let range = first - 1..first - 1 + count;
        let labels: Names = range.clone().map(|t| label(&table, t)).collect();
        let as_read = table.select(&names)?.rows_range(range.clone()).into_owned();
        if let Some(at) = as_read.iter().position(|&x| take_logs && x <= 0.0) {
            return Err(Error::new(
                ErrorKind::Data,
                format!(
                    "{} has {} for {} in {}, and loglinear takes the data's logarithm; if they are in logs already, add `options_.logdata = 1;` to the model",
                    data.name(),
                    as_read[at],
                    names[at / count],
                    labels[at % count]
                ),
            ));
        }
        let values = as_read.map(|x| if take_logs { x.ln() } else { x });
        let mut means = Vector::zeros(names.len());
        for (i, series) in values.column_iter().enumerate() {
            let present: Vec<f64> = series.iter().copied().filter(|x| !x.is_nan()).collect();
            if present.is_empty() {
                return Err(Error::new(
                    ErrorKind::Data,
                    format!(
                        "{} has no value for {} in the periods used",
                        data.name(),
                        names[i]
                    ),
                ));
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
            presample,
            first_obs: first,
            initial_variance: data.initial_variance.flatten(),
            means: (data.prefilter == Some(true)).then_some(means),
            end: range.end,
            table,
        })
    }

    pub fn is_prefiltered(&self) -> bool {
        self.means.is_some()
    }

    /// Refuses a start that is not defined for an economy.
    pub fn check_start(&self, is_fully_informed: bool) -> Result<()> {
        let problem = match self.initial_variance {
            Some(variance) if !(variance.is_finite() && variance > 0.0) => {
                "the filter's initial variance must be positive"
            }
            Some(_) if !is_fully_informed => {
                "lik_init=2 does not say what agents believe at the start, so it needs full information; use --lik-init 1 to start from the long run"
            }
            _ => return Ok(()),
        };
        Err(Error::new(ErrorKind::Request, problem))
    }

    /// What the slope of a trend is multiplied by in a period, which may be after the sample.
    pub fn time(&self, period: usize) -> f64 {
        trend_origin(self.first_obs, self.labels.len(), self.is_prefiltered()) + period as f64
    }

    /// The model's steady state, or each series' own mean under `prefilter`.
    pub fn centre(&self, solution: &Solution) -> Vector {
        let steady = || solution.steady_state.select_rows(&self.rows);
        self.means.clone().unwrap_or_else(steady)
    }

    pub fn summary(&self) -> SampleSummary {
        let counted = self.values.rows_range(self.presample..);
        SampleSummary {
            observables: self.names.to_vec(),
            periods: self.labels[self.presample..].to_vec(),
            observations: counted.iter().filter(|x| !x.is_nan()).count(),
            presample: self.presample,
            is_dated: self.table.dates().is_some(),
            digest: self.digest(),
        }
    }

    /// The labels and times of the periods after the sample.
    pub fn following(&self, count: usize) -> (Names, Vec<f64>) {
        let unused =
            (self.end..self.table.len()).map(|t| (label(&self.table, t), self.table.times()[t]));
        let periods = unused.chain(self.table.following(count)).take(count);
        let (labels, times): (Vec<String>, _) = periods.unzip();
        (labels.into(), times)
    }
}
