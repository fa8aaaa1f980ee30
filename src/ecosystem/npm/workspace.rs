//! The workspaces of npm, yarn and pnpm: which one a package is in, and who needs whom.

use std::rc::Rc;

use anyhow::Result;
use foldhash::{HashMap, HashSet};

use super::PackageJson;
use crate::change::{Package, View};
use crate::ecosystem::workspace::Folders;
use crate::text::{self, regex};

pub struct Root {
    pub folder: String,
    members: Folders,
    excluded: Folders,
}

/// By the name of a package, the manifests of a workspace that depend on it.
pub struct Users(pub HashMap<String, Vec<Package>>);

/// The entries of the list `packages` in `pnpm-workspace.yaml`.
fn pnpm_patterns(yaml: &str) -> Vec<String> {
    let lines = yaml
        .lines()
        .skip_while(|line| !line.starts_with("packages:"))
        .skip(1);
    let list = lines.take_while(|line| !line.starts_with(char::is_alphabetic));
    let entries = list.filter_map(|line| regex!(r#"^\s*-\s*['"]?([^#'"\s]+)"#).captures(line));
    entries.map(|entry| entry[1].to_owned()).collect()
}

/// The names and ranges that `pnpm-lock.yaml` takes from the registry. pnpm links a member only if told to.
fn fetched_by_pnpm(lock: &str) -> HashSet<(&str, &str)> {
    let importers = lock.split("\npackages:").next().unwrap_or(lock);
    let entry = regex!(r"(?m)^ +'?([^'\s]+?)'?:\r?\n +specifier: '?(.+?)'?\r?\n +version: \d");
    let entries = entry.captures_iter(importers);
    entries
        .filter_map(|found| Some((found.get(1)?.as_str(), found.get(2)?.as_str())))
        .collect()
}

impl Root {
    fn read(view: &View, folder: &str) -> Result<Option<Rc<Self>>> {
        let patterns = match view
            .snapshot
            .source(&text::join_path(folder, "pnpm-workspace.yaml"))?
        {
            Some(yaml) => pnpm_patterns(&yaml.text),
            None => {
                let manifest =
                    view.parsed(&text::join_path(folder, "package.json"), &PackageJson)?;
                manifest
                    .as_ref()
                    .and_then(Package::npm)
                    .map(|it| it.workspaces.clone())
                    .unwrap_or_default()
            }
        };
        let (excluded, members): (Vec<_>, Vec<_>) =
            patterns.into_iter().partition(|it| it.starts_with('!'));
        let excluded = Vec::from_iter(excluded.iter().map(|pattern| pattern[1..].to_owned()));
        Ok((!members.is_empty()).then(|| {
            Rc::new(Self {
                folder: folder.to_owned(),
                members: Folders::new(&members),
                excluded: Folders::new(&excluded),
            })
        }))
    }

    /// The workspace that lists the manifest at this path, or else the one that starts there.
    pub fn of(view: &View, path: &str) -> Result<Option<Rc<Self>>> {
        let mut own = None;
        for (height, folder) in text::folders_above(path).enumerate() {
            match &*view.memo().get(folder, || Self::read(view, folder))? {
                Some(root) if root.lists(path) => return Ok(Some(root.clone())),
                Some(root) if height == 0 => own = Some(root.clone()),
                _ => {}
            }
        }
        Ok(own)
    }

    pub fn lists(&self, path: &str) -> bool {
        let folder = text::inside(text::split_path(path).0, &self.folder);
        !path.contains("node_modules/")
            && folder.is_some_and(|folder| self.members.has(folder) && !self.excluded.has(folder))
    }

    pub fn users(&self, view: &View) -> Result<Rc<Users>> {
        view.memo().get(&self.folder, || {
            let mut paths = self.members.manifests(view, &self.folder, "package.json")?;
            paths.retain(|path| self.lists(path));
            paths.insert(text::join_path(&self.folder, "package.json"));
            let mut users: HashMap<_, Vec<Package>> = HashMap::default();
            let lock = view
                .snapshot
                .source(&text::join_path(&self.folder, "pnpm-lock.yaml"))?;
            let fetched = fetched_by_pnpm(lock.as_ref().map_or("", |lock| &lock.text));
            for path in paths {
                let Some(user) = view.parsed(&path, &PackageJson)? else {
                    continue;
                };
                for dependency in user.npm().into_iter().flat_map(|it| &it.dependencies) {
                    if fetched.contains(&(&dependency.name, &dependency.range.value)) {
                        continue;
                    }
                    let users = users.entry(dependency.name.clone()).or_default();
                    if users.last().is_none_or(|last| last.path() != path) {
                        users.push(user.clone());
                    }
                }
            }
            Ok(Users(users))
        })
    }
}
