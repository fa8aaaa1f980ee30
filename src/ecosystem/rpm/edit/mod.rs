//! Puts a version into a spec, with all that must follow it.

mod arms;
mod autorelease;
mod conflict;
pub mod editor;
mod entry;
mod follow;
mod snapshot;
mod switches;
mod tarball;

use anyhow::Result;

use super::SpecFile;
use super::read::log;
use crate::change::ecosystem::{Conflict, Edit};
use crate::change::{Bump, NewVersion, Package, Purpose, View};
use crate::model::Draft;
use crate::model::version::Parts;
use crate::model::version::rpm::DIST;
use crate::text::{Source, regex};
use crate::words::{Phrase, say};

impl Edit for SpecFile {
    fn write(&self, changes: &[NewVersion], view: &View, draft: &mut Draft) -> Result<()> {
        for change in changes {
            let mut spec = edited(change)?;
            if change.purpose == Purpose::Correction {
                spec = with_log_corrected(&spec, change, view)?;
            }
            draft.rewrite(&change.package.source, &spec);
        }
        Ok(())
    }

    fn resolve(&self, conflict: &Conflict) -> Result<Source> {
        conflict::resolve(conflict)
    }

    /// A macro may repeat the version, as for a library's file name.
    fn left_at(&self, drafted: &View, package: &Package, old: &str) -> Result<Vec<String>> {
        let old = Parts::of(old).upstream;
        let spec = drafted.read(package.path(), &Self)?;
        let Some(spec) = spec.filter(|it| it.upstream_part().is_some_and(|new| new != old)) else {
            return Ok(Vec::new());
        };
        let macros = regex!(r"(?m)^[ \t]*%(?:global|define)[ \t]+(\w+)[ \t]+(\S+)[ \t\r]*$");
        let macros = macros.captures_iter(log::before(&spec.source.text));
        let stale = macros.filter(|found| found[2] == *old && old.contains('.'));
        Ok(stale.map(|found| format!("%{{{}}}", &found[1])).collect())
    }

    fn keeps_log(&self) -> bool {
        true
    }

    fn bump(&self, bump: &Bump, draft: &mut Draft) -> Result<Vec<Phrase>> {
        bump.spec(draft)
    }
}

/// The `%changelog` entry that came with the wrong version follows it. An older one of that version
/// stays.
fn with_log_corrected(spec: &Source, change: &NewVersion, view: &View) -> Result<Source> {
    let committed = match view.project.repo {
        Some(repo) if !view.snapshot.is_committed() => repo
            .at(view.snapshot.commit)?
            .source(change.package.path())?,
        _ => None,
    };
    let mut edits = Vec::new();
    if let Some(top) = log::entries(&spec.text).next()
        && committed.is_none_or(|old| {
            !old.text.contains(top.heading) && has_new_entry(&spec.text, &old.text)
        })
        && let Some((named, span)) = top.version
        && change.package.shown_version().as_deref() == Some(named)
    {
        edits.push((span, change.version.replace(DIST, "")));
    }
    Ok(spec.edited(edits))
}

/// An entry whose version alone was edited is not new.
fn has_new_entry(spec: &str, before: &str) -> bool {
    let signatures = |text| log::entries(text).map(|entry| entry.heading.split('>').next());
    !signatures(spec).eq(signatures(before))
}

/// The spec with the new version, and with all that must follow it.
pub(super) fn edited(change: &NewVersion) -> Result<Source> {
    let NewVersion {
        package,
        version,
        purpose,
    } = *change;
    let editor = editor::Editor {
        platform: package.platform(),
        pin: purpose == Purpose::Build,
    };
    let mut refusal = None;
    let commit = match purpose {
        Purpose::Snapshot(snapshot) => Some(snapshot.commit),
        _ => None,
    };
    let with_commit = |spec: &Source| match purpose {
        Purpose::Snapshot(snapshot) => snapshot.put_in(spec, editor.platform),
        _ => Ok(spec.clone()),
    };
    // The version shows which macro holds the commit: the old one, or the one that a switch gives.
    let spec = with_commit(&package.source)?;
    let starts = match purpose {
        Purpose::Build => vec![spec],
        _ => switches::starts(&spec, version, editor.platform),
    };
    for start in starts {
        let start = with_commit(&start)?;
        match editor.set_version(&start, version) {
            Ok(edited) if editor.pin => {
                return Ok(follow::all(&editor, &package.source.text, edited));
            }
            Ok(mut edited) => {
                let is_rebuild = package.version.as_ref().is_some_and(|old| {
                    old.parts().without_revision() == Parts::of(version).without_revision()
                });
                if is_rebuild && commit.is_none() && !package.is_autorelease() {
                    edited = arms::raise_others(&start.text, edited);
                }
                let edited = tarball::follow(&editor, &package.source, edited, commit)?;
                return Ok(follow::all(&editor, &package.source.text, edited));
            }
            Err(tag) => refusal = refusal.or(Some(tag)),
        }
    }
    let tag = refusal.unwrap_or("Version");
    let cause = say!("tag-not-editable", path = package.path(), tag, version);
    Err(match commit {
        Some(_) => cause.into(),
        None => say!("or-stay-snapshot", cause).into(),
    })
}
