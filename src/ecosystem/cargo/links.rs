//! What crates require of each other, and of others.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use anyhow::Result;
use foldhash::{HashMap, HashSet};

use super::CargoToml;
use super::read::workspace::{self, Root};
use super::read::{accepts, folder_of};
use crate::change::ignore::in_foreign_folder;
use crate::change::{Change, Facts, Package, Step, View};
use crate::ecosystem::workspace::{Locked, Requirement, Unreleased, UnreleasedSource, Workspace};
use crate::model::manifest::cargo::Dependency;
use crate::text::{self, Spot};

impl Workspace for CargoToml {
    fn requirements(
        &self,
        view: &View,
        on: &[&Package],
        edited: &[&String],
    ) -> Result<Vec<Requirement>> {
        let edited = Vec::from_iter(
            edited
                .iter()
                .copied()
                .filter(|path| !in_foreign_folder(path)),
        );
        let members = HashSet::from_iter(on.iter().map(|member| member.path()));
        let is_edited = HashSet::from_iter(edited.iter().map(|path| path.as_str()));
        let mut requirements = Vec::new();
        for user in view.users_of(on, &edited)? {
            // A private crate that its workspace does not list may long have been dead.
            let is_apart = view.read(user.path(), &Self)?.is_some_and(|it| it.private)
                && workspace::is_unlisted(view, &user)?;
            for (dependency, on, is_patched) in view.links_of(&user)? {
                if let Some(located) = &dependency.requirement
                    && (members.contains(on.as_str()) || is_edited.contains(user.path()))
                {
                    requirements.push(Requirement {
                        user: user.path().to_owned(),
                        on,
                        text: located.value.clone(),
                        written: user.spot(located.span.clone()),
                        is_binding: !is_patched && !is_apart,
                        is_for_development: dependency.dev,
                    });
                }
            }
        }
        Ok(requirements)
    }

    fn accepts(&self, requirement: &str, version: &str) -> bool {
        accepts(requirement, version)
    }

    fn stale_locks(&self, change: &Change, facts: &Facts) -> Result<Vec<Locked>> {
        let own = change.lock_to_judge(facts)?;
        let others = match facts.step {
            Step::Changed if facts.new.cargo().is_some() => {
                change.other_locks(facts, own.as_deref())?
            }
            _ => Vec::new(),
        };
        let locks = own
            .iter()
            .map(|lock| (lock, true))
            .chain(others.iter().map(|lock| (lock, false)));
        let stale = locks.filter_map(|(lock, is_own)| {
            let locked = lock.versions_of(&facts.new.name);
            let is_current = locked
                .iter()
                .any(|it| Some(&*it.value) == facts.new.version.as_deref());
            let written = Spot::new(&lock.source, locked.first()?.span.clone());
            (!is_current).then_some(Locked {
                written,
                stops_build: is_own,
            })
        });
        Ok(stale.collect())
    }

    fn unreleased(&self, view: &View, package: &Package) -> Result<Vec<Unreleased>> {
        let root = workspace::root_of(view, package)?;
        let needed = package
            .cargo()
            .into_iter()
            .flat_map(|manifest| &manifest.dependencies);
        let unreleased = needed.filter(|used| !used.dev).filter_map(|used| {
            let shared = root.as_ref().and_then(|root| root.dependency(&used.key));
            let declared = shared.filter(|_| used.inherited).unwrap_or(used);
            let source = match &declared.requirement {
                _ if declared.git => UnreleasedSource::Git,
                Some(wanted) if asks_for_prerelease(&wanted.value) => {
                    UnreleasedSource::Prerelease(wanted.value.clone())
                }
                None if declared.path.is_some() => UnreleasedSource::Path,
                _ => return None,
            };
            Some(Unreleased {
                name: used.key.clone(),
                source,
                written: package.spot(used.key_span.clone()),
            })
        });
        Ok(unreleased.collect())
    }
}

fn asks_for_prerelease(requirement: &str) -> bool {
    let bounds = semver::VersionReq::parse(requirement)
        .map(|parsed| parsed.comparators)
        .unwrap_or_default();
    bounds
        .iter()
        .any(|bound| !bound.pre.is_empty() && bound.op != semver::Op::Less)
}

/// By the manifest of a crate, the members of one workspace that require it.
struct Users(HashMap<String, Vec<Package>>);

impl View<'_> {
    /// The dependencies that lead to a crate of this tree, each with that crate's manifest, and
    /// whether `[patch]` leads there. cargo passes over a patch that does not fit.
    fn links_of<'p>(&self, user: &'p Package) -> Result<Vec<(&'p Dependency, String, bool)>> {
        let root = match workspace::root_of(self, user)? {
            Some(root) => self.parsed(&root.source.path, &CargoToml)?,
            None => None,
        };
        let declared = user.cargo().into_iter().flat_map(|manifest| {
            let shared = manifest.workspace.iter().flat_map(|it| &it.dependencies);
            manifest.dependencies.iter().chain(shared)
        });
        let links = declared
            .filter(|it| it.requirement.is_some())
            .filter_map(|dependency| {
                let (folder, is_patched) = folder_of(dependency, user, root.as_ref())?;
                let manifest = text::join_path(&folder, "Cargo.toml");
                (!folder.starts_with("..")).then_some((dependency, manifest, is_patched))
            });
        Ok(links.collect())
    }

    fn users_in(&self, root: &Root) -> Result<Rc<Users>> {
        self.memo().get(root.folder(), || {
            let mut users: HashMap<_, Vec<_>> = HashMap::default();
            for path in &root.member_paths(self)? {
                if let Some(user) = self.parsed(path, &CargoToml)? {
                    for (_, used, _) in self.links_of(&user)? {
                        users.entry(used).or_default().push(user.clone());
                    }
                }
            }
            Ok(Users(users))
        })
    }

    /// The manifests that cargo builds along with these crates, and that may require one of them:
    /// members of their workspaces, and those above them. The `edited` ones are added.
    fn users_of(&self, crates: &[&Package], edited: &[&String]) -> Result<Vec<Package>> {
        let mut paths = BTreeSet::from_iter(edited.iter().copied().cloned());
        let (mut roots, mut users) = (BTreeMap::new(), BTreeMap::new());
        for package in crates {
            let above = text::folders_above(package.path());
            paths.extend(above.map(|folder| text::join_path(folder, "Cargo.toml")));
            if let Some(root) = workspace::root_of(self, package)? {
                roots.insert(root.folder().to_owned(), root);
            }
        }
        let moved = HashSet::from_iter(crates.iter().map(|package| package.path()));
        for root in roots.values() {
            let members = self.users_in(root)?;
            for user in moved
                .iter()
                .filter_map(|used| members.0.get(*used))
                .flatten()
            {
                users.insert(user.path().to_owned(), user.clone());
            }
        }
        for path in paths {
            if !path.starts_with("..")
                && !users.contains_key(&path)
                && let Some(user) = self.parsed(&path, &CargoToml)?
            {
                users.insert(path, user);
            }
        }
        Ok(users.into_values().collect())
    }
}
