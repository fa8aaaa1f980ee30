//! Pairs the packages of two snapshots, and asks their schemes.

pub mod audit;
pub mod cargo;
mod case;
pub mod changelog;
mod example;
pub mod file;
pub mod lockstep;
mod pair;
pub mod release;
pub mod ruyi;
pub mod settings;
pub mod spec;
pub mod upgrade_path;
pub mod version;

use std::collections::HashMap;

use anyhow::{Context, Result};

use self::case::Case;
use crate::finding::{Finding, Report};
use crate::package::{Options, Project, View};
use crate::repo::{Id, Repo, Snapshot, shallow_error};
use crate::words::say;

/// What is compared with what.
#[derive(Clone, Debug)]
pub enum Scope {
    /// The work tree against HEAD.
    WorkTree,
    /// The index against HEAD.
    Staged,
    /// `head` against its merge base with `base`. With a name for it, the tip of `base` counts too.
    Range {
        base: Id,
        name: Option<String>,
        head: Id,
    },
    /// A commit's packages as they stand.
    Commit(Id),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Mode {
    WorkTree,
    Staged,
    Range,
    Commit,
    Audit,
}

struct Comparison<'p> {
    project: &'p Project<'p>,
    mode: Mode,
    old: View<'p>,
    new: View<'p>,
    /// The branch that the change is to be merged into.
    base: Option<(String, View<'p>)>,
    /// The other parents of a merge.
    merged: Vec<View<'p>>,
    /// The version is about to ship.
    release: bool,
}

impl Scope {
    pub fn snapshot<'r>(&self, repo: &'r Repo) -> Result<Snapshot<'r>> {
        match self {
            Self::WorkTree => repo.work_tree(),
            Self::Staged => repo.index(),
            Self::Range { head, .. } | Self::Commit(head) => repo.at(Some(*head)),
        }
    }
}

pub fn run(repo: &Repo, options: &Options, scope: &Scope, release: bool) -> Result<Report> {
    let new = scope.snapshot(repo)?;
    compare(
        &Project::new(Some(repo), options, &new)?,
        new,
        scope,
        release,
    )
}

/// As [`run`], with settings and the scope's snapshot at hand.
pub fn compare<'p>(
    project: &'p Project,
    new: Snapshot<'p>,
    scope: &Scope,
    release: bool,
) -> Result<Report> {
    let repo = project.repo()?;
    let (mode, old, base) = match scope {
        Scope::WorkTree => (Mode::WorkTree, new.commit, None),
        Scope::Staged => (Mode::Staged, new.commit, None),
        Scope::Commit(head) => (Mode::Commit, Some(*head), None),
        Scope::Range { base, name, head } => {
            let unrelated = say!(
                "no-common-commit",
                base = name.clone().unwrap_or(base.short()),
                head = head.short()
            );
            let fork = repo.merge_base(*base, *head)?;
            let fork = if repo.is_shallow() {
                fork.ok_or_else(|| shallow_error(unrelated))?
            } else {
                fork.context(unrelated)?
            };
            (
                Mode::Range,
                Some(fork),
                name.clone()
                    .filter(|_| fork != *base)
                    .map(|name| (name, *base)),
            )
        }
    };
    let merged = if new.is_committed() {
        Vec::new()
    } else {
        repo.merge_heads()
    };
    let comparison = Comparison {
        project,
        mode,
        old: project.at(old)?,
        new: project.view(new),
        base: base
            .map(|(name, tip)| project.at(Some(tip)).map(|view| (name, view)))
            .transpose()?,
        merged: merged
            .into_iter()
            .map(|id| project.at(Some(id)))
            .collect::<Result<_>>()?,
        release,
    };
    comparison.report()
}

impl Comparison<'_> {
    /// Whether packages that did not change are judged too.
    fn judges_all(&self) -> bool {
        matches!(self.mode, Mode::WorkTree | Mode::Commit)
    }

    fn report(&self) -> Result<Report> {
        let mut report = Report::default();
        let cases = self.cases()?;
        // If this fails, each case tries by itself, and says why it cannot be counted.
        spec::count_switches(&Vec::from_iter(
            cases.iter().filter(|case| spec::switches(case)),
        ))
        .ok();
        for case in &cases {
            report
                .packages
                .push(case.new.listed(&case.profile, case.old.as_ref()));
            report.findings.extend_from_slice(case.findings()?);
        }
        let mut findings = lockstep::findings(self)?;
        if self.release {
            findings.extend(release::tag_findings(self)?);
        }
        if self.mode == Mode::WorkTree {
            findings.extend(settings::findings(self, &cases)?);
        }
        report.findings.extend(
            findings
                .into_iter()
                .filter_map(|finding| self.project.config.apply(finding)),
        );
        one_for_each_place(&mut report.findings);
        if self.judges_all() && cases.is_empty() {
            report.notices.push(format!(
                "there is nothing to check: no {}",
                View::LOOKED_FOR
            ));
        }
        Ok(report)
    }
}

/// Crates that inherit one version share its mistake; the gravest finding stands for all.
fn one_for_each_place(findings: &mut Vec<Finding>) {
    let (mut kept, mut seen): (Vec<Finding>, HashMap<_, usize>) = (Vec::new(), HashMap::new());
    for finding in findings.drain(..) {
        let shared = finding.place.path != finding.subject.path
            || finding.place.path.ends_with("Cargo.toml");
        let key = (
            finding.rule.name,
            finding.place.path.clone(),
            finding.place.line,
            (!shared || finding.subject.version.is_none()).then(|| finding.message.clone()),
        );
        match seen.get(&key) {
            Some(&at) if finding.level > kept[at].level => kept[at] = finding,
            Some(_) => {}
            None => {
                seen.insert(key, kept.len());
                kept.push(finding);
            }
        }
    }
    *findings = kept;
}
