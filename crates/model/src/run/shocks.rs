//! The covariances of shocks and of measurement errors.

use std::collections::{BTreeMap, HashMap};

use infoset_linalg::covariance_factor;

use super::{Doubt, Interpreter, Known};
use crate::Matrix;
use crate::compile::Kind;
use crate::estimated::{Covariance, Index, Quantity};
use crate::fault::{Fault, Result};
use crate::syntax::{Expr, Name, Shock, Statement, find};

#[derive(Default)]
pub struct Shocks {
    /// By ordered pairs of indices: shocks first, then observables. Each has its place in the file.
    entries: BTreeMap<(usize, usize), (Known, usize)>,
    /// The entries that were given as correlations, which estimation keeps as such.
    correlations: BTreeMap<(usize, usize), f64>,
    /// A line that sets some entries, though it is not known which.
    pub doubt: Option<Doubt>,
    /// A line that may do anything, but that came before any shock was described.
    early_doubt: Option<Doubt>,
    /// A path for a `varexo_det` variable, which forecasts would follow.
    pub deterministic_path: Option<usize>,
}

impl Shocks {
    pub fn set(&mut self, a: usize, b: usize, value: Known, at: usize) {
        self.entries.insert((a.min(b), a.max(b)), (value, at));
        self.correlations.remove(&(a.min(b), a.max(b)));
    }

    pub fn is_set(&self, a: usize, b: usize) -> bool {
        self.entries.contains_key(&(a.min(b), a.max(b)))
    }

    /// As in Dynare, this fixes the covariance: a later change of variance does not move it.
    pub fn correlate(&mut self, a: usize, b: usize, correlation: Known, at: usize) {
        let variance = |i| {
            self.entries
                .get(&(i, i))
                .map_or(Ok(0.0), |entry| entry.0.clone())
        };
        let covariance = correlation.clone().and_then(|correlation| {
            if correlation.abs() > 1.0 {
                return Err(Fault::value(
                    at,
                    format!("a correlation of {correlation} is outside −1 to 1"),
                )
                .into());
            }
            Ok(correlation * (variance(a)? * variance(b)?).sqrt())
        });
        self.set(a, b, covariance, at);
        if let Ok(correlation) = correlation {
            self.correlations.insert((a.min(b), a.max(b)), correlation);
        }
    }

    /// The standard deviation or the correlation of an ordered pair, if it is set.
    pub fn calibrated(&self, a: usize, b: usize) -> Option<Known> {
        let entry = |a, b| self.entries.get(&(a, b)).map(|entry| entry.0.clone());
        let value = entry(a, b)?;
        Some(match self.correlations.get(&(a, b)) {
            _ if a == b => value.map(f64::sqrt),
            Some(&correlation) => value.map(|_| correlation),
            None => {
                let (first, second) = (entry(a, a)?, entry(b, b)?);
                value.and_then(|value| Ok(value / (first? * second?).sqrt()))
            }
        })
    }

    /// The covariance of the indices from `first`, as a function of the values that are `estimated`.
    pub fn covariance(
        &self,
        first: usize,
        names: Vec<String>,
        of: &'static str,
        estimated: &HashMap<Index, usize>,
    ) -> Result<Covariance> {
        let range = (first, 0)..(first + names.len(), 0);
        let free: BTreeMap<(usize, usize), usize> = (estimated.iter())
            .filter_map(|(index, &k)| match *index {
                Index::Pair(a, b) if range.contains(&(a, b)) => Some(((a, b), k)),
                _ => None,
            })
            .collect();
        if free.is_empty() {
            self.matrix(first, &Vec::from_iter(names.iter().map(String::as_str)), of)?;
        }
        let mut covariance = Covariance {
            of,
            deviations: vec![Quantity::Calibrated(0.0); names.len()],
            names,
            ..Covariance::default()
        };
        for (&(a, b), (value, at)) in self.entries.range(range) {
            let (i, j, value) = (a - first, b - first, *value.as_ref().unwrap_or(&0.0));
            if free.contains_key(&(a, b)) {
                continue;
            }
            check_entry(&covariance.names[i], i == j, value, *at)?;
            match self.correlations.get(&(a, b)).filter(|_| !free.is_empty()) {
                _ if i == j => covariance.deviations[i] = Quantity::Calibrated(value.sqrt()),
                Some(&kept) => (covariance.correlations).push((i, j, Quantity::Calibrated(kept))),
                None if value != 0.0 => covariance.covariances.push((i, j, value)),
                None => {}
            }
        }
        for ((a, b), k) in free {
            if a == b {
                covariance.deviations[a - first] = Quantity::Estimated(k);
            } else {
                (covariance.correlations).push((a - first, b - first, Quantity::Estimated(k)));
            }
        }
        Ok(covariance)
    }

    /// Moves the entries from `first` to the estimated values.
    pub fn adopt(&mut self, first: usize, covariance: &Covariance, values: &[f64], at: usize) {
        for (i, deviation) in covariance.deviations.iter().enumerate() {
            if let Quantity::Estimated(k) = *deviation {
                self.set(first + i, first + i, Ok(values[k].powi(2)), at);
            }
        }
        for &(i, j, correlation) in &covariance.correlations {
            self.correlate(first + i, first + j, Ok(correlation.at(values)), at);
        }
    }

    /// Makes this the covariance of the indices from `first`, and tells whether a known entry changed.
    pub fn replace(
        &mut self,
        first: usize,
        covariance: &Matrix,
        differs: fn(f64, f64) -> bool,
        at: usize,
    ) -> bool {
        (self.doubt, self.early_doubt) = (None, None);
        let mut has_changed = false;
        for j in 0..covariance.ncols() {
            for i in 0..=j {
                let (own, value) = (
                    self.entries.get(&(first + i, first + j)),
                    covariance[(i, j)],
                );
                match own.map(|entry| &entry.0) {
                    None if value == 0.0 => continue,
                    Some(Ok(own)) if !differs(*own, value) && !value.is_nan() => continue,
                    Some(Ok(_)) => has_changed = true,
                    _ => {}
                }
                self.set(first + i, first + j, Ok(value), at);
            }
        }
        has_changed
    }

    /// Notes a line that may do anything.
    pub fn suspect(&mut self, doubt: &Doubt) {
        for entry in self.entries.values_mut() {
            entry.0 = Err(doubt.clone());
        }
        self.early_doubt = Some(doubt.clone());
    }

    pub fn first_doubt(&self) -> Option<Doubt> {
        let entry = || {
            self.entries
                .values()
                .find_map(|entry| entry.0.clone().err())
        };
        self.doubt
            .clone()
            .or_else(entry)
            .or_else(|| self.early_doubt.clone())
    }

    /// The covariance of the indices from `first`, which have these names. Doubtful entries are zero.
    pub fn matrix(&self, first: usize, names: &[&str], what: &str) -> Result<Matrix> {
        let mut matrix = Matrix::zeros(names.len(), names.len());
        let mut correlated = None;
        for (&(a, b), (value, at)) in self.entries.range((first, 0)..(first + names.len(), 0)) {
            let (i, j, value) = (a - first, b - first, *value.as_ref().unwrap_or(&0.0));
            check_entry(names[i], i == j, value, *at)?;
            (matrix[(i, j)], matrix[(j, i)]) = (value, value);
            if i != j && value != 0.0 {
                correlated = correlated.max(Some(*at));
            }
        }
        match correlated {
            Some(at) if covariance_factor(&matrix).is_err() => {
                Err(Fault::value(at, format!("the covariance matrix of the {what} is not positive semidefinite"))
                    .help("the covariances are too large for the variances, or the correlations contradict one another"))
            }
            _ => Ok(matrix),
        }
    }
}

fn check_entry(name: &str, is_variance: bool, value: f64, at: usize) -> Result<()> {
    if value.is_finite() && !(is_variance && value < 0.0) {
        return Ok(());
    }
    let noun = if is_variance {
        "the variance"
    } else {
        "a covariance"
    };
    Err(Fault::value(at, format!("{noun} of `{name}` is {value}")))
}

impl Interpreter<'_> {
    /// The index of a shock, or of the measurement error of an observable.
    pub(super) fn disturbance(&self, name: &Name) -> Result<usize> {
        let symbols = self.symbols();
        match symbols.among(name, &[Kind::Shock, Kind::Variable])? {
            (Kind::Shock, index) => Ok(index),
            _ => match symbols
                .observables
                .iter()
                .position(|observable| *observable == name.text)
            {
                Some(index) => Ok(symbols.shocks.len() + index),
                None => Err(Fault::name(
                    name.at,
                    format!(
                        "`{name}` is not a shock, and only a variable in `varobs` has a measurement error"
                    ),
                )),
            },
        }
    }

    pub(super) fn disturbances(&self, a: &Name, b: &Name) -> Result<(usize, usize)> {
        let (i, j, shocks) = (
            self.disturbance(a)?,
            self.disturbance(b)?,
            self.symbols().shocks.len(),
        );
        if (i < shocks) != (j < shocks) {
            return Err(Fault::value(
                a.at,
                "a shock cannot be correlated with a measurement error",
            ));
        }
        Ok((i, j))
    }

    pub(super) fn shocks_block(&mut self, statement: &Statement, entries: &[Shock]) -> Result<()> {
        if let Some(option) = statement
            .options
            .iter()
            .find(|option| !option.name.is("overwrite"))
        {
            let fault = Fault::syntax(
                option.name.at,
                format!("`shocks` has no option `{}`", option.name),
            );
            return Err(fault.suggest(&option.name.text, ["overwrite"]));
        }
        if find(&statement.options, "overwrite").is_some() {
            self.origins.forget_pairs();
            self.shocks = Shocks {
                doubt: self.conditional(statement.head.at),
                ..Shocks::default()
            };
        }
        self.shocks.early_doubt = None;
        let mut correlations = Vec::new();
        for entry in entries {
            match entry {
                Shock::Deviation(name, expr) | Shock::Variance(name, expr) => {
                    let index = self.disturbance(name)?;
                    self.origins.assign_pair(index, index, expr, name.at);
                    let power = if matches!(entry, Shock::Deviation(..)) {
                        2
                    } else {
                        1
                    };
                    let value = self.evaluate(expr, name.at, false)?;
                    self.shocks
                        .set(index, index, value.map(|x| x.powi(power)), name.at);
                }
                Shock::Covariance(a, b, expr) | Shock::Correlation(a, b, expr) => {
                    let (i, j) = self.disturbances(a, b)?;
                    self.origins.assign_pair(i, j, expr, a.at);
                    let value = self.evaluate(expr, a.at, false)?;
                    match entry {
                        Shock::Covariance(..) => self.shocks.set(i, j, value, a.at),
                        _ => correlations.push((i, j, value, a.at)),
                    }
                }
                Shock::Path(name, ..) => {
                    if self
                        .symbols()
                        .among(name, &[Kind::Shock, Kind::Deterministic])?
                        .0
                        == Kind::Deterministic
                    {
                        self.shocks.deterministic_path = Some(name.at);
                    }
                    self.skipped
                        .push((name.at, format!("var {name}; periods ...; values ...")));
                }
            }
        }
        for (i, j, value, at) in correlations {
            self.shocks.correlate(i, j, value, at);
        }
        Ok(())
    }

    /// `Sigma_e`, given by its upper or its lower triangle, or in full.
    pub(super) fn triangle(&mut self, head: &Name, rows: &[Vec<Expr>]) -> Result<()> {
        let n = self.symbols().shocks.len();
        let shaped = |length: &dyn Fn(usize) -> usize| {
            rows.len() == n && (0..n).all(|i| rows[i].len() == length(i))
        };
        let upper = shaped(&|i| n - i);
        if !upper && !shaped(&|i| i + 1) && !shaped(&|_| n) {
            return Err(Fault::value(
                head.at,
                format!("`Sigma_e` must be the upper or lower triangle of a {n}×{n} matrix"),
            ));
        }
        (self.shocks.doubt, self.shocks.early_doubt) = (None, None);
        let mut given = BTreeMap::new();
        for (i, row) in rows.iter().enumerate() {
            for (k, expr) in row.iter().enumerate() {
                let j = if upper { i + k } else { k };
                self.origins.assign_pair(i, j, expr, head.at);
                let value = self.evaluate(expr, head.at, false)?;
                if let Ok(value) = value
                    && given
                        .insert((i.min(j), i.max(j)), value)
                        .is_some_and(|mirror| mirror != value)
                {
                    return Err(Fault::value(head.at, "`Sigma_e` is not symmetric"));
                }
                self.shocks.set(i, j, value, head.at);
            }
        }
        Ok(())
    }
}
