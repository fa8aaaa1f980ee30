//! A next version that is to be written, and what its entry says.

use anyhow::{Result, ensure};
use jiff::ZonedDateTime;

use super::{Flags, NewVersion, Purpose, Upload};
use crate::model::version::Parts;
use crate::model::{Kind, Request};
use crate::words::{Phrase, say};

/// lintian and the maintainer look for it on an NMU's first line.
pub const NMU: &str = "Non-maintainer upload.";
const REBUILD: &str = "Rebuild with no change.";
pub const BACKPORT: &str = "Rebuild as a backport.";

#[derive(Clone, Copy)]
pub struct Bump<'a> {
    pub upload: &'a Upload<'a>,
    pub request: &'a Request,
    pub flags: &'a Flags,
    pub version: &'a str,
    pub messages: &'a [String],
    /// Who signs if the environment names nobody. Only a draft that is never written has one.
    pub stand_in: Option<&'a str>,
}

impl Bump<'_> {
    pub fn new_version(&self) -> NewVersion<'_> {
        NewVersion {
            package: self.upload.package,
            version: self.version,
            purpose: Purpose::Commit,
        }
    }

    pub fn now(&self) -> Result<ZonedDateTime> {
        let now = ZonedDateTime::now();
        Ok(match self.flags.date {
            // A snapshot's date is that of upstream's commit, and not the entry's.
            Some(date) if self.request.commit.is_none() => now.with().date(date).build()?,
            _ => now,
        })
    }

    /// `named` is the packager as the environment has it.
    pub fn signer(&self, named: Result<String>) -> Result<String> {
        let signer = named.or_else(|error| self.stand_in.map(String::from).ok_or(error))?;
        self.ensure_whole(&signer)?;
        Ok(signer)
    }

    /// A name or a subject that was not UTF-8 has lost letters, so it must not get into a file.
    fn ensure_whole(&self, line: &str) -> Result<()> {
        let is_whole = !line.contains(char::REPLACEMENT_CHARACTER);
        ensure!(
            is_whole || self.stand_in.is_some(),
            say!("entry-not-utf8", line)
        );
        Ok(())
    }

    /// The remark for a manifest that has no place for the lines of `-m`.
    pub fn unused_message(&self) -> Option<Phrase> {
        let path = self.upload.package.path();
        (!self.messages.is_empty()).then(|| say!("message-has-no-place", path))
    }

    /// The lines that were given with `-m`, or else one for the kind of upload, if that says something.
    pub fn changes(&self) -> Vec<String> {
        let lines = self
            .messages
            .iter()
            .flat_map(|message| message.split(['\n', '\r']));
        let lines = lines.map(|line| line.replace(char::is_control, " ").trim().to_owned());
        let mut changes: Vec<_> = lines.filter(|line| !line.is_empty()).collect();
        if changes.is_empty() {
            changes.extend(self.line_for_kind());
        }
        if self.request.kind == Kind::Nmu && !changes.iter().any(|change| change.contains(NMU)) {
            changes.insert(0, NMU.to_owned());
        }
        changes
    }

    /// Whether a spec's `Version` was raised by hand, and gets its entry now.
    fn finishes_new_upstream(&self) -> bool {
        let (upload, upstream) = (self.upload, Parts::of(self.version).upstream);
        let before = upload.context.previous().map(Parts::of);
        upload.pending
            && upload.package.target.is_none()
            && before.is_some_and(|old| old.upstream != upstream)
    }

    /// Whether a line of the open entry is no longer true, once this bump adds its changes.
    pub fn outdates(&self, line: &str) -> bool {
        line.trim_end().ends_with(REBUILD)
            && self.request.kind != Kind::Rebuild
            && !self.changes().is_empty()
    }

    fn line_for_kind(&self) -> Option<String> {
        let to = self
            .request
            .to
            .as_deref()
            .unwrap_or(Parts::of(self.version).upstream);
        Some(match self.request.kind {
            Kind::Nmu if self.request.to.is_none() => return None,
            Kind::Change if !self.finishes_new_upstream() => return None,
            Kind::Release if self.upload.pending => return None,
            Kind::Merge => format!("Merge {to}."),
            Kind::Rollback => format!("Return to {to}."),
            Kind::Stable => "Update for a stable release.".to_owned(),
            Kind::Rebuild => REBUILD.to_owned(),
            Kind::Backport => BACKPORT.to_owned(),
            Kind::Snapshot => "Update to a new snapshot.".to_owned(),
            _ => format!("Update to {to}."),
        })
    }

    /// For an entry that is released at once: where nothing else is known, the commits say what changed.
    pub fn changes_or_subjects(&self) -> Result<Vec<String>> {
        let changes = self.changes();
        if !changes.is_empty() {
            return Ok(changes);
        }
        let subjects = self.upload.subjects()?;
        for subject in &subjects {
            self.ensure_whole(subject)?;
        }
        Ok(subjects)
    }
}
