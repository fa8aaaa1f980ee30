//! What can be asked of a scheme: a next version, or the version of a build.

use anyhow::{Context as _, Error, Result, ensure};
use clap::ValueEnum;
use jiff::civil::Date;

use super::Scheme;
use super::version::Syntax;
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

impl Kind {
    /// Whether it raises one of upstream's own numbers.
    pub fn counts_on(self) -> bool {
        matches!(self, Self::Major | Self::Minor | Self::Patch)
    }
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
    /// No `--for` was given, so `to` may be a whole version.
    pub is_kind_implied: bool,
    /// `to` is spelt as its tarball is, and stays so.
    pub imported: bool,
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

pub fn is_label(word: &str) -> bool {
    !word.is_empty() && word.bytes().all(|byte| byte.is_ascii_alphabetic())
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

    /// `--to`, where it is a prerelease's label such as `beta`.
    pub fn label(&self) -> Option<&str> {
        let to = self.to.as_deref()?;
        (self.kind != Kind::Upstream && is_label(to)).then_some(to)
    }

    /// A semantic release or prerelease that is named in full is that version.
    pub fn as_meant_in(&self, scheme: &dyn Scheme) -> Self {
        let named = self.to.as_deref().filter(|to| !is_label(to));
        let fits = |to: &str| match self.kind {
            Kind::Prerelease => to.contains('-'),
            Kind::Release => !to.contains('-'),
            _ => false,
        };
        match named.is_some_and(fits) && !scheme.syntax().is_packaging() {
            true => Self {
                kind: Kind::Upstream,
                ..self.clone()
            },
            false => self.clone(),
        }
    }

    /// Fails for an option that the scheme would pass over.
    pub fn ensure_honoured(&self, scheme: &dyn Scheme) -> Result<()> {
        use Kind::*;
        let syntax = scheme.syntax();
        let maps_to_semver = syntax == Syntax::SemVer && scheme.has_upstream();
        let takes_to = match (self.kind, syntax) {
            (Upstream | Merge | Rollback | Backport, _) | (Nmu, Syntax::Debian) => true,
            (Snapshot, _) => !maps_to_semver,
            (Change, Syntax::Debian | Syntax::Rpm) => self.label().is_none(),
            (
                Prerelease | Change | Patch | Minor | Major | Breaking | Feature,
                Syntax::SemVer | Syntax::Maven,
            ) => self.label().is_some() && !(maps_to_semver && self.kind == Change),
            _ => false,
        };
        let takes_commit = match self.kind {
            Snapshot => true,
            Upstream => scheme.has_upstream(),
            Rollback => syntax == Syntax::Rpm,
            _ => false,
        };
        for (option, given, taken) in [
            ("--to", self.to.is_some(), takes_to),
            ("--commit", self.commit.is_some(), takes_commit),
            ("--traditional", self.traditional, syntax == Syntax::Rpm),
            (
                "--breaking",
                self.breaking,
                maps_to_semver && self.kind == Upstream,
            ),
        ] {
            ensure!(
                !given || taken,
                say!(
                    "option-not-honoured",
                    option,
                    kind = self.kind.to_string(),
                    scheme = scheme.name()
                )
            );
        }
        Ok(())
    }

    /// The commit, cut to seven characters if it is a hash of more than ten.
    pub fn short_commit(&self) -> Result<&str> {
        let commit = self
            .commit
            .as_deref()
            .with_context(|| say!("needs-commit"))?;
        let valid = crate::text::regex!(r"^([0-9a-fA-F]+|r\d+)$").is_match(commit);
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

/// Whether the version that a commit holds is out.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum Standing {
    #[default]
    Released,
    /// It waits for its tag, and the distance counts from this release.
    AheadOf(String),
    /// The package itself is not merged yet.
    New,
}

/// A commit to be built, and how far it is from the version that it holds.
#[derive(Clone, Debug, Default)]
pub struct Build {
    pub distance: u64,
    pub hash: String,
    pub standing: Standing,
    /// The upload that the build must stay below, unless the commit is a release itself.
    pub next: Option<String>,
    pub rebuild: Option<u64>,
    pub ordered: bool,
    pub dist: String,
    pub id: u64,
}
