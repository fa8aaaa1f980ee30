//! The lock files that must follow a crate's version.

use std::rc::Rc;

use anyhow::Result;

use crate::change::ignore::is_foreign;
use crate::change::{Change, Facts, Package, Step};
use crate::ecosystem::cargo::read::{Lock, workspace};
use crate::git::Filter;
use crate::text;

struct NestedLocks(Vec<Rc<Lock>>);

struct NestedPaths(Vec<String>);

impl Change<'_> {
    /// The crate's own lock file, unless both its entry and the version are as they were.
    pub(super) fn lock_to_judge(&self, facts: &Facts) -> Result<Option<Rc<Lock>>> {
        let package = &facts.new;
        if facts.step == Step::Kept && !facts.shipping && self.keeps_lock_entry(package)? {
            return Ok(None);
        }
        workspace::lock_of(&self.new, package)?.map_or(Ok(None), |lock| self.if_tracked(lock))
    }

    fn keeps_lock_entry(&self, package: &Package) -> Result<bool> {
        for folder in text::folders_above(package.path()) {
            let path = text::join_path(folder, "Cargo.lock");
            let Some(old) = self.old.snapshot.entry(&path)? else {
                continue;
            };
            let locked = |view| {
                let lock = workspace::lock_at(view, &path)?;
                let versions = lock.iter().flat_map(|it| it.versions_of(&package.name));
                anyhow::Ok(Vec::from_iter(versions.map(|it| it.value)))
            };
            return Ok(self.new.snapshot.entry(&path)? == Some(old)
                || locked(&self.old)? == locked(&self.new)?);
        }
        Ok(false)
    }

    /// A lock file that git does not track is nobody else's concern.
    fn if_tracked(&self, lock: Rc<Lock>) -> Result<Option<Rc<Lock>>> {
        let is_tracked = !self.new.snapshot.is_on_disk()
            || self.old.snapshot.entry(&lock.source.path)?.is_some();
        Ok(is_tracked.then_some(lock))
    }

    /// A crate that is left out of a workspace, such as one for fuzzing, may use its members.
    pub(super) fn other_locks(&self, facts: &Facts, own: Option<&Lock>) -> Result<Vec<Rc<Lock>>> {
        let Some(old) = facts.old.as_ref().and_then(|old| old.version.as_deref()) else {
            return Ok(Vec::new());
        };
        let root = workspace::root_of(&self.new, &facts.new)?;
        let top = root
            .as_ref()
            .map_or(facts.new.folder(), |root| root.folder());
        let nested = self.new.memo().get(top, || self.locks_below(top))?;
        let own = own.map(|lock| &lock.source.path);
        let holds_old = |lock: &&Rc<Lock>| {
            let mut locked = lock.versions_of(&facts.new.name).into_iter();
            Some(&lock.source.path) != own && locked.any(|locked| locked.value == old)
        };
        Ok(nested.0.iter().filter(holds_old).cloned().collect())
    }

    fn locks_below(&self, top: &str) -> Result<NestedLocks> {
        let filter = Filter {
            enter: &|folder| !is_foreign(text::split_path(folder).1),
            wanted: &|path| text::split_path(path).0 != top,
        };
        let list = || {
            self.new
                .snapshot
                .files_named("Cargo.lock", top, filter)
                .map(NestedPaths)
        };
        let mut locks = Vec::new();
        for path in &self.new.memo_of_paths().get(top, list)?.0 {
            if let Some(lock) = workspace::lock_at(&self.new, path)? {
                locks.extend(self.if_tracked(lock)?);
            }
        }
        Ok(NestedLocks(locks))
    }
}
