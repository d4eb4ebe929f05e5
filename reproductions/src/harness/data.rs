//! The data that a result uses: those bundled with it, or a file of the reader's.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use infoset::Matrix;
use infoset_data::Table;
use sha2::{Digest, Sha256};

use super::sample::period;
use super::{Error, Result, Sample};

/// The oracles factor the covariance of the whole sample, at a cost cubic in its length.
const MOST_QUARTERS: usize = 400;
const LEAST_QUARTERS: usize = 40;
const MOST_BYTES: u64 = 64_000_000;
/// The series are in percent. Far larger ones are in other units.
const LARGEST_VALUE: f64 = 1e4;

/// The quarterly series that a result needs, and the bundled file that has them.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub struct Dataset {
    /// The bundled file, from the root of the repository.
    pub file: &'static str,
    /// The name and meaning of each series.
    pub columns: &'static [(&'static str, &'static str)],
    bytes: &'static [u8],
}

impl std::fmt::Debug for Dataset {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(formatter, "Dataset({:?})", self.file)
    }
}

impl Dataset {
    pub(crate) const fn new(
        file: &'static str,
        bytes: &'static [u8],
        columns: &'static [(&'static str, &'static str)],
    ) -> Self {
        Self {
            file,
            columns,
            bytes,
        }
    }

    /// What the file must hold, in words.
    pub(crate) fn needs(&self) -> String {
        let columns = (self.columns.iter()).map(|(name, meaning)| format!("{name} ({meaning})"));
        format!(
            "{LEAST_QUARTERS} to {MOST_QUARTERS} quarters, none missing, of {}",
            columns.collect::<Vec<_>>().join(", ")
        )
    }

    /// Reads a file, or the bundled one. A copy of the bundled file counts as that file.
    pub(crate) fn sample(&self, path: Option<&Path>) -> Result<Sample> {
        let own = (path.map(|path| contents(path).map(|bytes| (path, bytes))))
            .transpose()?
            .filter(|(_, bytes)| bytes != self.bytes);
        let (place, file, bytes) = match &own {
            Some((path, bytes)) => {
                let name = path.file_name().unwrap_or_default().to_string_lossy();
                (path.display().to_string(), name.into_owned(), &bytes[..])
            }
            None => (self.file.to_owned(), self.file.to_owned(), self.bytes),
        };
        let names: Vec<&str> = self.columns.iter().map(|column| column.0).collect();
        let refuse = |problem: String| Error::Sample {
            problem,
            needs: self.needs(),
        };
        let table = (Table::parse(&place, bytes)?.subset(&names))
            .map_err(|error| refuse(error.to_string()))?;
        let values = table.select(&names)?;
        if let Some(flaw) = flaw(&table, &values) {
            return Err(refuse(format!("{place}: {flaw}")));
        }
        Ok(Sample {
            table,
            values,
            file,
            sha256: sha256(bytes),
            bundled: own.is_none(),
        })
    }
}

pub(crate) fn sha256(bytes: &[u8]) -> String {
    format!("{:x}", Sha256::digest(bytes))
}

/// Read once, so that the digest is that of the numbers that are used.
fn contents(path: &Path) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    File::open(path)
        .and_then(|file| file.take(MOST_BYTES + 1).read_to_end(&mut bytes))
        .and_then(|length| match length as u64 {
            ..=MOST_BYTES => Ok(bytes),
            _ => Err(std::io::ErrorKind::FileTooLarge.into()),
        })
        .map_err(|cause| {
            let path = path.into();
            infoset_data::Error::Read { path, cause }.into()
        })
}

/// Why no result can use these series.
fn flaw(table: &Table, values: &Matrix) -> Option<String> {
    if !(LEAST_QUARTERS..=MOST_QUARTERS).contains(&table.len()) {
        return Some(format!("it has {} periods", table.len()));
    }
    if let Some([first, ..]) = table.dates()
        && !first.contains('Q')
    {
        return Some(format!("its dates, from {first}, are not quarters"));
    }
    for (name, series) in table.names().iter().zip(values.column_iter()) {
        if let Some(t) = (series.iter()).position(|x| x.is_nan() || x.abs() > LARGEST_VALUE) {
            let period = period(table, t);
            return Some(match series[t] {
                value if value.is_nan() => format!("{name} is missing in {period}"),
                value => format!("{name} is {value:e} in {period}, which is not a percentage"),
            });
        }
        if series.min() == series.max() {
            return Some(format!("{name} never changes"));
        }
    }
    None
}
