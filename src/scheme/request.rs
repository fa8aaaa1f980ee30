//! What can be asked of a scheme: a next version, or the version of a build.

use anyhow::{Context as _, Error, Result, ensure};
use clap::ValueEnum;
use jiff::civil::Date;

use super::Scheme;
use crate::words::{Phrase, say};

/// The reason for a new version.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
pub enum Kind {
    /// A change to the packaging, or the least step
    #[default]
    Change,
    /// A new upstream version, given by --to
    Upstream,
    /// A merge of the Debian version given by --to
    Merge,
    /// A non-maintainer upload
    Nmu,
    /// An update to a stable release
    Stable,
    /// A rebuild with no change
    Rebuild,
    /// A backport to an older release
    Backport,
    /// A return to the older version given by --to
    Rollback,
    /// A snapshot of upstream's --commit
    Snapshot,
    /// The third number
    Patch,
    /// The second number
    Minor,
    /// The first number
    Major,
    /// An incompatible change
    Breaking,
    /// A compatible feature
    Feature,
    /// The next prerelease
    Prerelease,
    /// The release that a prerelease leads to
    Release,
}

impl std::fmt::Display for Kind {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.to_possible_value()
            .map_or(Ok(()), |value| f.write_str(value.get_name()))
    }
}

#[derive(Clone, Debug, Default)]
pub struct Request {
    pub kind: Kind,
    pub to: Option<String>,
    pub commit: Option<String>,
    pub date: Option<Date>,
    /// Fedora: put prerelease and snapshot information in the release.
    pub traditional: bool,
    /// RuyiSDK: the new upstream version is incompatible.
    pub breaking: bool,
    /// RuyiSDK: the upstream version is a date.
    pub calver: bool,
    /// Fedora: upstream's versions do not sort.
    pub unsortable: bool,
}

impl Request {
    pub fn of(kind: Kind) -> Self {
        Self {
            kind,
            ..Self::default()
        }
    }

    pub fn to(&self) -> Result<&str> {
        self.to
            .as_deref()
            .with_context(|| say!("needs-to", kind = self.kind.to_string()))
    }

    /// The commit, cut to seven characters if it is a hash of more than ten.
    pub fn short_commit(&self) -> Result<&str> {
        let commit = self
            .commit
            .as_deref()
            .with_context(|| say!("needs-commit"))?;
        let valid = !commit.is_empty() && commit.bytes().all(|byte| byte.is_ascii_alphanumeric());
        ensure!(valid, say!("no-commit-hash", commit));
        Ok(if commit.len() > 10 {
            &commit[..7]
        } else {
            commit
        })
    }

    /// The date as `YYYYMMDD`.
    pub fn stamp(&self) -> Result<String> {
        Ok(self
            .date
            .with_context(|| say!("needs-date"))?
            .strftime("%Y%m%d")
            .to_string())
    }

    /// The answer to a request that the scheme has no version for.
    pub fn refuse(&self, scheme: &dyn Scheme, reason: Phrase, nearest: &str) -> Error {
        say!(
            "kind-refused",
            kind = self.kind.to_string(),
            scheme = scheme.name(),
            reason,
            nearest
        )
        .into()
    }
}

/// A commit to be built, and how far it is from the version that it holds.
#[derive(Clone, Debug, Default)]
pub struct Build {
    pub distance: u64,
    pub hash: String,
    /// The release that `distance` counts from, if the tree's version has not been released.
    pub ahead_of: Option<String>,
    /// The upload that the build must stay below, unless the commit is a release itself.
    pub next: Option<String>,
    pub rebuild: Option<u64>,
    pub ordered: bool,
    pub dist: String,
    pub id: u64,
}
