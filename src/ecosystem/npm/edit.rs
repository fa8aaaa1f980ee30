//! Sets the versions of npm packages, and makes their siblings' ranges and their lock files follow.

use anyhow::Result;

use super::PackageJson;
use super::lock::Lock;
use super::workspace::Root;
use crate::change::ecosystem::Edit;
use crate::change::{Bump, NewVersion, Package, View};
use crate::ecosystem::workspace::{Workspace, followed, outgrown};
use crate::model::Draft;
use crate::text;
use crate::words::{Phrase, say};

/// The lock files that verlint cannot write, each with the command that does.
const OTHER_LOCKS: [(&str, &str); 4] = [
    ("yarn.lock", "yarn install"),
    ("pnpm-lock.yaml", "pnpm install"),
    ("bun.lock", "bun install"),
    ("bun.lockb", "bun install"),
];

/// Whether it rewrote a range. One that the old version did not meet is for a release from the registry.
fn set_version(change: &NewVersion, view: &View, draft: &mut Draft) -> Result<bool> {
    let NewVersion {
        package, version, ..
    } = *change;
    let replaced = change.replaces(view)?;
    draft.replace(&package.written, version);
    for lock in Lock::above(view, package)? {
        for locked in lock.versions_of(package) {
            draft.replace(&locked, version);
        }
    }
    let Some(root) = Root::of(view, package.path())? else {
        return Ok(false);
    };
    let mut has_rewritten = false;
    for user in root.users(view)?.0.get(&package.name).into_iter().flatten() {
        for dependency in user.dependencies_on(&package.name) {
            let range = &dependency.range;
            if let Some(old) = replaced
                .iter()
                .find(|old| PackageJson.accepts(&range.value, old))
                && let Some(range_now) = followed(&PackageJson, &range.value, old, version)
            {
                has_rewritten = true;
                draft.edit(&user.source, range.span.clone(), &range_now);
                for lock in Lock::above(view, user)? {
                    for locked in lock.ranges_of(user, dependency) {
                        draft.replace(&locked, &range_now);
                    }
                }
            }
        }
    }
    Ok(has_rewritten)
}

impl Edit for PackageJson {
    fn write(&self, changes: &[NewVersion], view: &View, draft: &mut Draft) -> Result<()> {
        for change in changes {
            set_version(change, view, draft)?;
        }
        Ok(())
    }

    fn outgrown_by(&self, view: &View, package: &Package, version: &str) -> Result<Vec<String>> {
        outgrown(self, view, package, version)
    }

    fn breaks(&self, view: &View, change: &NewVersion) -> Result<Vec<Phrase>> {
        let (name, version) = (&change.package.name, change.version);
        let (old, mut broken) = (
            change.package.version.as_deref().unwrap_or_default(),
            Vec::new(),
        );
        for lock in Lock::above(view, change.package)? {
            for (user, range) in lock.outside_users_of(name) {
                if self.accepts(range, old)
                    && !self.accepts(range, version)
                    && lock.links(change.package, name)
                {
                    broken.push(say!(
                        "outside-range-unmet",
                        lock = lock.source.path,
                        user,
                        name,
                        range,
                        version
                    ));
                }
            }
        }
        Ok(broken)
    }

    /// lerna's version is that of the whole workspace. With no workspace, a sibling's pin is for the
    /// registry's release, so it can follow only once that is published.
    fn left_at(&self, drafted: &View, package: &Package, old: &str) -> Result<Vec<String>> {
        let Some(root) = Root::of(drafted, package.path())? else {
            let (pin, mut users) = (format!("\"{}\": \"{old}\"", package.name), Vec::new());
            for path in drafted.paths_of(&Self)? {
                if !path.contains("node_modules/")
                    && drafted
                        .snapshot
                        .source(&path)?
                        .is_some_and(|it| it.text.contains(&pin))
                {
                    users.push(path);
                }
            }
            return Ok(users);
        };
        let path = text::join_path(&root.folder, "lerna.json");
        let settings = drafted.snapshot.source(&path)?;
        let settings =
            settings.and_then(|it| serde_json::from_str::<serde_json::Value>(&it.text).ok());
        Ok(Vec::from_iter(
            settings
                .is_some_and(|it| it["version"] == old)
                .then_some(path),
        ))
    }

    fn bump(&self, bump: &Bump, draft: &mut Draft) -> Result<Vec<Phrase>> {
        let (package, view) = (bump.upload.package, bump.upload.view);
        let has_rewritten = set_version(&bump.new_version(), view, draft)?;
        let mut left = Vec::from_iter(bump.unused_message());
        left.extend(self.breaks(view, &bump.new_version())?);
        let Some(root) = Root::of(view, package.path())? else {
            return Ok(left);
        };
        for (name, command) in OTHER_LOCKS {
            let path = text::join_path(&root.folder, name);
            // bun's hold each member's version, and the others only the ranges.
            if (has_rewritten || name.starts_with("bun")) && view.snapshot.read(&path)?.is_some() {
                left.push(say!("lock-not-written", path, command));
            }
        }
        Ok(left)
    }
}
