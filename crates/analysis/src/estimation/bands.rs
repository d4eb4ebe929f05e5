//! Responses with posterior bands.

use infoset::Matrix;
use rayon::prelude::*;

use super::{Estimation, Sampled};
use crate::names::{Names, names, numbered, select};
use crate::{Labelled, Result, View, memory};

/// The model is solved again at this many draws, evenly spaced.
const SOLVED: usize = 500;

/// What [`Estimation::response_bands`] gives: by default 20 periods of the variables in the data.
#[derive(Clone, Debug)]
pub struct BandOptions {
    variables: Vec<String>,
    periods: usize,
}

impl Default for BandOptions {
    fn default() -> Self {
        Self {
            variables: Vec::new(),
            periods: 20,
        }
    }
}

impl BandOptions {
    variables_option!();

    /// The length of the responses, the impact included. Zero asks for none.
    #[must_use]
    pub fn periods(mut self, periods: usize) -> Self {
        self.periods = periods;
        self
    }
}

/// The posterior of the responses to one standard deviation of each shock.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ResponseBands {
    /// One for each shock that moves any of the variables.
    pub shocks: Vec<ResponseBand>,
    /// What to know before trusting them.
    pub warnings: Vec<String>,
}

/// Quantiles of each variable's (columns) response to one shock, period by period (rows).
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ResponseBand {
    /// The shock's name.
    pub shock: String,
    /// The median.
    pub median: Labelled,
    /// The 5% point.
    pub lower: Labelled,
    /// The 95% point.
    pub upper: Labelled,
}

impl Estimation {
    /// Refuses, before any sampling, what [`response_bands`](Self::response_bands) would refuse after it.
    pub fn check_bands(&self, options: &BandOptions) -> Result<()> {
        self.band_variables(options).map(drop)
    }

    fn band_variables(&self, options: &BandOptions) -> Result<(Vec<usize>, Names)> {
        let wanted = match &options.variables[..] {
            [] => &self.sample.names,
            named => named,
        };
        let (rows, shown) = select(wanted, &names(self.equations.variables()), "variable")?;
        let shocks = self.equations.shocks().len();
        memory::response_bands(SOLVED, options.periods, rows.len(), shocks)?;
        Ok((rows, shown))
    }

    /// Solves the model at 500 evenly spaced draws, and gives quantiles of its responses.
    pub fn response_bands(
        &self,
        sampled: &Sampled,
        options: &BandOptions,
    ) -> Result<ResponseBands> {
        let (rows, shown) = self.band_variables(options)?;
        let (draws, periods, mut bands) =
            (&sampled.draws, options.periods, ResponseBands::default());
        if periods == 0 {
            return Ok(bands);
        }
        let total = draws.chains() * draws.length();
        let count = SOLVED.min(total);
        let responses = |i: usize| -> Result<Vec<Matrix>> {
            let at = (2 * i + 1) * total / (2 * count);
            let values = draws.values(at / draws.length(), at % draws.length());
            let shown = self
                .economy_at(values)?
                .solution
                .process(View::Actual, &rows)?;
            Ok(shown.impulse_responses(periods)?)
        };
        let all: Vec<_> = (0..count).into_par_iter().map(responses).collect();
        self.monitor.check()?;
        let solved: Vec<_> = all.iter().flatten().collect();
        if let Some(Err(error)) = all.iter().find(|result| result.is_err()) {
            bands.warnings.push(format!(
                "the bands leave out {} of {count} draws; at the first, {error}",
                count - solved.len()
            ));
        }
        let labels = numbered(0, periods);
        for (k, shock) in names(self.equations.shocks()).into_iter().enumerate() {
            let entries = solved.iter().flat_map(|path| path.iter());
            let largest = entries.fold(0.0, |most, impact| impact.column(k).amax().max(most));
            if largest == 0.0 {
                continue;
            }
            let [median, lower, upper] = [0.5, 0.05, 0.95].map(|share| {
                let quantiles = Matrix::from_fn(periods, rows.len(), |t, i| {
                    let mut values: Vec<f64> = solved.iter().map(|path| path[t][(i, k)]).collect();
                    let rank = (share * (values.len() - 1) as f64).round() as usize;
                    let value = *values.select_nth_unstable_by(rank, f64::total_cmp).1;
                    // Next to the largest response, this is a rounding error.
                    if value.abs() < 1e-13 * largest {
                        0.0
                    } else {
                        value
                    }
                });
                Labelled::new("period", &labels, &shown, quantiles)
            });
            bands.shocks.push(ResponseBand {
                shock,
                median,
                lower,
                upper,
            });
        }
        Ok(bands)
    }
}
