//! A spec's new version, and its `%changelog` entry.

use anyhow::Result;

use super::tarball;
use crate::change::{Bump, NewVersion, Package, Purpose, UpstreamCommit};
use crate::ecosystem::rpm::read::{UNKNOWN, log, outline};
use crate::ecosystem::signature;
use crate::model::version::rpm::DIST;
use crate::model::version::{Parts, number};
use crate::model::{Draft, Kind};
use crate::text::{self, Source};
use crate::words::{Phrase, say};

/// One line that rpm reads as it stands: no macro, and no backslash that joins the next.
fn literal(line: &str) -> String {
    let line = line.replace('%', "%%").replace(char::is_control, " ");
    if line.ends_with('\\') {
        line + " "
    } else {
        line
    }
}

impl Bump<'_> {
    pub(super) fn spec(&self, draft: &mut Draft) -> Result<Vec<Phrase>> {
        let (package, stamp, mut left) = (self.upload.package, self.request.stamp()?, Vec::new());
        let purpose = match &self.request.commit {
            Some(commit) => Purpose::Snapshot(UpstreamCommit {
                commit,
                stamp: &stamp,
            }),
            None => Purpose::Commit,
        };
        let mut spec = super::edited(&NewVersion {
            package,
            version: self.version,
            purpose,
        })?;
        let [old, new] = [&*package.source, &spec].map(|it| outline(&it.text, package.platform()));
        let renames = self.files_to_rename(&old.sources, &new.sources);
        if purpose != Purpose::Commit && !UpstreamCommit::is_named_in(&spec.text, self.version) {
            left.push(say!("snapshot-names-no-commit"));
        } else {
            left.extend(tarball::doubt(package.path(), old, new));
        }
        left.extend(renames);
        left.extend(self.count_to_pass()?);
        let is_kept_apart = package.has_release_zero() && log::entries(&spec.text).next().is_none();
        if !is_kept_apart && !log::is_automatic(&spec.text) {
            spec = self.with_log_entry(&spec)?;
        } else {
            left.extend(self.unused_message());
        }
        draft.rewrite(&package.source, &spec);
        Ok(left)
    }

    /// `%autorelease` restarts under a new epoch, and so repeats the builds that a rollback returns to.
    fn count_to_pass(&self) -> Result<Option<Phrase>> {
        let (package, project) = (self.upload.package, self.upload.view.project);
        let is_rollback = self.request.kind == Kind::Rollback && package.is_autorelease();
        let Some(mut tip) = self.upload.view.snapshot.commit.filter(|_| is_rollback) else {
            return Ok(None);
        };
        while let Some((commit, then)) = project.before(package, tip, Package::upstream_part)? {
            if then.upstream_part().as_deref() == Some(Parts::of(self.version).upstream)
                && let Some(built) = project.at(Some(commit))?.counted_version(&then)?
            {
                let next = number::increment(number::split_leading(built.parts().tail()).0);
                return Ok(Some(say!(
                    "rollback-repeats-build",
                    built = built.shown(),
                    next
                )));
            }
            tip = commit;
        }
        Ok(None)
    }

    /// The patches and sources beside the spec whose names are made from its version.
    fn files_to_rename(&self, before: &[String], after: &[String]) -> Vec<Phrase> {
        let (package, snapshot) = (self.upload.package, &self.upload.view.snapshot);
        if before.len() != after.len() {
            return Vec::new();
        }
        // A file that is too large to read is there.
        let is_missing = |name: &str| {
            matches!(
                snapshot.read(&text::join_path(package.folder(), name)),
                Ok(None)
            )
        };
        let renamed = before
            .iter()
            .zip(after)
            .filter(|(old, new)| old != new && !is_missing(old) && is_missing(new));
        renamed
            .map(|(old, new)| say!("file-needs-new-name", old, new))
            .collect()
    }

    /// Where `Version` is unknown, the top entry has it if that entry is for the spec's last release.
    fn logged_version(&self, spec: &str) -> Option<String> {
        let version = self.version.replace(DIST, "");
        if Parts::of(&version).upstream != UNKNOWN {
            return Some(version);
        }
        let top = Parts::of(log::entries(spec).next()?.version?.0);
        let is_current = top.revision == Parts::of(&self.upload.current.shown()).revision;
        is_current.then(|| top.with_revision(Parts::of(&version).tail()))
    }

    fn with_log_entry(&self, spec: &Source) -> Result<Source> {
        let text = &spec.text;
        let date = self.now()?.strftime("%a %b %d %Y").to_string();
        let signer = literal(&self.signer(signature::rpm())?);
        let mut entry = match self.logged_version(text) {
            Some(version) => format!("* {date} {signer} - {version}\n"),
            None => format!("* {date} {signer}\n"),
        };
        let mut changes = self.changes_or_subjects()?;
        if changes.is_empty() {
            changes.push("Raise the release.".to_owned());
        }
        for change in changes {
            entry += &format!("- {}\n", literal(change.trim_start_matches("- ")));
        }
        let start = log::start(text);
        let at = start.unwrap_or(text.len());
        let lead = if text[..at].ends_with('\n') { "" } else { "\n" };
        let section = if start.is_some() {
            ""
        } else {
            "\n%changelog\n"
        };
        let is_set_off = text[at..].is_empty() || text[at..].starts_with(['\r', '\n']);
        let gap = if is_set_off { "" } else { "\n" };
        let added = format!("{lead}{section}{entry}{gap}").replace('\n', text::newline(text));
        Ok(spec.edited(vec![(at..at, added)]))
    }
}
