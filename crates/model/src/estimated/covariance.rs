//! A covariance matrix of which some standard deviations and correlations are estimated.

use infoset_linalg::covariance_factor;

use crate::Matrix;

/// The least share of a variance that the earlier variables leave unexplained, for Cholesky's
/// method to be trusted without pivoting.
const UNEXPLAINED: f64 = 1e-6;

#[derive(Clone, Copy)]
pub enum Quantity {
    Calibrated(f64),
    /// A place among the estimated values.
    Estimated(usize),
}

/// Entries that are not listed are zero. Pairs are ordered, and none is listed twice.
#[derive(Default)]
pub struct Covariance {
    /// "shocks" or "measurement errors".
    pub of: &'static str,
    pub names: Vec<String>,
    pub deviations: Vec<Quantity>,
    pub correlations: Vec<(usize, usize, Quantity)>,
    pub covariances: Vec<(usize, usize, f64)>,
}

impl Quantity {
    pub fn at(self, values: &[f64]) -> f64 {
        match self {
            Self::Calibrated(value) => value,
            Self::Estimated(k) => values[k],
        }
    }

    /// Adds to its entry of the gradient, if it has one.
    fn add(self, slope: f64, gradient: &mut [f64]) {
        if let Self::Estimated(k) = self {
            gradient[k] += slope;
        }
    }
}

impl Covariance {
    pub fn is_diagonal(&self) -> bool {
        self.correlations.is_empty() && self.covariances.is_empty()
    }

    pub fn deviations(&self, values: &[f64]) -> Result<Vec<f64>, String> {
        let deviations: Vec<f64> = self.deviations.iter().map(|x| x.at(values)).collect();
        let is_invalid = |&x: &f64| x < 0.0 || !(x * x).is_finite();
        match deviations.iter().position(is_invalid) {
            Some(i) => Err(format!(
                "`stderr {}` is {:e}, which cannot be a standard deviation",
                self.names[i], deviations[i]
            )),
            None => Ok(deviations),
        }
    }

    /// The matrix, which may be indefinite.
    fn matrix(&self, values: &[f64]) -> Result<Matrix, String> {
        let deviations = self.deviations(values)?;
        let mut matrix = Matrix::zeros(deviations.len(), deviations.len());
        for (i, deviation) in deviations.iter().enumerate() {
            matrix[(i, i)] = deviation * deviation;
        }
        for &(i, j, correlation) in &self.correlations {
            let correlation = correlation.at(values);
            if correlation.abs() > 1.0 {
                let (a, b) = (&self.names[i], &self.names[j]);
                return Err(format!("`corr {a},{b}` is {correlation}, outside −1 to 1"));
            }
            let covariance = correlation * deviations[i] * deviations[j];
            (matrix[(i, j)], matrix[(j, i)]) = (covariance, covariance);
        }
        for &(i, j, covariance) in &self.covariances {
            (matrix[(i, j)], matrix[(j, i)]) = (covariance, covariance);
        }
        Ok(matrix)
    }

    /// The matrix, if it is positive semidefinite.
    pub fn checked(&self, values: &[f64]) -> Result<Matrix, String> {
        let matrix = self.matrix(values)?;
        if !self.is_diagonal() {
            self.factor_of(&matrix)?;
        }
        Ok(matrix)
    }

    /// The lower-triangular factor of the matrix.
    pub fn factor(&self, values: &[f64]) -> Result<Matrix, String> {
        if self.is_diagonal() {
            return Ok(Matrix::from_diagonal(&self.deviations(values)?.into()));
        }
        self.factor_of(&self.matrix(values)?)
    }

    /// Adds the gradient of a function whose derivative with respect to the matrix is `adjoint`.
    pub fn add_gradient(&self, values: &[f64], adjoint: &Matrix, gradient: &mut [f64]) {
        for (i, deviation) in self.deviations.iter().enumerate() {
            deviation.add(2.0 * deviation.at(values) * adjoint[(i, i)], gradient);
        }
        for &(i, j, correlation) in &self.correlations {
            let factors = [correlation, self.deviations[i], self.deviations[j]];
            for (at, factor) in factors.iter().enumerate() {
                let others = factors[(at + 1) % 3].at(values) * factors[(at + 2) % 3].at(values);
                factor.add(others * (adjoint[(i, j)] + adjoint[(j, i)]), gradient);
            }
        }
    }

    /// The same from the transposes of the [factor](Self::factor) `L` and of the derivative with respect
    /// to it, which is twice that to the matrix times `L`. `None` if that leaves the gradient open.
    pub fn add_factor_gradient(
        &self,
        values: &[f64],
        mut factor: Matrix,
        adjoint: Matrix,
        gradient: &mut [f64],
    ) -> Option<()> {
        for (i, deviation) in self.deviations.iter().enumerate() {
            if self.is_diagonal() {
                deviation.add(adjoint[(i, i)], gradient);
            } else if matches!(deviation, Quantity::Calibrated(0.0)) {
                factor[(i, i)] = 1.0;
            }
        }
        if !self.is_diagonal() {
            self.add_gradient(
                values,
                &(factor.solve_upper_triangular(&adjoint)? / 2.0),
                gradient,
            );
        }
        Some(())
    }

    fn factor_of(&self, matrix: &Matrix) -> Result<Matrix, String> {
        let is_safe = |factor: &Matrix| {
            (0..matrix.nrows()).all(|i| factor[(i, i)].powi(2) > UNEXPLAINED * matrix[(i, i)])
        };
        let plain = matrix.clone().cholesky().map(|factor| factor.unpack());
        plain
            .filter(is_safe)
            .or_else(|| covariance_factor(matrix).ok())
            .ok_or_else(|| {
                format!(
                    "the covariance matrix of the {} is not positive semidefinite",
                    self.of
                )
            })
    }
}
