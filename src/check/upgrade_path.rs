//! No package may go down from one release branch to the next.

use std::collections::BTreeMap;

use anyhow::{Result, ensure};

use super::Case;
use super::example::{commit, demo_spec, save};
use crate::finding::{BranchTable, Example, Finding, Level, Place, Report, Rule};
use crate::manifest::ruyi::RuyiManifest;
use crate::package::branches::{self, Branch, Neighbours};
use crate::package::{Package, Project};
use crate::scheme::{self, Kind, Prior, Request};

pub static UPGRADE_PATH: Rule = Rule {
    name: "upgrade-path",
    level: Level::Error,
    summary: "A newer release branch never has a lower version than an older one",
    harm: "whoever upgrades the system keeps the older release's build, and gets no updates for it",
    advice: "Update the newer branches first, or use the stable form of the version. Rawhide may lag for a while, so \
             there it is a warning; so it is in the hook, and for an Ubuntu release that has ended.",
    example: Example {
        setup: concat!(
            demo_spec!("1.0", "3%{?dist}"),
            commit!(),
            "git branch f44 && git switch -qc f43\n"
        ),
        bad: concat!(
            demo_spec!("1.0", "4%{?dist}"),
            commit!(),
            "verlint upgrade-path"
        ),
        good: concat!(
            demo_spec!("1.0", "3%{?dist}.1"),
            commit!(),
            "verlint upgrade-path"
        ),
    },
};

fn passes(older: (&Branch, &Package), newer: (&Branch, &Package)) -> Finding {
    let [high, low] = [older, newer]
        .map(|(branch, package)| branch.built(package.version.as_deref().unwrap_or_default()));
    let [shown_high, shown_low] =
        [older.1, newer.1].map(|package| package.shown_version().unwrap_or_default());
    let message = format!(
        "{} {shown_high} on {} is above {shown_low} on {}",
        older.1.name, older.0.name, newer.0.name
    );
    let place = |package: &Package, own: &str, other: &Package, label: String| -> Place {
        let part = package
            .kind
            .syntax()
            .deciding_part(own, if own == high { &low } else { &high })
            .filter(|_| package.spec().is_some());
        package.place(
            part.map_or(0..usize::MAX, |(_, span)| span.start..span.start),
            other.version.as_deref(),
            label,
        )
    };
    let finding = Finding::new(
        &UPGRADE_PATH,
        message,
        place(older.1, &high, newer.1, format!("on {}", older.0.name)),
    );
    let lagging = newer.0.may_lag(newer.1) || newer.0.has_ended();
    Finding {
        related: Some(place(
            newer.1,
            &low,
            older.1,
            format!("on {}", newer.0.name),
        )),
        subject: older.1.subject(),
        ..finding
            .help(format!("update {} to a version above it", newer.0.name))
            .at_most(if lagging {
                Level::Warning
            } else {
                Level::Error
            })
    }
}

/// In the hook: whether the new version passes a newer branch of the `branches` setting.
pub(super) fn finding(case: &Case) -> Result<Option<Finding>> {
    let (comparison, top) = (case.comparison, case.new.top());
    if comparison.new.snapshot.is_committed() || !case.version_changed() {
        return Ok(None);
    }
    let Some(neighbours) = Neighbours::of(
        comparison.project,
        &case.new,
        top.as_ref().map(|top| top.target),
    )?
    else {
        return Ok(None);
    };
    let mut new = case.new.clone();
    comparison.new.count_autorelease([&mut new])?;
    let Some(newer) = new
        .version
        .as_deref()
        .and_then(|version| neighbours.passed_by(version))
    else {
        return Ok(None);
    };
    let mut finding = passes((&neighbours.own, &new), newer).at_most(Level::Warning);
    if let Some(old) = case
        .old
        .as_ref()
        .and_then(|old| old.version.as_deref())
        .filter(|_| !new.is_autorelease())
    {
        let mut cx = case.profile.context(top.as_ref(), || case.date());
        cx.previous = Some(Prior::new(old));
        let stable = scheme::next(case.profile.scheme, old, &Request::of(Kind::Stable), &cx);
        finding.suggestions.extend(
            stable
                .ok()
                .filter(|stable| neighbours.passed_by(stable).is_none()),
        );
    }
    finding.help = finding.help.map(|help| {
        if finding.suggestions.is_empty() {
            help
        } else {
            format!("or {help}")
        }
    });
    Ok(Some(finding))
}

/// Checks the named branches; with none, those of the settings or those with the usual names.
pub fn run(project: &Project, names: &[String]) -> Result<Report> {
    let (repo, mut report) = (project.repo()?, Report::default());
    let names = if names.is_empty() {
        &project.config.settings.branches
    } else {
        names
    };
    let paths = if names.is_empty() {
        branches::recognised(repo)?
    } else {
        let (found, missing) = branches::named(repo, names)?;
        ensure!(
            missing.is_empty(),
            "git knows no branch {}; check the spelling, or fetch it",
            missing.join(", ")
        );
        vec![found]
    };
    ensure!(
        paths.iter().any(|path| path.len() > 1),
        "an upgrade path needs two release branches; name them, oldest first, here or as `branches` in verlint.toml"
    );
    let mut table = BranchTable {
        branches: paths
            .iter()
            .flatten()
            .map(|branch| branch.name.clone())
            .collect(),
        rows: Vec::new(),
    };
    let (mut rows, mut column) = (BTreeMap::new(), 0);
    for path in &paths {
        // For each package, the branches that a newer one must not be below.
        let mut behind: BTreeMap<_, Vec<(&Branch, Package)>> = BTreeMap::new();
        for branch in path {
            let view = project.at(Some(branch.commit))?;
            let mut packages = view.packages(&view.manifests_in("")?)?;
            let picks = view.picker();
            packages.retain(|package| !package.is(&RuyiManifest) && picks(package));
            view.count_autorelease(&mut packages)?;
            for package in packages {
                let mut key = (package.name.clone(), package.kind.name(), String::new());
                if behind
                    .get(&key)
                    .and_then(|older| older.last())
                    .is_some_and(|(seen, _)| std::ptr::eq(*seen, branch))
                {
                    // A second package of this name on one branch is told apart by its path.
                    key.2 = package.path().to_owned();
                }
                let Some(version) = package.version.clone() else {
                    report.notices.push(format!(
                        "{} on {} has no version that can be worked out",
                        package.path(),
                        branch.name
                    ));
                    continue;
                };
                rows.entry(key.clone())
                    .or_insert_with(|| vec![None; table.branches.len()])[column] =
                    package.shown_version();
                let older = behind.entry(key).or_default();
                let above = |(on, old): &&(&Branch, Package)| {
                    package.kind.syntax().is_above(
                        &on.built(old.version.as_deref().unwrap_or_default()),
                        &branch.built(&version),
                    )
                };
                let finding = older
                    .iter()
                    .find(above)
                    .map(|(on, old)| passes((on, old), (branch, &package)));
                report
                    .findings
                    .extend(finding.and_then(|finding| project.config.apply(finding)));
                report.packages.push(package.listed(
                    &view.profile(&package, None)?,
                    older.last().map(|(_, old)| old),
                ));
                // Upgrades leap over a release that has ended.
                older.truncate(usize::from(branch.has_ended()));
                older.push((branch, package));
            }
            column += 1;
        }
    }
    ensure!(
        !rows.is_empty(),
        "these branches hold no package to compare: {}",
        table.branches.join(", ")
    );
    table.rows = rows
        .into_iter()
        .map(|((name, ..), versions)| (name, versions))
        .collect();
    Ok(Report {
        branches: Some(table),
        ..report
    })
}
