//! The version, date and address of this release, all from the workspace's `Cargo.toml`.

use std::sync::LazyLock;

use toml::de::DeTable;

pub(crate) const VERSION: &str = env!("CARGO_PKG_VERSION");

pub(crate) static RELEASE: LazyLock<Release> = LazyLock::new(|| {
    Release::parse(include_str!("../../../Cargo.toml"))
        .expect("Cargo.toml has `released` under [workspace.metadata]")
});

pub(crate) struct Release {
    /// As `2026-12-24`.
    pub date: String,
    pub repository: Option<String>,
}

impl Release {
    pub fn parse(manifest: &str) -> Option<Self> {
        let manifest = DeTable::parse(manifest).ok()?;
        let workspace = manifest.get_ref().get("workspace")?.get_ref();
        let text = |table: &str, key: &str| {
            let value = workspace.get(table)?.get_ref().get(key)?;
            Some(value.get_ref().as_str()?.to_owned())
        };
        Some(Self {
            date: text("metadata", "released")?,
            repository: text("package", "repository"),
        })
    }

    pub fn year(&self) -> &str {
        self.date.split('-').next().unwrap_or_default()
    }
}
