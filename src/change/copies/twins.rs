//! Packages that were released together have moved the same lines. Each such line is one package's.

use anyhow::Result;

use super::{Copy, Milestone};
use crate::change::{Package, View};
use crate::git::Filter;
use crate::model::version::copied::Upstream;
use crate::text;

/// The others that got the same version at the package's last release, and can move without it.
fn twins(
    view: &View,
    package: &Package,
    last: &Milestone,
    before: &Milestone,
) -> Result<Vec<Package>> {
    let repo = view.project.repo()?;
    let is_manifest = |path: &str| path != package.path() && package.ecosystem.claims(path);
    let changes = repo.diff(
        repo.commit(before.commit)?.tree,
        repo.commit(last.commit)?.tree,
        Filter::files(&is_manifest),
    )?;
    if changes.is_empty() {
        return Ok(Vec::new());
    }
    let paths = Vec::from_iter(changes.into_iter().map(|change| change.path));
    let then = view.project.at(Some(last.commit))?;
    let followers = view.followers_of(package)?;
    let mut twins = then.packages(&paths)?;
    twins.retain(|other| {
        let version = other.version.as_ref().and_then(Upstream::of);
        version.is_some_and(|it| it.shortened_like(&last.version) == last.version)
            && other.name != package.name
            && other.written.source.path != package.written.source.path
            && followers.packages().all(|it| it.path() != other.path())
    });
    Ok(twins)
}

/// Where the last mention of a name in the text ends. `-` and `_` count alike.
fn mention(text: &str, name: &str) -> Option<usize> {
    let [text, name] = [text, name].map(|it| it.replace('_', "-"));
    let stands_alone = |(at, _): &(usize, &str)| {
        !text[..*at].ends_with(char::is_alphanumeric)
            && !text[at + name.len()..].starts_with(char::is_alphanumeric)
    };
    text.rmatch_indices(&name)
        .find(stands_alone)
        .map(|(at, _)| at + name.len())
}

/// The package whose name or folder the line has before its version, or else the one whose folder is
/// nearest. Above all their folders it is the one with the shortest name, after which the others are
/// usually called.
fn owner<'p>(copy: &Copy, packages: &[&'p Package]) -> Option<&'p Package> {
    let place = &copy.places[0];
    let lead = &place.source.text
        [text::line_at(&place.source.text, place.span.start).start..place.span.start];
    let named = packages.iter().filter_map(|it| {
        let names = [it.name.as_str(), text::split_path(it.folder()).1];
        let ends = names
            .into_iter()
            .filter(|name| !name.is_empty())
            .filter_map(|name| mention(lead, name));
        Some((ends.max()?, *it))
    });
    let holders = packages
        .iter()
        .filter(|it| text::inside(&place.source.path, it.folder()).is_some());
    let named = named
        .max_by_key(|(end, it)| (*end, it.name.len()))
        .map(|(_, it)| it);
    named
        .or_else(|| holders.max_by_key(|it| it.folder().len()).copied())
        .or_else(|| {
            packages
                .iter()
                .min_by_key(|it| (it.name.len(), &it.name))
                .copied()
        })
}

/// The copies that are no other package's. `releases` has the newest first.
pub(super) fn own(
    view: &View,
    package: &Package,
    releases: &[Milestone],
    mut copies: Vec<Copy>,
) -> Result<Vec<Copy>> {
    if !copies.is_empty() {
        let twins = twins(view, package, &releases[0], &releases[1])?;
        let packages = Vec::from_iter(twins.iter().chain([package]));
        copies.retain(|copy| owner(copy, &packages).is_some_and(|it| it.path() == package.path()));
    }
    Ok(copies)
}
