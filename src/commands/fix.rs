//! `check --fix`: writes each finding's one safe suggestion.

use std::collections::HashSet;

use anyhow::Result;

use crate::change::ecosystem::write_all;
use crate::change::{NewVersion, Options, Package, Project, Purpose, View};
use crate::ecosystem::copy::STALE_COPY;
use crate::git::Repo;
use crate::model::{Draft, Finding, Level, Report, Topic};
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
        if finding.rule == &STALE_COPY {
            view.mend_copies(package, scheme, &mut draft)?;
        }
    }
    Ok((
        draft,
        packages.iter().map(|(_, finding)| *finding).collect(),
    ))
}

/// What follows a resolved conflict is staged with it, unless that would stage the user's own edits.
fn with_followers(
    resolved: &[(String, u32)],
    draft: &Draft,
    view: &View,
) -> Result<Vec<(String, u32)>> {
    let mut staged = resolved.to_vec();
    if resolved.is_empty() {
        return Ok(staged);
    }
    for file in draft.rewrites().into_iter().filter_map(|it| it.before) {
        if resolved.iter().all(|(path, _)| *path != file.path)
            && let Some(mode) = view.snapshot.mode_if_unedited(&file)?
        {
            staged.push((file.path.clone(), mode));
        }
    }
    Ok(staged)
}

/// Fixes the work tree, and with `staged` the index too. A conflict that was just `resolved` stays staged.
/// Says what was done.
pub fn apply(
    repo: &Repo,
    options: &Options,
    report: &Report,
    staged: bool,
    resolved: &[(String, u32)],
) -> Result<Vec<Phrase>> {
    let writer = Writer::new(Some(repo), repo.root()?)?;
    let judged = if staged {
        repo.index()?
    } else {
        repo.work_tree()?
    };
    let project = Project::new(Some(repo), options, &judged)?;
    let judged = project.view(judged);
    // A version that is in doubt is not spread to other files.
    let is_doubt = |it: &&Finding| {
        it.rule.topic == Topic::Version && it.level > Level::Note && it.fix.is_none()
    };
    let doubted = HashSet::<_>::from_iter(
        report
            .findings
            .iter()
            .filter(is_doubt)
            .map(|it| &it.subject.path),
    );
    let is_safe =
        |it: &Finding| it.rule.topic == Topic::Version || !doubted.contains(&it.subject.path);
    // A second finding for one package, such as a stale lock file, is settled by the first.
    let mut seen = HashSet::new();
    let fixable: Vec<_> = report
        .findings
        .iter()
        .filter(|finding| {
            finding.fix.is_some() && is_safe(finding) && seen.insert(&finding.subject.path)
        })
        .collect();
    let (main, settled) = draft(&judged, &fixable)?;
    if main.paths().is_empty() {
        let held_back = report
            .findings
            .iter()
            .find(|it| it.fix.is_some() && !is_safe(it));
        return Ok(Vec::from_iter(
            held_back.map(|it| say!("fix-waits-for-version", path = it.subject.path)),
        ));
    } else if staged {
        let (on_disk, _) = draft(&project.view(repo.work_tree()?), &settled)?;
        writer.save_and_stage(&on_disk, &main, &judged.snapshot)?;
    } else {
        writer.save_resolved(&main, &with_followers(resolved, &main, &judged)?)?;
    }
    // A file that only follows the version is named among the others.
    let settled = Vec::from_iter(
        settled
            .into_iter()
            .filter(|finding| finding.rule.topic == Topic::Version),
    );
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
