//! Looking into trees, and comparing them.

use std::rc::Rc;

use anyhow::{Context, Result, ensure};

use super::cache::Cache;
use super::records::Tree;
use super::{Change, Entry, Id, Repo};
use crate::text;

/// Deeper than any path that a file system holds.
const MAX_DEPTH: usize = 1024;

/// Trees may refer to one subtree many times, so a few kilobytes can spell out billions of paths.
const MAX_PATHS: usize = 2_000_000;

impl Repo {
    fn tree(&self, id: Id) -> Result<Rc<Tree>> {
        Cache::get_or_load(&self.trees, id, || {
            let bytes = self.object(id)?;
            let size = bytes.len();
            let tree = Tree::parse(bytes, id.as_bytes().len())
                .with_context(|| format!("the object {id} is no valid tree"))?;
            Ok((Rc::new(tree), size))
        })
    }

    /// What a tree holds at a path. The empty path is the tree itself.
    pub fn entry(&self, tree: Id, path: &str) -> Result<Option<Entry>> {
        let mut entry = Entry {
            mode: 0o040_000,
            id: tree,
        };
        for name in path.split('/').filter(|name| !name.is_empty()) {
            match entry
                .is_tree()
                .then(|| self.tree(entry.id))
                .transpose()?
                .and_then(|tree| tree.find(&text::encode(name)))
            {
                Some(found) => entry = found,
                None => return Ok(None),
            }
        }
        Ok(Some(entry))
    }

    /// The wanted files that differ between two trees. `enter` is asked about each folder that differs.
    pub fn diff(
        &self,
        trees: [Option<Id>; 2],
        enter: &mut dyn FnMut(&str) -> bool,
        wanted: &dyn Fn(&str) -> bool,
    ) -> Result<Vec<Change>> {
        let (mut changes, mut paths) = (Vec::new(), 0);
        let mut pending = vec![(String::new(), trees, 0)];
        while let Some((mut path, trees, depth)) = pending.pop() {
            ensure!(
                depth < MAX_DEPTH,
                "a git tree nests more than {MAX_DEPTH} folders deep"
            );
            ensure!(
                paths < MAX_PATHS,
                "a git tree has more than {MAX_PATHS} folders and manifests"
            );
            let load =
                |id: Option<Id>| id.map_or_else(|| Ok(Rc::new(Tree::empty())), |id| self.tree(id));
            let (old, new) = (load(trees[0])?, load(trees[1])?);
            let folder = path.len();
            for [before, after] in old.differences(&new) {
                let name = before.or(after).map_or(&[][..], |record| record.name);
                path.truncate(folder);
                match str::from_utf8(name) {
                    Ok(name) if name.is_ascii() => path += name,
                    _ => path += &text::decode(name),
                }
                let (old, new) = (
                    before.and_then(|record| record.entry()),
                    after.and_then(|record| record.entry()),
                );
                if old.or(new).is_some_and(|entry| entry.is_tree()) {
                    if enter(&path) {
                        paths += 1;
                        pending.push((
                            format!("{path}/"),
                            [old, new].map(|entry| Some(entry?.id)),
                            depth + 1,
                        ));
                    }
                } else if wanted(&path) {
                    paths += 1;
                    changes.push(Change {
                        path: path.clone(),
                        old,
                        new,
                    });
                }
            }
        }
        changes.sort_by(|a, b| a.path.cmp(&b.path));
        Ok(changes)
    }
}
