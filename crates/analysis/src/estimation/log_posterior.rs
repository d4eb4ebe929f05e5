//! The log posterior as a function, for other samplers and optimisers.

use std::sync::Arc;

use infoset_estimate::{Parameter, Rejection, internal};

use super::Estimation;
use crate::Result;

/// `ln p(y | θ) + ln p(θ)` and its gradient, in the parameters' own units.
///
/// It borrows nothing, clones cheaply, and may be called from several threads at once.
///
/// ```
/// use infoset_analysis::{Data, Information, Model, Settings};
///
/// let text = "var y; varexo e; parameters mu; mu = 0;
///     model(linear); y = mu + e; end; shocks; var e = 1; end;
///     varobs y; estimated_params; mu, normal_pdf, 0, 1; end;";
/// let model = Model::parse("mean.mod", text, &Settings::default())?;
/// # let folder = tempfile::tempdir()?;
/// # let file = folder.path().join("y.csv");
/// std::fs::write(&file, "y\n1\n3\n")?;
/// let estimation = model.estimation(&Data::file(&file), &Information::full())?;
/// let density = estimation.into_log_posterior()?;
///
/// // The slope is (1 − μ) + (3 − μ) − μ.
/// let mut gradient = [0.0];
/// density.gradient(&density.start(), &mut gradient)?;
/// assert!(density.names() == ["mu"] && (gradient[0] - 4.0).abs() < 1e-6);
///
/// let elsewhere = std::thread::spawn(move || density.at(&[f64::NAN]));
/// assert!(elsewhere.join().unwrap().is_err());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct LogPosterior(Arc<Estimation>);

impl Estimation {
    /// Its log posterior as a function. It is an error if there are no priors.
    pub fn into_log_posterior(self) -> Result<LogPosterior> {
        self.require_priors()?;
        self.density()?;
        Ok(LogPosterior(Arc::new(self)))
    }
}

impl LogPosterior {
    /// The free parameters, with their bounds and priors, in the order that all lists of values have.
    pub fn parameters(&self) -> &[Parameter] {
        self.0.parameters()
    }

    /// Their names.
    pub fn names(&self) -> Vec<&str> {
        self.parameters().iter().map(Parameter::name).collect()
    }

    /// The file's starting values.
    pub fn start(&self) -> Vec<f64> {
        self.parameters().iter().map(Parameter::start).collect()
    }

    /// Its value, or why the density is zero there: out of bounds, or without a likelihood.
    pub fn at(&self, values: &[f64]) -> std::result::Result<f64, Rejection> {
        internal::log_density(self.parameters(), values, || self.0.log_likelihood(values))
    }

    /// The same, with its derivatives written to `gradient`.
    ///
    /// With several agents those of the likelihood are finite differences. Under a planner there are
    /// none, and every point is rejected.
    pub fn gradient(
        &self,
        values: &[f64],
        gradient: &mut [f64],
    ) -> std::result::Result<f64, Rejection> {
        internal::log_density_gradient(self.parameters(), values, gradient, |gradient| {
            self.0.log_likelihood_gradient(values, gradient)
        })
    }

    pub(crate) fn has_planner(&self) -> bool {
        self.0.compiled.is_none()
    }

    /// Whether the gradient is exact, and so costs only a few likelihoods.
    pub fn has_exact_gradient(&self) -> bool {
        self.0.has_gradient()
    }
}
