//! Models as BGW write them in §2.1.

use infoset_linalg::internal::{blocks, check_matrix, thin_factor};

use crate::{Error, Matrix, Result, Selection};

/// A model in BGW's general form (1)–(5).
///
/// ```text
/// A_yy E y[t+1] = B_yy y[t] + B_yk k[t] + B_yz z[t]               (1)  free variables
///        k[t+1] = B_ky y[t] + B_kk k[t] + B_kz z[t]               (2)  predetermined variables
///        z[t+1] = B_zz z[t] + ζ[t+1]                              (3)  exogenous variables
///          i[t] = C_iy y[t] + C_ik k[t] + C_iz z[t] + C_iw w[t]   (4)  indicators
///        w[t+1] = B_ww w[t] + ω[t+1]                              (5)  measurement errors
/// ```
///
/// `A_yy` may be singular: (1) then includes static equations. The state is `ξ = (k, z, w)`. The
/// coefficients of an equation are passed side by side, in the order `(y, k, z)`.
///
/// ```
/// use infoset::nalgebra::{self, dmatrix};
/// use infoset::{GeneralForm, Revelation};
///
/// // Consumption c and the return r are free, capital is predetermined and technology exogenous.
/// let equilibrium = GeneralForm::new(
///     dmatrix![1.0, -1.0; 0.0, 0.0],                               // E c⁺ − E r⁺ = c
///     dmatrix![1.0, 0.0, 0.0, 0.0; 0.0, -1.0, -0.026, 0.026],      // 0 = −r + 0.026 (a − k)
///     dmatrix![-0.09, 0.0, 1.01, 0.08],
///     dmatrix![0.95],
///     dmatrix![1.0],
/// )?
/// .with_indicators(dmatrix![0.0, 1.0, 0.0, 0.0])?
/// .solve()?;
/// assert_eq!(equilibrium.filter().revelation(), Revelation::Never);
/// # Ok::<(), infoset::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct GeneralForm {
    pub(super) lead: Matrix,
    pub(super) free: Matrix,
    pub(super) predetermined: Matrix,
    pub(super) exogenous: Matrix,
    pub(super) indicators: Matrix,
    pub(super) error_loading: Matrix,
    pub(super) error_transition: Matrix,
    /// `S`, the covariance of `(ζ, ω)`.
    pub(super) covariance: Matrix,
    pub(super) choices: Option<Vec<usize>>,
    pub(super) estimates_in_expectations: bool,
    pub(super) selection: Selection,
}

impl GeneralForm {
    /// Equations (1)–(3): `A_yy`, `[B_yy B_yk B_yz]`, `[B_ky B_kk B_kz]`, `B_zz` and `Var ζ`.
    ///
    /// Agents see `k` and `z` until [`with_indicators`](Self::with_indicators) says otherwise.
    pub fn new(
        lead: Matrix,
        free: Matrix,
        predetermined: Matrix,
        exogenous: Matrix,
        shock_covariance: Matrix,
    ) -> Result<Self> {
        let (q, k, z) = (lead.nrows(), predetermined.nrows(), exogenous.nrows());
        check_matrix("lead matrix A_yy", &lead, q, q)?;
        check_matrix("matrix [B_yy B_yk B_yz]", &free, q, q + k + z)?;
        check_matrix("matrix [B_ky B_kk B_kz]", &predetermined, k, q + k + z)?;
        check_matrix("matrix B_zz", &exogenous, z, z)?;
        thin_factor("shock covariance", &shock_covariance, z)?;
        Ok(Self {
            lead,
            free,
            predetermined,
            exogenous,
            indicators: Matrix::identity(k + z, k + z).insert_columns(0, q, 0.0),
            error_loading: Matrix::zeros(k + z, 0),
            error_transition: Matrix::zeros(0, 0),
            covariance: shock_covariance,
            choices: None,
            estimates_in_expectations: false,
            selection: Selection::default(),
        })
    }

    /// Sets `[C_iy C_ik C_iz]` of (4). It removes any measurement errors, so call it before adding them.
    pub fn with_indicators(self, indicators: Matrix) -> Result<Self> {
        let n = indicators.nrows();
        check_matrix("matrix [C_iy C_ik C_iz]", &indicators, n, self.free.ncols())?;
        Self { indicators, ..self }.with_measurement_errors(
            Matrix::zeros(n, 0),
            Matrix::zeros(0, 0),
            &Matrix::zeros(0, 0),
        )
    }

    /// Sets `C_iw`, `B_ww` and `Var ω`, with `ω` independent of `ζ`.
    pub fn with_measurement_errors(
        self,
        loading: Matrix,
        transition: Matrix,
        covariance: &Matrix,
    ) -> Result<Self> {
        let (z, w) = (self.exogenous.nrows(), transition.nrows());
        check_matrix("matrix B_ww", &transition, w, w)?;
        check_matrix("matrix C_iw", &loading, self.indicators.nrows(), w)?;
        thin_factor("measurement error covariance", covariance, w)?;
        let structural = self.covariance.view((0, 0), (z, z)).into_owned();
        let covariance = blocks(
            &structural,
            &Matrix::zeros(z, w),
            &Matrix::zeros(w, z),
            covariance,
        );
        Ok(Self {
            error_loading: loading,
            error_transition: transition,
            covariance,
            ..self
        })
    }

    /// Sets `S_ζω = Cov(ζ, ω)`, for the measurement errors already given.
    pub fn with_cross_covariance(mut self, cross: &Matrix) -> Result<Self> {
        let (z, w) = (self.exogenous.nrows(), self.error_transition.nrows());
        check_matrix("cross covariance S_ζω", cross, z, w)?;
        self.covariance.view_mut((0, z), (z, w)).copy_from(cross);
        self.covariance.view_mut((z, 0), (w, z)).tr_copy_from(cross);
        thin_factor(
            "joint covariance of shocks and measurement errors",
            &self.covariance,
            z + w,
        )?;
        Ok(self)
    }

    /// Says which elements of `y` are the choices `c`, which agents base on their estimates. The
    /// static equations must determine the others, which respond to the true state.
    ///
    /// This is part of the model: unless the state is revealed, other choices give another equilibrium.
    ///
    /// By default the choices are found from the equations, preferring variables that appear on the
    /// right of an expectational equation, then those with a lead, then the earlier ones.
    pub fn with_choices(self, choices: Vec<usize>) -> Result<Self> {
        let q = self.lead.nrows();
        match choices
            .iter()
            .enumerate()
            .find(|&(at, choice)| *choice >= q || choices[..at].contains(choice))
        {
            Some((_, choice)) => Err(Error::InvalidArgument(format!(
                "the choice at index {choice} is repeated, or is not among the {q} free variables"
            ))),
            None => Ok(Self {
                choices: Some(choices),
                ..self
            }),
        }
    }

    /// Sets which equilibrium is solved for.
    #[must_use]
    pub fn with_selection(self, selection: Selection) -> Self {
        Self { selection, ..self }
    }

    /// Replaces the states in the expectational equations by the agents' estimates of them, so that
    /// the model is informationally feasible whatever they see (end of Appendix A).
    #[must_use]
    pub fn with_estimates_in_expectational_equations(self) -> Self {
        Self {
            estimates_in_expectations: true,
            ..self
        }
    }
}
