//! The version of a CI build: how far a commit is from the version that it holds.

mod published;

pub use self::published::archives_objections;

use anyhow::{Context as _, Result, ensure};
use jiff::civil::Date;

use super::next::{Order, Proposal, next_upload, tag_ahead};
use crate::change::{Flags, Package, Upload, View, branches};
use crate::ecosystem::debian::scheme::deepin;
use crate::ecosystem::semver;
use crate::git::{Id, shallow_error};
use crate::judge::rules::upgrade_path::on_own_line;
use crate::model::version::{Syntax, Version};
use crate::model::{Build, Context, Kind, Request, Shipped, Standing, Trouble};
use crate::words::say;

/// What is asked of `ci-version`.
#[derive(Default)]
pub struct BuildOrder {
    pub build: Build,
    pub date: Option<Date>,
    /// The tip of the branch that the commit is not merged into yet.
    pub base: Option<Id>,
}

/// dpkg builds an entry whose signature is missing, so that is no reason to give no version.
fn buildable(package: &Package) -> Package {
    let mut package = package.clone();
    if package.version.is_some() {
        package
            .problems
            .retain(|problem| problem.trouble != Trouble::Broken);
    }
    package
}

fn brings_new_upstream(own: &Version, base: &Package) -> bool {
    let has_tarball = own.syntax.is_packaging() && !own.parts().is_native();
    let is_left_behind =
        |theirs: &Version| own.is_above(theirs) && own.upstream() != theirs.upstream();
    has_tarball && base.first_build().as_ref().is_some_and(is_left_behind)
}

/// The build version of the view's commit.
pub fn build_version(view: &View, package: &Package, order: BuildOrder) -> Result<Proposal> {
    let BuildOrder {
        mut build,
        date,
        base,
    } = order;
    let (project, package) = (view.project, buildable(package));
    let flags = Flags {
        date,
        ..Flags::default()
    };
    let own = Upload::new(view, &package, &flags)?;
    let (repo, scheme) = (project.repo()?, own.context.scheme);
    let tip = view
        .snapshot
        .commit
        .with_context(|| say!("no-commit-yet"))?;
    let is_deepin = scheme.is(&deepin::Deepin);
    ensure!(
        is_deepin || build.rebuild.is_none() && !build.ordered,
        say!("options-are-deepins", scheme = scheme.name())
    );
    build.hash = tip.short();
    let date = date.map_or_else(|| repo.commit(tip).map(|commit| commit.date), Ok)?;
    let context = Context {
        date,
        ..own.context.clone()
    };

    let mut warnings = Vec::new();
    let unmerged = base.map_or(Ok(0), |base| repo.count(base, tip))?;
    let base = project.at(if unmerged > 0 && !scheme.is(&semver::STRICT) {
        base
    } else {
        None
    })?;
    let theirs = base.find(&package)?.map(|theirs| buildable(&theirs));
    // The base may ship anything next, so the build counts on from what the base has.
    let (from, before) = match &theirs {
        // Its version has to name the tarball, so here it lies below the request's own.
        Some(theirs) if brings_new_upstream(&own.current, theirs) => {
            build.standing = Standing::New;
            (own, unmerged)
        }
        Some(theirs)
            if theirs.valid_version().is_ok()
                && !(is_deepin && theirs.source.bytes() == package.source.bytes()) =>
        {
            (Upload::new(&base, theirs, &flags)?, unmerged)
        }
        None if base.snapshot.commit.is_some() => {
            build.standing = Standing::New;
            (own, unmerged)
        }
        _ => (own, 0),
    };
    if build.standing != Standing::New {
        measure(&from, &mut build)?;
    }
    build.distance += before;
    build.ordered |= is_deepin && before > 0;
    if from.package.target.is_some() && !is_deepin && (from.pending || build.distance > 0) {
        build.next = Some(match build.standing {
            Standing::New => from.current.to_string(),
            _ => {
                // The version in preparation is built as it would be released.
                let kind = if from.pending {
                    Kind::Release
                } else {
                    Kind::Change
                };
                let order = Order {
                    request: Request::of(kind),
                    kind_given: false,
                };
                let next = next_upload(&from, &order)?;
                if let Some(tag) = tag_ahead(&from, &next)? {
                    warnings.push(say!("build-below-tag", tag));
                }
                on_own_line(&next.version, &from.context).unwrap_or(next.version)
            }
        });
    }
    let version = scheme.build(&last_on_any_line(&from, &build)?, &build, &context)?;
    if is_deepin
        && let Some(next) = context.after(&from.current)
        && !Syntax::Debian.is_above(&next, &version)
    {
        warnings.push(say!("build-outranks-next", version, next));
    }
    Ok(Proposal {
        version,
        warnings,
        remarks: Vec::new(),
        detour: None,
        request: Default::default(),
    })
}

/// A main line's semantic build lies below the next patch, so it counts on from the hotfixes that took those.
fn last_on_any_line(upload: &Upload, build: &Build) -> Result<String> {
    let (project, mut last) = (upload.view.project, upload.current.to_string());
    let counts_on = upload.current.syntax == Syntax::SemVer
        && build.standing == Standing::Released
        && build.distance > 0
        && project
            .branch
            .as_deref()
            .is_some_and(branches::is_main_line);
    let Some(tip) = upload.view.snapshot.commit.filter(|_| counts_on) else {
        return Ok(last);
    };
    let tags = project.tags_of(upload.package)?;
    while let Some(next) = upload.context.after(&last)
        && let Some(release) = tags.of_version(&next)?.first()
        && !project.repo()?.reaches(release.commit, tip)?
    {
        last = next;
    }
    Ok(last)
}

/// Fills in how many commits the upload's is from the package's last release.
fn measure(upload: &Upload, build: &mut Build) -> Result<()> {
    let (package, scheme, repo) = (
        upload.package,
        upload.context.scheme,
        upload.view.project.repo()?,
    );
    let tip = upload
        .view
        .snapshot
        .commit
        .with_context(|| say!("no-commit-yet"))?;
    if scheme.is(&deepin::Deepin) {
        build.distance = repo.count(repo.last_change(tip, package.path())?, tip)?;
    } else if package.is_counted() || scheme.is(&semver::STRICT) || is_tagged_upload(upload, tip)? {
        build.distance = 0;
    } else if package.target.is_none()
        && let Some(since) = since_tag(upload, tip)?
    {
        (build.distance, build.standing) = since;
    } else {
        build.distance = repo.count(first_release_commit(upload, tip)?, tip)?;
    }
    Ok(())
}

/// A revert may have brought back a version that was released before, with other code.
fn first_release_commit(upload: &Upload, tip: Id) -> Result<Id> {
    let (project, since) = (upload.view.project, upload.last_release_commit(tip)?);
    for release in project
        .tags_of(upload.package)?
        .of_version(&upload.current)?
    {
        if project.repo()?.reaches(since, release.commit)? {
            return Ok(release.commit);
        }
    }
    Ok(since)
}

/// An entry may have been finished some commits before the one that is tagged and uploaded.
fn is_tagged_upload(upload: &Upload, tip: Id) -> Result<bool> {
    if upload.package.target.is_none() || upload.pending {
        return Ok(false);
    }
    let tags = upload.view.project.tags_of(upload.package)?;
    Ok(tags
        .of_version(&upload.current)?
        .iter()
        .any(|it| it.commit == tip))
}

/// The commits since the last release tag, and how the package's version stands to it.
/// `None` where the tags do not show when the version was released.
fn since_tag(upload: &Upload, tip: Id) -> Result<Option<(u64, Standing)>> {
    let (project, version) = (upload.view.project, &upload.current);
    let (repo, tags) = (project.repo()?, project.tags_of(upload.package)?);
    let releases = tags.nearest(tip, None)?;
    let cut = || shallow_error(say!("last-release-not-found"));
    let Some(last) = releases.first() else {
        // A spec's own count finds a boundary that is in its way, and most specs have no tags.
        let may_be_cut = repo.is_shallow() && !version.syntax.is_packaging();
        return if may_be_cut { Err(cut()) } else { Ok(None) };
    };
    let is_ahead = version.is_above(&last.version);
    // A shallow clone lacks the tags that would show a version to be unreleased.
    let is_out = is_ahead
        && !repo.is_shallow()
        && !matches!(upload.history().shipped(upload.package)?, Shipped::No(_));
    if last.version.is_above(version) || is_out {
        return Ok(None);
    }
    let since = repo.since(
        &Vec::from_iter(releases.iter().map(|release| release.commit)),
        tip,
    )?;
    if since.cut {
        return Err(cut());
    }
    let standing = if is_ahead {
        Standing::AheadOf(last.version.to_string())
    } else {
        Standing::Released
    };
    Ok(Some((since.commits.len() as u64, standing)))
}
