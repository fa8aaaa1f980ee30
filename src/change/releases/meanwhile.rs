//! The numbers that colleagues have taken since the work began.

use anyhow::Result;

use super::History;
use crate::change::touched::is_built;
use crate::change::{Package, branches};
use crate::git::{Filter, Id};
use crate::model::{Constraint, Origin, Release};
use crate::text::Source;

/// The uploads of this version that `origin`'s default branch, and its copy of a release branch, have gained since the
/// work parted from them. A committed change is held against its base instead, unless that is a line of its own.
pub(super) fn taken_meanwhile(history: &History, version: &str) -> Result<Vec<Release>> {
    let project = history.project();
    let is_new_entry = (history.before)
        .is_some_and(|old| old.lacks_upload(version) || old.is_pending(history.scheme));
    let Some(repo) = project.repo.filter(|_| is_new_entry) else {
        return Ok(Vec::new());
    };
    let own = project
        .branch
        .as_deref()
        .filter(|own| !branches::is_main_line(own));
    let is_in_series = own.and_then(branches::distribution).is_some();
    let is_apart = is_in_series || own.is_some_and(branches::is_release_line);
    let (is_committed, mut taken) = (history.change().is_some(), Vec::new());
    if let Some(default) = repo
        .fetched_default_branch()?
        .filter(|_| !is_committed || is_apart)
    {
        let line = if is_apart { Line::Other } else { Line::Own };
        // A series' branch goes its own way, so there the number is taken and nothing more.
        taken.extend(gained_by(default, line, history, version)?.map(
            |upload| match is_in_series {
                true => Release {
                    constraint: Constraint::Taken,
                    ..upload
                },
                false => upload,
            },
        ));
    }
    if let Some(own) = own.filter(|_| is_apart && !is_committed)
        && let Some(pushed) = repo.fetched(own)?
    {
        taken.extend(gained_by(pushed, Line::Own, history, version)?);
    }
    Ok(taken)
}

/// Whether the work is to join a branch.
#[derive(PartialEq)]
enum Line {
    Own,
    Other,
}

/// Whether the work has the top entry of `theirs` without the commit that made it, and has other files than that.
fn is_picked_from(tip: Id, theirs: &Package, history: &History) -> Result<bool> {
    let (project, now) = (history.project(), &history.new.snapshot);
    let repo = project.repo()?;
    let Some(head) = now.commit.filter(|_| !repo.is_shallow()) else {
        return Ok(false);
    };
    let mut commit = tip;
    if theirs.version != history.after.version {
        let has_passed =
            |it: &Package| it.version != history.after.version && it.has_reached(history.after);
        match project.before(theirs, tip, has_passed)? {
            Some((last, then)) if then.version == history.after.version => commit = last,
            _ => return Ok(false),
        }
    }
    let made = project.origin(theirs, commit, |it| it.version.clone())?;
    if repo.reaches(head, made)? {
        return Ok(false);
    }
    // An edit that is not committed is listed even where it makes the two alike.
    let then = repo.at(Some(made))?;
    let is_alike = |path: &String| match (now.source(path), then.source(path)) {
        (Ok(now), Ok(then)) => {
            now.as_deref().map(Source::bytes) == then.as_deref().map(Source::bytes)
        }
        _ => false,
    };
    let listed = now.changes_since(&then, Filter::files(&is_built))?;
    Ok(!listed.iter().all(is_alike))
}

/// The finished upload of this version that the branch has, unless that is the work's own.
fn gained_by(
    (branch, tip): (String, Id),
    line: Line,
    history: &History,
    version: &str,
) -> Result<Option<Release>> {
    let (project, new) = (history.project(), history.after);
    let repo = project.repo()?;
    // At a release the old side is the last tag's, and the work may hold all that the branch has gained since.
    if let Some(head) = history.new.snapshot.commit
        && (Some(tip) == history.tip || Some(head) != history.tip && repo.reaches(head, tip)?)
    {
        return Ok(None);
    }
    let Some(theirs) = project.at(Some(tip))?.read(new.path(), new.ecosystem)? else {
        return Ok(None);
    };
    let own = new.changes().unwrap_or_default();
    let there = theirs
        .ecosystem
        .changes(&theirs, version)
        .unwrap_or_default();
    let is_that_entry =
        new.version.as_deref() == Some(version) && own.iter().all(|line| there.contains(line));
    let is_built_twice = line == Line::Other
        && history.scheme.builds_every_commit()
        && (new.differs_in_signature(&theirs, version)
            || is_that_entry && is_picked_from(tip, &theirs, history)?);
    if is_that_entry && !is_built_twice || !theirs.is_same_package(new) {
        return Ok(None);
    }
    let mut uploads = theirs.ecosystem.uploads_of(&theirs, version).into_iter();
    let finished = uploads.find(|it| {
        !history
            .scheme
            .is_pending(it.target.as_deref().unwrap_or_default())
    });
    // That branch may have got the entry from this very commit, and have reworded it since.
    if let Some(head) = history.tip.filter(|_| finished.is_some())
        && repo.merge_base(head, tip)? == Some(head)
        && let Some(committed) = project.at(Some(head))?.find(new)?
        && committed.version.as_deref() == Some(version)
        && !committed.is_pending(history.scheme)
    {
        return Ok(None);
    }
    Ok(finished.map(|upload| Release {
        origin: Origin::Branch(branch),
        ..upload
    }))
}
