//! What the rules know about a changelog: the files beside it, its branch, its custom, and the entries
//! that a change drops.

use anyhow::Result;
use foldhash::HashSet;

use super::beliefs::Custom;
use super::read::{Entry, control_field, source_format};
use super::scheme::debian::is_nmu;
use super::scheme::{debian, deepin, ubuntu};
use crate::change::{Change, Facts, Package, Released, Step, View, branches};
use crate::git::Filter;
use crate::model::series::Target;
use crate::model::{Proof, Shipped, is_unreleased};
use crate::text::{self, Spot};

pub struct ChangelogFacts<'a> {
    common: &'a Facts,
    pub now: Packaging,
    /// What was at the same path before the change, under whatever name.
    pub before: Option<Packaging>,
    /// The branch's name, and the distribution that it is for.
    pub branch: Option<(String, String)>,
    /// The branch keeps up one release, as `stable-8` does. A plain `stable` moves on to the next.
    pub is_on_numbered_line: bool,
    pub customs: Vec<Custom>,
    /// The `Maintainer` of `debian/control`, where the version is numbered as an NMU.
    pub maintainer: Option<Spot>,
    pub lost: Option<Lost>,
    /// How the top entry has gone out, where the change adds to that entry or aims it elsewhere.
    pub extended: Option<GoneOut>,
}

impl std::ops::Deref for ChangelogFacts<'_> {
    type Target = Facts;

    fn deref(&self) -> &Facts {
        self.common
    }
}

/// A changelog, with the files that must agree with it.
pub struct Packaging {
    pub changelog: Package,
    /// What `debian/source/format` says.
    pub format: Option<Spot>,
    /// The `Source` of `debian/control`.
    pub name: Option<Spot>,
}

pub enum GoneOut {
    Tagged(Box<Released>),
    /// It has no tag, but this branch has built the finished entry.
    BuiltOn(String),
}

/// A released entry that the change drops.
pub struct Lost {
    pub version: String,
    pub tag: Option<String>,
    /// Its author has given it another version, and left its lines.
    pub is_renumbered: bool,
}

impl Packaging {
    fn read(view: &View, changelog: Package) -> Result<Self> {
        Ok(Self {
            format: source_format(view, changelog.path())?,
            name: control_field(view, changelog.path(), "source")?,
            changelog,
        })
    }
}

impl<'a> ChangelogFacts<'a> {
    pub fn gather(change: &Change, common: &'a Facts) -> Result<Self> {
        let new = &common.new;
        let before = match &common.replaced {
            Some(replaced) => Some(replaced.clone()),
            None => change.old.read(new.path(), new.ecosystem)?,
        };
        let branch = change.project.branch.clone();
        Ok(Self {
            common,
            now: Packaging::read(&change.new, new.clone())?,
            before: before
                .map(|before| Packaging::read(&change.old, before))
                .transpose()?,
            is_on_numbered_line: branch.as_deref().is_some_and(|name| {
                name.contains(char::is_numeric) && branches::is_release_line(name)
            }),
            branch: branch.and_then(|name| Some((name.clone(), branches::distribution(&name)?))),
            customs: Custom::all_of(new.entries().skip(1), &common.context),
            maintainer: match &new.version {
                Some(version) if debian::is_nmu(version) => {
                    control_field(&change.new, new.path(), "maintainer")?
                }
                _ => None,
            },
            lost: lost_entry(change, common)?,
            extended: extended(change, common)?,
        })
    }
}

fn extended(change: &Change, facts: &Facts) -> Result<Option<GoneOut>> {
    let Some(old) = facts.old.as_ref().filter(|_| !facts.step.changes_version()) else {
        return Ok(None);
    };
    if !matches!(facts.step, Step::Retargeted { .. })
        && items_on_top(&facts.new) <= items_on_top(old)
        && !lists_other_work(change, old, &facts.new)?
    {
        return Ok(None);
    }
    if let Some(released) = change.release_of(&facts.new)? {
        return Ok(Some(GoneOut::Tagged(Box::new(released))));
    }
    if !old.target().is_some_and(is_unreleased)
        && let Shipped::Yes(Proof::Branch(branch)) = change.history(facts).shipped(old)?
    {
        return Ok(Some(GoneOut::BuiltOn(branch)));
    }
    Ok(None)
}

/// Whether the top entry has none of its lines left, and other files change too, so that it is no rewording.
fn lists_other_work(change: &Change, old: &Package, new: &Package) -> Result<bool> {
    let [before, now] = [old, new].map(|it| HashSet::from_iter(it.changes().unwrap_or_default()));
    if now.is_empty() || !before.is_disjoint(&now) {
        return Ok(false);
    }
    let is_other = |path: &str| path != new.path() && text::inside(path, new.folder()).is_some();
    let changed = change
        .new
        .snapshot
        .changes_since(&change.old.snapshot, Filter::files(&is_other))?;
    Ok(!changed.is_empty())
}

/// How many changes the top entry lists.
pub fn items_on_top(package: &Package) -> usize {
    let is_item = |line: &&str| line.starts_with(['*', '-', '+']);
    package.top().map_or(0, |top| {
        top.lines(&package.source.text).filter(is_item).count()
    })
}

/// Whether `other` has the same lines as `package` from this entry on.
pub fn is_untouched(package: &Package, entry: &Entry, other: &Package) -> bool {
    let above = other
        .source
        .text
        .strip_suffix(&package.source.text[entry.span.start..]);
    above.is_some_and(|above| above.is_empty() || above.ends_with('\n'))
}

/// The entries of `package` down to the first one from which on `other` has the same text.
pub fn edited_entries<'p>(package: &'p Package, other: &Package) -> Vec<Entry<'p>> {
    let mut edited = Vec::new();
    for entry in package.entries() {
        let is_last = is_untouched(package, &entry, other);
        edited.push(entry);
        if is_last {
            break;
        }
    }
    edited
}

fn lost_entry(change: &Change, facts: &Facts) -> Result<Option<Lost>> {
    let (new, scheme) = (&facts.new, facts.context.scheme);
    let (Some(old), Some(tip)) = (&facts.replaced, facts.tip) else {
        return Ok(None);
    };
    let (mut before, now) = (edited_entries(old, new), edited_entries(new, old));
    // A sync or a rebase brings another distribution's entries in place of one's own.
    let is_import = now
        .get(1)
        .is_some_and(|entry| old.entries_of(entry.version).is_empty());
    let is_parents = scheme.builds_every_commit()
        && facts.context.signer.is_outside_deepin()
        && old.version.as_deref().is_some_and(deepin::has_suffix)
        && !new.version.as_deref().is_some_and(deepin::has_suffix);
    let is_sync = facts.context.target() == Target::Unstable
        && old.version.as_deref().is_some_and(ubuntu::has_suffix)
        && !new.version.as_deref().is_some_and(ubuntu::has_suffix);
    if is_import || is_parents || is_sync || facts.step == Step::Merged {
        return Ok(None);
    }
    let kept = HashSet::from_iter(now.iter().map(|entry| entry.version));
    // What lies below the last entry that stays has only been cut off.
    let last_kept = before
        .iter()
        .rposition(|entry| kept.contains(entry.version));
    before.truncate(last_kept.unwrap_or(0));
    before.retain(|entry| !scheme.is_pending(entry.target) && !kept.contains(entry.version));
    before.retain(|entry| new.entries_of(entry.version).is_empty());
    let Some(first) = before.first() else {
        return Ok(None);
    };
    let lost = |entry: &Entry, tag| Lost {
        version: entry.version.to_owned(),
        tag,
        is_renumbered: !is_nmu(entry.version)
            && now.first().is_some_and(|top| {
                top.signer() == entry.signer()
                    && top
                        .lines(&new.source.text)
                        .eq(entry.lines(&old.source.text))
            }),
    };
    let tags = change.project.tags_of(new)?;
    for entry in &before {
        for release in tags.of_version(entry.version)? {
            if change.project.repo()?.reaches(tip, release.commit)? {
                return Ok(Some(lost(entry, Some(release.tag))));
            }
        }
    }
    // Whoever opens the next entry has finished with the last.
    Ok(old.is_pending(scheme).then(|| lost(first, None)))
}
