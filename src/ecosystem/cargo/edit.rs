//! Sets the versions of crates, and makes requirements and lock files follow.

use std::collections::BTreeMap;

use anyhow::{Context, Result};
use foldhash::HashSet;

use super::CargoToml;
use super::read::workspace::root_of;
use super::read::{Graph, place_of};
use crate::change::ecosystem::Edit;
use crate::change::{NewVersion, Package, View};
use crate::ecosystem::workspace;
use crate::model::Draft;
use crate::model::version::semver;
use crate::words::say;

impl Edit for CargoToml {
    fn write(&self, changes: &[NewVersion], view: &View, draft: &mut Draft) -> Result<()> {
        set_versions(changes, view, draft)
    }

    /// A macro's crate is often pinned to the very version of the one that exports it.
    fn left_at(&self, drafted: &View, package: &Package, old: &str) -> Result<Vec<String>> {
        let Some(package) = drafted.read(package.path(), &Self)? else {
            return Ok(Vec::new());
        };
        let root = root_of(drafted, &package)?;
        let used = package.cargo().into_iter().flat_map(|it| &it.dependencies);
        let pinned = used.filter(|used| {
            let shared = root.as_ref().and_then(|root| root.dependency(&used.key));
            let declared = shared.filter(|_| used.inherited).unwrap_or(used);
            let pin = declared
                .requirement
                .as_ref()
                .and_then(|it| it.value.strip_prefix('='));
            declared.path.is_some() && pin.map(str::trim) == Some(old)
        });
        Ok(pinned
            .map(|used| say!("pinned-sibling", name = used.key, old).to_string())
            .collect())
    }

    /// A requirement in `[workspace.dependencies]` is that of each member which inherits it.
    fn outgrown_by(&self, view: &View, package: &Package, version: &str) -> Result<Vec<String>> {
        let (graph, old) = (
            Graph::of(view)?,
            package.version.as_deref().unwrap_or_default(),
        );
        let requirements = graph.requirements_on(package).iter();
        let outgrown = requirements.filter(|it| it.accepts(old) && !it.accepts(version));
        let mut users = Vec::from_iter(outgrown.map(|it| it.written.source.path.clone()));
        if let Some(root) = root_of(view, package)?.filter(|root| users.contains(&root.source.path))
        {
            let heirs = view.all_packages()?;
            let heirs = heirs
                .iter()
                .filter(|it| root.lists(it.path()) && it.inherits(&package.name));
            users.extend(heirs.map(|heir| heir.path().to_owned()));
        }
        // Whoever installs a crate never gets its development dependencies.
        let needs_it = |user: &Package| {
            let mut dependencies = user.cargo().into_iter().flat_map(|it| &it.dependencies);
            dependencies.any(|it| !it.dev && it.name == package.name)
        };
        let users = view.packages(&users)?.into_iter().filter(needs_it);
        Ok(users.map(|user| user.path().to_owned()).collect())
    }
}

fn set_versions(changes: &[NewVersion], view: &View, draft: &mut Draft) -> Result<()> {
    let graph = Graph::of(view)?;
    for (package, version) in moved(changes, &graph, draft).into_values() {
        let old = package.version.as_deref().unwrap_or_default();
        semver::read(version).with_context(|| say!("no-semantic-version", version))?;
        let change = NewVersion {
            package,
            version,
            ..changes[0]
        };
        for requirement in graph.requirements_on(package) {
            // One that the patch did not fit before is for a release from the registry.
            if (!requirement.patched
                || change
                    .replaces(view)?
                    .iter()
                    .any(|it| requirement.accepts(it)))
                && let Some(followed) =
                    workspace::followed(&CargoToml, &requirement.text, old, version)
            {
                draft.replace(&requirement.written, followed);
            }
        }
        for lock in graph.locks_of(package) {
            lock.follow(&package.name, old, version, draft);
        }
    }
    Ok(())
}

/// Writes the versions, and gives by path each crate that gets one: those that were named, and all
/// that inherit from the same place.
fn moved<'v>(
    changes: &[NewVersion<'v>],
    graph: &'v Graph,
    draft: &mut Draft,
) -> BTreeMap<&'v str, (&'v Package, &'v str)> {
    let (mut places, mut moved) = (HashSet::default(), BTreeMap::new());
    for &NewVersion {
        package, version, ..
    } in changes
    {
        if places.insert(place_of(&package.written)) {
            draft.replace(&package.written, version);
            for package in [package]
                .into_iter()
                .chain(graph.sharing_version_of(package))
            {
                moved.insert(package.path(), (package, version));
            }
        }
    }
    moved
}
