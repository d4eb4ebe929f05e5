//! The computing commands of a file, one at a time.

use std::fmt;
use std::iter::FusedIterator;

use super::{Interpreter, Pause, Program};
use crate::fault::Result;
use crate::{Command, Error, ErrorKind, Model, ParameterSet, Smoother, Step};

/// A file's computing commands, in order. They end after an error.
pub struct Steps<'a> {
    interpreter: Interpreter<'a>,
    /// The step that the caller is carrying out.
    last: Option<(Pause<'a>, Model)>,
    estimates: Option<Vec<f64>>,
    named: Vec<(ParameterSet, Vec<f64>)>,
    has_ended: bool,
}

impl<'a> Steps<'a> {
    pub(crate) fn new(program: &'a Program) -> Self {
        Self {
            interpreter: Interpreter::new(program),
            last: None,
            estimates: None,
            named: Vec::new(),
            has_ended: false,
        }
    }

    /// Gives later commands the result of the [`Command::Estimation`] or
    /// [`Command::Identification`] that was just returned: one value
    /// for each of its model's [estimated parameters](Model::estimated_parameters).
    ///
    /// Later assignments and `shocks` blocks override them. Without this call, a command that
    /// needs one of them is an error. So is the next item, if the values or the time are wrong.
    pub fn adopt(&mut self, values: &[f64]) {
        self.estimates = Some(values.to_vec());
    }

    /// Beside [`adopt`](Self::adopt), gives a result that a later command may ask for with `parameter_set`.
    pub fn record(&mut self, set: ParameterSet, values: &[f64]) {
        self.named.push((set, values.to_vec()));
    }

    fn finish_last(&mut self) -> std::result::Result<(), Error> {
        let named = std::mem::take(&mut self.named);
        match (self.last.take(), self.estimates.take()) {
            (Some((pause, model)), Some(values)) if pause.estimates() => {
                for (_, values) in &named {
                    model.with_estimates(values)?;
                }
                let earlier = self.interpreter.estimates.take();
                self.interpreter.forget_estimation();
                (self.interpreter).adopt(&model.with_estimates(&values)?, values, named);
                if !pause.reads_data() {
                    self.interpreter.estimates = earlier;
                }
            }
            (_, Some(_)) => {
                let message = "estimates can be adopted only after an `estimation` step";
                return Err(Error::new(ErrorKind::Value, message));
            }
            (Some((pause, model)), None) => self.interpreter.finish(&pause, Some(&Ok(model))),
            (None, None) => {}
        }
        Ok(())
    }

    fn advance(&mut self) -> Result<Option<Step>> {
        while let Some(pause) = self.interpreter.advance()? {
            let Some(command) = pause.command.clone() else {
                self.interpreter.finish(&pause, None);
                continue;
            };
            let step = self.interpreter.step(&pause, command, false)?;
            pause.unread_mode.clone().map_or(Ok(()), Err)?;
            self.last = Some((pause, step.model.clone()));
            return Ok(Some(step));
        }
        Ok(None)
    }
}

impl Iterator for Steps<'_> {
    type Item = std::result::Result<Step, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        if self.has_ended {
            return None;
        }
        let source = &self.interpreter.program.source;
        let step = self
            .finish_last()
            .and_then(|()| self.advance().map_err(|fault| fault.error(source)));
        self.has_ended = !matches!(step, Ok(Some(_)));
        step.transpose()
    }
}

impl FusedIterator for Steps<'_> {}

impl fmt::Debug for Steps<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Steps").finish_non_exhaustive()
    }
}

/// Commands before it matter only by what they leave behind.
pub fn first_estimation(program: &Program) -> Result<Option<Step>> {
    let statements = &program.tree.statements;
    if !statements.iter().any(|s| s.head.text == "estimation") {
        return Ok(None);
    }
    let mut interpreter = Interpreter::new(program);
    while let Some(pause) = interpreter.advance()? {
        match pause.command.clone() {
            Some(command @ Command::Estimation(_)) => {
                return interpreter.step(&pause, command, true).map(Some);
            }
            Some(_) => {
                interpreter.take_estimates(false);
                let model = interpreter.snapshot(Some(pause.head), false, false);
                interpreter.finish(&pause, Some(&model));
            }
            None => interpreter.finish(&pause, None),
        }
    }
    Ok(None)
}

/// The options of the first `calib_smoother` or `shock_decomposition`.
pub fn first_smoother(program: &Program) -> Option<Smoother> {
    let mut interpreter = Interpreter::new(program);
    loop {
        let pause = interpreter.advance().ok()??;
        match pause.command {
            Some(Command::CalibSmoother(options) | Command::ShockDecomposition(options)) => {
                return Some(options);
            }
            _ => interpreter.finish(&pause, None),
        }
    }
}

impl Interpreter<'_> {
    fn step(&mut self, pause: &Pause, command: Command, whole_file: bool) -> Result<Step> {
        if pause.estimates() {
            self.take_starts();
        } else {
            self.take_estimates(false);
        }
        let model = self.snapshot(Some(pause.head), pause.uses_shocks(), whole_file)?;
        match &pause.obstacle {
            Some(obstacle) => Err(obstacle.clone()),
            None => Ok(Step {
                command,
                location: self.program.source.locate(pause.head.at),
                model,
            }),
        }
    }
}
