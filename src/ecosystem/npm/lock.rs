//! npm's lock files, which repeat a package's version and its ranges.

use std::rc::Rc;
use std::sync::Arc;

use anyhow::{Result, bail};

use super::json::{self, Json};
use crate::change::{Package, View};
use crate::model::Problem;
use crate::model::manifest::npm::Dependency;
use crate::text::{self, Source, Spot};
use crate::words::say;

const NAMES: [&str; 2] = ["package-lock.json", "npm-shrinkwrap.json"];

pub struct Lock {
    pub source: Arc<Source>,
    json: Json,
}

impl Lock {
    /// A workspace's lock file is parsed once for all its members.
    fn at(view: &View, path: &str) -> Result<Option<Rc<Self>>> {
        let lock = view.memo_of_file(path).get(path, || {
            let Some(source) = view.snapshot.source(path)? else {
                return Ok(None);
            };
            match json::parse(&source) {
                Ok((json, _)) => Ok(Some(Rc::new(Self { source, json }))),
                Err(Problem { message, span, .. }) => {
                    let place = format!("{path}:{}", Spot::new(&source, span).line());
                    bail!(say!("at-place", place, problem = message));
                }
            }
        })?;
        Ok((*lock).clone())
    }

    /// Those in the package's folder and above it.
    pub fn above(view: &View, package: &Package) -> Result<Vec<Rc<Self>>> {
        let mut locks = Vec::new();
        for folder in text::folders_above(package.path()).filter(|_| package.npm().is_some()) {
            for name in NAMES {
                locks.extend(Self::at(view, &text::join_path(folder, name))?);
            }
        }
        Ok(locks)
    }

    fn key_of<'p>(&self, package: &'p Package) -> &'p str {
        text::inside(package.folder(), text::split_path(&self.source.path).0).unwrap_or_default()
    }

    fn spot(&self, keys: &[&str]) -> Option<Spot> {
        match self.json.get(keys)? {
            Json::Text(locked) => Some(Spot::new(&self.source, locked.span.clone())),
            _ => None,
        }
    }

    /// A lock file beside the package has its version twice, and a workspace's has it under its folder.
    pub fn versions_of(&self, package: &Package) -> Vec<Spot> {
        let key = self.key_of(package);
        let at_top = self.spot(&["version"]).filter(|_| key.is_empty());
        at_top
            .into_iter()
            .chain(self.spot(&["packages", key, "version"]))
            .collect()
    }

    /// Where it repeats one of the user's ranges. The second place is that of format 2 alone.
    pub fn ranges_of(&self, user: &Package, dependency: &Dependency) -> Vec<Spot> {
        let places = [
            self.spot(&[
                "packages",
                self.key_of(user),
                dependency.section,
                &dependency.name,
            ]),
            self.spot(&["dependencies", &user.name, "requires", &dependency.name]),
        ];
        places
            .into_iter()
            .flatten()
            .filter(|spot| spot.text() == dependency.range.value)
            .collect()
    }

    /// The packages from a registry that need this one and have no copy of their own, each with its range.
    pub fn outside_users_of(&self, name: &str) -> Vec<(&str, &str)> {
        let Some(Json::Object(entries)) = self.json.get(&["packages"]) else {
            return Vec::new();
        };
        let mut users = Vec::from_iter(entries.iter().filter_map(|(key, entry)| {
            let user = key
                .strip_prefix("node_modules/")
                .filter(|it| !it.contains("node_modules/"))?;
            let mut sections = ["peerDependencies", "dependencies"].into_iter();
            let range = sections.find_map(|section| entry.get(&[section, name]))?;
            let copy = format!("{key}/node_modules/{name}");
            let has_copy = self.json.get(&["packages", &copy]).is_some();
            (!has_copy).then_some((user, range.as_str()?))
        }));
        users.sort_unstable();
        users
    }

    /// Whether it gives the user the workspace's own package of this name, and no copy from a registry.
    pub fn links(&self, user: &Package, name: &str) -> bool {
        let copy = format!("node_modules/{name}");
        let mut nested = text::folders_above(&text::join_path(self.key_of(user), "package.json"))
            .map(|folder| text::join_path(folder, &copy))
            .collect::<Vec<_>>()
            .into_iter();
        let nearest = nested.find_map(|key| self.json.get(&["packages", &key]));
        nearest.is_some_and(|entry| matches!(entry.get(&["link"]), Some(Json::True)))
    }
}
