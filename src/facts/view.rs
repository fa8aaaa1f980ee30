//! The packages of one snapshot.

use std::rc::Rc;
use std::sync::Arc;

use anyhow::Result;
use rayon::prelude::*;

use super::Project;
use super::ignore::{in_foreign_folder, is_foreign};
use crate::manifest::changelog::Changelog;
use crate::manifest::spec::Platform;
use crate::manifest::{self, Kind, Memo, Package, Tree};
use crate::repo::{self, Cache, File, Filter, Snapshot};
use crate::text::{self, Source};

/// How many files are read before they are parsed side by side; and how few are not worth threads.
const BATCH: usize = 512;
const FEW: usize = 16;

pub struct View<'p> {
    pub project: &'p Project<'p>,
    pub snapshot: Snapshot<'p>,
    memo: Rc<Memo>,
    platform: Option<Platform>,
}
fn parse(kind: &'static dyn Kind, file: &File) -> Option<Package> {
    if file.link {
        Some(Package::link(kind, &file.source))
    } else {
        kind.read(&file.source)
    }
}

impl Tree for View<'_> {
    fn source(&self, path: &str) -> Result<Option<Arc<Source>>> {
        self.snapshot.source(path)
    }

    fn parsed(&self, path: &str, kind: &'static dyn Kind) -> Result<Option<Package>> {
        let read = || {
            Ok(self
                .snapshot
                .read(path)?
                .and_then(|file| parse(kind, &file)))
        };
        if let Some(parsed) = &self.project.parsed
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

    fn paths_of(&self, kind: &'static dyn Kind) -> Result<Vec<String>> {
        self.snapshot
            .files_below("", Filter::files(&|path| kind.claims(path)))
    }

    fn memo(&self) -> &Memo {
        &self.memo
    }

    fn platform(&self) -> Option<Platform> {
        self.platform
    }
}

impl<'p> View<'p> {
    pub(super) fn new(project: &'p Project, snapshot: Snapshot<'p>, memo: Rc<Memo>) -> Self {
        Self {
            project,
            snapshot,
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

    /// The kind of the manifest that may be at this path.
    pub fn kind_of(&self, path: &str) -> Option<&'static dyn Kind> {
        let config = &self.project.config;
        let Some((_, scheme)) = config.packages.iter().find(|(named, _)| named == path) else {
            let kind = manifest::kind_of(path)
                .or_else(|| self.is_behind_debian_link(path).then_some(&Changelog))?;
            return if config.excludes(path) {
                None
            } else {
                Some(kind)
            };
        };
        Some(self.kind_of_package(path, *scheme))
    }

    /// Whether this is the changelog of a folder that a link named `debian` leads to; or such a link
    /// itself, where it leads out of the repository.
    fn is_behind_debian_link(&self, path: &str) -> bool {
        let leads_to = |link: &str| {
            let file = self.snapshot.read(link).ok()?.filter(|file| file.link)?;
            let target = &file.source.text;
            Some(if target.starts_with('/') {
                "..".to_owned()
            } else {
                text::join_path(text::split_path(link).0, target)
            })
        };
        match text::split_path(path) {
            (_, "debian") => leads_to(path).is_some_and(|target| target.starts_with("..")),
            (folder, "changelog") => text::folders_above(folder).any(|above| {
                leads_to(&text::join_path(above, "debian")).as_deref() == Some(folder)
            }),
            _ => false,
        }
    }

    /// The package at a path, whether or not discovery would pass it over.
    pub fn read(&self, path: &str, kind: &'static dyn Kind) -> Result<Option<Package>> {
        self.parsed(path, kind)?
            .map_or(Ok(None), |package| kind.complete(package, self))
    }

    /// The package in a file from outside the snapshot.
    pub fn read_text(&self, source: Source, kind: &'static dyn Kind) -> Result<Option<Package>> {
        kind.read(&source.into())
            .map_or(Ok(None), |package| kind.complete(package, self))
    }

    /// The packages at these paths.
    pub fn packages(&self, paths: &[String]) -> Result<Vec<Package>> {
        let mut packages = Vec::new();
        for batch in paths.chunks(BATCH) {
            let mut manifests = Vec::new();
            for path in batch {
                if let Some(kind) = self.kind_of(path)
                    && self.ignores_place(path, kind)?.is_none()
                {
                    manifests.push((path.as_str(), kind));
                }
            }
            manifests.sort_by_key(|(path, _)| *path);
            for package in self.parse_all(&manifests)? {
                if self.ignores_content(&package)?.is_none() {
                    packages.extend(package.kind.complete(package, self)?);
                }
            }
        }
        Ok(packages)
    }

    /// Many files are parsed on all cores, and read there too if they are on disk.
    fn parse_all(&self, manifests: &[(&str, &'static dyn Kind)]) -> Result<Vec<Package>> {
        if manifests.len() <= FEW || self.project.is_audit() {
            return manifests
                .iter()
                .filter_map(|(path, kind)| self.parsed(path, *kind).transpose())
                .collect();
        }
        let on_disk = match self.snapshot.folder_on_disk() {
            Some(root) => manifests
                .par_iter()
                .map(|(path, _)| repo::read_file(root, path))
                .collect::<Result<_>>()?,
            None => vec![None; manifests.len()],
        };
        let mut files = Vec::new();
        for (file, (path, kind)) in on_disk.into_iter().zip(manifests) {
            let file = match file {
                Some(file) => Some(self.snapshot.as_git_has_it(file)?),
                None => self.snapshot.read(path)?,
            };
            files.extend(file.map(|file| (*kind, file)));
        }
        Ok(files
            .into_par_iter()
            .filter_map(|(kind, file)| parse(kind, &file))
            .collect())
    }

    pub fn manifests_in(&self, folder: &str) -> Result<Vec<String>> {
        self.snapshot
            .files_below(folder, Filter::files(&|path| self.kind_of(path).is_some()))
    }

    /// `package` as this snapshot has it, wherever its file is.
    pub fn find(&self, package: &Package) -> Result<Option<Package>> {
        let here = self.read(package.path(), package.kind)?;
        if here.as_ref().is_some_and(|here| here.is_namesake(package)) {
            return Ok(here);
        }
        // Fixtures can outnumber the real manifests a hundred to one, and no package moves in among them.
        let everywhere = in_foreign_folder(package.path());
        let key = format!("{} {everywhere}", package.kind.name());
        let paths = self
            .memo
            .get(&key, || self.paths_by_name(package.kind, everywhere))?;
        paths
            .0
            .get(&package.name)
            .map_or(Ok(None), |path| self.read(path, package.kind))
    }

    fn paths_by_name(&self, kind: &'static dyn Kind, everywhere: bool) -> Result<PathsByName> {
        let filter = Filter {
            enter: &|folder| everywhere || !is_foreign(text::split_path(folder).1),
            wanted: &|path| self.kind_of(path) == Some(kind),
        };
        let packages = self.packages(&self.snapshot.files_below("", filter)?)?;
        let named = packages
            .iter()
            .rev()
            .map(|package| (package.name.clone(), package.path().to_owned()));
        Ok(PathsByName(named.collect()))
    }
}

struct PathsByName(foldhash::HashMap<String, String>);
