//! The Hessian by differences of gradients or of heights, and its principal axes.

use infoset_linalg::internal::Svd;
use infoset_linalg::{Matrix, Vector};

use crate::surface::{Point, Surface, moved, representable};

/// The shorter of the two steps, in scales.
const STEP: f64 = 1e-2;
/// A curvature below this is flat, however well it is measured. Each parameter's own is about one.
const FLAT: f64 = 1e-8;
/// An error of measurement above this, and above a tenth of the curvature, points to a kink.
const ROUGH: f64 = 1e-2;

/// An eigenvector of minus the Hessian, for parameters that are measured in scales.
pub struct Axis {
    pub direction: Vector,
    /// Positive at a maximum.
    pub curvature: f64,
    /// Whether the curvature is lost in the error of its measurement.
    pub flat: bool,
}

/// The axes for the `free` parameters; `None` at a kink, or if rejected points leave no room.
pub fn axes(surface: &Surface, point: &Point, free: &[usize]) -> Option<Vec<Axis>> {
    let steps: Vec<f64> = (free.iter())
        .map(|&i| representable(point.values[i], STEP * point.scales[i]))
        .collect();
    // The stencil reaches two steps along two parameters at once. Move it off bounds and edges.
    let mut centre = point.values.clone();
    for (&i, &step) in free.iter().zip(&steps) {
        for side in [-1.0, 1.0] {
            if !surface
                .along(&point.values, i, 4.0 * side * step)
                .is_finite()
            {
                centre[i] -= 4.0 * side * step;
            }
        }
    }
    let middle = surface.height(&centre);
    let from_gradients = |multiple: f64| {
        let mut matrix = Matrix::zeros(free.len(), free.len());
        for (k, (&i, &step)) in free.iter().zip(&steps).enumerate() {
            let side =
                |sign: f64| surface.exact_gradient(&moved(&centre, i, sign * multiple * step));
            let (down, up) = (side(-1.0)?, side(1.0)?);
            let length = 2.0 * multiple * step / point.scales[i];
            for (l, &j) in free.iter().enumerate() {
                matrix[(l, k)] = (down[j] - up[j]) * point.scales[j] / (length * point.unit());
            }
        }
        Some(matrix.symmetric_part())
    };
    let from_heights = |multiple: f64| {
        let bend = |along: &[usize]| {
            let side = |sign: f64| {
                let mut values = centre.clone();
                for &k in along {
                    values[free[k]] += sign * multiple * steps[k];
                }
                middle - surface.height(&values)
            };
            (side(1.0) + side(-1.0)) / point.unit()
        };
        let length = |k: usize| multiple * steps[k] / point.scales[free[k]];
        let own: Vec<f64> = (0..free.len()).map(|k| bend(&[k])).collect();
        let mut matrix = Matrix::zeros(free.len(), free.len());
        for k in 0..free.len() {
            matrix[(k, k)] = own[k] / length(k).powi(2);
            for l in 0..k {
                matrix[(k, l)] = (bend(&[k, l]) - own[k] - own[l]) / (2.0 * length(k) * length(l));
                matrix[(l, k)] = matrix[(k, l)];
            }
        }
        matrix
    };
    // Richardson's extrapolation. The gap between the two estimates bounds its error.
    let (fine, coarse) = (from_gradients(1.0).and_then(|fine| Some((fine, from_gradients(2.0)?))))
        .unwrap_or_else(|| (from_heights(1.0), from_heights(2.0)));
    let gap = &fine - coarse;
    let matrix = fine + &gap / 3.0;

    // After this shift no eigenvalue is negative, so singular vectors are eigenvectors.
    let shifted = &matrix + Matrix::identity(free.len(), free.len()) * matrix.norm();
    let vectors = Svd::new(&shifted).ok()?.left;
    let axes = vectors.column_iter().map(|direction| {
        let curvature = direction.dot(&(&matrix * direction));
        let error = (&gap * direction).norm();
        let flat = curvature.abs() <= FLAT + 2.0 * error;
        (flat || error < ROUGH.max(0.1 * curvature.abs())).then(|| Axis {
            direction: direction.into_owned(),
            curvature,
            flat,
        })
    });
    axes.collect()
}
