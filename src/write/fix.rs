//! `check --fix`: writes each finding's one safe suggestion.

use std::collections::HashSet;

use anyhow::Result;

use super::Writer;
use crate::facts::{Options, Project, View};
use crate::finding::{Finding, Report};
use crate::manifest::spec::{self, log};
use crate::manifest::{self, Draft, NewVersion, Package, Purpose};
use crate::repo::Repo;
use crate::text;
use crate::version::rpm::DIST;
use crate::words::{Phrase, say};

/// The spec with its new version, unless it cannot be edited. The `%changelog` entry that came with
/// the wrong version follows it; an older one of that version stays.
fn fixed_spec(view: &View, change: &NewVersion) -> Result<Option<String>> {
    let Ok(edited) = spec::edited(change) else {
        return Ok(None);
    };
    let committed = view
        .project
        .at(view.snapshot.commit)?
        .snapshot
        .source(change.package.path())?;
    let mut edits = Vec::new();
    if let Some(top) = log::entries(&edited).next()
        && committed.is_none_or(|old| !old.text.contains(top.heading))
        && let Some((named, span)) = top.version
        && change.package.shown_version().as_deref() == Some(named)
    {
        edits.push((span, change.version.replace(DIST, "")));
    }
    Ok(Some(text::replace(&edited, edits)))
}

/// The fixes for the packages that have the judged version in this view, and the findings that they settle.
fn draft<'f>(view: &View, findings: &[&'f Finding]) -> Result<(Draft, Vec<&'f Finding>)> {
    let mut packages: Vec<(Package, &Finding)> = Vec::new();
    for finding in findings {
        if let Some(kind) = view.kind_of(&finding.subject.path)
            && let Some(package) = view.read(&finding.subject.path, kind)?
            && package.version.as_deref() == finding.subject.version.as_deref()
        {
            packages.push((package, finding));
        }
    }
    let (mut draft, mut settled, mut changes) = (Draft::default(), Vec::new(), Vec::new());
    for (package, finding) in &packages {
        let change = NewVersion {
            package,
            version: finding.fix.as_deref().unwrap_or_default(),
            purpose: Purpose::Commit,
        };
        if package.spec().is_none() {
            changes.push(change);
        } else if let Some(text) = fixed_spec(view, &change)? {
            draft.rewrite(&package.source, text);
        } else {
            continue;
        }
        settled.push(*finding);
    }
    manifest::write_all(changes, view, &mut draft)?;
    Ok((draft, settled))
}

/// Fixes the work tree, and with `staged` the index too. Says what was done.
pub fn apply(repo: &Repo, options: &Options, report: &Report, staged: bool) -> Result<Vec<Phrase>> {
    let writer = Writer::new(Some(repo), repo.root()?)?;
    let judged = if staged {
        repo.index()?
    } else {
        repo.work_tree()?
    };
    let project = Project::new(Some(repo), options, &judged)?;
    let judged = project.view(judged);
    // A second finding for one package, such as a stale lock file, is settled by the first.
    let mut seen = HashSet::new();
    let fixable: Vec<_> = report
        .findings
        .iter()
        .filter(|finding| finding.fix.is_some() && seen.insert(&finding.subject.path))
        .collect();
    let (main, settled) = draft(&judged, &fixable)?;
    if main.paths().is_empty() {
        return Ok(Vec::new());
    } else if staged {
        let (on_disk, _) = draft(&project.view(repo.work_tree()?), &settled)?;
        writer.save_and_stage(&on_disk, &main, &judged.snapshot)?;
    } else {
        writer.save(&main)?;
    }
    let wrote = |finding: &Finding| {
        Some(say!(
            "wrote-version",
            version = finding.fix.as_ref()?,
            path = finding.place.path
        ))
    };
    Ok(settled.into_iter().filter_map(wrote).collect())
}
