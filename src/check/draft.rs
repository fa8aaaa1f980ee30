//! What `check` will say of edits that are not written yet.

use anyhow::Result;

use crate::facts::{Change, Options, Project, Scope};
use crate::finding::Finding;
use crate::manifest::Draft;
use crate::repo::Snapshot;
use crate::rule::Level;
use crate::text::Source;

/// The errors and warnings that the draft brings to the package at `path`, or else to any.
pub fn new_findings(project: &Project, draft: &Draft, path: Option<&str>) -> Result<Vec<Finding>> {
    let Some(repo) = project.repo else {
        return Ok(Vec::new());
    };
    let options = Options {
        package: path.map(String::from),
        ..project.options.clone()
    };
    let findings = |tree: Snapshot| -> Result<Vec<Finding>> {
        if let Some(path) = path
            && tree.read(path)?.is_none()
        {
            return Ok(Vec::new());
        }
        let project = Project::new(Some(repo), &options, &tree)?;
        Ok(super::report(&Change::new(&project, tree, &Scope::WorkTree, false)?)?.findings)
    };
    let rewrites = draft.rewrites().into_iter();
    let files = rewrites.map(|file| {
        Source {
            path: file.path,
            text: file.after,
        }
        .into()
    });
    let mut after = findings(repo.work_tree()?.with_drafted(files.collect()))?;
    after.retain(|finding| finding.level > Level::Note);
    if !after.is_empty() {
        let before = findings(repo.work_tree()?)?;
        after.retain(|finding| before.iter().all(|old| old.what != finding.what));
    }
    Ok(after)
}
