mod framework;

use anyhow::{Result, bail, ensure};

use super::Run;
use crate::change::Scope;
use crate::commands::push::{Push, Side};
use crate::commands::{check, conflict, fix};
use crate::git::Repo;
use crate::model::{Finding, Level};
use crate::report::Format;
use crate::text::variable;
use crate::words::say;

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
    /// Check the refs that a pre-push or pre-receive hook gets on standard input
    #[arg(long, value_name = "REMOTE", conflicts_with_all = ["staged", "base", "release", "fix"])]
    push: Option<Option<String>>,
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

fn check_push(push: &Push, repo: Repo, run: &Run) -> Result<bool> {
    let mut options = run.options.clone();
    // A server on a local path inherits the pusher's environment, which must have no say there.
    if matches!(push.side, Side::Receiving) && variable(super::ALLOW_VARIABLE).is_some() {
        options.allow.clear();
    }
    let outcome = push.check(repo, &options)?;
    let passes = run.console.report(&outcome.report, false)?;
    for verdict in &outcome.verdicts {
        run.console.remark(Level::Note, verdict);
    }
    for failure in &outcome.failures {
        run.console.failure(failure);
    }
    ensure!(outcome.failures.is_empty(), say!("push-incomplete"));
    Ok(passes)
}

impl Args {
    pub fn staged() -> Self {
        Self {
            staged: true,
            ..Self::default()
        }
    }

    /// In a folder with no git, such as an unpacked source package.
    fn run_in_folder(&self, run: &Run) -> Result<bool> {
        let needing_git = [
            ("--staged", self.staged),
            ("--base", self.base.is_some()),
            ("--push", self.push.is_some()),
        ];
        if let Some((option, _)) = needing_git.into_iter().find(|(_, given)| *given) {
            bail!(say!("option-needs-repository", option));
        }
        ensure!(!self.fix, say!("fix-needs-repository"));
        let mut report = check::run_in_folder(&run.options, self.release)?;
        ensure!(
            !report.packages.is_empty() || !report.findings.is_empty(),
            say!("folder-has-no-package")
        );
        report.notices.push(say!("folder-has-no-history"));
        run.console.report(&report, true)
    }

    pub fn run(self, run: &Run) -> Result<bool> {
        let Some(repo) = Repo::open()? else {
            return self.run_in_folder(run);
        };
        if let Some(remote) = self.push {
            let mut push = Push::read(remote)?;
            // A framework has read the input itself.
            if push.updates.is_empty() {
                push = framework::push(&repo)?.unwrap_or(push);
            }
            return check_push(&push, repo, run);
        }
        if self.staged
            && !self.release
            && let Some(push) = framework::push(&repo)?
        {
            return check_push(&push, repo, run);
        }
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
            None if self.staged => framework::scope(&repo)?.unwrap_or((Scope::Staged, None)),
            None if repo.is_bare() => (Scope::Commit(repo.resolve("HEAD")?), None),
            None => (Scope::WorkTree, None),
        };
        let mut resolution = conflict::Resolution::default();
        if self.fix && !repo.is_bare() {
            resolution = conflict::resolve_all(&repo, &run.options)?;
        }
        for remark in &resolution.remarks {
            run.console.remark(Level::Note, remark);
        }
        let mut report = check::run(&repo, &run.options, &scope, self.release)?;
        if self.fix && matches!(scope, Scope::WorkTree | Scope::Staged) {
            let done = fix::apply(
                &repo,
                &run.options,
                &report,
                self.staged,
                &resolution.staged,
            )?;
            if !done.is_empty() {
                report = check::run(&repo, &run.options, &scope, self.release)?;
            }
            report.notices.extend(done);
            let is_left = |it: &Finding| it.level == Level::Error && !it.suggestions.is_empty();
            if report.findings.iter().any(is_left) {
                report.notices.push(say!("fix-left-to-you"));
            }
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
