//! Edits that are gathered first, and then shown, written or staged together.

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::Arc;

use anyhow::Result;

use super::atomic::{self, Rewrite};
use crate::repo::{Program, Snapshot};
use crate::text::{self, Edits, Source, Span};

#[derive(Default)]
pub struct Draft {
    files: BTreeMap<String, (Option<Arc<Source>>, Edits)>,
}

impl Draft {
    pub fn edit(&mut self, source: &Arc<Source>, span: Span, with: impl Into<String>) {
        let (_, edits) = self
            .files
            .entry(source.path.clone())
            .or_insert_with(|| (Some(source.clone()), Vec::new()));
        let edit = (span, with.into());
        if !edits.contains(&edit) {
            edits.push(edit);
        }
    }

    pub fn create(&mut self, path: &str, content: String) {
        self.files
            .insert(path.to_owned(), (None, vec![(0..0, content)]));
    }

    fn rewrites(&self) -> Vec<Rewrite> {
        let all = self.files.iter().map(|(path, (source, edits))| {
            let before = source.as_ref().map(|source| source.text.clone());
            Rewrite {
                path: path.clone(),
                after: text::replace(before.as_deref().unwrap_or_default(), edits.clone()),
                before,
            }
        });
        all.filter(|rewrite| rewrite.before.as_ref() != Some(&rewrite.after))
            .collect()
    }

    /// The files that would change.
    pub fn paths(&self) -> Vec<String> {
        self.rewrites()
            .into_iter()
            .map(|rewrite| rewrite.path)
            .collect()
    }

    pub fn diff(&self) -> String {
        let diffs = self.rewrites().into_iter().map(
            |Rewrite {
                 path,
                 before,
                 after,
             }| {
                let old_name = if before.is_some() {
                    format!("a/{path}")
                } else {
                    "/dev/null".to_owned()
                };
                let diff =
                    similar::TextDiff::from_lines(before.as_deref().unwrap_or_default(), &after);
                diff.unified_diff()
                    .header(&old_name, &format!("b/{path}"))
                    .to_string()
            },
        );
        diffs.collect()
    }

    pub fn write(&self, root: &Path) -> Result<()> {
        atomic::write_all(root, &self.rewrites(), || Ok(()))
    }

    /// Writes this draft to the work tree and `staged` to the index, or neither.
    pub fn write_and_stage(&self, root: &Path, staged: &Self, index: &Snapshot) -> Result<()> {
        let rewrites = staged.rewrites();
        let mode =
            |path: &str| anyhow::Ok(index.entry(path)?.map_or(0o100_644, |entry| entry.mode));
        let files = rewrites.iter().map(|rewrite| {
            Ok((
                rewrite.path.as_str(),
                mode(&rewrite.path)?,
                rewrite.after.as_str(),
            ))
        });
        let files = files.collect::<Result<Vec<_>>>()?;
        atomic::write_all(root, &self.rewrites(), || Program::stage(files))
    }
}
