//! The observables' distribution as a vector, which no choice of the states changes.
//!
//! It holds their means and trends, and their spectrum `H H*` at many frequencies, where
//! `H = Z (I − T z)⁻¹ R + D` and `z = exp(−iω)`. With a unit root that is the pseudo-spectrum.

use std::f64::consts::{FRAC_1_SQRT_2, PI};

use infoset::linalg::internal::{hstack, natural_scale, scaled, vstack};
use infoset::{Matrix, Prior, Root, StateSpace, Vector};
use infoset_model::Model as Equations;
use nalgebra::DMatrix;

use crate::names::{names, positions};
use crate::solve::Source;
use crate::{Economy, Error, ErrorKind, Information, Model, Monitor, Result, View};

/// What rounding leaves in an exact solution's spectrum.
const ROUNDING: f64 = 1e-14;
/// The errors asked of several agents' equilibrium, if it can have them.
const SHARPER: [f64; 2] = [1e-10, 1e-8];

/// The observables as they would show in data.
pub(super) struct Measurements {
    pub process: StateSpace,
    /// The growth per period that `observation_trends` adds.
    pub growth: Vector,
}

/// The observables, as a function of the free parameters.
pub(super) struct Observed {
    pub equations: Equations,
    pub information: Information,
    /// Whether the file lists the free parameters.
    pub has_list: bool,
    /// The relative error of a solution.
    pub accuracy: f64,
    pub monitor: Monitor,
    rows: Vec<usize>,
}

impl Observed {
    pub fn new(model: &Model, information: &Information) -> Result<Self> {
        let refuse = |message| Err(Error::new(ErrorKind::Model, message));
        let (Source::Equations(equations), information) = information.settle(&model.source)? else {
            return refuse(
                "a file of matrices has no parameters that can be identified; write the model as a .mod file",
            );
        };
        if equations.observables().is_empty() {
            return refuse("the model does not say which variables are in the data: add varobs");
        }
        equations.require_aggregate_observables()?;
        let variables = names(equations.variables());
        Ok(Self {
            rows: positions(equations.observables(), &variables, "variable", "varobs")?,
            has_list: equations.estimated_parameters().is_ok(),
            equations: equations.with_something_estimated()?,
            information,
            accuracy: ROUNDING,
            monitor: model.monitor.clone(),
        })
    }

    fn economy(&self, values: &[f64], information: Information) -> Result<Economy> {
        Model::of_equations(self.equations.with_estimates(values)?, &self.monitor)
            .solve_settled(information)
    }

    /// The economy at these values. Differences magnify the error of an approximate one, so its
    /// tolerance is lowered as far as it can be.
    pub fn sharpened_at(&mut self, values: &[f64]) -> Result<Economy> {
        let economy = self.economy(values, self.information.clone())?;
        if !self.information.is_common() {
            let given = self.information.allowed_error();
            let sharper = |error| self.information.clone().tolerance(error);
            let serves =
                |&error: &f64| error < given && self.economy(values, sharper(error)).is_ok();
            self.accuracy = SHARPER.into_iter().find(serves).unwrap_or(given);
            self.information = sharper(self.accuracy);
        }
        Ok(economy)
    }

    pub fn at(&self, values: &[f64]) -> Result<Measurements> {
        let solution = self.economy(values, self.information.clone())?.solution;
        Ok(Measurements {
            process: (solution.process(View::Actual, &self.rows)?)
                .with_observation_intercept(solution.steady_state.select_rows(&self.rows))?
                .with_measurement_errors(&solution.measurement_covariance)?,
            growth: solution.slopes.clone()?,
        })
    }
}

/// Lists a distribution's means and spectrum, in units of the sizes that they have in one process.
pub(super) struct Signature {
    frequencies: Vec<f64>,
    /// Each observable's size, at each frequency.
    sizes: Vec<Vec<f64>>,
    /// Takes the means, and then the growth, to what data can show of them.
    on_means: Matrix,
}

impl Signature {
    pub fn new(measurements: &Measurements, parameters: usize, uses_means: bool) -> Result<Self> {
        let base = &measurements.process;
        // Slow cycles tell persistent roots apart. No frequency is that of a season.
        let even = (2 * parameters).max(48);
        let frequencies: Vec<f64> = ((0..16).map(|k| 0.004 * 1.3_f64.powi(k)))
            .chain((0..even).map(|k| PI * (k as f64 + FRAC_1_SQRT_2) / even as f64))
            .collect();
        let size = |x: f64| if x > 0.0 { x } else { 1.0 };
        let responses = frequency_responses(base, &frequencies)?;
        let sizes: Vec<Vec<f64>> = (responses.iter())
            .map(|response| response.row_iter().map(|row| size(row.norm())).collect())
            .collect();
        let level = |i: usize| {
            let typical = responses[responses.len() / 2].row(i).norm();
            size(
                typical
                    .hypot(base.observation_intercept()[i])
                    .hypot(measurements.growth[i]),
            )
        };
        let mut on_means = shown_means(base, &Vec::from_iter((0..base.observables()).map(level)))?;
        if !uses_means {
            on_means.columns_mut(0, base.observables()).fill(0.0);
        }
        Ok(Self {
            // The means weigh as much as the whole spectrum.
            on_means: on_means * (frequencies.len() as f64).sqrt(),
            frequencies,
            sizes,
        })
    }

    pub fn of(&self, Measurements { process, growth }: &Measurements) -> Result<Vector> {
        let path = [
            process.observation_intercept().as_slice(),
            growth.as_slice(),
        ]
        .concat();
        let means = &self.on_means * Vector::from(path);
        let mut entries = means.as_slice().to_vec();
        let responses = frequency_responses(process, &self.frequencies)?;
        for (response, sizes) in responses.iter().zip(&self.sizes) {
            for (a, b) in (0..sizes.len()).flat_map(|a| (0..=a).map(move |b| (a, b))) {
                let density = response.row(a).dotc(&response.row(b)) / (sizes[a] * sizes[b]);
                entries.push(density.re);
                entries.extend((a != b).then_some(density.im));
            }
        }
        match entries.iter().all(|x| x.is_finite()) {
            true => Ok(entries.into()),
            false => Err(Error::new(
                ErrorKind::Solution,
                "the observables' spectrum is not finite",
            )),
        }
    }
}

/// The surprises that a shift in each mean, and then in each growth, brings in the first periods, in
/// units of `levels`.
///
/// A shift along a trend brings none, since the trend's start is unknown.
fn shown_means(base: &StateSpace, levels: &[f64]) -> Result<Matrix> {
    const PERIODS: usize = 16;
    let count = base.observables();
    let centred = (base.clone()).with_observation_intercept(Vector::zeros(count))?;
    let filtered = centred.filter(&Prior::long_run(&centred)?, &Matrix::zeros(PERIODS, count))?;
    let (mut state, mut parts) = (Matrix::zeros(base.states(), 2 * count), Vec::new());
    let (shift, mut resolved) = (Matrix::identity(count, count), 0);
    for (forecast, gain) in filtered.predicted_observations.iter().zip(&filtered.gains) {
        state = base.transition() * state;
        let shifts = hstack(&[&shift, &(&shift * parts.len() as f64)]);
        let surprises = shifts - base.observation() * &state;
        state += gain * &surprises;
        let known = (0..count).filter(|&i| forecast.covariance[(i, i)].is_finite());
        let known: Vec<usize> = known.collect();
        parts.push(scaled(&surprises, levels, &vec![1.0; 2 * count]).select_rows(&known));
        resolved += usize::from(known.len() == count);
        if resolved == 2 {
            break;
        }
    }
    Ok(vstack(&Vec::from_iter(&parts)))
}

/// `H` at each frequency. In Hessenberg form, each costs the square of the number of states.
fn frequency_responses(process: &StateSpace, frequencies: &[f64]) -> Result<Vec<DMatrix<Root>>> {
    let (n, direct) = (process.states(), process.noise_loading().map(Root::from));
    if n == 0 {
        return Ok(vec![direct; frequencies.len()]);
    }
    let units = natural_scale(process.transition(), process.shock_loading())?;
    let ones = |count| vec![1.0; count];
    let (basis, transition) = scaled(process.transition(), &units, &units)
        .hessenberg()
        .unpack();
    let loading = scaled(process.shock_loading(), &units, &ones(process.shocks()));
    let loading = basis.tr_mul(&loading).map(Root::from);
    let observation = scaled(process.observation(), &ones(process.observables()), &units);
    let observation = (observation * basis).map(Root::from);
    let at = |&frequency: &f64| {
        let z = Root::new(frequency.cos(), -frequency.sin());
        // Column operations make `I − T z` triangular, and are repeated on `Z`.
        let mut system = DMatrix::identity(n, n) - transition.map(|x| z * x);
        let mut seen = observation.clone();
        for j in (1..n).rev() {
            if system[(j, j - 1)].norm_sqr() > system[(j, j)].norm_sqr() {
                system.swap_columns(j - 1, j);
                seen.swap_columns(j - 1, j);
            }
            let ratio = system[(j, j - 1)] / system[(j, j)];
            for matrix in [&mut system, &mut seen] {
                let (mut left, right) = matrix.columns_range_pair_mut(j - 1, j);
                left.axpy(-ratio, &right, Root::from(1.0));
            }
        }
        let states = system.solve_upper_triangular(&loading);
        let states = states.unwrap_or_else(|| loading.map(|_| Root::from(f64::NAN)));
        seen * states + &direct
    };
    Ok(frequencies.iter().map(at).collect())
}
