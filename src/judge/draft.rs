//! What `check` will say of edits that are not written yet.

use anyhow::Result;

use super::rules::is_taken;
use crate::change::{Change, Options, Project, Scope, View};
use crate::git::Snapshot;
use crate::model::{Draft, Finding, Level};

/// The errors and warnings that the draft brings to the package at `path`, or else to any.
pub fn new_findings(view: &View, draft: &Draft, path: Option<&str>) -> Result<Vec<Finding>> {
    let Some(repo) = view.project.repo else {
        return Ok(Vec::new());
    };
    let options = Options {
        package: path.map(String::from),
        ..view.project.options.clone()
    };
    let findings = |files: Snapshot| -> Result<Vec<Finding>> {
        if let Some(path) = path
            && files.read(path)?.is_none()
        {
            return Ok(Vec::new());
        }
        let project = Project::new(Some(repo), &options, &files)?.built_like(view.project);
        Ok(super::report(&Change::new(&project, files, &Scope::WorkTree, false)?)?.findings)
    };
    let mut after = findings(view.snapshot.with_draft(draft))?;
    after.retain(|finding| finding.level > Level::Note);
    if !after.is_empty() {
        let before = findings(view.snapshot.clone())?;
        let before = Vec::from_iter(before.iter().map(|finding| &finding.what));
        // A version that was typed by hand has had its warnings all along, and they still hold.
        let still_holds =
            |it: &Finding| path.is_some() && it.level == Level::Warning && !is_taken(it.rule);
        after.retain(|finding| still_holds(finding) || !before.contains(&&finding.what));
    }
    Ok(after)
}
