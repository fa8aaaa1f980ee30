//! The packages of one snapshot.

use std::rc::Rc;

use anyhow::Result;

use super::ignore::{in_foreign_folder, is_foreign};
use super::{Ecosystem, Ecosystems, Memo, Package, Project};
use crate::git::{Cache, File, Filter, Snapshot};
use crate::model::{Draft, Platform};
use crate::text::{self, Source};

#[derive(Clone)]
pub struct View<'p> {
    pub project: &'p Project<'p>,
    pub snapshot: Snapshot<'p>,
    memo: Rc<Memo>,
    /// That of the view which the draft was laid over, or else the same.
    undrafted: Rc<Memo>,
    platform: Option<Platform>,
}

fn parse(ecosystem: &'static dyn Ecosystem, file: &File) -> Option<Package> {
    if file.link {
        Some(Package::link(ecosystem, &file.source))
    } else {
        ecosystem.read(&file.source)
    }
}

impl View<'_> {
    /// What the ecosystem makes of the file by itself.
    pub fn parsed(&self, path: &str, ecosystem: &'static dyn Ecosystem) -> Result<Option<Package>> {
        let read = || {
            Ok(self
                .snapshot
                .read(path)?
                .and_then(|file| parse(ecosystem, &file)))
        };
        if let Some(parsed) = &self.project.parsed
            && !self.snapshot.has_draft()
            && let Some(entry) = self.snapshot.entry(path)?
            && !entry.is_link()
        {
            return Cache::get_or_load(parsed, (entry.id, path.to_owned()), || {
                let package = read()?;
                let size = package
                    .as_ref()
                    .map_or(0, |package| package.source.text.len());
                Ok((package, size))
            });
        }
        read()
    }

    /// Every path that the ecosystem claims, also where it is not a package to check.
    pub fn paths_of(&self, ecosystem: &'static dyn Ecosystem) -> Result<Vec<String>> {
        self.snapshot
            .files_below("", Filter::files(&|path| ecosystem.claims(path)))
    }

    pub fn memo(&self) -> &Memo {
        &self.memo
    }

    /// For what is worked out from one file alone. Every draft that leaves the file as it is shares it.
    pub fn memo_of_file(&self, path: &str) -> &Memo {
        if self.snapshot.is_drafted(path) {
            &self.memo
        } else {
            &self.undrafted
        }
    }

    /// For what is worked out from the names of the files alone, which all drafts share.
    pub fn memo_of_paths(&self) -> &Memo {
        &self.undrafted
    }

    pub fn ecosystems(&self) -> &'static Ecosystems {
        self.project.options.ecosystems
    }

    /// What its specs are built for, where that is not Rawhide.
    pub fn platform(&self) -> Option<Platform> {
        self.platform
    }
}

impl<'p> View<'p> {
    pub(super) fn new(project: &'p Project, snapshot: Snapshot<'p>, memo: Rc<Memo>) -> Self {
        Self {
            project,
            snapshot,
            undrafted: memo.clone(),
            memo,
            platform: project.platform,
        }
    }

    /// With its specs as this branch or dist tag builds them.
    pub fn built_for(self, name: &str) -> Self {
        Self {
            platform: Platform::named(name),
            ..self
        }
    }

    /// The same snapshot as it will be when the draft is written.
    pub fn with_draft(&self, draft: &Draft) -> Self {
        Self {
            snapshot: self.snapshot.with_draft(draft),
            memo: Rc::default(),
            undrafted: self.undrafted.clone(),
            ..*self
        }
    }

    /// The ecosystem of the manifest that may be at this path.
    pub fn ecosystem_at(&self, path: &str) -> Option<&'static dyn Ecosystem> {
        let (config, ecosystems) = (&self.project.config, self.ecosystems());
        if let Some(named) = config.packages.get(path) {
            return Some((ecosystems.of_package)(self, path, named));
        }
        let mut found = ecosystems.found.iter().copied();
        let found = found.find(|it| it.claims(path) || it.claims_by_link(self, path));
        let ecosystem = found.or_else(|| {
            let alone = ecosystems
                .found_alone
                .iter()
                .copied()
                .find(|it| it.claims(path))?;
            self.project.has_no_other_package().then_some(alone)
        })?;
        (!config.excludes(path)).then_some(ecosystem)
    }

    /// The manifests of the packages whose folder this is, or may be.
    pub(super) fn manifests_of(&self, folder: &str) -> Result<Vec<String>> {
        let is_manifest = |path: &str| self.ecosystem_at(path).is_some();
        let mut paths = self.snapshot.files_in(folder, &is_manifest)?;
        for ecosystem in self.ecosystems().found {
            if let Some(path) = ecosystem.path_in(folder)
                && text::split_path(&path).0 != folder
            {
                // A link in the place of the manifest's own folder is no second package.
                paths.retain(|other| text::inside(&path, other).is_none());
                if self.snapshot.read(&path)?.is_some() {
                    paths.push(path);
                }
            }
        }
        Ok(paths)
    }

    /// The package at a path, whether or not discovery would pass it over.
    pub fn read(&self, path: &str, ecosystem: &'static dyn Ecosystem) -> Result<Option<Package>> {
        self.parsed(path, ecosystem)?
            .map_or(Ok(None), |package| ecosystem.complete(package, self))
    }

    /// The package in a file from outside the snapshot.
    pub fn read_text(
        &self,
        source: Source,
        ecosystem: &'static dyn Ecosystem,
    ) -> Result<Option<Package>> {
        ecosystem
            .read(&source.into())
            .map_or(Ok(None), |package| ecosystem.complete(package, self))
    }

    /// The packages at these paths.
    pub fn packages(&self, paths: &[String]) -> Result<Vec<Package>> {
        let mut paths = Vec::from_iter(paths);
        paths.sort();
        let mut packages = Vec::new();
        for path in paths {
            if let Some(ecosystem) = self.ecosystem_at(path)
                && self.ignores_place(path, ecosystem)?.is_none()
                && let Some(package) = self.parsed(path, ecosystem)?
                && self.ignores_content(&package)?.is_none()
            {
                packages.extend(package.ecosystem.complete(package, self)?);
            }
        }
        Ok(packages)
    }

    /// They are kept, since each tag of a commit may ask for them.
    pub fn all_packages(&self) -> Result<Rc<[Package]>> {
        let read = || Ok(AllPackages(self.packages(&self.manifests_in("")?)?.into()));
        let all = self.memo.get(&format!("{:?}", self.platform), read)?;
        Ok(all.0.clone())
    }

    pub fn manifests_in(&self, folder: &str) -> Result<Vec<String>> {
        self.snapshot.files_below(
            folder,
            Filter::files(&|path| self.ecosystem_at(path).is_some()),
        )
    }

    /// `package` as this snapshot has it, wherever its file is.
    pub fn find(&self, package: &Package) -> Result<Option<Package>> {
        let here = self.read(package.path(), package.ecosystem)?;
        if here
            .as_ref()
            .is_some_and(|here| here.is_same_package(package))
        {
            return Ok(here);
        }
        // Fixtures can outnumber the real manifests a hundred to one, and no package moves in among them.
        let everywhere = in_foreign_folder(package.path());
        let key = format!("{} {everywhere}", package.ecosystem.name());
        let paths = self
            .memo
            .get(&key, || self.paths_by_name(package.ecosystem, everywhere))?;
        paths
            .0
            .get(&package.name)
            .map_or(Ok(None), |path| self.read(path, package.ecosystem))
    }

    fn paths_by_name(
        &self,
        ecosystem: &'static dyn Ecosystem,
        everywhere: bool,
    ) -> Result<PathsByName> {
        let filter = Filter {
            enter: &|folder| everywhere || !is_foreign(text::split_path(folder).1),
            wanted: &|path| self.ecosystem_at(path) == Some(ecosystem),
        };
        let packages = self.packages(&self.snapshot.files_below("", filter)?)?;
        let named = packages
            .iter()
            .rev()
            .map(|package| (package.name.clone(), package.path().to_owned()));
        Ok(PathsByName(named.collect()))
    }
}

struct AllPackages(Rc<[Package]>);

struct PathsByName(foldhash::HashMap<String, String>);
