//! Listing and comparing trees through git2.

use std::cmp::Ordering;
use std::rc::Rc;

use anyhow::{Context, Result};
use git2::{Diff, DiffFile, DiffOptions, Tree, TreeEntry};

use super::{Libgit, id, oid};
use crate::repo::backend::{Filter, PathCount};
use crate::repo::{Cache, Change, Entry, Id, damaged};
use crate::text;

/// About what git2 holds for an entry of a tree.
const ENTRY_BYTES: usize = 100;

pub(super) fn entry(child: &TreeEntry) -> Entry {
    Entry {
        mode: child.filemode().unsigned_abs(),
        id: id(child.id()),
    }
}

fn path_in(folder: &str, child: &TreeEntry) -> String {
    let name = text::decode(child.name_bytes());
    if folder.is_empty() {
        name
    } else {
        format!("{folder}/{name}")
    }
}

pub(super) fn changes(diff: &Diff) -> Vec<Change> {
    let side = |file: DiffFile| {
        file.exists().then(|| Entry {
            mode: file.mode().into(),
            id: id(file.id()),
        })
    };
    let changes = diff.deltas().map(|delta| Change {
        path: text::decode(delta.new_file().path_bytes().unwrap_or_default()),
        old: side(delta.old_file()),
        new: side(delta.new_file()),
    });
    changes.collect()
}

/// The entries that are not the same in both trees, as each has them.
fn differing<'t>(old: &'t Tree, new: &'t Tree) -> Vec<[Option<TreeEntry<'t>>; 2]> {
    let (mut old, mut new, mut pairs) = (old.iter().peekable(), new.iter().peekable(), Vec::new());
    loop {
        let order = match (old.peek(), new.peek()) {
            (Some(before), Some(after)) => before.cmp(after),
            (Some(_), None) => Ordering::Less,
            (None, Some(_)) => Ordering::Greater,
            (None, None) => return pairs,
        };
        let pair = [
            old.next_if(|_| order.is_le()),
            new.next_if(|_| order.is_ge()),
        ];
        if pair[0].as_ref().map(entry) != pair[1].as_ref().map(entry) {
            pairs.push(pair);
        }
    }
}

impl Libgit {
    pub(super) fn tree(&self, wanted: Id) -> Result<Rc<Tree<'static>>> {
        Cache::get_or_load(&self.trees, wanted, || {
            let tree = self
                .repo
                .find_tree(oid(wanted)?)
                .with_context(|| damaged(wanted))?;
            let size = tree.len() * ENTRY_BYTES;
            Ok((Rc::new(tree), size))
        })
    }

    pub(super) fn files_below(
        &self,
        tree: Id,
        folder: &str,
        filter: Filter,
        count: &mut PathCount,
    ) -> Result<Vec<String>> {
        let (mut files, mut pending) = (Vec::new(), vec![(folder.to_owned(), tree)]);
        while let Some((folder, tree)) = pending.pop() {
            for child in self.tree(tree)?.iter() {
                let (path, entry) = (path_in(&folder, &child), entry(&child));
                count.add(&path)?;
                if !entry.is_tree() && (filter.wanted)(&path) {
                    files.push(path);
                } else if entry.is_tree() && (filter.enter)(&path) {
                    pending.push((path, entry.id));
                }
            }
        }
        Ok(files)
    }

    pub(super) fn diff_trees(&self, old: Id, new: Id, filter: Filter) -> Result<Vec<Change>> {
        let paths = self.paths_to_compare(old, new, filter)?;
        if paths.is_empty() {
            return Ok(Vec::new());
        }
        let mut options = DiffOptions::new();
        options
            .disable_pathspec_match(true)
            .include_typechange(true);
        for path in &paths {
            options.pathspec(&*text::encode(path));
        }
        let (old, new) = (self.tree(old)?, self.tree(new)?);
        let mut changes = changes(&self.repo.diff_tree_to_tree(
            Some(&old),
            Some(&new),
            Some(&mut options),
        )?);
        changes.retain(|change| (filter.wanted)(&change.path));
        Ok(changes)
    }

    /// git2's diff opens every folder that it is not told to leave out, even one that is the same on
    /// both sides. So it is given only the wanted paths in the folders that differ.
    fn paths_to_compare(&self, old: Id, new: Id, filter: Filter) -> Result<Vec<String>> {
        let (mut paths, mut count) = (Vec::new(), PathCount::default());
        let mut pending = vec![(String::new(), old, new)];
        while let Some((folder, old, new)) = pending.pop() {
            let (old, new) = (self.tree(old)?, self.tree(new)?);
            for [before, after] in differing(&old, &new) {
                let Some(child) = before.as_ref().or(after.as_ref()) else {
                    continue;
                };
                let (path, either) = (path_in(&folder, child), entry(child));
                count.add(&path)?;
                match (&before, &after) {
                    _ if !either.is_tree() => paths.extend((filter.wanted)(&path).then_some(path)),
                    _ if !(filter.enter)(&path) => {}
                    (Some(before), Some(after)) => {
                        pending.push((path, id(before.id()), id(after.id())))
                    }
                    _ => paths.extend(self.files_below(either.id, &path, filter, &mut count)?),
                }
            }
        }
        Ok(paths)
    }
}
