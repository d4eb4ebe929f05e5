//! The two kinds of model file, and the choice of what agents see.

use clap::Args;
use infoset_model::{MatrixFile, Model, ModelFile, Settings};

use super::{Solved, equations, matrices};
use crate::args::Common;
use crate::{Failure, Result, inform};

/// A model that can be solved under any information set.
pub enum Source {
    Equations(Model),
    Matrices(Box<MatrixFile>),
}

fn settings(common: &Common<impl Args>) -> Settings {
    let defined = common
        .define
        .iter()
        .fold(Settings::default(), |settings, (name, value)| {
            settings.define(name, value)
        });
    common.set.iter().fold(defined, |settings, (name, value)| {
        settings.set(name, *value)
    })
}

impl Source {
    pub fn is_matrix_file(common: &Common<impl Args>) -> bool {
        common
            .model
            .extension()
            .is_some_and(|extension| extension.eq_ignore_ascii_case("toml"))
    }

    /// Reads a `.mod` file, and passes on its warnings.
    pub fn model_file(common: &Common<impl Args>) -> Result<ModelFile> {
        let file = ModelFile::read(&common.model, &settings(common))?;
        file.warnings()
            .iter()
            .for_each(|warning| inform(&format!("warning: {warning}")));
        Ok(file)
    }

    /// The file as it stands at its first computing command.
    pub fn read(common: &Common) -> Result<Self> {
        if !Self::is_matrix_file(common) {
            return Ok(Self::Equations(Self::model_file(common)?.model()?));
        }
        if !common.define.is_empty() {
            return Err(Failure::new(
                "-D defines a macro, and a file of matrices has none; use --set",
            ));
        }
        Ok(Self::Matrices(Box::new(MatrixFile::read(
            &common.model,
            &common.set,
        )?)))
    }

    /// Solves under the information set that the flags, or else the file, give.
    pub fn solve(&self, common: &Common) -> Result<Solved> {
        let own = match self {
            Self::Equations(model) => model.agents_observe(),
            Self::Matrices(file) => Some(file.indicator_names()).filter(|names| !names.is_empty()),
        };
        self.observing(common.information.or(own))
    }

    /// Solves for agents who see the named variables, or everything.
    pub fn observing(&self, observed: Option<&[String]>) -> Result<Solved> {
        match self {
            Self::Equations(model) => equations::solve(model, observed),
            Self::Matrices(file) => matrices::solve(file, observed),
        }
    }
}
