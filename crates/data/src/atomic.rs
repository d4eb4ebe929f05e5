//! Writing files so that a failure leaves the old contents in place.

use std::fs::{self, File};
use std::io::{self, Write};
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
    let failed = |path: &Path, cause| Error::Write {
        path: path.into(),
        cause,
    };
    let mut drafts = Vec::new();
    for (path, bytes) in files {
        let path = path.as_ref();
        drafts.push(Draft::write(path, bytes.as_ref()).map_err(|cause| failed(path, cause))?);
    }
    for draft in drafts {
        fs::rename(&draft.temporary, &draft.target)
            .map_err(|cause| failed(&draft.target, cause))?;
    }
    Ok(())
}

/// A hidden file beside its target, which is removed unless it has been renamed.
struct Draft {
    temporary: PathBuf,
    target: PathBuf,
}

impl Draft {
    fn write(path: &Path, bytes: &[u8]) -> io::Result<Self> {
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

        let (mut file, temporary) = loop {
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
        file.write_all(bytes)?;
        file.sync_all()?;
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
