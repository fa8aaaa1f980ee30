//! Gathers the facts of each package in a change.

use std::collections::BTreeMap;

use anyhow::Result;

use super::pair::Pair;
use super::releases::reverted;
use super::situation::Question;
use super::{
    Change, Facts, Flags, History, Moment, Package, Scope, Situation, Step, TreeFacts, branches,
};
use crate::git::Id;
use crate::model::version::Version;
use crate::model::{Constraint, Context, Occasion, Origin, Release, Scheme};

fn is_valid(package: &Package) -> bool {
    package.version.as_ref().is_some_and(Version::is_valid)
}

impl Pair {
    /// Only where the release changes under one version does the real number matter.
    fn needs_count(&self) -> bool {
        let (Some(old), new) = (&self.old, &self.new) else {
            return false;
        };
        let shape = |package: &Package| (package.is_counted(), package.first_build());
        let source = |package: &Package| Some(package.first_build()?.parts().without_revision());
        (old.is_counted() || new.is_counted())
            && source(old).is_some()
            && source(old) == source(new)
            && shape(old) != shape(new)
    }
}

impl<'p> Change<'p> {
    /// The packages to judge, each with its old side, and what belongs to none of them alone.
    pub fn gather(&self) -> Result<TreeFacts<'p>> {
        let mut pairing = self.pairing()?;
        if self.shipping && self.judges_all() {
            for pair in &mut pairing.pairs {
                self.compare_with_last_release(pair)?;
            }
        }
        self.add_former(&mut pairing.pairs)?;
        let shipment = self.shipment(&pairing.pairs)?;
        self.add_released(&mut pairing.pairs, &shipment.released)?;
        for pair in pairing.pairs.iter_mut().filter(|_| self.shipping) {
            pair.stays_back = shipment.leaves_out(&pair.new);
        }
        self.count(&mut pairing.pairs)?;
        self.tree_facts(pairing, shipment)
    }

    pub fn history<'a>(&'a self, facts: &'a Facts) -> History<'a> {
        self.history_of(
            &facts.new,
            facts.old.as_ref(),
            facts.tip,
            facts.scheme.value,
        )
    }

    pub(super) fn history_of<'a>(
        &'a self,
        after: &'a Package,
        before: Option<&'a Package>,
        tip: Option<Id>,
        scheme: &'static dyn Scheme,
    ) -> History<'a> {
        let base = self.base.as_ref().map(|(_, base)| base);
        History {
            new: &self.new,
            earlier: [&self.old].into_iter().chain(base).collect(),
            before,
            after,
            tip,
            scheme,
            occasion: Occasion::Uncommitted,
        }
    }

    /// In an audit a package ships where a tag names its version, whether or not that commit changes it.
    fn add_released(&self, pairs: &mut Vec<Pair>, released: &[Package]) -> Result<()> {
        if self.shipping || released.is_empty() {
            return Ok(());
        }
        let picks = self.new.picker();
        let released = released.iter().filter(|package| picks(package));
        let mut others: BTreeMap<_, _> =
            released.map(|package| (package.path(), package)).collect();
        for pair in pairs.iter_mut() {
            pair.is_tagged = others.remove(pair.new.path()).is_some();
        }
        for package in others.into_values() {
            let old = self.old.read(package.path(), package.ecosystem)?;
            pairs.push(Pair {
                is_tagged: true,
                ..Pair::new(old, self.old.snapshot.commit, package.clone())
            });
        }
        Ok(())
    }

    /// For a package that ships as it stands, the old side is its last release.
    fn compare_with_last_release(&self, pair: &mut Pair) -> Result<()> {
        let unchanged = pair
            .old
            .as_ref()
            .is_some_and(|old| old.version == pair.new.version);
        let Some(head) = pair.tip.filter(|_| unchanged && !pair.new.is_one_version()) else {
            return Ok(());
        };
        let tags = self.project.tags_of(&pair.new)?;
        if let Some((fork, pushed)) = self.pushed_before(&pair.new, head)? {
            (pair.tip, pair.old) = (Some(fork), Some(pushed));
        } else if pair.new.target.is_none()
            && !self.project.repo()?.is_shallow()
            && tags.have_ceased(head)?
        {
            // The releases since the last tag have none, so the version before is the last release.
            let before = self
                .project
                .before(&pair.new, head, |it| it.version.clone())?;
            (pair.tip, pair.old) = before.unzip();
        } else if let Some(release) = tags.nearest(head, Some(head))?.first() {
            (pair.old, pair.tip) = (tags.package_at(release)?, Some(release.commit));
            // The commit that ships may itself have gone back to that release's number.
            if pair.new.version.as_ref() == Some(&release.version)
                && pair.new.target.is_none()
                && let Some(&parent) = self.project.repo()?.commit(head)?.parents.first()
                && let Some(before) = self.project.at(Some(parent))?.find(&pair.new)?
                && before
                    .version
                    .as_ref()
                    .is_some_and(|it| it.is_above(&release.version))
            {
                (pair.old, pair.tip) = (Some(before), Some(parent));
            }
        }
        Ok(())
    }

    /// Where commits that are not pushed yet have changed the entry on top, or lowered the version: the last pushed
    /// one, and its package.
    fn pushed_before(&self, package: &Package, head: Id) -> Result<Option<(Id, Package)>> {
        if let Some((_, tip)) = branches::pushed_line(self.project)?
            && let Some(fork) = self.project.repo()?.merge_base(head, tip)?
            && let Some(pushed) = self.project.at(Some(fork))?.find(package)?
            && let Some((theirs, own)) = pushed.version.as_ref().zip(package.version.as_ref())
            && (theirs.is_above(own) || package.target.is_some() && theirs != own)
        {
            return Ok(Some((fork, pushed)));
        }
        Ok(None)
    }

    /// Counts in one walk for all that have the same old commit.
    pub fn count(&self, pairs: &mut [Pair]) -> Result<()> {
        let mut wanted: Vec<_> = pairs.iter_mut().filter(|pair| pair.needs_count()).collect();
        for group in wanted.chunk_by_mut(|a, b| a.tip == b.tip) {
            let old: Vec<_> = group.iter().filter_map(|pair| pair.old.as_ref()).collect();
            let new: Vec<_> = group.iter().map(|pair| &pair.new).collect();
            let old = self.project.at(group[0].tip)?.counted_versions(&old)?;
            let new = self.new.counted_versions(&new)?;
            for (pair, (old, new)) in group.iter_mut().zip(old.into_iter().zip(new)) {
                let both = old.and_then(|old| Ok([old, new?]));
                pair.counted = Some(both.map_err(|error| format!("{error:#}")));
            }
        }
        Ok(())
    }

    pub fn facts(&self, pair: Pair) -> Result<Facts> {
        let (new, replaced, tip) = (pair.new, pair.old, pair.tip);
        let old = match tip {
            _ if pair.former.is_some() => pair.former,
            Some(tip) if is_valid(&new) && !replaced.as_ref().is_some_and(is_valid) => {
                self.project.last_valid(&new, tip)?
            }
            _ => replaced.clone(),
        };
        let Situation {
            choice, context, ..
        } = self.new.situation(&Question {
            package: &new,
            old: old.as_ref(),
            moment: Moment::Written,
            flags: &Flags::default(),
        })?;
        let is_new = tip == self.new.snapshot.commit
            && old.as_ref().is_some_and(|old| old.version != new.version);
        let context = Context {
            occasion: self.occasion(is_new)?,
            ..context
        };
        let step = self.step(old.as_ref(), tip, &new, context.scheme)?;
        let shipping = self.shipping && !pair.stays_back || pair.is_tagged;
        let (old_version, version, uncounted) = match pair.counted {
            Some(Ok([old, new])) => (old, new, None),
            Some(Err(cause)) => (None, None, Some(cause)),
            None => (None, new.first_build(), None),
        };
        let history = History {
            occasion: context.occasion,
            ..self.history_of(&new, old.as_ref(), tip, context.scheme)
        };
        let (version, context) = match version {
            Some(version) if step != Step::Kept => {
                let context =
                    self.with_releases(&history, &step, &version, old_version, context)?;
                let version = self.exact_version(&new, version, &context)?;
                let context = history.with_published(&step, shipping, &version, context)?;
                (Some(version), context)
            }
            version => (version, context),
        };
        Ok(Facts {
            new,
            version,
            replaced,
            old,
            tip,
            step,
            scheme: choice,
            context,
            judged_whole: self.judges_all(),
            shipping,
            uncounted,
            touched: pair.touched,
            removed: pair.removed,
        })
    }

    fn step(
        &self,
        old: Option<&Package>,
        tip: Option<Id>,
        new: &Package,
        scheme: &'static dyn Scheme,
    ) -> Result<Step> {
        if let Some((old, tip)) = old.zip(tip)
            && old.version == new.version
            && !new.is_pending(scheme)
            && self.replaces_upload(old, tip, new, scheme)?
        {
            return Ok(Step::Changed);
        }
        let step = Step::between(old, new, scheme);
        if step == Step::Kept && self.judges_all() {
            return Ok(Step::Standing);
        }
        for parent in &self.merged {
            if step == Step::Changed
                && parent
                    .find(new)?
                    .is_some_and(|theirs| theirs.version == new.version)
            {
                return Ok(Step::Merged);
            }
        }
        Ok(step)
    }

    /// Against an archive or a newer branch, the number that the commits supply matters too.
    fn exact_version(&self, new: &Package, version: Version, cx: &Context) -> Result<Version> {
        if !new.is_counted() {
            return Ok(version);
        }
        let counted = if !self.new.archives_answers(new)?.is_empty() {
            self.new.counted_version(new)?
        } else if !cx.upgrade_path.newer.is_empty() {
            self.new.counted_version(new).unwrap_or_default()
        } else {
            None
        };
        Ok(counted.unwrap_or(version))
    }

    /// The context with what git and the manifest show of earlier versions. `old_version` is that of
    /// the old side, where it had to be counted.
    fn with_releases(
        &self,
        history: &History,
        step: &Step,
        version: &str,
        old_version: Option<Version>,
        cx: Context,
    ) -> Result<Context> {
        let new = history.after;
        let order_only = matches!(step, Step::Restored | Step::Merged);
        let mut previous = if order_only {
            None
        } else {
            new.upload_beneath(&cx)
        };
        if matches!(step, Step::Standing | Step::Retargeted { .. }) {
            return Ok(Context {
                previous,
                releases: history.listed_as(version),
                precedent: new.ecosystem.precedent(new),
                ..cx
            });
        }
        let old = history.old_release(version, old_version.as_deref())?;
        let mut releases = Vec::new();
        if new.target.is_some() {
            releases.extend(old);
        } else {
            previous = old;
        }
        // A merge brings the other line's releases along, but must not fall below this line's.
        let stays = |it: &Release| {
            *step != Step::Merged
                || matches!(it.origin, Origin::Tag(_))
                    && new.syntax().is_above(&it.version, version)
        };
        releases.extend(history.releases(version)?.into_iter().filter(stays));
        releases.retain(|release| !is_itself(release, version, step));
        releases.extend(self.base_release(history, version)?);
        let cx = Context {
            previous,
            releases,
            ..cx
        };
        if order_only || matches!(self.scope, Scope::Audited(_)) {
            return Ok(cx);
        }
        self.new.with_siblings(new, cx)
    }

    /// What the base branch took since the two parted.
    fn base_release(&self, history: &History, version: &str) -> Result<Option<Release>> {
        let (Some((name, base)), new) = (&self.base, history.after) else {
            return Ok(None);
        };
        let Some(theirs) = base.find(new)? else {
            return Ok(None);
        };
        let is_as =
            |old: &Package| old.version == theirs.version && old.target() == theirs.target();
        let counted_alike = theirs.is_counted() && theirs.version == new.version;
        if counted_alike || theirs.is_same_upload(new) && !theirs.differs_in_signature(new, version)
        {
            return Ok(None);
        }
        let on_base = self.history_of(new, Some(&theirs), base.snapshot.commit, history.scheme);
        if history.before.is_some_and(is_as) {
            return match new.target.is_some() && on_base.tip != history.tip {
                true => reverted(&on_base, version),
                false => Ok(None),
            };
        }
        Ok(on_base.old_release(version, None)?.map(|release| Release {
            origin: Origin::Branch(name.clone()),
            constraint: Constraint::Floor,
            ..release
        }))
    }
}

/// Whether the release is the very entry that is judged, so that equalling it is no repeat.
fn is_itself(release: &Release, version: &str, step: &Step) -> bool {
    let is_own_tag =
        matches!(release.origin, Origin::Tag(_)) && release.constraint != Constraint::Taken;
    release.version == version
        && match step {
            Step::Restored => true,
            Step::Finalised | Step::Overtaken => is_own_tag,
            _ => false,
        }
}
