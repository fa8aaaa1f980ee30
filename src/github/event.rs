//! What a workflow's event asks to be compared.

use anyhow::{Context, Result, bail};
use serde_json::Value;

use super::{fetch, variable};
use crate::facts::Scope;
use crate::repo::{Id, Repo};
use crate::words::{Phrase, say};

pub struct Event {
    name: String,
    payload: Value,
}

/// The head of the pull or merge request, if HEAD is the test merge that the CI service made of it.
pub fn pull_request_head(repo: &Repo) -> Result<Option<Id>> {
    let Some(head) = repo.head()? else {
        return Ok(None);
    };
    let on_github = variable("GITHUB_REF")
        .is_some_and(|name| name.starts_with("refs/pull/") && name.ends_with("/merge"))
        && variable("GITHUB_SHA").and_then(Id::from_hex) == Some(head);
    let on_gitlab = variable("CI_MERGE_REQUEST_SOURCE_BRANCH_SHA").and_then(Id::from_hex);
    if !on_github && on_gitlab.is_none() {
        return Ok(None);
    }
    Ok(repo
        .commit(head)?
        .parents
        .get(1)
        .copied()
        .filter(|second| on_github || Some(*second) == on_gitlab))
}

impl Event {
    pub fn read() -> Result<Self> {
        let missing = "`verlint github` runs in GitHub Actions, which sets GITHUB_EVENT_NAME and GITHUB_EVENT_PATH; elsewhere use `verlint check --base REV`";
        let (name, path) = variable("GITHUB_EVENT_NAME")
            .zip(variable("GITHUB_EVENT_PATH"))
            .context(missing)?;
        let payload =
            std::fs::read(&path).with_context(|| format!("cannot read the event at {path}"))?;
        Ok(Self {
            name,
            payload: serde_json::from_slice(&payload)
                .with_context(|| format!("the event at {path} is not valid JSON"))?,
        })
    }

    fn text(&self, pointer: &str) -> Option<&str> {
        self.payload
            .pointer(pointer)?
            .as_str()
            .filter(|text| !text.is_empty())
    }

    fn git_ref(&self) -> String {
        self.text("/ref")
            .map(String::from)
            .or_else(|| variable("GITHUB_REF"))
            .unwrap_or_default()
    }

    pub fn is_deletion(&self) -> bool {
        self.name == "push" && self.payload["deleted"] == true
    }

    pub fn is_tag(&self) -> bool {
        self.git_ref().starts_with("refs/tags/")
    }

    /// The branch that the change is for: the one that it asks to be merged into, or is pushed to.
    pub fn branch(&self) -> Option<String> {
        let base = self
            .text("/pull_request/base/ref")
            .or(self.text("/merge_group/base_ref"));
        match base {
            Some(name) => Some(name.trim_start_matches("refs/heads/").to_owned()),
            None => self.git_ref().strip_prefix("refs/heads/").map(String::from),
        }
    }

    pub fn pull_request_number(&self) -> Option<u64> {
        self.payload["pull_request"]["number"]
            .as_u64()
            .or(self.payload["number"].as_u64())
    }

    /// The scope, and what should be said about it. `open` gives the repository as it is after a fetch.
    pub fn scope(
        &self,
        base: Option<&str>,
        open: &dyn Fn() -> Result<Repo>,
        warnings: &mut Vec<String>,
    ) -> Result<(Scope, Vec<Phrase>)> {
        let repo = open()?;
        let checked_out = repo.resolve("HEAD")?;
        let mut find = |revision: &str| fetch::revision(revision, open, warnings);
        let lacking = |what: &str| {
            format!(
                "{what} is not in the checkout and could not be fetched; set `fetch-depth: 0` for actions/checkout"
            )
        };
        let range = |base, name: Option<&str>, head| {
            Ok((
                Scope::Range {
                    base,
                    name: name.map(String::from),
                    head,
                },
                Vec::new(),
            ))
        };
        let proposed = self.text("/pull_request/head/sha");
        let head = match (pull_request_head(&repo)?, proposed) {
            (Some(head), _) => head,
            // Under pull_request_target the checkout is the default branch. The commits are only read.
            (None, Some(sha)) => {
                find(sha)?.with_context(|| lacking("the head of the pull request"))?
            }
            (None, None) => checked_out,
        };
        if let Some(base) = base {
            return range(
                find(base)?.with_context(|| lacking(&format!("the base `{base}`")))?,
                Some(base),
                head,
            );
        }
        if proposed.is_some() {
            // The payload's base may be stale; the test merge's first parent is what it was made with.
            let (name, merge) = (
                self.text("/pull_request/base/ref").unwrap_or("HEAD"),
                repo.commit(checked_out)?,
            );
            let base = if merge.parents.get(1) == Some(&head) {
                Some(merge.parents[0])
            } else {
                find(&format!("origin/{name}"))?
            };
            return range(
                base.with_context(|| lacking(&format!("the base branch {name}")))?,
                Some(name),
                head,
            );
        }
        if self.name.starts_with("pull_request") {
            bail!("the {} event names no pull request", self.name);
        }
        if self.name == "merge_group" {
            let name = self
                .text("/merge_group/base_ref")
                .unwrap_or("HEAD")
                .trim_start_matches("refs/heads/");
            let base = find(
                self.text("/merge_group/base_sha")
                    .unwrap_or(&format!("origin/{name}")),
            )?;
            return range(
                base.with_context(|| lacking("the base of the merge group"))?,
                Some(name),
                head,
            );
        }
        let standing = |why: Phrase| Ok((Scope::Commit(head), vec![why]));
        if self.is_tag() {
            return Ok((Scope::Commit(head), Vec::new()));
        } else if self.name != "push" {
            return standing(say!("event-has-no-base", event = self.name));
        }
        let before = self
            .text("/before")
            .filter(|sha| self.payload["forced"] != true && sha.bytes().any(|digit| digit != b'0'));
        if let Some(before) = before.map(&mut find).transpose()?.flatten()
            && open()?.reaches(head, before)?
        {
            return range(before, None, head);
        }
        if repo.is_shallow() && before.is_some() {
            bail!(lacking("the commit before this push"));
        }
        let Some(default) = self
            .text("/repository/default_branch")
            .filter(|name| self.git_ref() != format!("refs/heads/{name}"))
        else {
            return standing(say!("judged-as-they-stand"));
        };
        let base = find(&format!("origin/{default}"))?
            .with_context(|| lacking(&format!("the default branch {default}")))?;
        if !repo.is_shallow() && open()?.merge_base(base, head)?.is_none() {
            return standing(say!("branch-is-unrelated", default));
        }
        range(base, None, head)
    }
}
