//! What can be asked of a scheme: a next version, or the version of a build.

use anyhow::{Context as _, Error, Result, anyhow, ensure};
use clap::ValueEnum;
use jiff::civil::Date;

use super::Scheme;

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
            .with_context(|| format!("`--for {}` needs the version: add --to VERSION", self.kind))
    }

    /// The commit, cut to seven characters if it is a hash of more than ten.
    pub fn short_commit(&self) -> Result<&str> {
        let commit = self
            .commit
            .as_deref()
            .context("a snapshot needs upstream's commit: add --commit HASH")?;
        let valid = !commit.is_empty() && commit.bytes().all(|byte| byte.is_ascii_alphanumeric());
        ensure!(valid, "`{commit}` is no commit hash or revision number");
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
            .context("this needs a date: add --date YYYY-MM-DD")?
            .strftime("%Y%m%d")
            .to_string())
    }

    /// The answer to a request that the scheme has no version for.
    pub fn refuse(&self, scheme: &dyn Scheme, reason: &str, nearest: &str) -> Error {
        anyhow!(
            "`--for {}` has no answer in {}: {reason}; the nearest is `{nearest}`",
            self.kind,
            scheme.name()
        )
    }
}

/// A commit to be built, and how far it is from the version that it holds.
#[derive(Clone, Debug, Default)]
pub struct Build {
    pub distance: u64,
    pub hash: String,
    /// The release that `distance` counts from, if the tree's version has not been released.
    pub ahead_of: Option<String>,
    pub rebuild: Option<u64>,
    pub ordered: bool,
    pub dist: String,
    pub id: u64,
}
