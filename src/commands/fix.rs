//! `check --fix`: writes each finding's one safe suggestion.

use std::collections::HashSet;

use anyhow::Result;

use crate::change::ecosystem::write_all;
use crate::change::{NewVersion, Options, Package, Project, Purpose, View};
use crate::git::Repo;
use crate::model::{Draft, Finding, Report};
use crate::words::{Phrase, say};
use crate::write::Writer;

/// The fixes for the packages that have the judged version in this view, and the findings that they settle.
pub fn draft<'f>(view: &View, findings: &[&'f Finding]) -> Result<(Draft, Vec<&'f Finding>)> {
    let mut packages: Vec<(Package, &Finding)> = Vec::new();
    for finding in findings {
        if let Some(ecosystem) = view.ecosystem_at(&finding.subject.path)
            && let Some(package) = view.read(&finding.subject.path, ecosystem)?
            && package.version.as_deref() == finding.subject.version.as_deref()
        {
            packages.push((package, finding));
        }
    }
    let changes = packages.iter().map(|(package, finding)| NewVersion {
        package,
        version: finding.fix.as_deref().unwrap_or_default(),
        purpose: Purpose::Correction,
    });
    let mut draft = Draft::default();
    write_all(changes.collect(), view, &mut draft)?;
    for (package, finding) in &packages {
        let (scheme, version) = (
            view.scheme_of(package, None)?.value,
            finding.fix.as_deref().unwrap_or_default(),
        );
        view.move_copies(package, scheme, version, &mut draft)?;
    }
    Ok((
        draft,
        packages.iter().map(|(_, finding)| *finding).collect(),
    ))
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
    let own = HashSet::<_>::from_iter(settled.iter().map(|finding| finding.place.path.clone()));
    let others = Vec::from_iter(main.paths().into_iter().filter(|path| !own.contains(path)));
    let others = (!others.is_empty()).then(|| say!("wrote-files", paths = others.join(", ")));
    let wrote = |finding: &Finding| {
        Some(say!(
            "wrote-version",
            version = finding.fix.as_ref()?,
            path = finding.place.path
        ))
    };
    Ok(settled
        .into_iter()
        .filter_map(wrote)
        .chain(others)
        .collect())
}
