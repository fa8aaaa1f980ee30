//! Sets the versions of crates, and makes requirements and lock files follow.

use std::collections::BTreeMap;

use anyhow::{Context, Result};
use foldhash::HashMap;

use super::dependents::{self, Dependents};
use super::workspace;
use crate::manifest::{Draft, NewVersion, Package, Tree};
use crate::text::{Spot, regex};
use crate::version::semver::{self, Version};
use crate::words::say;

pub(super) fn set_versions(
    changes: &[NewVersion],
    tree: &dyn Tree,
    draft: &mut Draft,
) -> Result<()> {
    let manifests = dependents::manifests(tree)?;
    let dependents = Dependents::among(&manifests);
    for (package, version) in moved(changes, &manifests, tree, draft)?.values() {
        let old = package.version.as_deref().unwrap_or_default();
        let new = semver::read(version).with_context(|| say!("no-semantic-version", version))?;
        let mut locks = Vec::from_iter(workspace::lock_of(tree, package)?);
        for used in dependents.of(package) {
            if let Some(requirement) = &used.requirement
                && let Some(followed) = follow(&requirement.value, old, &new)
            {
                draft.edit(&used.user.source, requirement.span.clone(), followed);
            }
            // A crate outside the workspace has a lock file of its own.
            locks.extend(workspace::lock_of(tree, &used.user)?);
        }
        locks.sort_by(|a, b| a.source.path.cmp(&b.source.path));
        locks.dedup_by(|a, b| a.source.path == b.source.path);
        for lock in locks {
            lock.follow(&package.name, old, version, draft);
        }
    }
    Ok(())
}

/// Writes the versions, and gives by path each crate that gets one: those that were named, and all
/// that inherit from the same place.
fn moved<'v>(
    changes: &[NewVersion<'v>],
    manifests: &[Package],
    tree: &dyn Tree,
    draft: &mut Draft,
) -> Result<BTreeMap<String, (Package, &'v str)>> {
    let place = |spot: &Spot| (spot.source.path.clone(), spot.span.start);
    let (mut versions, mut moved) = (HashMap::default(), BTreeMap::new());
    for &NewVersion {
        package, version, ..
    } in changes
    {
        if versions.insert(place(&package.written), version).is_none() {
            draft.replace(&package.written, version);
            moved.insert(package.path().to_owned(), (package.clone(), version));
        }
    }
    for manifest in manifests {
        if let Some(package) = workspace::inherit(manifest.clone(), tree)?
            && let Some(&version) = versions.get(&place(&package.written))
        {
            moved.insert(package.path().to_owned(), (package, version));
        }
    }
    Ok(moved)
}

/// A requirement for the new version: one that named the old version exactly, or no longer fits.
fn follow(requirement: &str, old: &str, new: &Version) -> Option<String> {
    let bare = Version {
        build: semver::BuildMetadata::EMPTY,
        ..new.clone()
    };
    let fits = ::semver::VersionReq::parse(requirement).is_ok_and(|parsed| parsed.matches(new));
    match regex!(r"^(\s*[=^~]?\s*)(\d[^,*\s]*)\s*$").captures(requirement) {
        Some(simple) if !fits || Some(&simple[2]) == old.split('+').next() => {
            Some(format!("{}{bare}", &simple[1]))
        }
        None if !fits => Some(bare.to_string()),
        _ => None,
    }
}
