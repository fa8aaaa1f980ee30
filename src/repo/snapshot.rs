//! The files of a commit, of the index or of a folder, behind one interface.

use std::cell::OnceCell;
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Result, ensure};

use super::{Change, Entry, Id, Indexed, Program, Repo, Rest, disk, opening};
use crate::text::{self, Source};

#[derive(Clone, Debug)]
pub struct File {
    /// For a symbolic link, the text is its target.
    pub source: Arc<Source>,
    pub link: bool,
}

pub struct Snapshot<'r> {
    /// The commit that this is, or that it would be committed on.
    pub commit: Option<Id>,
    content: Content<'r>,
}

enum Content<'r> {
    Tree {
        repo: &'r Repo,
        tree: Option<Id>,
        staged: Option<BTreeMap<String, Option<Entry>>>,
    },
    Disk {
        repo: Option<&'r Repo>,
        root: PathBuf,
        index: OnceCell<Vec<Indexed>>,
    },
}

impl Repo {
    /// With no commit, the empty tree.
    pub fn at(&self, commit: Option<Id>) -> Result<Snapshot<'_>> {
        let tree = commit
            .map(|id| self.commit(id))
            .transpose()?
            .map(|commit| commit.tree);
        Ok(Snapshot {
            commit,
            content: Content::Tree {
                repo: self,
                tree,
                staged: None,
            },
        })
    }

    pub fn index(&self) -> Result<Snapshot<'_>> {
        let root = self.root()?;
        // Both backends would take a missing index for an empty one, in which nothing can be wrong.
        if let Some(named) = std::env::var_os("GIT_INDEX_FILE") {
            ensure!(
                root.join(&named).exists(),
                "GIT_INDEX_FILE names {}, which does not exist",
                named.display()
            );
        }
        let mut snapshot = self.at(self.head()?)?;
        if let Content::Tree { tree, staged, .. } = &mut snapshot.content {
            let changes = self
                .backend
                .staged(&|| self.diff([None, *tree], &mut |_| true, &|_| true))?;
            *staged = Some(
                changes
                    .into_iter()
                    .map(|change| (change.path, change.new))
                    .collect(),
            );
        }
        Ok(snapshot)
    }

    pub fn work_tree(&self) -> Result<Snapshot<'_>> {
        let content = Content::Disk {
            repo: Some(self),
            root: self.root()?.to_owned(),
            index: OnceCell::new(),
        };
        Ok(Snapshot {
            commit: self.head()?,
            content,
        })
    }
}

impl<'r> Snapshot<'r> {
    /// A folder outside any repository.
    pub fn folder(root: &Path) -> Self {
        Self {
            commit: None,
            content: Content::Disk {
                repo: None,
                root: root.to_owned(),
                index: OnceCell::new(),
            },
        }
    }

    /// Whether this is a commit, and not the index or the work tree.
    pub fn is_committed(&self) -> bool {
        matches!(self.content, Content::Tree { staged: None, .. })
    }

    pub fn is_on_disk(&self) -> bool {
        self.folder_on_disk().is_some()
    }

    pub fn folder_on_disk(&self) -> Option<&Path> {
        if let Content::Disk { root, .. } = &self.content {
            Some(root)
        } else {
            None
        }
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
            let mut entries = repo.backend.index()?;
            entries.sort_by(|a, b| a.path.cmp(&b.path));
            index.set(entries).ok();
        }
        Ok(index.get().map_or(&[], Vec::as_slice))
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
        let repo = match &self.content {
            Content::Tree { repo, .. } => repo,
            Content::Disk { repo, root, .. } => match (disk::read_file(root, path)?, repo) {
                (None, Some(repo)) => repo,
                (file, _) => return Ok(file),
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

    /// The first lines of a large file and the rest, where they can be had quicker than the whole.
    pub fn opening(&self, path: &str) -> Result<Option<(Source, Rest<'r>)>> {
        let Content::Tree { repo, .. } = self.content else {
            return Ok(None);
        };
        let file = self
            .entry(path)?
            .filter(|entry| !entry.is_link() && !entry.is_tree());
        Ok(file.and_then(|entry| opening::split(path, repo.backend.stream(entry.id)?)))
    }

    /// The content of a file that is no link.
    pub fn source(&self, path: &str) -> Result<Option<Arc<Source>>> {
        Ok(self
            .read(path)?
            .filter(|file| !file.link)
            .map(|file| file.source))
    }

    /// The wanted files in `folder`, and with `deep` in the folders below it.
    pub fn files(
        &self,
        folder: &str,
        deep: bool,
        wanted: &dyn Fn(&str) -> bool,
    ) -> Result<Vec<String>> {
        let wanted = |path: &str| {
            text::inside(path, folder).is_some_and(|rest| deep || !rest.contains('/'))
                && wanted(path)
        };
        let mut files = BTreeSet::new();
        match &self.content {
            Content::Tree { repo, tree, staged } => {
                let mut enter = |path: &str| {
                    path == folder
                        || text::inside(folder, path).is_some()
                        || deep && text::inside(path, folder).is_some()
                };
                files.extend(
                    repo.diff([None, *tree], &mut enter, &wanted)?
                        .into_iter()
                        .map(|file| file.path),
                );
                for (path, entry) in staged.iter().flatten().filter(|(path, _)| wanted(path)) {
                    if entry.is_some() {
                        files.insert(path.clone())
                    } else {
                        files.remove(path)
                    };
                }
            }
            Content::Disk { repo, root, .. } => {
                let start = root.join(text::to_path(folder));
                if let Some(repo) = repo.filter(|_| deep) {
                    files.extend(repo.backend.untracked(root, &wanted)?);
                } else if start.is_dir() {
                    let names = disk::walk(&start, &|_| true, &|name| {
                        !deep && start.join(text::to_path(name)).is_dir()
                    })?;
                    files.extend(
                        names
                            .iter()
                            .map(|name| text::join_path(folder, name))
                            .filter(|path| wanted(path)),
                    );
                }
                let index = self.indexed()?;
                let first = index.partition_point(|indexed| indexed.path.as_str() < folder);
                let tracked = index[first..]
                    .iter()
                    .take_while(|indexed| indexed.path.starts_with(folder));
                files.extend(
                    tracked
                        .filter(|indexed| (deep || indexed.sparse) && wanted(&indexed.path))
                        .map(|indexed| indexed.path.clone()),
                );
            }
        }
        Ok(files.into_iter().collect())
    }

    /// The wanted paths that differ from the commit `old`. In a work tree, only tracked ones count.
    pub fn changes_since(
        &self,
        old: &Snapshot,
        wanted: &dyn Fn(&str) -> bool,
    ) -> Result<Vec<String>> {
        let (Content::Tree { repo, tree, staged }, Content::Tree { tree: old_tree, .. }) =
            (&self.content, &old.content)
        else {
            return match old.commit {
                Some(commit) => Ok(Program::modified(commit)?
                    .into_iter()
                    .filter(|path| wanted(path))
                    .collect()),
                None => self.files("", true, wanted),
            };
        };
        let committed = if tree == old_tree {
            Vec::new()
        } else {
            repo.diff([*old_tree, *tree], &mut |_| true, wanted)?
        };
        let staged = staged
            .iter()
            .flatten()
            .map(|(path, _)| path)
            .filter(|path| wanted(path))
            .cloned();
        let paths: BTreeSet<_> = committed
            .into_iter()
            .map(|change: Change| change.path)
            .chain(staged)
            .collect();
        Ok(paths.into_iter().collect())
    }
}
