//! What every ecosystem knows about one package in one change. It is whole when it is made.

use std::rc::Rc;

use super::{Choice, Package, Pair, Step};
use crate::git::Id;
use crate::model::Context;
use crate::model::version::Version;

pub struct Facts {
    pub new: Package,
    /// The version to judge: that of `new`, with any number that the commits supply.
    pub version: Option<Version>,
    /// The manifest that the change replaces.
    pub replaced: Option<Package>,
    /// The same, or where that has no valid version the last that had one.
    pub old: Option<Package>,
    /// The commit that holds `replaced`.
    pub tip: Option<Id>,
    pub step: Step,
    pub scheme: Choice,
    /// The target, the releases and the sibling branches.
    pub context: Context,
    /// What the change left alone is judged too.
    pub judged_whole: bool,
    /// The version is about to ship.
    pub shipping: bool,
    /// Why the commits could not supply their number, where it matters.
    pub uncounted: Option<String>,
    /// Its files whose change may call for a new version.
    pub touched: Vec<String>,
    /// For a new package: those that the change removes.
    pub removed: Rc<[Package]>,
}

impl Facts {
    /// Whether the change takes back the newest entries of a log, as a revert does.
    pub fn drops_entries(&self) -> bool {
        let old = self.replaced.as_ref();
        old.is_some_and(|old| self.new.ecosystem.drops_entries(old, &self.new))
    }

    /// The same pair with another new side.
    pub fn pair_with(&self, new: Package) -> Pair {
        let former = match &self.replaced {
            Some(replaced) if replaced.path() == self.new.path() => None,
            _ => self.old.clone(),
        };
        Pair {
            former,
            is_tagged: self.shipping,
            touched: self.touched.clone(),
            removed: self.removed.clone(),
            ..Pair::new(self.replaced.clone(), self.tip, new)
        }
    }
}
