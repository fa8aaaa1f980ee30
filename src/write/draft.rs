//! Writes a draft to the work tree and the index.

use std::path::Path;

use anyhow::Result;

use super::atomic;
use crate::manifest::Draft;
use crate::repo::{Program, Snapshot};

pub fn save(draft: &Draft, root: &Path) -> Result<()> {
    atomic::write_all(root, &draft.rewrites(), || Ok(()))
}

/// Writes `on_disk` to the work tree and `staged` to the index, or neither.
pub fn save_and_stage(
    on_disk: &Draft,
    root: &Path,
    staged: &Draft,
    index: &Snapshot,
) -> Result<()> {
    let rewrites = staged.rewrites();
    let mut files = Vec::new();
    for rewrite in &rewrites {
        let mode = index
            .entry(&rewrite.path)?
            .map_or(0o100_644, |entry| entry.mode);
        files.push((rewrite.path.as_str(), mode, rewrite.after.as_str()));
    }
    atomic::write_all(root, &on_disk.rewrites(), || Program::stage(files))
}
