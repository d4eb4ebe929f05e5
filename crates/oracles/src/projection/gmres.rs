//! A linear system known only by its products, by the generalised minimal residual method.

use super::series::{add, divided, norm, remove_fit};

const MOST_STEPS: usize = 400;

/// The `x` with `product(x) = target`, to within `accuracy` in norm; `None` if it is not reached.
pub fn solve(
    product: impl Fn(&[f64]) -> Vec<f64>,
    target: &[f64],
    accuracy: f64,
) -> Option<Vec<f64>> {
    let mut unexplained = norm(target);
    let mut basis = vec![divided(target, unexplained)];
    // The least-squares problem in that basis, kept triangular by plane rotations.
    let (mut columns, mut right) = (Vec::<Vec<f64>>::new(), Vec::new());
    let mut rotations: Vec<(f64, f64)> = Vec::new();
    while unexplained.abs() > accuracy && columns.len() < MOST_STEPS {
        let step = columns.len();
        let mut next = product(&basis[step]);
        let mut column = remove_fit(&mut next, &basis);
        let new = norm(&next);
        for (i, (cos, sin)) in rotations.iter().enumerate() {
            let (a, b) = (column[i], column[i + 1]);
            (column[i], column[i + 1]) = (cos * a + sin * b, cos * b - sin * a);
        }
        let length = column[step].hypot(new);
        let (cos, sin) = (column[step] / length, new / length);
        column[step] = length;
        right.push(cos * unexplained);
        unexplained *= -sin;
        rotations.push((cos, sin));
        columns.push(column);
        basis.push(divided(&next, new));
    }
    let mut solution = vec![0.0; target.len()];
    for (i, column) in columns.iter().enumerate().rev() {
        let weight = right[i] / column[i];
        add(&mut right[..i], -weight, column);
        add(&mut solution, weight, &basis[i]);
    }
    (unexplained.abs() <= accuracy).then_some(solution)
}
