//! The packages whose other files a committed change touches, so that it may owe them a version.

use std::collections::BTreeMap;

use anyhow::Result;
use foldhash::HashMap;

use super::{Change, Scope, View};
use crate::config;
use crate::manifest::Kind;
use crate::manifest::spec::SpecFile;
use crate::text;

/// By the path of a manifest, the files of its package that changed.
pub(super) type Touched = BTreeMap<String, Vec<String>>;

/// Whether a spec may name the file as a patch, or it lists the spec's tarballs.
fn may_be_spec_source(path: &str) -> bool {
    path.ends_with(".patch") || path.ends_with(".diff") || text::split_path(path).1 == "sources"
}

/// Settings and hidden files are no part of what is built.
pub(super) fn is_built(path: &str) -> bool {
    !config::PATHS.contains(&path) && !path.split('/').any(|part| part.starts_with('.'))
}

impl View<'_> {
    /// The manifests of the packages whose folder this is. rpmbuild's `SOURCES` goes with `SPECS`.
    fn manifests_for(&self, folder: &str) -> Result<Vec<String>> {
        let is_manifest = |path: &str| self.kind_of(path).is_some();
        let mut paths = match text::split_path(folder) {
            (_, "debian") => return Ok(Vec::new()),
            (above, "SOURCES") => self
                .snapshot
                .files_in(&text::join_path(above, "SPECS"), &is_manifest)?,
            _ => self.snapshot.files_in(folder, &is_manifest)?,
        };
        let changelog = text::join_path(folder, "debian/changelog");
        if self.snapshot.entry(&changelog)?.is_some() {
            paths.push(changelog);
        }
        Ok(paths)
    }
}

impl Change<'_> {
    /// In the hook the bump may be the next commit.
    pub(super) fn may_owe_bump(&self) -> bool {
        matches!(self.scope, Scope::Range { .. } | Scope::Audited(_))
    }

    /// Whether a change to this file may call for a new version.
    pub(super) fn calls_for_bump(&self, path: &str) -> bool {
        let any_file = self.project.config.settings.bump_on_change;
        self.may_owe_bump() && (any_file || may_be_spec_source(path)) && is_built(path)
    }

    /// Each file belongs to the packages in the nearest folder that has any.
    pub(super) fn touched(&self, changed: &[String]) -> Result<Touched> {
        let any_file = self.project.config.settings.bump_on_change;
        let (mut touched, mut known) = (Touched::new(), HashMap::default());
        for path in changed.iter().filter(|path| self.calls_for_bump(path)) {
            for folder in text::folders_above(path) {
                if !known.contains_key(folder) {
                    known.insert(folder, self.new.manifests_for(folder)?);
                }
                let manifests = &known[folder];
                let owners = match manifests.contains(path) {
                    true => std::slice::from_ref(path),
                    false => manifests,
                };
                for manifest in owners
                    .iter()
                    .filter(|owner| any_file || SpecFile.claims(owner))
                {
                    touched
                        .entry(manifest.clone())
                        .or_default()
                        .push(path.clone());
                }
                if !manifests.is_empty() {
                    break;
                }
            }
        }
        Ok(touched)
    }
}
