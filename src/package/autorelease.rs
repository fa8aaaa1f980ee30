//! The number that `%autorelease` stands for, as rpmautospec counts it.
//!
//! A commit's number is one more than the highest among its parents with the same epoch and
//! version. Unlike rpmautospec, this refuses a shallow clone, and for a spec in a subfolder counts
//! only the commits that touch that folder.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use anyhow::Result;

use super::{Package, View};
use crate::manifest::spec;
use crate::repo::{Entry, Id, Repo, shallow_error};
use crate::text::{self, regex};

/// What one commit did to the specs being counted.
struct Step {
    parents: Vec<Parent>,
    bump: u64,
    cut: bool,
}

struct Parent {
    position: usize,
    /// The folders that differ from the child's.
    touched: HashSet<String>,
    /// The specs that differ, as the parent has them.
    changed: HashMap<String, Option<Entry>>,
}

/// Counts for any number of specs, and reads each commit once for all of them.
struct Counter<'r> {
    repo: &'r Repo,
    paths: HashSet<String>,
    folders: HashSet<String>,
    commits: Vec<(Id, Option<Rc<Step>>)>,
    positions: HashMap<Id, usize>,
}

/// A spec at some commit.
#[derive(Clone)]
struct State {
    exists: bool,
    /// `None` where the spec is missing or unreadable, which matches every version.
    version: Option<Rc<str>>,
}

impl State {
    fn continues(&self, parent: &Self) -> bool {
        self.version.is_none() || parent.version.is_none() || self.version == parent.version
    }
}

/// The N of the highest `[bump release: N]` line.
fn bump(message: &str) -> u64 {
    let lines = message.lines().filter_map(|line| line.trim().strip_prefix('[')?.strip_suffix(']'));
    let numbers = lines
        .flat_map(|line| line.split(','))
        .filter_map(|part| regex!(r"^\s*bump\s+release\s*:?\s*(\d+)").captures(part));
    numbers.filter_map(|found| found[1].parse().ok()).max().unwrap_or(0)
}

impl Counter<'_> {
    fn position(&mut self, id: Id) -> usize {
        *self.positions.entry(id).or_insert_with(|| {
            self.commits.push((id, None));
            self.commits.len() - 1
        })
    }

    fn step(&mut self, position: usize) -> Result<Rc<Step>> {
        let id = match &self.commits[position] {
            (_, Some(step)) => return Ok(step.clone()),
            (id, None) => *id,
        };
        let (commit, mut parents) = (self.repo.commit(id)?, Vec::new());
        for &parent in &commit.parents {
            let mut touched = HashSet::new();
            let mut enter = |folder: &str| self.folders.contains(folder) && touched.insert(folder.to_owned());
            let trees = [Some(self.repo.commit(parent)?.tree), Some(commit.tree)];
            let changes = self.repo.diff(trees, &mut enter, &|path| self.paths.contains(path))?;
            let changed = changes.into_iter().map(|change| (change.path, change.old)).collect();
            parents.push(Parent { position: self.position(parent), touched, changed });
        }
        let step = Rc::new(Step { parents, bump: bump(&commit.message), cut: commit.cut });
        self.commits[position].1 = Some(step.clone());
        Ok(step)
    }

    fn state(&self, path: &str, entry: Option<Entry>) -> Result<State> {
        let file =
            entry.filter(|entry| !entry.is_submodule()).map(|entry| self.repo.source(entry.id, path)).transpose()?;
        Ok(State {
            exists: file.is_some(),
            version: file.and_then(|file| spec::evaluate(&file.text).epoch_version()).map(Rc::from),
        })
    }

    /// The number of the commit `tip`, where the spec is in `state`.
    fn number(&mut self, path: &str, tip: Id, state: State) -> Result<u64> {
        let (folder, tip) = (text::split_path(path).0, self.position(tip));
        let mut numbers: HashMap<usize, u64> = HashMap::new();
        // A commit comes up twice: to queue the parents that it continues, and to add them up.
        let mut pending = vec![(tip, state, None)];
        while let Some((position, state, continued)) = pending.pop() {
            let step = self.step(position)?;
            if let Some(continued) = continued {
                let continued: Vec<usize> = continued;
                let highest = continued.iter().filter_map(|parent| numbers.get(parent)).max().copied().unwrap_or(0);
                let touches = folder.is_empty() || step.parents.iter().all(|parent| parent.touched.contains(folder));
                let number = highest.saturating_add((state.exists && touches).into());
                numbers.insert(position, if touches { number.max(step.bump) } else { number });
            } else if step.cut {
                return Err(shallow_error(&format!("%autorelease cannot be counted for {path}")));
            } else if !numbers.contains_key(&position) {
                let mut continued = Vec::new();
                for Parent { position: parent, changed, .. } in &step.parents {
                    let before =
                        changed.get(path).map_or_else(|| Ok(state.clone()), |entry| self.state(path, *entry))?;
                    // Before its folder was made, a spec has no history to go on from.
                    if state.continues(&before) && (before.exists || folder.is_empty()) {
                        continued.push((*parent, before, None));
                    }
                }
                pending.push((position, state, Some(continued.iter().map(|(parent, ..)| *parent).collect())));
                pending.extend(continued);
            }
        }
        Ok(numbers.get(&tip).copied().unwrap_or(1))
    }
}

impl View<'_> {
    /// Puts numbers in place of `%autorelease`. Uncommitted changes count as one more commit, and
    /// outside git the number is 1. Specs that cannot be counted stay as they are, and the first
    /// reason is the error.
    pub fn count_autorelease<'a>(&self, packages: impl IntoIterator<Item = &'a mut Package>) -> Result<()> {
        let packages: Vec<_> =
            packages.into_iter().filter(|package| package.is_autorelease() && package.version.is_some()).collect();
        let paths: HashSet<_> = packages.iter().map(|package| package.path().to_owned()).collect();
        let folders = paths.iter().flat_map(|path| text::folders_above(path)).map(String::from).collect();
        let mut counter = self.project.repo.map(|repo| Counter {
            repo,
            paths,
            folders,
            commits: Vec::new(),
            positions: HashMap::new(),
        });
        let mut result = Ok(());
        for package in packages {
            let number = counter
                .as_mut()
                .zip(self.snapshot.commit)
                .map_or(Ok(1), |(counter, tip)| self.number_of(package, counter, tip));
            match number {
                Ok(number) => package.version = package.spec().and_then(|spec| spec.evr(Some(number))),
                Err(error) => result = result.and(Err(error)),
            }
        }
        result
    }

    fn number_of(&self, package: &Package, counter: &mut Counter, tip: Id) -> Result<u64> {
        let path = package.path();
        let now = State { exists: true, version: package.spec().and_then(spec::Spec::epoch_version).map(Rc::from) };
        let committed = counter.repo.at(Some(tip))?;
        let same = |source: std::sync::Arc<text::Source>| source.text.lines().eq(package.source.text.lines());
        if self.snapshot.is_committed() || committed.source(path)?.is_some_and(same) {
            return counter.number(path, tip, now);
        }
        let before = counter.state(path, committed.entry(path)?)?;
        Ok(if now.continues(&before) { counter.number(path, tip, before)?.saturating_add(1) } else { 1 })
    }
}
