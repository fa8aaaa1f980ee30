use anyhow::Result;

use super::Run;
use crate::check;
use crate::facts::Scope;
use crate::finding::Finding;
use crate::repo::Repo;
use crate::report::Format;
use crate::rule::Level;
use crate::text::variable;
use crate::words::{Phrase, say};
use crate::write::fix;

#[derive(clap::Args, Default)]
pub struct Args {
    /// Check the index against HEAD, as the hook does
    #[arg(long, conflicts_with = "base")]
    staged: bool,
    /// Check what changed since the merge base with REV, and against the tip of REV
    #[arg(long, value_name = "REV")]
    base: Option<String>,
    /// With --base: check REV, not HEAD
    #[arg(long, value_name = "REV", requires = "base")]
    head: Option<String>,
    /// Add what must hold when a version ships
    #[arg(long)]
    release: bool,
    /// Write each suggestion that is safe and the only one, and check again
    #[arg(long, conflicts_with = "base")]
    fix: bool,
}

/// What pre-commit or prek means when it runs the hook outside `git commit`, and what to say of it.
fn framework_scope(repo: &Repo) -> Result<Option<(Scope, Option<Phrase>)>> {
    if let Some(to) = variable("PRE_COMMIT_TO_REF") {
        let head = repo.resolve(&to)?;
        return Ok(Some(
            match variable("PRE_COMMIT_FROM_REF")
                .map(|from| repo.resolve(&from))
                .transpose()?
            {
                // The old tip is what a force-push replaces, so only the merge base counts.
                Some(base) if repo.is_shallow() || repo.merge_base(base, head)?.is_some() => (
                    Scope::Range {
                        base,
                        name: None,
                        head,
                    },
                    None,
                ),
                _ => (Scope::Commit(head), Some(say!("judged-as-they-stand"))),
            },
        ));
    }
    let committing = variable("GIT_INDEX_FILE").is_some() || variable("GIT_AUTHOR_DATE").is_some();
    if variable("PRE_COMMIT").is_none() || committing || repo.index()?.has_staged_changes() {
        return Ok(None);
    }
    let Some(head) = repo.head()? else {
        return Ok(None);
    };
    Ok(Some(match repo.commit(head)?.parents.first() {
        Some(&base) => (
            Scope::Range {
                base,
                name: None,
                head,
            },
            Some(say!("last-commit-judged")),
        ),
        None => (Scope::Commit(head), Some(say!("judged-as-they-stand"))),
    }))
}

/// The command that repairs a refused commit.
fn repair(scope: &Scope) -> Option<&'static str> {
    // `git commit -a` and `git commit PATH` stage into an index that is gone after a refusal.
    let is_passing = variable("GIT_INDEX_FILE").is_some_and(|index| index.ends_with(".lock"));
    match scope {
        Scope::Staged if is_passing => Some("verlint check --fix"),
        Scope::Staged => Some("verlint check --staged --fix"),
        _ => None,
    }
}

impl Args {
    pub fn staged() -> Self {
        Self {
            staged: true,
            ..Self::default()
        }
    }

    pub fn run(self, run: &Run) -> Result<bool> {
        let repo = run.repo()?;
        let (scope, notice) = match &self.base {
            Some(base) => {
                let head = repo.resolve(self.head.as_deref().unwrap_or("HEAD"))?;
                (
                    Scope::Range {
                        base: repo.resolve(base)?,
                        name: Some(base.clone()),
                        head,
                    },
                    None,
                )
            }
            None if self.staged => framework_scope(&repo)?.unwrap_or((Scope::Staged, None)),
            None if repo.is_bare() => (Scope::Commit(repo.resolve("HEAD")?), None),
            None => (Scope::WorkTree, None),
        };
        let mut report = check::run(&repo, &run.options, &scope, self.release)?;
        if self.fix && matches!(scope, Scope::WorkTree | Scope::Staged) {
            let done = fix::apply(&repo, &run.options, &report, self.staged)?;
            if !done.is_empty() {
                report = check::run(&repo, &run.options, &scope, self.release)?;
            }
            report.notices.extend(done);
        }
        report.notices.extend(notice);
        let passes = run.console.report(&report, !self.staged)?;
        let fixable = |finding: &Finding| finding.level == Level::Error && finding.fix.is_some();
        if run.console.format == Format::Human
            && !self.fix
            && report.findings.iter().any(fixable)
            && let Some(command) = repair(&scope)
        {
            run.console.line(&say!("see-fix", command))?;
        }
        Ok(passes)
    }
}
