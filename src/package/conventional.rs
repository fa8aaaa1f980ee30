//! The least bump that Conventional Commits ask for.

use anyhow::Result;

use super::past::Past;
use super::{Package, View};
use crate::repo::Filter;
use crate::repo::{Id, shallow_error};
use crate::scheme::{self, Kind, Request, Scheme};
use crate::text::{self, regex};
use crate::version::Syntax;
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

impl View<'_> {
    /// Whether `path` is one of the package's files: in its folder, and in no other crate below it.
    pub fn owns(&self, package: &Package, path: &str) -> Result<bool> {
        if text::inside(path, package.folder()).is_none() {
            return Ok(false);
        }
        for folder in text::folders_above(path).take_while(|folder| *folder != package.folder()) {
            if self
                .snapshot
                .source(&text::join_path(folder, "Cargo.toml"))?
                .is_some()
            {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// What the package's commits up to `tip` demand, since the release that `released` had last.
    /// `released` is the package at `since`, before the version changed.
    pub fn demand(
        &self,
        scheme: &dyn Scheme,
        released: &Package,
        since: Id,
        tip: Id,
    ) -> Result<Option<Demand>> {
        let applies =
            self.project.config.settings.conventional_commits && released.cargo().is_some();
        let Some(past) = Past::new(self.project, released).ok().filter(|_| applies) else {
            return Ok(None);
        };
        let (from, version) = match past.last_release(since, None)? {
            Some(release) => (release.commit, release.package.version),
            None => (
                past.origin(since, &|package| package.shown_version())?,
                released.version.clone(),
            ),
        };
        let (repo, mut strongest) = (past.repo, None);
        let walk = repo.since(&[from], tip)?;
        if walk.cut {
            return Err(shallow_error(say!("messages-not-read")));
        }
        for commit in walk.commits {
            let id = commit.id;
            let Some(kind) = kind_of(&commit.message)
                .filter(|kind| strongest.is_none() || *kind == Kind::Breaking)
            else {
                continue;
            };
            let changed = repo.at(Some(id))?.changes_since(
                &repo.at(commit.parents.first().copied())?,
                Filter::files(&|_| true),
            )?;
            let mut touches = changed.is_empty() && released.folder().is_empty();
            for path in changed {
                touches = touches || self.owns(released, &path)?;
            }
            if touches {
                strongest = Some((
                    kind,
                    commit.message.lines().next().unwrap_or_default().to_owned(),
                ));
            }
        }
        // After a prerelease, the numbers of the coming release are settled already.
        let stable =
            version.filter(|version| !version.split('+').next().unwrap_or_default().contains('-'));
        let demand = strongest.zip(stable).and_then(|((kind, subject), stable)| {
            Some(Demand {
                kind,
                subject,
                version: scheme::semver::step(scheme, &stable, &Request::of(kind)).ok()?,
            })
        });
        Ok(demand)
    }
}

impl Demand {
    pub fn is_met_by(&self, version: &str) -> bool {
        !Syntax::SemVer.is_above(&self.version, Syntax::SemVer.upstream(version))
    }
}
