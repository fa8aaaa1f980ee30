//! The index and the work tree through git2.

use std::path::Path;

use anyhow::{Result, bail, ensure};
use git2::{DiffOptions, Index, IndexEntry, IndexEntryExtendedFlag as Flag};

use super::{Libgit, id, trees};
use crate::git::backend::{Checkout, Filter, Indexed};
use crate::git::{Change, Entry, Id, disk};
use crate::text;
use crate::words::say;

/// git2 loads an index eight times slower than git, so from here on starting git is quicker.
const LARGE_INDEX: u64 = 64 << 10;

fn has(entry: &IndexEntry, flag: Flag) -> bool {
    Flag::from_bits_truncate(entry.flags_extended).contains(flag)
}

impl Libgit {
    pub(in crate::git) fn has_large_index(&self) -> bool {
        std::fs::metadata(&self.index_path).is_ok_and(|file| file.len() >= LARGE_INDEX)
    }

    fn open_index(&self) -> Result<Index> {
        Ok(Index::open_ext(
            &self.index_path,
            self.repo.object_format(),
        )?)
    }

    fn ensure_work_tree(&self, root: &Path) -> Result<()> {
        ensure!(self.repo.workdir() == Some(root), say!("needs-git"));
        Ok(())
    }
}

impl Checkout for Libgit {
    fn index(&self) -> Result<Vec<Indexed>> {
        let index = self.open_index()?;
        let entries = index
            .iter()
            .filter(|entry| !has(entry, Flag::INTENT_TO_ADD))
            .map(|entry| Indexed {
                sparse: has(&entry, Flag::SKIP_WORKTREE),
                entry: Entry {
                    mode: entry.mode,
                    id: id(entry.id),
                },
                path: text::escape(entry.path),
            });
        Ok(entries.collect())
    }

    fn indexed_as(&self, name: &str) -> Result<Vec<String>> {
        let paths = self.index()?.into_iter().map(|indexed| indexed.path);
        Ok(paths
            .filter(|path| text::split_path(path).1 == name)
            .collect())
    }

    fn staged(&self, head: Option<Id>) -> Result<Vec<Change>> {
        let (index, head) = (
            self.open_index()?,
            head.map(|tree| self.tree(tree)).transpose()?,
        );
        if let Some(conflict) = index.conflicts()?.next().transpose()?
            && let Some(side) = conflict.our.or(conflict.their).or(conflict.ancestor)
        {
            bail!(say!("index-has-conflict", path = text::escape(side.path)));
        }
        let mut options = DiffOptions::new();
        options.include_typechange(true);
        let diff =
            self.repo
                .diff_tree_to_index(head.as_deref(), Some(&index), Some(&mut options))?;
        let mut changes = trees::changes(&diff);
        for announced in index.iter().filter(|entry| has(entry, Flag::INTENT_TO_ADD)) {
            let path = text::escape(announced.path);
            changes.retain(|change| change.path != path);
        }
        Ok(changes)
    }

    fn modified(&self, root: &Path, tree: Id) -> Result<Vec<String>> {
        self.ensure_work_tree(root)?;
        self.repo.set_index(&mut self.open_index()?)?;
        let mut options = DiffOptions::new();
        options.include_typechange(true).ignore_submodules(true);
        let diff = self
            .repo
            .diff_tree_to_workdir_with_index(Some(&*self.tree(tree)?), Some(&mut options))?;
        Ok(trees::changes(&diff)
            .into_iter()
            .map(|change| change.path)
            .collect())
    }

    fn untracked(&self, root: &Path, wanted: &dyn Fn(&str) -> bool) -> Result<Vec<String>> {
        self.ensure_work_tree(root)?;
        let counts = |path: &str| {
            !self
                .repo
                .is_path_ignored(text::to_path(path))
                .unwrap_or(false)
        };
        disk::walk(
            root,
            "",
            Filter {
                enter: &counts,
                wanted: &|path| wanted(path) && counts(path),
            },
        )
    }
}
