//! A package in earlier commits.

use anyhow::Result;

use super::Project;
use crate::manifest::Package;
use crate::repo::Id;
use crate::scheme::Scheme;
use crate::version::Version;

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

    /// The version that the changelog's last release had while it was in preparation.
    pub(super) fn last_draft(
        &self,
        package: &Package,
        tip: Id,
        scheme: &dyn Scheme,
    ) -> Result<Option<String>> {
        let repo = self.repo()?;
        if repo.is_shallow() {
            return Ok(None);
        }
        let released =
            |package: &Package| Some(package.released_entries(scheme).next()?.version.to_owned());
        let finished = repo.commit(self.origin(package, tip, released)?)?;
        let before = self.at(finished.parents.first().copied())?.find(package)?;
        let draft = before.as_ref().and_then(Package::top).filter(|top| {
            scheme.is_pending(top.target) || package.entries_of(top.version).is_empty()
        });
        Ok(draft.map(|top| top.version.to_owned()))
    }

    /// The package as it last was with a valid version, where `tip` has its file without one.
    pub(super) fn last_valid(&self, package: &Package, tip: Id) -> Result<Option<Package>> {
        let (repo, mut commit) = (self.repo()?, tip);
        loop {
            let view = self.at(Some(commit))?;
            if let Some(earlier) = view.read(package.path(), package.kind)?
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
