//! `Cargo.toml`, with the workspace and the lock file that go with it.

mod dependents;
mod lock;
mod parse;
pub mod workspace;
mod write;

use std::sync::Arc;

use anyhow::Result;

pub use self::dependents::{Graph, accepts};
pub use self::lock::Lock;
pub use self::parse::{Dependency, Manifest, read};
use super::{Draft, Kind, NewVersion, Package, Tree};
use crate::text::{self, Source};
use crate::version::Syntax;

pub struct CargoToml;

impl Kind for CargoToml {
    fn name(&self) -> &'static str {
        "Cargo.toml"
    }

    fn syntax(&self) -> Syntax {
        Syntax::SemVer
    }

    fn claims(&self, path: &str) -> bool {
        text::split_path(path).1 == "Cargo.toml"
    }

    fn read(&self, source: &Arc<Source>) -> Option<Package> {
        let mut manifest = read(&source.text);
        let mut package = Package::new(&Self, source);
        package.name = manifest.name.clone().unwrap_or(package.name);
        package.problems.extend(manifest.problem.take());
        Some(package.with_details(manifest))
    }

    fn complete(&self, package: Package, tree: &dyn Tree) -> Result<Option<Package>> {
        workspace::inherit(package, tree)
    }

    fn write(&self, changes: &[NewVersion], tree: &dyn Tree, draft: &mut Draft) -> Result<()> {
        write::set_versions(changes, tree, draft)
    }
}

impl Package {
    /// Whether this crate's users need the crate of that name.
    pub fn needs(&self, name: &str) -> bool {
        let mut dependencies = self
            .cargo()
            .into_iter()
            .flat_map(|manifest| &manifest.dependencies);
        dependencies.any(|dependency| dependency.name == name && !dependency.dev)
    }

    pub fn cargo(&self) -> Option<&Manifest> {
        self.details()
    }
}
