//! Maven's `pom.xml`.

mod parse;
mod resolve;
mod write;

use std::sync::Arc;

use anyhow::{Result, bail};

use self::parse::{Model, text_of};
use self::resolve::{Lineage, joined};
use super::{Draft, Kind, NewVersion, Package, Problem, Tree, Trouble, package_of};
use crate::text::{self, Source, Spot};
use crate::version::{Syntax, semver};
use crate::words::say;

pub struct Pom;

#[derive(Clone)]
struct Details {
    model: Arc<Model>,
    foreign_parent: Option<String>,
    snapshots: Vec<SnapshotUse>,
}

/// A parent or a dependency that is not released.
#[derive(Clone)]
pub struct SnapshotUse {
    pub artifact: String,
    pub version: String,
    pub written: Spot,
}

fn snapshots(model: &Model, lineage: &Lineage) -> Vec<SnapshotUse> {
    let needed = model.parent.iter().chain(&model.dependencies);
    let snapshots = needed.filter_map(|used| {
        let named = used.version.as_ref()?;
        let version = joined(&lineage.expand(named).ok()?);
        let counts = version.ends_with(semver::SNAPSHOT) && text_of(&used.scope) != Some("test");
        counts.then(|| SnapshotUse {
            artifact: text_of(&used.artifact).unwrap_or_default().to_owned(),
            version,
            written: named.spot.clone(),
        })
    });
    snapshots.collect()
}

impl Kind for Pom {
    fn name(&self) -> &'static str {
        "pom.xml"
    }

    fn syntax(&self) -> Syntax {
        Syntax::SemVer
    }

    fn claims(&self, path: &str) -> bool {
        text::split_path(path).1 == "pom.xml"
    }

    fn read(&self, source: &Arc<Source>) -> Option<Package> {
        let model = match parse::read(source) {
            Ok(model) => model,
            Err(problem) => return Some(package_of(&Self, source, None, Err(problem))),
        };
        let mut package = Package::new(&Self, source);
        package.name = text_of(&model.own.artifact)
            .unwrap_or(&source.path)
            .to_owned();
        Some(package.with_details(Details {
            model: model.into(),
            foreign_parent: None,
            snapshots: Vec::new(),
        }))
    }

    fn complete(&self, mut package: Package, tree: &dyn Tree) -> Result<Option<Package>> {
        let Some(mut details) = package.details::<Details>().cloned() else {
            return Ok(Some(package));
        };
        let (lineage, model) = (Lineage::of(&package, tree)?, &details.model);
        let stated = model
            .own
            .version
            .as_ref()
            .or_else(|| model.parent.as_ref()?.version.as_ref());
        let stated = stated.map_or(package.spot(0..0), |version| version.spot.clone());
        details.snapshots = snapshots(model, &lineage);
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
                details.foreign_parent = resolved.foreign_parent;
            }
            Err(cause) => package
                .problems
                .push(Problem::new(Trouble::Unknown, cause, stated.span)),
        }
        Ok(Some(package.with_details(details)))
    }

    fn ensure_editable(&self, package: &Package) -> Result<()> {
        match package
            .details::<Details>()
            .and_then(|details| details.foreign_parent.as_ref())
        {
            Some(parent) => bail!(say!(
                "version-is-foreign-parents",
                path = package.path(),
                parent
            )),
            None => Ok(()),
        }
    }

    fn write(&self, changes: &[NewVersion], tree: &dyn Tree, draft: &mut Draft) -> Result<()> {
        for change in changes {
            self.ensure_editable(change.package)?;
            write::set_version(change, tree, draft)?;
        }
        Ok(())
    }
}

impl Package {
    fn pom(&self) -> Option<&Model> {
        Some(&self.details::<Details>()?.model)
    }

    pub fn snapshot_uses(&self) -> &[SnapshotUse] {
        self.details::<Details>()
            .map_or(&[], |details| &details.snapshots)
    }
}
