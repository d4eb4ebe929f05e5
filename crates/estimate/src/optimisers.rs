//! Going uphill with argmin's solvers, in coordinates without units or bounds.

use std::cell::RefCell;

use argmin::core::{CostFunction, Error, Executor, Gradient};
use argmin::solver::neldermead::NelderMead;
use argmin::solver::quasinewton::BFGS;

use crate::fold::Fold;
use crate::line_search::Bisection;
use crate::surface::{Point, Surface, difference, moved};

/// The loss of height since the start, at coordinates that are zero there.
struct Descent<'a> {
    surface: &'a Surface<'a>,
    folds: Vec<Fold>,
    start: Point,
    /// Kept here, because a solver that fails returns no state.
    highest: RefCell<&'a mut Point>,
}

impl<'a> Descent<'a> {
    fn new(surface: &'a Surface<'a>, point: &'a mut Point) -> Self {
        let fold = |(i, parameter)| Fold::new(parameter, point.values[i], point.scales[i]);
        Self {
            surface,
            folds: surface.parameters.iter().enumerate().map(fold).collect(),
            start: point.clone(),
            highest: RefCell::new(point),
        }
    }

    fn loss(&self, coordinates: &[f64]) -> f64 {
        let folded = self.folds.iter().zip(coordinates);
        let values: Vec<f64> = folded.map(|(fold, &at)| fold.value(at)).collect();
        let (height, mut highest) = (self.surface.height(&values), self.highest.borrow_mut());
        if height > highest.height + highest.rounding() {
            (highest.values, highest.height) = (values, height);
        }
        (self.start.height - height) / self.start.unit()
    }

    fn exact_gradient(&self, coordinates: &[f64]) -> Option<Vec<f64>> {
        let folded = self.folds.iter().zip(coordinates);
        let (values, slopes): (Vec<f64>, Vec<f64>) =
            folded.map(|(fold, &at)| fold.value_and_slope(at)).unzip();
        let rises = self.surface.exact_gradient(&values)?.into_iter();
        let fall = |(rise, slope): (f64, f64)| -rise * slope / self.start.unit();
        Some(rises.zip(slopes).map(fall).collect())
    }
}

impl CostFunction for Descent<'_> {
    type Param = Vec<f64>;
    type Output = f64;

    fn cost(&self, coordinates: &Vec<f64>) -> Result<f64, Error> {
        // Nelder–Mead takes the variance of its costs, so they must be finite.
        Ok(self.loss(coordinates).min(1e100))
    }
}

impl Gradient for Descent<'_> {
    type Param = Vec<f64>;
    type Gradient = Vec<f64>;

    fn gradient(&self, coordinates: &Vec<f64>) -> Result<Vec<f64>, Error> {
        const STEP: f64 = 1e-3;
        let slope = |i| {
            let at = |steps: f64| self.loss(&moved(coordinates, i, steps * STEP));
            difference(at, || self.loss(coordinates)).unwrap_or(0.0) / STEP
        };
        let by_differences = || (0..coordinates.len()).map(slope).collect();
        Ok((self.exact_gradient(coordinates)).unwrap_or_else(by_differences))
    }
}

/// Runs BFGS, and again with fresh scales for as long as that gains much.
pub fn bfgs(surface: &Surface, point: &mut Point) {
    for _ in 0..30 {
        let before = point.height;
        bfgs_once(surface, point);
        if point.height - before < 1e-2 * point.unit() {
            return;
        }
    }
}

/// Measures the scales, and runs BFGS from them.
pub fn bfgs_once(surface: &Surface, point: &mut Point) {
    let n = point.values.len();
    surface.rescale(point);
    let identity = (0..n)
        .map(|i| moved(&vec![0.0; n], i, 1.0))
        .collect::<Vec<_>>();
    let reach = (surface.reach.iter().zip(&point.scales)).map(|(reach, scale)| reach / scale);
    // However a run ends, it leaves its highest point, which is judged later.
    let _ = BFGS::new(Bisection::new(reach.collect()))
        .with_tolerance_grad(1e-3)
        .and_then(|solver| {
            Executor::new(Descent::new(surface, point), solver)
                .configure(|state| {
                    state
                        .param(vec![0.0; n])
                        .inv_hessian(identity)
                        .max_iters(30 + 3 * n as u64)
                })
                .run()
        });
}

/// Runs Nelder and Mead's (1965) search, which can follow the edge of a rejected region.
pub fn nelder_mead(surface: &Surface, point: &mut Point) {
    let n = point.values.len();
    let origin = vec![0.0; n];
    let mut simplex: Vec<_> = (0..n)
        .map(|i| {
            let at = |side: f64| surface.along(&point.values, i, side * point.scales[i]);
            let (down, up) = (at(-1.0), at(1.0));
            // The lower side leads away from whatever stopped the search.
            let backward = !up.is_finite() || (down.is_finite() && down < up);
            moved(&origin, i, if backward { -1.0 } else { 1.0 })
        })
        .collect();
    simplex.push(origin);
    let _ = NelderMead::new(simplex)
        .with_sd_tolerance(1e-8)
        .and_then(|solver| {
            Executor::new(Descent::new(surface, point), solver)
                .configure(|state| state.max_iters(200 * n as u64))
                .run()
        });
}
