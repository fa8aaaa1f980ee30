//! A merge, a rebase or a cherry-pick that has stopped at a conflict.

use std::collections::BTreeMap;

use anyhow::Result;
use git2::MergeFileInput;

use super::{Entry, Id, Program, Repo};

/// A file that both sides have, as the index holds it.
pub struct Unmerged {
    pub path: String,
    pub base: Option<Entry>,
    pub ours: Entry,
    pub theirs: Entry,
}

/// The commit that is being brought onto HEAD.
#[derive(Clone, Copy)]
pub enum Incoming {
    Merged(Id),
    /// This and a cherry-pick make it a new commit.
    Rebased(Id),
    Picked(Id),
}

impl Repo {
    pub fn incoming(&self) -> Option<Incoming> {
        let read = |name: &str| {
            let written = std::fs::read_to_string(self.git_dir().join(name)).ok()?;
            Id::from_hex(written.lines().next()?)
        };
        read("MERGE_HEAD")
            .map(Incoming::Merged)
            .or_else(|| read("CHERRY_PICK_HEAD").map(Incoming::Picked))
            .or_else(|| read("REBASE_HEAD").map(Incoming::Rebased))
    }

    pub fn unmerged(&self) -> Result<Vec<Unmerged>> {
        let mut stages: BTreeMap<String, [Option<Entry>; 3]> = BTreeMap::new();
        for (path, stage, entry) in Program::unmerged()? {
            if let Some(place) = stages
                .entry(path)
                .or_default()
                .get_mut(stage.wrapping_sub(1))
            {
                *place = Some(entry);
            }
        }
        let files = stages
            .into_iter()
            .filter_map(|(path, [base, ours, theirs])| {
                Some(Unmerged {
                    path,
                    base,
                    ours: ours?,
                    theirs: theirs?,
                })
            });
        Ok(files.collect())
    }
}

/// git's own merge of three texts, unless they conflict.
pub fn merge_texts(base: &[u8], ours: &[u8], theirs: &[u8]) -> Result<Option<Vec<u8>>> {
    let [base, ours, theirs] = [base, ours, theirs].map(|content| {
        let mut input = MergeFileInput::new();
        input.content(content);
        input
    });
    let merged = git2::merge_file(&base, &ours, &theirs, None)?;
    Ok(merged.is_automergeable().then(|| merged.content().to_vec()))
}
