//! What the archives have against the version of a build.

use anyhow::Result;

use super::Proposer;
use crate::facts::{Asked, Upload, View};
use crate::manifest::Package;
use crate::rules::archive::{PUBLISHED, UPLOAD_LOST};
use crate::rules::upgrade_path::UPGRADE_PATH;
use crate::rules::version::{EPOCH_LOWERED, ORDER};
use crate::scheme::{Origin, Release};
use crate::words::Phrase;

/// A build's version follows from its commit, so there is no other to give, and these are warnings.
pub fn archives_objections(view: &View, package: &Package, built: &str) -> Result<Vec<Phrase>> {
    if package.valid_version().is_err() || view.archives_answers(package)?.is_empty() {
        return Ok(Vec::new());
    }
    let upload = Upload::new(view, package, &Asked::default())?;
    let (past, mut context) = (upload.past(), upload.context.clone());
    let version = past.as_written(built);
    context.previous = None;
    context.releases.extend(past.releases(&version)?);
    context.releases.retain(Release::is_published);
    let newer = &mut context.upgrade_path.newer;
    newer.retain(|sibling| matches!(sibling.origin, Origin::Archive(_)));
    let proposer = Proposer {
        context: &context,
        config: &view.project.config,
        past: None,
    };
    let wanted = [
        &PUBLISHED,
        &UPLOAD_LOST,
        &ORDER,
        &EPOCH_LOWERED,
        &UPGRADE_PATH,
    ];
    let objections = proposer.objections(&version)?.into_iter();
    let gravest = objections.filter(|(_, violation)| wanted.contains(&violation.rule));
    Ok(gravest
        .take(1)
        .map(|(_, violation)| violation.what)
        .collect())
}
