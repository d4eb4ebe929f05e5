//! A maximum, and how precisely it fixes each parameter.

use std::fmt;

use infoset_linalg::{Matrix, Vector};

use crate::refine::Shape;
use crate::surface::{Point, Surface};

/// A parameter takes part in a flat direction if it moves by more than this share of it, in scales.
const INVOLVED: f64 = 1e-3;

/// A local maximum of the log-likelihood that has passed the checks on its gradient and Hessian.
#[derive(Clone, Debug)]
pub struct Maximum {
    estimates: Vec<Estimate>,
    log_likelihood: f64,
    covariance: Matrix,
    flat_directions: Vec<FlatDirection>,
    distance: f64,
    reached: Vec<Option<f64>>,
    evaluations: usize,
}

/// One parameter at the maximum.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Estimate {
    /// Its name.
    pub name: String,
    /// `θ̂`.
    pub value: f64,
    /// Its standard error, or why it has none.
    pub precision: Precision,
}

/// A standard error, or why there is none.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Precision {
    /// From the inverse of minus the Hessian, with any parameters on bounds held there.
    StandardError(f64),
    /// The maximum is on the lower bound, where the normal approximation does not apply.
    AtLowerBound,
    /// The same for the upper bound.
    AtUpperBound,
    /// The parameter moves along a [`FlatDirection`], so other values fit as well.
    Unidentified,
    /// The point is the highest that was reached, but it failed the checks for a maximum.
    Unverified,
}

/// A direction in which the log-likelihood has no curvature that can be measured.
///
/// It prints as, for example, `a +1.000e0, b -5.000e-1`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct FlatDirection {
    /// The parameters that move, each with its change in its own units. The first change is one.
    pub changes: Vec<(String, f64)>,
}

impl fmt::Display for FlatDirection {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let term = |(name, change): &(String, f64)| format!("{name} {change:+.3e}");
        formatter.write_str(&self.changes.iter().map(term).collect::<Vec<_>>().join(", "))
    }
}

impl Estimate {
    /// The standard error, if there is one.
    pub fn standard_error(&self) -> Option<f64> {
        match self.precision {
            Precision::StandardError(error) => Some(error),
            _ => None,
        }
    }
}

impl Maximum {
    pub(crate) fn new(
        surface: &Surface,
        point: &Point,
        shape: &Shape,
        reached: Vec<Option<f64>>,
    ) -> Self {
        let n = point.values.len();
        let scales = Vector::from_column_slice(&point.scales);
        let (mut covariance, mut flat) = (Matrix::zeros(n, n), Vec::new());
        for axis in &shape.axes {
            let mut direction = Vector::zeros(n);
            for (&i, &share) in shape.free.iter().zip(&axis.direction) {
                direction[i] = share;
            }
            if axis.flat {
                flat.push(direction);
            } else {
                let step = direction.component_mul(&scales);
                covariance += &step * step.transpose() / (axis.curvature * point.unit());
            }
        }
        separate(&mut flat);
        let moves = |direction: &Vector, i: usize| direction[i].abs() > INVOLVED;
        let estimates = surface.parameters.iter().enumerate().map(|(i, parameter)| {
            let precision = match shape.free.contains(&i) {
                false if point.values[i] == parameter.lower => Precision::AtLowerBound,
                false => Precision::AtUpperBound,
                true if flat.iter().any(|direction| moves(direction, i)) => Precision::Unidentified,
                true => Precision::StandardError(covariance[(i, i)].sqrt()),
            };
            Estimate {
                name: parameter.name.clone(),
                value: point.values[i],
                precision,
            }
        });
        let named = |direction: &Vector| {
            let mut first = None;
            let changes = (0..n).filter(|&i| moves(direction, i)).map(|i| {
                let change = direction[i] * scales[i];
                (
                    surface.parameters[i].name.clone(),
                    change / *first.get_or_insert(change),
                )
            });
            FlatDirection {
                changes: changes.collect(),
            }
        };
        Self {
            estimates: estimates.collect(),
            log_likelihood: point.height,
            covariance,
            flat_directions: flat.iter().map(named).collect(),
            distance: shape.distance * point.unit().sqrt(),
            reached,
            evaluations: surface.evaluations.get(),
        }
    }

    /// The parameters, in order.
    pub fn estimates(&self) -> &[Estimate] {
        &self.estimates
    }

    /// `θ̂`, as the log-likelihood takes it.
    pub fn values(&self) -> Vec<f64> {
        self.estimates
            .iter()
            .map(|estimate| estimate.value)
            .collect()
    }

    /// `ℓ(θ̂)`.
    pub fn log_likelihood(&self) -> f64 {
        self.log_likelihood
    }

    /// The covariance of estimates `i` and `j`, if both have standard errors.
    pub fn covariance(&self, i: usize, j: usize) -> Option<f64> {
        let error = |k: usize| self.estimates.get(k)?.standard_error();
        error(i).and(error(j)).map(|_| self.covariance[(i, j)])
    }

    /// A basis of the directions that the log-likelihood does not determine. It is empty if the
    /// Hessian is negative definite in the parameters that are not on bounds.
    pub fn flat_directions(&self) -> &[FlatDirection] {
        &self.flat_directions
    }

    /// `√(g'(−H)⁻¹g)` for the gradient `g` and Hessian `H`: how many standard errors a further Newton
    /// step would move the estimates. It is below 10⁻³ unless `|ℓ|` exceeds 10⁵.
    pub fn remaining_distance(&self) -> f64 {
        self.distance
    }

    /// For each start, the log-likelihood at the maximum that it led to; `None` if it was rejected or
    /// led to none. Different values mean that there are several local maxima.
    pub fn reached_from_starts(&self) -> &[Option<f64>] {
        &self.reached
    }

    /// How many times the log-likelihood or its gradient was evaluated.
    pub fn evaluations(&self) -> usize {
        self.evaluations
    }
}

/// Gauss–Jordan elimination, so that unrelated groups of parameters get a direction each.
fn separate(directions: &mut [Vector]) {
    for k in 0..directions.len() {
        let pivot = directions[k].iamax();
        let leading = &directions[k] / directions[k][pivot];
        for direction in directions.iter_mut() {
            *direction -= &leading * direction[pivot];
        }
        directions[k] = leading;
    }
    directions.sort_by_key(|direction| direction.iter().position(|share| share.abs() > INVOLVED));
}
