//! A spec's new version, and its `%changelog` entry.

use anyhow::Result;

use super::Bump;
use crate::manifest::spec::snapshot::Snapshot;
use crate::manifest::spec::{self, log};
use crate::manifest::{Draft, NewVersion, Purpose};
use crate::text;
use crate::version::rpm::DIST;
use crate::words::{Phrase, say};
use crate::write::signature;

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
            Some(commit) => Purpose::Snapshot(Snapshot {
                commit,
                stamp: &stamp,
            }),
            None => Purpose::Commit,
        };
        let mut text = spec::edited(&NewVersion {
            package,
            version: self.version,
            purpose,
        })?;
        if purpose != Purpose::Commit && !Snapshot::is_named_in(&text, self.version) {
            left.push(say!("snapshot-names-no-commit"));
        }
        let is_kept_apart = package.has_release_zero() && log::entries(&text).next().is_none();
        if !is_kept_apart && !log::is_automatic(&text) {
            self.add_log_entry(&mut text)?;
        } else if !self.messages.is_empty() {
            left.push(say!("message-has-no-place", path = package.path()));
        }
        draft.rewrite(&package.source, text);
        Ok(left)
    }

    fn add_log_entry(&self, text: &mut String) -> Result<()> {
        let (date, version) = (
            self.now()?.strftime("%a %b %d %Y").to_string(),
            self.version.replace(DIST, ""),
        );
        let mut entry = format!("* {date} {} - {version}\n", literal(&signature::rpm()?));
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
        text.insert_str(at, &added);
        Ok(())
    }
}
