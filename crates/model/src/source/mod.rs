//! Files as text, and the way back from an offset to a line and column.

mod decode;
mod expanded;

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::Path;

pub(crate) use expanded::{Expanded, Origin};

use crate::error::{Error, ErrorKind, Location};

/// The largest file, in bytes.
const MAX_FILE_SIZE: usize = 16 << 20;

/// A decoded file.
#[derive(Clone, Debug)]
pub(crate) struct Source {
    name: String,
    text: String,
    line_starts: Vec<usize>,
}

impl Source {
    /// Reads and decodes a regular file.
    pub(crate) fn read(path: &Path) -> Result<Self, Error> {
        let name = path.display().to_string();
        let refuse = |why: &str| Error::new(ErrorKind::Read, format!("cannot read {name}: {why}"));
        let failed = |error: io::Error| match error.kind() {
            io::ErrorKind::NotFound => suggest_file(refuse("there is no such file"), path),
            _ => refuse(&error.to_string()),
        };
        // Opening a pipe can block, so look first.
        let metadata = fs::metadata(path).map_err(failed)?;
        if metadata.is_dir() {
            return Err(refuse("it is a folder"));
        }
        if !metadata.is_file() {
            return Err(refuse("it is a device or a pipe, not a file"));
        }
        let mut bytes = Vec::new();
        File::open(path)
            .and_then(|file| file.take(MAX_FILE_SIZE as u64 + 1).read_to_end(&mut bytes))
            .map_err(failed)?;
        Self::decode(&name, &bytes)
    }

    /// Decodes the contents of the file called `name`.
    pub(crate) fn decode(name: &str, bytes: &[u8]) -> Result<Self, Error> {
        if bytes.len() > MAX_FILE_SIZE {
            let message = format!("{name} is over the limit of {} MiB", MAX_FILE_SIZE >> 20);
            return Err(Error::new(ErrorKind::Limit, message));
        }
        let text = decode::text(bytes).ok_or_else(|| {
            Error::new(ErrorKind::Read, format!("{name} is not a text file"))
                .with_help("save the model as plain text, in UTF-8, UTF-16 or Latin-1")
        })?;
        let breaks = text.match_indices('\n').map(|(at, _)| at + 1);
        Ok(Self {
            name: name.to_owned(),
            line_starts: std::iter::once(0).chain(breaks).collect(),
            text,
        })
    }

    /// The text, in which every line ends with `\n`.
    pub(crate) fn text(&self) -> &str {
        &self.text
    }

    /// The place of a byte of the text. Offsets past the end give the end of the last line.
    pub(crate) fn locate(&self, offset: usize) -> Location {
        let last = self.text.len().saturating_sub(1);
        let offset = self.text.floor_char_boundary(offset.min(last));
        let line = self.line_starts.partition_point(|&start| start <= offset);
        let start = self.line_starts[line - 1];
        Location {
            file: self.name.clone(),
            line,
            column: self.text[start..offset].chars().count() + 1,
            line_text: self.text[start..].lines().next().unwrap_or("").to_owned(),
        }
    }
}

/// Adds the name of a file beside the missing `path` that is spelled nearly like it.
pub(crate) fn suggest_file(error: Error, path: &Path) -> Error {
    let folder = path.parent().filter(|folder| *folder != Path::new(""));
    let (Some(name), Ok(entries)) = (
        path.file_name(),
        fs::read_dir(folder.unwrap_or(Path::new("."))),
    ) else {
        return error;
    };
    let mut names: Vec<_> = entries
        .take(10_000)
        .filter_map(|entry| entry.ok()?.file_name().into_string().ok())
        .filter(|other| name != other.as_str())
        .collect();
    names.sort();
    let name = name.to_string_lossy();
    let with_extension = format!("{name}.mod");
    let wanted = if names.contains(&with_extension) {
        &with_extension
    } else {
        &*name
    };
    error.suggesting(wanted, names.iter().map(String::as_str))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn columns_count_characters_and_any_offset_has_a_place() {
        let source = Source::decode("a", "x\r\néé y".as_bytes()).unwrap();
        let place = |offset| (source.locate(offset).line, source.locate(offset).column);
        assert_eq!([0, 3, 7, 99].map(place), [(1, 1), (2, 1), (2, 4), (2, 5)]);
        assert_eq!(Source::decode("a", b"").unwrap().locate(4).line, 1);
    }

    #[test]
    fn folders_missing_files_and_huge_files_are_refused() {
        let folder = tempfile::tempdir().unwrap();
        let refusal = |name| Source::read(&folder.path().join(name)).unwrap_err();
        let huge = File::create(folder.path().join("growth.mod")).unwrap();
        huge.set_len(MAX_FILE_SIZE as u64 + 1).unwrap();
        assert!(refusal("").message().contains("folder"));
        assert_eq!(refusal("growth.mod").kind(), ErrorKind::Limit);
        for slip in ["grwth.mod", "growth"] {
            assert_eq!(refusal(slip).help(), Some("did you mean `growth.mod`?"));
        }
    }

    #[cfg(unix)]
    #[test]
    fn devices_are_refused() {
        let error = Source::read(Path::new("/dev/null")).unwrap_err();
        assert!(error.message().contains("device"));
    }
}
