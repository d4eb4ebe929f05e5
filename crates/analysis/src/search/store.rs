//! A search's finished work on disk: one small file for each piece, so that jobs need no lock.

use std::path::{Path, PathBuf};
use std::{fs, io};

use serde_json::{Value, json};
use sha2::{Digest, Sha256};

use crate::{Error, ErrorKind, Result};

const FORMAT: u64 = 1;
const MANIFEST: &str = "search";

/// Something that can be saved.
pub(super) trait Record: Sized {
    fn to_json(&self) -> Value;
    fn from_json(json: &Value) -> Option<Self>;
}

impl Record for Value {
    fn to_json(&self) -> Value {
        self.clone()
    }

    fn from_json(json: &Value) -> Option<Self> {
        Some(json.clone())
    }
}

/// Without a folder it holds nothing.
pub(super) struct Store {
    folder: Option<PathBuf>,
    /// A hash of each part of what the work is for, with the words that refuse another.
    parts: Vec<(&'static str, String)>,
}

fn hash(text: &str) -> String {
    format!("{:x}", Sha256::digest(text))
}

impl Store {
    /// Claims the folder for this search, or refuses it if it is another's.
    pub fn open(
        folder: Option<&Path>,
        parts: &[(&'static str, String)],
        must_exist: bool,
    ) -> Result<Self> {
        let store = Self {
            folder: folder.map(Path::to_owned),
            parts: Vec::from_iter(parts.iter().map(|(words, text)| (*words, hash(text)))),
        };
        match (store.read::<Value>(MANIFEST)?, folder) {
            (None, Some(folder)) if must_exist => {
                let message = format!("{} holds no search", folder.display());
                return Err(Error::new(ErrorKind::File, message));
            }
            (None, _) => store.write(MANIFEST, &Value::Null)?,
            (Some(_), _) => {}
        }
        Ok(store)
    }

    fn path(&self, name: &str) -> Option<PathBuf> {
        Some(self.folder.as_ref()?.join(format!("{name}.json")))
    }

    pub fn read<T: Record>(&self, name: &str) -> Result<Option<T>> {
        let Some(path) = self.path(name) else {
            return Ok(None);
        };
        let refused = |reason: &str| {
            let message = format!("{} is refused, and left as it is: {reason}", path.display());
            Error::new(ErrorKind::File, message)
        };
        let bytes = match fs::read(&path) {
            Err(cause) if cause.kind() == io::ErrorKind::NotFound => return Ok(None),
            other => other.map_err(|cause| refused(&format!("it cannot be read: {cause}")))?,
        };
        let damaged = || refused("it is damaged; delete it to have its work done again");
        let file: Value = serde_json::from_slice(&bytes).map_err(|_| damaged())?;
        match file["format"].as_u64().ok_or_else(damaged)? {
            FORMAT => {}
            other => {
                let reason = format!("it has format {other}, and this version reads {FORMAT}");
                return Err(refused(&reason));
            }
        }
        for (k, (words, expected)) in self.parts.iter().enumerate() {
            if file["made_for"][k].as_str().ok_or_else(damaged)? != expected {
                return Err(refused(&format!("it was made for {words}")));
            }
        }
        let is_whole = file["checksum"] == checksum(name, &file["record"]);
        let record = T::from_json(&file["record"]).filter(|_| is_whole);
        record.map(Some).ok_or_else(damaged)
    }

    fn write(&self, name: &str, record: &impl Record) -> Result<()> {
        let Some(path) = self.path(name) else {
            return Ok(());
        };
        let record = record.to_json();
        let file = json!({
            "format": FORMAT,
            "made_for": Vec::from_iter(self.parts.iter().map(|part| part.1.as_str())),
            "checksum": checksum(name, &record),
            "record": record,
        });
        infoset_data::write_atomic(path, format!("{file:#}\n"))
            .map_err(|error| Error::new(ErrorKind::File, error))
    }

    /// The saved record, or else the result of `work`, which is then saved.
    pub fn remembered<T: Record>(&self, name: &str, work: impl FnOnce() -> Result<T>) -> Result<T> {
        if let Some(record) = self.read(name)? {
            return Ok(record);
        }
        let record = work()?;
        self.write(name, &record)?;
        Ok(record)
    }
}

fn checksum(name: &str, record: &Value) -> String {
    hash(&format!("{name} {record}"))
}
