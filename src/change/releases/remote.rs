//! Default and release branches as evidence of what shipped. A topic branch is none.

use anyhow::Result;

use super::meanwhile::taken_meanwhile;
use super::{History, Source};
use crate::change::{Package, branches};
use crate::git::Id;
use crate::model::{Origin, Proof, Release, Shipped, Unshipped};

/// Where every commit is built, what such a branch has held has shipped.
pub(super) struct BuiltBranches;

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

/// Whether the work is on a release branch whose pushed copy has never been as high as the package. A fix that
/// is picked from another line brings that line's number.
pub(super) fn is_ahead_of_own_line(history: &History, package: &Package) -> Result<bool> {
    let project = history.project();
    let is_line = |name: &&str| {
        !branches::is_main_line(name)
            && (branches::is_release_line(name) || branches::distribution(name).is_some())
    };
    let (Some(branch), Some(own)) = (project.branch.as_deref().filter(is_line), &package.version)
    else {
        return Ok(false);
    };
    let (Some(tip), Some((_, pushed)), None) = (
        history.tip,
        project.repo()?.fetched(branch)?,
        history.change(),
    ) else {
        return Ok(false);
    };
    for commit in [project.repo()?.merge_base(tip, pushed)?, Some(pushed)] {
        let there = project.at(commit)?.find(package)?.and_then(|it| it.version);
        if there.is_none_or(|there| !own.is_above(&there)) {
            return Ok(false);
        }
    }
    Ok(true)
}

/// Whether the version that a remote branch has held has shipped.
pub(super) fn shipped_from(
    history: &History,
    package: &Package,
    origin: &Origin,
) -> Result<Shipped> {
    match origin {
        Origin::Branch(branch) if history.scheme.builds_every_commit() => {
            Ok(Shipped::Yes(Proof::Branch(branch.clone())))
        }
        _ => super::tagged::ReleaseTags.shipped(history, package),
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
            branches.extend(branches::local(repo)?);
        }
        let tip = match project.at(Some(tip))?.find(package)? {
            Some(_) => tip,
            None => project
                .before_deletion(package, tip)?
                .map_or(tip, |(last, _)| last),
        };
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
