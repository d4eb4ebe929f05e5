//! The saddle path of a first-order system, by the ordered QZ decomposition (Klein, 2000).

use infoset_linalg::internal::{
    Svd, balanced_units, check_finite, check_matrix, check_residual, hstack, inverse, scaled,
    stein, vstack, without_rounding,
};
use infoset_linalg::{Error as MatrixError, RANK_TOLERANCE, UNIT_ROOT_TOLERANCE, ordered_schur};

use super::{Determinacy, Verdict};
use crate::{Error, Matrix, Result};

/// `lead · E x[t+1] = current · x[t]`, where `x = (k, u)`, `k` is predetermined and `u` is free.
///
/// The lead matrix may be singular. Shocks to `k[t+1]` do not affect the solution.
#[derive(Clone, Debug)]
pub struct ForwardSystem {
    /// Both matrices are held in the balanced units `units`.
    lead: Matrix,
    current: Matrix,
    units: Vec<f64>,
    predetermined: usize,
}

/// The unique stable solution of a [`ForwardSystem`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SaddlePath {
    /// `E k[t+1] = transition · k[t]`.
    pub transition: Matrix,
    /// `u[t] = policy · k[t]`.
    pub policy: Matrix,
    /// The roots.
    pub determinacy: Determinacy,
}

impl ForwardSystem {
    /// The system whose first `predetermined` variables are `k`.
    pub fn new(lead: &Matrix, current: &Matrix, predetermined: usize) -> Result<Self> {
        let n = lead.nrows();
        check_matrix("lead matrix", lead, n, n)?;
        check_matrix("current matrix", current, n, n)?;
        if predetermined > n {
            return Err(Error::InvalidArgument(format!(
                "{predetermined} variables are said to be predetermined, but there are only {n}"
            )));
        }
        let (rows, units) = balanced_units(&lead.abs().sup(&current.abs()), &Matrix::zeros(n, 0));
        Ok(Self {
            lead: scaled(lead, &rows, &units),
            current: scaled(current, &rows, &units),
            units,
            predetermined,
        })
    }

    /// The verdict and the roots.
    pub fn determinacy(&self) -> Result<Determinacy> {
        Ok(self.stable_subspace()?.0)
    }

    /// The unique stable solution, or [`Error::NoUniqueSolution`].
    pub fn solve(&self) -> Result<SaddlePath> {
        let (determinacy, policy) = self.stable_subspace()?;
        let Some(mut policy) = policy else {
            return Err(Error::NoUniqueSolution(Box::new(determinacy)));
        };
        let (n, k) = (self.lead.nrows(), self.predetermined);
        let (lead, current) = (&self.lead, &self.current);
        let path = |policy: &Matrix| vstack(&[&Matrix::identity(k, k), policy]);
        // Given next period's policy, the equations determine E k[t+1] and u[t], static variables too.
        let jacobian = hstack(&[&(lead * path(&policy)), &-current.columns_range(k..)]);
        let undo = inverse(&jacobian).ok_or(MatrixError::SingularPencil)?;
        let both = &undo * current.columns(0, k);
        let mut transition = both.rows(0, k).into_owned();
        policy = both.rows_range(k..).into_owned();

        // Orthogonal transformations leave errors relative to the largest entry. A Newton step makes
        // small entries accurate too, which is what independence of units needs.
        let defect = |transition: &Matrix, policy: &Matrix| {
            current * path(policy) - lead * path(policy) * transition
        };
        let direct = &undo * defect(&transition, &policy);
        let terms = path(&policy).abs();
        let terms = undo.abs() * (current.abs() * &terms + lead.abs() * &terms * transition.abs());
        let ahead = -(undo * lead.columns_range(k..));
        let change = stein(
            &ahead.rows_range(k..).into_owned(),
            &transition,
            &direct.rows_range(k..).into_owned(),
        )?;
        transition += direct.rows(0, k) + ahead.rows(0, k) * &change * &transition;
        policy += change;
        // Rounding left on a unit root, such as a price level, would pass for a trend in every variable.
        let terms = &terms + ahead.abs() * terms.rows_range(k..) * transition.abs();
        transition = without_rounding(transition, &terms.rows(0, k).into_owned());
        policy = without_rounding(policy, &terms.rows_range(k..).into_owned());
        let size = policy.amax().max(1.0) * transition.amax().max(1.0);
        check_residual(
            "rational-expectations solver",
            defect(&transition, &policy).norm() / size,
            1e-10 * n as f64,
        )?;

        let back: Vec<f64> = self.units.iter().map(|unit| unit.recip()).collect();
        let (states, others) = back.split_at(k);
        let path = SaddlePath {
            transition: scaled(&transition, states, states),
            policy: scaled(&policy, others, states),
            determinacy,
        };
        check_finite("solution", path.transition.iter().chain(&path.policy))?;
        Ok(path)
    }

    /// The verdict and, if it is unique, the policy with zero rows for the static variables.
    fn stable_subspace(&self) -> Result<(Determinacy, Option<Matrix>)> {
        let (n, k) = (self.lead.nrows(), self.predetermined);
        if [0.731_058, -1.618_034]
            .iter()
            .all(|&z| inverse(&(&self.current - &self.lead * z)).is_none())
        {
            return Err(MatrixError::SingularPencil.into());
        }
        // Variables with no lead take as many equations with them.
        let (dynamic, fixed): (Vec<usize>, Vec<usize>) =
            (0..n).partition(|&j| j < k || self.lead.column(j).amax() > 0.0);
        let without_static = Svd::new(&self.current.select_columns(&fixed))?
            .left
            .columns_range(fixed.len()..)
            .transpose();
        let schur = ordered_schur(
            &(&without_static * self.current.select_columns(&dynamic)),
            &(without_static * self.lead.select_columns(&dynamic)),
            |root| root.norm() <= 1.0 + UNIT_ROOT_TOLERANCE,
        )?;
        let stable = schur.right.columns(0, schur.selected);
        let starts = Svd::new(&stable.rows(0, k).into_owned())?;
        let verdict =
            if starts.values.len() < k || starts.values.iter().any(|&x| x <= RANK_TOLERANCE) {
                Verdict::NoStableSolution
            } else if schur.selected > k {
                Verdict::Indeterminate
            } else {
                Verdict::Unique
            };
        let policy = (verdict == Verdict::Unique).then(|| {
            let jumps = stable.rows_range(k..)
                * scaled(&starts.right.transpose(), &starts.values, &vec![1.0; k]).transpose()
                * starts.left.transpose();
            let mut policy = Matrix::zeros(n - k, k);
            for (row, &variable) in jumps.row_iter().zip(&dynamic[k..]) {
                policy.set_row(variable - k, &row);
            }
            policy
        });
        let (explosive_roots, mut roots) = (dynamic.len() - schur.selected, schur.roots.clone());
        roots.sort_by(|a, b| a.norm().total_cmp(&b.norm()));
        Ok((
            Determinacy {
                verdict,
                roots,
                explosive_roots,
                forward_looking: dynamic.len() - k,
            },
            policy,
        ))
    }
}
