//! Writing files so that a failure leaves the old contents in place.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::process;
use std::sync::atomic::{AtomicU64, Ordering};

use crate::Error;

/// Writes a file and any missing folders above it. A reader sees the old contents or the new.
pub fn write_atomic(path: impl AsRef<Path>, bytes: impl AsRef<[u8]>) -> Result<(), Error> {
    write_all_atomic([(path, bytes)])
}

/// Like [`write_atomic`] for files that belong together: none is replaced until all are on disk.
pub fn write_all_atomic(
    files: impl IntoIterator<Item = (impl AsRef<Path>, impl AsRef<[u8]>)>,
) -> Result<(), Error> {
    let mut drafts = Drafts::default();
    for (path, bytes) in files {
        drafts.write(path, |file| file.write_all(bytes.as_ref()))?;
    }
    drafts.commit()
}

/// Files that belong together, each streamed to disk. None is replaced before [`commit`](Self::commit).
///
/// Dropping the drafts deletes them and leaves the old files as they were.
///
/// ```
/// # let folder = tempfile::tempdir()?;
/// # let path = folder.path().join("squares.csv");
/// let mut drafts = infoset_data::Drafts::default();
/// drafts.write(&path, |file| (1..4).try_for_each(|n| writeln!(file, "{}", n * n)))?;
/// assert!(!path.exists());
/// drafts.commit()?;
/// assert_eq!(std::fs::read_to_string(&path)?, "1\n4\n9\n");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Default)]
#[must_use = "no file is replaced until the drafts are committed"]
pub struct Drafts(Vec<Draft>);

impl Drafts {
    /// Drafts a file, creating any missing folders above it. `contents` is given a buffered writer.
    pub fn write(
        &mut self,
        path: impl AsRef<Path>,
        contents: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<(), Error> {
        let path = path.as_ref();
        let draft = Draft::write(path, contents).map_err(|cause| failed(path, cause))?;
        self.0.push(draft);
        Ok(())
    }

    /// Puts each draft in the place of its file, in the order in which they were written.
    pub fn commit(self) -> Result<(), Error> {
        self.0.into_iter().try_for_each(|draft| {
            fs::rename(&draft.temporary, &draft.target)
                .map_err(|cause| failed(&draft.target, cause))
        })
    }
}

fn failed(path: &Path, cause: io::Error) -> Error {
    Error::Write {
        path: path.into(),
        cause,
    }
}

/// A hidden file beside its target, which is removed unless it has been renamed.
#[derive(Debug)]
struct Draft {
    temporary: PathBuf,
    target: PathBuf,
}

impl Draft {
    fn write(
        path: &Path,
        contents: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> io::Result<Self> {
        static SERIAL: AtomicU64 = AtomicU64::new(0);

        // Write through a symbolic link instead of replacing it.
        let target = fs::canonicalize(path).unwrap_or_else(|_| path.into());
        let existing = fs::metadata(&target).ok();
        if existing.as_ref().is_some_and(|entry| !entry.is_file()) {
            return Err(io::Error::other("it exists and is not a regular file"));
        }
        let folder = target.parent().ok_or(io::ErrorKind::InvalidFilename)?;
        fs::create_dir_all(folder).map_err(|cause| match cause.kind() {
            io::ErrorKind::AlreadyExists => io::ErrorKind::NotADirectory.into(),
            _ => cause,
        })?;

        let (file, temporary) = loop {
            let serial = SERIAL.fetch_add(1, Ordering::Relaxed);
            let temporary = folder.join(format!(".infoset-{}-{serial}.tmp", process::id()));
            match File::create_new(&temporary) {
                Err(cause) if cause.kind() == io::ErrorKind::AlreadyExists => {}
                created => break (created?, temporary),
            }
        };
        let draft = Self { temporary, target };
        if let Some(existing) = existing {
            file.set_permissions(existing.permissions())?;
        }
        let mut buffered = BufWriter::with_capacity(1 << 16, file);
        contents(&mut buffered)?;
        buffered.into_inner()?.sync_all()?;
        Ok(draft)
    }
}

impl Drop for Draft {
    fn drop(&mut self) {
        let _ = fs::remove_file(&self.temporary);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn creates_folders_and_replaces_contents() {
        let root = tempfile::tempdir().unwrap();
        let path = root.path().join("a/b.csv");
        write_atomic(&path, "old").unwrap();
        write_atomic(&path, "new").unwrap();
        assert_eq!(fs::read_to_string(&path).unwrap(), "new");
        assert_eq!(fs::read_dir(root.path().join("a")).unwrap().count(), 1);
    }

    #[test]
    fn a_stream_that_fails_midway_replaces_nothing() {
        let root = tempfile::tempdir().unwrap();
        let path = root.path().join("kept");
        write_atomic(&path, "old").unwrap();

        let mut drafts = Drafts::default();
        let failure = drafts.write(&path, |file| {
            file.write_all(&[b'x'; 100_000])?;
            Err(io::Error::other("cancelled"))
        });
        assert!(
            failure
                .unwrap_err()
                .to_string()
                .ends_with("kept: cancelled")
        );
        drafts.commit().unwrap();
        assert_eq!(fs::read_to_string(&path).unwrap(), "old");
        assert_eq!(fs::read_dir(root.path()).unwrap().count(), 1);
    }

    #[test]
    fn one_failure_keeps_every_old_file_and_leaves_no_drafts() {
        let root = tempfile::tempdir().unwrap();
        let (kept, blocked) = (root.path().join("kept"), root.path().join("blocked"));
        write_atomic(&kept, "old").unwrap();
        fs::create_dir(&blocked).unwrap();

        let error = write_all_atomic([(&kept, "new"), (&blocked, "new")]).unwrap_err();
        assert!(matches!(error, Error::Write { path, .. } if path == blocked));
        assert_eq!(fs::read_to_string(&kept).unwrap(), "old");
        assert_eq!(fs::read_dir(root.path()).unwrap().count(), 2);
    }
}
