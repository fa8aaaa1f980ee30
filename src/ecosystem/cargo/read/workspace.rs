//! Cargo workspaces: which one a crate is in, and what it inherits.

use std::collections::BTreeSet;
use std::rc::Rc;
use std::sync::Arc;

use anyhow::Result;

use super::Lock;
use crate::change::{Package, View};
use crate::ecosystem::cargo::CargoToml;
use crate::ecosystem::workspace::Folders;
use crate::model::manifest::cargo::{Dependency, Inheritable, Workspace};
use crate::model::toml::Located;
use crate::model::{Problem, Trouble};
use crate::text::{self, Source, Spot};
use crate::words::say;

/// A manifest with a `[workspace]` table, or one too broken to tell.
pub struct Root {
    pub source: Arc<Source>,
    workspace: Option<Arc<Workspace>>,
    members: Folders,
    excluded: Folders,
}

impl Root {
    pub fn folder(&self) -> &str {
        text::split_path(&self.source.path).0
    }

    /// The version that members may inherit.
    pub fn version(&self) -> Option<&Located> {
        self.workspace.as_ref()?.version.as_ref()
    }

    /// The dependency that a member takes over with `workspace = true`.
    pub fn dependency(&self, key: &str) -> Option<&Dependency> {
        let declared = &self.workspace.as_ref()?.dependencies;
        declared.iter().find(|dependency| dependency.key == key)
    }

    /// Whether `members` has the crate whose manifest is at `path`.
    pub fn lists(&self, path: &str) -> bool {
        text::inside(text::split_path(path).0, self.folder())
            .is_some_and(|folder| self.members.has(folder))
    }

    pub fn member_paths(&self, view: &View) -> Result<BTreeSet<String>> {
        self.members.manifests(view, self.folder(), "Cargo.toml")
    }

    /// As in cargo, only a member that is named outright escapes `exclude`.
    fn excludes(&self, path: &str) -> bool {
        text::inside(path, self.folder())
            .is_some_and(|path| self.excluded.hold(path) && !self.members.hold(path))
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

fn read_root(view: &View, folder: &str) -> Result<Option<Rc<Root>>> {
    let path = text::join_path(folder, "Cargo.toml");
    if !view
        .snapshot
        .source(&path)?
        .is_some_and(|source| may_be_root(&source.text))
    {
        return Ok(None);
    }
    let Some(package) = view.parsed(&path, &CargoToml)? else {
        return Ok(None);
    };
    let broken = package
        .problems
        .iter()
        .any(|problem| !problem.trouble.leaves_version());
    let mut root = Root {
        source: package.source.clone(),
        workspace: None,
        members: Folders::default(),
        excluded: Folders::default(),
    };
    if !broken {
        let Some(workspace) = package
            .cargo()
            .and_then(|manifest| manifest.workspace.clone())
        else {
            return Ok(None);
        };
        root.members = Folders::new(&workspace.members);
        root.excluded = Folders::new(&workspace.exclude);
        root.workspace = Some(workspace);
    }
    Ok(Some(root.into()))
}

/// The workspace that starts in this folder.
pub fn root_in(view: &View, folder: &str) -> Result<Option<Rc<Root>>> {
    let memo = view.memo_of_file(&text::join_path(folder, "Cargo.toml"));
    let root = memo.get(folder, || read_root(view, folder))?;
    Ok((*root).clone())
}

/// The workspace of a crate, found as cargo finds it.
pub fn root_of(view: &View, package: &Package) -> Result<Option<Rc<Root>>> {
    if let Some(named) = package.cargo().and_then(|manifest| manifest.root.as_ref()) {
        let folder = text::join_path(package.folder(), named);
        return if folder.starts_with("..") {
            Ok(None)
        } else {
            root_in(view, &folder)
        };
    }
    for folder in text::folders_above(package.path()) {
        if let Some(root) = root_in(view, folder)?
            && !root.excludes(package.path())
        {
            return Ok(Some(root));
        }
    }
    Ok(None)
}

/// Whether the crate lies in a workspace that does not list it.
pub fn is_unlisted(view: &View, package: &Package) -> Result<bool> {
    let path = package.path();
    Ok(root_of(view, package)?.is_some_and(|root| root.source.path != path && !root.lists(path)))
}

/// The lock file that holds a crate.
pub fn lock_of(view: &View, package: &Package) -> Result<Option<Rc<Lock>>> {
    if package.cargo().is_none() {
        return Ok(None);
    }
    let root = root_of(view, package)?;
    let folder = root.as_ref().map_or(package.folder(), |root| root.folder());
    lock_at(view, &text::join_path(folder, "Cargo.lock"))
}

pub fn lock_at(view: &View, path: &str) -> Result<Option<Rc<Lock>>> {
    let lock = view.memo_of_file(path).get(path, || {
        let source = view.snapshot.source(path)?;
        Ok(source.map(|source| Rc::new(Lock::read(source))))
    })?;
    Ok((*lock).clone())
}

/// Fills in a crate's version. A manifest with no version and no problem is no package.
pub fn inherit(mut package: Package, view: &View) -> Result<Option<Package>> {
    let Some(manifest) = package.cargo() else {
        return Ok(Some(package));
    };
    let (version, private) = (manifest.version.clone(), manifest.private.clone());
    package.private = match private {
        Some(Inheritable::Own(private)) => private,
        Some(Inheritable::Inherited(_)) => root_of(view, &package)?.is_some_and(|root| {
            root.workspace
                .as_ref()
                .is_some_and(|workspace| workspace.private)
        }),
        None => false,
    };
    match version {
        Some(Inheritable::Own(version)) => {
            package.set_version(&version.value, package.spot(version.span))
        }
        Some(Inheritable::Inherited(span)) => match root_of(view, &package)? {
            Some(root) => {
                if let Some(version) = root.version() {
                    package.set_version(
                        &version.value,
                        Spot::new(&root.source, version.span.clone()),
                    );
                } else if root.workspace.is_some() {
                    let message = say!("workspace-without-version", path = root.source.path);
                    package
                        .problems
                        .push(Problem::new(Trouble::Broken, message, span));
                }
            }
            None => package.problems.push(Problem::new(
                Trouble::Unknown,
                say!("workspace-missing"),
                span,
            )),
        },
        None => {}
    }
    let is_package = package.version.is_some() || !package.problems.is_empty();
    Ok(is_package.then_some(package))
}
