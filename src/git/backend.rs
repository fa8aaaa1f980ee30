//! What git2 and the git program can both be asked.

use std::path::Path;

use anyhow::{Result, ensure};

use super::{Change, Commit, Entry, Id, Ref};
use crate::text;
use crate::words::{Phrase, say};

/// Which paths of a tree are of interest.
#[derive(Clone, Copy)]
pub struct Filter<'a> {
    /// Asked about a folder before anything in it.
    pub enter: &'a dyn Fn(&str) -> bool,
    pub wanted: &'a dyn Fn(&str) -> bool,
}

impl<'a> Filter<'a> {
    /// Whether a walk from `folder` would come to this file, and take it.
    pub(super) fn finds_below(&self, folder: &str, path: &str) -> bool {
        let mut between = text::folders_above(path).take_while(|above| *above != folder);
        text::inside(path, folder).is_some() && (self.wanted)(path) && between.all(self.enter)
    }

    pub fn files(wanted: &'a dyn Fn(&str) -> bool) -> Self {
        Self {
            enter: &|_| true,
            wanted,
        }
    }
}

/// A refusal that the other backend would only repeat.
#[derive(Debug)]
pub(super) struct PastLimit(Phrase);

impl std::fmt::Display for PastLimit {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.0.fmt(f)
    }
}

/// Trees may refer to one subtree many times, so a few kilobytes can spell out billions of paths.
#[derive(Default)]
pub(super) struct PathCount(usize);

impl PathCount {
    const MOST: usize = 2_000_000;
    /// Longer than any path that a file system holds.
    const LONGEST: usize = 8192;

    pub fn add(&mut self, path: &str) -> Result<()> {
        self.0 += 1;
        ensure!(
            self.0 <= Self::MOST,
            PastLimit(say!("tree-too-large", most = Self::MOST))
        );
        ensure!(
            path.len() <= Self::LONGEST,
            PastLimit(say!("tree-too-deep", most = Self::LONGEST))
        );
        Ok(())
    }
}

/// The commits that lead to `tip`, without those that lead to one of `hidden`.
#[derive(Clone, Copy)]
pub(super) struct Range<'a> {
    pub tip: Id,
    pub hidden: &'a [Id],
    pub first_parent: bool,
}

/// Objects, and the history that they make.
pub(super) trait Objects {
    fn commit(&self, id: Id) -> Result<Commit>;
    /// Whether the commit's object names a parent, which it does at a shallow boundary too.
    fn names_a_parent(&self, id: Id) -> Result<bool>;
    /// The commit that an object is, or that a tag leads to.
    fn peel(&self, id: Id) -> Result<Option<Id>>;
    /// `None` if it has more than `limit` bytes.
    fn blob(&self, id: Id, limit: usize) -> Result<Option<Vec<u8>>>;
    /// What a tree holds under this name.
    fn child(&self, tree: Id, name: &str) -> Result<Option<Entry>>;
    /// The files of a tree that stands at `folder`.
    fn files(&self, tree: Id, folder: &str, filter: Filter) -> Result<Vec<String>>;
    fn diff(&self, old: Id, new: Id, filter: Filter) -> Result<Vec<Change>>;
    /// Goes through the range, newest first, until `stop` says so. Gives the commit that it stopped at.
    fn walk(&self, range: Range, stop: &mut dyn FnMut(Id) -> Result<bool>) -> Result<Option<Id>>;
    fn is_ancestor(&self, ancestor: Id, of: Id) -> Result<bool>;
    fn merge_base(&self, a: Id, b: Id) -> Result<Option<Id>>;
}

pub(super) trait Refs {
    /// The commit that a revision names.
    fn resolve(&self, revision: &str) -> Result<Option<Id>>;
    /// Without the symbolic ones.
    fn list(&self, prefix: &str) -> Result<Vec<Ref>>;
    /// The full name that a symbolic ref stands for.
    fn symbolic(&self, name: &str) -> Result<Option<String>>;
    fn setting(&self, key: &str) -> Result<Option<String>>;
}

pub(super) struct Indexed {
    pub path: String,
    pub entry: Entry,
    /// Left out of the work tree by a sparse checkout.
    pub sparse: bool,
}

/// The index and the work tree.
pub(super) trait Checkout {
    fn index(&self) -> Result<Vec<Indexed>>;
    /// The paths in the index whose files have this name, which is no pattern.
    fn indexed_as(&self, name: &str) -> Result<Vec<String>>;
    /// How the index differs from HEAD, whose tree this is.
    fn staged(&self, head: Option<Id>) -> Result<Vec<Change>>;
    /// The tracked files whose content in the work tree is not that in `tree`. Submodules do not count.
    fn modified(&self, root: &Path, tree: Id) -> Result<Vec<String>>;
    /// The wanted files of the work tree that are not ignored. Tracked ones may be left out.
    fn untracked(&self, root: &Path, wanted: &dyn Fn(&str) -> bool) -> Result<Vec<String>>;
}
