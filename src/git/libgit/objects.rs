//! Objects and history through git2.

use anyhow::{Context, Result};
use git2::{ErrorCode, ObjectType};

use super::{Libgit, id, oid};
use crate::git::backend::{Filter, Objects, Range};
use crate::git::object::day;
use crate::git::{Change, Commit, Entry, Id, damaged};
use crate::text;

impl Objects for Libgit {
    fn commit(&self, wanted: Id) -> Result<Commit> {
        let commit = self
            .repo
            .find_commit(oid(wanted)?)
            .with_context(|| damaged(wanted))?;
        Ok(Commit {
            id: wanted,
            tree: id(commit.tree_id()),
            parents: commit.parent_ids().map(id).collect(),
            cut: false,
            date: day(
                commit.time().seconds(),
                commit.time().offset_minutes().into(),
            ),
            author: text::lossy(commit.author().email_bytes()),
            message: text::lossy(commit.message_bytes()),
        })
    }

    fn names_a_parent(&self, commit: Id) -> Result<bool> {
        let commit = self
            .repo
            .find_commit(oid(commit)?)
            .with_context(|| damaged(commit))?;
        Ok(commit.header_field_bytes("parent").is_ok())
    }

    fn peel(&self, mut object: Id) -> Result<Option<Id>> {
        loop {
            let found = self
                .repo
                .find_object(oid(object)?, None)
                .with_context(|| damaged(object))?;
            match found.as_tag() {
                Some(tag) => object = id(tag.target_id()),
                None => return Ok((found.kind() == Some(ObjectType::Commit)).then_some(object)),
            }
        }
    }

    fn blob(&self, wanted: Id, limit: usize) -> Result<Option<Vec<u8>>> {
        // The size is not asked for first, because `Odb::read_header` panics on a damaged pack.
        let blob = self
            .repo
            .find_blob(oid(wanted)?)
            .with_context(|| damaged(wanted))?;
        Ok((blob.size() <= limit).then(|| blob.content().to_vec()))
    }

    fn child(&self, tree: Id, name: &str) -> Result<Option<Entry>> {
        let tree = self.tree(tree)?;
        Ok(tree
            .get_name_bytes(&text::unescape(name))
            .map(|child| super::trees::entry(&child)))
    }

    fn files(&self, tree: Id, folder: &str, filter: Filter) -> Result<Vec<String>> {
        self.files_below(tree, folder, filter, &mut Default::default())
    }

    fn diff(&self, old: Id, new: Id, filter: Filter) -> Result<Vec<Change>> {
        self.diff_trees(old, new, filter)
    }

    fn walk(&self, range: Range, stop: &mut dyn FnMut(Id) -> Result<bool>) -> Result<Option<Id>> {
        // Left unsorted, since a sorted walk reads the whole history before its first answer.
        let mut walk = self.repo.revwalk()?;
        walk.push(oid(range.tip)?)?;
        for &hidden in range.hidden {
            walk.hide(oid(hidden)?)?;
        }
        if range.first_parent {
            walk.simplify_first_parent()?;
        }
        for commit in walk {
            let commit = id(commit?);
            if stop(commit)? {
                return Ok(Some(commit));
            }
        }
        Ok(None)
    }

    fn is_ancestor(&self, ancestor: Id, of: Id) -> Result<bool> {
        Ok(self.repo.graph_descendant_of(oid(of)?, oid(ancestor)?)?)
    }

    fn merge_base(&self, a: Id, b: Id) -> Result<Option<Id>> {
        match self.repo.merge_base(oid(a)?, oid(b)?) {
            Ok(base) => Ok(Some(id(base))),
            // A missing object is "not found" too, in another class.
            Err(error)
                if error.code() == ErrorCode::NotFound
                    && error.class() == git2::ErrorClass::Merge =>
            {
                Ok(None)
            }
            Err(error) => Err(error.into()),
        }
    }
}
