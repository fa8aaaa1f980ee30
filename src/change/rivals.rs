//! Two people who have each given one number to an upload of their own.

use anyhow::Result;
use foldhash::HashSet;

use super::ecosystem::Replacement;
use super::{Change, Facts, Package};
use crate::git::Id;
use crate::model::{Constraint, Origin, Release, Scheme, Shipped, Unshipped, is_unreleased};

impl Change<'_> {
    /// Whether another upload takes the place and the number of `old`, which `tip` holds, as when a merge or a rebase
    /// keeps one side of a conflict.
    pub(super) fn replaces_upload(
        &self,
        old: &Package,
        tip: Id,
        new: &Package,
        scheme: &'static dyn Scheme,
    ) -> Result<bool> {
        let Some(version) = old.version.as_deref().filter(|_| !old.is_pending(scheme)) else {
            return Ok(false);
        };
        // Below the top, most changes leave the file as it was.
        if new.source.text.ends_with(&*old.source.text) || !new.differs_in_upload(old, version) {
            return Ok(false);
        }
        let is_replaced = match new.ecosystem.replacement(old, new) {
            Some(Replacement::Certain) => true,
            Some(Replacement::BySameSigner) if self.has_other_author(old, tip, new)? => true,
            Some(_) => self
                .history_of(new, Some(old), Some(tip), scheme)
                .shipped(old)?
                .is_yes(),
            None => false,
        };
        // A commit that was amended has opened its entry anew too.
        let (before, now) = (
            old.changes().unwrap_or_default(),
            new.ecosystem.changes(new, version).unwrap_or_default(),
        );
        let keeps_a_line = !HashSet::from_iter(before).is_disjoint(&HashSet::from_iter(now));
        Ok(is_replaced || !keeps_a_line && self.has_opened_entry(tip, new, version)?)
    }

    /// Where a team signs every entry, only the commits tell a colleague's entry from one's own, written anew.
    fn has_other_author(&self, old: &Package, tip: Id, new: &Package) -> Result<bool> {
        let Some(head) = self
            .new
            .snapshot
            .commit
            .filter(|_| self.new.snapshot.is_committed())
        else {
            return Ok(false);
        };
        let repo = self.project.repo()?;
        let author = |package: &Package, tip| {
            let commit = repo.commit(repo.last_change(tip, package.path())?)?;
            anyhow::Ok(commit.author.clone())
        };
        Ok(!repo.is_shallow() && author(old, tip)? != author(new, head)?)
    }

    /// Whether a commit that the change brings adds an entry with this version, which `tip` has already.
    fn has_opened_entry(&self, tip: Id, new: &Package, version: &str) -> Result<bool> {
        let repo = self.project.repo()?;
        let lacks_it = |commit| {
            let there = self.project.at(Some(commit))?.find(new)?;
            anyhow::Ok(there.is_some_and(|it| it.lacks_upload(version)))
        };
        let sides = [&self.new].into_iter().chain(&self.merged);
        for side in sides.filter_map(|it| it.snapshot.commit) {
            for commit in repo.since(&[tip], side)?.commits {
                if let [parent] = commit.parents[..]
                    && lacks_it(parent)?
                    && !lacks_it(commit.id)?
                {
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }

    /// An entry beneath the top one that has taken the place of the one that was on top.
    pub fn replaced_beneath(&self, facts: &Facts) -> Result<Option<Release>> {
        let (Some(old), Some(tip), new) = (&facts.replaced, facts.tip, &facts.new) else {
            return Ok(None);
        };
        if old.version == new.version
            || !self.replaces_upload(old, tip, new, facts.context.scheme)?
        {
            return Ok(None);
        }
        // Of two entries with one number, the lower is left.
        let version = old.version.as_deref().unwrap_or_default();
        if old.ecosystem.uploads_of(old, version).len() > 1 {
            return Ok(None);
        }
        // An entry may give way if it was never pushed, or goes on top under the next number.
        let mut above = new.uploads().take_while(|it| it.version != version);
        if above.any(|it| new.ecosystem.changes(new, &it.version) == old.changes())
            || self.history(facts).shipped(old)? == Shipped::No(Unshipped::NotMerged)
        {
            return Ok(None);
        }
        Ok(new.ecosystem.uploads_of(new, version).into_iter().next())
    }

    /// A new entry beneath the top one whose number the base, or a branch that is built, has given to another
    /// upload, and that branch's name.
    pub fn taken_beneath<'a>(&'a self, facts: &'a Facts) -> Result<Option<(Release, &'a str)>> {
        if let Some(built) = facts.built_beneath() {
            return Ok(Some(built));
        }
        let (Some((name, base)), new) = (&self.base, &facts.new) else {
            return Ok(None);
        };
        let mut added = facts.added_beneath().peekable();
        if added.peek().is_none() {
            return Ok(None);
        }
        let Some(theirs) = base.find(new)? else {
            return Ok(None);
        };
        let is_finished = |it: &Release| {
            !facts
                .context
                .scheme
                .is_pending(it.target.as_deref().unwrap_or_default())
        };
        let taken = added.find(|own| {
            let uploads = theirs.ecosystem.uploads_of(&theirs, &own.version);
            is_finished(own)
                && uploads.iter().any(is_finished)
                && new.differs_in_upload(&theirs, &own.version)
        });
        Ok(taken.map(|own| (own, name.as_str())))
    }
}

impl Facts {
    /// The entries that the change adds beneath the top one.
    fn added_beneath(&self) -> impl Iterator<Item = Release> {
        let is_new = |it: &Release| {
            self.old
                .as_ref()
                .is_some_and(|old| old.lacks_upload(&it.version))
        };
        self.new.uploads().skip(1).take_while(is_new)
    }

    fn built_beneath(&self) -> Option<(Release, &str)> {
        let cx = &self.context;
        let built = Vec::from_iter(cx.releases.iter().filter_map(|it| match &it.origin {
            Origin::Branch(name) if it.constraint == Constraint::Taken => {
                Some((&it.version, name.as_str()))
            }
            _ => None,
        }));
        if built.is_empty() || !cx.scheme.builds_every_commit() {
            return None;
        }
        self.added_beneath().find_map(|own| {
            let (_, branch) = built.iter().find(|(version, _)| **version == own.version)?;
            Some((own, *branch))
        })
    }

    /// An entry beneath the top one that the change adds beside another with its number, as a merge does that keeps
    /// both sides.
    pub fn repeated_beneath(&self) -> Option<Release> {
        let (old, new) = (self.replaced.as_ref()?, &self.new);
        let uses =
            |package: &Package, version: &str| package.ecosystem.uploads_of(package, version).len();
        let is_known = |it: &Release| {
            old.version.as_deref() == Some(&it.version) || !old.lacks_upload(&it.version)
        };
        let known = new.uploads().skip(1).find(is_known)?;
        let is_open = known.target.as_deref().is_some_and(is_unreleased);
        let is_repeated = uses(new, &known.version) > 1 && uses(old, &known.version) == 1;
        (is_repeated && !is_open && new.version.as_deref() != Some(&known.version)).then_some(known)
    }
}
