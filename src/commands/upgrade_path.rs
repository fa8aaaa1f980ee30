//! `upgrade-path`: each release branch's packages against the branches after it.

use std::collections::BTreeMap;

use anyhow::{Result, ensure};

use crate::change::branches::{self, Branch};
use crate::change::{Package, Project};
use crate::judge::rules::taken::in_other_series;
use crate::judge::rules::upgrade_path::passes_newer_branch;
use crate::judge::{NAMES, level};
use crate::model::{BranchTable, Context, Finding, Occasion, Report, UpgradePath, today};
use crate::words::say;

/// A name and a kind; and a path, where one branch has two packages of that name.
type Key = (String, &'static str, String);

/// A release that has ended is left out, unless it is checked out. Where too few would remain, the newest two do.
fn without_retired(mut all: Vec<Vec<Branch>>, checked_out: Option<&str>) -> Vec<Vec<Branch>> {
    let mut current = all.clone();
    for path in &mut current {
        path.retain(|branch| !branch.is_retired() || Some(branch.name.as_str()) == checked_out);
    }
    if current.iter().any(|path| path.len() > 1) {
        return current;
    }
    for path in &mut all {
        path.drain(..path.len().saturating_sub(2));
    }
    all
}

/// The named branches; with none, those of the settings or those with the usual names.
fn paths(project: &Project, names: &[String]) -> Result<Vec<Vec<Branch>>> {
    let repo = project.repo()?;
    let names = if names.is_empty() {
        &project.config.settings.branches
    } else {
        names
    };
    let mut paths = if names.is_empty() {
        without_retired(branches::recognised(repo)?, project.branch.as_deref())
    } else {
        let (found, missing) = branches::named(repo, names)?;
        ensure!(
            missing.is_empty(),
            say!("branches-unknown", names = missing.join(", "))
        );
        vec![found]
    };
    paths.retain(|path| path.len() > 1);
    ensure!(!paths.is_empty(), say!("needs-two-branches"));
    Ok(paths)
}

/// The branch's packages that have a version.
fn packages_on(
    project: &Project,
    branch: &Branch,
    report: &mut Report,
) -> Result<BTreeMap<Key, Package>> {
    let view = project.at(Some(branch.commit))?.built_for(&branch.name);
    let (mut packages, picks) = (view.packages(&view.manifests_in("")?)?, view.picker());
    packages.retain(|package| !package.is_one_version() && picks(package));
    view.count_all(&mut packages)?;
    let mut by_key = BTreeMap::new();
    for package in packages {
        let mut key = (
            package.name.clone(),
            package.ecosystem.name(),
            String::new(),
        );
        if by_key.contains_key(&key) {
            key.2 = package.path().to_owned();
        }
        if package.version.is_some() {
            by_key.insert(key, package);
        } else {
            report.notices.push(say!(
                "no-version-on-branch",
                path = package.path(),
                branch = branch.name
            ));
        }
    }
    Ok(by_key)
}

/// Holds a package against the next branch that has it. Upgrades leap over a release that has ended.
fn judge(project: &Project, line: &[(&Branch, &Package)], report: &mut Report) -> Result<()> {
    for (position, &(branch, package)) in line.iter().enumerate() {
        let before = position.checked_sub(1).map(|earlier| line[earlier].1);
        let listed = project.at(Some(branch.commit))?.list(package, before)?;
        let (version, mut newer) = (package.version.as_deref().unwrap_or_default(), Vec::new());
        for (later, there) in &line[position + 1..] {
            newer.extend(later.sibling(there, version));
            if !later.has_ended() {
                break;
            }
        }
        let mut context = Context {
            target: package.target().map(String::from),
            upgrade_path: UpgradePath {
                branch: branch.name.clone(),
                dist: branch.dist(),
                newer,
            },
            occasion: Occasion::Recorded,
            ..Context::new(NAMES.scheme(listed.scheme)?, today())
        };
        let uploads = line[..position]
            .iter()
            .flat_map(|(older, there)| older.uploads(there, &context));
        context.releases = uploads.collect();
        if let Some(violation) =
            passes_newer_branch(version, &context).or_else(|| in_other_series(version, &context))
            && let Some(verdict) = level::verdict(violation, &package.subject(), &project.config)
        {
            let lower = context
                .upgrade_path
                .newer
                .first()
                .map_or(version, |newer| &newer.version);
            report.findings.push(Finding::new(
                verdict,
                &package.written_against(lower),
                package.subject(),
            ));
        }
        report.packages.push(listed);
    }
    Ok(())
}

pub fn run(project: &Project, names: &[String]) -> Result<Report> {
    let (paths, mut report) = (paths(project, names)?, Report::default());
    let branches: Vec<_> = paths
        .iter()
        .flatten()
        .map(|branch| branch.name.clone())
        .collect();
    let (mut rows, mut column) = (BTreeMap::new(), 0);
    for path in &paths {
        let held = path
            .iter()
            .map(|branch| packages_on(project, branch, &mut report))
            .collect::<Result<Vec<_>>>()?;
        let mut lines: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for (branch, packages) in path.iter().zip(&held) {
            for (key, package) in packages {
                lines.entry(key).or_default().push((branch, package));
                rows.entry(key.clone())
                    .or_insert_with(|| vec![None; branches.len()])[column] =
                    package.shown_version();
            }
            column += 1;
        }
        for line in lines.values() {
            judge(project, line, &mut report)?;
        }
    }
    ensure!(
        !rows.is_empty(),
        say!("branches-hold-no-package", names = branches.join(", "))
    );
    let rows = rows
        .into_iter()
        .map(|((name, ..), versions)| (name, versions))
        .collect();
    Ok(Report {
        branches: Some(BranchTable { branches, rows }),
        ..report
    })
}
