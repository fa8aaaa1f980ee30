//! The numbers that colleagues have taken since the work began.

use anyhow::Result;

use super::History;
use crate::change::branches;
use crate::git::Id;
use crate::model::{Constraint, Origin, Release};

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
        && new.differs_in_signature(&theirs, version);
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
