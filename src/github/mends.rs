//! What `--fix` would write, as changes that the author of a pull request can commit with one click.

use anyhow::Result;
use sha2::{Digest, Sha256};
use similar::{DiffOp, TextDiff};

use crate::change::{Change, Scope};
use crate::commands::fix;
use crate::git::Id;
use crate::model::{Finding, Report};
use crate::report::markdown;

pub struct Mend {
    pub commit: Id,
    pub path: String,
    pub line: usize,
    /// What tells it from any other suggestion, in whatever line it comes to stand.
    pub marker: String,
    pub body: String,
}

/// The positions of the new lines that differ from the old text, with those of the old ones.
fn edits(old: &str, new: &str) -> Vec<DiffOp> {
    let mut steps = TextDiff::from_lines(old, new).ops().to_vec();
    steps.retain(|step| !matches!(step, DiffOp::Equal { .. }));
    steps
}

fn mend(finding: &Finding, commit: Id, path: &str, line: usize, text: &str) -> Mend {
    let digest = Sha256::digest(format!("{path}\0{text}"));
    let digest = String::from_iter(digest[..8].iter().map(|byte| format!("{byte:02x}")));
    let marker = format!("<!-- verlint-mend:{digest} -->");
    let fence = "`".repeat(
        text.split(|c| c != '`')
            .map(str::len)
            .max()
            .unwrap_or(0)
            .max(2)
            + 1,
    );
    let body = format!(
        "{marker}\n{}\n\n{fence}suggestion\n{text}\n{fence}",
        markdown::headline(finding)
    );
    Mend {
        commit,
        path: path.to_owned(),
        line,
        marker,
        body,
    }
}

/// GitHub refuses a comment on a line outside the diff, and counts lines in the request's own head. So
/// a mend is offered only where that head has the judged file, and has changed the very line.
pub fn of(change: &Change, head: Id, report: &Report) -> Result<Vec<Mend>> {
    let (repo, mut mends) = (change.project.repo()?, Vec::new());
    let Scope::Range { base, .. } = change.scope else {
        return Ok(mends);
    };
    let (fork, own) = (repo.at(repo.merge_base(base, head)?)?, repo.at(Some(head))?);
    for finding in report
        .findings
        .iter()
        .filter(|finding| finding.fix.is_some())
    {
        for rewrite in fix::draft(&change.new, &[finding])?.0.rewrites() {
            let (Some(before), Some(at_head)) = (&rewrite.before, own.source(&rewrite.path)?)
            else {
                continue;
            };
            if before.bytes() != at_head.bytes() {
                continue;
            }
            let at_fork = fork.source(&rewrite.path)?;
            let in_diff = edits(at_fork.as_ref().map_or("", |it| &it.text), &before.text);
            let lines = Vec::from_iter(rewrite.after.text.lines());
            for edit in edits(&before.text, &rewrite.after.text) {
                let (old, new) = (edit.old_range(), edit.new_range());
                for (line, text) in old
                    .clone()
                    .zip(&lines[new.clone()])
                    .filter(|_| old.len() == new.len())
                {
                    let is_whole = !text.contains(char::REPLACEMENT_CHARACTER);
                    if is_whole && in_diff.iter().any(|it| it.new_range().contains(&line)) {
                        mends.push(mend(finding, head, &rewrite.path, line + 1, text));
                    }
                }
            }
        }
    }
    Ok(mends)
}
