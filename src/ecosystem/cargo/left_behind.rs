//! Crates that a release of the whole repository misses.

use anyhow::Result;
use foldhash::HashSet;

use crate::change::shipment::{Shipment, names_release_of};
use crate::change::{Change, Package};
use crate::git::Filter;
use crate::git::tag_name::Owner;
use crate::text;

/// A crate whose code has changed since the repository's last release, and whose version has not.
pub struct LeftBehind {
    pub package: Package,
    pub changed_file: String,
    pub last_tag: String,
}

pub fn find(change: &Change, shipment: &Shipment) -> Result<Vec<LeftBehind>> {
    let released: HashSet<_> = shipment.released.iter().map(Package::path).collect();
    let is_published = |package: &Package| {
        let is_example = package.folder().split('/').any(|name| name == "examples");
        package.cargo().is_some() && !package.private && !is_example && package.version.is_some()
    };
    let mut others = Vec::from_iter(&shipment.whole);
    others.retain(|package| is_published(package) && !released.contains(package.path()));
    let Some(commit) = change.new.snapshot.commit.filter(|_| !others.is_empty()) else {
        return Ok(Vec::new());
    };
    let Some((last_tag, last)) = change.project.tag_before(Owner::Nobody, commit)? else {
        return Ok(Vec::new());
    };
    let then = change.project.at(Some(last))?;
    let changed = change
        .project
        .at(Some(commit))?
        .snapshot
        .changes_since(&then.snapshot, Filter::files(&|_| true))?;
    let keeps_version = |package: &Package| {
        anyhow::Ok(
            then.find(package)?
                .is_some_and(|then| then.version == package.version),
        )
    };
    // A crate that is not marked as private may still never be published. This one went out with
    // the last release, or one that goes out now needs it.
    let is_due = |package: &Package| {
        let was_named = names_release_of(last_tag, package);
        let mut is_needed = false;
        for user in shipment
            .whole
            .iter()
            .filter(|user| is_published(user) && user.needs(&package.name))
        {
            is_needed = is_needed || !keeps_version(user)?;
        }
        anyhow::Ok(was_named || is_needed)
    };
    let mut left = Vec::new();
    for package in others {
        let first_from = |start: &str| {
            let start = text::join_path(package.folder(), start);
            let rest = &changed[changed.partition_point(|path| *path < start)..];
            let mut near = rest.iter().take_while(|path| path.starts_with(&start));
            near.find(|path| **path == start || text::inside(path, &start).is_some())
        };
        if let Some(file) = first_from("src").or_else(|| first_from("build.rs"))
            && !change.project.tags_of(package)?.name_the_package()
            && keeps_version(package)?
            && is_due(package)?
        {
            left.push(LeftBehind {
                package: package.clone(),
                changed_file: file.clone(),
                last_tag: last_tag.to_owned(),
            });
        }
    }
    Ok(left)
}
