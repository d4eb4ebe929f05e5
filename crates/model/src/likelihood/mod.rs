//! The whole step from estimated values to the log-likelihood.

mod compiled;
mod differences;
mod gradient;
mod inputs;
mod measured;
mod newton;
mod rejection;
mod stages;
mod usual_counts;
mod wide_start;

use std::collections::HashSet;
use std::fmt;
use std::sync::Arc;

use infoset::{AgentsModel, Selection};
use infoset_estimate::{Cause, Rejection};

pub use rejection::rejection;
pub use usual_counts::{Uncounted, UsualCounts};
pub use wide_start::wide_start;

use crate::estimated::{EstimatedSet, Quantity};
use crate::{Agent, Declarations, Error, ErrorKind, Matrix, Model, Vector};
use compiled::Compiled;
use inputs::{check_model, positions, prepare};
use measured::{Measured, Numbers};

/// A model's log-likelihood on one sample, as a function of its
/// [estimated parameters](Model::estimated_parameters).
///
/// The filter starts from [`Prior::long_run`](infoset::Prior::long_run). A value depends on no
/// earlier call, and threads may share one `Likelihood`.
///
/// ```
/// use infoset_model::{Likelihood, Matrix, ModelFile, Settings};
///
/// let text = "
///     var y; varexo e; parameters rho;
///     model; y = rho*y(-1) + e; end;
///     shocks; var e = 1; end;
///     varobs y;
///     estimated_params; rho, beta_pdf, 0.5, 0.2; end;";
/// let model = ModelFile::parse("ar.mod", text.as_bytes(), &Settings::default())?.model()?;
/// let data = Matrix::from_column_slice(2, 1, &[1.0, 0.8]);
/// let likelihood = Likelihood::new(&model, data, None)?.with_presample(1);
///
/// // Given the first period, the second is no surprise.
/// let expected = -0.5 * std::f64::consts::TAU.ln();
/// assert!((likelihood.at(&[0.8])? - expected).abs() < 1e-12);
/// assert!(likelihood.at(&[1.5]).is_err());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[must_use]
pub struct Likelihood {
    model: Model,
    estimated: Arc<EstimatedSet>,
    /// In logarithms, if the model takes them.
    data: Matrix,
    observables: Vec<usize>,
    /// The information that all agents share, if it is less than everything.
    common: Option<Agent>,
    selection: Selection,
    tolerance: f64,
    presample: usize,
    first_obs: usize,
    /// Under `lik_init=2`.
    initial_variance: Option<f64>,
    /// Each series' own mean, under `prefilter`.
    means: Option<Vector>,
    has_errors: bool,
    /// Absent if the steady state always needs the full search.
    compiled: Option<Compiled>,
    usual_counts: UsualCounts,
}

impl Likelihood {
    /// `data` has a row for each period and a column for each of [`Model::observables`], with NaN
    /// for gaps. Its logarithm is taken if [`Model::takes_logs_of_data`].
    ///
    /// Agents see the variables in `agents_observe`, or everything if it is `None`. A file without
    /// `estimated_params` has a likelihood of no values. A model that
    /// [has a planner](Model::has_planner) is refused.
    pub fn new(
        model: &Model,
        data: Matrix,
        agents_observe: Option<&[String]>,
    ) -> Result<Self, Error> {
        let given = match agents_observe {
            None => Declarations::full_information(),
            Some(names) => {
                let mut listed = HashSet::new();
                let places = names.iter().zip(positions(model, names)?);
                let once = places.filter_map(|(name, at)| listed.insert(at).then_some(&**name));
                Declarations::default().agents_observe(Vec::from_iter(once).join(", "))
            }
        };
        Self::with_agents(&model.with_agents(&given)?, data)
    }

    /// The same for a model in which [`Model::with_agents`] has settled who knows what.
    pub fn with_agents(model: &Model, data: Matrix) -> Result<Self, Error> {
        let estimated = model.estimated_set()?.clone();
        model.report(check_model(model, !model.agents().is_plain()))?;
        let observables = positions(model, model.observables())?;
        model.require_aggregate_observables()?;
        let start = model.moved(&estimated, &estimated.starts(), model.context.clone());
        // Other values may have a steady state, but none cures a parameter without a value.
        if let Err(fault) = start.levels()
            && fault.kind != ErrorKind::SteadyState
        {
            return model.report(Err(fault));
        }
        start.observation_trends()?;
        keep_freed_memory();
        let is_zero = |deviation: &Quantity| matches!(deviation, Quantity::Calibrated(0.0));
        Ok(Self {
            data: prepare(model, data)?,
            common: model.agents().common(),
            selection: Selection::Either,
            tolerance: AgentsModel::TOLERANCE,
            presample: 0,
            first_obs: 1,
            initial_variance: None,
            means: None,
            has_errors: !(estimated.errors.is_diagonal()
                && estimated.errors.deviations.iter().all(is_zero)),
            compiled: Compiled::new(&start, &estimated, &observables),
            usual_counts: UsualCounts::default(),
            model: start,
            observables,
            estimated,
        })
    }

    /// Sets which equilibrium agents are in. It is [`Selection::Either`] otherwise.
    pub fn with_selection(self, selection: Selection) -> Self {
        Self {
            selection,
            usual_counts: UsualCounts::default(),
            ..self
        }
    }

    /// Sets the [error](AgentsModel::with_tolerance) allowed in the equilibrium of several agents.
    pub fn with_tolerance(self, tolerance: f64) -> Self {
        Self {
            tolerance,
            usual_counts: UsualCounts::default(),
            ..self
        }
    }

    /// Conditions on the first `periods` rows of the data, in place of counting them.
    pub fn with_presample(self, periods: usize) -> Self {
        Self {
            presample: periods,
            usual_counts: UsualCounts::default(),
            ..self
        }
    }

    /// The number of the first period, from which [`Model::observation_trends`] count; 1 otherwise.
    pub fn with_first_obs(self, first_obs: usize) -> Self {
        Self { first_obs, ..self }
    }

    /// Starts the filter as Dynare's `lik_init=2` does: in the first period the observables and the
    /// variables that have lags are independent, each with this variance.
    ///
    /// It is an error unless agents see everything and the variance is positive.
    pub fn with_initial_variance(self, variance: f64) -> Result<Self, Error> {
        if self.common.is_some() || !self.model.agents().is_plain() {
            let message = "`lik_init=2` does not say what agents believe at the start, so it needs full information";
            return Err(Error::new(ErrorKind::Unsupported, message));
        }
        if !(variance.is_finite() && variance > 0.0) {
            let message = format!("the initial variance is {variance}, but must be positive");
            return Err(Error::new(ErrorKind::Value, message));
        }
        Ok(Self {
            initial_variance: Some(variance),
            usual_counts: UsualCounts::default(),
            ..self
        })
    }

    /// Whether each series is measured from its own mean, in place of the model's steady state.
    pub fn with_prefilter(self, prefilter: bool) -> Self {
        let mean = |j: usize, _| {
            let present = self.data.column(j).into_iter().filter(|x| !x.is_nan());
            let (sum, count) = present.fold((0.0, 0.0), |(sum, count), x| (sum + x, count + 1.0));
            sum / f64::max(count, 1.0)
        };
        let means = prefilter.then(|| Vector::from_fn(self.data.ncols(), mean));
        Self { means, ..self }
    }

    /// The log-likelihood at these values of the estimated parameters, or why they have none.
    ///
    /// A point at which the observables have more or fewer unit roots than usual is rejected, as
    /// where a persistence is within 1e-6 of one: its diffuse likelihood is on another scale. So
    /// is one at which more or fewer observations are exactly redundant.
    pub fn at(&self, values: &[f64]) -> Result<f64, Rejection> {
        (self.usual_counts).comparable(&self.estimated.parameters, values, |values| {
            self.evaluate(values)
        })
    }

    /// What the likelihood leaves out at ordinary values. It may change in any release.
    #[doc(hidden)]
    pub fn uncounted(&self) -> Option<Uncounted> {
        (self.usual_counts).usual(&self.estimated.parameters, |values| self.evaluate(values))
    }

    fn evaluate(&self, values: &[f64]) -> Result<(f64, Uncounted), Rejection> {
        let Measured {
            process,
            prior,
            data,
        } = self.measured(values)?;
        let (value, uncounted) =
            Uncounted::beside_likelihood(&process, prior.as_ref(), &data, self.presample)
                .map_err(|error| self.explain(&error))?;
        if value.is_finite() {
            return Ok((value, uncounted));
        }
        let detail = format!("the log-likelihood is {value}");
        Err(Rejection::new(Cause::Other, detail))
    }

    /// Whether these values need no search for the steady state. It may change in any release.
    #[doc(hidden)]
    pub fn is_compiled_at(&self, values: &[f64]) -> bool {
        self.estimated.check(values).is_ok() && self.quickly(values).is_some()
    }

    fn explain(&self, error: &infoset::Error) -> Rejection {
        let infoset::Error::StochasticSingularity {
            period,
            observable,
            discrepancy,
            ..
        } = error
        else {
            return rejection(error);
        };
        let detail = format!(
            "stochastic singularity: in period {} the model determines `{}` exactly from the other \
             data, which miss that value by {discrepancy:.3e}; add a shock or a measurement error, \
             or take a variable out of `varobs`",
            period + 1,
            self.model.observables()[*observable]
        );
        Rejection::new(Cause::StochasticSingularity, detail)
    }
}

/// Keeps glibc from returning each evaluation's memory to the system, whose page faults can take a
/// quarter of the time. Once it has freed a block of this size, it holds on to twice as much. The
/// block is never touched.
fn keep_freed_memory() {
    drop(std::hint::black_box(Vec::<u8>::with_capacity(8 << 20)));
}

impl fmt::Debug for Likelihood {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Likelihood")
            .field("parameters", &self.estimated.parameters)
            .field("periods", &self.data.nrows())
            .finish_non_exhaustive()
    }
}
