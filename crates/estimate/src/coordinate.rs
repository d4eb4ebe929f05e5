//! The coordinate on the whole line in which a parameter is sampled.
//!
//! It is the parameter itself without bounds, the log of its distance from one bound, and the logit
//! of its place between two.

use crate::{Distribution, Parameter, Result};

/// A bound this many spreads from the prior's median is left out of the map, where it would cost digits.
const REMOTE: f64 = 1e4;

/// One parameter's prior, bounds and map.
#[derive(Clone, Debug)]
pub struct Coordinate {
    prior: Distribution,
    bounds: (f64, f64),
    /// The bounds that the map takes to infinity.
    ends: (f64, f64),
    /// Half the width of the central 68% of the prior within the bounds, in the parameter's units.
    pub spread: f64,
}

/// Where a coordinate lies. The distances from the ends keep their digits where the value rounds to one.
struct Place {
    value: f64,
    above: f64,
    below: f64,
    log_jacobian: f64,
}

impl Coordinate {
    pub fn new(parameter: &Parameter) -> Result<Self> {
        let refuse = |problem: &str| parameter.refuse(problem.to_owned());
        let prior = parameter.prior.ok_or_else(|| refuse("has no prior"))?;
        let bounds @ (lower, upper) = parameter.bounds();
        let [low, median, high] = [0.16, 0.5, 0.84].map(|share| {
            (lower < upper && prior.mass(bounds) > 0.0)
                .then(|| prior.quantile_within(bounds, share))
        });
        let (Some(low), Some(median), Some(high)) = (low, median, high) else {
            let (lower, upper) = (parameter.lower, parameter.upper);
            return Err(refuse(&format!(
                "has no prior probability between its bounds, {lower} and {upper}"
            )));
        };
        let spread = 0.5 * (high - low);
        if !spread.is_normal() || lower.next_up() >= upper.next_down() {
            return Err(refuse(
                "has a prior that rounding cannot tell from a single value",
            ));
        }
        let end = |bound: f64, own: f64, beyond: f64| {
            // A prior that is piled on one end of its support has a small spread, but needs both.
            let natural = bound == own;
            let near = natural || (bound - median).abs() <= REMOTE * spread;
            if near { bound } else { beyond }
        };
        let ends = (
            end(lower, prior.support().0, f64::NEG_INFINITY),
            end(upper, prior.support().1, f64::INFINITY),
        );
        Ok(Self {
            prior,
            bounds,
            ends,
            spread,
        })
    }

    fn place(&self, coordinate: f64) -> Place {
        let (lower, upper) = self.ends;
        let (value, above, below, log_jacobian) = match (lower.is_finite(), upper.is_finite()) {
            (false, false) => (coordinate, f64::INFINITY, f64::INFINITY, 0.0),
            (true, false) => {
                let above = coordinate.exp();
                (lower + above, above, f64::INFINITY, coordinate)
            }
            (false, true) => {
                let below = (-coordinate).exp();
                (upper - below, f64::INFINITY, below, -coordinate)
            }
            (true, true) => {
                let (width, odds) = (upper - lower, (-coordinate.abs()).exp());
                let (near, far) = (width * odds / (1.0 + odds), width / (1.0 + odds));
                let log_jacobian = width.ln() - coordinate.abs() - 2.0 * odds.ln_1p();
                let value = match coordinate {
                    ..-1.0 => lower + near,
                    1.0.. => upper - near,
                    _ => lower.midpoint(upper) + 0.5 * width * (0.5 * coordinate).tanh(),
                };
                if coordinate < 0.0 {
                    (value, near, far, log_jacobian)
                } else {
                    (value, far, near, log_jacobian)
                }
            }
        };
        Place {
            value,
            above,
            below,
            log_jacobian,
        }
    }

    /// The distances from the ends of the prior's support.
    fn within_support(&self, place: &Place) -> (f64, f64) {
        let ((lower, upper), (start, end)) = (self.ends, self.prior.support());
        let Place {
            value,
            above,
            below,
            ..
        } = *place;
        (
            if lower == start { above } else { value - start },
            if upper == end { below } else { end - value },
        )
    }

    /// The parameter's value, and the log of the prior density times the Jacobian.
    pub fn value(&self, coordinate: f64) -> (f64, f64) {
        let place @ Place { value, .. } = self.place(coordinate);
        let within = self.bounds.0 <= value && value <= self.bounds.1;
        if !(within && value.is_finite() && place.above > 0.0 && place.below > 0.0) {
            return (value, f64::NEG_INFINITY);
        }
        let (above, below) = self.within_support(&place);
        let log_density = self.prior.log_density_between(value, above, below);
        (self.inside(value), log_density + place.log_jacobian)
    }

    /// The derivatives of both parts of [`Coordinate::value`], where they are finite.
    pub fn slopes(&self, coordinate: f64) -> (f64, f64) {
        let place = self.place(coordinate);
        let jacobian = place.log_jacobian.exp();
        let (above, below) = self.within_support(&place);
        let of_prior = (self.prior).log_density_slope_between(place.value, above, below);
        let of_jacobian = jacobian / place.above - jacobian / place.below;
        (jacobian, jacobian * of_prior + of_jacobian)
    }

    /// The coordinate of a value within the bounds.
    pub fn of(&self, value: f64) -> f64 {
        let (value, (lower, upper)) = (self.inside(value), self.ends);
        match (lower.is_finite(), upper.is_finite()) {
            (false, false) => value,
            (true, false) => (value - lower).ln(),
            (false, true) => -(upper - value).ln(),
            (true, true) => match 2.0 * (value - lower.midpoint(upper)) / (upper - lower) {
                place @ -0.5..0.5 => 2.0 * place.atanh(),
                _ => (value - lower).ln() - (upper - value).ln(),
            },
        }
    }

    /// The coordinate of a quantile of the prior within the bounds.
    pub fn quantile(&self, probability: f64) -> f64 {
        self.of(self.prior.quantile_within(self.bounds, probability))
    }

    /// The prior probability within the bounds.
    pub fn mass(&self) -> f64 {
        self.prior.mass(self.bounds)
    }

    fn inside(&self, value: f64) -> f64 {
        value.clamp(self.bounds.0.next_up(), self.bounds.1.next_down())
    }
}
