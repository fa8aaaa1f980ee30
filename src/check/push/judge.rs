//! What each pushed ref is compared with.

use std::collections::BTreeMap;

use anyhow::Result;
use foldhash::HashSet;

use super::release::{Released, released_by};
use super::{Push, Side, Update, merge};
use crate::check;
use crate::facts::{Change, Options, Project, Scope, branches};
use crate::finding::Report;
use crate::repo::{Id, Ref, Repo};
use crate::words::say;

pub struct Judge<'a> {
    repo: Repo,
    options: &'a Options,
    side: &'a Side,
    /// The commits that the receiving end is known to have, with their histories.
    known: Vec<Id>,
    /// As they will be after the push.
    tags: Vec<Ref>,
}

/// Where the commits that are new to the receiving end start.
enum Start {
    NothingNew,
    After(Id),
    /// None of the history is known there.
    Root,
}

/// The remote's branches as they were last fetched. For one that never was, those of all remotes.
fn fetched(repo: &Repo, remote: Option<&str>) -> Result<Vec<(String, Id)>> {
    let mut branches = repo.remote_branches()?;
    let prefix = format!("{}/", remote.unwrap_or_default());
    if branches.iter().any(|(name, _)| name.starts_with(&prefix)) {
        branches.retain(|(name, _)| name.starts_with(&prefix));
    }
    Ok(branches)
}

/// The report of one comparison. The new side is `head`, whatever the scope.
fn compare(project: &Project, head: Id, scope: &Scope, shipping: bool) -> Result<Report> {
    let new = project.repo()?.at(Some(head))?;
    let mut report = check::report(&Change::new(project, new, scope, shipping)?)?;
    if report.packages.is_empty() {
        // A ref with no package, such as pristine-tar, is not worth a remark.
        report.notices.clear();
    }
    Ok(report)
}

/// `head` against an ancestor.
fn since(project: &Project, base: Id, head: Id) -> Result<Report> {
    let name = None;
    compare(project, head, &Scope::Range { base, name, head }, false)
}

/// `head` against the very commit that it replaces, however the two are related.
fn in_place_of(project: &Project, old: Id, head: Id) -> Result<Report> {
    let old = Scope::Range {
        base: old,
        name: None,
        head: old,
    };
    compare(project, head, &old, false)
}

/// The packages as they stand, and the step to the main one's version.
fn first_push(project: &Project, update: &Update, head: Id) -> Result<Report> {
    let repo = project.repo()?;
    let mut standing = compare(project, head, &Scope::Commit(head), false)?;
    if standing.packages.is_empty() {
        return Ok(standing);
    }
    let pushed = update.title();
    standing.notices.push(say!("push-first", pushed));
    let last = match project.at(Some(head))?.main_package() {
        Ok(package) if !repo.is_shallow() => {
            project.origin(&package, head, |package| package.version.clone())?
        }
        _ => head,
    };
    let mut report = match repo.commit(last)?.parents.first() {
        Some(&base) => since(project, base, head)?,
        None => Report::default(),
    };
    merge(&mut report, standing);
    Ok(report)
}

impl<'a> Judge<'a> {
    pub fn new(mut repo: Repo, options: &'a Options, push: &'a Push) -> Result<Self> {
        let theirs = match &push.side {
            Side::Sending(remote) => fetched(&repo, remote.as_deref())?,
            Side::Receiving => repo.local_branches()?,
        };
        let mut known: Vec<_> = theirs.into_iter().map(|(_, id)| id).collect();
        let mut branches: BTreeMap<_, _> = repo.local_branches()?.into_iter().collect();
        let named = |tag: &Ref| (tag.name.clone(), tag.clone());
        let mut tags: BTreeMap<_, _> = repo.tags()?.iter().map(named).collect();
        for update in &push.updates {
            if let Some(old) = update.old {
                known.extend(repo.try_resolve(&old.to_string())?);
            }
            if let Some(name) = update.branch() {
                branches.remove(name);
                branches.extend(update.new.map(|id| (name.to_owned(), id)));
            } else if let Some(name) = update.tag() {
                tags.remove(name);
                tags.extend(update.new.map(|id| named(&Ref::new(name, id))));
            }
        }
        known.sort();
        known.dedup();
        repo.assume_branches(branches.into_iter().collect());
        Ok(Self {
            repo,
            options,
            side: &push.side,
            known,
            tags: tags.into_values().collect(),
        })
    }

    /// The pushed commit and its report. A deletion has none, nor has a tag of a file.
    pub fn judge(&mut self, update: &Update) -> Result<Option<(Id, Report)>> {
        let Some(new) = update.new.filter(|_| !update.is_upstreams()) else {
            return Ok(None);
        };
        let Some(head) = self.repo.tagged(&Ref::new(&update.name, new))? else {
            return Ok(None);
        };
        let mut tags = Vec::new();
        for tag in &self.tags {
            // A tag does not answer for the names of the others on its commit.
            let is_other = update.tag().is_some_and(|own| own != tag.name);
            if !is_other || self.repo.tagged(tag).ok() != Some(Some(head)) {
                tags.push(tag.clone());
            }
        }
        self.repo.assume_tags(tags);
        let report = match update.tag() {
            Some(tag) => self.tag(update, tag, head)?,
            None => self.branch(update, head)?,
        };
        Ok(Some((head, report)))
    }

    fn project(&self, options: &Options, update: &Update, head: Id) -> Result<Project<'_>> {
        let mut project = Project::new(Some(&self.repo), options, &self.repo.at(Some(head))?)?;
        // A topic branch is not built, and its bump may come with another push.
        if !self.ships(&project, update)? {
            project.config.settings.bump_on_change = false;
        }
        Ok(project.on_branch(update.branch().map(String::from)))
    }

    fn branch(&self, update: &Update, head: Id) -> Result<Report> {
        let project = self.project(self.options, update, head)?;
        let Some(old) = update.old else {
            return self.new_commits(&project, update, head);
        };
        if let Some(old) = self.repo.try_resolve(&old.to_string())? {
            return self.moved(&project, update, old, head);
        }
        let last_seen = self.as_remote_branch(update);
        let mut fetched = self.repo.remote_branches()?.into_iter();
        let mut report = match fetched.find(|(name, _)| *name == last_seen) {
            Some((_, old)) => self.moved(&project, update, old, head)?,
            None => self.new_commits(&project, update, head)?,
        };
        let (pushed, commit) = (update.title(), old.short());
        let notice = say!("push-tip-not-fetched", pushed, commit);
        report.notices.push(notice);
        Ok(report)
    }

    fn moved(&self, project: &Project, update: &Update, old: Id, head: Id) -> Result<Report> {
        if self.repo.reaches(head, old)? {
            since(project, old, head)
        } else if self.ships(project, update)? {
            in_place_of(project, old, head)
        } else {
            // What a force push takes off a topic branch has reached nobody.
            self.new_commits(project, update, head)
        }
    }

    /// Its name as in `origin/main`.
    fn as_remote_branch(&self, update: &Update) -> String {
        let remote = match self.side {
            Side::Sending(Some(remote)) if !remote.contains(['/', ':']) => remote,
            _ => "origin",
        };
        format!("{remote}/{}", update.branch().unwrap_or(&update.name))
    }

    fn ships(&self, project: &Project, update: &Update) -> Result<bool> {
        let Some(branch) = update.branch() else {
            return Ok(false);
        };
        let is_default =
            matches!(self.side, Side::Receiving) && self.repo.branch()?.as_deref() == Some(branch);
        Ok(is_default || branches::ships(project, &self.as_remote_branch(update))?)
    }

    fn new_commits(&self, project: &Project, update: &Update, head: Id) -> Result<Report> {
        match self.start(head)? {
            Start::NothingNew => Ok(Report::default()),
            Start::After(base) => since(project, base, head),
            Start::Root => first_push(project, update, head),
        }
    }

    fn tag(&self, update: &Update, tag: &str, head: Id) -> Result<Report> {
        let project = self.project(self.options, update, head)?;
        let mut options = self.options.clone();
        match released_by(tag, &project.at(Some(head))?)? {
            Released::Nothing => return self.new_commits(&project, update, head),
            Released::One(name) => options.package = options.package.or(Some(name)),
            Released::All => {}
        }
        let of_release = self.project(&options, update, head)?;
        let mut report = compare(&of_release, head, &Scope::Commit(head), true)?;
        if let Start::After(base) = self.start(head)? {
            merge(&mut report, since(&project, base, head)?);
        }
        if let Some(old) = update.old
            && self.repo.try_resolve(&old.to_string())? != Some(head)
        {
            let (pushed, commit) = (update.title(), old.short());
            report.notices.push(say!("push-tag-moved", pushed, commit));
        }
        Ok(report)
    }

    fn start(&self, head: Id) -> Result<Start> {
        if self.known.is_empty() {
            return Ok(Start::Root);
        }
        let commits = self.repo.since(&self.known, head)?.commits;
        if commits.is_empty() {
            return Ok(Start::NothingNew);
        }
        let new: HashSet<_> = commits.iter().map(|commit| commit.id).collect();
        let parents = commits.iter().flat_map(|commit| &commit.parents);
        let edge = parents.copied().filter(|parent| !new.contains(parent));
        let edge = self.repo.without_ancestors(edge.collect())?;
        // Where several lines were merged, the branch's own counts: that of its first parents.
        let mut fork = head;
        while new.contains(&fork)
            && let Some(&parent) = self.repo.commit(fork)?.parents.first()
        {
            fork = parent;
        }
        for &base in &edge {
            if self.repo.reaches(base, fork)? {
                return Ok(Start::After(base));
            }
        }
        Ok(edge.first().copied().map_or(Start::Root, Start::After))
    }
}
