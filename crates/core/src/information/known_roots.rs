//! Explosive roots that the indicators ignore, but about which agents never err.
//!
//! Capital is such a root for agents who see past technology and know what they have consumed. If a
//! combination `W'ξ` is always known, its effect can be moved from `F` to `J` without changing the
//! economy, and then the parallel problem no longer has the root.

use infoset_linalg::UNIT_ROOT_TOLERANCE;
use infoset_linalg::internal::{
    Svd, hstack, inverse, natural_scale, row_norms, scaled, unreachable_directions,
};

use super::{Economy, EndogenousFilter};
use crate::{Matrix, Result, Root};

/// An orthonormal basis of the columns, whose entries are of order one.
fn span(columns: &Matrix) -> Result<Matrix> {
    if columns.is_empty() {
        return Ok(Matrix::zeros(columns.nrows(), 0));
    }
    let svd = Svd::new(columns)?;
    Ok(svd.left.columns(0, svd.rank(1.0)).into_owned())
}

/// The part of an orthonormal basis that is not seen, given what is seen of each of its columns.
fn unseen_part(basis: &Matrix, seen: &Matrix) -> Result<Matrix> {
    let visible = basis * span(&seen.transpose())?;
    span(&(basis - &visible * (visible.transpose() * basis)))
}

fn with_unit_rows(matrix: &Matrix) -> Matrix {
    let norms = row_norms(matrix).map(|norm| if norm > 0.0 { norm } else { 1.0 });
    scaled(matrix, norms.as_slice(), &vec![1.0; matrix.ncols()])
}

/// The directions in which agents who know the initial state ever err.
fn errors_from_known_start(f: &Matrix, b: &Matrix, h: &Matrix) -> Result<Matrix> {
    let mut errors = Matrix::zeros(f.nrows(), 0);
    loop {
        let predicted = span(&hstack(&[&(f * &errors), b]))?;
        let next = unseen_part(&predicted, &(h * &predicted))?;
        if next.ncols() <= errors.ncols() {
            return Ok(next);
        }
        errors = next;
    }
}

impl Economy {
    /// The filter of the same economy, restated without those roots. `None` unless it confirms that
    /// agents know the combinations that were moved.
    pub(super) fn filter_of_known_roots(&self) -> Result<Option<EndogenousFilter>> {
        let (transition, loading, indicators) =
            (self.transition(), self.shock_loading(), self.indicators());
        let sizes = natural_scale(transition, loading)?;
        let back: Vec<f64> = sizes.iter().map(|size| size.recip()).collect();
        let f = scaled(transition, &sizes, &sizes);
        let b = with_unit_rows(&scaled(loading, &sizes, &vec![1.0; loading.ncols()]).transpose())
            .transpose();
        let h = with_unit_rows(&scaled(indicators, &vec![1.0; indicators.nrows()], &sizes));

        let is_explosive = |root: Root| root.norm() > 1.0 + UNIT_ROOT_TOLERANCE;
        let (roots, errors) = (
            unreachable_directions(&f.transpose(), &h.transpose(), is_explosive)?,
            errors_from_known_start(&f, &b, &h)?,
        );
        let beside = &roots - &errors * (errors.transpose() * &roots);
        let is_known = roots.ncols() > 0 && span(&beside)?.ncols() == roots.ncols();
        let Some(undo) = is_known
            .then(|| inverse(&(beside.transpose() * &beside)))
            .flatten()
        else {
            return Ok(None);
        };
        let known = undo * beside.transpose();
        let moved = scaled(&(&f * &roots * &known), &back, &back);
        let filter = Self::from_loading(transition - &moved, loading.clone(), indicators.clone())?
            .with_feedback(
                self.state_feedback() + moved,
                self.indicator_feedback().clone(),
            )?
            .filter_from_known_trends()?;
        let variances =
            filter.error_variances(&scaled(&known, &vec![1.0; known.nrows()], &back))?;
        Ok(variances
            .iter()
            .all(|&variance| variance == 0.0)
            .then_some(filter))
    }
}
