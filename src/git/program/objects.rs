//! Objects and history through the git program.

use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdout, Stdio};
use std::rc::Rc;

use anyhow::{Context, Result, bail};
use foldhash::HashMap;

use super::{NoGit, Program, entry, raw_change};
use crate::git::backend::{Filter, Objects, PathCount, Range, Refs};
use crate::git::object::day;
use crate::git::{Cache, Change, Commit, Entry, Id, damaged};
use crate::text;
use crate::words::say;

pub(super) type Listing = Rc<HashMap<String, Entry>>;

/// A running `git cat-file --batch`.
pub(super) struct Batch {
    child: Child,
    answers: BufReader<ChildStdout>,
}

impl Batch {
    fn start() -> Result<Self> {
        let mut command = Program::command(["cat-file", "--batch"]);
        command
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::null());
        let mut child = command.spawn().context(NoGit)?;
        Ok(Self {
            answers: BufReader::new(child.stdout.take().context(NoGit)?),
            child,
        })
    }

    fn read(&mut self, id: Id, limit: usize) -> Result<Option<Vec<u8>>> {
        writeln!(self.child.stdin.as_mut().context(NoGit)?, "{id}")?;
        let mut heading = String::new();
        self.answers.read_line(&mut heading)?;
        let Some(Ok(size)) = heading
            .trim_end()
            .rsplit(' ')
            .next()
            .map(str::parse::<usize>)
        else {
            bail!(say!("object-not-given"));
        };
        if size > limit {
            return Ok(None);
        }
        let mut content = vec![0; size + 1];
        self.answers.read_exact(&mut content)?;
        content.pop();
        Ok(Some(content))
    }
}

impl Drop for Batch {
    fn drop(&mut self) {
        self.child.kill().and_then(|()| self.child.wait()).ok();
    }
}

/// A record of `ls-tree`: `MODE TYPE ID`, a tab, and the path.
fn listed(record: &str) -> Option<(&str, Entry)> {
    let (fields, path) = record.split_once('\t')?;
    Some((
        path,
        entry(fields.split(' ').next()?, fields.rsplit(' ').next()?)?,
    ))
}

fn passes(filter: Filter, folder: &str, path: &str) -> bool {
    let mut folders = path
        .match_indices('/')
        .filter(|(at, _)| *at > folder.len())
        .map(|(at, _)| &path[..at]);
    folders.all(filter.enter) && (filter.wanted)(path)
}

fn read_commit(id: Id, shown: &str) -> Option<Commit> {
    let [_, tree, parents, time, author, message] = shown.splitn(6, '\n').collect::<Vec<_>>()[..]
    else {
        return None;
    };
    let (seconds, zone) = time.split_once(' ').unwrap_or_default();
    let zone = zone.parse::<i64>().unwrap_or(0);
    Some(Commit {
        id,
        tree: Id::from_hex(tree)?,
        parents: parents
            .split_whitespace()
            .map(Id::from_hex)
            .collect::<Option<_>>()?,
        cut: false,
        date: day(seconds.parse().unwrap_or(0), zone / 100 * 60 + zone % 100),
        author: text::lossy(text::unescape(author)),
        message: text::lossy(text::unescape(message)),
    })
}

impl Program {
    /// The number of commits in `from..tip`.
    pub(in crate::git) fn count(from: Id, tip: Id) -> Result<u64> {
        Ok(
            Self::run(["rev-list", "--count", &format!("{from}..{tip}"), "--"])?
                .trim()
                .parse()?,
        )
    }

    /// The commit that `git log -n1 tip -- pathspec` names.
    pub(in crate::git) fn last_change(tip: Id, pathspec: &str) -> Result<Option<Id>> {
        let words = ["rev-list", "-n1", &tip.to_string(), "--", pathspec];
        Ok(Id::from_hex(Self::run(words.map(text::to_path))?.trim()))
    }

    /// The commits on every line of history that changed one of the paths, each before its parents.
    pub(in crate::git) fn changes_of(tip: Id, pathspecs: &[String]) -> Result<Vec<Id>> {
        let command = Self::command(["rev-list", "--full-history", "--date-order", "--stdin"]);
        let input = format!("{tip}\n--\n{}\n", pathspecs.join("\n"));
        let listed = Self::feed(command, &text::unescape(&input))?;
        Ok(listed.lines().filter_map(Id::from_hex).collect())
    }

    /// Those of the commits that delete a file. A merge deletes none.
    pub(in crate::git) fn deleting(commits: &[Id]) -> Result<Vec<Id>> {
        let command = Self::command([
            "diff-tree",
            "--stdin",
            "-r",
            "-s",
            "--no-renames",
            "--diff-filter=D",
        ]);
        let input: String = commits.iter().map(|id| format!("{id}\n")).collect();
        let listed = Self::feed(command, input.as_bytes())?;
        Ok(listed.lines().filter_map(Id::from_hex).collect())
    }
}

impl Objects for Program {
    fn commit(&self, id: Id) -> Result<Commit> {
        let format = "--format=%T%n%P%n%cd%n%ae%n%B";
        let shown = Self::run([
            "rev-list",
            "-n1",
            "--date=raw",
            format,
            &id.to_string(),
            "--",
        ]);
        read_commit(id, &shown.with_context(|| damaged(id))?).with_context(|| damaged(id))
    }

    fn names_a_parent(&self, id: Id) -> Result<bool> {
        let shown = Self::run(["cat-file", "commit", &id.to_string()])?;
        Ok(shown
            .lines()
            .nth(1)
            .is_some_and(|line| line.starts_with("parent ")))
    }

    fn peel(&self, id: Id) -> Result<Option<Id>> {
        let commit = self.resolve(&id.to_string())?;
        if commit.is_none() {
            // A tag of a tree or a blob has no commit, but its object can be read.
            Self::run(["cat-file", "-t", &id.to_string()]).with_context(|| damaged(id))?;
        }
        Ok(commit)
    }

    fn blob(&self, id: Id, limit: usize) -> Result<Option<Vec<u8>>> {
        let mut batch = self.batch.take().map_or_else(Batch::start, Ok)?;
        let content = batch.read(id, limit).with_context(|| damaged(id))?;
        if content.is_some() {
            self.batch.replace(Some(batch));
        }
        Ok(content)
    }

    fn child(&self, tree: Id, name: &str) -> Result<Option<Entry>> {
        let listing = Cache::get_or_load(&self.listings, tree, || {
            let records = Self::run(["ls-tree", "-z", "--full-tree", &tree.to_string()])
                .with_context(|| damaged(tree))?;
            let entries = records
                .split('\0')
                .filter_map(listed)
                .map(|(name, entry)| (name.to_owned(), entry));
            Ok((Rc::new(entries.collect()), records.len()))
        })?;
        Ok(listing.get(name).copied())
    }

    fn files(&self, tree: Id, folder: &str, filter: Filter) -> Result<Vec<String>> {
        let (mut files, mut count) = (Vec::new(), PathCount::default());
        Self::stream(
            &[
                "ls-tree",
                "-r",
                "-z",
                "--name-only",
                "--full-tree",
                &tree.to_string(),
            ],
            0,
            |path| {
                let path = if folder.is_empty() {
                    path
                } else {
                    format!("{folder}/{path}")
                };
                count.add(&path)?;
                if passes(filter, folder, &path) {
                    files.push(path);
                }
                Ok(false)
            },
        )?;
        Ok(files)
    }

    fn diff(&self, old: Id, new: Id, filter: Filter) -> Result<Vec<Change>> {
        let (mut changes, mut count, mut fields) =
            (Vec::new(), PathCount::default(), None::<String>);
        let (old, new) = (old.to_string(), new.to_string());
        Self::stream(
            &[
                "diff-tree",
                "-r",
                "-z",
                "--no-renames",
                "--ignore-submodules=none",
                &old,
                &new,
            ],
            0,
            |record| {
                match fields.take() {
                    None => fields = Some(record),
                    Some(fields) => {
                        count.add(&record)?;
                        if passes(filter, "", &record) {
                            changes.push(raw_change(&fields, &record)?);
                        }
                    }
                }
                Ok(false)
            },
        )?;
        Ok(changes)
    }

    fn walk(&self, range: Range, stop: &mut dyn FnMut(Id) -> Result<bool>) -> Result<Option<Id>> {
        let mut words = vec!["rev-list".to_owned(), range.tip.to_string()];
        words.extend(range.hidden.iter().map(|hidden| format!("^{hidden}")));
        words.extend(range.first_parent.then(|| "--first-parent".to_owned()));
        let words: Vec<_> = words.iter().map(String::as_str).chain(["--"]).collect();
        let mut stopped_at = None;
        Self::stream(&words, b'\n', |line| {
            let commit = Id::from_hex(line).with_context(|| say!("git-not-understood"))?;
            stopped_at = stop(commit)?.then_some(commit);
            Ok(stopped_at.is_some())
        })?;
        Ok(stopped_at)
    }

    fn is_ancestor(&self, ancestor: Id, of: Id) -> Result<bool> {
        Ok(Self::ask(&[
            "merge-base",
            "--is-ancestor",
            &ancestor.to_string(),
            &of.to_string(),
        ])?
        .is_some())
    }

    fn merge_base(&self, a: Id, b: Id) -> Result<Option<Id>> {
        Ok(Self::ask(&["merge-base", &a.to_string(), &b.to_string()])?.and_then(Id::from_hex))
    }
}
