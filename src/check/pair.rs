//! Finds the packages to judge, and for each the same package before the change.

use std::collections::{BTreeSet, HashMap, HashSet};

use anyhow::Result;

use super::{Case, Comparison, Mode};
use crate::manifest::Kind;
use crate::manifest::cargo::CargoToml;
use crate::manifest::cargo::workspace;

use crate::manifest::ruyi::RuyiManifest;
use crate::package::{Package, View};
use crate::repo::Filter;
use crate::scheme::{Scheme, semver};
use crate::text;

impl<'p> Comparison<'p> {
    pub(super) fn cases(&'p self) -> Result<Vec<Case<'p>>> {
        if self.judges_all() || self.release {
            return self.paired(self.new.selected()?, self.old.manifests_in("")?);
        }
        let paths = self.changed_manifests()?;
        let picked = self
            .new
            .packages(&paths)?
            .into_iter()
            .filter(self.new.picker());
        let cases = self.paired(picked.collect(), paths)?;
        if cases.is_empty() && self.project.options.package.is_some() && self.mode != Mode::Audit {
            // Fails for a name that is no package's, which would otherwise pass for "unchanged".
            self.new.selected()?;
        }
        Ok(cases)
    }

    fn paired(&'p self, new: Vec<Package>, old_paths: Vec<String>) -> Result<Vec<Case<'p>>> {
        self.pair(&new, old_paths)?
            .into_iter()
            .zip(new)
            .map(|(old, new)| Case::new(self, old, new))
            .collect()
    }

    /// The manifests whose packages the change may have affected.
    fn changed_manifests(&self) -> Result<Vec<String>> {
        let (config, strict) = (&self.project.config, |scheme: &&dyn Scheme| {
            scheme.is(&semver::STRICT)
        });
        let chosen = [self.project.options.scheme, config.scheme]
            .into_iter()
            .chain(config.packages.iter().map(|(_, scheme)| *scheme));
        let any_strict = chosen.flatten().any(|scheme| strict(&scheme));
        let is_manifest = |path: &str| self.new.kind_of(path).is_some();
        let mut paths = BTreeSet::new();
        for path in self.new.snapshot.changes_since(
            &self.old.snapshot,
            Filter::files(&|path| any_strict || is_manifest(path)),
        )? {
            let folder = text::split_path(&path).0;
            if self.new.kind_of(&path) == Some(&CargoToml)
                && self.shared_version(&self.old, folder)?
                    != self.shared_version(&self.new, folder)?
            {
                paths.extend(
                    self.new
                        .snapshot
                        .files_below(folder, Filter::files(&|path| CargoToml.claims(path)))?,
                );
            }
            // In the strict profile, a change to any of a crate's files concerns its version.
            for manifest in text::folders_above(&path)
                .filter(|_| any_strict)
                .map(|folder| text::join_path(folder, "Cargo.toml"))
            {
                if self.new.snapshot.entry(&manifest)?.is_some() {
                    paths.insert(manifest);
                    break;
                }
            }
            paths.insert(path);
        }
        Ok(paths.into_iter().filter(|path| is_manifest(path)).collect())
    }

    fn shared_version(&self, view: &View, folder: &str) -> Result<Option<String>> {
        Ok(workspace::root_in(view, folder)?.and_then(|root| Some(root.version()?.value.clone())))
    }

    /// In a distribution's tree, nearly every spec is as it was, and need not be read twice.
    fn untouched_specs<'n>(&self, new: &'n [Package]) -> Result<HashSet<&'n str>> {
        const WORTH_ASKING_GIT: usize = 64;
        let (specs, mut untouched): (Vec<_>, _) = (
            new.iter()
                .filter(|package| package.spec().is_some())
                .collect(),
            HashSet::new(),
        );
        if self.judges_all() && specs.len() >= WORTH_ASKING_GIT {
            let changed: HashSet<_> = self
                .new
                .snapshot
                .changes_since(&self.old.snapshot, Filter::files(&|_| true))?
                .into_iter()
                .collect();
            for path in specs
                .into_iter()
                .map(Package::path)
                .filter(|path| !changed.contains(*path))
            {
                untouched.extend(self.old.snapshot.entry(path)?.map(|_| path));
            }
        }
        Ok(untouched)
    }

    /// For each new package, the old one: at the same path, or of the same name where the file moved.
    fn pair(&self, new: &[Package], mut old_paths: Vec<String>) -> Result<Vec<Option<Package>>> {
        let untouched = self.untouched_specs(new)?;
        let formats: Vec<_> = new
            .iter()
            .filter(|package| !untouched.contains(package.path()))
            .map(|package| package.kind)
            .collect();
        old_paths.retain(|path| {
            !untouched.contains(path.as_str())
                && self
                    .old
                    .kind_of(path)
                    .is_some_and(|format| formats.contains(&format))
        });
        let mut old: HashMap<_, _> = self
            .old
            .packages(&old_paths)?
            .into_iter()
            .map(|package| (package.path().to_owned(), package))
            .collect();
        let in_place = |package: &Package| {
            if untouched.contains(package.path()) {
                return Some(package.clone());
            }
            // A broken file does not say its name; otherwise a new name starts afresh.
            let same = |old: &Package| {
                old.name == package.name || old.version.is_none() || package.version.is_none()
            };
            old.get(package.path())
                .is_some_and(same)
                .then(|| old.remove(package.path()))?
        };
        let mut pairs: Vec<_> = new.iter().map(in_place).collect();
        let mut left: Vec<_> = old
            .into_values()
            .filter(|package| !package.is(&RuyiManifest))
            .collect();
        left.sort_by(|a, b| (&a.name, a.path()).cmp(&(&b.name, b.path())));
        for (package, pair) in new
            .iter()
            .zip(&mut pairs)
            .filter(|(_, pair)| pair.is_none())
        {
            let namesakes = left[left.partition_point(|old| old.name < package.name)..]
                .iter()
                .take_while(|old| old.name == package.name);
            for moved in namesakes.filter(|old| old.is(package.kind)) {
                if self
                    .new
                    .read(moved.path(), moved.kind)?
                    .is_none_or(|still| still.name != moved.name)
                {
                    *pair = Some(moved.clone());
                    break;
                }
            }
        }
        Ok(pairs)
    }
}
