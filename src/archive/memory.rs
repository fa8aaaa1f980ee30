//! The archives' earlier answers about a package, and what has become of the versions in them.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use anyhow::Result;

use super::Package;
use super::answer::{Answer, Currency, Held, Suite};
use super::settings::{ArchiveSettings, Identity};
use super::store::Store;
use crate::model::version::Syntax;
use crate::model::version::rpm::dist_of;
use crate::text;
use crate::words::{Phrase, say};

pub(super) struct Memory<'a> {
    store: Store,
    package: &'a Package,
    /// All the archives in the settings.
    archives: &'a [ArchiveSettings],
}

pub(super) fn key(identity: &Identity, package: &Package) -> String {
    format!("{identity} {}", package.name)
}

fn versions_in(answers: &[Answer]) -> BTreeSet<String> {
    let suites = answers.iter().flat_map(|answer| &answer.suites);
    let all = suites.flat_map(|suite| &suite.versions);
    all.map(|held| held.version().to_owned()).collect()
}

/// Adds what later answers show of the same suites.
fn add_to(answers: &mut [Answer], later: &[Answer]) {
    for suite in answers.iter_mut().flat_map(|answer| &mut answer.suites) {
        let others = later.iter().flat_map(|answer| &answer.suites);
        let same = others.filter(|other| other.name == suite.name);
        let mut versions = std::mem::take(&mut suite.versions);
        versions.extend(same.flat_map(|other| other.versions.clone()));
        *suite = std::mem::take(suite).holding(versions);
    }
}

fn place(answer: &Answer, suite: &Suite) -> Phrase {
    match suite.name.as_str() {
        "" | "./" => say!("place-archive", archive = &answer.archive),
        suite => say!("place-suite", suite, archive = &answer.archive),
    }
}

fn listed<'h>(held: impl Iterator<Item = &'h Held>) -> Option<String> {
    let versions = Vec::from_iter(held.map(Held::version));
    (!versions.is_empty()).then(|| text::clip(&versions.join(", "), 200))
}

impl<'a> Memory<'a> {
    pub fn new(git_dir: &Path, package: &'a Package, archives: &'a [ArchiveSettings]) -> Self {
        Self {
            store: Store::new(git_dir, "published"),
            package,
            archives,
        }
    }

    fn load(&self, identity: &Identity) -> Option<Vec<Answer>> {
        self.store.load(&key(identity, self.package))
    }

    /// The settings under which the package was ever asked about, the latest first.
    fn asked(&self) -> Vec<Identity> {
        self.store.load(&self.package.name).unwrap_or_default()
    }

    /// Whether an archive was asked about the package that no setting is for now, though one names a
    /// package that is a slip away from it.
    pub fn is_orphaned(&self) -> bool {
        let named = self
            .archives
            .iter()
            .filter_map(|archive| archive.package.as_deref());
        text::nearest(&self.package.name, named).is_some_and(|name| name != self.package.name)
            && self
                .asked()
                .iter()
                .any(|old| self.archives.iter().all(|now| now.identity() != *old))
    }

    /// What this archive's settings were before an edit: the last that were asked, and are gone now.
    fn before_edit(&self, own: &Identity) -> Option<Identity> {
        let mut gone = self.asked();
        gone.retain(|old| {
            old.is_for_same_packages(own) && self.archives.iter().all(|now| now.identity() != *old)
        });
        let same = gone.iter().find(|old| old.is_same_place(own));
        same.or(gone.first()).cloned()
    }

    /// What the archive said when it was last asked, with a warning if some of that no longer serves.
    pub fn recall(&self, archive: &ArchiveSettings) -> (Vec<Answer>, Option<Phrase>) {
        let (own, asked) = (archive.identity(), self.asked());
        if let Some(mut answers) = self.load(&own) {
            if asked.is_empty() {
                // An earlier release kept no such list. Without it, an edit would go unnoticed.
                self.store.save(&self.package.name, &[&own]).ok();
            }
            // An edit may have been undone, or made on another branch only.
            let later = asked.iter().take_while(|other| **other != own);
            for other in later.filter(|other| other.is_same_place(&own)) {
                add_to(&mut answers, &self.load(other).unwrap_or_default());
            }
            return (answers, None);
        }
        let is_list_damaged = asked.is_empty() && self.store.has(&self.package.name);
        if asked.contains(&own) || is_list_damaged {
            return (Vec::new(), Some(say!("archive-memory-damaged")));
        }
        let Some(old) = self.before_edit(&own) else {
            return (Vec::new(), None);
        };
        let mut answers = Vec::new();
        if old.is_same_place(&own) {
            answers = self.load(&old).unwrap_or_default();
        }
        if !archive.suites.is_empty() {
            for answer in &mut answers {
                let named = archive.suites.iter().map(|name| {
                    let mut known = answer.suites.iter();
                    let same = known.find(|old| old.name == *name || old.aliases.contains(name));
                    same.cloned().unwrap_or_else(|| Suite::named(name))
                });
                answer.suites = named.collect();
            }
        }
        (answers, Some(say!("archive-settings-changed")))
    }

    /// The versions of an earlier suite that are nowhere now, and that no higher one has replaced.
    fn missing<'h>(&self, old: &'h Suite, answers: &[Answer]) -> Vec<&'h Held> {
        let (syntax, present) = (self.package.syntax, versions_in(answers));
        let suites = answers.iter().flat_map(|answer| &answer.suites);
        let same =
            suites.filter(|suite| suite.name == old.name || suite.aliases.contains(&old.name));
        // The builds for each dist tag are a suite of their own.
        let line = |version: &str| match syntax {
            Syntax::Rpm => dist_of(version).to_owned(),
            _ => String::new(),
        };
        let mut highest = BTreeMap::new();
        for version in same.flat_map(|suite| &suite.versions).map(Held::version) {
            let top = highest.entry(line(version)).or_insert(version);
            if syntax.is_above(version, top) {
                *top = version;
            }
        }
        // A registry keeps every version, so nothing there replaces another.
        let is_replaced = |version| {
            let top = highest.get(&line(version));
            syntax != Syntax::SemVer && top.is_some_and(|top| syntax.is_above(top, version))
        };
        (old.versions.iter())
            .filter(|held| !present.contains(held.version()) && !is_replaced(held.version()))
            .collect()
    }

    /// Warns of the versions that new answers lack. They stay in them, unless an edit of the settings
    /// may be why they are gone.
    pub fn compare(&self, archive: &ArchiveSettings, answers: &mut [Answer]) -> Vec<Phrase> {
        let own = archive.identity();
        let (earlier, is_edited) = match self.load(&own) {
            Some(earlier) => (Some(earlier), false),
            None => (self.before_edit(&own).and_then(|old| self.load(&old)), true),
        };
        let mut warnings = Vec::new();
        for answer in earlier.unwrap_or_default() {
            for old in &answer.suites {
                let missing = self.missing(old, answers);
                let home = (answers.iter_mut())
                    .filter(|new| new.archive == answer.archive)
                    .flat_map(|new| &mut new.suites)
                    .find(|suite| suite.name == old.name);
                let was_gone = |held: &Held| matches!(held, Held::Vanished(_));
                let (kept, forgotten): (Vec<_>, Vec<_>) = (missing.into_iter())
                    .partition(|held| home.is_some() && (!is_edited || was_gone(held)));
                if let Some(home) = home {
                    let kept = kept.iter().map(|held| held.version().to_owned());
                    home.versions.extend(kept.map(Held::Vanished));
                }
                let (name, place) = (&self.package.name, place(&answer, old));
                if let Some(versions) = listed(kept.into_iter().filter(|held| !was_gone(held))) {
                    warnings.push(say!("archive-version-vanished", name, versions, place));
                }
                if let Some(versions) = listed(forgotten.into_iter()) {
                    warnings.push(say!("archive-version-forgotten", name, versions, place));
                }
            }
        }
        warnings
    }

    pub fn keep(&self, archive: &ArchiveSettings, answers: &[Answer]) -> Result<()> {
        let (mut dated, now) = (answers.to_vec(), jiff::Timestamp::now().as_second());
        for answer in &mut dated {
            if !matches!(answer.currency, Currency::AsOf(_)) {
                answer.currency = Currency::AsOf(now);
            }
        }
        let (own, mut asked) = (archive.identity(), self.asked());
        self.store.save(&key(&own, self.package), &dated)?;
        if asked.first() == Some(&own) {
            return Ok(());
        }
        asked.retain(|other| *other != own);
        asked.insert(0, own);
        self.store.save(&self.package.name, &asked)
    }
}
