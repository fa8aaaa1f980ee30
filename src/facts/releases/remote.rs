//! A remote's default and release branches as evidence of what shipped. A topic branch is none.

use anyhow::Result;

use super::{Past, Source};
use crate::facts::branches;
use crate::manifest::Package;
use crate::repo::Id;
use crate::scheme::{Origin, Release, Shipped, Unshipped};

pub(super) struct RemoteBranches;

/// A branch, and the package where the past's tip parts from it.
struct Fork {
    branch: String,
    tip: Id,
    commit: Id,
    package: Package,
}

/// `None` where remote branches say nothing: the change is committed, there are none, or a shallow
/// clone hides where they part.
fn forks(past: &Past, package: &Package) -> Result<Option<Vec<Fork>>> {
    let project = past.project();
    let Some((repo, tip)) = project
        .repo
        .zip(past.tip)
        .filter(|_| past.change().is_none())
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

impl Source for RemoteBranches {
    fn releases(&self, past: &Past, version: &str) -> Result<Vec<Release>> {
        let Some(old) = past.before.filter(|_| past.steps_back_to(version)) else {
            return Ok(Vec::new());
        };
        let mut forks = forks(past, old)?.unwrap_or_default();
        // A branch that parted long ago holds a version that later ones have replaced.
        let commits = forks.iter().map(|fork| fork.commit).collect();
        let last = past
            .project()
            .repo
            .map_or(Ok(Vec::new()), |repo| repo.without_ancestors(commits))?;
        forks.retain(|fork| last.contains(&fork.commit) && fork.package.version != old.version);
        let mut releases = Vec::new();
        for fork in forks {
            if let Some(mut release) =
                past.own_release(&fork.package, Origin::Branch(fork.branch), version)
            {
                if fork.package.counted(1).version.as_deref() == Some(&release.version) {
                    release.shipped = super::tagged::ReleaseTags.shipped(past, &fork.package)?;
                }
                releases.push(release);
            }
        }
        Ok(releases)
    }

    fn shipped(&self, past: &Past, package: &Package) -> Result<Shipped> {
        let Some(forks) = forks(past, package)? else {
            return Ok(Shipped::Unknown);
        };
        for fork in forks {
            // After a squashed merge, the branch has the version by a commit of its own.
            let at_tip = past.project().at(Some(fork.tip))?.find(package)?;
            if [Some(fork.package), at_tip]
                .iter()
                .flatten()
                .any(|there| there.version == package.version)
            {
                return Ok(Shipped::Unknown);
            }
        }
        Ok(Shipped::No(Unshipped::NotMerged))
    }
}
