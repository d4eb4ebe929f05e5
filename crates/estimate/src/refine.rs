//! Newton steps to the top, and the checks that it is one.

use infoset_linalg::Vector;

use crate::Error;
use crate::curvature::{Axis, axes};
use crate::surface::{Point, Surface, moved};

/// Steps go on until the maximum is within this many standard errors.
const AIM: f64 = 1e-7;
/// If noise in the log-likelihood stops them sooner, this many are accepted.
const ACCEPTED: f64 = 1e-3;

/// The shape of the surface at a point, for the parameters that are not held by a bound.
pub struct Shape {
    pub free: Vec<usize>,
    pub axes: Vec<Axis>,
    /// The way up, in scales: Newton's step, but one scale along axes that do not bend down.
    step: Vector,
    /// The step's length in standard errors, `√(g'(−H)⁻¹g)`. A flat axis adds its slope.
    pub distance: f64,
}

impl Shape {
    fn at(surface: &Surface, point: &Point, free: Vec<usize>) -> Option<Self> {
        let gradient = Vector::from_vec(surface.slopes(point, &free)?);
        let axes = if free.is_empty() {
            Vec::new()
        } else {
            axes(surface, point, &free)?
        };
        let (mut step, mut distance) = (Vector::zeros(free.len()), 0.0_f64);
        for axis in &axes {
            let slope = axis.direction.dot(&gradient);
            let (length, remaining) = if axis.flat && slope.abs() < 0.1 * ACCEPTED {
                (0.0, 0.0)
            } else if axis.flat {
                (slope.signum(), slope)
            } else if axis.curvature < 0.0 {
                (slope.signum(), f64::INFINITY)
            } else {
                (slope / axis.curvature, slope / axis.curvature.sqrt())
            };
            step += &axis.direction * length;
            distance = distance.hypot(remaining);
        }
        Some(Self {
            free,
            axes,
            step,
            distance,
        })
    }

    /// Takes as much of the step as gains height, if any does.
    fn newton_step(&self, surface: &Surface, point: &mut Point) -> bool {
        for halvings in 0..20 {
            let mut values = point.values.clone();
            for (&i, step) in self.free.iter().zip(&self.step) {
                let step = step * point.scales[i] * 0.5_f64.powi(halvings);
                values[i] = surface.parameters[i].clamp(values[i] + step);
            }
            let height = surface.height(&values);
            // The gain from a last, tiny step is below rounding.
            let slack = if self.distance < ACCEPTED { -1.0 } else { 1.0 } * point.rounding();
            if height > point.height + slack {
                (point.values, point.height) = (values, height);
                return true;
            }
        }
        false
    }
}

/// Moves parameter `i` onto a near bound, or off it, if that is higher. True if the bound holds it.
fn settle(surface: &Surface, point: &mut Point, i: usize) -> bool {
    let (parameter, scale) = (&surface.parameters[i], point.scales[i]);
    let (bound, inward) = if point.values[i] - parameter.lower <= parameter.upper - point.values[i]
    {
        (parameter.lower, scale)
    } else {
        (parameter.upper, -scale)
    };
    let distance = (point.values[i] - bound).abs() / scale;
    if distance > 1.0 {
        return false;
    }
    if distance > 0.0 {
        let mut values = point.values.clone();
        values[i] = bound;
        let height = surface.height(&values);
        let slack = if distance < ACCEPTED { -1.0 } else { 1.0 } * point.rounding();
        if height <= point.height + slack {
            return false;
        }
        (point.values, point.height) = (values, height);
    }
    // The slope alone cannot decide: it is zero where a standard deviation is.
    let mut falls = false;
    for share in [1e-4, 1e-2, 0.3] {
        let values = moved(&point.values, i, share * inward);
        let height = surface.height(&values);
        if height > point.height + point.rounding() {
            (point.values, point.height) = (values, height);
            return false;
        }
        falls |= height < point.height - point.rounding();
    }
    falls
}

/// Refines the point, and returns the shape there if it is a maximum.
pub fn refine(surface: &Surface, point: &mut Point) -> Result<Shape, Error> {
    let (mut previous, mut steps) = (f64::INFINITY, 0);
    loop {
        surface.rescale(point);
        let (before, all) = (point.height, 0..point.values.len());
        let free: Vec<usize> = all.filter(|&i| !settle(surface, point, i)).collect();
        // One parameter's move can free another that was found to be held.
        let settled = point.height - before <= point.rounding();
        let Some(shape) = Shape::at(surface, point, free.clone()) else {
            return Err(failure(surface, point, &free));
        };
        let accepted = settled && shape.distance < ACCEPTED;
        if accepted && (shape.distance < AIM || shape.distance > 0.5 * previous) {
            return Ok(shape);
        }
        (previous, steps) = (shape.distance, steps + 1);
        if steps < 12 && (shape.newton_step(surface, point) || !settled) {
            continue;
        }
        if accepted {
            return Ok(shape);
        }
        let longest = shape.step.amax();
        let moving = free.iter().zip(&shape.step);
        let rising = moving.filter(|(_, step)| step.abs() >= 0.1 * longest);
        return Err(failure(
            surface,
            point,
            &rising.map(|(&i, _)| i).collect::<Vec<_>>(),
        ));
    }
}

fn failure(surface: &Surface, point: &Point, rising: &[usize]) -> Error {
    Error::NoMaximum {
        values: point.values.clone(),
        log_likelihood: point.height,
        rising: rising
            .iter()
            .map(|&i| surface.parameters[i].name.clone())
            .collect(),
        rejection: point
            .neighbours()
            .find_map(|values| surface.rejection(&values)),
    }
}
