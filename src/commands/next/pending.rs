//! What a version that is in preparation means for the next one.

use anyhow::{Result, bail, ensure};

use super::{Order, Proposal};
use crate::change::Upload;
use crate::judge::{Trial, rules};
use crate::model::version::Parts;
use crate::model::{Basis, Context, Kind, Level, Request, Violation, is_unreleased};
use crate::words::say;

/// The version that is there, if it serves the request. If it should but is wrong for where it is
/// going, the request becomes one for a plain change.
pub(super) fn standing(
    upload: &Upload,
    order: &Order,
    request: &mut Request,
    context: &Context,
) -> Result<Option<Proposal>> {
    let (package, version) = (upload.package, &*upload.current);
    if !upload.pending {
        // deepin has built an open entry already, and finishing it leaves its version.
        let is_finished = request.kind == Kind::Release
            && package.target().is_some_and(is_unreleased)
            && !upload.current.is_prerelease();
        return Ok(is_finished.then(|| Proposal::new(version.to_owned(), request, Vec::new())));
    }
    ensure_rises(upload, request, context)?;
    if !package.ecosystem.keeps_pending(upload, request.kind) {
        return Ok(None);
    }
    let aim = upload.aim.as_ref().filter(|aim| aim.is_stated());
    let context = context.aimed_at(aim.map(|aim| aim.name.as_str()));
    let config = &upload.view.project.config;
    let objections_in = |context: &Context| {
        Trial::of_version(context, config, Some(upload.history())).objections(version)
    };
    let objections = objections_in(&context)?;
    let is_finished =
        request.kind == Kind::Release || aim.is_some_and(|aim| aim.basis == Basis::Flag);
    // A number that was made for another series goes no further than its open entry.
    let anywhere = match is_finished && !objections.is_empty() {
        true => objections_in(&context.aimed_at(None))?,
        false => Vec::new(),
    };
    let is_for_other_series = |it: &Violation| {
        is_finished
            && !it.candidates.is_empty()
            && anywhere.iter().all(|(_, other)| other.rule != it.rule)
    };
    let is_wrong = |(level, it): &(Level, Violation)| match level {
        Level::Error => true,
        // A spec's new commit needs its count raised, however its hash sorts.
        Level::Warning if it.rule == &rules::traps::HASH => package.target.is_none(),
        Level::Warning => is_for_other_series(it),
        Level::Note => false,
    };
    if objections.iter().any(is_wrong) {
        request.kind = Kind::Change;
        return Ok(None);
    }
    let is_taken =
        |(level, it): &&(Level, Violation)| *level > Level::Note && rules::is_about_taken(it);
    if let Some((_, taken)) = objections.iter().find(is_taken).filter(|_| is_finished) {
        bail!(say!("no-next-version", cause = taken.what));
    }
    ensure!(
        !is_finished || rules::release::snapshot_mark(package, version).is_none(),
        say!("snapshot-is-not-released", version)
    );
    Ok(Some(Proposal::new(
        version.to_owned(),
        &order.request,
        objections,
    )))
}

/// A spec whose `Version` was lowered by hand asks for no next release of the last one.
fn ensure_rises(upload: &Upload, request: &Request, context: &Context) -> Result<()> {
    let (own, config) = (&upload.current, &upload.view.project.config);
    let is_lowered = |last: &str| Parts::of(last).upstream != own.upstream() && !own.is_above(last);
    if upload.package.target.is_none()
        && request.to.is_none()
        && request.commit.is_none()
        && context.previous().is_some_and(is_lowered)
    {
        let trial = Trial::of_version(context, config, None);
        if let Some((Level::Error, fall)) = trial.objections(own)?.first() {
            bail!(trial.refusal(own, fall, Level::Error)?);
        }
    }
    Ok(())
}

/// An open entry's new upstream version stays, whatever else makes its number. `from` is the last release.
pub(super) fn keep_upstream(upload: &Upload, from: &str, request: &mut Request) -> Result<()> {
    if !upload.pending || request.to.is_some() {
        return Ok(());
    }
    let (open, last) = (&*upload.current, Parts::of(from));
    let has_new_upstream = !last.is_native() && Parts::of(open).upstream != last.upstream;
    if request.kind == Kind::Backport && !has_new_upstream {
        let is_backport = match last.is_native() {
            true => open.starts_with(&format!("{from}~")),
            false => Parts::of(open).tail().contains('~'),
        };
        ensure!(
            open == from || is_backport,
            say!("backport-of-which", open, from)
        );
    }
    if upload.package.target.is_some() && has_new_upstream {
        match request.kind {
            Kind::Change | Kind::Rebuild | Kind::Stable => request.kind = Kind::Upstream,
            Kind::Snapshot => {
                request.to = Parts::of(open)
                    .upstream
                    .split("+git")
                    .next()
                    .map(String::from)
            }
            Kind::Backport => request.to = Some(open.to_owned()),
            _ => {}
        }
        if matches!(request.kind, Kind::Upstream | Kind::Nmu) {
            (request.to, request.imported) = (Some(Parts::of(open).without_revision()), true);
        }
    }
    Ok(())
}
