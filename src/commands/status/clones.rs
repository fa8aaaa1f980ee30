//! The status of many clones. Each is read by a verlint of its own, so that its memory ends with it
//! and its damage stays its own.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context as _, Result};
use rayon::prelude::*;
use serde::Deserialize;
use walkdir::WalkDir;

use crate::model::status::Row;
use crate::text;
use crate::words::{say, with_causes};

fn is_clone(folder: &Path) -> bool {
    folder.join(".git").exists() || folder.join("HEAD").is_file() && folder.join("objects").is_dir()
}

/// The folder itself if it is a clone, bare or not, and else the clones below it, in order.
pub fn below(folder: &Path) -> Result<Vec<PathBuf>> {
    let (mut clones, mut walk) = (
        Vec::new(),
        WalkDir::new(folder).sort_by_file_name().into_iter(),
    );
    while let Some(entry) = walk.next() {
        let entry = entry.with_context(|| say!("cannot-read", path = folder))?;
        if is_clone(entry.path()) {
            if entry.file_type().is_dir() {
                walk.skip_current_dir();
            }
            clones.push(
                entry
                    .path()
                    .strip_prefix(".")
                    .unwrap_or(entry.path())
                    .to_owned(),
            );
        }
    }
    Ok(clones)
}

#[derive(Deserialize)]
struct Answer {
    packages: Vec<Row>,
}

fn ask(clone: &Path, options: &[OsString]) -> Result<Vec<Row>> {
    let folder = std::fs::canonicalize(Path::new(".").join(clone))?;
    let mut command = Command::new(std::env::current_exe()?);
    command
        .args(["--format", "json", "status", "--here"])
        .args(options)
        .current_dir(&folder);
    // A damaged clone must not pass for a folder of some repository above it.
    command.env(
        "GIT_CEILING_DIRECTORIES",
        folder.parent().unwrap_or(&folder),
    );
    let output = command.stdin(Stdio::null()).output()?;
    let complaint = text::lossy(&output.stderr);
    let answer = serde_json::from_slice::<Answer>(&output.stdout).ok();
    let cause = complaint
        .lines()
        .last()
        .unwrap_or_default()
        .trim_start_matches("verlint: error: ");
    Ok(answer.with_context(|| cause.to_owned())?.packages)
}

/// `options` go to each run, and `progress` is called after it.
pub fn rows(clones: &[PathBuf], options: &[OsString], progress: &(dyn Fn() + Sync)) -> Vec<Row> {
    let rows = clones.par_iter().flat_map_iter(|clone| {
        let unread = |error| {
            vec![Row {
                message: Some(with_causes(&error).to_string()),
                ..Row::default()
            }]
        };
        let rows = ask(clone, options).unwrap_or_else(unread);
        progress();
        let repository = Some(text::from_path(clone))
            .filter(|it| !it.is_empty())
            .unwrap_or(".".to_owned());
        rows.into_iter().map(move |row| Row {
            repository: repository.clone(),
            ..row
        })
    });
    rows.collect()
}
