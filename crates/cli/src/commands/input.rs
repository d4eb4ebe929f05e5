//! The model and the sample of a command that takes `--data`.

use clap::Args;
use infoset_model::{Command, Estimation, Model, ModelFile};

use crate::args::WithData;
use crate::sample::{Sample, Selection};
use crate::solve::{Solved, Source};
use crate::{Failure, Result, inform};

/// The model at the file's first `estimation` command, and the command's options.
fn estimation(file: &ModelFile) -> Result<Option<(Model, Estimation)>> {
    Ok(file.estimation()?.and_then(|step| match step.command {
        Command::Estimation(options) => Some((step.model, options)),
        _ => None,
    }))
}

/// The flags, over the options of the file's `estimation` command.
fn selection(input: &WithData<impl Args>, file: Option<&Estimation>) -> Selection {
    let sample = file.map(|file| file.sample.clone()).unwrap_or_default();
    let presample = file.map(|file| file.presample).filter(|&count| count > 0);
    let prefilter = sample.prefilter && !input.no_prefilter;
    let taken = [
        (
            "first_obs",
            sample.first_obs.filter(|_| input.first_obs.is_none()),
        ),
        ("nobs", sample.nobs.filter(|_| input.nobs.is_none())),
        ("presample", presample.filter(|_| input.presample.is_none())),
        ("prefilter", (prefilter && !input.prefilter).then_some(1)),
    ];
    let taken: Vec<String> = (taken.iter())
        .filter_map(|(option, value)| Some(format!("{option}={}", (*value)?)))
        .collect();
    if !taken.is_empty() {
        inform(&format!(
            "using {} from the file's estimation command",
            taken.join(", ")
        ));
    }
    Selection {
        path: input.data.clone(),
        sheet: input.sheet.clone(),
        first_obs: input.first_obs.or(sample.first_obs),
        nobs: input.nobs.or(sample.nobs),
        prefilter: input.prefilter || prefilter,
        presample: input.presample.or(presample).unwrap_or(0),
    }
}

/// The model solved at the file's values, and its data.
pub fn solved(input: &WithData) -> Result<(Solved, Sample)> {
    let common = &input.common;
    let (source, options) = if Source::is_matrix_file(common) {
        (Source::read(common)?, None)
    } else {
        let file = Source::model_file(common)?;
        let source = Source::Equations(file.model()?);
        let options = estimation(&file).unwrap_or_else(|failure| {
            inform(&format!(
                "warning: the estimation command's sample is not used: {failure}"
            ));
            None
        });
        (source, options.map(|(_, options)| options))
    };
    let solved = source.solve(common)?;
    let selection = selection(input, options.as_ref());
    let sample = Sample::for_solved(&selection, &solved)?;
    Ok((solved, sample))
}

/// A model that need not have a solution at the file's values, and its data.
pub struct Estimable {
    pub model: Model,
    pub sample: Sample,
}

impl Estimable {
    pub fn read(input: &WithData<impl Args>) -> Result<Self> {
        if Source::is_matrix_file(&input.common) {
            return Err(Failure::new(
                "a file of matrices has no estimated_params; write the model as a .mod file",
            ));
        }
        let file = Source::model_file(&input.common)?;
        let (model, command) = (file.model()?, estimation(&file)?);
        model.estimated_parameters()?;
        if let Some((later, _)) = &command
            && later.fingerprint() != model.fingerprint()
        {
            inform(
                "warning: the model or its calibration changes between the file's first computing command, where it is taken, and its estimation command, where `infoset run` takes it",
            );
        }
        let selection = selection(input, command.as_ref().map(|(_, options)| options));
        Self::new(model, &selection)
    }

    pub fn new(model: Model, selection: &Selection) -> Result<Self> {
        for warning in model.estimation_warnings() {
            inform(&format!("warning: {warning}"));
        }
        let sample = Sample::for_model(selection, &model)?;
        Ok(Self { model, sample })
    }
}
