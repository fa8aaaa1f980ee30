//! Revisions, tags and branches.

use anyhow::{Result, bail};

use super::{Id, Ref, Repo, shallow_error};
use crate::words::say;

/// The tags of a commit that are to count for nothing.
pub struct SetAside {
    pub commit: Id,
    pub except: Option<String>,
}

impl Repo {
    pub fn head(&self) -> Result<Option<Id>> {
        self.refs(|refs| refs.resolve("HEAD"))
    }

    pub fn try_resolve(&self, revision: &str) -> Result<Option<Id>> {
        let revision = revision.trim();
        if revision.is_empty() || revision.starts_with('-') {
            return Ok(None);
        }
        self.refs(|refs| refs.resolve(revision))
    }

    pub fn resolve(&self, revision: &str) -> Result<Id> {
        match self.try_resolve(revision)? {
            Some(id) => Ok(id),
            None if revision == "HEAD" => bail!(say!("no-commit-yet")),
            None if self.is_shallow() => Err(shallow_error(say!("revision-not-here", revision))),
            None => bail!(say!("revision-unknown", revision)),
        }
    }

    /// The branch that is checked out.
    pub fn branch(&self) -> Result<Option<String>> {
        if self.branch.get().is_none() {
            let head = self.refs(|refs| refs.symbolic("HEAD"))?;
            self.branch
                .set(head.and_then(|name| Some(name.strip_prefix("refs/heads/")?.to_owned())))
                .ok();
        }
        Ok(self.branch.get().cloned().flatten())
    }

    /// The branch that this one is set to merge from, without its remote.
    pub fn tracked_by(&self, branch: &str) -> Result<Option<String>> {
        let merged = self.refs(|refs| refs.setting(&format!("branch.{branch}.merge")))?;
        Ok(merged.and_then(|name| Some(name.strip_prefix("refs/heads/")?.to_owned())))
    }

    /// The branch that a remote's HEAD names, as in `origin/main`.
    pub fn default_branch_of(&self, remote: &str) -> Result<Option<String>> {
        let head = self.refs(|refs| refs.symbolic(&format!("refs/remotes/{remote}/HEAD")))?;
        Ok(head.and_then(|name| Some(name.strip_prefix("refs/remotes/")?.to_owned())))
    }

    /// `origin`'s default branch, and its tip as it was last fetched.
    pub fn fetched_default_branch(&self) -> Result<Option<(String, Id)>> {
        let name = self.default_branch_of("origin")?;
        let branch = name.as_deref().and_then(|it| it.strip_prefix("origin/"));
        branch.map_or(Ok(None), |branch| self.fetched(branch))
    }

    /// A branch of `origin`, named as in `origin/main`, and its tip as it was last fetched. Where `origin` is a
    /// fork that lags behind the remote `upstream`, it is that one's.
    pub fn fetched(&self, branch: &str) -> Result<Option<(String, Id)>> {
        let Some((name, tip)) = self.with_fetched_tip(format!("origin/{branch}"))? else {
            return Ok(None);
        };
        Ok(Some(
            match self.with_fetched_tip(format!("upstream/{branch}"))? {
                Some((theirs, ahead)) if ahead != tip && self.reaches(ahead, tip)? => {
                    (theirs, ahead)
                }
                _ => (name, tip),
            },
        ))
    }

    fn with_fetched_tip(&self, name: String) -> Result<Option<(String, Id)>> {
        let tip = self.try_resolve(&format!("refs/remotes/{name}"))?;
        Ok(tip.map(|tip| (name, tip)))
    }

    /// The other parents of the merge that is being committed.
    pub fn merge_heads(&self) -> Vec<Id> {
        let written =
            std::fs::read_to_string(self.layout.git_dir.join("MERGE_HEAD")).unwrap_or_default();
        // In pre-merge-commit the file is not written yet, and git names the parents in variables.
        let named = std::env::vars_os()
            .filter_map(|(name, _)| Id::from_hex(name.to_str()?.strip_prefix("GITHEAD_")?));
        written
            .lines()
            .filter_map(Id::from_hex)
            .chain(named)
            .collect()
    }

    /// In the order of their names.
    pub fn tags(&self) -> Result<&[Ref]> {
        if self.tags.get().is_none() {
            self.tags
                .set(self.refs(|refs| refs.list("refs/tags/"))?)
                .ok();
        }
        Ok(self.tags.get().map_or(&[], Vec::as_slice))
    }

    /// The commit that a tag leads to. A tag of a tree or a blob has none.
    pub fn tagged(&self, tag: &Ref) -> Result<Option<Id>> {
        if let Some(known) = self.peeled.borrow().get(&tag.id) {
            return Ok(*known);
        }
        let commit = self.objects(|objects| objects.peel(tag.id))?;
        self.peeled.borrow_mut().insert(tag.id, commit);
        Ok(commit)
    }

    fn branches(&self, prefix: &str) -> Result<Vec<(String, Id)>> {
        let branches = self.refs(|refs| refs.list(prefix))?;
        Ok(branches
            .into_iter()
            .map(|branch| (branch.name, branch.id))
            .collect())
    }

    pub fn local_branches(&self) -> Result<Vec<(String, Id)>> {
        match &self.assumed_branches {
            Some(branches) => Ok(branches.clone()),
            None => self.branches("refs/heads/"),
        }
    }

    /// Takes these for the local branches, as they will be after a push.
    pub fn assume_branches(&mut self, branches: Vec<(String, Id)>) {
        self.assumed_branches = Some(branches);
    }

    /// Takes these for the tags, as they will be after a push.
    pub fn assume_tags(&mut self, mut tags: Vec<Ref>) {
        tags.sort_by(|a, b| a.name.cmp(&b.name));
        self.tags = tags.into();
    }

    /// Gives back what was set aside until now. The list of tags stays whole, so that what has been
    /// worked out from it stays true.
    pub fn set_tags_aside(&self, aside: Option<SetAside>) -> Option<SetAside> {
        self.set_aside.replace(aside)
    }

    pub fn is_set_aside(&self, tag: &Ref) -> bool {
        self.set_aside.borrow().as_ref().is_some_and(|aside| {
            aside.except.as_ref() != Some(&tag.name)
                && self.tagged(tag).ok() == Some(Some(aside.commit))
        })
    }

    /// Named with their remote, as in `origin/main`.
    pub fn remote_branches(&self) -> Result<Vec<(String, Id)>> {
        self.branches("refs/remotes/")
    }
}
