//! The version of a CI build: how far a commit is from the version that it holds.

use anyhow::{Context as _, Result, ensure};
use jiff::civil::Date;

use super::{Order, Proposal, next_upload};
use crate::facts::{Asked, Upload, View};
use crate::manifest::{Package, Trouble};
use crate::repo::{Id, shallow_error};
use crate::scheme::{Build, Context, deepin, semver};
use crate::version::{Syntax, Version};
use crate::words::say;

/// The build version of the view's commit, which is built from `branch`.
pub fn build_version(
    view: &View,
    package: &Package,
    branch: Option<&str>,
    mut build: Build,
    date: Option<Date>,
) -> Result<Proposal> {
    let mut package = package.clone();
    // dpkg builds an entry whose signature is missing, so that is no reason to give no version.
    if package.version.is_some() {
        package
            .problems
            .retain(|problem| problem.trouble != Trouble::Broken);
    }
    let upload = Upload::new(
        view,
        &package,
        branch,
        &Asked {
            date,
            ..Asked::default()
        },
    )?;
    let (scheme, project) = (upload.context.scheme, view.project);
    let is_deepin = scheme.is(&deepin::Deepin);
    ensure!(
        is_deepin || build.rebuild.is_none() && !build.ordered,
        say!("options-are-deepins", scheme = scheme.name())
    );
    let (repo, tip) = (
        project.repo()?,
        view.snapshot
            .commit
            .with_context(|| say!("no-commit-yet"))?,
    );
    build.hash = tip.short();
    if is_deepin {
        build.distance = repo.count(repo.last_change(tip, package.path())?, tip)?;
    } else if package.top().is_some() {
        let last_released = |package: &Package| {
            package
                .released_entries(scheme)
                .next()
                .map(|entry| entry.version.to_owned())
        };
        build.distance = repo.count(project.origin(&package, tip, last_released)?, tip)?;
        if upload.pending || build.distance > 0 {
            build.next = Some(next_upload(&upload, &Order::default())?.version);
        }
    } else if package.spec().is_some() && !package.is_autorelease() {
        build.distance = since_it_was_set(view, &package, tip)?;
    } else if package.kind.syntax() == Syntax::SemVer && !scheme.is(&semver::STRICT) {
        (build.distance, build.ahead_of) = since_release(view, &package, &upload.current, tip)?;
    }
    let context = Context {
        date: date.map_or_else(|| repo.commit(tip).map(|commit| commit.date), Ok)?,
        ..upload.context.clone()
    };
    let version = scheme.build(&upload.current, &build, &context)?;
    let mut warnings = Vec::new();
    if is_deepin
        && let Some(next) = context.after(&upload.current)
        && !Syntax::Debian.is_above(&next, &version)
    {
        warnings.push(say!("build-outranks-next", version, next));
    }
    Ok(Proposal {
        version,
        warnings,
        request: Default::default(),
    })
}

fn since_it_was_set(view: &View, package: &Package, tip: Id) -> Result<u64> {
    view.project.repo()?.count(
        view.project
            .origin(package, tip, |package| package.version.clone())?,
        tip,
    )
}

/// The commits since the last release, and that release if the package's version is ahead of it.
fn since_release(
    view: &View,
    package: &Package,
    version: &Version,
    tip: Id,
) -> Result<(u64, Option<String>)> {
    let (repo, tags) = (view.project.repo()?, view.project.tags_of(package)?);
    let releases = tags.nearest(tip, None)?;
    let cut = || shallow_error(say!("last-release-not-found"));
    let Some(last) = releases
        .first()
        .filter(|last| !last.version.is_above(version))
    else {
        if releases.is_empty() && repo.is_shallow() {
            return Err(cut());
        }
        return Ok((since_it_was_set(view, package, tip)?, None));
    };
    let is_ahead = version.is_above(&last.version);
    // A version that was tagged on another line, as after a squashed merge, is out all the same.
    for own in tags.of_version(version)? {
        if is_ahead && !repo.reaches(own.commit, tip)? {
            return Ok((since_it_was_set(view, package, tip)?, None));
        }
    }
    let since = repo.since(
        &Vec::from_iter(releases.iter().map(|release| release.commit)),
        tip,
    )?;
    if since.cut {
        return Err(cut());
    }
    Ok((
        since.commits.len() as u64,
        is_ahead.then(|| last.version.to_string()),
    ))
}
