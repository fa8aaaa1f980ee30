//! The packages of one snapshot.

use std::cell::RefCell;
use std::collections::HashMap;
use std::sync::Arc;

use anyhow::Result;
use rayon::prelude::*;

use super::ignore::in_foreign_folder;
use super::workspace::{Crate, Root};
use super::{Content, Package, Project};
use crate::manifest::{Format, Problem, Trouble, cargo, changelog, is_placeholder, ruyi, spec};
use crate::repo::{self, Cache, File, Rest, Snapshot};
use crate::text;
use crate::version::Syntax;
use crate::words::say;

/// How many files are read before they are parsed side by side; and how few are not worth threads.
const BATCH: usize = 512;
const FEW: usize = 16;

pub struct View<'p> {
    pub project: &'p Project<'p>,
    pub snapshot: Snapshot<'p>,
    /// By folder: the workspace that starts there.
    pub(super) roots: RefCell<HashMap<String, Option<Arc<Root>>>>,
    /// By folder: whether a `3.0 (quilt)` package starts there.
    pub(super) quilt: RefCell<HashMap<String, bool>>,
}

/// Reads one file without looking at any other. `None` if it is not a manifest after all.
fn parse(format: Format, file: File) -> Option<Package> {
    let source = file.source;
    let (text, (folder, file_name)) = (source.text.as_str(), text::split_path(&source.path));
    let stem = file_name
        .strip_suffix(".spec")
        .unwrap_or_else(|| text::split_path(folder).1);
    let (name, version, problems, content) = match format {
        _ if file.link => {
            let message = say!("file-is-link");
            (
                None,
                None,
                vec![Problem::new(Trouble::Unknown, message, 0..text.len())],
                Content::Link,
            )
        }
        Format::Changelog => {
            let top = changelog::top(text);
            let (name, version) = top
                .map(|top| (top.name.to_owned(), top.version.to_owned()))
                .unzip();
            (
                name,
                version.filter(|version| !is_placeholder(version)),
                changelog::problems(text),
                Content::Changelog,
            )
        }
        Format::Spec => {
            let mut spec = spec::is_rpm(text).then(|| spec::read(text))?;
            (
                spec.name.clone(),
                spec.evr(None),
                std::mem::take(&mut spec.problems),
                Content::Spec(spec.into()),
            )
        }
        Format::Cargo => {
            let mut manifest = cargo::read(text);
            let problems = Vec::from_iter(manifest.problem.take());
            (
                manifest.name.clone(),
                None,
                problems,
                Content::Cargo(Box::new(Crate::new(manifest, source.clone()))),
            )
        }
        Format::Ruyi => {
            let (location, mut manifest) = (ruyi::Location::of(&source.path)?, ruyi::read(text));
            let problems = Vec::from_iter(manifest.problem.take());
            (
                Some(location.name.to_owned()),
                Some(location.version.to_owned()),
                problems,
                Content::Ruyi(manifest),
            )
        }
    };
    Some(Package {
        name: name.unwrap_or_else(|| stem.to_owned()),
        format,
        version,
        problems,
        content,
        source,
    })
}

impl<'p> View<'p> {
    pub(super) fn new(project: &'p Project, snapshot: Snapshot<'p>) -> Self {
        Self {
            project,
            snapshot,
            roots: RefCell::default(),
            quilt: RefCell::default(),
        }
    }

    /// The format of the manifest that may be at this path.
    pub fn format_of(&self, path: &str) -> Option<Format> {
        let named = self
            .project
            .config
            .packages
            .iter()
            .find(|(named, _)| named == path);
        let Some((_, scheme)) = named else {
            return Format::of(path).filter(|_| !self.project.config.excludes(path));
        };
        Some(
            Format::of(path).unwrap_or(match scheme.map(|scheme| scheme.syntax()) {
                Some(Syntax::Debian) => Format::Changelog,
                Some(Syntax::Rpm) => Format::Spec,
                _ if path.contains(".spec") => Format::Spec,
                _ if path.contains(".toml") => Format::Cargo,
                _ => Format::Changelog,
            }),
        )
    }

    /// The package at a path, whether or not discovery would pass it over.
    pub fn read(&self, path: &str, format: Format) -> Result<Option<Package>> {
        self.parsed(path, format)?
            .map_or(Ok(None), |package| self.inherit(package))
    }

    /// As [`Self::read`], before anything is inherited.
    pub(super) fn parsed(&self, path: &str, format: Format) -> Result<Option<Package>> {
        let read = || {
            Ok(self
                .snapshot
                .read(path)?
                .and_then(|file| parse(format, file)))
        };
        let Some(memory) = &self.project.memory else {
            return read();
        };
        let Some(entry) = self.snapshot.entry(path)?.filter(|entry| !entry.is_link()) else {
            return read();
        };
        Cache::get_or_load(&memory.parsed, (entry.id, path.to_owned()), || {
            let package = read()?;
            let size = package
                .as_ref()
                .map_or(0, |package| package.source.text.len());
            Ok((package, size))
        })
    }

    /// The package in a file from outside the snapshot.
    pub fn read_text(&self, source: text::Source, format: Format) -> Result<Option<Package>> {
        parse(
            format,
            File {
                source: source.into(),
                link: false,
            },
        )
        .map_or(Ok(None), |package| self.inherit(package))
    }

    /// A long changelog's package as its first entries give it, and the rest of the file.
    pub fn changelog_opening(&self, path: &str) -> Result<Option<(Package, Rest<'p>)>> {
        if self.format_of(path) != Some(Format::Changelog) {
            return Ok(None);
        }
        let Some((opening, rest)) = self.snapshot.opening(path)? else {
            return Ok(None);
        };
        if self.ignores_place(path, Format::Changelog)? {
            return Ok(None);
        }
        Ok(self
            .read_text(opening, Format::Changelog)?
            .map(|package| (package, rest)))
    }

    /// The packages at these paths.
    pub fn packages(&self, paths: &[String]) -> Result<Vec<Package>> {
        let mut packages = Vec::new();
        for batch in paths.chunks(BATCH) {
            let mut manifests = Vec::new();
            for (path, format) in batch
                .iter()
                .filter_map(|path| Some((path.as_str(), self.format_of(path)?)))
            {
                if !self.ignores_place(path, format)? {
                    manifests.push((path, format));
                }
            }
            manifests.sort_by_key(|(path, _)| *path);
            for package in self.parse_all(&manifests)? {
                if !self.ignores_content(&package)? {
                    packages.extend(self.inherit(package)?);
                }
            }
        }
        Ok(packages)
    }

    /// Many files are parsed on all cores, and read there too if they are on disk.
    fn parse_all(&self, manifests: &[(&str, Format)]) -> Result<Vec<Package>> {
        if manifests.len() <= FEW || self.project.memory.is_some() {
            return manifests
                .iter()
                .filter_map(|(path, format)| self.parsed(path, *format).transpose())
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
        for (file, (path, format)) in on_disk.into_iter().zip(manifests) {
            files.extend(
                file.map_or_else(|| self.snapshot.read(path), |file| Ok(Some(file)))?
                    .map(|file| (*format, file)),
            );
        }
        Ok(files
            .into_par_iter()
            .filter_map(|(format, file)| parse(format, file))
            .collect())
    }

    pub fn manifests_in(&self, folder: &str) -> Result<Vec<String>> {
        self.snapshot
            .files(folder, true, &|path| self.format_of(path).is_some())
    }

    /// `package` as this snapshot has it, wherever its file is.
    pub fn find(&self, package: &Package) -> Result<Option<Package>> {
        if let Some(here) = self.read(package.path(), package.format)? {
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
            .map_or(Ok(None), |path| self.read(&path, package.format))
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
