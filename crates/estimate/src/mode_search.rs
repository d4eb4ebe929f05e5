//! The search for a local mode of the posterior from one start.
//!
//! It goes first through the samplers' coordinates. There the Jacobian keeps the top off every bound,
//! and even a distant start sees a mild surface. The top in the parameters themselves is then near.

use std::cell::Cell;

use infoset_linalg::{Matrix, Vector};

use crate::curvature::axes;
use crate::evolution_strategy::{self, is_at_edge};
use crate::posterior::State;
use crate::random::Generator;
use crate::surface::{Gradient, Point, Surface};
use crate::{Parameter, Posterior, gaussian, optimisers};

/// How far inside a bound with an infinite prior density the search stays, in spreads of the prior.
const POLE_MARGIN: f64 = 1e-10;
/// The prior probability beyond either end of a parameter's range in the first stage of a search.
const TAIL: f64 = 1e-4;

/// Where one start led.
pub struct LocalMode {
    /// The top in the samplers' coordinates.
    pub centre: Point,
    /// The top in the parameters themselves.
    pub top: Point,
}

/// The log posterior as a surface over either set of coordinates.
pub struct LogPosterior<'a> {
    posterior: &'a Posterior<'a>,
    unbounded: Vec<Parameter>,
    bounded: Vec<Parameter>,
    /// The priors' spreads in the samplers' coordinates, if there is a gradient.
    reach: Vec<f64>,
}

impl<'a> LogPosterior<'a> {
    pub fn new(posterior: &'a Posterior<'a>) -> Self {
        let parameters = posterior.parameters().iter();
        let unbounded = (parameters.clone()).map(|parameter| Parameter::new(&parameter.name, 0.0));
        let bounded = (parameters.zip(&posterior.coordinates)).map(|(parameter, coordinate)| {
            let margin = |bound: f64| match parameter.has_pole_at(bound) {
                true => {
                    let margin = (POLE_MARGIN * coordinate.spread).max(1e-12 * bound.abs());
                    margin.min(0.25 * parameter.width())
                }
                false => 0.0,
            };
            let (lower, upper) = parameter.bounds();
            (parameter.clone().at_least(lower + margin(lower))).at_most(upper - margin(upper))
        });
        let limited = (posterior.coordinates.iter()).filter(|_| posterior.has_gradient());
        Self {
            posterior,
            reach: (limited.map(|it| 0.5 * (it.quantile(0.84) - it.quantile(0.16)))).collect(),
            unbounded: unbounded.collect(),
            bounded: bounded.collect(),
        }
    }

    fn in_coordinates<T>(&self, work: impl FnOnce(&Surface) -> T) -> T {
        self.in_coordinates_within(&self.unbounded, work)
    }

    fn in_coordinates_within<T>(
        &self,
        ranges: &[Parameter],
        work: impl FnOnce(&Surface) -> T,
    ) -> T {
        let posterior = self.posterior;
        let gradient: Gradient = &|position, gradient| {
            (posterior.evaluate_gradient(position.to_vec().into(), gradient)).is_ok()
        };
        work(&Surface {
            parameters: ranges,
            function: &|position| match posterior.evaluate(position.to_vec().into()) {
                Ok(state) => Ok(state.height()),
                Err(cause) => Err(cause.map(|cause| cause.to_string()).unwrap_or_default()),
            },
            gradient: posterior.has_gradient().then_some(gradient),
            reach: &self.reach,
            evaluations: Cell::new(0),
        })
    }

    pub fn in_parameters<T>(&self, work: impl FnOnce(&Surface) -> T) -> T {
        let posterior = self.posterior;
        let gradient: Gradient =
            &|values, gradient| posterior.log_density_gradient(values, gradient).is_ok();
        work(&Surface {
            parameters: &self.bounded,
            function: &|values| (posterior.log_density(values)).map_err(|cause| cause.to_string()),
            gradient: posterior.has_gradient().then_some(gradient),
            reach: &[],
            evaluations: Cell::new(0),
        })
    }

    /// Whether the point is as near as it may be to a bound with an infinite density.
    pub fn is_at_pole(&self, point: &Point) -> bool {
        let pairs = self.bounded.iter().zip(self.posterior.parameters());
        pairs.zip(&point.values).any(|((cut, whole), &value)| {
            let near = |cut: f64, whole: f64| {
                cut != whole && (value - whole).abs() < 1e3 * (cut - whole).abs()
            };
            near(cut.lower, whole.lower) || near(cut.upper, whole.upper)
        })
    }

    pub fn maximise(&self, start: &State, generator: &mut Generator) -> Option<LocalMode> {
        let nearer = self.within_priors(start.position.as_slice());
        let centre = self.in_coordinates(|surface| {
            let point = nearer.or_else(|| surface.start(start.position.as_slice()).ok())?;
            Some(maximise_past_edges(surface, point, generator))
        })?;
        let top = self.in_parameters(|surface| {
            let point =
                maximise_past_edges(surface, self.place(surface, &centre.values)?, generator);
            // A start is never traded for a lower top.
            match self.place(surface, start.position.as_slice()) {
                Some(start) if start.height > point.height + 1e-3 * point.unit() => {
                    Some(maximise_past_edges(surface, start, generator))
                }
                _ => Some(point),
            }
        })?;
        Some(LocalMode { centre, top })
    }

    /// With a gradient, a first run of BFGS stays within the bulk of the priors, and clear of edges.
    ///
    /// A distant start fits so badly that the climb would often pass through absurd values, or crawl
    /// along an edge, where evaluations are slow. So a parameter that leads to an edge goes back to its
    /// start, and may not move that way until the others are nearer.
    fn within_priors(&self, start: &[f64]) -> Option<Point> {
        if !self.posterior.has_gradient() {
            return None;
        }
        let bulk = |(i, parameter): (usize, &Parameter)| {
            let end = |share| self.posterior.coordinates[i].quantile(share);
            let (low, high) = (end(TAIL).min(start[i]), end(1.0 - TAIL).max(start[i]));
            parameter.clone().at_least(low).at_most(high)
        };
        let mut ranges: Vec<Parameter> = self.unbounded.iter().enumerate().map(bulk).collect();
        let at = |values: &[f64]| self.in_coordinates(|surface| surface.start(values).ok());
        let mut point = at(start)?;
        for _ in 0..3 {
            self.in_coordinates_within(&ranges, |surface| {
                optimisers::bfgs_once(surface, &mut point)
            });
            let is_rejected =
                |position: Vec<f64>| self.posterior.evaluate(position.into()).is_err();
            let sides: Vec<bool> = point.neighbours().map(is_rejected).collect();
            let mut back = point.values.clone();
            for (i, (range, sides)) in ranges.iter_mut().zip(sides.chunks(2)).enumerate() {
                match sides {
                    [true, _] if start[i] < range.upper => range.lower = start[i],
                    [_, true] if start[i] > range.lower => range.upper = start[i],
                    _ => continue,
                }
                back[i] = start[i];
            }
            if back == point.values {
                break;
            }
            point = at(&back)?;
        }
        Some(point)
    }

    fn place(&self, surface: &Surface, position: &[f64]) -> Option<Point> {
        let values = self.posterior.values(position).0.into_iter();
        let values = values.zip(&self.bounded).map(|(at, range)| range.clamp(at));
        surface.start(&values.collect::<Vec<_>>()).ok()
    }

    /// A factor of the covariance that the curvature at `centre` suggests, in the samplers' coordinates.
    ///
    /// No direction gets much more room than the prior gives it. Where the Hessian cannot be measured,
    /// each parameter's own curvature stands in.
    pub fn spread(&self, centre: &Point) -> Matrix {
        let (n, mut centre) = (centre.values.len(), centre.clone());
        let axes = self.in_coordinates(|surface| {
            surface.rescale(&mut centre);
            axes(surface, &centre, &(0..n).collect::<Vec<_>>())
        });
        // Precisions are for coordinates that are measured in scales.
        let least = Vector::from_fn(n, |i, _| {
            let quantile = |share| self.posterior.coordinates[i].quantile(share);
            let width = quantile(0.99) - quantile(0.01);
            (centre.scales[i] / width).powi(2).min(1e12)
        });
        let full = axes.and_then(|axes| {
            let mut precision = Matrix::from_diagonal(&least);
            for axis in axes {
                let curvature = axis.curvature.abs() * centre.unit();
                precision.ger(curvature, &axis.direction, &axis.direction, 1.0);
            }
            gaussian::factor(&precision.cholesky()?.inverse())
        });
        let own = || Matrix::from_diagonal(&least.map(|least| (least + centre.unit()).powf(-0.5)));
        Matrix::from_diagonal(&centre.scales.clone().into()) * full.unwrap_or_else(own)
    }
}

fn maximise_past_edges(surface: &Surface, mut point: Point, generator: &mut Generator) -> Point {
    optimisers::bfgs(surface, &mut point);
    for _ in 0..3 {
        if !is_at_edge(surface, &point) {
            break;
        }
        let before = point.height;
        evolution_strategy::maximise(surface, &mut point, generator);
        optimisers::bfgs(surface, &mut point);
        if point.height - before < 1e-2 * point.unit() {
            break;
        }
    }
    point
}
