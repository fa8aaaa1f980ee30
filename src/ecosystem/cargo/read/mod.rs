//! Finds and reads crates, their workspaces and their lock files.

mod dependents;
mod lock;
mod parse;
pub mod workspace;

use std::sync::Arc;

use anyhow::Result;

pub use self::dependents::{Graph, accepts, folder_of, place_of};
pub use self::lock::Lock;
pub use self::parse::read;
use super::CargoToml;
use crate::change::ecosystem::Read;
use crate::change::ignore::in_foreign_folder;
use crate::change::{Change, Package, View};
use crate::git::Filter;
use crate::model::Trouble;
use crate::model::manifest::Manifest;
use crate::model::manifest::cargo::Crate;
use crate::model::toml::Located;
use crate::text::{self, Source, regex};
use crate::words::{Phrase, say};

impl Read for CargoToml {
    fn name(&self) -> &'static str {
        "Cargo.toml"
    }

    fn claims(&self, path: &str) -> bool {
        text::split_path(path).1 == "Cargo.toml"
    }

    fn takes_only_semver(&self) -> bool {
        true
    }

    fn covers(&self, path: &str) -> bool {
        self.claims(path) || is_lock(path)
    }

    fn read(&self, source: &Arc<Source>) -> Option<Package> {
        let mut manifest = read(source);
        let mut package = Package::new(&Self, source);
        package.name = manifest.name.clone().unwrap_or(package.name);
        package.problems.extend(manifest.problem.take());
        package.manifest = Manifest::Crate(manifest.into());
        Some(package)
    }

    fn complete(&self, package: Package, view: &View) -> Result<Option<Package>> {
        workspace::inherit(package, view)
    }

    fn path_in(&self, folder: &str) -> Option<String> {
        Some(text::join_path(folder, "Cargo.toml"))
    }

    fn why_no_package(&self, view: &View, path: &str) -> Result<Option<Phrase>> {
        let is_workspace = workspace::root_in(view, text::split_path(path).0)?.is_some();
        Ok((!is_workspace).then(|| say!("passed-no-version")))
    }

    fn shared_version(&self, view: &View, folder: &str) -> Result<Option<Located>> {
        Ok(workspace::root_in(view, folder)?.and_then(|root| root.version().cloned()))
    }

    /// Only a workspace outside the crate's test or vendor folder counts.
    fn is_listed(&self, view: &View, path: &str) -> Result<bool> {
        for folder in text::folders_above(path).skip(1) {
            if let Some(root) = workspace::root_in(view, folder)?
                && root.lists(path)
            {
                return Ok(!in_foreign_folder(&root.source.path)
                    && view.ignores_place(&root.source.path, self)?.is_none());
            }
        }
        Ok(false)
    }

    fn is_template(&self, package: &Package) -> bool {
        let has_mark = |text: &str| text.contains("{{") || text.contains("{%");
        let text = &package.source.text;
        // Braces in a string are a tool's own templates, as in cargo-release's settings.
        let has_bare_mark =
            || has_mark(&regex!(r#""[^"\n]*"|'[^'\n]*'|#.*"#).replace_all(text, ""));
        let is_unnamed = || regex!(r"(?m)^\s*(name|version)\s*=.*\{\{").is_match(text);
        has_mark(&package.name) || package.has(Trouble::Broken) && (has_bare_mark() || is_unnamed())
    }

    fn is_affected_by(&self, _: &View, path: &str) -> bool {
        is_lock(path)
    }

    /// The crates below a workspace whose version changes, or below a lock file that is new or moves them by itself.
    fn affected(&self, change: &Change, changed: &[String]) -> Result<Vec<String>> {
        let mut manifests = Vec::new();
        let has_manifest = changed.iter().any(|path| self.claims(path));
        for path in changed {
            let folder = text::split_path(path).0;
            let shared = |view| anyhow::Ok(self.shared_version(view, folder)?.map(|it| it.value));
            if self.claims(path) && shared(&change.old)? != shared(&change.new)?
                || is_lock(path) && change.old.snapshot.entry(path)?.is_none()
                || is_lock(path) && !has_manifest && moves_crates(change, path)?
            {
                let is_manifest = |path: &str| self.claims(path);
                manifests.extend(
                    change
                        .new
                        .snapshot
                        .files_below(folder, Filter::files(&is_manifest))?,
                );
            }
        }
        Ok(manifests)
    }
}

fn moves_crates(change: &Change, lock: &str) -> Result<bool> {
    let (old, new) = (
        workspace::lock_at(&change.old, lock)?,
        workspace::lock_at(&change.new, lock)?,
    );
    Ok(old
        .zip(new)
        .is_some_and(|(old, new)| old.local_crates().ne(new.local_crates())))
}

pub(super) fn is_lock(path: &str) -> bool {
    text::split_path(path).1 == "Cargo.lock"
}

impl Package {
    /// Whether this crate's users need the crate of that name.
    pub(super) fn needs(&self, name: &str) -> bool {
        let mut dependencies = self
            .cargo()
            .into_iter()
            .flat_map(|manifest| &manifest.dependencies);
        dependencies.any(|dependency| dependency.name == name && !dependency.dev)
    }

    /// Whether it takes over the workspace's dependency on the crate of that name.
    pub(super) fn inherits(&self, name: &str) -> bool {
        let mut dependencies = self
            .cargo()
            .into_iter()
            .flat_map(|manifest| &manifest.dependencies);
        dependencies.any(|dependency| dependency.name == name && dependency.inherited)
    }

    pub(super) fn cargo(&self) -> Option<&Crate> {
        match &self.manifest {
            Manifest::Crate(manifest) => Some(manifest),
            _ => None,
        }
    }
}
