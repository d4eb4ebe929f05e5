//! The two kinds of model file.

use std::fmt;
use std::path::Path;
use std::sync::Arc;

use infoset_model::{Command, MatrixFile, ModelFile};

use crate::solve::Source;
use crate::{Economy, Error, ErrorKind, Information, Monitor, Result};

/// What to change in a model file as it is read, and whom to tell of the work on it.
#[derive(Clone, Debug, Default)]
pub struct Settings {
    macros: Vec<(String, String)>,
    values: Vec<(String, f64)>,
    pub(crate) monitor: Monitor,
}

impl Settings {
    /// Defines a macro variable, as `-D name=value` does.
    #[must_use]
    pub fn define(mut self, name: impl Into<String>, value: impl Into<String>) -> Self {
        self.macros.push((name.into(), value.into()));
        self
    }

    /// Replaces every assignment to a parameter, so that parameters computed from it follow.
    #[must_use]
    pub fn set(mut self, name: impl Into<String>, value: f64) -> Self {
        self.values.push((name.into(), value));
        self
    }

    /// Reports to this monitor, which can also cancel the work.
    #[must_use]
    pub fn monitor(mut self, monitor: &Monitor) -> Self {
        self.monitor = monitor.clone();
        self
    }

    /// Reads a `.mod` file, or `text` under its name, and passes on its warnings.
    pub(crate) fn model_file(&self, path: &Path, text: Option<&str>) -> Result<ModelFile> {
        let mut settings = infoset_model::Settings::default();
        for (name, value) in &self.macros {
            settings = settings.define(name, value);
        }
        for (name, value) in &self.values {
            settings = settings.set(name, *value);
        }
        let file = match text {
            Some(text) => ModelFile::parse(&path.to_string_lossy(), text.as_bytes(), &settings)?,
            None => ModelFile::read(path, &settings)?,
        };
        for warning in file.warnings() {
            self.monitor.warn(&warning.to_string());
        }
        Ok(file)
    }

    fn matrix_file(&self, path: &Path, text: Option<&str>) -> Result<MatrixFile> {
        if !self.macros.is_empty() {
            return Err(Error::new(
                ErrorKind::Request,
                "-D defines a macro, and a file of matrices has none; use --set",
            ));
        }
        Ok(match text {
            Some(text) => MatrixFile::parse(&path.to_string_lossy(), text.as_bytes(), &self.values),
            None => MatrixFile::read(path, &self.values),
        }?)
    }
}

pub(crate) fn is_matrix_file(path: &Path) -> bool {
    (path.extension()).is_some_and(|extension| extension.eq_ignore_ascii_case("toml"))
}

/// A model that can be solved under any information set: a Dynare file as it stands at its first
/// computing command, or a `.toml` file of matrices.
#[derive(Clone)]
pub struct Model {
    pub(crate) source: Source,
    /// The file, where its `estimation` command is to give the sample.
    file: Option<Arc<ModelFile>>,
    pub(crate) monitor: Monitor,
}

impl Model {
    /// Reads a file and those that it includes.
    pub fn read(path: impl AsRef<Path>, settings: &Settings) -> Result<Self> {
        Self::load(path.as_ref(), None, settings)
    }

    /// Reads a file from memory. `name` is what errors call it, and ends in `.toml` for matrices.
    pub fn parse(name: &str, text: &str, settings: &Settings) -> Result<Self> {
        Self::load(name.as_ref(), Some(text), settings)
    }

    fn load(path: &Path, text: Option<&str>, settings: &Settings) -> Result<Self> {
        let (source, file) = if is_matrix_file(path) {
            let file = settings.matrix_file(path, text)?;
            (Source::Matrices(file.into()), None)
        } else {
            let file = settings.model_file(path, text)?;
            (Source::Equations(file.model()?), Some(file.into()))
        };
        Ok(Self {
            source,
            file,
            monitor: settings.monitor.clone(),
        })
    }

    pub(crate) fn of_equations(equations: infoset_model::Model, monitor: &Monitor) -> Self {
        Self {
            source: Source::Equations(equations),
            file: None,
            monitor: monitor.clone(),
        }
    }

    /// What to know about the file before trusting a result. The monitor has heard of these too.
    pub fn warnings(&self) -> Vec<String> {
        let warnings = self.file.iter().flat_map(|file| file.warnings());
        warnings.map(ToString::to_string).collect()
    }

    /// What the file says that agents see; everything if it says nothing.
    pub fn information(&self) -> Information {
        let own = Information::default();
        own.settle(&self.source).map_or(own, |settled| settled.1)
    }

    /// The equilibrium when agents have this information. The monitor hears of its
    /// [warnings](Economy::warnings).
    pub fn solve(&self, information: &Information) -> Result<Economy> {
        let (source, information) = information.settle(&self.source)?;
        let economy = Self {
            source,
            ..self.clone()
        }
        .solve_settled(information)?;
        for warning in economy.warnings()? {
            self.monitor.warn(&warning);
        }
        Ok(economy)
    }

    /// The equilibrium of a model that this information has settled already.
    pub(crate) fn solve_settled(&self, mut information: Information) -> Result<Economy> {
        self.monitor.check()?;
        let solution = self.source.solve(&information)?;
        information.approximation =
            (solution.several.as_ref()).and_then(|several| several.solution.approximation);
        Ok(Economy {
            solution,
            information,
            model: self.clone(),
        })
    }

    /// The model at the file's first `estimation` command, and the command's options.
    pub(crate) fn estimation_command(
        &self,
    ) -> Result<Option<(infoset_model::Model, infoset_model::Estimation)>> {
        let Some(file) = &self.file else {
            return Ok(None);
        };
        Ok(file.estimation()?.and_then(|step| match step.command {
            Command::Estimation(options) => Some((step.model, options)),
            _ => None,
        }))
    }
}

impl fmt::Debug for Model {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Model")
            .field("information", &self.information())
            .finish_non_exhaustive()
    }
}
