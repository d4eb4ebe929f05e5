//! The log-likelihood with its gradient.

use infoset::{Observed, Score};
use infoset_estimate::{Cause, Rejection};
use infoset_linalg::internal::{column, column_mut, zeros};

use super::differences::by_differences;
use super::{Likelihood, Numbers, Uncounted, rejection};
use crate::compile::Slot;
use crate::{Matrix, Vector};

/// How near an uncertain score's value must come to the likelihood, relative to size.
const AGREEMENT: f64 = 1e-8;

/// What the exact route gives beside the gradient.
struct Exact {
    value: f64,
    is_certain: bool,
}

impl Likelihood {
    /// The value of [`at`](Self::at), to rounding, with its derivative with respect to each value.
    ///
    /// The derivatives are exact, and cost a few likelihoods however many there are. Where that
    /// route does not apply they come from differences, at two or more likelihoods each.
    ///
    /// ```
    /// use infoset_model::{Likelihood, Matrix, ModelFile, Settings};
    ///
    /// let text = "
    ///     var y; varexo e; parameters rho;
    ///     model; y = rho*y(-1) + e; end;
    ///     shocks; var e = 1; end;
    ///     varobs y;
    ///     estimated_params; rho, beta_pdf, 0.5, 0.2; end;";
    /// let model = ModelFile::parse("ar.mod", text.as_bytes(), &Settings::default())?.model()?;
    /// let data = Matrix::from_column_slice(2, 1, &[1.0, 0.8]);
    /// let likelihood = Likelihood::new(&model, data, None)?.with_presample(1);
    /// assert!(likelihood.has_gradient());
    ///
    /// // The log-likelihood is a constant less (0.8 − rho)²/2.
    /// let mut gradient = [0.0];
    /// likelihood.gradient(&[0.5], &mut gradient)?;
    /// assert!((gradient[0] - 0.3).abs() < 1e-12);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn gradient(&self, values: &[f64], gradient: &mut [f64]) -> Result<f64, Rejection> {
        if gradient.len() != values.len() {
            let detail = "the gradient needs one place for each value";
            return Err(Rejection::new(Cause::Other, detail));
        }
        let (value, is_exact) = self.try_exactly(values, gradient)?;
        if !is_exact {
            by_differences(|values| self.at(values), values, value, gradient)?;
        }
        Ok(value)
    }

    /// Whether [`gradient`](Self::gradient) is exact at ordinary values.
    ///
    /// It is not with several agents or a continuum, with a planner, or if the model determines some
    /// of the data exactly.
    pub fn has_gradient(&self) -> bool {
        let is_exact =
            |values: &[f64]| Some(self.try_exactly(values, &mut values.to_vec()).ok()?.1);
        self.may_have_gradient()
            && (self.usual_counts).has_gradient(&self.estimated.parameters, is_exact)
    }

    /// Whether the gradient at these values needs no differences. It may change in any release.
    #[doc(hidden)]
    pub fn is_exact_at(&self, values: &[f64]) -> bool {
        (self.try_exactly(values, &mut values.to_vec())).is_ok_and(|found| found.1)
    }

    fn may_have_gradient(&self) -> bool {
        self.compiled.is_some() && (self.common.is_some() || self.model.agents().is_plain())
    }

    /// The log-likelihood, and whether `gradient` was filled.
    fn try_exactly(&self, values: &[f64], gradient: &mut [f64]) -> Result<(f64, bool), Rejection> {
        let exact = self.exactly(values, gradient)?;
        let exact = exact.filter(|_| gradient.iter().all(|x| x.is_finite()));
        let counts_all = |usual: Uncounted| usual.diffuse == 0 && usual.redundant == 0;
        if let Some(Exact {
            value,
            is_certain: true,
        }) = exact
            && self.uncounted().is_none_or(counts_all)
        {
            return Ok((value, true));
        }
        let value = self.at(values)?;
        let size = value.abs() + self.data.len() as f64;
        let agrees = |exact: Exact| (exact.value - value).abs() <= AGREEMENT * size;
        Ok((value, exact.is_some_and(agrees)))
    }

    fn exactly(&self, values: &[f64], gradient: &mut [f64]) -> Result<Option<Exact>, Rejection> {
        let is_valid = self.may_have_gradient() && self.estimated.check(values).is_ok();
        let Some(trace) =
            (self.compiled.as_ref().filter(|_| is_valid)).and_then(|x| x.trace(values))
        else {
            return Ok(None);
        };
        let numbers = trace.numbers();
        let (mut equations, errors) = self.equations(values, &numbers.derivatives)?;
        let failed = |error| rejection(&error);
        if let Some(agent) = &self.common {
            equations = (agent.choosing(equations).map_err(failed)?).with_selection(self.selection);
        }
        let observed = Observed {
            deviations: self.deviations(&numbers),
            errors,
            presample: self.presample,
            initial_variance: self.initial_variance,
        };
        let layout = &self.model.structure.layout;
        let signals = self.common.as_ref().map(|agent| &agent.signals[..]);
        let score = equations.score(&layout.lagged(), &self.observables, signals, &observed);
        // Errors about a trend are left out if they affect nothing, which a zero may only disguise.
        let is_safe =
            |score: &Score<_>| score.is_certain || signals.is_none() || !trace.has_vanished_entry();
        let Some(score) = score.map_err(failed)?.filter(is_safe) else {
            return Ok(None);
        };

        let mut on_numbers = Numbers {
            derivatives: (layout.entries.iter())
                .map(|entry| score.model[entry.slot as usize][(entry.row, entry.column)])
                .collect(),
            means: match self.means {
                Some(_) => Vector::zeros(self.observables.len()),
                None => score.means.column_sum(),
            },
            slopes: (score.means.row_iter().take(numbers.slopes.len()))
                .map(|row| row.iter().enumerate().map(|(t, x)| x * self.time(t)).sum())
                .collect(),
        };
        gradient.fill(0.0);
        self.estimated
            .errors
            .add_gradient(values, &score.errors, gradient);
        let on_shocks = &score.model[Slot::Shock as usize];
        let found = self
            .through_shocks(values, &numbers, on_shocks, &mut on_numbers, gradient)
            .and_then(|()| trace.add_gradient(&on_numbers, gradient));
        Ok(found.map(|()| Exact {
            value: score.value,
            is_certain: score.is_certain,
        }))
    }

    /// The data less their means and trends, with a column for each period.
    fn deviations(&self, numbers: &Numbers) -> Matrix {
        let ((periods, n), data) = (self.data.shape(), self.detrended(&numbers.slopes));
        let mut deviations = zeros(n, periods);
        for (j, mean) in self
            .means
            .as_ref()
            .unwrap_or(&numbers.means)
            .iter()
            .enumerate()
        {
            let row = deviations.as_mut_slice()[j..].iter_mut().step_by(n);
            row.zip(column(&data, j))
                .for_each(|(entry, x)| *entry = x - mean);
        }
        deviations
    }

    /// The solver's shocks have unit variance, so its loadings are the file's times a factor of their
    /// covariance. This splits a derivative with respect to that product.
    fn through_shocks(
        &self,
        values: &[f64],
        numbers: &Numbers,
        adjoint: &Matrix,
        on_numbers: &mut Numbers,
        gradient: &mut [f64],
    ) -> Option<()> {
        let shocks = &self.estimated.shocks;
        let (factor, declared) = (shocks.factor(values).ok()?.transpose(), shocks.names.len());
        let mut on_factor = zeros(declared, declared);
        for (at, entry) in self.model.structure.layout.entries.iter().enumerate() {
            if entry.slot == Slot::Shock && entry.column < declared {
                let row = || (0..declared).map(|j| adjoint[(entry.row, j)]);
                on_numbers.derivatives[at] = row()
                    .zip(column(&factor, entry.column))
                    .map(|(x, y)| x * y)
                    .sum();
                for (total, x) in column_mut(&mut on_factor, entry.column)
                    .iter_mut()
                    .zip(row())
                {
                    *total += numbers.derivatives[at] * x;
                }
            }
        }
        shocks.add_factor_gradient(values, factor, on_factor, gradient)
    }
}
