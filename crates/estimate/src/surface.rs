//! The log-likelihood as a surface: its heights, its natural scales and its slopes.

use std::cell::Cell;

use crate::Parameter;

/// The step for slopes, in scales.
const SLOPE_STEP: f64 = 1e-4;

/// Fills in the exact gradient at some values, and says whether it could.
pub type Gradient<'a> = &'a dyn Fn(&[f64], &mut [f64]) -> bool;

/// The log-likelihood over the parameters' range.
pub struct Surface<'a> {
    pub parameters: &'a [Parameter],
    pub function: &'a dyn Fn(&[f64]) -> Result<f64, String>,
    /// Where there is none, or it fails, finite differences stand in.
    pub gradient: Option<Gradient<'a>>,
    /// For each parameter, how far a line search moves it at its first try. Empty for no limit.
    pub reach: &'a [f64],
    pub evaluations: Cell<usize>,
}

/// A point at which the log-likelihood is defined.
#[derive(Clone, Debug)]
pub struct Point {
    pub values: Vec<f64>,
    pub height: f64,
    /// For each parameter alone, the distance over which the surface bends by one [`Point::unit`].
    /// At a maximum it is the standard error given the other parameters.
    pub scales: Vec<f64>,
}

impl Point {
    /// A change in height that matters: one, unless rounding would blur small fractions of that.
    pub fn unit(&self) -> f64 {
        (1e-5 * self.height.abs()).max(1.0)
    }

    /// The points a little way along each parameter, on either side.
    pub fn neighbours(&self) -> impl Iterator<Item = Vec<f64>> {
        let sides = |i| [-0.04, 0.04].map(|share| moved(&self.values, i, share * self.scales[i]));
        (0..self.values.len()).flat_map(sides)
    }

    /// A change in height that rounding could explain.
    pub fn rounding(&self) -> f64 {
        1e-12 + 1e-13 * self.height.abs()
    }
}

impl Surface<'_> {
    /// The log-likelihood, or why the point is rejected.
    pub fn evaluate(&self, values: &[f64]) -> Result<f64, String> {
        self.evaluations.set(self.evaluations.get() + 1);
        match (self.function)(values)? {
            height if height.is_finite() => Ok(height),
            height => Err(format!("the log-likelihood is {height}")),
        }
    }

    fn admits(&self, values: &[f64]) -> bool {
        (self.parameters.iter().zip(values)).all(|(parameter, &value)| parameter.admits(value))
    }

    /// The log-likelihood; `−∞` at a rejected point, and out of bounds, where it is never called.
    pub fn height(&self, values: &[f64]) -> f64 {
        if !self.admits(values) {
            return f64::NEG_INFINITY;
        }
        self.evaluate(values).unwrap_or(f64::NEG_INFINITY)
    }

    /// Why a point within the bounds is rejected, if it is.
    pub fn rejection(&self, values: &[f64]) -> Option<String> {
        self.admits(values).then(|| self.evaluate(values).err())?
    }

    /// The height after moving parameter `i` by `step`.
    pub fn along(&self, values: &[f64], i: usize, step: f64) -> f64 {
        self.height(&moved(values, i, step))
    }

    /// The point, with a first guess at its scales.
    pub fn start(&self, values: &[f64]) -> Result<Point, String> {
        let guess = |&value: &f64| if value == 0.0 { 0.1 } else { 0.1 * value.abs() };
        Ok(Point {
            values: values.to_vec(),
            height: self.evaluate(values)?,
            scales: values.iter().map(guess).collect(),
        })
    }

    /// Measures the scales afresh.
    pub fn rescale(&self, point: &mut Point) {
        for (i, parameter) in self.parameters.iter().enumerate() {
            point.scales[i] = self.scale(point, i).min(parameter.width());
        }
    }

    /// Looks for a step whose second difference is well above rounding, and still local.
    fn scale(&self, point: &Point, i: usize) -> f64 {
        let size = point.values[i].abs();
        let (least, most) = ((1e-14 * size).max(1e-150), 1e9 * size.max(1.0));
        let (mut short, mut long) = (0.0, f64::INFINITY);
        let mut step = (0.1 * point.scales[i]).clamp(least, most);
        for _ in 0..200 {
            let bend = self.second_difference(point, i, step).abs() / point.unit();
            if (1e-3..=1e-1).contains(&bend) {
                return step / bend.sqrt();
            }
            *(if bend < 1e-3 { &mut short } else { &mut long }) = step;
            if long < 2.0 * short || short >= most || long <= least {
                break;
            }
            step = if short == 0.0 {
                step / 8.0
            } else if long.is_infinite() {
                step * 8.0
            } else {
                short.sqrt() * long.sqrt()
            };
        }
        short.max(least)
    }

    /// Central if it can be, else one-sided; not finite if neither side has room.
    fn second_difference(&self, point: &Point, i: usize, step: f64) -> f64 {
        let at = |steps: f64| self.along(&point.values, i, steps * step);
        let (down, up) = (at(-1.0), at(1.0));
        match (down.is_finite(), up.is_finite()) {
            (true, false) => point.height - 2.0 * down + at(-2.0),
            (false, true) => point.height - 2.0 * up + at(2.0),
            _ => down - 2.0 * point.height + up,
        }
    }

    /// The exact gradient, if it is known there.
    pub fn exact_gradient(&self, values: &[f64]) -> Option<Vec<f64>> {
        let function = self.gradient.filter(|_| self.admits(values))?;
        self.evaluations.set(self.evaluations.get() + 1);
        let mut gradient = vec![0.0; values.len()];
        let is_known = function(values, &mut gradient) && gradient.iter().all(|it| it.is_finite());
        is_known.then_some(gradient)
    }

    /// The slopes along the `free` parameters, in units of height for each scale.
    pub fn slopes(&self, point: &Point, free: &[usize]) -> Option<Vec<f64>> {
        let exact = self.exact_gradient(&point.values);
        let slope = |&i: &usize| match &exact {
            Some(gradient) => Some(gradient[i] * point.scales[i] / point.unit()),
            None => self.slope(point, i),
        };
        free.iter().map(slope).collect()
    }

    /// The same along parameter `i`, by differences.
    pub fn slope(&self, point: &Point, i: usize) -> Option<f64> {
        let step = representable(point.values[i], SLOPE_STEP * point.scales[i]);
        let at = |steps: f64| self.along(&point.values, i, steps * step);
        Some(difference(at, || point.height)? * point.scales[i] / step / point.unit())
    }
}

/// `values`, with `step` added to element `i`.
pub fn moved(values: &[f64], i: usize, step: f64) -> Vec<f64> {
    let mut moved = values.to_vec();
    moved[i] += step;
    moved
}

/// The positive step nearest to `step` that can be added to `value` without rounding.
pub fn representable(value: f64, step: f64) -> f64 {
    let size = value.abs();
    (size + step).max(size.next_up()) - size
}

/// The derivative of `at` at zero from unit steps, to second order, using the sides where it is finite.
pub fn difference(at: impl Fn(f64) -> f64, centre: impl Fn() -> f64) -> Option<f64> {
    let (down, up) = (at(-1.0), at(1.0));
    let slope = match (down.is_finite(), up.is_finite()) {
        (true, false) => 1.5 * centre() - 2.0 * down + 0.5 * at(-2.0),
        (false, true) => -1.5 * centre() + 2.0 * up - 0.5 * at(2.0),
        _ => 0.5 * (up - down),
    };
    slope.is_finite().then_some(slope)
}
