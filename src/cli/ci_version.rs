use anyhow::{Context, Result, ensure};
use jiff::civil::Date;

use super::{Run, values};
use crate::facts::Project;
use crate::github;
use crate::manifest::{Draft, NewVersion, Purpose};
use crate::propose;
use crate::scheme::Build;
use crate::version::rpm::DIST;
use crate::words::say;
use crate::write::Writer;

#[derive(clap::Args)]
pub struct Args {
    /// The commit [default: HEAD, or in CI the head of the pull request]
    #[arg(long)]
    rev: Option<String>,
    /// deepin: this is rebuild number N
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..))]
    rebuild: Option<u64>,
    /// deepin: insert deepin0, so that the build stays below a later deepin1
    #[arg(long)]
    ordered: bool,
    /// RPM: the dist tag, as in .fc44
    #[arg(long, value_parser = values::plain)]
    dist: Option<String>,
    /// semver-strict: the build's number [default: the CI service's, or 0]
    #[arg(long, value_name = "N")]
    build_id: Option<u64>,
    /// semver-strict: the build's date, as YYYY-MM-DD [default: the commit's]
    #[arg(long, value_parser = values::date)]
    date: Option<Date>,
    /// Put the version in the work tree's manifest too
    #[arg(long)]
    write: bool,
}

impl Args {
    pub fn run(self, run: &Run) -> Result<bool> {
        let repo = run.repo()?;
        let commit = match &self.rev {
            Some(revision) => repo.resolve(revision)?,
            None => github::pull_request_head(&repo)?.map_or_else(|| repo.resolve("HEAD"), Ok)?,
        };
        let snapshot = repo.at(Some(commit))?;
        let project = Project::new(Some(&repo), &run.options, &snapshot)?;
        let view = project.view(snapshot);
        let package = view.main_package()?;
        let dist = self.dist.map(|dist| {
            if dist.starts_with(char::is_alphabetic) {
                format!(".{dist}")
            } else {
                dist
            }
        });
        let id = self.build_id.unwrap_or_else(values::build_id);
        let build = Build {
            rebuild: self.rebuild,
            ordered: self.ordered,
            dist: dist.unwrap_or(DIST.to_owned()),
            id,
            ..Build::default()
        };
        // Another commit than HEAD may be older than the branch.
        let branch = if self.rev.is_none() || repo.head()? == Some(commit) {
            project.branch()?
        } else {
            None
        };
        let built = propose::build_version(&view, &package, branch.as_deref(), build, self.date)?;
        ensure!(
            package.kind.syntax().validate(&built.version).is_ok(),
            say!("build-version-invalid", version = built.version)
        );
        let version = run.warn_of(built);
        if self.write {
            let writer = Writer::new(Some(&repo), repo.root()?)?;
            let (disk, mut draft) = (project.view(repo.work_tree()?), Draft::default());
            let there = disk
                .read(package.path(), package.kind)?
                .with_context(|| say!("not-in-work-tree", path = package.path()))?;
            there.valid_version()?;
            let change = NewVersion {
                package: &there,
                version: &version,
                purpose: Purpose::Build,
            };
            there.kind.write(&[change], &disk, &mut draft)?;
            writer.save(&draft)?;
        }
        run.console.line(&version.replace(DIST, ""))
    }
}
