//! Models written as matrices, in BGW's form (1)–(5), in a TOML file.

mod arithmetic;
mod document;
mod layout;
mod parameters;
#[cfg(test)]
mod tests;

use std::path::Path;

use infoset::linalg::covariance_factor;
use infoset::{GeneralForm, Matrix};

use crate::error::{Error, ErrorKind};
use crate::source::Source;
use document::Document;
use layout::{Group, Layout};

/// A model in BGW's form (1)–(5), read from TOML. [`GeneralForm`] gives the equations.
///
/// ```
/// use infoset_model::MatrixFile;
///
/// let text = r#"
///     exogenous = ["level"]
///     errors = ["noise"]
///     B_zz = "rho"
///     S_zz = 1
///     C_iz = 1
///     C_iw = 1
///     S_ww = 4
///     [parameters]
///     rho = 0.9
/// "#;
/// let file = MatrixFile::parse("signal.toml", text.as_bytes(), &[("rho".into(), 0.5)])?;
/// assert_eq!(file.variables(), ["level", "noise"]);
/// let equilibrium = file.form()?.solve()?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct MatrixFile {
    variables: Vec<String>,
    shocks: Vec<String>,
    indicator_names: Vec<String>,
    indicators: Matrix,
    observables: Vec<String>,
    parameters: Vec<(String, f64)>,
    /// The number of free variables.
    free: usize,
    /// Equations (1)–(3).
    structure: GeneralForm,
    /// `B_ww`, `S_ww` and `S_zw`.
    error_transition: Matrix,
    error_covariance: Matrix,
    cross_covariance: Matrix,
    text: String,
}

impl MatrixFile {
    /// Reads a file. `overrides` replace values of its `[parameters]`, and those computed from them follow.
    pub fn read(path: &Path, overrides: &[(String, f64)]) -> Result<Self, Error> {
        Self::from_source(&Source::read(path)?, overrides)
    }

    /// Like [`read`](Self::read), for the contents of a file that errors will call `name`.
    pub fn parse(name: &str, bytes: &[u8], overrides: &[(String, f64)]) -> Result<Self, Error> {
        Self::from_source(&Source::decode(name, bytes)?, overrides)
    }

    fn from_source(source: &Source, overrides: &[(String, f64)]) -> Result<Self, Error> {
        let document = Document::parse(source)?;
        let parameters = parameters::read(&document, overrides)?;
        let layout = Layout::read(&document, &parameters.iter().cloned().collect())?;
        let variables = layout.variables();
        let indicators = indicators(&document, &layout, &variables)?;
        let indicator_names = layout.names(Group::Indicators).to_vec();
        let observable = [&variables[..], &indicator_names].concat();
        let observables = document.choose("varobs", &observable, "a variable or an indicator")?;
        let observables = observables
            .into_iter()
            .flatten()
            .map(|at| observable[at].clone());
        Ok(Self {
            shocks: shocks(&document, &layout)?,
            structure: structure(&document, &layout)?,
            observables: observables.collect(),
            free: layout.names(Group::Free).len(),
            error_transition: layout.joined(&["B_ww"]),
            error_covariance: layout.joined(&["S_ww"]),
            cross_covariance: layout.joined(&["S_zw"]),
            variables,
            indicator_names,
            indicators,
            parameters,
            text: source.text().replace('\r', ""),
        })
    }

    /// The names of `(y, k, z, w)`, the variables of [`GeneralForm::solve`].
    pub fn variables(&self) -> &[String] {
        &self.variables
    }

    /// For each column of the economy's shock loading, the exogenous variable or error whose innovation it is.
    ///
    /// Innovations are orthogonalised in order, and one with no variance of its own is left out.
    pub fn shocks(&self) -> &[String] {
        &self.shocks
    }

    /// The names of the indicators `i`. There are none if the file leaves agents fully informed.
    pub fn indicator_names(&self) -> &[String] {
        &self.indicator_names
    }

    /// `[C_iy C_ik C_iz C_iw]`: a row over [`variables`](Self::variables) for each named indicator.
    pub fn indicators(&self) -> &Matrix {
        &self.indicators
    }

    /// `varobs`: the variables and indicators that the econometrician sees.
    pub fn observables(&self) -> &[String] {
        &self.observables
    }

    /// The parameters in the file's order, with the values used.
    pub fn parameters(&self) -> &[(String, f64)] {
        &self.parameters
    }

    /// The file's text and the values used.
    #[doc(hidden)]
    pub fn contents(&self) -> String {
        let values = self.parameters.iter();
        let values = values.map(|(name, value)| crate::fingerprint::line(name, *value));
        [self.text.clone(), Vec::from_iter(values).join("\n")].join("\n")
    }

    /// The model with the file's indicators. If it has none, agents see every state.
    pub fn form(&self) -> Result<GeneralForm, Error> {
        if !self.indicator_names.is_empty() {
            return self.form_observing(&self.indicators);
        }
        let states = self.variables.len() - self.free;
        self.form_observing(&Matrix::identity(states, states).insert_columns(0, self.free, 0.0))
    }

    /// The model in which agents see these combinations of [`variables`](Self::variables) instead.
    pub fn form_observing(&self, rows: &Matrix) -> Result<GeneralForm, Error> {
        let (all, errors) = (self.variables.len(), self.error_transition.nrows());
        if rows.ncols() != all {
            let message = format!(
                "indicators need a column for each of the {all} variables, not {}",
                rows.ncols()
            );
            return Err(Error::new(ErrorKind::Value, message));
        }
        let on_errors = rows.columns(all - errors, errors).into_owned();
        self.structure
            .clone()
            .with_indicators(rows.columns(0, all - errors).into_owned())
            .and_then(|form| {
                form.with_measurement_errors(
                    on_errors,
                    self.error_transition.clone(),
                    &self.error_covariance,
                )
            })
            .and_then(|form| form.with_cross_covariance(&self.cross_covariance))
            .map_err(refused)
    }
}

fn refused(error: infoset::Error) -> Error {
    Error::new(ErrorKind::Value, error.to_string())
}

fn structure(document: &Document, layout: &Layout) -> Result<GeneralForm, Error> {
    let mut form = GeneralForm::new(
        layout.joined(&["A_yy"]),
        layout.joined(&["B_yy", "B_yk", "B_yz"]),
        layout.joined(&["B_ky", "B_kk", "B_kz"]),
        layout.joined(&["B_zz"]),
        layout.joined(&["S_zz"]),
    )
    .map_err(refused)?;
    if let Some(choices) =
        document.choose("choices", layout.names(Group::Free), "a free variable")?
    {
        form = form.with_choices(choices).map_err(refused)?;
    }
    if document.flag("estimates_in_expectations")? {
        form = form.with_estimates_in_expectational_equations();
    }
    Ok(form)
}

/// Checks the covariances, and names the innovations that have a variance of their own.
fn shocks(document: &Document, layout: &Layout) -> Result<Vec<String>, Error> {
    let factor = |key: &str, covariance: &Matrix| {
        covariance_factor(covariance).map_err(|error| {
            document.at_key(
                key,
                ErrorKind::Value,
                format!("`{key}` is not valid: {error}"),
            )
        })
    };
    let [structural, errors, cross] = ["S_zz", "S_ww", "S_zw"].map(|key| layout.joined(&[key]));
    factor("S_zz", &structural)?;
    factor("S_ww", &errors)?;
    let joint = factor(
        "S_zw",
        &nalgebra::stack![structural, cross; cross.transpose(), errors],
    )?;
    let names = [Group::Exogenous, Group::Errors]
        .into_iter()
        .flat_map(|group| layout.names(group));
    let own = names.enumerate().filter(|&(at, _)| joint[(at, at)] != 0.0);
    Ok(own.map(|(_, name)| name.clone()).collect())
}

/// An indicator that has a variable's name is that variable, and then needs no `C` matrices.
fn indicators(document: &Document, layout: &Layout, variables: &[String]) -> Result<Matrix, Error> {
    const KEYS: [&str; 4] = ["C_iy", "C_ik", "C_iz", "C_iw"];
    let identity = Matrix::identity(variables.len(), variables.len());
    if KEYS.iter().all(|key| document.get(key).is_none()) {
        let seen = document.choose(
            "indicators",
            variables,
            "a variable, and no `C` matrix defines it",
        )?;
        return Ok(identity.select_rows(&seen.unwrap_or_default()));
    }
    let rows = layout.joined(&KEYS);
    for (name, row) in layout.names(Group::Indicators).iter().zip(rows.row_iter()) {
        let namesake = variables.iter().position(|variable| variable == name);
        if namesake.is_some_and(|at| row != identity.row(at)) {
            let message = format!(
                "the indicator `{name}` has the name of a variable, but the `C` matrices make it something else"
            );
            return Err(document
                .at_key("indicators", ErrorKind::Name, message)
                .with_help("give it a name of its own"));
        }
    }
    Ok(rows)
}
