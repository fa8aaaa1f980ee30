//! The version of a CI build: how far a commit is from the version that it holds.

use anyhow::{Context as _, Result, ensure};
use jiff::civil::Date;

use super::past::Past;
use super::{Package, Profile, View};

use crate::manifest::Trouble;
use crate::manifest::changelog::Changelog;
use crate::repo::{Id, shallow_error};
use crate::scheme::{Build, deepin, is_unreleased, semver};
use crate::version::{Syntax, debian};
use crate::words::say;

impl View<'_> {
    /// The build version of this commit, and a warning about it if there is one.
    pub fn build_version(
        &self,
        package: &Package,
        profile: &Profile,
        mut build: Build,
        date: Option<Date>,
    ) -> Result<(String, Option<String>)> {
        let (scheme, mut package) = (profile.scheme, package.clone());
        let is_deepin = scheme.is(&deepin::Deepin);
        ensure!(
            is_deepin || build.rebuild.is_none() && !build.ordered,
            "--rebuild and --ordered are deepin's, and this package's scheme is {}",
            scheme.name()
        );
        // dpkg builds an entry whose signature is missing, so that is no reason to give no version.
        package
            .problems
            .retain(|problem| package.version.is_none() || problem.trouble != Trouble::Broken);
        self.count_autorelease([&mut package])?;
        let version = package.valid_version()?;
        let (repo, tip) = (
            self.project.repo()?,
            self.snapshot
                .commit
                .context("the repository has no commit yet")?,
        );
        let past = Past::new(self.project, &package)?;
        let since =
            |key: &dyn Fn(&Package) -> Option<String>| repo.count(past.origin(tip, key)?, tip);
        let mut cx = profile.context(package.top().as_ref(), || Date::MIN);
        cx.date = date.map_or_else(|| repo.commit(tip).map(|commit| commit.date), Ok)?;
        build.hash = tip.short();
        match package.kind {
            _ if is_deepin => {
                build.distance = repo.count(repo.last_change(tip, package.path())?, tip)?
            }
            _ if package.is(&Changelog) => {
                let last_released = |package: &Package| {
                    package
                        .released_entries(scheme)
                        .next()
                        .map(|entry| entry.version.to_owned())
                };
                build.distance = since(&last_released)?;
                if cx.target.as_deref().is_some_and(is_unreleased) {
                    build.ahead_of = Some(last_released(&package).unwrap_or_default());
                }
                // The next version is the one that was next when the release was made, so that a
                // series turning stable does not make the builds go down.
                cx.date = package.top().and_then(|top| top.date()).unwrap_or(cx.date);
            }
            _ if package.spec().is_some() && !package.is_autorelease() => {
                build.distance = since(&|package| package.shown_version())?
            }
            _ if package.cargo().is_some() && !scheme.is(&semver::STRICT) => {
                (build.distance, build.ahead_of) = crate_distance(&past, tip, version)?
            }
            _ => {}
        }
        let built = scheme.build(version, &build, &cx)?;
        let next = is_deepin
            .then(|| scheme.step(version, &Default::default(), &cx).ok())
            .flatten();
        let warning = next.filter(|next| debian::compare(&built, next).is_ge()).map(|next| {
            format!(
                "{built} outranks {next}, the next version in git; --ordered inserts `deepin0`, which keeps it below"
            )
        });
        Ok((built, warning))
    }
}

/// The commits since a crate's last release, and that release if the crate's version is ahead of it.
fn crate_distance(past: &Past, tip: Id, version: &str) -> Result<(u64, Option<String>)> {
    let release = past.last_release(tip, None)?;
    let since = release
        .as_ref()
        .map(|release| past.repo.since(&[release.commit], tip))
        .transpose()?;
    if since
        .as_ref()
        .map_or(past.repo.is_shallow(), |since| since.cut)
    {
        return Err(shallow_error(say!("last-release-not-found")));
    }
    let release = release.filter(|release| !Syntax::SemVer.is_above(release.version(), version));
    let ahead_of = release
        .as_ref()
        .map(|release| release.version())
        .filter(|last| Syntax::SemVer.is_above(version, last));
    // A version that was tagged on another line, as after a squashed merge, is out all the same.
    let elsewhere = match ahead_of
        .map(|_| past.release_of(version))
        .transpose()?
        .flatten()
    {
        Some(own) => !past.repo.reaches(own.commit, tip)?,
        None => false,
    };
    if release.is_some() && !elsewhere {
        return Ok((
            since.map_or(0, |since| since.commits.len()) as u64,
            ahead_of.map(String::from),
        ));
    }
    Ok((
        past.repo
            .count(past.origin(tip, &|package| package.shown_version())?, tip)?,
        None,
    ))
}
