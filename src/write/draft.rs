//! Writes a draft to the work tree and the index.

use anyhow::Result;

use super::Writer;
use crate::git::{Program, Snapshot};
use crate::model::Draft;

impl Writer {
    pub fn save(&self, draft: &Draft) -> Result<()> {
        self.write_all(&draft.rewrites(), || Ok(()))
    }

    /// Writes the draft, and stages those of its files that were in conflict. Each is a path and a mode.
    pub fn save_resolved(&self, draft: &Draft, resolved: &[(String, u32)]) -> Result<()> {
        let (rewrites, mut files) = (draft.rewrites(), Vec::new());
        for rewrite in &rewrites {
            if let Some((path, mode)) = resolved.iter().find(|(path, _)| *path == rewrite.path) {
                files.push((path.as_str(), *mode, rewrite.after.bytes()));
            }
        }
        if files.is_empty() {
            return self.save(draft);
        }
        self.write_all(&rewrites, || Program::stage(files))?;
        // `git merge --abort` takes a staged file for edited until git has looked at it.
        Program::refresh_index();
        Ok(())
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
