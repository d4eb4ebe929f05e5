//! `mode_file`: the mode, and the Hessian there, that an earlier `estimation` left in `NAME_mode.mat`.

use std::path::Path;
use std::sync::Arc;

use infoset_matlab::MatFile;

use super::Interpreter;
use super::load::{mat_path, stem};
use crate::estimated::Index;
use crate::fault::{Fault, Note, Result, count, list};
use crate::model::Context;
use crate::syntax::Name;
use crate::{Estimation, Matrix, Model, ParameterSet};

/// In Dynare's order: deviations of shocks and of errors, their correlations, and then parameters.
struct StoredMode {
    values: Vec<f64>,
    /// Old releases wrote none.
    names: Option<Vec<String>>,
    hessian: Option<Matrix>,
}

impl StoredMode {
    fn read(path: &Path) -> std::result::Result<Self, String> {
        let file = MatFile::read(path).map_err(|error| error.to_string())?;
        let get = |name| file.get(name).map_err(|error| error.to_string());
        let numbers =
            |name| Ok::<_, String>(get(name)?.and_then(|value| Some(value.numbers()?.to_vec())));
        let values = numbers("xparam1")?
            .ok_or_else(|| format!("{} has no numbers named `xparam1`", path.display()))?;
        let (n, names) = (
            values.len(),
            get("parameter_names")?.and_then(|value| value.texts()),
        );
        if names.as_ref().is_some_and(|names| names.len() != n) {
            return Err(format!(
                "in {}, `xparam1` and `parameter_names` differ in length",
                path.display()
            ));
        }
        let hessian = numbers("hh")?.filter(|entries| Some(entries.len()) == n.checked_mul(n));
        Ok(Self {
            values,
            names,
            hessian: hessian.map(|entries| Matrix::from_vec(n, n, entries)),
        })
    }
}

/// `stderr e` is `e` to Dynare, and `corr e,u` is `corr e, u` or `corr u, e`.
fn is_same(own: &str, stored: &str) -> bool {
    let parts = |name: &str| {
        let mut words = Vec::from_iter(crate::words::words(name).map(str::to_owned));
        words.retain(|word| word != "stderr");
        words.sort_unstable();
        words
    };
    parts(own) == parts(stored)
}

impl Interpreter<'_> {
    /// Starts the estimated parameters at the stored mode. Without one, only a search can go on.
    pub(super) fn take_mode_file(&mut self, estimation: &mut Estimation) -> Result<()> {
        let has_found_mode = self.has_found_mode;
        self.has_found_mode |= estimation.find_mode;
        // As in Dynare, the option serves one command.
        let Some((name, at)) = self.options.mode_file.take() else {
            return Ok(());
        };
        let own = self
            .program
            .path
            .as_ref()
            .and_then(|path| Some(format!("{}_mode", path.file_stem()?.to_str()?)));
        if has_found_mode && own.is_some() && name.as_deref().map(stem) == own {
            self.start_at_last_mode(at);
            estimation.find_mode = true;
            let message = "an earlier `estimation` would have written this `mode_file`, so it is not read: the search goes on from that mode";
            self.note(at, message.into());
            return Ok(());
        }
        match self.read_mode_file(name.as_deref(), at, estimation) {
            Ok(()) => Ok(()),
            Err(problem) if estimation.find_mode => {
                self.note(at, format!("`mode_file` is not read, so the search starts from `estimated_params`: {problem}"));
                Ok(())
            }
            Err(problem) => {
                self.note(
                    at,
                    format!("`mode_file` is not read, so its mode is not used: {problem}"),
                );
                Err(Fault::value(at, format!("`mode_compute=0` has no mode to use: {problem}"))
                    .help("supply the file, or remove `mode_file` and `mode_compute=0` to search for the mode"))
            }
        }
    }

    fn start_at_last_mode(&mut self, at: usize) {
        let Some(last) = &self.estimates else { return };
        let is_mode = |set| {
            matches!(
                set,
                ParameterSet::PosteriorMode | ParameterSet::MaximumLikelihood
            )
        };
        let mode = last.named.iter().find(|named| is_mode(named.0));
        let values = mode.map_or(&last.adopted, |named| &named.1);
        for line in &mut self.estimated_params.lines {
            let place = last
                .estimated
                .indices
                .iter()
                .position(|&index| index == line.index);
            line.stored = place.map(|place| (values[place], at));
        }
    }

    fn read_mode_file(
        &mut self,
        name: Option<&str>,
        at: usize,
        estimation: &mut Estimation,
    ) -> std::result::Result<(), String> {
        let (folder, name) = (self.workspace.folder.as_ref().zip(name))
            .ok_or("it is not known where the file is")?;
        let path = mat_path(folder, name);
        let (stored, shown) = (StoredMode::read(&path)?, path.display().to_string());
        let (lines, shocks) = (&self.estimated_params.lines, self.symbols().shocks.len());
        let places: Vec<Option<usize>> = match &stored.names {
            Some(names) => (lines.iter())
                .map(|line| names.iter().position(|name| is_same(&line.name, name)))
                .collect(),
            None if stored.values.len() == lines.len() => {
                let mut order = Vec::from_iter(0..lines.len());
                order.sort_by_key(|&k| match lines[k].index {
                    Index::Pair(i, j) => (false, i != j, i >= shocks),
                    Index::Parameter(_) => (true, false, false),
                });
                (0..lines.len())
                    .map(|k| order.iter().position(|&line| line == k))
                    .collect()
            }
            None => {
                let (values, lines) = (count(stored.values.len(), "value"), lines.len());
                return Err(format!(
                    "{shown} has {values} without names, for {lines} estimated"
                ));
            }
        };
        let lacking = lines.iter().zip(&places).filter(|pair| pair.1.is_none());
        let lacking = list(lacking.map(|pair| pair.0.name.as_str()));
        let found: Vec<usize> = places.iter().flatten().copied().collect();
        if found.is_empty() || (!lacking.is_empty() && !estimation.find_mode) {
            return Err(format!("{shown} has no value for {lacking}"));
        }
        let caution = match stored.names {
            None => Some("names no parameters, so they are taken to be the estimated ones, in Dynare's order".to_owned()),
            _ if !lacking.is_empty() => Some(format!("has no value for {lacking}, which starts from `estimated_params`")),
            _ if found.len() < stored.values.len() => Some("has parameters that are not estimated here, so it may be the mode of another model".to_owned()),
            _ => None,
        };
        self.notes.extend(caution.map(|text| Note {
            at,
            message: format!("{shown} {text}"),
        }));
        for (line, place) in self.estimated_params.lines.iter_mut().zip(&places) {
            line.stored = place.map(|place| (stored.values[place], at));
        }
        // `--set` moves the point from where the Hessian was taken.
        let is_set = |index| matches!(index, Index::Parameter(i) if self.fixed[i].is_some());
        let is_whole = lacking.is_empty()
            && !(self.estimated_params.lines.iter()).any(|line| is_set(line.index));
        let hessian = stored.hessian.filter(|_| is_whole);
        estimation.hessian =
            hessian.map(|hessian| hessian.select_rows(&found).select_columns(&found));
        estimation.mode_file = Some(shown);
        Ok(())
    }

    /// The model of an `estimation` that searches for nothing, at the mode that it reads.
    pub(super) fn at_stored_mode(&mut self, head: &Name) -> Result<Model> {
        self.take_starts();
        let at_calibration = self.snapshot(Some(head), true, true)?;
        let Ok(estimated) = at_calibration.context.estimated.clone() else {
            return Ok(at_calibration);
        };
        self.set_estimates(&estimated, &estimated.starts(), head.at);
        let mut model = self.snapshot(Some(head), true, true)?;
        let message = "the estimated parameters have the values in `mode_file`, and not their calibrated ones".to_owned();
        let context: &mut Context = Arc::make_mut(&mut model.context);
        context.notes.push(Note {
            at: head.at,
            message,
        });
        Ok(model)
    }
}
