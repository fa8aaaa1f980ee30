//! The packages of one snapshot.

use std::sync::Arc;

use anyhow::Result;
use rayon::prelude::*;

use super::Project;
use super::ignore::in_foreign_folder;
use crate::manifest::cargo::CargoToml;
use crate::manifest::changelog::Changelog;
use crate::manifest::spec::SpecFile;
use crate::manifest::{self, Kind, Memo, Package, Tree};
use crate::repo::{self, Cache, File, Rest, Snapshot};
use crate::text::{self, Source};
use crate::version::Syntax;

/// How many files are read before they are parsed side by side; and how few are not worth threads.
const BATCH: usize = 512;
const FEW: usize = 16;

pub struct View<'p> {
    pub project: &'p Project<'p>,
    pub snapshot: Snapshot<'p>,
    memo: Memo,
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
        if let Some(memory) = &self.project.memory
            && let Some(entry) = self.snapshot.entry(path)?
            && !entry.is_link()
        {
            return Cache::get_or_load(&memory.parsed, (entry.id, path.to_owned()), || {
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
        self.snapshot.files("", true, &|path| kind.claims(path))
    }

    fn memo(&self) -> &Memo {
        &self.memo
    }
}

impl<'p> View<'p> {
    pub(super) fn new(project: &'p Project, snapshot: Snapshot<'p>) -> Self {
        Self {
            project,
            snapshot,
            memo: Memo::default(),
        }
    }

    /// The kind of the manifest that may be at this path.
    pub fn kind_of(&self, path: &str) -> Option<&'static dyn Kind> {
        let config = &self.project.config;
        let Some((_, scheme)) = config.packages.iter().find(|(named, _)| named == path) else {
            let kind = manifest::kind_of(path)?;
            return if config.excludes(path) {
                None
            } else {
                Some(kind)
            };
        };
        Some(
            manifest::kind_of(path).unwrap_or(match scheme.map(|scheme| scheme.syntax()) {
                Some(Syntax::Debian) => &Changelog,
                Some(Syntax::Rpm) => &SpecFile,
                _ if path.contains(".spec") => &SpecFile,
                _ if path.contains(".toml") => &CargoToml,
                _ => &Changelog,
            }),
        )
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

    /// A long changelog's package as its first entries give it, and the rest of the file.
    pub fn changelog_opening(&self, path: &str) -> Result<Option<(Package, Rest<'p>)>> {
        if self
            .kind_of(path)
            .is_none_or(|kind| kind.name() != Changelog.name())
        {
            return Ok(None);
        }
        let Some((opening, rest)) = self.snapshot.opening(path)? else {
            return Ok(None);
        };
        if self.ignores_place(path, &Changelog)? {
            return Ok(None);
        }
        Ok(self
            .read_text(opening, &Changelog)?
            .map(|package| (package, rest)))
    }

    /// The packages at these paths.
    pub fn packages(&self, paths: &[String]) -> Result<Vec<Package>> {
        let mut packages = Vec::new();
        for batch in paths.chunks(BATCH) {
            let mut manifests = Vec::new();
            for path in batch {
                if let Some(kind) = self.kind_of(path)
                    && !self.ignores_place(path, kind)?
                {
                    manifests.push((path.as_str(), kind));
                }
            }
            manifests.sort_by_key(|(path, _)| *path);
            for package in self.parse_all(&manifests)? {
                if !self.ignores_content(&package)? {
                    packages.extend(package.kind.complete(package, self)?);
                }
            }
        }
        Ok(packages)
    }

    /// Many files are parsed on all cores, and read there too if they are on disk.
    fn parse_all(&self, manifests: &[(&str, &'static dyn Kind)]) -> Result<Vec<Package>> {
        if manifests.len() <= FEW || self.project.memory.is_some() {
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
            let file = if file.is_some() {
                file
            } else {
                self.snapshot.read(path)?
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
            .files(folder, true, &|path| self.kind_of(path).is_some())
    }

    /// `package` as this snapshot has it, wherever its file is.
    pub fn find(&self, package: &Package) -> Result<Option<Package>> {
        if let Some(here) = self.read(package.path(), package.kind)? {
            return Ok(Some(here).filter(|here| here.is_namesake(package)));
        }
        let Some((memory, commit)) = self.project.memory.as_ref().zip(self.snapshot.commit) else {
            return self.search(package);
        };
        let key = (commit, package.path().to_owned(), package.name.clone());
        let search = || {
            Ok((
                self.search(package)?.map(|moved| moved.path().to_owned()),
                3 * package.path().len(),
            ))
        };
        Cache::get_or_load(&memory.moved, key, search)?
            .map_or(Ok(None), |path| self.read(&path, package.kind))
    }

    fn search(&self, package: &Package) -> Result<Option<Package>> {
        let name = text::split_path(package.path()).1;
        // Fixtures can outnumber the real manifests a hundred to one, and no package moves among them.
        let foreign = in_foreign_folder(package.path());
        let paths = self.snapshot.files("", true, &|path| {
            text::split_path(path).1 == name && (foreign || !in_foreign_folder(path))
        })?;
        Ok(self
            .packages(&paths)?
            .into_iter()
            .find(|other| other.is_namesake(package)))
    }
}
