//! The files of a commit, of the index or of a folder, behind one interface.

use std::cell::OnceCell;
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;

use anyhow::{Result, ensure};

use super::backend::Indexed;
use super::{Entry, Filter, Id, Repo, disk};
use crate::model::Draft;
use crate::text::{self, Source};
use crate::words::say;

#[derive(Clone, Debug)]
pub struct File {
    /// For a symbolic link, the text is its target.
    pub source: Arc<Source>,
    pub link: bool,
}

#[derive(Clone)]
pub struct Snapshot<'r> {
    /// The commit that this is, or that it would be committed on.
    pub commit: Option<Id>,
    content: Content<'r>,
    /// Files that are not written yet, by their paths.
    drafted: BTreeMap<String, Arc<Source>>,
}

#[derive(Clone)]
enum Content<'r> {
    Tree {
        repo: &'r Repo,
        tree: Option<Id>,
        /// For the index: how it differs from that tree.
        staged: Option<Rc<BTreeMap<String, Option<Entry>>>>,
    },
    Disk {
        repo: Option<&'r Repo>,
        root: PathBuf,
        index: Rc<OnceCell<Vec<Indexed>>>,
    },
}

impl Repo {
    fn tree_of(&self, commit: Option<Id>) -> Result<Option<Id>> {
        commit.map(|id| Ok(self.commit(id)?.tree)).transpose()
    }

    /// With no commit, the empty tree.
    pub fn at(&self, commit: Option<Id>) -> Result<Snapshot<'_>> {
        let content = Content::Tree {
            repo: self,
            tree: self.tree_of(commit)?,
            staged: None,
        };
        Ok(Snapshot::new(commit, content))
    }

    pub fn index(&self) -> Result<Snapshot<'_>> {
        self.root()?;
        // A missing index would be taken for an empty one, in which nothing can be wrong.
        if let Some(named) = std::env::var_os("GIT_INDEX_FILE") {
            ensure!(
                self.layout.index_path().exists(),
                say!("index-missing", path = Path::new(&named))
            );
        }
        let commit = self.head()?;
        let tree = self.tree_of(commit)?;
        let changes = self.checkout(|checkout| checkout.staged(tree))?;
        let staged = changes.into_iter().map(|change| (change.path, change.new));
        let content = Content::Tree {
            repo: self,
            tree,
            staged: Some(Rc::new(staged.collect())),
        };
        Ok(Snapshot::new(commit, content))
    }

    pub fn work_tree(&self) -> Result<Snapshot<'_>> {
        let content = Content::Disk {
            repo: Some(self),
            root: self.root()?.to_owned(),
            index: Rc::default(),
        };
        Ok(Snapshot::new(self.head()?, content))
    }
}

impl<'r> Snapshot<'r> {
    fn new(commit: Option<Id>, content: Content<'r>) -> Self {
        Self {
            commit,
            content,
            drafted: BTreeMap::new(),
        }
    }

    /// A folder outside any repository.
    pub fn folder(root: &Path) -> Self {
        let content = Content::Disk {
            repo: None,
            root: root.to_owned(),
            index: Rc::default(),
        };
        Self::new(None, content)
    }

    /// The same files as they will be when the draft is written.
    pub fn with_draft(&self, draft: &Draft) -> Self {
        let mut after = self.clone();
        for rewrite in draft.rewrites() {
            after.drafted.insert(rewrite.path, rewrite.after.into());
        }
        after
    }

    pub fn has_draft(&self) -> bool {
        !self.drafted.is_empty()
    }

    pub fn is_drafted(&self, path: &str) -> bool {
        self.drafted.contains_key(path)
    }

    /// Whether this is a commit, and not the index or the work tree.
    pub fn is_committed(&self) -> bool {
        matches!(self.content, Content::Tree { staged: None, .. })
    }

    pub fn is_on_disk(&self) -> bool {
        matches!(self.content, Content::Disk { .. })
    }

    pub fn has_staged_changes(&self) -> bool {
        matches!(&self.content, Content::Tree { staged: Some(staged), .. } if !staged.is_empty())
    }

    /// The index of a work tree.
    fn indexed(&self) -> Result<&[Indexed]> {
        let Content::Disk {
            repo: Some(repo),
            index,
            ..
        } = &self.content
        else {
            return Ok(&[]);
        };
        if index.get().is_none() {
            let mut entries = repo.checkout(|checkout| checkout.index())?;
            entries.sort_by(|a, b| a.path.cmp(&b.path));
            index.set(entries).ok();
        }
        Ok(index.get().map_or(&[], Vec::as_slice))
    }

    /// The mode of a file in the work tree that is just as the index has it, and in no conflict.
    pub fn mode_if_unedited(&self, file: &Source) -> Result<Option<u32>> {
        let Content::Disk {
            repo: Some(repo), ..
        } = &self.content
        else {
            return Ok(None);
        };
        let stages = self
            .tracked_below(&file.path)?
            .filter(|it| it.path == file.path);
        Ok(match Vec::from_iter(stages)[..] {
            [Indexed { entry, .. }] if repo.bytes(entry.id, &file.path)? == file.bytes() => {
                Some(entry.mode)
            }
            _ => None,
        })
    }

    /// What git records at a path. In a work tree, that is only what a sparse checkout left out.
    pub fn entry(&self, path: &str) -> Result<Option<Entry>> {
        let Content::Tree { repo, tree, staged } = &self.content else {
            let index = self.indexed()?;
            let found = index
                .binary_search_by(|indexed| indexed.path.as_str().cmp(path))
                .ok()
                .map(|at| &index[at]);
            return Ok(found
                .filter(|indexed| indexed.sparse)
                .map(|indexed| indexed.entry));
        };
        match staged.as_ref().and_then(|staged| staged.get(path)) {
            Some(entry) => Ok(*entry),
            None => tree.map_or(Ok(None), |tree| repo.entry(tree, path)),
        }
    }

    pub fn read(&self, path: &str) -> Result<Option<File>> {
        if let Some(source) = self.drafted.get(path) {
            return Ok(Some(File {
                source: source.clone(),
                link: false,
            }));
        }
        let repo = match &self.content {
            Content::Tree { repo, .. } => repo,
            Content::Disk { repo, root, .. } => match (disk::read_file(root, path)?, repo) {
                (None, Some(repo)) => repo,
                (file, _) => return file.map(|file| self.as_git_has_it(file)).transpose(),
            },
        };
        let entry = self
            .entry(path)?
            .filter(|entry| !entry.is_tree() && !entry.is_submodule());
        entry
            .map(|entry| {
                Ok(File {
                    source: repo.source(entry.id, path)?,
                    link: entry.is_link(),
                })
            })
            .transpose()
    }

    /// With `core.symlinks` off, a link is checked out as a file that holds its target.
    fn as_git_has_it(&self, mut file: File) -> Result<File> {
        if !file.link && !file.source.text.contains('\n') {
            let index = self.indexed()?;
            let found = index.binary_search_by(|indexed| indexed.path.cmp(&file.source.path));
            file.link = found.is_ok_and(|at| index[at].entry.is_link());
        }
        Ok(file)
    }

    /// The content of a file that is no link.
    pub fn source(&self, path: &str) -> Result<Option<Arc<Source>>> {
        Ok(self
            .read(path)?
            .filter(|file| !file.link)
            .map(|file| file.source))
    }

    /// The wanted files that lie right in `folder`.
    pub fn files_in(&self, folder: &str, wanted: &dyn Fn(&str) -> bool) -> Result<Vec<String>> {
        let Content::Disk { root, .. } = &self.content else {
            return self.files_below(
                folder,
                Filter {
                    enter: &|_| false,
                    wanted,
                },
            );
        };
        let mut files = BTreeSet::from_iter(disk::walk(
            root,
            folder,
            Filter {
                enter: &|_| false,
                wanted,
            },
        )?);
        let left_out = self
            .tracked_below(folder)?
            .filter(|indexed| indexed.sparse)
            .map(|indexed| &indexed.path);
        files.extend(
            left_out
                .filter(|path| text::split_path(path).0 == folder && wanted(path))
                .cloned(),
        );
        Ok(files.into_iter().collect())
    }

    /// The wanted files in `folder`, and in the folders below it. What git ignores is left out.
    pub fn files_below(&self, folder: &str, filter: Filter) -> Result<Vec<String>> {
        let passes = |path: &str| filter.finds_below(folder, path);
        let mut files = BTreeSet::new();
        match &self.content {
            Content::Tree { repo, tree, staged } => {
                if let Some(tree) = tree
                    && let Some(start) = repo.entry(*tree, folder)?.filter(Entry::is_tree)
                {
                    files.extend(repo.objects(|objects| objects.files(start.id, folder, filter))?);
                }
                for (path, entry) in staged
                    .as_deref()
                    .into_iter()
                    .flatten()
                    .filter(|(path, _)| passes(path))
                {
                    match entry {
                        Some(_) => files.insert(path.clone()),
                        None => files.remove(path),
                    };
                }
            }
            Content::Disk {
                repo: None, root, ..
            } => files.extend(disk::walk(root, folder, filter)?),
            Content::Disk {
                repo: Some(repo),
                root,
                ..
            } => {
                files.extend(repo.checkout(|checkout| checkout.untracked(root, &passes))?);
                let tracked = self.tracked_below(folder)?.map(|indexed| &indexed.path);
                files.extend(tracked.filter(|path| passes(path)).cloned());
            }
        }
        Ok(files.into_iter().collect())
    }

    /// Those of them that have this name. The index lists them without opening each folder.
    pub fn files_named(&self, name: &str, folder: &str, filter: Filter) -> Result<Vec<String>> {
        let Content::Tree {
            repo,
            staged: Some(_),
            ..
        } = &self.content
        else {
            let wanted = &|path: &str| text::split_path(path).1 == name && (filter.wanted)(path);
            return self.files_below(folder, Filter { wanted, ..filter });
        };
        let mut paths = repo.checkout(|checkout| checkout.indexed_as(name))?;
        paths.retain(|path| filter.finds_below(folder, path));
        Ok(paths)
    }

    fn tracked_below(&self, folder: &str) -> Result<impl Iterator<Item = &Indexed>> {
        let index = self.indexed()?;
        let first = index.partition_point(|indexed| indexed.path.as_str() < folder);
        Ok(index[first..]
            .iter()
            .take_while(move |indexed| indexed.path.starts_with(folder)))
    }

    /// The paths that differ from the commit `old`. In a work tree, only tracked ones count.
    pub fn changes_since(&self, old: &Snapshot, filter: Filter) -> Result<Vec<String>> {
        let Content::Tree {
            repo,
            tree: Some(old_tree),
            ..
        } = old.content
        else {
            return self.files_below("", filter);
        };
        let mut paths = BTreeSet::new();
        match &self.content {
            Content::Disk { root, .. } => {
                paths.extend(repo.checkout(|checkout| checkout.modified(root, old_tree))?)
            }
            Content::Tree { tree, staged, .. } => {
                if let Some(tree) = tree.filter(|tree| *tree != old_tree) {
                    paths.extend(
                        repo.diff(old_tree, tree, filter)?
                            .into_iter()
                            .map(|change| change.path),
                    );
                }
                paths.extend(staged.iter().flat_map(|staged| staged.keys().cloned()));
            }
        }
        Ok(paths
            .into_iter()
            .filter(|path| (filter.wanted)(path))
            .collect())
    }
}
