//! Forecasts with bands.

use infoset::{Matrix, Prior, Vector};

use crate::inference::{Tracked, forecast_without_data};
use crate::names::numbered;
use crate::sample::Sample;
use crate::solve::Source;
use crate::{Data, Economy, Error, ErrorKind, Labelled, Result, SampleSummary, View};

/// What [`Economy::forecast`] gives: by default 12 periods of every variable, with 90% bands.
#[derive(Clone, Debug)]
pub struct ForecastOptions {
    variables: Vec<String>,
    periods: usize,
    coverage: f64,
}

impl Default for ForecastOptions {
    fn default() -> Self {
        Self {
            variables: Vec::new(),
            periods: 12,
            coverage: 0.9,
        }
    }
}

impl ForecastOptions {
    variables_option!();

    /// The number of periods ahead.
    #[must_use]
    pub fn periods(mut self, periods: usize) -> Self {
        self.periods = periods;
        self
    }

    /// The probability inside the bands.
    #[must_use]
    pub fn coverage(mut self, probability: f64) -> Self {
        self.coverage = probability;
        self
    }
}

/// Each variable (columns) in each period ahead (rows), without measurement errors.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Forecast {
    /// The start of each period in decimal years, or its number.
    pub times: Vec<f64>,
    /// NaN where the data do not determine the level of a trending variable.
    pub mean: Labelled,
    /// Of the forecast error.
    pub standard_deviation: Labelled,
    /// The probability between `lower` and `upper`.
    pub coverage: f64,
    /// The band's lower edge.
    pub lower: Labelled,
    /// Its upper edge.
    pub upper: Labelled,
    /// Under partial information, the mean had agents seen everything, or why there is none.
    pub full_information: Option<Result<Labelled>>,
    /// The data that it follows.
    pub history: Option<History>,
}

/// The observables in the periods used.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct History {
    /// Which values those are.
    pub sample: SampleSummary,
    /// The start of each period in decimal years, or its number.
    pub times: Vec<f64>,
    /// In the units of the forecast, which are logarithms under `loglinear`.
    pub values: Labelled,
}

impl Economy {
    /// Forecasts after the last period of the data. Without data they start from the steady state,
    /// or from the file's `histval`.
    pub fn forecast(&self, data: Option<&Data>, options: &ForecastOptions) -> Result<Forecast> {
        let sample = data.map(|data| self.sample(data)).transpose()?;
        self.forecast_sample(sample.as_ref(), options)
    }

    pub(crate) fn forecast_sample(
        &self,
        sample: Option<&Sample>,
        options: &ForecastOptions,
    ) -> Result<Forecast> {
        self.monitor().check()?;
        if let Source::Equations(equations) = &self.model.source {
            equations.require_no_future_path()?;
        }
        let (solution, periods) = (&self.solution, options.periods);
        let (rows, names) = solution.select(&options.variables)?;
        let standard = Prior::new(Vector::zeros(1), &Matrix::identity(1, 1))?.distribution()?;
        let (_, half_width) = (standard.interval(options.coverage))
            .map_err(|error| Error::new(ErrorKind::Request, error))?;
        let forecast = |view| match sample {
            Some(sample) => Tracked::new(solution, view, sample, &rows)?.forecast(periods),
            None => forecast_without_data(solution, view, &rows, periods),
        };
        let paths = forecast(View::Actual)?;
        let (labels, times) = match sample {
            Some(sample) => sample.following(periods),
            None => (
                numbered(1, periods),
                (1..=periods).map(|t| t as f64).collect(),
            ),
        };
        let table = |values| Labelled::new("period", &labels, &names, values);
        let margin = &paths.standard_deviations * half_width[0];
        Ok(Forecast {
            times,
            coverage: options.coverage,
            lower: table(&paths.means - &margin),
            upper: table(&paths.means + &margin),
            mean: table(paths.means),
            standard_deviation: table(paths.standard_deviations),
            full_information: self.benchmark(|view| Ok(table(forecast(view)?.means)))?,
            history: sample.map(|sample| History {
                sample: sample.summary(),
                times: sample.times.clone(),
                values: Labelled::new(
                    "period",
                    &sample.labels,
                    &sample.names,
                    sample.values.clone(),
                ),
            }),
        })
    }
}
