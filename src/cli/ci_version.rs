use anyhow::{Context, Result, ensure};
use jiff::civil::Date;

use super::{Run, values};
use crate::change::{NewVersion, Project, Purpose, Trust, branches};
use crate::commands::build::{BuildOrder, archives_objections, build_version};
use crate::github;
use crate::model::version::Syntax;
use crate::model::version::rpm::DIST;
use crate::model::{Build, Draft, Level};
use crate::words::say;
use crate::write::Writer;

#[derive(clap::Args)]
pub struct Args {
    /// The commit [default: HEAD, or in CI the head of the pull request]
    #[arg(long)]
    rev: Option<String>,
    /// The commit is not merged into REV yet, so the build stays below whatever REV ships next
    #[arg(long, value_name = "REV")]
    base: Option<String>,
    /// deepin: this is rebuild number N
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..))]
    rebuild: Option<u64>,
    /// deepin: insert deepin0, so that the build stays below a later deepin1
    #[arg(long)]
    ordered: bool,
    /// RPM: the dist tag, as in .fc44
    #[arg(long, value_parser = values::dist)]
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
        let request = github::pull_request_head(&repo)?;
        let commit = match &self.rev {
            Some(revision) => repo.resolve(revision)?,
            None => request.map_or_else(|| repo.resolve("HEAD"), Ok)?,
        };
        let base = self
            .base
            .as_deref()
            .map(|base| repo.resolve(base))
            .transpose()?;
        let trust = match base {
            Some(base) => Trust::Base(base),
            // The checkout is the request's test merge, whose first parent is its base.
            None if request.is_some() => Trust::Base(repo.resolve("HEAD^")?),
            None => Trust::Checkout,
        };
        let snapshot = repo.at(Some(commit))?;
        let mut project = Project::trusting(trust, Some(&repo), &run.options, &snapshot)?;
        if let Some(name) = &self.base
            && let Some(branch) = branches::without_remote(&repo, name)?
        {
            project = project.on_branch(Some(branch));
        } else if self.rev.is_some() && repo.head()? != Some(commit) {
            // Another commit than HEAD may be older than the branch.
            project = project.on_branch(None);
        }
        let project = project.built_for(self.dist.as_deref());
        let view = project.view(snapshot);
        let package = view.main_package()?;
        ensure!(
            self.dist.is_none() || package.syntax() == Syntax::Rpm,
            say!("dist-is-for-specs", path = package.path())
        );
        let id = self.build_id.unwrap_or_else(values::build_id);
        let build = Build {
            rebuild: self.rebuild,
            ordered: self.ordered,
            dist: self.dist.unwrap_or(DIST.to_owned()),
            id,
            ..Build::default()
        };
        let built = build_version(
            &view,
            &package,
            BuildOrder {
                build,
                date: self.date,
                base,
            },
        )?;
        ensure!(
            package.syntax().validate(&built.version).is_ok(),
            say!("build-version-invalid", version = built.version)
        );
        for warning in archives_objections(&view, &package, &built.version)? {
            run.console.remark(Level::Warning, &warning);
        }
        let version = run.warn_of(built);
        if self.write {
            let writer = Writer::new(Some(&repo), repo.root()?)?;
            let (disk, mut draft) = (project.view(repo.work_tree()?), Draft::default());
            let there = disk
                .read(package.path(), package.ecosystem)?
                .with_context(|| say!("not-in-work-tree", path = package.path()))?;
            let held = there.valid_version()?;
            let is_raised = there.version != package.version && held.is_above(&version);
            ensure!(!is_raised, say!("build-replaces-edit", version, held));
            let has_tarball = held.syntax.is_packaging() && !held.parts().is_native();
            ensure!(
                base.is_none() || !has_tarball || held.upstream() == held.syntax.upstream(&version),
                say!(
                    "build-of-other-upstream",
                    version,
                    upstream = held.upstream()
                )
            );
            let change = NewVersion {
                package: &there,
                version: &version,
                purpose: Purpose::Build,
            };
            let broken = there.ecosystem.breaks(&disk, &change)?;
            there.ecosystem.write(&[change], &disk, &mut draft)?;
            let names = there
                .ecosystem
                .left_at(&disk.with_draft(&draft), &there, held)?;
            writer.save(&draft)?;
            for remark in &broken {
                run.console.remark(Level::Warning, remark);
            }
            if !names.is_empty() && version != **held {
                let left = say!("others-keep-version", old = held, names = names.join(", "));
                run.console.remark(Level::Warning, &left);
            }
        }
        run.console.line(&version.replace(DIST, ""))
    }
}
