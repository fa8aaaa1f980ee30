//! What a changelog adds to its scheme's choice of the next version.

mod earlier;
mod imported;

use anyhow::Result;

use super::Changelog;
use super::scheme::debian::{Debian, is_nmu};
use super::scheme::ubuntu::{self, Ubuntu};
use crate::change::ecosystem::Propose;
use crate::change::{Upload, branches};
use crate::ecosystem::vendor::Mark;
use crate::model::series::{Distro, Target};
use crate::model::version::{Parts, debian};
use crate::model::{Basis, Context, Kind, Request, upstream};
use crate::words::{Phrase, say};

/// Whether a native project of deepin's is on a release branch, and the main line is still at its version. The plain next
/// number is then that line's, and would outrank its builds.
fn shares_main_lines_number(upload: &Upload) -> Result<bool> {
    let (project, own, cx) = (upload.view.project, &upload.current, &upload.context);
    let is_own_line = |name: &str| {
        branches::is_release_line(name) && !branches::is_named_for(name, own.upstream())
    };
    let is_counted = cx.scheme.builds_every_commit() && cx.is_own() && own.parts().is_native();
    if !is_counted || !project.branch.as_deref().is_some_and(is_own_line) {
        return Ok(false);
    }
    for tip in branches::main_lines(project.repo()?)?.into_values() {
        let there = project.at(Some(tip))?.find(upload.package)?;
        if there.is_some_and(|it| it.version.as_ref() == Some(own)) {
            return Ok(true);
        }
    }
    Ok(false)
}

impl Propose for Changelog {
    fn imported_upstream(&self, upload: &Upload) -> Result<Option<String>> {
        imported::upstream(upload)
    }

    /// Archives outside Debian upload plain versions to its code names, so a last upload to one shows
    /// the series only where a stable update or a backport is asked for.
    fn context_for(&self, upload: &Upload, kind: Kind) -> Context {
        let cx = &upload.context;
        let is_guess = upload
            .aim
            .as_ref()
            .is_some_and(|aim| aim.basis == Basis::LastUpload);
        let to_code_name = cx.target().series(Distro::Debian).is_some();
        let needs_series = matches!(kind, Kind::Stable | Kind::Backport);
        // An archive's own `stable` is not Debian's.
        let is_own_alias = matches!(cx.target(), Target::Series { alias: true, .. })
            && cx.series_in(&upload.current).is_none();
        let says_nothing = if needs_series {
            is_own_alias
        } else {
            to_code_name
        };
        if is_guess && says_nothing && cx.vendor.is_none() {
            cx.aimed_at(None)
        } else {
            cx.clone()
        }
    }

    fn keeps_pending(&self, upload: &Upload, kind: Kind) -> bool {
        let (open, cx) = (&upload.current, &upload.context);
        match kind {
            Kind::Release => true,
            // A rebuild's number would let the next sync from Debian undo a real change.
            Kind::Change => !ubuntu::is_rebuild(open),
            // Whatever is uploaded is built anew.
            Kind::Rebuild => cx.previous() != Some(open),
            Kind::Stable => cx.series_in(open).is_some() && cx.previous() != Some(open),
            // A fix after a feature goes out with the feature's version.
            _ => cx
                .previous()
                .and_then(|last| upstream::raise(Parts::of(last).upstream, kind))
                .is_some_and(|raised| debian::compare_part(open.upstream(), &raised).is_gt()),
        }
    }

    fn candidate(
        &self,
        upload: &Upload,
        request: &Request,
        cx: &Context,
    ) -> Result<Option<String>> {
        match request.kind {
            Kind::Upstream
                if upload.pending && is_nmu(&upload.current) && cx.scheme.is(&Debian) =>
            {
                let nmu = Request {
                    kind: Kind::Nmu,
                    ..request.clone()
                };
                let from = cx.previous().unwrap_or(&upload.current);
                let repacked = earlier::repacked(upload, &nmu, cx)?;
                repacked.map_or_else(|| cx.step(from, &nmu), Ok).map(Some)
            }
            Kind::Upstream => earlier::repacked(upload, request, cx),
            Kind::Rollback => earlier::as_it_was_repacked(upload, request, cx),
            Kind::Change if shares_main_lines_number(upload)? => {
                Ok(Some(format!("{}.1", upload.current)))
            }
            Kind::Backport | Kind::Change => earlier::in_ppas_form(upload, request, cx),
            _ => Ok(None),
        }
    }

    fn remark(&self, version: &str, cx: &Context) -> Option<Phrase> {
        let (own, last) = (
            Parts::of(version).upstream,
            cx.previous().map(|it| Parts::of(it).upstream),
        );
        if let Some(last) = last.filter(|it| upstream::without_repack(it) != *it)
            && upstream::without_repack(own) == own
        {
            return Some(say!("repack-mark-dropped", own, last));
        }
        if let Some(last) = last.filter(|last| last.contains("+~") && !own.contains("+~")) {
            return Some(say!("components-dropped", own, last));
        }
        let name = match cx.target() {
            Target::Unknown(name) => name,
            // A release number beyond the calendar stands in for the name.
            Target::Series {
                series,
                alias: false,
                ..
            } if series.name == series.number && !version.contains(&series.number) => series.name,
            _ => return None,
        };
        let is_development = cx.scheme.is(&Ubuntu) && !cx.is_stable_ubuntu();
        (is_development && Mark::of(version, cx).is_none())
            .then(|| say!("series-taken-for-development", name))
    }
}
