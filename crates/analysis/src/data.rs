//! Which data to use.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use infoset_data::{DataFrame, Table};
use infoset_model::Smoother;

use crate::{Error, ErrorKind, Monitor, Result};

/// What messages call data that are not a file.
const IN_MEMORY: &str = "the table";

/// Series with a column for each name in `varobs`, and which of their periods to use.
///
/// What is not set here is taken from the model file's first `estimation` command, with a
/// [note](crate::Event::Note). The default is that command's `datafile`.
#[derive(Clone, Debug, Default)]
pub struct Data {
    origin: Option<Origin>,
    sheet: Option<String>,
    range: Option<String>,
    pub(crate) first: Option<Period>,
    pub(crate) nobs: Option<usize>,
    pub(crate) last_date: Option<String>,
    pub(crate) prefilter: Option<bool>,
    pub(crate) presample: Option<usize>,
    pub(crate) initial_variance: Option<Option<f64>>,
    /// Hears of what is passed over in reading.
    monitor: Monitor,
}

#[derive(Clone, Debug)]
enum Origin {
    File(PathBuf),
    Memory(Arc<Table>),
}

#[derive(Clone, Debug)]
pub(crate) enum Period {
    /// From one.
    Number(usize),
    Date(String),
}

impl Data {
    fn new(origin: Origin) -> Self {
        Self {
            origin: Some(origin),
            ..Self::default()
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

    /// The cells to read, such as `B2:D200`. They start with the row of names.
    #[must_use]
    pub fn range(mut self, cells: impl Into<String>) -> Self {
        self.range = Some(cells.into());
        self
    }

    /// The first period used, counting from one.
    #[must_use]
    pub fn first_obs(mut self, number: usize) -> Self {
        self.first = Some(Period::Number(number));
        self
    }

    /// The first period used, by a date such as `1984Q1`.
    #[must_use]
    pub fn first_date(mut self, date: impl Into<String>) -> Self {
        self.first = Some(Period::Date(date.into()));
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

    /// How the filter starts: from the long run if this is `None`, or else as under Dynare's
    /// `lik_init=2`, with [this variance](infoset_model::Likelihood::with_initial_variance), which is 10 there.
    #[must_use]
    pub fn initial_variance(mut self, variance: Option<f64>) -> Self {
        self.initial_variance = Some(variance);
        self
    }

    pub(crate) fn has_origin(&self) -> bool {
        self.origin.is_some()
    }

    /// What messages call the data.
    pub(crate) fn name(&self) -> String {
        match &self.origin {
            Some(Origin::File(path)) => path.display().to_string(),
            _ => IN_MEMORY.to_owned(),
        }
    }

    /// The table of these series.
    pub(crate) fn read(&self, names: &[String]) -> Result<Table> {
        let table = match (&self.origin, self.sheet.as_deref(), &self.range) {
            (None, ..) => {
                let message = "there are no data: add the option datafile, or use --data";
                return Err(Error::new(ErrorKind::Data, message));
            }
            (Some(Origin::Memory(table)), ..) => table.subset(names)?,
            (Some(Origin::File(path)), sheet, Some(range)) => {
                Table::read_range(path, sheet, range)?.subset(names)?
            }
            (Some(Origin::File(path)), Some(sheet), None) => {
                Table::read_sheet(path, sheet)?.subset(names)?
            }
            (Some(Origin::File(path)), None, None) => Table::read(path)?.subset(names)?,
        };
        table
            .notes()
            .iter()
            .for_each(|note| self.monitor.warn(note));
        Ok(table)
    }

    /// These options, over those of a command in the file at `model`. Also lists those taken from it.
    pub(crate) fn over(
        &self,
        command: &Smoother,
        presample: usize,
        model: &Path,
        monitor: &Monitor,
    ) -> (Self, Vec<String>) {
        let (mut data, mut taken) = (self.clone(), Vec::new());
        data.monitor = monitor.clone();
        let named = command
            .datafile
            .as_ref()
            .map(|name| data_files(model, name));
        if let (None, Some(found)) = (&data.origin, &named) {
            if let [first, second, ..] = &found[..] {
                let (first, second) = (first.display(), second.display());
                monitor.warn(&format!(
                    "datafile could be {first} or {second}; the first is read"
                ));
            }
            taken.push(format!("datafile={}", found[0].display()));
            data.origin = Some(Origin::File(found[0].clone()));
        }
        // The sheet and the range are those of one file.
        let is_named = |own: &PathBuf| {
            let whole = |path: &PathBuf| path.canonicalize().ok();
            named.iter().flatten().any(|path| whole(path) == whole(own))
        };
        if matches!(&data.origin, Some(Origin::File(own)) if is_named(own)) {
            fill(
                &mut data.sheet,
                command.xls_sheet.clone(),
                &mut taken,
                |name| format!("xls_sheet={name}"),
            );
            fill(
                &mut data.range,
                command.xls_range.clone(),
                &mut taken,
                |cells| format!("xls_range={cells}"),
            );
        }
        let first = (command.first_date.clone().map(Period::Date))
            .or(command.first_obs.map(Period::Number));
        fill(&mut data.first, first, &mut taken, |first| match first {
            Period::Number(number) => format!("first_obs={number}"),
            Period::Date(date) => format!("first_obs={date}"),
        });
        let last = command.last_date.clone().filter(|_| data.nobs.is_none());
        fill(&mut data.last_date, last, &mut taken, |date| {
            format!("last_obs={date}")
        });
        let nobs = command.nobs.filter(|_| data.last_date.is_none());
        fill(&mut data.nobs, nobs, &mut taken, |count| {
            format!("nobs={count}")
        });
        let presample = Some(presample).filter(|&count| count > 0);
        fill(&mut data.presample, presample, &mut taken, |count| {
            format!("presample={count}")
        });
        fill(
            &mut data.prefilter,
            command.prefilter.then_some(true),
            &mut taken,
            |_| "prefilter=1".to_owned(),
        );
        fill(
            &mut data.initial_variance,
            command.initial_variance.map(Some),
            &mut taken,
            |_| "lik_init=2".to_owned(),
        );
        (data, taken)
    }

    /// The same with this sheet, unless it has one.
    pub(crate) fn or_sheet(mut self, name: Option<&String>) -> Self {
        self.sheet = self.sheet.or(name.cloned());
        self
    }
}

fn fill<T>(
    own: &mut Option<T>,
    other: Option<T>,
    taken: &mut Vec<String>,
    text: impl Fn(&T) -> String,
) {
    if own.is_none() {
        taken.extend(other.as_ref().map(text));
        *own = other;
    }
}

/// The files beside the model that a `datafile` may mean, since Dynare lets the extension be left
/// out. If there is none, the name as it is.
fn data_files(model: &Path, name: &str) -> Vec<PathBuf> {
    let beside = |extension: &str| {
        model
            .with_file_name("")
            .join(name.replace('\\', "/") + extension)
    };
    let longer = [".csv", ".xlsx", ".xls", ".m", ".mat"].map(beside);
    let found = Vec::from_iter(longer.into_iter().filter(|path| path.is_file()));
    match found.is_empty() || beside("").is_file() {
        true => vec![beside("")],
        false => found,
    }
}
