//! Walks through history. None of them gives a wrong answer at a shallow boundary.

use std::collections::{BinaryHeap, HashMap, HashSet};
use std::rc::Rc;

use anyhow::{Error, Result, anyhow};

use super::{Commit, Id, Program, Repo};
use crate::text;

/// After this many commits git is quicker, because it can use the commit-graph.
const LONG_WALK: usize = 300;
/// How far a commit's clock may be behind its parent's, in seconds.
const CLOCK_SKEW: i64 = 24 * 3600;
/// How many more commits a walk reads after it seems done, in case their clocks were wrong.
const SLOP: usize = 5;

pub fn shallow_error(what: &str) -> Error {
    anyhow!("{what}, because this clone is shallow; run `git fetch --unshallow --tags`")
}

/// The commits between a tip and the nearest commits that a walk was told to stop at.
#[derive(Debug, Default)]
pub struct Walk {
    pub commits: Vec<Id>,
    /// Those that are no ancestor of another one.
    pub stops: Vec<Id>,
    /// A shallow boundary may have changed the result.
    pub cut: bool,
}

#[derive(Default)]
struct Walker {
    queue: BinaryHeap<(i64, Id)>,
    nodes: HashMap<Id, Node>,
    /// How many commits in the queue are not hidden.
    open: usize,
}

struct Node {
    commit: Rc<Commit>,
    /// It is an ancestor of a stop.
    hidden: bool,
    queued: bool,
}

impl Walker {
    fn reach(&mut self, repo: &Repo, id: Id, hidden: bool) -> Result<()> {
        let mut pending = vec![id];
        while let Some(id) = pending.pop() {
            match self.nodes.get_mut(&id) {
                Some(node) if hidden && !node.hidden => {
                    node.hidden = true;
                    if node.queued {
                        self.open -= 1
                    } else {
                        pending.extend(&node.commit.parents)
                    }
                }
                Some(_) => {}
                None => {
                    let commit = repo.commit(id)?;
                    self.queue.push((commit.time, id));
                    self.open += usize::from(!hidden);
                    self.nodes.insert(
                        id,
                        Node {
                            commit,
                            hidden,
                            queued: true,
                        },
                    );
                }
            }
        }
        Ok(())
    }
}

impl Repo {
    /// Walks back from `tip`, newest first, leaving out the stops and their ancestors.
    pub fn walk(&self, tip: Id, stop: &mut dyn FnMut(&Commit) -> Result<bool>) -> Result<Walk> {
        let (mut walker, mut walk) = (Walker::default(), Walk::default());
        let (mut oldest, mut merges, mut slop) = (i64::MAX, false, SLOP);
        walker.reach(self, tip, false)?;
        while let Some((time, id)) = walker.queue.pop() {
            let Some(node) = walker.nodes.get_mut(&id) else {
                continue;
            };
            let (commit, hidden) = (node.commit.clone(), node.hidden);
            node.queued = false;
            walker.open -= usize::from(!hidden);
            let stopped = !hidden && stop(&commit)?;
            if stopped {
                walk.stops.push(id);
            } else if !hidden {
                walk.commits.push(id);
                (oldest, merges) = (oldest.min(time), merges || commit.parents.len() > 1);
            }
            for &parent in &commit.parents {
                walker.reach(self, parent, hidden || stopped)?;
            }
            // Only by way of a merge can a commit that was counted turn out to lie behind a stop.
            let settled =
                walker.open == 0 && walker.queue.peek().is_none_or(|(next, _)| *next < oldest);
            slop = if settled { slop - 1 } else { SLOP };
            if slop == 0 || walker.open == 0 && !merges {
                break;
            }
        }
        let shown = |id: &Id| !walker.nodes[id].hidden;
        walk.commits.retain(shown);
        walk.stops.retain(shown);
        let counted = || walk.commits.iter().map(|id| &walker.nodes[id].commit);
        let oldest = counted()
            .map(|commit| commit.time)
            .min()
            .unwrap_or(i64::MAX);
        // A boundary behind a stop hides which of the older commits are its ancestors.
        let hides = merges
            && walker
                .nodes
                .values()
                .any(|node| node.commit.cut && node.commit.time > oldest);
        walk.cut = hides || counted().any(|commit| commit.cut);
        Ok(walk)
    }

    /// The number of commits in `from..tip`.
    pub fn count(&self, from: Id, tip: Id) -> Result<u64> {
        let mut steps = 0;
        let short = self.walk(tip, &mut |commit| {
            steps += 1;
            Ok(commit.id == from || steps > LONG_WALK && !self.is_shallow())
        })?;
        if short.cut {
            return Err(shallow_error(
                "the commits since the version was set cannot be counted",
            ));
        }
        if short.stops == [from] && (steps <= LONG_WALK || self.is_shallow()) {
            return Ok(short.commits.len() as u64);
        }
        Ok(
            Program::run(["rev-list", "--count", &format!("{from}..{tip}"), "--"])?
                .trim()
                .parse()?,
        )
    }

    /// The commit that `git log -n1 tip -- path` names.
    pub fn last_change(&self, tip: Id, path: &str) -> Result<Id> {
        let mut commit = self.commit(tip)?;
        let entry = self.entry(commit.tree, path)?;
        'commits: for step in 0.. {
            if commit.cut {
                return Err(shallow_error(&format!(
                    "the last change of {path} cannot be found"
                )));
            }
            if step == LONG_WALK && !self.is_shallow() {
                // git uses the commit-graph's changed paths only for a path from the current folder.
                let at_top = self
                    .root()
                    .ok()
                    .is_none_or(|root| std::env::current_dir().is_ok_and(|here| here == root));
                let path = format!(":({}literal){path}", if at_top { "" } else { "top," });
                let words = ["rev-list", "-n1", &commit.id.to_string(), "--", &path];
                return Ok(Id::from_hex(Program::run(words.map(text::to_path))?.trim())
                    .unwrap_or(commit.id));
            }
            // As git does, follow the first parent that has the file as it is here.
            for &parent in &commit.clone().parents {
                let parent = self.commit(parent)?;
                if self.entry(parent.tree, path)? == entry {
                    commit = parent;
                    continue 'commits;
                }
            }
            break;
        }
        Ok(commit.id)
    }

    /// Whether `ancestor` is one of `tips`, or in the history of one.
    pub fn reaches(&self, tips: &[Id], ancestor: Id) -> Result<bool> {
        let earliest = self.earliest_descendant(ancestor)?;
        let (mut pending, mut seen) = (tips.to_vec(), HashSet::new());
        while let Some(id) = pending.pop() {
            if id == ancestor {
                return Ok(true);
            }
            if let ([tip], true) = (tips, seen.len() == LONG_WALK) {
                return Ok(Program::ask(&[
                    "merge-base",
                    "--is-ancestor",
                    &ancestor.to_string(),
                    &tip.to_string(),
                ])?
                .is_some());
            }
            if seen.insert(id) {
                let commit = self.commit(id)?;
                pending.extend(
                    commit
                        .parents
                        .iter()
                        .rev()
                        .filter(|_| commit.time >= earliest),
                );
            }
        }
        Ok(false)
    }

    /// The time before which no commit can descend from this one.
    pub fn earliest_descendant(&self, id: Id) -> Result<i64> {
        Ok(self.commit(id)?.time - CLOCK_SKEW)
    }
}
