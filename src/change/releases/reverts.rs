//! The entries that were pushed, and that the changelog no longer has.

use anyhow::Result;

use super::remote::shipped_from;
use super::{History, Source};
use crate::change::{Package, branches};
use crate::git::Id;
use crate::model::{Constraint, Occasion, Origin, Release};

/// git runs no hook for a revert, so the entry that it took out is found at the next change.
pub(super) struct Reverts;

/// The highest version that `origin`'s default or release branch has had, and that reverts have taken out of the
/// changelog. Its own entry may come back.
pub(in crate::change) fn reverted(history: &History, version: &str) -> Result<Option<Release>> {
    let project = history.project();
    let (Some(repo), Some(tip), Some(old)) = (project.repo, history.tip, history.before) else {
        return Ok(None);
    };
    let (Some((branch, pushed)), Some(own)) = (branches::pushed_line(project)?, &old.version)
    else {
        return Ok(None);
    };
    let Some(before) = before_reverts(history, old, tip)? else {
        return Ok(None);
    };
    if let Some(built) = repo.merge_base(before, pushed)?
        && let Some(theirs) = project.at(Some(built))?.find(old)?
        && let Some(release) = theirs.last_release(history.scheme, Origin::Branch(branch), version)
        && own.syntax.is_above(&release.version, own)
        && old.lacks_upload(&release.version)
        && !(version == release.version && theirs.is_same_upload(history.after))
    {
        let shipped = shipped_from(history, &theirs, &release.origin)?;
        return Ok(Some(Release {
            constraint: Constraint::Lost,
            shipped,
            ..release
        }));
    }
    Ok(None)
}

/// Where the package came to the version that `tip` has by steps down: the commit before the first of them.
fn before_reverts(history: &History, package: &Package, tip: Id) -> Result<Option<Id>> {
    let project = history.project();
    let (repo, mut lower, mut found) = (project.repo()?, package.clone(), None);
    // The last step down may not be committed yet.
    if let Some(committed) = project.at(Some(tip))?.find(package)?
        && let Some((was, is)) = committed.version.as_ref().zip(package.version.as_ref())
        && was.is_above(is)
    {
        (lower, found) = (committed, Some(tip));
    }
    while let Some(version) = &lower.version
        && let Some((commit, earlier)) = before_version(history, &lower, found.unwrap_or(tip))?
        && earlier
            .version
            .as_ref()
            .is_some_and(|it| it.is_above(version))
        // An entry that only got a lower number was judged then, and found not to have shipped.
        && lower.ecosystem.drops_entries(&earlier, &lower)
    {
        // Once the lower version has been released, the fall is history.
        for release in project.tags_of(package)?.of_version(version)? {
            if release.commit != commit && repo.reaches(release.commit, commit)? {
                return Ok(found);
            }
        }
        (lower, found) = (earlier, Some(commit));
    }
    Ok(found)
}

/// The last commit at which the package had another version. Where every commit is built, that may be one from
/// before the package was deleted and imported again.
fn before_version(history: &History, package: &Package, tip: Id) -> Result<Option<(Id, Package)>> {
    let (project, repo) = (history.project(), history.project().repo()?);
    let origin = match project.origin(package, tip, |it| it.version.clone()) {
        // Past a shallow clone's boundary, no revert is known.
        Err(_) if repo.is_shallow() => return Ok(None),
        origin => repo.commit(origin?)?,
    };
    let Some(&parent) = origin.parents.first() else {
        return Ok(None);
    };
    match project.at(Some(parent))?.find(package)? {
        None if history.scheme.builds_every_commit() => project.before_deletion(package, parent),
        earlier => Ok(earlier.map(|it| (parent, it))),
    }
}

impl Source for Reverts {
    fn releases(&self, history: &History, version: &str) -> Result<Vec<Release>> {
        // An audit names a revert where it is made.
        if history.after.target.is_none() || history.occasion == Occasion::Recorded {
            return Ok(Vec::new());
        }
        Ok(Vec::from_iter(reverted(history, version)?))
    }
}
