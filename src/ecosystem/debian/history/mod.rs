//! A changelog's entries as the package's earlier uploads, and an apt archive's suites.

mod suites;

use anyhow::Result;
use foldhash::HashSet;

use self::suites::Layout;
use super::Changelog;
use super::facts::is_untouched;
use super::read::{Entry, under_any_epoch};
use super::scheme::deepin::{self, Deepin};
use crate::archive::{Answer, PackageFormat};
use crate::change::ecosystem::{Recall, Replacement};
use crate::change::releases::{Holdings, Placed};
use crate::change::{Package, Step, View};
use crate::model::{Context, Evidence, Origin, Release, Scheme, Signer, is_unreleased};
use crate::words::say;

fn as_release(package: &Package, entry: &Entry) -> Release {
    Release {
        target: Some(entry.target.to_owned()),
        signer: entry.signer().map_or(Signer::Unknown, deepin::signer),
        written: Some(package.spot(entry.version_span.clone())),
        ..Release::new(entry.version, Origin::Entry)
    }
}

/// `uses` is how many entries have the top one's version, before and after.
fn step_of_top_entry(
    was: &Entry,
    top: &Entry,
    [used, uses]: [usize; 2],
    scheme: &dyn Scheme,
) -> Step {
    let repeated = uses > used.max(1);
    if was.version != top.version {
        return if used > 0 && !repeated {
            Step::Restored
        } else {
            Step::Changed
        };
    }
    match (scheme.is_pending(was.target), is_unreleased(top.target)) {
        (true, true) if repeated => Step::Overtaken,
        _ if repeated => Step::Changed,
        (true, false) => Step::Finalised,
        (false, false) if was.target != top.target && !scheme.builds_every_commit() => {
            Step::Retargeted {
                from: was.target.to_owned(),
            }
        }
        _ => Step::Kept,
    }
}

impl Recall for Changelog {
    fn step(&self, old: &Package, new: &Package, scheme: &dyn Scheme) -> Step {
        match (old.top(), new.top()) {
            (Some(was), Some(top)) => {
                let uses = [old, new].map(|package| package.entries_of(top.version).len());
                step_of_top_entry(&was, &top, uses, scheme)
            }
            _ if old.version == new.version => Step::Kept,
            _ => Step::Changed,
        }
    }

    fn signature<'p>(&self, package: &'p Package, version: &str) -> Option<&'p str> {
        package.entries_of(version).first()?.signature
    }

    /// A rewording keeps the signature or half of what it edits, or goes through the entries beneath too.
    fn replacement(&self, old: &Package, new: &Package) -> Option<Replacement> {
        let was = old.top()?;
        let top = new.entries_of(was.version).into_iter().next()?;
        let (before, now) = (old.changes()?, self.changes(new, was.version)?);
        let shared = &HashSet::from_iter(&before) & &HashSet::from_iter(&now);
        let [lost, gained] = [&before, &now].map(|lines| {
            String::from_iter(lines.iter().filter(|it| !shared.contains(it)).copied())
        });
        // Two people's fixes may differ only in the number of a bug or a CVE.
        let [was_for, is_for] =
            [&lost, &gained].map(|text| text.replace(|c: char| !c.is_ascii_digit(), ""));
        let names_other_bug = was.signer() != top.signer()
            && !was_for.is_empty()
            && !is_for.is_empty()
            && was_for != is_for;
        let is_another = was.signature != top.signature
            && is_untouched(old, &old.entries().nth(1)?, new)
            && (names_other_bug || strsim::sorensen_dice(&lost, &gained) < 0.5);
        match (was.signer() == top.signer(), shared.is_empty()) {
            _ if !is_another => None,
            (false, true) => Some(Replacement::Certain),
            (true, false) => None,
            (true, true) => Some(Replacement::BySameSigner),
            (false, false) => Some(Replacement::IfShipped),
        }
    }

    fn drops_entries(&self, old: &Package, new: &Package) -> bool {
        let (Some(was), Some(top)) = (old.top(), new.top()) else {
            return false;
        };
        let is_beneath = || self.changes(old, top.version) == new.changes();
        // An import may have replaced the entry that the revert brings back.
        let is_another = !is_unreleased(was.target)
            && was.signature != top.signature
            && old.changes() != new.changes();
        new.entries_of(was.version).is_empty() && (is_another || is_beneath())
    }

    fn uploads<'p>(&self, package: &'p Package) -> Box<dyn Iterator<Item = Release> + 'p> {
        Box::new(package.entries().map(|entry| as_release(package, &entry)))
    }

    fn uploads_of(&self, package: &Package, version: &str) -> Vec<Release> {
        let entries = package.entries_of(version);
        entries
            .iter()
            .map(|entry| as_release(package, entry))
            .collect()
    }

    fn under_other_epochs(&self, package: &Package, version: &str) -> Vec<Release> {
        let Some((_, bare)) = version.split_once(':') else {
            return Vec::new();
        };
        let mut twins = under_any_epoch(&package.source.text, bare);
        twins.retain(|entry| entry.version != version && entry.name == package.name);
        twins
            .iter()
            .map(|entry| as_release(package, entry))
            .collect()
    }

    fn changes<'p>(&self, package: &'p Package, version: &str) -> Option<Vec<&'p str>> {
        let entry = match package.top().filter(|top| top.version == version) {
            Some(top) => top,
            None => package.entries_of(version).into_iter().next()?,
        };
        Some(entry.lines(&package.source.text).collect())
    }

    /// deepin's older projects keep one entry, and their build service numbers it by the tag. A tag
    /// with a revision spells the changelog's own version.
    fn is_numbered_by_tag(&self, view: &View, package: &Package, tagged: &str) -> Result<bool> {
        let is_stub = package.entries().nth(1).is_none() && !tagged.contains('-');
        Ok(is_stub && view.scheme_of(package, None)?.value.is(&Deepin))
    }

    fn published_as(&self, package: &Package) -> Option<PackageFormat> {
        package.top().map(|_| PackageFormat::Deb)
    }

    fn add_published(
        &self,
        holdings: &Holdings,
        answer: &Answer,
        cx: &mut Context,
        doubt: Option<&Evidence>,
    ) {
        let of_suffix = (holdings.package.version.as_ref()).and_then(|own| cx.series_in(own));
        let guess = of_suffix.or_else(|| cx.previous.as_ref()?.target.clone());
        let layout = Layout::of(answer, guess.as_deref(), cx);
        let offered = holdings.in_answer(answer, None);
        let offered = offered.filter(|holding| !holding.held.is_withdrawn());
        let placed = offered.map(|holding| Placed {
            series: layout.suites[holding.position].0.clone(),
            relation: layout.suites[holding.position].1,
            holding,
        });
        let (unknown, known): (Vec<_>, Vec<_>) =
            placed.partition(|placed| layout.unknown.contains(&placed.series));
        let guessed = layout.is_guess.then_some(&Evidence::ArchiveIsUnclear);
        holdings.add_placed(&known, cx, doubt.or(guessed));
        holdings.add_placed(&unknown, cx, doubt.or(Some(&Evidence::ArchiveIsUnclear)));
        for suite in &layout.unknown {
            let remark = say!("list-suite-unknown", list = answer.archive, suite);
            holdings.view.project.options.archives.warn(remark);
        }
        let holders = known.iter().chain(&unknown).filter(|placed| {
            !placed.series.is_empty() && cx.previous() == Some(&placed.holding.version)
        });
        let series = Vec::from_iter(holders.map(|placed| &placed.series));
        cx.shared |= series.iter().any(|other| *other != series[0]);
    }
}
