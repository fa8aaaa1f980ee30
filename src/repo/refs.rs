//! Tags and branches, straight from their files: git2 needs longer for a few thousand tags than the
//! whole hook may take. Most are only ever asked their names, so their ids are read on demand.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use anyhow::{Context, Result};
use memchr::memmem;

use super::packed::Packed;
use super::{Commit, Id, Repo};
use crate::text::{self, Span};

/// The refs below one prefix, named without it.
pub struct Refs {
    prefix: &'static str,
    /// In the format of `packed-refs`: `ID NAME`, and after a tag object's line `^ID`.
    packed: Rc<Packed>,
    /// Each tag object has its `^` line.
    peeled: bool,
    /// The lines that may have the prefix. A mirror has tens of thousands of others.
    lines: Span,
    /// Sorted. Each is a file in `folder`, and overrides a packed ref of the same name.
    loose: Vec<String>,
    folder: PathBuf,
}

#[derive(Clone, Copy, Debug)]
pub struct Ref<'a> {
    pub name: &'a str,
    pub key: RefKey,
    target: Target<'a>,
}

/// Finds a tag again, and borrows nothing.
#[derive(Clone, Copy, Debug)]
pub enum RefKey {
    Line(usize),
    File(usize),
}

#[derive(Clone, Copy, Debug)]
enum Target<'a> {
    /// An id that is known to be no tag object's.
    Peeled(&'a str),
    Packed(&'a str),
    /// The folder of its file.
    Loose(&'a Path),
}

impl Refs {
    /// The first line of a `packed-refs` in which each tag object has its `^` line.
    pub(super) const PEELED: &str = "# pack-refs with: peeled";

    pub(super) fn listed(prefix: &'static str, packed: Rc<Packed>) -> Self {
        let (text, marker) = (packed.as_bytes(), format!(" {prefix}"));
        let lines = memmem::find(text, marker.as_bytes()).map_or(0..0, |first| {
            let last = memmem::rfind(text, marker.as_bytes()).unwrap_or(first);
            text::line_at(&packed, first).start..text::line_at(&packed, last).end
        });
        Self {
            prefix,
            peeled: packed.starts_with(Self::PEELED),
            packed,
            lines,
            loose: Vec::new(),
            folder: PathBuf::new(),
        }
    }

    pub(super) fn with_loose(self, common_dir: &Path) -> Result<Self> {
        let folder = common_dir.join(self.prefix);
        if !folder.is_dir() {
            return Ok(self);
        }
        let mut loose = super::disk::walk(&folder, &|name| !name.ends_with(".lock"), &|_| false)?;
        loose.sort_unstable();
        Ok(Self {
            loose,
            folder,
            ..self
        })
    }

    /// In the order of their names.
    pub fn iter(&self) -> impl Iterator<Item = Ref<'_>> {
        let overridden = |name: &str| {
            self.loose
                .binary_search_by(|loose| loose.as_str().cmp(name))
                .is_ok()
        };
        let mut packed = self
            .packed()
            .filter(move |packed| !overridden(packed.name))
            .peekable();
        let mut loose = (0..self.loose.len())
            .filter_map(|number| self.get(RefKey::File(number)))
            .peekable();
        std::iter::from_fn(move || match loose.peek() {
            Some(next) => packed
                .next_if(|packed| packed.name < next.name)
                .or_else(|| loose.next()),
            None => packed.next(),
        })
    }

    fn packed(&self) -> impl Iterator<Item = Ref<'_>> {
        let Span { mut start, end } = self.lines;
        let ends = memchr::memchr_iter(b'\n', &self.packed.as_bytes()[start..end])
            .map(|at| self.lines.start + at);
        ends.chain([end])
            .filter_map(move |end| self.on_line(std::mem::replace(&mut start, end + 1)..end))
    }

    fn on_line(&self, line: Span) -> Option<Ref<'_>> {
        let (key, after, line) = (
            RefKey::Line(line.start),
            self.packed.get(line.end + 1..),
            &self.packed[line],
        );
        let (id, name) = line.split_at_checked(if line.as_bytes().get(40) == Some(&b' ') {
            40
        } else {
            64
        })?;
        let name = name.strip_prefix(' ')?.strip_prefix(self.prefix)?;
        let id = after
            .and_then(|after| after.strip_prefix('^')?.get(..id.len()))
            .unwrap_or(id);
        let target = if self.peeled {
            Target::Peeled(id)
        } else {
            Target::Packed(id)
        };
        Some(Ref { name, key, target })
    }

    fn get(&self, key: RefKey) -> Option<Ref<'_>> {
        match key {
            RefKey::Line(start) => self.on_line(text::line_at(&self.packed, start)),
            RefKey::File(number) => Some(Ref {
                name: self.loose.get(number)?,
                key,
                target: Target::Loose(&self.folder),
            }),
        }
    }
}

impl Ref<'_> {
    /// A commit, or a tag object that leads to one. A symbolic ref has none.
    fn id(&self) -> Result<Option<Id>> {
        Ok(match self.target {
            Target::Peeled(id) | Target::Packed(id) => Id::from_hex(id),
            Target::Loose(folder) => {
                let path = folder.join(text::to_path(self.name));
                let content = std::fs::read(&path)
                    .with_context(|| format!("cannot read {}", path.display()))?;
                Id::from_hex(content.trim_ascii())
            }
        })
    }
}

impl Repo {
    pub fn tags(&self) -> Result<impl Iterator<Item = Ref<'_>>> {
        if self.tags.get().is_none() {
            self.tags.set(self.backend.refs("refs/tags/")?).ok();
        }
        Ok(self.tags.get().into_iter().flat_map(Refs::iter))
    }

    pub fn tag(&self, key: RefKey) -> Option<Ref<'_>> {
        self.tags.get()?.get(key)
    }

    fn branches(&self, prefix: &'static str) -> Result<Vec<(String, Id)>> {
        let mut branches = Vec::new();
        for branch in self.backend.refs(prefix)?.iter() {
            branches.extend(branch.id()?.map(|id| (branch.name.to_owned(), id)));
        }
        Ok(branches)
    }

    pub fn local_branches(&self) -> Result<Vec<(String, Id)>> {
        self.branches("refs/heads/")
    }

    /// Named with their remote, as in `origin/main`.
    pub fn remote_branches(&self) -> Result<Vec<(String, Id)>> {
        self.branches("refs/remotes/")
    }

    /// The commit that a tag leads to, and its time. A tag of a tree or a blob has none.
    pub fn peel(&self, tag: Ref) -> Result<Option<(Id, i64)>> {
        if let Some(known) = self.peeled.borrow().get(tag.name) {
            return Ok(*known);
        }
        let mut next = tag.id()?;
        let commit = loop {
            let Some(id) = next else { break None };
            let bytes = self.object(id)?;
            let first = bytes
                .split(|&byte| byte == b'\n')
                .next()
                .unwrap_or_default();
            match first.strip_prefix(b"object ") {
                Some(tagged) => next = Id::from_hex(tagged),
                None => break Commit::parse(id, &bytes, false).map(|commit| (id, commit.time)),
            }
        };
        self.peeled.borrow_mut().insert(tag.name.to_owned(), commit);
        Ok(commit)
    }

    /// The object that a tag is for, without reading it where git has recorded that.
    pub fn tagged(&self, tag: Ref) -> Result<Option<Id>> {
        match tag.target {
            Target::Peeled(_) => tag.id(),
            _ => Ok(self.peel(tag)?.map(|(commit, _)| commit)),
        }
    }
}
