//! A spec's next version, where more than its last version has a say.

use anyhow::{Result, bail};

use super::beliefs::Custom;
use super::scheme::release::Release;
use super::{SpecFile, read};
use crate::change::ecosystem::Propose;
use crate::change::{NewVersion, Purpose, Upload, UpstreamCommit};
use crate::model::version::rpm::DIST;
use crate::model::version::{Parts, number};
use crate::model::{Context, Kind, Request, upstream};
use crate::text::regex;
use crate::words::{Phrase, say};

impl Propose for SpecFile {
    fn candidate(
        &self,
        upload: &Upload,
        request: &Request,
        cx: &Context,
    ) -> Result<Option<String>> {
        if let Some(hash) = commit_only_in_version(upload, request) {
            bail!(say!("snapshot-needs-its-commit", hash));
        }
        if let Some(restarted) = with_release_restarted(upload, request) {
            return Ok(Some(restarted));
        }
        let next = step(upload, &as_meant(upload, request), cx)?;
        Ok(Some(as_counted(upload, request, &next).unwrap_or(next)))
    }

    /// A bare release below 1 may be how the package opens each version.
    fn remark(&self, version: &str, cx: &Context) -> Option<Phrase> {
        let (new, old) = (Parts::of(version), Parts::of(cx.previous()?));
        let [own, last] = [new, old].map(|it| Release::of(it.tail()));
        let was_early = last.count.starts_with("0.")
            && last.extra.is_empty()
            && !old.upstream.contains(['~', '^']);
        (was_early && new.upstream != old.upstream && !own.is_below_one()).then(|| {
            say!(
                "last-was-below-one",
                last = old.to_string().replace(DIST, ""),
                upstream = new.upstream
            )
        })
    }

    /// The next commit is counted once, however much it holds.
    fn keeps_pending(&self, upload: &Upload, kind: Kind) -> bool {
        matches!(kind, Kind::Change | Kind::Rebuild) && !has_old_release(upload)
    }
}

/// The hash that ends a snapshot in `--to`, where the spec names another commit and would go on fetching that.
fn commit_only_in_version<'r>(upload: &Upload, request: &'r Request) -> Option<&'r str> {
    let (to, text) = (request.to.as_deref()?, &upload.package.source.text);
    let found = regex!(r"\^.*(?:git|g)\.?([0-9a-f]{7,})$").captures(to)?;
    let hash = found.get(1)?.as_str();
    let names_commit = regex!(r"(?m)^%global\s+commit0?\s").is_match(text);
    (request.commit.is_none() && names_commit && !text.contains(hash)).then_some(hash)
}

/// The version as last committed, where it has been edited by hand and has no entry yet.
fn raised_from<'u>(upload: &'u Upload) -> Option<&'u str> {
    let is_raised = upload.pending && !upload.package.is_autorelease();
    upload.context.previous().filter(|_| is_raised)
}

/// Whether `Version` was raised by hand, and `Release` left as it was.
fn has_old_release(upload: &Upload) -> bool {
    let now = upload.current.parts();
    raised_from(upload)
        .map(Parts::of)
        .is_some_and(|old| old.upstream != now.upstream && count(old) == count(now))
}

fn count(version: Parts<'_>) -> &str {
    Release::of(version.tail()).count
}

/// The version that was raised by hand, with its first release and whatever follows the count.
fn with_release_restarted(upload: &Upload, request: &Request) -> Option<String> {
    let now = upload.current.parts();
    let keeps_version = match request.kind {
        Kind::Change | Kind::Rebuild => true,
        Kind::Upstream => request.to.as_deref() == Some(now.upstream) && request.commit.is_none(),
        _ => false,
    };
    if !keeps_version || !has_old_release(upload) || upload.package.has_release_zero() {
        return None;
    }
    let release = Release::of(now.tail());
    let first = if release.is_below_one() { "0.1" } else { "1" };
    let (extra, dist) = (release.extra, release.dist);
    Some(now.with_revision(&format!("{first}{extra}{dist}")))
}

/// A spec may fetch a release by its commit. There `--commit` names that, and makes no snapshot.
fn as_meant(upload: &Upload, request: &Request) -> Request {
    let pins_release =
        matches!(
            request.kind,
            Kind::Upstream | Kind::Release | Kind::Rollback
        ) && UpstreamCommit::is_named_in(&upload.package.source.text, &upload.current);
    // Kernel modules count their builds after the dist tag, each branch by itself.
    let counts_after_dist = matches!(request.kind, Kind::Change | Kind::Rebuild)
        && !upload.package.is_autorelease()
        && !Release::of(upload.current.parts().tail()).minor.is_empty()
        && Custom::all_of(&upload.package.source.text).contains(&Custom::KeepsCount);
    // As in `Release: %{?pre:0.}1%{?pre:.%{pre}}`.
    let has_switch = request.to.as_deref().is_some_and(upstream::is_prerelease)
        && regex!(r"(?mi)^release\s*:\s*%\{\?\w+:0\.").is_match(&upload.package.source.text);
    Request {
        traditional: request.traditional || has_switch,
        kind: if counts_after_dist {
            Kind::Stable
        } else {
            request.kind
        },
        commit: request.commit.clone().filter(|_| !pins_release),
        ..request.clone()
    }
}

/// With `%autorelease` the count is not verlint's to choose, so it is read from the edited spec.
fn as_counted(upload: &Upload, request: &Request, next: &str) -> Option<String> {
    let package = upload.package;
    let (spec, stamp) = (
        package.spec().filter(|it| it.is_autorelease())?,
        request.stamp().ok()?,
    );
    let purpose = match &request.commit {
        Some(commit) => Purpose::Snapshot(UpstreamCommit {
            commit,
            stamp: &stamp,
        }),
        None => Purpose::Commit,
    };
    let edited = super::edit::edited(&NewVersion {
        package,
        version: next,
        purpose,
    })
    .ok()?;
    let edited = read::evaluate(&edited.text, package.platform());
    if edited.epoch_version() != spec.epoch_version() {
        return edited.evr(Some(1));
    }
    let count = |evr: &str| {
        let count = Release::of(Parts::of(evr).tail()).count;
        count.trim_start_matches("0.").parse::<u64>().ok()
    };
    let commits = count(&upload.current)?.checked_sub(count(&spec.evr(Some(1))?)?)? + 1;
    edited.evr(Some(commits + u64::from(!upload.pending)))
}

fn step(upload: &Upload, request: &Request, cx: &Context) -> Result<String> {
    let from = match request.kind {
        Kind::Upstream | Kind::Rollback => raised_from(upload).unwrap_or(&upload.current),
        _ => &upload.current,
    };
    let (package, current) = (upload.package, Parts::of(from));
    if package.is_autorelease() && request.kind == Kind::Stable {
        bail!(say!("autorelease-has-no-minor-bump"));
    }
    let next =
        match by_macros(upload, request, cx)?.or_else(|| after_parents_count(upload, request)) {
            Some(next) => next,
            None => as_its_template(cx.step(from, request)?, upload, request),
        };
    let parts = Parts::of(&next);
    if parts.without_revision() == current.without_revision() {
        if package.has_release_zero() {
            bail!(say!("release-zero-stays"));
        }
        return Ok(next);
    }
    if package.has_release_zero() {
        return Ok(parts.with_revision("0"));
    }
    // The release restarts only when every subpackage has a new version.
    let change = NewVersion {
        package,
        version: &next,
        purpose: Purpose::Commit,
    };
    if let (Ok(edited), Some(before)) = (super::edit::edited(&change), package.outline())
        && !package.is_autorelease()
        && raised_from(upload).is_none()
        && !read::outline(&edited.text, package.platform())
            .not_above(&before)
            .is_empty()
    {
        let counted_on = cx.step(&upload.current, &Request::default())?;
        return Ok(parts.with_revision(Parts::of(&counted_on).tail()));
    }
    Ok(next)
}

/// A spec that is at a release may keep the form of its snapshots in a conditional, such as `%{date}git%{commit}`.
fn as_its_template(next: String, upload: &Upload, request: &Request) -> String {
    match (request.stamp(), request.short_commit()) {
        (Ok(stamp), Ok(commit)) if upload.package.source.text.contains("}git%{") => {
            next.replace(&format!("{stamp}g{commit}"), &format!("{stamp}git{commit}"))
        }
        _ => next,
    }
}

/// The snapshot that the spec's own macros make of a commit and a date.
fn by_macros(upload: &Upload, request: &Request, cx: &Context) -> Result<Option<String>> {
    let (Kind::Snapshot, None, Some(commit)) = (request.kind, &request.to, &request.commit) else {
        return Ok(None);
    };
    request.short_commit()?;
    let (package, stamp) = (upload.package, request.stamp()?);
    let edited = UpstreamCommit {
        commit,
        stamp: &stamp,
    }
    .put_in(&package.source, package.platform())?;
    let Some(made) = read::evaluate(&edited.text, package.platform()).evr(Some(1)) else {
        return Ok(None);
    };
    let (parts, current) = (Parts::of(&made), upload.current.parts());
    if parts.upstream != current.upstream && parts.upstream.contains(&stamp) {
        let to = Some(parts.upstream.to_owned());
        let request = Request {
            to,
            imported: true,
            ..Request::of(Kind::Upstream)
        };
        return cx.step(&upload.current, &request).map(Some);
    }
    let is_in_release = parts.tail().contains(&stamp) && !package.is_autorelease();
    Ok(if is_in_release { cx.after(&made) } else { None })
}

/// A derivative may leave its parent's count alone, and go from `1.2` to `1.3`.
fn after_parents_count(upload: &Upload, request: &Request) -> Option<String> {
    let parts = upload.current.parts();
    let Release {
        count,
        extra,
        dist,
        minor,
    } = Release::of(parts.tail());
    let counts_on = matches!(request.kind, Kind::Change | Kind::Rebuild)
        && minor.is_empty()
        && extra
            .strip_prefix('.')
            .is_some_and(|own| own.len() < 4 && number::is_number(own))
        && Custom::all_of(&upload.package.source.text).contains(&Custom::KeepsCount);
    counts_on.then(|| parts.with_revision(&format!("{count}{}{dist}", number::increment(extra))))
}
