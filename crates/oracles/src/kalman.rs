//! The Kalman filter as textbooks print it.

use crate::dense::inverse;
use crate::{Matrix, Vector};

/// A mean and a covariance.
pub type Belief = (Vector, Matrix);

/// The belief about `T s + noise`, where the noise has covariance `q`.
pub fn predict((mean, covariance): &Belief, t: &Matrix, q: &Matrix) -> Belief {
    (t * mean, t * covariance * t.transpose() + q)
}

/// The belief after seeing `y = Z s + noise`, where the noise has covariance `h`.
pub fn update((mean, covariance): &Belief, z: &Matrix, h: &Matrix, y: &Vector) -> Belief {
    let gain = covariance * z.transpose() * inverse(&(z * covariance * z.transpose() + h));
    (
        mean + &gain * (y - z * mean),
        covariance - gain * z * covariance,
    )
}
