//! Marks that a package's earlier uploads had, and that the next one needs too.

use anyhow::Result;

use crate::change::Upload;
use crate::ecosystem::debian::read::repack_suffix;
use crate::ecosystem::debian::scheme::ubuntu;
use crate::ecosystem::vendor::Mark;
use crate::model::version::Parts;
use crate::model::{Context, Kind, Request, upstream};

fn is_repacked(version: &str) -> bool {
    upstream::without_repack(version) != version
}

fn step_to(from: &str, to: String, request: &Request, cx: &Context) -> Result<Option<String>> {
    let request = Request {
        to: Some(to),
        ..request.clone()
    };
    cx.step(from, &request).map(Some)
}

/// `uscan` gives a repacked tarball the suffix that `debian/watch` names.
pub(super) fn repacked(upload: &Upload, request: &Request, cx: &Context) -> Result<Option<String>> {
    let (Some(to), Some(last)) = (&request.to, cx.previous()) else {
        return Ok(None);
    };
    if request.imported
        || request.commit.is_some()
        || is_repacked(to)
        || !is_repacked(Parts::of(last).upstream)
    {
        return Ok(None);
    }
    // The versions of a group's other tarballs come after it.
    let (main, components) = to.split_at(to.find("+~").unwrap_or(to.len()));
    match repack_suffix(upload.view, upload.package.path())? {
        Some(suffix) => step_to(last, format!("{main}{suffix}{components}"), request, cx),
        None => Ok(None),
    }
}

/// A rollback goes to the tarball that the package had of that version.
pub(super) fn as_it_was_repacked(
    upload: &Upload,
    request: &Request,
    cx: &Context,
) -> Result<Option<String>> {
    let mut had = upload
        .package
        .entries()
        .map(|it| Parts::of(it.version).upstream);
    let meant = had.find(|it| Some(&*upstream::without_repack(it)) == request.to.as_deref());
    match (meant.filter(|it| is_repacked(it)), cx.previous()) {
        (Some(meant), Some(last)) => step_to(last, meant.to_owned(), request, cx),
        _ => Ok(None),
    }
}

/// After a merge from a newer series, only an entry further down shows the suffix of the target's PPA.
pub(super) fn in_ppas_form(
    upload: &Upload,
    request: &Request,
    cx: &Context,
) -> Result<Option<String>> {
    let (Some(last), target) = (&cx.previous, cx.target()) else {
        return Ok(None);
    };
    if !ubuntu::goes_back(&last.version, cx)
        || request.to.is_some()
        || Mark::of(&last.version, cx).is_some()
    {
        return Ok(None);
    }
    let mut uploads = upload.package.entries();
    let own = uploads.find(|it| cx.resolve(Some(it.target)).rank() == target.rank());
    match own.filter(|it| Mark::of(it.version, cx).is_some_and(|mark| mark.is_below_base())) {
        Some(own) => step_to(
            own.version,
            last.version.clone(),
            &Request::of(Kind::Backport),
            cx,
        ),
        None => Ok(None),
    }
}
