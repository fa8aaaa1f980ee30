//! Reads `package.json`.

use std::sync::Arc;

use anyhow::Result;

use super::PackageJson;
use super::json::{self, Json};
use super::workspace::Root;
use crate::change::ecosystem::Read;
use crate::change::ignore::{Ignored, in_foreign_folder};
use crate::change::{Package, View};
use crate::model::manifest::Manifest;
use crate::model::manifest::npm::{Dependency, Module};
use crate::model::toml::Located;
use crate::model::{Problem, Trouble};
use crate::text::{self, Source, regex};
use crate::words::{Phrase, say};

fn version(json: &Json, text: &str) -> Result<Located, Problem> {
    let (trouble, message) = match json.get(&["version"]) {
        Some(Json::Text(version)) => return Ok(version.clone()),
        Some(Json::Escaped(_)) => (Trouble::Unknown, say!("version-not-plain")),
        Some(_) => (Trouble::Broken, say!("json-version-no-string")),
        None => {
            return Err(Problem::new(
                Trouble::Unknown,
                say!("file-states-no-version"),
                0..0,
            ));
        }
    };
    let key = regex!(r#""version""#).find(text);
    Err(Problem::new(
        trouble,
        message,
        key.map_or(0..0, |key| key.range()),
    ))
}

const SECTIONS: [&str; 4] = [
    "dependencies",
    "devDependencies",
    "optionalDependencies",
    "peerDependencies",
];

fn module(json: &Json) -> Module {
    let mut module = Module::default();
    if let Some(Json::List(patterns)) = json
        .get(&["workspaces", "packages"])
        .or(json.get(&["workspaces"]))
    {
        module.workspaces = patterns
            .iter()
            .filter_map(Json::as_str)
            .map(String::from)
            .collect();
    }
    for section in SECTIONS {
        let Some(Json::Object(entries)) = json.get(&[section]) else {
            continue;
        };
        for (name, range) in entries {
            if let Json::Text(range) = range {
                module.dependencies.push(Dependency {
                    section,
                    name: name.clone(),
                    range: range.clone(),
                });
            }
        }
    }
    module.dependencies.sort_by_key(|it| it.range.span.start);
    module
}

impl Package {
    pub(super) fn npm(&self) -> Option<&Module> {
        match &self.manifest {
            Manifest::Npm(module) => Some(module),
            _ => None,
        }
    }
}

impl Read for PackageJson {
    fn name(&self) -> &'static str {
        "package.json"
    }

    fn claims(&self, path: &str) -> bool {
        text::split_path(path).1 == "package.json"
    }

    fn takes_only_semver(&self) -> bool {
        true
    }

    fn covers(&self, path: &str) -> bool {
        self.claims(path)
            || regex!(
                r"(^|/)(package-lock.json|npm-shrinkwrap.json|pnpm-lock.yaml|(yarn|bun).lock)$"
            )
            .is_match(path)
    }

    fn read(&self, source: &Arc<Source>) -> Option<Package> {
        let (json, comment) = match json::parse(source) {
            Ok(read) => read,
            Err(problem) => return Some(Package::holding(&Self, source, None, Err(problem))),
        };
        let name = json.get(&["name"]).and_then(Json::as_str);
        let mut package = Package::holding(&Self, source, name, version(&json, &source.text));
        if let Some(span) = comment.filter(|_| self.claims(&source.path)) {
            let problem = Problem::new(Trouble::Misread, say!("json-not-plain"), span);
            package.problems.push(problem);
        }
        if self.claims(&source.path) {
            // npm takes any string but the empty one for true.
            package.private = json.get(&["private"]).is_some_and(|flag| {
                matches!(flag, Json::True) || flag.as_str().is_some_and(|it| !it.is_empty())
            });
            package.manifest = Manifest::Npm(module(&json).into());
        }
        Some(package)
    }

    /// Most files of this name only list a project's tools. One that no setting names is a package
    /// if it has a version, and is a workspace's member or the repository's own public package.
    fn complete(&self, package: Package, view: &View) -> Result<Option<Package>> {
        let has_none = package.version.is_none() && package.has(Trouble::Unknown);
        let is_tools = has_none || package.private && package.folder().is_empty();
        Ok((view.project.config.mentions(package.path()) || !is_tools).then_some(package))
    }

    fn passes_over(&self, view: &View, path: &str) -> Result<Option<Ignored>> {
        Ok((path != "package.json" && !self.is_listed(view, path)?).then_some(Ignored::Unlisted))
    }

    fn is_listed(&self, view: &View, path: &str) -> Result<bool> {
        let root = Root::of(view, path)?;
        Ok(root.is_some_and(|root| {
            root.lists(path) && !in_foreign_folder(&text::join_path(&root.folder, "package.json"))
        }))
    }

    fn why_no_package(&self, view: &View, path: &str) -> Result<Option<Phrase>> {
        let has_version = view
            .parsed(path, &Self)?
            .is_some_and(|it| it.version.is_some());
        Ok(has_version.then(|| say!("passed-not-named")))
    }
}
