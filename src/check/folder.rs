//! A folder that is in no repository, such as an unpacked source package.

use anyhow::Result;

use crate::facts::{Change, Options, Project};
use crate::finding::Report;
use crate::repo::Snapshot;

/// Judges the packages in the current folder as they stand.
pub fn run(options: &Options, shipping: bool) -> Result<Report> {
    let project = Project::new(None, options, &Snapshot::folder(&std::env::current_dir()?))?;
    super::report(&Change::of_folder(&project, shipping))
}
