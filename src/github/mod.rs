//! The Action's job, driven by the runner's environment.

mod branches;
mod comment;
mod event;
mod fetch;
mod mends;
mod outputs;
mod runner;
mod workspace;

use anyhow::Result;

use self::event::Event;
pub use self::event::pull_request_head;
use self::outputs::{Builds, Outputs};
use crate::change::{Change, Options, Project, Scope};
use crate::judge;
use crate::model::{Build, Report};
use crate::report::markdown;
use crate::words::{Phrase, say};

pub struct Job {
    pub base: Option<String>,
    pub comment: bool,
    pub build_id: u64,
    pub dist: String,
}

impl Job {
    /// `warnings` keeps what went wrong on the way, even if the job then fails.
    pub fn run(&self, options: &Options, warnings: &mut Vec<Phrase>) -> Result<Report> {
        let _trusted = workspace::trust()?;
        let event = Event::read()?;
        if event.is_deletion() {
            let report = Report {
                notices: vec![say!("ref-deleted")],
                ..Report::default()
            };
            Outputs::default().set(&report)?;
            return Ok(report);
        }
        fetch::history_and_tags(&workspace::open()?, warnings)?;
        let (scope, notices) = event.scope(self.base.as_deref(), warnings)?;
        branches::fetch(options, &scope, event.branch().as_deref(), warnings)?;

        let repo = workspace::open()?;
        // For a pull request these are the settings of the test merge, which has the base's too.
        let mut project =
            Project::trusting(scope.trust(), Some(&repo), options, &repo.at(repo.head()?)?)?;
        project.options.folder = project.relative(".".as_ref());
        let project = project
            .on_branch(event.branch())
            .built_for(Some(&self.dist));
        let change = Change::new(&project, scope.snapshot(&repo)?, &scope, event.is_tag())?;
        let mut report = judge::report(&change)?;
        if change.judges_all() && !event.is_tag() {
            branches::check_all(&project, &mut report, warnings)?;
        }
        report.notices.extend(notices);

        let outputs = self.outputs(&event, &change, &report, warnings)?;
        report.packages.extend(outputs.main_beside(&report));
        outputs.set(&report)?;
        if let Err(error) = runner::add_summary(|room| markdown::render(&report, room)) {
            warnings.push(say!("summary-not-written", cause = format!("{error:#}")));
        }
        if self.comment
            && let Some(number) = event.pull_request_number()
        {
            let package = options.package.as_deref().unwrap_or_default();
            let key = format!("{} {package}", project.options.folder);
            // A mend is a courtesy, so one that cannot be worked out costs nothing else.
            let head = pull_request_head(&repo)
                .ok()
                .flatten()
                .or(change.new.snapshot.commit);
            let mends = head
                .and_then(|head| mends::of(&change, head, &report).ok())
                .unwrap_or_default();
            if let Err(error) = comment::update(number, key.trim(), &report, &mends) {
                let cause = format!("{error:#}");
                report.notices.push(say!("comment-not-written", cause));
            }
        }
        Ok(report)
    }

    fn outputs(
        &self,
        event: &Event,
        change: &Change,
        report: &Report,
        warnings: &mut Vec<Phrase>,
    ) -> Result<Outputs> {
        let (base, fork) = match change.scope {
            Scope::Range { base, head, .. } => {
                (Some(base), change.project.repo()?.merge_base(base, head)?)
            }
            _ => (None, None),
        };
        let builds = Builds {
            view: &change.new,
            build: Build {
                id: self.build_id,
                dist: self.dist.clone(),
                ..Build::default()
            },
            unmerged_into: event.pull_request_number().and(base),
        };
        builds.outputs(report, fork, warnings)
    }
}
