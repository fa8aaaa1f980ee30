//! The git2 backend. It hands single requests to the git program where git2 falls short.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::Once;

use anyhow::{Result, bail};
use git2::{ErrorCode, Oid, Repository};

use super::packed::Packed;
use super::store::{Store, Stream};
use super::{Backend, Change, Entry, Id, Indexed, Layout, MAX_FILE, Program, Refs, disk};
use crate::text;

/// git2 loads an index eight times slower than git, so from here on starting git is quicker.
const LARGE_INDEX: u64 = 64 << 10;
/// From this size on, unpacking all of a blob takes long enough to be worth avoiding.
const LARGE_FILE: usize = 128 << 10;
const INTENT_TO_ADD: u16 = 0x2000;
const SKIP_WORKTREE: u16 = 0x4000;

pub enum Opened {
    Yes(Box<Libgit>, Layout),
    NoRepository,
    Unsupported,
}

pub struct Libgit {
    repo: Repository,
    program: Program,
    store: Store,
    packed_refs: Rc<Packed>,
    root: PathBuf,
    /// The index entries of large files, whose content the work tree may hold unpacked.
    large: RefCell<Vec<git2::IndexEntry>>,
}

pub(super) fn open() -> Opened {
    static TUNED: Once = Once::new();
    TUNED.call_once(tune);
    let repo = match Repository::open_from_env() {
        Ok(repo) => repo,
        Err(error)
            if error.code() == ErrorCode::NotFound && std::env::var_os("GIT_DIR").is_none() =>
        {
            return Opened::NoRepository;
        }
        Err(_) => return Opened::Unsupported,
    };
    let common_dir = repo.commondir().to_owned();
    let Ok(packed_refs) = Packed::read(&common_dir.join("packed-refs")).map(Rc::new) else {
        return Opened::Unsupported;
    };
    // git2 ignores replace refs in silence.
    let replaces = packed_refs.has_replace_refs()
        || std::fs::read_dir(common_dir.join("refs/replace"))
            .is_ok_and(|mut names| names.next().is_some());
    if replaces {
        return Opened::Unsupported;
    }
    // With these variables, and in a git directory with no configuration, git2 guesses another work tree.
    let unusual = ["GIT_DIR", "GIT_WORK_TREE"]
        .iter()
        .any(|name| std::env::var_os(name).is_some());
    let layout = if unusual {
        match Program::layout() {
            Ok(Some(layout)) => layout,
            _ => return Opened::Unsupported,
        }
    } else {
        let root = repo
            .workdir()
            .filter(|root| root.join(".git").exists() && common_dir.join("config").exists());
        Layout {
            root: root.map(|root| root.components().collect()),
            git_dir: repo.path().to_owned(),
            common_dir,
        }
    };
    let root = layout.root.clone().unwrap_or_default();
    let store = Store::new(layout.common_dir.join("objects"));
    let backend = Libgit {
        repo,
        program: Program::default(),
        store,
        packed_refs,
        root,
        large: RefCell::default(),
    };
    Opened::Yes(Box::new(backend), layout)
}

#[allow(unsafe_code)]
fn tune() {
    // Objects are cached where they are parsed, and git itself does not hash what it reads.
    git2::opts::enable_caching(false);
    git2::opts::strict_hash_verification(false);
    // Small windows keep the mapped part of a pack bounded.
    // SAFETY: these set libgit2's globals, once, before any thread has opened a repository.
    unsafe {
        git2::opts::set_mwindow_size(2 << 20).ok();
        git2::opts::set_mwindow_mapped_limit(16 << 20).ok();
    }
}

#[cfg(unix)]
fn is_unchanged(entry: &git2::IndexEntry, file: &std::fs::Metadata) -> bool {
    use std::os::unix::fs::MetadataExt;
    let recorded = [entry.mtime, entry.ctime]
        .map(|time| (i64::from(time.seconds()), i64::from(time.nanoseconds())));
    recorded
        == [
            (file.mtime(), file.mtime_nsec()),
            (file.ctime(), file.ctime_nsec()),
        ]
        && entry.ino == file.ino() as u32
}

#[cfg(not(unix))]
fn is_unchanged(_: &git2::IndexEntry, _: &std::fs::Metadata) -> bool {
    false
}

fn id(oid: Oid) -> Option<Id> {
    Id::from_bytes(oid.as_bytes())
}

impl Libgit {
    fn index_path(&self) -> PathBuf {
        // git takes a relative path from the top of the work tree; git2 would take it from here.
        std::env::var_os("GIT_INDEX_FILE").map_or_else(
            || self.repo.path().join("index"),
            |path| self.root.join(path),
        )
    }

    /// The file that a blob was staged from, if by git's own test it has not changed since.
    fn staged_from(&self, blob: Id, size: usize) -> Option<std::fs::File> {
        let large = self.large.borrow();
        // Another size than the blob's shows that git converts the file.
        let entry = large
            .iter()
            .find(|entry| id(entry.id) == Some(blob) && entry.file_size as usize == size)?;
        let path = self
            .root
            .join(text::to_path(&text::decode(&entry.path[..])));
        let (now, index) = (
            std::fs::symlink_metadata(&path).ok()?,
            std::fs::metadata(self.index_path()).ok()?,
        );
        let same = now.len() == size as u64
            && is_unchanged(entry, &now)
            && now.modified().ok()? < index.modified().ok()?;
        same.then(|| std::fs::File::open(path).ok())?
    }

    /// The index, unless it is git's to read.
    fn small_index(&self) -> Option<git2::Index> {
        let path = self.index_path();
        let small = std::fs::metadata(&path).is_ok_and(|file| file.len() < LARGE_INDEX);
        small.then(|| git2::Index::open_ext(&path, self.repo.object_format()).ok())?
    }

    fn entries(index: &git2::Index) -> impl Iterator<Item = Indexed> {
        index
            .iter()
            .filter(|entry| entry.flags_extended & INTENT_TO_ADD == 0)
            .filter_map(|entry| {
                let sparse = entry.flags_extended & SKIP_WORKTREE != 0;
                Some(Indexed {
                    entry: Entry {
                        mode: entry.mode,
                        id: id(entry.id)?,
                    },
                    path: text::decode(entry.path),
                    sparse,
                })
            })
    }
}

impl Backend for Libgit {
    fn resolve(&self, revision: &str) -> Result<Option<Id>> {
        if revision == "HEAD" {
            return match self.repo.head() {
                Ok(head) => Ok(head.target().and_then(id)),
                Err(error) if error.code() == ErrorCode::UnbornBranch => Ok(None),
                Err(error) => bail!("cannot read git's HEAD: {}", error.message()),
            };
        }
        match self
            .repo
            .revparse_single(revision)
            .and_then(|object| object.peel_to_commit())
        {
            Ok(commit) => Ok(id(commit.id())),
            Err(error) if error.code() == ErrorCode::NotFound && !revision.contains('@') => {
                Ok(None)
            }
            Err(_) => self.program.resolve(revision),
        }
    }

    fn object(&self, id: Id, limit: Option<usize>) -> Result<Option<Vec<u8>>> {
        if let Some(content) = self.store.read(id) {
            return Ok(limit
                .is_none_or(|limit| content.len() <= limit)
                .then_some(content));
        }
        let read = || -> Result<_, git2::Error> {
            let (odb, oid) = (self.repo.odb()?, Oid::from_bytes(id.as_bytes())?);
            match limit {
                Some(limit) if odb.read_header(oid)?.0 > limit => Ok(None),
                _ => Ok(Some(odb.read(oid)?.data().to_vec())),
            }
        };
        // A partial clone lacks objects that git can fetch.
        read().or_else(|_| self.program.object(id, limit))
    }

    fn stream(&self, id: Id) -> Option<Stream<'_>> {
        let stored = self
            .store
            .stream(id)
            .filter(|stream| (LARGE_FILE..=MAX_FILE).contains(&stream.size))?;
        Some(match self.staged_from(id, stored.size) {
            Some(file) => Stream {
                reader: Box::new(file),
                ..stored
            },
            None => stored,
        })
    }

    fn refs(&self, prefix: &'static str) -> Result<Refs> {
        Refs::listed(prefix, self.packed_refs.clone()).with_loose(self.repo.commondir())
    }

    fn branch(&self) -> Result<Option<String>> {
        let head = self.repo.find_reference("HEAD")?;
        Ok(head
            .symbolic_target_bytes()
            .and_then(|name| name.strip_prefix(b"refs/heads/"))
            .map(text::decode))
    }

    fn merge_base(&self, a: Id, b: Id) -> Result<Option<Id>> {
        match self.repo.merge_base(
            Oid::from_bytes(a.as_bytes())?,
            Oid::from_bytes(b.as_bytes())?,
        ) {
            Ok(base) => Ok(id(base)),
            Err(_) => self.program.merge_base(a, b),
        }
    }

    fn index(&self) -> Result<Vec<Indexed>> {
        self.small_index().map_or_else(
            || self.program.index(),
            |index| Ok(Self::entries(&index).collect()),
        )
    }

    fn staged(&self, head_files: &dyn Fn() -> Result<Vec<Change>>) -> Result<Vec<Change>> {
        let Some(index) = self.small_index().filter(|index| !index.has_conflicts()) else {
            return self.program.staged(head_files);
        };
        self.large.replace(
            index
                .iter()
                .filter(|entry| entry.file_size as usize >= LARGE_FILE)
                .collect(),
        );
        let mut head: BTreeMap<_, _> = head_files()?
            .into_iter()
            .map(|file| (file.path, file.new))
            .collect();
        let changed = Self::entries(&index).map(|Indexed { path, entry, .. }| Change {
            old: head.remove(&path).flatten(),
            new: Some(entry),
            path,
        });
        let mut changes: Vec<_> = changed.filter(|change| change.old != change.new).collect();
        changes.extend(head.into_iter().map(|(path, old)| Change {
            path,
            old,
            new: None,
        }));
        Ok(changes)
    }

    fn untracked(&self, root: &Path, wanted: &dyn Fn(&str) -> bool) -> Result<Vec<String>> {
        if self.repo.workdir() != Some(root) || self.small_index().is_none() {
            return self.program.untracked(root, wanted);
        }
        // git passes over a folder that may not be read, such as a container's.
        disk::walk(root, wanted, &|path| {
            self.repo
                .is_path_ignored(text::to_path(path))
                .unwrap_or(false)
        })
        .or_else(|_| self.program.untracked(root, wanted))
    }
}
