//! The repository: its objects, refs, snapshots and history.
//!
//! git2 is asked first. The git program answers where git2 cannot (reftable, a split or sparse index,
//! missing objects, replace refs) or is slow (a large index, a long walk).

mod ahead;
mod ancestry;
mod backend;
mod cache;
mod conflicts;
mod disk;
mod history;
mod libgit;
mod object;
mod open;
mod program;
mod refs;
mod snapshot;
pub mod tag_name;

use std::cell::{OnceCell, RefCell};
use std::panic::resume_unwind;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;

use anyhow::{Context, Error, Result};
use foldhash::{HashMap, HashSet};

use self::ancestry::Ancestry;
pub use self::ancestry::{FEW_QUESTIONS, Landmarks};
pub use self::backend::Filter;
use self::backend::{Checkout, Objects, PastLimit, Refs};
pub use self::cache::Cache;
pub use self::conflicts::{Incoming, Unmerged, merge_texts};
pub use self::disk::read_file;
pub use self::history::shallow_error;
use self::libgit::Libgit;
pub use self::object::{Change, Commit, Entry, Id, Ref};
use self::program::NoGit;
pub use self::program::Program;
pub use self::refs::SetAside;
pub use self::snapshot::{File, Snapshot};
use crate::text::Source;
use crate::words::{Phrase, say};

/// The most bytes that a manifest may have.
pub const MAX_FILE: usize = 64 << 20;

fn too_big(path: &str) -> Error {
    say!("file-too-big", path, most = MAX_FILE >> 20).into()
}

fn damaged(object: Id) -> Phrase {
    say!("object-unreadable", object)
}

/// A value of git's configuration, in a repository or outside one.
pub fn setting(key: &str) -> Option<String> {
    match Repo::open() {
        Ok(Some(repo)) => repo.refs(|refs| refs.setting(key)).ok()?,
        _ => Program::default().setting(key).ok()?,
    }
}

struct Layout {
    /// The work tree; a bare repository has none.
    root: Option<PathBuf>,
    git_dir: PathBuf,
    common_dir: PathBuf,
}

/// How much of the repository git2 reads as git does.
enum Readable {
    All(Libgit),
    Objects(Libgit),
    Nothing,
}

pub struct Repo {
    git2: Readable,
    program: Program,
    layout: Layout,
    shallow: HashSet<Id>,
    branch: OnceCell<Option<String>>,
    tags: OnceCell<Vec<Ref>>,
    set_aside: RefCell<Option<SetAside>>,
    assumed_branches: Option<Vec<(String, Id)>>,
    peeled: RefCell<HashMap<Id, Option<Id>>>,
    ancestry: Ancestry,
    commits: RefCell<Cache<Id, Rc<Commit>>>,
    sources: RefCell<Cache<Id, Arc<Source>>>,
}

/// The first one's answer, or else the second's. A missing git program hides no other complaint.
fn either<B: ?Sized, T>(
    first: Option<&B>,
    second: &B,
    mut ask: impl FnMut(&B) -> Result<T>,
) -> Result<T> {
    let Some(first) = first else {
        return ask(second);
    };
    let complaint = match ask(first) {
        Err(complaint) if !complaint.is::<PastLimit>() => complaint,
        answer => return answer,
    };
    match ask(second) {
        Err(error) if error.is::<NoGit>() => Err(complaint),
        answer => answer,
    }
}

impl Repo {
    fn objects<T>(&self, ask: impl FnMut(&(dyn Objects + 'static)) -> Result<T>) -> Result<T> {
        match &self.git2 {
            Readable::All(git2) | Readable::Objects(git2) => {
                either::<dyn Objects, T>(Some(git2), &self.program, ask)
            }
            Readable::Nothing => either::<dyn Objects, T>(None, &self.program, ask),
        }
    }

    fn refs<T>(&self, ask: impl FnMut(&(dyn Refs + 'static)) -> Result<T>) -> Result<T> {
        match &self.git2 {
            Readable::All(git2) => either::<dyn Refs, T>(Some(git2), &self.program, ask),
            _ => either::<dyn Refs, T>(None, &self.program, ask),
        }
    }

    fn checkout<T>(
        &self,
        mut ask: impl FnMut(&(dyn Checkout + 'static)) -> Result<T>,
    ) -> Result<T> {
        match &self.git2 {
            Readable::All(git2) if git2.has_large_index() => match ask(&self.program) {
                Err(error) if error.is::<NoGit>() => ask(git2),
                answer => answer,
            },
            Readable::All(git2) => either::<dyn Checkout, T>(Some(git2), &self.program, ask),
            _ => ask(&self.program),
        }
    }

    /// Runs `work` once on each of a few cores, each time on a repository of its own.
    pub fn on_several_cores<T: Send>(
        &self,
        work: impl Fn(&Self) -> Result<T> + Sync,
    ) -> Result<Vec<T>> {
        // Each has its own caches and its own mapping of the packs, so more would cost much memory.
        const MOST: usize = 4;
        let count = std::thread::available_parallelism()
            .map_or(1, usize::from)
            .min(MOST);
        let elsewhere = || work(&Self::open()?.with_context(|| say!("repository-gone"))?);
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
            .with_context(|| say!("needs-work-tree"))
    }

    /// That of this work tree.
    pub fn git_dir(&self) -> &Path {
        &self.layout.git_dir
    }

    pub fn is_shallow(&self) -> bool {
        !self.shallow.is_empty()
    }

    pub fn commit(&self, id: Id) -> Result<Rc<Commit>> {
        Cache::get_or_load(&self.commits, id, || {
            let mut commit = self.objects(|objects| objects.commit(id))?;
            commit.cut =
                self.shallow.contains(&id) && self.objects(|objects| objects.names_a_parent(id))?;
            let size = commit.message.len();
            Ok((Rc::new(commit), size))
        })
    }

    /// What a tree holds at a path. The empty path is the tree itself.
    pub fn entry(&self, tree: Id, path: &str) -> Result<Option<Entry>> {
        let mut entry = Entry {
            mode: Entry::TREE,
            id: tree,
        };
        for name in path.split('/').filter(|name| !name.is_empty()) {
            if !entry.is_tree() {
                return Ok(None);
            }
            match self.objects(|objects| objects.child(entry.id, name))? {
                Some(child) => entry = child,
                None => return Ok(None),
            }
        }
        Ok(Some(entry))
    }

    /// The files that differ between two trees.
    pub fn diff(&self, old: Id, new: Id, filter: Filter) -> Result<Vec<Change>> {
        self.objects(|objects| objects.diff(old, new, filter))
    }

    pub fn bytes(&self, id: Id, path: &str) -> Result<Vec<u8>> {
        let bytes = self.objects(|objects| objects.blob(id, MAX_FILE));
        (bytes.with_context(|| say!("cannot-read", path))?).ok_or_else(|| too_big(path))
    }

    pub fn source(&self, id: Id, path: &str) -> Result<Arc<Source>> {
        let source = Cache::get_or_load(&self.sources, id, || {
            let bytes = self.bytes(id, path)?;
            let size = bytes.len();
            Ok((Arc::new(Source::new(path, bytes)), size))
        })?;
        if source.path == path {
            return Ok(source);
        }
        Ok(Arc::new(Source::new(path, source.bytes())))
    }
}
