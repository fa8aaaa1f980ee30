use std::ffi::OsString;
use std::path::PathBuf;

use anyhow::{Result, ensure};
use indicatif::{ProgressBar, ProgressStyle};

use super::Run;
use crate::change::Project;
use crate::commands::status::{self, clones};
use crate::git::Repo;
use crate::model::status::{Row, State};
use crate::report::{self, Format};
use crate::words::say;

#[derive(clap::Args)]
pub struct Args {
    /// Clones, or folders of them [default: this repository, or else this folder]
    #[arg(value_name = "DIR")]
    folders: Vec<PathBuf>,
    // How the run for a folder of clones asks about one of them.
    #[arg(long, hide = true)]
    here: bool,
}

/// The options of this run, as another process in another folder needs them.
fn passed_on(run: &Run) -> Result<Vec<OsString>> {
    let (options, mut passed) = (&run.options, Vec::new());
    for (option, path) in [("--config", &options.config), ("--policy", &options.policy)] {
        if let Some(path) = path {
            passed.extend([option.into(), std::path::absolute(path)?.into()]);
        }
    }
    passed.extend(
        options
            .scheme
            .map(|scheme| format!("--scheme={}", scheme.name()).into()),
    );
    passed.extend(
        options
            .allow
            .iter()
            .map(|rule| format!("--allow={}", rule.name).into()),
    );
    passed.extend(options.archives.is_online().then(|| "--online".into()));
    Ok(passed)
}

impl Args {
    fn rows(mut self, run: &Run) -> Result<Vec<Row>> {
        if self.here || self.folders.is_empty() && Repo::open()?.is_some() {
            let repo = run.repo()?;
            let snapshot = repo.at(repo.head()?)?;
            return status::rows(
                &Project::new(Some(&repo), &run.options, &snapshot)?.view(snapshot),
            );
        }
        let is_for_one = run.options.package.is_some()
            || run.options.archives.is_made() && !run.options.archives.is_online();
        ensure!(!is_for_one, say!("status-option-needs-one-repository"));
        if self.folders.is_empty() {
            self.folders.push(".".into());
        }
        let found = self.folders.iter().map(|folder| clones::below(folder));
        let mut found = found.collect::<Result<Vec<_>>>()?.concat();
        found.sort();
        found.dedup();
        ensure!(!found.is_empty(), say!("no-clones-here"));
        // It draws only on a terminal.
        let bar = ProgressBar::new(found.len() as u64)
            .with_style(ProgressStyle::with_template("{wide_bar} {pos}/{len}")?);
        let rows = clones::rows(&found, &passed_on(run)?, &|| bar.inc(1));
        bar.finish_and_clear();
        Ok(rows)
    }

    pub fn run(self, run: &Run) -> Result<bool> {
        let rows = self.rows(run)?;
        match run.console.format {
            Format::Json => run.console.print(&report::status::json(&rows))?,
            Format::Markdown => run.console.show(&report::status::markdown(&rows))?,
            _ => run.console.show(&report::status::human(&rows))?,
        };
        let count = rows
            .iter()
            .filter(|row| row.state == State::Unreadable)
            .count();
        ensure!(count == 0, say!("status-incomplete", count));
        Ok(rows.iter().all(|row| row.state != State::Error))
    }
}
