//! Putting a version into an ecosystem's files. All edits go to a draft, and nothing is written here.

use anyhow::{Result, bail};

use crate::change::lockstep::as_semantic;
use crate::change::{Bump, Package, View};
use crate::model::version::Version;
use crate::model::{Context, Draft};
use crate::text::Source;
use crate::words::{Phrase, say};

pub struct NewVersion<'a> {
    pub package: &'a Package,
    pub version: &'a str,
    pub purpose: Purpose<'a>,
}

impl NewVersion<'_> {
    /// The versions that other files may still have: the package's, and for a correction the one that
    /// was committed.
    pub fn replaces(&self, view: &View) -> Result<Vec<String>> {
        let committed = match view.snapshot.commit {
            Some(head) if self.purpose == Purpose::Correction => view
                .project
                .at(Some(head))?
                .read(self.package.path(), self.package.ecosystem)?,
            _ => None,
        };
        let versions = committed
            .iter()
            .chain([self.package])
            .filter_map(|it| it.version.as_deref());
        Ok(versions.map(String::from).collect())
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose<'a> {
    /// What the build works out, such as `%autorelease`, is left to it.
    Commit,
    /// The same, and it replaces a wrong version wherever that was written with the change.
    Correction,
    /// As for a commit, and what is built becomes this commit of upstream's.
    Snapshot(UpstreamCommit<'a>),
    /// The version is written just as given.
    Build,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct UpstreamCommit<'a> {
    pub commit: &'a str,
    /// As `YYYYMMDD`.
    pub stamp: &'a str,
}

/// A manifest that two lines of work have changed.
pub struct Conflict<'a> {
    pub base: Option<&'a Package>,
    /// The side that has shipped or is merged. It keeps its numbers and every byte.
    pub kept: &'a Package,
    pub other: &'a Package,
    /// The other side has shipped too, so nothing gets a new number.
    pub has_other_shipped: bool,
    /// The other side is one commit, which a rebase or a cherry-pick copies.
    pub is_replayed: bool,
    /// For a cherry-pick: the kind of branch that the other side comes to, if that is known.
    pub picked_onto: Option<BranchKind>,
    /// That of the upload after the kept side's.
    pub context: &'a Context,
}

/// A branch that numbers its uploads by itself.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum BranchKind {
    Main,
    /// It keeps up an older release, or a series.
    Release,
}

pub trait Edit {
    /// One manifest with the work of both sides. Only those that keep a log are asked.
    fn resolve(&self, _conflict: &Conflict) -> Result<Source> {
        bail!(say!("conflict-elsewhere"))
    }

    /// Fails where the version is known, but is not this repository's to change.
    fn ensure_editable(&self, _package: &Package) -> Result<()> {
        Ok(())
    }

    /// Puts new versions in place of those in the manifests, and in the files that must follow them.
    fn write(&self, changes: &[NewVersion], _view: &View, draft: &mut Draft) -> Result<()> {
        for change in changes {
            draft.replace(&change.package.written, change.version);
        }
        Ok(())
    }

    /// Whether the manifest keeps a log, so that a released version is followed and never edited.
    fn keeps_log(&self) -> bool {
        false
    }

    /// Makes the version the package's next, and gives what is left for the packager to do.
    fn bump(&self, bump: &Bump, draft: &mut Draft) -> Result<Vec<Phrase>> {
        self.write(&[bump.new_version()], bump.upload.view, draft)?;
        Ok(Vec::from_iter(bump.unused_message()))
    }

    /// The least edit that puts a version after the package's own, in order to try that version.
    fn follow(&self, change: NewVersion, view: &View, draft: &mut Draft) -> Result<()> {
        self.write(&[change], view, draft)
    }

    /// The manifests whose requirement on the package this version would no longer meet.
    fn outgrown_by(&self, _view: &View, _package: &Package, _version: &str) -> Result<Vec<String>> {
        Ok(Vec::new())
    }

    /// What this version breaks outside the repository's own files, so that no edit can follow it.
    fn breaks(&self, _view: &View, _change: &NewVersion) -> Result<Vec<Phrase>> {
        Ok(Vec::new())
    }

    /// In a view with the package's new version: the others that seem to be released along with it,
    /// and still have `old`.
    fn left_at(&self, _drafted: &View, _package: &Package, _old: &str) -> Result<Vec<String>> {
        Ok(Vec::new())
    }

    /// The path of the manifest that would hold this version.
    fn path_for(&self, package: &Package, _version: &str) -> String {
        package.path().to_owned()
    }

    /// Whether that version, once it is written, sorts below the one that the files hold.
    fn falls(&self, held: &Version, version: &str) -> bool {
        let held = held
            .syntax
            .validate(held)
            .map_or_else(|_| as_semantic(held), |()| Some(held.to_string()))
            .map(|text| Version::new(held.syntax, text));
        held.is_some_and(|held| held.is_above(version))
    }

    /// A semantic version as its files spell it.
    fn respell(&self, version: String) -> String {
        version
    }
}

/// Writes packages of any ecosystems. Those of one go together, since they may share files.
pub fn write_all(mut changes: Vec<NewVersion>, view: &View, draft: &mut Draft) -> Result<()> {
    changes.sort_by_key(|change| change.package.ecosystem.name());
    for group in changes.chunk_by(|a, b| a.package.ecosystem == b.package.ecosystem) {
        group[0].package.ecosystem.write(group, view, draft)?;
    }
    Ok(())
}
