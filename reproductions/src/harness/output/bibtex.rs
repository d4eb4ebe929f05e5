//! Citations.

use super::{latex, shell};
use crate::harness::data::sha256;
use crate::harness::release::{RELEASE, Release, VERSION};
use crate::harness::{Inputs, Reproduction};

/// An entry for one run of this version of a result, and one for its paper.
pub(crate) fn render(reproduction: &Reproduction, inputs: &Inputs, commit: Option<&str>) -> String {
    let entry = entry(reproduction, inputs, commit, &RELEASE);
    format!("{entry}\n\n{}", reproduction.source.paper().bibtex)
}

/// All that a reader needs is in fields that the standard styles print.
pub(crate) fn entry(
    reproduction: &Reproduction,
    inputs: &Inputs,
    commit: Option<&str>,
    release: &Release,
) -> String {
    let (id, flags) = (reproduction.id, shell::flags(inputs, None));
    let digest = inputs.own_sample().map(|sample| &sample.sha256[..16]);
    let mut key = format!("infoset-{id}");
    let mut command = format!("cargo reproduce {id}");
    if !flags.is_empty() {
        // One paper can then cite several runs of a result.
        let run = format!("{flags}{}", digest.unwrap_or_default());
        key += &format!("-{}", &sha256(run.as_bytes())[..6]);
        command += &format!(" --{flags}");
    }

    let build = commit.map_or(String::new(), |commit| {
        match commit.strip_suffix("-modified") {
            Some(commit) => format!(", commit {} with local changes", latex::code(commit)),
            None => format!(", commit {}", latex::code(commit)),
        }
    });
    let data = digest.map_or(String::new(), |digest| {
        format!(", on data whose SHA-256 begins {}", latex::code(digest))
    });
    let fields = [
        ("author", "{The infoset developers}".to_owned()),
        (
            "title",
            format!("{{{}}}", latex::text(&inputs.title(reproduction))),
        ),
        (
            "howpublished",
            format!(
                "Software: infoset, version {VERSION}{build}, result {}",
                latex::code(id)
            ),
        ),
        ("version", VERSION.to_owned()),
        ("year", release.year().to_owned()),
        (
            "note",
            format!(
                "{} {}. Command: {}{data}",
                reproduction.source.relation(),
                latex::text(&reproduction.reference()),
                latex::code(&command)
            ),
        ),
    ];
    let address = release.repository.clone().map(|address| ("url", address));
    let lines: Vec<String> = (fields.into_iter().chain(address))
        .map(|(name, value)| format!("  {name:12} = {{{value}}}"))
        .collect();
    format!("@misc{{{key},\n{}\n}}", lines.join(",\n"))
}
