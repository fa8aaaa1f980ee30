//! Tags as evidence of what shipped.

use anyhow::Result;

use super::{Past, Source};
use crate::facts::tags::{Tagged, Tags};
use crate::manifest::Package;
use crate::repo::{Id, Repo};
use crate::scheme::{Bearing, Origin, Release, Shipped, Unshipped};
use crate::text::regex;
use crate::version::{Syntax, Version};

pub(super) struct ReleaseTags;

/// A distribution without its pocket.
fn series(target: &str) -> &str {
    target.split('-').next().unwrap_or_default()
}

/// The last releases in the history of `tip`, and the others of the same upstream version.
fn floors(past: &Past, tags: &Tags, tip: Id, version: &str) -> Result<Vec<Release>> {
    if !past.steps_back_to(version) && !tags.may_stand_in_the_way(tip, version)? {
        return Ok(Vec::new());
    }
    let last = tags.nearest(tip, None)?;
    let others = tags.of_same_upstream(tip, version)?;
    let mut floors = Vec::new();
    for (tagged, is_last) in last
        .iter()
        .map(|tagged| (tagged, true))
        .chain(others.iter().map(|tagged| (tagged, false)))
    {
        if tagged.version.syntax.is_above(version, &tagged.version) {
            continue;
        }
        let Some(package) = tags.package_at(tagged)? else {
            continue;
        };
        let Some(release) = package.as_release(Origin::Tag(tagged.tag.clone()), version) else {
            continue;
        };
        let same_series =
            past.after.top().map(|top| series(top.target)) == release.target.as_deref().map(series);
        // `%autorelease` counts on from any release of its own version.
        let counts_on = past.after.is_autorelease()
            && past
                .after
                .version
                .as_ref()
                .is_some_and(|own| own.upstream() == tagged.version.upstream());
        // Putting a release's own entry back mends an earlier fall.
        let is_restored = package.has_top_of(past.after)
            && !past.steps_back_to(version)
            && past
                .before
                .is_some_and(|old| old.entries_of(version).is_empty());
        if (is_last || same_series) && !counts_on && !is_restored {
            floors.push(Release {
                bearing: past.bearing_of(&release.version),
                shipped: Shipped::Yes,
                ..release
            });
        }
    }
    Ok(floors)
}

/// Whether the tag is for another package than the one that the change makes.
fn is_elsewhere(past: &Past, repo: &Repo, tags: &Tags, tagged: &Tagged) -> Result<bool> {
    let Some(head) = past.new.snapshot.commit else {
        return Ok(false);
    };
    if repo.reaches(head, tagged.commit)? {
        return Ok(false);
    }
    if let Some(change) = past.change()
        && (repo.commit(change)?.tree == repo.commit(tagged.commit)?.tree
            || repo.reaches(tagged.commit, change)?)
    {
        return Ok(false);
    }
    let is_its_entry = tags
        .package_at(tagged)?
        .is_some_and(|package| package.has_grown_from(past.after));
    Ok(!is_its_entry)
}

/// Whether a tag says that this version is the release of the very package that the change makes.
pub(super) fn is_own_release(past: &Past, version: &str) -> Result<bool> {
    let Some(repo) = past.project().repo else {
        return Ok(false);
    };
    let tags = past.project().tags_of(past.after)?;
    for tagged in tags.of_version(version)? {
        if !is_elsewhere(past, repo, &tags, &tagged)? {
            return Ok(true);
        }
    }
    Ok(false)
}

pub(super) fn would_have_tag(past: &Past, version: &str) -> Result<bool> {
    match past.project().repo {
        Some(repo) if !repo.is_shallow() => {
            past.project().tags_of(past.after)?.would_have_tag(version)
        }
        _ => Ok(false),
    }
}

pub(super) fn is_in_development(version: &Version) -> bool {
    version.syntax == Syntax::SemVer
        && regex!(r"^[^+]*[-.](dev|SNAPSHOT)(\+.*)?$").is_match(version)
}

impl Source for ReleaseTags {
    fn releases(&self, past: &Past, version: &str) -> Result<Vec<Release>> {
        let Some(repo) = past.project().repo.filter(|_| past.after.ruyi().is_none()) else {
            return Ok(Vec::new());
        };
        let tags = past.project().tags_of(
            past.before
                .filter(|old| old.version.is_some())
                .unwrap_or(past.after),
        )?;
        let mut releases = match past.before.and(past.tip) {
            Some(tip) => floors(past, &tags, tip, version)?,
            None => Vec::new(),
        };
        for tagged in tags.of_version(version)? {
            if is_elsewhere(past, repo, &tags, &tagged)? {
                let release = Release::new(&*tagged.version, Origin::Tag(tagged.tag));
                releases.push(Release {
                    bearing: Bearing::Taken,
                    shipped: Shipped::Yes,
                    ..release
                });
            }
        }
        Ok(releases)
    }

    fn shipped(&self, past: &Past, package: &Package) -> Result<Shipped> {
        let Some((repo, version)) = past.project().repo.zip(package.version.as_ref()) else {
            return Ok(Shipped::Unknown);
        };
        let tags = past.project().tags_of(package)?;
        let releases = tags.of_version(version)?;
        for release in &releases {
            if !past
                .change()
                .map_or(Ok(false), |change| repo.reaches(release.commit, change))?
            {
                return Ok(Shipped::Yes);
            }
        }
        let semver = version.syntax == Syntax::SemVer;
        // Before `publish = false`, and still, 0.0.0 is how a crate says that it is not for release.
        let withdrawn = semver && past.after.version.as_deref() == Some("0.0.0");
        Ok(Shipped::No(if !releases.is_empty() {
            Unshipped::TaggedLater
        } else if is_in_development(version) {
            Unshipped::InDevelopment
        } else if package.private || past.after.private || withdrawn {
            Unshipped::Private
        } else if !repo.is_shallow() && tags.would_have_tag(version)? {
            // A shallow clone has only the tags of the commits that it holds.
            Unshipped::Untagged
        } else {
            return Ok(Shipped::Unknown);
        }))
    }
}
