//! The least bump that Conventional Commits ask for.

use std::rc::Rc;

use anyhow::Result;

use super::{Package, View};
use crate::git::{Commit, Filter, Id, shallow_error};
use crate::model::version::Syntax;
use crate::model::{Context, Kind, Request};
use crate::text::{self, regex};
use crate::words::say;

pub struct Demand {
    pub kind: Kind,
    /// The least version, without any prerelease.
    pub version: String,
    /// The subject of the commit that asks for it.
    pub subject: String,
}

fn kind_of(message: &str) -> Option<Kind> {
    let subject = regex!(r"^(\w+)(?:\([^)\n]*\))?(!)?[:：]").captures(message);
    let has_footer = |footers: &[&str]| {
        message
            .lines()
            .skip(1)
            .any(|line| footers.iter().any(|footer| line.starts_with(footer)))
    };
    if subject.as_ref().is_some_and(|found| found.get(2).is_some())
        || has_footer(&["BREAKING CHANGE:", "BREAKING-CHANGE:"])
    {
        return Some(Kind::Breaking);
    }
    let is_feature = subject.is_some_and(|found| found[1].eq_ignore_ascii_case("feat"));
    (is_feature || has_footer(&["Deprecated:", "DEPRECATED:"])).then_some(Kind::Feature)
}

/// By a commit's hash, that of the commit which `git revert` made of it.
#[derive(Default)]
struct Reverts(foldhash::HashMap<String, String>);

impl Reverts {
    fn among(commits: &[Rc<Commit>]) -> Self {
        let mut reverts = Self::default();
        for commit in commits {
            for named in regex!(r"(?m)^This reverts commit (\w+)").captures_iter(&commit.message) {
                reverts.0.insert(named[1].to_owned(), commit.id.to_string());
            }
        }
        reverts
    }

    /// A revert of the revert brings the commit back.
    fn undo(&self, commit: &Commit) -> bool {
        let first = self.0.get(&commit.id.to_string());
        std::iter::successors(first, |revert| self.0.get(*revert)).count() % 2 == 1
    }
}

impl View<'_> {
    /// What the package's commits up to `tip` demand, since the release that `released` had last.
    /// `released` is the package at `since`, before the version changed.
    pub fn demand(
        &self,
        cx: &Context,
        released: &Package,
        since: Id,
        tip: Id,
    ) -> Result<Option<Demand>> {
        let project = self.project;
        if !project.config.settings.conventional_commits
            || released.syntax().is_packaging()
            || released.is_one_version()
        {
            return Ok(None);
        }
        let releases = project.tags_of(released)?.nearest(since, None)?;
        let (from, version) = match releases.first() {
            Some(highest) => (
                releases.iter().map(|release| release.commit).collect(),
                Some(&highest.version),
            ),
            None => (
                vec![project.origin(released, since, |package| package.version.clone())?],
                released.version.as_ref(),
            ),
        };
        // After a prerelease, the numbers of the coming release are settled already.
        let Some(stable) = version.filter(|version| !version.is_prerelease()) else {
            return Ok(None);
        };
        let after = project.repo()?.since(&from, tip)?;
        if after.cut {
            return Err(shallow_error(say!("messages-not-read")));
        }
        let mut demand: Option<Demand> = None;
        let reverts = Reverts::among(&after.commits);
        for commit in after.commits {
            if let Some(kind) = kind_of(&commit.message)
                && !reverts.undo(&commit)
                && demand
                    .as_ref()
                    .is_none_or(|demand| demand.kind != Kind::Breaking && kind == Kind::Breaking)
                && self.is_touched_by(released, &commit)?
                && let Ok(version) = cx.scheme.step(stable, &Request::of(kind), cx)
            {
                let subject = commit.message.lines().next().unwrap_or_default().to_owned();
                demand = Some(Demand {
                    kind,
                    version,
                    subject,
                });
            }
        }
        Ok(demand)
    }

    fn is_touched_by(&self, package: &Package, commit: &Commit) -> Result<bool> {
        let (repo, folder) = (self.project.repo()?, package.folder());
        let filter = Filter {
            enter: &|other| {
                other == folder
                    || text::inside(other, folder)
                        .or(text::inside(folder, other))
                        .is_some()
            },
            wanted: &|_| true,
        };
        let changed = repo
            .at(Some(commit.id))?
            .changes_since(&repo.at(commit.parents.first().copied())?, filter)?;
        for path in &changed {
            if self.owns(package, path)? {
                return Ok(true);
            }
        }
        Ok(changed.is_empty() && folder.is_empty())
    }
}

impl Demand {
    pub fn is_met_by(&self, version: &str) -> bool {
        // Maven orders plain numbers as SemVer does, however many there are.
        !Syntax::Maven.is_above(
            Syntax::Maven.upstream(&self.version),
            Syntax::Maven.upstream(version),
        )
    }
}
