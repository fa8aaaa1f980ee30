//! A package in earlier commits.

use anyhow::Result;

use super::{Package, Project};
use crate::git::Id;
use crate::model::version::Version;

impl Package {
    pub fn upstream_part(&self) -> Option<String> {
        Some(self.version.as_ref()?.upstream().to_owned())
    }
}

impl Project<'_> {
    /// The commit since which `key` has given the same answer for the package as at `tip`.
    pub fn origin<K: PartialEq>(
        &self,
        package: &Package,
        tip: Id,
        key: impl Fn(&Package) -> K,
    ) -> Result<Id> {
        let repo = self.repo()?;
        let Some(mut package) = self.at(Some(tip))?.find(package)? else {
            return Ok(tip);
        };
        let (wanted, mut commit) = (key(&package), tip);
        'changes: loop {
            let anchor = repo.commit(repo.last_change(commit, &package.written.source.path)?)?;
            for &parent in &anchor.parents {
                if let Some(earlier) = self.at(Some(parent))?.find(&package)?
                    && key(&earlier) == wanted
                {
                    (package, commit) = (earlier, parent);
                    continue 'changes;
                }
            }
            return Ok(anchor.id);
        }
    }

    /// The last commit in the history of `tip` at which `key` gave another answer, with the package there.
    pub fn before<K: PartialEq>(
        &self,
        package: &Package,
        tip: Id,
        key: impl Fn(&Package) -> K,
    ) -> Result<Option<(Id, Package)>> {
        let origin = self.repo()?.commit(self.origin(package, tip, key)?)?;
        let parent = origin.parents.first().copied();
        Ok(parent.zip(self.at(parent)?.find(package)?))
    }

    /// Where `commit` lacks the package: the last one in its history that had it, and the package there.
    pub(super) fn before_deletion(
        &self,
        package: &Package,
        commit: Id,
    ) -> Result<Option<(Id, Package)>> {
        let repo = self.repo()?;
        if repo.is_shallow() {
            return Ok(None);
        }
        let deletion = repo.commit(repo.last_change(commit, package.path())?)?;
        let parent = deletion.parents.first().copied();
        Ok(parent.zip(self.at(parent)?.find(package)?))
    }

    /// The package as it last was with a valid version, where `tip` has its file without one.
    pub(super) fn last_valid(&self, package: &Package, tip: Id) -> Result<Option<Package>> {
        let (repo, mut commit) = (self.repo()?, tip);
        loop {
            let view = self.at(Some(commit))?;
            if let Some(earlier) = view.read(package.path(), package.ecosystem)?
                && earlier.version.as_ref().is_some_and(Version::is_valid)
            {
                return Ok(Some(earlier).filter(|earlier| earlier.name == package.name));
            }
            if view.snapshot.entry(package.path())?.is_none() {
                return Ok(None);
            }
            let anchor = match repo.last_change(commit, &package.written.source.path) {
                Err(_) if repo.is_shallow() => return Ok(None),
                anchor => repo.commit(anchor?)?,
            };
            let Some(&parent) = anchor.parents.first() else {
                return Ok(None);
            };
            commit = parent;
        }
    }
}
