//! Which crates of a tree depend on which.

use std::rc::Rc;

use anyhow::Result;
use foldhash::{HashMap, HashSet};

use super::{Lock, workspace};
use crate::change::{Package, View};
use crate::ecosystem::cargo::CargoToml;
use crate::model::manifest::cargo::Dependency;
use crate::text::{self, Spot};

/// A requirement on a crate of the same tree.
#[derive(Clone)]
pub struct Requirement {
    pub text: String,
    pub written: Spot,
    /// It names a registry's crate, and `[patch]` puts this one in its place where it fits.
    pub patched: bool,
}

/// A requirement that cargo cannot read accepts no version.
pub fn accepts(requirement: &str, version: &str) -> bool {
    // A version that cannot be read has a finding of its own.
    let Ok(version) = semver::Version::parse(version) else {
        return true;
    };
    semver::VersionReq::parse(requirement).is_ok_and(|wanted| wanted.matches(&version))
}

impl Requirement {
    pub fn accepts(&self, version: &str) -> bool {
        accepts(&self.text, version)
    }
}

#[derive(Default)]
pub struct Graph {
    /// The crates, by the file and the position at which their version is written.
    by_place: HashMap<(String, usize), Vec<Package>>,
    /// By a crate's folder, the lock files that hold it.
    locks: HashMap<String, Vec<Rc<Lock>>>,
    /// By the folder of the crate that is used.
    requirements: HashMap<String, Vec<Requirement>>,
    /// By a crate's folder, those of the crates that it uses.
    uses: HashMap<String, Vec<String>>,
}

/// The folder of the crate that a dependency leads to, and whether by `[patch]`.
pub fn folder_of(
    dependency: &Dependency,
    user: &Package,
    root: Option<&Package>,
) -> Option<(String, bool)> {
    if let Some(path) = &dependency.path {
        return Some((text::join_path(user.folder(), path), false));
    }
    let root = root.unwrap_or(user);
    let patch = root
        .cargo()?
        .patches
        .iter()
        .find(|patch| patch.name == dependency.name)?;
    Some((text::join_path(root.folder(), patch.path.as_ref()?), true))
}

pub fn place_of(version: &Spot) -> (String, usize) {
    (version.source.path.clone(), version.span.start)
}

impl Graph {
    pub fn of(view: &View) -> Result<Rc<Self>> {
        view.memo().get("", || {
            let (mut graph, mut manifests) = (Self::default(), Vec::new());
            for path in view.paths_of(&CargoToml)? {
                manifests.extend(view.parsed(&path, &CargoToml)?);
            }
            let by_path: HashMap<_, _> = manifests
                .iter()
                .map(|manifest| (manifest.path(), manifest))
                .collect();
            for user in &manifests {
                let root = workspace::root_of(view, user)?;
                graph.add(
                    user,
                    root.and_then(|root| by_path.get(&*root.source.path).copied()),
                );
            }
            graph.locks = graph.find_locks(&manifests, view)?;
            for manifest in manifests {
                if let Some(package) = workspace::inherit(manifest, view)? {
                    let place = place_of(&package.written);
                    graph.by_place.entry(place).or_default().push(package);
                }
            }
            Ok(graph)
        })
    }

    fn add(&mut self, user: &Package, root: Option<&Package>) {
        let Some(manifest) = user.cargo() else {
            return;
        };
        let shared = manifest
            .workspace
            .iter()
            .flat_map(|workspace| &workspace.dependencies);
        for dependency in manifest
            .dependencies
            .iter()
            .chain(shared)
            .chain(&manifest.patches)
        {
            let Some((folder, patched)) = folder_of(dependency, user, root) else {
                continue;
            };
            if let Some(requirement) = &dependency.requirement {
                let (text, written) = (
                    requirement.value.clone(),
                    user.spot(requirement.span.clone()),
                );
                let of_crate = self.requirements.entry(folder.clone()).or_default();
                of_crate.push(Requirement {
                    text,
                    written,
                    patched,
                });
            }
            self.uses
                .entry(user.folder().to_owned())
                .or_default()
                .push(folder);
        }
        // What it inherits is declared there.
        if let Some(root) = root
            && manifest
                .dependencies
                .iter()
                .any(|dependency| dependency.inherited)
        {
            self.uses
                .entry(user.folder().to_owned())
                .or_default()
                .push(root.folder().to_owned());
        }
    }

    pub fn requirements_on(&self, package: &Package) -> &[Requirement] {
        self.requirements
            .get(package.folder())
            .map_or(&[], Vec::as_slice)
    }

    /// The crates whose version is written where this one's is.
    pub fn sharing_version_of(&self, package: &Package) -> &[Package] {
        let crates = self.by_place.get(&place_of(&package.written));
        crates.map_or(&[], Vec::as_slice)
    }

    pub fn locks_of(&self, package: &Package) -> &[Rc<Lock>] {
        self.locks.get(package.folder()).map_or(&[], Vec::as_slice)
    }

    /// A lock file holds its own crates, and all that those lead to.
    fn find_locks(
        &self,
        manifests: &[Package],
        view: &View,
    ) -> Result<HashMap<String, Vec<Rc<Lock>>>> {
        let mut owners: HashMap<_, (_, Vec<&str>)> = HashMap::default();
        for manifest in manifests {
            if let Some(lock) = workspace::lock_of(view, manifest)? {
                let (_, folders) = owners
                    .entry(lock.source.path.clone())
                    .or_insert((lock, Vec::new()));
                folders.push(manifest.folder());
            }
        }
        let mut locks: HashMap<_, Vec<_>> = HashMap::default();
        for (lock, mut pending) in owners.into_values() {
            let mut reached = HashSet::default();
            while let Some(folder) = pending.pop() {
                if reached.insert(folder) {
                    locks
                        .entry(folder.to_owned())
                        .or_default()
                        .push(lock.clone());
                    let used = self.uses.get(folder).into_iter().flatten();
                    pending.extend(used.map(String::as_str));
                }
            }
        }
        Ok(locks)
    }
}
