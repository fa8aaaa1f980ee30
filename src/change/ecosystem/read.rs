//! Finding and reading an ecosystem's manifests.

use std::sync::Arc;

use anyhow::Result;

use crate::change::ignore::{Ignored, in_foreign_folder};
use crate::change::{Change, Package, View};
use crate::model::toml::Located;
use crate::model::version::Syntax;
use crate::text::{self, Source, Span, Spot};
use crate::words::{Phrase, say};

/// What one manifest stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// A package, with the files in its folder. It holds that package's latest version.
    Package,
    /// One version of a package that has a file for each.
    OneVersion,
    /// A version and nothing else.
    BareVersion,
    /// A version that has no scheme here, and so can only follow a lockstep group.
    Follower,
}

pub trait Read: Sync {
    fn name(&self) -> &'static str;

    fn syntax(&self) -> Syntax {
        Syntax::SemVer
    }

    fn role(&self) -> Role {
        Role::Package
    }

    /// Whether a file at this path is one of its manifests. The content may still say otherwise.
    fn claims(&self, path: &str) -> bool;

    /// Whether its own tool refuses a version that is not semantic.
    fn takes_only_semver(&self) -> bool {
        false
    }

    /// Whether its own rules look after the version in this file, so that it holds no copy.
    fn covers(&self, path: &str) -> bool {
        self.claims(path)
    }

    /// Where the tree holds another project's source: the one folder that is the packager's to edit.
    fn packaging_folder(&self, _view: &View, _package: &Package) -> Result<Option<String>> {
        Ok(None)
    }

    /// Whether a link makes this file a manifest, though its own path does not.
    fn claims_by_link(&self, _view: &View, _path: &str) -> bool {
        false
    }

    /// The path that the manifest of a package in this folder has, if that is always the same.
    fn path_in(&self, _folder: &str) -> Option<String> {
        None
    }

    /// The paths that would show a package of this name in a tree of many packages.
    fn paths_for_name(&self, _name: &str) -> Vec<String> {
        Vec::new()
    }

    /// The folder that holds the files of the package whose manifest is at `path`.
    fn folder<'p>(&self, path: &'p str) -> &'p str {
        text::split_path(path).0
    }

    /// Reads one file without looking at any other. `None` if it is no manifest after all.
    fn read(&self, source: &Arc<Source>) -> Option<Package>;

    /// Adds what other files say. `None` if with that it is no package.
    fn complete(&self, package: Package, _view: &View) -> Result<Option<Package>> {
        Ok(Some(package))
    }

    /// Why a manifest that can be read is no package, unless that goes without saying.
    fn why_no_package(&self, _view: &View, _path: &str) -> Result<Option<Phrase>> {
        Ok(Some(say!("passed-no-version")))
    }

    /// The version that the manifest in this folder holds for the packages below it.
    fn shared_version(&self, _view: &View, _folder: &str) -> Result<Option<Located>> {
        Ok(None)
    }

    /// Where `part` of the version is written. Where it comes from several places, `other` is a
    /// version to compare with, and the place that makes the difference is meant.
    fn locate(&self, package: &Package, part: Span, _other: Option<&str>) -> Spot {
        package.written.part(part)
    }

    /// Where the version stands. Of one that is made of several tags, this is where it first
    /// differs from `other`.
    fn written_against(&self, package: &Package, _other: &str) -> Spot {
        package.written.clone()
    }

    /// Upstream's version, where the manifest states it beside its own.
    fn stated_upstream(&self, _package: &Package) -> Option<String> {
        None
    }

    /// Why a manifest at this path is passed over, as far as that can be told without reading it.
    fn passes_over(&self, view: &View, path: &str) -> Result<Option<Ignored>> {
        if in_foreign_folder(self.folder(path)) && !self.is_listed(view, path)? {
            return Ok(Some(Ignored::Foreign));
        }
        for ecosystem in view.ecosystems().found {
            if ecosystem.takes_for_upstreams(view, path)? {
                return Ok(Some(Ignored::Upstreams));
            }
        }
        Ok(None)
    }

    /// Whether a workspace or an index lists the manifest, so that its folder's name says nothing.
    fn is_listed(&self, _view: &View, _path: &str) -> Result<bool> {
        Ok(false)
    }

    /// Whether the file, of any ecosystem, is upstream's source in one of this one's packages.
    fn takes_for_upstreams(&self, _view: &View, _path: &str) -> Result<bool> {
        Ok(false)
    }

    /// Whether two manifests with different names are still of one package.
    fn is_renamed(&self, _one: &Package, _other: &Package) -> bool {
        false
    }

    /// Whether its version is another package's, so that it is checked there.
    fn is_part_of_another(&self, _package: &Package) -> bool {
        false
    }

    /// Whether it is a project template, as for cargo-generate or dh_make.
    fn is_template(&self, _package: &Package) -> bool {
        false
    }

    /// Whether a change to this file, which need be no manifest, may affect one of its packages.
    fn is_affected_by(&self, _view: &View, _path: &str) -> bool {
        false
    }

    /// The paths of the manifests that these changed files affect.
    fn affected(&self, _change: &Change, _changed: &[String]) -> Result<Vec<String>> {
        Ok(Vec::new())
    }

    /// Whether a manifest may name this file as a patch or a source.
    fn may_be_source(&self, _path: &str) -> bool {
        false
    }

    /// The folder of the manifests, where the sources in `folder` are kept apart from them.
    fn manifests_for_sources(&self, _folder: &str) -> Option<String> {
        None
    }
}
