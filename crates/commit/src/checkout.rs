//! What git says of the checkout.

use std::path::Path;
use std::process::Command;

/// A file that only infoset's root has.
const LANDMARK: &str = "crates/commit/src/checkout.rs";

/// What the results depend on. Regenerated figures and edited pages leave a commit as it is.
const SOURCES: [&str; 7] = [
    ".cargo",
    "Cargo.lock",
    "Cargo.toml",
    "crates",
    "data",
    "examples",
    "reproductions",
];

pub struct State {
    pub commit: String,
    /// Files of which one changes whenever the commit does.
    pub watched: Vec<String>,
}

/// The state of the checkout that `folder` is in.
pub fn state(folder: &Path) -> Option<State> {
    let root = (folder.ancestors()).find(|root| root.join(LANDMARK).is_file())?;
    // Sources that were copied into another repository do not have its commit.
    let top = git(root, &["rev-parse", "--show-toplevel"])?;
    if Path::new(&top).canonicalize().ok()? != root.canonicalize().ok()? {
        return None;
    }
    let mut commit = git(root, &["rev-parse", "--verify", "--short=12", "HEAD"])?;
    let status = ["status", "--porcelain", "--untracked-files=no", "--"];
    if !git(root, &[&status[..], &SOURCES].concat())?.is_empty() {
        commit += "-modified";
    }

    let file = |name: &str| {
        let path = root.join(git(root, &["rev-parse", "--git-path", name])?);
        Some(path.to_str().filter(|_| path.is_file())?.to_owned())
    };
    let branch = git(root, &["symbolic-ref", "--quiet", "HEAD"]);
    // A packed branch has no file of its own. The index changes with a commit too, but more often.
    let watched = [
        file("HEAD"),
        branch.and_then(|branch| file(&branch)),
        file("logs/HEAD").or_else(|| file("index")),
    ];
    Some(State {
        commit,
        watched: watched.into_iter().flatten().collect(),
    })
}

fn git(folder: &Path, arguments: &[&str]) -> Option<String> {
    // A hook of another repository would leave these pointing at it.
    let output = Command::new("git")
        .env_remove("GIT_DIR")
        .env_remove("GIT_WORK_TREE")
        .env_remove("GIT_INDEX_FILE")
        .env("GIT_OPTIONAL_LOCKS", "0")
        .current_dir(folder)
        .args(arguments)
        .output()
        .ok()?;
    let text = String::from_utf8(output.stdout).ok()?;
    output.status.success().then(|| text.trim_end().to_owned())
}

#[cfg(test)]
mod tests {
    use std::fs;

    use super::*;

    fn write(root: &Path, file: &str, text: &str) {
        let path = root.join(file);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }

    /// Commits everything, and returns the first twelve digits of the commit.
    fn commit_all(root: &Path) -> String {
        let settings = ["user.name=test", "user.email=", "commit.gpgsign=false"];
        let settings = settings.map(|setting| ["-c", setting]).concat();
        git(root, &["init"]).expect("these tests need git");
        git(root, &["add", "."]).unwrap();
        let commit = ["commit", "--allow-empty", "--no-verify", "-m", "test"];
        git(root, &[&settings[..], &commit].concat()).unwrap();
        git(root, &["log", "-1", "--format=%H"]).unwrap()[..12].to_owned()
    }

    #[test]
    fn only_changed_sources_make_a_commit_modified() {
        let folder = tempfile::tempdir().unwrap();
        let root = folder.path();
        write(root, LANDMARK, "");
        write(root, "figures/a.csv", "1");
        let commit = commit_all(root);
        let found = || state(&root.join("crates/commit")).unwrap().commit;

        write(root, "figures/a.csv", "2");
        write(root, "data/mine.csv", "3");
        assert_eq!(found(), commit);
        write(root, LANDMARK, "edited");
        assert_eq!(found(), format!("{commit}-modified"));
    }

    #[test]
    fn a_copy_has_no_commit_even_inside_another_repository() {
        let folder = tempfile::tempdir().unwrap();
        let copy = folder.path().join("vendor/infoset");
        write(&copy, LANDMARK, "");
        assert!(state(&copy).is_none());
        commit_all(folder.path());
        assert!(state(&copy).is_none() && state(folder.path()).is_none());
    }

    #[test]
    fn a_worktree_has_its_own_commit_and_notices_the_next() {
        let folder = tempfile::tempdir().unwrap();
        let [main, other] = ["main", "other"].map(|name| folder.path().join(name));
        write(&main, LANDMARK, "");
        let first = commit_all(&main);
        git(&main, &["worktree", "add", "../other"]).unwrap();
        git(&main, &["pack-refs", "--all"]).unwrap();
        let watched = state(&other).unwrap().watched;
        let contents = || (watched.iter().map(|file| fs::read(file).unwrap())).collect::<Vec<_>>();

        let before = contents();
        let second = commit_all(&other);
        assert_ne!(contents(), before);
        assert_eq!(state(&other).unwrap().commit, second);
        assert_eq!(state(&main).unwrap().commit, first);
    }
}
