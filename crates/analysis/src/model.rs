//! The two kinds of model file.

use std::collections::HashSet;
use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use infoset_model::{Command, DynareVersion, MatrixFile, ModelFile, Smoother};

use crate::solve::Source;
use crate::{Data, Economy, Error, ErrorKind, Information, Monitor, Result};

/// What to change in a model file as it is read, and whom to tell of the work on it.
#[derive(Clone, Debug, Default)]
pub struct Settings {
    macros: Vec<(String, String)>,
    values: Vec<(String, f64)>,
    calibration: Option<PathBuf>,
    dynare: Option<DynareVersion>,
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

    /// Takes the parameters, the steady state and the shocks' covariance from the `NAME_results.mat`
    /// of a run of Dynare, in place of MATLAB code. They must solve the file's static equations.
    #[must_use]
    pub fn calibration(mut self, results: impl Into<PathBuf>) -> Self {
        self.calibration = Some(results.into());
        self
    }

    /// Reads the file as this release of Dynare does, where releases differ.
    #[must_use]
    pub fn dynare(mut self, version: DynareVersion) -> Self {
        self.dynare = Some(version);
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
        if let Some(results) = &self.calibration {
            settings = settings.calibration(results);
        }
        if let Some(version) = self.dynare {
            settings = settings.dynare(version);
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
        if self.calibration.is_some() {
            let message = "--calibration is for a Dynare file; in a file of matrices, use --set";
            return Err(Error::new(ErrorKind::Request, message));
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
    /// Its data are looked for beside it.
    pub(crate) path: PathBuf,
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

    pub(crate) fn load(path: &Path, text: Option<&str>, settings: &Settings) -> Result<Self> {
        let (source, file) = if is_matrix_file(path) {
            let file = settings.matrix_file(path, text)?;
            (Source::Matrices(file.into()), None)
        } else {
            let file = settings.model_file(path, text)?;
            (Source::Equations(file.model()?), Some(file.into()))
        };
        let model = Self {
            source,
            file,
            path: path.to_owned(),
            monitor: settings.monitor.clone(),
        };
        Ok(model.cautioned())
    }

    pub(crate) fn of_equations(equations: infoset_model::Model, monitor: &Monitor) -> Self {
        Self {
            source: Source::Equations(equations),
            file: None,
            path: PathBuf::new(),
            monitor: monitor.clone(),
        }
    }

    /// Tells the monitor what to know about the model's own values.
    pub(crate) fn cautioned(self) -> Self {
        (self.own_warnings().iter()).for_each(|warning| self.monitor.warn(&warning.to_string()));
        self
    }

    fn own_warnings(&self) -> Vec<infoset_model::Warning> {
        match &self.source {
            Source::Equations(equations) => equations.warnings(),
            Source::Matrices(_) => Vec::new(),
        }
    }

    /// What to know about the file before trusting a result. The monitor has heard of these too.
    pub fn warnings(&self) -> Vec<String> {
        let warnings = self.file.iter().flat_map(|file| file.warnings());
        warnings
            .chain(&self.own_warnings())
            .map(ToString::to_string)
            .collect()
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
            solution: solution.into(),
            information,
            model: self.clone(),
            findings: Default::default(),
        })
    }

    /// `data`, over the options of the file's first `estimation` command. Data that are not
    /// given may also be those of its smoother.
    pub(crate) fn sample_options(&self, data: &Data) -> Result<Data> {
        let (mut sample, mut presample, mut command) =
            (Smoother::default(), 0, "estimation command");
        if let Some(file) = &self.file
            && let Some(step) = file.estimation()?
            && let Command::Estimation(options) = step.command
        {
            let [taken, later] = [file.model()?, step.model].map(|model| model.fingerprint());
            if taken != later {
                self.monitor.warn(
                    "the model or its calibration changes between the file's first computing command, where it is taken, and its estimation command, where `infoset run` takes it",
                );
                let lines: HashSet<&str> = taken.lines().collect();
                let new = later.lines().filter(|line| !lines.contains(line)).take(5);
                let new = Vec::from_iter(new).join("; ");
                if !new.is_empty() {
                    self.monitor
                        .warn(&format!("so these results are without: {new}"));
                }
            }
            (sample, presample) = (options.sample, options.presample);
        } else if let Some(smoother) = self.file.as_ref().and_then(|file| file.smoother()) {
            if !data.has_origin() {
                (sample, command) = (smoother, "smoother");
            } else if let unused = data
                .over(&smoother, 0, &self.path, &self.monitor)
                .1
                .join(", ")
                && !unused.is_empty()
            {
                self.monitor.warn(&format!("the file's smoother has {unused}, which does not apply to --data; leave that flag out to use the file's own sample"));
            }
        }
        let (data, taken) = data.over(&sample, presample, &self.path, &self.monitor);
        if !taken.is_empty() {
            let taken = taken.join(", ");
            self.monitor
                .note(&format!("using {taken} from the file's {command}"));
        }
        Ok(data)
    }

    /// The same, for work that goes on without that command if it cannot be carried out.
    pub(crate) fn sample_options_or_own(&self, data: &Data) -> Data {
        self.sample_options(data).unwrap_or_else(|error| {
            (self.monitor).warn(&format!(
                "the estimation command's sample is not used: {error}"
            ));
            data.over(&Smoother::default(), 0, &self.path, &self.monitor)
                .0
        })
    }
}

impl fmt::Debug for Model {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Model")
            .field("information", &self.information())
            .finish_non_exhaustive()
    }
}
