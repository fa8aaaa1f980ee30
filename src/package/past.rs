//! A package's past: which of its versions were released, and where one was set.

use anyhow::Result;

use super::tags::{Tagged, Tags};
use super::{Package, Project};
use crate::repo::{Id, Repo};
use crate::scheme::Prior;

#[derive(Clone, Debug)]
pub struct Release {
    pub tag: String,
    pub commit: Id,
    pub package: Package,
}

impl Release {
    pub fn version(&self) -> &str {
        self.package.version.as_deref().unwrap_or_default()
    }

    pub fn prior(&self) -> Option<Prior> {
        Some(Prior {
            origin: format!("(released as {})", self.tag),
            ..self.package.prior()?
        })
    }
}

pub struct Past<'p> {
    project: &'p Project<'p>,
    pub repo: &'p Repo,
    package: &'p Package,
    pub tags: Tags<'p>,
}

impl<'p> Past<'p> {
    pub fn new(project: &'p Project, package: &'p Package) -> Result<Self> {
        Ok(Self {
            project,
            repo: project.repo()?,
            package,
            tags: project.tags_of(package)?,
        })
    }

    fn first(&self, tagged: Vec<Tagged>) -> Result<Option<Release>> {
        let Some(first) = tagged.into_iter().next() else {
            return Ok(None);
        };
        Ok(self.tags.package_at(&first)?.map(|package| Release {
            tag: first.tag,
            commit: first.commit,
            package,
        }))
    }

    pub fn release_of(&self, version: &str) -> Result<Option<Release>> {
        self.first(self.tags.of_version(version)?)
    }

    pub fn last_release(&self, tip: Id, skip: Option<Id>) -> Result<Option<Release>> {
        self.first(self.tags.nearest(tip, skip)?)
    }

    /// The last release in the history of `tip`, if `version` is not above it.
    pub fn release_not_below(&self, tip: Id, version: &str) -> Result<Option<Release>> {
        if !self.tags.may_stand_in_the_way(tip, version)? {
            return Ok(None);
        }
        let mut floors = self.tags.nearest(tip, None)?;
        if self.package.top().is_none() {
            floors.extend(self.tags.of_same_upstream(tip, version)?);
        }
        floors.retain(|release| !release.version.syntax.is_above(version, &release.version));
        self.first(floors)
    }

    /// The commit since which `key` has given the same answer as at `tip`.
    pub fn origin(&self, tip: Id, key: &dyn Fn(&Package) -> Option<String>) -> Result<Id> {
        let Some(mut package) = self.project.at(Some(tip))?.find(self.package)? else {
            return Ok(tip);
        };
        let (wanted, mut commit) = (key(&package), tip);
        'changes: loop {
            let anchor = self.repo.commit(
                self.repo
                    .last_change(commit, &package.written.source.path)?,
            )?;
            for &parent in &anchor.parents {
                if let Some(earlier) = self
                    .project
                    .at(Some(parent))?
                    .find(&package)?
                    .filter(|earlier| key(earlier) == wanted)
                {
                    (package, commit) = (earlier, parent);
                    continue 'changes;
                }
            }
            return Ok(anchor.id);
        }
    }

    /// Evidence that the package's version, which `commit` holds, never shipped.
    /// `change` is the commit that takes it back. With none yet, not having been pushed counts too.
    /// `private` says that the crate is not for publishing, before the change or after it.
    pub fn never_shipped(
        &self,
        commit: Id,
        change: Option<Id>,
        private: bool,
    ) -> Result<Option<String>> {
        let Some(version) = &self.package.version else {
            return Ok(None);
        };
        if let Some(release) = self.release_of(version)? {
            // A tag that came after the change is for a later use of the same number.
            let later = change
                .map(|change| self.repo.reaches(release.commit, change))
                .transpose()?;
            return Ok(
                (later == Some(true)).then(|| format!("{version} was not released until later"))
            );
        }
        if private {
            return Ok(Some(format!(
                "the crate is not published, and {version} has no tag"
            )));
        }
        // A shallow clone has only the tags of the commits that it holds.
        if !self.repo.is_shallow() && self.tags.would_have_tag(version)? {
            return Ok(Some(format!(
                "{version} has no release tag, so it seems not to have shipped"
            )));
        }
        let remotes: Vec<_> = if change.is_none() {
            self.repo
                .remote_branches()?
                .into_iter()
                .map(|(_, id)| id)
                .collect()
        } else {
            Vec::new()
        };
        if remotes.is_empty() || remotes.contains(&commit) {
            return Ok(None);
        }
        // At a shallow boundary the origin is unknown, and that is no evidence.
        let Ok(origin) = self.origin(commit, &|package| package.shown_version()) else {
            return Ok(None);
        };
        for remote in remotes {
            if self.repo.reaches(remote, origin)? {
                return Ok(None);
            }
        }
        Ok(Some(format!("{version} was never pushed")))
    }
}
