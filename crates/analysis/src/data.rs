//! Which data to use.

use std::path::PathBuf;
use std::sync::Arc;

use infoset_data::{DataFrame, Table};

use crate::{Monitor, Result};

/// What messages call data that are not a file.
const IN_MEMORY: &str = "the table";

/// Series with a column for each name in `varobs`, and which of their periods to use.
///
/// What is not set here is taken from the model file's first `estimation` command, with a
/// [note](crate::Event::Note).
#[derive(Clone, Debug)]
pub struct Data {
    origin: Origin,
    pub(crate) sheet: Option<String>,
    pub(crate) first_obs: Option<usize>,
    pub(crate) nobs: Option<usize>,
    pub(crate) prefilter: Option<bool>,
    pub(crate) presample: Option<usize>,
}

#[derive(Clone, Debug)]
enum Origin {
    File(PathBuf),
    Memory(Arc<Table>),
}

impl Data {
    fn new(origin: Origin) -> Self {
        Self {
            origin,
            sheet: None,
            first_obs: None,
            nobs: None,
            prefilter: None,
            presample: None,
        }
    }

    /// A file that [`Table::read`] accepts. It is read each time that it is used.
    pub fn file(path: impl Into<PathBuf>) -> Self {
        Self::new(Origin::File(path.into()))
    }

    /// A table that has been read already.
    pub fn table(table: Table) -> Self {
        Self::new(Origin::Memory(table.into()))
    }

    /// A data frame, with the checks of a file. Dates may be strings, dates or timestamps.
    pub fn frame(frame: &DataFrame) -> Result<Self> {
        Ok(Self::table(Table::from_frame(IN_MEMORY, frame)?))
    }

    /// The sheet, where the file is a workbook.
    #[must_use]
    pub fn sheet(mut self, name: impl Into<String>) -> Self {
        self.sheet = Some(name.into());
        self
    }

    /// The first period used, counting from one.
    #[must_use]
    pub fn first_obs(mut self, number: usize) -> Self {
        self.first_obs = Some(number);
        self
    }

    /// The number of periods used.
    #[must_use]
    pub fn nobs(mut self, count: usize) -> Self {
        self.nobs = Some(count);
        self
    }

    /// Whether each series is measured from its own mean, in place of its steady state.
    #[must_use]
    pub fn prefilter(mut self, prefilter: bool) -> Self {
        self.prefilter = Some(prefilter);
        self
    }

    /// So many of the periods used only start the filter, and add nothing to the likelihood.
    #[must_use]
    pub fn presample(mut self, count: usize) -> Self {
        self.presample = Some(count);
        self
    }

    /// What messages call the data.
    pub(crate) fn name(&self) -> String {
        match &self.origin {
            Origin::File(path) => path.display().to_string(),
            Origin::Memory(_) => IN_MEMORY.to_owned(),
        }
    }

    pub(crate) fn path(&self) -> Option<&PathBuf> {
        match &self.origin {
            Origin::File(path) => Some(path),
            Origin::Memory(_) => None,
        }
    }

    pub(crate) fn read(&self) -> Result<Arc<Table>> {
        Ok(match (&self.origin, &self.sheet) {
            (Origin::Memory(table), _) => table.clone(),
            (Origin::File(path), Some(sheet)) => Table::read_sheet(path, sheet)?.into(),
            (Origin::File(path), None) => Table::read(path)?.into(),
        })
    }

    /// These options, over those of a file's `estimation` command.
    pub(crate) fn over(
        &self,
        command: Option<&infoset_model::Estimation>,
        monitor: &Monitor,
    ) -> Self {
        let mut data = self.clone();
        let Some(command) = command else { return data };
        let (sample, mut taken) = (&command.sample, Vec::new());
        let presample = Some(command.presample).filter(|&count| count > 0);
        for (option, own, files) in [
            ("first_obs", &mut data.first_obs, sample.first_obs),
            ("nobs", &mut data.nobs, sample.nobs),
            ("presample", &mut data.presample, presample),
        ] {
            if let (None, Some(value)) = (*own, files) {
                *own = Some(value);
                taken.push(format!("{option}={value}"));
            }
        }
        if data.prefilter.is_none() && sample.prefilter {
            data.prefilter = Some(true);
            taken.push("prefilter=1".to_owned());
        }
        if !taken.is_empty() {
            let taken = taken.join(", ");
            monitor.note(&format!("using {taken} from the file's estimation command"));
        }
        data
    }
}
