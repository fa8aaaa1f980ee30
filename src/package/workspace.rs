//! Cargo workspaces: which one a crate is in, and what it inherits.

use std::sync::Arc;

use anyhow::Result;
use globset::GlobBuilder;

use super::{Content, Package, View};
use crate::manifest::cargo::{Inheritable, Manifest, Workspace};
use crate::manifest::toml::Located;
use crate::manifest::{Format, Problem, Trouble};
use crate::text::{self, Source, Span};
use crate::words::say;

#[derive(Clone, Debug)]
pub struct Crate {
    pub manifest: Arc<Manifest>,
    /// The crate's own manifest, or its workspace's.
    pub version_source: Arc<Source>,
    pub version_span: Span,
    pub private: bool,
}

impl Crate {
    pub(super) fn new(manifest: Manifest, source: Arc<Source>) -> Self {
        Self {
            manifest: manifest.into(),
            version_source: source,
            version_span: 0..0,
            private: false,
        }
    }
}

/// A manifest with a `[workspace]` table, or one too broken to tell.
#[derive(Debug)]
pub struct Root {
    pub source: Arc<Source>,
    pub workspace: Option<Arc<Workspace>>,
}

impl Root {
    pub fn folder(&self) -> &str {
        text::split_path(&self.source.path).0
    }

    /// The version that members may inherit.
    pub fn version(&self) -> Option<&Located> {
        self.workspace.as_ref()?.version.as_ref()
    }

    fn lists(&self, patterns: fn(&Workspace) -> &[String], folder: &str) -> bool {
        let Some((workspace, folder)) = self
            .workspace
            .as_ref()
            .zip(text::inside(folder, self.folder()))
        else {
            return false;
        };
        patterns(workspace)
            .iter()
            .map(|pattern| text::join_path("", pattern))
            .any(|pattern| {
                let glob = || GlobBuilder::new(&pattern).literal_separator(true).build();
                let may_match = pattern
                    .find(['*', '?', '['])
                    .is_some_and(|wildcard| folder.starts_with(&pattern[..wildcard]));
                pattern == folder
                    || may_match && glob().is_ok_and(|glob| glob.compile_matcher().is_match(folder))
            })
    }
}

/// Members say `workspace = true` all over, so the word alone would have every one of them parsed.
fn may_be_root(manifest: &str) -> bool {
    memchr::memmem::find_iter(manifest.as_bytes(), "workspace").any(|at| {
        let after = manifest[at + "workspace".len()..].trim_start_matches([' ', '\t', '"', '\'']);
        !after
            .strip_prefix('=')
            .is_some_and(|value| value.trim_start().starts_with("true"))
    })
}

impl View<'_> {
    pub fn root_in(&self, folder: &str) -> Result<Option<Arc<Root>>> {
        if let Some(known) = self.roots.borrow().get(folder) {
            return Ok(known.clone());
        }
        let path = text::join_path(folder, "Cargo.toml");
        let likely = self
            .snapshot
            .source(&path)?
            .is_some_and(|source| may_be_root(&source.text));
        let parsed = if likely {
            self.parsed(&path, Format::Cargo)?
        } else {
            None
        };
        let root = parsed.and_then(|package| {
            let broken = package
                .problems
                .iter()
                .any(|problem| problem.trouble != Trouble::Misread);
            let workspace = package
                .cargo()?
                .manifest
                .workspace
                .clone()
                .filter(|_| !broken);
            (broken || workspace.is_some()).then(|| {
                Arc::new(Root {
                    workspace,
                    source: package.source,
                })
            })
        });
        self.roots
            .borrow_mut()
            .insert(folder.to_owned(), root.clone());
        Ok(root)
    }

    /// The workspace of the crate at `path`, found as cargo finds it.
    pub fn root_of(&self, path: &str, manifest: &Manifest) -> Result<Option<Arc<Root>>> {
        let own = text::split_path(path).0;
        if let Some(named) = &manifest.root {
            return Some(text::join_path(own, named))
                .filter(|folder| !folder.starts_with(".."))
                .map_or(Ok(None), |folder| self.root_in(&folder));
        }
        for folder in text::folders_above(path) {
            let excluded = |root: &Root| {
                text::folders_above(path)
                    .any(|above| root.lists(|workspace| &workspace.exclude, above))
            };
            if let Some(root) = self
                .root_in(folder)?
                .filter(|root| !excluded(root) || root.lists(|workspace| &workspace.members, own))
            {
                return Ok(Some(root));
            }
        }
        Ok(None)
    }

    /// Whether a workspace outside the crate's test or vendor folder lists it.
    pub(super) fn is_listed_member(&self, path: &str) -> Result<bool> {
        let own = text::split_path(path).0;
        for folder in text::folders_above(path).skip(1) {
            if let Some(root) = self
                .root_in(folder)?
                .filter(|root| root.lists(|workspace| &workspace.members, own))
            {
                return Ok(!self.ignores_place(&root.source.path, Format::Cargo)?);
            }
        }
        Ok(false)
    }

    /// Fills in a crate's version. A manifest with no version and no problem is no package.
    pub(super) fn inherit(&self, mut package: Package) -> Result<Option<Package>> {
        let Content::Cargo(krate) = &mut package.content else {
            return Ok(Some(package));
        };
        let manifest = &krate.manifest;
        let inherits = matches!(manifest.version, Some(Inheritable::Inherited(_)))
            || matches!(manifest.private, Some(Inheritable::Inherited(_)));
        let root = if inherits {
            self.root_of(&package.source.path, manifest)?
        } else {
            None
        };
        let workspace = root.as_ref().and_then(|root| root.workspace.as_ref());
        krate.private = match manifest.private {
            Some(Inheritable::Own(private)) => private,
            Some(Inheritable::Inherited(_)) => workspace.is_some_and(|workspace| workspace.private),
            None => false,
        };
        let version = match (&manifest.version, &root) {
            (Some(Inheritable::Own(version)), _) => Some(version.clone()),
            (Some(Inheritable::Inherited(span)), None) => {
                let message = say!("workspace-missing");
                package
                    .problems
                    .push(Problem::new(Trouble::Unknown, message, span.clone()));
                None
            }
            (Some(Inheritable::Inherited(span)), Some(root)) => {
                if workspace.is_some_and(|workspace| workspace.version.is_none()) {
                    let message = say!("workspace-without-version", path = root.source.path);
                    package
                        .problems
                        .push(Problem::new(Trouble::Broken, message, span.clone()));
                }
                krate.version_source = root.source.clone();
                root.version().cloned()
            }
            (None, _) => None,
        };
        if let Some(version) = version {
            (package.version, krate.version_span) = (Some(version.value), version.span);
        }
        Ok((package.version.is_some() || !package.problems.is_empty()).then_some(package))
    }

    /// The lock file that holds a crate, if there is one.
    pub fn lock_of(&self, package: &Package) -> Result<Option<Arc<Source>>> {
        let Some(krate) = package.cargo() else {
            return Ok(None);
        };
        let root = self.root_of(package.path(), &krate.manifest)?;
        self.snapshot.source(&text::join_path(
            root.as_ref().map_or(package.folder(), |root| root.folder()),
            "Cargo.lock",
        ))
    }
}
