//! Reads a pom, and what its parents add to it.

pub mod build;
pub mod parse;
pub mod resolve;

use std::collections::BTreeSet;
use std::sync::Arc;

use anyhow::Result;

use self::parse::text_of;
use self::resolve::{Lineage, joined};
use super::Pom;
use crate::change::ecosystem::Read;
use crate::change::ignore::Ignored;
use crate::change::{Change, Package, View};
use crate::model::manifest::Manifest;
use crate::model::manifest::maven::{Model, Module};
use crate::model::version::Syntax;
use crate::model::{Problem, Trouble};
use crate::text::{self, Source};
use crate::words::say;

impl Read for Pom {
    fn name(&self) -> &'static str {
        "pom.xml"
    }

    fn syntax(&self) -> Syntax {
        Syntax::Maven
    }

    fn claims(&self, path: &str) -> bool {
        text::split_path(path).1 == "pom.xml"
    }

    fn covers(&self, path: &str) -> bool {
        self.claims(path) || path.ends_with("maven.config")
    }

    fn read(&self, source: &Arc<Source>) -> Option<Package> {
        let model = match parse::read(source) {
            Ok(model) => model,
            Err(problem) => return Some(Package::holding(&Self, source, None, Err(problem))),
        };
        let mut package = Package::new(&Self, source);
        package.name = text_of(&model.own.artifact)
            .unwrap_or(&source.path)
            .to_owned();
        package.manifest = Manifest::Pom(Arc::new(Module {
            model: model.into(),
            foreign_parent: None,
        }));
        Some(package)
    }

    fn complete(&self, mut package: Package, view: &View) -> Result<Option<Package>> {
        let Some(model) = package.module().map(|module| module.model.clone()) else {
            return Ok(Some(package));
        };
        let lineage = Lineage::of(&package, view)?;
        let stated = model
            .own
            .version
            .as_ref()
            .or_else(|| model.parent.as_ref()?.version.as_ref());
        let stated = stated.map_or(package.spot(0..0), |version| version.spot.clone());
        let mut foreign_parent = None;
        match lineage.version() {
            Ok(resolved) => {
                let mut spots = resolved.pieces.iter().map(|piece| &piece.value.spot);
                match spots.find(|spot| !spot.span.is_empty()) {
                    Some(first) => package.set_version(&joined(&resolved.pieces), first.clone()),
                    None => {
                        let message = say!("file-states-no-version");
                        package
                            .problems
                            .push(Problem::new(Trouble::Broken, message, stated.span));
                    }
                }
                foreign_parent = resolved.foreign_parent;
            }
            Err(cause) => package
                .problems
                .push(Problem::new(Trouble::Unknown, cause, stated.span)),
        }
        package.manifest = Manifest::Pom(Arc::new(Module {
            model,
            foreign_parent,
        }));
        Ok(Some(package))
    }

    fn passes_over(&self, view: &View, path: &str) -> Result<Option<Ignored>> {
        if build::is_material(path) {
            return Ok(Some(Ignored::Foreign));
        }
        Ok(build::is_beside_build(view, path, build::Profiles::All)?.then_some(Ignored::Unlisted))
    }

    /// A parent holds the version of its modules, which are released under their own names.
    fn is_renamed(&self, one: &Package, other: &Package) -> bool {
        let (Some(first), Some(second)) = (one.pom(), other.pom()) else {
            return false;
        };
        let modules = BTreeSet::from_iter(&first.modules);
        one.path() == other.path() && second.modules.iter().any(|it| modules.contains(it))
    }

    /// A module that inherits its version is checked in its parent.
    fn is_part_of_another(&self, package: &Package) -> bool {
        package.pom().is_some_and(|model| {
            model.parent.is_some() && model.own.version.as_ref().is_none_or(resolve::is_parents)
        })
    }

    /// A pom's version may be written in any parent, or in Maven's options.
    fn is_affected_by(&self, view: &View, path: &str) -> bool {
        let is_of_maven = self.claims(path) || path.ends_with(".mvn/maven.config");
        is_of_maven && (named(view).next().is_some() || view.project.has_no_other_package())
    }

    fn affected(&self, change: &Change, changed: &[String]) -> Result<Vec<String>> {
        let view = &change.new;
        let changed = changed
            .iter()
            .filter(|path| self.is_affected_by(view, path));
        let folders = changed.map(|path| {
            text::split_path(path)
                .0
                .trim_end_matches(".mvn")
                .trim_end_matches('/')
        });
        let folders = BTreeSet::from_iter(folders);
        if folders.is_empty() {
            return Ok(Vec::new());
        }
        let mut paths = Vec::from_iter(named(view).map(String::from));
        if view.project.has_no_other_package() {
            paths.extend(
                build::paths(view)?
                    .0
                    .iter()
                    .filter(|path| text::folders_above(path).any(|above| folders.contains(above)))
                    .cloned(),
            );
        }
        Ok(paths)
    }
}

/// The poms that the settings name as packages.
pub(super) fn named<'v>(view: &'v View) -> impl Iterator<Item = &'v str> {
    view.requested()
        .filter(|path| view.ecosystem_at(path) == Some(&Pom))
}

impl Package {
    pub(super) fn module(&self) -> Option<&Module> {
        match &self.manifest {
            Manifest::Pom(module) => Some(module),
            _ => None,
        }
    }

    pub(super) fn pom(&self) -> Option<&Model> {
        Some(&self.module()?.model)
    }
}
