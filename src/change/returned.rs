//! A package that was deleted or renamed, and comes back. Its earlier life is its previous version.

use std::collections::HashMap;

use anyhow::Result;

use super::pair::Pair;
use super::{Change, Package, Scope};
use crate::git::Id;
use crate::model::version::Version;

impl Change<'_> {
    /// Gives each package that the old side lacks the highest state that it has had, if any.
    pub(super) fn add_former(&self, pairs: &mut [Pair]) -> Result<()> {
        let Some(tip) = self.old.snapshot.commit else {
            return Ok(());
        };
        let mut arrivals = Vec::new();
        // One that has moved may have come to the place of its own earlier life.
        let is_new_here = |pair: &&mut Pair| {
            pair.old
                .as_ref()
                .is_none_or(|old| old.path() != pair.new.path())
        };
        for pair in pairs.iter_mut().filter(is_new_here) {
            if self.may_have_returned(&pair.new)? {
                arrivals.push(pair);
            }
        }
        if arrivals.is_empty() {
            return Ok(());
        }
        let paths: Vec<_> = arrivals.iter().map(|pair| pair.new.path()).collect();
        let commits = self.project.repo()?.changes_of(tip, &paths)?;
        let mut deleted = None;
        for pair in arrivals {
            if let Some(moved) = &pair.old {
                let earlier = self.highest_state(&pair.new, &commits)?;
                let is_higher = |earlier: &Package| match (&earlier.version, &moved.version) {
                    (Some(earlier), Some(moved)) => earlier.is_above(moved),
                    _ => false,
                };
                pair.former = earlier.filter(is_higher);
                continue;
            }
            pair.former = match self.highest_state(&pair.new, &commits)? {
                None => self.last_release_elsewhere(&pair.new, tip)?,
                found => found,
            };
            if pair.former.is_none() && matches!(self.scope, Scope::Range { .. }) {
                if deleted.is_none() {
                    deleted = Some(self.deleted_packages(tip)?);
                }
                let key = (pair.new.ecosystem.name(), pair.new.name.clone());
                if let Some(last) = deleted.as_ref().and_then(|deleted| deleted.get(&key)) {
                    let commits = self.project.repo()?.changes_of(tip, &[last.path()])?;
                    pair.former = self.highest_state(last, &commits)?;
                }
            }
        }
        Ok(())
    }

    /// Each package that the history of `tip` has deleted, as it last was, by its ecosystem and name.
    /// One that was only moved is still there.
    fn deleted_packages(&self, tip: Id) -> Result<HashMap<(&'static str, String), Package>> {
        let is_manifest = |path: &str| self.new.ecosystems().found_at(path).is_some();
        let mut deleted = HashMap::new();
        for (commit, path) in self.project.repo()?.deleted_files(tip, &is_manifest)? {
            for package in self.project.at(Some(commit))?.packages(&[path])? {
                if package.version.as_ref().is_some_and(Version::is_valid)
                    && self.old.find(&package)?.is_none()
                {
                    let key = (package.ecosystem.name(), package.name.clone());
                    deleted.entry(key).or_insert(package);
                }
            }
        }
        Ok(deleted)
    }

    /// The search reads all history. A push or a request can afford that, while a commit waits for it
    /// only where every commit was built, the package was retired, or a tag is as high as the new version.
    fn may_have_returned(&self, package: &Package) -> Result<bool> {
        match (&package.version, &self.scope) {
            // In an index every version is a new file.
            _ if package.is_one_version() => Ok(false),
            (None, _) => Ok(false),
            (Some(_), Scope::Range { .. }) => Ok(true),
            _ if self
                .new
                .scheme_of(package, None)?
                .value
                .builds_every_commit() =>
            {
                Ok(true)
            }
            _ if package.ecosystem.was_retired(&self.old, package)? => Ok(true),
            (Some(version), _) => Ok(self.project.tags_of(package)?.name_one_as_high_as(version)),
        }
    }

    /// Its last state will not do, since a push that lowers a version and then deletes it is one change.
    fn highest_state(&self, package: &Package, commits: &[Id]) -> Result<Option<Package>> {
        let mut highest: Option<Package> = None;
        for &commit in commits {
            let view = self.project.at(Some(commit))?;
            if let Some(earlier) = view.read(package.path(), package.ecosystem)?
                && earlier.name == package.name
                && let Some(version) = earlier.version.as_ref().filter(|it| it.is_valid())
                && highest
                    .as_ref()
                    .and_then(|it| it.version.as_ref())
                    .is_none_or(|it| version.is_above(it))
            {
                highest = Some(earlier);
            }
        }
        Ok(highest)
    }

    /// It may come back in another folder.
    fn last_release_elsewhere(&self, package: &Package, tip: Id) -> Result<Option<Package>> {
        let tags = self.project.tags_of(package)?;
        if let Some(version) = &package.version
            && tags.name_one_as_high_as(version)
            && let Some(release) = tags.in_last_tagged(tip)?
            && let Some(then) = tags.package_at(&release)?
        {
            // Where that one is still there, this is a namesake, such as a crate of an older line.
            let now = self.new.read(then.path(), then.ecosystem)?;
            let is_namesake =
                then.path() != package.path() && now.is_some_and(|it| it.is_same_package(&then));
            return Ok((!is_namesake).then_some(then));
        }
        Ok(None)
    }
}
