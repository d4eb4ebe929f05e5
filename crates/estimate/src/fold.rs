//! A smooth map from the whole line onto a parameter's range.
//!
//! It is the identity away from the bounds, and turns back at each along a parabola. So a maximum on
//! a bound is an ordinary one in the new coordinate, at a finite distance.

use crate::Parameter;

/// The map for one parameter. Its coordinate counts scales from where the parameter is now.
pub struct Fold {
    lower: f64,
    upper: f64,
    /// The parabolas start this far inside the bounds, and turn this far outside.
    margin: f64,
    origin: f64,
    scale: f64,
}

impl Fold {
    pub fn new(parameter: &Parameter, value: f64, scale: f64) -> Self {
        let Parameter { lower, upper, .. } = *parameter;
        let margin = (0.5 * scale).min(0.25 * parameter.width());
        let depth = |distance: f64| 2.0 * margin * (distance / margin).sqrt();
        let origin = if value - lower < margin {
            lower - margin + depth(value - lower)
        } else if upper - value < margin {
            upper + margin - depth(upper - value)
        } else {
            value
        };
        Self {
            lower,
            upper,
            margin,
            origin,
            scale,
        }
    }

    /// The parameter's value at a coordinate.
    pub fn value(&self, coordinate: f64) -> f64 {
        self.value_and_slope(coordinate).0
    }

    /// The same, and its derivative.
    pub fn value_and_slope(&self, coordinate: f64) -> (f64, f64) {
        let (low, high) = (self.lower - self.margin, self.upper + self.margin);
        let (mut at, mut slope) = (self.origin + self.scale * coordinate, self.scale);
        let period = 2.0 * (high - low);
        if period.is_finite() && (at - self.origin).abs() > period / 2.0 {
            at = low + (at - low).rem_euclid(period);
        }
        if at < low {
            (at, slope) = (low + (low - at), -slope);
        } else if at > high {
            (at, slope) = (high - (at - high), -slope);
        }
        let parabola = |depth: f64| 0.25 * depth * (depth / self.margin);
        let steepness = |depth: f64| slope * 0.5 * depth / self.margin;
        if at < self.lower + self.margin {
            (self.lower + parabola(at - low), steepness(at - low))
        } else if at > self.upper - self.margin {
            (self.upper - parabola(high - at), steepness(high - at))
        } else {
            (at, slope)
        }
    }
}
