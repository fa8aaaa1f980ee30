//! Default and release branches as evidence of what shipped. A topic branch is none.

use anyhow::Result;

use super::{History, Source};
use crate::change::{Package, Project, branches};
use crate::git::Id;
use crate::model::{Constraint, Occasion, Origin, Proof, Release, Shipped, Unshipped};

/// Where every commit is built, what such a branch has held has shipped.
pub(super) struct BuiltBranches;

/// git runs no hook for a revert, so the entry that it took out is found at the next change.
pub(super) struct Reverts;

/// Elsewhere, a version that no such branch of a remote has held has not.
pub(super) struct RemoteBranches;

/// A branch, and the package where the history's tip parts from it.
struct Fork {
    branch: String,
    tip: Id,
    commit: Id,
    package: Package,
}

/// `None` where remote branches say nothing: the change is committed, there are none, or a shallow
/// clone hides where they part.
fn forks(history: &History, package: &Package) -> Result<Option<Vec<Fork>>> {
    let project = history.project();
    let Some((repo, tip)) = project
        .repo
        .zip(history.tip)
        .filter(|_| history.change().is_none())
    else {
        return Ok(None);
    };
    let remote = repo.remote_branches()?;
    let mut forks = Vec::new();
    for (branch, theirs) in &remote {
        if !branches::ships(project, branch)? {
            continue;
        }
        match repo.merge_base(tip, *theirs)? {
            Some(commit) => {
                let there = project.at(Some(commit))?.find(package)?;
                forks.extend(there.map(|package| Fork {
                    branch: branch.clone(),
                    tip: *theirs,
                    commit,
                    package,
                }));
            }
            None if repo.is_shallow() => return Ok(None),
            None => {}
        }
    }
    Ok((!remote.is_empty()).then_some(forks))
}

/// The uploads of this version that `origin`'s default branch, and its copy of a release branch, have gained since the
/// work parted from them. A committed change is held against its base instead, unless that is a line of its own.
fn taken_meanwhile(history: &History, version: &str) -> Result<Vec<Release>> {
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
    if is_that_entry && !is_built_twice || !theirs.is_namesake(new) {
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

/// Whether the version that a remote branch has held has shipped.
fn shipped_from(history: &History, package: &Package, origin: &Origin) -> Result<Shipped> {
    match origin {
        Origin::Branch(branch) if history.scheme.builds_every_commit() => {
            Ok(Shipped::Yes(Proof::Branch(branch.clone())))
        }
        _ => super::tagged::ReleaseTags.shipped(history, package),
    }
}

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
    let Some(before) = before_reverts(project, old, tip)? else {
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
fn before_reverts(project: &Project, package: &Package, tip: Id) -> Result<Option<Id>> {
    let (repo, mut lower, mut found) = (project.repo()?, package.clone(), None);
    // The last step down may not be committed yet.
    if let Some(committed) = project.at(Some(tip))?.find(package)?
        && let Some((was, is)) = committed.version.as_ref().zip(package.version.as_ref())
        && was.is_above(is)
    {
        (lower, found) = (committed, Some(tip));
    }
    let before =
        |package: &Package, tip| match project.before(package, tip, |it| it.version.clone()) {
            // Past a shallow clone's boundary, no revert is known.
            Err(_) if repo.is_shallow() => Ok(None),
            found => found,
        };
    while let Some(version) = &lower.version
        && let Some((commit, earlier)) = before(&lower, found.unwrap_or(tip))?
        && earlier
            .version
            .as_ref()
            .is_some_and(|it| it.is_above(version))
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

impl Source for Reverts {
    fn releases(&self, history: &History, version: &str) -> Result<Vec<Release>> {
        // An audit names a revert where it is made.
        if history.after.target.is_none() || history.occasion == Occasion::Recorded {
            return Ok(Vec::new());
        }
        Ok(Vec::from_iter(reverted(history, version)?))
    }
}

impl Source for BuiltBranches {
    fn shipped(&self, history: &History, package: &Package) -> Result<Shipped> {
        let project = history.project();
        let (Some(repo), Some(tip)) = (project.repo, history.tip) else {
            return Ok(Shipped::Unknown);
        };
        if !history.scheme.builds_every_commit() {
            return Ok(Shipped::Unknown);
        }
        let mut branches = repo.remote_branches()?;
        // A local branch may be ahead of what was pushed, but a committed change is held against it.
        if history.change().is_some() {
            branches.extend(
                repo.local_branches()?
                    .into_iter()
                    .map(|(name, id)| (format!("/{name}"), id)),
            );
        }
        for (branch, theirs) in branches {
            if branches::ships(project, &branch)?
                && let Some(fork) = repo.merge_base(tip, theirs)?
                && let Some(there) = project.at(Some(fork))?.find(package)?
                && there.has_reached(package)
            {
                let branch = branch.trim_start_matches('/').to_owned();
                return Ok(Shipped::Yes(Proof::Branch(branch)));
            }
        }
        Ok(Shipped::Unknown)
    }
}

impl Source for RemoteBranches {
    fn releases(&self, history: &History, version: &str) -> Result<Vec<Release>> {
        let Some(old) = history.before.filter(|_| history.steps_back_to(version)) else {
            return taken_meanwhile(history, version);
        };
        let mut forks = forks(history, old)?.unwrap_or_default();
        // A branch that parted long ago holds a version that later ones have replaced.
        let commits = forks.iter().map(|fork| fork.commit).collect();
        let last = history
            .project()
            .repo
            .map_or(Ok(Vec::new()), |repo| repo.without_ancestors(commits))?;
        forks.retain(|fork| last.contains(&fork.commit) && fork.package.version != old.version);
        let mut releases = Vec::new();
        for fork in forks {
            if let Some(mut release) =
                fork.package
                    .last_release(history.scheme, Origin::Branch(fork.branch), version)
            {
                if fork.package.first_build().as_deref() == Some(&release.version) {
                    release.shipped = shipped_from(history, &fork.package, &release.origin)?;
                }
                releases.push(release);
            }
        }
        Ok(releases)
    }

    fn shipped(&self, history: &History, package: &Package) -> Result<Shipped> {
        let Some(forks) = forks(history, package)? else {
            return Ok(Shipped::Unknown);
        };
        for fork in forks {
            // After a squashed merge, the branch has the version by a commit of its own.
            let at_tip = history.project().at(Some(fork.tip))?.find(package)?;
            if [Some(fork.package), at_tip].iter().flatten().any(|there| {
                there.has_reached(package) || there.source.bytes() == package.source.bytes()
            }) {
                return Ok(Shipped::Unknown);
            }
        }
        // A branch of any name is for releases if the version was in one of the project's.
        if super::tagged::is_in_last_tag(history, package)? {
            return Ok(Shipped::Unknown);
        }
        Ok(Shipped::No(Unshipped::NotMerged))
    }
}
