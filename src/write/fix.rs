//! `check --fix`: writes each finding's one safe suggestion.

use std::collections::HashSet;

use anyhow::Result;

use crate::finding::{Finding, Report};
use crate::manifest::Draft;
use crate::manifest::spec::log;
use crate::manifest::{NewVersion, Purpose};
use crate::package::{Options, Project, View};
use crate::repo::Repo;
use crate::text;
use crate::version::rpm::DIST;

/// Adds the fix to the draft, if the package in this view has the version that was judged.
fn add(draft: &mut Draft, view: &View, finding: &Finding, version: &str) -> Result<bool> {
    let (path, judged) = (&finding.subject.path, &finding.subject.version);
    let package = view
        .kind_of(path)
        .map(|format| view.read(path, format))
        .transpose()?
        .flatten();
    let Some(package) = package.filter(|package| package.version.as_deref() == judged.as_deref())
    else {
        return Ok(false);
    };
    let change = NewVersion {
        package: &package,
        version,
        purpose: Purpose::Commit,
    };
    if package.spec().is_none() {
        return package.kind.write(&[change], view, draft).map(|()| true);
    }
    // A spec that cannot be edited keeps its finding.
    let Ok(edited) = crate::manifest::spec::edited(&change) else {
        return Ok(false);
    };
    // The entry that came with the wrong version follows it; an older one of that version stays.
    let committed = view
        .project
        .at(view.snapshot.commit)?
        .snapshot
        .source(path)?;
    let top = log::entries(&edited)
        .next()
        .filter(|top| committed.is_none_or(|old| !old.text.contains(top.heading)));
    let named = top
        .and_then(|top| top.version)
        .filter(|(named, _)| package.shown_version().as_deref() == Some(named));
    let edits = named
        .map(|(_, span)| (span, version.replace(DIST, "")))
        .into_iter()
        .collect();
    draft.edit(
        &package.source,
        0..package.source.text.len(),
        text::replace(&edited, edits),
    );
    Ok(true)
}

/// Fixes the work tree, and with `staged` the index too. Says what was done.
pub fn apply(repo: &Repo, options: &Options, report: &Report, staged: bool) -> Result<Vec<String>> {
    let judged = if staged {
        repo.index()?
    } else {
        repo.work_tree()?
    };
    let project = Project::new(Some(repo), options, &judged)?;
    let (judged, disk) = (project.view(judged), project.view(repo.work_tree()?));
    let (mut main, mut mirror, mut done) = (Draft::default(), Draft::default(), Vec::new());
    let mut settled = HashSet::new();
    for finding in &report.findings {
        let Some(version) = &finding.fix else {
            continue;
        };
        // A second finding for one package, such as a stale lock file, is settled by the first.
        if settled.insert(&finding.subject.path) && add(&mut main, &judged, finding, version)? {
            if staged {
                add(&mut mirror, &disk, finding, version)?;
            }
            done.push(format!("wrote {version} to {}", finding.place.path));
        }
    }
    match (main.paths().is_empty(), staged) {
        (true, _) => done.clear(),
        (false, true) => {
            super::draft::save_and_stage(&mirror, &project.root, &main, &judged.snapshot)?
        }
        (false, false) => crate::write::save(&main, &project.root)?,
    }
    Ok(done)
}
