//! What a change does to a package's version.

use crate::manifest::Package;
use crate::manifest::changelog::{self, Entry};
use crate::scheme::{Scheme, is_unreleased};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Step {
    /// The version stays, so nothing is said of it.
    Kept,
    /// The version stays, and is judged as it stands.
    Standing,
    Changed,
    /// An `UNRELEASED` entry gets its distribution, so only now is its target known.
    Finalised,
    /// A released entry gets another distribution, and answers for what that brings.
    Retargeted {
        from: String,
    },
    /// An entry of the same version arrives beneath one in preparation.
    Overtaken,
    /// With the entries above it gone, an old entry is on top again. Only its order counts.
    Restored,
    /// The version comes from a merge's other parent, where it was judged. Only its order counts.
    Merged,
}

impl Package {
    /// The changelog's entries that have this version.
    pub(super) fn entries_of(&self, version: &str) -> Vec<Entry<'_>> {
        let mut entries = changelog::with_version(&self.source.text, version);
        entries.retain(|entry| entry.name == self.name);
        entries
    }

    /// The entries that count as published in this scheme.
    pub fn released_entries(
        &self,
        scheme: &dyn Scheme,
    ) -> impl Iterator<Item = Entry<'_>> + use<'_> {
        let all = scheme.builds_every_commit();
        self.entries()
            .filter(move |entry| all || !is_unreleased(entry.target))
    }

    /// Whether the top entry is that of `other`, which may still be in preparation there.
    pub(super) fn has_grown_from(&self, other: &Self) -> bool {
        let Some((own, theirs)) = self.top().zip(other.top()) else {
            return false;
        };
        let lines: Vec<_> = own.lines(&self.source.text).collect();
        own.version == theirs.version
            && theirs
                .lines(&other.source.text)
                .all(|line| lines.contains(&line))
    }

    /// Whether both have the same entry on top of their changelogs.
    pub(super) fn has_top_of(&self, other: &Self) -> bool {
        let Some((own, theirs)) = self.top().zip(other.top()) else {
            return false;
        };
        own.version == theirs.version
            && own
                .lines(&self.source.text)
                .eq(theirs.lines(&other.source.text))
    }
}

impl Step {
    pub fn between(old: Option<&Package>, new: &Package, scheme: &dyn Scheme) -> Self {
        let Some(old) = old else { return Self::Changed };
        if let Some((was, top)) = old.top().zip(new.top()) {
            let uses = [old, new].map(|package| package.entries_of(top.version).len());
            return Self::of_top_entry(&was, &top, uses, scheme);
        }
        let same = match (old.counted(1).version, new.counted(1).version) {
            // Another spelling makes no other version for rpm.
            (Some(was), Some(now)) if new.spec().is_some() && was.is_valid() && now.is_valid() => {
                now.counts_as(&was) && old.is_autorelease() == new.is_autorelease()
            }
            (was, now) => was == now,
        };
        if same { Self::Kept } else { Self::Changed }
    }

    /// `uses` is how many entries have the top one's version, before and after.
    fn of_top_entry(
        was: &Entry,
        top: &Entry,
        [used, uses]: [usize; 2],
        scheme: &dyn Scheme,
    ) -> Self {
        let repeated = uses > used.max(1);
        if was.version != top.version {
            return if used > 0 && !repeated {
                Self::Restored
            } else {
                Self::Changed
            };
        }
        match (scheme.is_pending(was.target), is_unreleased(top.target)) {
            (true, true) if repeated => Self::Overtaken,
            _ if repeated => Self::Changed,
            (true, false) => Self::Finalised,
            (false, false) if was.target != top.target && !scheme.builds_every_commit() => {
                Self::Retargeted {
                    from: was.target.to_owned(),
                }
            }
            _ => Self::Kept,
        }
    }

    pub fn changes_version(&self) -> bool {
        matches!(self, Self::Changed | Self::Restored | Self::Merged)
    }
}
