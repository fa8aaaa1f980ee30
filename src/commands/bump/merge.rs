//! `bump --for merge` or `--for backport` in the middle of a merge from the parent distribution or series.

use anyhow::{Result, ensure};

use super::{Plan, plan_for};
use crate::change::{BACKPORT, Flags, Options, Project, Upload, View};
use crate::commands::conflict::Stopped;
use crate::commands::next::Order;
use crate::ecosystem::vendor::Mark;
use crate::model::{Draft, Kind};
use crate::text::Source;
use crate::words::say;

/// Both histories in order, with the derivative's new entry on top.
pub fn plan_merge(
    view: &View,
    stopped: &Stopped,
    order: &Order,
    flags: &Flags,
    messages: &[String],
) -> Result<Plan> {
    let ((joined, version), (before, own)) = (stopped.merged_from_parent()?, stopped.ours());
    let (mut order, mut messages) = (order.clone(), messages.to_vec());
    // A suffix would put the merge above the upload that the parent is still to make.
    ensure!(
        order.request.to.is_some()
            || order.request.kind != Kind::Merge
            || !stopped.brings_open_entry(),
        say!("merge-of-open-entry", version)
    );
    order.request.to.get_or_insert(version.clone());
    // Only this side shows a vendor's suffix, so the whole version is made from it.
    let upload = Upload::new(before, own, flags)?;
    if Mark::of(&upload.current, &upload.context).is_some() {
        let brought = order.request.to()?.to_owned();
        if Mark::of(&brought, &upload.context).is_none() {
            order.request.to = Some(upload.context.step(&upload.current, &order.request)?);
        }
        if messages.is_empty() {
            messages.push(match order.request.kind {
                Kind::Backport => BACKPORT.to_owned(),
                _ => format!("Merge {version}."),
            });
        }
        order.request.kind = Kind::Change;
    }
    // With the parent's entry on top, the changelog no longer shows whose it is.
    let options = Options {
        scheme: Some(before.scheme_of(own, None)?.value),
        ..view.project.options.clone()
    };
    let project =
        Project::new(view.project.repo, &options, &view.snapshot)?.built_like(view.project);
    let mut draft = Draft::default();
    draft.rewrite(&stopped.on_disk, &joined);
    let drafted = project.view(view.snapshot.clone()).with_draft(&draft);
    let package = drafted
        .read(own.path(), own.ecosystem)?
        .unwrap_or(own.clone());
    let plan = plan_for(&drafted, package, &order, flags, &messages)?;
    let mut draft = Draft::default();
    for rewrite in plan.draft.rewrites() {
        let before = if rewrite.path == own.path() {
            Some(&stopped.on_disk)
        } else {
            rewrite.before.as_ref()
        };
        match before {
            Some(before) => draft.rewrite(before, &rewrite.after),
            None => draft.create(&rewrite.path, Source::bytes(&rewrite.after)),
        }
    }
    Ok(Plan { draft, ..plan })
}
