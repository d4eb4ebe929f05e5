//! A model file: read once, then run command by command.

use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::compile::{Structure, Symbols};
use crate::run::{self, Program, Stored};
use crate::{Error, ErrorKind, Expanded, Model, Step, Steps, Warning, macros, nearest, syntax};

/// What the command line changes in a file.
#[derive(Clone, Debug, Default)]
pub struct Settings {
    defines: Vec<(String, String)>,
    values: Vec<(String, f64)>,
    calibration: Option<PathBuf>,
    dynare: Option<DynareVersion>,
}

/// The release of Dynare that a file was written for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DynareVersion {
    /// Dynare 5 or earlier, in which a second `estimated_params` block replaces the first.
    Five,
    /// Dynare 6, in which it adds to it.
    Six,
}

impl Settings {
    /// Defines a macro variable, as `-D name=value` does.
    #[must_use]
    pub fn define(mut self, name: impl Into<String>, value: &str) -> Self {
        self.defines.push((name.into(), value.to_owned()));
        self
    }

    /// Replaces every assignment to a parameter, so that parameters computed from it follow.
    ///
    /// For an estimated parameter this is also the starting value.
    #[must_use]
    pub fn set(mut self, name: impl Into<String>, value: f64) -> Self {
        self.values.push((name.into(), value));
        self
    }

    /// Takes the parameters, the steady state and the shocks' covariance from the `NAME_results.mat`
    /// of a run of Dynare, in place of MATLAB code. They must solve the file's static equations.
    #[must_use]
    pub fn calibration(mut self, results: impl Into<PathBuf>) -> Self {
        self.calibration = Some(results.into());
        self
    }

    /// Reads the file as this release does. Otherwise it is Dynare 5, with a warning where that
    /// matters, unless the file has a statement that only Dynare 6 has.
    #[must_use]
    pub fn dynare(mut self, version: DynareVersion) -> Self {
        self.dynare = Some(version);
        self
    }

    /// The value that is set for each parameter, if any.
    fn fixed(&self, symbols: &Symbols) -> Result<Vec<Option<f64>>, Error> {
        let names = || symbols.parameters.iter().map(|symbol| symbol.name.as_str());
        let mut fixed = vec![None; symbols.parameters.len()];
        for (name, value) in &self.values {
            let Some(index) = names().position(|known| known == name) else {
                let error = Error::new(
                    ErrorKind::Name,
                    format!("cannot set `{name}`: the file declares no such parameter"),
                );
                return Err(match nearest(name, names()) {
                    Some(near) => error.with_help(format!("did you mean `{near}`?")),
                    None => error.with_help(format!(
                        "its parameters are {}",
                        crate::fault::list(names())
                    )),
                });
            };
            if !value.is_finite() {
                return Err(Error::new(
                    ErrorKind::Value,
                    format!("cannot set `{name}` to {value}"),
                ));
            }
            fixed[index] = Some(*value);
        }
        Ok(fixed)
    }
}

/// A Dynare model file, parsed and differentiated.
///
/// It displays as an equivalent file, with macros expanded and without comments.
pub struct ModelFile {
    program: Program,
    warnings: Vec<Warning>,
}

impl ModelFile {
    /// Reads a file and those that it includes.
    pub fn read(path: &Path, settings: &Settings) -> Result<Self, Error> {
        Self::new(
            macros::expand_file(path, &settings.defines)?,
            Some(path.to_owned()),
            settings,
        )
    }

    /// Reads a file from memory. `name` is what errors call it.
    pub fn parse(name: &str, bytes: &[u8], settings: &Settings) -> Result<Self, Error> {
        Self::new(
            macros::expand_bytes(name, bytes, &settings.defines)?,
            None,
            settings,
        )
    }

    fn new(source: Expanded, path: Option<PathBuf>, settings: &Settings) -> Result<Self, Error> {
        let source = Arc::new(source);
        let located = |fault: crate::fault::Fault| fault.error(&source);
        let mut notes = Vec::new();
        let tree = Arc::new(syntax::parse(&source.text).map_err(located)?);
        let symbols = Symbols::new(&tree, &source.text, &mut notes).map_err(located)?;
        let fixed = settings.fixed(&symbols)?;
        let structure =
            Structure::new(&tree, &source, symbols, &fixed, &[], &mut notes).map_err(located)?;
        let stored = (settings.calibration.as_ref()).map(|path| Stored::read(path, &structure));
        let mut program = Program {
            dynare: (settings.dynare).or(tree.needs_dynare_6.then_some(DynareVersion::Six)),
            matlab_steady_state: run::matlab_steady_state(path.as_deref(), &structure),
            stored: stored.transpose()?,
            fates: Default::default(),
            loaded: Default::default(),
            tree,
            structure: Arc::new(structure),
            source: source.clone(),
            fixed,
            path,
        };
        notes.extend(run::rehearse(&mut program).map_err(located)?);
        notes.sort_by_key(|note| note.at);
        let mut warnings = source.warnings.clone();
        warnings.extend(notes.into_iter().map(|note| note.warning(&source)));
        Ok(Self { program, warnings })
    }

    /// What the user should know before trusting a result. One warning lists all that is skipped.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// The model at the first command that uses the shocks, such as `stoch_simul` or `estimation`.
    ///
    /// Without one, it has the parameters of the first `steady` or `check`, or else of the end of
    /// the file, and the shocks of the end of the file.
    pub fn model(&self) -> Result<Model, Error> {
        run::first_model(&self.program).map_err(|fault| fault.error(&self.program.source))
    }

    /// The file's computing commands, in order. They end after an error.
    pub fn steps(&self) -> Steps<'_> {
        Steps::new(&self.program)
    }

    /// The first `estimation` command that estimates something, if there is one.
    ///
    /// An earlier command that cannot be carried out does not stop it.
    pub fn estimation(&self) -> Result<Option<Step>, Error> {
        run::first_estimation(&self.program).map_err(|fault| fault.error(&self.program.source))
    }

    /// The options of the first `calib_smoother` or `shock_decomposition`, if there is one.
    pub fn smoother(&self) -> Option<crate::Smoother> {
        run::first_smoother(&self.program)
    }
}

impl fmt::Display for ModelFile {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.program.tree.fmt(f)
    }
}

impl fmt::Debug for ModelFile {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("ModelFile")
            .field("warnings", &self.warnings)
            .finish_non_exhaustive()
    }
}
