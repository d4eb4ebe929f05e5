//! The search from several starts.

use std::cell::Cell;
use std::fmt::Display;

use crate::parameter::check_names;
use crate::random::{Purpose, Streams};
use crate::refine::{Shape, refine};
use crate::surface::{Gradient, Point, Surface};
use crate::{Error, Maximum, Parameter, Result, optimisers};

/// The parameters to estimate, and the points from which to look for their maximum.
#[derive(Clone, Debug)]
#[must_use]
pub struct Search {
    parameters: Vec<Parameter>,
    starts: Vec<Vec<f64>>,
    /// How many random starts follow, from each seed.
    random: Vec<(usize, u64)>,
}

impl Search {
    /// A search from the parameters' own starts.
    pub fn new(parameters: impl IntoIterator<Item = Parameter>) -> Self {
        let parameters: Vec<_> = parameters
            .into_iter()
            .map(Parameter::cut_to_support)
            .collect();
        let starts = vec![parameters.iter().map(|parameter| parameter.start).collect()];
        Self {
            parameters,
            starts,
            random: Vec::new(),
        }
    }

    /// Adds a start, with a value for each parameter in order.
    pub fn also_from(mut self, start: impl IntoIterator<Item = f64>) -> Self {
        self.starts.push(start.into_iter().collect());
        self
    }

    /// Adds `count` random starts, which come after all the others. A rejected one is drawn again, up
    /// to 100 times.
    ///
    /// A parameter is drawn from its prior if it has one, and else evenly between two bounds. With one
    /// bound, its own start's distance from it is scaled by a lognormal factor. With none, its own
    /// start is moved by about its own size.
    pub fn also_from_random(mut self, count: usize, seed: u64) -> Self {
        self.random.push((count, seed));
        self
    }

    /// The highest of the maxima that the starts lead to.
    ///
    /// `log_likelihood` gets the parameters in order, and always within their bounds. An error, or a
    /// value that is not finite, rejects the point; a rejected start is passed over. It is an error if
    /// the highest point reached is not a maximum, as on the edge of a rejected region.
    pub fn maximise<E: Display>(
        &self,
        log_likelihood: impl Fn(&[f64]) -> std::result::Result<f64, E>,
    ) -> Result<Maximum> {
        self.climb(log_likelihood, None)
    }

    /// The same, with an exact gradient for the steps and the curvature.
    ///
    /// `gradient` gets the values and a slice to fill, and returns the log-likelihood. Where it alone
    /// fails, finite differences stand in.
    pub fn maximise_with_gradient<E: Display>(
        &self,
        log_likelihood: impl Fn(&[f64]) -> std::result::Result<f64, E>,
        gradient: impl Fn(&[f64], &mut [f64]) -> std::result::Result<f64, E>,
    ) -> Result<Maximum> {
        let fill: Gradient = &|values, slopes| gradient(values, slopes).is_ok_and(f64::is_finite);
        self.climb(log_likelihood, Some(fill))
    }

    fn climb<E: Display>(
        &self,
        log_likelihood: impl Fn(&[f64]) -> std::result::Result<f64, E>,
        gradient: Option<Gradient>,
    ) -> Result<Maximum> {
        self.check()?;
        let surface = Surface {
            parameters: &self.parameters,
            function: &|values| log_likelihood(values).map_err(|cause| cause.to_string()),
            gradient,
            reach: &[],
            evaluations: Cell::new(0),
        };
        let (mut reached, mut ends, mut rejection) = (Vec::new(), Vec::new(), None);
        let given = self.starts.iter().map(|start| surface.start(start));
        let random = (self.random.iter())
            .flat_map(|&(count, seed)| (0..count).map(move |number| (seed, number)))
            .map(|(seed, number)| random_start(&surface, seed, number));
        for start in given.chain(random) {
            match start {
                Ok(mut point) => {
                    let shape = verified_maximum(&surface, &mut point, 6);
                    reached.push(shape.is_ok().then_some(point.height));
                    ends.push((point, shape));
                }
                Err(cause) => {
                    reached.push(None);
                    rejection.get_or_insert(cause);
                }
            }
        }
        // Among ends of the same height, a checked maximum wins, and then the earliest.
        let merit = |(point, shape): &(Point, Result<Shape>)| {
            point.height
                + if shape.is_ok() {
                    1e-6 * point.unit()
                } else {
                    0.0
                }
        };
        let best = ends.into_iter().reduce(|best, end| {
            if merit(&end) > merit(&best) + 1e-8 * best.0.unit() {
                end
            } else {
                best
            }
        });
        let (point, shape) = best.ok_or(Error::NoValidStart {
            cause: rejection.unwrap_or_default(),
        })?;
        Ok(Maximum::new(&surface, &point, &shape?, reached))
    }

    fn check(&self) -> Result<()> {
        check_names(&self.parameters)?;
        for (start, values) in (1..).zip(&self.starts) {
            let (expected, found) = (self.parameters.len(), values.len());
            if expected != found {
                return Err(Error::StartLength {
                    start,
                    expected,
                    found,
                });
            }
            for (parameter, &value) in self.parameters.iter().zip(values) {
                parameter.check(start, value)?;
            }
        }
        Ok(())
    }
}

fn random_start(surface: &Surface, seed: u64, number: usize) -> std::result::Result<Point, String> {
    let mut generator = Streams::new(Purpose::Start, seed, 0).stream(number);
    let mut draws = (0..100).map(|_| -> Vec<f64> {
        (surface
            .parameters
            .iter()
            .map(|it| it.scatter(&mut generator)))
        .collect()
    });
    match draws.find(|values| surface.height(values).is_finite()) {
        Some(values) => surface.start(&values),
        None => Err("every random start is rejected".to_owned()),
    }
}

/// Searches from `point` until it passes the checks, stops gaining height, or has had `most` attempts.
pub fn verified_maximum(surface: &Surface, point: &mut Point, most: usize) -> Result<Shape> {
    let mut attempts = 0;
    loop {
        let before = point.height;
        optimisers::bfgs(surface, point);
        let shape = refine(surface, point);
        attempts += 1;
        let stuck = attempts > 1 && point.height - before < 1e-6 * point.unit();
        if shape.is_ok() || stuck || attempts == most {
            return shape;
        }
        optimisers::nelder_mead(surface, point);
    }
}
