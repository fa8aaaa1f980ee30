//! A RuyiSDK index: `packages/CATEGORY/NAME/VERSION.toml`, below a `config.toml`.

use std::sync::Arc;

use anyhow::{Result, bail};

use super::toml::{self, Located};
use super::{Draft, Kind, NewVersion, Package, Problem, Tree};
use crate::text::{self, Source, Spot};
use crate::version::Syntax;
use crate::words::say;

pub struct RuyiManifest;

impl Kind for RuyiManifest {
    fn name(&self) -> &'static str {
        "RuyiSDK manifest"
    }

    fn syntax(&self) -> Syntax {
        Syntax::SemVer
    }

    fn claims(&self, path: &str) -> bool {
        Location::of(path).is_some()
    }

    fn read(&self, source: &Arc<Source>) -> Option<Package> {
        let location = Location::of(&source.path)?;
        let mut manifest = read(&source.text);
        let mut package = Package::new(&Self, source);
        location.name.clone_into(&mut package.name);
        package.problems.extend(manifest.problem.take());
        // The version stands in no line, so the file's name is shown in place of one.
        let name = Source {
            path: source.path.clone(),
            text: text::split_path(&source.path).1.to_owned(),
        };
        package.set_version(
            location.version,
            Spot::new(&name.into(), 0..location.version.len()),
        );
        Some(package.with_details(manifest))
    }

    fn write(&self, changes: &[NewVersion], _: &dyn Tree, _: &mut Draft) -> Result<()> {
        match changes.first() {
            Some(change) => bail!(say!("version-in-file-name", path = change.package.path())),
            None => Ok(()),
        }
    }
}

impl Package {
    pub fn ruyi(&self) -> Option<&Manifest> {
        self.details()
    }
}

/// What the path of a manifest says.
pub struct Location<'a> {
    /// The folder of the index.
    pub root: &'a str,
    /// `CATEGORY/NAME`.
    pub name: &'a str,
    pub version: &'a str,
}

impl<'a> Location<'a> {
    pub fn of(path: &'a str) -> Option<Self> {
        let mut parts = path.strip_suffix(".toml")?.rsplitn(5, '/');
        let (version, name, category, top) =
            (parts.next()?, parts.next()?, parts.next()?, parts.next()?);
        let end = path.len() - version.len() - "/.toml".len();
        let name = &path[end - name.len() - category.len() - 1..end];
        // The package manager passes over files that start with a letter, other than a mistaken `v`.
        let is_version =
            crate::version::number::starts_with_digit(crate::version::strip_v(version));
        (["packages", "manifests"].contains(&top) && is_version).then(|| Self {
            root: parts.next().unwrap_or(""),
            name,
            version,
        })
    }
}

pub fn is_index(config: &str) -> bool {
    config.lines().any(|line| {
        line.trim_start_matches([super::BOM, ' ', '\t', '"'])
            .starts_with("ruyi-repo")
    })
}

#[derive(Clone, Debug, Default)]
pub struct Manifest {
    pub upstream_version: Option<Located>,
    pub checksums: Vec<Checksum>,
    pub problem: Option<Problem>,
}

#[derive(Clone, Debug)]
pub struct Checksum {
    pub file: String,
    pub algorithm: String,
    pub digest: Located,
}

pub fn read(text: &str) -> Manifest {
    let (table, problem) = match toml::parse(text, "ruyi") {
        Ok(parsed) => parsed,
        Err(problem) => {
            return Manifest {
                problem: Some(problem),
                ..Manifest::default()
            };
        }
    };
    let mut checksums = Vec::new();
    let files = table
        .get("distfiles")
        .and_then(|item| item.get_ref().as_array());
    for file in files
        .into_iter()
        .flatten()
        .filter_map(|item| item.get_ref().as_table())
    {
        let name = toml::string(file, &["name"]).unwrap_or_default();
        let sums = file
            .get("checksums")
            .and_then(|item| item.get_ref().as_table());
        checksums.extend(sums.into_iter().flatten().filter_map(|(key, item)| {
            Some(Checksum {
                file: name.clone(),
                algorithm: key.get_ref().to_string(),
                digest: Located::of(text, item)?,
            })
        }));
    }
    let upstream_version = toml::get(&table, &["metadata", "upstream_version"])
        .and_then(|item| Located::of(text, item));
    Manifest {
        upstream_version,
        checksums,
        problem,
    }
}
