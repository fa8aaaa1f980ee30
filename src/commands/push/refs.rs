//! What each pushed ref is compared with.

use std::cell::RefCell;
use std::collections::BTreeMap;

use anyhow::{Context, Result};
use foldhash::{HashMap, HashSet};

use super::input::is_upstreams;
use super::known::{Known, Start, start_after};
use super::merged::Merged;
use super::release::{Released, released_by};
use super::{Push, Side, Update};
use crate::change::{Answered, Change, Learned, Options, Project, Scope, Trust, branches};
use crate::git::tag_name::{self, Owner};
use crate::git::{FEW_QUESTIONS, Id, Ref, Repo, SetAside};
use crate::judge;
use crate::model::{Level, Report};
use crate::words::say;

pub struct Refs<'a> {
    repo: Repo,
    options: &'a Options,
    side: &'a Side,
    /// The receiving end's branches that are judged, named as in `origin/main`.
    theirs: Vec<(String, Id)>,
    known: Known,
    learned: Learned,
    /// By a commit that a pushed tag has brought: whether the new commits pass with any of its tags,
    /// once that is known.
    brought: RefCell<HashMap<Id, Option<bool>>>,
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

fn without_remote(name: &str) -> &str {
    name.split_once('/').map_or(name, |(_, branch)| branch)
}

/// The report of one comparison. The new side is `head`, whatever the scope.
fn compare(project: &Project, head: Id, scope: &Scope, shipping: bool) -> Result<Report> {
    let new = project.repo()?.at(Some(head))?;
    let mut report = judge::report(&Change::new(project, new, scope, shipping)?)?;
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
    let mut standing = compare(project, head, &Scope::Commit(head), false)?;
    if standing.packages.is_empty() {
        return Ok(standing);
    }
    let pushed = update.title();
    standing.notices.push(say!("push-first", pushed));
    Ok(Merged::of([last_step(project, head)?, standing]))
}

/// The change that gave the main package its version, and all since.
fn last_step(project: &Project, head: Id) -> Result<Report> {
    let repo = project.repo()?;
    let last = match project.at(Some(head))?.main_package() {
        Ok(package) if !repo.is_shallow() => {
            project.origin(&package, head, |package| package.version.clone())?
        }
        _ => head,
    };
    match repo.commit(last)?.parents.first() {
        Some(&base) => since(project, base, head),
        None => Ok(Report::default()),
    }
}

impl<'a> Refs<'a> {
    pub fn new(mut repo: Repo, options: &'a Options, push: &'a Push) -> Result<Self> {
        let mut theirs = match &push.side {
            Side::Sending(remote) => fetched(&repo, remote.as_deref())?,
            Side::Receiving => (repo.local_branches()?.into_iter())
                .map(|(name, id)| (format!("origin/{name}"), id))
                .collect(),
        };
        theirs.retain(|(name, _)| !is_upstreams(without_remote(name)));
        let mut known: Vec<_> = theirs.iter().map(|(_, id)| *id).collect();
        let mut branches: BTreeMap<_, _> = repo.local_branches()?.into_iter().collect();
        let named = |tag: &Ref| (tag.name.clone(), tag.clone());
        let mut tags: BTreeMap<_, _> = repo.tags()?.iter().map(named).collect();
        for update in &push.updates {
            if let Some(old) = update.old
                && update.is_judged()
            {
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
        let has_many_refs = push.updates.len() > FEW_QUESTIONS;
        if has_many_refs
            && let Some(&tip) = repo.branch()?.and_then(|name| branches.get(&name))
            && let Ok(Some(tip)) = repo.tagged(&Ref::new("", tip))
        {
            repo.expect_questions_about(tip);
        }
        repo.assume_tags(tags.into_values().collect());
        repo.assume_branches(branches.into_iter().collect());
        Ok(Self {
            repo,
            options,
            side: &push.side,
            theirs,
            known: Known::new(known, has_many_refs),
            learned: Learned::default(),
            brought: RefCell::default(),
        })
    }

    /// The pushed commit and its report. A deletion has none, nor has a tag of a file.
    pub fn judge(&self, update: &Update) -> Result<Option<(Id, Report)>> {
        let Some(new) = update.new.filter(|_| update.is_judged()) else {
            return Ok(None);
        };
        let Some(head) = self.repo.tagged(&Ref::new(&update.name, new))? else {
            return Ok(None);
        };
        // A tag does not answer for the names of the others on its commit.
        self.repo.set_tags_aside(update.tag().map(|own| SetAside {
            commit: head,
            except: Some(own.to_owned()),
        }));
        let report = match update.tag() {
            Some(tag) => self.tag(update, tag, head)?,
            None => self.branch(update, head)?,
        };
        Ok(Some((head, report)))
    }

    fn project(&self, options: &Options, update: &Update, head: Id) -> Result<Project<'_>> {
        let trust = match self.side {
            Side::Sending(_) => Trust::Checkout,
            Side::Receiving => Trust::Nothing,
        };
        let pushed = self.repo.at(Some(head))?;
        let mut project = Project::trusting(trust, Some(&self.repo), options, &pushed)?;
        // A topic branch is not built, and its bump may come with another push.
        if !self.ships(&project, update)? {
            project.config.settings.bump_on_change = false;
        }
        let project = project.on_branch(update.branch().map(String::from));
        Ok(project.sharing(&self.learned, head))
    }

    fn branch(&self, update: &Update, head: Id) -> Result<Report> {
        let mut project = self.project(self.options, update, head)?;
        if project.has_archives() && !self.ships(&project, update)? {
            let forks = self.forks_from_release_branches(&project, head)?;
            project = project.having(Answered::OnReleaseBranch { head, forks });
        }
        let Some(old) = update.old else {
            return self.new_commits(&project, update, head);
        };
        if let Some(old) = self.repo.try_resolve(&old.to_string())? {
            return self.moved(&project, update, old, head);
        }
        if matches!(self.side, Side::Receiving) {
            // A server has its own tips, so this one is no commit, or the repository is damaged.
            let tip = self.repo.tagged(&Ref::new(&update.name, old));
            return match tip.with_context(|| say!("push-tip-unreadable", commit = old.short()))? {
                Some(old) => self.moved(&project, update, old, head),
                None => self.new_commits(&project, update, head),
            };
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

    fn forks_from_release_branches(&self, project: &Project, head: Id) -> Result<Vec<Id>> {
        let mut forks = Vec::new();
        for tip in self.release_tips(project)? {
            forks.extend(self.repo.merge_base(head, tip)?);
        }
        Ok(forks)
    }

    fn release_tips(&self, project: &Project) -> Result<Vec<Id>> {
        let mut tips = Vec::new();
        for (name, tip) in &self.theirs {
            if self.is_release_branch(project, name)? {
                tips.push(*tip);
            }
        }
        Ok(tips)
    }

    fn moved(&self, project: &Project, update: &Update, old: Id, head: Id) -> Result<Report> {
        if self.repo.reaches(head, old)? {
            let report = since(project, old, head)?;
            // What a topic branch had has reached nobody, so it may be put right, back to its last tag.
            if report.count(Level::Error) > 0
                && !self.ships(project, update)?
                && let Start::After(fork) =
                    start_after(&self.repo, &self.release_tips(project)?, head)?
                && let fork = self.last_tagged(project, fork, old)?.unwrap_or(fork)
                && fork != old
            {
                return since(project, fork, head);
            }
            Ok(report)
        } else if self.ships(project, update)? {
            in_place_of(project, old, head)
        } else {
            // What a force push takes off a topic branch has reached nobody.
            self.new_commits(project, update, head)
        }
    }

    /// The newest commit after `base`, up to `tip`, that has a version tag.
    fn last_tagged(&self, project: &Project, base: Id, tip: Id) -> Result<Option<Id>> {
        for commit in self.repo.first_parents(tip, Some(base))? {
            if !project.version_tags_at(commit)?.is_empty() {
                return Ok(Some(commit));
            }
        }
        Ok(None)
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
        match update.branch() {
            Some(_) => self.is_release_branch(project, &self.as_remote_branch(update)),
            None => Ok(false),
        }
    }

    fn is_release_branch(&self, project: &Project, name: &str) -> Result<bool> {
        let is_default = matches!(self.side, Side::Receiving)
            && self.repo.branch()?.as_deref() == Some(without_remote(name));
        Ok(is_default || branches::ships(project, name)?)
    }

    fn new_commits(&self, project: &Project, update: &Update, head: Id) -> Result<Report> {
        if self.ships(project, update)? {
            return self.new_release_branch(project, update, head);
        }
        match self.known.start(&self.repo, head)? {
            Start::NothingNew => Ok(Report::default()),
            Start::After(base) => since(project, base, head),
            Start::Root => first_push(project, update, head),
        }
    }

    /// A topic branch was judged more mildly, and of any push only the last commit was judged. So only
    /// the tip of a release branch vouches for a new one.
    fn new_release_branch(&self, project: &Project, update: &Update, head: Id) -> Result<Report> {
        let mut tips = self.release_tips(project)?;
        let start = match start_after(&self.repo, &tips, head)? {
            Start::Root => {
                tips.clone_from(&self.known.tips);
                self.known.start(&self.repo, head)?
            }
            start => start,
        };
        match start {
            Start::NothingNew if tips.contains(&head) => Ok(Report::default()),
            Start::NothingNew => {
                let project = self.project(self.options, update, head)?;
                last_step(&project.having(Answered::ByItsTag(head)), head)
            }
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
        let [project, of_release] = [project, self.project(&options, update, head)?]
            .map(|it| it.having(Answered::ByLaterRelease(head)));
        let mut report = compare(&of_release, head, &Scope::Commit(head), true)?;
        if let Start::After(base) = self.known.start(&self.repo, head)? {
            report = Merged::of([report, self.brought_by_tag(&project, base, head)?]);
            // The new commits may switch off a rule that only a release has.
            let range = Scope::Range {
                base,
                name: None,
                head,
            };
            let release = Change::new(&of_release, self.repo.at(Some(head))?, &range, true)?;
            if release.settings_edit()?.is_some() {
                report = Merged::of([report, judge::report(&release)?]);
            }
        }
        if let Some(old) = update.old
            && self.repo.try_resolve(&old.to_string())? != Some(head)
        {
            let (pushed, commit) = (update.title(), old.short());
            report.notices.push(say!("push-tag-moved", pushed, commit));
        }
        Ok(report)
    }

    /// The new commits under a release tag. Each crate of a workspace may have a tag on one commit,
    /// and where none of those tags can have a finding, only the first has the whole change judged.
    fn brought_by_tag(&self, project: &Project, base: Id, head: Id) -> Result<Report> {
        let mut brought = self.brought.borrow_mut();
        let passes = match brought.get(&head) {
            None => None,
            Some(None) => Some(
                self.passes_with_any_tag(project, base, head)
                    .unwrap_or(false),
            ),
            Some(known) => *known,
        };
        brought.insert(head, passes);
        match passes {
            Some(true) => Ok(Report::default()),
            _ => since(project, base, head),
        }
    }

    /// A tag that names a package bears on that one alone. So if no two name the same, a package is
    /// judged either as with all the tags of `head`, or as with none.
    fn passes_with_any_tag(&self, project: &Project, base: Id, head: Id) -> Result<bool> {
        let passes = |aside| {
            let before = self.repo.set_tags_aside(aside);
            let report = since(project, base, head);
            self.repo.set_tags_aside(before);
            anyhow::Ok(report?.findings.is_empty())
        };
        let mut named = HashSet::default();
        for tag in project.all_version_tags_at(head)? {
            for reading in tag_name::readings(&tag.name) {
                if !matches!(reading.owner, Owner::Package(name) if named.insert(name)) {
                    return Ok(false);
                }
            }
        }
        let all = SetAside {
            commit: head,
            except: None,
        };
        Ok(passes(None)? && passes(Some(all))?)
    }
}
