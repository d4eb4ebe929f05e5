//! How far a candidate is from the definition of an equilibrium.

use super::Economy;
use super::series::{add, by_variable, delayed, divided, dot, norm, remove_fit};
use crate::Matrix;
use crate::dense::largest;

/// The periods over which an estimate must be a function of the observables.
const WINDOW: usize = 24;
/// An innovation below this share of its observable is rounding error.
const REDUNDANT: f64 = 1e-9;
/// Responses have died out if the last tenth of them is below this share of the largest.
const DIED_OUT: f64 = 1e-4;

/// Relative violations of the three conditions. All are NaN if any response is not finite.
#[derive(Clone, Copy, Debug)]
pub struct Defects {
    /// The worst equation's residual, relative to its largest term.
    pub equations: f64,
    /// The largest covariance of an error with a current or past observable, relative to the
    /// standard deviations of the variable and the observable.
    pub orthogonality: f64,
    /// The largest part of an estimate that is no function of the observed history, relative to
    /// the variable.
    pub measurability: f64,
}

impl Defects {
    /// The largest of the three.
    pub fn worst(&self) -> f64 {
        largest(&[self.equations, self.orthogonality, self.measurability])
    }
}

impl Economy {
    /// Judges `responses` and each agent's `estimates`, laid out as in [`super::Equilibrium`].
    /// Give enough lags for stationary responses to fall to about 1e-6. Time is about linear in them.
    ///
    /// - An agent's forecasts need not be given. `g + E h = 0` is checked as: `g` is a function of
    ///   the agent's history, and `g + h` is orthogonal to it.
    /// - Covariances are taken with the last 32 observations, and then at lags a quarter apart.
    /// - What does not die out is differenced, at most twice. The difference of an error is
    ///   orthogonal only to earlier observations, so a variable whose *error* has a unit root is not
    ///   judged against the latest one. Roots elsewhere on the unit circle are not handled.
    /// - Measurability is judged over 24 periods from a known start at zero, by a causal filter
    ///   that need not be stable. So a candidate that inverts a non-invertible signal passes.
    /// - Stability is not judged.
    ///
    /// # Panics
    ///
    /// If an average's equation holds an agent's forecast or choice. Give that a variable of its own.
    pub fn defects(&self, responses: &[Matrix], estimates: &[Vec<Matrix>]) -> Defects {
        assert_eq!(
            estimates.len(),
            self.agents.len(),
            "one list of estimates for each agent"
        );
        assert!(
            estimates.iter().all(|e| e.len() == responses.len()),
            "as many lags in each"
        );
        let mut matrices = responses.iter().chain(estimates.iter().flatten());
        if !matrices.all(|matrix| matrix.as_slice().iter().all(|x| x.is_finite())) {
            return Defects {
                equations: f64::NAN,
                orthogonality: f64::NAN,
                measurability: f64::NAN,
            };
        }
        let shocks = self.shock.ncols();
        let series = by_variable(responses);
        let sizes: Vec<f64> = series
            .iter()
            .map(|y| norm(&stationary(y, shocks).0))
            .collect();
        let scales = self.scales(&sizes);
        let observers: Vec<Observer> = (estimates.iter().enumerate())
            .map(|(agent, estimates)| {
                let seen = self.moving(agent, &sizes, &scales).into_iter();
                let seen: Vec<_> = seen.map(|i| divided(&series[i], scales[i])).collect();
                Observer::new(&seen, by_variable(estimates), shocks)
            })
            .collect();

        let (mut orthogonality, mut measurability) = (Vec::new(), Vec::new());
        for observer in &observers {
            for ((y, estimate), scale) in series.iter().zip(&observer.estimates).zip(&scales) {
                let mut error = y.clone();
                add(&mut error, -1.0, estimate);
                orthogonality.push(observer.covariance(&error) / scale);
                measurability.push(observer.unknowable(estimate) / scale);
            }
        }
        let equations: Vec<f64> = (0..self.rows.len())
            .map(|r| self.defect(r, &series, &scales, &observers))
            .collect();
        Defects {
            equations: largest(&equations),
            orthogonality: largest(&orthogonality),
            measurability: largest(&measurability),
        }
    }

    /// The relative defect of equation `r`.
    fn defect(&self, r: usize, series: &[Vec<f64>], scales: &[f64], observers: &[Observer]) -> f64 {
        let (row, shocks) = (self.rows[r], self.shock.ncols());
        let observer = row.agent.map(|agent| &observers[agent]);
        // The last lag has no lead.
        let length = series[0].len() - shocks;
        let (mut present, mut future) = (vec![0.0; length], vec![0.0; length]);
        let mut terms: Vec<f64> = self.shock.row(r).iter().copied().collect();
        present[..shocks].copy_from_slice(&terms);
        for (i, y) in series.iter().enumerate() {
            let estimate = observer.map_or(y, |observer| &observer.estimates[i]);
            add(&mut present[shocks..], self.lag[(r, i)], y);
            add(&mut present, self.current[(r, i)], y);
            add(&mut present, self.expected[(r, i)], estimate);
            add(&mut future, self.lead[(r, i)], &y[shocks..]);
            terms.push(self.weight(r, i) * scales[i]);
        }
        let size = largest(&terms);
        let mut residual = present.clone();
        add(&mut residual, 1.0, &future);

        let mut defects = Vec::new();
        let private = |place: usize| self.idiosyncratic.contains(&(place % shocks));
        if let Some(x) = row.average {
            let own = series[x]
                .iter()
                .enumerate()
                .filter(|(place, _)| private(*place));
            defects.push(largest(own.map(|(_, response)| response)) / scales[x]);
        }
        let has_lead = self.lead.row(r).norm() != 0.0;
        match (observer, row.chooses, row.average) {
            (Some(observer), Some(x), None) => {
                let mut error = series[x].clone();
                add(&mut error, -1.0, &observer.estimates[x]);
                defects.push(largest(&error) / scales[x]);
                defects.push(observer.covariance(&residual) / size);
            }
            (Some(observer), None, None) if has_lead => {
                defects.push(observer.unknowable(&present) / size);
                defects.push(observer.covariance(&residual) / size);
            }
            (Some(_), chooses, Some(_)) if has_lead || chooses.is_some() => {
                panic!("an average of forecasts needs the forecast as a variable of its own")
            }
            _ => {
                let binds = |place: usize| row.average.is_none() || !private(place);
                let binding = residual
                    .iter()
                    .enumerate()
                    .filter(|(place, _)| binds(*place));
                defects.push(largest(binding.map(|(_, value)| value)) / size);
            }
        }
        largest(&defects)
    }
}

/// An agent's observables, each of unit size, and its estimates.
struct Observer {
    shocks: usize,
    /// The observables, differenced if need be.
    stationary: Vec<Vec<f64>>,
    /// An orthonormal basis of the first observations from a known start.
    innovations: Vec<Vec<f64>>,
    estimates: Vec<Vec<f64>>,
}

impl Observer {
    fn new(observables: &[Vec<f64>], estimates: Vec<Vec<f64>>, shocks: usize) -> Self {
        let window = WINDOW.min(estimates[0].len() / shocks - 1);
        let mut innovations = Vec::new();
        // Oldest first: each remainder is then an innovation, which does not shrink as the window
        // grows, even if the signal is not invertible.
        for lag in (0..window).rev() {
            for observable in observables {
                let mut news = delayed(&observable[..window * shocks], lag * shocks);
                remove_fit(&mut news, &innovations);
                if norm(&news) > REDUNDANT {
                    innovations.push(divided(&news, norm(&news)));
                }
            }
        }
        let stationary = observables
            .iter()
            .map(|z| stationary(z, shocks).0)
            .collect();
        Self {
            shocks,
            stationary,
            innovations,
            estimates,
        }
    }

    /// The size of what no causal filter of the observables can produce.
    fn unknowable(&self, series: &[f64]) -> f64 {
        let window = WINDOW.min(self.estimates[0].len() / self.shocks - 1);
        let mut rest = series[..window * self.shocks].to_vec();
        remove_fit(&mut rest, &self.innovations);
        norm(&rest)
    }

    /// The largest covariance of an error with a current or past observable.
    fn covariance(&self, error: &[f64]) -> f64 {
        let (error, differences) = stationary(error, self.shocks);
        let next = |&lag: &usize| Some(if lag < 32 { lag + 1 } else { lag + lag / 4 });
        let places = std::iter::successors(Some(differences), next).map(|lag| lag * self.shocks);
        let mut covariances = Vec::new();
        for place in places.take_while(|&place| place < error.len()) {
            covariances.extend(self.stationary.iter().map(|z| dot(&error[place..], z)));
        }
        largest(&covariances)
    }
}

/// The series differenced until it dies out, and how often that was. If two differences are not
/// enough, as with rounding error, it is left alone.
fn stationary(series: &[f64], shocks: usize) -> (Vec<f64>, usize) {
    let last = series.len() - (series.len() / 10).max(shocks);
    let mut differenced = series.to_vec();
    for differences in 0..=2 {
        if largest(&differenced[last..]) <= DIED_OUT * largest(&differenced) {
            return (differenced, differences);
        }
        let lagged = delayed(&differenced, shocks);
        add(&mut differenced, -1.0, &lagged);
    }
    (series.to_vec(), 0)
}
