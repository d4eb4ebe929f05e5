//! Minimisation of a smooth function of a few variables, from its values alone.

use crate::dense::symmetric_eigen;
use crate::{Matrix, Vector};

/// The step of the finite differences. It suits variables of order one.
const STEP: f64 = 5e-4;

/// A local minimum of `f`, by at most 2000 steps of a damped Newton method with finite differences.
///
/// `f` may be infinite where it is not defined, but must be finite at `start`.
pub fn minimise(f: impl Fn(&Vector) -> f64, start: Vector) -> Vector {
    let (mut value, mut point) = (f(&start), start);
    for _ in 0..2000 {
        let near = |step: f64| derivatives(&f, &point, value, step);
        let Some((slope, curvature)) = [STEP, STEP / 1e2, STEP / 1e4].into_iter().find_map(near)
        else {
            break;
        };
        let (sizes, axes) = symmetric_eigen(&curvature);
        let (sizes, slopes) = (Vector::from_vec(sizes).abs(), axes.tr_mul(&slope));
        // Positive curvatures make the step go downhill. Damping by the slope keeps it from straying
        // along flat directions while steep ones remain, and fades as the minimum nears.
        let damping = slope.norm().max(1e-10 * sizes.max());
        let rounding = 1e-14 * value.abs();
        let Some(next) = (0..60)
            .map(|doublings| sizes.add_scalar(damping * 2.0_f64.powi(doublings)))
            .map(|damped| &point - &axes * slopes.component_div(&damped))
            .map(|trial| (f(&trial), trial))
            .find(|(trial, _)| *trial <= value + rounding)
        else {
            break;
        };
        let stalled = value - next.0 <= rounding;
        (value, point) = next;
        if stalled {
            break;
        }
    }
    point
}

/// The gradient, to fourth order, and the Hessian, unless `f` is not finite somewhere near.
fn derivatives(
    f: impl Fn(&Vector) -> f64,
    point: &Vector,
    value: f64,
    step: f64,
) -> Option<(Vector, Matrix)> {
    let n = point.len();
    let moved = |along: &[usize], steps: f64| {
        let mut trial = point.clone();
        for &i in along {
            trial[i] += steps * step;
        }
        f(&trial)
    };
    let (mut slope, mut curvature) = (Vector::zeros(n), Matrix::zeros(n, n));
    for i in 0..n {
        let [far_down, down, up, far_up] = [-2.0, -1.0, 1.0, 2.0].map(|steps| moved(&[i], steps));
        slope[i] = (8.0 * (up - down) - (far_up - far_down)) / (12.0 * step);
        curvature[(i, i)] = (up + down - 2.0 * value) / (step * step);
        for j in 0..i {
            let diagonal =
                (moved(&[i, j], 1.0) + moved(&[i, j], -1.0) - 2.0 * value) / (step * step);
            curvature[(i, j)] = (diagonal - curvature[(i, i)] - curvature[(j, j)]) / 2.0;
            curvature[(j, i)] = curvature[(i, j)];
        }
    }
    let finite = slope.iter().chain(&curvature).all(|x| x.is_finite());
    finite.then_some((slope, curvature))
}

#[cfg(test)]
mod tests {
    use nalgebra::dvector;

    use super::*;
    use crate::dense::largest;

    #[test]
    fn follows_a_curved_valley_to_its_minimum() {
        let valley = |x: &Vector| 1.0 + (1.0 - x[0]).powi(2) + 100.0 * (x[1] - x[0] * x[0]).powi(2);
        assert!(largest(&(minimise(valley, dvector![-1.2, 1.0]) - dvector![1.0, 1.0])) < 1e-8);
    }

    #[test]
    fn stays_where_the_function_is_defined() {
        let f = |x: &Vector| {
            if x[0] > 0.0 {
                x[0] - x[0].ln()
            } else {
                f64::INFINITY
            }
        };
        for start in [1e-5, 30.0] {
            assert!((minimise(f, dvector![start])[0] - 1.0).abs() < 1e-8);
        }
    }
}
