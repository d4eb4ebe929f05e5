//! Sims's (2002) canonical form, with the sunspot solutions of Lubik and Schorfheide (2003), as in
//! Herbst's eqs. 6–13.

use infoset_linalg::internal::{
    Svd, balanced_units, check_finite, check_matrix, check_residual, hstack,
    orthonormal_completion, product, scaled, sum,
};
use infoset_linalg::{Error as MatrixError, UNIT_ROOT_TOLERANCE, ordered_schur};

use super::{Determinacy, Verdict};
use crate::{Error, Matrix, Result, StateSpace};

/// `Γ₀ s[t] = Γ₁ s[t−1] + Ψ ε[t] + Π η[t]`, where the expectation errors `η` are part of the solution.
///
/// `Γ₀` may be singular. Shocks have unit variance. As in Sims (2002), a solution exists if `η` can
/// offset the shocks' effect on the explosive roots, starting from a point that does not explode.
#[derive(Clone, Debug)]
pub struct CanonicalForm {
    current: Matrix,
    lag: Matrix,
    shocks: Matrix,
    errors: Matrix,
}

/// Every stable solution of a [`CanonicalForm`].
///
/// ```text
/// s[t] = transition · s[t−1] + impact · ε[t] + sunspot_impact · u[t]
/// η[t] = errors_on_shocks · ε[t] + errors_on_sunspots · u[t]        u[t] = M̃ ε[t] + M_ζ ζ[t]
/// ```
///
/// `u` is any unforecastable process. It has no elements if the solution is unique.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct CanonicalSolution {
    /// `T`. From a state off the stable path, it includes the jump in `η` that returns to the path,
    /// if there is one.
    pub transition: Matrix,
    /// `R` when `M̃ = 0`.
    pub impact: Matrix,
    /// The effect of `u`, with one column for each degree of indeterminacy.
    pub sunspot_impact: Matrix,
    /// `−V₁D₁₁⁻¹U₁'Ψ_x` of (12).
    pub errors_on_shocks: Matrix,
    /// `V₂` of (12), less any direction that `Π` ignores. Its columns are orthonormal.
    pub errors_on_sunspots: Matrix,
    /// The verdict and the roots. Each expectation error counts as a forward-looking variable.
    pub determinacy: Determinacy,
}

/// An orthonormal basis of the columns, each with its largest entry positive.
fn orthonormal(columns: &Matrix) -> Matrix {
    let mut basis = orthonormal_completion(columns)
        .columns(0, columns.ncols())
        .into_owned();
    for mut column in basis.column_iter_mut() {
        column *= column[column.iamax()].signum();
    }
    basis
}

impl CanonicalForm {
    /// The system with the matrices `Γ₀`, `Γ₁`, `Ψ` and `Π`.
    pub fn new(current: Matrix, lag: Matrix, shocks: Matrix, errors: Matrix) -> Result<Self> {
        let n = current.nrows();
        check_matrix("matrix Γ₀", &current, n, n)?;
        check_matrix("matrix Γ₁", &lag, n, n)?;
        check_matrix("matrix Ψ", &shocks, n, shocks.ncols())?;
        check_matrix("matrix Π", &errors, n, errors.ncols())?;
        Ok(Self {
            current,
            lag,
            shocks,
            errors,
        })
    }

    /// The verdict on existence and uniqueness, and the roots.
    pub fn determinacy(&self) -> Result<Determinacy> {
        match self.solve() {
            Err(Error::NoUniqueSolution(determinacy)) => Ok(*determinacy),
            solved => Ok(solved?.determinacy),
        }
    }

    /// All stable solutions, one or many. It is [`Error::NoUniqueSolution`] only if there is none.
    pub fn solve(&self) -> Result<CanonicalSolution> {
        let (rows, units) = balanced_units(
            &self.current.abs().sup(&self.lag.abs()),
            &hstack(&[&self.shocks, &self.errors]),
        );
        let (current, lag) = (
            scaled(&self.current, &rows, &units),
            scaled(&self.lag, &rows, &units),
        );
        // Each shock and error is measured so that its largest effect is one.
        let normalised = |loading: &Matrix| {
            let balanced = scaled(loading, &rows, &vec![1.0; loading.ncols()]);
            let sizes: Vec<f64> = balanced
                .column_iter()
                .map(|c| {
                    if c.amax() > 0.0 {
                        c.amax().recip()
                    } else {
                        1.0
                    }
                })
                .collect();
            (
                scaled(loading, &rows, &sizes),
                Matrix::from_diagonal(&sizes.into()),
            )
        };
        let ((shocks, _), (errors, error_units)) =
            (normalised(&self.shocks), normalised(&self.errors));
        let schur = ordered_schur(&lag, &current, |root| {
            root.norm() <= 1.0 + UNIT_ROOT_TOLERANCE
        })?;
        let stable = schur.selected;

        // (10) and (11).
        let explosive = schur.left.columns_range(stable..).transpose();
        let (to_offset, offsets) = (&explosive * &shocks, Svd::new(&(&explosive * &errors))?);
        let rank = offsets.rank(1.0);
        let exists = (offsets.left.columns_range(rank..).transpose() * &to_offset).amax() < 1e-9;
        let free = offsets.right.columns_range(rank..);
        let effective = Svd::new(&(&errors * free))?;
        let sunspots = effective.rank(1.0);
        let mut roots = schur.roots.clone();
        roots.sort_by(|a, b| a.norm().total_cmp(&b.norm()));
        let verdict = match (exists, sunspots) {
            (false, _) => Verdict::NoStableSolution,
            (true, 0) => Verdict::Unique,
            (true, _) => Verdict::Indeterminate,
        };
        let determinacy = Determinacy {
            verdict,
            explosive_roots: roots.len() - stable,
            forward_looking: errors.ncols(),
            roots,
        };
        if !exists {
            return Err(Error::NoUniqueSolution(Box::new(determinacy)));
        }

        // (12), with the shortest η in the units given.
        let coordinates = scaled(
            &(offsets.left.columns(0, rank).transpose() * explosive),
            &offsets.values[..rank],
            &rows.iter().map(|size| size.recip()).collect::<Vec<_>>(),
        );
        let needed = -(&error_units * offsets.right.columns(0, rank) * coordinates);
        let unrestricted = &error_units * free * &effective.right;
        let ignored_first = orthonormal(&hstack(&[
            &unrestricted.columns_range(sunspots..).into_owned(),
            &unrestricted.columns(0, sunspots).into_owned(),
        ]));
        let offset = &needed - &ignored_first * ignored_first.tr_mul(&needed);
        let errors_on_shocks = &offset * &self.shocks;
        let errors_on_sunspots = ignored_first
            .columns_range(ignored_first.ncols() - sunspots..)
            .into_owned();

        let leading = schur
            .t
            .view((0, 0), (stable, stable))
            .solve_upper_triangular(&schur.left.columns(0, stable).transpose());
        let response =
            schur.right.columns(0, stable) * leading.ok_or(MatrixError::SingularPencil)?;
        let pushes = hstack(&[
            &sum(&self.shocks, &product(&self.errors, &errors_on_shocks)),
            &(&self.errors * &errors_on_sunspots),
        ]);
        let size = scaled(
            &hstack(&[&self.shocks, &pushes]),
            &rows,
            &vec![1.0; shocks.ncols() + pushes.ncols()],
        )
        .amax()
        .max(f64::MIN_POSITIVE);
        let balanced = scaled(&pushes, &rows, &vec![1.0; pushes.ncols()]);
        check_residual(
            "solver for the canonical form",
            (current * &response * &balanced - balanced).norm() / size,
            1e-7,
        )?;
        let response = Matrix::from_fn(rows.len(), rows.len(), |i, j| {
            response[(i, j)] * units[i] / rows[j]
        });
        // The errors offset a start off the stable path just as they offset a shock.
        let inherited = sum(&self.lag, &product(&self.errors, &(offset * &self.lag)));
        let (transition, impacts) = (product(&response, &inherited), product(&response, &pushes));
        check_finite("solution", transition.iter().chain(&impacts))?;
        Ok(CanonicalSolution {
            transition,
            impact: impacts.columns(0, shocks.ncols()).into_owned(),
            sunspot_impact: impacts.columns_range(shocks.ncols()..).into_owned(),
            errors_on_shocks,
            errors_on_sunspots,
            determinacy,
        })
    }
}

impl CanonicalSolution {
    /// The solution with the given `M̃` and `M_ζ`, observing `s`. Its shocks are `ε` and then `ζ`.
    ///
    /// Both matrices have one row for each column of [`sunspot_impact`](Self::sunspot_impact).
    pub fn state_space(&self, on_shocks: &Matrix, on_sunspots: &Matrix) -> Result<StateSpace> {
        let ((n, shocks), degree) = (self.impact.shape(), self.sunspot_impact.ncols());
        check_matrix("matrix M̃", on_shocks, degree, shocks)?;
        check_matrix("matrix M_ζ", on_sunspots, degree, on_sunspots.ncols())?;
        let loading = hstack(&[
            &sum(&self.impact, &(&self.sunspot_impact * on_shocks)),
            &(&self.sunspot_impact * on_sunspots),
        ]);
        StateSpace::new(self.transition.clone(), loading, Matrix::identity(n, n))
    }
}
