//! A transport map, under which the posterior is close to a standard normal.
//!
//! ```text
//! yᵢ = fᵢ(uᵢ)        z = L⁻¹(y − μ)
//! ```
//!
//! `u` are the coordinates without bounds. Each `fᵢ` takes out skew and heavy tails, and `L` the
//! correlations. A poor map costs a chain time, and never changes the distribution of its draws.

mod fit;
mod sinh_arcsinh;

use infoset_linalg::{Matrix, Vector};

use crate::Result;
use crate::checkpoint::{Reader, Writer, require};
use crate::gaussian::Gaussian;
use sinh_arcsinh::{Image, SinhArcsinh};

#[derive(Clone, Debug, PartialEq)]
pub struct Transport {
    margins: Vec<SinhArcsinh>,
    /// Of `y`.
    normal: Gaussian,
}

impl Transport {
    /// The linear map that makes this distribution a standard one.
    pub fn linear(normal: Gaussian) -> Self {
        let rows = normal.factor.row_iter().zip(&normal.mean);
        let margins = rows.map(|(row, &mean)| SinhArcsinh::identity(mean, row.norm()));
        Self {
            margins: margins.collect(),
            normal,
        }
    }

    /// `L`. Near the centre it is a factor of the covariance of `u` too.
    pub fn factor(&self) -> &Matrix {
        &self.normal.factor
    }

    fn images(&self, position: &Vector) -> Vec<Image> {
        let pairs = self.margins.iter().zip(position);
        pairs.map(|(margin, &at)| margin.forward()(at)).collect()
    }

    /// `z` at a position, and the log of the determinant of `∂z/∂u`, less `½ ln 2π` for each coordinate.
    pub fn standardise(&self, position: &Vector) -> (Vector, f64) {
        let images = self.images(position);
        let values = Vector::from_fn(images.len(), |i, _| images[i].value);
        let of_margins: f64 = images.iter().map(|image| image.slope.ln()).sum();
        let log_jacobian = of_margins - self.normal.log_volume();
        (self.normal.standardise(&values), log_jacobian)
    }

    /// `u` from `z`.
    pub fn position(&self, standard: &Vector) -> Vector {
        let values = &self.normal.mean + &self.normal.factor * standard;
        Vector::from_fn(values.len(), |i, _| self.margins[i].inverse(values[i]))
    }

    /// The gradient of the log density of `z`, from the same for `u` at this position.
    pub fn score(&self, position: &Vector, gradient: &Vector) -> Vector {
        let images = self.images(position);
        let scores = Vector::from_fn(images.len(), |i, _| images[i].score(gradient[i]));
        self.normal.factor.tr_mul(&scores)
    }

    pub fn write(&self, writer: &mut Writer) {
        for margin in &self.margins {
            writer.numbers(&[margin.centre, margin.scale, margin.skew, margin.power]);
        }
        writer.gaussian(&self.normal);
    }

    pub fn read(reader: &mut Reader, size: usize) -> Result<Self> {
        let margin = |_| {
            let margin = SinhArcsinh {
                centre: reader.number()?,
                scale: reader.number()?,
                skew: reader.number()?,
                power: reader.number()?,
            };
            require(margin.is_sound()).map(|()| margin)
        };
        Ok(Self {
            margins: (0..size).map(margin).collect::<Result<_>>()?,
            normal: reader.gaussian(size)?,
        })
    }
}
