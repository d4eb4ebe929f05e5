//! A large model with a price level, on which one variable depends very little.

use infoset::{LinearModel, Matrix};

const SIZE: usize = 60;
const LEVEL: usize = SIZE - 1;

/// Entries between −1 and 1 that follow no pattern.
fn dense(salt: usize) -> Matrix {
    Matrix::from_fn(SIZE, SIZE, |i, j| {
        ((1 + salt + 7 * i + 13 * j) as f64).powi(2).sin() * ((i * j + salt) as f64).cos()
    })
}

/// The model is `M (I − A L⁻¹)(I − T L) y = ε`, whose other roots are explosive because `A` is small.
#[test]
fn a_true_effect_as_small_as_rounding_is_kept() {
    let identity = Matrix::identity(SIZE, SIZE);
    let mut rule = 0.08 * dense(0);
    rule.set_column(LEVEL, &identity.column(LEVEL));
    rule[(0, LEVEL)] = 1e-12;
    // The effect has an equation to itself.
    let (mut ahead, mut mixing) = (0.08 * dense(1), &identity + 0.08 * dense(2));
    ahead.row_mut(0).fill(0.0);
    mixing.set_row(0, &identity.row(0));
    let [lag, current, lead] =
        [-&rule, &identity + &ahead * &rule, -ahead].map(|terms| &mixing * terms);
    let model = LinearModel::new(lag, current, lead, identity).unwrap();
    let found = model.solve().unwrap().transition;
    assert!((&found - &rule).amax() < 1e-12);
    assert!((found[(0, LEVEL)] / 1e-12 - 1.0).abs() < 1e-2);
}
