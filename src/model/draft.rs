//! Edits that are gathered first, and then shown, checked or written together.

use std::collections::BTreeMap;
use std::sync::Arc;

use crate::text::{ByteEdits, Source, Span, Spot};

#[derive(Default)]
pub struct Draft {
    files: BTreeMap<String, (Option<Arc<Source>>, ByteEdits)>,
}

pub struct Rewrite {
    pub path: String,
    /// `None` for a new file.
    pub before: Option<Arc<Source>>,
    pub after: Source,
}

impl Draft {
    pub fn edit(&mut self, source: &Arc<Source>, span: Span, with: impl AsRef<[u8]>) {
        let file = self.files.entry(source.path.clone());
        let (_, edits) = file.or_insert_with(|| (Some(source.clone()), Vec::new()));
        let edit = (span, with.as_ref().to_vec());
        // Packages that share a place each ask for its edit. Only an insertion would be made twice.
        if !edit.0.is_empty() || !edits.contains(&edit) {
            edits.push(edit);
        }
    }

    pub fn replace(&mut self, spot: &Spot, with: impl AsRef<[u8]>) {
        self.edit(&spot.source, spot.span.clone(), with);
    }

    /// For a file that was edited in several passes, each of which read the last one's result.
    pub fn rewrite(&mut self, source: &Arc<Source>, edited: &Source) {
        self.edit(source, 0..source.text.len(), edited.bytes());
    }

    /// Adds the edits of another draft of the same files.
    pub fn absorb(&mut self, other: Self) {
        for (path, (before, edits)) in other.files {
            self.files
                .entry(path)
                .or_insert((before, Vec::new()))
                .1
                .extend(edits);
        }
    }

    pub fn changes(&self, spot: &Spot) -> bool {
        let overlaps = |span: &Span| span.start < spot.span.end && spot.span.start < span.end;
        let file = self.files.get(&spot.source.path);
        file.is_some_and(|(_, edits)| edits.iter().any(|(span, _)| overlaps(span)))
    }

    pub fn create(&mut self, path: &str, content: impl Into<Vec<u8>>) {
        self.files
            .insert(path.to_owned(), (None, vec![(0..0, content.into())]));
    }

    /// The files that would change.
    pub fn rewrites(&self) -> Vec<Rewrite> {
        let mut rewrites = Vec::new();
        for (path, (before, edits)) in &self.files {
            let empty = Source::new(path, "");
            let after = before.as_deref().unwrap_or(&empty).edited(edits.clone());
            if before.as_deref().map(Source::bytes) != Some(after.bytes()) {
                rewrites.push(Rewrite {
                    path: path.clone(),
                    before: before.clone(),
                    after,
                });
            }
        }
        rewrites
    }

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
                let (name, text) = match &before {
                    Some(source) => (format!("a/{path}"), source.text.as_str()),
                    None => ("/dev/null".to_owned(), ""),
                };
                let diff = similar::TextDiff::from_lines(text, &after.text);
                diff.unified_diff()
                    .header(&name, &format!("b/{path}"))
                    .to_string()
            },
        );
        diffs.collect()
    }
}
