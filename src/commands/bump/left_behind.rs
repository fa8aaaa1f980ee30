//! What had a package's old version too, and is not verlint's to move.

use anyhow::Result;

use super::Bumped;
use crate::change::copies::Search;
use crate::change::{Package, View};
use crate::judge::rules::release::snapshot_mark;
use crate::model::version::copied::Upstream;
use crate::model::version::{Syntax, Version};
use crate::text;
use crate::words::{Phrase, say};

const RELEASE_PLEASE: &str = ".release-please-manifest.json";

/// A remark on all that keeps the old version in the `drafted` files.
pub(super) fn name(drafted: &View, bumped: &Bumped) -> Result<Option<Phrase>> {
    let Bumped {
        package, version, ..
    } = bumped;
    let Some(old) = package.version.as_deref().filter(|old| old != version) else {
        return Ok(None);
    };
    let mut left = package.ecosystem.left_at(drafted, package, old)?;
    left.extend(changelog_beside(drafted, package, old)?);
    left.extend(placeholders(drafted, package, old)?);
    left.extend(release_please(drafted, package, old)?);
    for path in moved_once(drafted, package, version)? {
        if !left.iter().any(|named| named.starts_with(&path)) {
            left.push(path);
        }
    }
    left.sort();
    left.dedup();
    let old = if package.syntax().is_packaging() {
        package.syntax().upstream(old)
    } else {
        old
    };
    Ok((!left.is_empty()).then(|| say!("others-keep-version", old, names = left.join(", "))))
}

fn moved_once(drafted: &View, package: &Package, version: &str) -> Result<Vec<String>> {
    let new = Upstream::of(&Version::new(package.syntax(), version));
    let is_final = |it: &Upstream| {
        !it.is_prerelease() && package.version.as_ref().and_then(Upstream::of).as_ref() != Some(it)
    };
    let Some((new, tip)) = new.filter(is_final).zip(drafted.snapshot.commit) else {
        return Ok(Vec::new());
    };
    let search = Search {
        package,
        scheme: drafted.scheme_of(package, None)?.value,
        tip,
        known: &[],
    };
    drafted.moved_once(search, &new)
}

/// The files that were copies at the last release, and have since taken a placeholder such as `1+devel`.
fn placeholders(drafted: &View, package: &Package, old: &str) -> Result<Vec<String>> {
    let is_placeholder = package.target.is_some() && snapshot_mark(package, old).is_some();
    let Some(head) = drafted.snapshot.commit.filter(|_| is_placeholder) else {
        return Ok(Vec::new());
    };
    let (project, scheme) = (drafted.project, drafted.scheme_of(package, None)?.value);
    let tip = project.origin(package, head, |it| it.finished_upstream(scheme))?;
    let search = Search {
        package,
        scheme,
        tip,
        known: &[],
    };
    let mut paths = Vec::new();
    for copy in &project.at(Some(tip))?.copies(search, None)?.all {
        let file = drafted.snapshot.source(copy.path())?;
        paths.extend(
            file.filter(|it| it.text.contains(old))
                .map(|it| it.path.clone()),
        );
    }
    Ok(paths)
}

/// A changelog is no copy, since its new version needs an entry.
fn changelog_beside(drafted: &View, package: &Package, old: &str) -> Result<Option<String>> {
    let (syntax, path) = (package.syntax(), "debian/changelog");
    // A spec often has a folder of its own beside `debian/`.
    let (folder, old) = match syntax {
        Syntax::Debian => return Ok(None),
        Syntax::Rpm if drafted.snapshot.source(path)?.is_some() => ("", syntax.upstream(old)),
        Syntax::Rpm => (package.folder(), syntax.upstream(old)),
        _ => (package.folder(), old),
    };
    let path = text::join_path(folder, path);
    let Some(ecosystem) = drafted.ecosystem_at(&path) else {
        return Ok(None);
    };
    let upstream_in = |path: &str, ecosystem| {
        anyhow::Ok(
            drafted
                .read(path, ecosystem)?
                .and_then(|it| it.upstream_part()),
        )
    };
    let has_moved = upstream_in(package.path(), package.ecosystem)?.as_deref() != Some(old);
    let stays = upstream_in(&path, ecosystem)?.as_deref() == Some(old);
    Ok((stays && (has_moved || !syntax.is_packaging())).then_some(path))
}

/// release-please lists each package by its folder. The line is a copy only once it has moved twice.
fn release_please(drafted: &View, package: &Package, old: &str) -> Result<Option<String>> {
    let folder = match package.folder() {
        "" => ".",
        folder => folder,
    };
    let (list, line) = (
        drafted.snapshot.source(RELEASE_PLEASE)?,
        format!("\"{folder}\": \"{old}\""),
    );
    Ok(list
        .is_some_and(|it| it.text.contains(&line))
        .then(|| RELEASE_PLEASE.to_owned()))
}
