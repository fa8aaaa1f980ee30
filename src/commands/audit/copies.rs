//! The stale copies of a history. The audit has met each new upstream version by now, so no commit
//! has to search for the releases before it.

use std::sync::Mutex;

use anyhow::Result;
use foldhash::HashSet;

use super::{Line, lock};
use crate::change::copies::Milestone;
use crate::change::{Options, Project};
use crate::ecosystem::copy;
use crate::git::{Id, Repo};
use crate::judge::level;
use crate::model::{Finding, NewUpstream};

/// How many releases a core takes at a time. Neighbours share most of their work.
const STRETCH: usize = 16;

/// `earlier` has the package's releases before this one, the newest first.
fn of_release(
    project: &Project,
    commit: Id,
    new: &NewUpstream,
    earlier: &[Milestone],
) -> Result<Vec<Finding>> {
    let view = project.at(Some(commit))?;
    let parent = project.repo()?.commit(commit)?.parents.first().copied();
    let Some((parent, ecosystem)) = parent.zip(view.ecosystem_at(&new.path)) else {
        return Ok(Vec::new());
    };
    let Some(package) = view.read(&new.path, ecosystem)? else {
        return Ok(Vec::new());
    };
    let mut findings = Vec::new();
    for violation in copy::left_behind(&view, &package, new.scheme, parent, earlier)? {
        let spot = violation.spot_in(&package.written);
        if let Some(verdict) = level::verdict(violation, &package.subject(), &project.config) {
            let commit = Some(commit.to_string());
            findings.push(Finding {
                commit,
                ..Finding::new(verdict, &spot, package.subject())
            });
        }
    }
    Ok(findings)
}

/// Each item has its commit's distance from the tip.
pub(super) fn findings(
    repo: &Repo,
    options: &Options,
    line: &Line,
    mut changes: Vec<(u64, Id, NewUpstream)>,
) -> Result<Vec<(u64, Finding)>> {
    changes.sort_by(|a, b| (&a.2.path, a.0).cmp(&(&b.2.path, b.0)));
    let milestones = Vec::from_iter(changes.iter().map(|(_, commit, new)| Milestone {
        commit: *commit,
        version: new.version.clone(),
    }));
    let starts = Mutex::new((0..changes.len()).step_by(STRETCH));
    let found = repo.on_several_cores(|repo| {
        let project = Project::new(Some(repo), options, &repo.at(Some(line.tip))?)?.for_audit();
        let mut found = Vec::new();
        loop {
            let Some(start) = lock(&starts).next() else {
                return Ok(found);
            };
            for (at, (distance, commit, new)) in
                changes.iter().enumerate().skip(start).take(STRETCH)
            {
                let end = changes.partition_point(|(_, _, other)| other.path <= new.path);
                let own = of_release(&project, *commit, new, &milestones[at + 1..end])?;
                found.extend(own.into_iter().map(|finding| (at, *distance, finding)));
            }
        }
    })?;
    let mut found = Vec::from_iter(found.into_iter().flatten());
    found.sort_by_key(|(at, ..)| *at);
    // Packages that share a version share its copies.
    let mut places = HashSet::default();
    found.retain(|(_, distance, it)| {
        places.insert((*distance, it.place.path.clone(), it.place.line))
    });
    Ok(found
        .into_iter()
        .map(|(_, distance, finding)| (distance, finding))
        .collect())
}
