//! The files that hold versions. Each kind is a module behind [`Kind`], and a line in [`KINDS`].

pub mod cargo;
pub mod changelog;
mod draft;
mod json;
pub mod maven;
pub mod npm;
mod package;
pub mod pattern;
pub mod plain;
mod problem;
pub mod python;
pub mod ruyi;
pub mod spec;
pub mod toml;
mod tree;

use std::sync::Arc;

use anyhow::Result;

pub use self::draft::{Draft, Rewrite};
pub use self::package::Package;
use self::problem::{BOM, not_utf8, start_of, unreadable};
pub use self::problem::{Problem, Trouble, conflict_markers, is_placeholder};
pub use self::tree::{Memo, Tree};
use crate::text::{self, Source, Span, Spot};
use crate::version::Syntax;

pub static KINDS: &[&dyn Kind] = &[
    &changelog::Changelog,
    &spec::SpecFile,
    &cargo::CargoToml,
    &ruyi::RuyiManifest,
];

/// The kinds that are read only where the settings name a file.
static ON_REQUEST: &[&dyn Kind] = &[
    &maven::Pom,
    &npm::PackageJson,
    &python::PyProject,
    &plain::VersionFile,
];

pub trait Kind: Sync {
    fn name(&self) -> &'static str;

    fn syntax(&self) -> Syntax;

    /// Whether a file at this path is of this kind. Its content may still say otherwise.
    fn claims(&self, path: &str) -> bool;

    /// Reads one file without looking at any other. `None` if it is no manifest after all.
    fn read(&self, source: &Arc<Source>) -> Option<Package>;

    /// Adds what other files say. `None` if with that it is no package.
    fn complete(&self, package: Package, _tree: &dyn Tree) -> Result<Option<Package>> {
        Ok(Some(package))
    }

    /// The folder that holds the files of the package whose manifest is at `path`.
    fn folder<'p>(&self, path: &'p str) -> &'p str {
        text::split_path(path).0
    }

    /// Where `part` of the version is written. Where it comes from several places, `other` is a
    /// version to compare with, and the place that makes the difference is meant.
    fn locate(&self, package: &Package, part: Span, _other: Option<&str>) -> Spot {
        package.written.part(part)
    }

    /// Fails where the version is known, but is not this repository's to change.
    fn ensure_editable(&self, _package: &Package) -> Result<()> {
        Ok(())
    }

    /// Puts new versions in the manifests, and in the files that must follow them.
    fn write(&self, changes: &[NewVersion], _tree: &dyn Tree, draft: &mut Draft) -> Result<()> {
        for change in changes {
            draft.replace(&change.package.written, change.version);
        }
        Ok(())
    }
}

pub struct NewVersion<'a> {
    pub package: &'a Package,
    pub version: &'a str,
    pub purpose: Purpose<'a>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose<'a> {
    /// What the build works out, such as `%autorelease`, is left to it.
    Commit,
    /// The same, and what is built becomes this commit of upstream's.
    Snapshot(spec::snapshot::Snapshot<'a>),
    /// The version is written just as given.
    Build,
}

impl std::fmt::Debug for dyn Kind {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(self.name())
    }
}

impl PartialEq for dyn Kind {
    fn eq(&self, other: &Self) -> bool {
        self.name() == other.name()
    }
}

pub fn kind_of(path: &str) -> Option<&'static dyn Kind> {
    KINDS.iter().copied().find(|kind| kind.claims(path))
}

/// The kind that a file would have if the settings named it, where its name shows that.
pub fn kind_on_request(path: &str) -> Option<&'static dyn Kind> {
    ON_REQUEST.iter().copied().find(|kind| kind.claims(path))
}

/// The kind of a file that the settings name, and that is none of [`KINDS`].
pub fn kind_of_named(path: &str) -> &'static dyn Kind {
    kind_on_request(path).unwrap_or(match path.rsplit('.').next() {
        Some("json" | "jsonc") => &npm::PackageJson,
        Some("xml" | "pom") => &maven::Pom,
        _ => &plain::VersionFile,
    })
}

/// A package whose version stands in one piece. One with no name goes by its path.
fn package_of(
    kind: &'static dyn Kind,
    source: &Arc<Source>,
    name: Option<&str>,
    version: Result<toml::Located, Problem>,
) -> Package {
    let mut package = Package::new(kind, source);
    package.name = name.unwrap_or(&source.path).to_owned();
    match version {
        Ok(version) => package.set_version(&version.value, Spot::new(source, version.span)),
        Err(problem) => package.problems.push(problem),
    }
    package
}

/// Writes packages of any kinds. Those of one kind go together, since they may share files.
pub fn write_all(mut changes: Vec<NewVersion>, tree: &dyn Tree, draft: &mut Draft) -> Result<()> {
    changes.sort_by_key(|change| change.package.kind.name());
    for group in changes.chunk_by(|a, b| a.package.kind == b.package.kind) {
        group[0].package.kind.write(group, tree, draft)?;
    }
    Ok(())
}

/// The span of `part`, which must be a slice of `text`.
pub fn span_in(text: &str, part: &str) -> Span {
    let start = part.as_ptr() as usize - text.as_ptr() as usize;
    start..start + part.len()
}
