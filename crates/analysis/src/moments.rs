//! Exact moments and variance decompositions.

use infoset::{Matrix, StateSpace};

use crate::names::{Names, numbered};
use crate::{Economy, Labelled, Result, View, Views, memory};

/// What [`Economy::moments`] gives: by default, for every variable, correlations, five
/// autocorrelations and each shock's share of the variance.
#[derive(Clone, Debug)]
pub struct MomentOptions {
    variables: Vec<String>,
    hp_filter: Option<f64>,
    lags: u32,
    horizons: Vec<usize>,
    correlations: bool,
    variance_shares: bool,
}

impl Default for MomentOptions {
    fn default() -> Self {
        Self {
            variables: Vec::new(),
            hp_filter: None,
            lags: 5,
            horizons: Vec::new(),
            correlations: true,
            variance_shares: true,
        }
    }
}

impl MomentOptions {
    variables_option!();

    /// Gives the second moments of the Hodrick–Prescott cycles with this λ, if there is one.
    #[must_use]
    pub fn hp_filter(mut self, lambda: impl Into<Option<f64>>) -> Self {
        self.hp_filter = lambda.into();
        self
    }

    /// The number of autocorrelations.
    #[must_use]
    pub fn lags(mut self, lags: u32) -> Self {
        self.lags = lags;
        self
    }

    /// Also decomposes the variance of forecast errors at these horizons, which count from one.
    #[must_use]
    pub fn horizons(mut self, horizons: impl IntoIterator<Item = usize>) -> Self {
        self.horizons = horizons.into_iter().collect();
        self
    }

    /// Whether to give the correlations.
    #[must_use]
    pub fn correlations(mut self, wanted: bool) -> Self {
        self.correlations = wanted;
        self
    }

    /// Whether to give each shock's share of the variance.
    #[must_use]
    pub fn variance_shares(mut self, wanted: bool) -> Self {
        self.variance_shares = wanted;
        self
    }
}

/// The moments of one [`View`]. Those of a variable that is not stationary are NaN.
///
/// The agents' estimates have only a `summary`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Moments {
    /// The λ of the Hodrick–Prescott filter that second moments are taken after.
    pub hp_filter: Option<f64>,
    /// Each variable's `mean` and `variance`.
    pub summary: Labelled,
    /// Of each variable with each.
    pub correlations: Option<Labelled>,
    /// Of each variable (columns) at each lag (rows), from 1.
    pub autocorrelations: Option<Labelled>,
    /// Each shock's (columns) share of each variable's (rows) variance.
    pub variance_shares: Option<Labelled>,
    /// The same for the forecast error at each horizon.
    pub forecast_error_shares: Vec<(usize, Labelled)>,
    /// The shares in the observables as they are measured, if any that is reported has an error.
    pub with_errors: Option<MeasuredShares>,
    /// The correlated shocks, in the order in which they are orthogonalised for any shares.
    pub orthogonalised: Vec<String>,
    /// Each variable's `variance` across a continuum of agents, unfiltered. Only the actual view has it.
    pub dispersion: Option<Labelled>,
}

/// Shares of the observables' (rows) variances, with a last column for their own `measurement error`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct MeasuredShares {
    /// Of the variance. A Hodrick–Prescott filter applies to the error too.
    pub variance_shares: Option<Labelled>,
    /// Of the forecast error at each horizon.
    pub forecast_error_shares: Vec<(usize, Labelled)>,
}

impl Economy {
    /// The shares of the observables among `names`, which are the outputs of `model`.
    fn measured_shares(
        &self,
        model: &StateSpace,
        names: &Names,
        options: &MomentOptions,
    ) -> Result<Option<MeasuredShares>> {
        let solution = &self.solution;
        let error = |(row, name): (usize, &String)| {
            let at = solution.observables.iter().position(|seen| seen == name)?;
            Some((row, solution.measurement_covariance[(at, at)].sqrt()))
        };
        let (rows, errors): (Vec<usize>, Vec<f64>) =
            names.iter().enumerate().filter_map(error).unzip();
        if errors.iter().all(|&size| size == 0.0) {
            return Ok(None);
        }
        // Only each observable's own variance is split, so one shock can stand for all the errors.
        let count = model.shocks();
        let mut noise = Matrix::zeros(rows.len(), count + 1);
        noise.column_mut(count).copy_from_slice(&errors);
        let measured = StateSpace::new(
            model.transition().clone(),
            model.shock_loading().clone().insert_column(count, 0.0),
            model.observation().select_rows(&rows),
        )?
        .with_noise_loading(noise)?;
        let sources = self.shocks().iter().cloned();
        let found = moments(
            &measured,
            &rows.iter().map(|&row| names[row].clone()).collect(),
            &sources.chain(["measurement error".to_owned()]).collect(),
            &options.clone().lags(0).correlations(false),
        )?;
        Ok(Some(MeasuredShares {
            variance_shares: found.variance_shares,
            forecast_error_shares: found.forecast_error_shares,
        }))
    }

    /// The moments of the stationary distribution.
    pub fn moments(&self, options: &MomentOptions) -> Result<Views<Moments>> {
        let (rows, names) = self.solution.select(&options.variables)?;
        let shocks = self.shocks().into();
        self.warn_if_beliefs_are_explosive()?;
        let mut views = self.solution.views(&rows)?.try_map(|view, model| {
            self.monitor().check()?;
            match view {
                View::Estimates | View::Agent(_) => {
                    let summary_only = MomentOptions {
                        hp_filter: options.hp_filter,
                        ..MomentOptions::default()
                            .lags(0)
                            .correlations(false)
                            .variance_shares(false)
                    };
                    moments(model, &names, &shocks, &summary_only)
                }
                _ if !options.variance_shares && options.horizons.is_empty() => {
                    moments(model, &names, &shocks, options)
                }
                _ => Ok(Moments {
                    with_errors: self.measured_shares(model, &names, options)?,
                    orthogonalised: self.solution.correlated_shocks(),
                    ..moments(model, &names, &shocks, options)?
                }),
            }
        })?;
        let several = self.solution.several.as_ref();
        if let Some(several) = several.filter(|several| !several.agents.idiosyncratic.is_empty()) {
            let variances = several.solution.dispersion()?.select_rows(&rows);
            views.actual.dispersion = Some(Labelled::from_columns(
                "variable",
                &names,
                &[("variance", variances.as_slice())],
            ));
        }
        Ok(views)
    }
}

fn moments(
    model: &StateSpace,
    names: &Names,
    shocks: &Names,
    options: &MomentOptions,
) -> Result<Moments> {
    let (n, lags) = (names.len(), options.lags as usize);
    let last_horizon = options.horizons.iter().copied().max().unwrap_or(0);
    memory::variance_decomposition(last_horizon, n, shocks.len())?;
    memory::moments(model.states(), n, lags)?;
    let levels = model.moments()?;
    let means: Vec<f64> = (0..n).map(|i| levels.mean(i).unwrap_or(f64::NAN)).collect();
    let moments = match options.hp_filter {
        Some(lambda) => {
            let cycle = model.hodrick_prescott_cycle(lambda)?;
            memory::moments(cycle.states(), n, lags)?;
            cycle.moments()?
        }
        None => levels,
    };
    let variances: Vec<f64> = (0..n)
        .map(|i| moments.variance(i).unwrap_or(f64::NAN))
        .collect();
    let scales = scales(&variances);
    // NaN stands for a correlation that does not exist.
    let correlation = |i: usize, j: usize, covariance: Option<f64>| {
        let value = covariance.unwrap_or(f64::NAN) / scales[i] / scales[j];
        // Anything smaller is rounding.
        if value.abs() < 1e-12 { 0.0 } else { value }
    };
    let by_variable = |columns, values| Labelled::new("variable", names, columns, values);

    let correlations = (options.correlations).then(|| {
        by_variable(
            names,
            Matrix::from_fn(n, n, |i, j| correlation(i, j, moments.covariance(i, j, 0))),
        )
    });
    let own = moments.own_autocovariances(options.lags)?;
    let autocorrelations = (lags > 0).then(|| {
        let values = Matrix::from_fn(lags, n, |lag, i| {
            correlation(i, i, own[i].as_ref().map(|own| own[lag + 1]))
        });
        Labelled::new("lag", &numbered(1, lags), names, values)
    });
    let shares = options.variance_shares.then(|| moments.variance_shares());
    let variance_shares = shares.transpose()?.map(|shares| {
        let share = |i: usize, k: usize| shares[i].as_ref().map_or(f64::NAN, |row| row[k]);
        by_variable(shocks, Matrix::from_fn(n, shocks.len(), share))
    });
    let by_horizon = model.variance_decomposition(last_horizon)?;
    let at_horizon = |&horizon: &usize| {
        let shares = by_horizon.get(horizon.checked_sub(1)?)?;
        Some((horizon, by_variable(shocks, shares.clone())))
    };
    Ok(Moments {
        hp_filter: options.hp_filter,
        summary: Labelled::from_columns(
            "variable",
            names,
            &[("mean", &means), ("variance", &variances)],
        ),
        correlations,
        autocorrelations,
        variance_shares,
        with_errors: None,
        orthogonalised: Vec::new(),
        dispersion: None,
        forecast_error_shares: options.horizons.iter().filter_map(at_horizon).collect(),
    })
}

/// Each variable's standard deviation; NaN if it is not stationary, or is constant but for rounding.
fn scales(variances: &[f64]) -> Vec<f64> {
    let deviations = || variances.iter().map(|variance| variance.sqrt());
    let rounding = 1e-15 * deviations().fold(0.0, f64::max);
    deviations()
        .map(|x| if x > rounding { x } else { f64::NAN })
        .collect()
}
