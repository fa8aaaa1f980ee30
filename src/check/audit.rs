//! Every commit of a history, each against its first parent.

use std::collections::BTreeMap;

use anyhow::{Result, ensure};

use super::{Comparison, Mode};
use crate::finding::{Event, Finding, Report};
use crate::package::{Options, Project};
use crate::repo::{Id, Repo};

/// The first-parent line from `tip`, down to what is also in the history of a base.
pub struct Line<'r> {
    repo: &'r Repo,
    tip: Id,
    /// The base, and the time of its newest commit in common with the tip.
    base: Option<(Id, i64)>,
}

impl<'r> Line<'r> {
    /// `TIP`, `BASE..TIP` or `BASE..`.
    pub fn parse(repo: &'r Repo, range: &str) -> Result<Self> {
        ensure!(!range.contains("..."), "`{range}` has three dots; audit takes REV or BASE..REV");
        let (base, tip) = range.split_once("..").map_or((None, range), |(base, tip)| (Some(base), tip));
        let resolve = |revision: &str| repo.resolve(if revision.is_empty() { "HEAD" } else { revision });
        let (base, tip) = (base.map(resolve).transpose()?, resolve(tip)?);
        let fork = base.map(|base| repo.merge_base(base, tip)).transpose()?.flatten();
        let time = fork.map(|fork| repo.commit(fork)).transpose()?.map(|fork| fork.time);
        Ok(Self { repo, tip, base: base.zip(time) })
    }

    fn each(&self, mut visit: impl FnMut(&crate::repo::Commit) -> Result<()>) -> Result<()> {
        let mut next = Some(self.tip);
        while let Some(id) = next {
            let commit = self.repo.commit(id)?;
            if let Some((base, _)) = self.base.filter(|(_, fork_time)| commit.time <= *fork_time)
                && self.repo.reaches(&[base], id)?
            {
                break;
            }
            visit(&commit)?;
            next = commit.parents.first().copied();
        }
        Ok(())
    }

    pub fn length(&self) -> Result<u64> {
        let mut length = 0;
        self.each(|_| {
            let _: () = length += 1;
            Ok(())
        })?;
        Ok(length)
    }

    /// Judges each commit, newest first, and calls `progress` after it.
    pub fn audit(&self, options: &Options, timeline: bool, progress: &dyn Fn()) -> Result<Report> {
        let project = Project::new(Some(self.repo), options, &self.repo.at(Some(self.tip))?)?.for_many_commits();
        let (mut report, mut latest, mut commits, mut touching) = (Report::default(), BTreeMap::new(), 0, 0);
        self.each(|commit| {
            if commit.cut {
                let notice = format!(
                    "the audit ends at {}, because this clone is shallow; run `git fetch --unshallow --tags`",
                    commit.id.short()
                );
                return {
                    let _: () = report.notices.push(notice);
                    Ok(())
                };
            }
            let (old, new) = (project.at(commit.parents.first().copied())?, project.at(Some(commit.id))?);
            let comparison = Comparison {
                project: &project,
                mode: Mode::Audit,
                old,
                new,
                base: None,
                merged: Vec::new(),
                release: false,
            };
            let found =
                comparison.report().map_err(|error| error.context(format!("in commit {}", commit.id.short())))?;
            (commits, touching) = (commits + 1, touching + usize::from(!found.packages.is_empty()));
            report.findings.extend(
                found.findings.into_iter().map(|finding| Finding { commit: Some(commit.id.to_string()), ..finding }),
            );
            for package in found.packages {
                if timeline && package.changed() {
                    report.timeline.push(Event {
                        commit: commit.id.short(),
                        date: commit.date().to_string(),
                        package: package.clone(),
                    });
                }
                latest.entry((package.name.clone(), package.path.clone())).or_insert(package);
            }
            progress();
            Ok(())
        })?;
        if let Some(wanted) = options.package.as_ref().filter(|_| latest.is_empty()) {
            report.notices.push(format!("no commit in the range touches a package `{wanted}`"));
        }
        Ok(Report { packages: latest.into_values().collect(), commits: Some((commits, touching)), ..report })
    }
}
