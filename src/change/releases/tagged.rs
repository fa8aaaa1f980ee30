//! Tags as evidence of what shipped.

use anyhow::Result;

use super::{History, Source};
use crate::change::Package;
use crate::change::tags::{Tagged, Tags};
use crate::git::tag_name::{self, Owner};
use crate::git::{Id, Repo};
use crate::model::version::Version;
use crate::model::{
    Constraint, Occasion, Origin, Proof, Release, Shipped, Unshipped, is_unreleased,
};

pub(super) struct ReleaseTags;

/// A distribution without its pocket.
fn series(target: &str) -> &str {
    target.split('-').next().unwrap_or_default()
}

/// The last releases in the history of `tip`, and the others of the same upstream version.
fn floors(history: &History, tags: &Tags, tip: Id, version: &str) -> Result<Vec<Release>> {
    if !history.steps_back_to(version) && !tags.may_stand_in_the_way(tip, version)? {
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
            history.after.target().map(series) == release.target.as_deref().map(series);
        // `%autorelease` counts on from any release of its own version.
        let counts_on = history.after.is_counted()
            && history
                .after
                .version
                .as_ref()
                .is_some_and(|own| own.upstream() == tagged.version.upstream());
        // Putting a release's own entry back mends an earlier fall.
        let is_restored = package.is_same_upload(history.after)
            && !history.steps_back_to(version)
            && history.before.is_some_and(|old| old.lacks_upload(version));
        // A private crate once shared the project's numbers, and has left them.
        let has_left = history.after.private
            && (history.before.and_then(|old| old.version.as_ref()))
                .is_some_and(|old| tagged.version.is_above(old));
        if (is_last || same_series) && !counts_on && !is_restored && !has_left {
            floors.push(Release {
                constraint: history.constraint_of(&release.version),
                shipped: Shipped::Yes(Proof::Tag(tagged.tag.clone())),
                ..release
            });
        }
    }
    Ok(floors)
}

/// Whether the tag is for another package than the one that the change makes.
fn is_elsewhere(history: &History, repo: &Repo, tags: &Tags, tagged: &Tagged) -> Result<bool> {
    let Some(head) = history.new.snapshot.commit else {
        return Ok(false);
    };
    if repo.reaches(head, tagged.commit)? {
        return Ok(false);
    }
    if let Some(change) = history.change()
        && (repo.commit(change)?.tree == repo.commit(tagged.commit)?.tree
            || repo.reaches(tagged.commit, change)?)
    {
        return Ok(false);
    }
    let goes_elsewhere = |then: &Package| match then.target().zip(history.after.target()) {
        Some((was, is)) => !is_unreleased(was) && !is_unreleased(is) && series(was) != series(is),
        None => false,
    };
    let is_its_entry = tags
        .package_at(tagged)?
        .is_some_and(|then| then.has_grown_from(history.after) && !goes_elsewhere(&then));
    // A branch may take a release's entry over, but may not ship other source under its number.
    Ok(!is_its_entry || is_on_release_line(history)? || history.occasion == Occasion::Releasing)
}

/// The release that a new prerelease would lead to, where another line has made it already.
fn final_release_elsewhere(
    history: &History,
    repo: &Repo,
    tags: &Tags,
    version: &str,
) -> Result<Option<Release>> {
    let own = Version::new(history.after.syntax(), version);
    let is_new = history
        .before
        .is_some_and(|old| old.version.as_ref() != Some(&own));
    if own.syntax.is_packaging()
        || !own.is_prerelease()
        || own.is_in_development()
        || !is_new
        || history.project().is_audit()
    {
        return Ok(None);
    }
    for tagged in tags.of_version(own.upstream())? {
        if is_elsewhere(history, repo, tags, &tagged)? {
            return Ok(Some(Release::tagged(&*tagged.version, &tagged.tag)));
        }
    }
    Ok(None)
}

/// A line that stays at a name such as `HEAD-SNAPSHOT` makes each release in a commit beside it.
fn last_beside_unnumbered(
    history: &History,
    tags: &Tags,
    version: &str,
) -> Result<Option<Release>> {
    let old = history.before.and_then(|old| old.version.as_ref());
    let is_unnumbered =
        |it: &Version| it.is_in_development() && !it.contains(|c: char| c.is_ascii_digit());
    let own = Version::new(history.after.syntax(), version);
    if !old.is_some_and(is_unnumbered) || is_unnumbered(&own) || history.project().is_audit() {
        return Ok(None);
    }
    Ok(tags
        .highest_above(&own)?
        .map(|last| Release::tagged(&*last.version, &last.tag)))
}

/// A member with no tags of its own goes out with the project. This is a release of the project on
/// another line, in which the member had this version.
fn taken_with_project(history: &History, tags: &Tags, version: &str) -> Result<Option<Release>> {
    let (project, package) = (history.project(), history.after);
    let is_member =
        !package.syntax().is_packaging() && !package.private && !package.folder().is_empty();
    let is_new = history
        .before
        .is_some_and(|old| old.version.as_deref() != Some(version));
    if !is_member || !is_new || project.is_audit() || tags.name_the_package() {
        return Ok(None);
    }
    for (tag, commit) in &history.new.project_releases_elsewhere()?.0 {
        let then = project
            .at(Some(*commit))?
            .read(package.path(), package.ecosystem)?;
        if then
            .is_some_and(|it| it.is_same_package(package) && it.version.as_deref() == Some(version))
            && tags.of_version(version)?.is_empty()
        {
            return Ok(Some(Release {
                constraint: Constraint::Taken,
                ..Release::tagged(version, tag)
            }));
        }
    }
    Ok(None)
}

/// There a tagged entry comes by a cherry-pick, without the code that was released with it.
fn is_on_release_line(history: &History) -> Result<bool> {
    history.new.is_on_release_line(history.after)
}

/// Whether a tag says that this version is the release of the very package that the change makes.
pub(super) fn is_own_release(history: &History, version: &str) -> Result<bool> {
    let Some(repo) = history.project().repo else {
        return Ok(false);
    };
    let tags = history.project().tags_of(history.after)?;
    for tagged in tags.of_version(version)? {
        if !is_elsewhere(history, repo, &tags, &tagged)? {
            return Ok(true);
        }
    }
    Ok(false)
}

pub(super) fn would_have_tag(history: &History, version: &str) -> Result<bool> {
    match history.project().repo {
        Some(repo) if !repo.is_shallow() => history
            .project()
            .tags_of(history.after)?
            .would_have_tag(version),
        _ => Ok(false),
    }
}

/// Whether the upload before the package's own went without a tag too.
fn has_stopped_tagging(history: &History, tags: &Tags, package: &Package) -> Result<bool> {
    if package.target.is_none() {
        return history.tip.map_or(Ok(false), |tip| tags.have_ceased(tip));
    }
    match package.finished_uploads(history.scheme).nth(1) {
        Some(before) => Ok(tags.of_version(&before.version)?.is_empty()),
        None => Ok(false),
    }
}

/// Whether the package had this version at the project's last tag, with which it may have gone out.
pub(super) fn is_in_last_tag(history: &History, package: &Package) -> Result<bool> {
    let project = history.project();
    let Some(tip) = history.tip else {
        return Ok(false);
    };
    let is_bare = |tag: &&str| {
        tag_name::readings(tag)
            .iter()
            .any(|it| it.owner == Owner::Nobody)
    };
    let last = match project.version_tags_at(tip)?.iter().any(is_bare) {
        true => Some(tip),
        false => project
            .tag_before(Owner::Nobody, tip)?
            .map(|(_, commit)| commit),
    };
    let then = project.at(last)?.find(package)?;
    Ok(last.is_some() && then.is_some_and(|then| then.version == package.version))
}

impl Source for ReleaseTags {
    fn releases(&self, history: &History, version: &str) -> Result<Vec<Release>> {
        let Some(repo) = history
            .project()
            .repo
            .filter(|_| !history.after.is_one_version())
        else {
            return Ok(Vec::new());
        };
        let tags = history.project().tags_of(
            history
                .before
                .filter(|old| old.version.is_some())
                .unwrap_or(history.after),
        )?;
        let mut releases = match history.before.and(history.tip) {
            Some(tip) => floors(history, &tags, tip, version)?,
            None => Vec::new(),
        };
        for tagged in tags.of_version(version)? {
            if is_elsewhere(history, repo, &tags, &tagged)? {
                let then = tags.package_at(&tagged)?;
                releases.push(Release {
                    constraint: Constraint::Taken,
                    target: then.as_ref().and_then(Package::target).map(String::from),
                    is_taken_over: !is_on_release_line(history)?
                        && then.is_some_and(|then| {
                            then.written.source.bytes() == history.after.written.source.bytes()
                        }),
                    ..Release::tagged(&*tagged.version, &tagged.tag)
                });
            }
        }
        releases.extend(last_beside_unnumbered(history, &tags, version)?);
        releases.extend(taken_with_project(history, &tags, version)?);
        releases.extend(final_release_elsewhere(history, repo, &tags, version)?);
        Ok(releases)
    }

    fn shipped(&self, history: &History, package: &Package) -> Result<Shipped> {
        let Some((repo, version)) = history.project().repo.zip(package.version.as_ref()) else {
            return Ok(Shipped::Unknown);
        };
        let tags = history.project().tags_of(package)?;
        let releases = tags.of_version(version)?;
        for release in &releases {
            // A tag that comes after the change is for a later use of the same number.
            if !history
                .change()
                .filter(|change| Some(*change) != history.tip)
                .map_or(Ok(false), |change| repo.reaches(release.commit, change))?
            {
                return Ok(Shipped::Yes(Proof::Tag(release.tag.clone())));
            }
        }
        let semver = !version.syntax.is_packaging();
        // Before `publish = false`, and still, 0.0.0 is how a crate says that it is not for release.
        let withdrawn = semver && history.after.version.as_deref() == Some("0.0.0");
        let stands_alone = package.folder().is_empty() || package.target.is_some();
        Ok(Shipped::No(if !releases.is_empty() {
            Unshipped::TaggedLater
        } else if version.is_in_development() || package.is_pending(history.scheme) {
            Unshipped::InDevelopment
        } else if package.private || history.after.private || withdrawn {
            Unshipped::Private
        } else if !repo.is_shallow()
            && tags.would_have_tag(version)?
            && !has_stopped_tagging(history, &tags, package)?
            && (stands_alone || !is_in_last_tag(history, package)?)
        {
            // A shallow clone has only the tags of the commits that it holds.
            Unshipped::Untagged
        } else {
            return Ok(Shipped::Unknown);
        }))
    }
}
