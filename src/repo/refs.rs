//! Tags and branches.

use std::path::Path;

use anyhow::{Context, Result};

use super::{Commit, Id, Repo};
use crate::text;

#[derive(Clone, Debug)]
pub struct Ref {
    pub name: String,
    /// A commit, or a tag object that leads to one.
    pub id: Id,
    /// It is known to be no tag object.
    pub(super) peeled: bool,
}

/// The refs below `prefix`, straight from their files: git2 needs longer for a few thousand tags
/// than the whole hook may take.
pub(super) fn from_files(common_dir: &Path, packed: &[u8], prefix: &str) -> Result<Vec<Ref>> {
    let mut refs: Vec<Ref> = Vec::with_capacity(packed.len() / 56);
    let all_peeled = packed.starts_with(b"# pack-refs with: peeled");
    let marker = format!(" {prefix}");
    for at in memchr::memmem::find_iter(packed, &marker) {
        let start = memchr::memrchr(b'\n', &packed[..at]).map_or(0, |newline| newline + 1);
        let end = memchr::memchr(b'\n', &packed[at..]).map_or(packed.len(), |newline| at + newline);
        let peeled = packed[end..].strip_prefix(b"\n^").and_then(|rest| rest.get(..at - start));
        let id = Id::from_hex(peeled.unwrap_or(&packed[start..at]));
        refs.extend(id.map(|id| Ref { name: text::decode(&packed[at + marker.len()..end]), id, peeled: all_peeled }));
    }
    let folder = common_dir.join(prefix);
    let mut loose = Vec::new();
    for name in if folder.is_dir() {
        super::disk::walk(&folder, &|name| !name.ends_with(".lock"), &|_| false)?
    } else {
        Vec::new()
    } {
        let content =
            std::fs::read(folder.join(text::to_path(&name))).with_context(|| format!("cannot read {prefix}{name}"))?;
        loose.extend(Id::from_hex(content.trim_ascii()).map(|id| Ref { name, id, peeled: false }));
    }
    if !loose.is_empty() {
        // A loose ref overrides a packed one of the same name.
        refs.splice(0..0, loose);
        refs.sort_by(|a, b| a.name.cmp(&b.name));
        refs.dedup_by(|later, earlier| later.name == earlier.name);
    }
    Ok(refs)
}

impl Repo {
    pub fn tags(&self) -> Result<&[Ref]> {
        if self.tags.get().is_none() {
            self.tags.set(self.backend.refs("refs/tags/")?).ok();
        }
        Ok(self.tags.get().map_or(&[], Vec::as_slice))
    }

    pub fn local_branches(&self) -> Result<Vec<Ref>> {
        self.backend.refs("refs/heads/")
    }

    /// Named with their remote, as in `origin/main`.
    pub fn remote_branches(&self) -> Result<Vec<Ref>> {
        self.backend.refs("refs/remotes/")
    }

    /// The commit that a tag leads to, and its time. A tag of a tree or a blob has none.
    pub fn peel(&self, tag: &Ref) -> Result<Option<(Id, i64)>> {
        if let Some(known) = self.peeled.borrow().get(&tag.id) {
            return Ok(*known);
        }
        let mut id = tag.id;
        let commit = loop {
            let bytes = self.object(id)?;
            let first = bytes.split(|&byte| byte == b'\n').next().unwrap_or_default();
            match first.strip_prefix(b"object ").and_then(Id::from_hex) {
                Some(tagged) => id = tagged,
                None => break Commit::parse(id, &bytes, false).map(|commit| (id, commit.time)),
            }
        };
        self.peeled.borrow_mut().insert(tag.id, commit);
        Ok(commit)
    }

    /// The object that a tag is for, without reading it where git has recorded that.
    pub fn tagged(&self, tag: &Ref) -> Result<Id> {
        Ok(if tag.peeled { tag.id } else { self.peel(tag)?.map_or(tag.id, |(commit, _)| commit) })
    }
}
