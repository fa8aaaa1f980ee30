//! Two people who have each given one number to an upload of their own.

use anyhow::Result;

use super::{Change, Facts, Package};
use crate::git::Id;
use crate::model::{Release, Scheme, is_unreleased};

impl Change<'_> {
    /// Whether another line of work has made an upload of its own under the number of `old`, which `tip` holds,
    /// and a merge has kept only that one. An entry that was reworded has the other's history.
    pub(super) fn replaces_upload(
        &self,
        old: &Package,
        tip: Id,
        new: &Package,
        scheme: &dyn Scheme,
    ) -> Result<bool> {
        let Some(version) = new
            .version
            .as_deref()
            .filter(|_| old.version == new.version)
        else {
            return Ok(false);
        };
        if old.is_pending(scheme) || new.is_pending(scheme) || !new.differs_in_upload(old, version)
        {
            return Ok(false);
        }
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

    /// A new entry beneath the top one whose number the base has given to another upload, and the base's name.
    pub fn taken_beneath(&self, facts: &Facts) -> Result<Option<(Release, &str)>> {
        let (Some((name, base)), Some(old), new) = (&self.base, &facts.old, &facts.new) else {
            return Ok(None);
        };
        let added = new.uploads().skip(1);
        let mut added = added
            .take_while(|it| old.lacks_upload(&it.version))
            .peekable();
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
