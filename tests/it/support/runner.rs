//! A checkout and an environment as GitHub's runner makes them.

use std::collections::BTreeMap;

use serde_json::{Value, json};

use super::{Files, Outcome, Repo};

pub const TOKEN: &str = "token-for-the-stand-in";

pub struct Job {
    pub log: Outcome,
    pub outputs: BTreeMap<String, String>,
    pub summary: String,
}

impl Job {
    pub fn annotations(&self, level: &str) -> Vec<&str> {
        self.log
            .out
            .lines()
            .filter(|line| line.starts_with(&format!("::{level} file=")))
            .collect()
    }
}

/// An event, and the ref that it has checked out.
pub struct Event {
    pub name: &'static str,
    pub git_ref: String,
    pub payload: Value,
}

impl Event {
    pub fn new(name: &'static str, git_ref: &str, payload: Value) -> Self {
        Self {
            name,
            git_ref: git_ref.to_owned(),
            payload,
        }
    }

    pub fn pull_request(r: &Repo, change: Files) -> Self {
        Self::pull_request_into(r, "main", change)
    }

    /// Adds a commit to `topic`. The payload's base is the fork point, so it may be stale.
    pub fn pull_request_into(r: &Repo, branch: &str, change: Files) -> Self {
        r.git("switch -q topic");
        let (head, base) = (
            r.commit(change),
            r.git(&format!("merge-base {branch} topic")),
        );
        r.sh(&format!("git switch -q --detach {branch} && git merge -q --no-ff topic && git update-ref refs/pull/7/merge HEAD"))
            .exits(0);
        let sides = json!({ "number": 7, "base": { "ref": branch, "sha": base }, "head": { "ref": "topic", "sha": head } });
        Self::new(
            "pull_request",
            "refs/pull/7/merge",
            json!({ "number": 7, "pull_request": sides }),
        )
    }

    pub fn run(&self, r: &Repo, arguments: &str) -> Job {
        self.run_script(r, &format!("verlint github {arguments}"))
    }

    pub fn run_script(&self, r: &Repo, script: &str) -> Job {
        let log = self.in_checkout(r, || r.sh(script));
        assert!(
            !log.out.contains(TOKEN) && !log.err.contains(TOKEN),
            "the token reached the log: {log:?}"
        );
        let read = |name| std::fs::read_to_string(r.beside(name)).unwrap();
        Job {
            log,
            outputs: read_outputs(&read("GITHUB_OUTPUT")),
            summary: read("GITHUB_STEP_SUMMARY"),
        }
    }

    /// Does the work in a checkout of depth 1.
    pub fn in_checkout<T>(&self, r: &Repo, work: impl FnOnce() -> T) -> T {
        let (origin, sha) = (
            r.dir(),
            r.git(&format!("rev-parse {}^{{commit}}", self.git_ref)),
        );
        let runner = tempfile::tempdir_in(r.scratch.path()).unwrap();
        r.enter(runner.path());
        let remote = format!("git remote add origin file://{}", origin.display());
        r.sh(&format!(
            "git init -q && {remote} && git fetch -q --no-tags --depth=1 origin {sha} && git checkout -q {sha}"
        ))
        .exits(0);
        let mut payload = self.payload.clone();
        payload["repository"] = json!({ "full_name": "o/r", "default_branch": "main" });
        for (name, content) in [
            ("GITHUB_EVENT_PATH", payload.to_string()),
            ("GITHUB_OUTPUT", String::new()),
            ("GITHUB_STEP_SUMMARY", String::new()),
        ] {
            std::fs::write(r.beside(name), content).unwrap();
            r.set(name, &r.beside(name));
        }
        r.set("GITHUB_EVENT_NAME", self.name)
            .set("GITHUB_REF", &self.git_ref)
            .set("GITHUB_SHA", &sha);
        r.set("GITHUB_REPOSITORY", "o/r")
            .set("GITHUB_TOKEN", TOKEN)
            .set("GITHUB_WORKSPACE", runner.path().to_str().unwrap());
        let result = work();
        r.enter(origin);
        result
    }
}

/// `name=value` lines and `name<<END` blocks.
pub fn read_outputs(text: &str) -> BTreeMap<String, String> {
    let (mut lines, mut outputs) = (text.lines(), BTreeMap::new());
    while let Some(line) = lines.next() {
        let (name, value) = match line.split_once("<<") {
            Some((name, end)) => (
                name,
                lines
                    .by_ref()
                    .take_while(|line| *line != end)
                    .collect::<Vec<_>>()
                    .join("\n"),
            ),
            None => line
                .split_once('=')
                .map(|(name, value)| (name, value.to_owned()))
                .expect("a well-formed output"),
        };
        outputs.insert(name.to_owned(), value);
    }
    outputs
}
