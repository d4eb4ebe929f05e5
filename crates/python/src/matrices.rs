//! The core, on arrays.

use std::sync::Arc;

use infoset::linalg::{self, Regulator};
use infoset::{Economy, ForwardSystem, Gaussian, Matrix, Prior, Vector};
use infoset_analysis::internal::require_memory;
use numpy::{PyArray2, PyArray3};
use pyo3::prelude::*;

use crate::arrays::{Dense, array, stacked};
use crate::model::Listener;
use crate::refusal::Result;
use crate::work::serial;

type Array2<'py> = Bound<'py, PyArray2<f64>>;
type Array3<'py> = Bound<'py, PyArray3<f64>>;
/// The mean and covariance of the state before the first period, or none for the long run.
type Initial = Option<(Vec<f64>, Dense)>;

fn arrays<'py>(py: Python<'py>, matrices: &[Matrix]) -> Vec<Array2<'py>> {
    matrices.iter().map(|matrix| array(py, matrix)).collect()
}

#[pyfunction]
pub fn lyapunov<'py>(listener: Listener<'_, 'py>, a: Dense, q: Dense) -> PyResult<Array2<'py>> {
    let solution = serial(listener, move |_| Ok(linalg::lyapunov(&a.0, &q.0)?))?;
    Ok(array(listener.py(), &solution))
}

#[pyfunction]
pub fn riccati<'py>(
    listener: Listener<'_, 'py>,
    matrices: [Dense; 5],
    discount: f64,
) -> PyResult<(Array2<'py>, Array2<'py>, f64)> {
    let [a, b, q, r, cross] = matrices.map(|matrix| matrix.0);
    let found = serial(listener, move |_| {
        let problem = Regulator::new(a, b, q, r).with_cross_cost(cross);
        Ok(problem.with_discount(discount).solve()?)
    })?;
    let py = listener.py();
    Ok((
        array(py, &found.value),
        array(py, &found.policy),
        found.spectral_radius,
    ))
}

#[pyfunction]
pub fn saddle_path<'py>(
    listener: Listener<'_, 'py>,
    lead: Dense,
    current: Dense,
    predetermined: usize,
) -> PyResult<Vec<Array2<'py>>> {
    let path = serial(listener, move |_| {
        Ok(ForwardSystem::new(&lead.0, &current.0, predetermined)?.solve()?)
    })?;
    Ok(arrays(listener.py(), &[path.transition, path.policy]))
}

/// From F, Q, H', J and N.
fn economy(matrices: [Dense; 5]) -> Result<Economy> {
    let [f, q, h, j, n] = matrices.map(|matrix| matrix.0);
    Ok(Economy::new(f, q, h)?.with_feedback(j, n)?)
}

#[pyfunction]
pub fn check_economy(listener: Listener, matrices: [Dense; 5]) -> PyResult<()> {
    serial(listener, move |_| economy(matrices).map(drop))
}

/// J and N, from the choices' effects on the states and on the indicators, and their rule.
#[pyfunction]
pub fn feedback_of_choices<'py>(
    listener: Listener<'_, 'py>,
    matrices: [Dense; 5],
    choices: [Dense; 3],
) -> PyResult<Vec<Array2<'py>>> {
    let [on_states, on_indicators, rule] = choices.map(|matrix| matrix.0);
    let found = serial(listener, move |_| {
        Ok(economy(matrices)?.with_choices(on_states, on_indicators, rule)?)
    })?;
    let both = [found.state_feedback(), found.indicator_feedback()];
    Ok(both.map(|matrix| array(listener.py(), matrix)).into())
}

/// From F, Q, H', J, N and the G¹ and G² of some outcomes: β, β̃, P, M and the errors' transition, the
/// verdict, and the outcomes' process.
#[pyfunction]
pub fn endogenous_filter<'py>(
    listener: Listener<'_, 'py>,
    matrices: [Dense; 7],
) -> PyResult<(Vec<Array2<'py>>, &'static str, StateSpace)> {
    let [f, q, h, j, n, on_states, on_estimates] = matrices;
    let (found, verdict, outcomes) = serial(listener, move |_| {
        let filter = economy([f, q, h, j, n])?.filter()?;
        let found = [
            filter.gain().clone(),
            filter.parallel_gain().clone(),
            filter.prediction_covariance().clone(),
            filter.error_covariance().clone(),
            filter.error_transition(),
        ];
        Ok((
            found,
            filter.revelation(),
            filter.outcomes(&on_states.0, &on_estimates.0)?,
        ))
    })?;
    let verdict = infoset_report::results::reveal::word(verdict);
    Ok((arrays(listener.py(), &found), verdict, outcomes.into()))
}

#[pyclass(frozen, module = "infoset._native")]
pub struct StateSpace(Arc<infoset::StateSpace>);

impl From<infoset::StateSpace> for StateSpace {
    fn from(model: infoset::StateSpace) -> Self {
        Self(model.into())
    }
}

/// The means, with a row for each period, and the covariances.
fn gaussians<'py>(py: Python<'py>, all: Vec<Gaussian>) -> (Array2<'py>, Array3<'py>) {
    let size = all.first().map_or(0, |one| one.mean.len());
    let means = Matrix::from_fn(all.len(), size, |t, i| all[t].mean[i]);
    let covariances = Vec::from_iter(all.into_iter().map(|one| one.covariance));
    (array(py, &means), stacked(py, &covariances))
}

impl StateSpace {
    /// Refuses what cannot fit, since a failed allocation would end the interpreter. `each` counts one
    /// period's numbers from those of the states, the observables and the shocks.
    fn fits(&self, periods: usize, each: fn(usize, usize, usize) -> usize) -> Result<()> {
        let numbers = each(self.0.states(), self.0.observables(), self.0.shocks());
        Ok(require_memory(periods, numbers)?)
    }

    fn given<T: Send + 'static>(
        &self,
        listener: Listener,
        initial: Initial,
        work: impl FnOnce(&infoset::StateSpace, &Prior) -> infoset::Result<T> + Send + 'static,
    ) -> PyResult<T> {
        self.with(listener, move |model| {
            let prior = match initial {
                Some((mean, covariance)) => Prior::new(mean.into(), &covariance.0),
                None => Prior::long_run(model),
            };
            work(model, &prior?)
        })
    }

    fn with<T: Send + 'static>(
        &self,
        listener: Listener,
        work: impl FnOnce(&infoset::StateSpace) -> infoset::Result<T> + Send + 'static,
    ) -> PyResult<T> {
        let model = self.0.clone();
        serial(listener, move |_| Ok(work(&model)?))
    }
}

#[pymethods]
impl StateSpace {
    /// From T, R, Z and D, then c and d, and the covariance of any further measurement errors.
    #[new]
    fn new(
        listener: Listener,
        matrices: [Dense; 4],
        intercepts: [Vec<f64>; 2],
        errors: Option<Dense>,
    ) -> PyResult<Self> {
        let ([t, r, z, d], [state, observed]) =
            (matrices.map(|m| m.0), intercepts.map(Vector::from));
        serial(listener, move |_| -> Result<Self> {
            let mut model = infoset::StateSpace::new(t, r, z)?
                .with_noise_loading(d)?
                .with_state_intercept(state)?
                .with_observation_intercept(observed)?;
            if let Some(errors) = errors {
                model = model.with_measurement_errors(&errors.0)?;
            }
            Ok(model.into())
        })
    }

    /// T, R, Z, D, and c and d as columns.
    fn matrices<'py>(&self, py: Python<'py>) -> Vec<Array2<'py>> {
        let model = &self.0;
        let column =
            |vector: &Vector| Matrix::from_column_slice(vector.len(), 1, vector.as_slice());
        let (state, observed) = (
            column(model.state_intercept()),
            column(model.observation_intercept()),
        );
        let all = [
            model.transition(),
            model.shock_loading(),
            model.observation(),
            model.noise_loading(),
            &state,
            &observed,
        ];
        all.map(|matrix| array(py, matrix)).into()
    }

    fn irf<'py>(&self, listener: Listener<'_, 'py>, periods: usize) -> PyResult<Array3<'py>> {
        self.fits(periods, |_, n, k| 2 * n * k)?;
        let found = self.with(listener, move |model| model.impulse_responses(periods))?;
        Ok(stacked(listener.py(), &found))
    }

    fn autocovariances<'py>(
        &self,
        listener: Listener<'_, 'py>,
        lags: u32,
    ) -> PyResult<Array3<'py>> {
        self.fits(lags as usize, |_, n, _| 2 * n * n)?;
        let found = self.with(listener, move |model| {
            model.moments()?.autocovariances(lags)
        })?;
        Ok(stacked(listener.py(), &found))
    }

    /// The states, the observations and the shocks.
    fn simulate<'py>(
        &self,
        listener: Listener<'_, 'py>,
        initial: Initial,
        periods: usize,
        seed: u64,
    ) -> PyResult<Vec<Array2<'py>>> {
        self.fits(periods, |m, n, k| 3 * (m + n + k))?;
        let path = self.given(listener, initial, move |model, prior| {
            model.simulate(prior, periods, seed)
        })?;
        Ok(arrays(
            listener.py(),
            &[path.states, path.observations, path.shocks],
        ))
    }

    fn log_likelihood(&self, listener: Listener, initial: Initial, data: Dense) -> PyResult<f64> {
        self.given(listener, initial, move |model, prior| {
            model.log_likelihood(prior, &data.0)
        })
    }

    fn filter<'py>(
        &self,
        listener: Listener<'_, 'py>,
        initial: Initial,
        data: Dense,
    ) -> PyResult<(Array2<'py>, Array3<'py>)> {
        self.fits(data.0.nrows(), |m, n, _| 3 * (m + n).pow(2))?;
        let found = self.given(listener, initial, move |model, prior| {
            model.filter(prior, &data.0)
        })?;
        Ok(gaussians(listener.py(), found.states))
    }

    fn smooth<'py>(
        &self,
        listener: Listener<'_, 'py>,
        initial: Initial,
        data: Dense,
    ) -> PyResult<(Array2<'py>, Array3<'py>)> {
        self.fits(data.0.nrows(), |m, n, k| 4 * (m + n + k).pow(2))?;
        let found = self.given(listener, initial, move |model, prior| {
            model.smooth(prior, &data.0)
        })?;
        Ok(gaussians(listener.py(), found.states))
    }

    fn forecast<'py>(
        &self,
        listener: Listener<'_, 'py>,
        initial: Initial,
        data: Dense,
        periods: usize,
    ) -> PyResult<(Array2<'py>, Array3<'py>)> {
        self.fits(periods, |m, n, _| 2 * (m + n).pow(2))?;
        let found = self.given(listener, initial, move |model, prior| {
            model.forecast(prior, &data.0, periods)
        })?;
        Ok(gaussians(listener.py(), found.observations))
    }
}
