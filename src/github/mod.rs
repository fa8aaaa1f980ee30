//! The Action's job, driven by the runner's environment.

mod comment;
mod event;
mod fetch;
mod runner;

use anyhow::{Context, Result};

use self::event::Event;
pub use self::event::pull_request_head;
use crate::check;
use crate::facts::Change;
use crate::facts::Scope;
use crate::facts::{Options, Project};
use crate::finding::{Listed, Report};
use crate::manifest::ruyi::RuyiManifest;
use crate::propose;
use crate::propose::BuildOrder;
use crate::repo::{Id, Repo};
use crate::report::{json, markdown};
use crate::rule::Level;
use crate::scheme::Build;
use crate::text::variable;
use crate::words::say;

pub struct Job {
    pub base: Option<String>,
    pub comment: bool,
    pub build_id: u64,
    pub dist: String,
}

impl Job {
    /// `warnings` keeps what went wrong on the way, even if the job then fails.
    pub fn run(&self, options: &Options, warnings: &mut Vec<String>) -> Result<Report> {
        let event = Event::read()?;
        if event.is_deletion() {
            return Ok(Report {
                notices: vec![say!("ref-deleted")],
                ..Report::default()
            });
        }
        let open = || {
            Repo::open()?
                .context("the workspace is no git repository; check it out first, with git 2.18 or newer on the runner")
        };
        fetch::history_and_tags(&open()?, warnings)?;
        let (scope, mut notices) = event.scope(self.base.as_deref(), &open, warnings)?;
        let repo = open()?;
        // For a pull request these are the settings of the test merge, which has the base's too.
        let mut project = Project::new(Some(&repo), options, &repo.at(repo.head()?)?)?;
        project.options.folder = project.relative(".");
        let project = project
            .on_branch(event.branch())
            .built_for(Some(&self.dist));
        let mut report = check::report(&Change::new(
            &project,
            scope.snapshot(&repo)?,
            &scope,
            event.is_tag(),
        )?)?;
        let (Scope::Range { head, .. } | Scope::Commit(head)) = scope else {
            return Ok(report);
        };
        let unmerged = match scope {
            Scope::Range {
                base,
                name: Some(_),
                ..
            } if event.pull_request_number().is_some() => Some(base),
            _ => None,
        };
        let (main, built) = self.main_package(&project, head, unmerged, &report).unzip();
        let built = built.and_then(|built| {
            built
                .map_err(|error| warnings.push(format!("there is no ci-version output: {error:#}")))
                .ok()
        });
        report.notices.append(&mut notices);
        if let Some(main) = main.clone().filter(|main| {
            report
                .packages
                .iter()
                .all(|listed| listed.path != main.path)
        }) {
            report.packages.push(main);
        }
        let main = main.unwrap_or_default();
        runner::set_outputs(&[
            ("version", main.version.unwrap_or_default()),
            ("ci-version", built.unwrap_or_default()),
            ("previous-version", main.previous.unwrap_or_default()),
            (
                "changed",
                report.packages.iter().any(Listed::changed).to_string(),
            ),
            ("errors", report.count(Level::Error).to_string()),
            ("warnings", report.count(Level::Warning).to_string()),
            (
                "packages",
                report
                    .packages
                    .iter()
                    .map(json::package)
                    .collect::<serde_json::Value>()
                    .to_string(),
            ),
        ])?;
        if let Err(error) = runner::add_summary(|room| markdown::render(&report, room)) {
            warnings.push(format!("{error:#}"));
        }
        if let Some(number) = event.pull_request_number().filter(|_| self.comment) {
            let key = format!(
                "{} {}",
                project.options.folder,
                options.package.as_deref().unwrap_or_default()
            );
            if let Err(error) = comment::update(number, key.trim(), &report) {
                report
                    .notices
                    .push(say!("comment-not-written", cause = format!("{error:#}")));
            }
        }
        Ok(report)
    }

    /// The package that the single-valued outputs are about, and its build version.
    fn main_package(
        &self,
        project: &Project,
        head: Id,
        base: Option<Id>,
        report: &Report,
    ) -> Option<(Listed, Result<String>)> {
        let view = project.at(Some(head)).ok()?;
        let package = view
            .main_package()
            .ok()
            .filter(|package| !package.is(&RuyiManifest))?;
        let build = |base| {
            let build = Build {
                id: self.build_id,
                dist: self.dist.clone(),
                ..Build::default()
            };
            let order = BuildOrder {
                build,
                date: None,
                base,
            };
            propose::build_version(&view, &package, order).map(|built| built.version)
        };
        let standing = view.list(&package, Some(&package)).ok()?;
        let mut listed = report
            .packages
            .iter()
            .find(|listed| listed.path == package.path())
            .cloned();
        let listed = listed.get_or_insert(standing);
        if package.is_autorelease()
            && let Ok(Some(counted)) = view.counted_version(&package)
        {
            let built = counted.shown();
            listed.previous = if listed.changed() {
                listed.previous.take()
            } else {
                Some(built.clone())
            };
            listed.version = Some(built);
        }
        Some((listed.clone(), build(base)))
    }
}
