//! The packages of one snapshot.

use std::cell::RefCell;
use std::collections::HashMap;
use std::sync::Arc;

use anyhow::{Result, bail};
use rayon::prelude::*;

use super::ignore::in_foreign_folder;
use super::workspace::{Crate, Root};
use super::{Content, Package, Project};
use crate::manifest::{Format, Problem, Trouble, cargo, changelog, is_placeholder, ruyi, spec};
use crate::repo::{File, Snapshot};
use crate::text;
use crate::version::Syntax;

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
    let stem = file_name.strip_suffix(".spec").unwrap_or_else(|| text::split_path(folder).1);
    let (name, version, problems, content) = match format {
        _ if file.link => {
            let message =
                "this is a symbolic link, which is not followed; name its target in a `[[package]]` of verlint.toml";
            (None, None, vec![Problem::new(Trouble::Unknown, message, 0..text.len())], Content::Link)
        }
        Format::Changelog => {
            let top = changelog::top(text);
            let (name, version) = top.map(|top| (top.name.to_owned(), top.version.to_owned())).unzip();
            (name, version.filter(|version| !is_placeholder(version)), changelog::problems(text), Content::Changelog)
        }
        Format::Spec => {
            let mut spec = spec::is_rpm(text).then(|| spec::read(text))?;
            (spec.name.clone(), spec.evr(None), std::mem::take(&mut spec.problems), Content::Spec(Box::new(spec)))
        }
        Format::Cargo => {
            let mut manifest = cargo::read(text);
            let problems = Vec::from_iter(manifest.problem.take());
            (manifest.name.clone(), None, problems, Content::Cargo(Box::new(Crate::new(manifest, source.clone()))))
        }
        Format::Ruyi => {
            let (location, mut manifest) = (ruyi::Location::of(&source.path)?, ruyi::read(text));
            let problems = Vec::from_iter(manifest.problem.take());
            (Some(location.name.to_owned()), Some(location.version.to_owned()), problems, Content::Ruyi(manifest))
        }
    };
    Some(Package { name: name.unwrap_or_else(|| stem.to_owned()), format, version, problems, content, source })
}

impl<'p> View<'p> {
    pub(super) fn new(project: &'p Project, snapshot: Snapshot<'p>) -> Self {
        Self { project, snapshot, roots: RefCell::default(), quilt: RefCell::default() }
    }

    /// The format of the manifest that may be at this path.
    pub fn format_of(&self, path: &str) -> Option<Format> {
        let named = self.project.config.packages.iter().find(|(named, _)| named == path);
        let Some((_, scheme)) = named else {
            return Format::of(path).filter(|_| !self.project.config.excludes(path));
        };
        Some(Format::of(path).unwrap_or(match scheme.map(|scheme| scheme.syntax()) {
            Some(Syntax::Debian) => Format::Changelog,
            Some(Syntax::Rpm) => Format::Spec,
            _ if path.contains(".spec") => Format::Spec,
            _ if path.contains(".toml") => Format::Cargo,
            _ => Format::Changelog,
        }))
    }

    /// The package at a path, whether or not discovery would pass it over.
    pub fn read(&self, path: &str, format: Format) -> Result<Option<Package>> {
        self.snapshot.read(path)?.and_then(|file| parse(format, file)).map_or(Ok(None), |package| self.inherit(package))
    }

    /// The package in a file from outside the snapshot.
    pub fn read_text(&self, source: text::Source, format: Format) -> Result<Option<Package>> {
        parse(format, File { source: source.into(), link: false }).map_or(Ok(None), |package| self.inherit(package))
    }

    /// The packages at these paths. Large numbers are parsed on all cores.
    pub fn packages(&self, paths: &[String]) -> Result<Vec<Package>> {
        let mut packages = Vec::new();
        for batch in paths.chunks(BATCH) {
            let mut files = Vec::new();
            for path in batch {
                let Some(format) = self.format_of(path) else { continue };
                if !self.ignores_place(path, format)? {
                    files.extend(self.snapshot.read(path)?.map(|file| (format, file)));
                }
            }
            let parsed: Vec<_> = match files.len() {
                ..=FEW => files.into_iter().filter_map(|(format, file)| parse(format, file)).collect(),
                _ => files.into_par_iter().filter_map(|(format, file)| parse(format, file)).collect(),
            };
            for package in parsed {
                if !self.ignores_content(&package)? {
                    packages.extend(self.inherit(package)?);
                }
            }
        }
        Ok(packages)
    }

    pub fn manifests_in(&self, folder: &str) -> Result<Vec<String>> {
        self.snapshot.files(folder, true, &|path| self.format_of(path).is_some())
    }

    /// The packages that `--package` picks, or all.
    pub fn selected(&self) -> Result<Vec<Package>> {
        let Some(wanted) = &self.project.options.package else {
            return self.packages(&self.manifests_in(&self.project.options.folder)?);
        };
        for path in [self.project.relative(wanted), crate::config::tidy_path(wanted)] {
            if let Some(format) = self.format_of(&path).or(Format::of(&path)).filter(|_| !path.starts_with(".."))
                && let Some(package) = self.read(&path, format)?
            {
                return Ok(vec![package]);
            }
        }
        let all = self.packages(&self.manifests_in("")?)?;
        let nearest = text::nearest(wanted, all.iter().map(|package| package.name.as_str())).map(String::from);
        let picked: Vec<_> = all.into_iter().filter(|package| self.picks(package)).collect();
        if picked.is_empty() {
            let hint = nearest.map(|name| format!("; did you mean `{name}`?")).unwrap_or_default();
            bail!("there is no package `{wanted}` here{hint}");
        }
        Ok(picked)
    }

    /// Whether the options of this run take the package in.
    pub fn picks(&self, package: &Package) -> bool {
        let Some(wanted) = &self.project.options.package else {
            return text::inside(package.path(), &self.project.options.folder).is_some();
        };
        let paths = || [self.project.relative(wanted), crate::config::tidy_path(wanted)];
        // A RuyiSDK package may be named without its category.
        [&package.name, text::split_path(&package.name).1].contains(&wanted.trim())
            || paths().iter().any(|path| path == package.path() || path == package.folder())
    }

    /// The one package that a command is about: the chosen one, or the one nearest the root.
    pub fn main_package(&self) -> Result<Package> {
        let options = &self.project.options;
        let fits =
            |package: &Package| options.scheme.is_none_or(|scheme| super::detect::applies(scheme, package.format));
        let mut packages = Vec::new();
        // Looking at the top folder is enough, unless a workspace there has a version for its members.
        let shares_version = self.root_in(&options.folder)?.is_some_and(|root| root.version().is_some());
        if options.package.is_none() && !shares_version {
            let mut near = self.snapshot.files(&options.folder, false, &|path| self.format_of(path).is_some())?;
            near.push(text::join_path(&options.folder, "debian/changelog"));
            packages = self.packages(&near)?;
        }
        if !packages.iter().any(fits) {
            packages = self.selected()?;
        }
        packages.retain(fits);
        let depth = |package: &Package| {
            let path = &package.version_source().path;
            path.matches('/').count().saturating_sub(usize::from(package.format == Format::Changelog))
        };
        let nearest = packages.iter().map(depth).min();
        packages.retain(|package| Some(depth(package)) == nearest);
        // The crates of a workspace version are one choice, and so are a RuyiSDK package's files.
        let highest_first =
            |a: &Package, b: &Package| Syntax::SemVer.compare(b.version.as_deref()?, a.version.as_deref()?);
        let choice = |package: &Package| match package.format {
            Format::Ruyi => package.folder().to_owned(),
            _ => package.version_source().path.clone(),
        };
        let mut choices: Vec<_> = packages.iter().map(choice).collect();
        choices.sort();
        choices.dedup();
        if choices.len() > 1 {
            let more = if choices.len() > 10 { format!(" and {} more", choices.len() - 10) } else { String::new() };
            choices.truncate(10);
            bail!("several packages could be meant: {}{more}; choose one with --package", choices.join(", "));
        }
        let highest = packages
            .into_iter()
            .reduce(|a, b| if highest_first(&a, &b).is_some_and(|order| order.is_gt()) { b } else { a });
        match highest {
            Some(package) => Ok(package),
            None if self.snapshot.is_committed() => bail!("the commit holds no {}", Self::LOOKED_FOR),
            None => bail!("there is no {} here", Self::LOOKED_FOR),
        }
    }

    pub const LOOKED_FOR: &'static str = "debian/changelog, RPM spec, Cargo.toml with a version or RuyiSDK manifest";

    /// `package` as this snapshot has it, wherever its file is.
    pub fn find(&self, package: &Package) -> Result<Option<Package>> {
        let is_it = |other: &Package| other.name == package.name && other.format == package.format;
        if let Some(here) = self.read(package.path(), package.format)? {
            return Ok(Some(here).filter(is_it));
        }
        let name = text::split_path(package.path()).1;
        // Fixtures can outnumber the real manifests a hundred to one, and no package moves among them.
        let foreign = in_foreign_folder(package.path());
        let paths = self
            .snapshot
            .files("", true, &|path| text::split_path(path).1 == name && (foreign || !in_foreign_folder(path)))?;
        Ok(self.packages(&paths)?.into_iter().find(is_it))
    }
}
