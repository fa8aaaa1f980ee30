//! Writes a draft to the work tree and the index.

use anyhow::Result;

use super::Writer;
use crate::git::{Program, Snapshot};
use crate::model::Draft;

impl Writer {
    pub fn save(&self, draft: &Draft) -> Result<()> {
        self.write_all(&draft.rewrites(), || Ok(()))
    }

    /// Writes the draft, and stages the file whose conflict it resolves.
    pub fn save_resolved(&self, draft: &Draft, path: &str, mode: u32) -> Result<()> {
        let rewrites = draft.rewrites();
        let resolved = rewrites.iter().filter(|rewrite| rewrite.path == path);
        let files = Vec::from_iter(resolved.map(|rewrite| (path, mode, rewrite.after.bytes())));
        self.write_all(&rewrites, || Program::stage(files))
    }

    /// Writes `on_disk` to the work tree and `staged` to the index, or neither.
    pub fn save_and_stage(&self, on_disk: &Draft, staged: &Draft, index: &Snapshot) -> Result<()> {
        let rewrites = staged.rewrites();
        let mut files = Vec::new();
        for rewrite in &rewrites {
            let mode = index
                .entry(&rewrite.path)?
                .map_or(0o100_644, |entry| entry.mode);
            files.push((rewrite.path.as_str(), mode, rewrite.after.bytes()));
        }
        self.write_all(&on_disk.rewrites(), || Program::stage(files))
    }
}
