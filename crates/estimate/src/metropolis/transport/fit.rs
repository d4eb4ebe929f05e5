//! Fitting the map to draws and their gradients, by the least Fisher divergence (Seyboldt, Carlson
//! and Carpenter, 2026).
//!
//! ```text
//! E |∇ ln p(z) + z|²  =  E r'Σr        r = ∇ ln p(y) + Σ⁻¹(y − μ)        Σ = LL'
//! ```
//!
//! A gradient says as much as many draws: a normal posterior is fitted exactly from one more point
//! than it has parameters.

use infoset_linalg::internal::Svd;
use infoset_linalg::{Matrix, Vector};

use super::{SinhArcsinh, Transport};
use crate::gaussian::Gaussian;

/// The old map counts for so many draws.
const OLD_DRAWS: f64 = 2.0;
/// Over the number of draws, how strongly a margin is held to the identity.
const PULL: f64 = 5.0;

/// `y` and the gradient of its log density, with a row for each draw.
struct Sample {
    values: Matrix,
    scores: Matrix,
}

impl Transport {
    /// The map for these positions and gradients. It stays like this one where they say little.
    pub fn refitted(&self, draws: &[(&Vector, &Vector)]) -> Option<Self> {
        if draws.len() < 2 {
            return None;
        }
        let column = |i: usize| {
            let pairs = draws.iter().map(|(at, gradient)| (at[i], gradient[i]));
            let (positions, gradients): (Vec<f64>, Vec<f64>) = pairs.unzip();
            (positions.into(), gradients.into())
        };
        let columns: Vec<(Vector, Vector)> = (0..self.margins.len()).map(column).collect();
        let recentred = |(old, (positions, _)): (&SinhArcsinh, &(Vector, Vector))| {
            let new = SinhArcsinh::identity(positions.mean(), positions.variance().sqrt());
            let (skew, power) = (old.skew, old.power);
            Some(SinhArcsinh { skew, power, ..new }).filter(SinhArcsinh::is_sound)
        };
        let margins = self.margins.iter().zip(&columns).map(recentred);
        let mut margins: Vec<SinhArcsinh> = margins.collect::<Option<_>>()?;
        for _ in 0..2 {
            let sample = Sample::new(&margins, &columns);
            let normal = sample.normal(&self.normal.factor)?;
            sample.improve(&mut margins, &columns, &normal)?;
        }
        let normal = Sample::new(&margins, &columns).normal(&self.normal.factor)?;
        Some(Self { margins, normal })
    }
}

/// One coordinate's values and scores after a transformation.
fn transformed(margin: SinhArcsinh, (positions, gradients): &(Vector, Vector)) -> (Vector, Vector) {
    let (mut values, mut scores) = (positions.clone(), gradients.clone());
    let map = margin.forward();
    for (value, score) in values.iter_mut().zip(&mut scores) {
        let image = map(*value);
        (*value, *score) = (image.value, image.score(*score));
    }
    (values, scores)
}

fn centred(mut matrix: Matrix) -> Matrix {
    for mut column in matrix.column_iter_mut() {
        column.add_scalar_mut(-column.mean());
    }
    matrix
}

impl Sample {
    fn new(margins: &[SinhArcsinh], columns: &[(Vector, Vector)]) -> Self {
        let pairs = margins.iter().zip(columns);
        let (values, scores): (Vec<_>, Vec<_>) =
            (pairs.map(|(&margin, column)| transformed(margin, column))).unzip();
        Self {
            values: Matrix::from_columns(&values),
            scores: Matrix::from_columns(&scores),
        }
    }

    /// The best `μ` and `Σ`, for which `Σ Var(∇ ln p) Σ = Var(y)`. The normal with the `old` factor
    /// settles what the draws leave open.
    fn normal(&self, old: &Matrix) -> Option<Gaussian> {
        let (count, size) = self.values.shape();
        let covariance = |rows: Matrix| {
            (&rows * rows.transpose() + Matrix::identity(size, size) * OLD_DRAWS)
                / (count as f64 + OLD_DRAWS)
        };
        let gaps = old.solve_lower_triangular(&centred(self.values.clone()).transpose())?;
        let spread = covariance(gaps).cholesky()?.unpack();
        let information = covariance((centred(self.scores.clone()) * old).transpose());
        let axes = Svd::new(&(spread.transpose() * information * &spread)).ok()?;
        // The product of the two variances is at least one, but for sampling error, unless the edge of
        // a rejected region cuts the posterior off. The gradients do not see such an edge.
        let least = (1.0 - (2.0 * size as f64 / count as f64).sqrt())
            .max(0.0)
            .powi(4);
        let widths = axes.values.iter().map(|it| it.max(least).powf(-0.25));
        let widths = Matrix::from_diagonal(&Vector::from_iterator(size, widths));
        let root = old * spread * axes.left * widths;
        let covariance = &root * root.transpose();
        let mean = self.values.row_mean_tr() + &covariance * self.scores.row_mean_tr();
        Gaussian::new(mean, &covariance)
    }

    /// Improves each margin in turn, with its mean and variance and the normal held as they are.
    fn improve(
        &self,
        margins: &mut [SinhArcsinh],
        columns: &[(Vector, Vector)],
        normal: &Gaussian,
    ) -> Option<()> {
        let (count, size) = self.values.shape();
        let covariance = &normal.factor * normal.factor.transpose();
        let inverse = (normal.factor).solve_lower_triangular(&Matrix::identity(size, size))?;
        let precision = inverse.tr_mul(&inverse);
        let (values, scores) = (centred(self.values.clone()), centred(self.scores.clone()));
        let mut residuals = &scores + &values * &precision;
        for (i, margin) in margins.iter_mut().enumerate() {
            let changes = |margin| {
                let (value, score) = transformed(margin, &columns[i]);
                let value = value.add_scalar(-value.mean());
                let stretch = values.column(i).norm() / value.norm();
                let score = score.add_scalar(-score.mean()) / stretch;
                (value * stretch - values.column(i), score - scores.column(i))
            };
            let weighted = &residuals * covariance.column(i);
            *margin = margin.improved(PULL / count as f64, |margin| {
                let (value, score) = changes(margin);
                let cross =
                    score.dot(&weighted) + value.dot(&residuals.column(i)) + value.dot(&score);
                let own = score.norm_squared() * covariance[(i, i)]
                    + value.norm_squared() * precision[(i, i)];
                (2.0 * cross + own) / count as f64
            });
            let (value, score) = changes(*margin);
            residuals.column_mut(i).axpy(1.0, &score, 1.0);
            residuals.ger(1.0, &value, &precision.column(i), 1.0);
        }
        Some(())
    }
}
