//! Going uphill along the edge of a rejected region, where gradients only point across it.
//!
//! This is the (1+1) evolution strategy with Arnold and Hansen's (2012) handling of constraints. Its
//! random steps stretch along those that gained height, and flatten along those that were rejected.

use infoset_linalg::{Matrix, Vector};

use crate::fold::Fold;
use crate::random::{Generator, normals};
use crate::surface::{Point, Surface};

/// The share of steps that should gain height.
const SUCCESS: f64 = 2.0 / 11.0;

/// The matrix that shapes the steps, and its inverse.
struct Shape {
    factor: Matrix,
    inverse: Matrix,
}

impl Shape {
    /// Scales all steps by `overall`, and those along `direction` also by a function of its squared length.
    fn stretch(&mut self, direction: &Vector, overall: f64, along: impl Fn(f64) -> f64) {
        let whitened = &self.inverse * direction;
        let length = whitened.norm_squared();
        if length.is_normal() {
            let (along, row) = (along(length), self.inverse.tr_mul(&whitened));
            let (gain, loss) = (overall * (along - 1.0), (along.recip() - 1.0) / overall);
            (self.factor).ger(gain / length, direction, &whitened, overall);
            (self.inverse).ger(loss / length, &whitened, &row, overall.recip());
        }
    }
}

/// Whether any point a little way along one parameter is rejected.
pub fn is_at_edge(surface: &Surface, point: &Point) -> bool {
    point
        .neighbours()
        .any(|values| surface.rejection(&values).is_some())
}

/// Searches until a batch of steps gains next to nothing, for at most 1000 steps for each parameter.
pub fn maximise(surface: &Surface, point: &mut Point, generator: &mut Generator) {
    let n = point.values.len();
    let fold = |(i, parameter)| Fold::new(parameter, point.values[i], point.scales[i]);
    let folds: Vec<Fold> = surface.parameters.iter().enumerate().map(fold).collect();
    let mut shape = Shape {
        factor: Matrix::identity(n, n),
        inverse: Matrix::identity(n, n),
    };
    let [mut at, mut path, mut normal] = [(); 3].map(|()| Vector::zeros(n));
    let (size, mut length, mut success) = (n as f64, 0.3, SUCCESS);
    let (memory, learning) = (1.0 / (size + 2.0), 2.0 / (size * size + 6.0));
    for _ in 0..10 {
        let before = point.height;
        for _ in 0..100 * n {
            let step = &shape.factor * normals(generator, n);
            let next = &at + &step * length;
            let values: Vec<f64> = (folds.iter().zip(&next))
                .map(|(fold, &at)| fold.value(at))
                .collect();
            let height = surface.height(&values);
            if !height.is_finite() {
                normal.axpy(memory, &step, 1.0 - memory);
                shape.stretch(&normal, 1.0, |_| 1.0 - 0.1 * memory);
                continue;
            }
            success += (f64::from(height > point.height) - success) / 12.0;
            length *= ((success - SUCCESS) / ((1.0 + 0.5 * size) * (1.0 - SUCCESS))).exp();
            if height > point.height {
                (at, point.values, point.height) = (next, values, height);
                let weight = 2.0 * (memory * (1.0 - memory)).sqrt();
                path.axpy(weight, &step, 1.0 - 2.0 * memory);
                shape.stretch(&path, (1.0 - learning).sqrt(), |length| {
                    (1.0 + learning * length / (1.0 - learning)).sqrt()
                });
            }
        }
        if point.height - before < 1e-4 * point.unit() {
            return;
        }
    }
}
