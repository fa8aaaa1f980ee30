//! The repository: its objects, refs, snapshots and history.
//!
//! git2 is the normal way in. The git program takes over, behind the same [`Backend`], where git2
//! cannot read the repository (reftable, split or sparse index, missing objects, replace refs) or
//! is slow (a large index, a long walk). Beside git2, [`store`] reads most objects, in less time and memory.

mod cache;
mod disk;
#[cfg(feature = "fuzzing")]
pub mod fuzzing;
mod history;
mod libgit;
mod object;
mod opening;
mod packed;
mod program;
mod records;
mod refs;
mod snapshot;
mod store;
mod tree;

use std::cell::{OnceCell, RefCell};
use std::panic::resume_unwind;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;

use anyhow::{Context, Result, bail};
use foldhash::{HashMap, HashSet};

pub use self::cache::Cache;
pub use self::disk::read_file;
pub use self::history::{Walk, shallow_error};
pub use self::object::{Commit, Entry, Id};
pub use self::opening::Rest;
pub use self::program::Program;
use self::records::Tree;
use self::refs::Refs;
pub use self::refs::{Ref, RefKey};
pub use self::snapshot::{File, Snapshot};
use self::store::Stream;
use crate::text::{self, Source};

/// The most bytes that a manifest may have.
pub const MAX_FILE: usize = 64 << 20;

fn too_big(path: &str) -> anyhow::Error {
    anyhow::anyhow!(
        "{path} is larger than {} MiB, the most that verlint reads; `exclude` it in verlint.toml",
        MAX_FILE >> 20
    )
}

/// A path whose entry differs between two snapshots.
#[derive(Clone, Debug)]
pub struct Change {
    pub path: String,
    pub old: Option<Entry>,
    pub new: Option<Entry>,
}

struct Indexed {
    path: String,
    entry: Entry,
    /// Left out of the work tree by a sparse checkout.
    sparse: bool,
}

trait Backend {
    /// The commit that a revision names.
    fn resolve(&self, revision: &str) -> Result<Option<Id>>;
    /// An object's content, or `None` if it has more than `limit` bytes.
    fn object(&self, id: Id, limit: Option<usize>) -> Result<Option<Vec<u8>>>;
    /// A blob to read from its start, if it is so large that this saves time.
    fn stream(&self, _id: Id) -> Option<Stream<'_>> {
        None
    }
    fn refs(&self, prefix: &'static str) -> Result<Refs>;
    fn branch(&self) -> Result<Option<String>>;
    fn merge_base(&self, a: Id, b: Id) -> Result<Option<Id>>;
    fn index(&self) -> Result<Vec<Indexed>>;
    /// What is staged, given a way to list HEAD's files.
    fn staged(&self, head_files: &dyn Fn() -> Result<Vec<Change>>) -> Result<Vec<Change>>;
    /// The wanted files of the work tree that are not ignored. Tracked ones may be left out.
    fn untracked(&self, root: &Path, wanted: &dyn Fn(&str) -> bool) -> Result<Vec<String>>;
}

struct Layout {
    /// The work tree; a bare repository has none.
    root: Option<PathBuf>,
    git_dir: PathBuf,
    common_dir: PathBuf,
}

pub struct Repo {
    backend: Box<dyn Backend>,
    layout: Layout,
    shallow: HashSet<Id>,
    branch: OnceCell<Option<String>>,
    tags: OnceCell<Refs>,
    peeled: RefCell<HashMap<String, Option<(Id, i64)>>>,
    commits: RefCell<Cache<Id, Rc<Commit>>>,
    trees: RefCell<Cache<Id, Rc<Tree>>>,
    sources: RefCell<Cache<Id, Arc<Source>>>,
}

impl Repo {
    /// The repository that git would use in the current directory, if there is one.
    pub fn open() -> Result<Option<Self>> {
        let forced = std::env::var_os("VERLINT_GIT").is_some_and(|value| value == "program");
        let (backend, layout): (Box<dyn Backend>, _) = match (!forced).then(libgit::open) {
            Some(libgit::Opened::Yes(backend, layout)) => (backend, layout),
            Some(libgit::Opened::NoRepository) => return Ok(None),
            Some(libgit::Opened::Unsupported) | None => match Program::layout()? {
                Some(layout) => (Box::new(Program::default()), layout),
                None => return Ok(None),
            },
        };
        let shallow = match std::fs::read_to_string(layout.common_dir.join("shallow")) {
            Ok(lines) => lines.lines().filter_map(Id::from_hex).collect(),
            Err(error) if error.kind() == std::io::ErrorKind::NotFound => HashSet::default(),
            Err(error) => return Err(error).context("cannot read git's list of shallow commits"),
        };
        Ok(Some(Self {
            backend,
            layout,
            shallow,
            branch: OnceCell::new(),
            tags: OnceCell::new(),
            peeled: RefCell::default(),
            commits: Cache::new(256 << 10).into(),
            trees: Cache::new(512 << 10).into(),
            sources: Cache::new(256 << 10).into(),
        }))
    }

    /// Runs `work` once on each of a few cores, each time on a repository of its own.
    pub fn on_several_cores<T: Send>(
        &self,
        work: impl Fn(&Self) -> Result<T> + Sync,
    ) -> Result<Vec<T>> {
        // Each has its own caches, so more would cost memory for little gain.
        const MOST: usize = 8;
        let count = std::thread::available_parallelism()
            .map_or(1, usize::from)
            .min(MOST);
        let elsewhere = || work(&Self::open()?.context("the git repository is gone")?);
        std::thread::scope(|scope| {
            let start = |_| {
                std::thread::Builder::new()
                    .stack_size(8 << 20)
                    .spawn_scoped(scope, elsewhere)
                    .ok()
            };
            let others: Vec<_> = (1..count).filter_map(start).collect();
            let own = work(self);
            let ended = others
                .into_iter()
                .map(|other| other.join().unwrap_or_else(|panic| resume_unwind(panic)));
            [own].into_iter().chain(ended).collect()
        })
    }

    pub fn is_bare(&self) -> bool {
        self.layout.root.is_none()
    }

    pub fn root(&self) -> Result<&Path> {
        self.layout
            .root
            .as_deref()
            .context("this git repository is bare, and the command needs a work tree")
    }

    pub fn is_shallow(&self) -> bool {
        !self.shallow.is_empty()
    }

    pub fn head(&self) -> Result<Option<Id>> {
        self.backend.resolve("HEAD")
    }

    pub fn try_resolve(&self, revision: &str) -> Result<Option<Id>> {
        let revision = revision.trim();
        if revision.is_empty() || revision.starts_with('-') {
            Ok(None)
        } else {
            self.backend.resolve(revision)
        }
    }

    pub fn resolve(&self, revision: &str) -> Result<Id> {
        match self.try_resolve(revision)? {
            Some(id) => Ok(id),
            None if revision == "HEAD" => bail!("the repository has no commit yet"),
            None if self.is_shallow() => {
                Err(shallow_error(&format!("git knows no commit `{revision}`")))
            }
            None => bail!("git knows no commit `{revision}`; check its spelling, or fetch it"),
        }
    }

    /// The branch that is checked out.
    pub fn branch(&self) -> Result<Option<String>> {
        if self.branch.get().is_none() {
            self.branch.set(self.backend.branch()?).ok();
        }
        Ok(self.branch.get().cloned().flatten())
    }

    pub fn merge_base(&self, a: Id, b: Id) -> Result<Option<Id>> {
        self.backend.merge_base(a, b)
    }

    /// The other parents of the merge that is being committed.
    pub fn merge_heads(&self) -> Vec<Id> {
        let written =
            std::fs::read_to_string(self.layout.git_dir.join("MERGE_HEAD")).unwrap_or_default();
        // In pre-merge-commit the file is not written yet, and git names the parents in variables.
        let named = std::env::vars_os()
            .filter_map(|(name, _)| Id::from_hex(name.to_str()?.strip_prefix("GITHEAD_")?));
        written
            .lines()
            .filter_map(Id::from_hex)
            .chain(named)
            .collect()
    }

    fn object(&self, id: Id) -> Result<Vec<u8>> {
        Ok(self.backend.object(id, None)?.unwrap_or_default())
    }

    pub fn commit(&self, id: Id) -> Result<Rc<Commit>> {
        Cache::get_or_load(&self.commits, id, || {
            let bytes = self.object(id)?;
            let commit = Commit::parse(id, &bytes, self.shallow.contains(&id));
            Ok((
                Rc::new(commit.with_context(|| format!("the object {id} is no valid commit"))?),
                bytes.len(),
            ))
        })
    }

    pub fn source(&self, id: Id, path: &str) -> Result<Arc<Source>> {
        let source = Cache::get_or_load(&self.sources, id, || {
            let bytes = self
                .backend
                .object(id, Some(MAX_FILE))
                .with_context(|| format!("cannot read {path}"))?;
            let text = text::decode(bytes.ok_or_else(|| too_big(path))?);
            let size = text.len();
            Ok((
                Arc::new(Source {
                    path: path.to_owned(),
                    text,
                }),
                size,
            ))
        })?;
        Ok(if source.path == path {
            source
        } else {
            Arc::new(Source {
                path: path.to_owned(),
                text: source.text.clone(),
            })
        })
    }
}
