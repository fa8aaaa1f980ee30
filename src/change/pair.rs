//! Finds the packages to judge, and for each the same package before the change.

use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::rc::Rc;

use anyhow::Result;

use super::touched::Touched;
use super::{Change, Package, Scope};
use crate::git::{Filter, Id};
use crate::model::version::Version;
use crate::text::{self, Spot};

#[derive(Clone)]
pub struct Pair {
    pub old: Option<Package>,
    /// The commit that holds `old`.
    pub tip: Option<Id>,
    pub new: Package,
    /// The package as it was before it was deleted, where that counts in the place of `old`.
    pub former: Option<Package>,
    /// In an audit: a tag on the commit names its version.
    pub is_tagged: bool,
    /// At a release: the tags are for other packages, and this one is still in preparation.
    pub stays_back: bool,
    /// Its files whose change may call for a new version.
    pub touched: Vec<String>,
    /// Where there is no `old`: the packages that the change removes.
    pub removed: Rc<[Package]>,
    /// Both sides' versions with the numbers that the commits supply, where those matter, or why
    /// they cannot be counted.
    pub counted: Option<Result<[Option<Version>; 2], String>>,
}

impl Pair {
    pub fn new(old: Option<Package>, tip: Option<Id>, new: Package) -> Self {
        Self {
            old,
            tip,
            new,
            former: None,
            is_tagged: false,
            stays_back: false,
            touched: Vec::new(),
            removed: Rc::default(),
            counted: None,
        }
    }
}

pub struct Pairing {
    pub pairs: Vec<Pair>,
    /// Packages whose files stay and no longer make one, each with the start of its file.
    pub vanished: Vec<(Package, Spot)>,
    /// The files of the change that bear on a package, in order. None where all is judged as it stands.
    pub changed: Vec<String>,
}

impl Change<'_> {
    pub(super) fn pairing(&self) -> Result<Pairing> {
        if self.judges_all() {
            return self.pair_all();
        }
        let changed = self.changed_files()?;
        let mut touched = self.touched(&changed)?;
        let mut pairing = if self.shipping {
            self.pair_all()?
        } else {
            self.pair_changed(self.changed_manifests(&changed, &touched)?)?
        };
        for pair in &mut pairing.pairs {
            pair.touched = touched.remove(pair.new.path()).unwrap_or_default();
        }
        Ok(Pairing { changed, ..pairing })
    }

    fn pair_all(&self) -> Result<Pairing> {
        let new = self.new.selected()?;
        let old_paths = match self.scope {
            // A commit is its own old side, so no package has moved or gone.
            Scope::Commit(_) => new.iter().map(|it| it.path().to_owned()).collect(),
            _ => self.old.manifests_in("")?,
        };
        self.pair(new, old_paths)
    }

    fn pair_changed(&self, paths: Vec<String>) -> Result<Pairing> {
        if let (Scope::Staged, [path]) = (&self.scope, &paths[..]) {
            self.project
                .repo()?
                .read_ahead(path, &self.old.snapshot, &self.new.snapshot)?;
        }
        let picked = self
            .new
            .packages(&paths)?
            .into_iter()
            .filter(self.new.picker());
        let pairing = self.pair(picked.collect(), paths)?;
        let found_none = pairing.pairs.is_empty() && pairing.vanished.is_empty();
        if found_none
            && self.project.options.package.is_some()
            && !matches!(self.scope, Scope::Audited(_))
        {
            // Fails for a name that is no package's, which would otherwise pass for "unchanged".
            self.new.selected()?;
        }
        Ok(pairing)
    }

    /// Whether a change to any file of a package concerns its version, as in the strict profile.
    fn any_file_counts(&self) -> bool {
        let config = &self.project.config;
        let mut chosen = [self.project.options.scheme, config.scheme]
            .into_iter()
            .chain(config.packages.values().map(|named| named.scheme));
        chosen.any(|scheme| scheme.is_some_and(|scheme| scheme.covers_every_file()))
    }

    fn changed_files(&self) -> Result<Vec<String>> {
        let any_file = self.any_file_counts();
        let wanted = |path: &str| {
            any_file
                || self.new.ecosystem_at(path).is_some()
                || self
                    .new
                    .ecosystems()
                    .all()
                    .any(|it| it.is_affected_by(&self.new, path))
                || self.calls_for_bump(path)
        };
        self.new
            .snapshot
            .changes_since(&self.old.snapshot, Filter::files(&wanted))
    }

    /// The manifests whose packages the change may have affected.
    fn changed_manifests(&self, changed: &[String], touched: &Touched) -> Result<Vec<String>> {
        let any_file = self.any_file_counts();
        let is_manifest = |path: &str| self.new.ecosystem_at(path).is_some();
        let mut paths = BTreeSet::from_iter(touched.keys().cloned());
        paths.extend(changed.iter().cloned());
        for ecosystem in self.new.ecosystems().all() {
            paths.extend(ecosystem.affected(self, changed)?);
        }
        if any_file {
            for path in changed {
                let mut above = text::folders_above(path)
                    .filter_map(|folder| self.new.semantic_manifest_in(folder).transpose());
                paths.extend(above.next().transpose()?);
                paths.extend(self.new.named_above(path));
            }
        }
        Ok(paths.into_iter().filter(|path| is_manifest(path)).collect())
    }

    /// For each new package, the old one: at the same path, or of the same name where the file moved.
    fn pair(&self, new: Vec<Package>, old_paths: Vec<String>) -> Result<Pairing> {
        let old = self.old.packages(&old_paths)?.into_iter();
        let mut left: BTreeMap<_, _> = old
            .map(|package| (package.path().to_owned(), package))
            .collect();
        let mut pairs = Vec::new();
        for new in new {
            // A broken file does not say its name; otherwise a new name starts afresh.
            let same = |old: &Package| {
                old.is_same_package(&new) || old.version.is_none() || new.version.is_none()
            };
            let old = match left.get(new.path()) {
                Some(old) if same(old) => left.remove(new.path()),
                _ => None,
            };
            pairs.push(Pair::new(old, self.old.snapshot.commit, new));
        }
        let mut gone = BTreeMap::new();
        for old in left.values().rev().filter(|old| !old.is_one_version()) {
            if self
                .new
                .read(old.path(), old.ecosystem)?
                .is_none_or(|still| still.name != old.name)
            {
                gone.insert((old.ecosystem.name(), old.name.as_str()), old);
            }
        }
        let removed: Rc<[Package]> = gone.values().map(|&old| old.clone()).collect();
        let mut moved = HashSet::new();
        for pair in pairs.iter_mut().filter(|pair| pair.old.is_none()) {
            if let Some(&old) = gone.get(&(pair.new.ecosystem.name(), pair.new.name.as_str())) {
                moved.insert(old.path());
                pair.old = Some(old.clone());
            } else {
                pair.removed = removed.clone();
            }
        }
        let left = left.values().filter(|old| !moved.contains(old.path()));
        Ok(Pairing {
            vanished: self.vanished(left)?,
            pairs,
            changed: Vec::new(),
        })
    }

    fn vanished<'a>(
        &self,
        unpaired: impl Iterator<Item = &'a Package>,
    ) -> Result<Vec<(Package, Spot)>> {
        let (picks, mut vanished) = (self.new.picker(), Vec::new());
        for old in unpaired.filter(|old| old.version.is_some() && !old.private && picks(old)) {
            if let Some(source) = self.new.snapshot.source(old.path())?
                && self.new.read(old.path(), old.ecosystem)?.is_none()
                && !self.inherits_from_broken_root(old)?
            {
                vanished.push((
                    old.clone(),
                    Spot::new(&source, text::line_at(&source.text, 0)),
                ));
            }
        }
        Ok(vanished)
    }

    /// Then the workspace's manifest has the finding.
    fn inherits_from_broken_root(&self, old: &Package) -> Result<bool> {
        let root = &old.written.source.path;
        Ok(root != old.path()
            && self
                .new
                .read(root, old.ecosystem)?
                .is_some_and(|root| !root.problems.is_empty()))
    }
}
