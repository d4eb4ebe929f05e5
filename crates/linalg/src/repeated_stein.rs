//! One Stein equation with many right-hand sides.

use crate::Matrix;
use crate::kernels::{multiply, times};

/// `X = A X B + C` to about six digits, with the squarings of [`stein`](crate::lyapunov::stein)
/// done once. Nothing is checked, so it is for corrections whose result is checked afterwards.
pub struct RepeatedStein {
    powers: Vec<(Matrix, Matrix)>,
}

impl RepeatedStein {
    /// The equation with these `A` and `B`, in sensible units.
    pub fn new(mut a: Matrix, mut b: Matrix) -> Self {
        const DOUBLINGS: usize = 24;
        let mut powers = Vec::new();
        while powers.len() < DOUBLINGS && a.norm() * b.norm() > 1e-6 {
            let squares = (times(&a, &a), times(&b, &b));
            powers.push((a, b));
            (a, b) = squares;
        }
        Self { powers }
    }

    /// `X` for this `C`.
    pub fn solve(&self, mut c: Matrix) -> Matrix {
        let mut half = c.clone();
        for (a, b) in &self.powers {
            multiply(&mut half, 1.0, a, &c, 0.0);
            multiply(&mut c, 1.0, &half, b, 1.0);
        }
        c
    }
}
